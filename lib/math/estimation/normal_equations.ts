import { choleskyFactor, choleskySolve, solveLower } from "./cholesky.ts";

/**
 * Least squares of equal weights, summed one row at a time so that no design matrix is held.
 * `leastSquares` is the readable form of the same arithmetic.
 */
export class NormalEquations {
  /** The lower triangle of GᵀG, row after row; its Cholesky factor once solved. */
  readonly #matrix: Float64Array;
  readonly #right: Float64Array;
  #column?: Float64Array;

  constructor(readonly size: number) {
    this.#matrix = new Float64Array(size * size);
    this.#right = new Float64Array(size);
  }

  /** @param indices The unknown of each coefficient, ascending. Default: every unknown in turn. */
  add(coefficients: ArrayLike<number>, observed: number, indices?: ArrayLike<number>): void {
    const matrix = this.#matrix, { size } = this;
    for (let a = 0; a < coefficients.length; a++) {
      const i = indices ? indices[a] : a, value = coefficients[a], start = i * size;
      this.#right[i] += value * observed;
      if (indices) {
        for (let b = 0; b <= a; b++) matrix[start + indices[b]] += value * coefficients[b];
      } else for (let b = 0; b <= a; b++) matrix[start + b] += value * coefficients[b];
    }
  }

  /** The unknowns, or null if the rows do not determine them. Call it once, after the last row. */
  solve(): Float64Array | null {
    const { size } = this;
    if (!choleskyFactor(this.#matrix, size, size)) return null;
    choleskySolve(this.#matrix, size, size, this.#right);
    return this.#right;
  }

  /** After `solve`: an unknown's variance, for rows of unit variance. */
  variance(unknown: number): number {
    const column = (this.#column ??= new Float64Array(this.size)).fill(0);
    column[unknown] = 1;
    solveLower(this.#matrix, this.size, this.size, column);
    let sum = 0;
    for (let k = unknown; k < this.size; k++) sum += column[k] * column[k];
    return sum;
  }
}
