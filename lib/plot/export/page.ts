// What a figure's options mean for the size of its drawing and of its file.
import { described, UsageError } from "../../errors/errors.ts";
import type { Size } from "../size.ts";

export const FIGURE_FORMATS = ["svg", "png", "pdf"] as const;

export type FigureFormat = typeof FIGURE_FORMATS[number];

/** How a chart is saved. */
export interface FigureOptions {
  /** Pixels, or a length such as `"85mm"`, `"8.5cm"`, `"3.5in"` or `"252pt"`. Default: as displayed. */
  width?: number | string;
  /** Of the plot with its axes, below the title and the legend. Default: what suits the width. */
  height?: number | string;
  /** A PNG's pixels to the inch. Default: 300, unless the width is in pixels. */
  dpi?: number;
  /** False leaves out the title and the subtitle, for a figure that will have a caption. */
  title?: boolean;
}

/** A figure's size. */
export interface Page {
  /** What to draw, in the chart's pixels. Empty for the chart as it is displayed. */
  size: Size;
  /** The width on paper. */
  inches: number;
  /** The width of a PNG. */
  pixels: number;
}

/** CSS pixels to the inch, at which a chart's 11 px text is 8.25 pt. */
const SCREEN_DPI = 96;

const PER_INCH: Record<string, number> = { mm: 25.4, cm: 2.54, in: 1, pt: 72 };

/** Below this many pixels there is no room for a plot between its axes, so it is scaled down. */
const NARROWEST = 240;

const MOST_PIXELS = 10_000;

function parseLength(name: string, length: unknown): { pixels?: number; inches?: number } {
  if (length === undefined) return {};
  const [, number, unit = "px"] = /^\s*([\d.]+)\s*(px|mm|cm|in|pt)?\s*$/.exec(String(length)) ?? [];
  const value = Number(number), inches = value / (PER_INCH[unit] ?? SCREEN_DPI);
  if (inches >= 0.5 && inches <= MOST_PIXELS / SCREEN_DPI) {
    return unit === "px" ? { pixels: value } : { inches };
  }
  throw new UsageError(
    `A figure's ${name} is 48 to ${MOST_PIXELS} pixels, or a length such as "85mm" or "3.5in", not ${
      described(length)
    }.`,
  );
}

/**
 * A length is drawn with text of the usual size. So is a width in pixels up to the chart's own; more
 * pixels make it sharper, unless `dpi` turns them into a length.
 * @param ownWidth The chart's width as displayed.
 */
export function pageFor(options: FigureOptions, ownWidth: number): Page {
  const { dpi } = options;
  if (dpi !== undefined && !(dpi >= 30 && dpi <= 2400)) {
    throw new UsageError(`dpi takes a number from 30 to 2400, not ${described(dpi)}.`);
  }
  const width = parseLength("width", options.width), height = parseLength("height", options.height);
  const inches = width.inches ??
    (width.pixels ? width.pixels / (dpi ?? SCREEN_DPI) : ownWidth / SCREEN_DPI);
  const pixels = Math.round(width.pixels ?? inches * (dpi ?? 300));
  const widest = width.pixels && !dpi ? ownWidth : Infinity;
  const drawn = Math.round(Math.min(widest, Math.max(NARROWEST, inches * SCREEN_DPI)));
  const tall = height.inches ? height.inches / inches : height.pixels &&
    height.pixels / (width.pixels ?? inches * SCREEN_DPI);
  return {
    size: { width: drawn === ownWidth ? undefined : drawn, height: tall && tall * drawn },
    inches,
    pixels,
  };
}

/** Refuses a picture that would take gigabytes to paint. */
export function checkPixels(width: number, height: number): void {
  if (width * height <= MOST_PIXELS ** 2) return;
  throw new UsageError(
    `A PNG of ${width} × ${
      Math.round(height)
    } pixels is too large. Lower its width or dpi, or save a PDF.`,
  );
}
