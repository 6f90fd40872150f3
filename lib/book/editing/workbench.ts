import { messageOf } from "../../errors/errors.ts";
import { create, find, findAll } from "../browser/dom.ts";
import { download } from "../browser/downloads.ts";
import type { Engine } from "../browser/engine.ts";
import { notify } from "../browser/notices.ts";
import type { Store } from "../browser/store.ts";
import type { Members, PageSettings, Place } from "../protocol.ts";
import { type CellActions, CellView } from "./cell_view.ts";
import { askConsent } from "./consent.ts";
import { type CopyCell, isChanged, ReaderCopy, textOf } from "./reader_copy.ts";

/** An address has `#edits=…` until the reader agrees, and then `?linked-copy=NAME` if they have edits of their own. */
const LINK = "#edits=", LINKED_COPY = "linked-copy";

/** A busy worker must not hold up the completions. */
const MEMBERS_WAIT_MS = 300;

export interface Runner {
  /** @param from The first cell that must run. */
  run(from?: string): void;
  /** The reader is about to edit this cell. */
  prepare(id: string): void;
}

const button = (label: string, onclick: () => void) => create("button", { onclick }, label);

/** Keeps the page's cells and the reader's copy alike. */
export class Workbench {
  copy: ReaderCopy;
  readonly #page: PageSettings;
  readonly #store: Store;
  readonly #runner: Runner;
  readonly #actions: CellActions;
  readonly #views = new Map<string, CellView>();
  /** The code of the last run, by cell. */
  #ran: Map<string, string>;

  constructor(page: PageSettings, store: Store, engine: Engine, runner: Runner) {
    this.#page = page;
    this.#store = store;
    this.#runner = runner;
    this.#ran = new Map(page.cells.map(({ id, source }) => [id, source]));
    this.#actions = {
      write: (id, text) => this.#edit(() => this.copy.write(id, text)),
      run: (id) => runner.run(id),
      add: (id, kind) => this.#views.get(this.#edit(() => this.copy.addAfter(id, kind)))!.open(),
      setDeleted: (id, deleted) => this.#rework(() => this.copy.setDeleted(id, deleted), id),
      restore: (id) => this.#restore("The cell", () => this.copy.restore(id), id),
      onOpen: runner.prepare,
      onLoadFailure: () =>
        notify("editor", "The editor could not be loaded. Check the connection, and reload."),
      code: () => this.copy.code.map(({ source }) => source).join("\n"),
      members: (path) =>
        Promise.race([
          engine.ask<Members>("members", path),
          new Promise<undefined>((resolve) => setTimeout(resolve, MEMBERS_WAIT_MS)),
        ]),
    };
    this.copy = this.#open(new URLSearchParams(location.search).get(LINKED_COPY));
    this.#draw();
    find("#restore").onclick = () => this.#restore("The page", () => this.copy.replace([]));
    find("#share").onclick = () => this.#share();
    for (const link of findAll<HTMLAnchorElement>("a[download][href^='notebooks/']")) {
      link.onclick = (event) => {
        if (!this.copy.changed) return;
        event.preventDefault();
        this.download(link.pathname.endsWith(".ts") ? "ts" : "ipynb");
      };
    }
    addEventListener("hashchange", () => this.#offerLink());
    this.#offerLink();
  }

  /** Whether the code differs from the book's. */
  get edited(): boolean {
    return this.copy.cells.some((cell) => cell.kind === "code" && isChanged(cell));
  }

  startRun(): void {
    this.#ran = new Map(this.copy.code.map(({ id, source }) => [id, source]));
    this.#views.forEach((view) => view.markFault(undefined));
    this.#draw();
  }

  /** Marks the lines of an error in their editors, and gives each in words, with its code. */
  locate(cell: string | undefined, places: readonly Place[]): string[] {
    const own = places.find((place) => place.cell === cell);
    const origin = places[0]?.cell === cell ? undefined : places[0];
    return [own, origin].filter((place) => !!place).map((place) => {
      this.#views.get(place.cell)?.markFault(place.line);
      const code = this.#ran.get(place.cell)?.split("\n")[place.line - 1]?.trim().slice(0, 120);
      return `${
        place === own ? `Line ${place.line}` : `It arose in line ${place.line} of another cell`
      }: ${code}`;
    });
  }

  async download(format: "ts" | "ipynb"): Promise<void> {
    const { notebookFile } = await import("./notebook_files.ts");
    download(this.#page.notebook, format, notebookFile(this.copy.cells, this.#page.cells, format));
  }

  /** @param linked The name of a link's copy. Without one, the reader's own. */
  #open(linked: string | null): ReaderCopy {
    const key = linked ? `edits:${linked}` : "edits";
    this.#store.watch(key, () => this.#edit(() => this.copy.refresh()));
    const url = new URL(location.href);
    if (linked) url.searchParams.set(LINKED_COPY, linked);
    else url.searchParams.delete(LINKED_COPY);
    history.replaceState(null, "", url);
    const back = () => this.#rework(() => this.copy = this.#open(null));
    notify(
      "link",
      linked ? "These edits came from a link. Your own are kept apart." : "",
      button("Back to mine", back),
    );
    notify("undo");
    return new ReaderCopy(this.#page.cells, this.#store, key);
  }

  #edit<Result>(change: () => Result): Result {
    const result = change();
    this.#draw();
    return result;
  }

  /** Makes a change, and runs what it bears on. @param id The cell that keeps the focus. */
  #rework(change: () => void, id?: string): void {
    const code = () => JSON.stringify(this.copy.code.filter(({ source }) => source.trim()));
    const before = code(), k = this.copy.cells.findIndex((cell) => cell.id === id);
    this.#edit(change);
    const { cells } = this.copy;
    if (id) (this.#views.get(id) ?? this.#views.get(cells[Math.max(0, k - 1)]?.id))?.focus();
    // The worker itself goes back to the first cell that differs.
    if (code() !== before) this.#runner.run(this.copy.code.at(-1)?.id);
  }

  #restore(what: string, change: () => void, id?: string): void {
    const earlier = this.copy.cells;
    this.#rework(change, id);
    const undo = () => {
      notify("undo");
      this.#rework(() => this.copy.undo(earlier), id);
    };
    notify("undo", `${what} is as the book has it.`, button("Undo", undo));
  }

  #draw(): void {
    const { cells, changed } = this.copy;
    for (const [id, view] of this.#views) {
      if (cells.some((cell) => cell.id === id)) continue;
      view.remove();
      this.#views.delete(id);
    }
    let previous: HTMLElement | undefined;
    for (const cell of cells) {
      const view = this.#views.get(cell.id) ?? this.#view(cell), { element } = view;
      if (!previous && !element.isConnected) find("main").prepend(element);
      else if (previous && !(element.isConnected && isAfter(element, previous))) {
        previous.after(element);
      }
      view.update(cell, this.#ran.get(cell.id));
      previous = element;
    }
    for (const control of findAll<HTMLButtonElement>("#restore, #share")) {
      control.disabled = !changed;
    }
  }

  #view(cell: CopyCell): CellView {
    const built = cell.base === undefined ? undefined : find(`main #${cell.id}`);
    const view = new CellView(cell, this.#actions, built);
    this.#views.set(cell.id, view);
    return view;
  }

  async #share(): Promise<void> {
    const url = new URL(location.href);
    url.searchParams.delete(LINKED_COPY);
    url.hash = LINK + (await import("./links.ts")).packEdits(this.copy.cells);
    const field = create("input", {
      type: "text",
      readOnly: true,
      value: url.href,
      ariaLabel: "Link",
    });
    const copied = await navigator.clipboard?.writeText(url.href).then(() => true, () => false);
    notify("share", `${copied ? "Copied" : "Copy"} a link with your edits and settings.`, field);
    field.select();
  }

  async #offerLink(): Promise<void> {
    if (!location.hash.startsWith(LINK)) return;
    const packed = location.hash.slice(LINK.length);
    const { nameOfLink, unpackEdits } = await import("./links.ts");
    try {
      const cells = unpackEdits(packed, this.#page.cells);
      const own = () => new ReaderCopy(this.#page.cells, this.#store, "edits");
      if (!await askConsent(cells, own().changed)) return;
      const said = (list: CopyCell[]) =>
        JSON.stringify(list.filter(({ deleted }) => !deleted).map(textOf));
      const apart = own().changed && said(own().cells) !== said(cells);
      this.#rework(() => {
        this.copy = this.#open(apart ? nameOfLink(packed) : null);
        // What the reader has since typed in a link's copy stays.
        if (!this.copy.changed) this.copy.replace(cells);
      });
    } catch (error) {
      notify("link", messageOf(error));
    } finally {
      history.replaceState(null, "", location.pathname + location.search);
    }
  }
}

function isAfter(element: Element, other: Element): boolean {
  return Boolean(other.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING);
}
