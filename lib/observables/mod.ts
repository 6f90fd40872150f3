/** Measurements, their combinations, smoothing, cycle slips and integer ambiguities. @module */
export * from "./observations.ts";
export * from "./ambiguities/baseline.ts";
export {
  doubleDifference,
  doubleDifferenceCovariance,
  singleDifference,
} from "./ambiguities/differences.ts";
export * from "./ambiguities/lambda.ts";
export * from "./ambiguities/phase_biases.ts";
export * from "./ambiguities/rounding.ts";
export * from "./code_biases.ts";
export * from "./combinations.ts";
export * from "./levelling.ts";
export * from "./pass.ts";
export * from "./ranging_codes.ts";
export {
  allCarrierSeries,
  type CarrierChoice,
  type CarrierColumns,
  type CarrierSeries,
  carrierSeries,
  type CarrierSet,
  type CombinationName,
  combineCarriers,
} from "./series.ts";
export * from "./slant_tec.ts";
export * from "./slips/arcs.ts";
export * from "./slips/detectors.ts";
export * from "./slips/trial.ts";
export * from "./smoothing.ts";
export { observationTable, type ObservationTableOptions } from "./table.ts";
export * from "./thinning.ts";
