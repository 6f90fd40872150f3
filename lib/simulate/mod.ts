/** The synthetic sample, and the truth behind it. @module */
export { sampleFiles } from "./sample.ts";
export { SAMPLE_STATIONS, type SampleStation } from "./stations.ts";

// At home in other folders, and released under this subpath too.
export { allanDeviation } from "../math/mod.ts";
