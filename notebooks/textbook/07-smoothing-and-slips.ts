// %% [markdown]
// # Lesson 7: Smoothing, and cycle slips
//
// The phase knows how the range *changes* a hundred times better than the code knows the range. *Can
// the phase quiet the code, and how do we notice when the phase has lost count?*
//
// The lesson follows sections 4.2.3 and 4.3 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013),
// *GNSS Data Processing*, volume I.

// %%
import {
  allCarrierSeries,
  aq,
  type CarrierSeries,
  check,
  combineCarriers,
  DataError,
  display,
  exercise,
  geometryFreeDetector,
  hatchDivergence,
  hatchFilter,
  injectSlips,
  levelPhase,
  longestArc,
  md,
  parameters,
  phaseArcs,
  result,
  selectSats,
  slipEffects,
  type SlipMethod,
  slipTrial,
  smoothCode,
  type Smoother,
  studyData,
  summarize,
  timeDifferences,
  timeSeries,
  toTable,
  wideLaneWavelength,
} from "orbitbook";

const settings = parameters({
  seconds: { value: 1800, label: "Length of the smoothing filter (s)", min: 1, max: 86_400 },
  slip1: {
    value: 1,
    label: "Cycles that the first carrier slips",
    min: -1000,
    max: 1000,
    integer: true,
  },
  slip2: {
    value: 0,
    label: "Cycles that the second carrier slips",
    min: -1000,
    max: 1000,
    integer: true,
  },
  scale: {
    value: 1,
    label: "Geometry-free threshold, in units of λ2 − λ1 (the book has 1.5)",
    min: 0.1,
    max: 20,
  },
});

// %%
const data = await studyData({
  dataset: "day-2023-001",
  needs: ["observations"],
  systems: ["G"],
  station: "NIST00USA",
});
data.chooseDays(["observations"], "G");
const observations = data.observations();
const gps = selectSats(observations.sats, "G");
const everySeries = allCarrierSeries(observations, { sats: gps }).series;
const passes = everySeries.map((series) => ({ series, arc: longestArc(phaseArcs(series)) }))
  .sort((a, b) => (b.arc.end - b.arc.start) - (a.arc.end - a.arc.start));
if (passes.length === 0 || passes[0].arc.end - passes[0].arc.start < 50) {
  throw new DataError(
    "This lesson needs 50 unbroken epochs of a GPS satellite on two frequencies.",
  );
}
const [{ series, arc }] = passes;
const [f1, f2] = series.carriers.map(({ frequency }) => frequency);
const step = summarize(timeDifferences(series.epochs.offsets)).median;
const overPass = (
  columns: Record<string, Float64Array>,
  { start, end }: { start: number; end: number } = arc,
) => toTable({ epochs: series.epochs, sats: [series.sat], columns }).slice(start, end);
display({
  "Station": observations.station.marker,
  "Satellite": series.sat,
  "Epochs in the pass": arc.end - arc.start,
  "Step (s)": step,
});

// %% [markdown]
// ## Hatch's filter
//
// Carry the last smoothed range forward with the change of the phase, and mix in a little of the new code:
//
// $$ \hat R_k = \frac1n R_k + \frac{n-1}{n}\left(\hat R_{k-1} + \Phi_k - \Phi_{k-1}\right),
// \qquad n = \min(k, N) $$

// %%
const samplesIn = (seconds: number) => Math.max(1, Math.round(seconds / step));
const N = samplesIn(settings.seconds);
const code = series.carriers[0].code.slice(arc.start, arc.end),
  phase = series.carriers[0].phase.slice(arc.start, arc.end);
const byHand = [code[0]];
for (let k = 1; k < code.length; k++) {
  const n = Math.min(k + 1, N);
  byHand.push(code[k] / n + (n - 1) / n * (byHand[k - 1] + phase[k] - phase[k - 1]));
}
check(`The code smoothed with N = ${N}`, byHand, hatchFilter(code, phase, N), 1e-4);

// %% [markdown]
// There is a catch. The ionosphere moves code and phase in *opposite* directions, so a delay that grows
// at the rate $\dot I$ leaves the smoothed code wrong by $-2 (N-1)\,\Delta t\,\dot I$. A second frequency
// cures this in either of two ways:
//
// - **Divergence-free:** smooth with $\Phi_1 + 2(\Phi_1 - \Phi_2) / (f_1^2/f_2^2 - 1)$, whose ionosphere
//   has the code's sign.
// - **Ionosphere-free:** smooth the ionosphere-free code with the ionosphere-free phase.
//
// As the truth we take the matching phase, levelled over the whole pass.

// %%
const smoothers: Smoother[] = ["single-frequency", "divergence-free", "ionosphere-free"];
const truthOf = (name: "divergence-free" | "ionosphere-free") =>
  levelPhase(combineCarriers(series, `${name} phase`), smoothCode(series, name, 1, [arc]), [arc]);
function errorOf(smoother: Smoother, window: number): Float64Array {
  const truth = truthOf(smoother === "single-frequency" ? "divergence-free" : smoother);
  return smoothCode(series, smoother, window, [arc]).map((value, k) => value - truth[k]);
}
const curves = {
  "raw code": errorOf("divergence-free", 1),
  "single-frequency": errorOf("single-frequency", N),
  "divergence-free": errorOf("divergence-free", N),
};
display(
  timeSeries(overPass(curves), {
    title: `The first code of ${series.sat}, smoothed over ${settings.seconds} s`,
    value: Object.keys(curves),
    label: "Error (m)",
  }),
);
result(
  "smoothers",
  aq.from(
    [step, 60, 360, 3600].filter((seconds, k) => k === 0 || seconds > step).map((seconds) => ({
      seconds,
      ...Object.fromEntries(
        smoothers.map((name) => [name, summarize(errorOf(name, samplesIn(seconds))).rms]),
      ),
    })),
  ),
  {
    caption: "RMS error (m) by the filter's length; the first row is not smoothed",
    digits: { seconds: 0 },
    key: true,
  },
);

// %% [markdown]
// With two frequencies, longer is better. With one there is a best length, set by the ionosphere: the
// book shows 8 m of error from a filter of only 100 s during the storm of 30 October 2003.
//
// ## A slip, seen three ways
//
// When tracking falters the phase jumps by whole cycles, and every filter must start again. The range
// changes by kilometres between epochs, so we watch combinations without geometry. Here is a slip put
// into the middle of the pass.

// %%
const cycles = [settings.slip1, settings.slip2], middle = (arc.start + arc.end) >> 1;
const slipped = injectSlips(series, [middle], cycles);
const around = { start: Math.max(arc.start, middle - 60), end: Math.min(arc.end, middle + 60) };
for (
  const [name, title] of [["geometry-free phase", "Geometry-free phase"], [
    "melbourne-wubbena",
    "Melbourne–Wübbena",
  ], ["phase minus code", "Phase minus code, on one frequency"]] as const
) {
  const [before, after] = [series, slipped].map((one) => combineCarriers(one, name)).map((values) =>
    values.map((value) => value - values[around.start])
  );
  display(
    timeSeries(overPass({ "with the slip": after, "as measured": before }, around), {
      title,
      value: ["with the slip", "as measured"],
      label: "Change (m)",
      height: 220,
    }),
  );
}

// %% [markdown]
// The **geometry-free detector** fits a parabola to the last ten values and compares the next value with
// it. Taking third differences in time does the same with only three, and more noise.

// %%
const watched = combineCarriers(slipped, "geometry-free phase"),
  third = timeDifferences(watched, 3);
const detector = geometryFreeDetector(f1, f2, settings.scale);
const log = [];
for (let k = around.start; k <= middle + 2; k++) {
  const slip = detector.test(series.epochs.offsets[k], watched[k]);
  log.push({
    time: series.epochs.at(k).iso(),
    residual: detector.residual,
    limit: detector.limit,
    slip,
    "third difference": third[k],
  });
}
display(log.slice(-5), { caption: "Around the slip (m)", digits: 3 });

// %% [markdown]
// ## Every detector has a blind spot
//
// The geometry-free phase jumps by $\lambda_1 \Delta N_1 - \lambda_2 \Delta N_2$, which is nearly zero
// for some pairs. Melbourne–Wübbena jumps by $\Delta N_1 - \Delta N_2$ wide-lane cycles, and so misses
// equal slips. Together they see everything.

// %%
const KINDS = [[1, 0], [1, 1], [9, 7], [77, 60]];
display(
  KINDS.map(([n1, n2]) => {
    const jumps = slipEffects(n1, n2, f1, f2);
    return {
      slip: `${n1}, ${n2}`,
      "geometry-free": jumps.geometryFree,
      "Melbourne–Wübbena": jumps.wideLane,
      "ionosphere-free": jumps.ionosphereFree,
    };
  }),
  {
    caption: "Jumps (m); the last column is what a missed slip does to the range",
    digits: 3,
    fromData: false,
  },
);

// %% [markdown]
// Now a fair trial: slips at random epochs of every GPS satellite, down to the horizon. A slip counts
// as found only at its very epoch. Every alarm on the untouched data counts as false, although some
// are real slips that the receiver did not flag.
//
// - `melbourne-wubbena` tests each value against the running mean and deviation.
// - `wide-lane-step` compares the means before and after an epoch, so it cannot run in real time.
// - `code-mean` and `code-polynomial` watch phase minus code, and are all that one frequency allows.
// - `three-frequency` watches two geometry-free phases and the extra-wide lane, where there is an L5.

// %%
const triples = allCarrierSeries(observations, { sats: gps, bands: 3 }).series;
const spacing = Math.min(100, arc.end - arc.start);
function trial(name: string, on: CarrierSeries[], methods?: SlipMethod[]) {
  const scores = KINDS.map((kind) =>
    slipTrial(on, kind, { methods, spacing, geometryFreeScale: settings.scale })
  );
  return {
    detector: name,
    slips: scores[0].injected,
    ...Object.fromEntries(
      KINDS.map((kind, k) => [`found_${kind.join("_")}`, 100 * scores[k].detectionRate]),
    ),
    false_alarms: 100 * scores[0].falseAlarmRate,
  };
}
const singly: SlipMethod[] = [
  "geometry-free",
  "time-difference",
  "melbourne-wubbena",
  "wide-lane-step",
  "code-mean",
  "code-polynomial",
];
const hasTriples = triples.some(({ epochs }) => epochs.length >= spacing);
if (!hasTriples) {
  display(md`No satellite has three frequencies here, so that detector is left out.`);
}
result(
  "detectors",
  aq.from([
    ...singly.map((method) => trial(method, everySeries, [method])),
    ...hasTriples ? [trial("three-frequency", triples, ["three-frequency"])] : [],
    trial("default: geometry-free and both wide-lane tests", everySeries),
  ]),
  {
    caption: "Slips found (%) by their cycles on L1 and L2, and false alarms (% of epochs)",
    digits: 2,
    key: true,
  },
);

// %% [markdown]
// ## Exercises
//
// 1. The ionospheric delay grows by 2 mm/s. What is the steady error, in metres, of a single-frequency
//    filter with $N = 100$ at 1 Hz? Mind the sign.
// 2. GPS L1 slips by 18 cycles and L2 by 14. By how many wide-lane cycles does Melbourne–Wübbena jump?
// 3. By how many metres does that slip move the geometry-free phase?
//
// Then set `scale` to the book's 1.5. Which slip goes unseen, and what is gained in return?

// %%
const jumps = slipEffects(18, 14, f1, f2);
exercise({
  name: "Exercise 1",
  answer: null,
  expected: hatchDivergence(0.002, 100, 1),
  tolerance: 0.005,
  hint: "The phase runs the other way, so the error is twice the lag.",
});
exercise({
  name: "Exercise 2",
  answer: null,
  expected: jumps.wideLane / wideLaneWavelength(f1, f2),
  tolerance: 0.01,
  hint: "The wide-lane ambiguity is N1 − N2.",
});
exercise({
  name: "Exercise 3",
  answer: null,
  expected: jumps.geometryFree,
  tolerance: 0.0005,
  hint: "λ1 is 0.190294 m and λ2 is 0.244210 m.",
});
