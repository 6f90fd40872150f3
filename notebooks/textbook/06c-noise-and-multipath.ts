// %% [markdown]
// # Lesson 6c: Noise and multipath
//
// An antenna hears each satellite more than once: directly, and as echoes from the ground and from walls. That is
// **multipath**. It adds to the random **noise** of the receiver's own electronics. *How large are these errors, and how
// can we measure them without knowing the true range?*
//
// The lesson follows section 4.2 of Sanz Subirana et al. (2013).

// %%
import {
  check,
  codeMultipath,
  combinationGains,
  combineCarriers,
  display,
  draw,
  drawing,
  exercise,
  explore,
  ionosphereFree,
  isKeplerian,
  lineChart,
  longestPass,
  md,
  orbitConstants,
  radians,
  studyData,
  summarize,
} from "orbitbook";

// %%
explore({
  elevationDeg: { value: 30, min: 15, max: 75, step: 0.1, play: 20, label: "Elevation (°)" },
  h: { value: 1.5, min: 0.5, max: 2, step: 0.05, label: "Height of the antenna (m)" },
}, ({ elevationDeg, h }) => {
  const E = radians(elevationDeg), extra = 2 * h * Math.sin(E);
  const skyward = ([x, y]: number[], far: number) => [x + far * Math.cos(E), y + far * Math.sin(E)];
  const antenna = [0, h], image = [0, -h], bounce = [h / Math.tan(E), 0];
  const marks = [
    draw.line([[-2, 0], [8, 0]], { color: "grey", width: 3 }),
    draw.line([skyward(antenna, 12), antenna], { color: "blue" }),
    draw.line([skyward(bounce, 12), bounce, antenna], { color: "orange" }),
    draw.line([bounce, image], { color: "orange", dashed: true }),
    draw.line([antenna, skyward(image, extra)], { faint: true, dashed: true }),
    draw.line([image, skyward(image, extra)], { color: "red", width: 3, label: "Extra path" }),
    draw.angle(bounce, [20, 0], skyward(bounce, 1), { label: "E" }),
    draw.point(antenna, { shape: "receiver", label: "Antenna", side: "left" }),
    draw.point(image, { shape: "ring", label: "Its image", side: "left" }),
  ];
  return [
    drawing({ title: "The direct signal and its echo", x: [-2, 8], y: [-2.4, 3.2], marks }),
    md`The echo travels **${extra.toFixed(2)} m** further, or **${
      (extra / 0.1903).toFixed(1)
    }** cycles of L1.`,
  ];
}, { fromData: false });

// %% [markdown]
// ## An echo from the ground
//
// The echo travels as far as if it went on to the antenna's mirror image. For an antenna at height $h$ and a satellite
// at elevation $E$, that is $2h \sin E$ further than the direct signal. As the satellite climbs, the echo falls in and
// out of step with it, and so the error swings to and fro.
//
// Waves of one frequency add like arrows. Let the direct one have length 1, and the echo length $a$, at an angle
// $\theta$ that turns once for each wavelength of extra path. The receiver follows their sum.

// %%
explore({
  turns: { value: 0.3, min: 0, max: 1, step: 0.005, play: 6, label: "The echo's lag (cycles)" },
  a: { value: 0.4, min: 0, max: 0.95, step: 0.05, label: "The echo's strength" },
}, ({ turns, a }) => {
  const theta = 2 * Math.PI * turns, sum = [1 + a * Math.cos(theta), a * Math.sin(theta)];
  const error = Math.atan2(sum[1], sum[0]) / (2 * Math.PI) * 190.3; // mm on L1
  const marks = [
    draw.ellipse([1, 0], a, { faint: true }),
    draw.arrow([0, 0], [1, 0], { color: "blue", label: "Direct" }),
    draw.arrow([1, 0], sum, { color: "orange", label: "Echo" }),
    draw.arrow([0, 0], sum, { color: "red", label: "Sum" }),
  ];
  return [
    drawing({ title: "An echo turns the phase", x: [-0.7, 2.7], y: [-1, 1], marks }),
    md`The L1 phase is wrong by **${Math.abs(error).toFixed(1)} mm**.`,
  ];
}, { fromData: false });

// %% [markdown]
// An echo that is weaker than the signal can never turn the sum by a quarter of a cycle, which is 5 cm. The code has no
// such luck. An echo bends its correlation peak (lesson 1b), which is hundreds of metres wide, and errors of a metre are
// common.
//
// **Exercise 1.** Write a function for the time that one swing of the error takes, in seconds. The satellite is at
// elevation $E$, and climbs at a given rate.

// %%
function swingSeconds(_h: number, _E: number, _rate: number): number {
  // Metres, radians, and radians a second. L1's wavelength is 0.1903 m.
  return NaN;
}

// %%
exercise({
  name: "Exercise 1",
  answer: swingSeconds,
  inputs: [[1.5, 0.2, 1.2e-4], [0.5, 1, 1e-4], [10, 0.3, 1.3e-4]],
  expected: (h, E, rate) => 0.1903 / (2 * h * Math.cos(E) * rate),
  unit: "s",
  tolerance: 1,
  hint: "Differentiate the extra path with respect to time.",
  mistakes: [{
    answer: (h, E, rate) => 0.1903 / (2 * h * Math.sin(E) * rate),
    why: "What counts is how fast the extra path changes, not how long it is.",
  }],
  solution:
    md`The path grows by $2h \cos E\,\dot E$ a second, so a wavelength takes $\lambda / (2h \cos E\,\dot E)$: about nine minutes in the first case.`,
});

// %% [markdown]
// ## Measuring a code's error
//
// Beside the code, the phase is almost perfect, so it can stand in for the truth. $R_1 - \Phi_1$ is rid of the range,
// but holds twice the ionosphere, $2 I_1$. The two phases measure that, since $\Phi_1 - \Phi_2$ is $(\gamma - 1)\,I_1$ plus a
// constant, with $\gamma = (f_1/f_2)^2$. What remains is the **multipath combination**:
//
// $$ M_1 = R_1 - \Phi_1 - \frac{2}{\gamma - 1}\,(\Phi_1 - \Phi_2) $$
//
// The ambiguities add a constant, so we take away the mean over the pass. Any steady error of the code goes with it.

// %%
const data = await studyData({
  dataset: "day-2020-177",
  needs: ["observations", "broadcast"],
  systems: ["G"],
  station: "ESBC00DNK",
});
void data.chooseDays(["observations", "broadcast"], "G");
const pass = longestPass(data.observations(), "G", { shortest: 10 });

// %%
const [{ code: R1, phase: Phi1, frequency: f1 }, { code: R2, phase: Phi2, frequency: f2 }] =
  pass.carriers;
const gamma = (f1 / f2) ** 2;

function centred(values: Float64Array): Float64Array {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  return values.map((value) => value - mean);
}
const I1 = Phi1.map((phase, k) => (phase - Phi2[k]) / (gamma - 1));
const M1 = centred(R1.map((code, k) => code - Phi1[k] - 2 * I1[k]));
const M2 = centred(R2.map((code, k) => code - Phi2[k] - 2 * gamma * I1[k]));

const whole = [{ start: 0, end: R1.length, cause: "first" as const }];
check("Each code's multipath", [M1, M2], [
  codeMultipath(pass, whole),
  codeMultipath(pass, whole, [1, 0]),
], 1e-5);

// %% [markdown]
// ## What mixing does to noise
//
// The size of an error is its standard deviation, $\sigma$. Independent errors partly cancel, and add like the sides of a
// right triangle. So a combination $a R_1 + b R_2$ has
//
// $$ \sigma = \sqrt{a^2 \sigma_1^2 + b^2 \sigma_2^2} $$
//
// If both codes are equally noisy, it multiplies their noise by its **gain**, $\sqrt{a^2 + b^2}$. The weights are those of
// lessons 6 and 6b. GRAPHIC takes half of one code, and half of a phase whose noise is too small to count.

// %%
const mixes: Record<string, number[]> = {
  "first code": [1, 0],
  "ionosphere-free": [gamma / (gamma - 1), -1 / (gamma - 1)],
  "wide lane": [f1 / (f1 - f2), -f2 / (f1 - f2)],
  "narrow lane": [f1 / (f1 + f2), f2 / (f1 + f2)],
  "GRAPHIC": [0.5, 0],
};
const gain = ([a, b]: number[]) => Math.sqrt(a * a + b * b);
const errorOf = ([a, b]: number[]) => M1.map((first, k) => a * first + b * M2[k]);

const all = Object.values(mixes), freePhase = combineCarriers(pass, "ionosphere-free phase");
const freeError = combineCarriers(pass, "ionosphere-free code").map((code, k) =>
  code - freePhase[k]
);
check("Each gain", all.map(gain), all.map((mix) => combinationGains(mix, [f1, f2]).noise), 1e-12);
check("The ionosphere-free error", errorOf(mixes["ionosphere-free"]), centred(freeError), 1e-5);

// %%
const [sigma1, sigma2] = [M1, M2].map((errors) => summarize(errors).std);
const reach = Math.max(...errorOf(mixes["wide lane"]).map(Math.abs));
explore({
  name: { value: "ionosphere-free", choices: Object.keys(mixes), label: "Combination" },
}, ({ name }) => {
  const [a, b] = mixes[name], errors = errorOf([a, b]);
  const rows = Array.from(
    errors,
    (mixed, k) => ({ hours: k * pass.step / 3600, mixed, M1: M1[k] }),
  );
  return [
    lineChart(rows, {
      title: `Noise and multipath over a pass of ${pass.sat}`,
      over: "hours",
      value: { mixed: "The combination", M1: "The first code" },
      x: { label: "Hours into the pass" },
      y: { label: "Error (m)", domain: [-reach, reach] },
    }),
    md`The gain is **${gain([a, b]).toFixed(2)}**. From the two codes' own noise we predict **${
      Math.hypot(a * sigma1, b * sigma2).toFixed(2)
    } m**, and we measure **${summarize(errors).std.toFixed(2)} m**.`,
  ];
});

// %% [markdown]
// Being rid of the ionosphere costs three times the noise, and a long wavelength nearly six. The narrow lane is quieter
// than one code, which is why Melbourne–Wübbena works so well. In every combination, look at the ends of a whole pass:
// there the satellite is low, its signal is weak, and the antenna can hardly tell it from its echo.
//
// **Exercise 2.** What is the gain of the ionosphere-free combination of L1 (1575.42 MHz) and L5 (1176.45 MHz)?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: Math.hypot(ionosphereFree(1, 0, 154, 115), ionosphereFree(0, 1, 154, 115)),
  tolerance: 0.02,
  hint: "Find γ for this pair, and then the two weights.",
  mistakes: [
    { answer: 3.52, why: "Independent errors add in squares, not in sizes." },
    { answer: 2.98, why: "That is the gain of L1 and L2." },
  ],
  solution:
    md`$\gamma = 1.793$, the weights are 2.261 and −1.261, and the gain is 2.59. Frequencies that are further apart cost less.`,
});

// %% [markdown]
// ## It comes back tomorrow
//
// Noise is new each time, but multipath is geometry: at a fixed antenna, it returns when the satellite does. A GPS
// satellite makes two orbits while the Earth turns once, which takes 236 s less than a day (lesson 2b). Its broadcast
// orbit gives its own angular rate, and so the time of two orbits (lesson 4).

// %%
const early = data.broadcastOrbits().records.filter(isKeplerian).filter(({ sat }) => sat[0] === "G")
  .map(({ sat, sqrtA, deltaN }) => {
    const rate = Math.sqrt(orbitConstants(sat).gm) / sqrtA ** 3 + deltaN; // rad/s
    return 86_400 - 4 * Math.PI / rate;
  });
display(
  md`The median satellite here returns **${
    summarize(early).median.toFixed(0)
  } s** earlier each day.`,
);

// %% [markdown]
// Real GPS orbits are kept a little faster than the Earth's turning, to make up for the westward drift of their planes.
//
// **Exercise 3.** A wall's echo spoils a satellite's code at noon today. The satellite returns 245 s earlier each day.
// How many minutes before noon does the same error come a week later?

// %%
exercise({
  name: "Exercise 3",
  answer: null,
  expected: 7 * 245 / 60,
  unit: "min",
  tolerance: 0.3,
  hint: "Each day's lead adds to the last.",
  mistakes: [{
    answer: 7 * 236 / 60,
    why: "That follows the stars. The echo follows the satellite.",
  }],
  solution:
    md`$7 \times 245$ s is 1715 s, or 28.6 minutes. A fault that keeps such a timetable is multipath.`,
});

// %% [markdown]
// Next, [lesson 7](07-smoothing-and-slips.ipynb) uses the phase to quiet the code, as the measurements come in.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | §4.2.2 | Multipath | `codeMultipath` | worked by hand | Each code's multipath |
// | §4.2.1 | Noise of combinations | `combinationGains`, `combineCarriers` | worked by hand | Each gain; The ionosphere-free error |
