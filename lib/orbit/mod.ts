/** Orbit sources: almanacs, broadcast ephemerides and precise products. @module */
export * from "./almanac/beidou.ts";
export { type GlonassAlmanac, glonassAlmanacState } from "./almanac/glonass.ts";
export { GlonassAlmanacOrbits } from "./almanac/glonass_source.ts";
export {
  type AlmanacEntry,
  type AlmanacOptions,
  type AlmanacOrbit,
  AlmanacOrbits,
  almanacTime,
} from "./almanac/source.ts";
export { accelerationFromState, keplerianAcceleration } from "./broadcast/acceleration.ts";
export { type GlonassIntegration, glonassState } from "./broadcast/glonass.ts";
export { type HealthStatus, isHealthy, isHealthyOn, predictsAccuracy } from "./broadcast/health.ts";
export { eccentricAnomaly, keplerianState } from "./broadcast/kepler.ts";
export * from "./broadcast/records.ts";
export * from "./broadcast/source.ts";
export type { HealthPolicy } from "./broadcast/timeline.ts";
export * from "./broadcast/valid_records.ts";
export type { ValidityOptions } from "./broadcast/validity.ts";
export * from "./dynamics/mod.ts";
export * from "./fitting/mod.ts";
export * from "./precise/clocks.ts";
export * from "./precise/orbits_with_clocks.ts";
export * from "./precise/product.ts";
export * from "./precise/series.ts";
export * from "./precise/source.ts";
export * from "./precise/trajectory.ts";
export * from "./source.ts";
export {
  type Missing,
  type MissingReason,
  type State,
  type StateColumn,
  States,
} from "./states.ts";
