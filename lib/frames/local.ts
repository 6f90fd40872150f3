import {
  add,
  type Axes,
  fromAxes,
  modulo,
  norm,
  radians,
  subtract,
  toAxes,
  type Vec3,
} from "../math/mod.ts";
import { type Ellipsoid, fromGeodetic, type Geodetic, toGeodetic, WGS84 } from "./geodetic.ts";
import { Sky, type SkyOptions, type Tracks } from "./sky/sky.ts";

/** The direction and distance of a point from a site. */
export interface LookAngles {
  /** Clockwise from north, in [0, 2π). */
  azimuth: number;
  elevation: number;
  /** m. */
  range: number;
}

/** The east, north and up directions at a point, as Earth-fixed unit vectors. */
export function localAxes({ latitude, longitude }: Omit<Geodetic, "height">): Axes {
  const sinLat = Math.sin(latitude), cosLat = Math.cos(latitude);
  const sinLon = Math.sin(longitude), cosLon = Math.cos(longitude);
  return [
    [-sinLon, cosLon, 0],
    [-sinLat * cosLon, -sinLat * sinLon, cosLat],
    [cosLat * cosLon, cosLat * sinLon, sinLat],
  ];
}

/**
 * A place on or near the Earth, with its east–north–up frame.
 *
 * @example
 * ```ts
 * const site = Site.fromDegrees(41.4, 2.1, 100);
 * const { azimuth, elevation } = site.lookAt(site.fromLocal([1000, 0, 1000]));
 * console.log(degrees(azimuth).toFixed(1), degrees(elevation).toFixed(1)); // 90.0 45.0
 * ```
 */
export class Site {
  readonly geodetic: Geodetic;
  readonly axes: Axes;

  /** @param position Earth-fixed, m. */
  constructor(readonly position: Vec3, ellipsoid: Ellipsoid = WGS84) {
    this.geodetic = toGeodetic(position, ellipsoid);
    this.axes = localAxes(this.geodetic);
  }

  static fromDegrees(latitudeDeg: number, longitudeDeg: number, height = 0): Site {
    const point = { latitude: radians(latitudeDeg), longitude: radians(longitudeDeg), height };
    return new Site(fromGeodetic(point));
  }

  /** East, north and up (m) from here to an Earth-fixed position. */
  toLocal(position: Vec3): Vec3 {
    return toAxes(this.axes, subtract(position, this.position));
  }

  /** The Earth-fixed position that lies east, north and up (m) of here. */
  fromLocal(offset: Vec3): Vec3 {
    return add(this.position, fromAxes(this.axes, offset));
  }

  /**
   * The satellites in view from here, with their look angles, DOP and passes.
   *
   * @example
   * ```ts
   * const almanac = orbitsFrom([load("data/sample/synthetic-almanac-gps.alm.gz")]);
   * const states = almanac.states(grid({ from: "2025-04-07", days: 1, step: 300 }));
   * display(Site.fromDegrees(41.4, 2.1).sky(states, { maskDeg: 10 }).passes());
   * ```
   */
  sky(states: Tracks, options?: SkyOptions): Sky {
    return new Sky(this, states, options);
  }

  /** Where an Earth-fixed position appears from here, without refraction or light time. */
  lookAt(position: Vec3): LookAngles {
    const local = this.toLocal(position), [east, north, up] = local;
    return {
      azimuth: modulo(Math.atan2(east, north), 2 * Math.PI),
      elevation: Math.atan2(up, Math.sqrt(east * east + north * north)),
      range: norm(local),
    };
  }
}
