import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import type { CellContent } from "./script.ts";

/** The same for two notebooks whose cells say the same, whatever their metadata and outputs. */
export function digestOf(cells: readonly Pick<CellContent, "kind" | "source">[]): string {
  const said = JSON.stringify(
    cells.map(({ kind, source }) => [kind, source.toWellFormed().trim()]),
  );
  return bytesToHex(sha256(utf8ToBytes(said))).slice(0, 16);
}

/** A digest of the code that has run by the end of a cell. */
export function codeUpTo(cells: readonly CellContent[], index: number): string {
  return digestOf(cells.slice(0, index + 1).filter(({ kind }) => kind === "code")).slice(0, 8);
}

/**
 * Whether a cell was copied from another notebook, and it or any code before it has changed since.
 * A copy's cell has the digest as `original` in its metadata; a cell of one's own has none.
 */
export function isEdited(cells: readonly CellContent[], index: number): boolean {
  const { original } = cells[index].metadata;
  return original !== undefined && original !== codeUpTo(cells, index);
}
