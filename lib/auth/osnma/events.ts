import type { KeplerianEphemeris } from "../../orbit/mod.ts";
import type { Time } from "../../time/mod.ts";
import type { OsnmaHeader } from "./header.ts";
import type { OsnmaPublicKey } from "./merkle.ts";
import type { OsnmaRootKey } from "./root_key.ts";
import type { OsnmaSavedRootKey } from "./trust.ts";

/** Why a tag was neither verified nor failed. */
export type OsnmaSkipReason =
  | "no data"
  | "no key"
  | "no chain"
  | "do not use"
  | "clock"
  | "key already out"
  | "sequence"
  | "reserved";

/** Something that a receiver has established, apart from when. */
export type OsnmaFinding =
  | { kind: "public key"; key: OsnmaPublicKey }
  | { kind: "root key"; root: OsnmaRootKey; saved: OsnmaSavedRootKey }
  /** The header has changed, and a signature vouches for it. */
  | { kind: "status"; header: OsnmaHeader }
  | { kind: "alert" }
  | { kind: "key"; sent: Time; key: Uint8Array }
  | {
    kind: "tag";
    sent: Time;
    sender: string;
    /** Whose data it covers. */
    sat: string;
    adkd: number;
    dummy: boolean;
    matches: boolean;
    /** As received, with the key and the message that it was checked with. */
    tag: Uint8Array;
    key: Uint8Array;
    message: Uint8Array;
  }
  /** A data set has gathered enough tag bits. `words` holds the covered bits and zeros. */
  | {
    kind: "authenticated";
    sat: string;
    data: "ephemeris" | "timing";
    status: OsnmaHeader["status"];
    words: Uint8Array[];
    ephemeris?: KeplerianEphemeris;
  };

export type OsnmaTrouble =
  | { kind: "failure"; of: "tag" | "sequence" | "key" | "root key" | "public key"; detail: string }
  /** Something could not be checked, which is no sign of forgery. */
  | { kind: "notice"; detail: string };

/** `time` is the end of the subframe that settled it, on the signal's clock. */
export type OsnmaEvent = (OsnmaFinding | OsnmaTrouble) & { time: Time };

/**
 * What an OSNMA receiver has verified, failed and skipped.
 * The counts of MACSEQ (`sequences…`), DSM-KROOT (`rootKeys…`) and DSM-PKR (`publicKeys…`) include
 * each reception. A tag in the wrong slot of the look-up table fails.
 */
export class OsnmaCounts {
  pages = 0;
  /** Not E1-B, not on an odd second, or with a wrong CRC. */
  pagesIgnored = 0;
  publicKeysVerified = 0;
  publicKeysFailed = 0;
  rootKeysVerified = 0;
  rootKeysFailed = 0;
  /** Distinct TESLA keys. */
  keysVerified = 0;
  keysFailed = 0;
  /** Too far from a trusted key to be hashed. */
  keysOutOfReach = 0;
  sequencesVerified = 0;
  sequencesFailed = 0;
  /** Dummy tags included. */
  tagsVerified = 0;
  tagsFailed = 0;
  dummyTags = 0;
  /** "no chain" and "do not use" count whole MACK sections, whose layout may be unknown. */
  skipped: Partial<Record<OsnmaSkipReason, number>> = {};
  /** Distinct data sets. */
  authenticated = 0;
}

const FAILURE_COUNTS = {
  tag: "tagsFailed",
  sequence: "sequencesFailed",
  key: "keysFailed",
  "root key": "rootKeysFailed",
  "public key": "publicKeysFailed",
} as const;

/** Where the parts of a receiver put what they find. */
export class Findings<Finding = OsnmaFinding> {
  readonly counts = new OsnmaCounts();
  readonly #waiting: (Finding | OsnmaTrouble)[] = [];

  add(finding: Finding | OsnmaTrouble): void {
    this.#waiting.push(finding);
  }

  fail(of: keyof typeof FAILURE_COUNTS, detail: string): void {
    this.counts[FAILURE_COUNTS[of]]++;
    this.add({ kind: "failure", of, detail });
  }

  skip(reason: OsnmaSkipReason, count = 1): void {
    if (count > 0) this.counts.skipped[reason] = (this.counts.skipped[reason] ?? 0) + count;
  }

  take(time: Time): ((Finding | OsnmaTrouble) & { time: Time })[] {
    return this.#waiting.splice(0).map((finding) => ({ time, ...finding }));
  }
}
