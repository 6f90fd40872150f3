import { toHex } from "../../coding/mod.ts";
import { UsageError } from "../../errors/mod.ts";
import type { InavPage, LnavSubframe } from "../../messages/mod.ts";
import type { Time } from "../../time/mod.ts";
import { ChainRegister } from "../osnma/chain_register.ts";
import { type Dsm, DsmCollector, FIRST_PUBLIC_KEY_DSM } from "../osnma/dsm.ts";
import { Findings, type OsnmaCounts } from "../osnma/events.ts";
import { isInService } from "../osnma/header.ts";
import { type Subframe, SubframeCollector, subframeEnd } from "../osnma/subframes.ts";
import { RecentMap } from "../recent.ts";
import { TagAccumulator } from "../tesla/accumulator.ts";
import { checkUncertainty } from "../tesla/timing.ts";
import { ChainReceiver, type ChainSettings, type Heard } from "./chain_receiver.ts";
import type { Osnma2016Event, Osnma2016Finding } from "./events.ts";
import { type FnavPage, NavigationStore } from "./navigation.ts";
import {
  decodeHeader,
  type Osnma2016PublicKey,
  type Osnma2016RootKey,
  publicKeyIdOf,
  verifyRootKey,
} from "./root_key.ts";
import { checkConventions, type Osnma2016Conventions } from "./sections.ts";

/** The options of `Osnma2016Receiver`. */
export interface Osnma2016Options extends Osnma2016Conventions {
  /**
   * The bound on the error of the receiver's own clock, s. A tag is used if it leads its key by
   * twice this. The default, 1, suits keys that come in the section of their tags.
   */
  clockUncertainty?: number;
  /** Matching tag bits that make a data set authentic. Default: 40. */
  requiredBits?: number;
}

/** Subframes of MACK sections that are kept while their chain's root key is awaited. */
const BACKLOG = 20;

/**
 * OSNMA as the European Commission specified it for testing in 2016, in bounded memory. Galileo
 * broadcasts a later format; see `OsnmaReceiver`. For study: this is not a certified receiver.
 *
 * Public-key renewal, SAR data, and tags for GLONASS, BeiDou and SBAS are undefined there; such
 * tags count as `reserved`. Where the specification is silent, both ends choose as follows.
 *
 * - 3.3.5–7: CMAC keys are filled with zeros to 128 bits. SHA3-224 with 256-bit keys, and sections
 *   with no room for a tag, are refused.
 * - 4.1.2.1: a slot with nothing to say has PRN 0.
 * - 5.1, 5.3, 5.4: zeros follow inputs that are not whole bytes, in messages and in HMAC keys.
 * - 5.1: the four curves sign SHA-224, -256, -384 and -512; r then s, each of the curve's length.
 * - 5.4: GST in a tag is seconds since the start of Galileo time in 32 bits, as in the chain.
 * - 5.5: an offset section that runs into the next subframe keeps the time and header of the first.
 * - 6.4: after a revocation, the new chain dates from the start of that day.
 * - 6.8: tags accumulate to `requiredBits`. Pages with a bad CRC are not used.
 * - 6.10: a key counts as out with the page that brings its 17th bit.
 * - 6.11: NS and the key delay are not broadcast, so `satellites` and `keyDelay` are options. The
 *   masks of covered bits are fixed.
 * - Table 16: a tag covers the last broadcast that was complete before its subframe, matched by
 *   issue of data where there is one.
 * - ADKD 0 and 1 for GPS: 0 covers the words as sent, with parity; 1 names the satellite, not 254.
 * - ADKD 2: the page type is one bit a page.
 * - ADKD 3: the "full almanac" is WNa and t0a, then each record of that IODa from the last 25
 *   subframes, by SVID. A receiver cannot know that it has them all, so a mismatch is no failure.
 * - ADKD 4: the sender's own words 6 and 10.
 * - ADKD 5: pages 1 to 4 less their type too. No F/NAV log is read, so the caller supplies them.
 */
export class Osnma2016Receiver {
  readonly #findings = new Findings<Osnma2016Finding>();
  readonly #subframes = new SubframeCollector();
  readonly #dsms = new DsmCollector();
  readonly #chains = new ChainRegister<ChainReceiver>();
  readonly #checked = new RecentMap<string, Osnma2016RootKey | undefined>(16);
  readonly #settings: ChainSettings;
  #backlog: Heard[][] = [];
  #header?: number;

  /** @param publicKeys The trust anchor. The specification has no way to renew keys on the air. */
  constructor(readonly publicKeys: readonly Osnma2016PublicKey[], options: Osnma2016Options = {}) {
    if (publicKeys.length === 0) throw new UsageError("OSNMA needs a trusted public key.");
    this.#settings = {
      conventions: checkConventions(options),
      clockUncertainty: checkUncertainty(options.clockUncertainty ?? 1),
      accumulator: new TagAccumulator(options.requiredBits ?? 40),
      store: new NavigationStore(),
      findings: this.#findings,
    };
  }

  get counts(): Readonly<OsnmaCounts> {
    return this.#findings.counts;
  }

  /**
   * Takes the next I/NAV page, GPS subframe or F/NAV page. A subframe is judged when the first
   * I/NAV page of another one arrives.
   * @param clock The receiver's own clock as it began. The default trusts its stamp.
   */
  push(message: InavPage | LnavSubframe | FnavPage, clock: Time = message.time): Osnma2016Event[] {
    const { counts } = this.#findings, { store } = this.#settings;
    counts.pages++;
    if ("osnma" in message) {
      if (SubframeCollector.accepts(message)) {
        return this.#judge(this.#subframes.push(message, clock));
      }
      counts.pagesIgnored++;
    } else if (!message.valid || !this.#isOnTime(clock.since(message.time))) counts.pagesIgnored++;
    else if ("fnav" in message) store.addFnav(message);
    else if (message.sat[0] === "G") store.addLnav(message);
    else counts.pagesIgnored++;
    return [];
  }

  /** Judges the subframe in progress, as at the end of a recording. */
  flush(): Osnma2016Event[] {
    return this.#judge(this.#subframes.flush());
  }

  /** Data that came late could have been made to fit a tag, by someone who had its key. */
  #isOnTime(clockOffset: number): boolean {
    return Math.abs(clockOffset) <= this.#settings.clockUncertainty;
  }

  #judge(subframe: Subframe | undefined): Osnma2016Event[] {
    if (!subframe) return [];
    const { number, clockOffset } = subframe, senders = [...subframe.senders()];
    if (this.#isOnTime(clockOffset)) this.#settings.store.addInav(subframe);
    for (const { sat, header } of senders) {
      const dsm = this.#dsms.add(sat, header, number);
      if (dsm && dsm.id < FIRST_PUBLIC_KEY_DSM) this.#acceptRootKey(dsm, number);
    }
    const usable = senders.filter(({ header }) => isInService(decodeHeader(header).status))
      .map((sender) => ({ ...sender, subframe: number, clockOffset }));
    this.#findings.skip("do not use", senders.length - usable.length);
    const batches = Map.groupBy(usable, ({ header }) => decodeHeader(header).chainId).values();
    this.#backlog = [...this.#backlog, ...batches].filter((batch) => {
      const chain = this.#chains.get(decodeHeader(batch[0].header).chainId);
      chain?.accept(batch);
      return !chain;
    });
    while (this.#backlog.length > BACKLOG) {
      this.#findings.skip("no chain", this.#backlog.shift()!.length);
    }
    return this.#findings.take(subframeEnd(number));
  }

  #acceptRootKey(dsm: Dsm, now: number): void {
    const findings = this.#findings,
      id = publicKeyIdOf(dsm),
      name = `${dsm.header} ${toHex(dsm.bytes)}`;
    const key = this.publicKeys.find((candidate) => candidate.id === id);
    if (!key) {
      return findings.add({ kind: "notice", detail: `A root key is signed by unknown key ${id}.` });
    }
    if (!this.#checked.has(name)) this.#checked.set(name, verifyRootKey(dsm, key));
    const root = this.#checked.get(name), header = decodeHeader(dsm.header);
    if (!root) return findings.fail("root key", `A root key is not validly signed by key ${id}.`);
    findings.counts.rootKeysVerified++;
    if (dsm.header !== this.#header) findings.add({ kind: "status", header });
    this.#header = dsm.header;
    this.#chains.applyStatus(header, root, now);
    const standing = this.#chains.standingOf(root);
    if (standing === "new") this.#chains.add(new ChainReceiver(root, this.#settings));
    else if (standing === "later") this.#chains.get(root.chainId)!.reanchor(root);
    else return;
    findings.add({ kind: "root key", root });
  }
}
