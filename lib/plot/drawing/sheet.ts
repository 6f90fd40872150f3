// What the parts of a drawing are painted on, and how they join the marks of a chart.
import { add, scale, subtract, type Vec3 } from "../../math/mod.ts";
import { Plot } from "../../packages/mod.ts";
import { type Frame, type Label, letter, type Obstacles, type Pixel, tenth } from "./lettering.ts";

/** `[x, y]` in the units of the chart's axes, `[azimuthDeg, elevationDeg]` on a sky plot, or `[x, y, z]` on a globe. */
export type Point = readonly number[];

/** How a chart's points become those of its axes. By default they are the same. */
export interface Space {
  /** To Cartesian coordinates, in which lines are straight. */
  place?(point: Point): Vec3;
  /** From those to the axes' x and y. */
  project?(position: Vec3): readonly number[];
  /** Whether something stands between a position and the viewer. */
  hides?(position: Vec3): boolean;
}

/** A stretch of a line that is all in view or all hidden. */
interface Run {
  pixels: Pixel[];
  hidden: boolean;
}

export const cartesian = ([x, y, z = 0]: Point): Vec3 => [Number(x), Number(y), z];

export const pathOf = (pixels: readonly Pixel[]): string =>
  `M${pixels.map(([x, y]) => `${tenth(x)},${tenth(y)}`).join("L")}`;

/** How closely, in pixels, the place is found where a line goes out of view. */
const RESOLUTION = 1.5;

/** One drawing of one chart. */
export class Sheet {
  readonly frame: Frame;
  readonly labels: Label[] = [];
  readonly obstacles: Obstacles = { boxes: [], lines: [] };
  /** The parts that are points, at whose edges arrows stop. */
  dots: readonly Part[] = [];
  readonly place: (point: Point) => Vec3;
  readonly hides: (position: Vec3) => boolean;
  readonly #space: Space;
  readonly #scales: Plot.ScaleFunctions;

  constructor(space: Space, scales: Plot.ScaleFunctions, size: Plot.Dimensions) {
    this.#space = space;
    this.#scales = scales;
    this.place = space.place ?? cartesian;
    this.hides = space.hides ?? (() => false);
    this.frame = {
      left: size.marginLeft,
      top: size.marginTop,
      right: size.width - size.marginRight,
      bottom: size.height - size.marginBottom,
    };
  }

  pixel(position: Vec3): Pixel {
    const [x, y] = this.#space.project?.(position) ?? position;
    return [this.#scales.x!(x), this.#scales.y!(y)];
  }

  /** Pixels to a unit of length, along the x axis. */
  get zoom(): number {
    return Math.abs(this.#scales.x!(1) - this.#scales.x!(0));
  }

  /** The radius of the point that is drawn at a pixel, or zero. */
  radiusAt([x, y]: Pixel): number {
    return this.dots.find(({ extent: [at] }) => {
      const centre = this.pixel(this.place(at));
      return Math.hypot(centre[0] - x, centre[1] - y) < 0.5;
    })?.radius ?? 0;
  }

  /** A line in pixels, cut where it goes out of view and broken at NaN. */
  runs(positions: readonly Vec3[], seenThrough = false): Run[] {
    const runs: Run[] = [], mayHide = this.#space.hides && !seenThrough;
    let last: Vec3 | undefined;
    for (const position of positions) {
      const pixel = this.pixel(position);
      if (!Number.isFinite(pixel[0] + pixel[1])) {
        last = undefined;
        continue;
      }
      if (!last) runs.push({ pixels: [], hidden: Boolean(mayHide) && this.hides(position) });
      else if (mayHide) {
        const [x, y] = runs.at(-1)!.pixels.at(-1)!, step = subtract(position, last);
        const count = Math.min(
          2000,
          Math.ceil(Math.hypot(pixel[0] - x, pixel[1] - y) / RESOLUTION),
        );
        for (let k = 1; k <= count; k++) {
          const between = add(last, scale(step, k / count)), run = runs.at(-1)!;
          if (this.hides(between) === run.hidden) continue;
          run.pixels.push(this.pixel(between));
          runs.push({ pixels: [this.pixel(between)], hidden: !run.hidden });
        }
      }
      runs.at(-1)!.pixels.push(pixel);
      last = position;
    }
    return runs;
  }
}

/** A piece of a drawing, made by `draw`. It goes among the `marks` of any chart. */
export interface Part extends Plot.RenderFunction {
  /** Points that the chart should have room for. */
  extent: readonly Point[];
  /** A point's, in pixels. */
  radius?: number;
  /** Gives its SVG, and leaves its labels on the sheet. */
  paint(sheet: Sheet): string;
}

/** Marks and parts, in lists of any depth. `false` draws nothing, as in `show && draw.point(…)`. */
export type Marks = Plot.Markish | false | readonly Marks[];

/** An element that `serialise` writes with this content, which saves parsing it. */
function group({ document }: Plot.Context, markup: string, attributes: Record<string, string>) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", "g");
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return markup ? Object.assign(element, { markup }) : null;
}

const STROKES = { fill: "none", "stroke-linecap": "round", "stroke-linejoin": "round" };

const HALO = {
  stroke: "var(--plot-background)",
  "stroke-width": "3",
  "stroke-linejoin": "round",
  "paint-order": "stroke",
};

export function part(extent: readonly Point[], paint: (sheet: Sheet) => string): Part {
  const alone: Plot.RenderFunction = (_index, scales, _values, size, context) => {
    const sheet = new Sheet({}, scales, size), markup = paint(sheet);
    return group(context, markup + letter(sheet.labels, sheet.obstacles, sheet.frame), STROKES);
  };
  return Object.assign(alone, { extent, paint });
}

const isPart = (mark: unknown): mark is Part => typeof mark === "function" && "paint" in mark;

const flattened = (marks: Marks) =>
  ([marks] as unknown[]).flat(Infinity).filter(Boolean) as Plot.Markish[];

/** The finite points that the parts among these marks need room for. */
export function extentOf(marks: Marks): Vec3[] {
  return flattened(marks).filter(isPart).flatMap(({ extent }) => extent.map(cartesian))
    .filter((position) => position.every(Number.isFinite));
}

/** The marks, with their parts on one sheet: cut off at the frame, and their labels on top of all. */
export function onSheet(marks: Marks, space: Space = {}): Plot.Markish[] {
  const all = flattened(marks);
  if (!all.some(isPart)) return all;
  let sheet: Sheet, id: string;
  const open: Plot.RenderFunction = (_index, scales, _values, size, context) => {
    sheet = new Sheet(space, scales, size);
    sheet.dots = all.filter(isPart).filter(({ radius }) => radius);
    const { left, top, right, bottom } = sheet.frame;
    // Frames of one name are the same, so it does no harm if a page has several.
    id = `plot-frame-${[left, top, right, bottom].map(Math.round).join("-")}`;
    const outline = `M${left - 1},${top - 1}H${right + 1}V${bottom + 1}H${left - 1}Z`;
    return group(context, `<clipPath id="${id}"><path d="${outline}"/></clipPath>`, {});
  };
  const painted = ({ paint }: Part): Plot.RenderFunction => (_index, _scales, _v, _size, context) =>
    group(context, paint(sheet), { ...STROKES, "clip-path": `url(#${id})` });
  const close: Plot.RenderFunction = (_index, _scales, _values, _size, context) =>
    group(context, letter(sheet.labels, sheet.obstacles, sheet.frame), HALO);
  const room = space.place || space.project
    ? null
    : Plot.dot(extentOf(all), { x: "0", y: "1", render: () => null });
  return [room, open, ...all.map((mark) => isPart(mark) ? painted(mark) : mark), close];
}
