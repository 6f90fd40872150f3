// %% [markdown]
// # Where is my rover, to a centimetre?
//
// Give the observations of two receivers up to about 20 km apart, and orbits of that day. This tells where
// one, the rover, is from the other, the base, at every epoch. The rover may move; the base may not.

// %%
import {
  aq,
  DataError,
  display,
  draw,
  drawing,
  md,
  numbers,
  parameters,
  Plot,
  quantile,
  result,
  rows,
  ShortBaseline,
  Site,
  statistics,
  studyData,
  thin,
  thinObservations,
  timeSeries,
  toTable,
  UsageError,
  where,
} from "orbitbook";

const settings = parameters({
  base: {
    value: "",
    label: "The base, by the start of its file or marker name (blank: the first)",
  },
  rover: { value: "", label: "The rover, named likewise" },
  basePosition: { value: "", label: "The base's marker, as Earth-fixed x y z (m), if you know it" },
  systems: { value: ["G", "E", "C", "J"], label: "Constellations", choices: ["G", "E", "C", "J"] },
  frequencies: { value: 2, label: "The most frequencies of a satellite", choices: [1, 2, 3] },
  maskDeg: { value: 15, label: "Elevation mask (°)", min: 0, max: 60 },
  minRatio: { value: 3, label: "The least ratio at which integers are accepted", min: 1.5 },
  carry: { value: true, label: "Carry the ambiguities from epoch to epoch" },
  step: { value: 0, label: "Use one epoch in this many seconds (0: all)", min: 0 },
});

const data = await studyData({
  dataset: "receivers/baseline-2021-078",
  needs: ["observations", "broadcast"],
  systems: ["G", "E", "C", "J"],
});
const [base, rover] = data.baseAndRover(settings.base, settings.rover);
const { rangingOrbits: orbits, site: rough } = data.skyOf(base);
if (!orbits || !rough) {
  throw new DataError(
    `There are no broadcast or precise orbits for ${base.epochs.at(0)}, or none that place ` +
      `${base.name}. Add a navigation file of that day.`,
  );
}
const typed = settings.basePosition.split(/[\s,]+/).filter(Boolean).map(Number);
const offBy = Math.hypot(...rough.position.map((value, axis) => value - typed[axis]));
if (typed.length > 0 && !(typed.length === 3 && offBy < 1000)) {
  const near = rough.position.map(Math.round).join(" ");
  throw new UsageError(`basePosition takes x, y and z in metres. ${base.name} is near ${near}.`);
}
const known = data.knownSite(base, { solutions: [rough.position] });
const site = typed.length > 0 ? new Site([typed[0], typed[1], typed[2]]) : known.site;

// %% [markdown]
// ## The answer
//
// Differences between the receivers and between satellites cancel every clock, and leave each phase with a
// whole number of cycles. LAMBDA finds the integers that fit best. An epoch is **fixed** if the runner-up
// fits several times worse, and the data were strong enough to tell. Otherwise it is **float**, and good
// to decimetres or metres. [Lesson 13](../textbook/13-ambiguities.ipynb) builds this step by step.

// %%
const { maskDeg, minRatio, carry, step } = settings;
const options = {
  sats: settings.systems.join(),
  bands: settings.frequencies,
  maskDeg,
  minRatio,
  carry,
};
const thinned = step > 0 ? thinObservations(rover, step) : rover;
const baseline = new ShortBaseline(thinned, base, site, orbits, options), all = baseline.table();
const solution = where(all, { status: ["fixed", "float"] }),
  fixed = where(all, { status: "fixed" });
if (solution.numRows() === 0) {
  const reasons = new Set(baseline.omitted.map(({ reason }) => reason));
  throw new DataError(
    `No epoch has five satellites that both can use: ${[...reasons].join(", ")}.`,
  );
}

// %%
// Presentation: the findings in words, and the lead chart.
// The median of the fixed epochs stands for a rover that kept still.
const axes = ["east", "north", "up"], trusted = fixed.numRows() > 0 ? fixed : solution;
const [east, north, up] = axes.map((axis) => quantile(numbers(trusted, axis), 0.5));
type Epoch = { time: string; status: string; east: number; north: number; up: number };
const offsets = rows<Epoch>(solution).map((row) => (
  { ...row, east: row.east - east, north: row.north - north, up: row.up - up }
));
const best = offsets.filter(({ status }) => status === trusted.get("status"));
const across = quantile(best.map((row) => Math.hypot(row.east, row.north)), 0.95);
const vertical = quantile(best.map((row) => Math.abs(row.up)), 0.95);

const share = (100 * fixed.numRows() / solution.numRows()).toFixed(0),
  length = Math.hypot(east, north, up);
const isFixed = fixed.numRows() > 0, moved = across > (isFixed ? 0.1 : 10);
const size = (metres: number) =>
  metres < 1 ? `${(1000 * metres).toFixed(0)} mm` : `${metres.toFixed(1)} m`;
const [e, n, u, long] = [east, north, up, length].map((metres) => metres.toFixed(isFixed ? 3 : 1));
const place = moved
  ? md`The rover moved. The middle of its track is ${size(length)} from the base.`
  : md`The rover is **${e} m east, ${n} m north and ${u} m up** from the base, ${long} m away. Of the
    ${isFixed ? "fixed" : "float"} epochs, 95% lie within ${size(across)} of that horizontally, and
    ${size(vertical)} vertically.`;
const unsolved = rows(statistics(all, { of: "ratio", by: "status", measures: "count" }))
  .filter(({ ratio_count }) => ratio_count === 0)
  .map(({ status }) => `${where(all, { status: String(status) }).numRows()} more have ${status}.`);
const antennas = [base, rover].map(({ station }) => station.antenna);
const cautions = [
  ...unsolved,
  length > 20_000 && "So far apart, the atmosphere differs, and fixes are fewer and worse.",
  (antennas[0] !== antennas[1] || !antennas[0]) &&
  "The antennas are not known to be alike, which can put the height off by centimetres.",
  typed.length === 0 && !known.independent &&
  "The base is placed only to metres, and so are x, y and z: set basePosition to do better.",
].filter(Boolean).join(" ");
display(
  md`From the base ${base.name} to the rover ${rover.name}, **${fixed.numRows()} of
    ${solution.numRows()} epochs are fixed** (${share}%). ${place} ${cautions}`,
  { lead: true },
);

const color = { domain: ["fixed", "float"], range: ["#009e73", "#e69f00"], legend: true };
const dots = thin(offsets, (row) => Math.hypot(row.east, row.north), 1500);
const [unit, per] = Math.max(...dots.map((row) => Math.hypot(row.east, row.north))) < 1
  ? ["mm", 1000]
  : ["m", 1];
const points = dots.map((row) => ({ ...row, x: per * row.east, y: per * row.north }));
const reach = 1.1 * Math.max(10, ...points.map(({ x, y }) => Math.max(Math.abs(x), Math.abs(y))));
const plan = drawing({
  title: "The rover, about its median position",
  axes: [`East (${unit})`, `North (${unit})`],
  x: [-reach, reach],
  y: [-reach, reach],
  width: 460,
  color,
  marks: [
    Plot.dot(points, { x: "x", y: "y", fill: "status", r: 2.5 }),
    !moved && draw.ellipse([0, 0], per * across, { dashed: true, label: "95%" }),
  ],
});
display(plan, { lead: true });

// %% [markdown]
// ## Epoch by epoch
//
// A rover that kept still should give flat lines. A wrong fix would show as a step of a decimetre or more.

// %%
// Presentation: the series and their tables.
if (offsets.length > 1) {
  const label = ["East (m)", "North (m)", "Up (m)"];
  display(
    timeSeries(offsets, { title: "The rover less its median", value: axes, label, panels: true }),
  );
  display(timeSeries(solution, {
    title: "What each fix rests on",
    value: ["ratio", "satellites"],
    label: ["Ratio of the runner-up's misfit to the best", "Satellites"],
    panels: true,
    y: { zero: true },
  }));
}
const [x, y, z] = site.fromLocal([east, north, up]);
result("vector", [{ base: base.name, rover: rover.name, east, north, up, length, x, y, z }], {
  caption: `The median of the ${isFixed ? "fixed" : "float"} epochs (m)`,
  digits: 4,
  key: !moved,
});
result("solution", solution.select(aq.not("date")), {
  caption: "The rover's marker: Earth-fixed, and from the base's (m)",
  digits: { x: 4, y: 4, z: 4, east: 4, north: 4, up: 4, ratio: 1 },
  rows: 4,
});

// %% [markdown]
// ## What was used
//
// Receivers of different makes track a band in different ways, which can differ by a quarter of a cycle. So
// satellites are differenced only within one row of this table. GLONASS is not used, since each of its
// satellites has a wavelength of its own.

// %%
result("signals", baseline.signals, { caption: "The pairs of signals" });
if (baseline.omitted.length > 0) {
  result("omitted", toTable(baseline.omitted), { caption: "The rover's epochs left out", rows: 4 });
}

// %% [markdown]
// ## What to try next
//
// - Keep only GPS and one frequency, and turn `carry` off. How many epochs are still fixed? Turn it on again.
// - Swap `base` and `rover`. The vector does not quite reverse, since up is another direction there.
// - If few epochs are fixed, ask [`receiver-quality`](receiver-quality.ipynb) why.
