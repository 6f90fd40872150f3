import { isText } from "../text/encoding.ts";
import type { Allowance } from "./limits.ts";

/** Bytes given to the inflater at a time, which bounds its output between checks of the limits. */
const PIECE = 1 << 16;

// Table k advances the CRC by a byte and then k zero bytes, so four bytes take one step.
const CRC_TABLES = new Int32Array(4 * 256);
for (let k = 0; k < CRC_TABLES.length; k++) {
  let crc = k < 256 ? k : CRC_TABLES[k - 256];
  for (let bit = 0; bit < 8; bit++) crc = crc >>> 1 ^ (crc & 1 ? 0xedb88320 : 0);
  CRC_TABLES[k] = crc;
}

/** The CRC-32 of gzip and zip, continued from that of the bytes before. */
export function crc32(bytes: Uint8Array, before = 0): number {
  const table = CRC_TABLES, view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let crc = ~before, at = 0;
  for (const end = bytes.length - 4; at <= end; at += 4) {
    crc ^= view.getInt32(at, true);
    crc = table[768 + (crc & 255)] ^ table[512 + (crc >>> 8 & 255)] ^
      table[256 + (crc >>> 16 & 255)] ^ table[crc >>> 24];
  }
  for (; at < bytes.length; at++) crc = crc >>> 8 ^ table[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}

/** Gathers an inflater's output within the limits, with its checksum. */
export class Inflation {
  /** Of the output since they were last set to zero. */
  crc = 0;
  size = 0;
  readonly #chunks: Uint8Array[] = [];
  #share = 0;

  constructor(readonly allowance: Allowance) {}

  readonly take = (chunk: Uint8Array): void => {
    this.allowance.spend(chunk.length, this.#share);
    this.#chunks.push(chunk);
    this.crc = crc32(chunk, this.crc);
    this.size += chunk.length;
  };

  /** Pushes all of `bytes` through the stream, whether or not they reach its end. */
  run(stream: { push(chunk: Uint8Array): void }, bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += PIECE) {
      this.#share = Math.min(1, (at + PIECE) / bytes.length);
      stream.push(bytes.subarray(at, at + PIECE));
    }
  }

  output(): Uint8Array {
    const whole = new Uint8Array(this.#chunks.reduce((sum, { length }) => sum + length, 0));
    this.#chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
    return whole;
  }
}

/**
 * What a deflate stream gives that was cut short. The inflater holds back a stored block until it is
 * whole, and data that was already compressed starts with one of up to 64 kB.
 */
export function salvage(inflation: Inflation, stream: Uint8Array): Uint8Array {
  const output = inflation.output(), startsStored = (stream[0] & 0b110) === 0;
  return wholeLines(output.length === 0 && startsStored ? stream.subarray(5) : output);
}

/** Text that was cut short, less its unfinished last line. Binary data stays as it is. */
export function wholeLines(bytes: Uint8Array): Uint8Array {
  const end = isText(bytes.subarray(0, 256)) ? bytes.lastIndexOf(10) + 1 : 0;
  return end > 0 ? bytes.subarray(0, end) : bytes;
}
