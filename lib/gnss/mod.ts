/** Satellite names and the constants of each constellation. @module */
export * from "./constants.ts";
export type { Omission } from "./omissions.ts";
export * from "./satellites.ts";
export * from "./signals.ts";
