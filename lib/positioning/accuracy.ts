import { isLoadedFile, refuse } from "../errors/arguments.ts";
import { type Place, Site } from "../frames/mod.ts";
import {
  type MatrixRows,
  modulo,
  multiplyMatrices,
  radians,
  transposeMatrix,
  type Vec3,
} from "../math/mod.ts";
import { summarize } from "../metrics/statistics.ts";
import { type Table, toTable } from "../tables/mod.ts";

// Equation numbers are those of Sanz Subirana et al. (2013), GNSS Data Processing, vol. I.

/** Standard deviations that a covariance predicts, m. */
export interface FormalErrors {
  x: number;
  y: number;
  z: number;
  east: number;
  north: number;
  up: number;
  horizontal: number;
  /** The semi-axes of the horizontal error ellipse. */
  major: number;
  minor: number;
  /** Of the major axis, clockwise from north, in [0, π). */
  azimuth: number;
}

/** Formal errors (6.39–43) of a covariance whose first three unknowns are x, y and z. */
export function formalErrors(covariance: MatrixRows, place: Place): FormalErrors {
  const site = Site.from(place);
  const xyz = covariance.slice(0, 3).map((row) => row.slice(0, 3));
  const [[ee, en], [, nn], [, , uu]] = multiplyMatrices(site.axes, xyz, transposeMatrix(site.axes));
  const mean = (ee + nn) / 2, spread = Math.hypot((ee - nn) / 2, en);
  const [x, y, z] = xyz.map((row, k) => Math.sqrt(row[k]));
  return {
    x,
    y,
    z,
    east: Math.sqrt(ee),
    north: Math.sqrt(nn),
    up: Math.sqrt(uu),
    horizontal: Math.sqrt(ee + nn),
    major: Math.sqrt(mean + spread),
    minor: Math.sqrt(Math.max(0, mean - spread)),
    azimuth: modulo(Math.atan2(2 * en, nn - ee) / 2, Math.PI),
  };
}

/** How far positions lie from the truth, m. */
export interface MeasuredAccuracy {
  count: number;
  /** Epochs without a position, which the statistics skip. */
  missing: number;
  /** The mean error: east, north and up. */
  bias: Vec3;
  rmsHorizontal: number;
  rmsVertical: number;
  rms3d: number;
  /** Twice `rmsHorizontal`. */
  twoDrms: number;
  /** Circular error probable: the median horizontal error. */
  cep: number;
  /** Spherical error probable: the median 3D error. */
  sep: number;
  medianVertical: number;
  p95Horizontal: number;
  p95Vertical: number;
  p95In3d: number;
  max3d: number;
}

/** A solution, or Earth-fixed positions in which null or NaN means missing. */
export type Positions = Iterable<Vec3 | null> | { readonly positions: Iterable<Vec3 | null> };

/**
 * Measured accuracy (6.52–54) of Earth-fixed positions, in which null or NaN means missing.
 *
 * @example
 * ```ts
 * const truth = Site.fromDegrees(41.4, 2.1);
 * const positions = [truth.fromLocal([3, 4, 0]), null, truth.fromLocal([0, 0, -5])];
 * console.log(measuredAccuracy(positions, truth).rms3d.toFixed(2)); // 5.00
 * ```
 */
export function measuredAccuracy(solution: Positions, truth: Place): MeasuredAccuracy {
  const site = Site.from(truth), positions = Object(solution).positions ?? solution;
  if (typeof positions !== "object" || !positions?.[Symbol.iterator]) {
    refuse("A solution or a list of positions", solution);
  }
  const errors = Array.from(
    positions as Iterable<Vec3 | null>,
    (position) => site.toLocal(position ?? [NaN, NaN, NaN]),
  );
  const of = (measure: (error: Vec3) => number) => summarize(errors.map(measure));
  const horizontal = of(([east, north]) => Math.hypot(east, north));
  const vertical = of(([, , up]) => Math.abs(up)), total = of((error) => Math.hypot(...error));
  const [east, north, up] = [0, 1, 2].map((k) => of((error) => error[k]).mean);
  return {
    count: total.count,
    missing: total.missing,
    bias: [east, north, up],
    rmsHorizontal: horizontal.rms,
    rmsVertical: vertical.rms,
    rms3d: total.rms,
    twoDrms: 2 * horizontal.rms,
    cep: horizontal.median,
    sep: total.median,
    medianVertical: vertical.median,
    p95Horizontal: horizontal.p95,
    p95Vertical: vertical.p95,
    p95In3d: total.p95,
    max3d: total.max,
  };
}

function accuracyRow(solution: Positions, truth: Place): Record<string, number | null> {
  const measured = measuredAccuracy(solution, truth);
  const row = {
    samples: measured.count,
    availability: measured.count / (measured.count + measured.missing),
    east_mean: measured.bias[0],
    north_mean: measured.bias[1],
    up_mean: measured.bias[2],
    horizontal_rms: measured.rmsHorizontal,
    vertical_rms: measured.rmsVertical,
    error_rms: measured.rms3d,
    horizontal_p95: measured.p95Horizontal,
    vertical_p95: measured.p95Vertical,
    error_p95: measured.p95In3d,
  };
  return Object.fromEntries(
    Object.entries(row).map(([name, value]) => [name, Number.isNaN(value) ? null : value]),
  );
}

/**
 * How far one solution lies from the truth, or each of several by name, in the column `solution`:
 * `samples` and `availability`, the mean `east`, `north` and `up`, and the RMS and 95% value of the
 * `horizontal`, `vertical` and 3D `error` (m).
 *
 * @example
 * ```ts
 * const truth = Site.fromDegrees(41.4, 2.1);
 * const near = [truth.fromLocal([3, 4, 0])], far = [truth.fromLocal([0, 0, 20]), null];
 * display(accuracyTable({ near, far }, truth));
 * ```
 */
export function accuracyTable(
  solutions: Positions | Readonly<Record<string, Positions>> | ReadonlyMap<string, Positions>,
  truth: Place,
): Table {
  const given = Object(solutions);
  const several = given instanceof Map
    ? [...given]
    : Array.isArray(given) && given[0]?.positions
    ? given.map((one, k) => [String(k + 1), one])
    : given.constructor === Object && !given.positions && !isLoadedFile(given)
    ? Object.entries(given)
    : [];
  if (several.length === 0) return toTable([accuracyRow(solutions as Positions, truth)]);
  return toTable(several.map(([solution, one]) => ({ solution, ...accuracyRow(one, truth) })));
}

/** The user equivalent range error (6.24): the root sum of squares of independent errors, m. */
export function userEquivalentRangeError(budget: Readonly<Record<string, number>>): number {
  return Math.hypot(...Object.values(budget));
}

/**
 * A range's standard deviation (m) as `floor + excess·exp(−elevation / fall)` (6.25). The defaults
 * are the airborne multipath model of RTCA DO-229.
 */
export function exponentialRangeSigma(
  elevation: number,
  { floor = 0.13, excess = 0.53, fall = radians(10) }: {
    floor?: number;
    excess?: number;
    fall?: number;
  } = {},
): number {
  return floor + excess * Math.exp(-elevation / fall);
}
