import MiniSearch from "minisearch";
import type { SearchEntry } from "../protocol.ts";
import { create, find, findAll } from "./dom.ts";

const MOST_RESULTS = 20, EXCERPT_LENGTH = 170;

async function loadIndex(): Promise<MiniSearch<SearchEntry>> {
  const entries: SearchEntry[] = await (await fetch("assets/search.json")).json();
  const index = new MiniSearch<SearchEntry>({
    idField: "url",
    fields: ["title", "text", "page"],
    storeFields: ["url", "title", "text", "page"],
    // `eccentricAnomaly` is found by either word too.
    processTerm: (term) =>
      [...new Set([term, ...term.split(/(?<=[a-z])(?=[A-Z])/)])].map((word) => word.toLowerCase()),
    searchOptions: {
      processTerm: (term) => term.toLowerCase(),
      boost: { title: 3, page: 0.5 },
      boostDocument: (url) => url.startsWith("api-") ? 0.6 : 1,
      prefix: true,
      fuzzy: (term) => term.length > 5 ? 1 : false,
      combineWith: "AND",
    },
  });
  index.addAll(entries);
  return index;
}

/** The text around the first of the terms, with them marked. */
function excerpt(text: string, terms: string[]): (Node | string)[] {
  const escaped = terms.toSorted((a, b) => b.length - a.length).map((term) =>
    term.replace(/[$+^|\\]/g, "\\$&")
  );
  const pattern = new RegExp(`(${escaped.join("|")})`, "i");
  const start = text.lastIndexOf(" ", text.search(pattern) - 50) + 1, end = start + EXCERPT_LENGTH;
  const piece = `${start > 0 ? "…" : ""}${text.slice(start, end)}${end < text.length ? "…" : ""}`;
  return piece.split(pattern).map((part, k) => k % 2 ? create("mark", {}, part) : part);
}

export function setUpSearch(): void {
  const dialog = find<HTMLDialogElement>("#search"),
    input = find<HTMLInputElement>("input", dialog);
  const list = find("ol", dialog), status = find("[role=status]", dialog);
  let index: Promise<MiniSearch<SearchEntry>> | undefined;

  async function update(): Promise<void> {
    try {
      const found = (await (index ??= loadIndex())).search(input.value);
      status.textContent = input.value.trim() && `${found.length || "Nothing"} found`;
      list.replaceChildren(
        ...found.slice(0, MOST_RESULTS).map(({ url, title, page, text, terms }) =>
          create(
            "li",
            {},
            create(
              "a",
              { href: url, onclick: () => dialog.close() },
              create("b", {}, title),
              create("small", {}, page === title ? "" : page),
              create("span", {}, ...excerpt(text, terms)),
            ),
          )
        ),
      );
    } catch {
      index = undefined;
      status.textContent = "The search index could not be loaded. Check the connection.";
    }
  }

  const open = () => {
    dialog.showModal();
    input.select();
    void update();
  };
  find("#open-search").onclick = open;
  input.oninput = update;
  document.addEventListener("keydown", (event) => {
    if (
      event.key !== "/" || (event.target as Element).matches("input, select, [contenteditable]")
    ) return;
    event.preventDefault();
    open();
  });
  dialog.onkeydown = (event) => {
    const stops = [input, ...findAll("a", list)], at = stops.indexOf(event.target as HTMLElement);
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) stops[at + step]?.focus();
    else if (event.key === "Enter" && at === 0) stops[1]?.click();
    else if (event.key === "Escape") dialog.close();
    else return;
    event.preventDefault();
  };
}
