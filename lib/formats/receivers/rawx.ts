// u-blox's raw measurements, RXM-RAWX.
import { satId, type System } from "../../gnss/mod.ts";
import { SECONDS_PER_WEEK, Time } from "../../time/mod.ts";
import type { Input } from "../format.ts";
import type { Omissions } from "../messages/log.ts";
import type { ObservationFile } from "../rinex/observation/file.ts";
import { HALF_CYCLE, Measurements, SLIP } from "./measurements.ts";

/** By `gnssId`: the constellation, and RINEX's name for each `sigId`. Older receivers give only 0. */
const SIGNALS: Record<number, [System, Record<number, string>]> = {
  0: ["G", { 0: "1C", 3: "2L", 4: "2S", 6: "5I", 7: "5Q" }],
  1: ["S", { 0: "1C" }],
  2: ["E", { 0: "1C", 1: "1B", 3: "5I", 4: "5Q", 5: "7I", 6: "7Q", 8: "6B", 9: "6C" }],
  3: ["C", {
    0: "2I",
    1: "2I",
    2: "7I",
    3: "7I",
    4: "6I",
    10: "6I",
    5: "1P",
    6: "1D",
    7: "5P",
    8: "5D",
  }],
  5: ["J", { 0: "1C", 1: "1Z", 4: "2S", 5: "2L", 8: "5I", 9: "5Q" }],
  6: ["R", { 0: "1C", 2: "2C" }],
  7: ["I", { 0: "5A" }],
};

/** In bytes. */
const HEADER = 16, BLOCK = 32;

/** The bits of `trkStat`. */
const RANGE_VALID = 1, PHASE_VALID = 2, HALF_CYCLE_KNOWN = 4, HALF_CYCLE_SUBTRACTED = 8;

/** Reads the payloads of a log in turn. */
export class RawxReader {
  readonly #measurements = new Measurements();
  /** Each signal's last lock time (ms) and tracking status. */
  readonly #last = new Map<string, { lock: number; status: number }>();

  constructor(readonly omitted: Omissions) {}

  add(payload: DataView): void {
    const count = payload.byteLength >= HEADER ? payload.getUint8(11) : Infinity;
    if (payload.byteLength < HEADER + BLOCK * count) {
      return this.omitted.add("RXM-RAWX frames shorter than they state");
    }
    const second = payload.getFloat64(0, true), week = payload.getUint16(8, true);
    if (week === 0 || !(second >= 0 && second <= SECONDS_PER_WEEK)) {
      return this.omitted.add("measurements from before the receiver knew the time", count);
    }
    const time = Time.fromWeek(week, second);
    for (let at = HEADER; at < HEADER + BLOCK * count; at += BLOCK) {
      this.#addSignal(time, payload, at);
    }
  }

  #addSignal(time: Time, payload: DataView, at: number): void {
    const byte = (offset: number) => payload.getUint8(at + offset);
    const [system, signals] = SIGNALS[byte(20)] ?? [], signal = signals?.[byte(22)];
    const number = byte(21) - (system === "S" ? 100 : 0);
    if (!signal || number < 1 || number > 63) {
      return this.omitted.add("measurements of an unknown signal or satellite");
    }
    const sat = satId(system, number), lock = payload.getUint16(at + 24, true), status = byte(30);
    const last = this.#last.get(sat + signal) ?? { lock, status };
    const slipped = lock === 0 || lock < last.lock ||
      (status ^ last.status) & HALF_CYCLE_SUBTRACTED;
    this.#last.set(sat + signal, { lock, status });
    this.#measurements.add(time, {
      ...{ sat, signal, channel: byte(23) - 7 },
      C: status & RANGE_VALID ? payload.getFloat64(at, true) : NaN,
      L: status & PHASE_VALID ? payload.getFloat64(at + 8, true) : NaN,
      D: payload.getFloat32(at + 16, true),
      S: byte(26),
      lossOfLock: (slipped ? SLIP : 0) | (status & HALF_CYCLE_KNOWN ? 0 : HALF_CYCLE),
    });
  }

  finish(input: Input): ObservationFile | undefined {
    const observations = this.#measurements.finish(input, "u-blox");
    return observations.sats.length > 0 ? observations : undefined;
  }
}
