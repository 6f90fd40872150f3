// Equation numbers are those of SVOEVP's ICD, draft 3.0 (NPK SPP, Moscow, 2010).
import type { Geodetic } from "../../../frames/mod.ts";
import type { Time } from "../../../time/mod.ts";
import { TECU } from "../refraction.ts";
import { topsideScale } from "../nequick/profile.ts";
import {
  ADAPTIVE_REPAIRS,
  type AdaptiveInputs,
  type AdaptiveRepair,
  type Conditions,
  conditionsAt,
} from "./inputs.ts";
import { peakDensity, peakHeight } from "./peak.ts";

/** The F2 layer above one place. Every field is NaN where the model gives no positive density. */
export interface AdaptiveProfile {
  /** m. */
  readonly peakHeight: number;
  /** Electrons per m³. */
  readonly peakDensity: number;
  /** Scale heights below and above the peak, m. */
  readonly bottomScale: number;
  readonly topScale: number;
}

const ALL_REPAIRS = Object.keys(ADAPTIVE_REPAIRS) as AdaptiveRepair[];

/** Eq. 5.30 and 5.62–5.65, in the ICD's units: km and 10¹¹ m⁻³. */
function scaleHeights(
  density: number,
  height: number,
  { month, r, repairs }: Conditions,
): number[] {
  const m3000Term = 2.02 * Math.log(1490 / (height + 176));
  const slope = 0.01 * Math.exp(-3.467 + 0.857 * Math.log(density / 0.124));
  const bottom = 0.385 * density /
    (repairs.includes("5.63") ? slope * Math.exp(m3000Term) : slope + m3000Term);
  const winter = -7.77 + 0.097 * (height / bottom) ** 2 + 0.153 * density;
  const summer = (6.705 - r - 0.008 * height) / (repairs.includes("5.65") ? 1 : winter);
  const raw = bottom * Math.max(2, Math.min(8, month >= 4 && month <= 9 ? summer : winter));
  return [bottom, topsideScale(raw)];
}

/** ln c_N and c_h (km) of eq. 5.66–5.69. Eq. 5.68's garbled angle is read as that of 5.66. */
function stormCorrections(ap: number, conditions: Conditions): number[] {
  if (ap <= 27) return [0, 0];
  const { latitude, magneticLatitude, localTime, month, r, repairs } = conditions;
  const afternoon = Math.cos(localTime - 15 * Math.PI / 12), heating = 4.5 * ap - 100;
  const season = Math.sin(2 * Math.PI * (30.5 * month - 96) / 365);
  const quiet = (330 * r + 705) / 1000 *
    (1 + 0.2 * season * Math.sin(latitude) + 0.12 * Math.cos(latitude) * afternoon);
  const share = repairs.includes("5.67") ? Math.sin(magneticLatitude) ** 2 : Math.sin(latitude);
  const loss = (temperature: number) => 2 - 1.8 * temperature + 0.8 * temperature ** 2;
  const [angle, weight] = repairs.includes("5.68") ? [magneticLatitude, 1.3] : [latitude, 1];
  const winds = (1 - 0.3 * afternoon) *
    (0.0007 * ap * Math.cos(angle) ** 4 - 0.0022 * heating * Math.sin(angle) ** 2);
  return [
    1.3 * Math.log(loss(quiet) / loss(quiet + heating * share / 1000)) + weight * winds,
    0.2 * ap * (1 - 0.001 * ap) * (1 + 0.01 * magneticLatitude),
  ];
}

/**
 * The layer of SVOEVP's adaptive ionosphere model (ICD 5.3.4.1).
 *
 * As our copy has it, it gives no positive density in June, and about a fifth of the repaired model's
 * content in other months. Repaired, it is a rough climatology. Its
 * storm corrections have not been compared with data.
 * @param repairs Those to apply: all by default, and `[]` for the model as read.
 */
export function adaptiveProfile(
  place: Omit<Geodetic, "height">,
  time: Time,
  inputs: AdaptiveInputs,
  repairs: readonly AdaptiveRepair[] = ALL_REPAIRS,
): AdaptiveProfile {
  const conditions = conditionsAt(place, time, inputs, repairs);
  const height = peakHeight(conditions), density = peakDensity(conditions);
  if (!(density > 0)) return { peakHeight: NaN, peakDensity: NaN, bottomScale: NaN, topScale: NaN };
  const [bottom, top] = scaleHeights(density, height, conditions);
  const [logFactor, rise] = stormCorrections(inputs.ap ?? 0, conditions);
  return {
    peakHeight: 1000 * (height + rise),
    peakDensity: 1e11 * density * Math.exp(logFactor) * (inputs.densityFactor ?? 1),
    bottomScale: 1000 * bottom * (1 - logFactor / 2),
    topScale: 1000 * top * (1 - logFactor),
  };
}

/** Electrons per m³ at a height (m): eq. 5.75–5.77, with the topside that our copy has lost. */
export function adaptiveDensity(profile: AdaptiveProfile, height: number): number {
  const above = height - profile.peakHeight, y = above / profile.topScale;
  const x = above < 0 ? above / profile.bottomScale : y / (1 + 12.5 * y / (100 + 0.1 * y));
  return profile.peakDensity / Math.cosh(x / 2) ** 2;
}

/** Vertical electron content in closed form, TECU (eq. 5.82). */
export function adaptiveVerticalTec(profile: AdaptiveProfile): number {
  return 4 * profile.peakDensity * (0.5 * profile.bottomScale + 0.9 * profile.topScale) / TECU;
}
