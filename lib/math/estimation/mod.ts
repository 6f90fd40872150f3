/** Matrices, least squares and Kalman filters. @module */
export * from "./kalman.ts";
export {
  chiSquareLimit,
  constrainedLeastSquares,
  type Estimate,
  leastSquares,
  type LeastSquaresFit,
  type LinearModel,
  recursiveLeastSquares,
  residualProjection,
  weightedLeastSquares,
} from "./least_squares.ts";
export * from "./matrix.ts";
export { fitPolynomial } from "./polynomial.ts";
