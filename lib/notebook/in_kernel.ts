// Importing this into Deno's kernel makes its cells behave as they do under `orbitbook run`.
import { showProgressWith } from "../datasets/progress.ts";
import { omitStacks } from "../errors/errors.ts";
import { onWarning } from "../errors/mod.ts";
import { JUPYTER_DISPLAY, renderLast } from "./display.ts";
import { broadcast, cellProgress, clearProgress, flush, kernel } from "./kernel.ts";
import { warningOutput } from "./output.ts";

/** The kernel calls this with the value of each cell that has not failed. */
interface Internals {
  jupyter?: { broadcastResult?(count: number, value: unknown): Promise<void> };
}

/** Shows warnings under their cell. Calling it again forgets those that have been given. */
function showWarnings(): void {
  onWarning((message) => {
    broadcast(warningOutput(message));
    // For a cell that goes on to fail, and so has no end that is told of.
    setTimeout(showWarnings, 1000);
  });
}

/**
 * `Symbol.for("Jupyter.display")` would serve only for our own classes: not for rows, parsed files
 * or promises. Nor would it tell when a cell ends.
 */
function takeLastValues(jupyter: typeof Deno.jupyter): void {
  const deno = Deno as unknown as Record<symbol, Internals | undefined> & { internal: symbol };
  const hooks = deno[deno.internal]?.jupyter, send = hooks?.broadcastResult;
  if (!send) return;
  hooks.broadcastResult = async (count, last) => {
    let size = 0;
    const shown = await renderLast(last, jupyter.format).then((rendered) => {
      size = JSON.stringify(rendered?.output ?? "").length;
      return rendered && { [JUPYTER_DISPLAY]: () => rendered.output };
    }, (error) => ({ [JUPYTER_DISPLAY]: () => Promise.reject(error) }));
    await send(count, shown);
    clearProgress();
    showWarnings();
    flush(size);
  };
}

const jupyter = kernel();
if (jupyter) {
  omitStacks();
  showProgressWith(cellProgress);
  showWarnings();
  takeLastValues(jupyter);
}
