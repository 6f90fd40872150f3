// %% [markdown]
// # Lesson 7b: Cycle slips
//
// A receiver keeps its phase by counting waves. Let a branch hide the satellite for a moment, and some go by uncounted.
// When the signal returns, the fraction of a cycle is right again, but the count is wrong for good. That is a **cycle
// slip**. Receivers flag some of their slips, but not all. *How can we tell, from the measurements alone?*
//
// The lesson follows section 4.3 of Sanz Subirana et al. (2013).

// %%
import {
  check,
  combineCarriers,
  display,
  draw,
  drawing,
  exercise,
  explore,
  geometryFreeDetector,
  injectSlips,
  lineChart,
  longestPass,
  md,
  MeanSlipDetector,
  melbourneWubbenaDetector,
  PolynomialSlipDetector,
  type SlipDetector,
  slipEffects,
  studyData,
  timeDifferenceDetector,
  timeDifferences,
} from "orbitbook";

// %%
explore({
  t: { value: 9.4, min: 0, max: 10.9, step: 0.02, play: 10, label: "Time (cycles)" },
  lost: {
    value: 2,
    min: 0,
    max: 4,
    step: 1,
    label: "Crests that arrive while the signal is blocked",
  },
}, ({ t, lost }) => {
  // Crest j reaches the antenna, at x = 0, at time j.
  const wave = (x: number) => [x, 0.5 * Math.cos(2 * Math.PI * (t - x))];
  const hidden = (j: number) => j > 4 && j <= 4 + lost;
  const passed = Array.from({ length: Math.floor(t) }, (_, k) => k + 1);
  const counted = passed.filter((j) => !hidden(j));
  const marks = [
    draw.curve(wave, [-9, t - 4.5 - lost], { color: "blue", steps: 300 }),
    draw.curve(wave, [t - 4.5 - lost, t - 4.5], { color: "grey", dashed: true, steps: 150 }),
    draw.curve(wave, [t - 4.5, 11], { color: "blue", steps: 400 }),
    passed.map((j) =>
      draw.label([t - j, 0.9], hidden(j) ? "?" : String(counted.indexOf(j) + 1), {
        color: hidden(j) ? "red" : "blue",
      })
    ),
    draw.line([[0, -1], [0, 0.6]], { faint: true }),
    draw.point([0, -1], { shape: "receiver", label: "Antenna", side: "right" }),
    draw.arrow([-2.8, -1], [-1.2, -1]),
  ];
  return [
    drawing({ title: "Counting crests as they pass", x: [-3, 11], y: [-1.6, 1.5], marks }),
    md`The true phase is **${t.toFixed(2)}** cycles, and the receiver says **${
      (counted.length + t % 1).toFixed(2)
    }**.`,
  ];
}, { fromData: false });

// %% [markdown]
// ## Where a slip shows
//
// One cycle is 19 cm, and the range changes by kilometres in half a minute. So we watch combinations from which the range
// has gone (lessons 6 and 6b). If the two carriers slip by $n_1$ and $n_2$ cycles, the geometry-free phase and
// Melbourne–Wübbena jump by
//
// $$ \Delta\Phi_I = \lambda_1 n_1 - \lambda_2 n_2, \qquad \Delta\Phi_W = \lambda_W\,(n_1 - n_2) $$
//
// The harm of a missed slip is its jump in the ionosphere-free phase, from which precise positions are made.

// %%
const c = 299_792_458, f1 = 1575.42e6, f2 = 1227.6e6;
const lambda1 = c / f1, lambda2 = c / f2, lambdaW = c / (f1 - f2);
const jumps = (n1: number, n2: number) => ({
  geometryFree: lambda1 * n1 - lambda2 * n2,
  wideLane: lambdaW * (n1 - n2),
  ionosphereFree: (f1 ** 2 * lambda1 * n1 - f2 ** 2 * lambda2 * n2) / (f1 ** 2 - f2 ** 2),
});
check("Each jump", jumps(3, -2), slipEffects(3, -2, f1, f2), 1e-9);
display(
  [[1, 0], [1, 1], [5, 4], [9, 7], [77, 60]].map(([n1, n2]) => ({
    slip: `${n1}, ${n2}`,
    ...jumps(n1, n2),
  })),
  { caption: "Jumps on GPS's L1 and L2 (m)", digits: 3, fromData: false },
);

// %% [markdown]
// Here is a slip, put into the middle of a satellite's pass. Try (1, 1), and then (9, 7). The lowest panel is all
// that a receiver with one frequency has. Each panel finds its own scale.

// %%
const data = await studyData({
  dataset: "day-2023-001",
  needs: ["observations"],
  systems: ["G"],
  station: "NIST00USA",
});
void data.chooseDays(["observations"], "G");
const pass = longestPass(data.observations(), "G", { shortest: 50 });

// %%
const middle = pass.epochs.length >> 1, at = Math.min(80, middle); // The slip's place in our stretch.
/** Three combinations around a slip, in metres: geometry-free, Melbourne–Wübbena, and Φ1 − R1. */
function watch(n1: number, n2: number) {
  const slipped = injectSlips(pass, [middle], [n1, n2]);
  const [gf, mw, single] =
    (["geometry-free phase", "melbourne-wubbena", "phase minus code"] as const)
      .map((name) => combineCarriers(slipped, name).slice(middle - at, middle + 40))
      .map((values) => Array.from(values, (value) => value - values[at - 1]));
  return { gf, mw, single };
}

// %%
const slip = {
  n1: { value: 1, min: 0, max: 10, step: 1, label: "Slip on L1 (cycles)" },
  n2: { value: 0, min: 0, max: 10, step: 1, label: "Slip on L2 (cycles)" },
};
const x = { label: "Epochs from the slip" };
explore(slip, ({ n1, n2 }) => {
  const { gf, mw, single } = watch(n1, n2);
  return lineChart(gf.map((_, k) => ({ k: k - at, gf: gf[k], mw: mw[k], single: single[k] })), {
    title: `A slip of ${pass.sat}, seen three ways`,
    over: "k",
    x,
    value: ["gf", "mw", "single"],
    label: ["Geometry-free phase (m)", "Melbourne–Wübbena (m)", "L1 phase less code (m)"],
    panels: true,
  });
});

// %% [markdown]
// **Exercise 1.** The geometry-free phase jumps by +0.0825 m, and Melbourne–Wübbena by one wide lane, upward. With
// $\lambda_1$ = 0.1903 m and $\lambda_2$ = 0.2442 m, by how many cycles did L1 slip?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 3,
  tolerance: 0.1,
  hint: "You have two equations for n1 and n2.",
  mistakes: [{ answer: 2, why: "That is L2's slip." }, {
    answer: 0.43,
    why: "L2 has slipped too.",
  }],
  solution:
    md`$n_2 = n_1 - 1$, so $0.0825 = 0.2442 - 0.0539\,n_1$, and $n_1 = 3$. With both jumps known, a slip can be repaired.`,
});

// %% [markdown]
// ## Differences in time
//
// Every detector predicts the next value from those before it. The miss is the **residual**, and a residual beyond some
// **limit** is called a slip. The simplest way is to subtract each value from the next. Doing so once removes a constant,
// twice a steady drift, and three times a parabola. The slow ionosphere vanishes, and a jump stays.

// %%
function differences(values: number[], order: number): number[] {
  if (order === 0) return values;
  return differences(values.slice(1).map((value, k) => value - values[k]), order - 1);
}

const { gf } = watch(1, 0);
const third = differences(gf, 3); // Its first entry belongs to epoch 3.
check("Each third difference", third, timeDifferences(gf, 3).slice(3), 1e-9);
const simplest = timeDifferenceDetector(3, 0.1);
check(
  "The first alarm",
  3 + third.findIndex((value) => Math.abs(value) > 0.1),
  gf.findIndex((value, k) => simplest.test(k, value)),
);
display(
  [-2, -1, 0, 1, 2, 3].map((k) => ({
    epoch: k,
    value: gf[at + k],
    "third difference": third[at + k - 3],
  })),
  {
    caption: "The geometry-free phase around a slip of (1, 0), in metres",
    digits: { value: 3, "third difference": 3 },
  },
);

// %% [markdown]
// The jump leaves the pattern 1, −2, 1. But a third difference weighs four values by 1, −3, 3 and −1, and so has
// $\sqrt{20}$, or 4.5, times their noise.
//
// ## The geometry-free detector
//
// It is quieter to predict from a parabola that is fitted to the last ten values. Count time $u$ from the middle of those
// values. Then the shapes $1$, $u$ and $u^2 - \overline{u^2}$ are independent: over those values, the product of any two
// adds up to zero. So the best amount of each shape $s$ is simply $\sum s\,y / \sum s^2$, for values $y$.
//
// The limit must stay under the 5.4 cm of a (1, 1) slip, and yet leave the ionosphere room to wander in the time
// $\Delta t$ between epochs:
//
// $$ \text{limit} = (\lambda_2 - \lambda_1)\left(1 - \tfrac12 e^{-\Delta t / 60\,\mathrm{s}}\right) $$
//
// At 30 s that is 3.8 cm. The book's limit is 1.5 times as much, 5.6 cm, and lets most (1, 1) slips through.

// %%
function predict(y: number[]): number {
  const n = y.length, u = (k: number) => k - (n - 1) / 2;
  const shapes = [() => 1, u, (k: number) => u(k) ** 2 - (n * n - 1) / 12];
  let next = 0;
  for (const s of shapes.slice(0, n < 2 ? 1 : n < 5 ? 2 : 3)) { // Few values get a simpler curve.
    const sum = (term: (k: number) => number) => y.reduce((total, _, k) => total + term(k), 0);
    next += s(n) * sum((k) => s(k) * y[k]) / sum((k) => s(k) ** 2);
  }
  return next;
}

function byParabola(values: number[], memory: number, limitFor: (held: number) => number) {
  let held = [values[0]];
  return values.slice(1).map((value) => {
    const residual = value - predict(held), limit = limitFor(held.length);
    held = Math.abs(residual) > limit ? [value] : [...held, value].slice(-memory); // A slip starts afresh.
    return { residual, limit };
  });
}

const usual = (lambda2 - lambda1) * (1 - Math.exp(-pass.step / 60) / 2);
// One value tells nothing of the ionosphere's drift, so we then allow for 3 mm/s.
const geometryFree = (values: number[]) =>
  byParabola(values, 10, (held) => usual + (held === 1 ? 0.003 * pass.step : 0));

const library = (detector: SlipDetector, values: number[]) =>
  values.map((value, k) => {
    detector.test(k * pass.step, value);
    return { residual: detector.residual, limit: detector.limit };
  }).slice(1);
check("The geometry-free test", geometryFree(gf), library(geometryFreeDetector(f1, f2), gf), 1e-6);

// %% [markdown]
// ## The Melbourne–Wübbena detector
//
// This combination has no ionosphere, so its prediction is just its mean $m$. But it has the code's noise, which
// differs from one receiver and one elevation to the next. So the detector learns the variance $S^2$ too, from each residual $d$,
// and sets its limit at $6S$. As in Hatch's filter, $n$ counts the epochs up to a greatest memory:
//
// $$ m \leftarrow m + \frac{d}{n}, \qquad S^2 \leftarrow S^2 + \frac{d^2 - S^2}{n} $$
//
// $S$ starts at half a wide lane. A slip moves this combination by whole wide lanes or not at all, so the limit never
// needs to fall below 0.8 of one.

// %%
function byMean(values: number[], memory: number, firstSigma: number, least: number) {
  let count = 1, mean = values[0], variance = firstSigma ** 2;
  return values.slice(1).map((value) => {
    const residual = value - mean, limit = Math.max(least, 6 * Math.sqrt(variance));
    if (Math.abs(residual) > limit) [count, mean, variance] = [1, value, firstSigma ** 2];
    else {
      const n = Math.min(++count, memory);
      mean += residual / n;
      variance += (residual ** 2 - variance) / n;
    }
    return { residual, limit };
  });
}

const { mw, single } = watch(40, 0); // Large enough for the noisier detectors to see.
const wideLane = (values: number[]) => byMean(values, 60, lambdaW / 2, 0.8 * lambdaW);
check("The wide-lane test", wideLane(mw), library(melbourneWubbenaDetector(f1, f2), mw), 1e-6);

// %% [markdown]
// **Exercise 2.** This detector has settled at $S$ = 0.35 m, and $\lambda_W$ is 0.862 m. What is the smallest
// $n_1 - n_2$ whose jump is beyond its limit?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 3,
  tolerance: 0.1,
  hint: "Find the limit in metres, and then in wide lanes.",
  mistakes: [{ answer: 2, why: "Two wide lanes are 1.72 m, which is inside the limit." }, {
    answer: 1,
    why: "The limit is six times S.",
  }],
  solution: md`The limit is 2.1 m, or 2.44 wide lanes, so it takes 3.`,
});

// %% [markdown]
// ## With one frequency
//
// Only $\Phi_1 - R_1$ is free of the range. It has the worst of both: the code's noise, and twice the ionosphere's drift.
// The same two methods serve, with other settings. The parabola needs a long memory and a limit of metres, and the mean a
// short memory, so that it can follow the drift.

// %%
const codeParabola = (values: number[]) => byParabola(values, 60, () => 3);
const codeMean = (values: number[]) => byMean(values, 20, 1, 0);

const fitted = new PolynomialSlipDetector({ degree: 2, window: 60, threshold: 3 });
const averaged = new MeanSlipDetector({ factor: 6, initialSigma: 1, window: 20 });
check("The one-frequency parabola", codeParabola(single), library(fitted, single), 1e-6);
check("The one-frequency mean", codeMean(single), library(averaged, single), 1e-6);

// %% [markdown]
// Now try our four detectors. Each raises an alarm when its residual leaves the grey band. For each, find the smallest slip
// that it sees, and a large one that it misses.

// %%
const detectors = {
  "Geometry-free": [geometryFree, "gf", 0.3],
  "Melbourne–Wübbena": [wideLane, "mw", 4],
  "One frequency, parabola": [codeParabola, "single", 7],
  "One frequency, mean": [codeMean, "single", 7],
} as const;
explore({
  name: { value: "Geometry-free", choices: Object.keys(detectors), label: "Detector" },
  n1: { ...slip.n1, max: 30 },
  n2: { ...slip.n2, max: 30 },
}, ({ name, n1, n2 }) => {
  const [detect, watched, reach] = detectors[name as keyof typeof detectors];
  const tests = detect(watch(n1, n2)[watched]), { residual, limit } = tests[at - 1];
  const shown = (metres: number) => Math.max(-reach, Math.min(reach, metres));
  const edge = (sign: number) => tests.map(({ limit }, k) => [k + 1 - at, shown(sign * limit)]);
  const band = [...edge(1), ...edge(-1).reverse()], found = Math.abs(residual) > limit;
  return [
    lineChart(tests.map(({ residual }, k) => ({ k: k + 1 - at, residual: shown(residual) })), {
      title: "A detector's residual and its limit",
      over: "k",
      x,
      value: "residual",
      y: { label: "Residual (m), cut off at the frame", domain: [-reach, reach] },
      marks: [
        draw.line(band, { closed: true, fill: true, color: "grey", width: 0.5 }),
        draw.point([0, shown(residual)], { color: found ? "red" : "grey" }),
      ],
    }),
    md`The residual at the slip is **${residual.toFixed(3)} m**, and the limit **${
      limit.toFixed(3)
    } m**: **${found ? "an alarm" : "no alarm"}**.`,
  ];
}, { lead: true });

// %% [markdown]
// **Exercise 3.** For a slip of $n_1$ cycles on L1, some whole slip on L2 hides it best from the geometry-free detector.
// Write a function for the size of the jump that is then left, in metres.

// %%
function bestHidden(_n1: number): number {
  // You may use lambda1 and lambda2.
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: bestHidden,
  inputs: [[1], [4], [14], [18], [68]],
  expected: (n1) =>
    Math.abs(slipEffects(n1, Math.round(n1 * 60 / 77), 1575.42e6, 1227.6e6).geometryFree),
  unit: "m",
  tolerance: 0.0005,
  hint: "Which n2 would cancel it exactly, if n2 did not have to be whole?",
  mistakes: [{
    answer: (n1) =>
      Math.abs(slipEffects(n1, Math.floor(n1 * 60 / 77), 1575.42e6, 1227.6e6).geometryFree),
    why: "The nearest whole number may be the one above.",
  }],
  solution:
    md`Round $n_1 \lambda_1 / \lambda_2$ to get $n_2$, and return $|\lambda_1 n_1 - \lambda_2 n_2|$. For 18 cycles only 6 mm are left.`,
});

// %% [markdown]
// Each detector is blind to some slips. Next, [lesson 7c](07c-hidden-slips.ipynb) asks whether they cover for each other.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 4.20 | Effect of a slip | `slipEffects` | worked by hand | Each jump |
// | Table 4.3 | Differences in time | `timeDifferences`, `timeDifferenceDetector` | worked by hand | Each third difference; The first alarm |
// | 4.37 | Geometry-free detector | `geometryFreeDetector` | worked by hand | The geometry-free test |
// | 4.38–39 | Melbourne–Wübbena detector | `melbourneWubbenaDetector` | worked by hand | The wide-lane test |
// | 4.40 | One frequency, by a polynomial | `PolynomialSlipDetector` | worked by hand | The one-frequency parabola |
// | 4.41–44 | One frequency, by a running mean | `MeanSlipDetector` | worked by hand | The one-frequency mean |
