/** The parts of a drawing. They go among the `marks` of `drawing`, `globe`, `skyPlot` or any chart. @module */
import { described, UsageError } from "../../errors/errors.ts";
import { add, cross, dot, norm, scale, subtract, unit, type Vec3 } from "../../math/mod.ts";
import { boxAround, type Pixel, type Spot, tenth } from "./lettering.ts";
import {
  addLabel,
  checkSide,
  direction,
  inkOf,
  LABEL_SIZE,
  type PartStyle,
  spotsAlong,
  spotsAround,
  stroke,
  STYLE_NAMES,
} from "./pen.ts";
import { cartesian, type Part, part, type Point, type Sheet } from "./sheet.ts";

const TURN = 2 * Math.PI;

function check(name: string, points: readonly unknown[], style: PartStyle, own: string[] = []) {
  for (const point of points) {
    const { length, 0: x, 1: y } = Object(point);
    if ([2, 3].includes(length) && typeof y === "number" && typeof x?.valueOf() === "number") {
      continue;
    }
    throw new UsageError(`draw.${name} takes points [x, y] or [x, y, z], not ${described(point)}.`);
  }
  const names = [...own, ...STYLE_NAMES];
  const wrong = typeof style !== "object" || !style || Array.isArray(style)
    ? style
    : Object.keys(style).find((key) => !names.includes(key));
  if (wrong !== undefined) {
    throw new UsageError(
      `draw.${name} ends with options { ${names.join(", ")} }, not ${described(wrong)}.`,
    );
  }
  checkSide(style.side);
}

const samples = <T>([from, to]: readonly number[], steps: number, at: (t: number) => T): T[] =>
  Array.from({ length: steps + 1 }, (_, k) => at(from + (to - from) * k / steps));

/** The point at an angle on the ellipse that has these two semi-axes. */
const around = (centre: Vec3, u: Vec3, v: Vec3) => (angle: number) =>
  add(centre, add(scale(u, Math.cos(angle)), scale(v, Math.sin(angle))));

function labelled(sheet: Sheet, positions: readonly Vec3[], style: PartStyle): string {
  if (style.label) addLabel(sheet, style, spotsAlong(sheet, positions));
  return stroke(sheet, positions, style);
}

/** Straight lines through points. A point with NaN breaks it, and `closed` joins its ends. */
export function line(points: readonly Point[], style: PartStyle & { closed?: boolean } = {}): Part {
  if (!Array.isArray(points) || typeof points[0] === "number") {
    throw new UsageError(`draw.line takes a list of points, [from, to], not ${described(points)}.`);
  }
  check("line", points, style, ["closed"]);
  const all = style.closed ? [...points, ...points.slice(0, 1)] : points;
  return part(points, (sheet) => labelled(sheet, all.map(sheet.place), style));
}

/** The line that `at(t)` traces as t goes over a range. */
export function curve(
  at: (t: number) => Point,
  range: readonly number[],
  style: PartStyle & { steps?: number } = {},
): Part {
  if (typeof at !== "function" || range?.length !== 2) {
    throw new UsageError("draw.curve takes a function and its range: (t) => [t, t * t], [0, 1].");
  }
  const { steps = 120, ...rest } = style, points = samples(range, steps, at);
  check("curve", points, style, ["steps"]);
  return line(points, rest);
}

/** An arrow. Its label goes beside its middle, or with `tip` beyond its head, as an axis's does. */
export function arrow(from: Point, to: Point, style: PartStyle & { tip?: boolean } = {}): Part {
  check("arrow", [from, to], style, ["tip"]);
  return part([from, to], (sheet) => {
    const ends = [from, to].map(sheet.place), pen = { arrow: true, ...style };
    if (!style.tip) return labelled(sheet, ends, pen);
    const [tail, at] = ends.map((end) => sheet.pixel(end));
    addLabel(sheet, pen, [{ at, toward: direction(tail, at), gap: 4 }, ...spotsAround(at, 6)]);
    return stroke(sheet, ends, pen);
  });
}

/** Each as a path about its point, for a size of 4 pixels, and how far it reaches. */
const SHAPES = {
  dot: ["M4,0A4,4 0 1 1 -4,0A4,4 0 1 1 4,0Z", 4],
  ring: ["M4,0A4,4 0 1 1 -4,0A4,4 0 1 1 4,0Z", 4],
  cross: ["M-4,-4L4,4M-4,4L4,-4", 4],
  receiver: ["M0,-6.5L6,4H-6Z", 6],
  satellite: ["M-3,-4H3V4H-3ZM-13,-2.5H-5V2.5H-13ZM5,-2.5H13V2.5H5ZM-5,-.6H5V.6H-5Z", 10],
} as const;

/** A dot, or another `shape`. `size` is a dot's radius in pixels; by default 4. */
export function point(
  at: Point,
  style: PartStyle & { shape?: keyof typeof SHAPES; size?: number } = {},
): Part {
  check("point", [at], style, ["shape", "size"]);
  const { shape = "dot", size = 4 } = style, ink = inkOf(style), paper = "var(--plot-background)";
  if (!Object.hasOwn(SHAPES, shape)) {
    throw new UsageError(
      `shape is one of ${Object.keys(SHAPES).join(", ")}, not ${described(shape)}.`,
    );
  }
  const [outline, span] = SHAPES[shape], reach = span * size / 4;
  const shown = part([at], (sheet) => {
    const position = sheet.place(at),
      pixel = sheet.pixel(position);
    if (!Number.isFinite(pixel[0] + pixel[1])) return "";
    const faint = style.faint || !style.front && sheet.hides(position);
    sheet.obstacles.boxes.push(boxAround(pixel, 2 * reach));
    addLabel(sheet, { ...style, faint }, spotsAround(pixel, reach + 4));
    const paint = shape === "ring" || shape === "cross"
      ? `fill="${paper}" stroke="${ink}" stroke-width="1.5"`
      : `fill="${ink}"`;
    return `<path d="${outline}" transform="translate(${pixel.map(tenth)})` +
      `${shape === "satellite" ? " rotate(-25)" : ""}${size === 4 ? "" : ` scale(${size / 4})`}" ` +
      `${paint}${faint ? ' opacity="0.4"' : ""}/>`;
  });
  return Object.assign(shown, { radius: Math.min(reach, 1.5 * size) });
}

/** Text centred on a point, or to one `side` of it. `size` is in pixels; by default 14. */
export function label(at: Point, text: string, style: PartStyle & { size?: number } = {}): Part {
  check("label", [at], style, ["size"]);
  return part([at], (sheet) => {
    const spot: Spot = { at: sheet.pixel(sheet.place(at)), toward: [0, 0], gap: 6 };
    addLabel(sheet, { ...style, label: text }, [spot], Number(style.size ?? LABEL_SIZE));
    return "";
  });
}

/** The options of `draw.angle`. */
export interface AngleStyle extends PartStyle {
  /** Of the arc, in pixels. Default: 32. */
  radius?: number;
  /** For an angle that may pass 180°: its sense in a plane, or the axis about which it is anticlockwise. */
  turn?: "anticlockwise" | "clockwise" | Point;
  /** The square that marks a right angle, in place of an arc. */
  square?: boolean;
}

/** The angle at `vertex`, from the direction of the point `from` to that of `to`. */
export function angle(vertex: Point, from: Point, to: Point, style: AngleStyle = {}): Part {
  const { turn, square, radius = square ? 9 : 32, fill = !square } = style;
  const axis = turn === "anticlockwise" ? [0, 0, 1] : turn === "clockwise" ? [0, 0, -1] : turn;
  check("angle", [vertex, from, to, axis ?? vertex], style, ["radius", "turn", "square"]);
  return part([vertex], (sheet) => {
    const centre = sheet.place(vertex), size = radius / sheet.zoom;
    const [u, w] = [from, to].map((end) => unit(subtract(sheet.place(end), centre)));
    const normal = cross(u, w);
    const pole = unit(axis ? cartesian(axis) : norm(normal) > 1e-12 ? normal : [0, 0, 1]);
    const signed = Math.atan2(dot(normal, pole), dot(u, w));
    const sweep = signed < -1e-9 ? signed + TURN : signed;
    if (Number.isNaN(sweep)) return "";
    const at = around(centre, scale(u, size), scale(cross(pole, u), size));
    const arc = square
      ? [at(0), add(at(0), scale(w, size)), at(sweep)]
      : samples([0, sweep], Math.ceil(12 * sweep) + 1, at);
    const middle: Pixel = sheet.pixel(centre);
    const spots = [4, 14, 26].flatMap((gap) =>
      [0.5, 0.3, 0.7].map((share) => {
        const pixel = sheet.pixel(at(share * sweep));
        return { at: pixel, toward: direction(middle, pixel), gap };
      })
    );
    addLabel(sheet, style, spots);
    const pen = { width: 1.2, front: true, ...style };
    return stroke(sheet, [centre, ...arc], { ...pen, fill, width: 0 }) +
      stroke(sheet, arc, { ...pen, fill: false });
  });
}

/** A radius; two semi-axes; a 2 × 2 covariance, drawn at `sigmas` (1); or two semi-axes as vectors. */
export type EllipseShape =
  | number
  | readonly number[]
  | { covariance: readonly (readonly number[])[]; sigmas?: number }
  | { axes: readonly Point[] };

function semiAxes(shape: EllipseShape, rotation: number): Vec3[] {
  if (typeof shape === "number") return semiAxes([shape, shape], rotation);
  const { axes, covariance, sigmas = 1, 0: a, 1: b } = Object(shape);
  if (axes?.length === 2) return axes.map(cartesian);
  if (covariance?.[1]?.length >= 2) {
    const [[xx, xy], [, yy]] = covariance, spread = Math.hypot((xx - yy) / 2, xy);
    const radius = (sign: number) => sigmas * Math.sqrt(Math.max(0, (xx + yy) / 2 + sign * spread));
    return semiAxes([radius(1), radius(-1)], rotation + Math.atan2(2 * xy, xx - yy) / 2);
  }
  if (typeof a !== "number" || typeof b !== "number") {
    throw new UsageError(
      "draw.ellipse takes a centre and then a radius, [a, b], { covariance: [[xx, xy], [xy, yy]] } " +
        `or { axes: [u, v] }, not ${described(shape)}.`,
    );
  }
  const cos = Math.cos(rotation), sin = Math.sin(rotation);
  return [[a * cos, a * sin, 0], [-b * sin, b * cos, 0]];
}

/** A circle or an ellipse, turned anticlockwise by `rotation`, or its `arc` between two angles (rad). */
export function ellipse(
  centre: Point,
  shape: EllipseShape,
  style: PartStyle & { rotation?: number; arc?: readonly number[] } = {},
): Part {
  check("ellipse", [centre], style, ["rotation", "arc"]);
  // A whole one starts at its lower left, which puts its label at the upper right.
  const { rotation = 0, arc = [-3 * TURN / 8, 5 * TURN / 8] } = style;
  const [u, v] = semiAxes(shape, rotation);
  return part(samples(arc, 24, around(cartesian(centre), u, v)), (sheet) => {
    const middle = sheet.place(centre), at = around(middle, u, v), [x, y] = sheet.pixel(middle);
    const radius = Math.max(...[0, TURN / 4].map((angle) => {
      const end = sheet.pixel(at(angle));
      return Math.hypot(end[0] - x, end[1] - y);
    }));
    // Chords of this many to the radian stay within an eighth of a pixel of the curve.
    const steps = Math.ceil(Math.abs(arc[1] - arc[0]) * Math.sqrt(radius + 16)) || 1;
    return labelled(sheet, samples(arc, Math.min(2000, steps), at), style);
  });
}
