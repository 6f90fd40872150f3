import { DataError, messageOf } from "../../errors/mod.ts";
import { fflate } from "../../packages/mod.ts";
import type { Input } from "../format.ts";
import { decodeText } from "../text/encoding.ts";
import { Inflation, salvage } from "./inflate.ts";
import type { Allowance } from "./limits.ts";
import { memberName } from "./members.ts";

// PKWARE's APPNOTE, section 4.3. Only the members' own headers are read, not the directory at the
// end, so that the start of an archive is enough to identify it and a cut one gives what is whole.
const MEMBER = 0x04034b50, DIRECTORY = 0x02014b50, HEADER_SIZE = 30;
const ENCRYPTED = 1, SIZES_FOLLOW = 8, STORED = 0, DEFLATED = 8, ZIP64_SIZE = 0xffffffff;

interface Extent {
  /** The end of the member's data, and the start of the next header. */
  end: number;
  next: number;
  crc: number;
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;
}

/** A streaming writer puts the CRC and sizes after the data, in one of four layouts. */
function extentByDescriptor(view: DataView, start: number): Extent {
  for (let next = start + 12; next + 4 <= view.byteLength; next++) {
    const mark = view.getUint32(next, true);
    if (mark !== MEMBER && mark !== DIRECTORY) continue;
    for (const [length, crcAt] of [[16, 12], [12, 12], [24, 20], [20, 20]]) {
      if (view.getUint32(next - crcAt + 4, true) === next - length - start) {
        return { end: next - length, next, crc: view.getUint32(next - crcAt, true) };
      }
    }
  }
  return { end: Infinity, next: Infinity, crc: 0 };
}

function extentByHeader(view: DataView, header: number, extra: number, start: number): Extent {
  let size = view.getUint32(header + 18, true);
  for (; size === ZIP64_SIZE && extra + 20 <= start; extra += 4 + view.getUint16(extra + 2, true)) {
    if (view.getUint16(extra, true) === 1) size = Number(view.getBigUint64(extra + 12, true));
  }
  return { end: start + size, next: start + size, crc: view.getUint32(header + 14, true) };
}

function extract(name: string, method: number, data: Uint8Array, allowance: Allowance): Inflation {
  const inflation = new Inflation(allowance);
  if (method !== STORED && method !== DEFLATED) {
    throw new DataError(
      `${name} uses zip method ${method}, which is not supported. Unzip it first.`,
    );
  }
  allowance.begin();
  try {
    inflation.run(
      method === STORED ? { push: inflation.take } : new fflate.Inflate(inflation.take),
      data,
    );
  } catch (error) {
    if (error instanceof DataError) throw error;
    throw new DataError(`${name} is damaged in its archive (${messageOf(error)}). Fetch it again.`);
  }
  return inflation;
}

/** The files in a zip archive, named `ARCHIVE/MEMBER`, without folders and hidden files. */
export function* unzip({ name, bytes, warnings }: Input, allowance: Allowance): Generator<Input> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const markAt = (at: number) => at + HEADER_SIZE <= bytes.length ? view.getUint32(at, true) : 0;
  for (let at = 0; markAt(at) === MEMBER;) {
    const flags = view.getUint16(at + 6, true), method = view.getUint16(at + 8, true);
    const extra = at + HEADER_SIZE + view.getUint16(at + 26, true);
    const start = extra + view.getUint16(at + 28, true);
    if (start > bytes.length) return;
    const member = memberName(name, decodeText(bytes.subarray(at + HEADER_SIZE, extra)));
    const { end, next, crc } = flags & SIZES_FOLLOW
      ? extentByDescriptor(view, start)
      : extentByHeader(view, at, extra, start);
    at = next;
    if (!member) continue;
    const notes = [...warnings], isCut = end > bytes.length;
    if (flags & ENCRYPTED) throw new DataError(`${member} is encrypted. Unzip it first.`);
    const inflation = extract(member, method, bytes.subarray(start, end), allowance);
    if (!isCut && inflation.crc !== crc) {
      throw new DataError(
        `${member} is damaged in its archive (its checksum is wrong). Fetch it again.`,
      );
    }
    const nextStart = next + HEADER_SIZE <= bytes.length
      ? next + HEADER_SIZE + view.getUint16(next + 26, true) + view.getUint16(next + 28, true)
      : Infinity;
    if (markAt(next) !== DIRECTORY && (markAt(next) !== MEMBER || nextStart > bytes.length)) {
      notes.push(`${name}: the zip archive is truncated; only what precedes the cut was read.`);
    }
    const content = isCut ? salvage(inflation, bytes.subarray(start)) : inflation.output();
    yield { name: member, bytes: content, warnings: notes };
  }
}
