import { SECONDS_PER_DAY } from "./calendar.ts";
import type { Grid } from "./grid.ts";
import { Time } from "./time.ts";

/** How far from midnight a file in another time scale may end, s. */
const SCALE_MARGIN = 60;

/** The epochs less any midnight that only closes the day before: alone, it makes no day. */
export function withoutClosingMidnights(epochs: Grid): Grid {
  const { offsets } = epochs;
  return epochs.filter((time, k) => {
    if (k === 0 || time.secondOfDay() >= SCALE_MARGIN) return true;
    const previous = offsets[k] - offsets[k - 1], next = (offsets[k + 1] ?? Infinity) - offsets[k];
    const closes = previous > time.secondOfDay() && previous < SECONDS_PER_DAY;
    return !closes || next < SECONDS_PER_DAY - SCALE_MARGIN;
  });
}

/** The dates (GPS time) on which ascending epochs fall, without a closing midnight's. */
export function coveredDates(epochs: Grid): string[] {
  const dates: string[] = [];
  let midnight: Time | undefined;
  for (const time of withoutClosingMidnights(epochs)) {
    if (midnight && time.since(midnight) < SECONDS_PER_DAY) continue;
    midnight = time.startOfDay();
    dates.push(time.date());
  }
  return dates;
}

export function daysBetween(earlier: string, later: string): number {
  return Math.round(Time.parse(later).since(Time.parse(earlier)) / SECONDS_PER_DAY);
}

/** Sorted dates, split wherever the next is more than `gap` days on. */
export function runsOfDates(dates: Iterable<string>, gap = 1): string[][] {
  const runs: string[][] = [];
  for (const date of [...new Set(dates)].sort()) {
    const run = runs.at(-1);
    if (run && daysBetween(run.at(-1)!, date) <= gap) run.push(date);
    else runs.push([date]);
  }
  return runs;
}

/** Such as `2019-04-07 to 2019-04-16, 2025-08-11`. */
export function listDates(dates: Iterable<string>): string {
  return runsOfDates(dates).map((run) => run.length > 1 ? `${run[0]} to ${run.at(-1)}` : run[0])
    .join(", ");
}
