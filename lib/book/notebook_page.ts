import { codeCellHtml } from "../notebook/markdown.ts";
import type { Chapter } from "./chapter.ts";
import { downloadLinks, toolsHtml } from "./controls.ts";
import { type Page, pageUrl } from "./layout.ts";
import { proseHtml, shownHtml } from "./outputs.ts";
import type { PageSettings, SearchEntry } from "./protocol.ts";

export const PARTS: Readonly<Record<string, string>> = { textbook: "Lessons", studies: "Studies" };

/** Markdown as the words in it. An equation is left out unless it reads as it is typed. */
function plainText(markdown: string): string {
  return markdown.replace(/\$\$[^$]+\$\$|\$[^$]+\$/g, (tex) => /\\|\$\$/.test(tex) ? "…" : tex)
    .replace(/\]\([^)]*\)|[*`$[|#]/g, "")
    .replace(/\s+/g, " ").trim();
}

/** The opening paragraph's first sentences, to about three lines. */
function summaryOf({ cells }: Chapter): string {
  const opening = cells.find(({ kind }) => kind === "markdown")?.source.split(/\n\n+/)
    .find((paragraph) => !paragraph.startsWith("#")) ?? "";
  const sentences = opening.split(/(?<=[a-z)]{2}[.?]|\d\)\.)\s+(?=[A-Z])/);
  let summary = sentences.shift()!;
  while (sentences.length > 0 && summary.length + sentences[0].length < 240) {
    summary += ` ${sentences.shift()}`;
  }
  return proseHtml(summary);
}

function codeCell({ cells, saved }: Chapter, index: number): string {
  const { source } = cells[index], outputs = saved?.outputs[index] ?? [];
  return `<section class="cell" id="cell-${index}">
<div class="source">${codeCellHtml(source)}</div>
<div class="outputs">${outputs.map((output) => shownHtml(output, "saved")).join("\n")}</div>
</section>`;
}

export function notebookPage(chapter: Chapter): Page {
  const { name, group, cells, parameters, saved } = chapter, url = pageUrl(chapter);
  // The contents list it under "Lessons" already.
  const title = chapter.title.replace(/^Lesson (\d+[a-z]?):/, "$1.");
  const sections: Page["sections"] = [], ids = new Set<string>();
  const search: SearchEntry[] = [{ url, page: title, title, text: "" }];

  function textPiece(piece: string): string {
    const [, marks, heading] = /^(#{1,3}) (.+)/.exec(piece) ?? [];
    let html = proseHtml(piece);
    if (marks?.length > 1) {
      const words = plainText(heading);
      let id = `s-${words.toLowerCase().match(/[a-z0-9]+/g)?.join("-") ?? ""}`;
      while (ids.has(id)) id += "-";
      ids.add(id);
      html = html.replace(/^<h\d/, `$& id="${id}"`);
      if (marks === "##") sections.push({ id, title: words });
      search.push({ url: `${url}#${id}`, page: title, title: words, text: "" });
    }
    search.at(-1)!.text += `${plainText(heading ? piece.replace(/.*/, "") : piece)} `;
    return html;
  }

  const body = cells.map(({ kind, source }, index) =>
    kind === "code"
      ? codeCell(chapter, index)
      : `<section class="prose" id="cell-${index}"><div class="source">${
        source.split(/(?<=\n\n)(?=#{2,3} )/).map(textPiece).join("")
      }</div></section>`
  );
  const settings: PageSettings = {
    notebook: name,
    lesson: group === "textbook",
    parameters,
    cells: cells.map(({ kind, source, metadata }, index) => ({
      id: `cell-${index}`,
      kind,
      source,
      metadata,
    })),
    saved: saved?.source,
    data: chapter.supply?.name,
  };
  body.push(
    `<p class="downloads">Download ${
      downloadLinks(chapter)
    }, with any edits of yours, for <code>orbitbook run</code> or <code>orbitbook lab</code>.</p>`,
    `<script type="application/json" id="page-settings">${
      JSON.stringify(settings).replaceAll("<", "\\u003c")
    }</script>`,
  );
  return {
    name,
    title,
    part: PARTS[group] ?? "Notebooks",
    summary: summaryOf(chapter),
    body: body.join("\n"),
    tools: toolsHtml(chapter),
    sections,
    search,
  };
}
