import type { Time } from "../../time/mod.ts";

/** A position that a receiver worked out itself. What it did not state is absent. */
export interface Fix {
  time: Time;
  latitude_deg: number;
  longitude_deg: number;
  /** Above the ellipsoid, m. */
  height?: number;
  /** Over the ground, m/s. */
  speed?: number;
  /** NMEA's: 1 is a fix on its own, 2 a differential one, 4 and 5 RTK fixed and float. */
  quality?: number;
  satellites?: number;
  hdop?: number;
}

export const isOnEarth = (place: Pick<Fix, "latitude_deg" | "longitude_deg">): boolean =>
  Math.abs(place.latitude_deg) <= 90 && Math.abs(place.longitude_deg) <= 180;

/** The fields without those that are NaN. */
export const stated = <Fields extends object>(fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => !Number.isNaN(value))) as Fields;
