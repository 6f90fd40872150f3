import { type Estimate, type LinearModel, noiseMatrix } from "./least_squares.ts";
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

/** How the unknowns change from one epoch to the next: x′ = Φ·x, with added covariance Q. */
export interface ProcessModel {
  transition: MatrixRows;
  noise: MatrixRows;
}

/**
 * One unknown's behaviour: it never changes, it is drawn anew at each epoch with this standard
 * deviation, or its variance grows by this much each second.
 */
export type StochasticProcess = "constant" | { whiteNoise: number } | { randomWalk: number };

/**
 * Φ and Q of independent unknowns over `seconds`. Three constants and a white-noise clock make the
 * static model (6.36); white-noise or random-walk coordinates make the kinematic ones (6.37–38).
 */
export function processModel(
  unknowns: readonly StochasticProcess[],
  seconds: number,
): ProcessModel {
  const pairs = unknowns.map((kind) =>
    kind === "constant"
      ? [1, 0]
      : "whiteNoise" in kind
      ? [0, kind.whiteNoise ** 2]
      : [1, kind.randomWalk * Math.abs(seconds)]
  );
  const [transition, noise] = transposeMatrix(pairs).map(diagonalMatrix);
  return { transition, noise };
}

/** The estimate carried to the next epoch (6.32). */
export function kalmanPredict(
  { state, covariance }: Estimate,
  { transition, noise }: ProcessModel,
): Estimate {
  checkShape("The transition matrix", transition, state.length, state.length);
  checkShape("The process noise", noise, state.length, state.length);
  const carried = multiplyMatrices(transition, covariance, transposeMatrix(transition));
  return { state: applyMatrix(transition, state), covariance: addMatrices(carried, noise) };
}

/** The estimate after a filter has taken in measurements. */
export interface KalmanUpdate extends Estimate {
  /** K = P·Gᵀ·(G·P·Gᵀ + R)⁻¹. */
  readonly gain: MatrixRows;
  /** The measurements less their prediction. */
  readonly innovations: readonly number[];
}

/**
 * The predicted estimate corrected by measurements, in the gain form. Joseph's form of the
 * covariance keeps it positive when a variance falls by many orders at once, as a clock's does.
 */
export function kalmanUpdate({ state, covariance }: Estimate, model: LinearModel): KalmanUpdate {
  const { design, observed } = model, noise = noiseMatrix(model);
  if (observed.length === 0) {
    return { state, covariance, gain: state.map(() => []), innovations: [] };
  }
  const innovations = applyMatrix(design, state).map((predicted, k) => observed[k] - predicted);
  const spread = multiplyMatrices(covariance, transposeMatrix(design));
  const gain = multiplyMatrices(
    spread,
    invertPositiveDefinite(
      addMatrices(multiplyMatrices(design, spread), noise),
      "The innovations' covariance is singular: a variance is negative, or a prior is over a " +
        "million times looser than the measurements. Use recursiveLeastSquares for such a prior.",
    ),
  );
  const kept = addMatrices(diagonalMatrix(state.map(() => 1)), multiplyMatrices(gain, design), -1);
  return {
    state: applyMatrix(gain, innovations).map((change, k) => state[k] + change),
    covariance: addMatrices(
      multiplyMatrices(kept, covariance, transposeMatrix(kept)),
      multiplyMatrices(gain, noise, transposeMatrix(gain)),
    ),
    gain,
    innovations,
  };
}
