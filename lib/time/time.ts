import { refuse } from "../errors/arguments.ts";
import { described, UsageError } from "../errors/errors.ts";
import { modulo } from "../math/mod.ts";
import {
  type Calendar,
  type CalendarDate,
  dateOfDay,
  dayNumber,
  GPS_EPOCH_MJD,
  isRealDate,
  SECONDS_PER_DAY,
  SECONDS_PER_WEEK,
} from "./calendar.ts";
import { definitionOf, gpsToReading, readingToGps, SCALES, type TimeScale } from "./scales.ts";

/** A `Time`, text that `Time.parse` reads, or a `Date`, which is an instant of UTC. */
export type TimeLike = Time | string | Date;

const MJD_TO_JD = 2_400_000.5;
const ISO_8601 =
  /^(\d{4})-(?:(\d\d)-(\d\d)|(\d{3}))(?:[T ](\d\d):(\d\d)(?::(\d\d(?:[.,]\d+)?))?)?\s*(?:([A-Z]+)|([+-])(\d\d):?(\d\d))?$/;

/** Records and epochs come in long runs of one date, which then share its text. */
let lastDate = { day: NaN, text: "" };

/**
 * An instant, held as whole GPS seconds plus a fraction, so it resolves 1e-16 s at any date.
 * Methods that read or write a clock value take the time scale, which defaults to GPS time.
 *
 * @example
 * ```ts
 * const time = Time.parse("2021-04-20T13:45:00 UTC");
 * console.log(time.iso(), time.week()); // 2021-04-20T13:45:18 2154
 * console.log(time.plus(3600).iso("UTC")); // 2021-04-20T14:45:00
 * ```
 */
export class Time {
  /** Whole seconds of GPS time since 1980-01-06. */
  readonly seconds: number;
  /** In [0, 1). */
  readonly fraction: number;

  /** The instant `seconds + extra` after 1980-01-06 in GPS time. */
  constructor(seconds: number, extra = 0) {
    if (!Number.isFinite(seconds + extra)) {
      if (typeof seconds !== "number") refuse("A number of seconds", seconds, "Use Time.from.");
      throw new UsageError(`A time needs a finite number of seconds, not ${seconds + extra}.`);
    }
    const fraction = (seconds - Math.floor(seconds)) + (extra - Math.floor(extra));
    const carry = Math.floor(fraction);
    this.seconds = Math.floor(seconds) + Math.floor(extra) + carry;
    this.fraction = fraction - carry;
  }

  static from(time: TimeLike): Time {
    if (time instanceof Time) return time;
    if (typeof time === "string") return Time.parse(time);
    if (time instanceof Date && !Number.isNaN(+time)) return Time.parse(time.toISOString());
    throw new UsageError(
      `A time is needed here, such as "2019-04-07T12:00:00" or a Date, but this is ${
        time instanceof Date ? "an invalid Date" : described(time)
      }.`,
    );
  }

  /**
   * Reads ISO 8601: `2019-04-07`, `2019-097` or `2019-04-07T12:30:00.5`. A suffix overrides `scale`:
   * the name of a scale, `Z` for UTC, or an offset from UTC such as `+03:00`.
   */
  static parse(text: string, scale: TimeScale = "GPS"): Time {
    if (typeof text !== "string") return Time.from(text);
    const match = ISO_8601.exec(text.trim().toUpperCase());
    if (!match) {
      throw new UsageError(
        `"${text}" is not a time. Write 2019-04-07, 2019-04-07T12:00:00 or "2019-04-07T12:00:00 UTC".`,
      );
    }
    const [year, month, day, ordinal, hour, minute, second] = match.slice(1, 8)
      .map((part) => Number(part?.replace(",", ".") ?? 0));
    const [suffix, zoneSign, zoneHours, zoneMinutes] = match.slice(8);
    const date = match[4] ? dateOfDay(dayNumber(year, 1, ordinal)) : { year, month, day };
    if (date.year !== year) throw new UsageError(`The year ${year} has no day ${ordinal}.`);
    const named = zoneSign ? "UTC" : suffix ? scaleNamed(suffix) : scale;
    const time = Time.fromCalendar({ ...date, hour, minute, second }, named);
    if (!zoneSign) return time;
    const zone = Number(zoneSign + 1) * (3600 * Number(zoneHours) + 60 * Number(zoneMinutes));
    const { reading } = gpsToReading(time.seconds, "UTC");
    return fromReading(reading - zone, time.fraction, "UTC");
  }

  static fromCalendar(calendar: CalendarDate & Partial<Calendar>, scale: TimeScale = "GPS"): Time {
    if (Object(calendar).year === undefined) refuse("{ year, month, day }", calendar);
    const { year, month, day, hour = 0, minute = 0, second = 0 } = calendar;
    if (isRealDate(year, month, day) && isCount(hour, 24) && isCount(minute, 60) && second >= 0) {
      const start = dayNumber(year, month, day) * SECONDS_PER_DAY + 3600 * hour + 60 * minute;
      const time = fromReading(start, 0, scale).plus(second);
      if (second < 60 || (second < 61 && gpsToReading(time.seconds, scale).inserted)) return time;
    }
    throw new UsageError(
      `${formatDate(calendar)} ${pad(hour)}:${pad(minute)}:${
        pad(second)
      } does not exist in ${scale} time.`,
    );
  }

  /** From a full week number in the scale's own count (GST starts in 1999, BDT in 2006). */
  static fromWeek(week: number, secondOfWeek: number, scale: TimeScale = "GPS"): Time {
    return fromReading(
      (week + definitionOf(scale).firstWeek) * SECONDS_PER_WEEK,
      secondOfWeek,
      scale,
    );
  }

  /** From a year, a day of that year (1 January is day 1) and seconds into the day. */
  static fromDayOfYear(year: number, day: number, second = 0, scale: TimeScale = "GPS"): Time {
    return fromReading(dayNumber(year, 1, day) * SECONDS_PER_DAY, second, scale);
  }

  static fromMjd(mjd: number, scale: TimeScale = "GPS"): Time {
    const day = Math.floor(mjd);
    return fromReading(
      (day - GPS_EPOCH_MJD) * SECONDS_PER_DAY,
      (mjd - day) * SECONDS_PER_DAY,
      scale,
    );
  }

  static fromJulianDate(julianDate: number, scale: TimeScale = "GPS"): Time {
    return Time.fromMjd(julianDate - MJD_TO_JD, scale);
  }

  plus(seconds: number): Time {
    const whole = Math.trunc(seconds);
    if (Number.isNaN(whole) && typeof seconds !== "number") refuse("A number of seconds", seconds);
    return new Time(this.seconds + whole, this.fraction + (seconds - whole));
  }

  /** Seconds from `earlier` to this instant. */
  since(earlier: TimeLike): number {
    const { seconds, fraction } = instantOf(earlier);
    return (this.seconds - seconds) + (this.fraction - fraction);
  }

  equals(other: TimeLike): boolean {
    const { seconds, fraction } = instantOf(other);
    return this.seconds === seconds && this.fraction === fraction;
  }

  calendar(scale: TimeScale = "GPS"): Calendar {
    const { reading, fraction, inserted } = this.#read(scale);
    const second = modulo(reading, SECONDS_PER_DAY);
    return {
      ...dateOfDay(Math.floor(reading / SECONDS_PER_DAY)),
      hour: Math.floor(second / 3600),
      minute: Math.floor(second / 60) % 60,
      second: second % 60 + (inserted ? 1 : 0) + fraction,
    };
  }

  /** The full week number in the scale's own count. */
  week(scale: TimeScale = "GPS"): number {
    return Math.floor(this.#read(scale).reading / SECONDS_PER_WEEK) - definitionOf(scale).firstWeek;
  }

  secondOfWeek(scale: TimeScale = "GPS"): number {
    const { ahead, leaps, fraction: part } = definitionOf(scale);
    if (!leaps && part === 0) return modulo(this.seconds + ahead, SECONDS_PER_WEEK) + this.fraction;
    const { reading, fraction } = this.#read(scale);
    return modulo(reading, SECONDS_PER_WEEK) + fraction;
  }

  secondOfDay(scale: TimeScale = "GPS"): number {
    const { reading, fraction, inserted } = this.#read(scale);
    return modulo(reading, SECONDS_PER_DAY) + (inserted ? 1 : 0) + fraction;
  }

  /** 1 January is day 1. */
  dayOfYear(scale: TimeScale = "GPS"): number {
    const { year, month, day } = this.calendar(scale);
    return dayNumber(year, month, day) - dayNumber(year, 1, 0);
  }

  startOfDay(scale: TimeScale = "GPS"): Time {
    const { reading } = this.#read(scale);
    return fromReading(reading - modulo(reading, SECONDS_PER_DAY), 0, scale);
  }

  /** Modified Julian date. One double resolves about a microsecond. */
  mjd(scale: TimeScale = "GPS"): number {
    const { reading, fraction } = this.#read(scale);
    return GPS_EPOCH_MJD + (reading + fraction) / SECONDS_PER_DAY;
  }

  /** Julian date. One double resolves about 40 microseconds. */
  julianDate(scale: TimeScale = "GPS"): number {
    return this.mjd(scale) + MJD_TO_JD;
  }

  /** `YYYY-MM-DD`. */
  date(scale: TimeScale = "GPS"): string {
    const reading = scale === "GPS" ? this.seconds : this.#read(scale).reading;
    const day = Math.floor(reading / SECONDS_PER_DAY);
    if (day !== lastDate.day) lastDate = { day, text: formatDate(dateOfDay(day)) };
    return lastDate.text;
  }

  /** ISO 8601 with no suffix, to the nanosecond, without trailing zeros. */
  iso(scale: TimeScale = "GPS"): string {
    const shift = definitionOf(scale).fraction;
    const nanoseconds = Math.round((this.fraction + shift) * 1e9);
    // The middle of the rounded second is safe from a second rounding.
    const middle = new Time(this.seconds + Math.floor(nanoseconds / 1e9), 0.5 - shift);
    const { hour, minute, second, ...date } = middle.calendar(scale);
    const decimals = `.${pad(nanoseconds % 1e9, 9)}`.replace(/\.?0*$/, "");
    return `${formatDate(date)}T${pad(hour)}:${pad(minute)}:${pad(Math.floor(second))}${decimals}`;
  }

  toString(): string {
    return this.iso();
  }

  toJSON(): string {
    return this.iso();
  }

  #read(scale: TimeScale): { reading: number; fraction: number; inserted: boolean } {
    const fraction = this.fraction + definitionOf(scale).fraction, carry = Math.floor(fraction);
    const { reading, inserted } = gpsToReading(this.seconds + carry, scale);
    return { reading, inserted, fraction: fraction - carry };
  }
}

/** As `Time.from`, but quicker for a `Time`, and content with one that was cloned. */
function instantOf(time: TimeLike): Time {
  return (time as Time)?.fraction === undefined ? Time.from(time) : time as Time;
}

/** The instant at which the scale's clock reads `whole + extra` seconds since 1980-01-06. */
function fromReading(whole: number, extra: number, scale: TimeScale): Time {
  const seconds = Math.floor(extra);
  return new Time(
    readingToGps(whole + seconds, scale),
    extra - seconds - definitionOf(scale).fraction,
  );
}

function scaleNamed(name: string): TimeScale {
  const aliases: Record<string, string> = { Z: "UTC", GPST: "GPS", GLONASST: "GLONASS" };
  const scale = aliases[name] ?? name;
  if (scale in SCALES) return scale as TimeScale;
  throw new UsageError(`"${name}" is not a time scale. Use ${Object.keys(SCALES).join(", ")}.`);
}

function isCount(value: number, limit: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < limit;
}

function pad(value: number, width = 2): string {
  return String(value).padStart(width, "0");
}

function formatDate({ year, month, day }: CalendarDate): string {
  return `${pad(year, 4)}-${pad(month)}-${pad(day)}`;
}
