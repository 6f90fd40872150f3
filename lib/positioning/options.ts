import { UsageError } from "../errors/mod.ts";
import type { SatSelection } from "../gnss/mod.ts";
import { radians } from "../math/mod.ts";
import type { RangeCorrections } from "./model/corrections.ts";
import type { RangeTerm } from "./model/terms.ts";

/** What single point and precise point positioning both take. */
export interface PositioningOptions extends RangeCorrections {
  /** Default: every observed satellite but those of SBAS. */
  sats?: SatSelection;
  /** Satellites below this elevation are left out. Default: 10 for SPP and 7 for PPP. */
  maskDeg?: number;
  /** Model terms to switch off. */
  without?: readonly RangeTerm[];
  /** Whether to test the measurements and exclude faulty ones. Default: unless a term is off. */
  faultExclusion?: boolean;
  /**
   * The noise and multipath of one code at the zenith, m. Default: 0.3, a geodetic receiver's,
   * unless SPP learns a larger one from the data.
   */
  codeSigma?: number;
  /** Keeps every modelled term of every satellite and epoch, in the result's `terms`. */
  terms?: boolean;
  /** Called at each epoch with the number done so far. */
  onProgress?(done: number): void;
}

export const DEFAULT_CODE_SIGMA = 0.3;

/** The mask in radians, once it is known to be an elevation. */
export function elevationMask(maskDeg: number): number {
  if (maskDeg >= -90 && maskDeg < 90) return radians(maskDeg);
  throw new UsageError(`The elevation mask must be below 90 degrees, not ${maskDeg}.`);
}

export function checkPositive(name: string, value: number): number {
  if (value > 0 && value < Infinity) return value;
  throw new UsageError(`${name} must be a positive number, not ${value}.`);
}

/** A measurement's variance, as a multiple of its variance at the zenith. */
export function elevationVariance(sinElevation: number): number {
  return (1 + 1 / Math.max(0.003, sinElevation * sinElevation)) / 2;
}
