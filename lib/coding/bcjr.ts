// The forward–backward algorithm of Bahl, Cocke, Jelinek and Raviv (1974), on probabilities.
import { UsageError } from "../errors/mod.ts";
import { clampOdds } from "./soft.ts";
import { rowsFor, stepsOf } from "./trellis.ts";

// Not imported, because the compiler folds only a module's own constants into its loops.
const MEMORY = 6, STATES = 64, HALF = 32;

/** β at two neighbouring steps, which take turns: how likely what follows is, from each state. */
const BETA = [new Float64Array(STATES), new Float64Array(STATES)];

/** αβ: how likely each state is, from all that was heard. */
const POSTERIOR = new Float64Array(STATES);

/** γ of the step in hand, over the size of the row before it, which keeps the numbers in range. */
const SCALED = new Float64Array(4);

/**
 * Decodes one block again and again, as the priors of `count` bits from bit `start` change. The
 * other bits have no prior, so their part of the trellis is crossed only once.
 */
export class BcjrDecoder {
  readonly #outputs: Uint8Array;
  /** γ: for each step, how likely each of the four pairs of symbols is, against two zeros. */
  readonly #gamma: Float64Array;
  /** For each step, how likely a one is against a zero beforehand. */
  readonly #ones: Float64Array;
  /** α at the first of the bits, and β after the last. */
  readonly #before = new Float64Array(STATES).fill(1, 0, 1);
  readonly #after = new Float64Array(STATES).fill(1, 0, 1);

  constructor(
    outputs: Uint8Array,
    llrs: ArrayLike<number>,
    readonly start: number,
    readonly count: number,
  ) {
    const steps = stepsOf(llrs), end = start + count;
    if (![start, count].every((value) => Number.isInteger(value) && value >= 0) || end > steps) {
      throw new UsageError(`Bits ${start}–${end - 1} are outside a block of ${steps}.`);
    }
    this.#outputs = outputs;
    this.#ones = new Float64Array(steps).fill(1);
    const gamma = this.#gamma = new Float64Array(4 * steps);
    for (let step = 0; step < steps; step++) {
      gamma[4 * step] = 1;
      const second = gamma[4 * step + 1] = clampOdds(Math.exp(-llrs[2 * step + 1]));
      const first = gamma[4 * step + 2] = clampOdds(Math.exp(-llrs[2 * step]));
      gamma[4 * step + 3] = first * second;
    }
    const alpha = rowsFor(steps);
    this.#forward(alpha, 0, start);
    this.#before.set(alpha[start]);
    BETA[steps & 1].set(this.#after);
    this.#backward(end, steps, 1);
    this.#after.set(BETA[end & 1]);
  }

  /** Replaces the bits' prior odds, P(0)/P(1), at `offset` in `odds`, by their extrinsic odds. */
  decode(odds: Float64Array, offset = 0): void {
    const { start, count } = this, ones = this.#ones, alpha = rowsFor(start + count);
    for (let k = 0; k < count; k++) ones[start + k] = 1 / clampOdds(odds[offset + k]);
    this.#forward(alpha, start, start + count);
    BETA[(start + count) & 1].set(this.#after);
    // A state is the last six bits, so αβ at every sixth step gives the odds of them all.
    for (let end = start + count, size = 1; end > start; end -= MEMORY) {
      const reached = alpha[end], follows = BETA[end & 1];
      for (let state = 0; state < STATES; state++) {
        POSTERIOR[state] = reached[state] * follows[state];
      }
      for (let step = end - 1, half = HALF; half > 0 && step >= start; step--, half >>= 1) {
        odds[offset + step - start] = clampOdds(ones[step] * sumOutTopBit(half));
      }
      if (end - MEMORY > start) size = this.#backward(end - MEMORY, end, size);
    }
  }

  /** α: how likely each state is at each step, from what came before. */
  #forward(alpha: readonly Float64Array[], from: number, to: number): void {
    const outputs = this.#outputs;
    alpha[from].set(this.#before);
    for (let step = from, size = 1; step < to; step++) {
      const earlier = alpha[step], later = alpha[step + 1], one = this.#ones[step];
      scale(this.#gamma, step, 1 / size);
      size = 0;
      for (let j = 0; j < HALF; j += 4) {
        const pair = outputs[2 * j], a = SCALED[pair], notA = SCALED[pair ^ 3];
        const b = SCALED[pair ^ 1], notB = SCALED[pair ^ 2];
        size += stepForward(earlier, later, j, a, notA, one) +
          stepForward(earlier, later, j + 1, b, notB, one) +
          stepForward(earlier, later, j + 2, a, notA, one) +
          stepForward(earlier, later, j + 3, b, notB, one);
      }
    }
  }

  /** Takes β back from step `to`, where it has the given size, and gives its size at `from`. */
  #backward(from: number, to: number, size: number): number {
    const outputs = this.#outputs;
    for (let step = to - 1; step >= from; step--) {
      const earlier = BETA[step & 1], later = BETA[~step & 1], one = this.#ones[step];
      scale(this.#gamma, step, 1 / size);
      size = 0;
      for (let j = 0; j < HALF; j += 4) {
        const pair = outputs[2 * j], a = SCALED[pair], notA = SCALED[pair ^ 3];
        const b = SCALED[pair ^ 1], notB = SCALED[pair ^ 2];
        size += stepBack(earlier, later, j, a, notA, one) +
          stepBack(earlier, later, j + 1, b, notB, one) +
          stepBack(earlier, later, j + 2, a, notA, one) +
          stepBack(earlier, later, j + 3, b, notB, one);
      }
    }
    return size;
  }
}

/**
 * Butterfly j, whose branches have the γ `same` or `other`, and whose ones have the prior `one`.
 * It gives one of its two results, as its share of the row's size.
 */
type Butterfly = (
  earlier: Float64Array,
  later: Float64Array,
  j: number,
  same: number,
  other: number,
  one: number,
) => number;

const stepForward: Butterfly = (earlier, later, j, same, other, one) => {
  const even = earlier[2 * j], odd = earlier[2 * j + 1];
  later[j + HALF] = one * (even * other + odd * same);
  return later[j] = even * same + odd * other;
};

const stepBack: Butterfly = (earlier, later, j, same, other, one) => {
  const low = later[j], high = one * later[j + HALF];
  earlier[2 * j + 1] = other * low + same * high;
  return earlier[2 * j] = same * low + other * high;
};

const scale = (gamma: Float64Array, step: number, factor: number): void => {
  for (let pair = 0; pair < 4; pair++) SCALED[pair] = factor * gamma[4 * step + pair];
};

/** The odds of the top bit of the first 2·`half` posteriors. It leaves those of the other bits. */
const sumOutTopBit = (half: number): number => {
  let asZero = 0, asOne = 0;
  for (let state = 0; state < half; state++) {
    const zero = POSTERIOR[state], one = POSTERIOR[state + half];
    asZero += zero;
    asOne += one;
    POSTERIOR[state] = zero + one;
  }
  return asZero / asOne;
};
