// Draws a figure that moves for the values of its controls.
import { DataError, messageOf, UsageError } from "../../errors/mod.ts";
import { redraws } from "../../notebook/explore.ts";
import type { Frame, FrameRequest } from "../protocol.ts";
import { placesOf } from "./compile.ts";
import { keepShown, keptOf, shownOf } from "./shown.ts";

let frames = 0;

/** Undefined until a run in this worker has passed the figure's cell. */
export async function drawFrame(request: FrameRequest): Promise<Frame | undefined> {
  const { cell, figure, values, narrow } = request;
  const redraw = keptOf(cell).flatMap((output) => redraws.get(output) ?? [])[figure];
  if (!redraw) return undefined;
  try {
    const name = `frame${++frames}`;
    const kept = new Map((await redraw(values)).map((output, k) => [`${name} ${k}`, output]));
    const outputs = Array.from(kept, ([key, output]) => shownOf(output, key, "frame", narrow));
    keepShown(`${cell} figure ${figure}`, kept);
    return { outputs };
  } catch (error) {
    const explained = error instanceof UsageError || error instanceof DataError;
    const line = placesOf(error).find((place) => place.cell === cell)?.line;
    return { fault: `${explained ? messageOf(error) : error}${line ? ` (line ${line})` : ""}` };
  }
}
