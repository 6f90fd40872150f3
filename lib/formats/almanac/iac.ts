import { satId, sortSats } from "../../gnss/mod.ts";
import type { AlmanacEntry, GlonassAlmanac } from "../../orbit/mod.ts";
import { SECONDS_PER_DAY, Time, type TimeScale } from "../../time/mod.ts";
import type { FileInfo, Format } from "../format.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { type AlmanacFile, almanacFile, checkAlmanac, checkCount } from "./file.ts";
import { readRows, readShapedRecords } from "./rows.ts";

// The almanacs of GLONASS's Information and Analysis Centre (IAC). A record has three lines: when
// it was received (day, month, year, second), the satellite with its times, and the orbit.

/** A `.agl` file. */
export interface GlonassAlmanacFile extends FileInfo {
  readonly format: "agl";
  readonly glonassAlmanacs: readonly GlonassAlmanac[];
}

/** How a format is known: by the line of reception, and the numbers before the next line's date. */
function signature(numbers: RegExp): Pick<Format<FileInfo>, "recognise" | "openings"> {
  const lead = /\d\d?[ \t]+\d\d?[ \t]*/, year = /[ \t]\d{4}[ \t]+\d{1,5}/.source;
  const second = String.raw`\s+${numbers.source}\s+\d\d?\s+\d\d?\s+\d{4}\s`;
  const start = new RegExp(String.raw`^\s*${lead.source}${year}(?:[ \t].*)?${second}`);
  // The decimals tell a record from the rows of whole numbers in compact RINEX and IONEX.
  const mark = new RegExp(String.raw`${year}(?:[ \t]+[^\s\d+.-].*)?${second} *\d*\.\d{3}`);
  return { recognise: (head) => start.test(head), openings: [{ mark, lead, everyRecord: true }] };
}

/** The line of reception may end in a comment. */
const COMMENT = /(?<=^\s*\d+\s+\d+\s+\d{4}\s+\d+)\s+[^\s\d+.-].*/;

function timeOf([day, month, year, second]: number[], scale: TimeScale): Time {
  try {
    if (!(second >= 0 && second <= SECONDS_PER_DAY && year < 10_000)) throw new RangeError();
    return Time.fromCalendar({ year, month, day }, scale).plus(second);
  } catch {
    throw new DamagedRecord(`${day} ${month} ${year} ${second} is not a date and a second`);
  }
}

function glonassAlmanac(values: number[]): GlonassAlmanac {
  const [slot, channel, usable] = values.slice(4), tau = values[13];
  const [longitude, deltaI, omega, e, deltaT, deltaTDot] = values.slice(14);
  checkCount("slot", slot, 1, 63);
  // The widths of the message's fields bound these.
  if (
    !(e >= 0 && e < 0.04 && Math.abs(deltaT) < 4100 && Math.abs(deltaTDot) < 0.01) || deltaT === 0
  ) {
    throw new DamagedRecord(`e = ${e} and ΔT = ${deltaT} do not describe a GLONASS orbit`);
  }
  return {
    ...{ sat: satId("R", slot), health: usable === 1 ? 0 : 1, e, deltaT, deltaTDot, af0: -tau },
    channel: channel > 24 ? channel - 32 : channel,
    toe: timeOf(values.slice(7), "GLONASS"),
    longitude: longitude * Math.PI,
    deltaI: deltaI * Math.PI,
    omega: omega * Math.PI,
  };
}

function gpsAlmanac(values: number[]): AlmanacEntry {
  const [prn, health, week, toa] = values.slice(4), [af0, af1] = values.slice(12);
  const [omegaDot, omega0, i0, omega, m0] = [14, 15, 16, 17, 20].map((k) => values[k] * Math.PI);
  checkCount("PRN", prn, 1, 63);
  return checkAlmanac({
    ...{ sat: satId("G", prn), health, week, toa, e: values[18], sqrtA: values[19] },
    ...{ i0, omega0, omegaDot, omega, m0, af0, af1 },
  });
}

/** GLONASS almanacs. Dates and times of the node are in Moscow time, and angles in semicircles. */
export const AGL: Format<GlonassAlmanacFile> = {
  format: "agl",
  title: "GLONASS almanac (.agl)",
  ...signature(/\d\d?\s+-?\d\d?\s+[01]/),
  parse(input) {
    const lines = new Lines(input), { name, warnings } = input;
    const rows = readRows(lines, COMMENT);
    const glonassAlmanacs = readShapedRecords(lines, rows, [4, 10, 6], glonassAlmanac);
    if (glonassAlmanacs.length === 0) lines.failEmpty("almanac record");
    const sats = sortSats(glonassAlmanacs.map(({ sat }) => sat));
    return { name, format: "agl", version: "", sats, warnings, glonassAlmanacs };
  },
};

/** GPS almanacs, with the whole inclination and the full week. Angles are in semicircles. */
export const AGP: Format<AlmanacFile<"agp">> = {
  format: "agp",
  title: "GPS almanac (.agp)",
  ...signature(/\d+\s+\d+\s+\d+\s+\d+/),
  parse(input) {
    const lines = new Lines(input), rows = readRows(lines, COMMENT);
    return almanacFile("agp", input, lines, readShapedRecords(lines, rows, [4, 11, 6], gpsAlmanac));
  },
};
