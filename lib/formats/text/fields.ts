import { messageOf } from "../../errors/mod.ts";
import { isSystem, satId } from "../../gnss/mod.ts";
import { SECONDS_PER_DAY, Time, type TimeScale } from "../../time/mod.ts";
import type { Opening } from "../format.ts";
import { DamagedRecord, type Lines } from "./lines.ts";
import { parseNumber } from "./numbers.ts";

/** `G07` from `G07`, `G 7` or, as old files write GPS, `7`; undefined from anything else. */
export function satNamed(text: string): string | undefined {
  const [, letter, digits] = /^([A-Z]?) ?(\d\d?)$/.exec(text.trim()) ?? [];
  const system = letter || "G";
  return Number(digits) > 0 && isSystem(system) ? satId(system, Number(digits)) : undefined;
}

/** A number that must be there, from one word of a line. */
export function numberIn(word: string | undefined): number {
  if (!word) throw new DamagedRecord("the line has too few values");
  const value = parseNumber(word);
  if (Number.isNaN(value)) throw new DamagedRecord(`"${word.slice(0, 30)}" is not a number`);
  return value;
}

/** The line's words, separated by blanks. */
export function wordsOf(lines: Lines): string[] {
  return lines.text.trim().split(/\s+/);
}

/** The numbers of right-aligned fields, with NaN for a blank; undefined if they are out of place. */
function alignedNumbers(lines: Lines, column: number, widths: readonly number[]) {
  const values = widths.map((width) => {
    const text = lines.field(column, width), value = parseNumber(text);
    column += width;
    return !text ? NaN : lines.char(column - 1) === " " || Number.isNaN(value) ? undefined : value;
  });
  const isWhole = !/[\d.]/.test(lines.char(column)) && !values.every(Number.isNaN);
  return isWhole && !values.includes(undefined) ? values as number[] : undefined;
}

/**
 * A header line's numbers, in fields of these widths from `column` on. Writers widen, shift and omit
 * them, so those that are out of place are taken in order. Any that is absent is NaN.
 * @param needed How many, from the first, must be there.
 */
export function numbersOf(
  lines: Lines,
  column: number,
  widths: readonly number[],
  needed: number = widths.length,
): number[] {
  let values = alignedNumbers(lines, column, widths);
  if (!values) {
    const words = lines.field(column, lines.length).split(/\s+|(?<=[\d.])(?=[+-]\d*\.)/);
    const text = words.findIndex((word) => !/\d/.test(word) || /^[A-Z]/i.test(word));
    values = widths.map((_, k) => k < (text < 0 ? words.length : text) ? numberIn(words[k]) : NaN);
  }
  if (values.slice(0, needed).some(Number.isNaN)) {
    throw new DamagedRecord("the line has too few values");
  }
  return values;
}

/** Makes a time, and turns one that cannot exist into a `DamagedRecord`. */
export function checkedTime<Made>(make: () => Made): Made {
  try {
    return make();
  } catch (error) {
    throw new DamagedRecord(messageOf(error).replace(/\.$/, ""));
  }
}

/** SINEX's `YY:DDD:SSSSS` or `YYYY:DDD:SSSSS`. All zeros, an open end, is undefined. */
export function sinexTime(text: string, scale: TimeScale = "GPS"): Time | undefined {
  const match = /^(\d{4}|\d\d?):([ \d]{3}):([ \d]{5})$/.exec(text);
  const [year, day, second] = match?.slice(1).map(Number) ?? [];
  if (!(day <= 366 && second <= SECONDS_PER_DAY)) {
    throw new DamagedRecord(`"${text}" is not a time of the form YY:DDD:SSSSS`);
  }
  if (year === 0 && day === 0) return undefined;
  const fourDigits = year >= 100 ? year : year + (year <= 50 ? 2000 : 1900);
  return checkedTime(() => Time.fromDayOfYear(fourDigits, day, second, scale));
}

/** The first line of SINEX and its kin, unless a comment quotes it. */
export const SINEX_OPENING: Opening = {
  mark: /%=(?:SNX|BIA|TRO) \d/,
  lead: /(?<!^[* ]{1,9}|^\*.{0,80})/m,
  isLong: true,
};

/**
 * Calls `visit` on each data line of a SINEX-like file with the name of its block, and warns if
 * the file ends before its `%=END` line.
 * @param last A block after which nothing of use follows, so that a file may end with it.
 */
export function readBlocks(lines: Lines, visit: (block: string) => void, last?: string): void {
  let block = "", closed = false, complete = false;
  while (lines.nextFilled()) {
    const mark = lines.char(0);
    closed = mark === "-";
    complete = closed && block === last;
    if (mark === "+" && lines.char(1) !== " ") {
      block = lines.text.slice(1).trim().split(" ")[0].toUpperCase();
    } // Comments hold lists that start with a dash, so a block's end must name something.
    else if (mark === "-" && lines.char(1) !== " ") block = "";
    else if (mark === "%") {
      if (/^%=?END/.test(lines.text)) return lines.warnOfRest();
    } else if (mark === "*") continue;
    else if (block) lines.attempt("the record", () => visit(block));
    else lines.warn("this line is in no block; skipped it");
  }
  if (complete) return;
  const doubt = closed ? "may have lost later blocks" : "is probably truncated";
  lines.warn(`there is no %=END line, so the file ${doubt}`);
}
