// How a part looks: its colour, its stroke, its arrowheads and its label.
import { described, UsageError } from "../../errors/errors.ts";
import type { Vec3 } from "../../math/mod.ts";
import { PALETTE } from "../colors.ts";
import { escapeMarkup } from "../markup.ts";
import { isInside, type Pixel, type Spot } from "./lettering.ts";
import { pathOf, type Sheet } from "./sheet.ts";

const SIDES = {
  above: [0, -1],
  right: [1, 0],
  left: [-1, 0],
  below: [0, 1],
  "above right": [0.7, -0.7],
  "above left": [-0.7, -0.7],
  "below right": [0.7, 0.7],
  "below left": [-0.7, 0.7],
} as const;

/** How a part of a drawing looks. */
export interface PartStyle {
  /** `blue`, `red`, `green`, `orange`, `pink`, `sky`, `grey` and `yellow` are `PALETTE`'s. Default: the text's. */
  color?: string;
  /** Text beside it. `r_{s}` has a subscript, `x^{2}` a superscript, and `\n` starts a line. */
  label?: string;
  /** Where the label goes. Default: where there is room. */
  side?: keyof typeof SIDES;
  /** Of its line, in pixels. Default: 1.5. Zero leaves only the fill. */
  width?: number;
  dashed?: boolean;
  /** For construction lines. */
  faint?: boolean;
  /** Tints what it encloses: true, or an opacity up to 1. */
  fill?: boolean | number;
  /** An arrowhead at the end of its line, or at both. */
  arrow?: boolean | "both";
  /** Drawn in full even where the Earth hides it. */
  front?: boolean;
}

export const STYLE_NAMES = "color label side width dashed faint fill arrow front".split(" ");

const COLOR_NAMES = ["blue", "red", "green", "orange", "pink", "sky", "grey", "yellow"];

export const LABEL_SIZE = 14;

export function inkOf({ color = "currentColor" }: PartStyle): string {
  return PALETTE[COLOR_NAMES.indexOf(color)] ?? escapeMarkup(String(color));
}

export function checkSide(side: unknown): void {
  if (side === undefined || Object.hasOwn(SIDES, String(side))) return;
  throw new UsageError(`side is one of ${Object.keys(SIDES).join(", ")}, not ${described(side)}.`);
}

export function direction(from: Pixel, to: Pixel): Pixel {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  return length > 0 ? [(to[0] - from[0]) / length, (to[1] - from[1]) / length] : [1, 0];
}

export const spotsAround = (at: Pixel, gap: number): Spot[] =>
  [gap, gap + 8].flatMap((gap) => Object.values(SIDES).map((toward) => ({ at, toward, gap })));

/** Leaves the part's label, if it has one, to be put at the best of these spots. */
export function addLabel(sheet: Sheet, style: PartStyle, spots: Spot[], size = LABEL_SIZE): void {
  const { label = "", side, faint } = style;
  if (label === "" || spots.length === 0) return;
  if (side) spots = [{ ...spots[0], toward: SIDES[side] }];
  sheet.labels.push({ text: String(label), color: inkOf(style), size, faint, spots });
}

const lengthOf = (pixels: readonly Pixel[]) =>
  pixels.reduce(
    (sum, [x, y], k) => k && sum + Math.hypot(x - pixels[k - 1][0], y - pixels[k - 1][1]),
    0,
  );

/** The line without its last `length` pixels. */
function shortened(pixels: readonly Pixel[], length: number): Pixel[] {
  const kept = [...pixels];
  while (kept.length > 1) {
    const end = kept.pop()!, step = lengthOf([kept.at(-1)!, end]);
    const [dx, dy] = direction(end, kept.at(-1)!);
    if (step > length) return [...kept, [end[0] + length * dx, end[1] + length * dy]];
    length -= step;
  }
  return kept;
}

/** Spots on both sides of the part of a line that is in the frame, from its middle outwards. */
export function spotsAlong(sheet: Sheet, positions: readonly Vec3[]): Spot[] {
  const steps = sheet.runs(positions, true).flatMap(({ pixels }) =>
    pixels.slice(1).flatMap(([x, y], k) => {
      const from = pixels[k], count = Math.min(400, Math.ceil(lengthOf([from, [x, y]]) / 4));
      return Array.from({ length: count }, (_, n) => {
        const share = (n + 0.5) / count;
        const at: Pixel = [from[0] + share * (x - from[0]), from[1] + share * (y - from[1])];
        return { at, along: direction(from, [x, y]) };
      });
    })
  ).filter(({ at }) => isInside(at, sheet.frame));
  if (steps.length === 0) return [];
  return [0.5, 0.65, 0.35, 0.8, 0.2].flatMap((share) => {
    const { at, along: [dx, dy] } = steps[Math.floor(share * steps.length)];
    const up = dx < 0 ? -1 : 1;
    return [up, -up].map((sign): Spot => ({ at, toward: [sign * dy, -sign * dx], gap: 5 }));
  });
}

/** A line through positions, with its fill and arrowheads. What is hidden is dotted and faint. */
export function stroke(sheet: Sheet, positions: readonly Vec3[], style: PartStyle): string {
  const { faint, width = faint ? 1 : 1.5, dashed, fill, arrow } = style, ink = inkOf(style);
  const runs = sheet.runs(positions, style.front);
  if (runs.length === 0) return "";
  const area = fill && sheet.runs(positions, true).map(({ pixels }) => `${pathOf(pixels)}Z`);
  const tint = area
    ? `<path d="${area.join("")}" fill="${ink}" fill-opacity="${fill === true ? 0.13 : +fill}"/>`
    : "";
  if (width === 0) return tint;
  const opacity = (hidden: boolean) => hidden ? ' opacity="0.4"' : faint ? ' opacity="0.45"' : "";
  const size = Math.min(6 + 2.5 * width, 0.6 * lengthOf(runs.flatMap(({ pixels }) => pixels)));
  const head = (run: typeof runs[0]) => {
    const radius = sheet.radiusAt(run.pixels.at(-1)!);
    if (radius && lengthOf(run.pixels) > radius + size) run.pixels = shortened(run.pixels, radius);
    const tip = run.pixels.at(-1)!, [dx, dy] = direction(shortened(run.pixels, size).at(-1)!, tip);
    const corner = (back: number, aside: number): Pixel => [
      tip[0] - size * (back * dx + aside * dy),
      tip[1] - size * (back * dy - aside * dx),
    ];
    run.pixels = shortened(run.pixels, 0.7 * size);
    const outline = pathOf([tip, corner(1, 0.36), corner(0.78, 0), corner(1, -0.36)]);
    return `<path d="${outline}Z" fill="${ink}"${opacity(run.hidden)}/>`;
  };
  let heads = arrow ? head(runs.at(-1)!) : "";
  if (arrow === "both") {
    runs[0].pixels.reverse();
    heads += head(runs[0]);
  }
  const lines = runs.map(({ pixels, hidden }) => {
    if (!hidden && !faint) sheet.obstacles.lines.push(pixels);
    const dashes = hidden ? ' stroke-dasharray="2 4"' : dashed ? ' stroke-dasharray="5 5"' : "";
    return `<path d="${pathOf(pixels)}" stroke="${ink}" stroke-width="${Number(width)}"` +
      `${dashes}${opacity(hidden)}/>`;
  });
  return tint + lines.join("") + heads;
}
