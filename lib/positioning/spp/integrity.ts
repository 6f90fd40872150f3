import type { Adjustment } from "../../math/estimation/adjustment.ts";
import { chiSquareLimit } from "../../math/mod.ts";

/** The normal deviate that is exceeded once in a thousand trials. */
export const RARE = 3.09;

/**
 * Weights describe typical errors, whose tails are far from Gaussian. The tests take every standard
 * deviation as this many times larger.
 */
export const OVERBOUND = 2.5;

/** Suspects whose squared test statistics differ by less than this cannot be told apart. */
const SEPARABLE = 9;

/** A row whose residual shows less than this share of its error is not checked by the others. */
const UNSEEN = 1e-9;

/** How many times larger the residuals are than the weights expect; 0 without redundancy. */
export function misfit({ squares, redundancy }: Adjustment): number {
  return redundancy > 0 ? Math.sqrt(squares / redundancy) : 0;
}

/** The χ² test of a solved adjustment. One without redundancy has nothing to fail. */
export function isConsistent({ squares, redundancy }: Adjustment, margin = OVERBOUND): boolean {
  return redundancy === 0 || squares <= margin ** 2 * chiSquareLimit(redundancy, RARE);
}

/**
 * The row with the largest normalised residual (Baarda's w-test), with any other that would explain
 * the misfit about as well: dropping the wrong one of two would hide the fault in the position.
 */
export function suspects(adjustment: Adjustment): number[] {
  const scores = Array.from({ length: adjustment.rows }, (_, row) => {
    adjustment.examine(row);
    const { visibility, weights, residuals } = adjustment;
    return visibility < UNSEEN ? 0 : weights[row] * (residuals[row] / OVERBOUND) ** 2 / visibility;
  });
  const worst = Math.max(...scores);
  const least = Math.min(worst, Math.max(RARE ** 2, worst - SEPARABLE));
  return scores.flatMap((score, row) => score >= least && score > 0 ? [row] : []);
}

/**
 * The largest position error (m) that one faulty row could cause while the test still passes more
 * than once in a thousand times. Infinite if some row that matters is not checked.
 * @param margin That of the test which the adjustment has passed.
 */
export function protectionLevel(adjustment: Adjustment, margin = OVERBOUND): number {
  if (adjustment.redundancy === 0) return Infinity;
  let slope = 0;
  for (let row = 0; row < adjustment.rows; row++) {
    adjustment.examine(row);
    const { influence, visibility, weights } = adjustment;
    // The only satellite of a constellation moves nothing but its own clock.
    if (influence < 1e-6) continue;
    slope = Math.max(slope, influence / Math.sqrt(weights[row] * visibility));
  }
  return margin * slope * (Math.sqrt(chiSquareLimit(adjustment.redundancy, RARE)) + RARE);
}
