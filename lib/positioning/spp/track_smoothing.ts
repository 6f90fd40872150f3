// Steadies a noisy receiver's positions with its Doppler velocities, which reflections and weak
// signals harm far less than they do the codes.
import type { PositionSeries } from "../solution.ts";
import { RARE } from "./integrity.ts";
import { ALERT_LIMIT, type PointSolver } from "./point_solver.ts";

/** Positions this far to either side of an epoch have a say in it, s; no more than `MOST` a side. */
const REACH = 60, MOST = 60;
/** An error in the velocity lasts about this long, s. */
const LASTING = 5;
/** How much the acceleration may change unseen between two velocities, m/s². */
const MANOEUVRE = 1;

/** At least this share of the variance outlasts the window, since residuals show only some errors. */
const LEAST_LASTING = 0.1;

const AXES = ["x", "y", "z"] as const;

/** An epoch that has a position and a velocity. */
interface Fix {
  readonly epoch: number;
  readonly time: number;
  /** Of the velocity, summed over the axes, m²/s². */
  readonly speedVariance: number;
  /** The velocities summed from the first fix on, m, and the variance that each axis has gathered. */
  readonly path: readonly number[];
  readonly drift: number;
  /** The position less the path, and its variances. */
  readonly start: readonly number[];
  readonly variances: readonly number[];
  readonly protection: number;
  /** In standard deviations, in the order of `sats`; zero if not used, or if there is none to spare. */
  readonly residuals: Float32Array;
}

/** Carries the positions around each epoch to it along the velocities, and takes their mean. */
export class TrackSmoother {
  readonly #fixes: Fix[] = [];

  constructor(
    readonly series: PositionSeries<"vx" | "vy" | "vz" | "protection">,
    readonly sats: string[],
  ) {}

  /** Notes the epoch that `solver` has just solved, once the series has its velocity. */
  add(epoch: number, { adjustment, rows, protection }: PointSolver, speedVariance: number): void {
    const { columns, epochs } = this.series,
      time = epochs.offsets[epoch],
      last = this.#fixes.at(-1);
    let path = [0, 0, 0], drift = 0;
    // No window reaches across a longer gap, so the sums may start afresh.
    if (last && time - last.time <= REACH) {
      const seconds = time - last.time, rates = AXES.map((axis) => columns[`v${axis}`]);
      path = rates.map((rate, k) => last.path[k] + (rate[last.epoch] + rate[epoch]) / 2 * seconds);
      drift = last.drift + (MANOEUVRE * seconds ** 2 / 8) ** 2 +
        (last.speedVariance + speedVariance) / 6 * seconds * Math.max(seconds, LASTING);
    }
    const residuals = new Float32Array(this.sats.length);
    if (adjustment.redundancy > 0) {
      rows.forEach(({ sat }, row) => {
        residuals[this.sats.indexOf(sat)] = adjustment.residuals[row] *
          Math.sqrt(adjustment.weights[row]);
      });
    }
    const start = AXES.map((axis, k) => columns[axis][epoch] - path[k]);
    const variances = AXES.map((axis) => columns[`sigma_${axis}`][epoch] ** 2);
    this.#fixes.push({
      epoch,
      time,
      speedVariance,
      path,
      drift,
      start,
      variances,
      protection,
      residuals,
    });
  }

  /** Replaces the position, the sigmas, the protection level and the status of every epoch noted. */
  smooth(): void {
    const fixes = this.#fixes;
    for (let n = 0, first = 0, last = 0; n < fixes.length; n++) {
      while (fixes[first].time < fixes[n].time - REACH) first++;
      while (fixes[last + 1]?.time <= fixes[n].time + REACH) last++;
      const stride = Math.ceil(Math.max(1, n - first, last - n) / MOST), near: Fix[] = [];
      for (let m = first + (n - first) % stride; m <= last; m += stride) near.push(fixes[m]);
      this.#store(fixes[n], near);
    }
  }

  #store(own: Fix, near: readonly Fix[]): void {
    const { epoch, path, drift } = own;
    const { columns, status } = this.series, drifted = (fix: Fix) => Math.abs(fix.drift - drift);
    const weights = near.map((fix) =>
      1 / fix.variances.reduce((sum, variance) => sum + variance + drifted(fix), 0)
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    const mean = (value: (fix: Fix) => number) =>
      near.reduce((sum, fix, k) => sum + weights[k] * value(fix), 0) / total;
    const lasting = lastingShare(near, weights), carried = mean((fix) => Math.sqrt(drifted(fix)));
    const shifts = AXES.map((axis, k) => {
      const start = mean((fix) => fix.start[k]), stated = mean((fix) => fix.variances[k]);
      const unexplained = Math.max(0, mean((fix) => (fix.start[k] - start) ** 2) - stated);
      columns[axis][epoch] = start + path[k];
      columns[`sigma_${axis}`][epoch] = Math.sqrt(lasting * stated + unexplained + carried ** 2);
      return start - own.start[k];
    });
    // A fault that moved the mean would show in the mean residuals, and so raise `lasting`.
    const protection = Math.min(
      own.protection + Math.hypot(...shifts),
      Math.sqrt(lasting) * mean((fix) => fix.protection) + RARE * carried,
    );
    columns.protection[epoch] = Number.isFinite(protection) ? protection : NaN;
    status[epoch] = protection <= ALERT_LIMIT ? "good" : "unchecked";
  }
}

/**
 * The share of the errors' variance that a mean leaves, judged by what it leaves of each satellite's
 * residuals: little of noise, and all of a steady reflection.
 */
function lastingShare(fixes: readonly Fix[], weights: readonly number[]): number {
  let left = 0, whole = 0;
  for (let sat = 0; sat < fixes[0].residuals.length; sat++) {
    let sum = 0, total = 0;
    for (let k = 0; k < fixes.length; k++) {
      const residual = fixes[k].residuals[sat];
      if (residual === 0) continue;
      total += weights[k];
      sum += weights[k] * residual;
      whole += weights[k] * residual * residual;
    }
    if (total > 0) left += sum * sum / total;
  }
  return whole > 0 ? Math.max(LEAST_LASTING, left / whole) : 1;
}
