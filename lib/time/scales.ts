import { refuse } from "../errors/arguments.ts";
import { leapSecondsAtGps, leapSecondsAtUtc, TAI_MINUS_GPS } from "./leap_seconds.ts";

/**
 * GST is Galileo System Time, BDT is BeiDou Time, and GLONASS time is UTC + 3 h.
 *
 * The offsets between them are nominal: the nanoseconds between the real system times are not
 * applied. UTC before 1972 is refused.
 */
export type TimeScale = "GPS" | "GST" | "BDT" | "GLONASS" | "UTC" | "TAI" | "TT";

interface ScaleDefinition {
  /** Seconds ahead of GPS time or, for a scale with leap seconds, ahead of UTC. */
  ahead: number;
  /** The part of a second to add to `ahead`, kept apart so that it costs no precision. */
  fraction: number;
  leaps: boolean;
  /** The GPS week in which the scale's own week 0 starts. */
  firstWeek: number;
}

// Nominal offsets. The nanoseconds by which real system times differ are broadcast separately.
export const SCALES: Readonly<Record<TimeScale, ScaleDefinition>> = {
  GPS: { ahead: 0, fraction: 0, leaps: false, firstWeek: 0 },
  GST: { ahead: 0, fraction: 0, leaps: false, firstWeek: 1024 },
  BDT: { ahead: -14, fraction: 0, leaps: false, firstWeek: 1356 },
  GLONASS: { ahead: 10_800, fraction: 0, leaps: true, firstWeek: 0 },
  UTC: { ahead: 0, fraction: 0, leaps: true, firstWeek: 0 },
  TAI: { ahead: TAI_MINUS_GPS, fraction: 0, leaps: false, firstWeek: 0 },
  TT: { ahead: TAI_MINUS_GPS + 32, fraction: 0.184, leaps: false, firstWeek: 0 },
};

export function definitionOf(scale: TimeScale): ScaleDefinition {
  return SCALES[scale] ?? refuse("A time scale", scale, `Use ${Object.keys(SCALES).join(", ")}.`);
}

/** Whole GPS seconds when the scale's clock reads `reading`; both count from 1980-01-06. */
export function readingToGps(reading: number, scale: TimeScale): number {
  const { ahead, leaps } = definitionOf(scale);
  return reading - ahead + (leaps ? leapSecondsAtUtc(reading - ahead) : 0);
}

/** The scale's clock reading at a whole GPS second. An inserted second repeats the one before it. */
export function gpsToReading(
  seconds: number,
  scale: TimeScale,
): { reading: number; inserted: boolean } {
  const { ahead, leaps } = definitionOf(scale);
  if (!leaps) return { reading: seconds + ahead, inserted: false };
  const { offset, inserted } = leapSecondsAtGps(seconds);
  return { reading: seconds - offset + ahead - (inserted ? 1 : 0), inserted };
}

/** The scale in which a satellite's (or a constellation letter's) messages count time. */
export function systemTimeScale(sat: string): TimeScale {
  return sat[0] === "E" ? "GST" : sat[0] === "C" ? "BDT" : sat[0] === "R" ? "GLONASS" : "GPS";
}

// RINEX and SP3 tag GLONASS epochs in UTC and call that "GLO".
const FILE_SCALES = new Map<string, TimeScale>([
  ["GPS", "GPS"],
  ["QZS", "GPS"],
  ["IRN", "GPS"],
  ["GAL", "GST"],
  ["BDT", "BDT"],
  ["BDS", "BDT"],
  ["GLO", "UTC"],
  ["UTC", "UTC"],
  ["TAI", "TAI"],
]);

/** The scale that a three-letter time system of RINEX or SP3 stands for. */
export function scaleOfTimeSystem(code: string): TimeScale | undefined {
  return FILE_SCALES.get(code);
}
