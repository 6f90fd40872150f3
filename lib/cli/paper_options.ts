// The options of "run" that write figures and tables for a paper.
import { UsageError } from "../errors/mod.ts";
import type { PaperRequest } from "../notebook/save.ts";
import { FIGURE_FORMATS, pageFor } from "../plot/export/page.ts";
import { positiveNumber } from "./arguments.ts";

export const PAPER_HELP =
  `For a paper, a run also writes DIR/NOTEBOOK/figures/TITLE.FORMAT and DIR/NOTEBOOK/TABLE.FORMAT.

  --figures LIST    every chart as svg, png or pdf; comma-separated
  --width WIDTH     their width: pixels, or a length such as 85mm or 3.5in
  --dpi N           a PNG's pixels to the inch (default 300)
  --no-titles       leave out their titles and subtitles
  --tables LIST     every result table as md or tex, beside its CSV file`;

export const PAPER_OPTIONS = {
  figures: { type: "string" },
  width: { type: "string" },
  dpi: { type: "string" },
  "no-titles": { type: "boolean" },
  tables: { type: "string" },
} as const;

type Values = Partial<Record<"figures" | "width" | "dpi" | "tables", string>> & {
  "no-titles"?: boolean;
};

function formats<Format extends string>(
  option: string,
  list: string | undefined,
  known: readonly Format[],
): Format[] {
  const asked = list?.toLowerCase().split(",").map((format) => format.trim()) ?? [];
  if (asked.every((format) => known.includes(format as Format))) {
    return known.filter((format) => asked.includes(format));
  }
  throw new UsageError(`--${option} takes some of ${known.join(",")}, not "${list}".`);
}

/** Undefined if nothing is asked for. It is checked here, before a run that may be long. */
export function paperRequest(values: Values): PaperRequest | undefined {
  const figures = formats("figures", values.figures, FIGURE_FORMATS);
  const tables = formats("tables", values.tables, ["csv", "md", "tex"]).filter((format) =>
    format !== "csv"
  );
  const { width, "no-titles": untitled } = values;
  if (figures.length === 0 && (width ?? values.dpi ?? untitled) !== undefined) {
    throw new UsageError("--width, --dpi and --no-titles need --figures, as in --figures pdf.");
  }
  const dpi = values.dpi === undefined ? undefined : positiveNumber("dpi", values.dpi);
  pageFor({ width, dpi }, 1);
  return figures.length + tables.length > 0
    ? { figures, tables, width, dpi, title: !untitled }
    : undefined;
}
