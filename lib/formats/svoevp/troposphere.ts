import type { Vec3 } from "../../math/mod.ts";
import type { ZenithDelays } from "../../models/mod.ts";
import { Grid, type Time, type TimeScale } from "../../time/mod.ts";
import type { FileInfo, Format } from "../format.ts";
import { numberIn, readBlocks, SINEX_OPENING, sinexTime, wordsOf } from "../text/fields.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";

/** One station's zenith delays. */
export interface TroposphereSeries extends ZenithDelays {
  /** Of the total delay, m; NaN where the file gives none. */
  readonly sigma: Float64Array;
  /** Every column as written, by its name. A sigma is named after its value: `TROTOT STDDEV`. */
  readonly fields: Readonly<Record<string, Float64Array>>;
  /** Earth-fixed, m, where the file gives it. */
  readonly position?: Vec3;
}

/** Stations' zenith delays, in SINEX_TRO. */
export interface TroposphereFile extends FileInfo {
  readonly format: "sinex-tro";
  readonly delays: readonly TroposphereSeries[];
}

const NAMES = /^ *(?:SOLUTION_FIELDS_\d|TROPO PARAMETER NAMES) +(.*)/;
const UNITS = /^ *TROPO PARAMETER UNITS +(.*)/;

/** Station, epoch and the values. */
function readRecord(lines: Lines, scale: TimeScale, count: number): [string, Time, number[]] {
  const [station, epoch = "", ...values] = wordsOf(lines), time = sinexTime(epoch, scale);
  if (!time || values.length < count || lines.unterminated) {
    throw new DamagedRecord("the record is cut short");
  }
  return [station, time, values.slice(0, count).map(numberIn)];
}

/** SINEX_TRO 0.01, as SVOEVP and the IGS write it, and the zenith delays of version 2.00. */
export const SINEX_TRO: Format<TroposphereFile> = {
  format: "sinex-tro",
  title: "SINEX_TRO troposphere",
  openings: [SINEX_OPENING],
  recognise: (head) => head.startsWith("%=TRO"),
  parse(input) {
    const lines = new Lines(input), positions = new Map<string, Vec3>();
    const records = new Map<string, Map<number, { time: Time; values: number[] }>>();
    const declared: string[] = [], units: number[] = [];
    const namesOf = () => declared.length > 0 ? declared : ["TROTOT", "STDDEV"];
    // SVOEVP names its files in UTC by date, and those in GPS time by week.
    let scale: TimeScale = /SVO\d{6}\.tr/i.test(input.name) ? "UTC" : "GPS";
    lines.nextFilled();
    const version = lines.field(6, 4);
    readBlocks(lines, (block) => {
      if (block === "TROP/DESCRIPTION") {
        declared.push(...NAMES.exec(lines.text)?.[1].split(/\s+/) ?? []);
        units.push(...UNITS.exec(lines.text)?.[1].split(/\s+/).map(numberIn) ?? []);
        if (/^ *TIME SYSTEM +UTC/.test(lines.text)) scale = "UTC";
      } else if (block === "TROP/STA_COORDINATES" || block === "SITE/COORDINATES") {
        const [station, ...words] = wordsOf(lines);
        const [x, y, z] = words.filter((word) => /^-?\d+\.\d+$/.test(word)).map(Number);
        if (z === undefined) throw new DamagedRecord("a station needs three coordinates");
        positions.set(station, [x, y, z]);
      } else if (block === "TROP/SOLUTION") {
        const [station, time, values] = readRecord(lines, scale, namesOf().length);
        if (!records.has(station)) records.set(station, new Map());
        records.get(station)!.set(time.seconds, { time, values });
      }
    });
    if (records.size === 0) lines.failEmpty("zenith delay");
    const names = namesOf().map((name, k, all) =>
      /^STD/.test(name) ? `${all[k - 1]} STDDEV` : name
    );
    if (!names.includes("TROTOT")) lines.fail("the file has no total zenith delay, TROTOT");
    const perMetre = units[names.indexOf("TROTOT")] || 1000;
    const delays = [...records].map(([station, byTime]) => {
      const rows = [...byTime.values()].sort((a, b) => a.time.since(b.time));
      const fields = Object.fromEntries(
        names.map((name, k) => [name, Float64Array.from(rows, ({ values }) => values[k])]),
      );
      const metres = (name: string) =>
        Float64Array.from(rows, (_, k) => (fields[name]?.[k] ?? NaN) / perMetre);
      return {
        ...{ station, fields, position: positions.get(station) },
        epochs: Grid.of(rows.map(({ time }) => time)),
        total: metres("TROTOT"),
        sigma: metres("TROTOT STDDEV"),
      };
    });
    const { name, warnings } = input;
    return { name, format: "sinex-tro", version, sats: [], warnings, delays };
  },
};
