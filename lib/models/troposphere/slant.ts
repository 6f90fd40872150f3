import { geodeticOf, type Place } from "../../frames/geodetic.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { blackEisnerMapping, niellMapping } from "./mapping.ts";
import { type DryAndWet, mopsZenith, saastamoinenZenith, type SurfaceWeather } from "./zenith.ts";

/** The delay (m) along a ray, from zenith delays and their mapping functions. */
export function slantTroposphere(zenith: DryAndWet, mapping: DryAndWet): number {
  return zenith.dry * mapping.dry + zenith.wet * mapping.wet;
}

/** Tropospheric delay (m) by the SBAS standard's model. Sanz Subirana et al. (2013), eq. 5.60. */
export function mopsDelay(place: Place, time: TimeLike, elevation: number): number {
  time = Time.from(time);
  const receiver = geodeticOf(place);
  const { dry, wet } = mopsZenith(receiver, time);
  return (dry + wet) * blackEisnerMapping(elevation);
}

/** Tropospheric delay (m): Saastamoinen's zenith delays under Niell's mapping. */
export function saastamoinenDelay(
  place: Place,
  time: TimeLike,
  elevation: number,
  weather?: SurfaceWeather,
): number {
  time = Time.from(time);
  const receiver = geodeticOf(place);
  const zenith = saastamoinenZenith(receiver, weather);
  return slantTroposphere(zenith, niellMapping(receiver, time, elevation));
}
