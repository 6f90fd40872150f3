import { toGeodetic } from "../frames/mod.ts";
import { degrees } from "../math/mod.ts";
import { topojson, world } from "../packages/mod.ts";
import { numbers, type Table, type TableLike, toTable } from "../tables/mod.ts";
import { checkedOptions, needColumns } from "./arguments.ts";
import { type Chart, chart, type ChartOptions } from "./chart.ts";
import { pathNames } from "./labels.ts";
import { PATH_LINE, pathEnds, satellitePaths } from "./paths.ts";
// The mark of `land` needs the `plot` method that this adds.
// @ts-types="../packages/all.ts"
import { Plot } from "./plain.ts";

/** The world's land as GeoJSON. */
export const landShapes = () => topojson.feature(world, world.objects.land);

/** The world's land (Natural Earth, 1:110 million) as a mark for a chart with a projection. */
export function land(
  options: Plot.GeoOptions = { fill: "currentColor", fillOpacity: 0.13 },
): Plot.Geo {
  return Plot.geo(landShapes(), options);
}

/** Longitude and latitude (°) of a row, from those columns or else from Earth-fixed ones. */
function placesOf(table: Table): (row: number) => readonly [number, number] {
  const has = (name: string) => table.columnNames().includes(name);
  if (has("longitude_deg") && has("latitude_deg")) {
    const [longitude, latitude] = ["longitude_deg", "latitude_deg"].map((name) =>
      numbers(table, name)
    );
    return (row) => [longitude[row], latitude[row]];
  }
  needColumns(
    table,
    ["x", "y", "z"],
    "A ground track needs x, y and z, or latitude_deg and longitude_deg.",
  );
  const [x, y, z] = ["x", "y", "z"].map((name) => numbers(table, name));
  return (row) => {
    if (Number.isNaN(x[row])) return [NaN, NaN];
    const { longitude, latitude } = toGeodetic([x[row], y[row], z[row]]);
    return [degrees(longitude), degrees(latitude)];
  };
}

/**
 * The points below the satellites on a world map, named where they end. It takes states, or any table
 * with `x`, `y` and `z` or with `latitude_deg` and `longitude_deg`.
 *
 * @example
 * ```ts
 * const orbits = orbitsFrom(load("data/sample/synthetic-orbits-2025-04-07.sp3.gz"));
 * const states = orbits.states({ from: "2025-04-07", days: 1, step: 300 }, "G01,E01");
 * display(groundTracks(states, { title: "A synthetic day" })); // [chart: A synthetic day]
 * ```
 */
export function groundTracks(source: TableLike, options: ChartOptions = {}): Chart {
  const table = toTable(source), points = satellitePaths(table, placesOf(table));
  const channels = { Satellite: "sat", "Longitude (°)": "x", "Latitude (°)": "y" };
  return chart({
    ...{ height: 366, marginLeft: 12, marginRight: 12, marginTop: 6, marginBottom: 6 },
    projection: "equirectangular",
    title: "Ground tracks",
    subtitle: "Longitude and latitude; grid lines every 10°",
    ...checkedOptions("groundTracks", options, []),
    color: { legend: points[0].sat !== "", ...options.color },
    marks: [
      land(),
      Plot.graticule({ strokeOpacity: 0.08 }),
      Plot.frame({ strokeOpacity: 0.4 }),
      Plot.line(points, { ...PATH_LINE, channels }),
      Plot.dot(pathEnds(points), { x: "x", y: "y", fill: "series", channels }),
      pathNames(pathEnds(points)),
      ...options.marks ?? [],
    ],
  });
}
