// %% [markdown]
// # Lesson 11: Least squares
//
// Four ranges fix a position and a clock, but a receiver has eight or more, and they disagree. *Which
// position should we believe, and how do we notice a range that is broken?*
//
// The lesson follows sections 6.1 and 6.1.1 and appendix E of Sanz Subirana, Juan Zornoza and
// Hernández-Pajares (2013), *GNSS Data Processing*, volume I.

// %%
import {
  add,
  addMatrices,
  applyMatrix,
  bySatellite,
  check,
  chiSquareLimit,
  claim,
  constrainedLeastSquares,
  type CorrectedRange,
  correctedRanges,
  degrees,
  diagonalMatrix,
  display,
  distance,
  dot,
  draw,
  drawing,
  type Estimate,
  exercise,
  explore,
  exponentialRangeSigma,
  geometryMatrix,
  invertPositiveDefinite,
  kalmanPredict,
  kalmanUpdate,
  leastSquares,
  type LinearModel,
  type MatrixRows,
  md,
  measuredAccuracy,
  multiplyMatrices,
  near,
  parameters,
  processModel,
  radians,
  Random,
  rangeJacobian,
  recursiveLeastSquares,
  result,
  singlePointPositions,
  SPEED_OF_LIGHT,
  sppInputs,
  studyData,
  subtract,
  summarize,
  thinObservations,
  timeSeries,
  transposeMatrix,
  unit,
  type Vec3,
  verdicts,
} from "orbitbook";

const settings = parameters({
  maskDeg: { value: 5, label: "Elevation mask (°)", min: 0, max: 30 },
  horizonSigma: { value: 2, label: "Extra range error at the horizon (m)", min: 0, max: 20 },
  walk: { value: 0.00005, label: "Random walk of each coordinate (m²/s)", min: 0, max: 1 },
  jump: { value: 10, label: "A made-up move east, halfway through (m)", min: 0, max: 50 },
});

// %% [markdown]
// Start on a flat map, with a perfect clock. A range puts us on a circle about its satellite, and the
// circle is so large that, near us, it is a straight line. Four ranges with errors give four lines that
// do not meet. Drag the guess: each red stroke is a **misfit**, and **least squares** picks the point
// where the sum of their squares is least.

// %%
const flat = {
  design: [20, 100, 150, 245].map((deg) => [Math.cos(radians(deg)), Math.sin(radians(deg))]),
  observed: [2, -1, 1, -1.2],
};
function misfitsAt([x, y]: readonly number[], title: string) {
  const misfits = flat.design.map(([a, b], j) => flat.observed[j] - a * x - b * y);
  const marks = flat.design.flatMap(([a, b], j) => {
    const along = (t: number) => [flat.observed[j] * a - t * b, flat.observed[j] * b + t * a];
    return [
      draw.line([along(-9), along(9)], { color: "blue" }),
      draw.label(along([-3.3, 4.2, 3.8, -4.4][j]), `Range ${j + 1}`, { color: "blue" }),
      draw.line([[x, y], [x + misfits[j] * a, y + misfits[j] * b]], { color: "red", width: 3 }),
    ];
  });
  marks.push(draw.point([x, y]));
  const picture = drawing({ title, x: [-5, 5], y: [-3.5, 3.5], marks });
  return { picture, squares: Math.hypot(...misfits) ** 2 };
}
const least = misfitsAt(leastSquares(flat).state, "").squares;
explore({ at: { value: [-1.5, 1.5], label: "Guess" } }, ({ at }) => {
  const { picture, squares } = misfitsAt(at, "Four ranges that disagree");
  const [now, best] = [squares, least].map((sum) => sum.toFixed(2));
  return [picture, md`The squares add up to **${now} m²**. Can you reach ${best} m²?`];
}, { lead: true, fromData: false });

// %% [markdown]
// ## Making the ranges linear
//
// Now for a receiver's measurements. The library takes off every term of lessons 8 to 10, so that each
// `code` is a distance, plus the receiver's clock error in metres, plus a small error.

// %%
const data = await studyData({
  dataset: "day-2018-001",
  needs: ["observations", "broadcast"],
  systems: ["G"],
  station: "ALGO00CAN",
});
data.chooseDays(["observations", "broadcast"], "G");
const { observations, orbits, corrections } = sppInputs(data.files("rinex-obs", "rinex-nav"));
const library = singlePointPositions(thinObservations(observations, 300), orbits, {
  ...corrections,
  ...{ sats: "G", frequencies: "single", maskDeg: settings.maskDeg },
  ...{ weights: "equal", terms: true },
});
const epochs = correctedRanges(library, orbits);
const { time, ranges } = epochs.reduce((a, b) => b.ranges.length > a.ranges.length ? b : a);
const { site, source } = data.knownSite(observations, { solutions: library.positions });
display(md`At ${time} there are ${ranges.length} ranges. The true position comes from ${source}.`);

// %% [markdown]
// A distance is not linear in the coordinates, but near a guess it nearly is: a step towards a satellite
// shortens its range by that step, and a step across changes nothing. A metre of clock adds a metre to
// every range. So with $\hat{\boldsymbol\rho}_j$ the unit vector towards satellite $j$,
//
// $$ \mathbf y = \mathbf G\,\mathbf x + \boldsymbol\varepsilon, \qquad
// \text{row } j \text{ of } \mathbf G = \begin{bmatrix} -\hat{\boldsymbol\rho}_j^T & 1 \end{bmatrix} $$
//
// $\mathbf y$ holds the measured less the guessed ranges, $\mathbf x$ the three steps and the clock, and
// $\boldsymbol\varepsilon$ the errors. $\mathbf G$, the table of derivatives, is the **design matrix**.
//
// Had we dated the emission by geometry (lesson 8), a clock error would also move the satellite along its
// orbit. The 1 would then be $1 - \dot\rho/c$, where the **range rate** $\dot\rho$ is the satellite's
// velocity along $\hat{\boldsymbol\rho}$.

// %%
const rowOf = (satellite: Vec3, from: Vec3) => [...unit(subtract(from, satellite)), 1];
const [first] = ranges, row = rowOf(first.position, site.position);
const rate = dot(unit(subtract(first.position, site.position)), first.velocity);
check("A row of G", row, rangeJacobian(first, site.position), 1e-12);
const byGeometry = rangeJacobian(first, site.position, "geometric")[3];
check("The clock's derivative", 1 - rate / SPEED_OF_LIGHT, byGeometry, 1e-12);
display(md`For ${first.sat} the rate is ${rate.toFixed(0)} m/s, so the 1 hardly changes.`);

// %% [markdown]
// ## Solving, from the centre of the Earth
//
// The sum of squares is $|\mathbf y - \mathbf G \mathbf x|^2$. It is least where its derivatives are
// zero, which gives the **normal equations**:
//
// $$ \mathbf G^T \mathbf G\,\hat{\mathbf x} = \mathbf G^T \mathbf y $$
//
// Solve them, take the step, and repeat, since $\mathbf G$ was only right near the guess. Even the worst
// guess will do.

// %%
let guess: Vec3 = [0, 0, 0];
const passes = [1, 2, 3, 4, 5, 6].map((pass) => {
  const G = ranges.map(({ position }) => rowOf(position, guess)), Gt = transposeMatrix(G);
  const y = ranges.map(({ position, code }) => code - distance(position, guess));
  const inverse = invertPositiveDefinite(multiplyMatrices(Gt, G));
  const [dx, dy, dz] = applyMatrix(inverse, applyMatrix(Gt, y));
  guess = add(guess, [dx, dy, dz]);
  return { pass, step: Math.hypot(dx, dy, dz), error: distance(guess, site.position) };
});
result("passes", passes, {
  caption: "Each pass's step, and the error after it (m)",
  digits: { step: 3, error: 3 },
});
check("The iterated position", guess, library.position(time), 0.01);

// %% [markdown]
// The steps vanish, but the error does not: it comes from the ranges. From here on we guess the true
// position, and work in east, north and up. Then one pass is enough, and the solution is the error itself.
//
// ## What the residuals hide
//
// The misfits that remain are the **residuals**:
//
// $$ \mathbf r = \mathbf y - \mathbf G \hat{\mathbf x} = \mathbf S\,\mathbf y, \qquad
// \mathbf S = \mathbf I - \mathbf G\,(\mathbf G^T \mathbf G)^{-1} \mathbf G^T $$
//
// They are not the ranges' errors, only the part that no position could explain. Spoil one range, and see
// how the solution leans towards it and spreads the blame. The share that shows in its own residual is
// its element on the diagonal of $\mathbf S$.

// %%
function equations(own: CorrectedRange[]): LinearModel {
  const y = own.map(({ position, code }) => code - distance(position, site.position));
  // The clock can be hundreds of kilometres. Taking out the mean changes only its estimate.
  const { mean } = summarize(y);
  return { design: geometryMatrix(own), observed: y.map((value) => value - mean) };
}
const { design: G, observed: y } = equations(ranges), Gt = transposeMatrix(G);
const explained = multiplyMatrices(G, invertPositiveDefinite(multiplyMatrices(Gt, G)), Gt);
const S = addMatrices(diagonalMatrix(y.map(() => 1)), explained, -1);
check("Each residual", applyMatrix(S, y), leastSquares(equations(ranges)).residuals, 1e-6);

// %%
const sats = ranges.map(({ sat }) => sat);
explore({
  sat: { value: sats[0], choices: sats, label: "Spoil the range of" },
  extra: { value: 10, min: -15, max: 15, label: "By (m)" },
}, ({ sat, extra }) => {
  const j = sats.indexOf(sat), spoilt = y.with(j, y[j] + extra);
  const rows = applyMatrix(S, spoilt).map((residual, k) => ({ sat: sats[k], residual }));
  const error = Math.hypot(...leastSquares({ design: G, observed: spoilt }).state.slice(0, 3));
  const axis = { label: "Residual (m)", y: { domain: [-15, 15], clamp: true } };
  return [
    bySatellite(rows, { title: "Residuals when one range is spoilt", value: "residual", ...axis }),
    md`**${(100 * S[j][j]).toFixed(0)}%** of it shows. The position is ${error.toFixed(1)} m off.`,
  ];
});

// %% [markdown]
// **Exercise 1.** A receiver has nine ranges, and solves for its position and clock. What do the nine
// shares on the diagonal of $\mathbf S$ add up to, as a plain number? Look for the rule in the figure.

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 5,
  tolerance: 0.05,
  hint: "Add up the shares in the figure, and compare the sum with its number of ranges.",
  mistakes: [{ answer: 6, why: "The clock is an unknown too." }],
  solution: md`Each unknown absorbs one range's worth of error, so $9 - 4 = 5$ are left to show.`,
});

// %% [markdown]
// ## Weights
//
// Some ranges deserve less trust. Give each a **standard deviation** $\sigma$, the size of its typical
// error, and divide its misfit by that before squaring. Doubt range 1, and its line lets go of the point.

// %%
explore({
  sigma: { value: 3, min: 0.1, max: 10, log: true, label: "σ of range 1; the others have 1 (m)" },
}, ({ sigma }) => {
  const { state } = leastSquares({ ...flat, noise: [sigma ** 2, 1, 1, 1] });
  return misfitsAt(state, "The weighted solution").picture;
}, { fromData: false });

// %% [markdown]
// With the **variances** $\sigma_j^2$ on the diagonal of a matrix $\mathbf R$, and the weights
// $\mathbf W = \mathbf R^{-1}$, the normal equations become
//
// $$ \underbrace{\mathbf G^T \mathbf W \mathbf G}_{\mathbf N}\;\hat{\mathbf x} = \underbrace{\mathbf G^T \mathbf W \mathbf y}_{\mathbf b} $$
//
// If $\mathbf R$ is right, no linear estimate that is correct on average has smaller errors. Our
// $\mathbf R$ is a guess. The errors of orbit, air and receiver are independent, so they add as squares.
// That gives a floor $a$, the **user equivalent range error**.
// Low satellites, whose signals cross more air, get more: $\sigma = a + b\,e^{-E/10°}$ at elevation $E$.

// %%
const floor = Math.hypot(0.7, 0.5, 0.3); // Orbit and clock, atmosphere, receiver (m).
const sigmaAt = (elevation: number) =>
  floor + settings.horizonSigma * Math.exp(-degrees(elevation) / 10);
const weighted = (own: CorrectedRange[]) => (
  { ...equations(own), noise: own.map(({ elevation }) => sigmaAt(elevation) ** 2) }
);
function solve(...blocks: Required<LinearModel>[]) {
  const zeros = blocks[0].design[0].map(() => 0);
  let N = diagonalMatrix(zeros), b = zeros;
  for (const { design, observed, noise } of blocks) {
    const R = Array.isArray(noise[0]) ? noise as MatrixRows : diagonalMatrix(noise as number[]);
    const GtW = multiplyMatrices(transposeMatrix(design), invertPositiveDefinite(R));
    N = addMatrices(N, multiplyMatrices(GtW, design));
    b = applyMatrix(GtW, observed).map((value, k) => b[k] + value);
  }
  const covariance = invertPositiveDefinite(N); // How unsure the solution is: see lesson 11b.
  return { state: applyMatrix(covariance, b), covariance };
}
const model = weighted(ranges), shape = { floor, excess: settings.horizonSigma };
check("A range's σ", sigmaAt(0.2), exponentialRangeSigma(0.2, shape), 1e-9);
check("The weighted solution", solve(model), leastSquares(model), 1e-6);

// %% [markdown]
// **Exercise 2.** One tape says that a wall is 10 m long, with $\sigma$ = 1 m. Another says 13 m, with
// $\sigma$ = 2 m. What is the weighted estimate, in metres?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 10.6,
  unit: "m",
  tolerance: 0.02,
  hint: "There is one unknown, and G is a column of ones.",
  mistakes: [
    { answer: 11.5, why: "That trusts both tapes alike." },
    { answer: 11, why: "A weight is 1/σ², not 1/σ." },
  ],
  solution: md`$N = 1 + 1/4$ and $b = 10 + 13/4$, so $b/N = 10.6$ m.`,
});

// %% [markdown]
// ## Blocks and constraints
//
// `solve` takes several **blocks** of equations, because $\mathbf N$ and $\mathbf b$ are sums over the
// measurements: independent blocks with the same unknowns simply add. Whatever else we know can be one
// more block, a **constraint**. A ship knows its height, so it adds "up = 0", here with $\sigma$ = 1 mm.
// For contrast, the table also turns the weights upside down.

// %%
const height = { design: [[0, 0, 1, 0]], observed: [0], noise: [0.001 ** 2] };
check(
  "The constrained solution",
  solve(model, height),
  constrainedLeastSquares(model, height),
  1e-6,
);

const models = epochs.map((epoch) => weighted(epoch.ranges));
const fits = {
  "ordinary": models.map((one) => solve({ ...one, noise: one.noise.map(() => 1) })),
  "weighted": models.map((one) => solve(one)),
  "weights upside down": models.map((one) => solve({ ...one, noise: one.noise.map((v) => 1 / v) })),
  "weighted, height known": models.map((one) => solve(one, height)),
};
const estimators = Object.entries(fits).map(([estimator, own]) => ({
  estimator,
  horizontal_rms: summarize(own.map(({ state: [east, north] }) => Math.hypot(east, north))).rms,
  vertical_rms: summarize(own.map(({ state }) => state[2])).rms,
}));
const caption = `Root mean square errors over ${epochs.length} epochs (m)`;
result("estimators", estimators, { caption, digits: 2, key: true });

// %% [markdown]
// ## Noticing a broken range
//
// If $\mathbf R$ is right, a typical residual is a little under its $\sigma$, and
// $\chi^2 = \sum (r_j/\sigma_j)^2$ is near the number of ranges less that of the unknowns. By chance it
// exceeds the `limit` below once in a thousand epochs, so a larger sum says that a range, or the model, is wrong. A small sum says
// only that our $\sigma$ is cautious, or that the errors have hidden in the solution.
//
// We try both. One range is made 30 m too long. And every other satellite pretends to be Galileo's and
// 30 m late, for each constellation has its own time and its own delay in the receiver. The cure for that
// is a second clock column in $\mathbf G$; the difference of the clocks is the **inter-system bias**.

// %%
const late = ranges.map((one, j) => ({ ...one, code: one.code + (j % 2) * 30 }));
const faults = Object.entries({
  "as measured": ranges,
  "two systems, one clock": late,
  "two systems, two clocks": late.map((one, j) => ({ ...one, system: j % 2 ? "E" : "G" })),
  "one range 30 m too long": ranges.with(0, { ...first, code: first.code + 30 }),
}).map(([trial, own]) => {
  const { state: [e, n, u, clock, second], unitSigma, redundancy } = leastSquares(weighted(own));
  return {
    trial,
    error: Math.hypot(e, n, u),
    bias: second === undefined ? null : second - clock,
    chi_square: redundancy > 0 ? redundancy * unitSigma ** 2 : null,
    limit: redundancy > 0 ? chiSquareLimit(redundancy, 3.09) : null,
  };
});
result("faults", faults, { caption: "Made-up changes to one epoch (m), and χ²", digits: 1 });

// %% [markdown]
// **Exercise 3.** The test says that something is wrong, but not what. With equal weights, residual $j$
// has the standard deviation $\sigma \sqrt{S_{jj}}$. Complete `suspect`, which gives the index, from 0,
// of the residual that is largest for its own standard deviation.

// %%
// deno-lint-ignore no-unused-vars
function suspect(residuals: number[], shares: number[]): number {
  return NaN; // shares holds the diagonal of S.
}

// %%
exercise({
  name: "Exercise 3",
  answer: suspect,
  inputs: [
    [[3, 2, -1], [0.9, 0.1, 0.5]],
    [[1, 2, -4], [0.5, 0.5, 0.5]],
    [[3, 1, 0.5], [0.8, 0.2, 0.6]],
  ],
  expected: (residuals, shares) => {
    const sizes = residuals.map((r, j) => Math.abs(r) / Math.sqrt(shares[j]));
    return sizes.indexOf(Math.max(...sizes));
  },
  hint: "A residual may be negative. Math.max(...list) and list.indexOf(value) will help.",
  mistakes: [{
    answer: (residuals) => residuals.map(Math.abs).indexOf(Math.max(...residuals.map(Math.abs))),
    why:
      "The largest residual need not be the culprit: a range with a small share hides its error.",
  }],
  solution: md`Take the $j$ with the largest $|r_j| / \sqrt{S_{jj}}$.`,
});

// %% [markdown]
// ## A look ahead
//
// A receiver that stands still has one position for all epochs, and each epoch's solution is a block
// that measures it. [Lesson 11c](11c-kalman-filter.ipynb) takes those blocks in one at a time, with the
// same result, and then lets the receiver move. Here is the library doing both.

// %%
const blocks = fits.weighted.map(({ state, covariance }) => ({
  design: diagonalMatrix([1, 1, 1]),
  observed: state.slice(0, 3),
  noise: covariance.slice(0, 3).map((own) => own.slice(0, 3)),
}));
check("The sum of the blocks", solve(...blocks), leastSquares(...blocks), 1e-6);
function filter(walk: number, jump: number): Estimate[] {
  const process = processModel(Array(3).fill({ randomWalk: walk }), 300);
  let estimate: Estimate = { state: [0, 0, 0], covariance: diagonalMatrix([1e6, 1e6, 1e6]) };
  return blocks.map((block, k) => {
    const observed = block.observed.with(0, block.observed[0] + (2 * k < blocks.length ? 0 : jump));
    return estimate = kalmanUpdate(kalmanPredict(estimate, process), { ...block, observed });
  });
}
const ways = Object.entries({
  "all blocks at once": solve(...blocks),
  "recursive": blocks.slice(1).reduce<Estimate>(recursiveLeastSquares, solve(blocks[0])),
  "Kalman": filter(0, 0).at(-1)!,
}).map(([method, { state: [east, north, up], covariance }]) => (
  { method, east, north, up, formal_up: Math.sqrt(covariance[2][2]) }
));
result("static", ways, { caption: "The error of one position from all epochs (m)", digits: 3 });
const track = filter(settings.walk, settings.jump).map(({ state: [east] }, k) => (
  { time: epochs[k].time.iso(), east }
));
const title = `A Kalman filter follows a made-up move of ${settings.jump} m`;
display(timeSeries(track, { title, value: "east", label: "East (m)" }));

// %% [markdown]
// [Lesson 11b](11b-dilution-of-precision.ipynb) comes next: how wrong will the position be? It defines
// the many measures of accuracy, between which the book converts by rules of thumb. Those assume normal
// errors without bias, a round scatter, and a vertical error twice the horizontal, so we test them on
// random errors of just that kind.

// %%
const random = new Random(11), spread = [Math.SQRT1_2, Math.SQRT1_2, 2];
const drawn = Array.from({ length: 5000 }, () => {
  const [east, north, up] = spread.map((sigma) => random.normal(0, sigma));
  return site.fromLocal([east, north, up]);
});
const of = measuredAccuracy(drawn, site);
const ratio = (name: string, found: number, published: number) =>
  claim(name, found, near(published), { fromData: false });
const rules = verdicts([
  ratio("Vertical RMS over its 95% error", of.rmsVertical / of.p95Vertical, 0.5),
  ratio("Vertical RMS over 3D RMS", of.rmsVertical / of.rms3d, 0.9),
  ratio("Horizontal RMS over its 95% error", of.rmsHorizontal / of.p95Horizontal, 0.6),
  ratio("Horizontal RMS over CEP", of.rmsHorizontal / of.cep, 1.2),
  ratio("3D RMS over horizontal RMS", of.rms3d / of.rmsHorizontal, 2.2),
  ratio("3D RMS over horizontal 95% error", of.rms3d / of.p95Horizontal, 1.2),
  ratio("3D RMS over SEP", of.rms3d / of.sep, 1.3),
]);
result("verdicts", rules, { caption: "Section 6.1.3.3, on 5000 synthetic errors" });

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 6.1–8 | Single point positioning | `singlePointPositions`, `correctedRanges`, `geometryMatrix` | worked by hand | The iterated position |
// | 6.9–16 | Least squares, residuals | `leastSquares`, `residualProjection`, `chiSquareLimit` | worked by hand | Each residual |
// | 6.17–25 | Weights | `weightedLeastSquares`, `userEquivalentRangeError`, `exponentialRangeSigma` | worked by hand | A range's σ; The weighted solution |
// | 6.26–29, 6.31 | Blocks, constraints | `leastSquares`, `constrainedLeastSquares` | worked by hand | The sum of the blocks; The constrained solution |
// | Appendix E | Jacobians, range rate | `rangeJacobian`, `geometricRangeRate` | worked by hand | A row of G; The clock's derivative |
