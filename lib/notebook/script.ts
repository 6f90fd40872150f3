import { type CellKind, type CellMetadata, formatMarker, parseMarker } from "./marker.ts";

/** What a cell says, whichever file it is in. */
export interface CellContent {
  kind: CellKind;
  /** Text without its comment marks, or code as written. */
  source: string;
  metadata: CellMetadata;
}

/** A cell of a script in Jupytext's percent format, with the text that it takes up. */
export interface Block extends CellContent {
  /** The index of the cell's `// %%` line; one before its first line if it has none. */
  markerLine: number;
  text: string;
}

/** A cell that is shown or run. */
export interface Cell extends Omit<Block, "text"> {
  kind: "code" | "markdown";
}

/** A cell's source as both files can hold it: one kind of line end, and no blank lines around. */
export function tidy(kind: CellKind, source: string): string {
  return kind === "code"
    ? source.replace(/\r\n?/g, "\n").trim()
    : source.replace(/\r\n?|[\u2028\u2029]/g, "\n").replace(/^\s*\n/, "").trimEnd();
}

/** A carriage return alone ends a line of JavaScript too. */
export const withLineFeeds = (script: string): string => script.replace(/\r(?!\n)/g, "\n");

// A line of a cell that looks like a marker gets a backslash, which changes nothing in a comment,
// in a template literal or in Markdown.
export const MARKER = /^([ \t]*)\/\/ ?%%(?:\s|$|%+ \w)/;
const escaped = (line: string) => line.replace(/^(\s*\/\/\s*)(\\*%%)/, "$1\\$2");
const unescaped = (line: string) => line.replace(/^(\s*\/\/\s*)\\(\\*%%)/, "$1$2");
const uncommented = (line: string) => line.replace(/^\/\/ ?/, "");

/** A byte order mark, a `#!` line and Jupytext's YAML, each where there is one. */
const HEADER =
  /^\uFEFF?(?:#!.*\r?\n)?(?:\/\/ ---\r?\n(?=(?:\/\/.*\r?\n)*?\/\/ jupyter:)(?:\/\/.*\r?\n)*?\/\/ ---(?:\r?\n|$))?/;
export const JUPYTER_SECTION = /^\/\/ jupyter:.*\r?\n(?:\/\/ {2}.*\r?\n)*/m;

/** Jupytext indents the marker of an indented cell. Inside brackets such a line is a comment. */
function markersOf(lines: readonly string[]): number[] {
  let depth = 0;
  return [...lines.keys()].filter((k) => {
    const indent = MARKER.exec(lines[k])?.[1];
    if (indent === "" || indent && depth === 0) return depth = 0, true;
    const code = lines[k].replace(/(["'`])(?:\\.|.)*?\1|\/\/.*/g, "");
    depth += code.split(/[([{]/).length - code.split(/[)\]}]/).length;
  });
}

/**
 * A script in pieces, which join to the same text.
 * @returns `frontMatter` is what the header has beside `jupyter:`. Jupytext makes it a raw cell.
 */
export function splitScript(
  script: string,
): { header: string; frontMatter?: CellContent; blocks: Block[] } {
  const header = HEADER.exec(script)![0], skipped = header.split("\n").length - 1;
  const texts = script.slice(header.length).split(/(?<=\n)/);
  const lines = texts.map((text) => text.replace(/\r?\n$/, "")), starts = [-1, ...markersOf(lines)];
  const blocks = starts.map((start, k): Block => {
    const { kind, metadata } = parseMarker(lines[start] ?? "");
    const body = lines.slice(start + 1, starts[k + 1]).map(unescaped);
    return {
      kind,
      source: tidy(kind, (kind === "code" ? body : body.map(uncommented)).join("\n")),
      metadata,
      markerLine: start + skipped,
      text: texts.slice(Math.max(start, 0), starts[k + 1]).join(""),
    };
  });
  const yaml = header.replace(/^\uFEFF?(#!.*\r?\n)?/, "").replace(JUPYTER_SECTION, "");
  const source = tidy("raw", yaml.split("\n").map(uncommented).join("\n"));
  const hasMore = source.split("\n").length > 2;
  return { header, blocks, ...hasMore && { frontMatter: { kind: "raw", source, metadata: {} } } };
}

/** Every cell of a script that is not empty. */
export function scriptContents(script: string): CellContent[] {
  const { frontMatter, blocks } = splitScript(script);
  return [...frontMatter ? [frontMatter] : [], ...blocks.filter(({ source }) => source)];
}

/** The code and Markdown cells of a script. Empty and raw cells are left out. */
export function parseScript(script: string): Cell[] {
  return splitScript(script).blocks.flatMap(({ kind, source, metadata, markerLine }) =>
    source && kind !== "raw" ? { kind, source, metadata, markerLine } : []
  );
}

/** A cell as a script has it, from its marker to the end of its last line. */
export function formatCell({ kind, source, metadata }: CellContent): string {
  const lines = source.split("\n").map((line) =>
    kind === "code" ? line : `//${line && " "}${line}`
  );
  return [formatMarker(kind, metadata), ...lines.map(escaped), ""].join("\n");
}

/** The text of the first top-level heading. */
export function titleOf(cells: readonly Cell[]): string | undefined {
  return cells.values().filter(({ kind }) => kind === "markdown")
    .map(({ source }) => /^# (.+)/m.exec(source)?.[1]).find(Boolean);
}
