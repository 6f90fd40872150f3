/** Navigation messages: from pages, subframes and strings to orbits, and back. @module */
export { decodeBeidou } from "./beidou/decode.ts";
export { type BeidouSubframe, beidouSubframe } from "./beidou/subframe.ts";
export type { MessageContent } from "./broadcast.ts";
export type {
  DecodedIonosphere,
  DecodedMessages,
  DecodedTimeOffset,
  RawMessage,
} from "./content.ts";
export { type DecodedInav, decodeInav, type InavOptions } from "./galileo/decode.ts";
export { encodeInav, type InavContent } from "./galileo/encode.ts";
export { inavCedWords, inavEphemeris } from "./galileo/ephemeris.ts";
export {
  correctInavCed,
  INAV_CED_WORD_TYPES,
  inavParityWords,
  recoverInavCed,
} from "./galileo/fec2.ts";
export {
  encodeInavPage,
  INAV_SECONDARY_SYNC,
  type InavPage,
  inavPage,
  inavSecondarySync,
  type InavSignal,
} from "./galileo/page.ts";
export {
  REDUCED_CED_VALIDITY,
  type ReducedCed,
  reducedCedEphemeris,
  reducedCedEpoch,
} from "./galileo/reduced.ts";
export { fitReducedCed } from "./galileo/reduced_fit.ts";
export { ReducedCedOrbits } from "./galileo/reduced_source.ts";
export { INAV_SCHEDULE } from "./galileo/schedule.ts";
export {
  decodeInavWord,
  encodeInavWord,
  INAV_WORDS,
  type InavFields,
  type InavWord,
  inavWordTime,
  type InavWordType,
} from "./galileo/words.ts";
export { type DecodedGlonass, decodeGlonass } from "./glonass/decode.ts";
export { type GlonassString, glonassString } from "./glonass/string.ts";
export { decodeLnav } from "./gps/decode.ts";
export { encodeLnav } from "./gps/encode.ts";
export {
  findLnavSubframes,
  type FoundLnavSubframe,
  lnavBitStream,
  type LnavSubframe,
  lnavSubframe,
  lnavWords,
} from "./gps/subframe.ts";
export { type SbasMessage, sbasMessage } from "./sbas.ts";
export {
  decodeInavSymbols,
  INAV_CODE,
  INAV_SECONDARY_SYNC_SYMBOLS,
  INAV_SYMBOL_RATE,
  inavCodedHalves,
  inavSymbols,
} from "./galileo/symbols.ts";
export { type CedOutcome, type CedRunOptions, simulateCed } from "./reception/run.ts";
export { CED_SCHEMES, type CedSchemeName } from "./reception/schemes.ts";
export type { CedExperiment } from "./reception/trial.ts";
export {
  type CedCurveOptions,
  type CedErrorCurve,
  cedErrorCurve,
  type CedErrorRate,
  waitPercentiles,
} from "./reception/estimates.ts";
