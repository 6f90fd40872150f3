/**
 * Charts as self-contained SVG, drawn with Observable Plot.
 *
 * `Plot` is that library, and works as its manual says, with these differences.
 *
 * - A mark takes any table, or a result such as states.
 * - ISO text, such as the `time` and `date` columns, is time on the x and y axes, and reads the
 *   same in every time zone. It stays text for a mark that needs a band, such as `barY`, or with
 *   `x: { type: "point" }`. This holds in `chart` too.
 * - A figure is an image, so `tip` and `crosshair` follow no pointer. A `Plot.tip` at a fixed place
 *   is drawn. The book adds a tooltip of its own, with the nearest point's series, `title`,
 *   `channels` and values, to six digits.
 * - A figure follows a dark theme, unless it draws in black or blends its colours. Swatches always
 *   run in rows.
 * - Rasters and colour ramps take colours by name, hex, `rgb()` or `hsl()`.
 * @module
 */
// A constant cannot carry the package's types, such as `Plot.Markish`.
// @ts-types="../packages/all.ts"
export { Plot } from "./plain.ts";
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
