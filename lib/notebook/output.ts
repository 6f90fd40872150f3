import { escapeMarkup } from "../plot/markup.ts";
import type { Chart } from "../plot/mod.ts";
import { type Digits, textColumn } from "../tables/digits.ts";
import type { Table } from "../tables/mod.ts";
import { brief, counted } from "./brief.ts";

/** One thing shown, in each form that a front end may prefer: a Jupyter MIME bundle. */
export interface Output {
  "text/plain": string;
  "text/markdown"?: string;
  "text/html"?: string;
  "image/svg+xml"?: string;
  /** A `Question`, as JSON. */
  "application/vnd.orbitbook.exercise"?: string;
}

export interface TableStyle {
  caption?: string;
  /** Decimals for every column, or by column. By default each column shows about five digits. */
  digits?: Digits;
  /** How many rows to show. Default: 40. */
  rows?: number;
}

/** Markdown, with `$…$` and `$$…$$` for equations. Made by `md`. */
export class Markdown {
  constructor(readonly source: string) {}
}

/**
 * Markdown with values filled in. Backslashes stay as typed, for LaTeX. Text values are escaped,
 * so a name from a file cannot become markup; numbers and other `md` values go in as they are.
 *
 * @example
 * ```ts
 * const delay = 2.307;
 * display(md`The dry delay $d_z$ is **${delay.toFixed(1)} m** at the zenith.`);
 * ```
 */
export function md(strings: TemplateStringsArray, ...values: unknown[]): Markdown {
  const filled = values.map((value) =>
    value instanceof Markdown
      ? value.source
      : String(value).replace(/\s+/g, " ").replace(/[\\`*_[\]<>|$&#~@]/g, "\\$&").replace(
        /:(?=\/\/)|(?<=www)\./g,
        "\\$&",
      )
  );
  return new Markdown(String.raw(strings, ...filled).replace(/^[ \t]+/gm, "").trim());
}

export function markdownOutput({ source }: Markdown): Output {
  const plain = source.replace(/(?<!\\)\*\*/g, "").replace(/\\([\\`*_[\]<>|$&#~@:.])/g, "$1");
  return { "text/markdown": source, "text/plain": plain };
}

export function warningOutput(message: string): Output {
  return markdownOutput(md`> **Warning.** ${message}`);
}

export function chartOutput({ title, svg }: Chart): Output {
  return { "image/svg+xml": svg, "text/plain": title ? `[chart: ${title}]` : "[chart]" };
}

/** A wider table shows its first columns and its last few, with a column of dots between them. */
const MOST_COLUMNS = 30, LAST_COLUMNS = 5;

/** A table this small needs no line to say how large it is. */
const EVIDENT_ROWS = 10;

function sizeLine(table: Table, rows: number): string {
  const total = table.numRows(), width = table.numCols(), groups = table.groups()?.names ?? [];
  const parts = [
    `${counted(total, "row")} × ${counted(width, "column")}`,
    groups.length > 0 && `grouped by ${groups.join(", ")}`,
  ];
  const cut = [
    total > rows && `the first ${counted(rows, "row")}`,
    width > MOST_COLUMNS && `${MOST_COLUMNS} columns`,
  ].filter(Boolean).join(" and ");
  return `${parts.filter(Boolean).join(", ")}${cut && `; showing ${cut}`}.`;
}

/** A browser would break a date at its hyphens. */
const textStyle = (text: string) =>
  `text-align:left${/^\d{4}-\d\d-\S+$/.test(text) ? ";white-space:nowrap" : ""}`;

/** When the size of a table that is shown whole is stated. By default, unless it is evident. */
export type Sized = "always" | "never";

export function tableOutput(table: Table, style: TableStyle, sized?: Sized): Output {
  const { caption = "", digits, rows = 40 } = style, total = table.numRows();
  const shown = table.ungroup().slice(0, rows), names = table.columnNames();
  const left = names.length > MOST_COLUMNS
    ? names.splice(MOST_COLUMNS - LAST_COLUMNS, names.length - MOST_COLUMNS)
    : [];
  const describe = (value: unknown) => brief(value, 1000);
  const columns = names.map((name) => textColumn(name, shown.array(name), digits, describe));
  const lines = Array.from({ length: shown.numRows() + 1 }, (_, row) => row);
  if (left.length > 0) {
    columns.splice(-LAST_COLUMNS, 0, { cells: lines.map(() => "…"), right: false });
  }
  const wanted = sized ? sized === "always" : total === 0 || total > EVIDENT_ROWS;
  const footer = wanted || total > rows || left.length > 0 ? sizeLine(table, rows) : "";

  const widths = columns.map(({ cells }) => Math.max(...cells.map((cell) => cell.length)));
  const text = lines.map((row) =>
    columns.map(({ cells, right }, c) =>
      right ? cells[row].padStart(widths[c]) : cells[row].padEnd(widths[c])
    )
      .join("  ").trimEnd()
  );
  const [head, ...body] = lines.map((row) => {
    const tag = row === 0 ? "th" : "td";
    const cells = columns.map(({ cells, right }) =>
      `<${tag}${right ? "" : ` style="${textStyle(cells[row])}"`}>${
        escapeMarkup(cells[row])
      }</${tag}>`
    );
    return `<tr>${cells.join("")}</tr>`;
  });
  return {
    "text/plain": [caption, ...text, footer].filter(Boolean).join("\n"),
    "text/html": (caption && `<p><b>${escapeMarkup(caption)}</b></p>`) +
      `<table><thead>${head}</thead><tbody>${body.join("")}</tbody></table>` +
      (footer && `<p>${escapeMarkup(footer)}</p>`),
  };
}
