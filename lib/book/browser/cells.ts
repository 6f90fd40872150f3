import type { Shown, Wanted } from "../protocol.ts";
import { create, find, findAll, focusScrollers } from "./dom.ts";
import { figureForm, tableButtons } from "./downloads.ts";
import type { Engine } from "./engine.ts";
import { addTooltip } from "./tooltip.ts";

/** On a phone a chart fits the screen, where its text is small, until this is pressed. */
function zoomButton(scroller: HTMLElement): HTMLElement {
  const button = create("button", { className: "zoom", ariaPressed: "false" }, "Enlarge");
  button.onclick = () => button.ariaPressed = String(scroller.classList.toggle("enlarged"));
  return button;
}

/** The outputs of the page's code cells. Each knows what it comes from, and says so when it is out of date. */
export class Cells {
  readonly #notebook: string;
  readonly #engine: Engine;
  readonly #blocks = new Map(
    findAll(".cell").map((cell) => [Number(cell.id.slice(5)), find<HTMLElement>(".outputs", cell)]),
  );
  /** The cells that the run has yet to finish. */
  #waiting: HTMLElement[] = [];

  constructor(notebook: string, saved: string | undefined, engine: Engine) {
    this.#engine = engine;
    this.#notebook = notebook;
    for (const block of this.#blocks.values()) {
      block.dataset.source = saved ?? "";
      findAll(".output", block).forEach((output) => this.#equip(output));
    }
  }

  get share(): number {
    return 1 - this.#waiting.length / this.#blocks.size;
  }

  get count(): number {
    return this.#blocks.size;
  }

  startRun(): void {
    this.#waiting = [...this.#blocks.values()];
    findAll(".failure").forEach((failure) => failure.remove());
    for (const block of this.#waiting) block.classList.add("stale");
  }

  /** Code above the first cell mark reports no index, and belongs to the first cell. */
  #block(index: number): HTMLElement {
    return this.#blocks.get(index) ?? this.#blocks.values().next().value!;
  }

  show(index: number, source: string, outputs: Shown[]): void {
    const block = this.#block(index);
    block.innerHTML = outputs.map(({ html }) => html).join("");
    block.dataset.source = source;
    block.classList.remove("stale");
    this.#waiting = this.#waiting.filter((other) => other !== block);
    outputs.forEach((shown, k) => this.#equip(block.children[k] as HTMLElement, shown));
    requestAnimationFrame(() => focusScrollers(block));
  }

  /** Clears what a finished run left untouched, which is nothing but code that showed nothing. */
  finishRun(): void {
    for (const block of this.#waiting) block.replaceChildren();
  }

  fail(index: number, message: string): void {
    this.#block(index).after(create("p", { className: "failure" }, message));
  }

  #equip(output: HTMLElement, shown?: Shown): void {
    const content = output.querySelector(":scope > table, :scope > svg");
    if (!content) return;
    const ask = shown && ((wanted: Wanted) => this.#engine.ask({ key: shown.key, wanted }));
    const source = { notebook: this.#notebook, name: shown?.name, csv: shown?.csv, ask };
    const scroller = create("div", { className: "scroller" });
    content.replaceWith(scroller);
    scroller.append(content);
    if (content instanceof SVGSVGElement) {
      output.append(zoomButton(scroller), figureForm(content, source));
      return addTooltip(content, output);
    }
    for (const cell of findAll("td", content)) {
      cell.classList.toggle("sentence", cell.textContent!.length > 24);
    }
    const caption = scroller.previousElementSibling?.textContent ?? "";
    output.append(...tableButtons(content as HTMLTableElement, caption, source));
  }
}
