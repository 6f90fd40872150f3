import { DataError, UsageError, warn } from "../errors/mod.ts";
import { floorIndex } from "../math/mod.ts";
import { dayNumber, SECONDS_PER_DAY } from "./calendar.ts";

/** The history of TAI − UTC, and the date to which it is complete. */
export interface LeapSecondTable {
  /** Each UTC date (`YYYY-MM-DD`, ascending) from which TAI − UTC has a new value, in seconds. */
  readonly steps: readonly (readonly [date: string, taiMinusUtc: number])[];
  /** The date up to which the table is known to be complete. */
  readonly expires: string;
}

/** TAI − GPS, s. */
export const TAI_MINUS_GPS = 19;

// IERS Bulletin C. TAI − UTC was 10 s in the first of these months and grew by 1 s in each other.
const LEAP_MONTHS = `1972-01 1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01
  1981-07 1982-07 1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07
  1999-01 2006-01 2009-01 2012-07 2015-07 2017-01`;

/** The leap seconds that apply until `useLeapSeconds` is given a newer list. */
export const BUILT_IN_LEAP_SECONDS: LeapSecondTable = {
  steps: LEAP_MONTHS.split(/\s+/).map((month, k) => [`${month}-01`, 10 + k]),
  expires: "2027-06-28",
};

/** A table in seconds from 1980-01-06: when each step starts on the UTC and on the GPS clock. */
interface Steps {
  utc: number[];
  gps: number[];
  expiry: number;
  table: LeapSecondTable;
}

function startOfDate(date: string): number {
  const [year, month, day] = date.split("-").map(Number);
  return dayNumber(year, month, day) * SECONDS_PER_DAY;
}

function prepare(table: LeapSecondTable): Steps {
  const utc = table.steps.map(([date]) => startOfDate(date));
  const gps = table.steps.map(([, taiMinusUtc], k) => utc[k] + taiMinusUtc - TAI_MINUS_GPS);
  const expiry = startOfDate(table.expires);
  const ascending = gps.every((start, k) => start > (gps[k - 1] ?? -Infinity));
  if (gps.length === 0 || !ascending || Number.isNaN(expiry)) {
    throw new UsageError(
      "A leap-second table needs ascending YYYY-MM-DD steps and an expiry date.",
    );
  }
  return { utc, gps, expiry, table };
}

let current = prepare(BUILT_IN_LEAP_SECONDS);

/** Replaces the leap-second table for every later conversion. */
export function useLeapSeconds(table: LeapSecondTable): void {
  current = prepare(table);
}

function stepAt(starts: number[], seconds: number): number {
  const index = floorIndex(starts, seconds);
  if (index < 0) {
    throw new DataError(`UTC has no whole-second offset before ${current.table.steps[0][0]}.`);
  }
  if (seconds >= current.expiry) {
    warn(
      `The leap-second table expires on ${current.table.expires}, so UTC and GLONASS times after ` +
        "that may be off by whole seconds. Update Orbitbook, or pass a newer list to useLeapSeconds().",
    );
  }
  return index;
}

/** GPS − UTC (s) when the UTC clock reads `utcSeconds` since 1980-01-06. */
export function leapSecondsAtUtc(utcSeconds: number): number {
  const index = stepAt(current.utc, utcSeconds);
  return current.gps[index] - current.utc[index];
}

/** GPS − UTC (s) at a whole GPS second, and whether that second is an inserted one. */
export function leapSecondsAtGps(gpsSeconds: number): { offset: number; inserted: boolean } {
  const index = stepAt(current.gps, gpsSeconds);
  const offset = current.gps[index] - current.utc[index];
  return { offset, inserted: gpsSeconds - offset >= (current.utc[index + 1] ?? Infinity) };
}
