import { DataError } from "../errors/mod.ts";
import { Site } from "../frames/mod.ts";
import { Plot } from "../packages/mod.ts";
import { trackPoints } from "../tables/export/track.ts";
import type { TableLike } from "../tables/mod.ts";
import { checkedOptions } from "./arguments.ts";
import type { Chart } from "./chart.ts";
import { drawing } from "./drawing/drawing.ts";
import { line } from "./drawing/parts.ts";

/** The options of `trackChart`. */
export interface TrackChartOptions {
  title?: string;
  subtitle?: string;
  /** Other tracks to draw with it, by their names in the legend. */
  beside?: Readonly<Record<string, TableLike>>;
  /** Its own name there. Default: "Solution". */
  name?: string;
}

/** More points of a track than this would hide each other. */
const MOST_POINTS = 2000;

/** The longest of 1, 2 or 5 times a power of ten that does not exceed `length`. */
function roundLength(length: number): number {
  const power = 10 ** Math.floor(Math.log10(length));
  return power * [5, 2, 1].find((factor) => factor * power <= 1.000001 * length)!;
}

/**
 * Positions seen from above, with north up, equal scales and a scale bar. It takes a solution, a file's
 * `fixes`, or any table with `latitude_deg` and `longitude_deg`. The ground is taken as flat.
 *
 * @example
 * ```ts
 * const solution = singlePointPositions(loadAll("data/sample/*{syn1,navigation}*"));
 * display(trackChart(solution, { title: "Four hours" })); // [chart: Four hours]
 * ```
 */
export function trackChart(track: TableLike, options: TrackChartOptions = {}): Chart {
  const { beside = {}, name = "Solution", ...titles } = checkedOptions("trackChart", options, [
    "beside",
    "name",
  ]);
  const tracks = [[name, track] as const, ...Object.entries(beside)]
    .map(([name, source]) => ({ name, points: trackPoints(source) }));
  const first = tracks.find(({ points }) => points.length > 0)?.points[0];
  if (!first) throw new DataError("The track has no position to draw.");
  const origin = Site.fromDegrees(first.latitudeDeg, first.longitudeDeg);
  const local = tracks.flatMap(({ name, points }) =>
    points.filter((_, k) => k % Math.ceil(points.length / MOST_POINTS) === 0).map((point) => {
      const [east, north] = origin.toLocal(Site.fromDegrees(point.latitudeDeg, point.longitudeDeg));
      return { name, east, north };
    })
  );
  const [[west, east], [south, north]] = (["east", "north"] as const).map((axis) =>
    [Math.min, Math.max].map((pick) => pick(...local.map((point) => point[axis])))
  );
  const span = Math.max(east - west, north - south, 0.01), bar = roundLength(span / 3);
  const foot = south - 0.12 * span, label = bar < 1000 ? `${bar} m` : `${bar / 1000} km`;
  return drawing({
    ...titles,
    x: [west - 0.05 * span, Math.max(east, west + bar) + 0.05 * span],
    y: [foot - 0.08 * span, north + 0.05 * span],
    axes: ["East of the first position (m)", "North (m)"],
    color: { domain: tracks.map(({ name }) => name), legend: tracks.length > 1 },
    marks: [
      Plot.dot(local, { x: "east", y: "north", fill: "name", r: 1.8, fillOpacity: 0.7 }),
      line([[west, foot], [west + bar, foot]], { label, width: 3 }),
    ],
  });
}
