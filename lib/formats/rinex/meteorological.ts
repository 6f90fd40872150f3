import { Grid, type Time } from "../../time/mod.ts";
import type { FileInfo, Format } from "../format.ts";
import { readRinexHeader, RINEX_OPENING, rinexIdentity } from "./header.ts";
import { numbersOf } from "../text/fields.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";

/** A station's weather records. */
export interface MeteorologicalFile extends FileInfo {
  readonly format: "rinex-met";
  readonly marker: string;
  readonly epochs: Grid;
  /**
   * By RINEX's codes and in its units: `PR` is pressure (hPa), `TD` temperature (°C) and `HR`
   * relative humidity (%). NaN is missing.
   */
  readonly values: Readonly<Record<string, Float64Array>>;
  /** The barometer's height above the ellipsoid, m, where the header gives it. */
  readonly barometerHeight?: number;
}

const WIDTH = 7, ON_FIRST_LINE = 8, ON_LATER_LINES = 10, INDENT = 4;

/** Writers mark "no measurement" with −999.9 or 9999.9, or with more nines. */
const NO_MEASUREMENT = /^(-999+|9999+)\.9$/;

/** Moves to the record's next line. False if that line is blank, so that the next record follows. */
function nextContinuation(lines: Lines): boolean {
  const before = lines.lineNumber, more = lines.nextFilled();
  if (more && lines.isBlank(0, INDENT)) return true;
  if (more) lines.hold();
  if (lines.lineNumber > before + (more ? 1 : 0)) return false;
  throw new DamagedRecord("the record lacks a line; the file may be truncated", before);
}

function readRecord(lines: Lines, count: number): [Time, number[]] {
  // The year has two digits in version 2, and four later.
  const start = lines.isBlank(3, 1) ? 18 : 20, time = lines.epoch(0, start, "GPS");
  let isBlank = false;
  const values = Array.from({ length: count }, (_, k) => {
    const later = k - ON_FIRST_LINE, place = later < 0 ? k : later % ON_LATER_LINES;
    if (later >= 0 && place === 0 && !isBlank) isBlank = !nextContinuation(lines);
    if (isBlank) return NaN;
    const value = lines.optional((later < 0 ? start : INDENT) + WIDTH * place, WIDTH);
    return NO_MEASUREMENT.test(String(value)) ? NaN : value;
  });
  return [time, values];
}

/** RINEX meteorological files, versions 2 to 4. Their epochs are in GPS time. */
export const RINEX_METEOROLOGICAL: Format<MeteorologicalFile> = {
  format: "rinex-met",
  title: "RINEX meteorological",
  openings: [RINEX_OPENING],
  recognise: (head) => rinexIdentity(head)?.type === "M",
  parse(input) {
    const lines = new Lines(input), codes: string[] = [], times: Time[] = [], rows: number[][] = [];
    lines.nextFilled();
    const { version } = rinexIdentity(lines.text) ?? lines.fail("this is not a RINEX header");
    let marker = "", barometerHeight: number | undefined, declared = NaN;
    readRinexHeader(lines, (label) => {
      if (label === "MARKER NAME") marker = lines.text.trim();
      else if (label === "SENSOR POS XYZ/H" && lines.text.endsWith("PR")) {
        barometerHeight = numbersOf(lines, 0, [14, 14, 14, 14], 0)[3] || undefined;
      } else if (label === "# / TYPES OF OBSERV") {
        if (codes.length === 0) declared = parseInt(lines.text);
        codes.push(...lines.text.match(/[A-Z]\S*/gi) ?? []);
      }
    });
    if (codes.length === 0) lines.fail("the header lists no types of observation");
    if (codes.length !== declared) {
      lines.warn(`the header declares ${declared} types but lists ${codes.length}; read those`);
    }
    while (lines.nextFilled()) {
      lines.attempt("the record", () => {
        const [time, values] = readRecord(lines, codes.length);
        if (times.length > 0 && time.since(times.at(-1)!) <= 0) {
          throw new DamagedRecord(`${time.iso()} is not after the epoch before it`);
        }
        times.push(time);
        rows.push(values);
      });
    }
    if (rows.length === 0) lines.failEmpty("meteorological record");
    const columns = codes.map((code, k) => [code, Float64Array.from(rows, (row) => row[k])]);
    return {
      ...{ name: input.name, format: "rinex-met", version, sats: [], warnings: input.warnings },
      ...{ marker, barometerHeight, epochs: Grid.of(times), values: Object.fromEntries(columns) },
    };
  },
};
