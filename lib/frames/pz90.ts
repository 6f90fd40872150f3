import { scale } from "../math/mod.ts";
import { ARCSECOND } from "./celestial.ts";
import type { Helmert } from "./datum/mod.ts";

/**
 * From the frame of GLONASS's records before 20 September 2007 to WGS 84. Later ones need no
 * rotation. Sanz Subirana et al. (2013), eq. 3.8.
 */
export const PZ90_TO_WGS84: Helmert = {
  translation: [0.07, 0, -0.77],
  rotation: [-0.019 * ARCSECOND, -0.004 * ARCSECOND, 0.353 * ARCSECOND],
  scale: -3e-9,
};

/** Table 1 of SVOEVP's ICD. Since 2014 GLONASS broadcasts in PZ-90.11, to which this does not apply. */
export const ITRF_TO_PZ90_02: Helmert = {
  translation: [0.36, -0.08, -0.18],
  rotation: [0, 0, 0],
  scale: 0,
};

/** Changes between SVOEVP's angles ω (eq. 4.2), which turn the frame, and those of a `Helmert`. */
export function swapRotationConvention<Parameters extends Helmert>(
  helmert: Parameters,
): Parameters {
  return { ...helmert, rotation: scale(helmert.rotation, -1) };
}
