// From a page's bits to the symbols on the signal, and back: Galileo OS SIS ICD 2.1, section 4.1.4.
import { blockInterleave, ConvolutionalCode, packBits, unpackBits } from "../../coding/mod.ts";
import { UsageError } from "../../errors/mod.ts";
import { INAV_SECONDARY_SYNC } from "./page.ts";

/** Symbols a second, and so in half a page. */
export const INAV_SYMBOL_RATE = 250;

/** I/NAV's convolutional code: (171, 133), with the second symbol inverted. */
export const INAV_CODE: ConvolutionalCode = new ConvolutionalCode({ invertSecond: true });

const SYNC = [0, 1, 0, 1, 1, 0, 0, 0, 0, 0], ROWS = 8, HALF_BITS = 120, CODED = 2 * HALF_BITS;

/** For each symbol after the sync, its place in the encoder's output. */
const INTERLEAVED = blockInterleave(new Uint8Array(CODED).map((_, k) => k), ROWS);

/** The 500 symbols of a page, one element each: for each half, the sync and the interleaved code. */
export function inavSymbols(pageBits: Uint8Array): Uint8Array {
  // Some loggers leave other bits where the six zeros of each tail belong.
  const bits = unpackBits(pageBits, 2 * HALF_BITS).fill(0, HALF_BITS - 6, HALF_BITS).fill(0, -6);
  const coded = INAV_CODE.encode(bits), symbols = new Uint8Array(2 * INAV_SYMBOL_RATE);
  for (let half = 0; half < 2; half++) {
    const from = CODED * half, to = INAV_SYMBOL_RATE * half + SYNC.length;
    symbols.set(SYNC, to - SYNC.length);
    for (let k = 0; k < CODED; k++) symbols[to + k] = coded[from + INTERLEAVED[k]];
  }
  return symbols;
}

function countHalves({ length }: Float64Array): number {
  if (length % INAV_SYMBOL_RATE === 0) return length / INAV_SYMBOL_RATE;
  throw new UsageError(`${length} symbols are not whole half pages of ${INAV_SYMBOL_RATE}.`);
}

const codedRoom = new Float64Array(CODED);

/** The coded symbols of one half page, in the encoder's order. The next call overwrites them. */
export function codedHalf(llrs: Float64Array, half: number): Float64Array {
  const from = INAV_SYMBOL_RATE * half + SYNC.length;
  for (let k = 0; k < CODED; k++) codedRoom[INTERLEAVED[k]] = llrs[from + k];
  return codedRoom;
}

/** For each whole half page of LLRs, its 240 coded symbols in the encoder's order. */
export function inavCodedHalves(llrs: Float64Array): Float64Array[] {
  return Array.from({ length: countHalves(llrs) }, (_, half) => codedHalf(llrs, half).slice());
}

/**
 * The most likely 240 bits for the 500 LLRs of a page. `inavPage` then checks them.
 * @param options Those of `ConvolutionalCode.viterbi`.
 */
export function decodeInavSymbols(
  llrs: Float64Array,
  options?: { traceback?: number },
): Uint8Array {
  const halves = countHalves(llrs), bits = new Uint8Array(HALF_BITS * halves);
  for (let half = 0; half < halves; half++) {
    bits.set(INAV_CODE.viterbi(codedHalf(llrs, half), options), HALF_BITS * half);
  }
  return packBits(bits);
}

/**
 * The last 16 coded symbols of an odd half page, for each secondary synchronisation pattern. The
 * pattern and the tail are 14 bits, of which the first six only flush the CRC out of the encoder.
 */
export const INAV_SECONDARY_SYNC_SYMBOLS: readonly Uint8Array[] = INAV_SECONDARY_SYNC.map((bits) =>
  INAV_CODE.encode(unpackBits(Uint8Array.of(bits, 0), 14)).slice(-16)
);
