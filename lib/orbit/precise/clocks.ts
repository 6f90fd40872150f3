import { itemsOf, type LoadedFile, type OneOrMany } from "../../errors/arguments.ts";
import { UsageError } from "../../errors/mod.ts";
import { sortSats } from "../../gnss/mod.ts";
import { floorIndex } from "../../math/mod.ts";
import type { GridColumns } from "../../tables/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { AT_NODE } from "../kernels/precise.ts";

/** Tabulated satellite clocks (s) without the relativistic term, on ascending epochs. */
export interface ClockProduct extends GridColumns<"clock"> {
  readonly name: string;
}

/** How far precise clocks are carried between and beyond their tabulated values. */
export interface ClockOptions {
  /** The longest gap to interpolate across, s. Default: the spacing, within 300 to 900. */
  maxGap?: number;
  /**
   * How far to go beyond the last value before a longer gap, s. The default is the product's
   * spacing but at most 30 s, which reaches midnight from the last epoch of a 30 s product.
   */
  extrapolateClock?: number;
}

/** One satellite's values in one product. Times count from the origin of the `PreciseClocks`. */
interface Series {
  times: Float64Array;
  values: Float64Array;
  maxGap: number;
  reach: number;
}

/** A tabulated clock (s) and its rate (s/s), without the relativistic term. */
export interface ClockValue {
  clock: number;
  drift: number;
}

/**
 * Satellite clocks, linear between the values of clock products. Each product has its own time
 * datum, so a line is never drawn from one to another; where several cover an epoch, the first
 * one given is used.
 */
export class PreciseClocks {
  readonly sats: readonly string[];
  readonly products: readonly ClockProduct[];
  readonly #origin: Time;
  readonly #series = new Map<string, Series[]>();
  readonly #options: ClockOptions;

  constructor(given: OneOrMany<ClockProduct | LoadedFile>, options: ClockOptions = {}) {
    const products = this.products = itemsOf<ClockProduct>(given, "A clock file", "columns.clock");
    for (const name of ["maxGap", "extrapolateClock"] as const) {
      if (!((options[name] ?? 0) >= 0)) {
        throw new UsageError(`${name} must be zero or more seconds, not ${options[name]}.`);
      }
    }
    this.sats = sortSats(products.flatMap(({ sats }) => sats));
    this.#origin = products.find(({ epochs }) => epochs.length > 0)?.epochs.origin ?? new Time(0);
    this.#options = options;
  }

  /** Null in a gap and outside the products. The drift of a lone value is NaN. */
  at(sat: string, time: TimeLike): ClockValue | null {
    const offset = Time.from(time).since(this.#origin);
    let nearest: ClockValue | null = null, nearestDistance = Infinity;
    for (const { times, values, maxGap, reach } of this.#seriesOf(sat)) {
      const before = floorIndex(times, offset + AT_NODE), after = before + 1;
      const slopeFrom = (k: number) =>
        times[k + 1] - times[k] <= maxGap + AT_NODE
          ? (values[k + 1] - values[k]) / (times[k + 1] - times[k])
          : NaN;
      const slope = slopeFrom(before);
      if (!Number.isNaN(slope)) {
        return { clock: values[before] + slope * (offset - times[before]), drift: slope };
      }
      for (const [node, drift] of [[before, slopeFrom(before - 1)], [after, slopeFrom(after)]]) {
        const elapsed = offset - times[node], distance = Math.abs(elapsed);
        const onNode = distance <= AT_NODE;
        if (distance < nearestDistance && (onNode || (distance <= reach && !Number.isNaN(drift)))) {
          nearest = { clock: values[node] + (onNode ? 0 : drift * elapsed), drift };
          nearestDistance = distance;
        }
      }
    }
    return nearest;
  }

  #seriesOf(sat: string): Series[] {
    let found = this.#series.get(sat);
    if (!found) {
      found = this.products.filter(({ sats }) => sats.includes(sat))
        .map((product) => this.#extract(product, sat));
      this.#series.set(sat, found);
    }
    return found;
  }

  #extract({ epochs, sats, columns }: ClockProduct, sat: string): Series {
    const first = sats.indexOf(sat) * epochs.length, shift = epochs.origin.since(this.#origin);
    const all = columns.clock.subarray(first, first + epochs.length);
    const times = new Float64Array(all.length), values = new Float64Array(all.length);
    let count = 0, spacing = Infinity;
    for (let k = 0; k < all.length; k++) {
      if (Number.isNaN(all[k])) continue;
      times[count] = epochs.offsets[k] + shift;
      values[count] = all[k];
      if (count > 0) spacing = Math.min(spacing, times[count] - times[count - 1]);
      count++;
    }
    const { maxGap = Math.max(300, Math.min(spacing, 900)) } = this.#options;
    const { extrapolateClock: reach = Math.min(spacing, 30) } = this.#options;
    return { times: times.subarray(0, count), values: values.subarray(0, count), maxGap, reach };
  }
}
