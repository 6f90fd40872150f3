// The pages of `docs`, as pages of the book.
import { posix, relative } from "node:path";
import { parseHTML } from "linkedom/worker";
import { listFiles } from "../datasets/files.ts";
import { projectPath } from "../datasets/paths.ts";
import type { Notebook } from "../notebook/catalog.ts";
import { escapeMarkup } from "../plot/markup.ts";
import { type Page, pageUrl } from "./layout.ts";
import { proseHtml } from "./outputs.ts";

/** The manual's first pages. The others follow by name. */
const FIRST =
  `getting-started cookbook notebooks course textbook studies data figures cli conventions
  methods accuracy performance`.split(/\s+/);

const ERRATA = "docs/errata";

/** The files in `docs`, by their paths from the checkout. */
function documents(): string[] {
  return listFiles(projectPath("docs"))
    .map((path) => relative(projectPath(""), path).replaceAll("\\", "/"));
}

/** `docs/cli.md` is `manual-cli`, and `docs/errata/ortega.md` is `manual-errata-ortega`. */
const nameOf = (path: string) =>
  path.replace(/^docs/, "manual").replace(/\.md$/, "").replaceAll("/", "-");

/** Where in the book each document, picture and notebook is, by its path from the checkout. */
export function addressesOf(notebooks: readonly { name: string; group: string }[]) {
  return new Map<string, string>([
    ...[...documents(), ERRATA].map((path): [string, string] => [
      path,
      /\.(?!md$)\w+$/.test(path) ? path : pageUrl({ name: nameOf(path) }),
    ]),
    ...notebooks.flatMap(({ name, group }) =>
      ["ts", "ipynb"].map((type): [string, string] => [
        `notebooks/${group}/${name}.${type}`,
        pageUrl({ name }),
      ])
    ),
  ]);
}

type Addresses = ReturnType<typeof addressesOf>;

/** Points the links of a text that lies in `folder` to the book's pages. One that has no page loses its link. */
export function relinked(html: string, folder: string, addresses: Addresses): string {
  const place = (path: string) => addresses.get(posix.join(folder, path).replace(/\/$/, ""));
  const inBook = new Set(addresses.values());
  return html.replace(
    /<a href="(?![a-z][\w+.-]*:|[#/])([^"#]+)([^"]*)"[^>]*>([^]*?)<\/a>/gi,
    (whole, path, anchor, text) =>
      place(path)
        ? `<a href="${place(path)}${anchor}">${text}</a>`
        : inBook.has(path) || path.includes(".html")
        ? whole
        : text,
  ).replace(/(?<=<img src=")[^":]+(?=")/g, (path) => place(path) ?? path);
}

/** The anchor that GitHub gives a heading, which the documents' own links use. */
const slugOf = (heading: string) =>
  heading.toLowerCase().replace(/[^\p{L}\p{N}\s_-]/gu, "").replace(/\s/g, "-");

/** An element's words, with its cells apart and its equations said once. */
function wordsOf(element: Element): string {
  const copy = element.cloneNode(true) as Element;
  for (const formula of copy.querySelectorAll(".katex-mathml")) formula.remove();
  return copy.textContent!.replace(/\s+/g, " ").trim();
}

function pageOf(path: string, markdown: string, addresses: Addresses): Page {
  const name = nameOf(path), url = pageUrl({ name });
  const html = proseHtml(markdown.replace(/^<!--[^]*?-->$/gm, ""));
  const main: Element = parseHTML(
    `<main>${relinked(html, posix.dirname(path), addresses)}</main>`,
  ).document.querySelector("main")!;
  const title = main.querySelector("h1")?.textContent ?? name;
  const sections: Page["sections"] = [], uses = new Map<string, number>();
  const search = [{ url, page: title, title, text: "" }];
  for (const element of main.children) {
    const words = wordsOf(element), level = /^H(\d)$/.exec(element.tagName)?.[1];
    if (!level) {
      search.at(-1)!.text += `${words} `;
      continue;
    }
    const slug = slugOf(words), before = uses.get(slug) ?? 0;
    uses.set(slug, before + 1);
    const id = element.id = before > 0 ? `${slug}-${before}` : slug;
    if (level === "2") sections.push({ id, title: words });
    if (level !== "1") search.push({ url: `${url}#${id}`, page: title, title: words, text: "" });
  }
  const part = path.startsWith(`${ERRATA}/`) ? "Errata" : "Manual";
  return { name, title, part, summary: "", body: main.innerHTML, sections, search };
}

type Lesson = Pick<Notebook, "name" | "group" | "title" | "cells">;

/** The table of the textbook's equations with which a lesson ends, as Markdown. */
export function equationsOf({ cells }: Lesson): string | undefined {
  return /^## Equations and functions\n\n([^]+)/.exec(cells.at(-1)?.source ?? "")?.[1];
}

/** One document with the tables of all the lessons, or none if the book has no lesson. */
function textbookMap(notebooks: readonly Lesson[]): [path: string, markdown: string][] {
  const sections = notebooks.filter(equationsOf).map((lesson) =>
    `## [${lesson.title}](../notebooks/${lesson.group}/${lesson.name}.ipynb)\n\n` +
    equationsOf(lesson)
  );
  const opening = `# The textbook, equation by equation

These tables say where [the course](course.md) teaches each algorithm of its textbook, and which
functions of the library hold it.`;
  return sections.length > 0 ? [["docs/textbook", [opening, ...sections].join("\n\n")]] : [];
}

/** The manual, and then the errata of each source. */
export function manualPages(notebooks: readonly Lesson[]): Page[] {
  const addresses = addressesOf(notebooks);
  const rank = (path: string) => {
    const k = FIRST.indexOf(posix.basename(path, ".md"));
    return k >= 0 ? k : FIRST.length + Number(path.startsWith(ERRATA));
  };
  const pages = documents().filter((path) => path.endsWith(".md"))
    .map((path) => [path, Deno.readTextFileSync(projectPath(path))])
    .concat(textbookMap(notebooks))
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([path, markdown]) => pageOf(path, markdown, addresses));
  const errata = pages.filter(({ part }) => part === "Errata");
  const list = errata.map((page) =>
    `<li><a href="${pageUrl(page)}">${escapeMarkup(page.title)}</a></li>`
  );
  const index = pageOf(ERRATA, "# Errata\n\nMistakes and gaps found in the sources.", addresses);
  index.body += `<ul>${list.join("\n")}</ul>`;
  return [...pages.filter((page) => !errata.includes(page)), index, ...errata];
}

/** The pictures that the manual may show. */
export function manualPictures(): [path: string, content: Uint8Array][] {
  return documents().filter((path) => !path.endsWith(".md"))
    .map((path) => [path, Deno.readFileSync(projectPath(path))]);
}
