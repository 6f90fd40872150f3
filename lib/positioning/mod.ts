/** Positions from observations: Bancroft, DOP, accuracy measures, SPP and PPP. @module */
export * from "./accuracy.ts";
export * from "./bancroft.ts";
export * from "./corrected_ranges.ts";
export * from "./dop.ts";
export type { SolverInputs } from "./inputs/arguments.ts";
export { klobucharCorrection, tecMapCorrection } from "./inputs/corrections.ts";
export type { InputReport, PositioningFile } from "./inputs/files.ts";
export * from "./inputs/inputs.ts";
export type * from "./model/corrections.ts";
export type { RangeTermColumns } from "./model/term_log.ts";
export { RANGE_TERMS, type RangeTerm } from "./model/terms.ts";
export type { PositioningOptions } from "./options.ts";
export * from "./ppp/ppp.ts";
export type { Omission } from "../gnss/mod.ts";
export type { FixStatus, PositionSeries } from "./solution.ts";
export * from "./spp/spp.ts";
export * from "./table.ts";
