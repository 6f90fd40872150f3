/** A cell of a script in Jupytext's percent format. */
export interface Cell {
  kind: "code" | "markdown";
  /** Markdown without its comment marks, or code as written. */
  source: string;
  /** The index of the cell's `// %%` line; −1 for text before the first one. */
  markerLine: number;
}

const MARKER = /^\/\/ ?%%(?:\s|$)/;

/** Splits a script at its `// %%` and `// %% [markdown]` lines. Empty cells are dropped. */
export function parseScript(script: string): Cell[] {
  const lines = script.split(/\r?\n/);
  const markers = [-1, ...lines.keys().filter((k) => MARKER.test(lines[k]))];
  return markers.map((markerLine, k): Cell => {
    const body = lines.slice(markerLine + 1, markers[k + 1]);
    const markdown = /\[(markdown|md)\]/.test(lines[markerLine] ?? "");
    const text = markdown ? body.map((line) => line.replace(/^\/\/ ?/, "")) : body;
    return { kind: markdown ? "markdown" : "code", source: text.join("\n").trim(), markerLine };
  }).filter(({ source }) => source !== "");
}

/** The text of the first top-level heading. */
export function titleOf(cells: readonly Cell[]): string | undefined {
  return cells.values().filter(({ kind }) => kind === "markdown")
    .map(({ source }) => /^# (.+)/m.exec(source)?.[1]).find(Boolean);
}
