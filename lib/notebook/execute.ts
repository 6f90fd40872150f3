import { format as inspected } from "node:util";
import type { WarningHandler } from "../errors/mod.ts";
import type { Notebook } from "./catalog.ts";
import { type CellHooks, runCells, type Runnable } from "./cells.ts";
import { isEdited } from "./digest.ts";
import { type Loaded, located } from "./faults.ts";
import type { Output } from "./output.ts";
import { toRunnableModule } from "./runnable.ts";
import { newSession, type Session } from "./session.ts";

/** A finished run of a notebook. */
export interface Execution extends Pick<Session, "data" | "parameters" | "results"> {
  readonly notebook: Notebook;
  /** What each cell showed. */
  readonly outputs: Output[][];
}

export interface ExecuteOptions
  extends Partial<Omit<Session, "show" | "data" | "parameters" | "results">> {
  /** Gets each warning, which also appears under its cell. */
  onWarning?: WarningHandler;
  /** The text of a call of `console.log`. Default: as in a terminal. */
  format?: CellHooks["format"];
}

/** A notebook that has been loaded as a module. */
interface Compiled extends Loaded {
  run: Runnable;
}

const compiled = new Map<string, Promise<Compiled>>();

async function load(notebook: Notebook): Promise<Compiled> {
  let loaded: Loaded | undefined;
  try {
    const source = toRunnableModule(notebook.script, notebook.url);
    const address = URL.createObjectURL(new Blob([source], { type: "application/typescript" }));
    loaded = { source, address };
    return { ...loaded, run: (await import(address)).default };
  } catch (error) {
    throw located(error, notebook, loaded);
  }
}

export function compile(notebook: Notebook): Promise<Compiled> {
  const key = `${notebook.url}\n${notebook.script}`;
  if (!compiled.has(key)) compiled.set(key, load(notebook));
  return compiled.get(key)!;
}

/** Runs a notebook's cells in this process, with no kernel, and gathers what they show. */
export async function execute(
  notebook: Notebook,
  options: ExecuteOptions = {},
): Promise<Execution> {
  const { onWarning, format = inspected, ...settings } = options;
  const outputs: Output[][] = notebook.cells.map(() => []);
  let cell = 0;
  const show = (output: Output) => void outputs[cell].push(output);
  const running = { ...newSession(settings), show };
  const onCell = (index: number) => running.edited = isEdited(notebook.cells, cell = index);
  const loaded = await compile(notebook);
  try {
    await runCells(loaded.run, running, { onCell, onWarning, format });
  } catch (error) {
    throw located(error, notebook, loaded, cell);
  }
  return {
    notebook,
    outputs,
    data: running.data,
    parameters: running.parameters,
    results: running.results,
  };
}
