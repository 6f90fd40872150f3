// Lays a chart out for another size, in which its text is as large as before.
import type * as Plot from "@observablehq/plot";
import { textWidth } from "./text.ts";

/** In pixels. The height is that of the plot with its axes, below the title and the legend. */
export interface Size {
  width?: number;
  height?: number;
}

/** A chart's size and margins, unless its options say otherwise. */
export const FRAME = {
  width: 720,
  height: 340,
  marginLeft: 56,
  marginRight: 24,
  marginTop: 28,
  marginBottom: 40,
};

type Frame = Plot.PlotOptions & typeof FRAME;

/** A plot that has been drawn. */
export type Scaled = Pick<Plot.Plot, "scale">;

const TICK_SIZE = 11;

const isNamed = (scale?: Plot.Scale) => scale?.type === "band" || scale?.type === "point";

/** Whether a unit is as long across as up, so that the drawing is geometry. */
function isToScale(plot: Scaled): boolean {
  const [across, up] = (["x", "y"] as const).map((name) => {
    const scale = plot.scale(name);
    return scale?.type === "linear" ? Math.abs(scale.apply(1) - scale.apply(0)) : NaN;
  });
  return Math.abs(across / up - 1) < 0.1;
}

/** Turns the names along the x axis upright if they would touch, and thins them if they still would. */
function fitNames(options: Frame, plot: Scaled, room: number): Partial<Frame> {
  // Groups of bars are named by their facets.
  const axis = options.x?.axis === null ? "fx" : "x";
  const scale = plot.scale(axis), x = options[axis] ?? {};
  if (!isNamed(scale) || x.axis === null || x.ticks) return {};
  const names = [...scale!.domain!], step = room / names.length;
  const format = typeof x.tickFormat === "function" ? x.tickFormat : String;
  const longest = Math.max(
    ...names.map((name, k) => textWidth(String(format(name, k)), TICK_SIZE)),
  );
  if (!x.tickRotate && longest + 2 <= step) return {};
  const every = Math.ceil(0.9 * TICK_SIZE / step), ticks = names.filter((_, k) => k % every === 0);
  return {
    [axis]: { ...x, tickRotate: -90, ticks },
    marginBottom: Math.max(options.marginBottom, longest && Math.ceil(longest) + 28),
  };
}

/**
 * The panels' options for a size. Geometry keeps its shape, and rows of names their height. Other plots
 * lose height more slowly than width, since a narrow one would be a sliver.
 * @param plots The panels as drawn at their own size.
 */
export function resized<Framed extends Frame>(
  panels: readonly Framed[],
  plots: readonly Scaled[],
  size: Size,
  keepsShape?: boolean,
): Framed[] {
  const total = (of: (panel: Framed) => number) =>
    panels.reduce((sum, panel) => sum + of(panel), 0);
  const margins = total(({ marginTop, marginBottom }) => marginTop + marginBottom);
  return panels.map((options, k) => {
    const plot = plots[k], sides = options.marginLeft + options.marginRight;
    // Wide margins, as for long names, must leave some room; the figure is then scaled down.
    const width = Math.round(Math.max(size.width ?? options.width, sides + 120));
    const ratio = (width - sides) / (options.width - sides);
    const geometry = keepsShape ??
      Boolean(options.projection ?? options.aspectRatio ?? isToScale(plot));
    const stretch = size.height
      ? Math.max(0.1, (size.height - margins) / (total(({ height }) => height) - margins))
      : geometry
      ? ratio
      : isNamed(plot.scale("y") ?? plot.scale("fy"))
      ? 1
      : Math.sqrt(ratio);
    const inner = (options.height - options.marginTop - options.marginBottom) * stretch;
    const fitted: Framed = { ...options, ...fitNames(options, plot, width - sides), width };
    return { ...fitted, height: Math.round(inner + fitted.marginTop + fitted.marginBottom) };
  });
}
