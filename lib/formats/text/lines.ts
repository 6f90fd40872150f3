import { DataError, messageOf } from "../../errors/mod.ts";
import { Time, type TimeScale } from "../../time/mod.ts";
import { fullYear } from "../../time/calendar.ts";
import type { Input } from "../format.ts";
import { decodeText } from "./encoding.ts";
import { parseNumberAt } from "./numbers.ts";
import { printable, Warnings } from "./warnings.ts";

/** One record cannot be read, though the rest of the file may be. */
export class DamagedRecord extends DataError {
  /** @param lineNumber Where the damage is, if not on the current line. */
  constructor(message: string, readonly lineNumber?: number) {
    super(message);
  }
}

/** Bytes. The widest real lines, RINEX observations of a hundred types, have under 2,000. */
export const MAX_LINE_LENGTH = 65_536;

const LINE_FEED = 10, CARRIAGE_RETURN = 13, SPACE = 32, ZERO = 48;

/**
 * A cursor over the lines of a text file, with LF, CRLF or CR endings. Fields are read straight
 * from the bytes. Columns count from 0, and a line is taken to be padded with blanks.
 */
export class Lines {
  /** The current line's number, from 1. */
  lineNumber = 0;
  readonly #input: Input;
  readonly #bytes: Uint8Array;
  readonly #terminator: number;
  #view?: DataView;
  #start = 0;
  #end = 0;
  /** Where the line ended before any `clip`. */
  #fullEnd = 0;
  #next = 0;
  #held = false;
  #warnings?: Warnings;

  constructor(input: Input) {
    this.#input = input;
    this.#bytes = input.bytes;
    const head = input.bytes.subarray(0, MAX_LINE_LENGTH);
    const returnsOnly = head.includes(CARRIAGE_RETURN) && !head.includes(LINE_FEED);
    this.#terminator = returnsOnly ? CARRIAGE_RETURN : LINE_FEED;
  }

  /** Moves to the next line, blank or not. False at the end of the file. */
  next(): boolean {
    if (this.#held) return !(this.#held = false);
    const bytes = this.#bytes;
    if (this.#next >= bytes.length) return false;
    const found = bytes.indexOf(this.#terminator, this.#next);
    let end = found < 0 ? bytes.length : found;
    this.#start = this.#next;
    this.#next = end + 1;
    this.lineNumber++;
    if (end - this.#start > MAX_LINE_LENGTH) {
      this.fail(`the line is longer than the limit of ${MAX_LINE_LENGTH} bytes`);
    }
    while (end > this.#start && bytes[end - 1] <= SPACE) end--;
    this.#end = this.#fullEnd = end;
    return true;
  }

  /** Moves to the next line that is not blank. */
  nextFilled(): boolean {
    while (this.next()) if (this.length > 0) return true;
    return false;
  }

  /** Makes the next move stay on this line. */
  hold(): void {
    this.#held = true;
  }

  /** Hides the current line from `column` on. `Infinity` shows all of it again. */
  clip(column: number): void {
    let end = Math.min(this.#start + column, this.#fullEnd);
    while (end > this.#start && this.#bytes[end - 1] <= SPACE) end--;
    this.#end = end;
  }

  /** Remembers the current line. Calling the result goes back to it. */
  mark(): () => void {
    const start = this.#start, end = this.#fullEnd, next = this.#next, held = this.#held;
    const { lineNumber } = this;
    return () => {
      this.#start = start;
      this.#end = this.#fullEnd = end;
      this.#next = next;
      this.#held = held;
      this.lineNumber = lineNumber;
    };
  }

  /** The whole file, for a loop that must not call a method for each column. */
  get bytes(): Uint8Array {
    return this.#bytes;
  }

  /** The whole file again, for reading several bytes at once. */
  get view(): DataView {
    return this.#view ??= new DataView(
      this.#bytes.buffer,
      this.#bytes.byteOffset,
      this.#bytes.length,
    );
  }

  /** Where the line starts in `bytes`. */
  get start(): number {
    return this.#start;
  }

  /** The line's length in bytes, without trailing blanks. */
  get length(): number {
    return this.#end - this.#start;
  }

  /** Whether the file ends on this line, with no line ending. */
  get unterminated(): boolean {
    return this.#next > this.#bytes.length && this.#end === this.#fullEnd;
  }

  /** Whether no line is left to move to. */
  get atEnd(): boolean {
    return !this.#held && this.#next >= this.#bytes.length;
  }

  /** The line, without trailing blanks. */
  get text(): string {
    return decodeText(this.#bytes.subarray(this.#start, this.#end));
  }

  char(column: number): string {
    return column < this.length ? String.fromCharCode(this.#bytes[this.#start + column]) : " ";
  }

  /** The byte in a column. */
  code(column: number): number {
    return column < this.length ? this.#bytes[this.#start + column] : SPACE;
  }

  /** A text field, trimmed. */
  field(column: number, width: number): string {
    const start = this.#start + column;
    return decodeText(this.#bytes.subarray(start, Math.min(start + width, this.#end))).trim();
  }

  isBlank(column: number, width: number): boolean {
    const end = Math.min(this.#start + column + width, this.#end);
    for (let at = this.#start + column; at < end; at++) if (this.#bytes[at] > SPACE) return false;
    return true;
  }

  /** A right-aligned number, or NaN if the field is blank. Anything else is a `DamagedRecord`. */
  optional(column: number, width: number): number {
    const start = this.#start + column, end = start + width;
    if (start >= this.#end) return NaN;
    if (end > this.#end && this.unterminated) {
      throw new DamagedRecord(
        "the file ends in the middle of a number, so it is probably truncated",
      );
    }
    const value = parseNumberAt(this.#bytes, start, Math.min(end, this.#end));
    if (Number.isNaN(value) && !this.isBlank(column, width)) {
      throw new DamagedRecord(
        `"${this.field(column, width)}" in columns ${column + 1}–${column + width} is not a number`,
      );
    }
    return value;
  }

  /** A number that must be there. */
  number(column: number, width: number): number {
    const value = this.optional(column, width);
    if (!Number.isNaN(value)) return value;
    throw new DamagedRecord(`columns ${column + 1}–${column + width} are blank but need a number`);
  }

  /** Year (of two or four digits), month, day, hour, minute and second, separated by blanks. */
  epoch(column: number, width: number, scale: TimeScale): Time {
    const bytes = this.#bytes, end = Math.min(this.#start + column + width, this.#end);
    const parts: number[] = [];
    for (let at = this.#start + column; at < end; at++) {
      const first = at;
      let whole = 0, wrong = 0;
      for (; at < end && bytes[at] > SPACE; at++) {
        const digit = bytes[at] - ZERO;
        wrong |= digit | 9 - digit;
        whole = whole * 10 + digit;
      }
      if (at > first) parts.push(wrong < 0 ? parseNumberAt(bytes, first, at) : whole);
    }
    const year = fullYear(parts[0]), month = parts[1], day = parts[2];
    const hour = parts[3], minute = parts[4], second = parts[5];
    try {
      if (parts.length !== 6) throw new Error("it needs six numbers");
      if (!(parts[0] >= 0 && year < 10_000)) throw new Error("that is not a year");
      // Some writers round up to minute or second 60 without carrying.
      const carry = (minute === 60 ? 3600 : 0) + (second === 60 ? 60 : 0);
      const time = Time.fromCalendar(
        {
          year,
          month,
          day,
          hour,
          minute: minute === 60 ? 0 : minute,
          second: second === 60 ? 0 : second,
        },
        scale,
      );
      return carry === 0 ? time : time.plus(carry);
    } catch (error) {
      const text = this.field(column, width);
      throw new DamagedRecord(`"${text}" is not an epoch (${messageOf(error).replace(/\.$/, "")})`);
    }
  }

  /**
   * Adds a warning that names the file and the line. Repeats of its cause are counted in it.
   * @param cause By default the message, less its numbers, satellites and quotations.
   */
  warn(message: string, lineNumber: number = this.lineNumber, cause?: string): void {
    (this.#warnings ??= new Warnings(this.#input)).add(message, lineNumber, cause);
  }

  /** Called on the line that ends a file: warns if anything follows it. */
  warnOfRest(): void {
    if (this.nextFilled()) this.warn("this follows the end of the data; skipped the rest");
  }

  /** Gives up on the whole file. */
  fail(message: string): never {
    throw new DataError(`${this.#input.name}, line ${this.lineNumber}: ${printable(message)}.`);
  }

  /** Runs `read`, and turns a `DamagedRecord` into a warning that `what` was skipped. */
  attempt<T>(what: string, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof DamagedRecord)) throw error;
      this.warn(`${error.message}; skipped ${what}`, error.lineNumber);
    }
  }

  /** Runs `read`, and gives up on the whole file at a `DamagedRecord`. */
  require<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof DamagedRecord)) throw error;
      return this.fail(error.message);
    }
  }

  /** Gives up on a file in which not one `what` could be read, quoting the first warning. */
  failEmpty(what: string): never {
    const { name, warnings } = this.#input;
    const cause = warnings[0]?.replace(`${name}, `, "").replace(`${name}: `, "");
    throw new DataError(
      `${name} holds no whole ${what}${cause ? ` (${cause.replace(/\.$/, "")})` : ""}. ` +
        "If it is truncated or damaged, fetch it again.",
    );
  }
}
