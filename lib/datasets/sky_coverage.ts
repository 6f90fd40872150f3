import { type System, systemOf } from "../gnss/mod.ts";
import { summarize } from "../metrics/statistics.ts";
import type { Ephemeris } from "../orbit/mod.ts";

/** Every constellation renews its records at least this often, s. */
const RENEWAL = 7200;
/** A file merged from a network gives over 0.9, and a station's own 0.5 to 0.7. */
const WORLDWIDE = 0.85;

/**
 * The constellations whose records were gathered under one sky. There the typical satellite has
 * none for the hours that it spends below the horizon, while others do.
 */
export function localSystems(records: readonly Ephemeris[]): System[] {
  const slots = (own: Ephemeris[]) =>
    new Set(own.map(({ toe }) => Math.round(toe.seconds / RENEWAL))).size;
  return [...Map.groupBy(records, ({ sat }) => systemOf(sat))].filter(([, own]) => {
    const bySat = [...Map.groupBy(own, ({ sat }) => sat).values()];
    return summarize(bySat.map(slots)).median < WORLDWIDE * slots(own);
  }).map(([system]) => system);
}
