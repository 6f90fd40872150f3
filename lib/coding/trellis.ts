// The trellis of a convolutional code of constraint length 7, as Viterbi and BCJR both cross it.
import { UsageError } from "../errors/mod.ts";

/** A state is the last six bits, the newest on top. */
export const STATES = 64, HALF = 32;

/**
 * States 2j and 2j + 1 both lead to j and j + 32: that is butterfly j. Each generator taps both
 * ends of the register, so those four branches carry only one pair of symbols and its opposite.
 * This lists the eight butterflies of pair 0, then the eight of pair 1, and so on.
 * @param outputs The pair of symbols, from 0 to 3, for each content of the seven-bit register.
 */
export function butterfliesByPair(outputs: Uint8Array): Uint8Array {
  return new Uint8Array(HALF).map((_, j) => j).sort((a, b) => outputs[2 * a] - outputs[2 * b]);
}

export function stepsOf(llrs: ArrayLike<number>): number {
  if (llrs.length % 2 === 0) return llrs.length / 2;
  throw new UsageError(`Symbols come in pairs, so there cannot be ${llrs.length}.`);
}

let table = new Float64Array(0);

/** Room for a number for each state, before and after each step. Every call gives the same room. */
export function tableFor(steps: number): Float64Array {
  const size = STATES * (steps + 1);
  return table.length >= size ? table : table = new Float64Array(size);
}
