import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { listFiles, scanFolder } from "../datasets/files.ts";
import { projectPath } from "../datasets/paths.ts";
import { UsageError } from "../errors/mod.ts";
import type { Notebook } from "../notebook/catalog.ts";
import { copyOf } from "../notebook/copy.ts";
import { formatIpynb } from "../notebook/ipynb_file.ts";
import { readAsset } from "../notebook/figure_assets.ts";
import { FIGURE_ASSETS } from "../plot/export/assets.ts";
import { bundleScripts } from "./bundle.ts";
import { type Chapter, readChapter } from "./chapter.ts";
import { frontPage, layOut, type Page } from "./layout.ts";
import { notebookPage, PARTS } from "./notebook_page.ts";
import { referencePages } from "./reference.ts";

/** The files of the book, by their paths from its folder. */
export type Site = Map<string, string | Uint8Array>;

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
    ["assets/book.css", ["base.css", "text.css", "live.css"].map(own).join("\n")],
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

const SET_UP_NOTE =
  `> If the next cell fails with \`Import "orbitbook" not a dependency\`, this folder does not know the
> library yet. Install Orbitbook as its README says, run \`orbitbook lab\` in this folder, and restart
> the kernel.`;

function downloads({ name, script, saved, ipynb }: Chapter): Entry[] {
  const copy = copyOf(script, saved?.ipynb ?? ipynb, SET_UP_NOTE);
  return [[`notebooks/${name}.ts`, copy.script], [
    `notebooks/${name}.ipynb`,
    formatIpynb(copy.ipynb),
  ]];
}

function refuseSameNames(pages: readonly Page[]): void {
  const twice = pages.find(({ name }, k) => pages.findIndex((page) => page.name === name) < k);
  if (twice) {
    throw new UsageError(
      `Two pages would be called ${twice.name}. Rename the notebook, or give it once.`,
    );
  }
}

/** Makes the site. Its only data is the synthetic sample and the papers' tables. */
export async function buildSite(notebooks: readonly Notebook[]): Promise<Site> {
  const groups = Object.keys(PARTS);
  const place = ({ group }: Notebook) =>
    groups.includes(group) ? groups.indexOf(group) : groups.length;
  const chapters: Chapter[] = [];
  for (const notebook of notebooks.toSorted((a, b) => place(a) - place(b))) {
    chapters.push(await readChapter(notebook));
  }
  const sample = scanFolder(projectPath("data/sample"), "sample").files
    .map(({ name, format }) => ({ name, format }));
  const [scripts, reference] = await Promise.all([
    bundleScripts(chapters, sample),
    referencePages(),
  ]);
  const listed = [...chapters.map(notebookPage), ...reference],
    pages = [frontPage(listed), ...listed];
  refuseSameNames(pages);
  return new Map<string, string | Uint8Array>([
    ...pages.map((page): Entry => [`${page.name}.html`, layOut(page, listed)]),
    ...[...scripts].map(([name, text]): Entry => [`assets/${name}`, text]),
    ["assets/search.json", JSON.stringify(pages.flatMap(({ search }) => search))],
    ...styles(),
    ...await figureAssets(),
    ...chapters.flatMap(downloads),
    ...copied(projectPath("data/sample"), "data/sample"),
    ...copied(projectPath("data/published"), "data/published"),
    // GitHub Pages would otherwise treat the folder as a Jekyll site.
    [".nojekyll", ""],
  ]);
}
