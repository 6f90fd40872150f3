// A constant cannot carry the package's types, such as `aq.ColumnTable`.
// @ts-types="../packages/all.ts"
export { aq } from "./extensions.ts";
