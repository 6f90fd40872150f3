import { DataError, UsageError } from "../../errors/mod.ts";
import { choleskyFactor, choleskySolve } from "./cholesky.ts";
import { checkShape } from "./shape.ts";

// Every command loads this folder, and importing a matrix package would add 45 ms to each start.

/** A matrix as an array of its rows. */
export type MatrixRows = readonly (readonly number[])[];

/** The square matrix with this diagonal, and zeros elsewhere. */
export function diagonalMatrix(diagonal: readonly number[]): number[][] {
  return diagonal.map((value, i) => diagonal.map((_, j) => i === j ? value : 0));
}

/** The matrix whose rows are this one's columns. */
export function transposeMatrix(a: MatrixRows): number[][] {
  return (a[0] ?? []).map((_, j) => a.map((row) => row[j]));
}

/** A·x. */
export function applyMatrix(a: MatrixRows, x: readonly number[]): number[] {
  if (a.some((row) => row.length !== x.length)) {
    throw new UsageError(`A matrix of ${a[0].length} columns cannot multiply ${x.length} rows.`);
  }
  return a.map((row) => row.reduce((sum, value, k) => sum + value * x[k], 0));
}

/** The product of the matrices, from left to right. */
export function multiplyMatrices(first: MatrixRows, ...rest: MatrixRows[]): number[][] {
  return rest.reduce<number[][]>((left, right) => {
    const columns = transposeMatrix(right);
    return left.map((row) => applyMatrix(columns, row));
  }, first.map((row) => [...row]));
}

/** A + factor·B. */
export function addMatrices(a: MatrixRows, b: MatrixRows, factor = 1): number[][] {
  return a.map((row, i) => row.map((value, j) => value + factor * b[i][j]));
}

/**
 * The inverse of a symmetric positive-definite matrix, such as a covariance or GᵀG.
 * @param problem The message of the `DataError` thrown for any other matrix.
 */
export function invertPositiveDefinite(
  a: MatrixRows,
  problem = "The matrix is singular or not positive definite.",
): number[][] {
  const size = a.length, factor = Float64Array.from(a.flat());
  checkShape("The matrix", a, size, size);
  if (!choleskyFactor(factor, size, size)) throw new DataError(problem);
  return a.map((_, j) => {
    const column = new Float64Array(size);
    column[j] = 1;
    choleskySolve(factor, size, size, column);
    return [...column];
  });
}
