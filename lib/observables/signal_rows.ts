import { encode, Labels } from "../tables/columns.ts";
import { type Table, tableOf } from "../tables/table.ts";
import type { Grid } from "../time/mod.ts";

/** Some rows of one satellite's signal. */
export interface SignalRows {
  sat: string;
  code: string;
  /** Each row's index among the epochs. */
  epoch: ArrayLike<number>;
  /** The rows to take. */
  rows: readonly number[];
  columns: Readonly<Record<string, ArrayLike<number>>>;
}

/** The rows one below the other: `time`, `date`, `sat`, `system`, `code` and their own columns. */
export function signalTable(epochs: Grid, parts: readonly SignalRows[]): Table {
  const length = parts.reduce((sum, { rows }) => sum + rows.length, 0);
  function stacked<Column extends Float64Array | Int32Array>(
    column: Column,
    sourceOf: (part: SignalRows, index: number) => (row: number) => number,
  ): Column {
    let at = 0;
    parts.forEach((part, index) => {
      const valueAt = sourceOf(part, index);
      for (const row of part.rows) column[at++] = valueAt(row);
    });
    return column;
  }
  const label = (all: () => string[], of: "epoch" | "part") =>
    new Labels(length, () => {
      const { codes, values } = encode(all());
      const codeAt = ({ epoch }: SignalRows, index: number) => (row: number) =>
        codes[of === "epoch" ? epoch[row] : index];
      return { codes: stacked(new Int32Array(length), codeAt), values };
    });
  const numbers = Object.keys(parts[0]?.columns ?? {}).map((name) => [
    name,
    stacked(new Float64Array(length), ({ columns }) => (row) => columns[name][row]),
  ]);
  return tableOf({
    time: label(() => epochs.iso(), "epoch"),
    date: label(() => epochs.dates(), "epoch"),
    sat: label(() => parts.map(({ sat }) => sat), "part"),
    system: label(() => parts.map(({ sat }) => sat[0]), "part"),
    code: label(() => parts.map(({ code }) => code), "part"),
    ...Object.fromEntries(numbers),
  });
}
