/** Tables as Arrow, Parquet, Markdown and LaTeX files. @module */
export { toArrow } from "./arrow.ts";
export type { ExportOptions } from "./columns.ts";
export { toParquet } from "./parquet.ts";
export { type TextOptions, toLatex, toMarkdown } from "./text.ts";
