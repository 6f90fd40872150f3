import { DataError } from "../../errors/mod.ts";
import { Time, type TimeScale } from "../../time/mod.ts";

function fit(text: string, width: number, value: number): string {
  if (text.length > width || !Number.isFinite(value)) {
    throw new DataError(`The value ${value} does not fit a field of ${width} characters.`);
  }
  return text.padStart(width);
}

/** Fortran's Fw.d, or Iw without decimals. */
export function fixed(value: number, width: number, decimals = 0): string {
  return fit(value.toFixed(decimals), width, value);
}

/** Fortran's ESw.d: one digit before the point, and an exponent of `exponentDigits`. */
export function exponential(
  value: number,
  width: number,
  decimals: number,
  exponentDigits = 2,
): string {
  const text = value.toExponential(decimals)
    .replace(
      /e([+-])(\d+)/,
      (_, sign, digits) => `E${sign}${digits.padStart(exponentDigits, "0")}`,
    );
  return fit(text, width, value);
}

/** Fortran's Iw.w: a whole number with leading zeros. */
export function zeroPadded(value: number, width: number): string {
  return fit(String(value).padStart(width, "0"), width, value);
}

/** Fortran's Aw, in printable ASCII so that the columns after it stay in place. */
export function textField(text: string, width: number): string {
  return text.replace(/[^ -~]/g, "?").slice(0, width).padEnd(width);
}

/** Year, month, day, hour, minute and second, rounded so that the second never prints as 60. */
export function epochFields(time: Time, decimals: number, scale: TimeScale = "GPS"): number[] {
  const rounded = new Time(time.seconds, Number(time.fraction.toFixed(decimals)));
  const { year, month, day, hour, minute, second } = rounded.calendar(scale);
  return [year, month, day, hour, minute, second];
}
