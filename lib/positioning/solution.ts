import type { Site } from "../frames/mod.ts";
import { type Omission, sortSats } from "../gnss/mod.ts";
import type { Vec3 } from "../math/mod.ts";
import type { Table } from "../tables/mod.ts";
import type { Grid } from "../time/mod.ts";
import type { RangeTermColumns } from "./model/term_log.ts";
import { positionTable } from "./table.ts";

/**
 * How an epoch ended. The first three have a position: `good` passed its checks, `unchecked` had
 * too few satellites to expose a fault (or the check was off), and `converging` is PPP that is not
 * yet at the decimetre. The others have none.
 */
export type FixStatus =
  | "good"
  | "unchecked"
  | "converging"
  | "no orbits"
  | "too few satellites"
  | "weak geometry"
  | "inconsistent";

export { listSats, type Omission } from "../gnss/omissions.ts";

/** Counts what a solver leaves out. */
export class Omissions {
  readonly #counts = new Map<string, Map<string, number>>();

  add(sat: string, reason: string, epochs = 1): void {
    let bySat = this.#counts.get(reason);
    if (!bySat) this.#counts.set(reason, bySat = new Map());
    if (epochs > 0) bySat.set(sat, (bySat.get(sat) ?? 0) + epochs);
  }

  list(): Omission[] {
    return [...this.#counts].flatMap(([reason, bySat]) =>
      sortSats(bySat.keys()).map((sat) => ({ sat, reason, epochs: bySat.get(sat)! }))
    );
  }
}

/** The columns that every solver gives. */
const POSITION_COLUMNS = [
  "x",
  "y",
  "z",
  "sigma_x",
  "sigma_y",
  "sigma_z",
  "satellites",
  "clock",
] as const;

/** A receiver's positions, with a row for each observation epoch. */
export class PositionSeries<Extra extends string = never> {
  readonly status: FixStatus[];
  /** The marker, Earth-fixed, and what came with it. Metres and seconds; NaN where there is none. */
  readonly columns: Readonly<Record<typeof POSITION_COLUMNS[number] | Extra, Float64Array>>;
  /** Each other receiver clock minus `clock` (m), by constellation letter; `C2` is BeiDou-2. */
  readonly interSystemBiases: Record<string, Float64Array> = {};
  /** The observation codes used, by satellite. */
  readonly signals: Record<string, string> = {};
  /** The measurements that were left out, counted by satellite and reason. */
  omitted: readonly Omission[] = [];
  /** What the user should know about this run. */
  readonly warnings: string[] = [];
  /** Every modelled term, if the option `terms` asked for them. */
  terms?: RangeTermColumns;

  constructor(readonly epochs: Grid, extra: readonly Extra[]) {
    this.status = Array(epochs.length).fill("too few satellites");
    this.columns = Object.fromEntries(
      [...POSITION_COLUMNS, ...extra].map((name) => [name, this.emptyColumn()]),
    ) as typeof this.columns;
  }

  emptyColumn(): Float64Array {
    return new Float64Array(this.epochs.length).fill(NaN);
  }

  /** A row for each epoch, as `positionTable` gives it. */
  table(reference?: Site): Table {
    return positionTable(this, reference);
  }

  /** The position at the epoch with this index, or null if it has none. */
  position(epoch: number): Vec3 | null {
    const { x, y, z } = this.columns;
    return Number.isFinite(x[epoch]) ? [x[epoch], y[epoch], z[epoch]] : null;
  }

  /** The position of every epoch, as `measuredAccuracy` takes them. */
  get positions(): (Vec3 | null)[] {
    return this.status.map((_, epoch) => this.position(epoch));
  }

  /** The last position there is: in static PPP, the solution of the whole file. */
  get final(): Vec3 | null {
    return this.position(this.columns.x.findLastIndex(Number.isFinite));
  }

  /** How many epochs ended in each way. */
  get statusCounts(): Map<FixStatus, number> {
    const counts = new Map<FixStatus, number>();
    for (const status of this.status) counts.set(status, (counts.get(status) ?? 0) + 1);
    return counts;
  }
}
