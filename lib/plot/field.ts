import { DataError, UsageError } from "../errors/mod.ts";
import { Plot } from "../packages/mod.ts";
import { numbers, type TableLike, toTable } from "../tables/mod.ts";
import { checkedOptions, needColumns, valueColumns } from "./arguments.ts";
import { type Chart, type ChartOptions, stack } from "./chart.ts";
import { roundStep } from "./legend.ts";
import { landShapes } from "./maps.ts";

/** The options of `fieldMap`. */
export interface FieldMapOptions extends ChartOptions {
  /** The column to draw. */
  value: string;
  /** The quantity and its unit, for the legend. */
  label?: string | null;
  /** Ascending boundaries between at most eight colours. Default: round numbers that span the data. */
  levels?: readonly number[];
}

/** Eight steps of viridis, light to dark. */
const SHADES = "#fde725 #a0da39 #4ac16d #1fa187 #277f8e #365c8d #46327e #440154".split(" ");
const NO_VALUE = { label: "no value", shade: "#b0b0b0" };

/** Round boundaries across the middle 96% of the values. */
function roundLevels(values: Float64Array): number[] {
  const all = values.toSorted();
  const sorted = all.subarray(
    all.findIndex(Number.isFinite),
    all.findLastIndex(Number.isFinite) + 1,
  );
  const [low, high] = [0.02, 0.98].map((share) => sorted[Math.floor(share * sorted.length)]);
  const step = roundStep((high - low || Math.abs(high) / 100 || 1) / (SHADES.length - 1));
  const first = Math.floor(low / step) + 1;
  const count = Math.min(SHADES.length - 1, Math.floor(high / step) - first + 1);
  if (count < 1) return [Number(low.toPrecision(3))];
  return Array.from({ length: count }, (_, k) => Number(((first + k) * step).toPrecision(10)));
}

/** The extent of a regular grid's cells along one axis, and their size. */
function cellsOf(centres: Float64Array): { domain: [number, number]; size: number } {
  const distinct = Float64Array.from(new Set(centres)).sort();
  const size = distinct.length > 1 ? distinct[1] - distinct[0] : 1;
  return { domain: [distinct[0] - size / 2, distinct.at(-1)! + size / 2], size };
}

type Point = readonly [number, number];

/** The outlines of the land, decoded for the first map. */
let coasts: Point[][] | undefined;

/** Coasts as path data, without the detail that is finer than a few pixels. */
function coastPath(toPixel: (point: Point) => Point, inside: (point: Point) => boolean): string {
  type Land = { geometry: { coordinates: Point[][][] } };
  coasts ??= (landShapes().features as Land[])
    .flatMap(({ geometry }) => geometry.coordinates.flat());
  return coasts.map((ring) => {
    let path = "", last: Point | undefined;
    ring.forEach((point, k) => {
      if (!inside(point)) return void (last = undefined);
      const pixel = toPixel(point), x = Math.round(pixel[0]), y = Math.round(pixel[1]);
      if (!last || Math.abs(point[0] - ring[k - 1][0]) > 180) path += `M${x} ${y}`;
      else if (Math.hypot(x - last[0], y - last[1]) < 4) return;
      else path += `l${x - last[0]} ${y - last[1]}`;
      last = [x, y];
    });
    return path.includes("l") ? path : "";
  }).join("");
}

/**
 * A map of one column of a table whose rows are the cells of a regular grid, centred at
 * `latitude_deg` and `longitude_deg`.
 */
export function fieldMap(source: TableLike, choice: FieldMapOptions | string): Chart {
  const table = toTable(source), given = typeof choice === "string" ? { value: choice } : choice;
  const { value, label, levels, title = `Map of ${label ?? value}`, ...options } = checkedOptions<
    FieldMapOptions
  >(
    "fieldMap",
    given,
    ["value", "label", "levels"],
  );
  const columns = [valueColumns("fieldMap", table, value, 1)[0], "latitude_deg", "longitude_deg"];
  needColumns(table, columns);
  const [values, latitudes, longitudes] = columns.map((name) => numbers(table, name));
  if (!values.some(Number.isFinite)) {
    throw new DataError(`"${title}" has no values to draw.`);
  }
  const bounds = levels ?? roundLevels(values);
  if (!Array.isArray(bounds) || !bounds.every((x, k) => x > (bounds[k - 1] ?? -Infinity))) {
    throw new UsageError("levels takes a list of ascending numbers, such as [5, 10, 20].");
  }
  if (bounds.length < 1 || bounds.length >= SHADES.length) {
    throw new UsageError(`A map takes 1 to ${SHADES.length - 1} levels, not ${bounds.length}.`);
  }
  const classes = [...bounds, Infinity].map((upper, k) => ({
    label: k === 0
      ? `< ${upper}`
      : k < bounds.length
      ? `${bounds[k - 1]}–${upper}`
      : `≥ ${bounds[k - 1]}`,
    shade: SHADES[Math.round(k * (SHADES.length - 1) / bounds.length)],
  }));
  if (values.some(Number.isNaN)) classes.push(NO_VALUE);
  const classOf = (row: number) =>
    Number.isNaN(values[row])
      ? bounds.length + 1
      : bounds.findLastIndex((x) => values[row] >= x) + 1;
  const across = cellsOf(longitudes), up = cellsOf(latitudes);
  const [west, east] = across.domain, [south, north] = up.domain;

  // Each run of like cells in a row is one stroke, a tenth of the size of a rectangle for each.
  const draw: Plot.RenderFunction = (_index, { x, y }, _values, _dimensions, { document }) => {
    const paths = classes.map(() => "");
    for (let first = 0, end = 0; first < values.length; first = end) {
      const continues = () =>
        latitudes[end] === latitudes[first] && classOf(end) === classOf(first) &&
        Math.abs(longitudes[end] - longitudes[end - 1] - across.size) < 1e-6;
      do end++; while (end < values.length && continues());
      const left = Math.round(x!(longitudes[first] - across.size / 2));
      const right = Math.round(x!(longitudes[end - 1] + across.size / 2));
      paths[classOf(first)] += `M${left} ${y!(latitudes[first])}H${right}`;
    }
    // A region across the 180° meridian also needs the coasts of the next turn.
    const coast = [0, 360].map((turn) =>
      coastPath(
        ([lon, lat]) => [x!(lon + turn), y!(lat)],
        ([lon, lat]) => lon + turn >= west && lon + turn <= east && lat >= south && lat <= north,
      )
    ).join("");
    const group = document.createElementNS("http://www.w3.org/2000/svg", "g");
    const stroke = (d: string, colour: string, width: number) =>
      d ? `<path d="${d}" fill="none" stroke="${colour}" stroke-width="${width}"></path>` : "";
    const rowHeight = Math.round(10 * Math.abs(y!(up.size) - y!(0)) + 6) / 10;
    group.innerHTML = paths.map((d, k) => stroke(d, classes[k].shade, rowHeight)).join("") +
      stroke(coast, "#111", 0.8);
    return group;
  };
  // The cells are painted as one mark whose points are their centres, so that each can be read.
  const cells = Plot.dot(values, {
    x: longitudes,
    y: latitudes,
    channels: { [label ?? value]: values },
    render: draw,
  });
  const aspect = (north - south) / (east - west) / Math.cos((north + south) * Math.PI / 360);
  return stack([{
    title,
    height: 68 + Math.round(640 * Math.min(0.8, Math.max(0.25, aspect))),
    ...options,
    x: { domain: across.domain, label: "Longitude (°)", ...options.x },
    y: { domain: up.domain, label: "Latitude (°)", ...options.y },
    color: {
      type: "ordinal",
      label,
      domain: classes.map(({ label }) => label),
      range: classes.map(({ shade }) => shade),
    },
    marks: [cells, Plot.frame({ strokeOpacity: 0.4 }), ...options.marks ?? []],
  }], true);
}
