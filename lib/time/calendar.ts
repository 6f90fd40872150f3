/** The length of a day without a leap second. */
export const SECONDS_PER_DAY = 86_400;
/** The length of a GNSS week. */
export const SECONDS_PER_WEEK = 604_800;
/** A Julian year. */
export const SECONDS_PER_YEAR = 365.25 * SECONDS_PER_DAY;

/** The modified Julian date of 1980-01-06, from which this module counts days. */
export const GPS_EPOCH_MJD = 44_244;

/** A Gregorian date. */
export interface CalendarDate {
  year: number;
  /** 1–12. */
  month: number;
  day: number;
}

/** A date and a time of day. `second` reaches 60 only inside a leap second. */
export interface Calendar extends CalendarDate {
  hour: number;
  minute: number;
  second: number;
}

// Years are counted from 1 March here, which puts the leap day last.
function daysBeforeYear(year: number): number {
  return 365 * year + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
}

function daysBeforeMonth(monthsAfterMarch: number): number {
  return Math.floor((153 * monthsAfterMarch + 2) / 5);
}

const GPS_EPOCH_DAY = daysBeforeYear(1979) + daysBeforeMonth(10) + 5;

/** Days from 1980-01-06 to the date. */
export function dayNumber(year: number, month: number, day: number): number {
  const marchYear = month < 3 ? year - 1 : year;
  return daysBeforeYear(marchYear) + daysBeforeMonth((month + 9) % 12) + day - 1 - GPS_EPOCH_DAY;
}

/** The date that lies `days` after 1980-01-06. */
export function dateOfDay(days: number): CalendarDate {
  const count = days + GPS_EPOCH_DAY;
  let year = Math.floor(count / 365.2425) + 1;
  while (daysBeforeYear(year) > count) year--;
  const dayOfYear = count - daysBeforeYear(year);
  const months = Math.floor((5 * dayOfYear + 2) / 153);
  return {
    year: months >= 10 ? year + 1 : year,
    month: (months + 2) % 12 + 1,
    day: dayOfYear - daysBeforeMonth(months) + 1,
  };
}

export function isRealDate(year: number, month: number, day: number): boolean {
  const whole = Number.isInteger(year) && Number.isInteger(month) && Number.isInteger(day);
  if (!whole || month < 1 || month > 12) return false;
  const nextMonth = dayNumber(month === 12 ? year + 1 : year, month % 12 + 1, 1);
  return day >= 1 && dayNumber(year, month, day) < nextMonth;
}

/** A two-digit year as RINEX 2 reads it: 80–99 are 1980–1999, and 00–79 are 2000–2079. */
export function fullYear(year: number): number {
  return year >= 100 ? year : year + (year < 80 ? 2000 : 1900);
}
