import { DataError } from "../../errors/mod.ts";
import { satId, satNumber } from "../../gnss/mod.ts";
import type { AlmanacEntry } from "../../orbit/mod.ts";
import type { Format } from "../format.ts";
import { exponential, textField } from "../text/fixed_width.ts";
import { Lines } from "../text/lines.ts";
import { type AlmanacFile, almanacFile, checkAlmanac, checkCount } from "./file.ts";
import { NOMINAL_INCLINATION } from "../../orbit/almanac/source.ts";
import { readRows, readShapedRecords } from "./rows.ts";

/** How many numbers each line of a record holds. */
const SHAPE = [1, 1, 1, 3, 3, 3, 1, 1];

function toEntry(values: number[], week: number, toa: number): AlmanacEntry {
  const [prn, svn, uraIndex, e, deltaI, omegaDot, sqrtA, omega0, omega, m0, ...rest] = values;
  const [af0, af1, health, configuration] = rest;
  checkCount("PRN", prn, 1, 63);
  return checkAlmanac({
    ...{ sat: satId("G", prn), health, week, toa, sqrtA, e, af0, af1 },
    ...{ svn, uraIndex, configuration },
    i0: NOMINAL_INCLINATION + deltaI * Math.PI,
    omega0: omega0 * Math.PI,
    omegaDot: omegaDot * Math.PI,
    omega: omega * Math.PI,
    m0: m0 * Math.PI,
  });
}

/** The SEM almanac of ICD-GPS-240, appendix 2. Its angles are in semicircles. */
export const SEM: Format<AlmanacFile<"sem">> = {
  format: "sem",
  title: "SEM almanac",
  openings: [{
    mark: /[\r\n]{1,4} {0,8}\d{1,4}[ \t]+\d{1,6}[ \t]*[\r\n]\s*\d\d?\s+\d+\s+\d+\s+\d?\.\d+E/i,
    // The count and the title. A title in words tells where they start within a line.
    lead: /^ *\d\d?[ \t]+[A-Z].*|\d\d?[ \t]+[A-Z].{0,30}?|^ *\d\d?(?:[ \t].*)?|\d\d?[ \t]*/im,
  }],
  recognise: (head) =>
    /^ *\d{1,2}(?:[ \t]+\S.*)?[ \t]*[\r\n]\s*\d{1,4}[ \t]+\d{1,6}[ \t]*[\r\n]\s*\d\d?\s+\d+\s/.test(
      head,
    ),
  parse(input) {
    const lines = new Lines(input), [title, time, ...rows] = readRows(lines);
    const [declared] = title.values, [week, toa] = time?.values ?? [];
    const entries = readShapedRecords(lines, rows, SHAPE, (values) => toEntry(values, week, toa));
    if (entries.length !== declared && input.warnings.length === 0) {
      lines.warn(
        `${declared} records are declared but ${entries.length} were read`,
        title.lineNumber,
      );
    }
    return almanacFile("sem", input, lines, entries);
  },
};

/** A GPS almanac as the text of a SEM file. */
export function writeSem(entries: readonly AlmanacEntry[], title = "CURRENT.ALM"): string {
  const [first] = entries;
  const alike = ({ sat, week, toa }: AlmanacEntry) =>
    sat[0] === "G" && week === first.week && toa === first.toa;
  if (!first || !entries.every(alike)) {
    throw new DataError("A SEM file holds GPS almanacs of one week and toa. Write these as YUMA.");
  }
  const triple = (...values: number[]) => values.map((x) => exponential(x, 21, 14)).join(" ");
  const records = entries.map((entry) =>
    [
      satNumber(entry.sat),
      entry.svn ?? 0,
      entry.uraIndex ?? 0,
      triple(entry.e, (entry.i0 - NOMINAL_INCLINATION) / Math.PI, entry.omegaDot / Math.PI),
      triple(entry.sqrtA, entry.omega0 / Math.PI, entry.omega / Math.PI),
      triple(entry.m0 / Math.PI, entry.af0, entry.af1),
      entry.health,
      entry.configuration ?? 0,
    ].join("\n")
  );
  const header = `${entries.length}  ${textField(title, 24).trim()}\n ${first.week} ${first.toa}`;
  return [header, ...records].join("\n\n") + "\n";
}
