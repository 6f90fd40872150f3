import { UsageError } from "../errors/mod.ts";
import type { Random } from "../math/mod.ts";
import { applyRows, invertRows, type SparseRows } from "./binary_matrix.ts";
import { clampLlr, hardDecisions } from "./convolutional.ts";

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

/**
 * A systematic binary code given by sparse parity checks: the data bits, then one bit a check.
 * Belief propagation promises no number of corrected errors.
 */
export class LdpcCode {
  readonly length: number;
  readonly #dataPart: SparseRows;
  readonly #parityInverse: SparseRows;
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
    this.#parityInverse = inverse;
  }

  encode(data: ArrayLike<number>): Uint8Array {
    if (data.length !== this.dataLength) {
      throw new UsageError(`The code takes ${this.dataLength} bits, not ${data.length}.`);
    }
    const word = new Uint8Array(this.length);
    word.set(data);
    word.set(applyRows(this.#parityInverse, applyRows(this.#dataPart, data)), this.dataLength);
    return word;
  }

  satisfiedBy(bits: ArrayLike<number>): boolean {
    return !applyRows(this.checks, bits).includes(1);
  }

  /** Belief propagation (Gallager, 1963) on LLRs, until every check holds. */
  decode(llrs: ArrayLike<number>, maxIterations = 100): SoftDecoding {
    return this.decodeSerially(() => llrs, maxIterations);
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
    const messages = new Float64Array(this.#edges.length), added = new Float64Array(this.length);
    const beliefs = new Float64Array(this.length);
    for (let iterations = 1;; iterations++) {
      const llrs = inner(added);
      if (llrs.length !== this.length) {
        throw new UsageError(`The code needs ${this.length} LLRs, not ${llrs.length}.`);
      }
      for (let k = 0; k < beliefs.length; k++) beliefs[k] = llrs[k] + added[k];
      this.#propagate(beliefs, messages, added);
      for (let k = 0; k < beliefs.length; k++) beliefs[k] = llrs[k] + added[k];
      const bits = hardDecisions(beliefs), converged = this.satisfiedBy(bits);
      if (converged || iterations >= maxIterations) return { bits, converged, iterations };
    }
  }

  /** Each check tells each of its bits what the others imply, by the tanh rule. */
  #propagate(beliefs: Float64Array, messages: Float64Array, added: Float64Array): void {
    const edges = this.#edges, halves = new Float64Array(edges.length);
    added.fill(0);
    let first = 0;
    for (const { length } of this.checks) {
      let product = 1;
      for (let edge = first; edge < first + length; edge++) {
        const odds = Math.exp(clampLlr(beliefs[edges[edge]] - messages[edge]));
        messages[edge] = product;
        product *= halves[edge] = (odds - 1) / (odds + 1);
      }
      product = ALMOST_ONE;
      for (let edge = first + length - 1; edge >= first; edge--) {
        const others = messages[edge] * product;
        added[edges[edge]] += messages[edge] = Math.log((1 + others) / (1 - others));
        product *= halves[edge];
      }
      first += length;
    }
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
