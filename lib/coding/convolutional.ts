// The rate-1/2 convolutional code of constraint length 7, with generators 171 and 133 in octal.
// Bits take one element each. Soft values are log-likelihood ratios (LLRs), ln P(0)/P(1).
import { refuse } from "../errors/arguments.ts";
import { BcjrDecoder } from "./bcjr.ts";
import { bitParity } from "./bits.ts";
import { toOdds } from "./soft.ts";
import { rowsFor, stepsOf } from "./trellis.ts";

// Not imported, because the compiler folds only a module's own constants into its loops.
const STATES = 64, HALF = 32;

/**
 * Blocks start in the zero state, and the decoders expect six zeros at the end to return to it.
 * It corrects any four wrong symbols.
 */
export class ConvolutionalCode {
  /** The two symbols, as a number from 0 to 3, for each content of the seven-bit register. */
  readonly #outputs: Uint8Array;

  /** Galileo inverts the second symbol of each pair. */
  constructor({ invertSecond = false }: { invertSecond?: boolean } = {}) {
    this.#outputs = new Uint8Array(2 * STATES).map((_, register) =>
      (bitParity(register & 0o171) << 1) | (bitParity(register & 0o133) ^ Number(invertSecond))
    );
  }

  encode(bits: ArrayLike<number>): Uint8Array {
    const symbols = new Uint8Array(2 * bits.length);
    for (let k = 0, register = 0; k < bits.length; k++) {
      register = (bits[k] << 6) | (register >> 1);
      symbols[2 * k] = this.#outputs[register] >> 1;
      symbols[2 * k + 1] = this.#outputs[register] & 1;
    }
    return symbols;
  }

  /**
   * The most likely sequence of bits (Viterbi, 1967). The scale of the LLRs does not matter.
   * @param traceback Settles each bit this many steps later, from the best state at that time, as a
   *   decoder with little memory does. Default: at the end of the block, which is the best.
   */
  viterbi(
    llrs: ArrayLike<number>,
    { traceback = Infinity }: { traceback?: number } = {},
  ): Uint8Array {
    if (!(traceback >= 0) || traceback % 1 > 0) refuse("A traceback of whole steps", traceback);
    const steps = stepsOf(llrs), bits = new Uint8Array(steps), outputs = this.#outputs;
    if (this.#readWithoutErrors(llrs, bits)) return bits;
    let reach = 0;
    for (let k = 0; k < llrs.length; k++) reach += Math.abs(llrs[k]);
    if (reach === Infinity) return this.viterbi(madeFinite(llrs), { traceback });
    const scores = this.#bestScores(llrs, reach);
    // Until the end, `bits` holds the state after each step of the path traced last.
    bits.fill(STATES);
    for (let end = Math.min(traceback + 1, steps), settled = 0; end <= steps; end++, settled++) {
      let state = end < steps ? placeOfMost(scores[end]) : 0;
      // Once it meets the path traced before, the rest is the same.
      for (let step = end - 1; step >= settled && bits[step] !== state; step--) {
        bits[step] = state;
        const gain = gainOf(llrs, step, outputs[2 * state]), even = 2 * state & (STATES - 1);
        state = even + Number(scores[step][even] + gain < scores[step][even + 1] - gain);
      }
    }
    for (let step = 0; step < steps; step++) bits[step] >>= 5;
    return bits;
  }

  /**
   * What the symbols and the other bits' priors say of each bit (Bahl, Cocke, Jelinek and Raviv,
   * 1974). This is the extrinsic LLR: add the bit's own prior for its a posteriori LLR.
   */
  bcjr(llrs: ArrayLike<number>, priors?: ArrayLike<number>): Float64Array {
    const odds = toOdds(new Float64Array(stepsOf(llrs)).map((_, k) => priors?.[k] || 0));
    this.bcjrDecoder(llrs).decode(odds);
    return odds.map(Math.log);
  }

  /** `bcjr` for iterative decoding, where only the priors of `count` bits from `start` change. */
  bcjrDecoder(
    llrs: ArrayLike<number>,
    start = 0,
    count: number = stepsOf(llrs) - start,
  ): BcjrDecoder {
    return new BcjrDecoder(this.#outputs, llrs, start, count);
  }

  /** Whether the signs of the LLRs already spell a codeword, than which no other is more likely. */
  #readWithoutErrors(llrs: ArrayLike<number>, bits: Uint8Array): boolean {
    let state = 0;
    for (let step = 0; step < bits.length; step++) {
      const pair = 2 * Number(llrs[2 * step] < 0) + Number(llrs[2 * step + 1] < 0);
      const bit = bits[step] = Number(pair !== this.#outputs[state]), register = (bit << 6) | state;
      if (pair !== this.#outputs[register]) return false;
      state = register >> 1;
    }
    return state === 0;
  }

  /**
   * Before and after each step, the score of the best path to each state.
   * @param reach The sum of the LLRs' sizes.
   */
  #bestScores(llrs: ArrayLike<number>, reach: number): readonly Float64Array[] {
    const steps = stepsOf(llrs), scores = rowsFor(steps), outputs = this.#outputs;
    // A path from any other state starts further behind than it can make up.
    scores[0].fill(-4 * reach)[0] = 0;
    for (let step = 0; step < steps; step++) {
      const before = scores[step], after = scores[step + 1];
      GAINS[3] = -(GAINS[0] = llrs[2 * step] + llrs[2 * step + 1]);
      GAINS[2] = -(GAINS[1] = llrs[2 * step] - llrs[2 * step + 1]);
      for (let j = 0; j < HALF; j += 4) {
        const pair = outputs[2 * j], gain = GAINS[pair], next = GAINS[pair ^ 1];
        select(before, after, j, gain);
        select(before, after, j + 1, next);
        select(before, after, j + 2, gain);
        select(before, after, j + 3, next);
      }
    }
    return scores;
  }
}

/** A certain symbol need only outweigh all the uncertain ones together. */
function madeFinite(llrs: ArrayLike<number>): number[] {
  const all = Array.from(llrs);
  const rest = all.filter(Number.isFinite).reduce((sum, llr) => sum + Math.abs(llr), 0);
  const certain = Math.min(2 * rest || 1, 1e290);
  return all.map((llr) => Math.max(-certain, Math.min(llr, certain)));
}

const GAINS = new Float64Array(4);

/** How well a pair of symbols agrees with what was heard at a step. */
const gainOf = (llrs: ArrayLike<number>, step: number, pair: number): number =>
  (1 - (pair & 2)) * llrs[2 * step] + (1 - 2 * (pair & 1)) * llrs[2 * step + 1];

/**
 * Butterfly j keeps the better of even ± gain and odd ∓ gain, by max(a, b) = (a + b)/2 + |a − b|/2.
 * To compare them is several times slower, since in noise the processor cannot guess the winner.
 */
const select = (before: Float64Array, after: Float64Array, j: number, gain: number): void => {
  const even = before[2 * j], odd = before[2 * j + 1];
  const mean = 0.5 * (even + odd), lead = 0.5 * (even - odd);
  after[j] = mean + Math.abs(lead + gain);
  after[j + HALF] = mean + Math.abs(lead - gain);
};

function placeOfMost(values: Float64Array): number {
  let place = 0;
  for (let k = 1, most = values[0]; k < values.length; k++) {
    if (values[k] > most) most = values[place = k];
  }
  return place;
}
