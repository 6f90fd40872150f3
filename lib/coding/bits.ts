// Bit strings are packed into bytes. Bit 0 is sent first, and is the top bit of byte 0.
import { UsageError } from "../errors/mod.ts";

/** A double holds whole numbers of up to this many bits. */
const MAX_WIDTH = 53;

function checkSpan(bytes: Uint8Array, start: number, width: number): void {
  if (start >= 0 && width >= 0 && start + width <= 8 * bytes.length) return;
  throw new UsageError(`Bits ${start}–${start + width - 1} are outside ${bytes.length} bytes.`);
}

function checkWidth(width: number): void {
  if (width <= MAX_WIDTH) return;
  throw new UsageError(`A number holds ${MAX_WIDTH} bits, not ${width}. Use sliceBits.`);
}

/** The unsigned number in `width` bits from bit `start`. */
export function readBits(bytes: Uint8Array, start: number, width: number): number {
  checkWidth(width);
  checkSpan(bytes, start, width);
  let value = 0;
  for (let at = start, end = start + width; at < end;) {
    const left = 8 - (at & 7), taken = Math.min(left, end - at);
    value = value * (1 << taken) + ((bytes[at >> 3] >> (left - taken)) & ((1 << taken) - 1));
    at += taken;
  }
  return value;
}

/** As `readBits`, in two's complement. */
export function readSignedBits(bytes: Uint8Array, start: number, width: number): number {
  const value = readBits(bytes, start, width);
  return value < 2 ** (width - 1) ? value : value - 2 ** width;
}

/** Overwrites `width` bits from bit `start`. A negative value is written in two's complement. */
export function writeBits(bytes: Uint8Array, start: number, width: number, value: number): void {
  checkWidth(width);
  checkSpan(bytes, start, width);
  const range = width <= 30 ? 1 << width : 2 ** width;
  if (!Number.isInteger(value) || value >= range || value < -range / 2) {
    throw new UsageError(`${value} does not fit in ${width} bits.`);
  }
  let rest = value < 0 ? value + range : value;
  for (let end = start + width; end > start;) {
    const shift = -end & 7, taken = Math.min(8 - shift, end - start), size = 1 << taken;
    const low = rest & (size - 1), at = (end - 1) >> 3;
    bytes[at] = (bytes[at] & ~((size - 1) << shift)) | (low << shift);
    rest = (rest - low) / size;
    end -= taken;
  }
}

/** The eight bits from bit `start`, with zeros for any after the end. */
function octetAt(bytes: Uint8Array, start: number): number {
  const at = start >> 3, next = at + 1 < bytes.length ? bytes[at + 1] : 0;
  return (((bytes[at] << 8) | next) >> (8 - (start & 7))) & 255;
}

/** Holds short copies on their way, since a new array would take far longer than the copying. */
const ROOM = new Uint8Array(64);

/** Copies `length` bits of `source`, from bit `from`, into `target` at bit `to`. They may overlap. */
export function copyBits(
  source: Uint8Array,
  from: number,
  length: number,
  target: Uint8Array,
  to: number,
): void {
  if (length <= 0) return;
  checkSpan(source, from, length);
  checkSpan(target, to, length);
  const size = (length + 7) >> 3, copy = size <= ROOM.length ? ROOM : new Uint8Array(size);
  for (let k = 0; k < size; k++) copy[k] = octetAt(source, from + 8 * k);
  for (let done = 0; done < length;) {
    const at = to + done, room = 8 - (at & 7), width = Math.min(room, length - done);
    const mask = ((1 << width) - 1) << (room - width), bits = octetAt(copy, done) >> (at & 7);
    target[at >> 3] = (target[at >> 3] & ~mask) | (bits & mask);
    done += width;
  }
}

/** `length` bits from bit `start`, as new bytes with zeros after the last bit. */
export function sliceBits(bytes: Uint8Array, start: number, length: number): Uint8Array {
  checkSpan(bytes, start, length);
  const out = new Uint8Array((length + 7) >> 3);
  for (let k = 0; k < out.length; k++) out[k] = octetAt(bytes, start + 8 * k);
  if (length & 7) out[out.length - 1] &= 0xff00 >> (length & 7);
  return out;
}

/** Builds a bit string from left to right: `new BitWriter().number(5, 3).bits(key).bytes()`. */
export class BitWriter {
  #bytes = new Uint8Array(64);
  #length = 0;

  /** Bits written so far. */
  get length(): number {
    return this.#length;
  }

  number(value: number, width: number): this {
    const at = this.#extend(width);
    writeBits(this.#bytes, at, width, value);
    return this;
  }

  /** Appends `length` bits of `source` from bit `start`; by default, all of them. */
  bits(source: Uint8Array, start = 0, length: number = 8 * source.length - start): this {
    const at = this.#extend(length);
    copyBits(source, start, length, this.#bytes, at);
    return this;
  }

  zeros(count: number): this {
    this.#extend(count);
    return this;
  }

  /** A copy of what was written, with zeros up to a whole byte. */
  bytes(): Uint8Array {
    return this.#bytes.slice(0, (this.#length + 7) >> 3);
  }

  #extend(width: number): number {
    const at = this.#length;
    this.#length += width;
    if (this.#length > 8 * this.#bytes.length) {
      const larger = new Uint8Array(this.#length >> 2);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return at;
  }
}

/** One element, 0 or 1, for each bit: the form that the channel codes work on. */
export function unpackBits(bytes: Uint8Array, length: number = 8 * bytes.length): Uint8Array {
  checkSpan(bytes, 0, length);
  const bits = new Uint8Array(length);
  for (let k = 0; k < length; k++) bits[k] = (bytes[k >> 3] >> (7 - (k & 7))) & 1;
  return bits;
}

/** The inverse of `unpackBits`, with zeros up to a whole byte. */
export function packBits(bits: ArrayLike<number>): Uint8Array {
  const bytes = new Uint8Array((bits.length + 7) >> 3);
  for (let k = 0, latest = 0; k < bits.length; k++) {
    latest = (latest << 1) | bits[k];
    bytes[k >> 3] = latest << (7 - (k & 7));
  }
  return bytes;
}

/** 1 if a 32-bit word has an odd number of ones, otherwise 0. */
export function bitParity(word: number): number {
  word ^= word >>> 16;
  word ^= word >>> 8;
  word ^= word >>> 4;
  return (0x6996 >> (word & 15)) & 1;
}

/** Whether two arrays have the same length and bytes. */
export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}
