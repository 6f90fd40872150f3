/** Differences between orbits, and their statistics. @module */
export * from "./acquisition.ts";
export * from "./almanac_errors.ts";
export * from "./comparison.ts";
export { difference } from "./difference.ts";
export * from "./field/field.ts";
export * from "./grouped.ts";
export * from "./products.ts";
export { centralDifference } from "./rates.ts";
export * from "./receiver/quality.ts";
export type { ClockJump, Gap } from "./receiver/timing.ts";
export * from "./sensitivity.ts";
export * from "./signal_in_space/mod.ts";
export * from "./stability.ts";
export { quantile, type Sample, summarize, type Summary } from "./statistics.ts";

// At home in other folders, and released under this subpath too.
export * from "../orbit/precise/series.ts";
export * from "../orbit/broadcast/valid_records.ts";
