// Shared by the builder and the worker, so that saved and live outputs look the same.
import { markdownToHtml } from "../notebook/markdown.ts";
import type { Output } from "../notebook/output.ts";
import { outputHtml } from "../notebook/report/page.ts";

export function proseHtml(markdown: string): string {
  return markdownToHtml(markdown, "htmlAndMathml");
}

/** @param drawing Sets this drawing's ids apart from those of another run on the same page. */
export function shownHtml(output: Output, drawing: string): string {
  const markdown = output["text/markdown"];
  return markdown === undefined
    ? outputHtml(output).replace(/(?<=id="|url\(#)plot-/g, `${drawing}-`)
    : `<div class="output">${proseHtml(markdown)}</div>`;
}

/** What a run's outputs come from, to follow the word "from". */
export function describeSource(data: { name: string; synthetic: boolean } | undefined): string {
  if (!data) return "the notebook's own computation (it reads no data)";
  if (!data.synthetic) return `real data: ${data.name}`;
  return data.name.includes("synthetic") ? data.name : `synthetic data: ${data.name}`;
}
