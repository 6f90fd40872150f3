// %% [markdown]
// # How good is the signal in space?
//
// Part of every range error is made before the signal leaves the satellite: the broadcast orbit and clock
// are predictions. Averaged over a satellite's users, that part is the signal-in-space range error,
// SISRE, and its rate is SISVE. A Moscow Aviation Institute thesis computed both for GPS and GLONASS over
// a week of October 2025. How large are they for each constellation, and how much do they owe to the method?

// %%
import {
  add,
  aq,
  between,
  bySatellite,
  check,
  claim,
  comparisonEpochs,
  DataError,
  display,
  distribution,
  dot,
  draw,
  drawing,
  explore,
  fromAxes,
  lineChart,
  md,
  near,
  nominalAttitude,
  norm,
  orbitAxes,
  type OrbitSource,
  parameters,
  Plot,
  PreciseOrbits,
  productSeries,
  publishedTable,
  radians,
  result,
  rows,
  scale,
  type SignalErrorOptions,
  signalErrors,
  signalErrorsByMethod,
  SISRE_METHODS,
  type SisreStatistics,
  sisreStatistics,
  sisreWeights,
  SPEED_OF_LIGHT,
  statistics,
  studyData,
  subtract,
  summarize,
  sunPosition,
  type System,
  SYSTEM_NAMES,
  timeSeries,
  toAxes,
  unit,
  type Vec3,
  verdicts,
} from "orbitbook";

const settings = parameters({
  systems: {
    value: ["G", "R", "E", "C"],
    label: "Constellations",
    choices: ["G", "R", "E", "C", "J"],
  },
  product: {
    value: "auto",
    label: "Precise product, by the start of its name (auto: the fullest)",
  },
  selection: {
    value: "nearest",
    label: "The record with the nearest reference time, or the last one received",
    choices: ["nearest", "received"],
  },
  clockFiles: {
    value: false,
    label: "Take the precise clocks from that product's clock RINEX files",
  },
  method: {
    value: "standard",
    label: "The standard method, or our reading of the thesis's equations or program",
    choices: ["standard", "thesis", "thesis-listing"],
  },
  antennaOffsets: {
    value: "method",
    label: "Antenna offsets (method: as the method says)",
    choices: ["method", "ionosphere-free", "first-frequency", "none"],
  },
  removeSatelliteBias: { value: false, label: "Also remove each satellite's median error" },
  beidouSignals: {
    value: "auto",
    label: "Signals of the precise BeiDou clocks (auto: by date)",
    choices: ["auto", "B1C/B2a", "B1I/B3I", "B1I/B2I"],
  },
  positionGate: { value: 1000, label: "Leave out position errors beyond this (m)", min: 0.1 },
  clockGateNs: { value: 1000, label: "Leave out clock errors beyond this (ns)", min: 0.1 },
  step: { value: 300, label: "Spacing of the epochs (s)", min: 30, max: 7200 },
});

const data = await studyData({
  dataset: "day-2023-001",
  companions: ["common"],
  needs: ["broadcast", "orbits"],
  wants: ["antennas", "metadata"],
  systems: settings.systems as System[],
  paper: { from: "2025-10-15", days: 7, orbits: "GFZ rapid" },
});
const dates = data.chooseDays(["broadcast", "orbits"], settings.systems);
const recordsBy = (selection: string) =>
  data.broadcastOrbits({ span: "fitted", selection: selection as "nearest" | "received" });
const broadcast = recordsBy(settings.selection), worldwide = data.worldwide();
const precise = data.preciseOrbits({ product: settings.product, clockFiles: settings.clockFiles });
const epochs = data.within(comparisonEpochs(precise.products, settings.step));
const common = {
  ...data.catalogues(precise.frame),
  sats: settings.systems,
  beidouSignals: settings.beidouSignals,
  gates: { position: settings.positionGate, clock: 1e-9 * SPEED_OF_LIGHT * settings.clockGateNs },
} as SignalErrorOptions;
const method = {
  ...SISRE_METHODS[settings.method as keyof typeof SISRE_METHODS],
  ...common,
  removeSatelliteBias: settings.removeSatelliteBias,
  ...settings.antennaOffsets !== "method" && { antennaOffsets: settings.antennaOffsets },
} as SignalErrorOptions;

const nameOf = (system: string) => SYSTEM_NAMES[system as System];
const each = (some: SisreStatistics[], value: (one: SisreStatistics) => string) =>
  new Intl.ListFormat("en-GB").format(some.map((one) => `${value(one)} for ${nameOf(one.system)}`));
const sisveMm = (one: SisreStatistics) => 1000 * one.sisve_rms;
const basis = data.synthetic ? "On synthetic data" : `Against ${precise.series}`;
const spread = { by: "system", x: { type: "log", domain: [0.01, 20], clamp: true } } as const;

// %% [markdown]
// ## The answer
//
// Broadcast orbits and clocks, less those of **one** precise product, since each producer's clocks have a
// datum of their own. A record counts only while it is healthy and within the span that it is meant for.

// %%
const errors = signalErrors(broadcast, precise, epochs, method);
const overall = sisreStatistics(errors, "system"), table = errors.table();
if (overall.length === 0) {
  throw new DataError(
    `No satellite has a healthy record within the gates of an orbit and clock in ${precise.series}.`,
  );
}

const ranked = overall.toSorted((a, b) => a.sisre_rms - b.sisre_rms);
const inMetres = each(ranked, (one) => `${one.sisre_rms.toFixed(2)} m`);
const rates = each(ranked, (one) => `${sisveMm(one).toFixed(2)} mm/s`);
const bare = each(ranked.filter((one) => one.antenna_offsets === "none"), () => "");
const findings = md`${basis}, by the ${settings.method} method, the RMS range error is
  **${inMetres}**. That of the range rate is ${rates}.
  ${bare && `No antenna offsets were applied ${bare}, which can overstate the error.`}`;
display(findings, { lead: true });
display(distribution(table, { ...spread, value: "sisre", label: "SISRE (m)" }), { lead: true });

// %% [markdown]
// ## The algorithm, step by step
//
// For one epoch of GPS or GLONASS, by the standard method. Errors are broadcast minus precise.
//
// **1. The same point.** A precise orbit describes the centre of mass, but the precise clock and the
// broadcast orbit describe the antenna, a metre or two nearer the Earth. The offset is given on the
// satellite's own axes, which turn to keep its panels on the Sun.
//
// **2. The same clock.** The periodic relativistic term, up to some metres, must be in both clocks or in
// neither; here it is in both. They must also refer to the same signals. Those of GPS and GLONASS do.
// BeiDou's broadcast clock and Galileo's I/NAV clock need shifting by the broadcast group delays.

// %%
const t = epochs.at(epochs.length >> 1);
const thesisSystems = ["G", "R"].filter((one) => overall.some(({ system }) => system === one));
const instant = signalErrors(broadcast, precise, t, common);
const library = rows<Record<string, number>>(instant.table());
const members = instant.antennas.flatMap(({ sat, offset }, s) => {
  if (sat[0] !== thesisSystems[0] || library[s].sisre === null) return [];
  const sent = broadcast.at(sat, t)!, truth = precise.at(sat, t)!;
  const body = nominalAttitude(truth.position, sunPosition(t));
  const antenna = add(truth.position, fromAxes(body, offset));
  const [radial, along, cross] = toAxes(orbitAxes(truth), subtract(sent.position, antenna));
  return { sat, radial, along, cross, clock: SPEED_OF_LIGHT * (sent.clock - truth.clock) };
});
const [first] = members, expected = library[instant.sats.indexOf(first?.sat)];
if (first) {
  display(members, { caption: `Errors at ${t} (m)`, digits: 3, rows: 6 });
  const { radial, along, cross } = first;
  check(`The orbit error of ${first.sat}`, { radial, along, cross }, expected, 1e-4);
} else display(md`The worked example needs GPS or GLONASS.`);

// %% [markdown]
// **3. What users see.** From a satellite the Earth fills a narrow cone, so a radial error reaches every
// user almost whole and the other two hardly at all. With $\theta$ a user's angle from the nadir, averaged
// over the ground that sees the satellite,
//
// $$ w_R^2 = \langle\cos^2\theta\rangle, \qquad w_T^2 = \tfrac12\,\langle\sin^2\theta\rangle $$

// %%
const EARTH = 6371e3, rms = (values: number[]) => summarize(values).rms;
/** Lines of sight to a satellite from users spread evenly under it, on its radial, along and cross axes. */
const sightLines = (radius: number) =>
  Array.from({ length: 2000 }, (_, k): Vec3 => {
    const up = 1 - (1 - EARTH / radius) * (k + 0.5) / 2000, aside = EARTH * Math.sqrt(1 - up ** 2);
    return [radius - EARTH * up, aside * Math.cos(2.399963 * k), aside * Math.sin(2.399963 * k)];
  });
const GPS = 26_560e3, GLONASS = 25_510e3;
const ORBITS = { GPS, GLONASS, Galileo: 29_600e3, "BeiDou MEO": 27_906e3, "IGSO, GEO": 42_164e3 };
const radial = rms(sightLines(GPS).map((line) => unit(line)[0]));
const transverse = Math.sqrt((1 - radial ** 2) / 2);
check("The pair of weights for GPS", { radial, transverse }, sisreWeights(GPS), 1e-5);
const weights = Object.entries(ORBITS).map(([orbit, r]) => ({ orbit, ...sisreWeights(r) }));
display(weights, { caption: "The weights of each kind of orbit", digits: 3, fromData: false });

// %%
explore({
  km: { value: 26_560, min: 8000, max: 42_200, step: 20, label: "Radius of the orbit (km)" },
  maskDeg: { value: 0, min: 0, max: 40, step: 1, label: "Elevation mask (°)" },
}, ({ km, maskDeg }) => {
  const r = 1000 * km / EARTH, mask = radians(maskDeg), weights = sisreWeights(1000 * km, maskDeg);
  const edge = Math.acos(Math.cos(mask) / r) - mask, satellite = [r, 0];
  const [north, south] = [edge, -edge].map((angle) => [Math.cos(angle), Math.sin(angle)]);
  const marks = [
    draw.ellipse([0, 0], 1, { label: "Earth" }),
    draw.ellipse([0, 0], 1, { arc: [-edge, edge], color: "blue", width: 4 }),
    draw.line([north, satellite, south], { color: "blue" }),
    draw.line([[1, 0], satellite], { faint: true }),
    draw.angle(satellite, [0, 0], north, { label: "θ", radius: 90, color: "blue" }),
    draw.arrow(satellite, [r + 0.8, 0], { label: "ΔR", color: "red", tip: true }),
    draw.arrow(satellite, [r, 0.8], { label: "ΔA", color: "red", tip: true }),
    draw.point(satellite),
  ];
  const figure = drawing({ title: "A satellite's users", x: [-1.2, 8.2], y: [-1.3, 1.3], marks });
  const [up, aside] = [weights.radial, weights.transverse].map((weight) => weight.toFixed(3));
  return [figure, md`They see **${up}** of a radial error, and **${aside}** of a transverse one.`];
}, { fromData: false });

// %% [markdown]
// **4. The datum.** An error common to a whole constellation goes into the receiver's clock and harms no
// position. So the mean $b$ of $w_R\,\Delta R - c\,\Delta t$ is removed at each epoch:
//
// $$ \mathrm{SISRE} = \sqrt{(w_R\,\Delta R - c\,\Delta t - b)^2 + w_T^2\,(\Delta A^2 + \Delta C^2)} $$
//
// **5. The rate.** SISVE is the same average of the range error's time derivative. The line of sight
// $\mathbf e$, of length $\rho$, turns as the satellite moves, so a position error enters too:
//
// $$
// \mathrm{SISVE}^2 = \left\langle \left(\mathbf e \cdot \Delta\mathbf v + \dot{\mathbf e} \cdot
// \Delta\mathbf r - c\,\Delta\dot t\right)^2 \right\rangle, \qquad
// \dot{\mathbf e} = \frac{\mathbf v - (\mathbf e \cdot \mathbf v)\,\mathbf e}{\rho}
// $$
//
// The precise clock's rate is the slope between its tabulated values, so SISVE grows as they get closer.

// %%
if (first) {
  const weightsOf = (sat: string) => sisreWeights(norm(precise.at(sat, t)!.position));
  const ranges = members.map(({ sat, radial, clock }) => weightsOf(sat).radial * radial - clock);
  // A satellite that is over 10 m from the median is at fault, and stays out of the datum.
  const { median } = summarize(ranges);
  const datum = summarize(ranges.filter((range) => Math.abs(range - median) <= 10)).mean;
  const aside = weightsOf(first.sat).transverse * Math.hypot(first.along, first.cross);
  const sisre = Math.hypot(ranges[0] - datum, aside);
  check("The SISRE", sisre, expected.sisre, 1e-4);

  const truth = precise.at(first.sat, t)!, v = toAxes(orbitAxes(truth), truth.velocity);
  const rates = sightLines(norm(truth.position)).map((line) => {
    const e = unit(line), turning = scale(subtract(v, scale(e, dot(e, v))), 1 / norm(line));
    return dot(e, [expected.vradial, expected.valong, expected.vcross]) +
      dot(turning, [first.radial, first.along, first.cross]) - expected.ddrift_mps;
  });
  // A satellite whose rates were screened out has no SISVE.
  if (expected.sisve !== null) check("The SISVE", rms(rates), expected.sisve, 1e-6);
  display([{ sat: first.sat, datum, sisre, sisve: rms(rates) }], { caption: "In m and m/s" });
}

// %% [markdown]
// ## The whole constellations

// %%
const HEADLINE = aq.matches(/^sis.e_(rms|p95|orbit_rms)$|^(satellites|samples|antenna_offsets)$/);
const PARTS = aq.matches(/^(radial|along|cross|clock|velocity|drift)_|^antenna_offsets$/);
const digits = { sisre_rms: 3, sisre_p95: 3, sisre_orbit_rms: 3, sisve_rms: 6, sisve_p95: 6 };
const satellites = sisreStatistics(errors, "satellite");
const daily = aq.from(sisreStatistics(errors, "day")).select("date", "system", HEADLINE);
result("daily", daily, { caption: "SISRE (m) and SISVE (m/s) for each day", digits, key: true });
const caption = "All days pooled. For a span of days, the thesis takes the worst day's 95% value";
const pool = aq.from(overall).select("system", "sisre_p95_worst_day", HEADLINE);
result("overall", pool, { caption, digits });
result("components", aq.from(overall).select("system", PARTS), {
  caption: "Orbit and clock errors (m), and those of their rates (m/s)",
});
const chosen = aq.from(satellites).select("sat", "system", HEADLINE, "radial_mean", "clock_rms");
result("satellites", chosen, { caption: "Each satellite", digits, rows: 4 });

// %%
display(timeSeries(statistics(table, { of: "sisre", by: ["system", "time"], measures: "rms" }), {
  title: "SISRE of each constellation",
  value: "sisre_rms",
  by: "system",
  label: "RMS over its satellites (m)",
  y: { type: "log", nice: false },
}));
const inMm = table.derive({ value: (d) => d.sisve === null ? null : 1000 * d.sisve });
display(distribution(inMm, { ...spread, value: "value", label: "SISVE (mm/s)" }));
const bars = { value: "sisre_rms", by: "system", label: "RMS (m)", color: { legend: false } };
for (const [system, own] of Map.groupBy(satellites, (one) => one.system)) {
  const title = `SISRE of each ${nameOf(system)} satellite`;
  display(bySatellite(own, { ...bars, title, height: 210 }));
}

// %% [markdown]
// What was left out, and which antenna offsets were at hand. A satellite without one borrows its
// constellation's median. **Where a constellation has none, its radial and clock errors are not real**, and
// its SISRE keeps the differences between the satellites' offsets.

// %%
result("screened", aq.from([...errors.omitted], ["sat", "reason", "epochs"]), {
  caption: "Epochs left out",
});
const alike = Map.groupBy(errors.antennas, ({ sat, status, source }) => sat[0] + status + source);
const offsets = [...alike.values()].map((uses) => {
  const [{ sat: [system], status, source }] = uses, sats = [...new Set(uses.map(({ sat }) => sat))];
  const notes = [...new Set(uses.flatMap((use) => use.notes))].filter((x) => !/pattern/.test(x));
  const satellites = sats.length > 8 ? `${sats.length} satellites` : sats.join(" ");
  return { system, offset: status, satellites, source, notes: notes.join("; ") };
});
result("antennas", offsets, { caption: "Antenna offsets" });

// %% [markdown]
// ## What each choice is worth
//
// The standard method with one thing changed at a time, and then the thesis's equations and its program
// whole. The thesis is silent on antenna offsets, so our readings of it apply none. From here on, an epoch
// about every 35 minutes is enough.
//
// A receiver uses the last record that it received. That is not the default only because the times of
// reception in a merged file are those of whichever station supplied the record. Offsets of the first
// frequency were harmless until GPS III got different ones for L1 and L2.

// %%
const sparse = epochs.filter((_, k) => k % Math.ceil(2100 / settings.step) === 0);
/** A function that gives the statistics of these orbits by a changed method. */
function measurer(truth: OrbitSource, sent = broadcast, sats = settings.systems) {
  const errorsBy = signalErrorsByMethod(sent, truth, sparse, { ...common, sats });
  const { gates, beidouSignals } = common;
  return (changes: SignalErrorOptions = {}) =>
    sisreStatistics(errorsBy({ ...changes, gates, beidouSignals }), "system");
}
function bySystem(some: SisreStatistics[], value = (one: SisreStatistics) => one.sisre_rms) {
  const found = new Map(some.map((one) => [one.system, value(one)]));
  return Object.fromEntries(overall.map(({ system }) => [system, found.get(system) ?? NaN]));
}

const measure = measurer(precise), standard = measure();
const other = settings.selection === "nearest" ? "received" : "nearest";
const variants = Object.entries({
  "Standard": standard,
  [`The ${other} record`]: measurer(precise, recordsBy(other))(),
  "No antenna offsets": measure({ antennaOffsets: "none" }),
  "Offsets of the first frequency": measure({ antennaOffsets: "first-frequency" }),
  "Relativity in the broadcast clock only": measure({ relativity: "broadcast-only" }),
  "Clocks of different signals": measure({ signalReference: false }),
  "Mean clock as the datum": measure({ datum: "clock" }),
  "No datum removed": measure({ datum: "none" }),
  "Each satellite's bias removed": measure({ removeSatelliteBias: true }),
  "The thesis's weights": measure({ weights: "thesis" }),
  "Radial and clock squared apart": measure({ formula: "thesis-listing" }),
  "Velocity differenced over ±30 s": measure({ differenceStep: 30 }),
  "The thesis's equations": measure(SISRE_METHODS.thesis),
  "The thesis's program, with ±30 s": measure(SISRE_METHODS["thesis-listing"]),
});
const ofRanges = variants.map(([variant, some]) => ({ variant, ...bySystem(some) }));
result("variants-sisre", ofRanges, { caption: "SISRE, RMS (m)", digits: 3 });
const ofRates = variants.filter(([variant]) => /Standard|±30|equations/.test(variant))
  .map(([variant, some]) => ({ variant, ...bySystem(some, sisveMm) }));
result("variants-sisve", ofRates, { caption: "SISVE, RMS (mm/s)", digits: 3 });

// %% [markdown]
// The reference matters too. Precise GLONASS and BeiDou clocks contain code biases of the producer's
// receivers, which differ from satellite to satellite and count here as errors.

// %%
const products = productSeries(data.files("sp3"), errors.sats, dates).map(({ name, products }) => {
  const known = name === precise.series && !settings.clockFiles;
  const against = known ? standard : measurer(new PreciseOrbits(products))();
  return { product: name, ...bySystem(against) };
});
result("products", products, { caption: "SISRE against each product, RMS (m)", digits: 3 });

// %% [markdown]
// ## What does the thesis's SISVE measure?
//
// Its SISVE moves by under 1% from day to day, and it does not say how it finds velocities. Here is a
// hypothesis of ours. Take the broadcast orbits as their *own* truth, which leaves no error at all, find one
// side's velocity by a central difference over $\pm h$, and run the thesis's program. What remains is the
// difference's truncation error, which grows as $h^2$ and depends only on the size of the orbits.

// %%
const published = publishedTable("mai-thesis-table-5-1");
const paperDays = rows<SisreStatistics>(published);
display(published, { caption: "The thesis's table 5.1 (m, m/s)", digits, fromData: false });
/** The published days pooled, each weighted by its number of satellites. */
function pooled(system: string, value = (day: SisreStatistics) => day.sisre_rms) {
  const own = paperDays.filter((day) => day.system === system);
  return +rms(own.flatMap((day) => Array(day.satellites).fill(value(day)))).toFixed(3);
}

function programAgainst(truth: OrbitSource) {
  const measure = thesisSystems.length > 0 ? measurer(truth, broadcast, thesisSystems) : () => [];
  return (differenceStep: number) =>
    measure({ ...SISRE_METHODS["thesis-listing"], differenceStep });
}
const errorFree = programAgainst(broadcast);
const artefact = [5, 10, 15, 30, 60].flatMap((half_step) =>
  errorFree(half_step).map((one) => ({ ...one, half_step, sisve: sisveMm(one) }))
);
if (artefact.length > 0) {
  result("artefact", aq.from(artefact).groupby("half_step").pivot("system", "sisve"), {
    caption: "SISVE (mm/s) of error-free orbits, by half step (s)",
    digits: { G: 3, R: 3 },
  });
  const levels = thesisSystems.map((system) => ({ system, sisve: pooled(system, sisveMm) }));
  display(lineChart(artefact, {
    title: "SISVE of orbits that have no error",
    subtitle: "The dashed lines are the thesis's results for the real constellations",
    over: "half_step",
    value: "sisve",
    by: "system",
    label: "SISVE (mm/s)",
    marker: true,
    x: { type: "log", label: "Half step of the difference (s)", ticks: [5, 10, 15, 30, 60] },
    y: { type: "log" },
    marks: [Plot.ruleY(levels, { y: "sisve", stroke: "system", strokeDasharray: "4 3" })],
  }));
  const at30 = artefact.filter((one) => one.half_step === 30);
  const theirs = each(at30, (one) => `${pooled(one.system, sisveMm).toFixed(2)} mm/s`);
  const ours = each(at30, (one) => sisveMm(one).toFixed(2));
  const finding = md`The thesis's range-rate error, ${theirs}, may come from its arithmetic:
    error-free orbits give ${ours} if velocity is a ±30 s difference.`;
  display(finding, { lead: !data.synthetic });
}

// %% [markdown]
// ## Published beside reproduced
//
// The thesis's figures came from its program, so they are set beside our reading of that, with exact
// velocities: the ±30 s was chosen to match them, and can earn no verdict. Satellites are replaced over the
// years, so these figures, its days pooled, are judged only on those days (`--paper`). It gives its weights as
// approximate, from a model of users above 5°, without saying how they were averaged. Ours are those of step 3.

// %%
const testable = worldwide && dates.every((date) => paperDays.some((day) => day.date === date));
const listed = programAgainst(precise)(0);
const sisre = bySystem(listed), sisve = bySystem(listed, sisveMm);
const weight = (radius: number) => sisreWeights(radius, 5).transverse, always = { fromData: false };
const claims = [
  ...["G", "R"].flatMap((one) => [
    claim(`${nameOf(one)}: SISRE, RMS (m)`, sisre[one], near(pooled(one)), { testable }),
    claim(`${nameOf(one)}: SISVE, RMS (mm/s)`, sisve[one], near(pooled(one, sisveMm)), {
      testable,
    }),
  ]),
  claim("GLONASS's SISRE over GPS's", sisre.R / sisre.G, near(2), { testable }),
  claim("GLONASS's SISVE over GPS's", sisve.R / sisve.G, between(1.5, 1.7), { testable }),
  claim("GPS: transverse weight above 5°", weight(GPS), near(0.141), always),
  claim("GLONASS: transverse weight above 5°", weight(GLONASS), near(0.19), always),
];
result("verdicts", verdicts(claims), { caption: "The thesis beside this run", key: true });

// %% [markdown]
// ## Notes on the source
//
// - Its program squares the radial and clock errors apart, which its equation does not. They partly cancel.
// - Its transverse weight for GLONASS, which it takes from an earlier report, is 35% above its weight for GPS.
//   The orbits' radii allow 4%, and $w_R^2 + 2 w_T^2$, which is 1 for GPS, becomes 1.03.
// - Its results for the whole week are the rows of 21 October, so we pool its table instead.
// - It is silent on antenna offsets and relativity, and lists only parts of its program.
//
// `docs/errata/mai-thesis.md` has the evidence.
//
// ## What to try next
//
// - Set `removeSatelliteBias`. Which constellation's error is mostly a constant for each satellite?
// - Set `clockFiles` with a product that has 30 s clocks, and watch SISVE grow while SISRE stays.
// - Run `navigation-field` to see what these errors do to a position.
