import highlight from "highlight.js/lib/core";
import typescript from "highlight.js/lib/languages/typescript";
import katex from "katex";
import { Marked, type TokenizerAndRendererExtension } from "marked";
import { escapeMarkup } from "../plot/markup.ts";

highlight.registerLanguage("typescript", typescript);

export function highlightCode(source: string): string {
  return `<pre><code>${highlight.highlight(source, { language: "typescript" }).value}</code></pre>`;
}

const IMPORT = /^import\b(?!\s*[(.])[^"']*(["'])(.+?)\1(?:\s*with\s*\{[^}]*\})?;?/gm;

/** A cell's import statements, and the rest of its code. */
export function splitImports(code: string): { imports: string; rest: string } {
  return { imports: code.match(IMPORT)?.join("\n") ?? "", rest: code.replace(IMPORT, "").trim() };
}

/** A code cell. Imports, settings, data and drawing are folded away, and so are solutions. */
export function codeCellHtml(source: string): string {
  const block = (title: string, code: string, state = "") =>
    code && `<details${state}><summary>${title}</summary>${highlightCode(code)}</details>`;
  if (/\bexercise\(/.test(source)) return block("The exercise's code", source);
  if (/\b(parameters|studyData)\(/.test(source)) return block("Set-up", source);
  if (source.startsWith("// Presentation")) return block("The presentation's code", source);
  if (/\bexplore\(/.test(source) && !/\b(check|result)\(/.test(source)) {
    return block("The figure's code", source);
  }
  const { imports, rest } = splitImports(source);
  return block("Imports", imports) + block("Code", rest, " open");
}

/** MathML needs no other file. HTML looks the same everywhere, given KaTeX's style sheet and fonts. */
export type MathOutput = "mathml" | "htmlAndMathml";

/** The equations that `\qquad` sets side by side, so that a narrow page can put them one above another. */
function sideBySide(tex: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const [token] of tex.matchAll(/\\[a-zA-Z]+|\\?[^]/g)) {
    if (["{", "\\begin", "\\left"].includes(token)) depth++;
    if (["}", "\\end", "\\right"].includes(token)) depth--;
    if (token === "\\qquad" && depth === 0) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts;
}

const equations = (output: MathOutput): TokenizerAndRendererExtension => ({
  name: "equation",
  level: "inline",
  start: (source) => source.indexOf("$"),
  tokenizer(source) {
    const match = /^\$\$([^$]+)\$\$|^\$([^$\s](?:[^$]*[^$\s])?)\$/.exec(source);
    return match
      ? { type: "equation", raw: match[0], tex: match[1] ?? match[2], block: !!match[1] }
      : undefined;
  },
  renderer({ tex, block }) {
    const render = (part: string) =>
      katex.renderToString(part, {
        output,
        displayMode: block,
        throwOnError: false,
        strict: false,
      });
    return block && output !== "mathml"
      ? `<span class="equations">${sideBySide(tex).map(render).join("")}</span>`
      : render(tex);
  },
});

const converter = (math: MathOutput) =>
  new Marked({
    extensions: [equations(math)],
    // These two rules are slow to compile and rarely apply. False leaves the text to Marked's own.
    tokenizer: {
      lheading: (source) => /\n *(=+|-+)[ \t]*$/m.test(source) ? false : undefined,
      blockquote: (source) => /^\s*>/.test(source) ? false : undefined,
    },
    renderer: {
      html: ({ text }) => escapeMarkup(text),
      code: ({ text, lang }) => lang === "ts" ? highlightCode(text) : false,
    },
  });

/** Markdown with LaTeX equations, as HTML. Raw HTML in it is shown as text. */
export function markdownToHtml(source: string, math: MathOutput = "mathml"): string {
  // A line of an equation that starts with + or - would otherwise open a list.
  const joined = source.replace(
    /(?<!\\)\$\$[^$]+\$\$/g,
    (equation) => equation.replace(/\s*\n\s*/g, " "),
  );
  return converter(math).parse(joined, { async: false });
}
