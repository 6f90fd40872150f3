// The files that come with NeQuick G. They are bare numbers, so each is recognised by its shape.
import { DataError } from "../errors/mod.ts";
import type { Geodetic } from "../frames/mod.ts";
import { radians } from "../math/mod.ts";
import { type CcirMonth, MODIP_SIZE } from "../models/ionosphere/nequick/maps.ts";
import type { FileInfo, Format, Input } from "./format.ts";
import { Lines } from "./text/lines.ts";
import { parseNumber } from "./text/numbers.ts";

/** One of NeQuick G's twelve monthly maps: 2858 numbers, four to a line. */
export interface CcirFile extends FileInfo, CcirMonth {
  readonly format: "nequick-ccir";
}

/** NeQuick G's grid of modified dip latitudes, with its wrapped border. */
export interface ModipFile extends FileInfo {
  readonly format: "nequick-modip";
  /** Degrees: 39 latitudes from 95° S, each with 39 longitudes from 190° W. */
  readonly modip: Float64Array;
}

/** One of the tables with which an implementation is checked. */
export interface NeQuickValidationFile extends FileInfo {
  readonly format: "nequick-validation";
  readonly coefficients: readonly number[];
  readonly rays: readonly {
    month: number;
    hour: number;
    receiver: Geodetic;
    satellite: Geodetic;
    slantTecu: number;
  }[];
}

const FOF2_COUNT = 2 * 76 * 13, CCIR_COUNT = FOF2_COUNT + 2 * 49 * 9;

/** A map does not state its month, but its first number (mean foF2, here in kHz) tells it. */
const MONTH_MARKS = [5240, 5885, 6600, 6493, 5642, 5314, 4767, 5181, 6045, 6742, 6369, 5818];

function numbersIn(line: string): number[] {
  return line.trim().split(/\s+/).map(parseNumber);
}

/** How many numbers each of the first two filled lines has; 0 for a line with anything else. */
function shapeOf(head: string): string {
  return head.trim().split(/\s*[\r\n]\s*/, 2).map(numbersIn)
    .map((numbers) => numbers.some(Number.isNaN) ? 0 : numbers.length).join(" ");
}

function lineOfNumbers(lines: Lines): number[] {
  const numbers = numbersIn(lines.text), bad = numbers.findIndex(Number.isNaN);
  if (bad >= 0) lines.fail(`item ${bad + 1} is not a number`);
  return numbers;
}

/** A map is of no use in part, so any damage is an error. */
function exactly(count: number, input: Input, lastNumber: RegExp): Float64Array {
  const lines = new Lines(input), numbers: number[] = [];
  while (lines.nextFilled()) {
    numbers.push(...lineOfNumbers(lines));
    if (lines.unterminated && !lastNumber.test(lines.text)) {
      lines.fail("the file ends in the middle of a number, so it is probably truncated");
    }
  }
  if (numbers.length !== count) {
    lines.fail(`the file holds ${numbers.length} numbers, not ${count}. Fetch it again`);
  }
  return Float64Array.from(numbers);
}

function infoOf({ name, warnings }: Input): Omit<FileInfo, "format"> {
  return { name, version: "", sats: [], warnings };
}

const CCIR: Format<CcirFile> = {
  format: "nequick-ccir",
  title: "NeQuick monthly map",
  recognise: (head) => /^\s*-?0?\.\d{8}E[+-]\d\d\s/i.test(head) && shapeOf(head) === "4 4",
  parse(input) {
    const numbers = exactly(CCIR_COUNT, input, /E[+-]\d\d$/i);
    const named = Number(/ccir(1[1-9]|2[0-2])\b/i.exec(input.name)?.[1]) - 10;
    const month = MONTH_MARKS.indexOf(Math.round(1000 * numbers[0])) + 1 || named;
    if (!month) {
      throw new DataError(
        `${input.name} is not one of the twelve standard maps. Give its month by naming it ` +
          "ccir11 (January) to ccir22 (December).",
      );
    }
    const foF2 = numbers.subarray(0, FOF2_COUNT), m3000 = numbers.subarray(FOF2_COUNT);
    return { ...infoOf(input), format: "nequick-ccir", month, foF2, m3000 };
  },
};

const MODIP: Format<ModipFile> = {
  format: "nequick-modip",
  title: "NeQuick MODIP grid",
  recognise: (head) => shapeOf(head) === `${MODIP_SIZE} ${MODIP_SIZE}`,
  parse: (input) => ({
    ...infoOf(input),
    format: "nequick-modip",
    modip: exactly(MODIP_SIZE ** 2, input, /\.\d\d+$/),
  }),
};

const VALIDATION: Format<NeQuickValidationFile> = {
  format: "nequick-validation",
  title: "NeQuick validation table",
  recognise: (head) => shapeOf(head) === "3 9",
  parse(input) {
    const lines = new Lines(input), rays: NeQuickValidationFile["rays"][number][] = [];
    lines.nextFilled();
    const coefficients = lineOfNumbers(lines);
    while (lines.nextFilled()) {
      const row = lineOfNumbers(lines);
      if (row.length !== 9) lines.fail(`a ray has 9 numbers, not ${row.length}`);
      if (lines.unterminated && !/\.\d{5}$/.test(lines.text)) {
        lines.warn("the last value has under five decimals, so the file may be truncated");
      }
      const point = (at: number): Geodetic => ({
        longitude: radians(row[at]),
        latitude: radians(row[at + 1]),
        height: row[at + 2],
      });
      const [month, hour] = row;
      rays.push({ month, hour, receiver: point(2), satellite: point(5), slantTecu: row[8] });
    }
    return { ...infoOf(input), format: "nequick-validation", coefficients, rays };
  },
};

export const NEQUICK_FORMATS = [CCIR, MODIP, VALIDATION] as const;
