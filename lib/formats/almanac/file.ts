import { sortSats } from "../../gnss/mod.ts";
import type { AlmanacEntry } from "../../orbit/mod.ts";
import { SECONDS_PER_WEEK } from "../../time/mod.ts";
import type { FileInfo, Input } from "../format.ts";
import { DamagedRecord, type Lines } from "../text/lines.ts";

/**
 * A file of Keplerian almanacs.
 *
 * YUMA names no constellation. IDs from 193 are QZSS, orbits of GPS's size are GPS, and the median
 * orbit decides between Galileo and BeiDou for the rest. Galileo files are taken to be of 2019 to
 * 2038. A BeiDou inclination under 0.15π is an offset from 0.3π, except for geostationary
 * satellites. A negative eccentricity is skipped.
 *
 * Short weeks are resolved nearest to the time asked for, and Galileo XML's nearest to its issue
 * date.
 */
export interface AlmanacFile<Name extends string = "yuma" | "sem"> extends FileInfo {
  readonly format: Name;
  readonly entries: readonly AlmanacEntry[];
}

/** Refuses elements that describe no orbit above the Earth. */
export function checkEllipse({ sqrtA, e }: { sqrtA: number; e: number }): void {
  if (!(e >= 0 && e < 1 && sqrtA > 2500 && sqrtA < 10_000)) {
    throw new DamagedRecord(`√A = ${sqrtA} and e = ${e} do not describe an Earth orbit`);
  }
}

/** Refuses a value that is not a whole number from `min` to `max`. */
export function checkCount(what: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new DamagedRecord(`${value} is not a valid ${what}`);
}

/** Gives the entry back if its orbit and its time are possible. */
export function checkAlmanac<Entry extends Omit<AlmanacEntry, "sat">>(entry: Entry): Entry {
  checkEllipse(entry);
  checkCount("week", entry.week, 0, 9999);
  if (entry.toa >= 0 && entry.toa <= SECONDS_PER_WEEK) return entry;
  throw new DamagedRecord(`its toa, ${entry.toa}, is not a second of the week`);
}

export function almanacFile<Name extends string>(
  format: Name,
  { name, warnings }: Input,
  lines: Lines,
  entries: AlmanacEntry[],
): AlmanacFile<Name> {
  if (entries.length === 0) lines.failEmpty("almanac record");
  return {
    name,
    format,
    version: "",
    sats: sortSats(entries.map(({ sat }) => sat)),
    warnings,
    entries,
  };
}
