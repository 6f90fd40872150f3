/** Charts as self-contained SVG, drawn with Observable Plot. @module */
import defer * as Plot from "./plain.ts";

export { Plot };
export { Chart, chart, type ChartOptions } from "./chart.ts";
export { PALETTE, SYSTEM_COLORS } from "./colors.ts";
export { groundTracks, land } from "./maps.ts";
export { skyPlot, type SkyPlotOptions } from "./sky.ts";
export { orbits3d, type OrbitViewOptions } from "./orbits.ts";
export {
  bySatellite,
  chartTime,
  distribution,
  lineChart,
  type LineChartOptions,
  type SeriesOptions,
  thin,
  timeSeries,
} from "./series.ts";
export { trackChart, type TrackChartOptions } from "./track.ts";
export { fieldMap, type FieldMapOptions } from "./field.ts";
export type { FigureOptions } from "./export/page.ts";
/** The parts of a drawing, which go among the `marks` of `drawing`, `globe`, `skyPlot` or any chart. */
export * as draw from "./drawing/parts.ts";
export { drawing, type DrawingOptions } from "./drawing/drawing.ts";
export { globe, type GlobeOptions, type View } from "./drawing/globe.ts";
export type { PartStyle } from "./drawing/pen.ts";
