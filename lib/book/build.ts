import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { listFiles, scanFolder } from "../datasets/files.ts";
import { projectPath } from "../datasets/paths.ts";
import { UsageError } from "../errors/mod.ts";
import { findNotebook, groupTitle, inReadingOrder, type Notebook } from "../notebook/catalog.ts";
import { copyOf, SET_UP_NOTE } from "../notebook/copy.ts";
import { withoutSolutions } from "../notebook/exercises/student_copy.ts";
import { parseScript } from "../notebook/script.ts";
import { formatIpynb } from "../notebook/ipynb_file.ts";
import { readAsset } from "../notebook/figure_assets.ts";
import { FIGURE_ASSETS } from "../plot/export/assets.ts";
import { escapeMarkup } from "../plot/markup.ts";
import { bundleScripts } from "./bundle.ts";
import { type Chapter, readChapter } from "./chapter.ts";
import { carry } from "./data/carry.ts";
import { recallRun, runChapters } from "./data/runs.ts";
import { madeOnce } from "./data/store.ts";
import { readApi } from "./declarations.ts";
import { helpIndex } from "./editing/help_index.ts";
import { frontPage, layOut, type Page } from "./layout.ts";
import { addressesOf, manualPages, manualPictures, relinked } from "./manual.ts";
import { notebookPage } from "./notebook_page.ts";
import { referencePages } from "./reference.ts";

/** The files of the book, by their paths from its folder. */
export type Site = Map<string, string | Uint8Array>;

const BLANK_PAGE = projectPath("lib/book/editing/blank-page.ts");
const HOME = fileURLToPath(new URL("./home.ts", import.meta.url));

type Entry = [path: string, content: string | Uint8Array];

function copied(folder: string, to: string): Entry[] {
  return listFiles(folder).map((path) => [
    `${to}/${relative(folder, path).replaceAll("\\", "/")}`,
    Deno.readFileSync(path),
  ]);
}

function styles(): Entry[] {
  const katex = new URL("./", import.meta.resolve("katex"));
  const own = (name: string) => Deno.readTextFileSync(new URL(`static/${name}`, import.meta.url));
  // Every browser that runs the book reads WOFF2.
  const equations = Deno.readTextFileSync(new URL("katex.min.css", katex))
    .replace(/,url\([^)]*\.(?:woff|ttf)\) format\("\w+"\)/g, "");
  return [
    [
      "assets/book.css",
      ["base.css", "text.css", "figures.css", "live.css", "editor.css", "exercise.css"].map(own)
        .join("\n"),
    ],
    ["assets/icon.svg", own("icon.svg")],
    ["assets/theme.js", own("theme.js")],
    ["assets/katex.css", equations],
    ...copied(fileURLToPath(new URL("fonts", katex)), "assets/fonts").filter(([path]) =>
      path.endsWith(".woff2")
    ),
  ];
}

/** What a page fetches when a chart is first saved as PNG or PDF. */
function figureAssets(): Promise<Entry[]> {
  const names = Object.keys(FIGURE_ASSETS) as (keyof typeof FIGURE_ASSETS)[];
  return Promise.all(
    names.map(async (name): Promise<Entry> => [`assets/figures/${name}`, await readAsset(name)]),
  );
}

function downloads({ name, script, saved, ipynb }: Chapter): Entry[] {
  const copy = copyOf(script, saved?.ipynb ?? ipynb, SET_UP_NOTE);
  return [[`notebooks/${name}.ts`, copy.script], [
    `notebooks/${name}.ipynb`,
    formatIpynb(copy.ipynb),
  ]];
}

function refuseSameNames(pages: readonly { name: string }[]): void {
  const twice = pages.find(({ name }, k) => pages.findIndex((page) => page.name === name) < k);
  if (twice) {
    throw new UsageError(
      `Two pages would be called ${twice.name}. Rename the notebook, or give it once.`,
    );
  }
}

/** A site whose notebooks may have yet to run. Such a page has no outputs until it is opened. */
export interface Draft {
  readonly site: Site;
  /** Whether earlier builds have left nothing to run. */
  readonly isComplete: boolean;
  /** Runs the notebooks that have no outputs, or these among them, and renews their pages in `site`. */
  run(onDone?: (chapter: Chapter, megabytes: number) => void, only?: string[]): Promise<void>;
}

export interface SiteOptions {
  /** First download the notebooks' real datasets. */
  fetch?: boolean;
  /** Leave out the exercises' solutions. */
  assign?: boolean;
}

function unsolved(notebook: Notebook): Notebook {
  const script = withoutSolutions(notebook.script);
  return { ...notebook, script, cells: parseScript(script), ipynb: undefined };
}

/** Each page is on its notebook's real dataset if that is on disk, and otherwise on the sample. */
export async function draftSite(
  notebooks: readonly Notebook[],
  { fetch, assign }: SiteOptions = {},
): Promise<Draft> {
  const chapters: Chapter[] = [];
  for (const notebook of [...inReadingOrder(notebooks), findNotebook(BLANK_PAGE)]) {
    chapters.push(await readChapter(assign ? unsolved(notebook) : notebook, fetch));
  }
  const home = await readChapter({ ...findNotebook(HOME), name: "index" });
  const all = [home, ...chapters];
  all.forEach(recallRun);
  const sample = scanFolder(projectPath("data/sample"), "sample").files
    .map(({ name, format }) => ({ name, format }));
  const [scripts, api] = await Promise.all([
    bundleScripts(chapters, sample),
    madeOnce("reference", null, readApi),
  ]);
  const addresses = addressesOf(chapters);
  const pageOf = (chapter: Chapter): Page => {
    const page = notebookPage(chapter), { group } = chapter;
    const title = page.body.includes("<h1") ? "" : `<h1>${escapeMarkup(page.title)}</h1>`;
    const body = title + relinked(page.body, `notebooks/${group}`, addresses);
    return { ...page, body, part: groupTitle(group) };
  };
  const others = [...manualPages(chapters), ...await referencePages(api)];
  const listed = [...chapters.map(pageOf), ...others];
  refuseSameNames([home, ...listed]);
  const html = (page: Page): Entry => [`${page.name}.html`, layOut(page, listed)];
  const shared = new Map<string, string | Uint8Array>([
    ...others.map(html),
    ...[...scripts].map(([name, text]): Entry => [`assets/${name}`, text]),
    ["assets/search.json", JSON.stringify(listed.flatMap(({ search }) => search))],
    ["assets/help.json", JSON.stringify(helpIndex(api))],
    ...styles(),
    ...await figureAssets(),
    ...manualPictures(),
    ...copied(projectPath("data/sample"), "data/sample"),
    ...copied(projectPath("data/published"), "data/published"),
    // GitHub Pages would otherwise treat the folder as a Jekyll site.
    [".nojekyll", ""],
  ]);

  const site: Site = new Map(shared), own = new Map<Chapter, Site>();
  function place(chapter: Chapter, page: Page): number {
    const { entries, credits, megabytes } = carry(chapter), earlier = own.get(chapter);
    const whole = html({ ...page, body: page.body + credits });
    own.set(chapter, new Map([whole, ...downloads(chapter), ...entries]));
    for (const path of earlier?.keys() ?? []) {
      if (![shared, ...own.values()].some((files) => files.has(path))) site.delete(path);
    }
    for (const [path, content] of own.get(chapter)!) site.set(path, content);
    return megabytes;
  }
  chapters.forEach((chapter, k) => place(chapter, listed[k]));
  const renew = (chapter: Chapter) =>
    place(chapter, chapter === home ? frontPage(pageOf(home), listed) : pageOf(chapter));
  renew(home);
  return {
    site,
    isComplete: all.every(({ saved }) => saved),
    run: (onDone, only) =>
      runChapters(
        all.filter(({ name, saved }) => !saved && (only?.includes(name) ?? true)),
        (chapter) => {
          const megabytes = renew(chapter);
          if (chapter !== home) onDone?.(chapter, megabytes);
        },
      ),
  };
}

export async function buildSite(notebooks: readonly Notebook[]): Promise<Site> {
  const draft = await draftSite(notebooks);
  await draft.run();
  return draft.site;
}
