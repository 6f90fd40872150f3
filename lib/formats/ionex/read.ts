import { sortSats } from "../../gnss/mod.ts";
import type { SignalBias, TecProduct } from "../../models/mod.ts";
import { Grid, type Time } from "../../time/mod.ts";
import type { FileInfo, Format } from "../format.ts";
import { RINEX_OPENING } from "../rinex/header.ts";
import { takeLabel } from "../rinex/labels.ts";
import { DamagedRecord, Lines } from "../text/lines.ts";
import { numbersOf, wordsOf } from "../text/fields.ts";
import { axisOf, type IonexHeader, mapEpoch, readExponent, readIonexHeader } from "./header.ts";

/** Maps of electron content, for `TecMaps`. */
export interface IonexFile extends FileInfo, TecProduct {
  readonly format: "ionex";
  readonly epochs: Grid;
  /** As the header names it: `COSZ`, `QFAC` or `NONE`. */
  readonly mappingFunction: string;
  readonly comments: readonly string[];
  /** The P1 − P2 biases that were estimated with the maps. */
  readonly biases: readonly SignalBias[];
}

export const NO_VALUE = 9999, VALUES_PER_LINE = 16;

/** Moves to the next line of a map and gives its label. */
function nextLabel(lines: Lines): string {
  if (!lines.nextFilled()) {
    throw new DamagedRecord("the file ends inside a map, so it is probably truncated");
  }
  const label = takeLabel(lines);
  if (!label.startsWith("START OF")) return label;
  lines.hold();
  throw new DamagedRecord("a map starts before the one above has ended");
}

/** The place of the row that the current line announces, among the rows of all shells. */
function rowIndex(lines: Lines, { latitudes, longitudes, heights }: IonexHeader): number {
  const [latitude, first, last, step, kilometres] = numbersOf(lines, 0, [8, 6, 6, 6, 6]);
  const exact = (latitude - latitudes.firstDeg) / latitudes.stepDeg, height = 1000 * kilometres;
  const row = Math.round(exact), { firstDeg, count } = axisOf([first, last, step]);
  const shell = heights.length === 1 ? 0 : heights.findIndex((at) => Math.abs(at - height) < 1);
  const onGrid = Math.abs(exact - row) < 0.01 && row >= 0 && row < latitudes.count && shell >= 0;
  if (onGrid && firstDeg === longitudes.firstDeg && count === longitudes.count) {
    return shell * latitudes.count + row;
  }
  throw new DamagedRecord("this row is not on the header's grid");
}

/** An EXPONENT line changes `header.exponent` until the next one. */
function readMap(lines: Lines, header: IonexHeader): { time: Time; values: Float64Array } {
  const width = header.longitudes.count, rowCount = header.heights.length * header.latitudes.count;
  const rows = new Map<number, Float64Array>();
  let time: Time | undefined;
  for (;;) {
    const label = nextLabel(lines);
    if (label.startsWith("END OF")) break;
    else if (label === "EPOCH OF CURRENT MAP") time = mapEpoch(lines);
    else if (label === "EXPONENT") header.exponent = readExponent(lines);
    else if (label.startsWith("LAT/LON1")) {
      const row = new Float64Array(width), divisor = 10 ** -header.exponent;
      rows.set(rowIndex(lines, header), row);
      for (let k = 0; k < width; k++) {
        if (k % VALUES_PER_LINE === 0) nextLabel(lines);
        const value = lines.number(5 * (k % VALUES_PER_LINE), 5);
        row[k] = value === NO_VALUE ? NaN : value / divisor;
      }
    } else if (label !== "COMMENT") throw new DamagedRecord("this is not an IONEX record");
  }
  if (!time) throw new DamagedRecord("the map has no epoch");
  if (rows.size < rowCount) {
    const message = `the map has ${rows.size} of its ${rowCount} rows`;
    if (rows.size < rowCount / 2) throw new DamagedRecord(message);
    lines.warn(message);
  }
  const values = new Float64Array(rowCount * width).fill(NaN);
  for (const [index, row] of rows) values.set(row, index * width);
  return { time, values };
}

/** IONEX 1.0 and 1.1 (Schaer, Gurtner and Feltens, 1998, The IONosphere Map EXchange Format). */
export const IONEX: Format<IonexFile> = {
  format: "ionex",
  title: "IONEX ionosphere",
  openings: [RINEX_OPENING],
  recognise: (head) => /^[^\r\n]*IONEX VERSION/.test(head),
  parse(input) {
    const lines = new Lines(input);
    lines.nextFilled();
    const [version] = wordsOf(lines), header = readIonexHeader(lines);
    const maps = new Map<string, ReturnType<typeof readMap>>();
    for (let skipping = false; lines.nextFilled();) {
      const label = takeLabel(lines);
      if (label === "END OF FILE") break;
      const kind = /^START OF (TEC|RMS|HEIGHT) MAP/.exec(label)?.[1];
      if (kind) {
        const map = lines.attempt("the map", () => readMap(lines, header));
        if (map) maps.set(`${kind} ${map.time.seconds}`, map);
        if (kind === "HEIGHT") lines.warn("height maps are not used; the header's height is");
        skipping = !map;
      } else if (label === "EXPONENT") {
        header.exponent = lines.require(() => readExponent(lines));
      } else if (!skipping && label !== "COMMENT") {
        lines.warn("this line is in no map; skipped to the next one");
        skipping = true;
      }
    }
    lines.warnOfRest();
    const tec = [...maps].filter(([key]) => key.startsWith("TEC")).map(([, map]) => map)
      .sort((a, b) => a.time.since(b.time));
    if (tec.length === 0) lines.failEmpty("TEC map");
    const { exponent: _exponent, declaredMaps, ...described } = header;
    if (tec.length < declaredMaps) {
      lines.warn(`${tec.length} of ${declaredMaps} declared maps were read`);
    }
    const rms = tec.map(({ time }) => maps.get(`RMS ${time.seconds}`)?.values);
    return {
      ...{ name: input.name, format: "ionex", version, warnings: input.warnings, ...described },
      sats: sortSats(header.biases.flatMap(({ sat, station }) => station ? [] : sat)),
      epochs: Grid.of(tec.map(({ time }) => time)),
      tec: tec.map(({ values }) => values),
      rms: rms.some(Boolean) ? rms : undefined,
    };
  },
};
