// Observable Plot, made to need no browser and to read ISO text as time.
import { onFirstUse, Plot as original } from "../packages/mod.ts";
import { newDocument } from "./document.ts";
import { drawPlot } from "./plotted.ts";
import { readingTime, withDateColumns } from "./time_text.ts";

const inPage = () => "document" in globalThis;

/** Draws the marks. The figure shows itself as a cell's last value, or through `display`. */
const plot: typeof original.plot = (options = {}) =>
  options.document || inPage() ? original.plot(readingTime(options)) : drawPlot(options);

const legend: typeof original.legend = (options) =>
  original.legend({ ...!inPage() && { document: newDocument() }, ...options });

const auto: typeof original.auto = (data, options) =>
  original.auto(withDateColumns(data) as original.Data, options);

export const Plot: typeof original = onFirstUse(() => {
  // Compound marks borrow this method too.
  original.Mark.prototype.plot = function ({ marks = [], ...options } = {}) {
    return plot({ ...options, marks: [...marks, this as original.Markish] });
  };
  return { ...original, plot, legend, auto };
});
