import { inOneFrame, newDocument } from "./document.ts";
import { Plot } from "../packages/mod.ts";
import { type Reader, recording } from "./readings.ts";
import { readingTime } from "./time_text.ts";

/** What each figure was drawn from, so that it can be drawn again at another size, and read. */
export const plotted = new WeakMap<object, { options: Plot.PlotOptions; reader: Reader }>();

/** `Plot.plot` with no browser, reading ISO text as time. */
export function drawPlot(options: Plot.PlotOptions): ReturnType<typeof Plot.plot> {
  const [noting, reader] = recording(readingTime({ ...options, document: newDocument() }));
  const figure = inOneFrame(() => Plot.plot(noting));
  plotted.set(figure, { options, reader });
  return figure;
}
