/** The larger npm packages, each loaded when one of its members is first read. @module */
// @ts-types="./all.ts"
export * from "./lazy.ts";
export { onFirstUse } from "./first_use.ts";
