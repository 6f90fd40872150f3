import type { Readings } from "../../../plot/readings.ts";
import { create, find } from "../dom.ts";

/** How far from a point the pointer may be, in the chart's pixels. */
const REACH = 40;

export const ARROWS: Record<string, [across: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const clamp = (value: number, most: number) => Math.max(0, Math.min(most, value));

/**
 * Shows the values of the point nearest the pointer. With the focus, arrow keys go from point to point.
 * @param holder Holds the chart's image, which may be replaced.
 * @returns A function that hides it.
 */
export function addTooltip(holder: HTMLElement, readings: () => Promise<Readings[]>): () => void {
  const tip = create("div", { className: "tooltip", role: "status", hidden: true });
  const ring = create("div", { className: "ring", hidden: true });
  const toScreen = () => find<SVGSVGElement>("svg", holder).getScreenCTM()!;
  let line = 0, at = -1, hidings = 0;
  holder.after(ring, tip);

  function hide(): void {
    tip.hidden = ring.hidden = true;
    hidings++;
  }

  /** Shows the point that `choose` goes to, unless the reader has left by the time the readings come. */
  async function show(choose: (lines: Readings[]) => void): Promise<void> {
    const asked = hidings, lines = await readings();
    if (asked !== hidings) return;
    choose(lines);
    const [across, down, ...values] = lines[line]?.points[at] ?? [];
    tip.hidden = ring.hidden = across === undefined;
    if (across === undefined) return;
    const texts = lines[line].labels.map((label, k) =>
      label && values[k] ? `${label}: ${values[k]}` : values[k]
    );
    tip.textContent = texts.filter(Boolean).join("\n");
    const box = holder.parentElement!.getBoundingClientRect();
    const point = new DOMPoint(across, down).matrixTransform(toScreen());
    const x = point.x - box.left, y = point.y - box.top;
    const left = x + 14 + tip.offsetWidth > box.width ? x - 14 - tip.offsetWidth : x + 14;
    ring.style.translate = `${x}px ${y}px`;
    tip.style.translate = `${Math.max(0, left)}px ${Math.max(0, y - tip.offsetHeight - 8)}px`;
  }

  holder.onpointermove = holder.onpointerdown = ({ clientX, clientY, target }) =>
    show((lines) => {
      const toChart = toScreen().inverse();
      const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toChart);
      // Anywhere on a bar reads that bar, however far its end is.
      const bar = target instanceof SVGRectElement && target.closest("[data-axes]")
        ? target.getBoundingClientRect()
        : undefined;
      const [from, to] = bar
        ? [[bar.left - 1, bar.top - 1], [bar.right + 1, bar.bottom + 1]]
          .map(([a, b]) => new DOMPoint(a, b).matrixTransform(toChart))
        : [];
      let nearest = REACH;
      at = -1;
      lines.forEach(({ points }, l) =>
        points.forEach(([a, b], k) => {
          const onBar = bar && a >= from.x && a <= to.x && b >= from.y && b <= to.y;
          const distance = Math.hypot(a - x, b - y) / (onBar ? 100 : 1);
          if (distance < nearest) [nearest, line, at] = [distance, l, k];
        })
      );
    });
  holder.onpointerleave = ({ pointerType }) => void (pointerType === "touch" || hide());
  holder.onblur = hide;

  // Left and right go along a line and on to the next, and up and down from one line to another.
  holder.onkeydown = (event) => {
    if (event.key === "Escape") hide();
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    const [across, down] = ARROWS[event.key];
    show((lines) => {
      const last = () => (lines[line]?.points.length ?? 0) - 1;
      const leaves = across > 0 ? at === last() : across < 0 && at === 0;
      const next = clamp(line + (leaves ? across : down), lines.length - 1);
      if (leaves && next !== line) [line, at] = [next, across > 0 ? -1 : Infinity];
      line = next;
      at = clamp(at + across * (event.shiftKey ? 10 : 1), last());
    });
  };
  return hide;
}
