// A figure of plain Plot, which is HTML around SVG, as one image like any other chart.
import { describeAxes } from "./axes.ts";
import { Plot } from "../packages/mod.ts";
import { Chart, chartSvg, heading, PADDING, roundCoordinates } from "./chart.ts";
import type { Drawn } from "./document.ts";
import type { Legend } from "./legend.ts";
import { escapeMarkup, serialise } from "./markup.ts";
import { drawPlot, plotted } from "./plotted.ts";
import { type Reader, shifted } from "./readings.ts";
import { textWidth } from "./text.ts";

const SWATCH_FONT = 11;

/** Colours chosen for a white page, which would be lost on a dark one. */
const NEEDS_WHITE = /mix-blend-mode|(?:fill|stroke)="(?:black|#000|#000000)"/;

const size = (svg: Drawn, side: "width" | "height") => Number(svg.getAttribute(side));

/** An `svg` element as a group, since style sheets and converters treat a nested one unevenly. */
function placed(svg: Drawn, x: number, y: number, axes?: string): string {
  const attributes = [...svg.attributes]
    .filter(({ name }) => !/^(width|height|viewBox|class|xmlns.*|font-family)$/.test(name));
  if (axes) attributes.push({ name: "data-axes", value: axes });
  const [left, top] = (svg.getAttribute("viewBox") ?? "0 0").split(" ").map(Number);
  const [width, height] = [size(svg, "width"), size(svg, "height")];
  const colour = svg.style.background || svg.style.backgroundColor;
  const background = colour
    ? `<rect width="${width}" height="${height}" fill="${escapeMarkup(colour)}"/>`
    : "";
  const childNodes = [...svg.childNodes].filter(({ localName }) => localName !== "style");
  const group = serialise({ localName: "g", textContent: null, attributes, childNodes })
    .replace(/ (width|height)="100%"/g, (_, side) => ` ${side}="${size(svg, side)}"`);
  return `<g transform="translate(${x - left},${y - top})">${background}${
    roundCoordinates(group)
  }</g>`;
}

/** Swatches in rows, or a ramp, `top` pixels down. */
function legendAt(legend: Drawn, width: number, top: number): Legend {
  if (legend.localName === "svg") {
    return { markup: placed(legend, 4, top), height: size(legend, "height") };
  }
  let x = 0, y = 0, rowHeight = 0;
  const items = [...legend.querySelectorAll("svg")].map((swatch) => {
    const label = swatch.parentNode.textContent ?? "", side = size(swatch, "width");
    const itemWidth = side + 16 + textWidth(label, SWATCH_FONT);
    rowHeight = size(swatch, "height") + 4;
    if (x > 0 && x + itemWidth > width) [x, y] = [0, y + rowHeight];
    const markup = placed(swatch, x, top + y) +
      `<text x="${x + side + 5}" y="${top + y + rowHeight / 2 + 2}" font-size="${SWATCH_FONT}">${
        escapeMarkup(label)
      }</text>`;
    x = Math.ceil(x + itemWidth);
    return markup;
  });
  return { markup: items.join(""), height: y + rowHeight + 4 };
}

const isLegend = (part: Drawn) => /-(ramp|swatches)\b/.test(part.getAttribute("class") ?? "");

const textOf = (figure: Drawn, tag: string) => figure.querySelector(tag)?.textContent ?? "";

function drawFigure(figure: Drawn, readers: Reader[]): string {
  const parts = figure.localName === "figure" ? [...figure.children] : [figure];
  const plot = parts.find((part) => part.localName === "svg" && !isLegend(part));
  const ramp = parts.find((part) => part.localName === "svg");
  const width = plot ? size(plot, "width") + PADDING : (ramp ? size(ramp, "width") : 592) + 48;
  const key = { markup: "", height: plot && textOf(figure, "h2") ? 0 : 8 };
  for (const legend of parts.filter(isLegend)) {
    const { markup, height } = legendAt(legend, width - 2 * PADDING, key.height);
    key.markup += markup;
    key.height += height;
  }
  const svg = chartSvg(textOf(figure, "h2"), textOf(figure, "h3"), width, key, (top) => {
    if (!plot) return { markup: "", height: 0 };
    const { options, reader } = plotted.get(figure) ?? {}, height = size(plot, "height");
    if (reader) readers.push(shifted(reader, PADDING / 2, top));
    const axes = options && describeAxes(figure as never, options);
    const caption = textOf(figure, "figcaption");
    const below = heading(caption, width, top + height + 18, 12, 'opacity="0.75"');
    return {
      markup: placed(plot, PADDING / 2, top, axes) + `<g>${below.markup}</g>`,
      height: caption ? below.baseline - top : height,
    };
  }).replaceAll(" xlink:href=", " href=");
  return NEEDS_WHITE.test(svg)
    ? svg.replace("<svg ", '<svg style="--paper:#fff;color:#000" ')
    : svg;
}

/** A chart as it is; a mark, figure or legend of Plot as a chart; and nothing for any other value. */
export function asChart(value: unknown): Chart | undefined {
  if (value instanceof Chart) return value;
  if (value instanceof Plot.Mark || Array.isArray(value) && "plot" in value) {
    return asChart((value as Plot.Mark).plot());
  }
  const figure = value as Drawn;
  if (typeof figure?.getAttribute !== "function") return undefined;
  if (!("scale" in figure || isLegend(figure))) return undefined;
  return new Chart(textOf(figure, "h2"), ({ width, height }, readers) => {
    const options = plotted.get(figure)?.options;
    if (!options || !(width ?? height)) return drawFigure(figure, readers);
    const sides = {
      width: width ? width - PADDING : options.width,
      height: height ?? options.height,
    };
    return drawFigure(drawPlot({ ...options, ...sides }) as unknown as Drawn, readers);
  });
}
