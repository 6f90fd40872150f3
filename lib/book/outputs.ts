// Shared by the builder and the worker, so that saved and live outputs look the same.
import { type Question, QUESTION_TYPE } from "../notebook/exercises/marking.ts";
import { EXPLORE_TYPE } from "../notebook/explore_controls.ts";
import { markdownToHtml } from "../notebook/markdown.ts";
import type { Output } from "../notebook/output.ts";
import { outputHtml } from "../notebook/report/page.ts";
import { escapeMarkup } from "../plot/markup.ts";
import { CHART_FILES_TYPE } from "./chart_forms.ts";

/** The attributes in which the page's script finds these parts of an output. */
const ATTRIBUTES = { [EXPLORE_TYPE]: "data-explore", [CHART_FILES_TYPE]: "data-files" };

export function proseHtml(markdown: string): string {
  return markdownToHtml(markdown, "htmlAndMathml");
}

/** The page's script puts the answer box after the name. */
function exerciseHtml(json: string): string {
  const { name, hint, solution }: Question = JSON.parse(json);
  const folds = Object.entries({ Hint: hint, Solution: solution }).map(([title, text]) =>
    text ? `<details><summary>${title}</summary>${proseHtml(text)}</details>` : ""
  );
  // The sanitiser drops an attribute that holds "-->" or a closing tag.
  const question = escapeMarkup(json.replaceAll("<", "\\u003c").replaceAll(">", "\\u003e"));
  return `<div class="output exercise" data-question="${question}"><b>${escapeMarkup(name)}</b>${
    folds.join("")
  }</div>`;
}

/** @param drawing Sets this drawing's ids apart from those of another run on the same page. */
export function shownHtml(output: Output, drawing: string): string {
  const markdown = output["text/markdown"], question = output[QUESTION_TYPE];
  if (question) return exerciseHtml(question);
  const html = markdown === undefined
    ? outputHtml(output).replace(/(?<=id="|url\(#)plot-/g, `${drawing}-`)
    : `<div class="output">${proseHtml(markdown)}</div>`;
  const attributes = Object.entries(output).map(([type, text]) =>
    Object.hasOwn(ATTRIBUTES, type) ? ` ${ATTRIBUTES[type as never]}="${escapeMarkup(text)}"` : ""
  );
  return html.replace(/^<div class="output"/, (start) => start + attributes.join(""));
}

/** What a run's outputs come from, to follow the word "from". */
export function describeSource(data: { name: string; synthetic: boolean } | undefined): string {
  if (!data) return "the notebook's own computation (it reads no data)";
  if (!data.synthetic) return `real data: ${data.name}`;
  return data.name.includes("synthetic") ? data.name : `synthetic data: ${data.name}`;
}
