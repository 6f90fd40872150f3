import { format } from "node:util";
import type { WarningHandler } from "../errors/mod.ts";
import type { Notebook } from "./catalog.ts";
import { runCells, type Runnable } from "./cells.ts";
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
}

const compiled = new Map<string, Promise<{ default: Runnable }>>();

export async function compile({ script, url }: Notebook): Promise<{ run: Runnable }> {
  const source = toRunnableModule(script, url);
  if (!compiled.has(source)) {
    compiled.set(
      source,
      import(URL.createObjectURL(new Blob([source], { type: "application/typescript" }))),
    );
  }
  return { run: (await compiled.get(source)!).default };
}

/** Runs a notebook's cells in this process, with no kernel, and gathers what they show. */
export async function execute(
  notebook: Notebook,
  options: ExecuteOptions = {},
): Promise<Execution> {
  const { onWarning, ...settings } = options;
  const outputs: Output[][] = notebook.cells.map(() => []);
  let cell = 0;
  const show = (output: Output) => void outputs[cell].push(output);
  const running = { ...newSession(settings), show };
  try {
    const { run } = await compile(notebook);
    await runCells(run, running, { onCell: (index) => cell = index, onWarning, format });
  } catch (error) {
    // The module was loaded from a blob; name the file that the user can open.
    if (error instanceof Error) {
      error.stack = error.stack?.replace(/blob:[^\s:]+/g, notebook.url.href);
    }
    throw error;
  }
  return {
    notebook,
    outputs,
    data: running.data,
    parameters: running.parameters,
    results: running.results,
  };
}
