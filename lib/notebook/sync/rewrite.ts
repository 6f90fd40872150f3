/** Gives a file other cells, and changes nothing else in it. */
import { isDeepStrictEqual } from "node:util";
import { digestOf } from "../digest.ts";
import { contentOf, type Ipynb, type IpynbCell, ipynbContents } from "../ipynb_file.ts";
import { type CellMetadata, formatMarker } from "../marker.ts";
import { type CellContent, formatCell, splitScript } from "../script.ts";
import { matchCells, saySame } from "./match.ts";

/** Groups each item that says something with the empty ones after it. The first group has none. */
function withEmpties<T>(items: readonly T[], isEmpty: (item: T) => boolean): T[][] {
  const groups: T[][] = [[]];
  for (const item of items) isEmpty(item) ? groups.at(-1)!.push(item) : groups.push([item]);
  return groups;
}

/** The script with these cells. Its header, its line ends and each unchanged cell keep their bytes. */
export function rewriteScript(script: string, cells: readonly CellContent[]): string {
  let { header, frontMatter, blocks } = splitScript(script);
  if (frontMatter && cells[0] && saySame(frontMatter, cells[0])) cells = cells.slice(1);
  else if (frontMatter) {
    header = header.replace(/^\/\/ (?!---|jupyter:)[^ ].*\r?\n(\/\/  .*\r?\n)*/gm, "");
  }
  const end = /\r?\n/.exec(script)?.[0] ?? "\n";
  const [lead, ...groups] = withEmpties(blocks, ({ source }) => !source);
  const was = matchCells(groups.map(([block]) => block), cells);
  let text = header + lead.map((block) => block.text).join("");
  cells.forEach((cell, k) => {
    const [old, ...empties] = groups[was[k] ?? -1] ?? [];
    const kept = old && saySame(old, cell),
      remarked = !isDeepStrictEqual(old?.metadata, cell.metadata);
    const inPlace = k === 0 ? was[k] === 0 : was[k] === (was[k - 1] ?? NaN) + 1;
    // Only text before the first marker has none, and an indented one depends on what precedes it.
    const marker = /^\/\/ ?%%.*/.exec(old?.text)?.[0];
    let own = formatCell(cell).replaceAll("\n", end);
    if (kept && old === blocks[0] && k === 0 && !remarked) own = old.text;
    else if (old && marker && old !== blocks[0]) {
      own = (kept ? old.text : own.trimEnd() + /\s*$/.exec(old.text)![0])
        .replace(/.*/, () => remarked ? formatMarker(cell.kind, cell.metadata) : marker);
    } else if (old && inPlace && k < cells.length - 1) own += end;
    if (text.trim() && !text.endsWith("\n")) text += end;
    if (text.trim() && !inPlace && !/\n\s*\n$/.test(text)) text += end;
    text += own + empties.map((block) => block.text).join("");
  });
  return was.at(-1) === groups.length - 1 || !text.trim() ? text : text.trimEnd() + end;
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
