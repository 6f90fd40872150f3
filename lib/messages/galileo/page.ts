// The nominal page of Galileo I/NAV: Galileo OS SIS ICD 2.1, section 4.3.2.
import { copyBits, crc24q, readBits, sliceBits, writeBits } from "../../coding/mod.ts";
import type { Time } from "../../time/mod.ts";
import type { RawMessage } from "../content.ts";

/** A signal that carries I/NAV. */
export type InavSignal = "E1-B" | "E5b-I";

/** Two seconds of I/NAV: the even half page and then the odd one. */
export interface InavPage extends RawMessage {
  readonly signal: InavSignal;
  /** 240 bits, tails included. */
  readonly bits: Uint8Array;
  /** An alert page holds no word. Its CRC spans both signals, so it is never `valid` here. */
  readonly alert: boolean;
  /** 128 bits. */
  readonly word: Uint8Array;
  /** The word's first six bits; 63 is a dummy. */
  readonly wordType: number;
  /** 40 bits. They carry OSNMA on E1-B only, and are zero if the satellite sends none. */
  readonly osnma: Uint8Array;
}

export const PAGE_SECONDS = 2, PAGE_BYTES = 30, WORD_BYTES = 16;

/** The secondary synchronisation patterns of E1-B pages that start at seconds 1, 3 and 5 of six. */
export const INAV_SECONDARY_SYNC: readonly number[] = [0b00000100, 0b00101011, 0b00101111];

/** What E5b-I, and a satellite without the patterns, sends in their place. */
const NO_SECONDARY_SYNC = 0b11111101;

const ODD_HALF = 120, OSNMA_AT = 138, CRC_AT = 202, SYNC_AT = 226;

/** The CRC covers the even half less its tail, and the odd half up to the CRC. */
function pageCrc(bits: Uint8Array): number {
  const covered = bits.slice(0, 25);
  copyBits(bits, ODD_HALF, CRC_AT - ODD_HALF, covered, 114);
  return crc24q(covered, 196);
}

/** Checks 240 bits whose transmission started at `time`, and takes them apart. */
export function inavPage(sat: string, signal: InavSignal, time: Time, bits: Uint8Array): InavPage {
  const word = sliceBits(bits, 2, 128);
  copyBits(bits, ODD_HALF + 2, 16, word, 112);
  const even = readBits(bits, 0, 2), odd = readBits(bits, ODD_HALF, 2);
  const valid = even === 0b00 && odd === 0b10 && pageCrc(bits) === readBits(bits, CRC_AT, 24);
  const alert = even === 0b01 && odd === 0b11, osnma = sliceBits(bits, OSNMA_AT, 40);
  return { sat, signal, time, bits, valid, alert, word, wordType: word[0] >> 2, osnma };
}

/** The 240 bits of the page that carries a word. The search-and-rescue field is left zero. */
export function encodeInavPage(
  word: Uint8Array,
  { osnma, secondarySync = NO_SECONDARY_SYNC }: { osnma?: Uint8Array; secondarySync?: number } = {},
): Uint8Array {
  const bits = new Uint8Array(PAGE_BYTES);
  copyBits(word, 0, 112, bits, 2);
  writeBits(bits, ODD_HALF, 1, 1);
  copyBits(word, 112, 16, bits, ODD_HALF + 2);
  if (osnma) copyBits(osnma, 0, 40, bits, OSNMA_AT);
  writeBits(bits, CRC_AT, 24, pageCrc(bits));
  writeBits(bits, SYNC_AT, 8, secondarySync);
  return bits;
}

/** The pattern that ends the E1-B page which starts at `time`. */
export function inavSecondarySync(time: Time): number {
  return INAV_SECONDARY_SYNC[Math.floor(time.secondOfWeek("GST") % 6 / PAGE_SECONDS)];
}
