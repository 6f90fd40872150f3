import { ORBIT_FLAGS, type OrbitProduct } from "../../orbit/mod.ts";
import type { Grid } from "../../time/mod.ts";
import type { FileInfo } from "../format.ts";

/** The descriptive part of an SP3 header. */
export interface Sp3Header {
  /** The reference frame's label, such as `IGS20`. */
  readonly frame: string;
  readonly agency: string;
  readonly orbitType: string;
  readonly dataUsed: string;
  /** The file's time system, such as `GPS` or `UTC`. */
  readonly timeSystem: string;
  readonly comments: readonly string[];
}

/** Tabulated orbits and clocks, for `PreciseOrbits`. */
export interface Sp3File extends FileInfo, OrbitProduct, Sp3Header {
  readonly format: "sp3";
  readonly epochs: Grid;
  readonly flags: Uint8Array;
  /** The header's orbit accuracy (m) by satellite, where it is known. */
  readonly accuracy: ReadonlyMap<string, number>;
}

/** The column and letter of each flag on a position line. */
export const FLAG_COLUMNS = [
  [74, "E", ORBIT_FLAGS.clockEvent],
  [75, "P", ORBIT_FLAGS.clockPredicted],
  [78, "M", ORBIT_FLAGS.manoeuvre],
  [79, "P", ORBIT_FLAGS.orbitPredicted],
] as const;

/** SI units in one unit of the file: km and µs on position lines; dm/s and 1e-4 µs/s on the others. */
export const UNITS = { P: [1e3, 1e-6], V: [0.1, 1e-10] } as const;

export const ABSENT_CLOCK = 999_999.999999;
export const SATS_PER_LINE = 17;
