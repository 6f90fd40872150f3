// Equation numbers are those of SVOEVP's ICD, draft 3.0 (NPK SPP, Moscow, 2010).
import { toGeodetic } from "../../../frames/mod.ts";
import { add, distance, dot, norm, scale, subtract, unit, type Vec3 } from "../../../math/mod.ts";
import type { Time } from "../../../time/mod.ts";
import { TECU } from "../refraction.ts";
import { piercePoint } from "../shell.ts";
import type { AdaptiveInputs, AdaptiveRepair } from "./inputs.ts";
import { adaptiveDensity, adaptiveProfile } from "./profile.ts";

/** Steps (m) are a share of the distance from the radius at which the peak usually lies. */
const LONGEST_STEP = 500e3, SHORTEST_STEP = 5e3, STEP_SHARE = 0.04, USUAL_PEAK = 6371e3 + 330e3;

/**
 * Electron content (TECU) between two Earth-fixed points (m), on the ground or in orbit: the ICD's
 * universal algorithm (eq. 5.16), by the midpoint rule with steps that shorten near the peak.
 */
export function adaptiveSlantTec(
  from: Vec3,
  to: Vec3,
  time: Time,
  inputs: AdaptiveInputs,
  repairs?: readonly AdaptiveRepair[],
): number {
  const length = distance(from, to), direction = unit(subtract(to, from));
  const pointAt = (along: number) => add(from, scale(direction, along));
  let content = 0;
  for (let along = 0, step; along < length; along += step) {
    const wanted = STEP_SHARE * Math.abs(norm(pointAt(along)) - USUAL_PEAK);
    step = Math.min(Math.max(SHORTEST_STEP, wanted), LONGEST_STEP, length - along);
    const point = toGeodetic(pointAt(along + step / 2));
    content += step * adaptiveDensity(adaptiveProfile(point, time, inputs, repairs), point.height);
  }
  return Number.isNaN(length) ? NaN : content / TECU;
}

/**
 * Slant from vertical content for a receiver on the ground (eq. 5.83). The ICD reads the vertical
 * content above the receiver, where `TecMaps.slant` reads it at the pierce point.
 * @param shellHeight m.
 */
export function svoevpSlantTec(
  verticalTec: number,
  receiver: Vec3,
  satellite: Vec3,
  shellHeight: number,
): number {
  const elevation = Math.asin(
    Math.min(1, dot(unit(receiver), unit(subtract(satellite, receiver)))),
  );
  const anywhere = { latitude: 0, longitude: 0 };
  return verticalTec * piercePoint(anywhere, { azimuth: 0, elevation }, shellHeight).obliquity;
}

/**
 * The delay (m) of eq. 5.14, or from TECU/s its rate (m/s, eq. 5.15). The ICD's constant is 0.16%
 * above the usual one of `ionosphereDelay`.
 */
export function svoevpIonosphereDelay(slantTec: number, frequency: number): number {
  return 0.40364 * slantTec / (frequency / 1e9) ** 2;
}
