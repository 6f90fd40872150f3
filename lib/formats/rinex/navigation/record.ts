import { systemTimeScale, type Time, type TimeScale } from "../../../time/mod.ts";
import { epochFields, exponential, zeroPadded } from "../../text/fixed_width.ts";
import { DamagedRecord, type Lines } from "../../text/lines.ts";
import { storeD19 } from "../../text/numbers.ts";
import type { Values } from "./keplerian.ts";

export const FIELD_WIDTH = 19;

/** No record has more lines. */
export const MAX_LINES = 10;

const SPACE = 32;

/** The scale of a record's epoch. GLONASS records are tagged in UTC. */
export function epochScale(sat: string): TimeScale {
  return sat[0] === "R" ? "UTC" : systemTimeScale(sat);
}

/** Moves to the record's next line, or stays before the next record and returns false. */
export function nextContinuation(lines: Lines): boolean {
  if (!lines.nextFilled()) return false;
  if (lines.code(0) <= SPACE && lines.code(1) <= SPACE && lines.code(2) <= SPACE) return true;
  lines.hold();
  return false;
}

/** Some writers put a blank before each number, which makes all of a record's fields wider. */
function fieldWidth(lines: Lines, start: number): number {
  const wide = FIELD_WIDTH + 1;
  if (lines.length !== start + 3 * wide) return FIELD_WIDTH;
  const endsField = (k: number) => /[DE][+-]\d{2,3}$/i.test(lines.field(start + k * wide, wide));
  return endsField(0) && endsField(1) && endsField(2) ? wide : FIELD_WIDTH;
}

/**
 * Reads the three values after the epoch on the current line, and four from each line that
 * continues it. Gives the number of lines.
 */
export function readValues(lines: Lines, indent: number, values: Values): number {
  const start = indent + FIELD_WIDTH, width = fieldWidth(lines, start);
  const { view } = lines;
  let count = 0, at = 0;
  do {
    if (count === MAX_LINES) throw new DamagedRecord("the record has too many lines");
    const first = count++ === 0 ? start : indent, fields = count === 1 ? 3 : 4;
    const plainEnd = width === FIELD_WIDTH ? lines.length : 0;
    for (let k = 0, column = first; k < fields; k++, at++, column += width) {
      if (column + width <= plainEnd && storeD19(view, lines.start + column, values, at)) continue;
      values[at] = lines.optional(column, width);
    }
    // A number cut before its exponent would be wrong by powers of ten.
    const cut = (lines.length - first) % width, field = (lines.length - first - cut) / width;
    const isCut = cut > 0 && field < fields && values[at - fields + field] !== 0;
    if (isCut && count < 8 && !/[DE][+-]\d\d$/i.test(lines.text)) {
      throw new DamagedRecord("the line ends in the middle of a number");
    }
  } while (nextContinuation(lines));
  values.fill(NaN, at);
  return count;
}

export function checkLineCount(lines: Lines, count: number, needed: number, spare = 0): void {
  if (count >= needed && count <= needed + spare) return;
  const hint = count < needed && lines.atEnd ? "; the file may be truncated" : "";
  throw new DamagedRecord(`it has ${count} lines instead of ${needed}${hint}`);
}

/** The epoch of a record of version 3 or 4. */
export function epochText(time: Time, sat: string): string {
  const [year, ...rest] = epochFields(time, 0, epochScale(sat));
  return [year, ...rest.map((value) => zeroPadded(value, 2))].join(" ");
}

/** `lead`, three values, and four on each further line. NaN is a blank field. */
export function recordLines(lead: string, values: readonly number[]): string[] {
  const fields = values.map((value) =>
    Number.isNaN(value) ? " ".repeat(FIELD_WIDTH) : exponential(value, FIELD_WIDTH, 12)
  );
  const lines = [lead + fields.slice(0, 3).join("")];
  for (let at = 3; at < fields.length; at += 4) {
    lines.push(" ".repeat(lead.length - FIELD_WIDTH) + fields.slice(at, at + 4).join(""));
  }
  return lines;
}
