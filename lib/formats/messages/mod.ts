/** Receivers' logs of raw navigation messages. @module */
export {
  isMessageLog,
  type MessageCount,
  type MessageLog,
  type MessageLogFormat,
  type RawMessages,
} from "./log.ts";
export { readInavVectors } from "./vectors.ts";
