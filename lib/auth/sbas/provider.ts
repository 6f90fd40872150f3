import { UsageError } from "../../errors/mod.ts";
import type { SbasMessage } from "../../messages/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { FRAME_MESSAGES, sbasErasureCodes } from "./erasure.ts";
import { encodeCertificate } from "./key_messages.ts";
import { KeySchedule, type KeySettings } from "./key_schedule.ts";
import { encodeSbasCode, sbasAggregateMac, sbasMessageMac } from "./macs.ts";
import {
  BANDS,
  composeSbasMessage,
  FRAME,
  frameAt,
  frameEnd,
  isIntact,
  NULL_MESSAGE,
  type SbasBand,
  sbasDataField,
  type SbasSlot,
} from "./signal.ts";
import type { SbasCredentials } from "./test_authority.ts";

/** The options of `SbasProvider`. */
export interface SbasProviderOptions extends Partial<KeySettings> {
  prn: number;
  signal: SbasBand;
  credentials: SbasCredentials;
  /** Sending begins with the first whole frame from here. */
  start: TimeLike;
  /** How long the hash chain lasts, s. Default: a day. */
  duration?: number;
  /** The time in which each chain, and the certificate, is sent once, s. Default: 300 and 600. */
  chainInterval?: number;
  certificateInterval?: number;
}

/** A message to send: its type and the bits after the type. */
export interface SbasContent {
  readonly type: number;
  readonly data: Uint8Array;
}

/** Types that a newer message of the same type makes pointless: fast corrections and integrity. */
const SUPERSEDED = { L1: [0, 2, 3, 4, 5, 6], L5: [0, 34, 35, 36] };
const QUEUE_LENGTH = 64, ALERT_REPEATS = 4;

/**
 * One SBAS signal with authentication, second by second, after the ICAO draft. Its keys follow
 * from a seed, so it is for tests and studies. Providers with one seed and start share a chain.
 *
 * It sends alerts first, then the code, then key messages evenly spread, then data (tables B-92 and
 * B-120). Null messages are dropped, and a waiting fast correction or integrity message gives way
 * to a newer one. Table B-AA's rates are the caller's to keep. `SbasReceiver` lists the other
 * choices.
 */
export class SbasProvider {
  /** What became of the messages offered: `waited` is the sum of their delays, s. */
  readonly counts = { sent: 0, waited: 0, superseded: 0, overflowed: 0, codesDropped: 0 };
  readonly keys: KeySchedule;
  #second: number;
  #alerts: SbasContent[] = [];
  readonly #queue: (SbasContent & { offered: number })[] = [];
  /** The MACs of the frame in progress, and of an ended frame whose code is still to be sent. */
  #macs: number[] = [];
  #owed?: { frame: number; macs: number[] };
  readonly #certificate: Uint8Array[];
  readonly #turns = { chain: { due: 0, count: 0 }, certificate: { due: 0, count: 0 } };

  constructor(readonly options: SbasProviderOptions) {
    const { start, duration = 86_400, credentials, slot = 5, certificateId = 0 } = options;
    if (!Number.isInteger(slot) || slot < 0 || slot >= FRAME) {
      throw new UsageError(`The authentication slot is 0 to 5, not ${slot}.`);
    }
    const first = frameAt(Time.from(start).seconds - 1, slot) + 1;
    const settings: KeySettings = {
      ...{ hash: "SHA-256", keyDerivation: "HMAC-SHA-256", mac: "HMAC-SHA-256" },
      ...{ applicability: "signal", chainId: 0, seed: 1, slot, certificateId, ...options },
    };
    this.keys = new KeySchedule(settings, first, first + Math.ceil(duration / FRAME) + 1);
    this.#second = frameEnd(first, slot) - FRAME_MESSAGES;
    this.#certificate = encodeCertificate(credentials.certificate, certificateId);
  }

  /** When the next message starts. */
  get time(): Time {
    return new Time(this.#second);
  }

  /** Queues a message for the next free second. Null messages are left out. */
  offer(content: SbasContent): void {
    if (content.type === NULL_MESSAGE) return;
    const entry = { ...content, offered: this.#second };
    const stale = SUPERSEDED[this.options.signal].includes(content.type)
      ? this.#queue.findIndex(({ type }) => type === content.type)
      : -1;
    if (stale >= 0) {
      this.#queue[stale] = entry;
      this.counts.superseded++;
    } else if (this.#queue.push(entry) > QUEUE_LENGTH) {
      this.#queue.shift();
      this.counts.overflowed++;
    }
  }

  /** Sends a message in each of the next four seconds, ahead of everything, the code included. */
  alert(content: SbasContent): void {
    this.#alerts = Array(ALERT_REPEATS).fill(content);
  }

  /** Announces a new chain that takes over at `at`. `revoke` flags the present one invalid now. */
  renewChain(at: TimeLike, { revoke = false } = {}): void {
    const { slot } = this.keys.settings, now = frameAt(this.#second, slot);
    const from = frameAt(Time.from(at).seconds, slot);
    if (from <= now) throw new UsageError(`A new chain cannot start in the past, at ${at}.`);
    this.keys.addChain(now, from, revoke);
  }

  next(): SbasMessage {
    const { settings } = this.keys, { prn, signal } = this.options;
    const place = { prn, signal, time: this.time }, frame = frameAt(this.#second, settings.slot);
    const isSlot = this.#second === frameEnd(frame, settings.slot);
    if (isSlot) {
      if (this.#owed) this.counts.codesDropped++;
      this.#owed = { frame, macs: this.#macs };
      this.#macs = [];
    }
    const { type, data } = this.#alerts.pop() ?? this.#code(place, frame) ??
      this.#keyMessage(frame) ?? this.#queued();
    const message = composeSbasMessage(place, type, data);
    if (!isSlot) this.#macs.push(sbasMessageMac(settings, this.keys.point(frame), message));
    this.#second++;
    return message;
  }

  /**
   * Re-sends a recorded signal with authentication, up to the recording's last second. Each intact
   * message is offered at the second when it was first sent.
   */
  sign(recording: readonly SbasMessage[]): SbasMessage[] {
    const sent: SbasMessage[] = [];
    for (const message of recording) {
      while (this.#second < message.time.seconds) sent.push(this.next());
      if (isIntact(message)) this.offer({ type: message.type, data: sbasDataField(message) });
    }
    if (this.#second === recording.at(-1)?.time.seconds) sent.push(this.next());
    return sent;
  }

  #code(place: SbasSlot, now: number): SbasContent | undefined {
    if (!this.#owed) return undefined;
    const { frame, macs } = this.#owed, { macBits, types } = BANDS[place.signal], { keys } = this;
    this.#owed = undefined;
    const code = {
      aggregate: sbasAggregateMac(keys.settings, keys.point(now), place, macs),
      erasure: sbasErasureCodes(macs, macBits),
      point: keys.point(frame - 1),
    };
    return { type: types.code, data: encodeSbasCode(code, macBits) };
  }

  /** Spreads the parts evenly, since a burst would hold up the integrity messages. */
  #keyMessage(frame: number): SbasContent | undefined {
    const { signal, chainInterval = 300, certificateInterval = 600 } = this.options;
    const kinds = [
      ["certificate", this.#certificate, certificateInterval],
      ["chain", this.keys.announcements(frame).flat(), chainInterval],
    ] as const;
    for (const [kind, fields, interval] of kinds) {
      const turn = this.#turns[kind];
      if (this.#second < turn.due) continue;
      // One frame is kept in hand for a part that has to wait.
      turn.due = (turn.due || this.#second) + Math.max(4, (interval - FRAME) / fields.length);
      return { type: BANDS[signal].types[kind], data: fields[turn.count++ % fields.length] };
    }
    return undefined;
  }

  #queued(): SbasContent {
    const content = this.#queue.shift();
    if (!content) return { type: NULL_MESSAGE, data: new Uint8Array() };
    this.counts.sent++;
    this.counts.waited += this.#second - content.offered;
    return content;
  }
}
