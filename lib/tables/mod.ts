/** Arrow columns and Arquero tables over epoch × satellite. @module */
export * as aq from "arquero";
export { nullable } from "./columns.ts";
export { toCsv } from "./csv.ts";
export * from "./export/mod.ts";
export { op } from "./op.ts";
export type { Result, ResultTable } from "./result.ts";
export { type GridColumns, numbers, rows, type Table, type TableLike, toTable } from "./table.ts";
export { where } from "./where.ts";
