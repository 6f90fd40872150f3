import { refuse } from "../errors/arguments.ts";
import { UsageError } from "../errors/mod.ts";

/** Constellations by their RINEX letter, in the order that tables and charts list them. */
export const SYSTEM_NAMES = {
  G: "GPS",
  R: "GLONASS",
  E: "Galileo",
  C: "BeiDou",
  J: "QZSS",
  I: "NavIC",
  S: "SBAS",
  L: "Low Earth orbit",
} as const;

/** A constellation's RINEX letter, such as `G`. */
export type System = keyof typeof SYSTEM_NAMES;

/** Satellites and whole constellations: `"G01,E"` or `["G01", "E"]`. */
export type SatSelection = string | readonly string[];

const SYSTEM_ORDER = Object.keys(SYSTEM_NAMES).join("");

const BY_NAME = new Map(
  Object.entries(SYSTEM_NAMES).map(([letter, name]) => [name.toUpperCase(), letter]),
);

/** Whether a letter names a constellation, as `G` does. */
export function isSystem(letter: string): letter is System {
  return Object.hasOwn(SYSTEM_NAMES, letter);
}

/** The RINEX name of a satellite, such as `G07`. */
export function satId(system: System, number: number): string {
  return system + String(number).padStart(2, "0");
}

/** The constellation in a satellite's name: `G` for `G07`. */
export function systemOf(sat: string): System {
  return sat[0] as System;
}

/** The number in a satellite's name: 7 for `G07`. */
export function satNumber(sat: string): number {
  return Number(sat.slice(1));
}

/** The distinct satellites, by constellation and then by number. */
export function sortSats(sats: Iterable<string>): string[] {
  return [...new Set(sats)].sort((a, b) =>
    SYSTEM_ORDER.indexOf(a[0]) - SYSTEM_ORDER.indexOf(b[0]) || satNumber(a) - satNumber(b)
  );
}

/** The items of a selection in canonical form: `"g1, Galileo"` gives `["G01", "E"]`. */
export function parseSelection(selection: SatSelection): string[] {
  const items = typeof selection === "string" ? selection.split(",") : selection;
  if (!items?.[Symbol.iterator]) refuse('A selection of satellites, such as "G01,E",', selection);
  return Array.from(items, (item) => {
    if (typeof item !== "string") refuse('A name such as "G01" or "E"', item);
    const named = item.length > 2 && BY_NAME.get(item.trim().toUpperCase());
    if (named) return named;
    const [, letter, digits] = /^([A-Z])(\d{1,2})?$/.exec(item.trim().toUpperCase()) ?? [];
    if (!letter || !isSystem(letter)) {
      throw new UsageError(
        `"${item}" is not a satellite or a constellation. Write G01 for one satellite, or one of ` +
          `${[...SYSTEM_ORDER].join(", ")} for a constellation.`,
      );
    }
    return digits ? satId(letter, Number(digits)) : letter;
  });
}

/** Those of `available` that the selection names; all of them without a selection. */
export function selectSats(available: readonly string[], selection?: SatSelection): string[] {
  if (selection === undefined) return [...available];
  const wanted = new Set(parseSelection(selection));
  return available.filter((sat) => wanted.has(sat) || wanted.has(sat[0]));
}

/** BeiDou's geostationary satellites have numbers 1–5 and 59–63 (BDS-SIS-ICD-B1I 3.0, table 4-1). */
export function isBeidouGeo(sat: string): boolean {
  return sat[0] === "C" && (satNumber(sat) <= 5 || satNumber(sat) >= 59);
}
