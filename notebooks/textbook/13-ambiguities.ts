// %% [markdown]
// # Lesson 13: Integer ambiguities
//
// A carrier phase is a range good to millimetres, plus an unknown number of whole cycles. *If we could
// find that integer, one epoch would give a position to a centimetre. How is it found, and when should
// we believe it?*
//
// The lesson follows section 6.3 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS Data
// Processing*, volume I. By default it uses the sample's two receivers, which are **synthetic**: they
// were simulated, so the true integers and positions are known.

// %%
import {
  allCarrierSeries,
  aq,
  carrierSeries,
  chart,
  combineCarriers,
  DataError,
  display,
  distance,
  distribution,
  doubleDifference,
  exercise,
  fixThreeCarriers,
  fixTwoCarriers,
  geometryFreePerTecu,
  integerLeastSquares,
  ionosphereFreeBias,
  longestArc,
  md,
  narrowLaneAmbiguity,
  parameters,
  phaseArcs,
  Plot,
  result,
  SAMPLE_STATIONS,
  selectSats,
  separatePhaseBiases,
  ShortBaseline,
  SPEED_OF_LIGHT,
  studyData,
  summarize,
  timeSeries,
  toTable,
  wideLaneWavelength,
} from "orbitbook";

const settings = parameters({
  ionosphere: {
    value: 0,
    label: "Error of the assumed double-differenced ionosphere (m)",
    min: -2,
    max: 2,
  },
  carriers: { value: 2, label: "Frequencies used for the baseline", choices: [1, 2, 3] },
  sats: { value: "G,E", label: "Constellations used for the baseline", choices: ["G", "E", "G,E"] },
  minRatio: { value: 3, label: "Least ratio at which a fix is accepted", min: 1, max: 100 },
});

// %%
const data = await studyData({
  dataset: "sample",
  needs: ["observations", "broadcast"],
  systems: ["G", "E"],
});
const dates = data.chooseDays(["observations", "broadcast"], "G,E");
const receivers = data.files("rinex-obs").toSorted((a, b) =>
  a.station.marker.localeCompare(b.station.marker)
);
const base = receivers[0],
  rover = receivers.find(({ station }) => station.marker !== base.station.marker);
if (!rover) {
  throw new DataError(
    `This lesson needs two receivers, and ${data.name} has one on ${dates[0]}. Try --data sample.`,
  );
}
const [baseTruth, roverTruth] = [base, rover].map(({ station }) =>
  data.synthetic ? SAMPLE_STATIONS.find(({ marker }) => marker === station.marker) : undefined
);
const basePosition = data.knownSite(base).site.position;
const length = distance(basePosition, rover.station.approximatePosition ?? basePosition);
display({
  "Base": base.station.marker,
  "Rover": rover.station.marker,
  "Baseline (km)": (length / 1000).toFixed(1),
});

// %% [markdown]
// ## Making it an integer
//
// Each satellite and each receiver adds its own fraction of a cycle, so the ambiguity of one phase is
// no integer: $B = \lambda N + b_{rcv} + b^{sat}$. Subtract two receivers, and the satellite's fraction
// and clock cancel. Subtract two satellites as well, and so do the receivers'. What is left is the
// **double difference** $\nabla\Delta$. We take Galileo's E1, E5b and E5a.

// %%
const bands = [1, 7, 5];
const [atBase, atRover] = [base, rover].map((receiver) =>
  allCarrierSeries(receiver, { sats: selectSats(receiver.sats, "E"), bands }).series
);
const shared = atRover.flatMap((here) => {
  const there = atBase.find(({ sat }) => sat === here.sat),
    times = new Set(Array.from(there?.epochs ?? [], String));
  return {
    sat: here.sat,
    epochs: Array.from(here.epochs, String).filter((time) => times.has(time)).length,
  };
}).filter(({ epochs }) => epochs > 0).sort((a, b) => b.epochs - a.epochs);
if (shared.length < 2) {
  throw new DataError("The receivers must share two Galileo satellites on three frequencies.");
}
const [{ sat: reference }, { sat }] = shared;
const seenBy = (receiver: typeof base) =>
  [carrierSeries(receiver, sat, { bands }), carrierSeries(receiver, reference, { bands })] as const;
const series = doubleDifference(seenBy(rover), seenBy(base)), arc = longestArc(phaseArcs(series));
const [f1, f2] = series.carriers.map(({ frequency }) => frequency);
const overArc = (columns: Record<string, Float64Array>) =>
  toTable({ epochs: series.epochs, sats: [series.sat], columns }).slice(arc.start, arc.end);

// %% [markdown]
// ## From long wavelengths to short
//
// The code is too rough to count cycles of 19 cm. It can count those of the wide lane, and then the
// geometry-free phase gives the first carrier, provided that the ionosphere $I$ is known. On a short
// baseline we take it to cancel.
//
// $$ N_W = \left[\frac{\Phi_W - R_N}{\lambda_W}\right], \qquad
// N_1 = \left[\frac{\Phi_1 - \Phi_2 - I - \lambda_2 N_W}{\lambda_1 - \lambda_2}\right] $$

// %%
const mean = (values: Float64Array) => summarize(values.slice(arc.start, arc.end)).mean;
const lambda1 = SPEED_OF_LIGHT / f1, lambda2 = SPEED_OF_LIGHT / f2;
const wideFloat = mean(combineCarriers(series, "melbourne-wubbena")) / wideLaneWavelength(f1, f2),
  wide = Math.round(wideFloat);
const firstFloat =
  (mean(combineCarriers(series, "geometry-free phase")) - settings.ionosphere - lambda2 * wide) /
  (lambda1 - lambda2);

const options = { arc, ionosphere: settings.ionosphere },
  averaged = fixTwoCarriers(series, options);
const trueCycles = (band: number) =>
  roverTruth && baseTruth
    ? roverTruth.ambiguity(sat, band) - baseTruth.ambiguity(sat, band) -
      (roverTruth.ambiguity(reference, band) - baseTruth.ambiguity(reference, band))
    : NaN;
result(
  "integers",
  aq.from([
    {
      lane: "wide",
      by_hand: wideFloat,
      library: averaged.wideLane.fixed[arc.end - 1],
      truth: trueCycles(1) - trueCycles(7),
    },
    {
      lane: "first carrier",
      by_hand: firstFloat,
      library: averaged.first.fixed[arc.end - 1],
      truth: trueCycles(1),
    },
  ]),
  { caption: `Ambiguities of ${series.sat} (cycles)`, digits: { by_hand: 3 }, key: true },
);
const short = length < 20e3;
if (!short) {
  display(
    md`The ionosphere does not cancel over this baseline, so the first carrier's value means nothing, however near an integer it falls.`,
  );
}

// %% [markdown]
// That took an average over the whole pass. A third carrier adds a step: E5b and E5a make an
// **extra-wide lane** of nearly ten metres, which the code fixes at once. That lane is then a range
// without ambiguity, and it takes the code's place in fixing the wide lane. Here each epoch stands
// alone. Rounding is right while a curve stays between the dashed lines.

// %%
const two = fixTwoCarriers(series, { ...options, average: false }),
  three = fixThreeCarriers(series, { ...options, average: false });
const extraWide = fixThreeCarriers(series, options).extraWideLane.fixed[arc.end - 1];
const lanes = {
  "wide lane, from the code": two.wideLane.float.map((cycles) => cycles - wide),
  "wide lane, from the extra-wide": three.wideLane.float.map((cycles) => cycles - wide),
  "extra-wide lane": three.extraWideLane.float.map((cycles) => cycles - extraWide),
};
display(
  timeSeries(overArc(lanes), {
    title: "Single-epoch ambiguities, less the integer of the whole pass",
    value: Object.keys(lanes),
    label: "Cycles",
    marks: [Plot.ruleY([-0.5, 0.5], { strokeDasharray: "4 3" })],
  }),
);
result(
  "lanes",
  aq.from(
    Object.entries(lanes).map(([lane, cycles]) => ({
      lane,
      rms: summarize(cycles).rms,
      right_percent: 100 * mean(cycles.map((error) => Number(Math.abs(error) < 0.5))),
    })),
  ),
  { caption: "Error (cycles), and the epochs that round correctly", digits: 2, key: true },
);

// %% [markdown]
// The third carrier is not free: its lane has 55 times the noise of one phase, so with good codes it
// may gain nothing.
//
// On a long baseline the ionosphere does not cancel. A filter then estimates the bias $B_C$ of the
// ionosphere-free phase, as in lesson 12, and $B_C = \lambda_N (N_1 + N_W \lambda_W / \lambda_2)$ gives
// $N_1$. The narrow lane $\lambda_N$ is only 11 cm, which is why that takes most of an hour. The plain
// mean of phase minus code stands in for the filter here.

// %%
const floatBias = mean(combineCarriers(series, "ionosphere-free phase")) -
  mean(combineCarriers(series, "ionosphere-free code"));
const narrow = narrowLaneAmbiguity(floatBias, wide, f1, f2);
display({
  "float bias (m)": floatBias.toFixed(3),
  "N1 from it": narrow.toFixed(2),
  "bias once that is rounded (m)": ionosphereFreeBias(Math.round(narrow), wide, f1, f2).toFixed(3),
});

// %% [markdown]
// ## All at once: LAMBDA
//
// Rounding treats each satellite alone. But all the ranges must fit one position, so the float
// ambiguities $\hat a$ are strongly correlated, and the best integers minimise
// $(a - \hat a)^T Q^{-1} (a - \hat a)$. The LAMBDA method changes to nearly independent integer
// combinations, and then searches. In two dimensions we can see why it beats rounding.

// %%
const estimate = [1.45, 0.6], Q = [[1.0, 0.78], [0.78, 0.62]];
const toy = integerLeastSquares(estimate, Q);
const ellipse = Array.from({ length: 121 }, (_, k) => {
  const [u, v] = [Math.cos, Math.sin].map((wave) =>
    Math.sqrt(toy.distances[1]) * wave(k * Math.PI / 60)
  );
  const a = Math.sqrt(Q[0][0]), b = Q[0][1] / a;
  return [estimate[0] + a * u, estimate[1] + b * u + Math.sqrt(Q[1][1] - b * b) * v];
});
const named = Object.entries({
  "float": estimate,
  "rounded": estimate.map(Math.round),
  "best": toy.fixed,
  "second best": toy.runnerUp,
}).map(([name, [x, y]]) => ({ name, x, y }));
display(
  chart({
    title: "The nearest integers depend on the covariance",
    subtitle: "The ellipse is the contour of equal distance through the second best",
    x: { label: "First ambiguity (cycles)", domain: [-1, 4], ticks: 5, grid: true },
    y: { label: "Second ambiguity (cycles)", domain: [-1.5, 2.5], ticks: 3, grid: true },
    marks: [Plot.line(ellipse), Plot.dot(named, { x: "x", y: "y", fill: "name", r: 6 })],
  }),
  { fromData: false },
);

// %% [markdown]
// **Real-time kinematic** positioning does this at every epoch: least squares on the double differences,
// LAMBDA, and the position again with the integers held. A fix is accepted when the second best is
// `minRatio` times as far as the best.

// %%
if (!short) {
  display(md`This baseline is too long for the ionosphere to cancel, so no position is fixed.`);
} else {
  const baseline = new ShortBaseline(rover, base, basePosition, data.broadcastOrbits(), {
    sats: settings.sats,
    bands: settings.carriers,
    minRatio: settings.minRatio,
  });
  const tried = rover.epochs.filter((_, k) => k % Math.ceil(rover.epochs.length / 60) === 0);
  const fixes = Array.from(tried, (time) => baseline.solve(time)).filter((fix) => fix !== null);
  if (fixes.length === 0) {
    throw new DataError("No epoch has enough common satellites for a baseline.");
  }
  const surest = fixes.reduce((a, b) => b.ratio > a.ratio ? b : a);
  const truth = roverTruth?.position ?? surest.fixed ?? surest.float;
  const errors = fixes.map(({ float, fixed }) => ({
    float: distance(float, truth),
    fixed: fixed && distance(fixed, truth),
  }));
  const accepted = summarize(errors.map(({ fixed }) => fixed));
  display(distribution(aq.from(errors), {
    title: "Single-epoch errors of the rover",
    subtitle: roverTruth ? "Against the true position" : "Against the surest fix",
    value: ["float", "fixed"],
    label: "3D error (m), logarithmic",
    x: { type: "log", ticks: [0.003, 0.01, 0.03, 0.1, 0.3, 1, 3], tickFormat: "~g" },
  }));
  result(
    "baseline",
    aq.from([{
      epochs: tried.length,
      accepted: accepted.count,
      off_by_10_cm: errors.filter(({ fixed }) => (fixed ?? 0) > 0.1).length,
      float_rms: summarize(errors.map(({ float }) => float)).rms,
      fixed_rms: accepted.rms,
    }]),
    { caption: "Fixes, and 3D errors (m)", digits: { float_rms: 3, fixed_rms: 3 }, key: true },
  );
}

// %% [markdown]
// ## Without a base
//
// The fractions belong to satellites and receivers, not to the links between them. So a network can
// estimate each satellite's and publish it, and a lone receiver can then fix its own ambiguities. Our
// network has two stations: the first sets the satellites' wide-lane fractions, and the second tests them.

// %%
const floats = ([[base, atBase], [rover, atRover]] as const).flatMap(([{ station }, all]) =>
  all.filter((one) => shared.some(({ sat, epochs }) => sat === one.sat && epochs >= 60)).map(
    (one) => {
      const { start, end } = longestArc(phaseArcs(one));
      const metres = summarize(combineCarriers(one, "melbourne-wubbena").slice(start, end)).mean;
      return {
        receiver: station.marker,
        sat: one.sat,
        cycles: metres / wideLaneWavelength(f1, f2),
      };
    },
  )
);
const biases = separatePhaseBiases(floats);
display(
  floats.map(({ receiver, sat, cycles }, k) => ({
    receiver,
    sat,
    float: cycles,
    "satellite's": biases.sats.get(sat),
    "receiver's": biases.receivers.get(receiver),
    integer: biases.integers[k],
    left: biases.residuals[k],
  }))
    .filter(({ receiver }) => receiver === rover.station.marker),
  {
    caption: "Undifferenced wide lanes (cycles)",
    digits: { float: 2, "satellite's": 2, "receiver's": 2, left: 2 },
  },
);

// %% [markdown]
// The narrow lane would still take the better part of an hour. The book describes a way round that,
// **Fast PPP**: a network also sends an accurate ionosphere, which turns the geometry-free phase into a
// precise link between the wide-lane bias, which converges quickly, and the ionosphere-free bias, which
// does not. It reports 10 cm within five minutes. The book says that the method is patented, so
// Orbitbook does not implement it.
//
// ## Exercises
//
// 1. How large an error in the ionosphere $I$, in metres, makes $N_1$ round wrongly for E1 and E5b?
//    Check your answer with the parameter `ionosphere`.
// 2. How many TEC units is that?
// 3. Which integers does LAMBDA choose for the floats (0.4, 0.7), with variances of 1 and a covariance
//    of −0.99? Try it on paper first, and give the *sum* of the two.
//
// Then set `carriers` to 1 and `sats` to `G`, with `minRatio` at 1 and at 3: what does the test buy? The
// dataset `day-2020-177` has two real receivers, too far apart for the first carrier but not for the wide lanes.

// %%
const limit = (lambda2 - lambda1) / 2;
exercise({
  name: "Exercise 1",
  answer: null,
  expected: limit,
  tolerance: 0.001,
  hint: "Rounding fails at half a cycle of λ2 − λ1.",
});
exercise({
  name: "Exercise 2",
  answer: null,
  expected: limit / geometryFreePerTecu(f1, f2),
  tolerance: 0.01,
  hint: "One TEC unit is 40.3e16 · (1/f2² − 1/f1²) metres.",
});
exercise({
  name: "Exercise 3",
  answer: null,
  expected: integerLeastSquares([0.4, 0.7], [[1, -0.99], [-0.99, 1]]).fixed.reduce((a, b) => a + b),
  hint: "With that covariance, the sum of the floats is very well known.",
});
