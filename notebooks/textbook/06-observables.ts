// %% [markdown]
// # Lesson 6: Code and phase
//
// A receiver measures its distance from a satellite in two ways. It times the ranging **code** (lesson 1b),
// which is like reading a tape with numbers on it, to a few decimetres. It also watches the **carrier**, the radio
// wave that the code rides on. The carrier's **phase** says where in a wave the antenna is, to about 2 mm, but one
// wave is just like the next. *What can the two tell us, before we know where anything is?*
//
// The lesson follows sections 2.2 and 4.1 of Sanz Subirana et al. (2013).

// %%
import {
  allCarrierSeries,
  aq,
  carrierFrequency,
  chart,
  check,
  codeAndPhase,
  codeMultipath,
  type CombinationName,
  combineCarriers,
  degrees,
  display,
  draw,
  drawing,
  exercise,
  explore,
  geometryFreeCode,
  geometryFreePhase,
  ionosphereFree,
  levelledSlantTec,
  levelPhase,
  lineChart,
  longestPass,
  md,
  narrowLane,
  op,
  parameters,
  result,
  singlePointPositions,
  SPEED_OF_LIGHT,
  studyData,
  summarize,
  thinObservations,
  wideLane,
} from "orbitbook";

const settings = parameters({
  system: { value: "G", label: "Constellation", choices: ["G", "R", "E", "C"] },
  sat: { value: "", label: "Satellite (empty: the one with the longest unbroken pass)" },
  slantTecu: {
    value: 50,
    label: "Electron content of the made-up measurement (TECU)",
    min: 0,
    max: 1000,
  },
});

// %%
explore({
  x: { value: 1, min: 0.5, max: 1.5, step: 0.002, play: 12, label: "The antenna's place (m)" },
}, ({ x }) => {
  const wavelength = 0.1903, fraction = x / wavelength % 1;
  const wave = (at: number) => [at, 0.1 * Math.sin(2 * Math.PI * at / wavelength)];
  const alike = Array.from({ length: 11 }, (_, n) => wave((n + fraction) * wavelength));
  const marks = [
    draw.curve(wave, [0, 2], { color: "blue", steps: 400 }),
    alike.map((at) => draw.point(at, { shape: "ring", color: "red" })),
    draw.line([wave(x), [x, -0.22]], { dashed: true }),
    draw.point([x, -0.22], { shape: "receiver", label: "Antenna", side: "right" }),
    draw.arrow([x - 0.3, 0.2], [x + 0.3, 0.2], { arrow: "both", color: "green" }),
    draw.label([x, 0.27], "The code: somewhere here", { color: "green" }),
  ];
  return [
    drawing({ title: "Two metres of a carrier", x: [0, 2], y: [-0.32, 0.35], marks }),
    md`The phase reads **${fraction.toFixed(2)}** of a cycle, as it would at every red ring.`,
  ];
}, { fromData: false });

// %% [markdown]
// While it keeps hold of the signal, the receiver counts whole cycles as they go by. So the phase follows every
// *change* of distance, but the count starts from an unknown whole number, the **ambiguity** $N$. The code is too
// coarse to pick out the right ring at a glance.
//
// ## The carriers
//
// Each satellite sends on two or three frequencies $f$, with wavelengths $\lambda = c/f$. Those of GPS, Galileo and
// BeiDou are whole multiples of 1.023 MHz, and all satellites of a system share them. GLONASS's older signals tell
// satellites apart by frequency instead (**FDMA**, frequency division): each has a **channel** $k$ from −7 to 6.
//
// $$ f_{G1} = 1602 + \tfrac{9}{16}\,k \ \text{MHz}, \qquad f_{G2} = 1246 + \tfrac{7}{16}\,k \ \text{MHz} $$
//
// Data files name a carrier by a digit, its **band**: `C1C` is a code on band 1, and `L2W` a phase on band 2.

// %%
const c = 299_792_458; // m/s
const k = -7; // A GLONASS channel.
const carriers = [
  { name: "GPS L1, Galileo E1", system: "G", band: 1, MHz: 1540 * 1.023 },
  { name: "GPS L2", system: "G", band: 2, MHz: 1200 * 1.023 },
  { name: "GPS L5, Galileo E5a", system: "G", band: 5, MHz: 1150 * 1.023 },
  { name: "Galileo E5b, BeiDou B2I", system: "E", band: 7, MHz: 1180 * 1.023 },
  { name: "Galileo E6", system: "E", band: 6, MHz: 1250 * 1.023 },
  { name: "BeiDou B1I", system: "C", band: 2, MHz: 1526 * 1.023 },
  { name: "BeiDou B3I", system: "C", band: 6, MHz: 1240 * 1.023 },
  { name: `GLONASS G1, channel ${k}`, system: "R", band: 1, MHz: 1602 + 9 / 16 * k },
  { name: `GLONASS G2, channel ${k}`, system: "R", band: 2, MHz: 1246 + 7 / 16 * k },
];
check(
  "Each frequency",
  carriers.map(({ MHz }) => MHz * 1e6),
  carriers.map(({ system, band }) => carrierFrequency(system, band, k)),
  1,
);
display(carriers.map(({ name, band, MHz }) => ({ name, band, MHz, cm: c / MHz / 1e4 })), {
  caption: "Carriers and their wavelengths",
  digits: { MHz: 4, cm: 2 },
  fromData: false,
});

// %% [markdown]
// **Exercise 1.** A GLONASS satellite on channel 6 has a G1 phase of 100,000,000 cycles. A program converts that to
// metres with the wavelength of channel 0. By how many km is the result too long?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 1e5 * SPEED_OF_LIGHT * (1 / 1602e6 - 1 / carrierFrequency("R", 1, 6)),
  unit: "km",
  tolerance: 0.2,
  hint: "Work out both wavelengths to six digits or more.",
  mistakes: [{
    answer: 1e5 * SPEED_OF_LIGHT * (1 / 1602e6 - 1 / 1604.625e6),
    why: "Channels are 7/16 MHz apart on G2, but 9/16 MHz on G1.",
  }],
  solution:
    md`Channel 6 is at 1605.375 MHz. The wavelengths are 0.187136 m and 0.186743 m, and $10^8$ times their difference is 39.3 km.`,
});

// %% [markdown]
// ## What a measurement is made of
//
// On its way the signal crosses the **ionosphere**, a layer of free electrons some hundreds of kilometres up. Their
// number along the path is the total electron content, **TEC**, in units (TECU) of $10^{16}$ for each square metre.
// They delay the code by $I$ metres, and move the wave's crests *ahead* by just as much (lesson 9 shows why). The
// code $R$ and the phase $\Phi$, both in metres, are then
//
// $$ R = r + I + K, \qquad \Phi = r - I + \lambda\,(N + w), \qquad I = \frac{40.3 \times 10^{16}}{f^2}\,\mathrm{TEC} $$
//
// Here $r$ is all that is the same on every frequency: the distance, the errors of both clocks, and the delay in the
// lower air. $K$ is the code's delay in the electronics, and the **wind-up** $w$ is how far one antenna has turned
// against the other, in turns. The phase has a small delay of its own, which we leave inside $N$ until lesson 13.

// %%
function measure(f: number, r: number, tec: number, N = 0, K = 0, w = 0) {
  const I = 40.3e16 / f ** 2 * tec;
  return { code: r + I + K, phase: r - I + c / f * (N + w) };
}

const L1 = 1575.42e6, L2 = 1227.6e6, r = 20_000_000, tec = settings.slantTecu;
const parts = { nonDispersive: r, slantTecu: tec, ambiguity: 12, codeBias: 0.7, windUp: 0.25 };
check("The measurement", measure(L1, r, tec, 12, 0.7, 0.25), codeAndPhase(parts, L1), 1e-6);

// %% [markdown]
// ## Two frequencies take it apart
//
// Plot a code against $1/f^2$, and it lies on a straight line. Two frequencies give two points of that line. Its
// slope is the TEC, and where it meets the axis, at infinite frequency, there is no ionosphere left. Now give the
// second code a small error, and watch the far end of the line swing.

// %%
const gamma = (L1 / L2) ** 2, most = Math.max(100, tec);
explore({
  content: { value: tec, min: 0, max: most, label: "TEC (TECU)" },
  error: { value: 0, min: -2, max: 2, step: 0.05, label: "Error of the second code (m)" },
}, ({ content, error }) => {
  const R1 = measure(L1, 0, content).code, R2 = measure(L2, 0, content).code + error;
  const free = ionosphereFree(R1, R2, L1, L2);
  return [
    chart({
      title: "Following two codes back to no ionosphere",
      x: { label: "1/f², with L1's as the unit", domain: [-0.1, 1.8] },
      y: { label: "Code less r (m)", domain: [-0.05 * most, 0.3 * most], grid: true },
      marks: [
        draw.line([[0, free], [gamma, R2]], { dashed: true }),
        draw.point([1, R1], { label: "R_{1}", color: "blue" }),
        draw.point([gamma, R2], { label: "R_{2}", color: "blue" }),
        draw.point([0, free], { label: "R_{C}", color: "red" }),
      ],
    }),
    md`The line meets the axis **${Math.abs(free).toFixed(2)} m** from $r$.`,
  ];
}, { fromData: false });

// %% [markdown]
// That end is the **ionosphere-free combination** $R_C$, and phases combine in the same way. The plain difference
// does the opposite: it loses $r$ and keeps the ionosphere, so it is called **geometry-free**. The phases are
// subtracted in the other order, because the ionosphere moves them the other way.
//
// $$ R_C = \frac{f_1^2 R_1 - f_2^2 R_2}{f_1^2 - f_2^2}, \qquad R_I = R_2 - R_1, \qquad \Phi_I = \Phi_1 - \Phi_2 $$

// %%
const one = measure(L1, r, tec, 12), two = measure(L2, r, tec, 5);
const RC = (L1 ** 2 * one.code - L2 ** 2 * two.code) / (L1 ** 2 - L2 ** 2);
const RI = two.code - one.code, PhiI = one.phase - two.phase;
const perTecu = (f1: number, f2: number) => 40.3e16 * (1 / f2 ** 2 - 1 / f1 ** 2); // m

check("The ionosphere-free code", RC, ionosphereFree(one.code, two.code, L1, L2), 1e-6);
check("The geometry-free pair", [RI, PhiI], [
  geometryFreeCode(one.code, two.code),
  geometryFreePhase(one.phase, two.phase),
], 1e-6);
display({
  "r, from the codes (m)": RC,
  "TEC from the codes (TECU)": RI / perTecu(L1, L2),
  "TEC from the phases, spoiled by the ambiguities (TECU)": PhiI / perTecu(L1, L2),
}, { digits: 2, fromData: false });

// %% [markdown]
// **Exercise 2.** Write a function for the ionosphere's delay on the *first* code, in metres, from two codes and
// their frequencies. Take $K$ as zero.

// %%
function firstDelay(_R1: number, _R2: number, _f1: number, _f2: number): number {
  // Codes are in metres, and frequencies in Hz.
  return NaN;
}

// %%
exercise({
  name: "Exercise 2",
  answer: firstDelay,
  inputs: [[21e6, 21e6 + 3, 1575.42e6, 1227.6e6], [23e6, 23e6 + 8, 1575.42e6, 1176.45e6]],
  expected: (R1, R2, f1, f2) => R1 - ionosphereFree(R1, R2, f1, f2),
  unit: "m",
  tolerance: 0.001,
  hint: "How many times longer than the first delay is the second?",
  mistakes: [{ answer: (R1, R2) => R2 - R1, why: "That is the second delay less the first." }],
  solution: md`$I_2 = (f_1/f_2)^2 I_1$, so $I_1 = (R_2 - R_1) / ((f_1/f_2)^2 - 1)$.`,
});

// %% [markdown]
// ## Levelling
//
// Now a receiver's record of one **pass**, a satellite's crossing of its sky. It measures at regular instants, called
// **epochs**. $R_I$ has the right level, and is noisy. $\Phi_I$ has the right shape, and is off by a constant. So we
// slide the phase until it agrees with the code on average. This is **levelling**:
//
// $$ \hat\Phi_I = \Phi_I + \operatorname{mean}(R_I - \Phi_I) $$

// %%
const data = await studyData({
  dataset: "day-2020-177",
  needs: ["observations", "broadcast"],
  systems: ["G"],
  station: "ESBC00DNK",
});
void data.chooseDays(["observations", "broadcast"], settings.system);
const observations = data.observations(), orbits = data.broadcastOrbits();
const pass = longestPass(observations, settings.sat.toUpperCase() || settings.system);

// %%
const [first, second] = pass.carriers, f1 = first.frequency, f2 = second.frequency;
const code = second.code.map((R2, k) => R2 - first.code[k]);
const phase = first.phase.map((Phi1, k) => Phi1 - second.phase[k]);

function level(epochs: number): Float64Array {
  let sum = 0;
  for (let k = 0; k < epochs; k++) sum += code[k] - phase[k];
  return phase.map((value) => value + sum / epochs);
}

const count = code.length, whole = [{ start: 0, end: count, cause: "first" as const }];
const levelled = level(count), content = levelled.map((metres) => metres / perTecu(f1, f2));
check("The levelled phase", levelled, levelPhase(phase, code, whole, 1), 1e-6);
check("The electron content", content, levelledSlantTec(pass, whole, 1), 1e-6);

// %%
explore({
  epochs: {
    value: count,
    min: 1,
    max: count,
    step: 1,
    label: "Epochs in the mean, from the start",
  },
}, ({ epochs }) => {
  const slid = level(epochs), hours = (k: number) => k * pass.step / 3600;
  const rows = Array.from(code, (code, k) => ({ hours: hours(k), code, phase: slid[k] }));
  return [
    lineChart(rows, {
      title: `The geometry-free code and levelled phase of ${pass.sat}`,
      over: "hours",
      value: ["code", "phase"],
      x: { label: "Hours into the pass" },
      y: {
        label: "Second delay less first (m)",
        domain: [Math.min(...code) - 1, Math.max(...code) + 1],
      },
    }),
    md`The level is **${
      Math.abs(slid[0] - levelled[0]).toFixed(2)
    } m** from that of the whole pass.`,
  ];
});

// %% [markdown]
// Over a whole pass the curve tends to be a bowl, since a low satellite shines through more ionosphere. It may even
// lie below zero, which no ionosphere can. It still holds the two codes' delays in the electronics,
// $K_2 - K_1$, to which lesson 6b returns.
//
// **Exercise 3.** In ten minutes a satellite's L1 code grows by 1000.9 m, and its L1 phase by 1000.1 m. Without noise,
// by how many metres has the ionosphere's delay on L1 grown?

// %%
exercise({
  name: "Exercise 3",
  answer: null,
  expected: 0.4,
  unit: "m",
  tolerance: 0.01,
  hint: "Write down R − Φ. Which of its terms can change?",
  mistakes: [{ answer: 0.8, why: "The ionosphere moves both of them, in opposite directions." }],
  solution:
    md`$R - \Phi$ is $2I$ plus a constant. It has grown by 0.8 m, so $I$ has grown by 0.4 m.`,
});

// %% [markdown]
// ## How good is the code?
//
// Against a phase with the same $r$ and the same ionosphere, all that varies in a code is its error. Here the library
// measures that, as a preview of lessons 6b and 6c, which work it by hand and explain the other combinations. The
// **gain** is the factor by which a combination should multiply the noise.

// %%
const noiseOf = (noisy: Float64Array, name: CombinationName, pair: [number, number] = [0, 1]) =>
  summarize(combineCarriers(pass, name, pair).map((quiet, k) => noisy[k] - quiet)).std;
const sigma1 = noiseOf(first.code, "divergence-free phase");
const sigma2 = noiseOf(second.code, "divergence-free phase", [1, 0]);
const line = (combination: CombinationName, quiet: CombinationName, mix: typeof wideLane) => ({
  combination,
  gain: Math.hypot(mix(1, 0, f1, f2), mix(0, 1, f1, f2)),
  predicted: Math.hypot(mix(sigma1, 0, f1, f2), mix(0, sigma2, f1, f2)),
  measured: noiseOf(combineCarriers(pass, combination), quiet),
});
result("noise", [
  { combination: "first code", gain: 1, predicted: null, measured: sigma1 },
  { combination: "second code", gain: 1, predicted: null, measured: sigma2 },
  line("ionosphere-free code", "ionosphere-free phase", ionosphereFree),
  line("narrow-lane code", "wide-lane phase", narrowLane),
  line("wide-lane code", "narrow-lane phase", wideLane),
  line("graphic", "ionosphere-free phase", (code) => code / 2),
], { caption: `Noise over the pass of ${pass.sat} (m)`, digits: 3, key: true });

// %% [markdown]
// The error depends on the satellite's **elevation**, its angle above the horizon. Here is its root mean square (RMS)
// over all satellites.

// %%
const solutions = singlePointPositions(thinObservations(observations, 900), orbits).positions;
const { site } = data.knownSite(observations, { solutions });
const errors = allCarrierSeries(observations, settings.system).series.flatMap((series) => {
  const states = orbits.states(series.epochs, [series.sat]);
  return Array.from(codeMultipath(series)).flatMap((error, k) => {
    const state = states.length > 0 ? states.row(k) : null;
    if (!state || Number.isNaN(error)) return [];
    const elevation = degrees(site.lookAt(state.position).elevation);
    return { error, elevation: 5 * Math.floor(elevation / 5) + 2.5 };
  });
});
const byElevation = aq.from(errors).groupby("elevation")
  .rollup({ samples: op.count(), rms: (d) => op.sqrt(op.mean(d.error ** 2)) }).orderby("elevation");
display(lineChart(byElevation, {
  title: "The first code's error, by elevation",
  over: "elevation",
  value: "rms",
  x: { label: "Elevation (°)" },
  y: { label: "RMS (m)", zero: true },
  marker: true,
}));
result("multipath", byElevation, {
  caption: "The same, in numbers",
  rows: 4,
  digits: { elevation: 1, rms: 3 },
});

// %% [markdown]
// Set `system` to `E`, and compare Galileo's codes with GPS's. Next, [lesson 6b](06b-combinations.ipynb) makes waves
// long enough for the code to count.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | §2.2.2–4 | Carrier frequencies, FDMA | `carrierFrequency` | worked by hand | Each frequency |
// | 4.1–3 | Code and carrier model | `codeAndPhase` | worked by hand | The measurement |
// | 4.4–5 | Ionosphere-free, geometry-free | `ionosphereFree`, `geometryFreeCode`, `geometryFreePhase` | worked by hand | The ionosphere-free code; The geometry-free pair |
// | §4.1.1.3.3 | Levelling | `levelPhase`, `levelledSlantTec` | worked by hand | The levelled phase; The electron content |
