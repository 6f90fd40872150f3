import type * as Plot from "@observablehq/plot";
import { described, UsageError } from "../errors/errors.ts";
import { PALETTE, SYSTEM_COLORS, systemNamed } from "./colors.ts";
import { drawLegend, type Legend } from "./legend.ts";
import { escapeMarkup, serialise } from "./markup.ts";
import { describeAxes } from "./axes.ts";
import { onSheet } from "./drawing/sheet.ts";
import { drawPlot, plotted } from "./plotted.ts";
import { type Reader, type Readings, shifted } from "./readings.ts";
import { FRAME, resized, type Scaled, type Size } from "./size.ts";
import { wrapped } from "./text.ts";

/** Observable Plot's options, with a title. `color.legend: false` hides the legend. */
export interface ChartOptions extends Omit<Plot.PlotOptions, "title" | "subtitle" | "caption"> {
  title?: string;
  subtitle?: string;
}

// The chart paints its own background, so it is legible whatever the page's theme.
const STYLE = `.orbitbook-chart{--paper:#fff;color:#1f2328;font:12px system-ui,sans-serif}
@media(prefers-color-scheme:dark){.orbitbook-chart{--paper:#161b22;color:#e6edf3}}
.orbitbook-chart>rect{fill:var(--paper)}.orbitbook-chart g{--plot-background:var(--paper)}
.orbitbook-chart text{white-space:pre}`;

export const PADDING = 12;

/** Gives an image, and adds to `readers` what can read its points. */
type Draw = (size: Size, readers: Reader[]) => string;

/** One self-contained SVG image. */
export class Chart {
  readonly #draw: Draw;
  /** The image at its own size, and at the last other one. */
  readonly #kept: { key: string; svg: string; readers: Reader[] }[] = [];

  /** @param svg The image, or a function that draws it when it is first needed. */
  constructor(readonly title: string, svg: string | Draw) {
    this.#draw = typeof svg === "string" ? () => svg : svg;
  }

  #at(size: Size) {
    const key = `${size.width} ${size.height}`, place = size.width ?? size.height ? 1 : 0;
    if (this.#kept[place]?.key !== key) {
      const readers: Reader[] = [];
      this.#kept[place] = { key, svg: this.#draw(size, readers), readers };
    }
    return this.#kept[place];
  }

  get svg(): string {
    return this.#at({}).svg;
  }

  /** The image laid out anew, with text of the same size. One that was given ready-made stays as it is. */
  redrawn(size: Size): string {
    return this.#at(size).svg;
  }

  /** The values behind its points, dots and bars, with their places in the image. */
  readings(size: Size = {}): Readings[] {
    return this.#at(size).readers.flatMap((reader) => reader());
  }

  /** The same chart with a word in its bottom right corner. */
  stamped(label: string): Chart {
    const stamp = `<text x="100%" y="100%" dx="-6" dy="-5" text-anchor="end" font-size="11" ` +
      `font-weight="600" fill="${PALETTE[1]}">${escapeMarkup(label)}</text>`;
    return new Chart(this.title, (size, readers) => {
      const { svg, readers: own } = this.#at(size);
      readers.push(...own);
      return svg.includes(stamp) ? svg : svg.replace(/<\/svg>$/, () => `${stamp}</svg>`);
    });
  }
}

/** Rounds coordinates to a tenth of a pixel, which halves the size of a dense chart. */
export function roundCoordinates(markup: string): string {
  return markup.replace(
    / (?:d|c?[xy][12]?|width|height|transform)="[^"]*"/g,
    (attribute) =>
      attribute.replace(/\d+\.\d{2,}(?:e-\d+)?/g, (x) => String(Math.round(10 * Number(x)) / 10)),
  );
}

/**
 * Draws marks with Observable Plot. Series get colour-blind-safe colours, and series that are
 * constellations get the same colours in every chart.
 *
 * @example
 * ```ts
 * const delays = [5, 15, 30, 60, 90].map((deg) => ({ deg, m: 2.3 / Math.sin(radians(deg)) }));
 * display(chart({
 *   x: { label: "Elevation (°)" },
 *   y: { label: "Delay (m)" },
 *   marks: [Plot.line(delays, { x: "deg", y: "m" })],
 * }));
 * ```
 */
export function chart(options: ChartOptions): Chart {
  if (typeof options !== "object" || !options || Array.isArray(options)) {
    throw new UsageError(`chart takes { title, marks: […] }, not ${described(options)}.`);
  }
  return stack([options]);
}

/**
 * Panels one above another, under the first one's title and legend.
 * @param keepsShape True if the height must follow the width, as a map's does.
 */
export function stack(panels: readonly ChartOptions[], keepsShape?: boolean): Chart {
  const framed = panels.map((options) => ({ ...FRAME, ...options }));
  let scales: Scaled[] | undefined;
  const scalesOf = (drawn: Panel[]) => drawn.map(({ plot: { scale } }) => ({ scale }));
  return new Chart(panels[0].title ?? "", (size, readers) => {
    // Upright names are many, and may need thinning at any size.
    const fitted = size.width || size.height || framed[0].x?.tickRotate === -90
      ? resized(framed, scales ??= scalesOf(framed.map(drawPanel)), size, keepsShape)
      : framed;
    const drawn = fitted.map(drawPanel);
    scales ??= scalesOf(drawn);
    return assembled(fitted, drawn, readers);
  });
}

/** Plot would label 0.1 on a logarithmic axis "100m", which reads as metres. */
function plainLogTicks(axis: Plot.ScaleOptions | undefined): Plot.ScaleOptions | undefined {
  return axis?.type === "log" ? { tickFormat: "~g", ...axis } : axis;
}

/** One panel, and whether its series are constellations. */
function drawPanel({ title: _title, subtitle: _subtitle, ...options }: ChartOptions) {
  const { legend: _legend, ...color } = options.color ?? {};
  const draw = (colorOptions: Plot.ScaleOptions) =>
    drawPlot({
      ...options,
      marks: onSheet(options.marks),
      x: plainLogTicks(options.x),
      y: plainLogTicks(options.y),
      color: colorOptions,
    });
  // Unless the options name the series, they are known only after a first drawing.
  const named = !color.type && Array.isArray(color.domain) && typeof color.domain[0] === "string";
  let plot = named ? undefined : draw(color), bySystem = false;
  const trial = plot ? plot.scale("color") : { type: "ordinal", domain: new Set(color.domain) };
  if (trial && trial.type !== "identity" && !color.range && !color.scheme && !color.interpolate) {
    const series = [...trial.domain ?? []], systems = series.map(systemNamed);
    bySystem = trial.type === "ordinal" && systems.every(Boolean);
    const range = bySystem ? systems.map((system) => SYSTEM_COLORS[system!]) : PALETTE;
    plot = draw(
      trial.type === "ordinal"
        ? { ...color, domain: series, range }
        : { ...color, scheme: "viridis" },
    );
  }
  plot ??= draw(color);
  plot.querySelector("style")?.remove();
  return { plot, bySystem };
}

type Panel = ReturnType<typeof drawPanel>;

/** Lines of text from a baseline down, broken to fit the width, and the last one's baseline. */
export function heading(
  text: string,
  width: number,
  baseline: number,
  size: number,
  style: string,
) {
  // Bold letters are wider.
  const room = (width - 2 * PADDING) / (style.includes("font-weight") ? 1.14 : 1);
  const lines = wrapped(text, room, size), step = size + 3;
  return {
    markup: lines.map((line, k) =>
      `<text x="${PADDING}" y="${baseline + k * step}" ${style}>${escapeMarkup(line)}</text>`
    ).join(""),
    baseline: baseline + (lines.length - 1) * step,
  };
}

function assembled(panels: readonly ChartOptions[], drawn: Panel[], readers: Reader[]): string {
  const [{ plot, bySystem }] = drawn;
  const { title = "", subtitle = "", color: { legend = true, label = "" } = {} } = panels[0];
  const scale = plot.scale("color"), width = Number(plot.getAttribute("width"));
  const key = legend && scale && scale.type !== "identity"
    ? drawLegend(scale, width - 2 * PADDING, String(label ?? ""), bySystem)
    : { markup: "", height: 0 };
  return chartSvg(title, subtitle, width, key, (top) => {
    const body = { markup: "", height: 0 };
    drawn.forEach(({ plot }, k) => {
      readers.push(shifted(plotted.get(plot)!.reader, 0, top + body.height));
      body.markup += `<g transform="translate(0,${top + body.height})" font-size="11" ` +
        `text-anchor="middle" data-axes='${describeAxes(plot, panels[k])}'>` +
        `${roundCoordinates([...plot.childNodes].map(serialise).join(""))}</g>`;
      body.height += Number(plot.getAttribute("height"));
    });
    return body;
  });
}

/** A whole image: the heading, the legend, and what `drawBody` puts below them, from `top` down. */
export function chartSvg(
  title: string,
  subtitle: string,
  width: number,
  key: Legend,
  drawBody: (top: number) => Legend,
): string {
  const titleSize = width < 480 ? 13 : 15;
  const upper = heading(title, width, 22, titleSize, `font-size="${titleSize}" font-weight="600"`);
  const lower = heading(subtitle, width, upper.baseline + 17, 12, 'opacity="0.75"');
  const legendTop = subtitle ? lower.baseline + 7 : upper.baseline + (title ? 8 : 0);
  const body = drawBody(legendTop + key.height), height = legendTop + key.height + body.height + 16;
  return `<svg xmlns="http://www.w3.org/2000/svg" class="orbitbook-chart" role="img" ` +
    `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" fill="currentColor">` +
    `<title>${escapeMarkup(title)}</title><style>${STYLE}</style>` +
    `<rect width="100%" height="100%" rx="6" fill="#fff"/>${upper.markup}${lower.markup}` +
    `<g transform="translate(${PADDING},${legendTop})">${key.markup}</g>${body.markup}</svg>`;
}
