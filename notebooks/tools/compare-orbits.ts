// %% [markdown]
// # How far apart are two sets of orbits?
//
// Give any two of an almanac, a navigation file and precise products. This tells how their orbits and
// clocks differ, which satellites differ most, and whether the two use the same reference frame.

// %%
import {
  ARCSECOND,
  bySatellite,
  clockStability,
  compareOrbits,
  display,
  lineChart,
  md,
  numbers,
  parameters,
  quantile,
  result,
  rows,
  SPEED_OF_LIGHT,
  statistics,
  studyData,
  summarize,
  type System,
  SYSTEM_NAMES,
  timeSeries,
  toTable,
  where,
} from "orbitbook";

const settings = parameters({
  orbits: { value: "auto", label: "Orbits: almanac, broadcast, precise or the start of a name" },
  reference: { value: "auto", label: "Their reference, named likewise (auto: the best at hand)" },
  systems: {
    value: ["G", "R", "E", "C"],
    label: "Constellations",
    choices: ["G", "R", "E", "C", "J", "I"],
  },
  antennaOffsets: { value: true, label: "Move precise orbits to the antenna, for broadcast ones" },
  clockFiles: { value: false, label: "Take precise clocks from their clock RINEX files" },
  step: { value: 0, label: "Spacing of the epochs (s; 0: as tabulated)", min: 0, integer: true },
});

const data = await studyData({
  dataset: "day-2023-001",
  companions: ["common"],
  needs: ["broadcast", "orbits"],
  wants: ["antennas", "metadata"],
  systems: settings.systems as System[],
});
const pair = data.orbitPair({ ...settings, sats: settings.systems }), { first, reference } = pair;
const kinds = [first.kind, reference.kind];
const sp3 = [...first.files, ...reference.files].find((file) => file.format === "sp3");
const catalogues = kinds.includes("broadcast") && sp3 ? data.catalogues(sp3.frame) : {};
const nameOf = (system: string) => SYSTEM_NAMES[system as System];
const list = (items: string[]) => new Intl.ListFormat("en-GB").format(items);
const metres = (value: number) =>
  `${value.toLocaleString("en-GB", { maximumSignificantDigits: 3 })} m`;
type Row = Record<string, number> & { sat: string; system: string };

// %% [markdown]
// ## The answer
//
// Differences are the orbits less the reference, on the reference's own axes: **radial**, **along** the
// track and **across** it. Nothing is screened out, so one bad satellite can spoil its constellation's RMS.

// %%
const comparison = compareOrbits(first.orbits, reference.orbits, pair.epochs(settings.step), {
  ...catalogues,
  ...!settings.antennaOffsets && { antennas: undefined },
  sats: pair.sats,
});
const errors = where(comparison, { dr: Number.isFinite }), axes = ["radial", "along", "cross"];
function measured(by: string[]) {
  const table = statistics(errors, { of: [...axes, "dr", "dclock_m"], by });
  return table.rename({ dr_count: "samples" }).select(
    ...[...by, "samples", "radial_mean", ...axes.map((axis) => `${axis}_rms`), "dr_rms"],
    ...["dclock_m_rms", "dclock_m_std"],
  );
}
const systems = measured(["system"]), satellites = measured(["sat", "system"]);

// %%
// Presentation: the findings in words, and the lead chart.
const digits = Object.fromEntries(systems.columnNames().slice(2).map((name) => [name, 3]));
const overall = rows<Row>(systems), each = rows<Row>(satellites);
const told = (column: string) =>
  list(
    overall.filter((one) => one[column] !== null)
      .map((one) => `${metres(one[column])} for ${nameOf(one.system)}`),
  );
const typical = (system: string) => quantile(numbers(where(each, { system }), "dr_rms"), 0.5);
const odd = each.filter(({ system, dr_rms }) => dr_rms > 3 * typical(system))
  .sort((a, b) => b.dr_rms - a.dr_rms);
const worst = odd.slice(0, 4).map(({ sat, dr_rms }) => `${sat} (${metres(dr_rms)})`);
const bare = overall.map(({ system }) => system).filter((system) =>
  comparison.antennas.some(({ sat, status }) => sat[0] === system && status === "none")
);
const notes = [
  told("dclock_m_rms") &&
  `Without their common offset, the clocks differ by ${told("dclock_m_rms")}.`,
  odd.length > 0 && `Over three times as far off as is usual in their constellation:
    ${list(odd.length > 4 ? [...worst, `${odd.length - 4} more`] : worst)}.`,
  bare.length > 0 && `No antenna offsets were applied for ${list(bare.map(nameOf))}, so a metre or
    two of the radial difference is no error. An ANTEX file has them.`,
].filter(Boolean).join(" ");
const days = [...new Set([pair.dates[0], pair.dates.at(-1)])].join(" to ");
display(
  md`For ${days}, the 3D RMS of ${first.title} less ${reference.title} is **${told("dr_rms")}**.
    ${notes}`,
  { lead: true },
);

const panels = overall.map(({ system }) => `${nameOf(system)}: RMS (m)`);
const byEpoch = statistics(errors, { of: axes, by: ["system", "time"], measures: "rms" });
const parts = { radial_rms: "Radial", along_rms: "Along", cross_rms: "Cross" };
const figure = timeSeries(byEpoch, {
  title: "The difference, over each constellation's satellites",
  value: parts,
  panels: "system",
  label: panels,
  y: { zero: true },
});
display(figure, { lead: true });
result("systems", systems, { caption: "Each constellation (m)", digits, key: true });

// %% [markdown]
// ## Satellite by satellite

// %%
// Presentation: a chart for each constellation.
for (const { system } of overall) {
  const title = `The difference of each ${nameOf(system)} satellite`;
  const own = where(satellites, { system });
  display(bySatellite(own, { title, value: parts, label: "RMS (m)", height: 220 }));
}
result("satellites", satellites, { caption: "Each satellite (m)", digits, rows: 6 });

// %% [markdown]
// ## Clocks
//
// Every producer counts its clocks from a reference of its own, so each constellation's median is taken out
// at each epoch. What is left is `dclock_m`; its `std` also lacks each satellite's constant bias.
//
// The Allan deviation tells how much a clock's rate changes from one averaging time to the next. That of
// the reference is the clocks' own noise, if the reference is a precise product. Where the difference lies
// well under it, both sources follow that noise.

// %%
const clock = numbers(comparison, "dclock_m").map((value) => value / SPEED_OF_LIGHT);
const differences = comparison.table().assign({ clock });
const clocked = each.filter(({ dclock_m_std, samples }) => dclock_m_std !== null && samples > 8);
if (clocked.length > 0) {
  const sats = clocked.map(({ sat }) => sat);
  const stability = Object.entries({ difference: differences, reference: comparison.states[1] })
    .flatMap(([of, clocks]) =>
      rows(clockStability(clocks, { sats })).map((row) => ({ of, ...row }))
    );
  const by = ["system", "of", "tau"], usable = where(stability, { adev: (adev) => adev > 0 });
  if (usable.numRows() > 0) {
    display(lineChart(statistics(usable, { of: "adev", by, measures: "p50" }), {
      title: "Allan deviation of the median clock",
      over: "tau",
      value: "adev_p50",
      label: "Allan deviation",
      by: "of",
      panels: "system",
      marker: true,
      x: { type: "log", label: "Averaging time (s)", tickFormat: "~s" },
      y: { type: "log", tickFormat: ".0e", ticks: 3 },
    }));
  }
  result("stability", stability, { caption: "Overlapping Allan deviation of each clock", rows: 4 });
} else display(md`The two sources share too few clocks to compare.`);

// %% [markdown]
// ## Is the frame the same?
//
// A Helmert fit finds the shift, turn and scale that carry the reference onto the orbits. At a GPS
// satellite, a turn of 1 milliarcsecond (mas) is 13 cm, and a scale of 1 part per billion is 2.7 cm. A
// missing antenna offset looks like a scale. Orbit errors last for hours, so a day's fit is only a hint.

// %%
const fits = overall.flatMap(({ system }) => {
  const fit = kinds.includes("almanac") ? undefined : comparison.helmert(system);
  if (!fit) return [];
  const [tx, ty, tz] = fit.translation;
  const [rx_mas, ry_mas, rz_mas] = fit.rotation.map((angle) => 1000 * angle / ARCSECOND);
  const left_rms = summarize(fit.residuals.map((one) => Math.hypot(...one))).rms;
  return { system, tx, ty, tz, rx_mas, ry_mas, rz_mas, scale_ppb: 1e9 * fit.scale, left_rms };
});
if (fits.length > 0) {
  const caption = "Helmert parameters, and the 3D difference that they leave (m)";
  result("helmert", fits, { caption, digits: 3 });
} else {display(
    md`No fit is made to an almanac, whose errors hide any frame, or to under four satellites.`,
  );}

// %% [markdown]
// ## What was used, and what was left out
//
// A precise orbit describes a satellite's centre of mass, and a broadcast one its antenna. A satellite
// without an offset of its own borrows its constellation's median.

// %%
// Presentation: two tables.
if (comparison.antennas.length > 0) {
  const uses = comparison.antennas.filter(({ date }) => date === pair.dates[0])
    .map(({ sat, status, offset: [x, y, z], source }) => ({
      sat,
      offset: status,
      x,
      y,
      z,
      source,
    }));
  result("antennas", uses, { caption: "Antenna offsets (m)", digits: 3, rows: 4 });
}
if (comparison.omitted.length > 0) {
  result("omitted", toTable(comparison.omitted), { caption: "Epochs left out", rows: 4 });
}

// %% [markdown]
// ## What to try next
//
// - Set `orbits` to `precise`, with two producers' SP3 files at hand. Which constellation is hardest?
// - Turn `antennaOffsets` off, and watch the radial mean and the scale.
// - [`signal-in-space`](../studies/signal-in-space.ipynb) turns these differences into a user's range error.
