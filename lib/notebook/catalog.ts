import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { listFiles, readBytes } from "../datasets/files.ts";
import { projectPath, userPath } from "../datasets/paths.ts";
import { UsageError } from "../errors/mod.ts";
import {
  contentOf,
  type Ipynb,
  type IpynbCell,
  isShown,
  joined,
  parseIpynb,
  readIpynb,
} from "./ipynb_file.ts";
import { type Cell, parseScript, titleOf, withLineFeeds } from "./script.ts";
import { scriptOf } from "./sync/rewrite.ts";

export interface Notebook {
  /** The file's name without `.ts` or `.ipynb`. */
  name: string;
  /** The folder it lies in, such as `studies`. */
  group: string;
  title: string;
  url: URL;
  /** Its text, or the cells of an `.ipynb` as a script. */
  script: string;
  cells: Cell[];
  /** The file, if it is an `.ipynb`. */
  ipynb?: Ipynb;
}

export const NOTEBOOK_EXTENSION = /\.(ts|ipynb)$/;

/** Markdown with the pictures that were pasted into it as data URLs. */
function withAttachments(source: string, attachments: IpynbCell["attachments"]): string {
  for (const [name, bundle] of Object.entries(attachments ?? {})) {
    const [type, data] = Object.entries(bundle ?? {})[0] ?? [];
    if (!/^image\/[\w+.-]+$/.test(type)) continue;
    const url = `data:${type};base64,${joined(data).replace(/[^\w+/=]/g, "")}`;
    for (const written of [name, encodeURI(name.toWellFormed())]) {
      source = source.replaceAll(`(attachment:${written}`, `(${url}`);
    }
  }
  return source;
}

const nameOf = (path: string) => basename(path).replace(NOTEBOOK_EXTENSION, "");

function open(path: string): Notebook {
  const text = new TextDecoder().decode(readBytes(path));
  const ipynb = path.endsWith(".ipynb") ? parseIpynb(text, path) : undefined;
  const script = ipynb ? scriptOf(ipynb) : withLineFeeds(text), cells = parseScript(script);
  if (script.includes("(attachment:")) {
    const saved = (ipynb ?? readIpynb(path.replace(/ts$/, "ipynb")))?.cells.filter(isShown) ?? [];
    cells.forEach((cell, k) => {
      if (!saved[k] || contentOf(saved[k]).source !== cell.source) return;
      cell.source = withAttachments(cell.source, saved[k].attachments);
    });
  }
  const name = nameOf(path);
  return {
    name,
    group: basename(dirname(path)),
    title: titleOf(cells) ?? name,
    url: pathToFileURL(userPath(path)),
    script,
    cells,
    ipynb,
  };
}

/** The heading of each folder of notebooks, in the order in which they are listed. */
const GROUPS = new Map(
  Object.entries({ textbook: "Lessons", labs: "Labs", studies: "Studies", tools: "Tools" }),
);

export function groupTitle(group: string): string {
  return GROUPS.get(group) ?? "Notebooks";
}

/** By group, and then by the number in a title such as "Lab 7: …". Lessons 5 and 5b stay as given. */
export function inReadingOrder<T extends Pick<Notebook, "group" | "title">>(
  all: readonly T[],
): T[] {
  const groups = [...GROUPS.keys()];
  const place = ({ group }: T) => GROUPS.has(group) ? groups.indexOf(group) : groups.length;
  const number = ({ title }: T) =>
    Number(/^\p{L}+ (\d+)[a-z]?:/u.exec(title)?.[1] ?? Number.MAX_VALUE);
  return all.toSorted((a, b) => place(a) - place(b) || number(a) - number(b));
}

function ownScripts(): string[] {
  return listFiles(projectPath("notebooks")).filter((path) => path.endsWith(".ts"));
}

/** The notebooks that come with Orbitbook. */
export function listNotebooks(): Notebook[] {
  return inReadingOrder(ownScripts().map(open));
}

/** A notebook by its name, with or without a lesson's number, or by the path of either of its files. */
export function findNotebook(nameOrPath: string): Notebook {
  if (NOTEBOOK_EXTENSION.test(nameOrPath)) return open(nameOrPath);
  const scripts = ownScripts();
  const found = scripts.find((path) => nameOf(path) === nameOrPath) ??
    scripts.find((path) => nameOf(path).replace(/^\d+[a-z]?-/, "") === nameOrPath);
  if (found) return open(found);
  const own = [`${nameOrPath}.ts`, `${nameOrPath}.ipynb`].find((path) =>
    existsSync(userPath(path))
  );
  if (own) return open(own);
  const similar = listNotebooks().map(({ name }) => name).filter((name) =>
    nameOrPath.split("-").some((word) => word.length > 2 && name.includes(word))
  );
  const hint = similar.length > 0 ? ` Did you mean ${similar.join(" or ")}?` : "";
  throw new UsageError(
    `There is no notebook called ${nameOrPath}.${hint} "orbitbook list" names them all.`,
  );
}
