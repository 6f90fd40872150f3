// %% [markdown]
// # Lesson 12: Precise point positioning
//
// Codes give metres. The carrier phase is a hundred times finer, and precise orbits and clocks are good
// to centimetres. *Can one receiver, with no other beside it, find itself to a centimetre?*
//
// The lesson follows sections 6.2 and 6.3.3 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013),
// *GNSS Data Processing*, volume I.

// %%
import {
  atMost,
  type Axes,
  BiasCatalogue,
  chart,
  check,
  claim,
  correctedRanges,
  cross,
  degrees,
  diagonalMatrix,
  display,
  distance,
  draw,
  drawing,
  exercise,
  explore,
  geometryMatrix,
  kalmanUpdate,
  md,
  measuredAccuracy,
  near,
  PALETTE,
  parameters,
  phaseWindUp,
  Plot,
  poleTide,
  pppInputs,
  type PppOptions,
  precisePointPositions,
  radians,
  type RangeTerm,
  result,
  rotateZ,
  studyData,
  subtract,
  summarize,
  sunElevationOverOrbit,
  sunPosition,
  thinObservations,
  type Time,
  timeSeries,
  toAxes,
  type Vec3,
  verdicts,
} from "orbitbook";

const TERMS: RangeTerm[] = [
  "windUp",
  "eccentricity",
  "receiverAntenna",
  "satelliteAntenna",
  "solidTide",
  "oceanLoading",
  "poleTide",
];
const settings = parameters({
  term: { value: "solidTide", label: "The term whose effect is drawn", choices: TERMS },
  maskDeg: { value: 7, label: "Elevation mask (°)", min: 0, max: 30 },
  step: { value: 300, label: "Seconds between the epochs used", choices: [30, 120, 300, 900] },
});

// %% [markdown]
// It can, with patience. The method is **precise point positioning** (PPP). A **static** solution knows
// that the antenna stands still, and a **kinematic** one finds a new position at each epoch.

// %%
const data = await studyData({
  dataset: "day-2018-001",
  companions: ["common"],
  needs: ["observations", "orbits"],
  wants: ["clocks", "antennas"],
  systems: ["G"],
  station: "ALGO00CAN",
});
const [day] = data.chooseDays(["observations", "orbits"], "G");
const inputs = pppInputs([
  ...data.files("rinex-obs", "sp3", "rinex-clock", "antex"),
  ...data.optional("dcb", "bias-sinex", "blq", "erp", "iers-eop"),
]);
const { orbits, corrections } = inputs, { maskDeg, step } = settings;
const observations = thinObservations(inputs.observations, step), { epochs } = observations;
display(md`The receiver is ${observations.station.marker}, on ${day}.`);

// %%
const solve = (options: PppOptions) =>
  precisePointPositions(observations, orbits, { ...corrections, sats: "G", maskDeg, ...options });
const still = solve({ terms: true }), moving = solve({ kinematic: true });
const measured = correctedRanges(still, orbits, { fewest: 4 });
// Continents move by centimetres a year, so an old survey will not do.
const known = data.knownSite(observations, { solutions: [still.final], tolerance: 0.02 });
const { site } = known, errorOf = (at: Vec3 | null) => at ? distance(at, site.position) : NaN;
const errors = Array.from(epochs, (time, k) => (
  { time: time.iso(), kinematic: errorOf(moving.position(k)), static: errorOf(still.position(k)) }
));
display(timeSeries(errors, {
  ...{ title: "From metres to centimetres", value: ["kinematic", "static"], label: "3D error (m)" },
  y: { type: "log", domain: [0.001, 10], clamp: true },
}));
display(md`The position of ${observations.station.marker} comes from ${known.source}.`);

// %% [markdown]
// ## Why waiting helps
//
// The library has formed the ionosphere-free code $R$ and phase $\Phi$ (lesson 6), and taken off every
// term that it can model. What is left for each satellite is
//
// $$ R = \rho + c\,\delta t + M\,\Delta Z + \varepsilon, \qquad
// \Phi = \rho + c\,\delta t + M\,\Delta Z + B + \epsilon $$
//
// Here $\rho$ is the distance and $\delta t$ the receiver's clock. $\Delta Z$ is the water vapour's delay
// at the zenith that the model missed, and $M$ maps it to the satellite's elevation (lesson 10). $B$, the
// **ambiguity**, is unknown, but constant along an **arc**: a stretch of tracking without a gap or a slip.
//
// At first a phase says nothing about the position, since any error can hide in $B$. But the satellite
// moves. A wrong position then changes its range by an amount that varies, and no constant can hide that.

// %%
const minutesOf = (time: Time) => time.since(measured[0].time) / 60;
const early = measured.filter(({ time }) => minutesOf(time) <= 120);
explore({
  minutes: { value: 60, min: 0, max: 120, step: 5, play: 6, label: "Time tracked (min)" },
  wrong: { value: "east", choices: ["east", "north", "up"], label: "The position is 1 m too far" },
}, ({ minutes, wrong }) => {
  const axis = ["east", "north", "up"].indexOf(wrong);
  const left = early[0].ranges.flatMap(({ sat }) => {
    const pass = early.filter(({ time }) => minutesOf(time) <= minutes).flatMap((
      { time, ranges },
    ) =>
      geometryMatrix(ranges.filter((one) => one.sat === sat))
        .map((row) => ({ sat, minute: minutesOf(time), cm: 100 * row[axis] }))
    );
    const { mean } = summarize(pass.map(({ cm }) => cm));
    return pass.map((one) => ({ ...one, cm: one.cm - mean }));
  });
  const { rms } = summarize(left.map(({ cm }) => cm));
  return [
    chart({
      title: "What no ambiguity can hide, one line for each satellite",
      x: { label: "Time tracked (min)", domain: [0, 120] },
      y: { label: "Range error less its mean (cm)", domain: [-60, 60], grid: true },
      marks: [Plot.line(left, { x: "minute", y: "cm", z: "sat", stroke: PALETTE[0] })],
    }),
    md`That is **${rms.toFixed(1)} cm** RMS, and a phase is good to about 1 cm.`,
  ];
});

// %% [markdown]
// **Exercise 1.** A satellite due east climbs from 30° to 40° of elevation. Our position is 1 m too far
// east. By how many centimetres does the error of its range change meanwhile? Give the size alone.

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 100 * (Math.cos(radians(30)) - Math.cos(radians(40))),
  unit: "cm",
  tolerance: 0.3,
  hint: "Only the part of our error that lies along the line of sight changes a range.",
  mistakes: [{ answer: 14.3, why: "That is for an error in height." }],
  solution: md`The error is $\cos E$ metres, and $0.866 - 0.766 = 0.100$ m.`,
});

// %% [markdown]
// ## A PPP filter by hand
//
// It is lesson 11c's Kalman filter with more unknowns: the position (constant), the clock (white noise),
// $\Delta Z$ (a random walk of 1 cm² an hour), and each satellite's $B$ (constant, until a new arc starts).
// We let $B$ be any real number, which makes this **float** PPP.
//
// Measurements with independent errors can be taken in one at a time. For one row $\mathbf g$ of
// $\mathbf G$ and one variance $\sigma^2$, no matrix needs inverting:
//
// $$ s = \mathbf g \mathbf P \mathbf g^T + \sigma^2, \qquad
// \mathbf x \leftarrow \mathbf x + \frac{\mathbf P \mathbf g^T}{s}\,(y - \mathbf g \mathbf x), \qquad
// \mathbf P \leftarrow \mathbf P - \frac{(\mathbf P \mathbf g^T)(\mathbf P \mathbf g^T)^T}{s} $$

// %%
const inner = (a: number[], b: number[]) => a.reduce((sum, value, i) => sum + value * b[i], 0);
function update(x: number[], P: number[][], g: number[], y: number, sigma: number) {
  const Pg = P.map((row) => inner(row, g)), s = inner(g, Pg) + sigma ** 2;
  const innovation = y - inner(g, x);
  for (let i = 0; i < x.length; i++) {
    x[i] += Pg[i] / s * innovation;
    for (let j = 0; j < x.length; j++) P[i][j] -= Pg[i] * Pg[j] / s;
  }
}
const trial = { state: [1, 2], covariance: [[4, 1], [1, 9]] };
const byLibrary = kalmanUpdate(trial, { design: [[1, -2]], observed: [5], noise: [0.25] });
update(trial.state, trial.covariance, [1, -2], 5, 0.5);
check("One measurement's update", trial, byLibrary, 1e-9);

// %% [markdown]
// The first three unknowns are east, north and up from the known position. The filter starts 100 m unsure
// of them, so it gains nothing from that choice, and we can read its error directly.
//
// Two refinements make this the library's model, so the answers must agree to a millimetre. The air can be
// thicker on one side, which takes two more unknowns, its **tilt** north and east. And $B$ may drift by 5 mm
// in an hour, to follow the orbits' errors. Each $\sigma$ comes from the library. It is larger for a low
// satellite, and where a precise clock had to be interpolated, which can cost a phase centimetres.

// %%
const sats = Object.keys(still.signals), CLOCK = 3;
// Each unknown's σ at the start, and how far it drifts in an hour (m).
const unknowns = [
  ...Array(4).fill([100, 0]), // East, north, up and the clock.
  [0.3, 0.01], // ΔZ.
  ...Array(2).fill([0.002, 0.0005]), // The tilt.
  ...sats.map(() => [100, 0.005]), // Each B.
];
const x = unknowns.map(() => 0), P = diagonalMatrix(unknowns.map(([start]) => start ** 2));
function forget(i: number, roughValue: number) {
  for (let j = 0; j < x.length; j++) P[i][j] = P[j][i] = 0;
  x[i] = roughValue;
  P[i][i] = 100 ** 2;
}
const history = measured.map(({ time, ranges }, k) => {
  const hours = time.since(measured[Math.max(0, k - 1)].time) / 3600;
  unknowns.forEach(([, drift], i) => P[i][i] += drift ** 2 * hours);
  forget(CLOCK, ranges[0].code - distance(ranges[0].position, site.position));
  for (const one of ranges) {
    const { sat, code, phase, azimuth: A, elevation: E } = one;
    const rho = distance(one.position, site.position), m = 1 / (Math.sin(E) * Math.tan(E) + 0.0032);
    const air = [one.wetMapping, m * Math.cos(A), m * Math.sin(A)]; // m is the tilt's mapping.
    const g = [...geometryMatrix([one])[0], ...air, ...sats.map(() => 0)];
    update(x, P, g, code - rho, one.codeSigma);
    if (Number.isNaN(phase)) continue;
    const B = 7 + sats.indexOf(sat);
    if (one.newArc) forget(B, phase - code);
    update(x, P, g.with(B, 1), phase - rho, one.phaseSigma);
  }
  const covariance = P.slice(0, 2).map((row) => row.slice(0, 2));
  return { minute: minutesOf(time), at: x.slice(0, 2), covariance };
});
check("The PPP position", x.slice(0, 3), site.toLocal(still.final!), 0.001);

// %%
explore({
  minutes: { value: 30, min: 5, max: 240, step: 5, play: 8, label: "Time tracked (min)" },
}, ({ minutes }) => {
  const path = history.filter(({ minute }) => minute <= minutes), { at, covariance } = path.at(-1)!;
  return [
    drawing({
      ...{ title: "Our filter closes in, with its 95% ellipse", axes: ["East (m)", "North (m)"] },
      ...{ x: [-1, 1], y: [-1, 1] },
      marks: [
        draw.line(path.map((one) => one.at), { color: "blue" }),
        draw.ellipse(at, { covariance, sigmas: 2.45 }, { color: "red", fill: true }),
        draw.point(at, { color: "blue" }),
        draw.point([0, 0], { shape: "cross" }),
      ],
    }),
    md`It is **${(100 * Math.hypot(...at)).toFixed(1)} cm** from the known position, on the map.`,
  ];
});

// %% [markdown]
// To make it kinematic, add `for (const i of [0, 1, 2]) forget(i, 0);` beside the clock's line. Then take
// out the phase's `update`, and see how far the codes get alone. The check will warn that you have left
// the library's model.
//
// **Exercise 2.** Over a day the filter tracks 31 satellites in 58 arcs, at 288 epochs. If a static
// solution were found all at once by least squares, with a clock at each epoch, one $\Delta Z$ for each
// hour, and neither tilt nor drift, how many unknowns would it have?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 3 + 288 + 24 + 58,
  hint: "Count one unknown each time that the filter would forget something.",
  mistakes: [{ answer: 346, why: "Each arc has its own ambiguity, not each satellite." }],
  solution: md`3 coordinates, 288 clocks, 24 delays and 58 ambiguities make 373.`,
});

// %% [markdown]
// ## What must be modelled
//
// A phase sees things that a code never could. The antennas are not points, and they turn (`windUp`,
// `satelliteAntenna`, `receiverAntenna`); the receiver's stands above its marker (`eccentricity`); and the
// ground itself moves with three tides. [Lesson 12b](12b-attitude-and-antennas.ipynb) and
// [lesson 12c](12c-tides.ipynb) work each by hand. Here the library solves again without each one that this
// data has an input for, to show why they are worth the trouble.
//
// Two more experiments need no switch. One drops the satellites that pass through the Earth's shadow. The
// other puts lesson 8b's P1 − C1 biases into the codes, as if we had taken one code for the other.

// %%
const largest = (values: Iterable<number>) => summarize(Array.from(values, Math.abs)).max;
const { columns } = still.terms!, noon = epochs.at(epochs.length >> 1);
const changes: Record<string, PppOptions> = {};
for (const term of TERMS) if (largest(columns[term]) > 0) changes[term] = { without: [term] };
const sunlit = sats.filter((sat) => {
  const state = orbits.at(sat, noon);
  return !state || Math.abs(degrees(sunElevationOverOrbit(state, sunPosition(noon)))) > 14;
});
if (sunlit.length < sats.length) changes["eclipsing satellites"] = { sats: sunlit };
const biases = new BiasCatalogue(data.optional("dcb", "bias-sinex"));
const p1MinusC1 = (sat: string) => biases.differential(sat, "C1W", "C1C", noon)?.metres ?? 0;
const codeBias = (sat: string, code: string, time: Time) =>
  (corrections.codeBias?.(sat, code, time) ?? 0) + (code[1] === "1" ? p1MinusC1(sat) : 0);
if (sats.some(p1MinusC1)) changes["P1 − C1"] = { codeBias };

// Fault exclusion is off, since it would fight the errors that we put in.
const both = (options: PppOptions) =>
  [false, true].map((kinematic) => solve({ ...options, kinematic, faultExclusion: false }));
const shift = (from: Vec3 | null, to: Vec3 | null) => {
  const [east, north, up] = from && to ? toAxes(site.axes, subtract(to, from)) : [NaN, NaN, NaN];
  return {
    east: 100 * east,
    north: 100 * north,
    up: 100 * up,
    flat: 100 * Math.hypot(east, north),
  };
};
const settled = [...epochs].filter((time) => minutesOf(time) >= 60), base = both({});
const experiments = Object.entries(changes).map(([without, options]) => {
  const [fixed, free] = both(options), end = shift(base[0].final, fixed.final);
  const track = settled.map((t) => ({
    time: t.iso(),
    ...shift(base[1].position(t), free.position(t)),
  }));
  if (without === settings.term && track.length > 1) {
    const title = `How far the kinematic position moves without ${without}`;
    display(timeSeries(track, { title, value: ["east", "north", "up"], label: "Shift (cm)" }));
  }
  return {
    without,
    range_max: options.without ? 100 * largest(columns[options.without[0]]) : null,
    static_horizontal: end.flat,
    static_up: end.up,
    kinematic_horizontal: summarize(track.map(({ flat }) => flat)).rms,
    kinematic_up: summarize(track.map(({ up }) => up)).rms,
  };
});
result("experiments", experiments, {
  caption: "Each term's size, and the shift without it: at the end, and RMS after an hour (cm)",
  ...{ digits: 1, key: true },
});
if (!changes[settings.term]) display(md`This data has no input for ${settings.term}.`);
// Orbits are fitted with one edition of the antenna calibrations, and belong with it.
for (const note of inputs.warnings.filter((text) => text.includes("calibration"))) {
  display(md`${note} Mixing editions can shift the position slightly.`);
}

// %% [markdown]
// A term's size in the range says little about its harm. Whatever is constant over an arc goes into $B$,
// whatever all satellites share goes into the clock, and a static day averages most of a tide away.
// [Lab 3](../labs/lab-3-ppp-terms.ipynb) takes you through them.
//
// **Exercise 3.** A forgotten term adds these values to one satellite's phase along an arc. Complete
// `harm`, which gives the RMS of what the ambiguity cannot absorb, in the same unit.

// %%
// deno-lint-ignore no-unused-vars
function harm(values: number[]): number {
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: harm,
  inputs: [[[120, 120, 120]], [[118, 120, 125, 121]], [[-3, 0, 9]]],
  expected: (values) => summarize(values.map((value) => value - summarize(values).mean)).rms,
  tolerance: 1e-6,
  hint: "Which constant fits a list of values best, by least squares?",
  mistakes: [{
    answer: (values) => summarize(values).rms,
    why: "That is the whole term, before the ambiguity has taken its part.",
  }],
  solution: md`The ambiguity takes the mean. Subtract it, and take the RMS of the rest.`,
});

// %% [markdown]
// ## Beside the book
//
// The first hour is slow because only the noisy code tells the filter about $B$. The book's **fast PPP**
// has a network send the ionosphere accurately, so that the two phases give $B$ within minutes. It says
// that the method is patented, and Orbitbook does not implement it.
//
// Most of its other results are plots of another station and day. These are the sizes that its text states.
// Its satellite offsets were in use from 1998 to 2006, and can be judged only on those years. For wind-up,
// which lesson 12b explains, we turn an antenna once under a satellite that is overhead.

// %%
const accuracy = {
  static_at_end: errorOf(still.final),
  kinematic_rms_after_1h: measuredAccuracy(settled.map((t) => moving.position(t)), site).rms3d,
  code_residual_rms: summarize(columns.residual).rms,
  phase_residual_rms: summarize(columns.phaseResidual).rms,
};
const caption = "3D errors, and what the static filter leaves unexplained (m)";
result("accuracy", [accuracy], { caption, digits: 3, key: true });

let cycles = 0;
const turns = [0, 90, 180, 270, 360].map((turn_deg) => {
  const east = rotateZ([1, 0, 0], radians(turn_deg)), up: Vec3 = [0, 0, 1];
  const overhead: Axes = [[1, 0, 0], [0, -1, 0], [0, 0, -1]];
  return {
    turn_deg,
    cycles: cycles = phaseWindUp(overhead, [east, cross(up, east), up], up, cycles),
  };
});
result("wind-up", turns, {
  caption: "Turning the receiver's antenna",
  digits: { cycles: 2 },
  fromData: false,
});

const said = (published: string, limit: number) => ({ ...atMost(limit), published });
const row = (name: string) => experiments.find(({ without }) => without === name);
const antenna = row("receiverAntenna"), biased = row("P1 − C1");
const sideways = antenna && antenna.static_horizontal / Math.abs(antenna.static_up);
const biasShift = biased && 10 * Math.hypot(biased.static_horizontal, biased.static_up);
const offset = row("satelliteAntenna")?.range_max, year = Number(noon.date().slice(0, 4));
const pole = corrections.pole?.(noon),
  wobble = pole && toAxes(site.axes, poleTide(site, noon, pole));
const [staticCm, kinematicCm] = Object.values(accuracy).map((metres) => 100 * metres);
const surveyed = { testable: known.independent },
  ofItsTime = { testable: year > 1998 && year < 2007 };
result(
  "verdicts",
  verdicts([
    claim("Static error (cm)", staticCm, said("centimetre level", 3), surveyed),
    claim("Kinematic error after an hour, RMS (cm)", kinematicCm, said("10 or better", 10)),
    claim("No receiver antenna: horizontal over vertical shift", sideways, said("vertical", 0.3)),
    claim("Wind-up for one turn (cycles)", Math.abs(cycles), near(1), { fromData: false }),
    claim("Largest satellite antenna term (cm)", offset, near(102.3), ofItsTime),
    claim("No P1 − C1: static shift (mm)", biasShift, said("a few", 10)),
    claim("Pole tide, vertical (mm)", wobble && 1000 * Math.abs(wobble[2]), atMost(25)),
    claim(
      "Pole tide, horizontal (mm)",
      wobble && 1000 * Math.hypot(wobble[0], wobble[1]),
      atMost(7),
    ),
  ]),
  { caption: "The book beside this run" },
);

// %% [markdown]
// Next, [lesson 12b](12b-attitude-and-antennas.ipynb) asks where exactly a signal starts and ends.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 6.55–59 | Float PPP | `precisePointPositions` | worked by hand | One measurement's update; The PPP position |
// | 6.74 | Fast PPP | | explained | |
