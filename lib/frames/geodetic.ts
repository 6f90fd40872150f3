import type { Vec3 } from "../math/mod.ts";

/** The figure of the Earth that geodetic coordinates refer to. */
export interface Ellipsoid {
  /** Semi-major axis, m. */
  readonly a: number;
  readonly flattening: number;
}

/** GPS's ellipsoid, and the default. */
export const WGS84: Ellipsoid = { a: 6_378_137, flattening: 1 / 298.257223563 };
/** The ellipsoid of the ITRF. */
export const GRS80: Ellipsoid = { a: 6_378_137, flattening: 1 / 298.257222101 };
/** GLONASS's ellipsoid. */
export const PZ90: Ellipsoid = { a: 6_378_136, flattening: 1 / 298.25784 };
/** BeiDou's ellipsoid. */
export const CGCS2000: Ellipsoid = { a: 6_378_137, flattening: 1 / 298.257222101 };

/** Latitude and longitude in radians, and height above the ellipsoid in metres. */
export interface Geodetic {
  latitude: number;
  longitude: number;
  height: number;
}

/** Earth-fixed position (m) of a geodetic point. */
export function fromGeodetic(
  { latitude, longitude, height }: Geodetic,
  { a, flattening }: Ellipsoid = WGS84,
): Vec3 {
  const e2 = flattening * (2 - flattening), sin = Math.sin(latitude);
  const primeVertical = a / Math.sqrt(1 - e2 * sin * sin);
  const fromAxis = (primeVertical + height) * Math.cos(latitude);
  return [
    fromAxis * Math.cos(longitude),
    fromAxis * Math.sin(longitude),
    (primeVertical * (1 - e2) + height) * sin,
  ];
}

/**
 * Geodetic coordinates of an Earth-fixed position (m). Bowring's iteration (1976) on the reduced
 * latitude, with a height formula that does not divide by cos φ, so it holds at the poles.
 */
export function toGeodetic([x, y, z]: Vec3, { a, flattening }: Ellipsoid = WGS84): Geodetic {
  const e2 = flattening * (2 - flattening), axisRatio = 1 - flattening;
  const fromAxis = Math.sqrt(x * x + y * y);
  let reduced = Math.atan2(z, axisRatio * fromAxis), latitude = 0;
  for (let pass = 0; pass < 10; pass++) {
    latitude = Math.atan2(
      z + e2 * a / axisRatio * Math.sin(reduced) ** 3,
      // Negative only within 43 km of the centre, where the normal is not unique.
      Math.max(0, fromAxis - e2 * a * Math.cos(reduced) ** 3),
    );
    const previous = reduced;
    reduced = Math.atan2(axisRatio * Math.sin(latitude), Math.cos(latitude));
    if (Math.abs(reduced - previous) < 1e-10) break;
  }
  const sin = Math.sin(latitude);
  const height = fromAxis * Math.cos(latitude) + z * sin - a * Math.sqrt(1 - e2 * sin * sin);
  return { latitude, longitude: Math.atan2(y, x), height };
}
