import type { Motion } from "../frames/mod.ts";
import type { Omission } from "../gnss/mod.ts";
import { satNamed } from "../gnss/sat_name.ts";
import { type GridColumns, gridTable, type Table } from "../tables/table.ts";
import type { Grid, Time, TimeLike } from "../time/mod.ts";
import { peekColumns } from "./lending.ts";

/** A satellite at one instant, in the Earth-fixed frame. */
export interface State extends Motion {
  /** Satellite clock minus system time (s), with the relativistic term and without group delay. */
  readonly clock: number;
  /** The rate of `clock`, s/s. */
  readonly drift: number;
}

/** A column of `States`: position (m), velocity (m/s), clock (s) or its rate (s/s). */
export type StateColumn = "x" | "y" | "z" | "vx" | "vy" | "vz" | "clock" | "drift";

/** Why a source has no state for a satellite at an epoch. */
export type MissingReason =
  | "unhealthy"
  | "no accuracy prediction"
  | "no record in reach"
  | "outside the orbit"
  | "arc too short";

/** How many epochs of one satellite are missing for one reason. */
export interface Missing extends Omission {
  reason: MissingReason;
}

/** Consecutive rows of one satellite for a kernel to fill, with their epochs. */
export interface Rows {
  readonly out: States;
  readonly firstRow: number;
  readonly origin: Time;
  readonly offsets: Float64Array;
}

/**
 * States over epoch × satellite, in columns.
 *
 * Each column is a `Float64Array` in which epoch `k` of satellite `s` is at `s * epochs.length +
 * k`. The table wraps them as Arrow vectors in an Arquero table, without a copy.
 */
export class States implements GridColumns<StateColumn> {
  readonly columns: Readonly<Record<StateColumn, Float64Array>>;
  /** Every empty row, counted by satellite and reason. */
  readonly omitted: Missing[] = [];
  /** @deprecated The older name of `omitted`. */
  readonly missing: Missing[] = this.omitted;

  /** An orbit source must `set` or `skip` every row of the new columns. */
  constructor(readonly epochs: Grid, readonly sats: readonly string[]) {
    // Short columns are quickest to get as one block. The C allocator reuses freed memory only for
    // blocks under 32 MB, and fresh pages cost as much as computing the states.
    const length = epochs.length * sats.length;
    const block = length < 10_000 ? new Float64Array(8 * length) : undefined;
    let used = 0;
    const column = () => block?.subarray(used, used += length) ?? new Float64Array(length);
    this.columns = {
      x: column(),
      y: column(),
      z: column(),
      vx: column(),
      vy: column(),
      vz: column(),
      clock: column(),
      drift: column(),
    };
  }

  /** The number of rows, empty ones included. */
  get length(): number {
    return this.epochs.length * this.sats.length;
  }

  /** A row for each satellite and epoch, over the same memory. */
  table(): Table {
    return gridTable(this);
  }

  /** A satellite's state at one of the epochs, given by time or by index; null if it is missing. */
  at(sat: string, epoch: number | TimeLike): State | null {
    const { epochs, sats } = this;
    const k = epochs.indexFor(epoch, "For any other time, ask their source: source.at(sat, time).");
    let index = sats.indexOf(sat);
    if (index < 0) index = sats.indexOf(satNamed(sat));
    return index >= 0 && k >= 0 && k < epochs.length ? this.row(index * epochs.length + k) : null;
  }

  /** The state in a row of the columns, or null if it is missing. */
  row(row: number): State | null {
    const { x, y, z, vx, vy, vz, clock, drift } = peekColumns(this);
    if (Number.isNaN(x[row])) return null;
    return {
      position: [x[row], y[row], z[row]],
      velocity: [vx[row], vy[row], vz[row]],
      clock: clock[row],
      drift: drift[row],
    };
  }

  set(row: number, { position, velocity, clock, drift }: State): void {
    const columns = this.columns;
    columns.x[row] = position[0];
    columns.y[row] = position[1];
    columns.z[row] = position[2];
    columns.vx[row] = velocity[0];
    columns.vy[row] = velocity[1];
    columns.vz[row] = velocity[2];
    columns.clock[row] = clock;
    columns.drift[row] = drift;
  }

  /** Empties `count` rows of one satellite, starting at `row`, and records why. */
  skip(row: number, count: number, reason: MissingReason): void {
    for (const column of Object.values(this.columns)) column.fill(NaN, row, row + count);
    const sat = this.sats[Math.floor(row / this.epochs.length)];
    const tally = this.omitted.findLast((entry) => entry.sat === sat && entry.reason === reason);
    if (tally) tally.epochs += count;
    else this.omitted.push({ sat, reason, epochs: count });
  }
}
