// The forward–backward algorithm of Bahl, Cocke, Jelinek and Raviv (1974), on probabilities.
import { UsageError } from "../errors/mod.ts";
import { clampOdds } from "./soft.ts";
import { HALF, STATES, stepsOf, tableFor } from "./trellis.ts";

/** β at two neighbouring steps, which take turns: how likely what follows is, from each state. */
const BETA = new Float64Array(2 * STATES);

/**
 * Decodes one block again and again, as the priors of `count` bits from bit `start` change. The
 * other bits have no prior, so their part of the trellis is crossed only once.
 */
export class BcjrDecoder {
  readonly #butterflies: Uint8Array;
  /** γ: for each step, how likely each of the four pairs of symbols is, against two zeros. */
  readonly #gamma: Float64Array;
  /** For each step, how likely a one is against a zero beforehand, and the extrinsic odds. */
  readonly #ones: Float64Array;
  readonly #odds: Float64Array;
  /** α at the first of the bits, and β after the last. */
  readonly #before = new Float64Array(STATES).fill(1, 0, 1);
  readonly #after = new Float64Array(STATES).fill(1, 0, 1);

  constructor(
    butterflies: Uint8Array,
    llrs: ArrayLike<number>,
    readonly start: number,
    readonly count: number,
  ) {
    const steps = stepsOf(llrs), end = start + count;
    if (![start, count].every((value) => Number.isInteger(value) && value >= 0) || end > steps) {
      throw new UsageError(`Bits ${start}–${end - 1} are outside a block of ${steps}.`);
    }
    this.#butterflies = butterflies;
    this.#ones = new Float64Array(steps).fill(1);
    this.#odds = new Float64Array(steps);
    const gamma = this.#gamma = new Float64Array(4 * steps);
    for (let step = 0; step < steps; step++) {
      gamma[4 * step] = 1;
      const second = gamma[4 * step + 1] = clampOdds(Math.exp(-llrs[2 * step + 1]));
      const first = gamma[4 * step + 2] = clampOdds(Math.exp(-llrs[2 * step]));
      gamma[4 * step + 3] = first * second;
    }
    const alpha = tableFor(steps);
    this.#forward(alpha, 0, start);
    this.#backward(alpha, end, steps);
    this.#before.set(alpha.subarray(STATES * start, STATES * (start + 1)));
    this.#after.set(BETA.subarray(STATES * (end & 1)).subarray(0, STATES));
  }

  /** Replaces the bits' prior odds, P(0)/P(1), at `offset` in `odds`, by their extrinsic odds. */
  decode(odds: Float64Array, offset = 0): void {
    const { start, count } = this, alpha = tableFor(start + count);
    for (let k = 0; k < count; k++) this.#ones[start + k] = 1 / clampOdds(odds[offset + k]);
    this.#forward(alpha, start, start + count);
    this.#backward(alpha, start, start + count);
    for (let k = 0; k < count; k++) odds[offset + k] = this.#odds[start + k];
  }

  // Both passes divide each step by the total of the one before, which keeps the numbers in range.

  /** α: how likely each state is at each step, from what came before. */
  #forward(alpha: Float64Array, from: number, to: number): void {
    const butterflies = this.#butterflies, gamma = this.#gamma;
    alpha.set(this.#before, STATES * from);
    for (let step = from, total = 1; step < to; step++) {
      const at = STATES * step, one = this.#ones[step], scale = 1 / total;
      total = 0;
      for (let pair = 0; pair < 4; pair++) {
        const same = scale * gamma[4 * step + pair], other = scale * gamma[4 * step + 3 - pair];
        for (let k = 8 * pair; k < 8 * pair + 8; k++) {
          const j = butterflies[k], even = alpha[at + 2 * j], odd = alpha[at + 2 * j + 1];
          const low = even * same + odd * other, high = one * (even * other + odd * same);
          alpha[at + STATES + j] = low;
          alpha[at + STATES + HALF + j] = high;
          total += low + high;
        }
      }
    }
  }

  /** A bit's odds are Σαβ over the states that it leads to as a zero, against those as a one. */
  #backward(alpha: Float64Array, from: number, to: number): void {
    const butterflies = this.#butterflies, gamma = this.#gamma, beta = BETA;
    beta.set(this.#after, STATES * (to & 1));
    for (let step = to - 1, total = 1; step >= from; step--) {
      const at = STATES * (step + 1), one = this.#ones[step], scale = 1 / total;
      const earlier = STATES * (step & 1), later = STATES - earlier;
      let asZero = 0, asOne = 0;
      total = 0;
      for (let pair = 0; pair < 4; pair++) {
        const same = scale * gamma[4 * step + pair], other = scale * gamma[4 * step + 3 - pair];
        for (let k = 8 * pair; k < 8 * pair + 8; k++) {
          const j = butterflies[k], low = beta[later + j], high = one * beta[later + HALF + j];
          asZero += alpha[at + j] * low;
          asOne += alpha[at + HALF + j] * high;
          beta[earlier + 2 * j] = same * low + other * high;
          beta[earlier + 2 * j + 1] = other * low + same * high;
          total += (same + other) * (low + high);
        }
      }
      // The prior is twice in `asOne`, through α and through `high`.
      this.#odds[step] = clampOdds(one * one * asZero / asOne);
    }
  }
}
