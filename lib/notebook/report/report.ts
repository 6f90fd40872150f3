import { fileStem, unique } from "../../plot/export/names.ts";
import { escapeMarkup } from "../../plot/markup.ts";
import { aq } from "../../tables/mod.ts";
import type { Execution } from "../execute.ts";
import { codeCellHtml, markdownToHtml } from "../markdown.ts";
import { originOf } from "../origin.ts";
import { type Output, tableOutput } from "../output.ts";
import { provenanceOf } from "../provenance.ts";
import { type Findings, findingsOf } from "./findings.ts";
import { htmlPage, outputHtml } from "./page.ts";
import { FOLDED_ROWS } from "./style.ts";

/** A longer opening gives only its first paragraph to the head of the report. */
const LONGEST_QUESTION = 900;

/** How many of the tables that were not chosen by the notebook stand open among the findings. */
const OPEN_TABLES = 2;

const PHONE_WIDTH = 360;

/** An output, of which a long table shows its first rows until a box is ticked. */
function folded(output: Output): string {
  const html = outputHtml(output), rows = html.split("<tr>").length - 2;
  if (!output["text/html"] || rows <= 1.5 * FOLDED_ROWS) return html;
  return `<div class="long">${html}<label><input type="checkbox"> Show ${
    rows - FOLDED_ROWS
  } more rows</label></div>`;
}

const codeHtml = (source: string): string => `<div class="code">${codeCellHtml(source)}</div>`;

/** A chart, and the same drawn for a phone. Their ids are set apart from those of the copy below. */
function leadHtml(output: Output): string {
  const svg = output["image/svg+xml"]!;
  const narrow = originOf(output).chart?.redrawn({ width: PHONE_WIDTH }) ?? svg;
  const copy = (image: string, kind: string) =>
    `<div class="output ${kind}">${image.replace(/(?<=id="|url\(#)plot-/g, `${kind}-`)}</div>`;
  return narrow === svg ? copy(svg, "lead") : copy(svg, "wide") + copy(narrow, "narrow");
}

function findingsHtml({ charts, outputs, chosen, tally }: Findings, warnings: number): string {
  const open = chosen ? outputs : outputs.slice(0, OPEN_TABLES),
    others = outputs.slice(open.length);
  const words = open.filter((output) => "text/markdown" in output);
  const parts = [
    ...words.map(folded),
    tally && `<p class="tally">${tally}</p>`,
    warnings > 0 &&
    `<p>This run gave <a href="#warning">${
      warnings > 1 ? `${warnings} warnings` : "a warning"
    }</a>.</p>`,
    ...charts.map(leadHtml),
    ...open.filter((output) => !words.includes(output)).map(folded),
    others.length > 0 &&
    `<details><summary>More key results</summary>${others.map(folded).join("")}</details>`,
  ].filter(Boolean);
  return parts.length > 0
    ? `<section class="findings"><h2>Findings</h2>${parts.join("\n")}</section>`
    : "";
}

/** The first text cell as its heading and question, and the rest of it. */
function splitOpening(source: string): [head: string, rest: string] {
  const section = source.search(/^## /m), end = section < 0 ? source.length : section;
  const paragraph = /^(#.*\s+)?[^]*?(?=\n\s*\n|$)/.exec(source)![0].length;
  const cut = end > LONGEST_QUESTION ? Math.min(end, paragraph) : end;
  return [source.slice(0, cut), source.slice(cut)];
}

/** Gives each section an id, and lists them after the findings, which they would push off the screen. */
function withContents(findings: string, body: string): string {
  const ids = new Set(["warning", "code"]), links: string[] = [];
  const [above, below] = [findings, body].map((html) =>
    html.replace(/<h2>(.*?)<\/h2>/g, (_, heading: string) => {
      const id = unique(fileStem(heading.replace(/<[^>]*>|&#?\w+;/g, ""), "section"), ids);
      links.push(`<li><a href="#${id}">${heading.replace(/<\/?a\b[^>]*>/g, "")}</a></li>`);
      return `<h2 id="${id}">${heading}</h2>`;
    })
  );
  return `${above}<nav aria-label="Contents"><b>Contents</b><ul>${
    links.join("")
  }</ul></nav>${below}`;
}

function provenanceHtml(execution: Execution): string {
  const { version, inputs, from, days } = provenanceOf(execution);
  const settings = [...execution.parameters].map(([name, { value, label }]) => ({
    name,
    value: String(value),
    meaning: label,
  }));
  const tables = Object.entries({ Parameters: settings, Inputs: inputs }).filter(([, rows]) =>
    rows.length > 0
  )
    .map(([caption, rows]) => folded(tableOutput(aq.from(rows), { caption, rows: rows.length })));
  const window = [from && ` --date ${from}`, days && ` --days ${days}`].filter(Boolean).join("");
  return `<h2>To repeat this run</h2><p>Orbitbook ${version}${
    window && `, with<code>${window}</code>`
  }.</p>${tables.join("")}`;
}

const isWarning = (output: Output) => output["text/markdown"]?.startsWith("> **Warning.**");

/**
 * The run as one HTML page that needs no other file and no script: the question, the findings, and
 * then the notebook from top to bottom.
 */
export function toHtml(execution: Execution): string {
  const { notebook, outputs, data } = execution, findings = findingsOf(execution);
  const leading = [...findings.charts, ...findings.outputs],
    warnings = outputs.flat().filter(isWarning);
  const opening = notebook.cells.findIndex(({ kind }) => kind === "markdown");
  const [question, rest] = splitOpening(notebook.cells[opening]?.source ?? "");
  let sections = 0;
  const cells = notebook.cells.map(({ kind, source }, index) => {
    if (kind === "markdown") {
      sections += source.match(/^## /gm)?.length ?? 0;
      return markdownToHtml(index === opening ? rest : source);
    }
    // What leads is repeated where it arose, unless that is right below.
    const shown = outputs[index].map((output) =>
      sections < 2 && leading.includes(output) &&
        (findings.chosen || findings.charts.includes(output))
        ? `<p class="moved"><a href="#findings">Shown above, among the findings</a></p>`
        : (output === warnings[0] ? `<a id="warning"></a>` : "") + folded(output)
    );
    return codeHtml(source) + shown.join("");
  });
  const title = /^# /m.test(question) ? "" : `<h1>${escapeMarkup(notebook.title)}</h1>`;
  const source = data
    ? `Data: ${escapeMarkup(data.name)}${data.synthetic ? " · <strong>synthetic</strong>" : ""}`
    : "";
  return htmlPage(
    notebook.title,
    `<span>${source}</span><label><input type="checkbox" id="code" checked> Show code</label>`,
    title + markdownToHtml(question) +
      withContents(
        findingsHtml(findings, warnings.length),
        cells.join("\n") + provenanceHtml(execution),
      ),
  );
}
