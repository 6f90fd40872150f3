import type { Format } from "../format.ts";
import { RawxReader } from "../receivers/rawx.ts";
import { holdsFrame } from "./frames.ts";
import { type MessageLog, messageLog, Omissions } from "./log.ts";
import { UBX_FRAMING, ubxItems } from "./ubx_frames.ts";
import { timeMessages } from "./ubx_timing.ts";

export const UBX: Format<MessageLog<"ubx">> = {
  format: "ubx",
  title: "u-blox UBX",
  recognise: (head) => holdsFrame(head, UBX_FRAMING),
  parse(input) {
    const omitted = new Omissions(), rawx = new RawxReader(omitted);
    const raw = timeMessages(ubxItems(input.bytes, omitted, rawx), input, omitted);
    omitted.report(input);
    return messageLog("ubx", input, raw, rawx.finish(input));
  },
};
