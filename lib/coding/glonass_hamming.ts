// The extended Hamming code of a GLONASS string: GLONASS ICD 5.1, section 4.7. A string is 85 bits
// in the order sent, so the document's bit 85 is bit 0 here, and its check bits 8 to 1 come last.
import { bitParity, readBits, writeBits } from "./bits.ts";

const DATA_LENGTH = 77, LENGTH = 85;

/** What an error in each bit adds to the syndrome. The data take the numbers that are no power of 2. */
const SYNDROMES = [
  ...Array.from({ length: 84 }, (_, k) => 84 - k).filter((n) => n & (n - 1)),
  ...[0, 64, 32, 16, 8, 4, 2, 1],
];

function sums(string: Uint8Array, length: number): { syndrome: number; odd: number } {
  let syndrome = 0, odd = 0;
  for (let k = 0; k < length; k++) {
    if (!((string[k >> 3] >> (7 - (k & 7))) & 1)) continue;
    syndrome ^= SYNDROMES[k];
    odd ^= 1;
  }
  return { syndrome, odd };
}

/** The eight check bits for the first 77 bits of a string. */
export function glonassCheckBits(string: Uint8Array): number {
  const { syndrome, odd } = sums(string, DATA_LENGTH);
  return ((odd ^ bitParity(syndrome)) << 7) | syndrome;
}

/** Whether a GLONASS string passes its Hamming check. */
export function isValidGlonassString(string: Uint8Array): boolean {
  return glonassCheckBits(string) === readBits(string, DATA_LENGTH, 8);
}

/** A copy with one wrong bit put right, or null for two. Three wrong bits can be taken for one. */
export function correctGlonassString(string: Uint8Array): Uint8Array | null {
  const { syndrome, odd } = sums(string, LENGTH), corrected = string.slice();
  if (!odd) return syndrome === 0 ? corrected : null;
  const at = SYNDROMES.indexOf(syndrome);
  if (at < 0) return null;
  writeBits(corrected, at, 1, readBits(string, at, 1) ^ 1);
  return corrected;
}
