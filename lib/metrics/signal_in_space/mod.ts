/** Broadcast errors as a user ranges them. @module */
export type { AntennaUse } from "./alignment.ts";
export * from "./errors.ts";
export { type SisreWeights, sisreWeights } from "./footprint.ts";
export * from "./method.ts";
export { type SisreStatistics, sisreStatistics } from "./statistics.ts";
