import { escapeMarkup } from "../../plot/markup.ts";
import { markdownToHtml } from "../markdown.ts";
import type { Output } from "../output.ts";
import { REPORT_STYLE } from "./style.ts";

export function outputHtml(output: Output): string {
  const markdown = output["text/markdown"];
  const html = output["image/svg+xml"] ?? output["text/html"] ??
    (markdown === undefined
      ? `<pre>${escapeMarkup(output["text/plain"])}</pre>`
      : markdownToHtml(markdown));
  return `<div class="output">${html}</div>`;
}

/** `banner` and `body` are HTML. */
export function htmlPage(title: string, banner: string, body: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(title)}</title>
<link rel="icon" href="data:,">
<style>${REPORT_STYLE}</style>
</head>
<body>
<header>${banner}</header>
<main>
${body}
</main>
</body>
</html>
`;
}
