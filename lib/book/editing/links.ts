// Edits in an address. They stand after the #, which no server sees.
import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { digestOf } from "../../notebook/digest.ts";
import type { PageCell } from "../protocol.ts";
import { type CopyCell, isCopy, rebased } from "./reader_copy.ts";

const LAYOUT = 1;

/** In bytes. A short link could otherwise unpack to fill the memory. */
const LARGEST = 1e6;

const digest = (source: string) => digestOf([{ kind: "code", source }]).slice(0, 6);

/** `LAYOUT.DATA`: the cells as deflated JSON, with a digest for each text of the book. */
export function packEdits(cells: readonly CopyCell[]): string {
  const brief = cells.map(({ kind, base, source, deleted }) => ({
    kind,
    base: base && digest(base),
    source: deleted ? undefined : source,
    deleted: deleted || undefined,
  }));
  const bytes = deflateSync(strToU8(JSON.stringify(brief)));
  const text = btoa(strFromU8(bytes, true)).replaceAll("+", "-").replaceAll("/", "_");
  return `${LAYOUT}.${text.replace(/=+$/, "")}`;
}

/** Throws an error whose message is for the reader. */
export function unpackEdits(packed: string, book: readonly PageCell[]): CopyCell[] {
  const [layout, text] = packed.split(".");
  if (Number(layout) > LAYOUT) throw new Error("This link is from a later edition of the book.");
  const texts = new Map(book.map(({ source }) => [digest(source), source]));
  try {
    const bytes = strToU8(atob(text.replaceAll("-", "+").replaceAll("_", "/")), true);
    const brief: CopyCell[] = JSON.parse(
      strFromU8(inflateSync(bytes, { out: new Uint8Array(LARGEST) })),
    );
    const cells = brief.map(({ kind, base, source, deleted }, k) => ({
      id: `own-${k}`,
      kind,
      // If the book has changed the cell, the edit is what is most like it.
      base: base && (texts.get(base) ?? source ?? ""),
      source,
      deleted: deleted === true,
    }));
    if (isCopy(cells)) return rebased(cells, book);
  } catch { /* Said below. */ }
  throw new Error("The edits in this link cannot be read. It may have been cut short.");
}

/** A name for the copy that a link opens. */
export const nameOfLink = (packed: string): string => digestOf([{ kind: "raw", source: packed }]);
