import { DataError, UsageError } from "../../errors/mod.ts";
import { add, type Axes, cross, dot, scale, subtract, toAxes, type Vec3 } from "../../math/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { SECONDS_PER_YEAR } from "../../time/calendar.ts";

/**
 * A small similarity transformation, x′ = x + T + D·x + R × x (IERS Conventions 2010, eq. 4.3).
 * This is the "position vector" convention; negate the rotations of a "coordinate frame" one.
 */
export interface Helmert {
  /** m. */
  readonly translation: Vec3;
  /** rad. */
  readonly rotation: Vec3;
  /** The scale less one. */
  readonly scale: number;
}

/** What `estimateHelmert` gives: the parameters, their errors and the residuals. */
export interface HelmertFit extends Helmert {
  /** One-sigma errors, if the residuals are independent. */
  readonly sigma: Helmert;
  /** Each target less its transformed source, m. */
  readonly residuals: readonly Vec3[];
  /** Of one coordinate, with seven degrees of freedom removed, m. */
  readonly rms: number;
}

function displacement(helmert: Helmert, position: Vec3): Vec3 {
  const turned = add(scale(position, helmert.scale), cross(helmert.rotation, position));
  return add(helmert.translation, turned);
}

/** A position in the target frame, by the IERS's position-vector convention. */
export function applyHelmert(helmert: Helmert, position: Vec3): Vec3 {
  return add(position, displacement(helmert, position));
}

/** The reverse, to first order: within 0.1 mm on the ground while rotations are under 0.5″. */
export function invertHelmert(helmert: Helmert): Helmert {
  const { translation, rotation } = helmert;
  const linear = { translation: [0, 0, 0] as const, rotation: scale(rotation, -1) };
  const back = { ...linear, scale: -helmert.scale / (1 + helmert.scale) };
  return { ...back, translation: scale(applyHelmert(back, translation), -1) };
}

/** Fourteen parameters at one time: those at `epoch`, plus their `rates` in a Julian year. */
export function helmertAt(
  helmert: Helmert,
  rates: Helmert,
  epoch: TimeLike,
  time: TimeLike,
): Helmert {
  const years = Time.from(time).since(Time.from(epoch)) / SECONDS_PER_YEAR;
  return {
    translation: add(helmert.translation, scale(rates.translation, years)),
    rotation: add(helmert.rotation, scale(rates.rotation, years)),
    scale: helmert.scale + rates.scale * years,
  };
}

const AXES: Axes = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
const sum = (vectors: readonly Vec3[]): Vec3 => vectors.reduce(add, [0, 0, 0]);
const perAxis = (
  value: (axis: Vec3) => number,
): Vec3 => [value(AXES[0]), value(AXES[1]), value(AXES[2])];

/**
 * The least-squares transformation from one set of points to the same points in another frame.
 * About the centroid, translation, scale and rotation separate, so no 7 × 7 system is needed.
 */
export function estimateHelmert(from: readonly Vec3[], to: readonly Vec3[]): HelmertFit {
  const count = from.length;
  if (count !== to.length) {
    throw new UsageError(`The two sets must hold the same points, not ${count} and ${to.length}.`);
  }
  if (![from, to].every((points) => points.every((point) => point.every(Number.isFinite)))) {
    throw new DataError("A point has a coordinate that is not a number. Leave such points out.");
  }
  const shifts = to.map((point, k) => subtract(point, from[k]));
  const centroid = scale(sum(from), 1 / count), meanShift = scale(sum(shifts), 1 / count);
  const arms = from.map((point) => subtract(point, centroid));
  const spread = arms.reduce((total, arm) => total + dot(arm, arm), 0);
  const [a, b, c] = AXES.map((axis) => sum(arms.map((arm) => cross(arm, cross(axis, arm)))));
  const determinant = dot(a, cross(b, c));
  if (count < 3 || !(determinant > 1e-12 * spread ** 3)) {
    throw new DataError("Seven parameters need at least three points that are not on one line.");
  }
  const row = (u: Vec3, v: Vec3) => scale(cross(u, v), 1 / determinant);
  const inverseInertia: Axes = [row(b, c), row(c, a), row(a, b)];
  const linear: Helmert = {
    translation: [0, 0, 0],
    rotation: toAxes(inverseInertia, sum(arms.map((arm, k) => cross(arm, shifts[k])))),
    scale: arms.reduce((total, arm, k) => total + dot(arm, shifts[k]), 0) / spread,
  };
  const helmert = { ...linear, translation: subtract(meanShift, displacement(linear, centroid)) };

  const residuals = shifts.map((shift, k) => subtract(shift, displacement(helmert, from[k])));
  const rms = Math.sqrt(residuals.reduce((total, r) => total + dot(r, r), 0) / (3 * count - 7));
  const aboutAxis = (axis: Vec3) => dot(axis, toAxes(inverseInertia, axis));
  const sigma = {
    translation: perAxis((axis) =>
      rms *
      Math.sqrt(1 / count + dot(axis, centroid) ** 2 / spread + aboutAxis(cross(centroid, axis)))
    ),
    rotation: perAxis((axis) => rms * Math.sqrt(aboutAxis(axis))),
    scale: rms / Math.sqrt(spread),
  };
  return { ...helmert, sigma, residuals, rms };
}
