import { DataError, described, UsageError } from "../errors/errors.ts";
import { isSystem, sortSats, SYSTEM_NAMES } from "../gnss/mod.ts";
import { Plot } from "../packages/mod.ts";
import { rows, type TableLike, toTable } from "../tables/mod.ts";
import { checkedOptions, needColumns, valueColumns } from "./arguments.ts";
import { type Chart, type ChartOptions, stack } from "./chart.ts";
import { PALETTE } from "./colors.ts";
import { FRAME } from "./size.ts";

/** Which columns to draw. Anything else is passed to `chart`. */
export interface SeriesOptions extends Omit<ChartOptions, "label"> {
  /** The column to draw, or several to draw as series: a list, or `{ column: "Name in the legend" }`. */
  value: string | readonly string[] | Readonly<Record<string, string>>;
  /** The quantity and its unit, such as `3D error (m)`, or one for each panel. Default: the column. */
  label?: string | readonly string[];
  /** The column that colours the series, when `value` is one column or there are panels. */
  by?: string;
  /**
   * Stacks the series in panels, each on its own scale unless `y.domain` is given. A column's name
   * gives a panel for each of its values, up to twelve.
   */
  panels?: boolean | string;
}

/** What `lineChart` draws against, and how. */
export interface LineChartOptions extends SeriesOptions {
  /** The column of numbers along the x axis. */
  over: string;
  /** True puts a dot on each point, and `only` leaves out the lines. */
  marker?: boolean | "only";
  /** Two columns between which a band is shaded, behind a single line. */
  band?: readonly [string, string];
  /** Breaks a line where `over` jumps by more than this. */
  gap?: number;
}

/** The options, or just the columns to draw. */
type SeriesChoice = SeriesOptions | string | readonly string[];

interface Point {
  row: Record<string, unknown>;
  column: string;
  series: string;
  value: number;
}

/** What one panel draws. */
interface Panel {
  points: Point[];
  label: string;
}

/** About as many points as a chart can show before they overlap. */
const POINT_BUDGET = 3000;

const MOST_PANELS = 12, PANEL_HEIGHT = 110;

/** A `time` or `date` value as the `Date` that puts the same clock reading on a chart's axis. */
export function chartTime(iso: string): Date {
  return new Date(iso.length > 10 ? `${iso}Z` : iso);
}

/** At most about `limit` of the points, keeping each stretch's lowest, highest and any gap. */
export function thin<T>(points: readonly T[], value: (point: T) => number, limit: number): T[] {
  if (points.length <= limit) return [...points];
  const size = Math.ceil(2 * points.length / limit), kept: T[] = [];
  for (let start = 0; start < points.length; start += size) {
    const end = Math.min(start + size, points.length);
    let lowest = -1, highest = -1, gap = -1, low = NaN, high = NaN;
    for (let k = start; k < end; k++) {
      const x = value(points[k]);
      if (Number.isNaN(x)) gap = gap < 0 ? k : gap;
      else {
        if (!(x >= low)) lowest = k, low = x;
        if (!(x <= high)) highest = k, high = x;
      }
    }
    for (let k = start; k < end; k++) {
      if (k === lowest || k === highest || k === gap) kept.push(points[k]);
    }
  }
  return kept;
}

function toPanels(
  points: Point[],
  { panels, by, label }: SeriesOptions,
  columns: readonly string[],
) {
  const key = typeof panels === "string" ? panels : columns.length > 1 ? undefined : by;
  const groups: [string, Point[]][] = panels
    ? [...Map.groupBy(points, ({ row, column }) => key ? String(row[key]) : column)]
    : [["", points]];
  if (groups.length > MOST_PANELS) {
    throw new UsageError(
      `That would be ${groups.length} panels, and a chart has room for ${MOST_PANELS}. Filter the table first.`,
    );
  }
  if (Array.isArray(label) && label.length !== groups.length) {
    throw new UsageError(
      `label takes one text, or one for each of ${groups.length} panels, not ${described(label)}.`,
    );
  }
  const named = (name: string) => key === "system" && isSystem(name) ? SYSTEM_NAMES[name] : name;
  const shared = label ?? (panels && !key ? "" : columns.join(", "));
  return groups.map(([name, points], k): Panel => ({
    points,
    label: Array.isArray(label)
      ? label[k]
      : [groups.length > 1 || !shared ? named(name) : "", shared].filter(Boolean).join(": "),
  }));
}

/** Checks what a helper was given, and sorts the rows into panels and series. */
function prepare(
  helper: string,
  source: TableLike,
  choice: SeriesChoice,
  needed: readonly string[] = [],
  own: readonly string[] = [],
) {
  const table = toTable(source), short = typeof choice === "string" || Array.isArray(choice);
  const options = checkedOptions(helper, (short ? { value: choice } : choice) as SeriesOptions, [
    "value",
    "label",
    "by",
    "panels",
    ...own,
  ]);
  const { by, panels, label, value } = options;
  const names = value?.constructor === Object ? value as Record<string, string> : undefined;
  const columns = valueColumns(helper, table, names ? Object.keys(names) : value);
  const nameOf = (column: string) => names?.[column] ?? column;
  const others = [...needed, by, typeof panels === "string" ? panels : undefined];
  needColumns(table, others);
  const read = [...columns, ...others, "sat"];
  const records = rows(table.select(table.columnNames((name) => read.includes(name))));
  const points = columns.flatMap((column) =>
    records.map((row): Point => ({
      row,
      column: nameOf(column),
      series: by ? String(row[by]) : nameOf(column),
      value: Number(row[column] ?? NaN),
    }))
  );
  const quantity = typeof label === "string" ? label : columns.map(nameOf).join(", ");
  if (points.every((point) => Number.isNaN(point.value))) {
    throw new DataError(`"${options.title ?? quantity}" has no values to draw.`);
  }
  const coloured = by !== undefined || columns.length > 1;
  // Panels that hold a series each are named by their labels.
  const legend = !(panels === true && (by === undefined || columns.length === 1));
  const domain = [...new Set(points.map(({ series }) => series))];
  return {
    options: { ...options, color: { ...coloured && { domain, legend }, ...options.color } },
    panels: toPanels(points, options, columns.map(nameOf)),
    paint: coloured ? "series" : PALETTE[0],
    points,
    quantity,
  };
}

/** The panels as one chart, with the user's options laid over each. Only the lowest labels its x axis. */
function stacked({ label: _label, ...options }: SeriesOptions, panels: ChartOptions[]): Chart {
  const count = panels.length;
  return stack(panels.map((panel, k) => {
    const whole = {
      ...panel,
      ...options,
      x: { ...panel.x, ...options.x },
      y: { ...panel.y, ...options.y },
      marks: [...panel.marks!, ...options.marks ?? []],
    };
    if (count === 1) return whole;
    const { marginTop, marginBottom } = { ...FRAME, ...whole }, lowest = k === count - 1;
    const inner = options.height
      ? (options.height - marginBottom - 8 * (count - 1)) / count - marginTop
      : PANEL_HEIGHT;
    const below = lowest ? marginBottom : 8;
    return {
      ...whole,
      marginBottom: below,
      y: { tickSpacing: 22, ...whole.y },
      height: Math.round(marginTop + inner + below),
      x: lowest ? whole.x : { ...whole.x, tickFormat: () => "", label: null },
    };
  }));
}

function extent(values: Iterable<number>): [number, number] {
  let low = Infinity, high = -Infinity;
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** A tick's label: the date at midnight, and otherwise the 24-hour clock. */
function clockOrDate(tick: Date): string {
  const [date, clock] = tick.toISOString().slice(0, -1).split("T");
  return clock === "00:00:00.000"
    ? `${date.slice(5)}\n${date.slice(0, 4)}`
    : clock.replace(/(:00)?\.000$/, "");
}

/** Milliseconds on a chart's axis for a value of a `time` column. */
export function timeOf(value: unknown): number {
  const time = (value instanceof Date ? value : chartTime(String(value))).getTime();
  if (value === null || value === undefined || !Number.isNaN(time)) return time;
  throw new UsageError(
    `The column "time" should hold times such as "2023-01-01T12:00:00", not ${described(value)}.`,
  );
}

/** Breaks a line where epochs are absent, so that it does not claim values across the gap. */
function withGaps(line: Point[]): Point[] {
  const times = line.map(({ row }) => timeOf(row.time));
  const steps = Float64Array.from(times.slice(1), (time, k) => time - times[k]);
  const usual = steps.toSorted()[steps.length >> 1];
  return line.flatMap((point, k) =>
    steps[k] > 3 * usual ? [point, { ...point, value: NaN }] : point
  );
}

/**
 * Lines against the `time` column, one for each series and satellite. Missing values are gaps.
 *
 * @example
 * ```ts
 * const rows = [
 *   { time: "2023-01-01T00:00:00", east: 0.2, north: -0.1, up: 0.9 },
 *   { time: "2023-01-01T00:00:30", east: 0.3, north: 0.1, up: 0.4 },
 * ];
 * display(timeSeries(rows, { value: ["east", "north", "up"], label: "Error (m)", panels: true }));
 * ```
 */
export function timeSeries(table: TableLike, choice: SeriesChoice): Chart {
  const { options, panels, paint, points, quantity } = prepare("timeSeries", table, choice, [
    "time",
  ]);
  const lineOf = ({ column, series, row }: Point) => `${column} ${series} ${row.sat}`;
  const x = ({ row }: Point) => new Date(timeOf(row.time));
  const domain = panels.length > 1
    ? extent(points.values().map(({ row }) => timeOf(row.time))).map((time) => new Date(time))
    : undefined;
  const drawn = panels.map(({ points, label }): ChartOptions => {
    const lines = [...Map.groupBy(points, lineOf).values()].map(withGaps);
    const shown = lines.flatMap((line) =>
      thin(line, ({ value }) => value, Math.max(60, POINT_BUDGET / lines.length / panels.length))
    );
    return {
      title: `${quantity} against time`,
      x: { type: "utc", label: "GPS time", tickFormat: clockOrDate, domain },
      y: { label, grid: true, nice: true },
      marks: [
        Plot.line(shown, {
          x,
          y: "value",
          z: lineOf,
          // Plot drops a point whose title is undefined.
          title: ({ row }: Point) => row.sat ?? "",
          stroke: paint,
          strokeWidth: lines.length > 8 ? 0.8 : 1.4,
        }),
      ],
    };
  });
  return stacked(options, drawn);
}

/**
 * Lines against a column of numbers, one for each series, in the rows' order. Missing values are gaps, as
 * are those that a logarithmic axis cannot show.
 *
 * @example
 * ```ts
 * const delays = [5, 15, 30, 60, 90].map((deg) => ({ deg, m: 2.3 / Math.sin(radians(deg)) }));
 * const x = { label: "Elevation (°)" };
 * display(lineChart(delays, { over: "deg", x, value: "m", label: "Delay (m)", marker: true }));
 * ```
 */
export function lineChart(table: TableLike, choice: LineChartOptions): Chart {
  const { over, marker, band, gap = Infinity } = choice ?? {};
  if (typeof over !== "string") {
    throw new UsageError('lineChart needs two columns, as in { over: "step", value: "error" }.');
  }
  const numeric = valueColumns("lineChart", toTable(table), [over, ...band ?? []]);
  const { options, panels, paint, points, quantity } = prepare(
    "lineChart",
    table,
    choice,
    numeric,
    ["over", "marker", "band", "gap"],
  );
  const x = ({ row }: Point) => Number(row[over] ?? NaN), log = options.y?.type === "log";
  const y = ({ value }: Point) => log && value <= 0 ? NaN : value;
  const z = ({ column, series }: Point) => `${column} ${series}`;
  const [y1, y2] = (band ?? []).map((name) => (point: Point) =>
    Number.isNaN(y(point)) ? NaN : point.row[name]
  );
  const domain = panels.length > 1 ? extent(points.map(x)) : undefined;
  const drawn = panels.map(({ points, label }): ChartOptions => {
    const shown = [...Map.groupBy(points, z).values()].flatMap((line) =>
      thin(
        line.flatMap((point, k) =>
          k > 0 && x(point) - x(line[k - 1]) > gap ? [{ ...point, value: NaN }, point] : point
        ),
        y,
        POINT_BUDGET,
      )
    );
    return {
      title: `${quantity} against ${options.x?.label ?? over}`,
      x: { label: over, domain, nice: marker === "only" },
      y: { label, grid: true, nice: !log },
      marks: [
        band && Plot.areaY(shown, { x, y1, y2, z, fill: paint, fillOpacity: 0.2 }),
        marker === "only"
          ? Plot.dot(shown, { x, y, fill: paint, title: ({ row }: Point) => row.sat ?? "" })
          : Plot.line(shown, { x, y, z, stroke: paint, marker }),
      ],
    };
  });
  return stacked(options, drawn);
}

/**
 * The cumulative distribution of each series: the share of values at or below each one.
 *
 * @example
 * ```ts
 * const errors = [0.4, 0.9, 1.1, 2.3].map((dr) => ({ system: "G", dr }));
 * display(distribution(errors, { value: "dr", by: "system", label: "3D error (m)" }));
 * ```
 */
export function distribution(table: TableLike, choice: SeriesChoice): Chart {
  const { options, panels, paint, points, quantity } = prepare("distribution", table, choice);
  const several = panels.length > 1;
  const domain = several ? extent(points.values().map(({ value }) => value)) : undefined;
  const drawn = panels.map(({ points, label }): ChartOptions => {
    const bySeries = new Map<string, number[]>();
    for (const { series, value } of points) {
      if (!Number.isNaN(value) && !bySeries.get(series)?.push(value)) bySeries.set(series, [value]);
    }
    const curves = [...bySeries].flatMap(([series, values]) => {
      const sorted = new Float64Array(values).sort();
      return thin(values.map((_, rank) => rank), (rank) => sorted[rank], 300)
        .map((rank) => ({ series, value: sorted[rank], share: 100 * (rank + 1) / sorted.length }));
    });
    const share = several ? `${label}, share at or below (%)` : "Share of values at or below (%)";
    return {
      title: `Distribution of ${quantity}`,
      x: { label: several ? quantity : label, grid: true, domain },
      y: { label: share, domain: [0, 100], grid: true },
      marks: [Plot.line(curves, { x: "value", y: "share", stroke: paint })],
    };
  });
  return stacked(options, drawn);
}

/**
 * Satellites side by side, from the `sat` column: bars for one value each, and dots for several.
 *
 * @example
 * ```ts
 * const errors = [{ sat: "G01", rms: 1.1 }, { sat: "G02", rms: 0.8 }, { sat: "E01", rms: 0.3 }];
 * display(bySatellite(errors, { value: "rms", label: "RMS error (m)" }));
 * ```
 */
export function bySatellite(table: TableLike, choice: SeriesChoice): Chart {
  const { options, panels, paint, points, quantity } = prepare("bySatellite", table, choice, [
    "sat",
  ]);
  const x = ({ row }: Point) => String(row.sat), sats = sortSats(points.map(x));
  const linear = options.y?.type !== "log";
  const bars = linear &&
    panels.every(({ points }) => points.length === new Set(points.map(x)).size);
  const drawn = panels.map(({ points, label }): ChartOptions => ({
    title: `${quantity} by satellite`,
    marginBottom: 52,
    x: { domain: sats, label: "Satellite", tickRotate: sats.length > 18 ? -90 : 0 },
    y: { label, grid: true, nice: true, zero: linear },
    marks: [
      bars
        ? Plot.barY(points, { x, y: "value", fill: paint })
        : Plot.dot(points, { x, y: "value", fill: paint, r: 3.5 }),
    ],
  }));
  return stacked(options, drawn);
}
