// The rate-1/2 convolutional code of constraint length 7, with generators 171 and 133 in octal.
// Bits take one element each. Soft values are log-likelihood ratios (LLRs), ln P(0)/P(1).
import { BcjrDecoder } from "./bcjr.ts";
import { bitParity } from "./bits.ts";
import { toOdds } from "./soft.ts";
import { butterfliesByPair, HALF, STATES, stepsOf, tableFor } from "./trellis.ts";

/**
 * Blocks start in the zero state, and the decoders expect six zeros at the end to return to it.
 * It corrects any four wrong symbols.
 */
export class ConvolutionalCode {
  /** The two symbols, as a number from 0 to 3, for each content of the seven-bit register. */
  readonly #outputs: Uint8Array;
  readonly #butterflies: Uint8Array;

  /** Galileo inverts the second symbol of each pair. */
  constructor({ invertSecond = false }: { invertSecond?: boolean } = {}) {
    this.#outputs = new Uint8Array(2 * STATES).map((_, register) =>
      (bitParity(register & 0o171) << 1) | (bitParity(register & 0o133) ^ Number(invertSecond))
    );
    this.#butterflies = butterfliesByPair(this.#outputs);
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
    const steps = stepsOf(llrs), scores = tableFor(steps), butterflies = this.#butterflies;
    const plain = this.#withoutErrors(llrs);
    if (plain) return plain;
    /** How well a pair of symbols agrees with what was heard. */
    const gainOf = (step: number, pair: number) =>
      (1 - (pair & 2)) * llrs[2 * step] + (1 - 2 * (pair & 1)) * llrs[2 * step + 1];
    // A path from any other state starts further behind than it can make up.
    let reach = 0;
    for (let k = 0; k < llrs.length; k++) reach += Math.abs(llrs[k]);
    scores.fill(-4 * reach, 1, STATES)[0] = 0;
    for (let step = 0, at = 0; step < steps; step++, at += STATES) {
      for (let pair = 0; pair < 4; pair++) {
        const gain = gainOf(step, pair);
        for (let k = 8 * pair; k < 8 * pair + 8; k++) {
          // The better of even ± gain and odd ∓ gain, by max(a, b) = (a + b)/2 + |a − b|/2. To
          // compare them is several times slower, since in noise the processor cannot guess the winner.
          const j = butterflies[k], even = scores[at + 2 * j], odd = scores[at + 2 * j + 1];
          const mean = 0.5 * (even + odd), lead = 0.5 * (even - odd);
          scores[at + STATES + j] = mean + Math.abs(lead + gain);
          scores[at + STATES + HALF + j] = mean + Math.abs(lead - gain);
        }
      }
    }
    const bits = new Uint8Array(steps), path = new Int8Array(steps + 1).fill(-1);
    for (let end = Math.min(traceback + 1, steps), settled = 0; end <= steps; end++) {
      let state = 0;
      for (let other = 1; end < steps && other < STATES; other++) {
        if (scores[STATES * end + other] > scores[STATES * end + state]) state = other;
      }
      // Once it meets the path traced before, the rest is the same.
      for (let step = end - 1; step >= settled && path[step + 1] !== state; step--) {
        path[step + 1] = state;
        const gain = gainOf(step, this.#outputs[2 * state]);
        const even = 2 * state % STATES, at = STATES * step + even;
        state = even + Number(scores[at] + gain < scores[at + 1] - gain);
      }
      do bits[settled] = path[settled + 1] >> 5; while (++settled < steps && end === steps);
    }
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
    return new BcjrDecoder(this.#butterflies, llrs, start, count);
  }

  /** The bits, if the signs of the LLRs already spell a codeword: no other can be more likely. */
  #withoutErrors(llrs: ArrayLike<number>): Uint8Array | null {
    const bits = new Uint8Array(llrs.length / 2);
    let state = 0;
    for (let step = 0; step < bits.length; step++) {
      const pair = 2 * Number(llrs[2 * step] < 0) + Number(llrs[2 * step + 1] < 0);
      const bit = bits[step] = Number(pair !== this.#outputs[state]), register = (bit << 6) | state;
      if (pair !== this.#outputs[register]) return null;
      state = register >> 1;
    }
    return state === 0 ? bits : null;
  }
}
