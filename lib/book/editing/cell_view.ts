import { create, find } from "../browser/dom.ts";
import { safeHtml } from "../browser/sanitise.ts";
import type { CellEditor } from "./code_editor.ts";
import type { Surroundings } from "./help.ts";
import { type CopyCell, textOf } from "./reader_copy.ts";

/** What a cell's controls ask of the page. */
export interface CellActions extends Surroundings {
  write(id: string, text: string): void;
  run(id: string): void;
  add(id: string, kind: CopyCell["kind"]): void;
  setDeleted(id: string, deleted: boolean): void;
  restore(id: string): void;
  onOpen(id: string): void;
  onLoadFailure(): void;
}

const FATES = {
  changed: "The book has changed this cell since you edited it. Restore gives its version.",
  dropped: "The book no longer has this cell, so your version is kept as a cell of your own.",
  overwritten: "Another tab had this version of the cell above.",
};

/** Where in a cell's source a click on its highlighted code fell. */
function clickedOffset(code: Element, source: string): number | undefined {
  const { focusNode, focusOffset } = getSelection()!;
  if (!code.contains(focusNode)) return undefined;
  const range = new Range();
  range.setStart(code, 0);
  range.setEnd(focusNode!, focusOffset);
  // The imports are shown apart, so the code may not stand in the source in one piece.
  const before = range.toString(), start = source.indexOf(code.textContent!);
  return start >= 0 ? start + before.length : source.lastIndexOf(before.slice(-40)) + 40;
}

/** A cell of the page: the book's own HTML, and the editor that takes its place. */
export class CellView {
  readonly element: HTMLElement;
  readonly #actions: CellActions;
  readonly #original: HTMLElement;
  readonly #holder = create("div", { className: "editor" });
  /** The reader's text, typeset. */
  readonly #typeset = create("div", { className: "source" });
  readonly #note = create("p", { className: "cell-note" });
  readonly #buttons: Record<"edit" | "restore" | "remove" | "code" | "text", HTMLElement>;
  #cell: CopyCell;
  #editor?: CellEditor;
  #typesetText?: string;

  /** @param built The book's element. An added cell has none. */
  constructor(cell: CopyCell, actions: CellActions, built?: HTMLElement) {
    const { id, kind } = this.#cell = cell, isCode = kind === "code";
    this.#actions = actions;
    this.element = built ?? create(
      "section",
      { id, className: isCode ? "cell" : "prose" },
      create("div", { className: "source" }),
      ...isCode ? [create("div", { className: "outputs" })] : [],
    );
    this.#original = find(".source", this.element);
    const button = (label: string, onclick: () => void, className = "") =>
      create("button", { type: "button", className, onclick }, label);
    this.#buttons = {
      code: button("Add code", () => actions.add(id, "code"), "more"),
      text: button("Add text", () => actions.add(id, "markdown"), "more"),
      remove: button("Delete", () => actions.setDeleted(id, !this.#cell.deleted), "more"),
      restore: button("Restore", () => actions.restore(id)),
      edit: button("Edit", () => this.#editor ? this.#finish() : this.open()),
    };
    this.element.prepend(
      create("div", { className: "cell-tools" }, ...Object.values(this.#buttons)),
    );
    this.#original.after(this.#holder, ...isCode ? [] : [this.#typeset], this.#note);
    if (!isCode) return;
    this.#original.onclick = ({ target }) => {
      const code = (target as Element).closest("pre");
      // A drag selects code to copy.
      if (code && getSelection()!.isCollapsed) this.open(clickedOffset(code, textOf(this.#cell)));
    };
    this.#original.onkeydown = ({ key, target }) => {
      if (key === "Enter" && target instanceof HTMLPreElement) this.open();
    };
  }

  /** @param ran The code that its outputs come from. */
  update(cell: CopyCell, ran?: string): void {
    const { kind, base, source, deleted = false, fate } = this.#cell = cell;
    const { edit, restore, remove, code, text } = this.#buttons, isCode = kind === "code";
    this.#editor?.setText(textOf(cell));
    this.element.classList.toggle("edited", source !== undefined);
    this.element.classList.toggle("deleted", deleted);
    this.element.classList.toggle("unrun", isCode && ran !== textOf(cell));
    edit.hidden = code.hidden = text.hidden = deleted;
    remove.textContent = deleted ? "Bring back" : "Delete";
    restore.textContent = base === undefined ? "Discard" : "Restore";
    restore.hidden = base === undefined ? !deleted : source === undefined;
    const opening = textOf(cell).trim().split("\n")[0].slice(0, 60);
    this.#note.textContent = [fate && FATES[fate], deleted && `Deleted: ${opening} …`]
      .filter(Boolean).join(" ");
    if (isCode && source !== undefined && !this.#editor) this.#load();
    this.#draw();
  }

  async open(at?: number): Promise<void> {
    if (this.#cell.kind === "code") this.#actions.onOpen(this.#cell.id);
    (await this.#load())?.focus(at);
  }

  /** Gives the keyboard a place in the cell. */
  focus(): void {
    this.#buttons[this.#cell.deleted ? "remove" : "edit"].focus();
  }

  markFault(line: number | undefined): void {
    this.#editor?.markFault(line);
  }

  remove(): void {
    this.#editor?.destroy();
    this.element.remove();
  }

  async #load(): Promise<CellEditor | undefined> {
    const { id, kind } = this.#cell, actions = this.#actions;
    const loaded = await import("./code_editor.ts").catch(actions.onLoadFailure);
    if (!loaded) return undefined;
    this.#editor ??= new loaded.CellEditor(this.#holder, {
      ...actions,
      text: textOf(this.#cell),
      isCode: kind === "code",
      onChange: (text) => actions.write(id, text),
      onRun: () => this.#finish(),
      onLeave: () => this.focus(),
    });
    this.#draw();
    return this.#editor;
  }

  /** Runs code, or shows text. */
  #finish(): void {
    if (this.#cell.kind === "code") return this.#actions.run(this.#cell.id);
    this.#editor?.destroy();
    this.#editor = undefined;
    this.#draw();
    this.focus();
  }

  async #draw(): Promise<void> {
    const { kind, source } = this.#cell, open = !!this.#editor, { edit } = this.#buttons;
    const [verb, what] = kind === "code" ? ["Run", "code"] : ["Show", "text"];
    edit.textContent = open ? `${verb} cell` : "Edit";
    edit.ariaLabel = open ? null : `Edit ${what}`;
    edit.title = open ? "Shift+Enter" : "";
    this.element.classList.toggle("open", open);
    this.#original.hidden = open || source !== undefined;
    this.#typeset.hidden = open || source === undefined;
    if (kind === "code" || this.#typeset.hidden || source === this.#typesetText) return;
    this.#typesetText = source;
    const loaded = await import("../outputs.ts").catch(this.#actions.onLoadFailure);
    const text = this.#typesetText || "*Empty*";
    this.#typeset.replaceChildren(loaded ? safeHtml(loaded.proseHtml(text)) : text);
  }
}
