/** Arrow columns and Arquero tables over epoch × satellite. @module */
export { aq } from "./arquero.ts";
export { op } from "./extensions.ts";
export { nullable } from "./columns.ts";
export { toCsv } from "./csv.ts";
export * from "./export/mod.ts";
export type { Result, ResultTable } from "./result.ts";
export { type GridColumns, numbers, rows, type Table, type TableLike, toTable } from "./table.ts";
export { where } from "./where.ts";
