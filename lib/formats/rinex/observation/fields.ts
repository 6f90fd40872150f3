import { DamagedRecord, type Lines } from "../../text/lines.ts";
import { digitOf } from "./collector.ts";
import { FIELD_WIDTH, VALUE_WIDTH } from "./file.ts";
import type { TrackBuilder } from "./track_builder.ts";

const SPACE = 32, MINUS = 45, POINT = 46, ZERO = 48;

/** Where F14.3 has its point. */
export const POINT_COLUMN = 10;

/**
 * A field that is not plain F14.3, in thousandths. Without a point it is cut. With too few decimals
 * it is cut if it stops short, and out of place if it runs into the flags.
 */
function unusualValue(lines: Lines, column: number): number {
  const value = lines.optional(column, VALUE_WIDTH) || 0, text = lines.field(column, VALUE_WIDTH);
  const slipped = /\.\d{0,2}$/.test(text) &&
    (column + VALUE_WIDTH > lines.length || !lines.isBlank(column + VALUE_WIDTH, 1));
  if (value === 0 || (/^[+-]?\d*\.\d*$/.test(text) && !slipped)) {
    return Number((value * 1000).toPrecision(15));
  }
  throw new DamagedRecord(
    `"${text}" in columns ${column + 1}–${column + VALUE_WIDTH} is not an observation`,
  );
}

/** Reads up to `count` fields, from `column` of the current line, into the track's open row at `to`. */
export function readFields(
  lines: Lines,
  column: number,
  count: number,
  { values, flags }: TrackBuilder,
  to: number,
): void {
  const { bytes, start } = lines, end = start + lines.length, last = to + count;
  for (let at = start + column; at < end && to < last; at += FIELD_WIDTH, to++) {
    const point = at + POINT_COLUMN, stop = at + VALUE_WIDTH;
    let k = at;
    while (k < stop && bytes[k] === SPACE) k++;
    if (k < stop) {
      const negative = bytes[k] === MINUS;
      if (negative) k++;
      // `wrong` turns negative at any byte that is not a digit.
      let wrong = stop <= end && k <= point && bytes[point] === POINT ? 0 : -1, whole = 0;
      for (; k < point; k++) {
        const digit = bytes[k] - ZERO;
        wrong |= digit | 9 - digit;
        whole = whole * 10 + digit;
      }
      const a = bytes[point + 1] - ZERO, b = bytes[point + 2] - ZERO, c = bytes[point + 3] - ZERO;
      wrong |= a | 9 - a | b | 9 - b | c | 9 - c;
      const value = whole * 1000 + (100 * a + 10 * b + c);
      values[to] = wrong < 0 ? unusualValue(lines, at - start) : negative ? -value : value;
    }
    if (stop >= end) break;
    const both = digitOf(bytes[stop]) << 4 | (stop + 1 < end ? digitOf(bytes[stop + 1]) : 0);
    if (both < 0) {
      const where = stop - start;
      throw new DamagedRecord(
        `"${lines.field(where, 2)}" in columns ${where + 1}–${where + 2} is not a pair of flags`,
      );
    }
    flags[to] = both;
  }
}
