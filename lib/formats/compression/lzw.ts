import { DataError } from "../../errors/mod.ts";
import type { Input } from "../format.ts";
import type { Allowance } from "./limits.ts";

const HEADER_SIZE = 3, CLEAR = 256, FIRST_WIDTH = 9;

export function isLzw(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x9d;
}

/** Whether nine-bit codes of text follow a header here: each a character, or a phrase made by then. */
function startsText(bytes: Uint8Array, at: number): boolean {
  for (let k = 0; k < 48; k++) {
    const byte = at + HEADER_SIZE + (FIRST_WIDTH * k >> 3);
    const code = (bytes[byte] | bytes[byte + 1] << 8) >> (FIRST_WIDTH * k & 7) & 511;
    if (code < CLEAR ? code < 9 || code > 126 : code > CLEAR + k) return false;
  }
  return true;
}

/** The `.Z` files that were joined. Nothing marks the end of one, so the next is known by its start. */
export function lzwStreams(bytes: Uint8Array): Uint8Array[] {
  const starts = [0];
  for (let at = 1; (at = bytes.indexOf(0x9d, at + 1)) > 0;) {
    if (bytes[at - 1] === 0x1f && startsText(bytes, at - 1)) starts.push(at - 1);
  }
  return starts.map((start, k) => bytes.subarray(start, starts[k + 1]));
}

/**
 * Undoes Unix `compress` (`.Z`). The format has no checksum and no end mark, so a cut is left for
 * the content's reader to find. Every phrase is a stretch of the output, and is copied from there.
 */
export function uncompress({ name, bytes }: Input, allowance: Allowance): Uint8Array {
  const damaged = (cause: string) =>
    new DataError(`${name} is a damaged .Z file (${cause}). Fetch it again.`);
  const maxWidth = bytes[2] & 0x1f, firstFree = bytes[2] & 0x80 ? CLEAR + 1 : CLEAR;
  if (maxWidth < FIRST_WIDTH || maxWidth > 16) throw damaged("its header is not valid");
  const starts = new Uint32Array(1 << maxWidth), lengths = new Uint32Array(1 << maxWidth);
  let out = new Uint8Array(4 * bytes.length), size = 0, counted = 0;
  let width = FIRST_WIDTH, free = firstFree, lastLength = 0;
  // Codes come in groups of eight, and a change of width discards the rest of the group.
  for (let group = HEADER_SIZE; group < bytes.length;) {
    const base = group, bits = 8 * Math.min(width, bytes.length - group);
    group += width;
    for (let bit = 0; bit + width <= bits; bit += width) {
      const at = base + (bit >> 3);
      const code = (bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16) >> (bit & 7) &
        (1 << width) - 1;
      if (code === CLEAR && firstFree > CLEAR) {
        [width, free, lastLength] = [FIRST_WIDTH, firstFree, 0];
        break;
      }
      if (lastLength > 0 && free < starts.length) {
        starts[free] = size - lastLength;
        lengths[free++] = lastLength + 1;
      }
      if (code >= free) throw damaged("it uses a code that it has not defined");
      lastLength = code < CLEAR ? 1 : lengths[code];
      if (size + lastLength > out.length) {
        allowance.spend(size - counted, at / bytes.length);
        counted = size;
        const larger = new Uint8Array(Math.ceil(1.25 * (size + lastLength)));
        larger.set(out);
        out = larger;
      }
      if (code < CLEAR) out[size++] = code;
      else for (let k = starts[code], end = k + lastLength; k < end; k++) out[size++] = out[k];
      if (free >> width > 0 && width < maxWidth) {
        width++;
        break;
      }
    }
  }
  allowance.spend(size - counted, 1);
  return out.subarray(0, size);
}
