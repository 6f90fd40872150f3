import { UsageError } from "../errors/mod.ts";
import type { Random } from "../math/mod.ts";
import { applyRows, denseProduct, invertRows, type SparseRows } from "./binary_matrix.ts";
import { MIN_ODDS, toOdds } from "./soft.ts";

/** A soft decoder's best guess. */
export interface SoftDecoding {
  /** The whole codeword, one element for each bit. */
  bits: Uint8Array;
  /** Whether it satisfies every check. It may still be the wrong codeword. */
  converged: boolean;
  iterations: number;
}

/** The largest product of tanh values that is told apart from 1. */
const ALMOST_ONE = 1 - 1e-12;

/** The tanh value of a bit that is taken as certain. */
const SUREST = 1 - 2 * MIN_ODDS;

/**
 * A systematic binary code given by sparse parity checks: the data bits, then one bit a check.
 * Belief propagation promises no number of corrected errors.
 */
export class LdpcCode {
  readonly length: number;
  readonly #dataPart: SparseRows;
  readonly #solveParity: (sums: Uint8Array) => Uint8Array;
  readonly #edges: Int32Array;

  /** @param checks For each check, the places of the bits that must sum to zero. */
  constructor(readonly checks: SparseRows, readonly dataLength: number) {
    this.length = dataLength + checks.length;
    this.#edges = Int32Array.from(checks.flat());
    if (this.#edges.some((place) => place < 0 || place >= this.length)) {
      throw new UsageError(`A check names a bit outside the ${this.length} of the codeword.`);
    }
    this.#dataPart = checks.map((check) => check.filter((place) => place < dataLength));
    const inverse = invertRows(
      checks.map((check) => check.map((place) => place - dataLength).filter((place) => place >= 0)),
    );
    if (!inverse) throw new UsageError("The checks do not settle the parity bits.");
    this.#solveParity = denseProduct(inverse, checks.length);
  }

  encode(data: ArrayLike<number>): Uint8Array {
    if (data.length !== this.dataLength) {
      throw new UsageError(`The code takes ${this.dataLength} bits, not ${data.length}.`);
    }
    const word = new Uint8Array(this.length);
    word.set(data);
    word.set(this.#solveParity(applyRows(this.#dataPart, data)), this.dataLength);
    return word;
  }

  satisfiedBy(bits: ArrayLike<number>): boolean {
    for (const check of this.checks) {
      let sum = 0;
      for (let k = 0; k < check.length; k++) sum ^= bits[check[k]];
      if (sum) return false;
    }
    return true;
  }

  /** Belief propagation (Gallager, 1963) on LLRs, until every check holds. */
  decode(llrs: ArrayLike<number>, maxIterations = 100): SoftDecoding {
    const heard = this.#toOdds(llrs);
    return this.decodeOdds((odds) => odds.set(heard), maxIterations);
  }

  /**
   * Soft serial iterative decoding: each turn runs the inner decoder and then one round of belief
   * propagation, and each takes what the other added as its prior.
   * @param inner From prior LLRs of the codeword's bits to extrinsic ones.
   */
  decodeSerially(
    inner: (priors: Float64Array) => ArrayLike<number>,
    maxIterations = 100,
  ): SoftDecoding {
    return this.decodeOdds(
      (odds) => odds.set(this.#toOdds(inner(odds.map(Math.log)))),
      maxIterations,
    );
  }

  /**
   * `decodeSerially` on odds, P(0)/P(1), which spares every logarithm.
   * @param inner Replaces the prior odds of the codeword's bits by extrinsic ones.
   * @param patience It stops once every check has held for this many turns in a row. A code with
   *   light codewords often passes through a wrong one on its way to the right one.
   */
  decodeOdds(inner: (odds: Float64Array) => void, maxIterations = 100, patience = 1): SoftDecoding {
    const { length } = this, messages = new Float64Array(this.#edges.length).fill(1);
    const added = new Float64Array(length).fill(1), heard = new Float64Array(length);
    const bits = new Uint8Array(length),
      halves = new Float64Array(length),
      beliefs = new Float64Array(length);
    for (let iterations = 1, held = 0;; iterations++) {
      heard.set(added);
      inner(heard);
      for (let k = 0; k < length; k++) beliefs[k] = heard[k] * added[k];
      this.#propagate(beliefs, messages, added, halves);
      for (let k = 0; k < length; k++) bits[k] = Number(heard[k] * added[k] < 1);
      const converged = this.satisfiedBy(bits);
      held = converged ? held + 1 : 0;
      if (held >= patience || iterations >= maxIterations) return { bits, converged, iterations };
    }
  }

  /**
   * Each check tells each of its bits what the others imply, by the tanh rule: tanh(LLR/2) is the
   * product of the others'. It is 1 − 2/(odds + 1), on a bit's odds without what this check told it.
   */
  #propagate(
    beliefs: Float64Array,
    messages: Float64Array,
    added: Float64Array,
    halves: Float64Array,
  ): void {
    const edges = this.#edges;
    added.fill(1);
    let first = 0;
    for (const { length } of this.checks) {
      let product = 1;
      for (let k = 0, edge = first; k < length; k++, edge++) {
        const told = messages[edge];
        messages[edge] = product;
        product *= halves[k] = SUREST * (1 - 2 * told / (beliefs[edges[edge]] + told));
      }
      product = ALMOST_ONE;
      for (let k = length - 1, edge = first + k; k >= 0; k--, edge--) {
        const others = messages[edge] * product;
        added[edges[edge]] *= messages[edge] = (1 + others) / (1 - others);
        product *= halves[k];
      }
      first += length;
    }
  }

  #toOdds(llrs: ArrayLike<number>): Float64Array {
    if (llrs.length === this.length) return toOdds(llrs);
    throw new UsageError(`The code needs ${this.length} LLRs, not ${llrs.length}.`);
  }
}

/**
 * An irregular repeat–accumulate code. Each data bit joins the emptiest checks that close no cycle
 * of four, as far as there are any. The parity bits are shuffled, so that a burst does not follow
 * their chain.
 * @param degrees How many checks each data bit is in.
 */
export function repeatAccumulateCode(
  degrees: readonly number[],
  checkCount: number,
  random: Random,
): LdpcCode {
  if (degrees.some((degree) => degree > checkCount)) {
    throw new UsageError(`A bit cannot be in more than the ${checkCount} checks.`);
  }
  const shuffled = () =>
    Array.from({ length: checkCount }, (_, k) => [random.uint32(), k])
      .sort((a, b) => a[0] - b[0]).map(([, k]) => k);
  const chain = shuffled().map((place) => degrees.length + place);
  const checks = chain.map((place, k) => k > 0 ? [chain[k - 1], place] : [place]);
  const linked = checks.map((_, k) => new Set([k - 1, k + 1]));
  for (const bit of [...degrees.keys()].sort((a, b) => degrees[b] - degrees[a])) {
    const chosen: number[] = [], free = shuffled();
    while (chosen.length < degrees[bit]) {
      const cost = (check: number) =>
        checks[check].length + 1e6 * Number(chosen.some((other) => linked[other].has(check)));
      const costs = free.map(cost), [best] = free.splice(costs.indexOf(Math.min(...costs)), 1);
      for (const other of chosen) linked[other].add(best), linked[best].add(other);
      chosen.push(best);
      checks[best].push(bit);
    }
  }
  return new LdpcCode(checks, degrees.length);
}
