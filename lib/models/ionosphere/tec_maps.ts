import { itemsOf, type LoadedFile, type OneOrMany } from "../../errors/arguments.ts";
import { UsageError } from "../../errors/mod.ts";
import type { Geodetic } from "../../frames/mod.ts";
import { degrees, floorIndex, modulo } from "../../math/mod.ts";
import { type Grid, SECONDS_PER_DAY, Time, type TimeLike } from "../../time/mod.ts";
import { ionosphereDelay } from "./refraction.ts";
import { piercePoint, type RayAngles } from "./shell.ts";

/** Evenly spaced latitudes or longitudes. The step may be negative. */
export interface MapAxis {
  readonly firstDeg: number;
  readonly stepDeg: number;
  readonly count: number;
}

/** Maps of vertical electron content on thin shells, as an IONEX file holds them. */
export interface TecProduct {
  readonly name: string;
  readonly epochs: Grid;
  /** Of the Earth, m. */
  readonly radius: number;
  /** Of each shell above `radius`, m. Nearly every product has one. */
  readonly heights: readonly number[];
  readonly latitudes: MapAxis;
  readonly longitudes: MapAxis;
  /** TECU for each epoch, by shell, then latitude, then longitude; NaN where there is no value. */
  readonly tec: readonly Float64Array[];
  /** Laid out like `tec`, for the epochs that have it. */
  readonly rms?: readonly (Float64Array | undefined)[];
}

/** IONEX 1.0's three ways: the nearest map; two maps; two maps each turned with the Sun. */
export type TecInterpolation = "nearest" | "linear" | "rotated";

type Point = Omit<Geodetic, "height">;
type Quantity = "tec" | "rms";

/** The maps that bear on an instant, each with its weight and its age in seconds. */
interface Blend {
  product: TecProduct;
  maps: { index: number; weight: number; age: number }[];
}

/** The nodes either side of a fractional index, with their weights. */
function neighbours(index: number, period: number): [number, number][] {
  const whole = Math.round(index), low = Math.floor(index);
  if (Math.abs(index - whole) < 1e-9) return [[whole % period, 1]];
  return [[low, low + 1 - index], [(low + 1) % period, index - low]];
}

/** Bilinear. A global map wraps in longitude, and keeps its last row's values up to the pole. */
function sample(
  { latitudes, longitudes }: TecProduct,
  values: Float64Array,
  shell: number,
  latitudeDeg: number,
  longitudeDeg: number,
): number {
  const period = 360 / Math.abs(longitudes.stepDeg), isGlobal = longitudes.count >= period - 1e-9;
  const column = modulo((longitudeDeg - longitudes.firstDeg) / longitudes.stepDeg + 1e-10, period);
  const free = (latitudeDeg - latitudes.firstDeg) / latitudes.stepDeg;
  const row = Math.min(Math.max(free, 0), latitudes.count - 1);
  const edgeDeg = latitudes.firstDeg + row * latitudes.stepDeg;
  const inCap = isGlobal && 90 - Math.abs(edgeDeg) <= Math.abs(latitudes.stepDeg) + 1e-9;
  if (Math.abs(free - row) > 1e-9 && !inCap) return NaN;
  if (!isGlobal && column > longitudes.count - 1 + 1e-9) return NaN;
  let total = 0;
  for (const [i, rowWeight] of neighbours(row, Infinity)) {
    for (const [j, weight] of neighbours(column, isGlobal ? Math.round(period) : Infinity)) {
      total += rowWeight * weight * values[(shell * latitudes.count + i) * longitudes.count + j];
    }
  }
  return total;
}

/**
 * Electron content at any place and time from ionosphere maps (Schaer, Gurtner and Feltens, 1998).
 * Every method gives NaN where the maps have no value: outside their region, beside a missing
 * node, or more than half an interval outside their span.
 * Map epochs are UTC. `rotated` interpolation turns each map with the Sun before blending. A global
 * map keeps its last row up to the pole.
 *
 * @example
 * ```ts
 * const ionex = load("data/sample/synthetic-ionosphere-2025-04-07.inx.gz", "ionex");
 * const maps = new TecMaps([ionex], { interpolation: "rotated" }); // or "linear", "nearest"
 * const { geodetic } = Site.fromDegrees(52, 13), time = "2025-04-07T12:00:00";
 * console.log(maps.vertical(geodetic, time) > 0); // true
 * maps.slantDelay(geodetic, { azimuth: 0, elevation: 0.5 }, time, 1575.42e6); // m
 * ```
 */
export class TecMaps {
  readonly products: readonly TecProduct[];
  readonly #interpolation: TecInterpolation;

  /** @param products Where several cover a time, the first is used. */
  constructor(
    given: OneOrMany<TecProduct | LoadedFile>,
    { interpolation = "rotated" }: { interpolation?: TecInterpolation } = {},
  ) {
    this.products = itemsOf<TecProduct>(given, "An IONEX file", "tec");
    if (!["nearest", "linear", "rotated"].includes(interpolation)) {
      throw new UsageError(`Interpolation is nearest, linear or rotated, not "${interpolation}".`);
    }
    this.#interpolation = interpolation;
  }

  /** TECU above a point; with `"rms"`, the product's own error of that. */
  vertical(point: Point, time: TimeLike, quantity: Quantity = "tec"): number {
    const blend = this.#blend(Time.from(time));
    return blend?.product.heights
      .reduce((total, _, shell) => total + this.#value(blend, quantity, shell, point), 0) ?? NaN;
  }

  /** TECU along a ray, by the single-layer mapping at its pierce point. */
  slant(receiver: Point, ray: RayAngles, time: TimeLike, quantity: Quantity = "tec"): number {
    const blend = this.#blend(Time.from(time));
    return blend?.product.heights.reduce((total, height, shell) => {
      const pierce = piercePoint(receiver, ray, height, blend.product.radius);
      return total + pierce.obliquity * this.#value(blend, quantity, shell, pierce);
    }, 0) ?? NaN;
  }

  /** The delay (m) of a code at `frequency` Hz along a ray. */
  slantDelay(receiver: Point, ray: RayAngles, time: TimeLike, frequency: number): number {
    return ionosphereDelay(this.slant(receiver, ray, time), frequency);
  }

  #value({ product, maps }: Blend, quantity: Quantity, shell: number, point: Point): number {
    const turnRate = this.#interpolation === "rotated" ? 360 / SECONDS_PER_DAY : 0;
    return maps.reduce((total, { index, weight, age }) => {
      const values = product[quantity]?.[index];
      if (!values) return NaN;
      const longitudeDeg = degrees(point.longitude) + turnRate * age;
      return total + weight * sample(product, values, shell, degrees(point.latitude), longitudeDeg);
    }, 0);
  }

  #blend(time: Time): Blend | undefined {
    let outside: Blend | undefined;
    for (const product of this.products) {
      const { origin, offsets } = product.epochs, offset = time.since(origin);
      const before = floorIndex(offsets, offset), after = before + 1;
      const map = (index: number, weight = 1) => ({ index, weight, age: offset - offsets[index] });
      if (offset === offsets[before]) return { product, maps: [map(before)] };
      if (before >= 0 && after < offsets.length) {
        const share = (offset - offsets[before]) / (offsets[after] - offsets[before]);
        const maps = this.#interpolation === "nearest"
          ? [map(share < 0.5 ? before : after)]
          : [map(before, 1 - share), map(after, share)];
        return { product, maps };
      }
      const edge = map(Math.max(before, 0)), reach = (offsets[1] - offsets[0] || 7200) / 2;
      if (Math.abs(edge.age) <= Math.min(reach, Math.abs(outside?.maps[0].age ?? Infinity))) {
        outside = { product, maps: [edge] };
      }
    }
    return outside;
  }
}
