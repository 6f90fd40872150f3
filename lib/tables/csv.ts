import { csvField } from "./csv_field.ts";
import type { Sink } from "./export/columns.ts";
import { type Table, type TableLike, toTable } from "./table.ts";

/**
 * The table as CSV with a header.
 *
 * Text that a spreadsheet would run as a formula gets a leading apostrophe.
 *
 * @example
 * ```ts
 * const text = toCsv([{ sat: "G01", dr: 3 }, { sat: "G02", dr: null }]);
 * console.log(text.trim().split("\n").join(" | ")); // sat,dr | G01,3 | G02,
 * ```
 */
export function toCsv(table: TableLike): string {
  const source = toTable(table), names = source.columnNames();
  const columns = names.map((name) => source.array(name) as ArrayLike<unknown>);
  const lines = [names.map(csvField).join(",")];
  for (let row = 0; row < source.numRows(); row++) {
    lines.push(columns.map((column) => csvField(column[row])).join(","));
  }
  return lines.join("\n") + "\n";
}

/** Rows written at a time, since a large table's text is longer than a string may be. */
const ROWS = 20_000;

/** Writes tables of the same columns under one header. */
export function writeCsv(batches: Iterable<Table>, sink: Sink): void {
  let header: string | undefined;
  for (const batch of batches) {
    for (let first = 0; first < batch.numRows() || header === undefined; first += ROWS) {
      sink(new TextEncoder().encode(toCsv(batch.slice(first, first + ROWS)).slice(header?.length)));
      header ??= toCsv(batch.slice(0, 0));
    }
  }
}
