// What is moved on a figure itself: its points, and the view of a scene.
import { valueText } from "../../../notebook/explore_controls.ts";
import { type Axes, type Axis, fromSky, toSky } from "../../../plot/axes.ts";
import type { View } from "../../../plot/drawing/globe.ts";
import { create } from "../dom.ts";
import type { ChartView } from "./chart.ts";
import { ARROWS } from "./tooltip.ts";

type Pair = readonly number[];

/** How far a key moves a point, in pixels; and a pixel of dragging turns a view, in degrees. */
const KEY_STEP = 4, TURN_RATE = 0.5;

const clamp = (value: number, [a, b]: Pair) =>
  Math.max(Math.min(a, b), Math.min(Math.max(a, b), value));

/** Calls `move` with how far the pointer has gone since it was pressed on the element. */
function onDrag(element: HTMLElement, start: () => (across: number, down: number) => void): void {
  element.addEventListener("pointerdown", (press) => {
    if (press.button !== 0) return;
    const move = start(), ended = new AbortController(), { signal } = ended;
    element.setPointerCapture(press.pointerId);
    element.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
      if (pointerId === press.pointerId) move(clientX - press.clientX, clientY - press.clientY);
    }, { signal });
    for (const end of ["pointerup", "pointercancel"]) {
      addEventListener(end, () => ended.abort(), { signal });
    }
  });
}

function scaleOf({ kind, values, pixels }: Axis) {
  const [warp, unwarp] = kind === "log" ? [Math.log, Math.exp] : [Number, Number];
  const [low, high] = values.map((value) => warp(Number(value)));
  const rate = (high - low) / (pixels[1] - pixels[0]);
  const at = (pixel: number) => unwarp(low + rate * (pixel - pixels[0]));
  return {
    toPixel: (value: number) => pixels[0] + (warp(value) - low) / rate,
    /** Within the frame, and with no more digits than a pixel can tell. */
    toValue(pixel: number) {
      const inside = clamp(pixel, pixels), value = at(inside);
      const unit = 10 ** Math.floor(Math.log10(Math.abs(at(inside + 1) - value)));
      return Number((Math.round(value / unit) * unit).toPrecision(14));
    },
  };
}

/** Between the values of a chart's first panel and places in the window. */
function planeOf({ svg }: ChartView) {
  const panel = svg.querySelector<SVGGElement>("[data-axes]"), toScreen = panel?.getScreenCTM();
  const { x, y, sky }: Axes = JSON.parse(panel?.dataset.axes ?? "{}");
  if (!toScreen || !x || !y || x.kind === "band" || y.kind === "band") return undefined;
  const [across, up] = [x, y].map(scaleOf);
  return {
    toPlace(value: Pair): DOMPoint {
      const [a, b] = sky ? toSky(value) : value;
      return new DOMPoint(across.toPixel(a), up.toPixel(b)).matrixTransform(toScreen);
    },
    toValue(place: DOMPoint): Pair {
      const pixel = place.matrixTransform(toScreen.inverse());
      const value = [across.toValue(pixel.x), up.toValue(pixel.y)];
      return sky ? fromSky(value).map((angle) => Math.max(0, Math.round(2 * angle) / 2)) : value;
    },
  };
}

/** Adds a ring by which a point is dragged or moved with keys, and gives a function that puts it in place. */
export function addGrip(
  chart: ChartView,
  label: string,
  value: () => Pair,
  change: (value: Pair) => void,
): () => void {
  const grip = create("div", { className: "grip", role: "slider", tabIndex: 0, ariaLabel: label });
  grip.ariaRoleDescription = "point that the arrow keys move";
  chart.holder.after(grip);
  const start = () => {
    const from = planeOf(chart)?.toPlace(value());
    return (across: number, down: number) => {
      const plane = planeOf(chart);
      if (from && plane) change(plane.toValue(new DOMPoint(from.x + across, from.y + down)));
    };
  };
  onDrag(grip, start);
  grip.onkeydown = (event) => {
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    const [across, down] = ARROWS[event.key], step = KEY_STEP * (event.shiftKey ? 8 : 1);
    start()(step * across, step * down);
  };
  return () => {
    const place = planeOf(chart)?.toPlace(value()),
      box = grip.parentElement!.getBoundingClientRect();
    grip.hidden = !place;
    if (!place) return;
    grip.style.left = `${clamp(place.x - box.left, [0, box.width])}px`;
    grip.style.top = `${clamp(place.y - box.top, [0, box.height])}px`;
    grip.ariaValueNow = String(value()[0]);
    grip.ariaValueText = valueText(value());
  };
}

/** Lets a drag on the chart turn its scene, as a hand would a globe. */
export function addTurning({ holder }: ChartView, value: () => View, change: (view: View) => void) {
  holder.classList.add("turns");
  onDrag(holder, () => {
    const { azimuthDeg, elevationDeg } = value();
    return (across, down) => {
      const azimuth = azimuthDeg - TURN_RATE * across;
      change({
        azimuthDeg: azimuth - 360 * Math.round(azimuth / 360),
        elevationDeg: clamp(elevationDeg + TURN_RATE * down, [-90, 90]),
      });
    };
  });
}
