import { checkElevation, geodeticOf, type Place } from "../../frames/geodetic.ts";
import type { Geodetic, LookAngles } from "../../frames/mod.ts";
import { wrapAngle } from "../../math/mod.ts";

/** Where a satellite is seen, rad. */
export type RayAngles = Pick<LookAngles, "azimuth" | "elevation">;

/** Where a line of sight crosses the ionosphere's thin shell. */
export interface PiercePoint {
  latitude: number;
  longitude: number;
  /** Slant over vertical electron content. */
  obliquity: number;
}

/**
 * Where a ray crosses a thin shell `shellHeight` m above a spherical Earth. It holds across the
 * poles. Sanz Subirana et al. (2013), eq. 5.45–5.47 and 5.53.
 */
export function piercePoint(
  place: Omit<Geodetic, "height"> | Place,
  { azimuth, elevation }: RayAngles,
  shellHeight = 450e3,
  earthRadius = 6371e3,
): PiercePoint {
  const { latitude, longitude } = geodeticOf(place as Place);
  checkElevation(elevation);
  const sinZenith = earthRadius / (earthRadius + shellHeight) * Math.cos(elevation);
  const arc = Math.PI / 2 - elevation - Math.asin(sinZenith);
  const sinLat = Math.sin(latitude), cosLat = Math.cos(latitude);
  const up = Math.cos(arc), north = Math.sin(arc) * Math.cos(azimuth);
  const east = Math.sin(arc) * Math.sin(azimuth), outward = cosLat * up - sinLat * north;
  return {
    latitude: Math.atan2(sinLat * up + cosLat * north, Math.sqrt(east * east + outward * outward)),
    longitude: wrapAngle(longitude + Math.atan2(east, outward)),
    obliquity: 1 / Math.sqrt(1 - sinZenith * sinZenith),
  };
}
