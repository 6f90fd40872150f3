import { refuse } from "../errors/arguments.ts";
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

/** An Earth-fixed position (m), or what has one: a `Site`, a state, a known site, a geodetic point. */
export type Place =
  | Vec3
  | { readonly position: Vec3 }
  | { readonly site: { readonly position: Vec3 } }
  | Geodetic;

export function positionOf(place: Place): Vec3 {
  if (typeof (place as Vec3)?.[2] === "number") return place as Vec3;
  const { position, site, latitude } = Object(place);
  if (position?.length === 3 || site) return positionOf(position ?? site);
  if (latitude !== undefined) return fromGeodetic(place as Geodetic);
  return refuse(
    "A Site or a position [x, y, z]",
    place,
    "Site.fromDegrees(latitude, longitude, height) makes one.",
  );
}

export function geodeticOf(place: Place): Geodetic {
  if ((place as Geodetic)?.latitude === undefined) return toGeodetic(place);
  return place as Geodetic;
}

/** Refuses an elevation that cannot be in radians. */
export function checkElevation(elevation: number): void {
  if (typeof elevation === "number" && !(Math.abs(elevation) > Math.PI)) return;
  refuse("An elevation in radians", elevation, "radians(30) converts degrees.");
}

/** Earth-fixed position (m) of a geodetic point. */
export function fromGeodetic(point: Geodetic, { a, flattening }: Ellipsoid = WGS84): Vec3 {
  const { latitude, longitude, height = 0 } = Object(point) as Geodetic;
  if (latitude === undefined || longitude === undefined || Math.abs(latitude) > Math.PI) {
    refuse(
      "{ latitude, longitude, height } in radians",
      point,
      "For degrees, use Site.fromDegrees.",
    );
  }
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
export function toGeodetic(place: Place, { a, flattening }: Ellipsoid = WGS84): Geodetic {
  const [x, y, z] = positionOf(place);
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
