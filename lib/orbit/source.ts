import { warn } from "../errors/mod.ts";
import {
  isSystem,
  parseSelection,
  type SatSelection,
  selectSats,
  SPEED_OF_LIGHT,
} from "../gnss/mod.ts";
import type { Motion } from "../frames/mod.ts";
import { listSats } from "../gnss/omissions.ts";
import { satNamed } from "../gnss/sat_name.ts";
import { dot } from "../math/mod.ts";
import { Grid, type GridLike, type TimeLike } from "../time/mod.ts";
import { offerColumns } from "./lending.ts";
import { type State, States } from "./states.ts";

/** Anything that says where satellites are: an almanac, broadcast ephemerides, precise orbits. */
export interface OrbitSource {
  /** The satellites it has anything for. */
  readonly sats: readonly string[];
  /** Position, velocity and clock of the selected satellites (all by default) at every epoch. */
  states(epochs: GridLike, sats?: SatSelection): States;
  /** One state, or null where `states` would leave the row empty. */
  at(sat: string, time: TimeLike): State | null;
}

/** The shared part of orbit sources. A subclass fills the rows of one satellite at a time. */
export abstract class ColumnSource implements OrbitSource {
  abstract readonly sats: readonly string[];

  /** Sets or skips the `out.epochs.length` rows of `sat`, which start at `firstRow`. */
  protected abstract fill(sat: string, out: States, firstRow: number): void;

  states(given: GridLike, sats?: SatSelection): States {
    const epochs = Grid.from(given), out = new States(epochs, selectSats(this.sats, sats));
    // A list of single satellites is a program's question, to which "none" is an answer.
    if (
      out.sats.length === 0 && sats && (!Array.isArray(sats) || parseSelection(sats).some(isSystem))
    ) {
      warn(`These orbits have nothing for ${sats}. They have ${listSats(this.sats) || "none"}.`);
    }
    if (epochs.length > 0) out.sats.forEach((sat, s) => this.fill(sat, out, s * epochs.length));
    return offerColumns(out);
  }

  at(sat: string, time: TimeLike): State | null {
    const states = this.states(Grid.of([time]), [satNamed(sat)]);
    return states.length === 1 ? states.row(0) : null;
  }
}

/**
 * The periodic relativistic clock term (s), −2 r·v/c² (IS-GPS-200, 20.3.3.3.3.1).
 * Subtract it from a state's clock to get the value that SP3 and clock files tabulate.
 */
export function relativisticClock({ position, velocity }: Motion): number {
  return -2 * dot(position, velocity) / SPEED_OF_LIGHT ** 2;
}
