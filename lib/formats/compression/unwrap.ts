import { DataError } from "../../errors/mod.ts";
import type { Input } from "../format.ts";
import { isText, normaliseEncoding } from "../text/encoding.ts";
import { gunzip, isGzip } from "./gzip.ts";
import { Allowance, MAX_LAYERS } from "./limits.ts";
import { isLzw, lzwStreams, uncompress } from "./lzw.ts";
import { isTar, untar } from "./tar.ts";
import { isZip, unzip } from "./zip.ts";

/**
 * Where a compressed file follows plain text, as `cat` leaves them; −1 if none does.
 * @param isUnpacked Spares text that was itself compressed the search, if it ends as text.
 */
function compressedAfterText(bytes: Uint8Array, isUnpacked: boolean): number {
  if (!isText(bytes.subarray(0, 64)) || (isUnpacked && isText(bytes.subarray(-256)))) return -1;
  const at = bytes.indexOf(0x1f), rest = bytes.subarray(at);
  return at > 0 && (isGzip(rest) || isLzw(rest)) && isText(bytes.subarray(0, at)) ? at : -1;
}

function* peel(input: Input, allowance: Allowance, layers: number): Generator<Input> {
  const { bytes } = input;
  const piece = (bytes: Uint8Array) => ({ ...input, bytes, warnings: [...input.warnings] });
  function* inside(inner: () => Iterable<Input>) {
    if (layers === MAX_LAYERS) {
      throw new DataError(
        `${input.name} has more than the limit of ${MAX_LAYERS} layers of compression.`,
      );
    }
    allowance.begin();
    for (const member of inner()) yield* peel(member, allowance, layers + 1);
  }
  if (isZip(bytes)) yield* inside(() => unzip(input, allowance));
  else if (isTar(bytes)) yield* inside(() => untar(input));
  else if (isGzip(bytes)) yield* inside(() => gunzip(input, allowance).map(piece));
  else if (isLzw(bytes)) {
    for (const stream of lzwStreams(bytes)) {
      yield* inside(() => [piece(uncompress(piece(stream), allowance))]);
    }
  } else {
    const end = compressedAfterText(bytes, layers > 0);
    yield piece(normaliseEncoding(end < 0 ? bytes : bytes.subarray(0, end)));
    if (end > 0) yield* peel(piece(bytes.subarray(end)), allowance, layers);
  }
}

/**
 * Undoes compression and text encoding. Every reader's bytes pass through here. An archive gives its
 * members, and a join of files that were compressed in different ways gives each under the one name.
 */
export function unwrap(content: Uint8Array | string, name: string): Generator<Input> {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  return peel({ name, bytes, warnings: [] }, new Allowance(name, bytes.length), 0);
}
