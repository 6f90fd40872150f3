// The (32, 26) Hamming code of GPS LNAV words: IS-GPS-200, section 20.3.5 and table 20-XIV.
import { bitParity } from "./bits.ts";

/** D25 to D30: the bit of the previous word, and the data bits d1–d24, that each one sums. */
export const GPS_PARITY_EQUATIONS: readonly { previous: 29 | 30; data: readonly number[] }[] = [
  { previous: 29, data: [1, 2, 3, 5, 6, 10, 11, 12, 13, 14, 17, 18, 20, 23] },
  { previous: 30, data: [2, 3, 4, 6, 7, 11, 12, 13, 14, 15, 18, 19, 21, 24] },
  { previous: 29, data: [1, 3, 4, 5, 7, 8, 12, 13, 14, 15, 16, 19, 20, 22] },
  { previous: 30, data: [2, 4, 5, 6, 8, 9, 13, 14, 15, 16, 17, 20, 21, 23] },
  { previous: 30, data: [1, 3, 5, 6, 7, 9, 10, 14, 15, 16, 17, 18, 21, 22, 24] },
  { previous: 29, data: [3, 5, 6, 8, 9, 10, 11, 13, 15, 19, 22, 23, 24] },
];

const DATA_BITS = 0xffffff;

/** Over D29*, D30* and then d1–d24. */
const MASKS = GPS_PARITY_EQUATIONS.map(({ previous, data }) =>
  data.reduce((mask, bit) => mask | (1 << (24 - bit)), 1 << (54 - previous))
);

/**
 * The six parity bits of 24 data bits. Only the last two bits of the previous word matter.
 * The code detects up to three wrong bits in a word.
 */
export function gpsParity(data: number, previousWord: number): number {
  const covered = ((previousWord & 3) << 24) | (data & DATA_BITS);
  return MASKS.reduce((parity, mask) => (parity << 1) | bitParity(covered & mask), 0);
}

/** The 30 bits that are sent: the data, inverted if the previous word ended in 1, then the parity. */
export function encodeGpsWord(data: number, previousWord: number): number {
  return (((previousWord & 1 ? ~data : data) & DATA_BITS) << 6) | gpsParity(data, previousWord);
}

/** The 24 data bits of a word as received, in either polarity, and whether its parity holds. */
export function decodeGpsWord(
  word: number,
  previousWord: number,
): { data: number; valid: boolean } {
  const data = ((previousWord & 1 ? ~word : word) >>> 6) & DATA_BITS;
  return { data, valid: gpsParity(data, previousWord) === (word & 63) };
}
