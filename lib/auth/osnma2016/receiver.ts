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
