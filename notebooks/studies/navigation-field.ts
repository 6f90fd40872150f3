// %% [markdown]
// # Where on Earth is the fix best?
//
// Suppose that a receiver had no noise and no atmosphere above it. Its position would still be wrong,
// because the broadcast orbits and clocks are. Mapping that error gives the *navigation field*. A Moscow
// Aviation Institute thesis (section 2.4) mapped it for GPS, GLONASS and the two together, over Russia and
// the world. This notebook does so for four constellations, and then runs the rather different
// computation that the thesis's program makes. Read `signal-in-space` first: the errors come from there.

// %%
import {
  AntennaCatalogue,
  aq,
  BiasCatalogue,
  chart,
  check,
  comparisonEpochs,
  DataError,
  dilutionOfPrecision,
  display,
  dot,
  fieldMap,
  type FieldOptions,
  geometryMatrix,
  type Grid,
  leastSquares,
  md,
  metadataOf,
  type NavigationField,
  navigationField,
  op,
  parameters,
  Plot,
  progress,
  publishedTable,
  radians,
  result,
  rows,
  type SignalErrorOptions,
  signalErrors,
  SISRE_METHODS,
  sisreStatistics,
  Site,
  studyData,
  subtract,
  summarize,
  type System,
  SYSTEM_NAMES,
  unit,
  UsageError,
  ValidBroadcastOrbits,
  verdicts,
} from "orbitbook";

const settings = parameters({
  combinations: {
    value: ["G", "R", "E", "C", "GR", "GREC"],
    label: "The constellations of each receiver; those that the data lacks are left out",
  },
  spacingDeg: {
    value: 4,
    label: "Size of a cell of the world maps (°); the thesis has 2",
    min: 0.5,
    max: 30,
  },
  step: { value: 600, label: "Spacing of the epochs (s); the thesis has 300", min: 30, max: 7200 },
  region: {
    value: [42, 78, 28, 180],
    label: "Region: south, north, west, east (°); Russia",
    min: -180,
    max: 360,
  },
  maskDeg: { value: 5, label: "Elevation mask (°)", min: 0, max: 45 },
  maxPdop: { value: 6, label: "A fix with a larger PDOP is unavailable", min: 1, max: 100 },
  product: {
    value: "auto",
    label: "Precise product, by the start of its name (auto: the fullest)",
  },
  method: {
    value: "standard",
    label: "The correct method, the thesis's equations, or its program",
    choices: ["standard", "thesis", "thesis-listing"],
  },
});
if (settings.region.length !== 4) {
  throw new UsageError("region takes four numbers: south,north,west,east.");
}
const method = settings.method as keyof typeof SISRE_METHODS;
const [south, north, west, east] = settings.region;
const region = { south, north, west, east };

// %% [markdown]
// ## The data
//
// By default the grid is coarser than the thesis's, so that the notebook runs in seconds. Set
// `spacingDeg=2` and `step=300` for the full one. A satellite counts only while it is healthy *and* has a
// precise orbit and clock, so a gap in the precise product shows as lost availability.

// %%
const wanted = settings.combinations.map((one) => one.toUpperCase());
const systems = [...new Set(wanted.join(""))] as System[];
if (systems.length === 0 || !systems.every((letter) => letter in SYSTEM_NAMES)) {
  throw new UsageError("combinations takes constellation letters, such as G,E,GE.");
}
const data = await studyData({
  dataset: "day-2023-001",
  companions: ["common"],
  needs: ["broadcast", "orbits"],
  wants: ["antennas", "metadata"],
  systems,
  paper: { from: "2025-10-15", days: 7, orbits: "GFZ rapid" },
});
data.chooseDays(["broadcast", "orbits"], systems);
const broadcast = new ValidBroadcastOrbits(data.broadcastOrbits().records);
const worldwide = data.worldwide();
const precise = data.preciseOrbits({ product: settings.product });
const metadata = metadataOf(data.optional("sinex-metadata", "rinex-nav"));
const antennas = new AntennaCatalogue(data.optional("antex", "sinex"), {
  frame: precise.frame,
  metadata,
});
const biases = new BiasCatalogue(data.optional("bias-sinex"));
const epochs = data.within(comparisonEpochs(precise.products, settings.step));
const dates = [...new Set(Array.from(epochs, (time) => time.date()))];
const onDate = (date: string) => epochs.filter((time) => time.date() === date);

const errorsOn = (some: Grid, options: SignalErrorOptions = SISRE_METHODS[method]) =>
  signalErrors(broadcast, precise, some, { sats: systems, antennas, biases, metadata, ...options });
const errorsByDay = dates.map((date) => errorsOn(onDate(date)));
const inputs = errorsByDay.flatMap((errors) => sisreStatistics(errors, "day"));
const present = (letter: string) => inputs.some(({ system }) => system === letter);
const combinations = [...new Set(wanted.map((one) => [...one].filter(present).join("")))].filter(
  Boolean,
);
if (combinations.length === 0) {
  throw new DataError(
    `No satellite has both a healthy record and an orbit and clock in ${precise.series}.`,
  );
}
const nameOf = (combination: string) =>
  [...combination].map((letter) => SYSTEM_NAMES[letter as System]).join(" + ");

display({
  "Precise product": precise.series,
  "Method": settings.method,
  "Receivers": combinations,
  "Not in the data": systems.filter((letter) => !present(letter)).join(", ") || "none",
});
display(aq.from(inputs).select("date", "system", "satellites", "sisre_rms", "antenna_offsets"), {
  caption: "The errors that go in (m). Without antenna offsets they are overstated",
});
const screened = errorsByDay.flatMap((errors) => errors.screened);
if (screened.length > 0) {
  display(
    aq.from(screened).groupby("reason").rollup({
      satellites: op.distinct("sat"),
      epochs: op.sum("epochs"),
    }),
    { caption: "Left out" },
  );
}

// %% [markdown]
// ## One place and one epoch, step by step
//
// **1. Range errors.** Each visible satellite's orbit error is projected on the line of sight
// $\mathbf e$, and its clock error, less the constellation's datum, is subtracted:
//
// $$ p = \mathbf e \cdot \Delta\mathbf r - c\,\Delta t $$

// %%
const { maskDeg, maxPdop } = settings;
const latitude = (south + north) / 2, longitude = (west + east) / 2;
const site = Site.fromDegrees(latitude, longitude), t = epochs.at(epochs.length >> 1);
const instant = errorsOn(epochs.filter((time) => time.equals(t)));
const sky = instant.sats.flatMap((sat, s) => {
  const { dx, dy, dz, clock } = instant.columns, state = instant.reference.at(sat, 0);
  if (!state || Number.isNaN(clock[s]) || !combinations[0].includes(sat[0])) return [];
  const look = site.lookAt(state.position), e = unit(subtract(state.position, site.position));
  const p = dot(e, [dx[s], dy[s], dz[s]]) - clock[s];
  return look.elevation >= radians(maskDeg) ? [{ sat, system: sat[0], ...look, p }] : [];
});
display(
  sky.map(({ sat, elevation, p }) => ({
    sat,
    elevation_deg: elevation / radians(1),
    range_error: p,
  })),
  { caption: `${nameOf(combinations[0])} at ${latitude}° N, ${longitude}° E, ${t} (m)`, digits: 2 },
);

// %% [markdown]
// **2. Least squares.** The receiver solves for east, north, up and a clock for each constellation. It
// cannot tell $p$ from a displacement, so its error is
//
// $$
// \Delta\mathbf q = -(G^{\mathsf T} G)^{-1} G^{\mathsf T}\,\mathbf p, \qquad
// G_i = \begin{bmatrix} -\mathbf e_i^{\mathsf T} & 1 \end{bmatrix}
// $$
//
// The range-rate errors give the velocity error by the same matrix. A fix counts as available if its PDOP
// is within the limit.

// %%
const { pdop } = dilutionOfPrecision(sky);
if (Number.isFinite(pdop)) {
  const [dEast, dNorth, dUp] =
    leastSquares({ design: geometryMatrix(sky), observed: sky.map(({ p }) => -p) }).state;
  const [cell] = navigationField(instant, {
    combinations: [combinations[0]],
    region: {
      south: latitude - 0.01,
      north: latitude + 0.01,
      west: longitude - 0.01,
      east: longitude + 0.01,
    },
    maskDeg,
    maxPdop: Infinity,
  });
  const byHand = Math.hypot(dEast, dNorth, dUp);
  check("The 3D error", byHand, cell.overall.position_rms, 1e-6);
  display({
    "east, north, up (m)": [dEast, dNorth, dUp].map((x) => x.toFixed(3)),
    "3D error (m)": byHand,
    "PDOP": pdop,
  });
} else display(md`There is no fix here at this epoch.`);

// %% [markdown]
// ## The whole world
//
// **3. Statistics.** Each cell gets the RMS and the 95% value of its fixes. The global figures pool all
// cells and epochs, weighting each cell by $\cos(\text{latitude})$. Over several days, the maps show the
// day on which the first receiver's 95% error is largest, since the thesis takes the worst day's.

// %%
const limits = { maskDeg, maxPdop, estimator: method };
function withProgress(
  label: string,
  errors: typeof instant,
  options: FieldOptions,
): NavigationField[] {
  const bar = progress(label, 1);
  const fields = navigationField(errors, { ...options, onProgress: (share) => bar.update(share) });
  bar.finish();
  return fields;
}
const days = errorsByDay.map((errors, k) => ({
  date: dates[k],
  errors,
  fields: withProgress(`World, ${dates[k]}`, errors, {
    ...limits,
    combinations,
    spacingDeg: settings.spacingDeg,
  }),
}));

const summaryOf = ({ combination, overall }: NavigationField) => ({
  combination,
  position_rms: overall.position_rms,
  position_p95: overall.position_p95,
  horizontal_p95: overall.horizontal_p95,
  vertical_p95: overall.vertical_p95,
  velocity_p95_mm: 1e3 * overall.velocity_p95,
  time_p95_ns: 1e9 * overall.time_p95,
  pdop_rms: overall.pdop_rms,
  availability_percent: 100 * overall.availability,
});
result(
  "daily",
  aq.from(
    days.flatMap(({ date, fields }) => fields.map((field) => ({ date, ...summaryOf(field) }))),
  ),
  {
    caption: "The world: position (m), velocity (mm/s), time (ns)",
    digits: 2,
    key: true,
  },
);

const worst = days.reduce((a, b) =>
  b.fields[0].overall.position_p95 > a.fields[0].overall.position_p95 ? b : a
);
const cellsOf = ({ combination, nodes }: NavigationField) =>
  aq.table({
    combination: Array(nodes.availability.length).fill(combination),
    ...nodes,
    velocity_p95_mm: nodes.velocity_p95.map((x) => 1e3 * x),
    time_p95_ns: nodes.time_p95.map((x) => 1e9 * x),
    unavailable_percent: nodes.availability.map((x) => 100 * (1 - x)),
  });
const columnNames = Object.keys(worst.fields[0].nodes) as (keyof NavigationField["nodes"])[];
const cellCount = worst.fields[0].nodes.availability.length;
function stacked(name: typeof columnNames[number]): Float64Array {
  const column = new Float64Array(worst.fields.length * cellCount);
  worst.fields.forEach(({ nodes }, k) => column.set(nodes[name], k * cellCount));
  return column;
}
const allCells = aq.table({
  combination: combinations.flatMap((combination) => Array(cellCount).fill(combination)),
  ...Object.fromEntries(columnNames.map((name) => [name, stacked(name)])),
});
result("world", allCells, {
  caption: `Every cell on ${worst.date}, in SI units`,
  rows: 2,
});

// %% [markdown]
// ### Position, for each receiver
//
// Each map has its own colour scale.

// %%
function map(field: NavigationField, value: string, subtitle: string, levels?: number[]): void {
  const cells = cellsOf(field), title = nameOf(field.combination);
  display(
    summarize(cells.array(value) as Float64Array).count > 0
      ? fieldMap(cells, { title, subtitle: `${subtitle}, ${worst.date}`, value, levels })
      : md`${title} has no values of: ${subtitle}.`,
  );
}
for (const field of worst.fields) map(field, "position_p95", "95% 3D position error (m)");

// %% [markdown]
// ### Velocity, time, geometry and availability
//
// The first three are for the first receiver. The time error is counted from the constellation's own mean
// clock, so it leaves out any offset of the system's time from UTC. Availability is shown for the receiver
// that has the least.

// %%
map(worst.fields[0], "velocity_p95_mm", "95% 3D velocity error (mm/s)");
map(worst.fields[0], "time_p95_ns", "95% time error (ns)");
map(worst.fields[0], "pdop_rms", "RMS of PDOP");
const leastAvailable = worst.fields.reduce((a, b) =>
  b.overall.availability < a.overall.availability ? b : a
);
map(leastAvailable, "unavailable_percent", "Share of the day without a fix (%)", [
  0.1,
  1,
  2,
  5,
  10,
  20,
]);

// %%
const zones = allCells.filter((d) => d.availability > 0).groupby(
  "combination",
  "latitude_deg",
)
  .rollup({ error: op.mean("position_p95") });
if (zones.numRows() > 0) {
  display(chart({
    title: "Position error by latitude",
    x: { label: "Latitude (°)" },
    y: {
      type: "log",
      tickFormat: "~f",
      label: "Mean 95% 3D error (m), logarithmic",
      grid: true,
      nice: true,
    },
    color: { domain: combinations },
    marks: [
      Plot.line(rows(zones), {
        x: "latitude_deg",
        y: "error",
        stroke: "combination",
        strokeWidth: 2,
      }),
    ],
  }));
}

// %% [markdown]
// ## The region
//
// The thesis does not give its bounds for Russia. The default is a box round most of it, with finer
// cells than the world's unless those are already 2° or less.

// %%
const regional = {
  ...limits,
  region,
  spacingDeg: Math.max(settings.spacingDeg / 2, Math.min(settings.spacingDeg, 2)),
};
const regionFields = withProgress("Region", worst.errors, { ...regional, combinations });
result("region", aq.from(regionFields.map(summaryOf)), {
  caption: `The region on ${worst.date}`,
  digits: 2,
});
const asInThesis = regionFields.filter(({ combination }) => ["G", "R", "GR"].includes(combination));
for (const field of asInThesis.length > 0 ? asInThesis : regionFields.slice(0, 3)) {
  map(field, "position_p95", "95% 3D position error (m)");
}

// %% [markdown]
// ## The thesis's equations, and its program
//
// Its equations use the errors of `signal-in-space`'s `thesis` method, and one receiver clock for all
// constellations. Its program computes something else. It has no clock at all, weights each satellite by
// the inverse square of its *actual* error, which no receiver knows, and reports the formal
// $\sqrt{\operatorname{trace} Q}$ both as the error and as the PDOP. Its "geometry" mode takes every error
// as 1 m. The table has the thesis's statistic, the plain mean over the cells of their 95% values, for which
// a coarse grid is enough.

// %%
const paperCombinations = ["G", "R", "GR"].filter((one) => [...one].every(present));
const [correctErrors, thesisErrors] = paperCombinations.length === 0
  ? []
  : [SISRE_METHODS.standard, SISRE_METHODS.thesis]
    .map((method) =>
      errorsOn(worst.errors.epochs, { ...method, sats: ["G", "R"].filter(present) })
    );
const comparison = paperCombinations.length === 0
  ? []
  : (["standard", "thesis", "thesis-listing", "thesis-geometry"] as const).flatMap((estimator) => {
    const errors = estimator === "standard" ? correctErrors : thesisErrors;
    const options = { ...limits, estimator, combinations: paperCombinations };
    return Object.entries({
      world: navigationField(errors, { ...options, spacingDeg: Math.max(8, settings.spacingDeg) }),
      region: navigationField(errors, {
        ...options,
        region,
        spacingDeg: Math.max(4, settings.spacingDeg),
      }),
    }).flatMap(([area, fields]) =>
      fields.map(({ combination, nodes, overall }) => ({
        area,
        combination,
        estimator,
        mean_p95: summarize(nodes.position_p95).mean,
        availability: 100 * overall.availability,
      }))
    );
  });
if (comparison.length > 0) {
  result(
    "methods",
    aq.from(comparison).groupby("area", "combination").pivot("estimator", "mean_p95"),
    {
      caption: "Mean 95% 3D error (m)",
      digits: 2,
    },
  );
}

// %% [markdown]
// ## Published beside reproduced
//
// The published maps came from the program, so they are set beside it. Their values get a verdict only on
// the thesis's dates (`--paper`), within 20%, and only for the default region. Its general statements are
// tested with the correct method on any day.

// %%
const find = (estimator: string, area: string, combination: string) =>
  comparison.find((one) =>
    one.estimator === estimator && one.area === area && one.combination === combination
  );
const onPaperDays = dates.every((date) => date >= "2025-10-15" && date <= "2025-10-21");
const isRussia = settings.region.join() === "42,78,28,180";
const claim = (
  claim: string,
  published: string,
  value = NaN,
  holds: (value: number) => boolean,
  testable = true,
) => ({
  claim,
  published,
  reproduced: Number.isNaN(value) ? "–" : value.toFixed(2),
  holds: worldwide && testable && !Number.isNaN(value) ? holds(value) : null,
});
const correctP95 = (area: string, combination: string) =>
  find("standard", area, combination)?.mean_p95 ?? NaN;

result(
  "verdicts",
  verdicts([
    ...rows<{ region: string; combination: string; mean_p95: number }>(
      publishedTable("mai-thesis-field"),
    )
      .map(({ region, combination, mean_p95 }) =>
        claim(
          `${region === "world" ? "World" : "Russia"}, ${nameOf(combination)}, by the program (m)`,
          mean_p95.toFixed(1),
          find("thesis-listing", region === "world" ? "world" : "region", combination)?.mean_p95,
          (value) => Math.abs(value / mean_p95 - 1) < 0.2,
          onPaperDays && (isRussia || region === "world"),
        )
      ),
    claim(
      "Russia: GLONASS's error over GPS's, below 1",
      "0.80",
      correctP95("region", "R") / correctP95("region", "G"),
      (ratio) => ratio < 1,
      isRussia,
    ),
    claim(
      "Russia: GPS + GLONASS's error over GPS's, below 1",
      "0.46",
      correctP95("region", "GR") / correctP95("region", "G"),
      (ratio) => ratio < 1,
      isRussia,
    ),
    claim(
      "World: GPS + GLONASS's error over GLONASS's, below 1",
      "0.56",
      correctP95("world", "GR") / correctP95("world", "R"),
      (ratio) => ratio < 1,
    ),
    claim(
      "World: GLONASS's availability (%), within 1",
      "about 99",
      find("standard", "world", "R")?.availability,
      (share) => share >= 98,
    ),
    claim(
      "World: GPS + GLONASS's availability (%), within 0.1",
      "about 100",
      find("standard", "world", "GR")?.availability,
      (share) => share >= 99.9,
    ),
  ]),
  { caption: "The thesis beside this run", key: true },
);

// %% [markdown]
// ## Where the source is wrong or silent
//
// - Its program is not its method, as shown above. With the program's weights, adding a satellite can never
//   make a fix worse. In unweighted least squares it can: a poor constellation drags a good one down.
// - Its clock terms lack the factor $c$, and have the opposite sign to its own SISRE equation.
// - It gives GPS and GLONASS one receiver clock, though their times differ.
// - Its range-rate error leaves out the turning of the line of sight, which its SISVE includes.
// - Its "west" is east, and its rotation to the local frame must not be transposed.
//
// ## What to try next
//
// - Raise `maskDeg` to 25, as in a city. Which single constellation keeps its availability?
// - Set `combinations=E,GE,GREC`. Does adding constellations help when all are weighted alike?
// - Set `region` to your own country, and `spacingDeg` to 2.
