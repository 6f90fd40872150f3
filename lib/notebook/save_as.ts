import { WriteError } from "../datasets/cache.ts";
import { dirname, extname } from "../datasets/node.ts";
import { userPath } from "../datasets/paths.ts";
import { described, messageOf, UsageError } from "../errors/errors.ts";
import { FIGURE_FORMATS, type FigureFormat, type FigureOptions } from "../plot/export/page.ts";
import type { Chart } from "../plot/mod.ts";
import { TRACK_WRITERS } from "../tables/export/track.ts";
import { type TextOptions, toArrow, toCsv, toLatex, toMarkdown, toParquet } from "../tables/mod.ts";
import { display, renderKnown } from "./display.ts";
import { readAsset } from "./figure_assets.ts";
import { originOf } from "./origin.ts";
import { md } from "./output.ts";
import { session } from "./session.ts";

/** How `saveAs` draws a chart or sets a table. */
export interface SaveOptions extends FigureOptions, TextOptions {
  /** False for what owes nothing to the run's data, so that it is never labelled synthetic. */
  fromData?: boolean;
}

/** By the file's extension. */
export const TYPESETTERS = { md: toMarkdown, tex: toLatex };

const OPTIONS = ["width", "height", "dpi", "title", "caption", "digits", "fromData"];

export async function figureBytes(
  chart: Chart,
  format: FigureFormat,
  options: FigureOptions,
): Promise<Uint8Array> {
  const { figureFile } = await import("../plot/export/figure.ts");
  return figureFile(chart, format, options, readAsset);
}

/** Writes a file, and the folders above it. */
export function writeOutput(path: string, content: string | Uint8Array): void {
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    Deno.writeFileSync(
      path,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
  } catch (error) {
    throw new WriteError(`Cannot write ${path}: ${messageOf(error)}. Choose another place.`);
  }
}

function checkOptions(options: SaveOptions): void {
  const known = typeof options === "object" &&
    Object.keys(options ?? {}).every((name) => OPTIONS.includes(name));
  if (!known || !options) {
    throw new UsageError(`saveAs takes { ${OPTIONS.join(", ")} }, not ${described(options)}.`);
  }
  if (typeof (options.title ?? true) !== "boolean") {
    throw new UsageError(
      `In saveAs, title is true or false. A chart gets its words where it is made.`,
    );
  }
}

/**
 * Saves a chart or a Plot figure as `.svg`, `.png` or `.pdf`, or a table as `.csv`, `.md`, `.tex`,
 * `.parquet` or `.arrow`, the last two with timestamps. Positions are also saved as `.geojson` or `.gpx`.
 * What comes from synthetic data says so, as it does when it is displayed.
 *
 * A chart is drawn anew for its width, so its axes' text stays at 8 pt. It is scaled instead below
 * 63 mm, for more pixels than it has (unless `dpi` is given), and when it is a saved output in the
 * book. Its default size is as displayed, at 96 pixels to the inch. At another width, geometry
 * keeps its shape and a plain Plot figure its height.
 *
 * Files are black on white, in plain SVG attributes, and a PDF is one page of vectors. PDF and PNG
 * are set in Arimo, an open font with Arial's widths that covers Latin, Greek and Cyrillic; the PDF
 * embeds it, and an SVG names it.
 *
 * A table has every row. CSV has every digit. Markdown and LaTeX have the digits that are
 * displayed, and a dash for a missing value. Positions for a map have times in UTC, and heights
 * above the ellipsoid.
 *
 * @example
 * ```ts
 * const dots = chart({ title: "Squares", marks: [Plot.dot([[1, 1], [2, 4], [3, 9]])] });
 * await saveAs(dots, "out/squares.pdf", { width: "85mm", title: false });
 * ```
 */
export async function saveAs(
  value: unknown,
  path: string,
  options: SaveOptions = {},
): Promise<void> {
  if (typeof path !== "string") {
    throw new UsageError(`Write saveAs(chart, "figure.pdf"), with a path, not ${described(path)}.`);
  }
  checkOptions(options);
  if (session().inBook) {
    return display(
      md`*The book does not write ${path}. Display it, and use the buttons under it.*`,
      {
        fromData: false,
      },
    );
  }
  const rendered = renderKnown(value, options), format = extname(path).slice(1).toLowerCase();
  const { chart, table, caption, digits } = rendered ? originOf(rendered.output) : {};
  const write = (content: string | Uint8Array) => writeOutput(userPath(path), content);
  if (chart) {
    const figure = FIGURE_FORMATS.find((known) => known === format);
    if (figure) return write(await figureBytes(chart, figure, options));
    throw new UsageError(`A chart is saved as .svg, .png or .pdf, not as "${path}".`);
  }
  if (!table) throw new UsageError(`saveAs takes a chart or a table, not ${described(value)}.`);
  if (format === "csv") return write(toCsv(rendered!.table!));
  if (format === "parquet" || format === "arrow") {
    const encode = format === "arrow" ? toArrow : toParquet;
    return write(encode(rendered!.table!, { timestamps: true }));
  }
  if (format === "geojson" || format === "gpx") {
    return write(TRACK_WRITERS[format](rendered!.table!));
  }
  if (format === "md" || format === "tex") {
    return write(TYPESETTERS[format](table, { caption, digits }));
  }
  throw new UsageError(
    `A table is saved as .csv, .md, .tex, .parquet or .arrow, and a track as .geojson or .gpx, not as "${path}".`,
  );
}
