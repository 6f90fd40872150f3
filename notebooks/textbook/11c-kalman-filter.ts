// %% [markdown]
// # Lesson 11c: Recursive least squares and the Kalman filter
//
// A moment ago the receiver knew roughly where it was. *What does it gain by remembering, and how much
// should it forget if it may have moved?*
//
// The lesson follows sections 6.1.1.3 and 6.1.2 of Sanz Subirana, Juan Zornoza and Hernández-Pajares
// (2013), *GNSS Data Processing*, volume I.

// %%
import {
  addMatrices,
  applyMatrix,
  chart,
  check,
  correctedRanges,
  diagonalMatrix,
  display,
  distance,
  type Estimate,
  exercise,
  explore,
  exponentialRangeSigma,
  geometryMatrix,
  invertPositiveDefinite,
  kalmanPredict,
  kalmanUpdate,
  leastSquares,
  md,
  multiplyMatrices,
  Plot,
  processModel,
  recursiveLeastSquares,
  singlePointPositions,
  sppInputs,
  studyData,
  summarize,
  thinObservations,
  timeSeries,
  transposeMatrix,
} from "orbitbook";

// %% [markdown]
// Take one coordinate, and draw what we believe of it as a bell curve: the narrower, the surer. We had an
// **estimate**. Time passes and we may have moved, so the **prediction** is wider. Then a **measurement**
// comes. The new estimate lies between the two, nearer the surer one, and is narrower than both. That is
// one step of a Kalman filter.

// %%
explore({
  moved: { value: 1.2, min: 0, max: 4, label: "How far we may have moved, σ (m)" },
  measured: { value: 4, min: -6, max: 6, label: "The measurement (m)" },
  sigma: { value: 1.2, min: 0.5, max: 4, label: "Its σ (m)" },
}, ({ moved, measured, sigma }) => {
  const predicted = 1 + moved ** 2, gain = predicted / (predicted + sigma ** 2);
  const bells = Object.entries({
    "Old estimate": [0, 1],
    "Prediction": [0, predicted],
    "Measurement": [measured, sigma ** 2],
    "New estimate": [gain * measured, (1 - gain) * predicted],
  });
  const points = bells.flatMap(([name, [mean, variance]]) =>
    Array.from({ length: 161 }, (_, k) => {
      const x = k / 10 - 8, peak = 1 / Math.sqrt(2 * Math.PI * variance);
      return { name, x, density: peak * Math.exp(-((x - mean) ** 2) / (2 * variance)) };
    })
  );
  return [
    chart({
      title: "One Kalman step",
      x: { label: "Position (m)" },
      y: { label: "Probability density (1/m)", domain: [0, 0.9] },
      color: { domain: bells.map(([name]) => name) },
      marks: [Plot.line(points, { x: "x", y: "density", stroke: "name" })],
    }),
    md`The estimate goes **${(100 * gain).toFixed(0)}%** of the way to the measurement.`,
  ];
}, { lead: true, fromData: false });

// %% [markdown]
// That share is the **gain** $K$. With the prediction $x^-$ and its variance $P^-$, and the measurement
// $y$ and its variance $R$,
//
// $$ K = \frac{P^-}{P^- + R}, \qquad \hat x = x^- + K\,(y - x^-), \qquad P = (1 - K)\,P^- $$
//
// It is just lesson 11's weighted mean of two values, one of which is our own past.
//
// **Exercise 1.** An estimate is 10 m, with a variance of 1 m². Possible movement adds 3 m². Then a
// measurement says 13 m, with a variance of 2 m². What is the new estimate, in metres?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 12,
  unit: "m",
  tolerance: 0.02,
  hint: "Predict first, and then find the gain.",
  mistakes: [
    { answer: 11, why: "The gain is the prediction's share of the variance, movement included." },
    { answer: 12.4, why: "These are variances already: do not square them." },
  ],
  solution: md`$P^- = 4$, so $K = 4/6$ and $\hat x = 10 + \frac23 \times 3 = 12$ m.`,
});

// %% [markdown]
// ## A receiver that stands still
//
// We set up the equations $\mathbf y = \mathbf G \mathbf x$ of each epoch as in lesson 11, about the true
// position. The unknowns are east, north, up and the clock, and a perfect estimate of the first three is zero.

// %%
const data = await studyData({
  dataset: "day-2018-001",
  needs: ["observations", "broadcast"],
  systems: ["G"],
  station: "ALGO00CAN",
});
const [day] = data.chooseDays(["observations", "broadcast"], "G");
const { observations, orbits, corrections } = sppInputs(data.files("rinex-obs", "rinex-nav"));
const library = singlePointPositions(thinObservations(observations, 300), orbits, {
  ...corrections,
  ...{ sats: "G", frequencies: "single", maskDeg: 5, terms: true },
});
const { site, source } = data.knownSite(observations, { solutions: library.positions });
display(md`The receiver is ${observations.station.marker}, on ${day}.`);

// %%
const epochs = correctedRanges(library, orbits).map(({ time, ranges }, k, all) => {
  const y = ranges.map(({ code, position }) => code - distance(position, site.position));
  const { mean } = summarize(y); // Most of the clock, which can be hundreds of kilometres.
  const sigmas = ranges.map((one) =>
    exponentialRangeSigma(one.elevation, { floor: 0.9, excess: 2 })
  );
  return {
    time: time.iso(),
    seconds: time.since(all[Math.max(0, k - 1)].time),
    design: geometryMatrix(ranges),
    observed: y.map((value) => value - mean),
    noise: diagonalMatrix(sigmas.map((sigma) => sigma ** 2)),
  };
});
display(md`There are ${epochs.length} epochs. The true position comes from ${source}.`);

// %% [markdown]
// Each epoch alone gives a position $\mathbf y$ with a covariance $\mathbf R$. Lesson 11 added the normal
// equations of all of them at once. But we need not keep the old measurements, for the estimate so far
// and its covariance $\mathbf P$ say all that they said. **Recursive least squares** treats that estimate
// as one more block:
//
// $$ \mathbf P_n^{-1} = \mathbf P_{n-1}^{-1} + \mathbf G^T \mathbf R^{-1} \mathbf G, \qquad
// \hat{\mathbf x}_n = \mathbf P_n \left(\mathbf P_{n-1}^{-1}\,\hat{\mathbf x}_{n-1} + \mathbf G^T \mathbf R^{-1} \mathbf y\right) $$
//
// The inverse of a covariance is called **information**, and it only ever adds up.

// %%
const blocks = epochs.map((epoch) => leastSquares(epoch)).map(({ state, covariance }) => ({
  design: diagonalMatrix([1, 1, 1]), // A position measures the position.
  observed: state.slice(0, 3),
  noise: covariance.slice(0, 3).map((row) => row.slice(0, 3)),
}));
const unknown = (count: number): Estimate => (
  { state: Array(count).fill(0), covariance: diagonalMatrix(Array(count).fill(100 ** 2)) }
);
let soFar = unknown(3);
const history = blocks.map(({ design: G, observed: y, noise: R }, k) => {
  const information = invertPositiveDefinite(soFar.covariance);
  const GtW = multiplyMatrices(transposeMatrix(G), invertPositiveDefinite(R));
  const P = invertPositiveDefinite(addMatrices(information, multiplyMatrices(GtW, G)));
  const old = applyMatrix(information, soFar.state), fresh = applyMatrix(GtW, y);
  soFar = { state: applyMatrix(P, old.map((value, i) => value + fresh[i])), covariance: P };
  return {
    time: epochs[k].time,
    "each epoch alone": Math.hypot(...y),
    "recursive": Math.hypot(...soFar.state),
    "its formal error": Math.sqrt(P[0][0] + P[1][1] + P[2][2]),
  };
});
const byLibrary = blocks.reduce<Estimate>(recursiveLeastSquares, unknown(3));
check("The recursive estimate", soFar, byLibrary, 1e-6);
display(timeSeries(history, {
  title: "Remembering every epoch",
  value: ["each epoch alone", "recursive", "its formal error"],
  label: "3D error (m)",
  y: { zero: true },
}));

// %% [markdown]
// The formal error shrinks as $1/\sqrt n$, as if each epoch's errors were new. Those of the orbits and
// the atmosphere last for hours and do not average away, so the true error stops following it.
//
// **Exercise 2.** One epoch gives a coordinate with $\sigma$ = 1.5 m. After how many such epochs does the
// formal error reach 0.1 m?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 225,
  tolerance: 1,
  hint: "Each epoch brings the same information.",
  mistakes: [{ answer: 15, why: "Information is 1/σ², not 1/σ." }],
  solution: md`$n / 1.5^2 = 1 / 0.1^2$, so $n = 225$.`,
});

// %% [markdown]
// ## Letting things change
//
// The **Kalman filter** puts a prediction between the epochs. A matrix $\boldsymbol\Phi$ says what is
// kept of each unknown, and the **process noise** $\mathbf Q$ (not lesson 11b's matrix) says how much
// variance is added:
//
// $$ \hat{\mathbf x}^- = \boldsymbol\Phi\,\hat{\mathbf x}, \qquad \mathbf P^- = \boldsymbol\Phi \mathbf P \boldsymbol\Phi^T + \mathbf Q $$
//
// | An unknown that is | Φ | Q | Such as |
// |---|---|---|---|
// | **constant** | 1 | 0 | a pillar's position |
// | a **random walk**, which drifts by small steps | 1 | a rate times the time passed | a slow ship's position |
// | **white noise**, new at each epoch | 0 | large | the receiver's clock |
//
// The update is the first figure's, with matrices. The part of the measurements that the prediction did
// not foresee, $\mathbf y - \mathbf G \hat{\mathbf x}^-$, is the **innovation**.
//
// $$ \mathbf K = \mathbf P^- \mathbf G^T (\mathbf G \mathbf P^- \mathbf G^T + \mathbf R)^{-1}, \qquad
// \hat{\mathbf x} = \hat{\mathbf x}^- + \mathbf K\,(\mathbf y - \mathbf G \hat{\mathbf x}^-), \qquad
// \mathbf P = (\mathbf I - \mathbf K \mathbf G)\,\mathbf P^- $$
//
// Rounding can turn that last product into variances below zero. We use its equal,
// $(\mathbf I - \mathbf K \mathbf G)\,\mathbf P^- (\mathbf I - \mathbf K \mathbf G)^T + \mathbf K \mathbf R \mathbf K^T$,
// which is safe. This filter works on the ranges themselves.

// %%
function step({ state, covariance }: Estimate, epoch: typeof epochs[0], walk: number): Estimate {
  const { design: G, observed: y, noise: R, seconds } = epoch, q = walk * seconds;
  const Phi = diagonalMatrix([1, 1, 1, 0]), Q = diagonalMatrix([q, q, q, 100 ** 2]);
  // Predict.
  const x = applyMatrix(Phi, state);
  const P = addMatrices(multiplyMatrices(Phi, covariance, transposeMatrix(Phi)), Q);
  // Update.
  const PGt = multiplyMatrices(P, transposeMatrix(G));
  const K = multiplyMatrices(PGt, invertPositiveDefinite(addMatrices(multiplyMatrices(G, PGt), R)));
  const innovation = applyMatrix(G, x).map((foreseen, j) => y[j] - foreseen);
  const kept = addMatrices(diagonalMatrix([1, 1, 1, 1]), multiplyMatrices(K, G), -1);
  return {
    state: applyMatrix(K, innovation).map((change, i) => x[i] + change),
    covariance: addMatrices(
      multiplyMatrices(kept, P, transposeMatrix(kept)),
      multiplyMatrices(K, R, transposeMatrix(K)),
    ),
  };
}
const run = (walk: number) => epochs.reduce((last, epoch) => step(last, epoch, walk), unknown(4));

const drift = { randomWalk: 1e-4 }, kinds = [drift, drift, drift, { whiteNoise: 100 }];
const expected = epochs.reduce<Estimate>(
  (last, epoch) => kalmanUpdate(kalmanPredict(last, processModel(kinds, epoch.seconds)), epoch),
  unknown(4),
);
check("The Kalman filter", run(drift.randomWalk), expected, 1e-6);
check("The filter of a constant position", run(0).state.slice(0, 3), soFar.state, 1e-3);

// %% [markdown]
// The second check shows that a filter whose position never changes is recursive least squares.
//
// ## How much to forget
//
// Let us pretend that the antenna was carried east halfway through, and filter that one coordinate. A
// small random walk gives a smooth line that is slow to believe the move. A large one follows at once,
// and follows the noise too. No setting is best at both: $\mathbf Q$ is where you say what you know of
// the vehicle.

// %%
explore({
  walk: { value: 5e-5, min: 1e-8, max: 0.1, log: true, label: "Random walk (m²/s)" },
  jump: { value: 10, min: 0, max: 15, label: "A made-up move (m)" },
}, ({ walk, jump }) => {
  let x = 0, P = 100 ** 2, gain = 1;
  const track = blocks.map(({ observed: [east], noise: [[R]] }, k) => {
    const truth = 2 * k < blocks.length ? 0 : jump, measured = truth + east;
    P += walk * epochs[k].seconds;
    gain = P / (P + R);
    x += gain * (measured - x);
    P *= 1 - gain;
    return { time: epochs[k].time, measured, filtered: x, error: x - truth };
  });
  const { rms } = summarize(track.map(({ error }) => error));
  return [
    timeSeries(track, {
      title: "A filter meets a made-up move",
      value: ["measured", "filtered"],
      label: "East (m)",
      y: { domain: [-4, 19], clamp: true },
    }),
    md`The gain ends at **${gain.toFixed(3)}**, and the RMS error is **${rms.toFixed(2)} m**.`,
  ];
});

// %% [markdown]
// **Exercise 3.** If each step adds the variance $Q$ and each measurement has the variance $R$, the gain
// settles at a value that no longer changes. Complete `settledGain`, by algebra or by running a thousand steps.

// %%
// deno-lint-ignore no-unused-vars
function settledGain(Q: number, R: number): number {
  return NaN; // Both are in m².
}

// %%
exercise({
  name: "Exercise 3",
  answer: settledGain,
  inputs: [[1, 1], [0.01, 4], [9, 0.5]],
  expected: (Q, R) => 2 / (1 + Math.sqrt(1 + 4 * R / Q)),
  tolerance: 1e-3,
  hint: "Once it has settled, a prediction and an update bring P back to where it was.",
  mistakes: [{
    answer: (Q, R) => Q / (Q + R),
    why: "The prediction's variance is Q plus what the last update left.",
  }],
  solution: md`An update leaves $P = KR$, so $K = (KR + Q)/(KR + Q + R)$. Its positive root is
$K = 2 / (1 + \sqrt{1 + 4R/Q})$.`,
});

// %% [markdown]
// Memory alone cannot beat errors that last. [Lesson 12](12-ppp.ipynb) removes those, and gives the same
// filter the carrier phase.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 6.30 | Recursive least squares | `recursiveLeastSquares` | worked by hand | The recursive estimate |
// | 6.32–35 | Kalman filter | `kalmanPredict`, `kalmanUpdate` | worked by hand | The Kalman filter |
// | 6.36–38 | Process models | `processModel` | worked by hand | The Kalman filter; The filter of a constant position |
