// Places a drawing's labels: near their points, inside the frame, and clear of each other and of lines.
import { escapeMarkup } from "../markup.ts";
import { textWidth } from "../text.ts";

/** A place or a direction in pixels, with y downwards. */
export type Pixel = readonly [number, number];

export interface Frame {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A place for a label: `gap` pixels from `at` to its edge, in the direction `toward`. */
export interface Spot {
  at: Pixel;
  toward: Pixel;
  gap: number;
}

export interface Label {
  text: string;
  color: string;
  size: number;
  faint?: boolean;
  /** The best first. */
  spots: Spot[];
}

/** What a label should not cover. */
export interface Obstacles {
  boxes: Frame[];
  lines: Pixel[][];
}

const SCRIPT = /([_^])\{([^}]*)\}/g, SCRIPT_SIZE = 0.75, LINE_HEIGHT = 1.2;

export const tenth = (value: number): number => Math.round(10 * value) / 10;

export function boxAround([x, y]: Pixel, width: number, height = width): Frame {
  return { left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 };
}

const overlap = (a: Frame, b: Frame) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

function crosses(box: Frame, line: readonly Pixel[]): boolean {
  const { left, right, top, bottom } = box;
  for (let k = 1; k < line.length; k++) {
    const a = line[k - 1], b = line[k];
    if (Math.max(a[0], b[0]) < left || Math.min(a[0], b[0]) > right) continue;
    if (Math.max(a[1], b[1]) < top || Math.min(a[1], b[1]) > bottom) continue;
    const dx = b[0] - a[0], dy = b[1] - a[1];
    const offset = dx * (top + bottom - 2 * a[1]) - dy * (left + right - 2 * a[0]);
    if (Math.abs(offset) <= Math.abs(dx) * (bottom - top) + Math.abs(dy) * (right - left)) {
      return true;
    }
  }
  return false;
}

function widthOf(line: string, size: number): number {
  const whole = textWidth(line.replace(SCRIPT, "$2"), size);
  return whole - (1 - SCRIPT_SIZE) * (whole - textWidth(line.replace(SCRIPT, ""), size));
}

/** `a_{b}` and `a^{b}`, by `dy`, since not every converter knows `baseline-shift`. */
function withScripts(line: string, size: number): string {
  const pieces = line.split(SCRIPT).map(escapeMarkup);
  let markup = pieces[0], shifted = 0;
  for (let k = 1; k < pieces.length; k += 3) {
    const [sign, script, after] = pieces.slice(k), shift = size * (sign === "_" ? 0.25 : -0.35);
    markup += `<tspan dy="${tenth(shift - shifted)}" font-size="${tenth(SCRIPT_SIZE * size)}">` +
      `${script}</tspan>${after && `<tspan dy="${-tenth(shift)}">${after}</tspan>`}`;
    shifted = after ? 0 : shift;
  }
  return markup;
}

export const isInside = ([x, y]: Pixel, frame: Frame): boolean =>
  x >= frame.left - 1 && x <= frame.right + 1 && y >= frame.top - 1 && y <= frame.bottom + 1;

/** The labels as SVG, each with a halo. One whose point is outside the frame is left out. */
export function letter(labels: readonly Label[], obstacles: Obstacles, frame: Frame): string {
  const taken = [...obstacles.boxes];
  const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(high, value));
  // Those with no choice of place go first, so that the others can keep clear of them.
  const order = labels.toSorted((a, b) => Number(a.spots.length > 1) - Number(b.spots.length > 1));
  return order.map(({ text, color, size, faint, spots }) => {
    const lines = text.split("\n"), height = size * (1 + LINE_HEIGHT * (lines.length - 1));
    const width = Math.max(...lines.map((line) => widthOf(line, size)));
    let best: Pixel | undefined, least = Infinity;
    for (const [rank, { at, toward: [dx, dy], gap }] of spots.entries()) {
      if (rank >= least) break;
      if (!isInside(at, frame)) continue;
      const edge = (share: number) => clamp(1.5 * share, -1, 1) / 2;
      const x = at[0] + gap * dx + width * edge(dx), y = at[1] + gap * dy + height * edge(dy);
      const centre: Pixel = [
        clamp(x, frame.left + width / 2, frame.right - width / 2),
        clamp(y, frame.top + height / 2, frame.bottom - height / 2),
      ];
      const box = boxAround(centre, width, height);
      const cost = rank + Math.hypot(centre[0] - x, centre[1] - y) +
        100 * taken.filter((other) => overlap(box, other)).length +
        12 * obstacles.lines.filter((line) => crosses(box, line)).length;
      if (cost < least) [best, least] = [centre, cost];
    }
    if (!best) return "";
    taken.push(boxAround(best, width + 4, height + 2));
    const [x, top] = [tenth(best[0]), best[1] - height / 2];
    return lines.map((line, k) =>
      `<text x="${x}" y="${tenth(top + size * (0.85 + k * LINE_HEIGHT))}" font-size="${size}" ` +
      `fill="${color}"${faint ? ' fill-opacity="0.65"' : ""}>${withScripts(line, size)}</text>`
    ).join("");
  }).join("");
}
