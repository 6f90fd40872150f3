/** Satellite names and the constants of each constellation. @module */
export * from "./beidou.ts";
export * from "./clock_reference.ts";
export * from "./constants.ts";
export * from "./metadata.ts";
export * from "./satellites.ts";
export * from "./signals.ts";
export type { Omission } from "./omissions.ts";
