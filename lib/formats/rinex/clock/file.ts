import type { Vec3 } from "../../../math/mod.ts";
import type { ClockProduct } from "../../../orbit/mod.ts";
import type { Grid } from "../../../time/mod.ts";
import type { FileInfo } from "../../format.ts";

/** The records of one kind for one receiver. */
export interface ReceiverClock {
  readonly name: string;
  /** AR (from an analysis), CR (calibration), DR (discontinuity) or MS (monitor). */
  readonly kind: string;
  readonly epochs: Grid;
  /** s; `sigma` is NaN where the file gives none. */
  readonly clock: Float64Array;
  readonly sigma: Float64Array;
}

/** What a clock RINEX file says of its producer and datum. */
export interface ClockHeader {
  /** The analysis centre's three letters. */
  readonly agency: string;
  /** The reference frame's label, such as `IGb14`. */
  readonly frame: string;
  readonly timeSystem: string;
  /** The clocks that define the time datum. */
  readonly references: readonly string[];
  /** Earth-fixed positions (m) of the solution's stations, by name as written. */
  readonly positions: ReadonlyMap<string, Vec3>;
  readonly comments: readonly string[];
}

/** A clock RINEX file, for `PreciseClocks` and `OrbitsWithClocks`. */
export interface ClockFile extends FileInfo, ClockProduct, ClockHeader {
  readonly format: "rinex-clock";
  /** Every epoch that has a record, of a satellite or of a receiver. */
  readonly epochs: Grid;
  readonly columns: Readonly<Record<"clock" | "sigma", Float64Array>>;
  readonly receivers: readonly ReceiverClock[];
}
