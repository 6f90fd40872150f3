import type { Omission } from "../gnss/mod.ts";
import type { Table } from "./table.ts";

/** What every result offers. The glossary in docs/conventions.md has the tables' columns. */
export interface Result {
  table(): Table;
  /** What was left out, by satellite and reason. */
  readonly omitted: readonly Omission[];
}

/** A table that tells what it left out. Tables that are derived from it do not. */
export type ResultTable = Table & Pick<Result, "omitted">;

/** The value as a result. Its `table` is not enumerable, so a changed copy never keeps a stale one. */
export function asResult<Value extends object>(
  value: Value,
  omitted: readonly Omission[],
  table: () => Table,
): Value & Result {
  return Object.defineProperty(Object.assign(value, { omitted }), "table", { value: table }) as
    & Value
    & Result;
}

/** The columns in their order, with some under other names. */
export function renamed<Column>(
  columns: Readonly<Record<string, Column>>,
  nameOf: (name: string) => string | undefined,
): Record<string, Column> {
  return Object.fromEntries(
    Object.entries(columns).map(([name, column]) => [nameOf(name) ?? name, column]),
  );
}
