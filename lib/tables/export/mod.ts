/** Tables as Arrow and Parquet files. @module */
export { toArrow } from "./arrow.ts";
export { toParquet } from "./parquet.ts";
