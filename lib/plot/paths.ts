import { DataError } from "../errors/mod.ts";
import type { Table } from "../tables/mod.ts";
import { PALETTE } from "./colors.ts";
import { timeOf } from "./series.ts";

/** A point of a satellite's path in a chart's own coordinates. NaN breaks the line. */
export interface PathPoint {
  sat: string;
  series: string;
  x: number;
  y: number;
  /** Its place in the table. */
  row: number | null;
}

/** How many points of all paths together a chart draws. */
const POINT_BUDGET = 5000;

/** The rows of each satellite in order of time, with a null wherever epochs are absent. */
function tracks(table: Table): Map<string, (number | null)[]> {
  const column = (name: string): ArrayLike<unknown> =>
    table.columnNames().includes(name) ? table.array(name) : Array(table.numRows());
  const sats = column("sat"), parsed = new Map<unknown, number>();
  const times = Float64Array.from(column("time"), (time, row) => {
    if (time === undefined) return row;
    return parsed.get(time) ?? parsed.set(time, timeOf(time)).get(time)!;
  });
  const groups = Map.groupBy(times.keys(), (row) => String(sats[row] ?? ""));
  const steps: number[] = [];
  for (const rows of groups.values()) {
    rows.sort((a, b) => times[a] - times[b]);
    for (let k = 1; k < rows.length; k++) steps.push(times[rows[k]] - times[rows[k - 1]]);
  }
  const positive = Float64Array.from(steps).filter((step) => step > 0).sort();
  const longest = parsed.size > 0 ? 2.5 * positive[positive.length >> 1] : Infinity;
  return new Map([...groups].map(([sat, rows]) => [
    sat,
    rows.flatMap((row, k) => times[row] - times[rows[k - 1]] > longest ? [null, row] : row),
  ]));
}

/** Projects each row. A few satellites get a colour each; more are coloured by constellation. */
export function satellitePaths(
  table: Table,
  project: (row: number) => readonly [number, number] | null,
  budget = POINT_BUDGET,
): PathPoint[] {
  const paths = tracks(table.ungroup()), stride = Math.ceil(table.numRows() / budget);
  const points: PathPoint[] = [];
  for (const [sat, rows] of paths) {
    const series = paths.size <= PALETTE.length ? sat : sat[0];
    rows.forEach((row, k) => {
      const isEnd = row === null || (rows[k - 1] ?? null) === null ||
        (rows[k + 1] ?? null) === null;
      if (k % stride > 0 && !isEnd) return;
      const [x, y] = (row === null ? null : project(row)) ?? [NaN, NaN];
      points.push({ sat, series, x, y, row });
    });
  }
  if (points.every(({ x }) => Number.isNaN(x))) {
    throw new DataError("There are no satellite positions to draw.");
  }
  return points;
}

/** The last drawn point of each satellite, for its name. */
export function pathEnds(points: readonly PathPoint[]): PathPoint[] {
  return [
    ...new Map(points.filter(({ x }) => !Number.isNaN(x)).map((point) => [point.sat, point]))
      .values(),
  ];
}

/** Options of Plot's line mark for `PathPoint`s. */
export const PATH_LINE = { x: "x", y: "y", z: "sat", stroke: "series", strokeWidth: 1.1 } as const;
