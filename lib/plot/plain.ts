/** Observable Plot, which here needs no browser and reads ISO text as time. @module */
import * as Plot from "@observablehq/plot";
import { newDocument } from "./document.ts";
import { drawPlot } from "./plotted.ts";
import { readingTime, withDateColumns } from "./time_text.ts";

export * from "@observablehq/plot";

const inPage = () => "document" in globalThis;

/** Draws the marks. The figure shows itself as a cell's last value, or through `display`. */
export const plot: typeof Plot.plot = (options = {}) =>
  options.document || inPage() ? Plot.plot(readingTime(options)) : drawPlot(options);

/** Draws a legend alone. */
export const legend: typeof Plot.legend = (options) =>
  Plot.legend({ ...!inPage() && { document: newDocument() }, ...options });

/** Chooses a mark to suit the data. */
export const auto: typeof Plot.auto = (data, options) =>
  Plot.auto(withDateColumns(data) as Plot.Data, options);

// Compound marks borrow this method too.
Plot.Mark.prototype.plot = function ({ marks = [], ...options } = {}) {
  return plot({ ...options, marks: [...marks, this as Plot.Markish] });
};
