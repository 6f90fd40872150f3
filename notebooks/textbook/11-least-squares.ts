// %% [markdown]
// # Lesson 11: Least squares, DOP and the Kalman filter
//
// Four ranges fix a position and a clock, and a receiver has eight or more, which disagree. *Which
// position should we believe, how wrong will it be, and what do we gain by remembering the past?*
//
// The lesson follows section 6.1 and appendix E of Sanz Subirana, Juan Zornoza and Hernández-Pajares
// (2013), *GNSS Data Processing*, volume I.

// %%
import {
  applyMatrix,
  aq,
  chart,
  chiSquareLimit,
  constrainedLeastSquares,
  DataError,
  degrees,
  diagonalMatrix,
  dilutionOfPrecision,
  display,
  distance,
  type Estimate,
  exercise,
  exponentialRangeSigma,
  formalErrors,
  geometricRangeRate,
  geometryMatrix,
  invertPositiveDefinite,
  kalmanPredict,
  kalmanUpdate,
  leastSquares,
  type LinearModel,
  md,
  measuredAccuracy,
  multiplyMatrices,
  PALETTE,
  parameters,
  Plot,
  processModel,
  rangeJacobian,
  recursiveLeastSquares,
  residualProjection,
  result,
  singlePointPositions,
  sppInputs,
  type StochasticProcess,
  studyData,
  summarize,
  thinObservations,
  timeSeries,
  transposeMatrix,
  userEquivalentRangeError,
  type Vec3,
  verdicts,
  weightedLeastSquares,
} from "orbitbook";

const settings = parameters({
  maskDeg: { value: 5, label: "Elevation mask (°)", min: 0, max: 30 },
  horizonSigma: { value: 2, label: "Extra range error at the horizon (m)", min: 0, max: 20 },
  walk: { value: 0.00005, label: "Random walk of each coordinate (m²/s)", min: 0, max: 1 },
  jump: { value: 10, label: "A made-up move east, halfway through (m)", min: 0, max: 50 },
});

// %% [markdown]
// The library models GPS's L1 ranges as in lesson 8. We take its corrections off the measurements, so
// that what is left is a distance, the receiver's clock and an error. The solving is ours.

// %%
const data = await studyData({
  dataset: "day-2018-001",
  needs: ["observations", "broadcast"],
  systems: ["G"],
  station: "ALGO00CAN",
});
data.chooseDays(["observations", "broadcast"], "G");
const inputs = sppInputs(data.files("rinex-obs", "rinex-nav")), { orbits, corrections } = inputs;
const tags = inputs.observations.epochs, long = tags.at(-1).since(tags.at(0)) > 6 * 3600;
const observations = thinObservations(inputs.observations, long ? 300 : 60);
const library = singlePointPositions(observations, orbits, {
  ...corrections,
  ...{ sats: "G", frequencies: "single", maskDeg: settings.maskDeg, terms: true },
});
const { sats, columns } = library.terms!;
const epochs = Array.from(observations.epochs, (time, k) => {
  const ranges = sats.flatMap((sat, s) => {
    const at = (name: keyof typeof columns) => columns[name][s * observations.epochs.length + k];
    if (at("used") !== 1) return [];
    const range = at("pseudorange") - (at("modelled") - at("distance"));
    const [azimuth, elevation] = [at("azimuth"), at("elevation")];
    return { sat, state: orbits.at(sat, time)!, range, azimuth, elevation };
  });
  return { time, ranges, solved: library.position(k) };
}).filter(({ ranges, solved }) => solved && ranges.length > 4);
if (epochs.length < 4) throw new DataError("Too few epochs here have five GPS satellites.");
const example = epochs[epochs.length >> 1], { marker } = observations.station;

const { site, source } = data.knownSite(observations, { solutions: library.positions });
display(md`The position of ${marker} comes from ${source}.`);

// %% [markdown]
// ## From the centre of the Earth
//
// A distance is not linear in the coordinates, but near a guess it nearly is: a step towards a satellite
// shortens its range by that step. So with $\mathbf y$ the measured less the guessed ranges, and
// $\hat{\boldsymbol\rho}_j$ the direction to satellite $j$,
//
// $$ \mathbf y = \mathbf G\,\mathbf x + \boldsymbol\varepsilon, \qquad
// \mathbf G_j = \begin{bmatrix} -\hat{\boldsymbol\rho}_j^T & 1 \end{bmatrix}, \qquad
// \hat{\mathbf x} = (\mathbf G^T \mathbf G)^{-1}\,\mathbf G^T \mathbf y $$
//
// $\mathbf x$ holds the three steps and the clock, and $\hat{\mathbf x}$ makes the sum of the squared
// misfits least. Take the step, and repeat. Even the worst guess will do.

// %%
let guess: Vec3 = [0, 0, 0];
const passes = [1, 2, 3, 4, 5, 6].map((pass) => {
  const G = example.ranges.map(({ state }) => rangeJacobian(state, guess)), Gt = transposeMatrix(G);
  const y = example.ranges.map(({ state, range }) => range - distance(state.position, guess));
  const inverse = invertPositiveDefinite(multiplyMatrices(Gt, G));
  const [dx, dy, dz] = applyMatrix(inverse, applyMatrix(Gt, y));
  guess = [guess[0] + dx, guess[1] + dy, guess[2] + dz];
  return { pass, step: Math.hypot(dx, dy, dz), error: distance(guess, site.position) };
});
result("passes", aq.from(passes), {
  caption: `Iterating at ${example.time} (m)`,
  digits: { step: 3, error: 3 },
});

// %% [markdown]
// From here on we guess the known position, and work in east, north and up. Then one pass is enough,
// and the solution is the error itself.
//
// The **residuals** $\mathbf r = \mathbf y - \mathbf G \hat{\mathbf x} = \mathbf S\,\mathbf y$ are not the
// ranges' errors. They are only the part that no position could explain. The diagonal of $\mathbf S$
// says how much of an error in one range shows in its own residual; the rest hides in the solution.
//
// Had we dated the emission by geometry (lesson 8), the clock would also move each satellite, and the
// 1 in $\mathbf G$ would be $1 - \dot\rho/c$. The table shows how little that is.

// %%
type Ranges = typeof example.ranges;
function equations(ranges: Ranges): LinearModel {
  const y = ranges.map(({ state, range }) => range - distance(state.position, site.position));
  // The clock can be hundreds of kilometres. Taking out the mean changes only its estimate.
  const { mean } = summarize(y);
  return { design: geometryMatrix(ranges), observed: y.map((value) => value - mean) };
}
const model = equations(example.ranges);
const { residuals } = leastSquares(model), S = residualProjection(model.design);
display(
  example.ranges.map(({ sat, elevation, state }, j) => ({
    sat,
    "elevation (°)": degrees(elevation),
    "residual (m)": residuals[j],
    "share that shows": S[j][j],
    "range rate (m/s)": geometricRangeRate(state, { position: site.position, velocity: [0, 0, 0] }),
    "ρ̇/c (millionths)": 1e6 * (1 - rangeJacobian(state, site.position, "geometric")[3]),
  })),
  { caption: "One epoch's ranges", digits: 2 },
);

// %% [markdown]
// ## Weights, and things we already know
//
// Low satellites are noisier, so they should count for less. With weights $\mathbf W$,
//
// $$ \hat{\mathbf x} = (\mathbf G^T \mathbf W \mathbf G)^{-1}\,\mathbf G^T \mathbf W \mathbf y $$
//
// and no linear unbiased estimate beats $\mathbf W = \mathbf R^{-1}$, the inverse of the errors'
// covariance. That holds only if $\mathbf R$ is right. Ours is a guess: $\sigma = a + b\,e^{-E/10°}$,
// where the floor $a$ is the root sum of squares of a budget of errors. For contrast we also turn the
// weights upside down.
//
// Knowledge enters as one more equation, a **constraint**. A ship knows its height, for instance.

// %%
const floor = userEquivalentRangeError({ orbitAndClock: 0.7, atmosphere: 0.5, receiver: 0.3 });
const weighted = (ranges: Ranges) => ({
  ...equations(ranges),
  noise: ranges.map(({ elevation }) =>
    exponentialRangeSigma(elevation, { floor, excess: settings.horizonSigma }) ** 2
  ),
});
const models = epochs.map(({ ranges }) => weighted(ranges));
const fits = {
  "ordinary": models.map(({ design, observed }) => leastSquares({ design, observed })),
  "weighted": models.map((one) => leastSquares(one)),
  "weights upside down": models.map((one) => weightedLeastSquares(one, one.noise)),
  "weighted, height known": models.map((one) =>
    constrainedLeastSquares(one, { design: [[0, 0, 1, 0]], observed: [0] })
  ),
};
const accuracy = (estimates: Estimate[]) =>
  measuredAccuracy(estimates.map(({ state: [e, n, u] }) => site.fromLocal([e, n, u])), site);
result(
  "estimators",
  aq.from(
    Object.entries(fits).map(([estimator, own]) => {
      const { rmsHorizontal, rmsVertical } = accuracy(own);
      return { estimator, horizontal_rms: rmsHorizontal, vertical_rms: rmsVertical };
    }),
  ),
  { caption: `Errors over ${epochs.length} epochs (m)`, digits: 2, key: true },
);

// %% [markdown]
// ## A second constellation, and a broken range
//
// Each constellation has its own time, and its own delay in the receiver. So it gets a clock column of
// its own in $\mathbf G$, and the difference of the two clocks is the **inter-system bias**. Let us
// pretend that every other satellite is Galileo's, and 30 m late.
//
// Spare measurements also guard against faults. If $\mathbf R$ is right,
// $\mathbf r^T \mathbf R^{-1} \mathbf r$ follows a $\chi^2$ law with as many degrees of freedom as there
// are spare ranges. A sum far above that says that a range, or the model, is wrong.

// %%
const fullest = epochs.reduce((a, b) => b.ranges.length > a.ranges.length ? b : a).ranges;
const mixed = fullest.map((one, j) =>
  j % 2 ? { ...one, system: "E", range: one.range + 30 } : { ...one, system: "G" }
);
const trials = {
  "as measured": fullest,
  "two systems, one clock": mixed.map((one) => ({ ...one, system: "G" })),
  "two systems, two clocks": mixed,
  "one range 30 m too long": fullest.map((one, j) => ({ ...one, range: one.range + (j ? 0 : 30) })),
};
result(
  "faults",
  aq.from(
    Object.entries(trials).map(([trial, ranges]) => {
      const { state: [e, n, u, clock, second], unitSigma, redundancy } = leastSquares(
        weighted(ranges),
      );
      return {
        trial,
        error: Math.hypot(e, n, u),
        bias: second === undefined ? null : second - clock,
        chi_square: redundancy > 0 ? redundancy * unitSigma ** 2 : null,
        limit: redundancy > 0 ? chiSquareLimit(redundancy, 3.09) : null,
      };
    }),
  ),
  { caption: "Made-up changes to one epoch (m), with the χ² test at 0.1%", digits: 1 },
);

// %% [markdown]
// ## How wrong will it be?
//
// $(\mathbf G^T \mathbf G)^{-1}$ needs no measurement, only the sky. Roots of sums of its diagonal are
// the **dilutions of precision**: horizontal, vertical, of the position, of time. Multiply one by the
// error of a range to predict the error of the solution. The vertical is the worse, because no satellite
// is below us: moving up and changing the clock look much alike.

// %%
const dops = epochs.map(({ time, ranges }) => ({
  time: time.iso(),
  ...dilutionOfPrecision(ranges),
}));
display(timeSeries(aq.from(dops), {
  title: "Dilution of precision jumps as satellites rise and set",
  value: ["hdop", "vdop", "pdop", "tdop"],
  label: "DOP",
  y: { zero: true },
}));

// %% [markdown]
// With weights, $\mathbf P = (\mathbf G^T \mathbf R^{-1} \mathbf G)^{-1}$ is the **formal** covariance,
// and its horizontal part is an ellipse. Here is the mean one, over the errors that really occurred. If
// the errors were normal and our $\mathbf R$ right, an ellipse of 2.45 σ would hold about 95% of them.

// %%
const meanCovariance = [0, 1, 2].map((i) =>
  [0, 1, 2].map((j) => summarize(fits.weighted.map(({ covariance }) => covariance[i][j])).mean)
);
// formalErrors takes Earth-fixed axes.
const formal = formalErrors(
  multiplyMatrices(transposeMatrix(site.axes), meanCovariance, site.axes),
  site,
);
const ellipse = Array.from({ length: 61 }, (_, k) => {
  const along = 2.45 * formal.major * Math.cos(k * Math.PI / 30);
  const across = 2.45 * formal.minor * Math.sin(k * Math.PI / 30);
  const sin = Math.sin(formal.azimuth), cos = Math.cos(formal.azimuth);
  return [along * sin + across * cos, along * cos - across * sin];
});
const measured = accuracy(fits.weighted);
const reach = 1.5 * Math.max(2.45 * formal.major, measured.p95Horizontal);
display(chart({
  title: "Horizontal errors and the formal 95% ellipse",
  ...{ width: 470, height: 460, marginLeft: 50, marginRight: 20, marginTop: 20, marginBottom: 40 },
  x: { label: "East (m)", domain: [-reach, reach], grid: true },
  y: { label: "North (m)", domain: [-reach, reach], grid: true },
  marks: [
    Plot.dot(fits.weighted.map(({ state }) => state), { fill: PALETTE[0], r: 2, clip: true }),
    Plot.line(ellipse, { stroke: PALETTE[1] }),
  ],
}));

// %% [markdown]
// A cloud off the centre is a bias, mostly from what Klobuchar's model leaves of the ionosphere. No
// covariance knows about it.
//
// "Accurate to a metre" can mean any of the measures below, so always ask which. CEP and SEP are the
// median errors in the plane and in space.

// %%
display({
  "Horizontal RMS, formal": formal.horizontal.toFixed(2),
  "Horizontal RMS, measured": measured.rmsHorizontal.toFixed(2),
  "CEP": measured.cep.toFixed(2),
  "Horizontal, 95%": measured.p95Horizontal.toFixed(2),
  "2drms: twice the horizontal RMS": measured.twoDrms.toFixed(2),
  "Vertical RMS, formal": formal.up.toFixed(2),
  "Vertical RMS, measured": measured.rmsVertical.toFixed(2),
  "SEP": measured.sep.toFixed(2),
  "3D RMS": measured.rms3d.toFixed(2),
}, { caption: "One set of errors, measured in many ways (m)" });

// %% [markdown]
// ## Remembering
//
// If the receiver stands still, all epochs share three unknowns, and their normal equations simply add.
// We can add all the **blocks** at once, or **recursively**, by treating the estimate so far as one more
// measurement:
//
// $$ \mathbf P_n^{-1} = \mathbf P_{n-1}^{-1} + \mathbf G^T \mathbf R^{-1} \mathbf G, \qquad
// \hat{\mathbf x}_n = \mathbf P_n \left(\mathbf P_{n-1}^{-1}\,\hat{\mathbf x}_{n-1} + \mathbf G^T \mathbf R^{-1} \mathbf y\right) $$
//
// The **Kalman filter** adds one step between epochs, in which the unknowns may change:
//
// $$ \hat{\mathbf x}^- = \boldsymbol\Phi\,\hat{\mathbf x}, \quad \mathbf P^- = \boldsymbol\Phi \mathbf P \boldsymbol\Phi^T + \mathbf Q,
// \qquad \mathbf K = \mathbf P^- \mathbf G^T (\mathbf G \mathbf P^- \mathbf G^T + \mathbf R)^{-1}, \quad
// \hat{\mathbf x} = \hat{\mathbf x}^- + \mathbf K\,(\mathbf y - \mathbf G \hat{\mathbf x}^-) $$
//
// A constant has $\Phi = 1$ and $Q = 0$. White noise, such as the clock, forgets everything: $\Phi = 0$
// and $Q$ is large. A random walk lies between, with $\Phi = 1$ and a $Q$ that grows with time. With
// constant coordinates, all three ways must agree.

// %%
function filter(coordinate: StochasticProcess, measurements: LinearModel[]): Estimate[] {
  const unknowns = [coordinate, coordinate, coordinate, { whiteNoise: 1000 }];
  let estimate: Estimate = {
    state: [0, 0, 0, 0],
    covariance: diagonalMatrix([1e6, 1e6, 1e6, 1e6]),
  };
  return measurements.map((one, k) => {
    const seconds = epochs[k].time.since(epochs[Math.max(0, k - 1)].time);
    return estimate = kalmanUpdate(kalmanPredict(estimate, processModel(unknowns, seconds)), one);
  });
}
// Each epoch has a clock of its own, so its block is its position with that position's covariance.
const blocks = fits.weighted.map(({ state, covariance }) => ({
  design: diagonalMatrix([1, 1, 1]),
  observed: state.slice(0, 3),
  noise: covariance.slice(0, 3).map((row) => row.slice(0, 3)),
}));
const ways = {
  "all blocks at once": leastSquares(...blocks),
  "recursive": blocks.slice(1).reduce<Estimate>(recursiveLeastSquares, leastSquares(blocks[0])),
  "Kalman": filter("constant", models).at(-1)!,
};
result(
  "static",
  aq.from(
    Object.entries(ways).map(([method, { state: [east, north, up], covariance }]) => (
      { method, east, north, up, formal_up: Math.sqrt(covariance[2][2]) }
    )),
  ),
  { caption: "The error of one position from all epochs (m)", digits: 3, key: true },
);

// %% [markdown]
// Compare the errors with the formal one. It shrinks as $1/\sqrt n$, as if each epoch's errors were new.
// Those of orbits and the atmosphere last for hours, so do not trust it.
//
// Memory has a price. Let us pretend that the antenna was carried east halfway through, by changing the
// ranges as that would have.

// %%
const moved = (k: number) => k >= epochs.length / 2 ? settings.jump : 0;
const carried = models.map((one, k) => ({
  ...one,
  observed: one.observed.map((y, j) => y + one.design[j][0] * moved(k)),
}));
const tracks = Object.entries<StochasticProcess>({
  "white noise": { whiteNoise: 1000 },
  "random walk": { randomWalk: settings.walk },
  "constant": "constant",
}).flatMap(([coordinates, process]) =>
  filter(process, carried).map(({ state: [east] }, k) => (
    { time: epochs[k].time.iso(), coordinates, east }
  ))
);
display(timeSeries(aq.from(tracks), {
  title: `Three filters meet a made-up move of ${settings.jump} m`,
  value: "east",
  by: "coordinates",
  label: "East (m)",
}));

// %% [markdown]
// ## Beside the book
//
// The book converts between the measures by rules of thumb. They assume normal errors without bias, a
// round scatter, and a vertical error twice the horizontal. A ratio counts as reproduced within 20%.

// %%
const ratio = (claim: string, published: number, found: number) => ({
  claim,
  published,
  reproduced: found.toFixed(2),
  holds: Math.abs(found / published - 1) < 0.2,
});
const { rmsHorizontal, rmsVertical, rms3d, p95Horizontal, p95Vertical, cep, sep } = measured;
result(
  "verdicts",
  verdicts([
    ratio("Vertical RMS over horizontal RMS", 2, rmsVertical / rmsHorizontal),
    ratio("Vertical RMS over its 95% error", 0.5, rmsVertical / p95Vertical),
    ratio("Vertical RMS over 3D RMS", 0.9, rmsVertical / rms3d),
    ratio("Horizontal RMS over its 95% error", 0.6, rmsHorizontal / p95Horizontal),
    ratio("Horizontal RMS over CEP", 1.2, rmsHorizontal / cep),
    ratio("3D RMS over horizontal RMS", 2.2, rms3d / rmsHorizontal),
    ratio("3D RMS over horizontal 95% error", 1.2, rms3d / p95Horizontal),
    ratio("3D RMS over SEP", 1.3, rms3d / sep),
  ]),
  { caption: "Section 6.1.3.3 beside this run" },
);

// %% [markdown]
// ## Something to change
//
// Raise `maskDeg` to 25: the ranges are better, so why is the position worse? Try `horizonSigma` from 0
// to 20, and see how much the weights matter. Then find a `walk` that follows the move within three
// epochs, and see what it costs in noise.
//
// ## Exercises
//
// 1. What do the shares in the table of one epoch's ranges add up to? Can you say why?
// 2. One satellite is overhead, and three are on the horizon, 120° apart. What is the PDOP?
// 3. A filter predicts 10 m with a variance of 4 m², and then measures 13 m with a variance of 2 m².
//    What is its new estimate?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: S.reduce((sum, row, j) => sum + row[j], 0),
  tolerance: 0.05,
  hint: "Count the measurements, and the unknowns.",
});
exercise({
  name: "Exercise 2",
  answer: null,
  expected: dilutionOfPrecision([
    { azimuth: 0, elevation: Math.PI / 2 },
    ...[0, 1, 2].map((k) => ({ azimuth: 2 * Math.PI * k / 3, elevation: 0 })),
  ]).pdop,
  tolerance: 0.02,
  hint: "dilutionOfPrecision takes a list of { azimuth, elevation } in radians.",
});
exercise({
  name: "Exercise 3",
  answer: null,
  expected: kalmanUpdate(
    { state: [10], covariance: [[4]] },
    { design: [[1]], observed: [13], noise: [2] },
  ).state[0],
  tolerance: 0.01,
  hint: "The gain is 4 / (4 + 2).",
});
