import type * as Plot from "@observablehq/plot";

/** How an axis maps values to pixels. A chart's `data-axes` attribute holds one for x and for y. */
export interface Axis {
  /** `time` is linear in milliseconds since 1970, and `band` has one place for each name. */
  kind: "linear" | "log" | "time" | "band";
  label: string;
  /** The values at `pixels`. */
  values: (number | string)[];
  pixels: number[];
}

/** Enough to turn a place in the drawing into values, as dragging a point in the book needs. */
export interface Axes {
  /** The version of this layout. */
  layout: 1;
  x?: Axis;
  y?: Axis;
  /** The axes are those of `SKY_AXIS`. */
  sky?: true;
}

/** Both axes of a sky plot: degrees from the zenith, east to the right and north up. */
export const SKY_AXIS = { domain: [-100, 100], axis: null, sky: true };

/** A direction's place on those axes. The horizon is 90 from the middle. */
export function toSky([azimuthDeg, elevationDeg]: readonly number[]): [number, number] {
  const azimuth = azimuthDeg * Math.PI / 180, radius = 90 - elevationDeg;
  return [radius * Math.sin(azimuth), radius * Math.cos(azimuth)];
}

/** The azimuth and elevation (°) at a place on them. */
export function fromSky([x, y]: readonly number[]): [number, number] {
  return [(Math.atan2(x, y) * 180 / Math.PI + 360) % 360, 90 - Math.hypot(x, y)];
}

const KINDS: Partial<Record<string, Axis["kind"]>> = {
  linear: "linear",
  log: "log",
  utc: "time",
  time: "time",
  band: "band",
  point: "band",
};

/** An axis with more names than this is not worth its space. */
const MOST_NAMES = 150;

function describeAxis(
  scale: Plot.Scale | undefined,
  options?: Plot.ScaleOptions,
): Axis | undefined {
  const kind = KINDS[scale?.type ?? ""], domain = [...scale?.domain ?? []];
  if (!scale || !kind || options?.axis === null && kind === "band" || domain.length > MOST_NAMES) {
    return undefined;
  }
  const ends = kind === "band" ? domain : [domain[0], domain.at(-1)];
  return {
    kind,
    label: String(options?.label ?? ""),
    values: ends.map(kind === "band" ? String : Number as (value: unknown) => number | string),
    pixels: ends.map((value) =>
      Math.round(10 * (scale.apply(value) + (scale.bandwidth ?? 0) / 2)) / 10
    ),
  };
}

/** A drawing's `Axes` as JSON that is safe in a single-quoted attribute. */
export function describeAxes(plot: Plot.Plot, options: Pick<Plot.PlotOptions, "x" | "y">): string {
  const axes: Axes = {
    layout: 1,
    x: describeAxis(plot.scale("x"), options.x),
    y: describeAxis(plot.scale("y"), options.y),
    sky: Object(options.x).sky,
  };
  return JSON.stringify(axes).replace(
    /[&<>']/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
