// %% [markdown]
// # How good is the signal in space?
//
// Part of every range error is made before the signal leaves the satellite: the broadcast orbit and clock
// are predictions. Averaged over a satellite's users, that part is the signal-in-space range error,
// SISRE, and its rate is SISVE. A Moscow Aviation Institute thesis computed both for GPS and GLONASS over
// a week of October 2025. This notebook computes them for four constellations, first correctly and then
// in each of the thesis's ways, and tests whether its SISVE measures the satellites at all.

// %%
import {
  add,
  AntennaCatalogue,
  aq,
  BiasCatalogue,
  bySatellite,
  chart,
  check,
  comparisonEpochs,
  DataError,
  display,
  distribution,
  fromAxes,
  metadataOf,
  nominalAttitude,
  norm,
  op,
  orbitAxes,
  type OrbitSource,
  parameters,
  Plot,
  PreciseOrbits,
  productSeries,
  publishedTable,
  result,
  rows,
  type SignalErrorOptions,
  signalErrors,
  SISRE_METHODS,
  type SisreMethod,
  type SisreStatistics,
  sisreStatistics,
  sisreWeights,
  SPEED_OF_LIGHT,
  studyData,
  subtract,
  summarize,
  sunPosition,
  type System,
  SYSTEM_NAMES,
  timeSeries,
  toAxes,
  toTable,
  ValidBroadcastOrbits,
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
    label: "The correct method, the thesis's equations, or its program",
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

// %% [markdown]
// ## The data
//
// Broadcast records, antenna offsets, and the precise orbits and clocks of **one** producer, because each
// producer's clocks have a datum of their own. Each epoch uses the record with the nearest reference time,
// but only within the span that the record is meant for, and not while it says it is unhealthy.
// A receiver uses the last record that it received; that is not the default only because the times of
// reception in a merged file are those of whichever station supplied the record.

// %%
const data = await studyData({
  dataset: "day-2023-001",
  companions: ["common"],
  needs: ["broadcast", "orbits"],
  wants: ["antennas", "metadata"],
  systems: settings.systems as System[],
  paper: { from: "2025-10-15", days: 7, orbits: "GFZ rapid" },
});
const dates = data.chooseDays(["broadcast", "orbits"], settings.systems);
const { records } = data.broadcastOrbits(), worldwide = data.worldwide();
const broadcast = new ValidBroadcastOrbits(records, {
  selection: settings.selection as "nearest" | "received",
});
const precise = data.preciseOrbits({ product: settings.product, clockFiles: settings.clockFiles });
const metadata = metadataOf(data.optional("sinex-metadata", "rinex-nav"));
const antennas = new AntennaCatalogue(data.optional("antex", "sinex"), {
  frame: precise.frame,
  metadata,
});
const epochs = data.within(comparisonEpochs(precise.products, settings.step));
const everySeries = productSeries(data.files("sp3"), settings.systems, dates);

const common = {
  antennas,
  biases: new BiasCatalogue(data.optional("bias-sinex")),
  metadata,
  sats: settings.systems,
  beidouSignals: settings.beidouSignals as SisreMethod["beidouSignals"],
  gates: { position: settings.positionGate, clock: 1e-9 * SPEED_OF_LIGHT * settings.clockGateNs },
};
const options = {
  ...SISRE_METHODS[settings.method as keyof typeof SISRE_METHODS],
  ...common,
  removeSatelliteBias: settings.removeSatelliteBias,
  ...settings.antennaOffsets !== "method" && { antennaOffsets: settings.antennaOffsets },
} as SignalErrorOptions;
const errors = signalErrors(broadcast, precise, epochs, options);
const overall = sisreStatistics(errors, "system");
if (overall.length === 0) {
  throw new DataError(
    `No satellite has both a healthy record and an orbit and clock in ${precise.series}.`,
  );
}
display({
  "Precise product": `${precise.series}, of ${everySeries.map(({ name }) => name).join(", ")}`,
  "Method": settings.method,
  "Epochs": `${epochs.length}, from ${epochs.at(0)} to ${epochs.at(-1)}`,
});

// %% [markdown]
// What was left out, and which antenna offsets were at hand. A satellite without one borrows its
// constellation's median. **Where a constellation has none, its radial and clock errors are not real**, and
// its SISRE keeps the differences between the satellites' offsets.

// %%
const listed = (sats: string[]) => {
  const distinct = [...new Set(sats)];
  return distinct.length > 8 ? `${distinct.length} satellites` : distinct.join(" ");
};
result("screened", aq.from([...errors.screened], ["sat", "reason", "epochs"]), {
  caption: "Epochs left out",
  rows: 15,
});
result(
  "antennas",
  aq.from(
    [...Map.groupBy(errors.antennas, (use) => [use.sat[0], use.status, use.source].join()).values()]
      .map((uses) => ({
        system: uses[0].sat[0],
        offset: uses[0].status,
        satellites: listed(uses.map(({ sat }) => sat)),
        source: uses[0].source,
        notes: [...new Set(uses.flatMap(({ notes }) => notes))].filter((note) =>
          !note.includes("pattern")
        ).join("; "),
      })),
  ),
  { caption: "Antenna offsets" },
);

// %% [markdown]
// ## The algorithm, step by step
//
// For one constellation at one epoch, by the correct method. Errors are broadcast minus precise.
//
// **1. The same point.** A precise orbit describes the centre of mass, but the precise clock and the
// broadcast orbit describe the antenna, a metre or two nearer the Earth. The offset is given on the
// satellite's own axes, which turn to keep its panels on the Sun.
//
// **2. The same clock.** The periodic relativistic term, up to some metres, must be in both clocks or in
// neither; here it is in both. They must also refer to the same signals. Those of GPS and GLONASS do.
// BeiDou's broadcast clock and Galileo's I/NAV clock are shifted by the broadcast group delays.

// %%
const t = epochs.at(epochs.length >> 1);
const system = ["G", "R"].find((letter) => overall.some((one) => one.system === letter));
const atEpoch = system &&
  signalErrors(broadcast, precise, epochs.filter((time) => time.equals(t)), {
    ...common,
    sats: system,
  });
const members = !atEpoch
  ? []
  : atEpoch.antennas.filter((_, s) => !Number.isNaN(atEpoch.columns.sisre[s])).map(
    ({ sat, offset }) => {
      const ours = broadcast.at(sat, t)!, theirs = precise.at(sat, t)!;
      const antenna = add(
        theirs.position,
        fromAxes(nominalAttitude(theirs.position, sunPosition(t)), offset),
      );
      const [radial, along, cross] = toAxes(orbitAxes(theirs), subtract(ours.position, antenna));
      const clock = SPEED_OF_LIGHT * (ours.clock - theirs.clock);
      return { sat, offset: offset[2], radial, along, cross, clock, radius: norm(antenna) };
    },
  );
display(members.length > 0 ? members : "The worked example needs GPS or GLONASS.", {
  caption: `Errors at ${t} (m)`,
  digits: { offset: 3, radial: 3, along: 3, cross: 3, clock: 3, radius: 0 },
  rows: 6,
});

// %% [markdown]
// **3. What users see.** From a satellite the Earth fills a narrow cone, so a radial error reaches every
// user almost whole and the other two hardly at all. With $\theta$ a user's angle from the nadir, averaged
// over the ground that sees the satellite,
//
// $$ w_R^2 = \langle\cos^2\theta\rangle, \qquad w_T^2 = \tfrac12\,\langle\sin^2\theta\rangle $$
//
// **4. The datum.** An error common to a whole constellation goes into the receiver's clock and harms no
// position. So the mean $b$ of $w_R\,\Delta R - c\,\Delta t$ is removed at each epoch:
//
// $$ \mathrm{SISRE} = \sqrt{(w_R\,\Delta R - c\,\Delta t - b)^2 + w_T^2\,(\Delta A^2 + \Delta C^2)} $$

// %%
const ranges = members.map(({ radius, radial, clock }) =>
  sisreWeights(radius).radial * radial - clock
);
// A satellite that is over 10 m from the median is at fault, and stays out of the datum.
const { median } = summarize(ranges);
const datum = summarize(ranges.filter((range) => Math.abs(range - median) <= 10)).mean;
members.slice(0, 1).forEach(({ sat, radius, along, cross }) => {
  const weights = sisreWeights(radius);
  const sisre = Math.hypot(
    ranges[0] - datum,
    weights.transverse * along,
    weights.transverse * cross,
  );
  display({ sat, ...weights, "datum b (m)": datum, "SISRE (m)": sisre });
  check("The SISRE", sisre, atEpoch && atEpoch.columns.sisre[atEpoch.sats.indexOf(sat)], 1e-4);
});

const ORBITS = {
  "GPS": 26_560e3,
  "GLONASS": 25_510e3,
  "Galileo": 29_600e3,
  "BeiDou MEO": 27_906e3,
  "BeiDou IGSO, GEO": 42_164e3,
};
display(
  Object.entries(ORBITS).map(([orbit, radius]) => ({
    orbit,
    ...sisreWeights(radius),
    transverse_above_5_deg: sisreWeights(radius, 5).transverse,
  })),
  { caption: "The weights of each kind of orbit", digits: 3, fromData: false },
);

// %% [markdown]
// **5. The rate.** SISVE is the same average of the range error's time derivative. The line of sight
// $\mathbf e$ turns as the satellite moves, so a position error enters too:
//
// $$
// \mathrm{SISVE}^2 = \left\langle \left(\mathbf e \cdot \Delta\mathbf v + \dot{\mathbf e} \cdot
// \Delta\mathbf r - c\,\Delta\dot t\right)^2 \right\rangle, \qquad
// \dot{\mathbf e} = \frac{\mathbf v - (\mathbf e \cdot \mathbf v)\,\mathbf e}{\rho}
// $$
//
// The precise clock's rate is the slope between its tabulated values, so SISVE grows as they get closer.
//
// ## The whole constellations

// %%
const daily = sisreStatistics(errors, "day");
const HEADLINE = [
  "sisre_rms",
  "sisre_p95",
  "sisre_orbit_rms",
  "sisve_rms",
  "sisve_p95",
  "satellites",
  "samples",
  "antenna_offsets",
];
const digits = {
  sisre_rms: 3,
  sisre_p95: 3,
  sisre_p95_worst_day: 3,
  sisre_orbit_rms: 3,
  sisve_rms: 6,
  sisve_p95: 6,
};
result("daily", aq.from(daily).select("date", "system", HEADLINE), {
  caption: "SISRE (m) and SISVE (m/s) for each day",
  digits,
  key: true,
});
result("overall", aq.from(overall).select("system", "sisre_p95_worst_day", HEADLINE), {
  caption: "All days pooled. The thesis takes the worst day's 95% value for a span of days",
  digits,
});
result(
  "components",
  aq.from(overall).select(
    "system",
    "radial_mean",
    "radial_rms",
    "along_rms",
    "cross_rms",
    "clock_rms",
    "velocity_rms",
    "drift_rms",
    "antenna_offsets",
  ),
  { caption: "Orbit and clock errors (m), and those of their rates (m/s)" },
);
const satellites = aq.from(sisreStatistics(errors, "satellite"));
result("satellites", satellites.select("sat", "system", HEADLINE, "radial_mean", "clock_rms"), {
  caption: "Each satellite",
  digits,
  rows: 4,
});

// %%
const table = toTable(errors).filter((d) => d.sisre !== null).reify();
display(
  timeSeries(
    table.groupby("system", "time").rollup({ sisre: (d) => op.sqrt(op.mean(d.sisre ** 2)) }),
    {
      title: "SISRE of each constellation",
      subtitle: "RMS over its satellites",
      value: "sisre",
      by: "system",
      label: "SISRE (m), logarithmic",
      y: { type: "log", tickFormat: "~f" },
    },
  ),
);
display(distribution(table, {
  title: "Distribution of SISRE",
  value: "sisre",
  by: "system",
  label: "SISRE (m), logarithmic",
  x: { type: "log", tickFormat: "~f", domain: [0.01, 20], clamp: true },
}));
display(distribution(table.filter((d) => d.sisve !== null).derive({ mm: (d) => 1000 * d.sisve }), {
  title: "Distribution of SISVE",
  value: "mm",
  by: "system",
  label: "SISVE (mm/s), logarithmic",
  x: { type: "log", tickFormat: "~f", domain: [0.01, 10], clamp: true },
}));
for (const { system, antenna_offsets } of overall) {
  display(bySatellite(satellites.filter(aq.escape((d: SisreStatistics) => d.system === system)), {
    title: `SISRE of each ${SYSTEM_NAMES[system as System]} satellite`,
    subtitle: `Antenna offsets: ${antenna_offsets}`,
    value: "sisre_rms",
    by: "system",
    color: { legend: false },
    label: "RMS (m)",
    height: 210,
  }));
}

// %% [markdown]
// ## What each choice is worth
//
// The correct method with one thing changed at a time, and then the thesis's two versions whole. To save
// time, this section and the next two use an epoch about every 35 minutes. Older programs take the
// antenna offsets of the first frequency, which was harmless until GPS III got different ones for L1 and L2.

// %%
const sparse = epochs.filter((_, k) => k % Math.ceil(2100 / settings.step) === 0);
const statisticsOf = (
  changes: SignalErrorOptions,
  truth: OrbitSource = precise,
  sent = broadcast,
) => sisreStatistics(signalErrors(sent, truth, sparse, { ...changes, ...common }), "system");
const bySystem = (some: SisreStatistics[], value: (one: SisreStatistics) => number) =>
  Object.fromEntries(
    overall.map(({ system }) => [
      system,
      some.filter((one) => one.system === system).map(value)[0] ?? null,
    ]),
  );

const variants = Object.entries<SignalErrorOptions>({
  "Correct": {},
  "No antenna offsets": { antennaOffsets: "none" },
  "Offsets of the first frequency": { antennaOffsets: "first-frequency" },
  "Relativity in the broadcast clock only": { relativity: "broadcast-only" },
  "Clocks of different signals": { signalReference: false },
  "Mean clock as the datum": { datum: "clock" },
  "No datum removed": { datum: "none" },
  "Each satellite's bias removed": { removeSatelliteBias: true },
  "The thesis's weights": { weights: "thesis" },
  "Radial and clock squared apart": { formula: "thesis-listing" },
  "Velocity differenced over ±30 s": { differenceStep: 30 },
  "The thesis's equations": SISRE_METHODS.thesis,
  "The thesis's program": SISRE_METHODS["thesis-listing"],
}).map(([variant, changes]) => ({ variant, statistics: statisticsOf(changes) }));
const otherSelection = settings.selection === "nearest" ? "received" : "nearest";
variants.splice(1, 0, {
  variant: `The ${otherSelection} record`,
  statistics: statisticsOf(
    {},
    precise,
    new ValidBroadcastOrbits(records, { selection: otherSelection }),
  ),
});
result(
  "variants-sisre",
  aq.from(
    variants.map(({ variant, statistics }) => ({
      variant,
      ...bySystem(statistics, (one) => one.sisre_rms),
    })),
  ),
  { caption: "SISRE, RMS (m)", digits: 3 },
);
result(
  "variants-sisve",
  aq.from(
    variants.map(({ variant, statistics }) => ({
      variant,
      ...bySystem(statistics, (one) => 1000 * one.sisve_rms),
    })),
  )
    .filter(aq.escape((d: { variant: string }) => /Correct|±30|equations|program/.test(d.variant))),
  { caption: "SISVE, RMS (mm/s)", digits: 3 },
);

// %% [markdown]
// ## How much depends on the reference?
//
// The correct method against each precise product at hand. Precise GLONASS and BeiDou clocks contain code
// biases of the producer's receivers, which differ from satellite to satellite and count here as errors.

// %%
const comparable = everySeries.filter(({ products }) =>
  products.some(({ sats }) => sats.some((sat) => errors.sats.includes(sat)))
);
result(
  "products",
  aq.from(comparable.map(({ name, products }) => ({
    product: name,
    ...bySystem(statisticsOf({}, new PreciseOrbits(products)), (one) => one.sisre_rms),
  }))),
  { caption: "SISRE, RMS (m)", digits: 3 },
);

// %% [markdown]
// ## Is the thesis's SISVE an artefact?
//
// Its SISVE hardly moves from day to day, and is many times ours. The thesis does not show how it found
// velocities. So take the broadcast orbits as their *own* truth, which leaves no error at all, find one
// side's velocity by a central difference over $\pm h$, and run the thesis's program.

// %%
const published = publishedTable("mai-thesis-table-5-1");
display(published, {
  caption: "The thesis's table 5.1 (m, m/s)",
  digits: { ...digits },
  fromData: false,
});
const paperDays = rows<SisreStatistics>(published);
/** The published days pooled, each weighted by its number of satellites. */
function pooled(system: string, name: "sisre_rms" | "sisve_rms"): number {
  const own = paperDays.filter((day) => day.system === system);
  const total = (of: (day: SisreStatistics) => number) =>
    own.reduce((sum, day) => sum + day.satellites * of(day), 0);
  return Math.sqrt(total((day) => day[name] ** 2) / total(() => 1));
}

const thesisSystems = ["G", "R"].filter((letter) =>
  overall.some(({ system }) => system === letter)
);
const listing = { ...SISRE_METHODS["thesis-listing"], ...common, sats: thesisSystems };
const artefact = thesisSystems.length === 0
  ? []
  : [5, 10, 15, 30, 60].flatMap((differenceStep) =>
    sisreStatistics(
      signalErrors(broadcast, broadcast, sparse, { ...listing, differenceStep }),
      "system",
    )
      .map(({ system, sisve_rms }) => ({
        system,
        half_step: differenceStep,
        sisve: 1000 * sisve_rms,
      }))
  );
if (artefact.length > 0) {
  result("artefact", aq.from(artefact).groupby("half_step").pivot("system", "sisve"), {
    caption: "SISVE (mm/s) of error-free orbits, by half step (s)",
    digits: { G: 3, R: 3 },
  });
  display(chart({
    title: "SISVE of orbits that have no error",
    subtitle: "The dashed lines are the thesis's results for the real constellations",
    x: {
      type: "log",
      label: "Half step of the difference (s)",
      ticks: [5, 10, 15, 30, 60],
      tickFormat: "d",
    },
    y: {
      type: "log",
      tickFormat: "~f",
      label: "SISVE (mm/s), logarithmic",
      grid: true,
      nice: true,
    },
    marks: [
      Plot.line(artefact, { x: "half_step", y: "sisve", stroke: "system", marker: true }),
      Plot.ruleY(thesisSystems, {
        y: (one) => 1000 * pooled(one, "sisve_rms"),
        stroke: (one) => one,
        strokeDasharray: "4 3",
      }),
    ],
  }));
}

// %% [markdown]
// ## Published beside reproduced
//
// SISRE changes over the years as satellites are replaced, so the thesis's values get a verdict only on its
// own dates (`--paper`), within 10%. The artefact depends on the size of the orbits alone, and can be tested
// on any day, within 5%. The correct SISVE is set against the published one with a factor of two to spare.

// %%
const onPaperDays = worldwide &&
  daily.every(({ date }) => paperDays.some((day) => day.date === date));
const correct = variants[0].statistics, program = variants.at(-1)!.statistics;
result(
  "verdicts",
  verdicts(["G", "R"].flatMap((system) => {
    const name = SYSTEM_NAMES[system as System],
      own = (some: SisreStatistics[]) => some.find((one) => one.system === system);
    const sisre = pooled(system, "sisre_rms"), sisve = 1000 * pooled(system, "sisve_rms");
    const claim = (
      claim: string,
      published: number,
      value: number | undefined,
      factor: number,
      testable = true,
    ) => ({
      claim: `${name}: ${claim}`,
      published: published.toFixed(3),
      reproduced: value ? value.toFixed(3) : "–",
      holds: value && testable ? Math.max(value / published, published / value) < factor : null,
    });
    const errorFree = artefact.find((one) => one.system === system && one.half_step === 30)?.sisve;
    const transverse = sisreWeights(system === "G" ? ORBITS.GPS : ORBITS.GLONASS, 5).transverse;
    return [
      claim("SISRE by the thesis's program (m)", sisre, own(program)?.sisre_rms, 1.1, onPaperDays),
      claim("SISRE by the correct method (m)", sisre, own(correct)?.sisre_rms, 1.1, onPaperDays),
      claim(
        "SISVE by the correct method (mm/s)",
        sisve,
        1000 * (own(correct)?.sisve_rms ?? 0),
        2,
        worldwide,
      ),
      claim(
        "SISVE by the program, with ±30 s differences (mm/s)",
        sisve,
        1000 * (own(program)?.sisve_rms ?? 0),
        1.05,
        worldwide,
      ),
      claim("SISVE of error-free orbits, with ±30 s differences (mm/s)", sisve, errorFree, 1.05),
      {
        ...claim("transverse weight above 5°", system === "G" ? 0.141 : 0.19, transverse, 1.05),
        fromData: false,
      },
    ];
  })),
  { caption: "The thesis (its seven days pooled) beside this run", key: true },
);

// %% [markdown]
// ## Where the source is wrong or silent
//
// - It mentions neither antenna offsets nor relativity. Its GLONASS 95% values are only 1.3 times its RMS,
//   where noise gives 2: the mark of a bias, such as the antenna's two metres.
// - Its program squares the radial and clock errors apart, which its equation does not. They partly cancel.
// - Its SISVE is, to within a few percent, the truncation error of a ±30 s difference. That it used one is
//   our inference, from the test above.
// - Its weight of 0.19 for GLONASS does not follow from the geometry that it states.
// - Its results "for the whole week" are the rows of 21 October.
//
// ## What to try next
//
// - Set `removeSatelliteBias`. Which constellation's error is mostly a constant for each satellite?
// - Set `clockFiles` with a product that has 30 s clocks, and watch SISVE grow while SISRE stays.
// - Run `navigation-field` to see what these errors do to a position.
