// The outputs that the page shows, kept so that it can ask for a file of one.
import { originOf } from "../../notebook/origin.ts";
import type { Output } from "../../notebook/output.ts";
import { toLatex, toMarkdown } from "../../tables/mod.ts";
import { chartForm } from "../chart_forms.ts";
import { shownHtml } from "../outputs.ts";
import type { Shown, Wanted } from "../protocol.ts";

/** By cell, and then by key. A cell's next run replaces them. */
const cells = new Map<string, Map<string, Output>>();

export function keepShown(cell: string, outputs: Map<string, Output>): void {
  cells.set(cell, outputs);
}

export const keptOf = (cell: string): Output[] => [...cells.get(cell)?.values() ?? []];

/** @param drawing As for `shownHtml`. */
export function shownOf(output: Output, key: string, drawing: string, narrow = false): Shown {
  const { chart, name } = originOf(output), html = shownHtml(output, drawing);
  return { html, key, name, narrow: narrow ? chart && chartForm(chart, "narrow.svg") : undefined };
}

/** A table as text, or another form of a chart. Undefined if the output is gone, or cannot be redrawn. */
export function anotherForm(key: string, wanted: Wanted): string | undefined {
  const output = cells.values().map((outputs) => outputs.get(key)).find(Boolean);
  const { chart, table, caption, digits } = output ? originOf(output) : {};
  if (wanted === "md" || wanted === "tex") {
    return table && (wanted === "md" ? toMarkdown : toLatex)(table, { caption, digits });
  }
  if (typeof wanted === "string") return chart && chartForm(chart, wanted);
  const drawn = chart?.redrawn(wanted);
  return drawn === chart?.svg ? undefined : drawn;
}
