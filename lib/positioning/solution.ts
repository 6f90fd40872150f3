import { type Geodetic, type Place, toGeodetic } from "../frames/geodetic.ts";
import { localColumns, Site } from "../frames/local.ts";
import type { Omission } from "../gnss/mod.ts";
import { degrees, type Vec3 } from "../math/mod.ts";
import { renamed, type Result } from "../tables/result.ts";
import { type Table, tableOf } from "../tables/table.ts";
import type { Grid, TimeLike } from "../time/mod.ts";
import { accuracyTable } from "./accuracy.ts";
import type { LoggedTerms } from "./model/term_log.ts";

/**
 * How an epoch ended. Only the first three have a position.
 *
 * - `good`: SPP passed the fault test, with a protection level under 200 m. PPP's formal error is
 *   under 3 cm if it is static, and otherwise under 10 cm.
 * - `unchecked`: there were too few satellites to expose a fault, or the test was off. In PPP it
 *   also means uncalibrated antennas, or orbits that are not precise.
 * - `converging`: PPP's formal error is not yet small enough.
 * - `weak geometry`: the PDOP is over 30.
 */
export type FixStatus =
  | "good"
  | "unchecked"
  | "converging"
  | "no orbits"
  | "too few satellites"
  | "weak geometry"
  | "inconsistent";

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

/**
 * A receiver's positions, with a row for each observation epoch.
 *
 * Its times are the receiver's tags. `clock` is the receiver's against the first constellation, and
 * is carried on by the last bias while that constellation is out of view. Among the other clocks,
 * `isb_G_1` is that of a second kind of GPS signal.
 */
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
  terms?: LoggedTerms & Result;

  constructor(readonly epochs: Grid, extra: readonly Extra[]) {
    this.status = Array(epochs.length).fill("too few satellites");
    this.columns = Object.fromEntries(
      [...POSITION_COLUMNS, ...extra].map((name) => [name, this.emptyColumn()]),
    ) as typeof this.columns;
  }

  emptyColumn(): Float64Array {
    return new Float64Array(this.epochs.length).fill(NaN);
  }

  /** The position at one of the epochs, given by time or by index; null if it has none. */
  position(epoch: number | TimeLike): Vec3 | null {
    const { x, y, z } = this.columns, k = this.epochs.indexFor(epoch);
    return Number.isFinite(x[k]) ? [x[k], y[k], z[k]] : null;
  }

  /**
   * A row for each epoch: `time`, `date`, `status`, the solver's columns, an `isb_` column for each
   * inter-system bias, `latitude_deg`, `longitude_deg` and `height`. Given a reference, it adds the
   * `east`, `north` and `up` from there, and the `horizontal` and 3D `error` (m).
   *
   * @example
   * ```ts
   * const solution = singlePointPositions(loadAll("data/sample/*{syn1,navigation}*"));
   * const table = solution.table(SAMPLE_STATIONS[0]);
   * display(timeSeries(table, { value: ["east", "north", "up"], label: "Error (m)" }));
   * ```
   */
  table(reference?: Place): Table {
    const { epochs, status, positions } = this;
    const points = positions.map((position) => position && toGeodetic(position));
    const column = (value: (point: Geodetic) => number) =>
      Float64Array.from(points, (point) => point ? value(point) : NaN);
    return tableOf({
      time: epochs.iso(),
      date: epochs.dates(),
      status,
      ...this.columns,
      ...renamed(this.interSystemBiases, (system) => `isb_${system}`),
      latitude_deg: column(({ latitude }) => degrees(latitude)),
      longitude_deg: column(({ longitude }) => degrees(longitude)),
      height: column(({ height }) => height),
      ...reference !== undefined && localColumns(positions, Site.from(reference)),
    });
  }

  /** How far the positions lie from the truth, in one row; see `accuracyTable`. */
  accuracy(truth: Place): Table {
    return accuracyTable(this, truth);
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
