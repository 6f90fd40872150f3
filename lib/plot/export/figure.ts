// A chart as the bytes of a file. Import this on first use: it is no part of the library's start.
import { DataError } from "../../errors/mod.ts";
import type { Size } from "../size.ts";
import type { ReadAsset } from "./assets.ts";
import { type FigureFormat, type FigureOptions, pageFor } from "./page.ts";
import { sizeOf, standalone } from "./standalone.ts";

/** A chart, here or in another thread. */
export interface Drawable {
  title: string;
  svg: string;
  redrawn(size: Size): string | Promise<string>;
}

export async function figureFile(
  chart: Drawable,
  format: FigureFormat,
  options: FigureOptions,
  read: ReadAsset,
): Promise<Uint8Array> {
  const [width, height] = sizeOf(chart.svg);
  if (!(width > 0 && height > 0)) {
    throw new DataError(`"${chart.title}" cannot be saved, since its SVG has no viewBox or size.`);
  }
  const page = pageFor(options, width);
  const image = standalone(await chart.redrawn(page.size), page.inches, options.title !== false);
  if (format === "png") return (await import("./png.ts")).toPng(image, page, read);
  if (format === "pdf") return (await import("./pdf.ts")).toPdf(image, page, read, chart.title);
  return new TextEncoder().encode(image.svg);
}
