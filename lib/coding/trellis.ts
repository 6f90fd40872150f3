// The trellis of a convolutional code of constraint length 7, as Viterbi and BCJR both cross it.
//
// A state is the last six bits, the newest on top. States 2j and 2j + 1 both lead to j and j + 32:
// that is butterfly j. Each generator taps both ends of the register, so those four branches carry
// only one pair of symbols and its opposite. From a j that is a multiple of four, the next three
// butterflies have that pair with its second symbol inverted, as it is, and inverted again.
import { UsageError } from "../errors/mod.ts";

export function stepsOf(llrs: ArrayLike<number>): number {
  if (llrs.length % 2 === 0) return llrs.length / 2;
  throw new UsageError(`Symbols come in pairs, so there cannot be ${llrs.length}.`);
}

const rows: Float64Array[] = [];

/** A number for each state, before and after each step. Every call gives the same rows. */
export function rowsFor(steps: number): readonly Float64Array[] {
  while (rows.length <= steps) rows.push(new Float64Array(64));
  return rows;
}
