import { refuse } from "../errors/arguments.ts";
import { warn } from "../errors/mod.ts";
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
import {
  type Ellipsoid,
  fromGeodetic,
  type Geodetic,
  type Place,
  positionOf,
  toGeodetic,
  WGS84,
} from "./geodetic.ts";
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
  /** Earth-fixed, m. */
  readonly position: Vec3;
  readonly geodetic: Geodetic;
  readonly axes: Axes;

  constructor(place: Place, ellipsoid: Ellipsoid = WGS84) {
    const position = this.position = positionOf(place);
    if (position[0] !== 0 && Math.abs(position[0]) <= 90 && norm(position) < 10_000) {
      warn(`[${position}] is at the Earth's centre. For degrees, use Site.fromDegrees.`);
    }
    this.geodetic = toGeodetic(position, ellipsoid);
    this.axes = localAxes(this.geodetic);
  }

  static from(place: Place): Site {
    return place instanceof Site ? place : new Site(place);
  }

  static fromDegrees(latitudeDeg: number, longitudeDeg: number, height = 0): Site {
    for (const value of [latitudeDeg, longitudeDeg, height]) {
      if (typeof value !== "number") {
        refuse("A number", value, "Write Site.fromDegrees(41.4, 2.1).");
      }
    }
    if (Math.abs(latitudeDeg) > 90) refuse("A latitude within ±90°", latitudeDeg);
    const point = { latitude: radians(latitudeDeg), longitude: radians(longitudeDeg), height };
    return new Site(fromGeodetic(point));
  }

  /** East, north and up (m) from here to an Earth-fixed position. */
  toLocal(place: Place): Vec3 {
    return toAxes(this.axes, subtract(positionOf(place), this.position));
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
   * const almanac = orbitsFrom(load("data/sample/synthetic-almanac-gps.alm.gz"));
   * const states = almanac.states({ from: "2025-04-07", days: 1, step: 300 });
   * display(Site.fromDegrees(41.4, 2.1).sky(states, { maskDeg: 10 }).passes());
   * ```
   */
  sky(states: Tracks, options?: SkyOptions): Sky {
    return new Sky(this, states, options);
  }

  /** Where an Earth-fixed position appears from here, without refraction or light time. */
  lookAt(place: Place): LookAngles {
    const local = this.toLocal(place), [east, north, up] = local;
    return {
      azimuth: modulo(Math.atan2(east, north), 2 * Math.PI),
      elevation: Math.atan2(up, Math.sqrt(east * east + north * north)),
      range: norm(local),
    };
  }
}

/** The columns `east`, `north` and `up` from a site, and the `horizontal` and 3D `error` (m). */
export function localColumns(
  positions: readonly (Vec3 | null)[],
  site: Site,
): Record<"east" | "north" | "up" | "horizontal" | "error", Float64Array> {
  const offsets = positions.map((position) => site.toLocal(position ?? [NaN, NaN, NaN]));
  const [east, north, up] = [0, 1, 2].map((k) => Float64Array.from(offsets, (one) => one[k]));
  const horizontal = east.map((value, k) => Math.hypot(value, north[k]));
  const error = Float64Array.from(offsets, (offset) => Math.hypot(...offset));
  return { east, north, up, horizontal, error };
}
