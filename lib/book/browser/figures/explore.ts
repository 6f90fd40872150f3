// Finds the figures that move among a page's outputs, and connects them to the worker.
import { checkControls, type Explored } from "../../../notebook/explore_controls.ts";
import type { Frame, FrameRequest, RunRequest } from "../../protocol.ts";
import { find, findAll } from "../dom.ts";
import type { Engine } from "../engine.ts";
import { equip, sourceOf } from "../outputs.ts";
import { MovingFigure } from "./moving.ts";

/** How often a figure asks whether the run has come to it, and how long its function may take. */
const ASKING_MS = 40, PATIENCE_MS = 10_000;

type Request = () => Omit<RunRequest, "id">;

/** A frame from the worker. If that does not have the figure, the cells up to it are run unseen. */
async function frameOf(question: FrameRequest, engine: Engine, request: Request): Promise<Frame> {
  let fault: string | undefined, stuck = false;
  while (true) {
    const idle = !engine.running;
    const giveUp = () => stuck = engine.interrupt("a figure's function did not end.");
    const timer = idle ? setTimeout(giveUp, PATIENCE_MS) : undefined;
    const frame = await engine.ask<Frame>("figure", question);
    clearTimeout(timer);
    if (frame) return frame;
    if (stuck) return { fault: `The figure was stopped after ${PATIENCE_MS / 1000} s.` };
    if (idle && !engine.running) {
      if (fault) return { fault: `The figure cannot move: ${fault}` };
      fault = "the code up to its cell no longer draws it. Run the page.";
      const { cells, ...rest } = request(), from = question.cell;
      const upTo = cells.slice(0, cells.findIndex(({ id }) => id === from) + 1);
      engine.run({ ...rest, cells: upTo, from }, (event) => {
        if (event.type === "failed") fault = event.message;
      });
    }
    await new Promise((resolve) => setTimeout(resolve, ASKING_MS));
  }
}

/** Undefined unless it is sound, since a cell can show any markup. */
function declaredBy(line: HTMLElement): Explored | undefined {
  try {
    const explored: Explored = JSON.parse(line.dataset.explore!);
    checkControls(explored.controls);
    return explored;
  } catch {
    return undefined;
  } finally {
    delete line.dataset.explore;
  }
}

/** Gives controls to each figure of `explore` that is in the page, or comes into it. */
export function moveFigures(engine: Engine, request: Request): void {
  const main = find("main"), latest = new Map<string, MovingFigure>(), { notebook } = request();

  function gather(line: HTMLElement): void {
    const explored = declaredBy(line),
      block = line.parentElement!,
      cell = line.closest(".cell")?.id;
    const before = findAll(":scope > .output", block), end = before.indexOf(line);
    const outputs = before.slice(Math.max(0, end - (explored?.outputs ?? 0)), end);
    if (!explored || !cell || outputs.length === 0) return;
    const figure = findAll(".explore", block).length, name = `${cell} ${figure}`;
    line.remove();
    const moving = new MovingFigure(explored.controls, outputs, {
      draw: (values, narrow) => frameOf({ cell, figure, values, narrow }, engine, request),
      equip: (output, shown) => equip(output, notebook, engine, shown),
      renew: (chart, shown) =>
        chart.show({ ...sourceOf(notebook, engine, shown), wide: shown.html }),
    });
    const earlier = latest.get(name);
    if (earlier) moving.succeed(earlier);
    latest.set(name, moving);
  }

  const look = () => findAll(".outputs > [data-explore]", main).forEach(gather);
  new MutationObserver(look).observe(main, { childList: true, subtree: true });
  look();
}
