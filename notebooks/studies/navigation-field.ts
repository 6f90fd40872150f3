// %% [markdown]
// # Where on Earth is the fix best?
//
// Suppose that a receiver had no noise and no atmosphere above it. Its position would still be wrong,
// because the broadcast orbits and clocks are. Mapping that error gives the *navigation field*. A Moscow
// Aviation Institute thesis (section 2.4) mapped it for GPS, GLONASS and the two together, and found GLONASS
// the better over Russia. How large is the error, where, and with which constellations?

// %%
import {
  aq,
  check,
  claim,
  comparisonEpochs,
  DataError,
  degrees,
  dilutionOfPrecision,
  display,
  dot,
  draw,
  explore,
  fieldMap,
  type FieldOptions,
  geometryMatrix,
  type GridLike,
  leastSquares,
  lineChart,
  md,
  type NavigationField,
  navigationField,
  near,
  parameters,
  progress,
  publishedTable,
  radians,
  result,
  rows,
  signalErrors,
  SISRE_METHODS,
  sisreStatistics,
  Site,
  skyPlot,
  statistics,
  studyData,
  subtract,
  summarize,
  type System,
  SYSTEM_NAMES,
  unit,
  UsageError,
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
    label: "The standard method, or our reading of the thesis's equations or program",
    choices: ["standard", "thesis", "thesis-listing"],
  },
});
const { spacingDeg, maskDeg, maxPdop, region: [south, north, west, east] } = settings;
const method = settings.method as keyof typeof SISRE_METHODS;
const wanted = settings.combinations.map((one) => one.toUpperCase());
const systems = [...new Set(wanted.join(""))] as System[];
if (settings.region.length !== 4) {
  throw new UsageError("region takes four numbers: south,north,west,east.");
}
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
const dates = data.chooseDays(["broadcast", "orbits"], systems);
const broadcast = data.broadcastOrbits({ span: "fitted" }), worldwide = data.worldwide();
const precise = data.preciseOrbits({ product: settings.product });
const catalogues = data.catalogues(precise.frame);
const epochs = data.within(comparisonEpochs(precise.products, settings.step));

const errorsOn = (when: GridLike, by = method, sats: string[] = systems) =>
  signalErrors(broadcast, precise, when, { ...SISRE_METHODS[by], ...catalogues, sats });
const byDay = [...Map.groupBy(epochs, (time) => time.date())]
  .map(([date, times]) => ({ date, errors: errorsOn(times) }));
const inputs = byDay.flatMap(({ errors }) => sisreStatistics(errors, "day"));
const present = (letter: string) => inputs.some(({ system }) => system === letter);
const combinations = [...new Set(wanted.map((one) => [...one].filter(present).join("")))]
  .filter(Boolean);
if (combinations.length === 0) {
  throw new DataError(
    `No satellite has both a healthy record and an orbit and clock in ${precise.series}.`,
  );
}
const bare = inputs.filter((one) => one.antenna_offsets === "none").map((one) => one.system);

const nameOf = (letters: Iterable<string>) =>
  [...letters].map((one) => SYSTEM_NAMES[one as System]).join(" + ");
type MapOptions = { values?: Float64Array; label?: string; levels?: number[] };
function mapOn(date: string, { combination, nodes }: NavigationField, options: MapOptions = {}) {
  const { values = nodes.position_p95, label = "95% 3D error (m)", levels } = options;
  const title = `${nameOf(combination)}: ${label}`;
  if (!values.some(Number.isFinite)) return md`${title} has no values.`;
  const cells = aq.table({ ...nodes, values });
  return fieldMap(cells, { title, subtitle: date, value: "values", levels });
}

// %% [markdown]
// ## The answer
//
// The errors are those of `signal-in-space`. A satellite counts only while it is healthy *and* has a precise
// orbit and clock, so a gap in the precise product shows as lost availability. Of several days, the maps
// show that on which the first receiver's 95% error is largest, since the thesis takes the worst day's.

// %%
const receivers = { combinations, maskDeg, maxPdop, estimator: method, spacingDeg };
const days = byDay.map(({ date, errors }) => {
  const bar = progress(`World, ${date}`, 1);
  const fields = navigationField(errors, { ...receivers, onProgress: (done) => bar.update(done) });
  bar.finish();
  return { date, errors, fields };
});
const p95 = (field: NavigationField) => field.overall.position_p95;
const worst = days.reduce((a, b) => p95(b.fields[0]) > p95(a.fields[0]) ? b : a);
const map = mapOn.bind(null, worst.date);

const [leastAvailable] = worst.fields
  .toSorted((a, b) => a.overall.availability - b.overall.availability);
const ranked = worst.fields.filter((field) => p95(field) >= 0).sort((a, b) => p95(a) - p95(b))
  .map((field) => `${p95(field).toFixed(1)} m with ${nameOf(field.combination)}`).join("; ");
const share = (100 * leastAvailable.overall.availability).toFixed(1);
const basis = data.synthetic ? "On synthetic data" : `On ${worst.date}`;
const findings = md`${basis}, by the ${method} method, broadcast errors alone keep 95% of the
  world's fixes within **${ranked}**.
  The lowest availability is ${share}%, with ${nameOf(leastAvailable.combination)}.
  ${
  bare.length ? `Without antenna offsets, ${nameOf(new Set(bare))} can look worse than it is.` : ""
}
  ${worldwide ? "" : "The navigation data lacks part of the world."}`;
display(ranked ? findings : md`No receiver has a fix within the limits.`, { lead: true });
display(map(worst.fields[0]), { lead: true });

// %% [markdown]
// ## One place and one epoch, step by step
//
// **1. Range errors.** Each visible satellite's orbit error is projected on the line of sight
// $\mathbf e$, and its clock error, less the constellation's datum, is subtracted:
//
// $$ p = \mathbf e \cdot \Delta\mathbf r - c\,\Delta t $$
//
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
const t = epochs.at(epochs.length >> 1), instant = errorsOn(t);
function fixAt(site: Site, maskDeg: number) {
  const sky = instant.sats.flatMap((sat, s) => {
    const { dx, dy, dz, clock } = instant.columns, state = instant.reference.at(sat, 0);
    if (!state || Number.isNaN(clock[s]) || !combinations[0].includes(sat[0])) return [];
    const look = site.lookAt(state.position), e = unit(subtract(state.position, site.position));
    const p = dot(e, [dx[s], dy[s], dz[s]]) - clock[s];
    return look.elevation >= radians(maskDeg) ? { sat, system: sat[0], ...look, p } : [];
  });
  const { pdop } = dilutionOfPrecision(sky), observed = sky.map(({ p }) => -p);
  if (!Number.isFinite(pdop)) return { sky };
  const [east, north, up] = leastSquares({ design: geometryMatrix(sky), observed }).state;
  const position_rms = Math.hypot(east, north, up);
  return { sky, fix: { position_rms, vertical_rms: Math.abs(up), pdop_rms: pdop } };
}

const latitude = (south + north) / 2, longitude = (west + east) / 2;
const { fix } = fixAt(Site.fromDegrees(latitude, longitude), maskDeg);
const [lower, upper] = [latitude - 0.01, latitude + 0.01];
const box = { south: lower, north: upper, west: longitude - 0.01, east: longitude + 0.01 };
const alone = { combinations: [combinations[0]], maskDeg, maxPdop: Infinity };
const [cell] = navigationField(instant, { ...alone, region: box });
if (fix) check("The fix's error", fix, cell.overall, 1e-6);

// %%
explore({
  latitude: { value: latitude, min: -90, max: 90, step: 1, label: "Latitude (°)" },
  longitude: { value: longitude, min: -180, max: 360, step: 1, label: "Longitude (°)" },
  mask: { value: maskDeg, min: 0, max: 45, step: 1, label: "Elevation mask (°)" },
}, ({ latitude, longitude, mask }) => {
  const { sky, fix } = fixAt(Site.fromDegrees(latitude, longitude), mask);
  if (!fix) return md`With ${sky.length} satellites in view, there is no fix.`;
  const marks = sky.map(({ sat, azimuth, elevation, p }) =>
    draw.point([degrees(azimuth), degrees(elevation)], {
      label: `${sat}: ${p.toFixed(2)}`,
      color: p > 0 ? "red" : "blue",
      size: 4 + 4 * Math.sqrt(Math.abs(p)),
    })
  );
  const [pdop, error] = [fix.pdop_rms, fix.position_rms].map((value) => value.toFixed(2));
  return [
    skyPlot([], { title: "Range errors (m)", subtitle: String(t), marks }),
    md`At a PDOP of ${pdop}, they move the fix by **${error} m**.`,
  ];
}, { name: "range-errors" });

// %% [markdown]
// ## The whole world
//
// **3. Statistics.** Each cell gets the RMS and the 95% value of its fixes. The global figures pool all
// cells and epochs, weighting each cell by $\cos(\text{latitude})$. The default grid is coarser than the
// thesis's, which is `spacingDeg=2` and `step=300`.

// %%
const used = aq.from(inputs).select("date", "system", "satellites", "sisre_rms", "antenna_offsets");
display(used, { caption: `The errors that go in, against ${precise.series} (m)` });
const omitted = byDay.flatMap(({ errors }) => errors.omitted);
const counts = { satellites: aq.op.distinct("sat"), epochs: aq.op.sum("epochs") };
if (omitted.length > 0) {
  display(aq.from(omitted).groupby("reason").rollup(counts), { caption: "Left out" });
}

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
const daily = days.flatMap(({ date, fields }) => fields.map((x) => ({ date, ...summaryOf(x) })));
const caption = "The world: position (m), velocity (mm/s), time (ns)";
result("daily", daily, { caption, digits: 2, key: true });

const [first] = worst.fields;
const [head, ...rest] = worst.fields.map(({ combination, nodes }) =>
  aq.table({ combination: Array(nodes.availability.length).fill(combination), ...nodes })
);
const world = head.concat(...rest);
result("world", world, { caption: `Every cell on ${worst.date}, in SI units`, rows: 2 });

// %% [markdown]
// The other receivers follow, and each map has its own colour scale.

// %%
for (const field of worst.fields.slice(1)) display(map(field));
const by = ["combination", "latitude_deg"];
if (ranked) {
  display(lineChart(statistics(world, { of: "position_p95", by, measures: "mean" }), {
    title: "Position error by latitude",
    over: "latitude_deg",
    value: "position_p95_mean",
    by: "combination",
    label: "Mean 95% 3D error (m)",
    x: { label: "Latitude (°)" },
    y: { type: "log" },
  }));
}

// %% [markdown]
// The time error is counted from the constellation's own mean clock, so it leaves out any offset of the
// system's time from UTC. Availability is shown for the receiver that has the least.

// %%
const { velocity_p95, time_p95, pdop_rms } = first.nodes;
display(
  map(first, { values: velocity_p95.map((x) => 1e3 * x), label: "95% velocity error (mm/s)" }),
);
display(map(first, { values: time_p95.map((x) => 1e9 * x), label: "95% time error (ns)" }));
display(map(first, { values: pdop_rms, label: "RMS of PDOP" }));
const values = leastAvailable.nodes.availability.map((x) => 100 * (1 - x));
const label = "share of the day without a fix (%)";
display(map(leastAvailable, { values, label, levels: [0.1, 1, 2, 5, 10, 20] }));

// %% [markdown]
// ## The region
//
// The thesis does not give its bounds for Russia. The default is a box round most of it, with finer
// cells than the world's unless those are already 2° or less.

// %%
const region = { south, north, west, east };
const finer = Math.max(spacingDeg / 2, Math.min(spacingDeg, 2));
const regional = navigationField(worst.errors, { ...receivers, region, spacingDeg: finer });
result("region", regional.map(summaryOf), { caption: `The region on ${worst.date}`, digits: 2 });
const asInThesis = regional.filter(({ combination }) => /^(G|R|GR)$/.test(combination));
for (const field of asInThesis.length > 0 ? asInThesis : regional.slice(0, 3)) {
  display(map(field), { name: `region-${field.combination.toLowerCase()}` });
}

// %% [markdown]
// ## The thesis's equations, and its program
//
// Its equations are steps 1 to 3, with one receiver clock for all constellations. The program that it lists
// computes something else. It has no receiver clock, weights each satellite by the inverse square of its
// *actual* error, which no receiver knows, and reports the formal $\sqrt{\operatorname{trace} Q}$ both as the
// error and as the PDOP. Its "geometry" mode takes every error as 1 m. The thesis is silent on antenna
// offsets, so none are applied for these three. The table has the mean over the cells of their 95% values,
// for which a coarse grid is enough.

// %%
const pair = ["G", "R"].filter(present), theirs = pair.length === 2 ? [...pair, "GR"] : pair;
const grids: Record<string, Partial<FieldOptions>> = {
  world: { spacingDeg: Math.max(8, spacingDeg) },
  region: { region, spacingDeg: Math.max(4, spacingDeg) },
};
type Row = { area: string; combination: string; estimator: string; mean: number; percent: number };
const comparison: Row[] = [];
if (pair.length > 0) {
  const day = worst.errors.epochs;
  const ours = errorsOn(day, "standard", pair), asWritten = errorsOn(day, "thesis", pair);
  for (const estimator of ["standard", "thesis", "thesis-listing", "thesis-geometry"] as const) {
    for (const [area, grid] of Object.entries(grids)) {
      const options = { ...receivers, ...grid, estimator, combinations: theirs };
      const fields = navigationField(estimator === "standard" ? ours : asWritten, options);
      for (const { combination, nodes, overall } of fields) {
        const { mean } = summarize(nodes.position_p95), percent = 100 * overall.availability;
        comparison.push({ area, combination, estimator, mean, percent });
      }
    }
  }
  const methods = aq.from(comparison).groupby("area", "combination").pivot("estimator", "mean");
  result("methods", methods, { caption: "Mean 95% 3D error (m)", digits: 2 });
}
const found = (area: string, combination: string, estimator = "thesis-listing") =>
  comparison.find((one) =>
    one.area === area && one.combination === combination && one.estimator === estimator
  ) ?? { mean: NaN, percent: NaN };
const ratio = (area: string, over: string, under: string, estimator?: string) =>
  found(area, over, estimator).mean / found(area, under, estimator).mean;

const isRussia = settings.region.join() === "42,78,28,180";
const onPaperDays = dates.every((date) => date >= "2025-10-15" && date <= "2025-10-21");
const ratios = ["standard", "thesis", "thesis-listing"].map((by) => ratio("region", "R", "G", by));
if (worldwide && ratios.every(Number.isFinite)) {
  const [ours, equations, program] = ratios.map((value) => value.toFixed(1));
  const where = isRussia ? "Russia" : "the region";
  const when = onPaperDays ? "" : ", but in October 2025, with other satellites";
  const finding = md`Over ${where}, GLONASS's error is ${ours} times GPS's by the standard method,
    ${equations} by the thesis's equations and ${program} by its program, as we read them.
    The thesis has 0.8 for Russia${when}.`;
  display(finding, { lead: !data.synthetic });
}

// %% [markdown]
// ## Published beside reproduced
//
// The published maps came from the program, so they are set beside our reading of the excerpt that it lists.
// They describe the satellites of one week, and so the errors, their ratios and GLONASS's availability are all judged only on
// those days (`--paper`). Errors may differ by 20%, since the thesis gives neither its region's bounds nor
// the day of its maps. It puts the pair's availability down to spare satellites, which any day can test.

// %%
const testable = worldwide && onPaperDays;
const judge = (area: string, what: string, value: number, published: number) =>
  claim(
    `${area === "world" ? "World" : "Russia"}, ${what}`,
    value,
    near(published, { percent: 20 }),
    {
      testable: testable && (area === "world" || isRussia),
    },
  );
type Published = { region: string; combination: string; mean_p95: number };
const [glonass, both] = ["R", "GR"].map((one) => found("world", one).percent);
const claims = [
  ...rows<Published>(publishedTable("mai-thesis-field")).map(
    ({ region, combination, mean_p95 }) => {
      const area = region === "world" ? "world" : "region", { mean } = found(area, combination);
      return judge(area, `${nameOf(combination)}: mean 95% error (m)`, mean, mean_p95);
    },
  ),
  judge("region", "GLONASS over GPS (3.3/4.1)", ratio("region", "R", "G"), 0.8),
  judge("region", "the pair over GPS (1.9/4.1)", ratio("region", "GR", "G"), 0.46),
  judge("world", "the pair over GLONASS (2.0/3.6)", ratio("world", "GR", "R"), 0.56),
  claim("GLONASS's availability (%)", glonass, near(99, { within: 1 }), { testable }),
  claim("The pair's availability (%)", both, near(100, { within: 1 }), { testable: worldwide }),
];
result("verdicts", verdicts(claims), { caption: "The thesis beside this run", key: true });

// %% [markdown]
// ## Notes on the source
//
// - The program that it lists is not its method. With the program's weights, adding a satellite can never
//   make a fix worse. In unweighted least squares it can: a poor constellation drags a good one down.
// - In our copy, its range error adds the clock's, where its SISRE and its program subtract it. We subtract.
// - A receiver clock for each constellation, and the turning of the line of sight in the range rate, are ours.
//
// `docs/errata/mai-thesis.md` has the evidence.
//
// ## What to try next
//
// - Raise `maskDeg` to 25, as in a city. Which single constellation keeps its availability?
// - Set `combinations=E,GE,GREC`. Does adding constellations help when all are weighted alike?
// - Set `region` to your own country, and `spacingDeg` to 2.
