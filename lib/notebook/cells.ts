import { onWarning, type WarningHandler } from "../errors/mod.ts";
import type { Table } from "../tables/mod.ts";
import { display, showLast } from "./display.ts";
import { type Output, warningOutput } from "./output.ts";
import { inSession, type Session } from "./session.ts";

/** A notebook as `toRunnableModule` compiles it. It awaits a call before and after each code cell. */
export type Runnable = (
  enterCell: (index: number) => unknown,
  showLast: (value: unknown) => unknown,
) => Promise<void>;

/** A session whose output goes to a runner. */
export type RunnerSession = Session & { readonly show: (output: Output, table?: Table) => void };

export interface CellHooks {
  /** Called as each code cell starts. It stops the run by throwing. */
  onCell(index: number): unknown;
  /** Gets each warning, which also appears under its cell. */
  onWarning?: WarningHandler;
  /** The text of a call of `console.log`. */
  format(...values: unknown[]): string;
}

/** Runs the cells in a session, to which warnings and the console go too. Needs no Deno. */
export async function runCells(
  run: Runnable,
  running: RunnerSession,
  hooks: CellHooks,
): Promise<void> {
  const { log, info, debug, warn, error, table } = console;
  const restoreWarnings = onWarning((message) => {
    running.show(warningOutput(message));
    hooks.onWarning?.(message);
  });
  const print = (...values: unknown[]) => running.show({ "text/plain": hooks.format(...values) });
  const alsoTo = (original: typeof print) => (...values: unknown[]) => {
    print(...values);
    original(...values);
  };
  Object.assign(console, {
    log: print,
    info: print,
    debug: print,
    warn: alsoTo(warn),
    error: alsoTo(error),
    table: (rows: unknown) => display(rows, { rows: Infinity }),
  });
  try {
    await inSession(running, () => run(hooks.onCell, showLast));
  } finally {
    Object.assign(console, { log, info, debug, warn, error, table });
    restoreWarnings();
  }
}
