// %% [markdown]
// # Lesson 7c: The slips that hide
//
// The geometry-free detector misses slips that are nearly the same *length* on both carriers. Melbourne–Wübbena misses
// those of nearly the same *number of cycles*. Without noise, no slip could hide from both. *With noise, which do, and what
// finds them?*
//
// The lesson follows section 4.3.1 of Sanz Subirana et al. (2013). Each dot below is a slip, and each strip is where one
// detector is blind.

// %%
import {
  allCarrierSeries,
  type CarrierSeries,
  check,
  combineCarriers,
  draw,
  drawing,
  exercise,
  explore,
  geometryFreeDetector,
  injectSlips,
  lineChart,
  longestPass,
  md,
  melbourneWubbenaDetector,
  phaseArcs,
  Plot,
  result,
  slipEffects,
  type SlipMethod,
  slipTrial,
  studyData,
} from "orbitbook";

// %%
const c = 299_792_458, f1 = 1575.42e6, f2 = 1227.6e6, f5 = 1176.45e6;
const lambda1 = c / f1, lambda2 = c / f2, lambdaW = c / (f1 - f2);

// %%
const slips = Array.from({ length: 15 * 11 }, (_, k) => [k % 15, Math.floor(k / 15)]).slice(1);
explore({
  cm: { value: 3.8, min: 1, max: 10, step: 0.1, label: "Geometry-free limit (cm)" },
  metres: { value: 1.2, min: 0.3, max: 3, step: 0.05, label: "Melbourne–Wübbena limit (m)" },
}, ({ cm, metres }) => {
  const hidden = slips.filter(([n1, n2]) => {
    const { geometryFree, wideLane } = slipEffects(n1, n2, f1, f2);
    return Math.abs(geometryFree) <= cm / 100 && Math.abs(wideLane) <= metres;
  });
  const strip = (slope: number, half: number, color: string) =>
    draw.line(
      [[-1, -1], [15, -1], [15, 1], [-1, 1]].map(([n1, side]) => [n1, slope * n1 + side * half]),
      {
        closed: true,
        fill: true,
        color,
        width: 0.5,
      },
    );
  const marks = [
    strip(1, metres / lambdaW, "orange"),
    strip(lambda1 / lambda2, cm / 100 / lambda2, "blue"),
    Plot.dot(slips, { r: 1.5, fill: "currentColor" }),
    hidden.map((slip) => draw.point(slip, { color: "red" })),
  ];
  return [
    drawing({
      title: "Blind strips: geometry-free in blue, Melbourne–Wübbena in orange",
      axes: ["Slip on L1 (cycles)", "Slip on L2 (cycles)"],
      x: [-0.5, 14.5],
      y: [-0.5, 10.5],
      marks,
    }),
    md`Hidden from both: **${hidden.map((slip) => `(${slip.join(", ")})`).join(", ") || "none"}**.`,
  ];
}, { fromData: false });

// %% [markdown]
// The strips cross at a shallow angle, so their overlap is long. The slips (4, 3) and (5, 4) lie in it. They move the
// geometry-free phase by under 3 cm, and Melbourne–Wübbena by one wide lane, 86 cm, which a noisy code can do by itself.
// Tighter limits would catch them, but would raise **false alarms**, and each of those throws away a good count.
//
// **Exercise 1.** The ionosphere-free phase is $2.546\,\Phi_1 - 1.546\,\Phi_2$, and the wavelengths are 0.1903 m and 0.2442 m.
// By how many metres does a missed slip of (4, 3) move it?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: slipEffects(4, 3, 1575.42e6, 1227.6e6).ionosphereFree,
  unit: "m",
  tolerance: 0.01,
  hint: "Turn each slip into metres first.",
  mistakes: [{ answer: 5.546, why: "Those are cycles of two different lengths." }, {
    answer: 0.029,
    why: "That is the geometry-free jump.",
  }],
  solution:
    md`$2.546 \times 0.7612 - 1.546 \times 0.7326 = 0.81$ m, in a measurement that we trust to a centimetre.`,
});

// %% [markdown]
// ## Waiting for more evidence
//
// The detectors of lesson 7b work in **real time**: they judge each value as it comes. But noise goes away again, and a slip
// stays. If we can wait, we can compare the mean of some epochs *after* a moment with the mean of some before it. This
// test is our addition to the book's.

// %%
const data = await studyData({
  dataset: "day-2023-001",
  needs: ["observations"],
  systems: ["G"],
  station: "NIST00USA",
});
void data.chooseDays(["observations"], "G");
const observations = data.observations();
const pass = longestPass(observations, "G", { bands: 3, shortest: 50 });

// %%
const at = Math.min(60, pass.epochs.length >> 1); // Early in the pass, where the satellite is low.
const slipped = injectSlips(pass, [at], [5, 4, 4]);
const mw = [...combineCarriers(slipped, "melbourne-wubbena")];
const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
const near = mw.slice(0, 2 * at).map((value) => value - mean(mw.slice(0, at)));
explore({
  k: { value: at, min: 1, max: 2 * at - 1, step: 1, play: 12, label: "The epoch under test" },
  side: { value: 20, min: 1, max: 20, step: 1, label: "Epochs on each side" },
}, ({ k, side }) => {
  const from = Math.max(0, k - side), to = Math.min(near.length, k + side);
  const before = mean(near.slice(from, k)), after = mean(near.slice(k, to));
  return [
    lineChart(near.map((value, epoch) => ({ epoch, value })), {
      title: `A slip of (5, 4) in the pass of ${pass.sat}`,
      over: "epoch",
      value: "value",
      x: { label: "Epoch" },
      label: "Melbourne–Wübbena (m)",
      marker: "only",
      marks: [
        draw.line([[from - 0.5, before], [k - 0.5, before], [k - 0.5, after], [to - 0.5, after]], {
          color: "red",
          width: 2.5,
        }),
      ],
    }),
    md`The means differ by **${(after - before).toFixed(2)} m**.`,
  ];
});

// %% [markdown]
// A mean of $n$ independent values has $1/\sqrt n$ of their noise. So with $n_a$ values after and $n_b$ before, which
// scatter by $S$ about their own means, we score a step by how many times it exceeds its own noise:
//
// $$ \text{score} = \frac{|m_a - m_b|}{S\,\sqrt{1/n_a + 1/n_b}} $$
//
// The slip is put at the best score, if that is over 6 and the step is at least 0.8 of a wide lane.

// %%
function bestStep(values: number[]): number {
  let best = 0, bestScore = 6; // Epoch 0 stands for no step.
  for (let k = 3; k <= values.length - 3; k++) {
    const sides = [values.slice(Math.max(0, k - 20), k), values.slice(k, k + 20)];
    const means = sides.map(mean), [nb, na] = sides.map(({ length }) => length);
    const squares = sides.flatMap((side, j) => side.map((value) => (value - means[j]) ** 2));
    const S = Math.sqrt(mean(squares) * (na + nb) / (na + nb - 2));
    const step = Math.abs(means[1] - means[0]), score = step / (S * Math.sqrt(1 / na + 1 / nb));
    if (step > 0.8 * lambdaW && score > bestScore) [best, bestScore] = [k, score];
  }
  return best;
}

const starts = (series: CarrierSeries, method: SlipMethod) =>
  phaseArcs(series, { methods: [method] }).map(({ start }) => start);
const larger = injectSlips(pass, [at], [9, 7, 7]);
const nearest =
  starts(larger, "wide-lane-step").sort((a, b) => Math.abs(a - at) - Math.abs(b - at))[0];
check("The step's epoch", bestStep([...combineCarriers(larger, "melbourne-wubbena")]), nearest);

// %% [markdown]
// **Exercise 2.** Values scatter by $S$ = 0.45 m. How many epochs are needed on each side, the same on both, for a step of
// one wide lane (0.862 m) to score over 6?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: Math.ceil(2 * (6 * 0.45 / 0.862) ** 2),
  tolerance: 0.1,
  hint: "Put the same n on both sides, solve for it, and round up.",
  mistakes: [{ answer: 10, why: "Both means are noisy, and their variances add." }],
  solution:
    md`$0.862 / (0.45 \sqrt{2/n}) > 6$ gives $n > 19.6$, so 20. Multipath is not independent from epoch to epoch, so real data needs more.`,
});

// %% [markdown]
// ## A third frequency
//
// With L5 there is a second geometry-free phase, $\Phi_1 - \Phi_5$, whose blind strip lies elsewhere. And L2 and L5 make an
// **extra-wide lane** of 5.86 m, in which one cycle stands far above the code's noise. So we run three of lesson 7b's
// detectors side by side. An alarm from any of them starts a new **arc**, a stretch with one unbroken count, for all.

// %%
function threeFrequencies(series: CarrierSeries): number[] {
  const watches = [
    {
      detector: geometryFreeDetector(f1, f2),
      values: combineCarriers(series, "geometry-free phase", [0, 1]),
    },
    {
      detector: geometryFreeDetector(f1, f5),
      values: combineCarriers(series, "geometry-free phase", [0, 2]),
    },
    {
      detector: melbourneWubbenaDetector(f2, f5),
      values: combineCarriers(series, "melbourne-wubbena", [1, 2]),
    },
  ];
  const arcStarts = [0];
  series.epochs.offsets.forEach((time, k) => {
    if (!watches.some(({ detector, values }) => detector.test(time, values[k]))) return;
    arcStarts.push(k);
    for (const { detector, values } of watches) {
      detector.reset();
      detector.test(time, values[k]);
    }
  });
  return arcStarts;
}

// Only one of the three can see each of these: the first, the second, and then the third.
const three = [[75, 56, 56], [9, 7, 7], [154, 120, 115]].reduce<CarrierSeries>(
  (series, cycles, j) => injectSlips(series, [at - 12 + 12 * j], cycles),
  pass,
);
check("Each arc's start", threeFrequencies(three), starts(three, "three-frequency"));

// %% [markdown]
// **Exercise 3.** Write a function for the size, without its sign, of the larger of the two geometry-free jumps, in metres, when L1, L2 and L5 slip by
// $n_1$, $n_2$ and $n_5$ cycles.

// %%
function largerJump(_n1: number, _n2: number, _n5: number): number {
  // You may use c, f1, f2 and f5.
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: largerJump,
  inputs: [[5, 4, 4], [4, 3, 3], [9, 7, 7], [1, 0, 0]],
  expected: (n1, n2, n5) =>
    Math.max(
      Math.abs(slipEffects(n1, n2, 1575.42e6, 1227.6e6).geometryFree),
      Math.abs(slipEffects(n1, n5, 1575.42e6, 1176.45e6).geometryFree),
    ),
  unit: "m",
  tolerance: 0.0005,
  hint: "Each jump is the difference of two slips, in metres. Mind their signs.",
  mistakes: [{
    answer: (n1, n2) => Math.abs(slipEffects(n1, n2, 1575.42e6, 1227.6e6).geometryFree),
    why: "That leaves out L5.",
  }],
  solution:
    md`It is the larger of $|\lambda_1 n_1 - \lambda_2 n_2|$ and $|\lambda_1 n_1 - \lambda_5 n_5|$. For (5, 4, 4) that is 6.8 cm, but for (4, 3, 3) only 2.9 cm.`,
});

// %% [markdown]
// ## A fair trial
//
// We put slips at random epochs of every satellite that has three frequencies, down to the horizon, with L5 slipping as L2
// does. A slip counts as found only at its very epoch. Every alarm on the untouched data counts as false, although some are
// real slips that the receiver did not flag.

// %%
const { series } = allCarrierSeries(observations, { sats: "G", bands: 3 });
const teams: Record<string, SlipMethod[]> = {
  "The two real-time detectors": ["geometry-free", "melbourne-wubbena"],
  "Those, and waiting": ["geometry-free", "melbourne-wubbena", "wide-lane-step"],
  "Three frequencies, in real time": ["three-frequency"],
};
const kinds = [[1, 1], [9, 7], [5, 4], [4, 3]], spacing = Math.min(100, pass.epochs.length);
result(
  "trial",
  Object.entries(teams).map(([detectors, methods]) => {
    const scores = kinds.map(([n1, n2]) => slipTrial(series, [n1, n2, n2], { methods, spacing }));
    const found = kinds.map((
      kind,
      k,
    ) => [`found_${kind.join("_")}`, 100 * scores[k].detectionRate]);
    const [{ injected, falseAlarmRate }] = scores;
    return {
      detectors,
      slips: injected,
      ...Object.fromEntries(found),
      false_alarms: 100 * falseAlarmRate,
    };
  }),
  {
    caption: "Slips found (%) by their cycles on L1 and L2, and false alarms (% of epochs)",
    digits: {
      slips: 0,
      false_alarms: 2,
      ...Object.fromEntries(kinds.map((kind) => [`found_${kind.join("_")}`, 0])),
    },
    key: true,
  },
);

// %% [markdown]
// At 30 s between epochs, the two real-time detectors miss most slips of (5, 4) and (4, 3). Where a noisy code widens
// the orange strip, they miss (9, 7) too. Waiting finds many of these, and is what the library does unless told
// otherwise. A third frequency exposes (5, 4, 4), but (4, 3, 3) still hides. No set of detectors sees everything,
// so a program that computes positions must also watch how well each phase fits the others.
//
// We now have clean measurements. Next, [lesson 8](08-range-modelling.ipynb) predicts what they should be.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | §4.3.1.3 | Three-frequency detector | `phaseArcs` | worked by hand | Each arc's start |
// | Ours | Steps in the wide lane's mean | `phaseArcs` | worked by hand | The step's epoch |
