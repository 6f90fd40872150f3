import { DataError, messageOf } from "../../errors/mod.ts";
import { fflate } from "../../packages/mod.ts";
import type { Input } from "../format.ts";
import { isText } from "../text/encoding.ts";
import { Inflation, salvage } from "./inflate.ts";
import { type Allowance, MAX_RATIO } from "./limits.ts";
import { isLzw } from "./lzw.ts";

const TRAILER_SIZE = 8, SHORTEST_FILE = 80;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** What a member must end with: its CRC and its size, modulo 2³². */
function trailerOf({ crc, size }: Inflation): number[] {
  return [crc, size].flatMap((word) => [0, 8, 16, 24].map((shift) => word >>> shift & 255));
}

function holds(bytes: Uint8Array, at: number, wanted: number[]): boolean {
  return bytes[at] === wanted[0] && wanted.every((byte, k) => bytes[at + k] === byte);
}

let emptyMember: Uint8Array | undefined;

/** Whether the stream has reached the end of a member: only then does it accept another. */
function isBetweenMembers(stream: fflate.Gunzip): boolean {
  let accepted = false;
  stream.ondata = () => {};
  stream.onmember = () => void (accepted = true);
  try {
    stream.push(emptyMember ??= gzip(""));
  } catch {
    // It was within a member, where these bytes mean nothing.
  }
  return accepted;
}

/** The first member's deflate stream: after ten bytes, any extra field, name, comment and CRC. */
function firstStream(bytes: Uint8Array): Uint8Array {
  const flags = bytes[3];
  let at = flags & 4 ? 12 + bytes[10] + 256 * bytes[11] : 10;
  for (const text of [8, 16]) if (flags & text) at = bytes.indexOf(0, at) + 1 || bytes.length;
  return bytes.subarray(at + (flags & 2));
}

/** The runtime's zlib, which is several times faster. A browser has none. */
const nativeZlib = () => globalThis.process?.getBuiltinModule?.("zlib");

/** What the first bytes of a gzip file hold, unchecked. Nothing if they are damaged, or in a browser. */
export function inflateStart(bytes: Uint8Array): Uint8Array | undefined {
  const zlib = nativeZlib(), maxOutputLength = MAX_RATIO * bytes.length;
  try {
    const plain = zlib?.gunzipSync(bytes, {
      finishFlush: zlib.constants.Z_SYNC_FLUSH,
      maxOutputLength,
    });
    return plain && new Uint8Array(plain);
  } catch {
    return; // `gunzip` finds out what is wrong.
  }
}

/**
 * The content of one whole member with nothing after it, as nearly every file is. Nothing for
 * any other file, or in a browser.
 */
function inflateNatively(bytes: Uint8Array, allowance: Allowance): Uint8Array | undefined {
  if (bytes.length < SHORTEST_FILE) return;
  const trailer = new DataView(bytes.buffer, bytes.byteOffset + bytes.length - TRAILER_SIZE);
  const crc = trailer.getUint32(0, true), size = trailer.getUint32(4, true);
  const zlib = size <= MAX_RATIO * allowance.size && nativeZlib();
  if (!zlib) return;
  let plain: Uint8Array;
  try {
    // Room to spare lets one chunk hold it all.
    plain = zlib.gunzipSync(bytes, { chunkSize: size + 64, maxOutputLength: size });
  } catch {
    return; // The slower way finds out what is wrong.
  }
  if (plain.length !== size || zlib.crc32(plain) !== crc) return;
  allowance.spend(size, 1);
  return new Uint8Array(plain.buffer, plain.byteOffset, size);
}

/**
 * Inflates every member of a gzip file and checks its CRC (RFC 1952). A file that is cut short
 * gives what it holds, and a warning. Any file in another form that is joined to it comes second.
 */
export function gunzip({ name, bytes, warnings }: Input, allowance: Allowance): Uint8Array[] {
  const plain = inflateNatively(bytes, allowance);
  if (plain) return [plain];
  const damaged = (cause = "its checksum is wrong") =>
    new DataError(`${name} is a damaged gzip file (${cause}). Fetch it again.`);
  const inflation = new Inflation(allowance), stream = new fflate.Gunzip(inflation.take);
  let memberStart = 0, failure: string | undefined;
  stream.onmember = (offset) => {
    if (!holds(bytes, offset - TRAILER_SIZE, trailerOf(inflation))) throw damaged();
    [memberStart, inflation.crc, inflation.size] = [offset, 0, 0];
  };
  try {
    inflation.run(stream, bytes);
  } catch (error) {
    if (error instanceof DataError) throw error;
    // Padding after the last member also comes here; the trailer tells it from damage.
    failure = messageOf(error);
  }
  const trailer = trailerOf(inflation);
  let end = bytes.length;
  const earliest = inflation.size > 0 ? memberStart + TRAILER_SIZE : end;
  while (end >= earliest && !holds(bytes, end - TRAILER_SIZE, trailer)) {
    const at = end > TRAILER_SIZE ? bytes.lastIndexOf(trailer[0], end - TRAILER_SIZE - 1) : -1;
    end = at < 0 ? -1 : at + TRAILER_SIZE;
  }
  if (end >= earliest) {
    const rest = bytes.subarray(end), start = rest.subarray(0, SHORTEST_FILE);
    if (rest.some((byte) => byte > 32)) {
      const isFile = start.length === SHORTEST_FILE && (isText(start) || isLzw(start));
      if (isFile) return [inflation.output(), rest];
      warnings.push(`${name}: ${rest.length} bytes after the gzip data were ignored.`);
    }
    return [inflation.output()];
  }
  if (failure !== undefined || isBetweenMembers(stream)) throw damaged(failure);
  warnings.push(`${name}: the gzip data is truncated; only what precedes the cut was read.`);
  return [salvage(inflation, firstStream(bytes))];
}

/** Compresses a writer's text. The same text always gives the same bytes. */
export function gzip(text: string): Uint8Array {
  return fflate.gzipSync(new TextEncoder().encode(text), { level: 9, mtime: 0 });
}
