// The outputs that the page shows, kept so that it can ask for a file of one.
import { originOf } from "../../notebook/origin.ts";
import type { Output } from "../../notebook/output.ts";
import { toLatex, toMarkdown } from "../../tables/mod.ts";
import type { Wanted } from "../protocol.ts";

/** By cell, and then by key. A cell's next run replaces them. */
const cells = new Map<string, Map<string, Output>>();

export function keepShown(cell: string, outputs: Map<string, Output>): void {
  cells.set(cell, outputs);
}

/** A table as text, or a chart at another size. Undefined if the output is gone, or cannot be redrawn. */
export function anotherForm(key: string, wanted: Wanted): string | undefined {
  const output = cells.values().map((outputs) => outputs.get(key)).find(Boolean);
  const { chart, table, caption, digits } = output ? originOf(output) : {};
  if (typeof wanted === "string") {
    return table && (wanted === "md" ? toMarkdown : toLatex)(table, { caption, digits });
  }
  const drawn = chart?.redrawn(wanted);
  return drawn === chart?.svg ? undefined : drawn;
}
