// Turns cells into a function in the browser, by the compiler that the command line uses.
import { transform } from "sucrase";
import type { Runnable } from "../../notebook/cells.ts";
import { toRunnableModule } from "../../notebook/runnable.ts";
import { formatCell } from "../../notebook/script.ts";
import { CellSyntaxError } from "../../notebook/syntax.ts";
import { importBase, type Place } from "../protocol.ts";

/** Code to run as a cell. Without an id it is the runner's own. */
export interface Piece {
  id?: string;
  source: string;
}

/** What cells can import, by address. */
export type Modules = Record<string, () => Promise<object>>;

/** A fault that is found before its cell runs. */
export class CompileError extends Error {
  constructor(message: string, readonly place?: Place) {
    super(message);
  }
}

export function scriptOf(pieces: readonly Piece[]): string {
  return pieces.map(({ source }) => formatCell({ kind: "code", source, metadata: {} })).join("");
}

/** Where a line of `scriptOf(pieces)` is. */
export function placeOf(pieces: readonly Piece[], line: number): Place | undefined {
  for (const { id, source } of pieces) {
    const length = source.split("\n").length;
    if (line <= length + 1 || id && id === pieces.at(-1)!.id) {
      return id ? { cell: id, line: Math.min(length, Math.max(1, line - 1)) } : undefined;
    }
    line -= length + 1;
  }
}

/** Everything that has been compiled, since a kept function may fail in a later run. */
const programs: { pieces: readonly Piece[]; code: string }[] = [];

/** The lines of cells that an error passed through, from the innermost. */
export function placesOf(error: unknown): Place[] {
  if (error instanceof CompileError) return error.place ? [error.place] : [];
  const frames = String((error as Error | undefined)?.stack).matchAll(/\bcells-(\d+):(\d+):\d+/g);
  return [...frames].flatMap(([, k, line]) => placeOf(programs[+k]?.pieces ?? [], +line) ?? []);
}

/** Whether a function or class was written in a cell. */
export function isFromCell(source: string): boolean {
  return programs.some(({ code }) => code.includes(source));
}

/** An import as `toRunnableModule` writes it: one name, and the line that it came from. */
const IMPORT = /^import (?:\{ (.+) as (\S+) \} from |\* as (\S+) from )?(".*?").* \/\/ (\d+)$/gm;

/** @param given Further names that the code can use. */
export async function compile(
  pieces: readonly Piece[],
  notebook: string,
  modules: Modules,
  given: Record<string, unknown>,
): Promise<Runnable> {
  let typed: string, module: string;
  try {
    typed = toRunnableModule(scriptOf(pieces), importBase(notebook), "import$");
    module = transform(typed, { transforms: ["typescript"], disableESTransforms: true }).code;
  } catch (error) {
    const { message, loc } = error as SyntaxError & { loc?: { line: number } };
    const line = error instanceof CellSyntaxError ? error.line : loc?.line;
    if (!line) throw error;
    const words = message.replace(/ \(\d+:\d+\)$/, "");
    throw new CompileError(`SyntaxError: ${words}`, placeOf(pieces, line));
  }
  const load = (address: string, place?: Place) => {
    const name = address.replace(/^(@orbitbook\/)?orbitbook(\/\w+)?$/, "orbitbook");
    if (Object.hasOwn(modules, name)) return modules[name]() as Promise<Record<string, unknown>>;
    const message = `${address} cannot be imported here: a page has "orbitbook", and no network. ` +
      "Download the notebook to use other modules.";
    return Promise.reject(new CompileError(message, place));
  };
  // Lines keep their numbers. The imports follow the function, and those of types are gone.
  const lines = module.split("\n"), end = lines.findLastIndex((line) => line.endsWith("}")) + 1;
  const imports = typed.split("\n").filter((_, k) => k >= end && lines[k].startsWith("import"));
  const names: Record<string, unknown> = { ...given, import$: load };
  for (const [, name, local, all, from, line] of imports.join("\n").matchAll(IMPORT)) {
    const place = placeOf(pieces, +line), exports = await load(JSON.parse(from), place);
    if (name && !(name in exports)) throw new CompileError(`${from} has no ${name}.`, place);
    if (local ?? all) names[local ?? all] = name ? exports[name] : exports;
  }
  const code = lines.slice(0, end).join("\n").replace("export default", "return");
  const wrapped = `"use strict"; (({ ${Object.keys(names)} }) => { ${code}\n})`;
  const number = programs.push({ pieces, code }) - 1;
  return (0, eval)(`${wrapped}\n//# sourceURL=cells-${number}`)(names);
}
