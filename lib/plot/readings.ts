// The data behind a chart's points, and where each was drawn, for tooltips.
import type * as Plot from "@observablehq/plot";
import { SYSTEM_NAMES } from "../gnss/mod.ts";
import { systemNamed } from "./colors.ts";

/** The points of one line, or of one set of dots or bars. */
export interface Readings {
  /** What each value of a point is. A name has none. */
  labels: string[];
  points: [x: number, y: number, ...values: string[]][];
}

/** Gives readings only when they are wanted, since most charts are never asked. */
export type Reader = () => Readings[];

export const READ_MARKS = ["line", "dot", "bar", "rect", "cell", "area", "tick", "link"];

/** Channels that say how a point looks, or are read in a way of their own. */
const NOT_LISTED = /^(f?[xy][12]?|z|r|rotate|symbol|href|ariaLabel|(fill|stroke|opacity)\w*)$/;

interface Channel {
  value: ArrayLike<unknown>;
  scale?: string;
  label?: string;
}

type Rendering = Parameters<Plot.RenderFunction>;

type Column = [label: string, at: (row: number) => string];

function textOf(value: unknown): string {
  if (value instanceof Date) {
    return value.toJSON()?.replace("T", " ").replace(/(:00)?\.000Z|Z/, "") ?? "";
  }
  if (typeof value !== "number") return String(value ?? "");
  if (Number.isNaN(value)) return "";
  const rounded = Math.abs(value) < 1e6 ? Number(value.toPrecision(6)) : Math.round(value);
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/** Where a mark's points are along one axis, and their values there. A bar from zero is read at its end. */
function alongAxis(
  name: "x" | "y",
  [, scales, values, size]: Rendering,
  options: Plot.PlotOptions,
) {
  const channels = values.channels as unknown as Record<string, Channel | undefined>;
  const [first, last] = channels[`${name}1`]
    ? [`${name}1`, channels[`${name}2`] ? `${name}2` : `${name}1`] as `${typeof name}1`[]
    : [name, name];
  const [from, to] = [channels[first], channels[last]];
  if (!from || !to) return { pixel: () => (name === "x" ? size.width : size.height) / 2 };
  const half = (scales.scales[name]?.bandwidth ?? 0) / 2;
  const isSpan = (row: number) => from.value[row] !== 0 && from.value[row] !== to.value[row];
  const column: Column = [
    // A place in an array is no name.
    String(options[name]?.label ?? to.label?.replace(/^\d+$/, "") ?? ""),
    (row) => (isSpan(row) ? `${textOf(from.value[row])} to ` : "") + textOf(to.value[row]),
  ];
  return {
    pixel: (row: number) =>
      half + (isSpan(row) ? (values[first]![row] + values[last]![row]) / 2 : values[last]![row]),
    column: options[name]?.axis === null ? undefined : column,
  };
}

/** A mark's title, colour and own channels. */
function otherColumns([index, scales, values]: Rendering, options: Plot.PlotOptions): Column[] {
  const channels = Object.entries(values.channels as unknown as Record<string, Channel>);
  const colour = channels.find(([, { scale }]) => scale === "color")?.[1];
  const named = scales.scales.color?.type === "ordinal";
  const bySystem = named && [...scales.scales.color!.domain!].every(systemNamed);
  const facets = [Object(index).fx, Object(index).fy].filter((value) => value !== undefined);
  const columns = channels.filter(([name]) => !NOT_LISTED.test(name)).map((
    [name, { value }],
  ): Column => [name === "title" ? "" : name, (row) => textOf(value[row])]);
  // A series that is a satellite need not be named twice.
  if (colour && !columns.some(([, at]) => at(index[0]) === colour.value[index[0]])) {
    columns.unshift([
      named ? "" : String(options.color?.label ?? colour.label ?? ""),
      (row) => bySystem ? SYSTEM_NAMES[systemNamed(colour.value[row])!] : textOf(colour.value[row]),
    ]);
  }
  return [...facets.map((value): Column => ["", () => textOf(value)]), ...columns];
}

function read(rendering: Rendering, options: Plot.PlotOptions): Readings[] {
  const [index, scales, values, size, { projection }] = rendering, { fx, fy } = Object(index);
  const [across, up] = [alongAxis("x", rendering, options), alongAxis("y", rendering, options)];
  const columns = otherColumns(rendering, options);
  if (!projection) columns.push(...[across.column, up.column].filter((column) => !!column));
  if (columns.length === 0) return [];
  const left = fx === undefined ? 0 : scales.fx!(fx) - size.marginLeft;
  const top = fy === undefined ? 0 : scales.fy!(fy) - size.marginTop;
  function place(row: number): number[] {
    if (!projection) return [left + across.pixel(row), top + up.pixel(row)];
    const { x, y } = values.channels as unknown as Record<string, Channel | undefined>;
    let pixel = [NaN, NaN];
    Object(projection).stream({ point: (a: number, b: number) => pixel = [left + a, top + b] })
      .point(Number(x?.value[row]), Number(y?.value[row]));
    return pixel;
  }
  const lines = Map.groupBy(Array.from(index), (row) => values.z?.[row]);
  return Array.from(lines.values(), (rows) => ({
    labels: columns.map(([label]) => label),
    points: rows.flatMap((row): Readings["points"] => {
      const [x, y] = place(row).map((pixel) => Math.round(10 * pixel) / 10);
      return Number.isFinite(x + y) ? [[x, y, ...columns.map(([, at]) => at(row))]] : [];
    }),
  })).filter(({ points }) => points.length > 0);
}

/** The options with marks that note what Plot gives them to render, and the reader of those notes. */
export function recording(options: Plot.PlotOptions): [Plot.PlotOptions, Reader] {
  const renderings: Rendering[] = [];
  const noting = (mark: Plot.RenderableMark) =>
    Object.assign(Object.create(mark), {
      render(...rendering: Rendering) {
        const node = mark.render.apply(this, rendering);
        // Without the document, so that a chart does not keep its whole tree.
        const context = { projection: rendering[4].projection };
        if (node) renderings.push([...rendering.slice(0, 4), context] as never);
        return node;
      },
    });
  const marks = options.marks?.map((mark) =>
    READ_MARKS.includes(Object(mark).ariaLabel) ? noting(mark as Plot.RenderableMark) : mark
  );
  const { x, y, color } = options;
  return [{ ...options, marks }, () => renderings.flatMap((one) => read(one, { x, y, color }))];
}

/** The same readings in an image that has their plot at this place. */
export const shifted = (reader: Reader, left: number, top: number): Reader => () =>
  reader().map(({ labels, points }) => ({
    labels,
    points: points.map(([x, y, ...values]) => [
      Math.round(10 * (x + left)) / 10,
      Math.round(10 * (y + top)) / 10,
      ...values,
    ]),
  }));
