import { UsageError } from "../../errors/mod.ts";
import { type Digits, type TextColumn, textColumn } from "../digits.ts";
import { type TableLike, toTable } from "../table.ts";
import { latexTable, markdownTable } from "./typeset.ts";

/** How a table is set for a reader. */
export interface TextOptions {
  caption?: string;
  /** Decimals for every column, or by column. By default each column shows about five digits. */
  digits?: Digits;
}

function textColumns(source: TableLike, { digits }: TextOptions): TextColumn[] {
  const table = toTable(source).ungroup();
  if (table.numCols() === 0) throw new UsageError("A table without columns cannot be exported.");
  const describe = (value: unknown) => value instanceof Date ? value.toISOString() : String(value);
  return table.columnNames().map((name) => textColumn(name, table.array(name), digits, describe));
}

/** Every row as a Markdown table, with the digits that `display` shows and a dash where a value is missing. */
export function toMarkdown(table: TableLike, options: TextOptions = {}): string {
  return markdownTable(textColumns(table, options), options.caption);
}

/** Every row as a LaTeX table for the booktabs package, with the digits that `display` shows. */
export function toLatex(table: TableLike, options: TextOptions = {}): string {
  return latexTable(textColumns(table, options), options.caption);
}
