import { described, UsageError } from "../errors/errors.ts";
import { aq } from "./arquero.ts";
import { columnOf, type Table, type TableLike, toTable } from "./table.ts";

/** A value, a list of values that will all do, or a test of a number. */
type Condition =
  | string
  | number
  | boolean
  | null
  | readonly unknown[]
  | ((value: number) => boolean);

/**
 * The rows that meet a condition on each column named. Unlike Arquero's `filter`, it can use the
 * notebook's variables. A missing value passes no test, and is asked for as `null`.
 *
 * @example
 * ```ts
 * const errors = [{ sat: "G01", dr: 3 }, { sat: "G01", dr: null }, { sat: "G02", dr: 1 }], limit = 5;
 * console.log(where(errors, { sat: ["G01", "G03"], dr: (dr) => dr < limit }).numRows()); // 1
 * ```
 */
export function where(source: TableLike, conditions: Readonly<Record<string, Condition>>): Table {
  const table = toTable(source);
  if (conditions?.constructor !== Object || Object.values(conditions).includes(undefined!)) {
    throw new UsageError(
      `where takes a value for each column, as in { sat: "G01" }, not ${described(conditions)}.`,
    );
  }
  const tests = Object.entries(conditions).map(([name, wanted]) => {
    const column = columnOf(table, name), allowed = new Set([wanted].flat());
    return (row: number) => {
      const value = column.at(row) ?? null;
      return typeof wanted === "function" ? value !== null && wanted(value) : allowed.has(value);
    };
  });
  const filter = new aq.BitSet(table.totalRows());
  table.scan((row) => {
    if (tests.every((test) => test(row!))) filter.set(row!);
  });
  return table.create({ filter });
}
