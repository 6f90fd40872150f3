// %% [markdown]
// # Lesson 7: Smoothing the code
//
// To beat noise, take an average. But a satellite's range changes by hundreds of metres a second, so old codes are out of
// date. The phase knows by just how much, to millimetres. *Can the phase quiet the code, and for how long may we
// average?*
//
// The lesson follows section 4.2.3 of Sanz Subirana et al. (2013).

// %%
import {
  allCarrierSeries,
  type CarrierSeries,
  check,
  combineCarriers,
  draw,
  exercise,
  explore,
  hatchDivergence,
  hatchFilter,
  levelPhase,
  lineChart,
  longestPass,
  md,
  parameters,
  Random,
  result,
  type SlipMethod,
  slipTrial,
  smoothCode,
  type Smoother,
  studyData,
  summarize,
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
const random = new Random(7), noise = Array.from({ length: 600 }, () => 0.5 * random.normal());
/** Ten made-up minutes, less the true range, with an ionosphere that grows at `rate` (m/s). */
function madeUp(N: number, rate: number) {
  const smoothed = hatchFilter(
    noise.map((error, t) => error + rate * t),
    noise.map((_, t) => -rate * t),
    N,
  );
  return noise.map((code, t) => ({ t, code, smoothed: smoothed[t] - rate * t }));
}
const axes = {
  over: "t",
  value: ["code", "smoothed"],
  x: { label: "Time (s)" },
  y: { label: "Error (m)", domain: [-3, 2] },
};
const memory = { min: 1, max: 300, step: 1, label: "Memory N (epochs)" };
explore({ N: { ...memory, value: 20 } }, ({ N }) => {
  const rows = madeUp(N, 0), { rms } = summarize(rows.map(({ smoothed }) => smoothed));
  return [
    lineChart(rows, { ...axes, title: "A synthetic code with 0.5 m of noise, smoothed" }),
    md`The smoothed code's RMS error is **${rms.toFixed(2)} m**.`,
  ];
}, { fromData: false });

// %% [markdown]
// ## Hatch's filter
//
// At each epoch $k$ we have two opinions on the range. One is the new code $R_k$. The other is our last estimate
// $\hat R_{k-1}$, brought up to date with the change of the phase $\Phi$, in which the ambiguity cancels. **Hatch's filter**
// takes a little of the first, and the rest from the second:
//
// $$ \hat R_k = \frac1n R_k + \frac{n-1}{n}\left(\hat R_{k-1} + \Phi_k - \Phi_{k-1}\right), \qquad n = \min(k, N) $$
//
// For the first $N$ epochs that is a plain average. After them, old codes fade away, so $N$ is the filter's **memory**.

// %%
const data = await studyData({
  dataset: "day-2023-001",
  needs: ["observations"],
  systems: ["G"],
  station: "NIST00USA",
});
void data.chooseDays(["observations"], "G");
const observations = data.observations(), pass = longestPass(observations, "G", { shortest: 50 });

// %%
function smooth(code: ArrayLike<number>, phase: ArrayLike<number>, N: number): number[] {
  const smoothed = [code[0]];
  for (let k = 1; k < code.length; k++) {
    const n = Math.min(k + 1, N); // Arrays count from 0.
    const carried = smoothed[k - 1] + phase[k] - phase[k - 1];
    smoothed.push(code[k] / n + (n - 1) / n * carried);
  }
  return smoothed;
}

const [{ code: R1, phase: Phi1, frequency: f1 }, { code: R2, phase: Phi2, frequency: f2 }] =
  pass.carriers;
const epochsIn = (seconds: number) => Math.max(1, Math.round(seconds / pass.step));
const N = epochsIn(settings.seconds);
check("The smoothed code", smooth(R1, Phi1, N), hatchFilter(R1, Phi1, N), 1e-4);

// %% [markdown]
// **Exercise 1.** A filter with $N = 10$ has long been running, and its last estimate was 500 m. Now the phase has grown
// by 30 m, and the code reads 532 m. What is the new estimate, in metres?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 530.2,
  unit: "m",
  tolerance: 0.01,
  hint: "Bring the old estimate up to date first.",
  mistakes: [
    { answer: 503.2, why: "The old estimate must be carried forward with the phase." },
    { answer: 531.8, why: "The new code gets the small weight." },
  ],
  solution:
    md`Carried forward, the estimate is 530 m. Then $0.1 \times 532 + 0.9 \times 530 = 530.2$ m.`,
});

// %% [markdown]
// ## The catch
//
// The ionosphere moves code and phase in *opposite* directions (lesson 6). While its delay grows, the phase carries each
// old code forward wrongly, and the longer the memory, the more of that piles up. This is **divergence**.

// %%
explore({
  N: { ...memory, value: 100 },
  mm: { value: 4, min: -3, max: 5, step: 0.1, label: "Growth of the delay (mm/s)" },
}, ({ N, mm }) => {
  const steady = hatchDivergence(mm / 1000, N, 1);
  const marks = [draw.line([[0, steady], [600, steady]], { dashed: true })];
  return [
    lineChart(madeUp(N, mm / 1000), {
      ...axes,
      marks,
      title: "The same, under a changing ionosphere",
    }),
    md`The error is heading for the dashed line, at **${steady.toFixed(2)} m**.`,
  ];
}, { fromData: false });

// %% [markdown]
// The codes in the average are $N - 1$ epochs old on average. In each step $\Delta t$, a delay that grows at the rate
// $\dot I$ parts code from phase by $2 \dot I \Delta t$. So the error settles at
//
// $$ \hat R - R = -2\,(N - 1)\,\Delta t\,\dot I $$
//
// To test that, give our filter nothing but such a delay.

// %%
const delay = Array.from({ length: 3000 }, (_, t) => 0.004 * t); // m, once a second
const lagging = smooth(delay, delay.map((I) => -I), 100);
check("The divergence", lagging[2999] - delay[2999], hatchDivergence(0.004, 100, 1), 1e-6);

// %% [markdown]
// **Exercise 2.** Write a function for the largest whole $N$ whose steady error is no greater in size than `allowed`.

// %%
function longestMemory(_rate: number, _step: number, _allowed: number): number {
  // The delay's rate in m/s, of either sign; the step in s; the error allowed in m.
  return NaN;
}

// %%
exercise({
  name: "Exercise 2",
  answer: longestMemory,
  inputs: [[0.0007, 1, 0.3], [-0.0011, 30, 0.5], [0.04, 1, 0.5]],
  expected: (rate, step, allowed) =>
    1 + Math.floor(allowed / Math.abs(hatchDivergence(rate, 2, step))),
  tolerance: 0.1,
  hint: "Solve the equation for N, and think which way to round.",
  mistakes: [{
    answer: (rate, step, allowed) => 1 + Math.floor(allowed / Math.abs(rate * step)),
    why: "Code and phase part at twice the delay's rate.",
  }, {
    answer: (rate, step, allowed) => Math.floor(allowed / Math.abs(2 * rate * step)),
    why: "That is N − 1.",
  }],
  solution:
    md`$N = 1 + \lfloor \text{allowed} / (2\,\Delta t\,|\dot I|) \rfloor$. In a storm, like the last case, that is only 7 epochs.`,
});

// %% [markdown]
// ## Two cures
//
// The filter is sound whenever its code and its phase feel the *same* ionosphere. A second frequency can arrange that in
// two ways. With $\gamma = (f_1/f_2)^2$, the two phases give the delay $I_1 = (\Phi_1 - \Phi_2)/(\gamma - 1)$, but for a constant.
//
// - The **divergence-free** smoother adds that delay twice to the phase, which turns its $-I_1$ into the code's $+I_1$.
//   It smooths $R_1$ with $\Phi_1 + 2 I_1$, and the result still holds the ionosphere.
// - The **ionosphere-free** smoother takes the delay out of both. It smooths $R_C$ with $\Phi_C = \Phi_1 + I_1$, and so starts
//   from three times the noise.

// %%
const gamma = (f1 / f2) ** 2;
const I1 = Phi1.map((phase, k) => (phase - Phi2[k]) / (gamma - 1));
const delayedPhase = Phi1.map((phase, k) => phase + 2 * I1[k]);
const freePhase = Phi1.map((phase, k) => phase + I1[k]);
const freeCode = R1.map((code, k) => (gamma * code - R2[k]) / (gamma - 1));

const whole = [{ start: 0, end: R1.length, cause: "first" as const }];
const library = (name: Smoother, N: number) => smoothCode(pass, name, N, whole);
check("The divergence-free code", smooth(R1, delayedPhase, N), library("divergence-free", N), 1e-4);
check(
  "The ionosphere-free code",
  smooth(freeCode, freePhase, N),
  library("ionosphere-free", N),
  1e-4,
);

// %% [markdown]
// Now all three, on a receiver's longest pass. As the truth we take the phase that has the code's ionosphere, levelled
// over the whole pass (lesson 6). That hides any error that stays the same throughout. With one frequency, a long
// memory can be far worse than none. Find the best one, and then try the two cures.

// %%
const smoothers: Smoother[] = ["single-frequency", "divergence-free", "ionosphere-free"];
function errorOf(name: Smoother, seconds: number): Float64Array {
  const like = name === "ionosphere-free" ? name : "divergence-free";
  const truth = levelPhase(combineCarriers(pass, `${like} phase`), library(like, 1), whole);
  return library(name, epochsIn(seconds)).map((value, k) => value - truth[k]);
}
const longest = Math.max(3600, settings.seconds);
const widest = [...errorOf("single-frequency", longest), ...errorOf("ionosphere-free", 0)];
explore({
  seconds: { value: settings.seconds, min: 1, max: longest, step: 1, label: "Memory (s)" },
  name: { value: "single-frequency", choices: smoothers, label: "Smoother" },
}, ({ seconds, name }) => {
  const raw = errorOf(name as Smoother, 0), errors = errorOf(name as Smoother, seconds);
  const rows = Array.from(
    raw,
    (code, k) => ({ t: k * pass.step / 3600, code, smoothed: errors[k] }),
  );
  return [
    lineChart(rows, {
      ...axes,
      title: `Smoothing a pass of ${pass.sat}`,
      x: { label: "Hours into the pass" },
      y: { label: "Error (m)", domain: [Math.min(...widest), Math.max(...widest)] },
    }),
    md`The RMS error goes from **${summarize(raw).rms.toFixed(2)} m** to **${
      summarize(errors).rms.toFixed(2)
    } m**.`,
  ];
}, { lead: true });
result(
  "smoothers",
  [pass.step, ...[60, 360, 3600].filter((seconds) => seconds > pass.step)].map((seconds) => ({
    seconds,
    ...Object.fromEntries(smoothers.map((name) => [name, summarize(errorOf(name, seconds)).rms])),
  })),
  {
    caption: "RMS error (m) by the filter's memory; the first row is not smoothed",
    digits: { seconds: 0, ...Object.fromEntries(smoothers.map((name) => [name, 2])) },
    key: true,
  },
);

// %% [markdown]
// With two frequencies, longer is better. With one there is a best memory, which the ionosphere sets. The book shows 8 m
// of error from a memory of only 100 s, during the storm of 30 October 2003.
//
// ## When the phase loses count
//
// All this trusts the phase's count of cycles. If the signal is blocked for a moment, the count may jump by a whole
// number: a **cycle slip**.
//
// **Exercise 3.** The L1 phase, of wavelength 0.1903 m, slips by 10 cycles. A single-frequency filter with $N = 100$ has
// long been running, and is not restarted. How many metres of error are left 100 epochs after the slip's own?

// %%
exercise({
  name: "Exercise 3",
  answer: null,
  expected: 1.903 * 0.99 ** 101,
  unit: "m",
  tolerance: 0.02,
  hint: "The jump enters once. What share of an old error does each epoch keep?",
  mistakes: [
    { answer: 0, why: "The memory fades. It does not end after N epochs." },
    { answer: 1.903, why: "Each new code pulls the estimate back a little." },
  ],
  solution:
    md`Each epoch keeps 0.99 of it, the slip's own too: $1.903 \times 0.99^{101} = 0.69$ m.`,
});

// %% [markdown]
// So a filter must start again at every slip, and something must notice them. Lessons 7b and 7c build the detectors by
// hand. As a preview, the library tries each on slips that we put into the data of up to twelve satellites. `found_5_4` is the
// percentage found of slips of 5 cycles on L1 and 4 on L2, and `found_yours` is for the settings `slip1` and `slip2`.

// %%
const some = (bands: number) =>
  allCarrierSeries(observations, { sats: "G", bands }).series
    .filter(({ epochs }) => epochs.length >= 50)
    .filter((_, k, all) => k % Math.ceil(all.length / 12) === 0);
const pairs = some(2), triples = some(3);
const KINDS = [[1, 0], [1, 1], [9, 7], [77, 60], [5, 4], [4, 3]];
function trial(detector: string, on: CarrierSeries[], methods?: SlipMethod[]) {
  const spacing = Math.min(100, Math.max(...on.map(({ epochs }) => epochs.length)));
  const score = (kind: number[]) =>
    slipTrial(on, kind, { methods, spacing, geometryFreeScale: settings.scale });
  const yours = score([settings.slip1, settings.slip2]);
  const found = KINDS.map((kind) => [`found_${kind.join("_")}`, 100 * score(kind).detectionRate]);
  return {
    detector,
    slips: yours.injected,
    ...Object.fromEntries(found),
    found_yours: 100 * yours.detectionRate,
    false_alarms: 100 * yours.falseAlarmRate,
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
result("detectors", [
  ...singly.map((method) => trial(method, pairs, [method])),
  ...triples.length > 0 ? [trial("three-frequency", triples, ["three-frequency"])] : [],
  trial("default: geometry-free and both wide-lane tests", pairs),
], { caption: "Slips found (%), and false alarms (% of epochs)", digits: 1, key: true });

// %% [markdown]
// The row for three frequencies is flattered, since L5 never slips in this trial. On two, no single detector finds
// every kind. Next, [lesson 7b](07b-cycle-slips.ipynb) shows why.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 4.23–31 | Hatch filter, divergence | `hatchFilter`, `hatchDivergence` | worked by hand | The smoothed code; The divergence |
// | 4.32–33 | Divergence-free smoother | `smoothCode` | worked by hand | The divergence-free code |
// | 4.34–36 | Ionosphere-free smoother | `smoothCode` | worked by hand | The ionosphere-free code |
