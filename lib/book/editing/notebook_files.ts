// The reader's copy as files for `orbitbook run` and Jupyter.
import { SET_UP_NOTE } from "../../notebook/copy.ts";
import { codeUpTo } from "../../notebook/digest.ts";
import { ipynbOf } from "../../notebook/ipynb.ts";
import { formatIpynb } from "../../notebook/ipynb_file.ts";
import { type CellContent, formatCell, tidy } from "../../notebook/script.ts";
import type { PageCell } from "../protocol.ts";
import { type CopyCell, textOf } from "./reader_copy.ts";

/** As in any copy, each cell that calls `check` has the mark by which it knows of an edit. */
export function notebookFile(
  cells: readonly CopyCell[],
  book: readonly PageCell[],
  format: "ts" | "ipynb",
): string {
  const originals = book.map((cell) => ({ metadata: {}, ...cell }));
  const contents = cells.flatMap((cell): CellContent | [] => {
    const { kind } = cell, source = tidy(kind, textOf(cell));
    if (cell.deleted || !source) return [];
    const k = book.findIndex(({ id }) => id === cell.id);
    const mark = kind === "code" && /\bcheck\(/.test(source) &&
      { original: codeUpTo(originals, k) };
    return { kind, source, metadata: { ...mark, ...book[k]?.metadata } };
  });
  const first = contents.findIndex(({ kind }) => kind === "code");
  if (first >= 0) {
    contents.splice(first, 0, { kind: "markdown", source: SET_UP_NOTE, metadata: {} });
  }
  const script = contents.map(formatCell).join("\n");
  return format === "ts" ? script : formatIpynb(ipynbOf(script));
}
