/** Tables as Arrow and Parquet files. @module */
export { toArrow } from "./arrow.ts";
export type { ExportOptions } from "./columns.ts";
export { toParquet } from "./parquet.ts";
