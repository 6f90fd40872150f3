/** What lies between a geometric range and a measurement: atmosphere, tides, antennas. @module */
export {
  type Antenna,
  CLOCK_REFERENCE_BANDS,
  type FrequencyCalibration,
  ionosphereFreeOffset,
  phaseCentre,
  type PhasePattern,
} from "./antennas/antenna.ts";
export * from "./antennas/attitude.ts";
export { AntennaCatalogue, type AntennaMatch, type AntennaSet } from "./antennas/catalogue.ts";
export * from "./antennas/phase_centre.ts";
export * from "./antennas/wind_up.ts";
export * from "./ionosphere/adaptive/adapt.ts";
export {
  ADAPTIVE_REPAIRS,
  type AdaptiveInputs,
  type AdaptiveRepair,
} from "./ionosphere/adaptive/inputs.ts";
export * from "./ionosphere/adaptive/profile.ts";
export * from "./ionosphere/adaptive/slant.ts";
export * from "./ionosphere/klobuchar.ts";
export type { CcirMonth } from "./ionosphere/nequick/maps.ts";
export * from "./ionosphere/nequick/model.ts";
export * from "./ionosphere/refraction.ts";
export * from "./ionosphere/second_order.ts";
export * from "./ionosphere/shell.ts";
export * from "./ionosphere/tec_maps.ts";
export { BiasCatalogue, type BiasMatch, type BiasSet, type SignalBias } from "./signal/biases.ts";
export * from "./signal/emission.ts";
export * from "./signal/group_delay.ts";
export * from "./signal/relativity.ts";
export * from "./svoevp/calibration.ts";
export * from "./svoevp/clocks.ts";
export * from "./svoevp/geometry.ts";
export * from "./svoevp/range.ts";
export * from "./tides/loading.ts";
export * from "./tides/ocean.ts";
export * from "./tides/pole.ts";
export * from "./tides/solid.ts";
export * from "./troposphere/mapping.ts";
export * from "./troposphere/slant.ts";
export * from "./troposphere/svoevp.ts";
export * from "./troposphere/zenith.ts";

// At home in other folders, and released under this subpath too.
export * from "../frames/stations.ts";
export * from "../orbit/precise/trajectory.ts";
export { aitkenInterpolation } from "../math/mod.ts";
export { ITRF_TO_PZ90_02, swapRotationConvention } from "../frames/mod.ts";
