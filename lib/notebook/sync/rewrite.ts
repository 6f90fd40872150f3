/** Gives a file other cells, and changes nothing else in it. */
import { isDeepStrictEqual } from "node:util";
import { digestOf } from "../digest.ts";
import { contentOf, type Ipynb, type IpynbCell, ipynbContents } from "../ipynb_file.ts";
import type { CellMetadata } from "../marker.ts";
import {
  type Block,
  type CellContent,
  formatCell,
  JUPYTER_SECTION,
  MARKER,
  scriptContents,
  splitScript,
} from "../script.ts";
import { matchCells, saySame } from "./match.ts";

/** Groups each item that says something with the empty ones after it. The first group has none. */
function withEmpties<T>(items: readonly T[], isEmpty: (item: T) => boolean): T[][] {
  const groups: T[][] = [[]];
  for (const item of items) isEmpty(item) ? groups.at(-1)!.push(item) : groups.push([item]);
  return groups;
}

const isSame = (a?: CellContent, b?: CellContent) =>
  a && b && saySame(a, b) && isDeepStrictEqual(a.metadata, b.metadata);

/** A cell's text, with what can stay of `old`: all of it, or its marker and the blank lines after. */
function textOf(cell: CellContent, old: Block | undefined, end: string): string {
  const fresh = formatCell(cell).replaceAll("\n", end);
  // Text before the first marker has none.
  if (!old || !MARKER.test(old.text)) return fresh + (old ? end : "");
  const whole = saySame(old, cell) ? old.text : fresh.trimEnd() + /\s*$/.exec(old.text)![0];
  const marker = isDeepStrictEqual(old.metadata, cell.metadata) ? old.text : fresh;
  return whole.replace(/.*/, () => /.*/.exec(marker)![0]);
}

function splice(script: string, cells: readonly CellContent[]): string {
  const { header, frontMatter, blocks } = splitScript(script);
  const end = /\r?\n/.exec(script)?.[0] ?? "\n";
  let text = header;
  if (isSame(frontMatter, cells[0])) cells = cells.slice(1);
  else if (frontMatter) {
    const section = JUPYTER_SECTION.exec(header)?.[0] ?? "";
    text = header.replace(/\/\/ ---[^]*/, () => `// ---${end}${section}// ---${end}`);
  }
  const [lead, ...groups] = withEmpties(blocks, ({ source }) => !source);
  const was = matchCells(groups.map(([block]) => block), cells);
  text += lead.map((block) => block.text).join("");
  cells.forEach((cell, k) => {
    const [old, ...empties] = groups[was[k] ?? -1] ?? [];
    const inPlace = was[k] === (k === 0 ? 0 : (was[k - 1] ?? NaN) + 1);
    if (/[^\n\uFEFF]$/.test(text)) text += end;
    if (text.trim() && !inPlace && !/\n\s*\n$/.test(text)) text += end;
    text += k === 0 && inPlace && isSame(old, cell) ? old.text : textOf(cell, old, end);
    text += empties.map((block) => block.text).join("");
  });
  return was.at(-1) === groups.length - 1 || !text.trim() ? text : text.trimEnd() + end;
}

/** The script with these cells. Its header, its line ends and each unchanged cell keep their bytes. */
export function rewriteScript(script: string, cells: readonly CellContent[]): string {
  const text = splice(script, cells), read = scriptContents(text);
  // Old bytes can read otherwise in a new place, as an indented marker does after an open bracket.
  const readsBack = read.length === cells.length && read.every((cell, k) => isSame(cell, cells[k]));
  return readsBack ? text : cells.map(formatCell).join("\n");
}

/**
 * The notebook with these cells, whose metadata is all that each is to have. A cell keeps its id
 * and attachments, and its outputs unless it was edited.
 */
export function rewriteIpynb(file: Ipynb, cells: readonly CellContent[]): Ipynb {
  const [lead, ...groups] = withEmpties(file.cells, (cell) => !contentOf(cell).source);
  const before = ipynbContents(file), was = matchCells(before, cells);
  const next = lead.concat(cells.flatMap((cell, k): IpynbCell[] => {
    const [old, ...empties] = groups[was[k] ?? -1] ?? [], { kind, source, metadata } = cell;
    const changes = old && saySame(contentOf(old), cell) ? {} : {
      source: source.split(/(?<=\n)/),
      ...kind === "code" && { execution_count: null, outputs: [] },
    };
    const blank = { cell_type: kind, id: undefined, metadata, source };
    return [{ ...old ?? blank, metadata, ...changes }, ...empties];
  }));

  // nbformat 4.5 wants an id on every cell, and no two alike.
  const taken = new Set(file.cells.map(({ id }) => id)), used = new Set<string>();
  let count = 0;
  const named = next.map((cell) => {
    let { id } = cell;
    if (!id || used.has(id)) { while (taken.has(id = `cell-${++count}`)); }
    used.add(id);
    return { ...cell, id };
  });
  const run = file.metadata.orbitbook;
  return {
    ...file,
    cells: named,
    metadata: { ...file.metadata, orbitbook: run && { cells: digestOf(before), ...run } },
    nbformat_minor: Math.max(5, file.nbformat_minor || 0),
  };
}

/** What a script shows of a cell's metadata, beside the keys that its marker has already. */
const CARRIED = ["title", "tags", "original"];

function only(metadata: CellMetadata, keys: readonly string[]): CellMetadata {
  // JupyterLab gives every cell that it inspects an empty list of tags.
  return Object.fromEntries(
    Object.entries(metadata).filter(([key, value]) =>
      keys.includes(key) && !isDeepStrictEqual(value, [])
    ),
  );
}

/** A cell's metadata for each file. A key takes the script's value if that has left `base`. */
export function mergeMetadata(
  script: CellMetadata,
  ipynb: CellMetadata,
  base: CellMetadata,
): { script: CellMetadata; ipynb: CellMetadata } {
  const keys = Object.keys({ ...base, ...script });
  const changed = keys.filter((key) => !isDeepStrictEqual(script[key], base[key]));
  const merged = Object.fromEntries(
    Object.entries({ ...ipynb, ...script }).flatMap(([key]) => {
      const value = (changed.includes(key) ? script : ipynb)[key];
      return value === undefined ? [] : [[key, value]];
    }),
  );
  const shown = only(merged, [...CARRIED, ...keys]);
  return { script: isDeepStrictEqual(shown, only(script, keys)) ? script : shown, ipynb: merged };
}

/** A script with the cells of a notebook. */
export function scriptOf(file: Ipynb): string {
  return ipynbContents(file)
    .map((cell) => formatCell({ ...cell, metadata: only(cell.metadata, CARRIED) })).join("\n");
}
