import { DataError } from "../../errors/mod.ts";
import { checkShape } from "../../math/estimation/shape.ts";
import { applyMatrix, diagonalMatrix, type MatrixRows } from "../../math/mod.ts";

/** The two best candidates of `integerLeastSquares`. */
export interface IntegerFix {
  /** The integers nearest to the float values, in the metric of their covariance. */
  fixed: number[];
  runnerUp: number[];
  /** Their squared distances. */
  distances: [number, number];
  /** The second distance over the first. Above about 3 the fix is usually accepted. */
  ratio: number;
  /** Of each decorrelated ambiguity given those before it, cycles. Under 0.15 a fix is safe. */
  conditionalSigmas: number[];
}

/** Ambiguities z with covariance L·diag(d)·Lᵀ; the original ones are `back`·z. */
interface Basis {
  z: number[];
  l: number[][];
  d: number[];
  back: number[][];
}

/**
 * Integer least squares by the LAMBDA method (Teunissen, 1995): decorrelate, then search.
 * @param mostVisits The search gives up, with an error, after trying so many integers.
 */
export function integerLeastSquares(
  float: readonly number[],
  covariance: MatrixRows,
  mostVisits = 1_000_000,
): IntegerFix {
  if (float.length === 0 || !float.every(Number.isFinite)) {
    throw new DataError("Fixing needs at least one float ambiguity, and all must be finite.");
  }
  checkShape("The ambiguities' covariance", covariance, float.length, float.length);
  const whole = float.map(Math.round);
  const basis = factor(float.map((value, k) => value - whole[k]), covariance);
  decorrelate(basis);
  const [best, second] = search(basis, mostVisits);
  const original = (z: number[]): number[] =>
    applyMatrix(basis.back, z).map((value, k) => value + whole[k]);
  return {
    fixed: original(best.z),
    runnerUp: original(second.z),
    distances: [best.distance, second.distance],
    ratio: second.distance / best.distance,
    conditionalSigmas: basis.d.map(Math.sqrt),
  };
}

function factor(z: number[], covariance: MatrixRows): Basis {
  const ones = z.map(() => 1), l = diagonalMatrix(ones), d: number[] = [];
  for (let i = 0; i < z.length; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = covariance[i][j];
      for (let k = 0; k < j; k++) rest -= l[i][k] * l[j][k] * d[k];
      if (j < i) l[i][j] = rest / d[j];
      else if (rest > 0) d.push(rest);
      else throw new DataError("The ambiguities' covariance is not positive definite.");
    }
  }
  return { z, l, d, back: diagonalMatrix(ones) };
}

/** Integer transformations that weaken the correlations and bring the best-known ones first. */
function decorrelate(basis: Basis): void {
  const { z, l, d, back } = basis;
  for (let i = 1; i < z.length;) {
    const ifFirst = d[i] + (l[i][i - 1] - Math.round(l[i][i - 1])) ** 2 * d[i - 1];
    if (ifFirst < 0.999 * d[i - 1]) {
      // The search is the same whether or not a row is reduced, so only one that moves is.
      for (let j = i - 1; j >= 0; j--) {
        const own = l[i], other = l[j], times = Math.round(own[j]);
        if (times === 0) continue;
        for (let k = 0; k <= j; k++) own[k] -= times * other[k];
        z[i] -= times * z[j];
        for (let k = 0; k < back.length; k++) back[k][j] += times * back[k][i];
      }
      swapWithNext(basis, i - 1, ifFirst);
      i = Math.max(1, i - 1);
    } else i++;
  }
}

function swapWithNext({ z, l, d, back }: Basis, k: number, variance: number): void {
  const before = l[k + 1][k], after = before * d[k] / variance;
  [d[k], d[k + 1]] = [variance, d[k] * d[k + 1] / variance];
  l[k + 1][k] = after;
  for (let j = 0; j < k; j++) {
    const kept = l[k][j];
    l[k][j] = l[k + 1][j];
    l[k + 1][j] = kept;
  }
  for (let i = k + 2; i < l.length; i++) {
    const row = l[i], p = row[k], q = row[k + 1];
    row[k] = p * after + q * (1 - before * after);
    row[k + 1] = p - q * before;
  }
  for (let i = 0; i <= back.length; i++) {
    const row = back[i] ?? z, kept = row[k];
    row[k] = row[k + 1];
    row[k + 1] = kept;
  }
}

/** The two nearest integer vectors: depth first, nearest first, inside a shrinking ellipsoid. */
function search({ z, l, d }: Basis, mostVisits: number): { z: number[]; distance: number }[] {
  const trial = z.map(() => 0), misfit = z.map(() => 0);
  let found = [0, 1].map(() => ({ z: trial, distance: Infinity })), visits = 0;
  const descend = (level: number, distance: number): void => {
    if (level === z.length) {
      found = [found[0], { z: [...trial], distance }].sort((a, b) => a.distance - b.distance);
      return;
    }
    let centre = z[level];
    for (let j = 0; j < level; j++) centre -= l[level][j] * misfit[j];
    trial[level] = Math.round(centre);
    for (let step = centre > trial[level] ? 1 : -1;; step = -step - Math.sign(step)) {
      if (++visits > mostVisits) {
        throw new DataError("The float ambiguities are too uncertain to search. Use more data.");
      }
      misfit[level] = centre - trial[level];
      const total = distance + misfit[level] ** 2 / d[level];
      if (total >= found[1].distance) return;
      descend(level + 1, total);
      trial[level] += step;
    }
  };
  descend(0, 0);
  return found;
}
