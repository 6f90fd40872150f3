import { DataError } from "../../errors/mod.ts";
import type { Input } from "../format.ts";
import { byteString, decodeText } from "../text/encoding.ts";
import { wholeLines } from "./inflate.ts";
import { memberName } from "./members.ts";

// POSIX's ustar and pax, with GNU's long names. It is read here, and not by a library, so that the
// start of an archive is enough to identify it and a cut one gives what is whole.
const BLOCK = 512, SIZE_AT = 124, CHECKSUM_AT = 148, TYPE_AT = 156, MAGIC_AT = 257, PREFIX_AT = 345;

function textAt(bytes: Uint8Array, at: number, width: number): string {
  const field = bytes.subarray(at, at + width), end = field.indexOf(0);
  return decodeText(end < 0 ? field : field.subarray(0, end));
}

function octalAt(bytes: Uint8Array, at: number, width: number): number {
  const digits = textAt(bytes, at, width).trim();
  return /^[0-7]+$/.test(digits) ? parseInt(digits, 8) : NaN;
}

/** The oldest archives have no magic word, so a header is known by its checksum. */
export function isTar(bytes: Uint8Array): boolean {
  const stated = octalAt(bytes, CHECKSUM_AT, 8), header = bytes.subarray(0, BLOCK);
  return stated > 0 && header.length === BLOCK && header.includes(0) &&
    stated === header.reduce((sum, byte, k) => sum + counted(byte, k), 0);
}

/** The checksum's own field counts as blanks. */
function counted(byte: number, at: number): number {
  return at >= CHECKSUM_AT && at < TYPE_AT ? 32 : byte;
}

function pathOf(header: Uint8Array): string {
  const isPosix = byteString(header.subarray(MAGIC_AT, MAGIC_AT + 6)) === "ustar\0";
  const prefix = isPosix ? textAt(header, PREFIX_AT, 155) : "";
  return (prefix && `${prefix}/`) + textAt(header, 0, 100);
}

/** The files in a tar archive, named `ARCHIVE/MEMBER`, without folders, links and hidden files. */
export function untar({ name, bytes, warnings }: Input): Input[] {
  const members: Input[] = [];
  let longPath: string | undefined, hasEnded = false;
  for (let at = 0; at + BLOCK <= bytes.length;) {
    const header = bytes.subarray(at, at += BLOCK);
    // Blocks of zeros end an archive, but another may be joined to it.
    hasEnded = header.every((byte) => byte === 0);
    if (hasEnded) continue;
    const size = octalAt(header, SIZE_AT, 12), type = textAt(header, TYPE_AT, 1);
    if (!isTar(header) || Number.isNaN(size)) {
      throw new DataError(`${name} is a damaged tar archive (a header is wrong). Fetch it again.`);
    }
    const data = bytes.subarray(at, at + size);
    at += BLOCK * Math.ceil(size / BLOCK);
    if (type === "L") longPath = textAt(data, 0, size);
    else if (type === "x") longPath = /^\d+ path=(.*)$/m.exec(decodeText(data))?.[1];
    else if (type !== "K") {
      const member = memberName(name, longPath ?? pathOf(header));
      longPath = undefined;
      if (!member || !/^[07]?$/.test(type)) continue;
      const content = data.length < size ? wholeLines(data) : data;
      members.push({ name: member, bytes: content, warnings: [...warnings] });
    }
  }
  const cut = `${name}: the tar archive is truncated; only what precedes the cut was read.`;
  if (!hasEnded) members.at(-1)?.warnings.push(cut);
  return members;
}
