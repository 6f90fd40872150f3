import { UsageError } from "../../errors/mod.ts";
import type { InavPage } from "../../messages/mod.ts";
import { BroadcastOrbits, type KeplerianEphemeris } from "../../orbit/mod.ts";
import type { Time } from "../../time/mod.ts";
import { TagAccumulator } from "../tesla/accumulator.ts";
import { checkUncertainty } from "../tesla/timing.ts";
import type { MackBatch } from "./chain_receiver.ts";
import { DsmCollector } from "./dsm.ts";
import { Findings, type OsnmaCounts, type OsnmaEvent } from "./events.ts";
import { decodeHeader, isInService, type OsnmaHeader } from "./header.ts";
import { Keyring } from "./keyring.ts";
import { WordHistory } from "./navigation.ts";
import { type Subframe, SubframeCollector, subframeEnd, SUBFRAMES_PER_HOUR } from "./subframes.ts";
import type { OsnmaSavedRootKey, OsnmaTrust } from "./trust.ts";

/** The options of `OsnmaReceiver` and `authenticateOsnma`. */
export interface OsnmaOptions {
  /**
   * The bound on the error of the receiver's own clock, s. Up to 15 (the default), all tags are
   * used; up to 165, slow tags only; beyond that, none.
   */
  clockUncertainty?: number;
  /** Matching tag bits that make a data set authentic. Default: 40. */
  requiredBits?: number;
  /** Try words from a tag's own subframe where earlier ones were missed. It starts sooner. */
  eager?: boolean;
  /** From a "root key" event of an earlier run. Its signature is checked again. */
  savedRootKey?: OsnmaSavedRootKey;
}

/**
 * Galileo's Open Service Navigation Message Authentication as it is broadcast, page by page, in
 * bounded memory. For study and analysis: this is not a certified receiver.
 *
 * - Pages: E1-B only, with a good CRC; none come from E5b or Reed–Solomon recovery. Parts of a
 *   subframe are used, and keys and signed messages are pieced together across satellites.
 * - Data: words from the subframes that a tag's COP allows. With `eager`, also from the tag's own
 *   subframe if they lead the key by twice the clock's bound; a mismatch is then no failure.
 * - Dummy tags: a tag on data of all zeros is a dummy whatever its COP says, since no MAC covers
 *   the COP of a fixed slot.
 * - Ephemerides: built from covered bits only. They stay in `orbits` after a revocation or alert.
 * - Status: "test" authenticates, and the event says so. Sections under "do not use" are ignored at
 *   once, keys included, so waiting tags are lost. Every other reaction waits for a signed header.
 * - End of chain: both chains are held. Tags of the old one that still wait are dropped.
 * - Revocation: the chain, and with a public key every older key and its chains, is refused from
 *   then on, even if its root key is replayed.
 * - New key or tree: the old key is retired when the new one signs. A public key of an unknown tree
 *   is a notice while a new tree is announced, and otherwise a failure.
 * - Before the root: keys earlier than the first root key are never used, since a new chain's root
 *   is public in advance.
 */
export class OsnmaReceiver {
  readonly #findings = new Findings();
  readonly #subframes = new SubframeCollector();
  readonly #dsms = new DsmCollector();
  readonly #words = new WordHistory();
  readonly #keyring: Keyring;
  /** Up to an hour of MACK sections whose chain is not trusted yet, in order of arrival. */
  #backlog: MackBatch[] = [];

  constructor(trust: OsnmaTrust, options: OsnmaOptions = {}) {
    if (!trust.merkleRoots?.length && !trust.publicKeys?.length) {
      throw new UsageError("OSNMA needs a trust anchor: a Merkle root or a public key.");
    }
    const { clockUncertainty = 15, requiredBits = 40, eager = false } = options;
    const settings = {
      clockUncertainty: checkUncertainty(clockUncertainty),
      accumulator: new TagAccumulator(requiredBits),
      eager,
    };
    this.#keyring = new Keyring(trust, settings, this.#findings, (chain) => {
      const isOwn = ({ chainId }: MackBatch) => chainId === chain.root.chainId;
      for (const batch of this.#backlog.filter(isOwn)) chain.accept(batch);
      this.#backlog = this.#backlog.filter((batch) => !isOwn(batch));
    });
    if (options.savedRootKey) this.#keyring.accept({ ...options.savedRootKey, id: 0 }, Infinity);
  }

  get counts(): Readonly<OsnmaCounts> {
    return this.#findings.counts;
  }

  /** The last header that a signature vouched for. */
  get header(): OsnmaHeader | undefined {
    return this.#keyring.header;
  }

  /** After an alert the receiver has no keys, and authenticates nothing more. */
  get alerted(): boolean {
    return this.#keyring.alerted;
  }

  /** Tags that wait for their key, and MACK sections that wait for their chain's root key. */
  get waiting(): { tags: number; sections: number } {
    return {
      tags: this.#keyring.chains.all.reduce((sum, chain) => sum + chain.tagsWaiting, 0),
      sections: this.#backlog.reduce((sum, { senders }) => sum + senders.length, 0),
    };
  }

  /**
   * Takes the next page. A subframe is judged when the first page of another one arrives.
   * @param clock The receiver's own clock as the page began. The default trusts the page's stamp.
   */
  push(page: InavPage, clock: Time = page.time): OsnmaEvent[] {
    this.#findings.counts.pages++;
    if (SubframeCollector.accepts(page)) return this.#judge(this.#subframes.push(page, clock));
    this.#findings.counts.pagesIgnored++;
    return [];
  }

  /** Judges the subframe in progress, as at the end of a recording. */
  flush(): OsnmaEvent[] {
    return this.#judge(this.#subframes.flush());
  }

  #judge(subframe: Subframe | undefined): OsnmaEvent[] {
    if (!subframe) return [];
    const { number, clockOffset, sats } = subframe, senders = [...subframe.senders()];
    this.#words.add(subframe);
    // Signed messages first: a revocation must stop the tags that came with it.
    for (const { sat, header } of senders) {
      const dsm = this.#dsms.add(sat, header, number);
      if (dsm) this.#keyring.accept(dsm, number);
    }
    const usable = senders.filter(({ header }) =>
      !this.alerted && isInService(decodeHeader(header).status)
    );
    this.#findings.skip("do not use", senders.length - usable.length);
    for (const [chainId, own] of Map.groupBy(usable, (one) => decodeHeader(one.header).chainId)) {
      const batch = {
        subframe: number,
        chainId,
        clockOffset,
        sats,
        senders: own,
        words: this.#words,
      };
      const chain = this.#keyring.chains.get(chainId);
      if (chain) chain.accept(batch);
      else this.#backlog.push({ ...batch, words: this.#words.snapshot() });
    }
    while (this.#backlog.length > SUBFRAMES_PER_HOUR) {
      this.#findings.skip("no chain", this.#backlog.shift()!.senders.length);
    }
    return this.#findings.take(subframeEnd(number));
  }
}

/** What `authenticateOsnma` gives. */
export interface OsnmaResult {
  readonly receiver: OsnmaReceiver;
  readonly counts: Readonly<OsnmaCounts>;
  readonly events: readonly OsnmaEvent[];
  /** Orbits and clocks from authenticated ephemerides alone. */
  readonly orbits: BroadcastOrbits;
}

/** The ephemerides that some events authenticate. */
export function authenticatedEphemerides(events: readonly OsnmaEvent[]): KeplerianEphemeris[] {
  return events.flatMap((event) => event.kind === "authenticated" && event.ephemeris || []);
}

/**
 * Runs a receiver over a recording, and keeps every event.
 * @param options.clockOffset The receiver's own clock minus the pages' time stamps, s.
 *
 * @example
 * ```ts
 * const { records } = load("data/sample/synthetic-navigation-2025-04-07.rnx.gz", "rinex-nav");
 * const ephemeris = records.filter(isKeplerian).find(({ sat }) => sat[0] === "E")!;
 * const transmitter = new OsnmaTransmitter({ start: ephemeris.toe });
 * const pages = transmitter.sign(encodeInav({ ephemeris }, ephemeris.toe, 300));
 *
 * const { counts, orbits } = authenticateOsnma(pages, transmitter.trust);
 * console.log(counts.keysVerified, counts.tagsFailed); // 20 0
 * console.log(orbits.records.length); // 1
 * ```
 */
export function authenticateOsnma(
  pages: Iterable<InavPage>,
  trust: OsnmaTrust,
  options: OsnmaOptions & { clockOffset?: number } = {},
): OsnmaResult {
  const receiver = new OsnmaReceiver(trust, options), events: OsnmaEvent[] = [];
  for (const page of pages) {
    for (const event of receiver.push(page, page.time.plus(options.clockOffset ?? 0))) {
      events.push(event);
    }
  }
  events.push(...receiver.flush());
  const orbits = new BroadcastOrbits(authenticatedEphemerides(events));
  return { receiver, counts: receiver.counts, events, orbits };
}
