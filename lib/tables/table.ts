import { described, UsageError } from "../errors/errors.ts";
import type { Grid } from "../time/mod.ts";
import { aq } from "./arquero.ts";
import {
  arrayBehind,
  type Coded,
  dictionary,
  encode,
  floats,
  isDictionary,
  Labels,
  nullable,
  Numbers,
} from "./columns.ts";
import { groupRows } from "./groups.ts";

/** An Arquero table. */
export type Table = aq.ColumnTable;

/**
 * Numbers over epoch × satellite. Epoch `k` of satellite `s` is at `s * epochs.length + k` in every
 * column, and NaN marks a missing value.
 */
export interface GridColumns<Name extends string = string> {
  readonly epochs: Grid;
  readonly sats: readonly string[];
  readonly columns: Readonly<Record<Name, Float64Array>>;
}

/** What `toTable` takes: a table, a result such as states or a solution, or an array of rows. */
export type TableLike = Table | { table(): Table } | GridColumns | readonly object[];

/** Groups by the codes of dictionary columns, where Arquero would build a string for each row. */
const defineCodedTable = () =>
  class CodedTable extends aq.ColumnTable {
    override groupby(...keys: Parameters<Table["groupby"]>): this {
      const names = keys.flat() as string[];
      const coded = names.length > 0 && new Set(names).size === names.length &&
        names.every((name) => typeof name === "string" && isDictionary(this.column(name)));
      if (!coded) return super.groupby(...keys);
      const columns = names.map((name) => this.column(name)!);
      const only = this.isFiltered() ? this.unorder().indices() : undefined;
      const groups = groupRows(columns.map(encode), this.totalRows(), only);
      const get = columns.map((column) => (row: number) => column.at(row));
      return this.create({ groups: { ...groups, names, get, size: groups.rows.length } });
    }
  };

/** Defined with the first table, so that work without tables does not start Arquero. */
let CodedTable: ReturnType<typeof defineCodedTable> | undefined;

/** A table of `columns`, in which those that are `Float64Array`s read NaN as null, uncopied. */
export function tableOf(
  columns: Readonly<Record<string, ArrayLike<unknown> | Labels | Numbers>>,
): Table {
  const entries = Object.entries(columns).map(([name, column]) => [
    name,
    column instanceof Float64Array
      ? nullable(column)
      : column instanceof Numbers
      ? floats(column)
      : column instanceof Labels
      ? dictionary(column)
      : column,
  ]);
  CodedTable ??= defineCodedTable();
  return new CodedTable(Object.fromEntries(entries));
}

/**
 * The columns `time`, `date`, `sat` and `system` of all the rows of a grid, or of `only` some, in
 * ascending order.
 */
export function gridLabels(
  { epochs, sats }: Omit<GridColumns, "columns">,
  only?: Int32Array,
): Record<"time" | "date" | "sat" | "system", Labels> {
  const count = epochs.length, length = only?.length ?? count * sats.length;
  // Where each satellite's rows start.
  const starts = [0];
  for (let s = 1, row = 0; s <= sats.length; s++) {
    if (only) { while (row < length && only[row] < s * count) row++; }
    starts.push(only ? row : s * count);
  }
  const perEpoch = ({ codes: own, values }: Coded<string>) => {
    const codes = new Int32Array(length);
    sats.forEach((_, s) => {
      if (!only) return codes.set(own, starts[s]);
      for (let k = starts[s]; k < starts[s + 1]; k++) codes[k] = own[only[k] - s * count];
    });
    return { codes, values };
  };
  const perSat = ({ codes: own, values }: Coded<string>) => {
    const codes = new Int32Array(length);
    own.forEach((code, s) => codes.fill(code, starts[s], starts[s + 1]));
    return { codes, values };
  };
  // The epochs of an ascending grid are distinct without a look at their text.
  const times = () =>
    epochs.offsets.every((offset, k, all) => k === 0 || offset - all[k - 1] > 1e-8)
      ? { codes: new Int32Array(count).map((_, k) => k), values: epochs.iso() }
      : encode(epochs.iso());
  return {
    time: new Labels(length, () => perEpoch(times())),
    date: new Labels(length, () => perEpoch(encode(epochs.dates()))),
    sat: new Labels(length, () => perSat(encode(sats))),
    system: new Labels(length, () => perSat(encode(sats.map((sat) => sat[0])))),
  };
}

/** A row for each satellite and epoch: `gridLabels`, and then the columns, which are not copied. */
export function gridTable(source: GridColumns): Table {
  return tableOf({ ...gridLabels(source), ...source.columns });
}

/**
 * A result, or an array of rows, as a table. Columns over epoch × satellite give a row for each:
 * `time` and `date` (ISO 8601, GPS time), `sat`, `system`, and then the numbers, which are not copied.
 *
 * @example
 * ```ts
 * const almanac = orbitsFrom(load("data/sample/synthetic-almanac-gps.alm.gz"));
 * const table = toTable(almanac.states({ from: "2025-04-07", days: 1, step: 900 }, "G12"));
 * console.log(table.numRows(), table.get("time", 1)); // 96 2025-04-07T00:15:00
 * ```
 */
export function toTable(source: TableLike): Table {
  if (source instanceof aq.ColumnTable) return source;
  if (Array.isArray(source)) {
    if (source.length > 0 && source.every((one) => typeof one?.table === "function")) {
      return toTable(source.flatMap((one) => rows(one)));
    }
    if (source.every((row) => row && typeof row === "object" && !Array.isArray(row))) {
      // Arquero would take the names from the first row alone.
      return aq.from(source, [...new Set(source.flatMap(Object.keys))]);
    }
  } else if (source && typeof source === "object") {
    const own = "table" in source && typeof source.table === "function" && source.table();
    if ("columns" in source && source.epochs && source.sats) {
      if (!own) return gridTable(source);
      // Columns that `table()` has renamed are also there under their older names.
      const isCurrent = Object.keys(source.columns).every((name) => own.column(name));
      return isCurrent ? own : gridTable(source).assign(own);
    }
    if (own) return own;
  }
  throw new UsageError(
    `A table is needed here, or an array of rows, or a result such as states, but this is ${
      described(source)
    }.`,
  );
}

/**
 * A table's rows as plain objects, typed by the caller.
 *
 * @example
 * ```ts
 * const table = aq.table({ sat: ["G01", "G02"], dr: [3, 5] });
 * console.log(rows<{ sat: string; dr: number }>(table).find(({ dr }) => dr > 4)!.sat); // G02
 * ```
 */
export function rows<Row = Record<string, unknown>>(source: TableLike): Row[] {
  return toTable(source).ungroup().objects() as Row[];
}

/** A table's column with all its rows, those that a filter hides included. */
export function columnOf(table: Table, name: string): NonNullable<ReturnType<Table["column"]>> {
  if (table.columnNames().includes(name)) return table.column(name)!;
  throw new UsageError(
    `The table has no column "${name}". It has ${table.columnNames().join(", ") || "none"}.`,
  );
}

/** One column as numbers, in row order, with NaN where a value is missing. */
export function numbers(source: TableLike, column: string): Float64Array {
  const table = toTable(source), whole = columnOf(table, column), array = arrayBehind(whole);
  if (array && !table.isFiltered() && !table.isOrdered()) return array.slice();
  const order = table.indices(), values = new Float64Array(order.length);
  for (let k = 0; k < order.length; k++) values[k] = whole.at(order[k]) ?? NaN;
  return values;
}
