// The u-blox UBX protocol: its frames, the messages that tell the time, and RXM-SFRBX.
import { BitWriter, sliceBits } from "../../coding/mod.ts";
import { satId } from "../../gnss/mod.ts";
import {
  type BeidouSubframe,
  beidouSubframe,
  type GlonassString,
  glonassString,
  type InavPage,
  inavPage,
  type LnavSubframe,
} from "../../messages/mod.ts";
import { Time } from "../../time/mod.ts";
import type { RawxReader } from "../receivers/rawx.ts";
import { framesIn, type Framing, joinWords, wordsAt } from "./frames.ts";
import type { Omissions } from "./log.ts";
import { lnavOfLinkedWords } from "./upright.ts";

/** What a log holds, in order. A message's time is not yet known, or lacks its week. */
export type UbxItem =
  | { kind: "clock"; time: Time }
  | { kind: "inav"; message: InavPage }
  | { kind: "lnav"; message: LnavSubframe }
  | { kind: "glonass"; message: GlonassString }
  | { kind: "beidou"; message: BeidouSubframe };

const RXM_SFRBX = 0x0213, RXM_RAWX = 0x0215, NAV_TIMEGPS = 0x0120, NAV_TIMEGAL = 0x0125;

/** Where the payload starts, and the bytes of a frame that are not payload. */
const PAYLOAD = 6, OVERHEAD = 8;

/** Longer than any message that a receiver sends, so that garbage is not summed for long. */
const MAX_PAYLOAD = 16_384;

const UNTIMED = new Time(0);

export const UBX_FRAMING: Framing = {
  sync: [0xb5, 0x62],
  length(bytes, at) {
    const length = bytes[at + 4] | (bytes[at + 5] << 8);
    return length <= MAX_PAYLOAD ? length + OVERHEAD : 0;
  },
  intact(frame) {
    let a = 0, b = 0;
    for (let k = 2; k < frame.length - 2; k++) b = (b + (a = (a + frame[k]) & 255)) & 255;
    return a === frame.at(-2) && b === frame.at(-1);
  },
};

/** @param rawx Gets the raw measurements. */
export function ubxItems(bytes: Uint8Array, omitted: Omissions, rawx: RawxReader): UbxItem[] {
  const items: UbxItem[] = [];
  for (const frame of framesIn(bytes, UBX_FRAMING, omitted)) {
    const id = frame.getUint16(2), length = frame.byteLength - OVERHEAD;
    const payload = new DataView(frame.buffer, frame.byteOffset + PAYLOAD, length);
    // A frame with no payload is a request for the message.
    if (id === RXM_SFRBX && length > 0) {
      const item = broadcastItem(payload);
      if (typeof item === "string") omitted.add(item);
      else items.push(item);
    }
    if (id === RXM_RAWX && length > 0) rawx.add(payload);
    const time = receiverTime(id, payload);
    if (time) items.push({ kind: "clock", time });
  }
  return items;
}

/** Undefined unless the message gives a time that the receiver holds to be valid. */
function receiverTime(id: number, payload: DataView): Time | undefined {
  if (payload.byteLength < 16) return undefined;
  const known = (flagsAt: number) => (payload.getUint8(flagsAt) & 3) === 3;
  if (id === NAV_TIMEGAL && known(15)) {
    const second = payload.getUint32(4, true) + 1e-9 * payload.getInt32(8, true);
    return Time.fromWeek(payload.getInt16(12, true), second, "GST");
  }
  if (id === NAV_TIMEGPS && known(11)) {
    return Time.fromWeek(payload.getInt16(8, true), payload.getUint32(0, true) / 1000);
  }
  const week = payload.getUint16(8, true), second = payload.getFloat64(0, true);
  const measured = id === RXM_RAWX && week > 0 && Number.isFinite(second);
  return measured ? Time.fromWeek(week, second) : undefined;
}

/** The message in an RXM-SFRBX payload, or what to call it among those that were skipped. */
function broadcastItem(payload: DataView): UbxItem | string {
  if (payload.byteLength < 8 || payload.byteLength < 8 + 4 * payload.getUint8(4)) {
    return "RXM-SFRBX frames shorter than they state";
  }
  const [system, svid, signal, frequency, count] = [0, 1, 2, 3, 4].map((k) => payload.getUint8(k));
  const words = wordsAt(payload, 8, count);
  if (svid < 1 || svid > 63 && system !== 1) return "messages of a satellite not yet identified";
  // Older receivers give no signal, so the preamble of the civil message tells it from LNAV.
  if ((system === 0 || system === 5) && signal === 0 && count === 10 && words[0] >>> 24 !== 0x8b) {
    const message = lnavOfLinkedWords(satId(system ? "J" : "G", svid), words, UNTIMED);
    return { kind: "lnav", message };
  }
  if (system === 2 && [0, 1, 5].includes(signal) && (count === 8 || count === 9)) {
    const stream = joinWords(words);
    const bits = new BitWriter().bits(stream, 0, 120).bits(stream, 128, 120).bytes();
    const message = inavPage(satId("E", svid), signal === 5 ? "E5b-I" : "E1-B", UNTIMED, bits);
    return { kind: "inav", message };
  }
  if (system === 3 && (signal <= 4 || signal === 10) && count === 10) {
    return { kind: "beidou", message: beidouSubframe(satId("C", svid), words, UNTIMED) };
  }
  if (system === 6 && count === 4) {
    const bits = sliceBits(joinWords(words), 0, 85);
    const message = glonassString(satId("R", svid), frequency - 7, UNTIMED, bits);
    return { kind: "glonass", message };
  }
  return "messages other than LNAV, I/NAV, D1/D2 and GLONASS FDMA";
}
