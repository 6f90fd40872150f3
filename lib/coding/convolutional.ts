// The rate-1/2 convolutional code of constraint length 7, with generators 171 and 133 in octal.
// Bits take one element each. Soft values are log-likelihood ratios (LLRs), ln P(0)/P(1).
import { UsageError } from "../errors/mod.ts";
import { bitParity } from "./bits.ts";

/** A state is the last six bits, the newest on top. */
const STATES = 64, HALF = STATES / 2;

/** Beyond this an LLR is taken as certain, which keeps products of probabilities in range. */
export const MAX_LLR = 30;

export function clampLlr(llr: number): number {
  return llr > MAX_LLR ? MAX_LLR : llr < -MAX_LLR ? -MAX_LLR : llr;
}

/** The bits that LLRs point to. */
export function hardDecisions(llrs: ArrayLike<number>): Uint8Array {
  const bits = new Uint8Array(llrs.length);
  for (let k = 0; k < bits.length; k++) bits[k] = llrs[k] < 0 ? 1 : 0;
  return bits;
}

/**
 * Blocks start in the zero state, and the decoders expect six zeros at the end to return to it.
 * It corrects any four wrong symbols.
 */
export class ConvolutionalCode {
  /** The two symbols, as a number from 0 to 3, for each content of the seven-bit register. */
  readonly #outputs: Uint8Array;
  /** The decoders' table of states against steps, kept between calls. */
  #trellis = new Float64Array(0);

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

  // States 2j and 2j + 1 both lead to j and j + 32. Each generator taps both ends of the register,
  // so those four branches carry only one pair of symbols and its opposite.

  /** The most likely sequence of bits (Viterbi, 1967). The scale of the LLRs does not matter. */
  viterbi(llrs: ArrayLike<number>): Uint8Array {
    const steps = llrs.length / 2, scores = this.#table(steps), outputs = this.#outputs;
    const gains = new Float64Array(4);
    const prepare = (step: number) => {
      gains[3] = -(gains[0] = llrs[2 * step] + llrs[2 * step + 1]);
      gains[2] = -(gains[1] = llrs[2 * step] - llrs[2 * step + 1]);
    };
    scores.fill(-1e300, 1, STATES)[0] = 0;
    for (let step = 0, at = 0; step < steps; step++, at += STATES) {
      prepare(step);
      for (let j = 0; j < HALF; j++) {
        const gain = gains[outputs[2 * j]], even = scores[at + 2 * j], odd = scores[at + 2 * j + 1];
        scores[at + STATES + j] = Math.max(even + gain, odd - gain);
        scores[at + STATES + HALF + j] = Math.max(even - gain, odd + gain);
      }
    }
    const bits = new Uint8Array(steps);
    for (let step = steps - 1, state = 0; step >= 0; step--) {
      prepare(step);
      bits[step] = state >> 5;
      const gain = gains[outputs[2 * state]], even = 2 * state % STATES, at = STATES * step + even;
      state = scores[at] + gain >= scores[at + 1] - gain ? even : even + 1;
    }
    return bits;
  }

  /**
   * What the symbols and the other bits' priors say of each bit (Bahl, Cocke, Jelinek and Raviv,
   * 1974). This is the extrinsic LLR: add the bit's own prior for its a posteriori LLR.
   */
  bcjr(llrs: ArrayLike<number>, priors?: ArrayLike<number>): Float64Array {
    const steps = llrs.length / 2, forward = this.#table(steps), outputs = this.#outputs;
    const weights = new Float64Array(4 * steps), odds = new Float64Array(steps);
    forward.fill(0, 1, STATES)[0] = 1;
    for (let step = 0, at = 0, total = 1; step < steps; step++, at += STATES) {
      const first = Math.exp(-clampLlr(llrs[2 * step]));
      const second = Math.exp(-clampLlr(llrs[2 * step + 1])), w = 4 * step, scale = 1 / total;
      const one = odds[step] = priors?.[step] ? Math.exp(-clampLlr(priors[step])) : 1;
      weights[w] = scale;
      weights[w + 1] = scale * second;
      weights[w + 2] = scale * first;
      weights[w + 3] = scale * first * second;
      total = 0;
      for (let j = 0; j < HALF; j++) {
        const same = weights[w + outputs[2 * j]], other = weights[w + 3 - outputs[2 * j]];
        const even = forward[at + 2 * j], odd = forward[at + 2 * j + 1];
        const low = even * same + odd * other, high = one * (even * other + odd * same);
        forward[at + STATES + j] = low;
        forward[at + STATES + HALF + j] = high;
        total += low + high;
      }
    }

    // The weights carry the forward pass's scaling, which keeps the backward pass in range too.
    const extrinsic = new Float64Array(steps);
    let later = new Float64Array(STATES), earlier = new Float64Array(STATES);
    later[0] = 1;
    for (let step = steps - 1; step >= 0; step--) {
      const at = STATES * (step + 1), w = 4 * step, one = odds[step];
      let zeros = 0, ones = 0;
      for (let j = 0; j < HALF; j++) {
        const same = weights[w + outputs[2 * j]], other = weights[w + 3 - outputs[2 * j]];
        const low = later[j], high = later[HALF + j];
        zeros += forward[at + j] * low;
        ones += forward[at + HALF + j] * high;
        earlier[2 * j] = same * low + other * one * high;
        earlier[2 * j + 1] = other * low + same * one * high;
      }
      extrinsic[step] = clampLlr(Math.log(zeros * one / ones));
      const spent = later;
      later = earlier;
      earlier = spent;
    }
    return extrinsic;
  }

  #table(steps: number): Float64Array {
    if (!Number.isInteger(steps)) {
      throw new UsageError(`Symbols come in pairs, so there cannot be ${2 * steps}.`);
    }
    const size = STATES * (steps + 1);
    return this.#trellis.length >= size ? this.#trellis : this.#trellis = new Float64Array(size);
  }
}
