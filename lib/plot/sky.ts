import { DataError } from "../errors/mod.ts";
import { Site } from "../frames/mod.ts";
import type { States } from "../orbit/mod.ts";
import { Plot } from "../packages/mod.ts";
import { numbers, type TableLike, toTable } from "../tables/mod.ts";
import { checkedOptions, needColumns, valueColumns } from "./arguments.ts";
import { SKY_AXIS, toSky } from "./axes.ts";
import { type Chart, chart, type ChartOptions } from "./chart.ts";
import { onSheet } from "./drawing/sheet.ts";
import { pathNames } from "./labels.ts";
import { PATH_LINE, pathEnds, type PathPoint, satellitePaths } from "./paths.ts";

/** The options of `skyPlot`. */
export interface SkyPlotOptions extends ChartOptions {
  /** A column to colour the paths by, such as signal strength. */
  value?: string;
  /** That quantity and its unit, for the legend. Default: the column. */
  label?: string | null;
  /** Leaves out what is lower (°). */
  maskDeg?: number;
}

/** A dot takes five times the space of a point on a line. */
const DOT_BUDGET = 2000;

const COMPASS = [0, 90, 180, 270].map((azimuthDeg) => toSky([azimuthDeg, -6]));
const RING_NAMES = [30, 60].map((elevationDeg) => [6, 86 - elevationDeg] as const);

function graticule(): Plot.Markish[] {
  const faint = { strokeOpacity: 0.3, strokeWidth: 1 };
  const ring = (elevationDeg: number) =>
    Array.from({ length: 91 }, (_, k) => toSky([4 * k, elevationDeg]));
  return [
    ...[0, 30, 60].map((elevationDeg) => Plot.line(ring(elevationDeg), faint)),
    Plot.line([[-90, 0], [90, 0], [NaN, NaN], [0, -90], [0, 90]], faint),
    Plot.text(COMPASS, { text: [..."NESW"], fontSize: 13 }),
    Plot.text(RING_NAMES, { text: ["30°", "60°"] }),
  ];
}

/**
 * The satellites' paths across the sky: north up, east to the right, zenith in the middle. It takes
 * `site.sky(states)`, or any table with `azimuth_deg` and `elevation_deg`. `skyPlot([], { marks })` is an
 * empty sky for the parts of `draw`, whose points are `[azimuthDeg, elevationDeg]`.
 *
 * Satellites' names move aside from each other. One that finds no room within about 40 pixels is
 * left out.
 *
 * @example
 * ```ts
 * const almanac = orbitsFrom(load("data/sample/synthetic-almanac-gps.alm.gz"));
 * const states = almanac.states({ from: "2025-04-07", days: 1, step: 300 });
 * display(skyPlot(Site.fromDegrees(41.4, 2.1).sky(states, { maskDeg: 10 })));
 * ```
 */
export function skyPlot(sky: TableLike, options?: SkyPlotOptions): Chart;
/** The same for `site.sky(states)`. */
export function skyPlot(states: States, site: Site, options?: SkyPlotOptions): Chart;
export function skyPlot(
  source: TableLike,
  second?: Site | SkyPlotOptions,
  third?: SkyPlotOptions,
): Chart {
  const fromSite = second instanceof Site;
  const { value, label = value, maskDeg, ...options } = checkedOptions(
    "skyPlot",
    (fromSite ? third : second) ?? {},
    ["value", "label", "maskDeg"],
  );
  const sky = (marks: Plot.Markish[], legend: boolean) =>
    chart({
      ...{ width: 520, height: 520, marginLeft: 8, marginRight: 8, marginTop: 8, marginBottom: 8 },
      ...{ x: SKY_AXIS, y: SKY_AXIS, title: "Sky plot", subtitle: "Azimuth and elevation" },
      ...options,
      color: { label, legend, ...options.color },
      marks: onSheet([graticule(), marks, options.marks], {
        place: (direction) => [...toSky(direction), 0],
      }),
    });
  if (Array.isArray(source) && source.length === 0 && options.marks) return sky([], false);
  const table = toTable(fromSite ? second.sky(source as States, { maskDeg }) : source);
  const angles = ["azimuth_deg", "elevation_deg"];
  needColumns(table, angles, "For states, write skyPlot(site.sky(states)).");
  const [azimuth, elevation] = angles.map((name) => numbers(table, name));
  const values = value === undefined
    ? undefined
    : numbers(table, valueColumns("skyPlot", table, value, 1)[0]);
  if (values?.every(Number.isNaN)) throw new DataError(`"${value}" has no values to draw.`);
  const points = satellitePaths(
    table,
    (row) => elevation[row] >= (maskDeg ?? 0) ? toSky([azimuth[row], elevation[row]]) : null,
    values && DOT_BUDGET,
  );
  const ends = pathEnds(points), at = { x: "x", y: "y" };
  const channels = {
    Satellite: "sat",
    "Azimuth (°)": ({ row }: PathPoint) => azimuth[row!],
    "Elevation (°)": ({ row }: PathPoint) => elevation[row!],
  };
  const paths = values
    ? [
      // The line shows where a satellite was in view without a value.
      Plot.line(points, { ...PATH_LINE, stroke: "currentColor", strokeOpacity: 0.2 }),
      Plot.dot(points, { ...at, channels, r: 2, fill: ({ row }: PathPoint) => values[row!] }),
    ]
    : [
      Plot.line(points, { ...PATH_LINE, channels }),
      Plot.dot(ends, { ...at, channels, fill: "series" }),
    ];
  const names = pathNames(ends, [...COMPASS, ...RING_NAMES]);
  return sky([paths, names], Boolean(values ?? points[0].sat));
}
