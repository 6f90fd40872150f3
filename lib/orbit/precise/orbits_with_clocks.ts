import { itemsOf, type LoadedFile, type OneOrMany } from "../../errors/arguments.ts";
import type { SatSelection } from "../../gnss/mod.ts";
import type { Grid, GridLike, TimeLike } from "../../time/mod.ts";
import { orbitProducts } from "../checks.ts";
import { type PreciseOptions, PreciseOrbits } from "./source.ts";
import { ORBIT_FLAGS, type OrbitProduct } from "./product.ts";
import { offerColumns } from "../lending.ts";
import type { OrbitSource } from "../source.ts";
import type { State, States } from "../states.ts";
import { type ClockOptions, type ClockProduct, PreciseClocks } from "./clocks.ts";

/** The same orbits with perfect clocks, whose states then hold the relativistic term alone. */
function withZeroClocks(product: OrbitProduct): OrbitProduct {
  const zeros = new Float64Array(product.columns.clock.length);
  return {
    ...product,
    columns: { ...product.columns, clock: zeros },
    rates: product.rates && { ...product.rates, drift: zeros },
    flags: product.flags?.map((flags) => flags & ~ORBIT_FLAGS.clockEvent),
  };
}

/**
 * Precise orbits with the clocks of clock files, plus the relativistic term. Where the clock files
 * have no value, `clock` is NaN: the orbit product's own clock may be on another time datum.
 *
 * @example
 * ```ts
 * const orbits = load("data/sample/synthetic-orbits-2025-04-07.sp3.gz", "sp3");
 * const clocks = load("data/sample/synthetic-clocks-2025-04-07.clk.gz", "rinex-clock");
 * const source = new OrbitsWithClocks([orbits], [clocks]);
 * source.at("G05", "2025-04-07T12:00:07")!.clock; // s, with the relativistic term
 * ```
 */
export class OrbitsWithClocks implements OrbitSource {
  readonly sats: readonly string[];
  readonly clocks: PreciseClocks;
  readonly #orbits: PreciseOrbits;

  constructor(
    orbits: OneOrMany<OrbitProduct | LoadedFile>,
    clocks: OneOrMany<ClockProduct | LoadedFile>,
    options: PreciseOptions & ClockOptions = {},
  ) {
    this.#orbits = new PreciseOrbits(orbitProducts(orbits).map(withZeroClocks), options);
    this.clocks = new PreciseClocks(
      // From a mixed list of files, the orbits' own clocks would fill the gaps on another datum.
      (clocks as unknown) === orbits
        ? itemsOf<ClockProduct>(clocks, "A clock file", "receivers")
        : clocks,
      options,
    );
    this.sats = this.#orbits.sats;
  }

  /** Every epoch that an orbit product tabulates. */
  get epochs(): Grid {
    return this.#orbits.epochs;
  }

  states(epochs: GridLike, sats?: SatSelection): States {
    const states = this.#orbits.states(epochs, sats), { clock, drift } = states.columns;
    const times = [...states.epochs];
    let row = 0;
    for (const sat of states.sats) {
      for (const time of times) {
        const tabulated = this.clocks.at(sat, time);
        clock[row] += tabulated?.clock ?? NaN;
        drift[row++] += tabulated?.drift ?? NaN;
      }
    }
    return offerColumns(states);
  }

  at(sat: string, time: TimeLike): State | null {
    const state = this.#orbits.at(sat, time);
    if (!state) return null;
    const tabulated = this.clocks.at(sat, time);
    return {
      position: state.position,
      velocity: state.velocity,
      clock: state.clock + (tabulated?.clock ?? NaN),
      drift: state.drift + (tabulated?.drift ?? NaN),
    };
  }
}
