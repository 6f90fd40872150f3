/** Almanacs and ephemerides fitted to states. @module */
export * from "./keplerian.ts";
export * from "./quantise.ts";
export type { OrbitFit } from "./solve.ts";
export * from "./state_vector.ts";
export { glonassAlmanacOf } from "./glonass_almanac.ts";
