// What is known of a bit: its odds, P(0)/P(1), or their logarithm, the log-likelihood ratio (LLR).
// The iterative decoders work on odds, which multiply where LLRs add, and so need no exp or log.

/** Beyond an LLR of ±30 a bit is taken as certain, which keeps products of probabilities in range. */
const MOST = Math.exp(30), LEAST = 1 / MOST;

/** The odds of a certain bit. The compiler folds the two above into loops, but not an export. */
export const MAX_ODDS: number = MOST, MIN_ODDS: number = LEAST;

export function clampOdds(odds: number): number {
  return odds > MOST ? MOST : odds < LEAST ? LEAST : odds;
}

/** Never zero or infinite, whose product would mean nothing. */
export function toOdds(llrs: ArrayLike<number>): Float64Array {
  const odds = new Float64Array(llrs.length);
  for (let k = 0; k < odds.length; k++) odds[k] = Math.exp(Math.max(-700, Math.min(700, llrs[k])));
  return odds;
}

/** The bits that LLRs point to. */
export function hardDecisions(llrs: ArrayLike<number>): Uint8Array {
  const bits = new Uint8Array(llrs.length);
  for (let k = 0; k < bits.length; k++) bits[k] = Number(llrs[k] < 0);
  return bits;
}
