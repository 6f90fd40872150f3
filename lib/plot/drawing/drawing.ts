import { described, UsageError } from "../../errors/errors.ts";
import { checkedOptions } from "../arguments.ts";
import { type Chart, type ChartOptions, stack } from "../chart.ts";
import { extentOf, type Marks } from "./sheet.ts";

/** The options of `drawing`. */
export interface DrawingOptions extends Omit<ChartOptions, "x" | "y" | "marks"> {
  /** The least and the greatest x in view. Default: what the parts need. Give both if they move. */
  x?: readonly number[];
  y?: readonly number[];
  /** Shows the axes, with these labels. */
  axes?: boolean | readonly string[];
  marks: readonly Marks[];
}

/** In pixels. A drawing is as large as fits, and low enough to be seen whole with its controls. */
const WIDEST = 720, TALLEST = 440, NARROWEST = 400;

function checkRange(name: string, range: readonly number[]): void {
  if (range?.length === 2 && range.every(Number.isFinite) && range[0] < range[1]) return;
  throw new UsageError(`A drawing's ${name} is [min, max], not ${described(range)}.`);
}

/**
 * A chart for geometry: a unit is as long across as up, and there are no axes unless asked for.
 *
 * Its marks are the parts of `draw`, or any of Plot. What leaves the frame is cut off, and `false`
 * among the marks draws nothing.
 *
 * @example
 * ```ts
 * const receiver = [0, 0], satellite = [4, 3];
 * display(drawing({
 *   title: "Elevation",
 *   x: [-1, 6],
 *   y: [-0.5, 3.5],
 *   marks: [
 *     draw.line([[-1, 0], [6, 0]], { faint: true }),
 *     draw.angle(receiver, [1, 0], satellite, { label: "E", color: "red" }),
 *     draw.arrow(receiver, satellite, { label: "ρ", color: "blue" }),
 *     draw.point(receiver, { shape: "receiver", label: "Receiver" }),
 *   ],
 * })); // [chart: Elevation]
 * ```
 */
export function drawing(options: DrawingOptions): Chart {
  const { x: across, y: up, axes = false, marks = [], ...rest } = checkedOptions(
    "drawing",
    options,
    ["axes"],
  );
  const extent = across && up ? [] : extentOf(marks);
  const bounds = [0, 1].map((k) =>
    [Math.min, Math.max].map((pick) => extent.reduce((m, p) => pick(m, p[k]), extent[0]?.[k] ?? 0))
  );
  const spare = 0.1 * Math.max(...bounds.map(([low, high]) => high - low)) || 1;
  const [x, y] = [across, up].map((given, k) =>
    given ?? [bounds[k][0] - spare, bounds[k][1] + spare]
  );
  checkRange("x", x);
  checkRange("y", y);
  const [marginLeft, marginRight, marginTop, marginBottom] = axes ? [56, 24, 28, 40] : [8, 8, 8, 4];
  const sides = marginLeft + marginRight, ends = marginTop + marginBottom;
  const zoom = Math.min(
    ((rest.width ?? WIDEST) - sides) / (x[1] - x[0]),
    ((rest.height ?? TALLEST) - ends) / (y[1] - y[0]),
  );
  const width = Math.round(rest.width ?? Math.max(NARROWEST, zoom * (x[1] - x[0]) + sides));
  const height = Math.round(rest.height ?? zoom * (y[1] - y[0]) + ends);
  const axis = ([low, high]: readonly number[], pixels: number, k: number) => ({
    domain: [-1, 1].map((sign) => (low + high + sign * pixels / zoom) / 2),
    ...axes ? { label: axes === true ? null : axes[k], grid: true } : { axis: null },
  });
  return stack([{
    ...{ ...rest, width, height, marginLeft, marginRight, marginTop, marginBottom },
    x: axis(x, width - sides, 0),
    y: axis(y, height - ends, 1),
    marks: marks as ChartOptions["marks"],
  }], true);
}
