import type { Shown } from "../protocol.ts";
import { create, find, findAll, focusScrollers } from "./dom.ts";
import type { Engine } from "./engine.ts";
import { equip } from "./outputs.ts";
import { safeHtml } from "./sanitise.ts";

/** The outputs of the page's code cells. Each knows what it comes from, and says so when it is out of date. */
export class Cells {
  readonly #notebook: string;
  readonly #engine: Engine;
  /** The cells of the run, and those that it has yet to finish. */
  #running: readonly string[] = [];
  #waiting = new Set<string>();

  constructor(notebook: string, saved: string | undefined, engine: Engine) {
    this.#engine = engine;
    this.#notebook = notebook;
    for (const block of findAll(".cell .outputs")) {
      block.dataset.source = saved ?? "";
      findAll(".output", block).forEach((output) => equip(output, notebook, engine));
    }
  }

  get share(): number {
    return 1 - this.#waiting.size / this.count;
  }

  get count(): number {
    return this.#running.length || 1;
  }

  /** @param from Outputs before this cell will probably stay, so they do not fade. */
  startRun(cells: readonly string[], from = cells[0]): void {
    this.#waiting = new Set(this.#running = cells);
    findAll(".failure").forEach((failure) => failure.remove());
    this.#fade(cells.slice(cells.indexOf(from)));
  }

  /** Fades what an unfinished run did not reach. */
  endEarly(): void {
    this.#fade(this.#waiting);
  }

  #fade(cells: Iterable<string>): void {
    for (const cell of cells) this.#block(cell)?.classList.add("stale");
  }

  #block(cell: string | undefined): HTMLElement | null {
    return find(`main > #${CSS.escape(cell ?? this.#running[0] ?? "none")} > .outputs`);
  }

  show(cell: string, source: string, outputs: Shown[]): void {
    const block = this.#block(cell), keys = outputs.map(({ key }) => key).join();
    this.#waiting.delete(cell);
    if (!block) return;
    block.dataset.source = source;
    block.classList.remove("stale");
    // A cell that kept its state has its outputs already.
    if (block.dataset.keys === keys) return;
    block.dataset.keys = keys;
    if (keys) this.#fade(this.#waiting);
    block.replaceChildren();
    for (const shown of outputs) {
      const output = safeHtml(shown.html).firstElementChild;
      if (!(output instanceof HTMLElement)) continue;
      block.append(output);
      equip(output, this.#notebook, this.#engine, shown);
    }
    requestAnimationFrame(() => focusScrollers(block));
  }

  /** Clears what a finished run left untouched, which is nothing but code that showed nothing. */
  finishRun(): void {
    for (const cell of this.#waiting) this.show(cell, "", []);
  }

  /** @param lines Where the error arose. */
  fail(cell: string | undefined, message: string, lines: string[]): void {
    const where = lines.map((line) => create("samp", {}, line));
    this.#block(cell)?.before(create("p", { className: "failure" }, message, ...where));
  }
}
