// Equation numbers are those of SVOEVP's ICD, draft 3.0 (NPK SPP, Moscow, 2010).
import { UsageError } from "../../../errors/mod.ts";
import type { Geodetic } from "../../../frames/mod.ts";
import type { Time } from "../../../time/mod.ts";
import { sunspotNumber } from "../nequick/profile.ts";

/** A day's inputs to the adaptive model, as a PMI file holds them. */
export interface AdaptiveInputs {
  /** F10.7, solar flux units. */
  readonly flux: number;
  /** The day's geomagnetic index Ap. Above 27 the storm corrections apply. Default: 0. */
  readonly ap?: number;
  /** c_A, which multiplies the peak density. Default: 1. */
  readonly densityFactor?: number;
  /** c_F10.7, which is added to the flux. Default: 0. */
  readonly fluxOffset?: number;
}

/** Repairs to our copy of the model, by equation. docs/errata/svoevp-2010.md has the evidence. */
export const ADAPTIVE_REPAIRS = {
  "5.34": "the cosine of local time is squared",
  "5.37": "the last cosine belongs inside the bracket that 0.05 multiplies",
  "5.39": "0.5 is 0.05",
  "5.44": "the last exponential also multiplies the 0.15",
  "5.47": "the magnetic latitude is taken without its sign",
  "5.63": "2.02 ln(m3000) belongs inside the exponential",
  "5.65": "the summer expression has no denominator",
  "5.67": "the storm heating goes with the squared sine of magnetic latitude",
  "5.68": "the latitudes are magnetic, and 1.3 multiplies all three terms",
} as const;

/** The name of one of `ADAPTIVE_REPAIRS`. */
export type AdaptiveRepair = keyof typeof ADAPTIVE_REPAIRS;

/** What every part of the model needs to know of a place and time (eq. 5.18–5.25). Angles in rad. */
export interface Conditions {
  latitude: number;
  localTime: number;
  month: number;
  /** The sunspot number over 100. */
  r: number;
  declination: number;
  magneticLatitude: number;
  magneticLongitude: number;
  repairs: readonly AdaptiveRepair[];
}

/** The flux at which the sunspot number is zero. The model takes its square root. */
export const LOWEST_FLUX = 63.7;

export function conditionsAt(
  { latitude, longitude }: Omit<Geodetic, "height">,
  time: Time,
  { flux, fluxOffset = 0 }: AdaptiveInputs,
  repairs: readonly AdaptiveRepair[],
): Conditions {
  if (!(flux + fluxOffset >= LOWEST_FLUX)) {
    throw new UsageError(
      `The adaptive model needs an adapted flux of at least ${LOWEST_FLUX}, not ${
        flux + fluxOffset
      }.`,
    );
  }
  const { month } = time.calendar("UTC"), sinLat = Math.sin(latitude), cosLat = Math.cos(latitude);
  // 0.98² + 0.2² exceeds 1, so the sine does near the magnetic poles.
  const sine = Math.max(-1, Math.min(1, 0.98 * sinLat + 0.2 * cosLat * Math.cos(longitude + 1.2)));
  const sunspots = sunspotNumber(flux + fluxOffset);
  return {
    ...{ latitude, month, repairs },
    localTime: time.secondOfDay("UTC") * Math.PI / 43_200 + longitude,
    r: Math.max(0, sunspots / 100),
    declination: Math.asin(0.39795 * Math.sin(Math.PI * (month - 3.167) / 6)),
    magneticLatitude: Math.asin(sine),
    magneticLongitude: Math.atan2(0.2 * cosLat * Math.sin(longitude + 1.2), 0.98 * sine - sinLat),
  };
}
