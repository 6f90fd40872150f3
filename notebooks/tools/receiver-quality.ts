// %% [markdown]
// # How good are my receiver's data?
//
// Give a receiver's observations, and orbits of that day if you have them. This tells, for each signal, how
// much arrived, how strong it was, how much multipath it holds and how often its phase slipped. Given
// several receivers, it sets them side by side.

// %%
import {
  display,
  lineChart,
  md,
  numbers,
  parameters,
  type ReceiverQuality,
  receiverQuality,
  result,
  rows,
  type SignalQuality,
  skyPlot,
  statistics,
  studyData,
  type System,
  SYSTEM_NAMES,
  type Table,
  thinObservations,
  timeSeries,
  warn,
  where,
} from "orbitbook";

const settings = parameters({
  station: { value: "", label: "The receiver, by the start of its file or marker name" },
  systems: {
    value: ["G", "R", "E", "C", "J", "I", "S"],
    label: "Constellations",
    choices: ["G", "R", "E", "C", "J", "I", "S"],
  },
  maskDeg: { value: 10, label: "Elevation mask (°), where there are orbits", min: 0, max: 80 },
  mostEpochs: { value: 6000, label: "Thin the data beyond this many epochs", min: 100 },
});

const data = await studyData({
  dataset: "receivers/nmea-rinex-2025-001",
  needs: ["observations"],
  wants: ["broadcast"],
  systems: ["G", "R", "E", "C"],
  station: "NIST00USA",
});
void data.chooseDays(["observations"], settings.systems);
const all = data.receivers(settings.station), left = all.slice(4).map(({ name }) => name);
if (left.length > 0) warn(`Left out: ${left.join(", ")}. The setting station chooses one.`);
const receivers = all.slice(0, 4).map((receiver) => {
  const { name, epochs } = receiver, seconds = epochs.at(-1).since(epochs.at(0));
  if (epochs.length <= settings.mostEpochs) return receiver;
  const step = Math.ceil(seconds / settings.mostEpochs);
  warn(`${name} is thinned to an epoch in ${step} s, and the counts are of those. See mostEpochs.`);
  return { ...receiver, ...thinObservations(receiver, step) };
});

// %% [markdown]
// ## The answer
//
// Each receiver is judged by its main signal, the first of its first constellation. The limits are rules of
// thumb for a geodetic antenna under an open sky, which a phone will never meet.

// %%
const LIMITS = { completeness: 0.95, snr_dbhz_mean: 40, multipath_rms: 0.6, slips_per_1000: 5 };

const reports = receivers.map((receiver) => {
  const { maskDeg, systems: sats } = settings,
    { orbits, site, observations } = data.skyOf(receiver);
  const quality = receiverQuality(observations, { orbits, site, maskDeg, sats });
  return { name: receiver.name, masked: Boolean(orbits), ...quality };
});

// %%
// Presentation: the findings in words.
const nameOf = ({ system, code }: SignalQuality) => `${SYSTEM_NAMES[system as System]} ${code}`;
const list = (items: unknown[]) =>
  new Intl.ListFormat("en-GB").format(items.filter(Boolean).map(String));
const count = (many: number, what: string) => `${many || "no"} ${what}${many === 1 ? "" : "s"}`;
const mainOf = ({ signals }: ReceiverQuality) =>
  signals.find(({ system, observations }) =>
    signals.every((other) => other.system !== system || other.observations < 2 * observations)
  )!;

for (const report of reports) {
  const main = mainOf(report),
    { completeness, multipath_rms, slips_per_1000, snr_dbhz_mean } = main;
  const faults = list([
    report.masked && (completeness ?? 1) < LIMITS.completeness && "lost observations",
    (snr_dbhz_mean ?? Infinity) < LIMITS.snr_dbhz_mean && "weak signals",
    (multipath_rms ?? 0) > LIMITS.multipath_rms && "strong multipath or noise",
    (slips_per_1000 ?? 0) > LIMITS.slips_per_1000 && "frequent slips",
  ]);
  const facts = list([
    completeness !== null && `${(100 * completeness).toFixed(1)}% of the observations expected`,
    snr_dbhz_mean !== null && `a mean strength of ${snr_dbhz_mean.toFixed(1)} dB-Hz`,
    multipath_rms !== null && `${multipath_rms.toFixed(2)} m of multipath`,
    slips_per_1000 === null ? "no phase" : count(main.slips, "slip"),
  ]);
  const unknown = multipath_rms === null
    ? "Multipath is unknown: it needs phases on two bands."
    : "";
  const unseen = report.untracked.length > 0
    ? `It never tracked ${count(report.untracked.length, "satellite")} in view:
      ${report.untracked.slice(0, 8).join(" ")}${report.untracked.length > 8 ? " …" : "."}`
    : "";
  display(
    md`**${report.name} ${faults ? `has ${faults}` : "is within the limits"}.** ${nameOf(main)} has
      ${facts}. The record has ${count(report.gaps.length, "gap")} and
      ${count(report.clockJumps.length, "clock jump")}. ${unknown} ${unseen}
      ${report.masked ? "" : "With no orbits of its day, satellites at the horizon count too."}`,
    { lead: true },
  );
}

// %%
// Presentation: the lead chart.
const mains = reports.map((report) => {
  const { system, code } = mainOf(report);
  return where(report, { system, code });
});
const has = (table: Table, column: string) =>
  table.column(column) && numbers(table, column).filter(Number.isFinite).length > 1;
/** Mean strength and RMS multipath, in steps of 5° of elevation or epoch by epoch. */
function profile(table: Table, over: string, series: string) {
  const binned = over === "time" ? table : where(table, { elevation_deg: Number.isFinite })
    .derive({ elevation_deg: "5 * floor(d.elevation_deg / 5) + 2.5" });
  const of = ["snr_dbhz", "multipath"], measures = ["count", "mean", "rms"] as const;
  return rows(statistics(binned, { of, by: over, measures })).map((row) => ({ series, ...row }));
}
const placed = has(mains[0], "elevation_deg");
function profiles(title: string, tables: [string, Table][], over: string) {
  const points = tables.filter(([, table]) => over === "time" || has(table, over))
    .flatMap(([series, table]) => profile(table, over, series));
  const shown = Object.entries({
    snr_dbhz_mean: "Mean strength (dB-Hz)",
    multipath_rms: "RMS multipath (m)",
  })
    .filter(([column]) =>
      points.length > 1 && where(points, { [column]: Number.isFinite }).numRows() > 1
    );
  if (shown.length === 0) return md`${title}: there is neither a strength nor a multipath to draw.`;
  const options = {
    title,
    value: shown.map(([column]) => column),
    label: shown.map(([, label]) => label),
  };
  const common = { ...options, by: "series", panels: shown.length > 1, color: { legend: true } };
  if (over === "time") return timeSeries(points, common);
  return lineChart(points, { ...common, over, x: { label: "Elevation (°)" }, marker: true });
}
const over = placed ? "elevation_deg" : "time";
const named = reports.map((
  report,
  k,
): [string, Table] => [`${report.name}, ${nameOf(mainOf(report))}`, mains[k]]);
display(profiles("Strength and multipath of the main signal", named, over), { lead: true });

// %% [markdown]
// ## Signal by signal
//
// - **Completeness** is the share that arrived, of the epochs at which a satellite that has the signal was
//   above the mask. Without orbits it counts the holes within each pass, and is not judged.
// - **Multipath** is the code less a combination of two phases that has the same geometry and ionosphere,
//   without each arc's mean. It includes the code's noise, and short arcs hide its slow part.
// - A **slip** is a loss of lock that the receiver flags, or a step in the geometry-free or the wide-lane
//   combination, which cannot tell on which of its two bands the slip was.

// %%
// Presentation: the tables, and a chart for each constellation.
const [report] = reports;
const digits = {
  completeness: 3,
  with_phase: 3,
  snr_dbhz_mean: 1,
  multipath_rms: 2,
  slips_per_1000: 1,
};
result("signals", report.signals, { caption: `The signals of ${report.name}`, digits, key: true });
if (reports.length > 1) {
  const everyone = reports.flatMap(({ name, signals }) =>
    signals.map((one) => ({ receiver: name, ...one }))
  );
  result("receivers", everyone, { caption: "The signals of every receiver", digits, rows: 4 });
}
for (const [system, signals] of Map.groupBy(report.signals, ({ system }) => system)) {
  const own = where(report, { system });
  if (!placed || !"GREC".includes(system) || !has(own, over)) continue;
  const tables = signals.map(({ code }): [string, Table] => [code, where(own, { code })]);
  display(
    profiles(`The ${SYSTEM_NAMES[system as System]} signals of ${report.name}`, tables, over),
  );
}

// %% [markdown]
// ## Over the sky
//
// Strength should rise smoothly towards the zenith. A weak patch is a tree, a wall or a mast in that
// direction. Each constellation's first signal is drawn, on one scale for all receivers.

// %%
// Presentation: the sky plots.
for (const one of reports.slice(0, 2)) {
  const firsts = [...Map.groupBy(one.signals, ({ system }) => system).values()].map(([{ code }]) =>
    code
  );
  const seen = where(one, { code: firsts });
  if (!has(seen, "elevation_deg") || !has(seen, "snr_dbhz")) {
    display(md`${one.name} has no sky plot, which needs signal strengths, and orbits of its day.`);
    continue;
  }
  const color = { domain: [25, 55], clamp: true }, label = "Signal strength (dB-Hz)";
  display(skyPlot(seen, { title: `The sky of ${one.name}`, value: "snr_dbhz", label, color }));
}

// %% [markdown]
// ## Through time
//
// Many receivers let their clock drift and then step it by a millisecond. That harms nothing, and is not
// counted as slips.

// %%
// Presentation: counts through time.
const { system, code } = mainOf(report), signal = nameOf(mainOf(report));
const tracked = rows<Record<string, number>>(
  statistics(where(report, { system, code }), { of: ["pseudorange", "slip"], by: "time" }),
).map(({ time, pseudorange_count, slip_count, slip_mean }) => (
  { time, satellites: pseudorange_count, slips: Math.round(slip_count * slip_mean) }
));
if (tracked.length > 1) {
  display(timeSeries(tracked, {
    title: `${signal} at ${report.name}, epoch by epoch`,
    value: { satellites: "Satellites", slips: "Slips" },
    label: "Count",
  }));
}
if (report.gaps.length > 0) {
  result("gaps", report.gaps, { caption: `Missing epochs, at ${report.interval} s`, rows: 6 });
}
if (report.clockJumps.length > 0) {
  result("clock-jumps", report.clockJumps, { caption: "Jumps of the clock (s)", rows: 6 });
}

// %% [markdown]
// ## What to try next
//
// - Raise `maskDeg` to 30. Trouble that goes away came from low obstacles; trouble that stays is overhead.
// - Set `station` to another receiver, and compare the two in the [`baseline`](baseline.ipynb) tool.
