import { refuse } from "../../errors/arguments.ts";
import { systemOf } from "../../gnss/mod.ts";
import { valueOfRank } from "../../math/selection.ts";
import type { AntennaUse } from "./alignment.ts";
import type { SignalErrors } from "./errors.ts";

/** Statistics of a group of errors, in metres and metres a second. */
export interface SisreStatistics {
  /** Each is present if the errors were grouped by it; `system` always is. */
  date?: string;
  system: string;
  sat?: string;
  sisre_rms: number;
  sisre_p95: number;
  /** The largest of the daily 95% values, which the thesis takes for a span of days. */
  sisre_p95_worst_day: number;
  sisre_orbit_rms: number;
  sisve_rms: number;
  sisve_p95: number;
  radial_mean: number;
  radial_rms: number;
  along_rms: number;
  cross_rms: number;
  clock_rms: number;
  velocity_rms: number;
  drift_rms: number;
  satellites: number;
  samples: number;
  /** `all`, `none`, or how many of the satellites had an offset of their own. */
  antenna_offsets: string;
}

/** The place of the 95% value among `count` sorted ones: ⌊0.95·(N − 1)⌋, as in the thesis. */
export function rankOf95(count: number): number {
  return Math.floor(0.95 * (count - 1) + 1e-9);
}

function coverage(uses: AntennaUse[], sats: Set<string>): string {
  const lacking = new Set(uses.filter(({ status }) => status !== "own").map(({ sat }) => sat)).size;
  return lacking === 0
    ? "all"
    : lacking === sats.size
    ? "none"
    : `${sats.size - lacking} of ${sats.size}`;
}

/** The mean of a column, or of its squares, in those of the rows that have a value. */
function meanOf(column: Float64Array, rows: Int32Array, squared = false): number {
  let count = 0, sum = 0;
  for (let n = 0; n < rows.length; n++) {
    const value = column[rows[n]];
    if (value !== value) continue;
    count++;
    sum += squared ? value * value : value;
  }
  return sum / count;
}

function p95(column: Float64Array, rows: Int32Array): number {
  const values = new Float64Array(rows.length);
  let count = 0;
  for (let n = 0; n < rows.length; n++) if (!Number.isNaN(values[count] = column[rows[n]])) count++;
  return valueOfRank(values, count, rankOf95(count));
}

function rowsOf(runs: { rows: Int32Array }[]): Int32Array {
  const all = new Int32Array(runs.reduce((sum, { rows }) => sum + rows.length, 0));
  runs.reduce((at, { rows }) => (all.set(rows, at), at + rows.length), 0);
  return all;
}

/**
 * Statistics for each day and constellation, each constellation over all days, or each satellite.
 *
 * The RMS is over satellites and epochs. The 95% value is the sorted element ⌊0.95·(N − 1)⌋, and is
 * given both pooled and for the worst day.
 */
export function sisreStatistics(
  { epochs, sats, columns, antennas }: SignalErrors,
  by: "day" | "system" | "satellite",
): SisreStatistics[] {
  if (!["day", "system", "satellite"].includes(by)) refuse('"day", "system" or "satellite"', by);
  const dates = epochs.dates(), byDate = [...Map.groupBy(dates.keys(), (k) => dates[k])];
  // A run is one satellite's rows of one date, and a group is a list of runs.
  const runs = sats.flatMap((sat, s) =>
    byDate.map(([date, own]) => {
      const rows = own.map((k) => s * dates.length + k).filter((row) => columns.sisre[row] >= 0);
      return { sat, date, rows: new Int32Array(rows) };
    })
  ).filter(({ rows }) => rows.length > 0);
  const groups = Map.groupBy(
    runs,
    ({ sat, date }) => by === "satellite" ? sat : sat[0] + (by === "day" ? date : ""),
  );
  const statistics = [...groups.values()].map((group): SisreStatistics => {
    const rows = rowsOf(group);
    const rms = (name: keyof typeof columns) => Math.sqrt(meanOf(columns[name], rows, true));
    const members = new Set(group.map(({ sat }) => sat)),
      days = Map.groupBy(group, ({ date }) => date);
    const [{ sat, date }] = group;
    return {
      ...by === "day" && { date },
      system: systemOf(sat),
      ...by === "satellite" && { sat },
      sisre_rms: rms("sisre"),
      sisre_p95: p95(columns.sisre, rows),
      sisre_p95_worst_day: Math.max(
        ...[...days.values()].map((day) => p95(columns.sisre, rowsOf(day))),
      ),
      sisre_orbit_rms: rms("sisre_orbit"),
      sisve_rms: rms("sisve"),
      sisve_p95: p95(columns.sisve, rows),
      radial_mean: meanOf(columns.radial, rows),
      radial_rms: rms("radial"),
      along_rms: rms("along"),
      cross_rms: rms("cross"),
      clock_rms: rms("clock"),
      velocity_rms: Math.hypot(rms("dvx"), rms("dvy"), rms("dvz")),
      drift_rms: rms("drift"),
      satellites: members.size,
      samples: rows.length,
      antenna_offsets: coverage(
        antennas.filter((use) => members.has(use.sat) && days.has(use.date)),
        members,
      ),
    };
  });
  return statistics.sort(({ date: a = "" }, { date: b = "" }) => Number(a > b) - Number(a < b));
}
