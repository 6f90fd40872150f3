import { escapeMarkup } from "../plot/markup.ts";
import type { SearchEntry } from "./protocol.ts";

/** A page of the site. All lie in one folder, so that every link is relative. */
export interface Page {
  /** Its file's name without `.html`. */
  name: string;
  title: string;
  /** The heading that it is listed under. */
  part: string;
  /** HTML: a sentence or two for the contents. */
  summary: string;
  /** HTML. */
  body: string;
  /** HTML that goes before `<main>`. */
  tools?: string;
  sections: { id: string; title: string }[];
  search: SearchEntry[];
}

export function pageUrl({ name }: Pick<Page, "name">): string {
  return `${encodeURIComponent(name)}.html`;
}

function link(page: Page, attributes = ""): string {
  return `<a href="${pageUrl(page)}"${attributes}>${escapeMarkup(page.title)}</a>`;
}

function contents(current: Page, pages: readonly Page[]): string {
  const sections = current.sections.map(({ id, title }) =>
    `<li><a href="#${id}">${escapeMarkup(title)}</a></li>`
  ).join("");
  const isCurrent = ({ name }: Page) => name === current.name;
  const item = (page: Page) =>
    isCurrent(page)
      ? `<li>${link(page, ' aria-current="page"')}${sections && `<ul>${sections}</ul>`}</li>`
      : `<li>${link(page)}</li>`;
  return [...Map.groupBy(pages, ({ part }) => part)].map(([part, own], k) =>
    `<details${own.some(isCurrent) || k === 0 && !current.part ? " open" : ""}>
<summary>${escapeMarkup(part)}</summary><ul>${own.map(item).join("")}</ul></details>`
  ).join("\n");
}

function neighbours(current: Page, pages: readonly Page[]): string {
  const k = pages.findIndex(({ name }) => name === current.name),
    previous = pages[k - 1],
    next = pages[k + 1];
  return `<nav class="neighbours" aria-label="Previous and next page">${
    previous ? link(previous, ' rel="prev"') : ""
  }${next ? link(next, ' rel="next"') : ""}</nav>`;
}

// The browser itself then refuses any request to another host. KaTeX and charts have inline styles.
// WebAssembly paints a chart's PNG.
const POLICY =
  "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src 'self' data:";

/** The whole HTML file of a page. `pages` are those that the contents list. */
export function layOut(page: Page, pages: readonly Page[]): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escapeMarkup(page.title)}${page.part ? " · Orbitbook" : ""}</title>
<link rel="icon" href="assets/icon.svg">
<link rel="stylesheet" href="assets/katex.css">
<link rel="stylesheet" href="assets/book.css">
<script src="assets/theme.js"></script>
<script type="module" src="assets/page.js"></script>
</head>
<body${page.tools ? ' class="live"' : ""}>
<a class="skip" href="#main">Skip to the text</a>
<header>
<button id="open-contents" popovertarget="contents">Contents</button>
<a class="brand" href="index.html"><img src="assets/icon.svg" alt="" width="24" height="24">Orbitbook</a>
<button id="open-search" aria-keyshortcuts="/">Search <kbd aria-hidden="true">/</kbd></button>
<button id="theme">Theme</button>
</header>
<nav id="contents" aria-label="Contents" popover>${contents(page, pages)}</nav>
${page.tools ?? ""}
<main id="main" tabindex="-1">
${page.body}
${neighbours(page, pages)}
</main>
<dialog id="search" aria-label="Search" closedby="any">
<form method="dialog"><input type="search" aria-label="Search the book" placeholder="Search the book" autocomplete="off" autofocus>
<button>Close</button></form>
<p role="status"></p><ol></ol>
</dialog>
</body>
</html>
`;
}

/** A part's pages: as cards if they are notebooks, and otherwise by their titles alone. */
function listing(pages: readonly Page[]): string {
  return pages.every(({ tools }) => tools)
    ? `<ul class="cards">${
      pages.map((page) => `<li>${link(page)}<div>${page.summary}</div></li>`).join("\n")
    }</ul>`
    : `<ul class="titles">${pages.map((page) => `<li>${link(page)}</li>`).join("\n")}</ul>`;
}

/** The front page: that of its own small notebook, with a way into each part, and then every page. */
export function frontPage(notebook: Page, pages: readonly Page[]): Page {
  const parts = [...Map.groupBy(pages, ({ part }) => part)].filter(([part]) => part !== "Errata")
    .map(([part, own]) => ({ id: part.toLowerCase().replaceAll(" ", "-"), part, own }));
  const ways = parts.map(({ id, part }) => `<a href="#${id}">${escapeMarkup(part)}</a>`).join("");
  const lists = parts.map(({ id, part, own }) =>
    `<h2 id="${id}">${escapeMarkup(part)}</h2>${listing(own)}`
  );
  const opening = notebook.body.replace(
    /<p>[^]*?<\/p>/,
    (lead) => `<div class="lead">${lead}</div><nav class="ways" aria-label="Parts">${ways}</nav>`,
  );
  return { ...notebook, part: "", body: `<div class="front">${opening}</div>${lists.join("\n")}` };
}
