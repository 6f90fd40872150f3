// %% [markdown]
// # Lesson 6: Observables and their combinations
//
// A receiver measures the distance to a satellite twice on every frequency. The **code** is a true
// range, good to decimetres. The **carrier phase** is good to millimetres, but counts cycles from an
// unknown start. Both are spoiled by the ionosphere. *What can be learned by adding and subtracting
// them, before we know where anything is?*
//
// The lesson follows sections 2.2, 4.1 and 4.2 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013),
// *GNSS Data Processing*, volume I.

// %%
import {
  allCarrierSeries,
  aq,
  CA_CHIP_RATE,
  carrierFrequency,
  carrierSeries,
  chart,
  codeAndPhase,
  codeCorrelation,
  codeMultipath,
  codeWaveform,
  combinationGains,
  type CombinationName,
  combineCarriers,
  DataError,
  degrees,
  display,
  exercise,
  geometryFreePerTecu,
  gpsCaCode,
  ionosphereFree,
  isKeplerian,
  levelPhase,
  longestArc,
  md,
  melbourneWubbena,
  narrowLane,
  narrowLaneWavelength,
  op,
  orbitConstants,
  parameters,
  phaseArcs,
  Plot,
  result,
  rows,
  SECONDS_PER_DAY,
  selectSats,
  singlePointPositions,
  SPEED_OF_LIGHT,
  splitCodeBiases,
  studyData,
  summarize,
  thinObservations,
  threeCarrierWeights,
  timeSeries,
  toTable,
  wideLane,
  wideLaneWavelength,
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
const data = await studyData({
  dataset: "day-2020-177",
  needs: ["observations", "broadcast"],
  systems: ["G"],
  station: "ESBC00DNK",
});
data.chooseDays(["observations", "broadcast"], settings.system);
const observations = data.observations();
const orbits = data.broadcastOrbits();

const { series: everySeries, skipped } = allCarrierSeries(observations, {
  sats: selectSats(observations.sats, settings.system),
});
if (everySeries.length === 0) {
  throw new DataError(
    `No satellite of system ${settings.system} has two frequencies here. ${skipped[0] ?? ""}`,
  );
}
const span = (one: typeof everySeries[number]) => {
  const { start, end } = longestArc(phaseArcs(one));
  return end - start;
};
const wanted = settings.sat.toUpperCase();
const series = wanted
  ? carrierSeries(observations, wanted)
  : everySeries.map((one) => ({ one, rows: span(one) })).sort((a, b) => b.rows - a.rows)[0].one;
const arc = longestArc(phaseArcs(series));
const [f1, f2] = series.carriers.map(({ frequency }) => frequency);
display({
  "Station": observations.station.marker,
  "Satellite": series.sat,
  "Signals": series.carriers.flatMap(({ names }) => names),
  "Pass": `${series.epochs.at(arc.start)} to ${series.epochs.at(arc.end - 1)}`,
  "Satellites without two frequencies": skipped.length,
});

// %% [markdown]
// ## Where the two measurements come from
//
// A satellite multiplies a carrier by a ranging code $C$ and by the bits $D$ of its message, both ±1.
// GPS's L1 holds the civil code, and the P code a quarter of a cycle away:
//
// $$ s(t) = a_C\,C(t)\,D(t) \cos \omega_1 t + a_P\,P(t)\,D(t) \sin \omega_1 t $$
//
// The receiver times the code by the peak of its correlation with a copy (lesson 1), and the carrier by
// its phase. Each is good to a small part of its length, and a chip is 1540 cycles long. Newer signals
// multiply each chip by a square wave, a binary offset carrier (BOC), which sharpens the peak at the
// price of side peaks. Satellites can share a frequency because one's code hardly correlates with
// another's.

// %%
const SAMPLES = 8,
  waveform = (prn: number, cycles = 0) => codeWaveform(gpsCaCode(prn), SAMPLES, cycles);
const peaks = Object.entries({
  "C/A code": [waveform(1), waveform(1)],
  "the same as BOC(1, 1)": [waveform(1, 1), waveform(1, 1)],
  "another satellite's code": [waveform(2), waveform(1)],
}).flatMap(([signal, [received, copy]]) =>
  Array.from({ length: 4 * SAMPLES + 1 }, (_, k) => k - 2 * SAMPLES).map((delay) => ({
    signal,
    metres: delay / SAMPLES * SPEED_OF_LIGHT / CA_CHIP_RATE,
    correlation: codeCorrelation(received, copy, delay),
  }))
);
display(
  chart({
    title: "The peak that a receiver tracks",
    x: { label: "Delay of the copy (m)" },
    y: { label: "Correlation", grid: true },
    marks: [Plot.line(peaks, { x: "metres", y: "correlation", stroke: "signal" })],
  }),
  { fromData: false },
);

// %% [markdown]
// GLONASS's older signals do the reverse: one code for all, and a frequency for each channel $k$ from −7
// to 6, at $1602 + 0.5625\,k$ and $1246 + 0.4375\,k$ MHz. The digit in an observation's name, such as
// `C1C` or `L5Q`, is the band.

// %%
const carriers: [name: string, system: string, band: number, channel?: number][] = [
  ["GPS L1, Galileo E1", "G", 1],
  ["GPS L2", "G", 2],
  ["GPS L5, Galileo E5a", "G", 5],
  ["Galileo E5b, BeiDou B2I", "E", 7],
  ["Galileo E6", "E", 6],
  ["BeiDou B1I", "C", 2],
  ["BeiDou B3I", "C", 6],
  ["GLONASS G1, channel −7", "R", 1, -7],
  ["GLONASS G1, channel 6", "R", 1, 6],
  ["GLONASS G2, channel 0", "R", 2, 0],
];
display(
  carriers.map(([carrier, system, band, channel]) => {
    const hertz = carrierFrequency(system, band, channel);
    return { carrier, band, MHz: hertz / 1e6, cm: 100 * SPEED_OF_LIGHT / hertz };
  }),
  { caption: "Carriers and their wavelengths", digits: { MHz: 4, cm: 2 }, fromData: false },
);

// %% [markdown]
// ## What a measurement is made of
//
// On the frequency $f_i$, in metres:
//
// $$ R_i = r + I_i + K_i, \qquad \Phi_i = r - I_i + \lambda_i (N_i + w), \qquad
// I_i = \frac{40.3 \times 10^{16}}{f_i^2}\,\mathrm{TEC} $$
//
// The term $r$ holds all that is the same on every frequency: the distance, both clocks and the
// troposphere. The ionosphere $I$ delays the code and *advances* the phase. $K$ is a delay in the
// electronics, $N$ the unknown count of cycles, and $w$ the turn of one antenna against the other.
//
// Make up a measurement, and see which combination gives which ingredient back.

// %%
const made = { nonDispersive: 20_000_000, slantTecu: settings.slantTecu };
const one = codeAndPhase({ ...made, ambiguity: 12 }, f1);
const two = codeAndPhase({ ...made, ambiguity: 5 }, f2);
display({
  "first code (m)": one.code,
  "second code (m)": two.code,
  "ionosphere-free: (f1²·R1 − f2²·R2) / (f1² − f2²), gives r":
    (f1 ** 2 * one.code - f2 ** 2 * two.code) / (f1 ** 2 - f2 ** 2),
  "geometry-free: R2 − R1, gives the TEC": ((two.code - one.code) / geometryFreePerTecu(f1, f2))
    .toFixed(3),
  "Melbourne–Wübbena, gives N1 − N2":
    (melbourneWubbena(one.phase, two.phase, one.code, two.code, f1, f2) /
      wideLaneWavelength(f1, f2)).toFixed(3),
});

// %% [markdown]
// ## Noisy but true, precise but ambiguous
//
// Now the real pass. The geometry-free combinations $R_2 - R_1$ and $\Phi_1 - \Phi_2$ trace the same
// ionosphere. The phase is off by a constant, so we slide it onto the mean of the code. That is called
// **levelling**, and it gives the phase's precision with the code's level.

// %%
const combined = (name: CombinationName) => combineCarriers(series, name);
const overPass = (columns: Record<string, Float64Array>) =>
  toTable({ epochs: series.epochs, sats: [series.sat], columns }).slice(arc.start, arc.end);

const code = combined("geometry-free code");
const levelled = levelPhase(combined("geometry-free phase"), code, [arc], 1);
display(timeSeries(overPass({ "code": code, "levelled phase": levelled }), {
  title: `The geometry-free combinations of ${series.sat}`,
  value: ["code", "levelled phase"],
  label: "Second frequency's delay less the first's (m)",
}));

// %% [markdown]
// The curve can be negative, which no ionosphere can be, because it still holds $K_2 - K_1$. Clock
// products absorb the ionosphere-free part of the two delays; what is left on each code is its **group
// delay**, and the two always stand in the ratio $f_1^2 / f_2^2$. Lesson 9 separates them from the
// ionosphere.

// %%
const { clock, groupDelays } = splitCodeBiases(1, 2, f1, f2);
display({ "absorbed by the clock (m)": clock, "left on each code (m)": groupDelays }, {
  caption: "For K1 = 1 m and K2 = 2 m",
  fromData: false,
});

// %% [markdown]
// ## The price is noise
//
// A sum $a R_1 + b R_2$ of independent measurements has $\sqrt{a^2 + b^2}$ times their noise. The
// **wide lane** $(f_1 x_1 - f_2 x_2)/(f_1 - f_2)$ buys a long wavelength with much noise, and the
// **narrow lane** $(f_1 x_1 + f_2 x_2)/(f_1 + f_2)$ does the reverse. GRAPHIC, $(R_1 + \Phi_1)/2$, is
// free of the ionosphere on one frequency.
//
// To measure a code's noise, subtract a combination of phases with the same geometry and the same
// ionosphere. The prediction uses the two codes' own measured noise.

// %%
const noiseOf = (noisy: Float64Array, phase: Float64Array) =>
  summarize(noisy.map((value, k) => value - phase[k]).slice(arc.start, arc.end)).std;
const [sigma1, sigma2] = ([[0, 1], [1, 0]] as const).map((pair) =>
  noiseOf(series.carriers[pair[0]].code, combineCarriers(series, "divergence-free phase", pair))
);
const gain = (mix: typeof wideLane) =>
  combinationGains([mix(1, 0, f1, f2), mix(0, 1, f1, f2)], [f1, f2]).noise;
const predicted = (mix: typeof wideLane) =>
  Math.hypot(mix(sigma1, 0, f1, f2), mix(0, sigma2, f1, f2));
const line = (name: CombinationName, phase: CombinationName, mix: typeof wideLane) => ({
  combination: name,
  gain: gain(mix),
  predicted: predicted(mix),
  measured: noiseOf(combined(name), combined(phase)),
});
result(
  "noise",
  aq.from([
    { combination: "first code", gain: 1, predicted: null, measured: sigma1 },
    { combination: "second code", gain: 1, predicted: null, measured: sigma2 },
    line("ionosphere-free code", "ionosphere-free phase", ionosphereFree),
    line("narrow-lane code", "wide-lane phase", narrowLane),
    line("wide-lane code", "narrow-lane phase", wideLane),
    line("graphic", "ionosphere-free phase", (first) => first / 2),
  ]),
  {
    caption:
      "Noise (m). For GPS the book gives gains of 3 (ionosphere-free), 0.71 (narrow lane) and 0.5 (GRAPHIC)",
    digits: 3,
    key: true,
  },
);

// %% [markdown]
// ## Multipath
//
// The difference just used is the **multipath combination**. It is largest near the horizon, where the
// direct signal is weak and the antenna also hears the ground.

// %%
const solutions = singlePointPositions(thinObservations(observations, 900), orbits).positions;
const { site } = data.knownSite(observations, { solutions });
const everyError = everySeries.flatMap((each) => {
  const states = orbits.states(each.epochs, [each.sat]);
  return Array.from(codeMultipath(each)).flatMap((error, k) => {
    const state = states.length > 0 ? states.row(k) : null;
    if (!state || Number.isNaN(error)) return [];
    return {
      error,
      elevation: 5 * Math.floor(degrees(site.lookAt(state.position).elevation) / 5) + 2.5,
    };
  });
});
const byElevation = aq.from(everyError).groupby("elevation")
  .rollup({ samples: op.count(), rms: (d) => op.sqrt(op.mean(d.error ** 2)) }).orderby("elevation");
result("multipath", byElevation, {
  caption: "The first code's multipath and noise (m), by elevation (°)",
  rows: 4,
  digits: { elevation: 1 },
});
display(chart({
  title: "Multipath and noise of the first code, over all satellites",
  x: { label: "Elevation (°)" },
  y: { label: "RMS (m)", zero: true, grid: true },
  marks: [Plot.line(rows(byElevation), { x: "elevation", y: "rms", marker: true })],
}));

// %% [markdown]
// Multipath is geometry, so at a fixed antenna it returns when the satellite does. A GPS satellite
// makes two orbits in about a sidereal day, which is 236 s short of a day. Its own period, from
// Kepler's third law, says exactly how much earlier tomorrow's pattern comes.

// %%
const advances = orbits.records.filter(isKeplerian).filter(({ sat }) => sat[0] === "G").map((
  { sat, sqrtA, deltaN },
) => SECONDS_PER_DAY - 4 * Math.PI / (Math.sqrt(orbitConstants(sat).gm) / sqrtA ** 3 + deltaN));
display(
  advances.length > 0
    ? md`The median GPS satellite returns ${
      summarize(advances).median.toFixed(0)
    } s earlier each day. The orbits are kept a little faster than the stars, because their planes drift west.`
    : md`There are no GPS orbits in this data.`,
);

// %% [markdown]
// ## Three frequencies
//
// With three measurements, weights can be chosen to cancel two effects and keep one. The ionosphere's
// second-order term, in $1/f^3$, is about a centimetre. Is it worth removing?

// %%
const trio = [1, 2, 5].map((band) => carrierFrequency("G", band));
display(
  (["geometry", "firstOrder", "secondOrder"] as const).map((keep) => {
    const weights = threeCarrierWeights(trio, keep);
    return {
      keep,
      L1: weights[0],
      L2: weights[1],
      L5: weights[2],
      "noise gain": combinationGains(weights, trio).noise,
    };
  }),
  { caption: "Weights of the three GPS carriers", digits: 2, fromData: false },
);

// %% [markdown]
// Hardly: two millimetres of phase noise, times the first row's gain, is more than the term removed.
//
// ## Exercises
//
// 1. Galileo's E5b is at 1207.14 MHz and its E5a at 1176.45 MHz. How long is their wide lane, in metres?
// 2. By what factor does the ionosphere-free combination of GPS L1 and L5 amplify noise?
// 3. The antenna is turned once about its axis, which adds one cycle to both phases of this lesson's
//    satellite. By how many metres does the ionosphere-free phase change?
//
// Then set `system` to `E` and compare the multipath of the two constellations.

// %%
const [L1, , L5] = trio;
exercise({
  name: "Exercise 1",
  answer: null,
  expected: wideLaneWavelength(1207.14e6, L5),
  tolerance: 0.01,
  hint: "It is c / (f1 − f2).",
});
exercise({
  name: "Exercise 2",
  answer: null,
  expected: Math.hypot(ionosphereFree(1, 0, L1, L5), ionosphereFree(0, 1, L1, L5)),
  tolerance: 0.02,
  hint: "Take the root of the sum of the two squared weights.",
});
exercise({
  name: "Exercise 3",
  answer: null,
  expected: narrowLaneWavelength(f1, f2),
  tolerance: 0.001,
  hint: "Put λ1 and λ2 into the combination, and simplify.",
});
