// %% [markdown]
// # Lab 2: Solve a position by hand and by filter
//
// You have a day of one receiver's ranges, and a guess of its position that is hundreds of metres out. *How
// close can you get with one epoch, and how close with all of them?*
//
// There are six tasks, for which you need a calculator, [lesson 11](../textbook/11-least-squares.ipynb),
// [11b](../textbook/11b-dilution-of-precision.ipynb) and [11c](../textbook/11c-kalman-filter.ipynb). The real
// data is that of the gAGE tutorials that go with Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013),
// *GNSS Data Processing*: a receiver in Barcelona on 29 May 2005.

// %%
import {
  applyMatrix,
  type CorrectedRange,
  correctedRanges,
  degrees,
  diagonalMatrix,
  display,
  distance,
  draw,
  type Estimate,
  exercise,
  explore,
  geometryMatrix,
  invertPositiveDefinite,
  kalmanPredict,
  kalmanUpdate,
  leastSquares,
  md,
  multiplyMatrices,
  parameters,
  processModel,
  radians,
  result,
  singlePointPositions,
  skyPlot,
  sppInputs,
  studyData,
  summarize,
  thinObservations,
  timeSeries,
  transposeMatrix,
} from "orbitbook";

const settings = parameters({
  epoch: { value: 1, label: "The epoch to solve by hand, counted from 0", min: 0, max: 287 },
  maskDeg: { value: 5, label: "Elevation mask (°)", min: 0, max: 20 },
});

// %%
const data = await studyData({
  dataset: "course/glab-upc1-2005-149",
  needs: ["observations", "broadcast"],
  systems: ["G"],
});
const [day] = data.chooseDays(["observations", "broadcast"], "G");
const { observations, orbits, corrections } = sppInputs(data.files("rinex-obs", "rinex-nav"));
const library = singlePointPositions(thinObservations(observations, 300), orbits, {
  ...corrections,
  ...{ sats: "G", frequencies: "single", maskDeg: settings.maskDeg, terms: true },
});
const epochs = correctedRanges(library, orbits), { site, source } = data.knownSite(observations);
display(md`The receiver is ${observations.station.marker}, on ${day}.`);

// %%
const { time, ranges } = epochs[Math.min(Math.round(settings.epoch), epochs.length - 1)];
const guess = site.fromLocal([120, -250, 80]);
display(skyPlot([], {
  title: `The sky at ${time}`,
  marks: ranges.map(({ sat, azimuth, elevation }) =>
    draw.point([degrees(azimuth), degrees(elevation)], {
      shape: "satellite",
      color: "blue",
      label: sat,
    })
  ),
}));

// %% [markdown]
// ## Task 1: What the guess fails to explain
//
// Each code below has been cleared of the terms that lab 1 models: the satellite's clock, the atmosphere and
// the rest. It is a distance, plus the receiver's clock, plus an error.

// %%
display(
  ranges.map(({ sat, azimuth, elevation, code, position }) => ({
    sat,
    "azimuth (°)": degrees(azimuth),
    "elevation (°)": degrees(elevation),
    "code (m)": code,
    "distance from the guess (m)": distance(position, guess),
  })),
  { caption: "One epoch", digits: 2 },
);

// %% [markdown]
// **Exercise 1.** The vector $\mathbf y$ holds the **prefit residuals**, what the guess leaves unexplained.
// What is that of the first satellite, in metres?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: ranges[0].code - distance(ranges[0].position, guess),
  unit: "m",
  tolerance: 0.05,
  hint: "It takes two numbers of the first row, and its sign matters.",
  mistakes: [{
    answer: distance(ranges[0].position, guess) - ranges[0].code,
    why: "A residual is the measured less the computed.",
  }],
  solution:
    "Take the distance from the code. What is left is the clock, and the guess's error along the ray.",
});

// %% [markdown]
// ## Task 2: Build the design matrix
//
// **Exercise 2.** Complete `designRow`. It gives how many metres a code grows for each metre that the receiver
// moves east, north and up, and for each metre of its clock. Azimuth runs clockwise from north.

// %%
// deno-lint-ignore no-unused-vars
function designRow(azimuthDeg: number, elevationDeg: number): number[] {
  return [NaN, NaN, NaN, NaN];
}

// %%
exercise({
  name: "Exercise 2",
  answer: designRow,
  inputs: [[0, 90], [90, 0], [215, 35]],
  expected: (az, el) => geometryMatrix([{ azimuth: radians(az), elevation: radians(el) }])[0],
  tolerance: 1e-6,
  hint:
    "Try a satellite overhead: what does climbing a metre do to its range? Math.sin takes radians.",
  mistakes: [{
    answer: (az, el) =>
      geometryMatrix([{ azimuth: radians(az), elevation: radians(el) }])[0].map((g, k) =>
        k < 3 ? -g : g
      ),
    why: "A step towards a satellite shortens its range.",
  }],
  solution: md`$[-\cos E \sin A,\ -\cos E \cos A,\ -\sin E,\ 1]$.`,
});

// %% [markdown]
// ## Task 3: Solve
//
// The computer has done the long sums, with equal weights. The table has
// $\mathbf Q = (\mathbf G^T \mathbf G)^{-1}$, and beside it $\mathbf b = \mathbf G^T \mathbf y$. So that the
// numbers stay small, it took the mean out of $\mathbf y$ first, which changes only the clock's estimate.

// %%
function equations(own: CorrectedRange[]) {
  const y = own.map(({ code, position }) => code - distance(position, guess)),
    { mean } = summarize(y);
  return { design: geometryMatrix(own), observed: y.map((value) => value - mean) };
}
const { design: G, observed: y } = equations(ranges), Gt = transposeMatrix(G);
const Q = invertPositiveDefinite(multiplyMatrices(Gt, G)), b = applyMatrix(Gt, y);
const names = ["east", "north", "up", "clock"];
display(
  Q.map(([east, north, up, clock], k) => ({ row: names[k], east, north, up, clock, b: b[k] })),
  {
    caption: "Q, and b (m)",
    digits: 4,
  },
);

// %% [markdown]
// **Exercise 3.** By how many metres must the guess move east? West is negative.

// %%
exercise({
  name: "Exercise 3",
  answer: null,
  expected: applyMatrix(Q, b)[0],
  unit: "m",
  tolerance: 0.08,
  hint: "The normal equations are GᵀG x = Gᵀy, and you have the inverse.",
  mistakes: [{
    answer: Q[0][0] * b[0],
    why: "Use the whole row of Q: the unknowns are entangled.",
  }],
  solution:
    md`Multiply the east row of $\mathbf Q$ by $\mathbf b$, term by term, and add. The guess was put 120 m
too far east, so what differs from −120 is this epoch's error.`,
});

// %% [markdown]
// ## Task 4: Say how good it is
//
// **Exercise 4.** Suppose that each code has an error of $\sigma$ = 1.5 m. From the same table, what is the formal
// error of the height, in metres?

// %%
exercise({
  name: "Exercise 4",
  answer: null,
  expected: 1.5 * Math.sqrt(Q[2][2]),
  unit: "m",
  tolerance: 0.03,
  hint: "You need one element of Q.",
  mistakes: [{ answer: 1.5 * Q[2][2], why: "Q holds variances, so take the root." }],
  solution: md`VDOP is $\sqrt{q_{uu}}$, and the formal error is $\sigma$ times that.`,
});

// %% [markdown]
// ## Task 5: Write a filter
//
// Every epoch gives such a height, with its variance. Your filter will combine them.
//
// **Exercise 5.** Complete `filterStep`. It has the estimate `x` with its variance `P`. Since then the variance
// `added` has come from possible movement, and now comes the measurement `y` with its variance `R`. Return the
// new estimate and its variance.

// %%
// deno-lint-ignore no-unused-vars
function filterStep(x: number, P: number, added: number, y: number, R: number): number[] {
  return [NaN, NaN];
}

// %%
exercise({
  name: "Exercise 5",
  answer: filterStep,
  inputs: [[0, 4, 0, 6, 4], [2, 1, 0.5, -1, 9], [5, 0.2, 30, 8, 1]],
  expected: (
    x,
    P,
    added,
    y,
    R,
  ) => [(x * R + y * (P + added)) / (P + added + R), 1 / (1 / (P + added) + 1 / R)],
  tolerance: 1e-6,
  hint: "Predict, find the gain, and update both numbers.",
  mistakes: [{
    answer: (x, P, added, y, R) => [(x * R + y * P) / (P + R), P * R / (P + R) + added],
    why: "The movement comes before the measurement.",
  }],
  solution:
    md`With $P^- = P + \text{added}$ and $K = P^-/(P^- + R)$, return $x + K(y - x)$ and $(1 - K)\,P^-$.`,
});

// %% [markdown]
// Your filter's line appears here once it works. With the slider at the left the receiver is all but constant,
// and at the right each epoch stands alone. Which setting smooths the noise and still follows the
// slow swings? And would you want to follow them, for a receiver on a roof?

// %%
const heights = epochs.map(({ time, ranges }) => {
  const fit = leastSquares({ ...equations(ranges), noise: ranges.map(() => 1.5 ** 2) });
  const error = site.toLocal(guess)[2] + fit.state[2];
  return { time: time.iso(), error, variance: fit.covariance[2][2] };
});
explore({
  added: {
    value: 1e-6,
    min: 1e-6,
    max: 1000,
    log: true,
    label: "Variance added at each epoch (m²)",
  },
}, ({ added }) => {
  let [x, P] = [0, 1000 ** 2];
  const rows = heights.map(({ time, error, variance }) => {
    [x, P] = filterStep(x, P, added, error, variance);
    return { time, "each epoch alone": error, "your filter": x };
  });
  return timeSeries(rows, {
    title: "The error of the height",
    value: Number.isFinite(x) ? ["each epoch alone", "your filter"] : "each epoch alone",
    label: "Up (m)",
    y: { domain: [-15, 15], clamp: true },
  });
});
display(md`The true position comes from ${source}.`);

// %% [markdown]
// ## Task 6: Do not believe the filter
//
// Here is the library's Kalman filter on all the ranges, with a constant position and a new clock at each epoch.
// Your filter, which sees the height alone, should end near its `up`.

// %%
const process = processModel(["constant", "constant", "constant", { whiteNoise: 1000 }], 300);
const { state, covariance } = epochs.reduce<Estimate>(
  (last, { ranges }) =>
    kalmanUpdate(kalmanPredict(last, process), {
      ...equations(ranges),
      noise: ranges.map(() => 1.5 ** 2),
    }),
  { state: [0, 0, 0, 0], covariance: diagonalMatrix([1e6, 1e6, 1e6, 1e6]) },
);
const ending = site.toLocal(guess).map((start, k) => (
  { axis: names[k], error: start + state[k], formal: Math.sqrt(covariance[k][k]) }
));
result("static", ending, { caption: `After ${epochs.length} epochs (m)`, digits: 3, key: true });

// %% [markdown]
// **Exercise 6.** How many times larger is the true 3D error than the formal one? Then think which of the
// filter's assumptions is to blame.

// %%
exercise({
  name: "Exercise 6",
  answer: null,
  expected: Math.hypot(...ending.map(({ error }) => error)) /
    Math.hypot(...ending.map(({ formal }) => formal)),
  tolerance: 0.2,
  hint: "Each column is a vector, and you need its length.",
  mistakes: [{
    answer: Math.hypot(...ending.map(({ formal }) => formal)) /
      Math.hypot(...ending.map(({ error }) => error)),
    why: "Divide the true error by the formal one.",
  }],
  solution:
    "Divide the root sums of squares. The filter takes each epoch's errors for new ones, but those of the " +
    "ionosphere and the orbits last for hours, and do not average away. Any error in the position " +
    "that we call true counts here too.",
});

// %% [markdown]
// To go further, change `epoch` (there are twelve an hour) to the one with the worst height, and repeat task 4.
// [Lab 3](lab-3-ppp-terms.ipynb) goes from metres to centimetres.
