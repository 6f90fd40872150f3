import type { PathPoint } from "./paths.ts";
import { Plot } from "../packages/mod.ts";
import { textWidth } from "./text.ts";

/** A rectangle by its centre, in pixels. */
interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

const FONT_SIZE = 10, DOT_SIZE = 6;

/** How far a name's edge may be from its point. Beyond the first, a line leads to it. */
const DISTANCES = [4, 12, 20, 30, 42];

/** Above first, then by turns to either side. */
const BEARINGS = [0, 6, 3, 9, 1, 11, 5, 7, 2, 10, 4, 8].map((hour) => hour * Math.PI / 6);

const overlap = (a: Box, b: Box) =>
  2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;

/** The nearest place around a point that is inside the frame and clear of all that is `taken`. */
function freePlace(label: Box, taken: readonly Box[], frame: Plot.Dimensions) {
  const { width, height } = label;
  for (const distance of DISTANCES) {
    for (const bearing of BEARINGS) {
      const across = Math.sin(bearing), down = -Math.cos(bearing);
      const reach = distance + Math.min(width / Math.abs(across), height / Math.abs(down)) / 2;
      const box = { x: label.x + reach * across, y: label.y + reach * down, width, height };
      const inside = Math.min(box.x, frame.width - box.x) >= width / 2 &&
        Math.min(box.y, frame.height - box.y) >= height / 2;
      if (!inside || taken.some((other) => overlap(box, other))) continue;
      const leader = `M${label.x},${label.y}l${distance * across},${distance * down}`;
      return { box, leader: distance > DISTANCES[0] ? leader : "" };
    }
  }
}

/**
 * A mark that names satellites at their points, where no name covers another or a point. A name for
 * which there is no room nearby is left out.
 * @param avoid Places in the chart's coordinates that hold other short texts.
 */
export function pathNames(
  ends: readonly PathPoint[],
  avoid: readonly (readonly [number, number])[] = [],
): Plot.Text {
  const render: Plot.RenderFunction = (index, scales, values, frame, context, next) => {
    const x = Float64Array.from(values.x!), y = Float64Array.from(values.y!);
    const taken: Box[] = [
      ...Array.from(index, (k) => ({ x: x[k], y: y[k], width: DOT_SIZE, height: DOT_SIZE })),
      ...avoid.map(([a, b]) => ({ x: scales.x!(a), y: scales.y!(b), width: 20, height: 14 })),
    ];
    let leaders = "";
    const placed = index.filter((k) => {
      const width = textWidth(ends[k].sat, FONT_SIZE) + 2;
      const place = freePlace({ x: x[k], y: y[k], width, height: FONT_SIZE + 1 }, taken, frame);
      if (!place || !ends[k].sat) return false;
      taken.push(place.box);
      [x[k], y[k]] = [place.box.x, place.box.y];
      leaders += place.leader;
      return true;
    });
    const group = context.document.createElementNS("http://www.w3.org/2000/svg", "g");
    if (leaders) {
      group.innerHTML =
        `<path d="${leaders}" fill="none" stroke="currentColor" stroke-width="0.6"></path>`;
    }
    group.append(next!(placed, scales, { ...values, x, y } as never, frame, context)!);
    return group;
  };
  return Plot.text(ends as PathPoint[], {
    ...{ x: "x", y: "y", text: "sat", fontSize: FONT_SIZE },
    ...{ fill: "currentColor", stroke: "var(--plot-background)", render },
  });
}
