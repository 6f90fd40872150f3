// Says where in a notebook an error arose, in the terms of the file that the user can open.
import { fileURLToPath } from "node:url";
import { UsageError } from "../errors/mod.ts";
import type { Notebook } from "./catalog.ts";
import { CellSyntaxError } from "./syntax.ts";

/** The text that `toRunnableModule` gave, and the address from which it was imported. */
export interface Loaded {
  source: string;
  address: string;
}

const LIBRARY = new URL("../", import.meta.url).href;
const SHIPPED = new URL("../notebooks/", LIBRARY).href;

/** A line of the script as `FILE:LINE, cell N`, where cells of every kind count from 1. */
function place({ url, cells, script }: Notebook, line: number): string {
  const index = cells.findLastIndex(({ markerLine }) => markerLine + 1 < line);
  const file = fileURLToPath(url), lines = script.split(/\r?\n/);
  const within = line - cells[index]?.markerLine - 1;
  return (file.endsWith(".ipynb")
    ? `${file}, cell ${index + 1}, line ${within}`
    : `${file}:${line}: cell ${index + 1}`) + `\n      ${lines[line - 1]?.trim().slice(0, 120)}`;
}

/** The line of the script that a frame of a stack, or a message, points to. */
function lineIn(text: string, loaded?: Loaded): number | undefined {
  const line = loaded && parseInt(text.split(`${loaded.address}:`)[1]);
  if (!line) return undefined;
  return Number(/^import .* \/\/ (\d+)$/.exec(loaded!.source.split("\n")[line - 1])?.[1] ?? line);
}

/**
 * The error, with a stack of the user's own frames. Of the library's there remains only the one in
 * which it arose. A `UsageError` is printed without its stack, so its message names the place.
 * @param cell The index of the cell that was running.
 */
export function located(error: unknown, notebook: Notebook, loaded?: Loaded, cell?: number) {
  if (!(error instanceof Error)) return error;
  const frames = (error.stack ?? "").split("\n").filter((text) => /^\s+at | at blob:/.test(text));
  const lines = frames.map((frame) => lineIn(frame, loaded));
  const kept = error instanceof CellSyntaxError
    ? [`    at ${place(notebook, error.line)}`]
    : frames.flatMap((frame, k) => {
      if (lines[k]) return `    at ${place(notebook, lines[k])}`;
      const own = frame.includes("file:") && !frame.includes(LIBRARY) && !frame.includes("/npm/");
      const origin = k === 0 && cell !== undefined;
      return origin || own && k < lines.findLastIndex(Boolean) ? frame : [];
    });
  // The stack may have been too deep to reach the cell.
  if (cell !== undefined && !lines.some(Boolean)) {
    kept.push(`    at ${fileURLToPath(notebook.url)}, cell ${cell + 1}`);
  }
  if (error instanceof UsageError && !notebook.url.href.startsWith(SHIPPED)) {
    const line = lines.find(Boolean);
    if (line) error.message += `\n    at ${place(notebook, line)}`;
    return error;
  }
  const message = error.message.replace(/\s+at blob:.*/, "");
  error.stack = [`${error.name}: ${message}`, ...new Set(kept)].join("\n");
  return error;
}
