import type { LoadedFile, OneOrMany } from "../../errors/arguments.ts";
import { UsageError } from "../../errors/mod.ts";
import { sortSats } from "../../gnss/mod.ts";
import { floorIndex } from "../../math/mod.ts";
import { Grid, Time } from "../../time/mod.ts";
import { orbitProducts } from "../checks.ts";
import { AT_NODE, fillFromArc } from "../kernels/precise.ts";
import type { OrbitProduct } from "./product.ts";
import { ColumnSource } from "../source.ts";
import type { States } from "../states.ts";
import {
  type Arc,
  buildArcs,
  type DatedProduct,
  type EarthTurns,
  earthTurns,
  rankProducts,
} from "./track.ts";

/** How `PreciseOrbits` interpolates. */
export interface PreciseOptions {
  /** Nodes in the Lagrange polynomial, which is of one degree less. Default: 12. */
  points?: number;
  /**
   * How far beyond the end of an arc to go, s. The default of 1 s covers a signal's travel time;
   * a whole 15 min interval costs metres.
   */
  extrapolate?: number;
}

/**
 * Orbits and clocks interpolated from tabulated products. Consecutive products join into one arc.
 * Near the end of an arc the window slides inward; it never spans a gap or a flagged manoeuvre.
 * Clocks are linear between neighbouring nodes.
 *
 * The polynomial is Lagrange's, through 12 points on non-rotating axes. Ten points would halve the
 * error at a file's ends, but leave 14 mm on eccentric orbits. An arc of under eight nodes gives
 * only those nodes. Where products overlap, fitted beats predicted, and then the denser, the later
 * and the wider wins.
 */
export class PreciseOrbits extends ColumnSource {
  readonly sats: readonly string[];
  /** The products, the most trusted first. */
  readonly products: readonly OrbitProduct[];
  readonly #origin: Time;
  readonly #arcs = new Map<string, Arc[]>();
  readonly #dated: DatedProduct[];
  /** Shared by the satellites of one call. */
  readonly #turns = new WeakMap<States, EarthTurns>();
  readonly #points: number;
  readonly #extrapolate: number;

  constructor(
    products: OneOrMany<OrbitProduct | LoadedFile>,
    { points = 12, extrapolate = 1 }: PreciseOptions = {},
  ) {
    super();
    if (!Number.isInteger(points) || points < 2 || points > 24) {
      throw new UsageError(`Interpolation takes 2 to 24 points, not ${points}.`);
    }
    this.products = rankProducts(orbitProducts(products).filter(({ epochs }) => epochs.length > 0));
    this.sats = sortSats(this.products.flatMap((product) => product.sats));
    this.#origin = this.products[0]?.epochs.origin ?? new Time(0);
    this.#dated = this.products.map((product) => ({
      product,
      ...earthTurns(product.epochs, this.#origin),
    }));
    this.#points = points;
    this.#extrapolate = extrapolate;
  }

  /** Every epoch that a product tabulates. There, positions are the products' own. */
  get epochs(): Grid {
    const offsets = this.#dated.flatMap(({ times }) => [...times]);
    return new Grid(this.#origin, Float64Array.from(new Set(offsets)).sort());
  }

  protected fill(sat: string, out: States, firstRow: number): void {
    if (!this.#arcs.has(sat)) this.#arcs.set(sat, buildArcs(this.#dated, sat));
    const arcs = this.#arcs.get(sat)!, starts = arcs.map(({ times }) => times[0]);
    if (!this.#turns.has(out)) this.#turns.set(out, earthTurns(out.epochs, this.#origin));
    const turns = this.#turns.get(out)!, { times } = turns, reach = this.#extrapolate + AT_NODE;
    for (let first = 0, end = 0; first < times.length; first = end) {
      // Where two arcs reach the same epoch, the nearer one takes it.
      const time = times[first], before = floorIndex(starts, time);
      const later = before < 0 || starts[before + 1] - time < time - arcs[before].times.at(-1)!;
      const index = later ? before + 1 : before, arc = arcs[index];
      end = first + 1;
      if (!arc || time < starts[index] - reach || time > arc.times.at(-1)! + reach) {
        const gapEnd = (starts[before + 1] ?? Infinity) - reach;
        while (times[end] >= time && times[end] < gapEnd) end++;
        out.skip(firstRow + first, end - first, "outside the orbit");
        continue;
      }
      const low = starts[index], high = arc.times.at(-1)!;
      while (end < times.length && times[end] >= low && times[end] <= high) end++;
      fillFromArc(arc, this.#points, turns, first, end, out, firstRow);
    }
  }
}
