import { DataError, UsageError } from "../../errors/mod.ts";
import {
  addMatrices,
  applyMatrix,
  diagonalMatrix,
  invertPositiveDefinite,
  type MatrixRows,
  multiplyMatrices,
  transposeMatrix,
} from "./matrix.ts";
import { checkShape } from "./shape.ts";

// Equation numbers are those of Sanz Subirana et al. (2013), GNSS Data Processing, vol. I.

/** The equations y = G·x + ε. */
export interface LinearModel {
  /** G: a row for each measurement and a column for each unknown. */
  design: MatrixRows;
  /** y. */
  observed: readonly number[];
  /** R, the covariance of ε: a full matrix, or the variances alone. Default: the identity. */
  noise?: MatrixRows | readonly number[];
}

/** Values of the unknowns, with their covariance. */
export interface Estimate {
  readonly state: readonly number[];
  readonly covariance: MatrixRows;
}

/** An estimate, with how well it fits its measurements. */
export interface LeastSquaresFit extends Estimate {
  /** Post-fit residuals y − G·x. */
  readonly residuals: readonly number[];
  /** Measurements less unknowns. */
  readonly redundancy: number;
  /** The standard deviation of unit weight, √(rᵀ·W·r / redundancy); NaN without redundancy. */
  readonly unitSigma: number;
}

const UNDETERMINED = "The equations do not determine every unknown: the geometry is degenerate.";

function square(name: string, value: MatrixRows | readonly number[], size: number): MatrixRows {
  const matrix = typeof value[0] === "number"
    ? diagonalMatrix(value as readonly number[])
    : value as MatrixRows;
  checkShape(name, matrix, size, size);
  return matrix;
}

/** R as a full matrix, after checking that the model's parts fit together. */
export function noiseMatrix({ design, observed, noise }: LinearModel): MatrixRows {
  checkShape("The design matrix", design, observed.length, design[0]?.length ?? 0);
  checkShape("The vector of measurements", [observed], 1, observed.length);
  return square("The noise covariance", noise ?? observed.map(() => 1), observed.length);
}

function weightMatrix(model: LinearModel): MatrixRows {
  return invertPositiveDefinite(
    noiseMatrix(model),
    "The noise covariance must be positive definite: every variance above zero.",
  );
}

/** Solves Σ GᵀW·G·x = Σ GᵀW·y over the blocks. */
function solveBlocks(blocks: readonly LinearModel[], weights: MatrixRows[]): LeastSquaresFit {
  const unknowns = blocks[0]?.design[0]?.length ?? 0;
  const count = blocks.reduce((sum, { observed }) => sum + observed.length, 0);
  if (count < Math.max(1, unknowns)) {
    throw new DataError(`${count} measurements cannot determine ${unknowns || "any"} unknowns.`);
  }
  let right: number[] = Array(unknowns).fill(0), normal = diagonalMatrix(right);
  blocks.forEach(({ design, observed }, b) => {
    checkShape("The design matrix", design, observed.length, unknowns);
    const weighted = multiplyMatrices(transposeMatrix(design), weights[b]);
    normal = addMatrices(normal, multiplyMatrices(weighted, design));
    right = applyMatrix(weighted, observed).map((value, k) => value + right[k]);
  });
  const covariance = invertPositiveDefinite(normal, UNDETERMINED);
  const state = applyMatrix(covariance, right), redundancy = count - unknowns;
  let squares = 0;
  const residuals = blocks.flatMap(({ design, observed }, b) => {
    const own = applyMatrix(design, state).map((fitted, k) => observed[k] - fitted);
    squares += applyMatrix([own], applyMatrix(weights[b], own))[0];
    return own;
  });
  const unitSigma = redundancy > 0 ? Math.sqrt(squares / redundancy) : NaN;
  return { state, covariance, residuals, redundancy, unitSigma };
}

/**
 * Least squares: ordinary without `noise` (6.12), and with it the best linear unbiased estimator,
 * W = R⁻¹ (6.21–22). Several models are independent blocks that share their unknowns (6.28–29).
 */
export function leastSquares(...blocks: LinearModel[]): LeastSquaresFit {
  const filled = blocks.filter(({ design, observed }) => design.length + observed.length > 0);
  return solveBlocks(filled, filled.map(weightMatrix));
}

/**
 * Least squares with any weights W, as a matrix or its diagonal. The covariance is the one that
 * the model's own noise then gives (6.18–19), which is never smaller than that of `leastSquares`.
 */
export function weightedLeastSquares(
  model: LinearModel,
  weights: MatrixRows | readonly number[],
): LeastSquaresFit {
  const noise = noiseMatrix(model), w = square("The weight matrix", weights, noise.length);
  const fit = solveBlocks([model], [w]);
  const gain = multiplyMatrices(fit.covariance, transposeMatrix(model.design), w);
  return { ...fit, covariance: multiplyMatrices(gain, noise, transposeMatrix(gain)) };
}

/**
 * An earlier estimate improved by new measurements (6.30). This is also the Kalman filter's update
 * in its information form (6.34).
 */
export function recursiveLeastSquares(prior: Estimate, model: LinearModel): Estimate {
  const { state, covariance } = leastSquares({
    design: diagonalMatrix(prior.state.map(() => 1)),
    observed: prior.state,
    noise: prior.covariance,
  }, model);
  return { state, covariance };
}

/**
 * Least squares under the constraints λ = A·x (6.31). With a `noise` they are weighed like
 * measurements; without one they hold exactly. Residuals are the model's, then the constraints'.
 */
export function constrainedLeastSquares(
  model: LinearModel,
  constraints: LinearModel,
): LeastSquaresFit {
  // Exact constraints also enter as measurements, so that they can fix what the model leaves free.
  const loose = leastSquares(model, constraints);
  if (constraints.noise || constraints.observed.length === 0) return loose;
  const a = constraints.design, spread = multiplyMatrices(loose.covariance, transposeMatrix(a));
  const stiffness = invertPositiveDefinite(
    multiplyMatrices(a, spread),
    "The exact constraints repeat or contradict one another.",
  );
  const gain = multiplyMatrices(spread, stiffness);
  const misfit = loose.residuals.slice(model.observed.length);
  const state = applyMatrix(gain, misfit).map((change, k) => loose.state[k] + change);
  const observed = [...model.observed, ...constraints.observed];
  const residuals = applyMatrix([...model.design, ...a], state)
    .map((fitted, k) => observed[k] - fitted);
  const added = applyMatrix([misfit], applyMatrix(stiffness, misfit))[0];
  return {
    state,
    covariance: addMatrices(loose.covariance, multiplyMatrices(gain, transposeMatrix(spread)), -1),
    residuals,
    redundancy: loose.redundancy,
    unitSigma: Math.sqrt(loose.unitSigma ** 2 + added / loose.redundancy),
  };
}

/** S = I − G·(GᵀG)⁻¹·Gᵀ, which turns measurement errors into post-fit residuals (6.13). */
export function residualProjection(design: MatrixRows): number[][] {
  const { covariance } = leastSquares({ design, observed: design.map(() => 0) });
  const fitted = multiplyMatrices(design, covariance, transposeMatrix(design));
  return addMatrices(diagonalMatrix(design.map(() => 1)), fitted, -1);
}

/**
 * The χ² value that is exceeded as rarely as a normal deviate exceeds `z`: 3.09 for 0.1%.
 * Wilson and Hilferty's cube-root approximation (1931), within 3.1% for one degree of freedom.
 */
export function chiSquareLimit(freedom: number, z: number): number {
  if (!(freedom > 0)) throw new UsageError(`χ² needs degrees of freedom, not ${freedom}.`);
  const spread = 2 / (9 * freedom);
  return freedom * (1 - spread + z * Math.sqrt(spread)) ** 3;
}
