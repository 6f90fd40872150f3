import { DataError, UsageError } from "../../../errors/mod.ts";
import { type Ellipsoid, fromGeodetic, type Geodetic } from "../../../frames/mod.ts";
import { add, distance, dot, norm, scale, subtract } from "../../../math/mod.ts";
import type { Time } from "../../../time/mod.ts";
import { TECU } from "../refraction.ts";
import { type CcirMonth, F2Maps, MODIP_SIZE, modipAt } from "./maps.ts";
import { profileDensity, solarConditions } from "./profile.ts";
import { gaussKronrod } from "./quadrature.ts";

/** The model takes geodetic latitude and height as if they were on this sphere. */
const SPHERE: Ellipsoid = { a: 6_371_200, flattening: 0 };

/** The top (m) of each part of a ray, and the relative tolerance of its integral. */
const PARTS = [[1000e3, 0.001], [2000e3, 0.01], [Infinity, 0.01]];

/** The model's files, as `read` returns them, in any order. */
export type NeQuickMaps = readonly (CcirMonth | { readonly modip: Float64Array })[];

/**
 * NeQuick G, the three-dimensional ionosphere of Galileo's single-frequency users. European
 * Commission (2016), Ionospheric Correction Algorithm for Galileo Single Frequency Users, 1.2.
 * `coefficients` are the broadcast ai0, ai1 and ai2.
 */
export class NeQuickG {
  readonly #modip: Float64Array;
  readonly #months: Map<number, CcirMonth>;

  /**
   * @param refinement Divides the integral's tolerances. With the description's own, which receivers
   * use, it can stop nearly 1% from its limit.
   */
  constructor(maps: NeQuickMaps, readonly refinement = 1) {
    if (!(refinement > 0 && refinement <= 1e6)) {
      throw new UsageError(
        `The refinement must be above 0 and at most a million, not ${refinement}.`,
      );
    }
    const grid = maps.find((map) => "modip" in map);
    if (!grid) throw new DataError("NeQuick G needs its MODIP grid; see docs/data.md.");
    this.#modip = grid.modip;
    this.#months = new Map(maps.filter((map) => "month" in map).map((map) => [map.month, map]));
  }

  /**
   * The model's profile without its files: an F2 layer whose critical frequency and propagation
   * factor M(3000)F2 are the same at all places and times, and a modified dip of zero.
   */
  static uniform(foF2Mhz: number, m3000: number): NeQuickG {
    if (!(foF2Mhz > 0 && m3000 >= 1)) {
      throw new UsageError(
        `foF2 must be above 0 and M(3000)F2 at least 1, not ${foF2Mhz} and ${m3000}.`,
      );
    }
    // The first term of each half of a map is its constant.
    const flat = (value: number, half: number) => {
      const map = new Float64Array(2 * half);
      map[0] = map[half] = value;
      return map;
    };
    const maps = { foF2: flat(foF2Mhz, 76 * 13), m3000: flat(m3000, 49 * 9) };
    const months = Array.from({ length: 12 }, (_, k) => ({ month: k + 1, ...maps }));
    return new NeQuickG([...months, { modip: new Float64Array(MODIP_SIZE ** 2) }]);
  }

  /** The modified dip latitude, which follows the magnetic field. */
  modipDeg({ latitude, longitude }: Omit<Geodetic, "height">): number {
    return modipAt(this.#modip, latitude, longitude);
  }

  /** The effective ionisation level Az at a receiver, in solar flux units. */
  ionisationLevel(coefficients: readonly number[], receiver: Omit<Geodetic, "height">): number {
    if (coefficients.length < 3 || !coefficients.every(Number.isFinite)) {
      throw new UsageError(`NeQuick G needs ai0, ai1 and ai2, not [${coefficients.join(", ")}].`);
    }
    const [a0, a1, a2] = coefficients, modip = this.modipDeg(receiver);
    if (a0 === 0 && a1 === 0 && a2 === 0) return 63.7;
    return Math.max(0, Math.min(400, a0 + modip * (a1 + modip * a2)));
  }

  /** Electrons per m³ at a point. */
  electronDensity(coefficients: readonly number[], time: Time, point: Geodetic): number {
    return this.#field(coefficients, time, point)(point);
  }

  /** The electron content (TECU) between a receiver and a satellite; NaN if the Earth is between. */
  slantTec(
    coefficients: readonly number[],
    time: Time,
    receiver: Geodetic,
    satellite: Geodetic,
  ): number {
    const density = this.#field(coefficients, time, receiver);
    const start = fromGeodetic(receiver, SPHERE), end = fromGeodetic(satellite, SPHERE);
    const length = distance(start, end), direction = scale(subtract(end, start), 1 / length);
    if (length === 0) return 0;
    // Distances are from the receiver; the ray is nearest the Earth's centre at `lowest`.
    const lowest = -dot(start, direction), miss = dot(start, start) - lowest * lowest;
    if (lowest > 0 && lowest < length && miss < SPHERE.a ** 2) return NaN;
    const along = (s: number): number => {
      const point = add(start, scale(direction, s)), [x, y, z] = point;
      return density({
        latitude: Math.atan2(z, Math.sqrt(x * x + y * y)),
        longitude: Math.atan2(y, x),
        height: norm(point) - SPHERE.a,
      });
    };
    let from = 0, electrons = 0;
    for (const [top, tolerance] of PARTS) {
      const to = Math.min(length, lowest + Math.sqrt((SPHERE.a + top) ** 2 - miss));
      if (!(to > from)) continue;
      electrons += gaussKronrod(along, from, to, tolerance / this.refinement);
      from = to;
    }
    return Number.isNaN(length) ? NaN : electrons / TECU;
  }

  /** The content (TECU) straight up to the height of the Galileo orbits. */
  verticalTec(coefficients: readonly number[], time: Time, receiver: Geodetic): number {
    return this.slantTec(coefficients, time, receiver, { ...receiver, height: 23_222e3 });
  }

  /** The density everywhere, for the ionisation level of one receiver. */
  #field(
    coefficients: readonly number[],
    time: Time,
    receiver: Geodetic,
  ): (point: Geodetic) => number {
    const { month } = time.calendar("UTC"), ccir = this.#months.get(month);
    if (!ccir) {
      throw new DataError(`NeQuick G needs the map of month ${month}, the file ccir${month + 10}.`);
    }
    const flux = this.ionisationLevel(coefficients, receiver);
    const sun = solarConditions(month, time.secondOfDay("UTC") / 3600, flux);
    const maps = new F2Maps(ccir, sun.hour, sun.sunspots);
    return ({ latitude, longitude, height }) => {
      const peak = maps.at(latitude, longitude, modipAt(this.#modip, latitude, longitude));
      return profileDensity(sun, latitude, longitude, peak, height / 1000);
    };
  }
}
