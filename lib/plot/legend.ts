import type { Scale } from "@observablehq/plot";
import { SYSTEM_NAMES } from "../gnss/mod.ts";
import { systemNamed } from "./colors.ts";
import { escapeMarkup } from "./markup.ts";
import { textWidth } from "./text.ts";

/** SVG drawn from the top left of the legend's band, and that band's height in pixels. */
export interface Legend {
  markup: string;
  height: number;
}

const ROW_HEIGHT = 18, RAMP_WIDTH = 240, RAMP_STEPS = 48;

function swatches(scale: Scale, width: number, caption: string, nameSystems: boolean): Legend {
  let x = caption ? Math.ceil(textWidth(caption, 12)) + 12 : 0, y = 0;
  const items = [...scale.domain ?? []].map((value) => {
    const label = nameSystems ? SYSTEM_NAMES[systemNamed(value)!] : String(value);
    const itemWidth = 30 + textWidth(label, 12);
    if (x > 0 && x + itemWidth > width) [x, y] = [0, y + ROW_HEIGHT];
    const fill = escapeMarkup(String(scale.apply(value)));
    const item = `<rect x="${x}" y="${y + 3}" width="11" height="11" rx="2" fill="${fill}"/>` +
      `<text x="${x + 15}" y="${y + 13}">${escapeMarkup(label)}</text>`;
    x += Math.ceil(itemWidth);
    return item;
  });
  if (caption) items.unshift(`<text y="13">${escapeMarkup(caption)}</text>`);
  return { markup: items.join(""), height: y + ROW_HEIGHT + 4 };
}

/** The least of 1, 2, 2.5 and 5 times a power of ten that is no less than `rough`. */
export function roundStep(rough: number): number {
  const decade = 10 ** Math.floor(Math.log10(rough));
  return decade * [1, 2, 2.5, 5, 10].find((factor) => factor * decade >= rough)!;
}

/** At most six round numbers from `low` to `high`. */
function roundValues(low: number, high: number): number[] {
  const step = roundStep((high - low) / 5), first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, k) => Number(((first + k) * step).toPrecision(10)));
}

function ramp(scale: Scale, width: number, label: string): Legend {
  const domain = [...scale.domain ?? []].map(Number), low = domain[0], high = domain.at(-1)!;
  const valueAt = (share: number) =>
    scale.type === "log" ? low * (high / low) ** share : low + share * (high - low);
  const length = Math.min(RAMP_WIDTH, RAMP_STEPS * Math.floor((width - 12) / RAMP_STEPS));
  const cell = length / RAMP_STEPS, below = length + 10 + textWidth(label, 12) > width;
  const cells = Array.from(
    { length: RAMP_STEPS },
    (_, k) =>
      `<rect x="${k * cell}" y="3" width="${cell + 0.5}" height="11" ` +
      `fill="${escapeMarkup(String(scale.apply(valueAt((k + 0.5) / RAMP_STEPS))))}"/>`,
  );
  const marked = scale.type === "linear" && high > low
    ? roundValues(low, high).map((value) => [(value - low) / (high - low), value])
    : [0, 0.25, 0.5, 0.75, 1].map((share) => [share, Number(valueAt(share).toPrecision(3))]);
  const ticks = marked.map(([share, value]) =>
    `<text x="${Math.round(share * length)}" y="27" text-anchor="${share ? "middle" : "start"}">` +
    `${String(value).replace(/^-/, "−")}</text>`
  );
  const caption = `<text ${below ? 'y="42"' : `x="${length + 10}" y="13"`}>${
    escapeMarkup(label)
  }</text>`;
  return { markup: [...cells, ...ticks, caption].join(""), height: below ? 49 : 34 };
}

/** A legend in SVG. Plot's own is HTML, which would keep the chart from being one image. */
export function drawLegend(
  scale: Scale,
  width: number,
  label: string,
  nameSystems: boolean,
): Legend {
  return scale.type === "ordinal"
    ? swatches(scale, width, label, nameSystems)
    : ramp(scale, width, label);
}
