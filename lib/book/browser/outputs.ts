import type { FormRequest, Shown, Wanted } from "../protocol.ts";
import { create, findAll } from "./dom.ts";
import { type Source, tableButtons } from "./downloads.ts";
import type { Engine } from "./engine.ts";
import { ChartView } from "./figures/chart.ts";

export function sourceOf(notebook: string, engine: Engine, shown?: Shown): Source & Partial<Shown> {
  const ask = shown &&
    ((wanted: Wanted) =>
      engine.ask<string>("form", { key: shown.key, wanted } satisfies FormRequest));
  return { ...shown, notebook, ask };
}

/** Gives an output its controls. A saved output has no `shown`. */
export function equip(output: HTMLElement, notebook: string, engine: Engine, shown?: Shown): void {
  const content = output.querySelector(":scope > table, :scope > svg");
  if (!content) return;
  const source = sourceOf(notebook, engine, shown);
  if (content instanceof SVGSVGElement) {
    return void new ChartView(output, { ...source, wide: content, files: output.dataset.files });
  }
  const scroller = create("div", { className: "scroller" });
  content.replaceWith(scroller);
  scroller.append(content);
  for (const cell of findAll("td", content)) {
    cell.classList.toggle("sentence", cell.textContent!.length > 24);
  }
  const caption = scroller.previousElementSibling?.textContent ?? "";
  output.append(...tableButtons(content as HTMLTableElement, caption, source));
}
