// From a page's bits to the symbols on the signal, and back: Galileo OS SIS ICD 2.1, section 4.1.4.
import { blockInterleave, ConvolutionalCode, packBits, unpackBits } from "../../coding/mod.ts";
import { UsageError } from "../../errors/mod.ts";
import { INAV_SECONDARY_SYNC } from "./page.ts";

/** Symbols a second, and so in half a page. */
export const INAV_SYMBOL_RATE = 250;

/** I/NAV's convolutional code: (171, 133), with the second symbol inverted. */
export const INAV_CODE: ConvolutionalCode = new ConvolutionalCode({ invertSecond: true });

const SYNC = [0, 1, 0, 1, 1, 0, 0, 0, 0, 0], ROWS = 8, HALF_BITS = 120;

/** For each symbol after the sync, its place in the encoder's output. */
const INTERLEAVED = blockInterleave(new Uint8Array(2 * HALF_BITS).map((_, k) => k), ROWS);

/** The 500 symbols of a page, one element each: for each half, the sync and the interleaved code. */
export function inavSymbols(pageBits: Uint8Array): Uint8Array {
  const bits = unpackBits(pageBits, 2 * HALF_BITS), symbols = new Uint8Array(2 * INAV_SYMBOL_RATE);
  for (const half of [0, 1]) {
    // Some loggers leave other bits where the six zeros of the tail belong.
    const own = bits.subarray(HALF_BITS * half, HALF_BITS * (half + 1)).fill(0, -6);
    const coded = INAV_CODE.encode(own), start = INAV_SYMBOL_RATE * half;
    symbols.set(SYNC, start);
    for (let k = 0; k < coded.length; k++) symbols[start + SYNC.length + k] = coded[INTERLEAVED[k]];
  }
  return symbols;
}

/** For each whole half page of LLRs, its 240 coded symbols in the encoder's order. */
export function inavCodedHalves(llrs: Float64Array): Float64Array[] {
  if (llrs.length % INAV_SYMBOL_RATE) {
    throw new UsageError(`${llrs.length} symbols are not whole half pages of ${INAV_SYMBOL_RATE}.`);
  }
  const halves = [];
  for (let start = SYNC.length; start < llrs.length; start += INAV_SYMBOL_RATE) {
    const coded = new Float64Array(2 * HALF_BITS);
    for (let k = 0; k < coded.length; k++) coded[INTERLEAVED[k]] = llrs[start + k];
    halves.push(coded);
  }
  return halves;
}

/**
 * The most likely 240 bits for the 500 LLRs of a page. `inavPage` then checks them.
 * @param options Those of `ConvolutionalCode.viterbi`.
 */
export function decodeInavSymbols(
  llrs: Float64Array,
  options?: { traceback?: number },
): Uint8Array {
  const halves = inavCodedHalves(llrs), bits = new Uint8Array(HALF_BITS * halves.length);
  halves.forEach((half, k) => bits.set(INAV_CODE.viterbi(half, options), HALF_BITS * k));
  return packBits(bits);
}

/**
 * The last 16 coded symbols of an odd half page, for each secondary synchronisation pattern. The
 * pattern and the tail are 14 bits, of which the first six only flush the CRC out of the encoder.
 */
export const INAV_SECONDARY_SYNC_SYMBOLS: readonly Uint8Array[] = INAV_SECONDARY_SYNC.map((bits) =>
  INAV_CODE.encode(unpackBits(Uint8Array.of(bits, 0), 14)).slice(-16)
);
