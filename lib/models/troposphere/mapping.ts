import { checkElevation, geodeticOf, type Place } from "../../frames/geodetic.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { atLatitude, winterness, withinAir } from "./climate.ts";
import type { DryAndWet } from "./zenith.ts";

/** Slant over zenith delay by Black and Eisner (1984), which the MOPS model uses above 4°. */
export function blackEisnerMapping(elevation: number): number {
  checkElevation(elevation);
  return 1.001 / Math.sqrt(0.002001 + Math.sin(elevation) ** 2);
}

// Niell (1996), tables 3 and 4: a, b and c at 15°, 30°, … 75°.
const DRY_MEAN = [
  [1.2769934e-3, 1.268323e-3, 1.2465397e-3, 1.2196049e-3, 1.2045996e-3],
  [2.9153695e-3, 2.9152299e-3, 2.9288445e-3, 2.9022565e-3, 2.9024912e-3],
  [62.610505e-3, 62.837393e-3, 63.721774e-3, 63.824265e-3, 64.258455e-3],
];
const DRY_SWING = [
  [0, 1.2709626e-5, 2.6523662e-5, 3.4000452e-5, 4.1202191e-5],
  [0, 2.1414979e-5, 3.0160779e-5, 7.2562722e-5, 11.723375e-5],
  [0, 9.01284e-5, 4.3497037e-5, 84.795348e-5, 170.37206e-5],
];
const WET = [
  [5.8021897e-4, 5.6794847e-4, 5.8118019e-4, 5.9727542e-4, 6.1641693e-4],
  [1.4275268e-3, 1.5138625e-3, 1.4572752e-3, 1.5007428e-3, 1.7599082e-3],
  [4.3472961e-2, 4.672951e-2, 4.3908931e-2, 4.4626982e-2, 5.4736038e-2],
];

/** The height term grows without bound towards the horizon, so the functions stop at 1°. */
const LOWEST_SINE = Math.sin(Math.PI / 180);

/**
 * Slant over zenith delay by Niell (1996), fitted down to 3° of elevation.
 * It is constant below 1°.
 */
export function niellMapping(
  place: Place,
  time: TimeLike,
  elevation: number,
): DryAndWet {
  time = Time.from(time);
  const { latitude, height } = geodeticOf(place);
  checkElevation(elevation);
  const sine = Math.max(LOWEST_SINE, Math.sin(elevation)), winter = winterness(time, latitude);
  const dry = (k: number): number =>
    atLatitude(DRY_MEAN[k], latitude) - winter * atLatitude(DRY_SWING[k], latitude);
  const wet = (k: number): number => atLatitude(WET[k], latitude);
  const perKilometre = 1 / sine - marini(sine, 2.53e-5, 5.49e-3, 1.14e-3);
  return {
    dry: marini(sine, dry(0), dry(1), dry(2)) + perKilometre * withinAir(height) / 1000,
    wet: marini(sine, wet(0), wet(1), wet(2)),
  };
}

/** Marini's continued fraction, scaled to one at the zenith. */
function marini(sine: number, a: number, b: number, c: number): number {
  return (1 + a / (1 + b / (1 + c))) / (sine + a / (sine + b / (sine + c)));
}
