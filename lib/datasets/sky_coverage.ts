import { type System, systemOf } from "../gnss/mod.ts";
import { summarize } from "../metrics/statistics.ts";
import type { Ephemeris } from "../orbit/mod.ts";
import { SECONDS_PER_DAY } from "../time/mod.ts";

/** Every constellation renews its records at least this often, s. */
const RENEWAL = 7200;
/** The share of those spans with a record: 1 in a network's file, and up to 0.7 in a station's. */
const WORLDWIDE = 0.85;

/**
 * The constellations whose typical satellite has no record for hours of these days, as when it is
 * below the horizon of the one station that gathered them.
 */
export function localSystems(records: readonly Ephemeris[], dates: readonly string[]): System[] {
  const slots = (own: Ephemeris[]) =>
    new Set(own.map(({ toe }) => Math.round(toe.seconds / RENEWAL))).size;
  const onDates = records.filter(({ toe }) => dates.includes(toe.date()));
  return [...Map.groupBy(onDates, ({ sat }) => systemOf(sat))].filter(([, own]) => {
    const bySat = [...Map.groupBy(own, ({ sat }) => sat).values()];
    const days = new Set(own.map(({ toe }) => toe.date())).size;
    return summarize(bySat.map(slots)).median < WORLDWIDE * days * SECONDS_PER_DAY / RENEWAL;
  }).map(([system]) => system);
}
