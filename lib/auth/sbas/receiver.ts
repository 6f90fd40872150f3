import { UsageError } from "../../errors/mod.ts";
import type { SbasMessage } from "../../messages/mod.ts";
import type { Time } from "../../time/mod.ts";
import type { Certificate } from "../certificates/certificate.ts";
import { RecentMap } from "../recent.ts";
import { arrivedBeforeKey, checkUncertainty } from "../tesla/timing.ts";
import { sbasProviderOf } from "./contents.ts";
import { FRAME_MESSAGES, recoverSbasMacs } from "./erasure.ts";
import { SbasCounts, type SbasEvent, type SbasFinding } from "./events.ts";
import { SbasKeyring, signalName, type TrustedChain } from "./keyring.ts";
import { decodeSbasCode, sbasAggregateMac, sbasMessageMac } from "./macs.ts";
import { BANDS, FRAME, frameAt, frameEnd, isIntact, type SbasBand } from "./signal.ts";
import { SbasUsage } from "./usage.ts";

/** The options of `SbasReceiver`. */
export interface SbasReceiverOptions {
  /** The bound on the error of the receiver's own clock, s. The draft allows 3, the default. */
  clockUncertainty?: number;
}

interface SignalState {
  /** By GPS second: the last minute of messages that came before their hash points. */
  readonly heard: RecentMap<number, SbasMessage>;
  /** Codes that wait for their hash point. */
  readonly codes: RecentMap<number, SbasMessage>;
  readonly usage: SbasUsage;
  provider?: number;
}

const FIRST_PRN = 120, LAST_PRN = 158;

/** The frame whose key a code is made with, and the frame that it is for: one less if delayed. */
function framesOf({ time }: SbasMessage, slot: number): { sentIn: number; covered: number } {
  const sentIn = frameAt(time.seconds, slot);
  return { sentIn, covered: time.seconds === frameEnd(sentIn, slot) ? sentIn : sentIn - 1 };
}

/**
 * SBAS message authentication after the ICAO draft, for any mix of L1 and L5 signals, in bounded
 * memory. For study and analysis: this is not a certified receiver.
 *
 * `usage` applies the draft's rules to error indicators and to whole messages. It computes no
 * corrections or protection levels. It does not match IODP, IODF or IODM, but forgets the
 * indicators when the mask changes. Its `messages` leave out fast corrections and type 42, whose
 * time-outs the draft does not reprint. Where the draft is silent, both ends choose as follows.
 *
 * - 3.5.4.11.2: network time is GPS time, with the GPS week.
 * - 3.5.4.12: the signature is a CBOR array of 12 (Ed25519) and 64 bytes.
 * - 3.5.4.13: the certificate is a natively signed C509 array, followed by zeros to at least seven
 *   segments. Re-encoded X.509 (type 3) is not read.
 * - 3.5.5.7.2: the satellite slot number on L5 is the PRN.
 * - 3.5.5.7.3: a KMAC of 28 or 36 bits hashes that length in, and keeps its output's leading bits.
 * - 3.5.7.6.4.1.3: a path's common names, signatures, curves, basic constraints, key usage and
 *   validity are checked; policies and revocation lists are not.
 * - 3.5.7.6.4.1.3.4: the provider identifier is a DER integer, one other name for each provider.
 * - 3.5.7.6.4.1.5.8: the first code under a new chain discloses the old chain's last point. A
 *   receiver tries each valid chain. The caller of `renewChain` decides the notice.
 * - 3.5.7.6.4.2.4: if alerts last to the next slot, the older code is dropped.
 * - 3.5.7.6.4.2.6: a delayed code's aggregate is made with the point of the frame in which it is
 *   sent. It discloses the point that it would have, and is one of that frame's five messages.
 * - 3.5.8.5.2.3: an aggregate that fails discards the whole frame.
 * - 3.5.8.5.3: both extended time-outs apply to UDREI and DFREI. GIVEI keeps its 600 s.
 * - 3.5.8.5.5: validity flags may be 25 hours old. A provider's newest govern all its chains.
 * - 3.5.8.5.11: after a wrong provider identifier, the signal stays deselected.
 * - 3.5.15.1.4.3: type 0 on L5 deselects the signal for a minute, as on L1.
 * - Table B-y1: payloads 1 to 8 are sent as the number less one.
 * - Table B-y2: the end week is modulo 128, at or after the confirmed point's; IODT 0's flag is
 *   first.
 *
 * @example
 * ```ts
 * const authority = await sbasTestAuthority({ provider: 2, from: "2023-01-01", until: "2024-01-01" });
 * const credentials = authority.issue();
 * const provider = new SbasProvider({ prn: 137, signal: "L1", start: "2023-06-01", credentials });
 * const receiver = new SbasReceiver(authority.certificates); // or your own, from decodeX509
 * for (let second = 0; second < 900; second++) {
 *   provider.offer({ type: 6, data: new Uint8Array(27) }); // integrity, with every UDREI at 0
 *   receiver.push(provider.next());
 * }
 * console.log(receiver.usage(137, "L1").indicator("UDREI 1", provider.time, "approach")); // 0
 * ```
 */
export class SbasReceiver {
  readonly counts = new SbasCounts();
  readonly #keyring: SbasKeyring;
  readonly #uncertainty: number;
  readonly #signals = new Map<string, SignalState>();
  readonly #deselected = new Set<number>();

  /** @param certificates Self-signed roots and signing authorities, from outside the signal. */
  constructor(
    certificates: readonly Certificate[],
    { clockUncertainty = 3 }: SbasReceiverOptions = {},
  ) {
    this.#keyring = new SbasKeyring(certificates);
    this.#uncertainty = checkUncertainty(clockUncertainty);
  }

  /** What may be used from one signal. */
  usage(prn: number, signal: SbasBand): SbasUsage {
    return this.#state(prn, signal).usage;
  }

  /** Stops using a provider, as when its keys are known to be compromised. */
  deselect(provider: number): void {
    this.#deselected.add(provider);
    for (const state of this.#signals.values()) {
      if (state.provider === provider) state.usage.discard();
    }
  }

  /** @param clock The receiver's own clock as the message began. The default trusts its stamp. */
  push(message: SbasMessage, clock: Time = message.time): SbasEvent[] {
    const { prn, signal, time } = message, state = this.#state(prn, signal), { counts } = this;
    counts.messages++;
    if (!isIntact(message) || time.fraction !== 0 || state.heard.has(time.seconds)) {
      counts.messagesIgnored++;
      return [];
    }
    const chains = this.#keyring.chainsFor(message);
    const timely = arrivedBeforeKey(clock.since(time), this.#uncertainty, FRAME) &&
      !chains.some(({ verifier, description }) =>
        verifier.isSpent(frameAt(time.seconds, description.slot))
      );
    if (timely) state.heard.set(time.seconds, message);
    else counts.messagesUntimely++;
    state.usage.received(timely ? message : { ...message, time: clock });

    const { types } = BANDS[signal], type = message.type;
    const findings = type === types.certificate
      ? this.#keyring.acceptCertificatePart(message, clock)
      : type === types.chain
      ? this.#keyring.acceptChainPart(message)
      : type === types.code
      ? this.#acceptCode(state, message, chains, timely)
      : [];
    for (const { kind } of findings) {
      if (kind === "failure") counts.failures++;
      if (kind === "certificate") counts.certificatesVerified++;
      if (kind === "chain") counts.chainsVerified++;
    }
    return findings.map((finding) => ({ time: time.plus(1), prn, signal, ...finding }));
  }

  #state(prn: number, signal: SbasBand): SignalState {
    if (!(Number.isInteger(prn) && prn >= FIRST_PRN && prn <= LAST_PRN && signal in BANDS)) {
      throw new UsageError(
        `SBAS signals are L1 and L5 of PRN 120 to 158, not ${signal} of ${prn}.`,
      );
    }
    const name = signalName({ prn, signal });
    if (!this.#signals.has(name)) {
      const codes = new RecentMap<number, SbasMessage>(8, () => this.counts.framesUnchecked++);
      this.#signals.set(name, { heard: new RecentMap(60), codes, usage: new SbasUsage(signal) });
    }
    return this.#signals.get(name)!;
  }

  #acceptCode(
    state: SignalState,
    code: SbasMessage,
    known: TrustedChain[],
    timely: boolean,
  ): SbasFinding[] {
    const chains = known.filter((chain) =>
      this.#keyring.isValid(chain, code.time) && !this.#deselected.has(chain.provider)
    );
    if (timely && chains.length > 0) state.codes.set(code.time.seconds, code);
    const { point } = decodeSbasCode(code), findings: SbasFinding[] = [];
    let refuted = false;
    // A code does not name its chain, so each valid one is tried.
    for (const chain of chains) {
      const frame = framesOf(code, chain.description.slot).covered - 1;
      const verdict = chain.verifier.verify({ index: frame, key: point });
      // Another provider's chain that is meant for all its satellites says nothing about this one.
      refuted ||= verdict === "failed" && chain.heardOn.has(signalName(code));
      if (verdict !== "verified" && verdict !== "known") continue;
      if (verdict === "verified") {
        this.counts.pointsVerified++;
        findings.push({ kind: "hash point", frame, point });
      }
      for (const [second, waiting] of state.codes) {
        if (framesOf(waiting, chain.description.slot).sentIn > frame) continue;
        state.codes.delete(second);
        const siblings = chains.filter(({ provider }) => provider === chain.provider);
        findings.push(...this.#checkFrame(state, waiting, [chain, ...siblings]));
      }
      return findings;
    }
    const detail = `The hash point sent at ${code.time} is in no valid chain.`;
    if (refuted) return [{ kind: "failure", of: "hash point", detail }];
    this.counts.codesWithoutChain++;
    return [];
  }

  /** @param chains The one in force first. Around a change, a frame's point may be in another. */
  #checkFrame(state: SignalState, code: SbasMessage, chains: TrustedChain[]): SbasFinding[] {
    const { slot } = chains[0].description, { sentIn, covered } = framesOf(code, slot);
    const [outer, inner] = [sentIn, covered].map((frame) =>
      chains.find(({ verifier }) => verifier.key(frame))
    );
    const first = frameEnd(covered, slot) - FRAME_MESSAGES;
    const slots = Array.from({ length: FRAME_MESSAGES }, (_, k) => state.heard.get(first + k));
    const messages = slots.filter((message) => message !== undefined);
    const recovered = FRAME_MESSAGES - messages.length;
    if (!outer || !inner || recovered > 2 || state.usage.wrongProvider) {
      this.counts.framesUnchecked++;
      return [];
    }
    const { aggregate, erasure } = decodeSbasCode(code), point = inner.verifier.key(covered)!;
    const macs = recoverSbasMacs(
      slots.map((message) => message && sbasMessageMac(inner.description, point, message)),
      erasure,
      BANDS[code.signal].macBits,
    );
    if (
      sbasAggregateMac(outer.description, outer.verifier.key(sentIn)!, code, macs) !== aggregate
    ) {
      const detail = `The aggregated MAC sent at ${code.time} does not match.`;
      return [{ kind: "failure", of: "code", detail }];
    }
    state.provider = outer.provider;
    const named = messages.map(sbasProviderOf).find((id) =>
      id !== undefined && id !== outer.provider
    );
    if (named !== undefined) {
      state.usage.wrongProvider = true;
      state.usage.discard();
      const detail = `The almanac names provider ${named}, but the certificates ${outer.provider}.`;
      return [{ kind: "failure", of: "provider", detail }];
    }
    for (const message of messages) state.usage.authenticated(message);
    this.counts.framesAuthenticated++;
    this.counts.messagesAuthenticated += messages.length;
    this.counts.macsRecovered += recovered;
    return [{ kind: "authenticated", frame: covered, messages, recovered }];
  }
}
