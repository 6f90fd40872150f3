// The controls under a table or a chart that save it as a file.
import { messageOf } from "../../errors/errors.ts";
import type { ReadAsset } from "../../plot/export/assets.ts";
import { fileStem } from "../../plot/export/names.ts";
import { FIGURE_FORMATS, type FigureFormat } from "../../plot/export/page.ts";
import { csvField } from "../../tables/csv_field.ts";
import { MISSING, type TextColumn } from "../../tables/digits.ts";
import { latexTable, markdownTable } from "../../tables/export/typeset.ts";
import type { Shown, Wanted } from "../protocol.ts";
import { create } from "./dom.ts";

/** Asks the run that made an output for another form of it. Undefined once that run is gone. */
export type Ask = (wanted: Wanted) => Promise<string | undefined>;

/** What is known of an output beyond the page. A saved one has only its notebook. */
export interface Source extends Pick<Shown, "csv" | "name"> {
  notebook: string;
  ask?: Ask;
}

const TYPES = {
  csv: "text/csv",
  md: "text/markdown",
  tex: "application/x-tex",
  svg: "image/svg+xml",
  png: "image/png",
  pdf: "application/pdf",
  json: "application/json",
  ts: "application/typescript",
  ipynb: "application/x-ipynb+json",
};

export function download(
  stem: string,
  format: keyof typeof TYPES,
  content: string | Uint8Array,
): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type: TYPES[format] }));
  create("a", { href, download: `${stem}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A saved table holds only the rows and digits that are shown. */
function shownColumns({ rows }: HTMLTableElement): TextColumn[] {
  return Array.from(rows[0].cells, (head, c) => ({
    cells: Array.from(rows, ({ cells }) => cells[c]?.textContent ?? ""),
    right: head.style.textAlign !== "left",
  }));
}

function shownCsv(columns: readonly TextColumn[]): string {
  return columns[0].cells.map((_, row) =>
    `${columns.map(({ cells }) => csvField(cells[row] === MISSING ? null : cells[row])).join()}\n`
  ).join("");
}

export function tableButtons(
  table: HTMLTableElement,
  caption: string,
  source: Source,
): HTMLElement[] {
  const name = source.name ?? fileStem(caption, "table"), stem = `${source.notebook}-${name}`;
  const button = (className: string, label: string, onclick: () => void) =>
    create(
      "button",
      { className, ariaLabel: `${label}${caption && `: ${caption}`}`, onclick },
      label,
    );
  const csv = button(
    "csv",
    source.csv ? "Download CSV" : "Download CSV, as shown",
    () => download(stem, "csv", source.csv ?? shownCsv(shownColumns(table))),
  );
  csv.dataset.table = name;
  const typeset = (label: string, format: "md" | "tex", write: typeof latexTable) =>
    button("typeset", label, async () => {
      download(stem, format, await source.ask?.(format) ?? write(shownColumns(table), caption));
    });
  return [csv, typeset("Markdown", "md", markdownTable), typeset("LaTeX", "tex", latexTable)];
}

const readAsset: ReadAsset = async (name) => {
  const response = await fetch(`assets/figures/${name}`);
  if (!response.ok) throw new Error(`the book's ${name} could not be loaded`);
  return new Uint8Array(await response.arrayBuffer());
};

const SCALED = "This chart is a finished drawing, so its text is scaled with it. " +
  "A chart from a run on this page is drawn anew for the width.";

/** @param current Gives the chart as it is now, since one that moves changes under its form. */
export function figureForm(title: string, current: () => Source & { svg: string }): HTMLElement {
  const width = create("input", { type: "text", size: 12, placeholder: "85mm, 3.5in, 1200" });
  const dpi = create("input", { type: "text", size: 4, inputMode: "numeric", placeholder: "300" });
  const titled = create("input", { type: "checkbox", checked: true });
  const note = create("p", { role: "status" });

  async function save(format: FigureFormat): Promise<void> {
    note.textContent = "Saving…";
    const { svg, ...source } = current();
    const stem = `${source.notebook}-${source.name ?? fileStem(title, "figure")}`;
    let scaled = false;
    try {
      const { figureFile } = await import("../../plot/export/figure.ts");
      const options = {
        width: width.value.trim() || undefined,
        dpi: dpi.value.trim() ? Number(dpi.value) : undefined,
        title: titled.checked,
      };
      const bytes = await figureFile(
        {
          title,
          svg,
          async redrawn(size) {
            if (!size.width) return svg;
            const drawn = await source.ask?.(size);
            scaled = !drawn;
            return drawn ?? svg;
          },
        },
        format,
        options,
        readAsset,
      );
      download(stem, format, bytes);
      note.textContent = scaled ? SCALED : "";
    } catch (error) {
      note.textContent = `Not saved: ${messageOf(error)}`;
    }
  }

  return create(
    "details",
    { className: "figure" },
    create("summary", { ariaLabel: `Save figure: ${title}` }, "Save figure"),
    create("label", {}, "Width ", width),
    create("label", {}, "PNG dpi ", dpi),
    create("label", {}, titled, " Title"),
    ...FIGURE_FORMATS.map((format) =>
      create("button", { onclick: () => save(format) }, format.toUpperCase())
    ),
    note,
  );
}
