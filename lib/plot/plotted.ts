import defer * as Plot from "@observablehq/plot";
import { inOneFrame, newDocument } from "./document.ts";
import { readingTime } from "./time_text.ts";

/** What each figure was drawn from, so that it can be drawn again at another size. */
export const plotted = new WeakMap<object, Plot.PlotOptions>();

/** `Plot.plot` with no browser, reading ISO text as time. */
export function drawPlot(options: Plot.PlotOptions): ReturnType<typeof Plot.plot> {
  const figure = inOneFrame(() => Plot.plot(readingTime({ ...options, document: newDocument() })));
  plotted.set(figure, options);
  return figure;
}
