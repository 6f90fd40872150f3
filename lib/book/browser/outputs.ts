import type { FormRequest, Shown, Wanted } from "../protocol.ts";
import { create, findAll } from "./dom.ts";
import { figureForm, tableButtons } from "./downloads.ts";
import type { Engine } from "./engine.ts";
import { addTooltip } from "./tooltip.ts";

/** On a phone a chart fits the screen, where its text is small, until this is pressed. */
function zoomButton(scroller: HTMLElement): HTMLElement {
  const button = create("button", { className: "zoom", ariaPressed: "false" }, "Enlarge");
  button.onclick = () => button.ariaPressed = String(scroller.classList.toggle("enlarged"));
  return button;
}

/** Gives an output its controls. A saved output has no `shown`. */
export function equip(output: HTMLElement, notebook: string, engine: Engine, shown?: Shown): void {
  const content = output.querySelector(":scope > table, :scope > svg");
  if (!content) return;
  const ask = shown &&
    ((wanted: Wanted) =>
      engine.ask<string>("form", { key: shown.key, wanted } satisfies FormRequest));
  const source = { notebook, name: shown?.name, csv: shown?.csv, ask };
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
