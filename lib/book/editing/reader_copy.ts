// A page's cells as the reader has changed them, and how those changes follow a rebuilt book.
import { matchCells } from "../../notebook/sync/match.ts";
import type { Store } from "../browser/store.ts";
import type { PageCell } from "../protocol.ts";

/** A list of these is what is stored. */
export interface CopyCell {
  id: string;
  kind: PageCell["kind"];
  /** The book's text. A cell that the reader added has none. */
  base?: string;
  /** The reader's text, where it differs. */
  source?: string;
  deleted?: boolean;
  /** Since the edit, the book has changed the cell or dropped it, or another tab has overwritten it. */
  fate?: "changed" | "dropped" | "overwritten";
}

export const textOf = ({ source, base }: CopyCell): string => source ?? base ?? "";

export const isChanged = ({ source, deleted }: CopyCell): boolean =>
  source !== undefined || deleted === true;

export function isCopy(value: unknown): value is CopyCell[] {
  const isText = (text: unknown) => text === undefined || typeof text === "string";
  return Array.isArray(value) &&
    value.every((cell) =>
      /^[\w-]+$/.test(cell?.id ?? "") && ["code", "markdown"].includes(cell.kind) &&
      isText(cell.base) && isText(cell.source)
    );
}

/** The book's cells with the changes of `copy`, which may have been made in another edition. */
export function rebased(copy: readonly CopyCell[], book: readonly PageCell[]): CopyCell[] {
  const based = copy.filter(({ base }) => base !== undefined);
  const was = matchCells(
    based.map(({ kind, base }) => ({ kind, source: base!, metadata: {} })),
    book.map((cell) => ({ ...cell, metadata: {} })),
  ).map((k) => based[k ?? -1] as CopyCell | undefined);
  const originals = book.map(({ id, kind, source: base }, k): CopyCell => {
    const old = was[k], source = old?.source === base ? undefined : old?.source;
    const fate = source === undefined ? undefined : old!.base === base ? old!.fate : "changed";
    return { id, kind, base, source, deleted: old?.deleted, fate };
  });
  // What has no cell of the book stays after the cell that it followed.
  const cells = [...originals];
  let at = 0;
  for (const old of copy) {
    if (was.includes(old)) at = cells.indexOf(originals[was.indexOf(old)]) + 1;
    else if (old.source !== undefined) {
      let { id } = old;
      const taken = (cell: CopyCell) => cell !== old && cell.id === id;
      while (!id.startsWith("own-") || copy.some(taken) || cells.some(taken)) id = `own-${id}`;
      const fate = old.base === undefined ? old.fate : "dropped";
      cells.splice(at++, 0, { id, kind: old.kind, source: old.source, deleted: old.deleted, fate });
    }
  }
  return cells;
}

const newId = (): string => `own-${crypto.getRandomValues(new BigUint64Array(1))[0].toString(36)}`;

/** Every change is stored at once, on top of what is stored, so that two tabs share one copy. */
export class ReaderCopy {
  cells: CopyCell[];

  /** @param key In the store. */
  constructor(
    readonly book: readonly PageCell[],
    readonly store: Pick<Store, "get" | "set">,
    readonly key: string,
  ) {
    this.cells = this.#read();
  }

  get changed(): boolean {
    return this.cells.some(isChanged);
  }

  /** The code to run. A cell is `edited` from the first change to any code. */
  get code(): { id: string; source: string; edited: boolean }[] {
    let edited = false;
    return this.cells.filter(({ kind }) => kind === "code").flatMap((cell) => {
      edited ||= cell.deleted ? cell.base !== undefined : textOf(cell).trim() !== (cell.base ?? "");
      return cell.deleted ? [] : { id: cell.id, source: textOf(cell), edited };
    });
  }

  /** Takes in what another tab has stored. */
  refresh(): void {
    this.cells = this.#read();
  }

  write(id: string, source: string): void {
    const known = this.cells.findIndex((cell) => cell.id === id), mine = this.cells[known];
    if (!mine) return;
    this.#change(id, (theirs = { ...mine, source: undefined }) => {
      const unseen = theirs.source !== undefined && ![textOf(mine), source].includes(theirs.source);
      const other = { id: newId(), kind: mine.kind, source: theirs.source };
      return [
        { ...theirs, source, deleted: undefined },
        ...unseen ? [{ ...other, deleted: true, fate: "overwritten" } as const] : [],
      ];
    }, known);
  }

  /** Gives the id of a new, empty cell. */
  addAfter(id: string, kind: CopyCell["kind"]): string {
    const added = { id: newId(), kind, source: "" };
    this.#change(id, (cell) => cell ? [cell, added] : [added]);
    return added.id;
  }

  /** A deleted cell keeps its text, unless it is the reader's own and empty. */
  setDeleted(id: string, deleted: boolean): void {
    this.#change(
      id,
      (cell) => cell && textOf(cell).trim() + (cell.base ?? "") ? [{ ...cell, deleted }] : [],
    );
  }

  /** Back to the book's version, which for an added cell is none. */
  restore(id: string): void {
    this.#change(
      id,
      (cell) => cell?.base === undefined ? [] : [{ id, kind: cell.kind, base: cell.base }],
    );
  }

  /** Puts back the changes that `earlier` has and this has lost. */
  undo(earlier: readonly CopyCell[]): void {
    const now = this.#read(), kept = now.filter(isChanged);
    const cells = earlier.map((cell) => kept.find(({ id }) => id === cell.id) ?? cell);
    for (const cell of kept.filter((cell) => !cells.includes(cell))) {
      cells.splice(cells.findIndex(({ id }) => id === now[now.indexOf(cell) - 1]?.id) + 1, 0, cell);
    }
    this.replace(cells);
  }

  replace(cells: readonly CopyCell[]): void {
    this.cells = rebased(cells, this.book);
    this.store.set(this.key, this.changed ? this.cells : undefined);
  }

  /** @param fallback Where the cell goes if another tab has removed it. */
  #change(id: string, next: (cell?: CopyCell) => CopyCell[], fallback = Infinity): void {
    const cells = this.#read(), k = cells.findIndex((cell) => cell.id === id);
    this.replace(cells.toSpliced(k < 0 ? fallback : k, k < 0 ? 0 : 1, ...next(cells[k])));
  }

  /** What cannot be read becomes a text cell, so that its words can still be recovered. */
  #read(): CopyCell[] {
    const stored = this.store.get(this.key) ?? [];
    if (isCopy(stored)) return rebased(stored, this.book);
    const text = typeof stored === "string" ? stored : JSON.stringify(stored);
    const source = `Your stored edits are damaged. This is what remains:\n\n~~~\n${text}\n~~~`;
    return rebased([{ id: "own-damaged", kind: "markdown", source }], this.book);
  }
}
