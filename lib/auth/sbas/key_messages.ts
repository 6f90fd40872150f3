// Types 21 and 51, the signed hash chain, and 22 and 52, the certificate (ICAO draft, 3.5.4.12–13).
import { utf8ToBytes } from "@noble/hashes/utils.js";
import {
  bitField,
  BitLayout,
  BitWriter,
  readBits,
  sameBytes,
  sliceBits,
} from "../../coding/mod.ts";
import { UsageError } from "../../errors/mod.ts";
import { modulo } from "../../math/mod.ts";
import { cbor } from "../../packages/mod.ts";
import { firstCborItem, SIGNATURE_TYPES } from "../certificates/c509.ts";
import { codeOf } from "../codes.ts";
import { signMessage } from "../crypto/signatures.ts";
import { POINT_BITS, SBAS_HASHES, SBAS_MACS, type SbasFunctions } from "./macs.ts";
import { FRAME, FRAMES_PER_WEEK } from "./signal.ts";
import type { SbasCredentials } from "./test_authority.ts";

const APPLICABILITIES = ["signal", "satellite", "service", "provider"] as const;

/** What a provider signs about a hash chain. Frames are counted from 1980. */
export interface SbasChainDescription extends SbasFunctions {
  /** IODT. */
  readonly id: number;
  /** The confirmed hash point, and its frame. */
  readonly point: Uint8Array;
  readonly frame: number;
  readonly endFrame: number;
  /** Codes are sent when the second modulo 6 is this. */
  readonly slot: number;
  /** This signal, both of this satellite's, this band on all satellites, or all of these. */
  readonly applicability: typeof APPLICABILITIES[number];
  readonly salt: Uint8Array;
  /** IODPK. */
  readonly certificateId: number;
  /** The ids of the chains that were valid at `validityFrame`. */
  readonly validIds: readonly number[];
  readonly validityFrame: number;
}

const { unsigned } = bitField;
const FIRST = new BitLayout({
  slot: unsigned(3),
  week: unsigned(16),
  frame: unsigned(17),
  endWeek: unsigned(7),
  endFrame: unsigned(17),
  applicability: unsigned(2),
  keyDerivation: unsigned(4),
  hash: unsigned(4),
});
const SECOND = new BitLayout({
  certificateId: unsigned(3),
  flags: unsigned(32),
  week: unsigned(16),
  frame: unsigned(17),
  mac: unsigned(4),
});
const FIELD_BITS = 212, END_WEEKS = 128;
export const CHAIN_HEADER_BITS = 9, CERTIFICATE_HEADER_BITS = 7;
const FIELDS_START = CHAIN_HEADER_BITS + POINT_BITS;
const ALL_IDS = Array.from({ length: 32 }, (_, id) => id);

const split = (frame: number) => ({
  week: Math.floor(frame / FRAMES_PER_WEEK),
  frame: frame % FRAMES_PER_WEEK,
});

/** Cuts content into data fields, each after a header that ends with the segment's number. */
function segmented(
  content: Uint8Array,
  headerBits: number,
  firstHeader: number,
  least = 0,
): Uint8Array[] {
  const width = FIELD_BITS - headerBits,
    count = Math.max(least, Math.ceil(8 * content.length / width));
  const padded = new BitWriter().bits(content).zeros(count * width).bytes();
  return Array.from(
    { length: count },
    (_, k) =>
      new BitWriter().number(firstHeader + k, headerBits).bits(padded, k * width, width).bytes(),
  );
}

export function joinSegments(fields: readonly Uint8Array[], headerBits: number): Uint8Array {
  const content = new BitWriter();
  for (const field of fields) content.bits(field, headerBits, FIELD_BITS - headerBits);
  return content.bytes();
}

/** Gathers the numbered data fields of one chain or certificate. */
export class Segments {
  #fields: Uint8Array[] = [];

  constructor(readonly headerBits: number, readonly numberBits: number) {}

  /** Returns the unbroken run from segment 0. A field that contradicts an earlier one starts anew. */
  add(data: Uint8Array): Uint8Array[] {
    const field = sliceBits(data, 0, FIELD_BITS);
    const number = readBits(field, this.headerBits - this.numberBits, this.numberBits);
    if (this.#fields[number] && !sameBytes(this.#fields[number], field)) this.#fields = [];
    this.#fields[number] = field;
    const gap = this.#fields.findIndex((one) => !one);
    return gap < 0 ? [...this.#fields] : this.#fields.slice(0, gap);
  }
}

export function encodeCertificate(certificate: Uint8Array, id: number): Uint8Array[] {
  const fields = segmented(certificate, CERTIFICATE_HEADER_BITS, id << 4, 7);
  if (fields.length <= 16) return fields;
  throw new UsageError(`A certificate may have 410 bytes, not ${certificate.length}.`);
}

/** What the provider's key signs: a context, its identifier and the first two data fields. */
export function signedChain(provider: number, [first, second]: readonly Uint8Array[]): Uint8Array {
  return new BitWriter().bits(utf8ToBytes("Level3Key")).number(provider, 8)
    .bits(first, 0, FIELD_BITS).bits(second, 0, FIELD_BITS).bytes();
}

export function encodeChain(
  chain: SbasChainDescription,
  sequenceFlag: number,
  { provider, key }: SbasCredentials,
): Uint8Array[] {
  const header = chain.id << 4 | sequenceFlag << 3, end = split(chain.endFrame);
  const [first, second] = [chain.point, chain.salt].map((lead, k) =>
    new BitWriter().number(header + k, CHAIN_HEADER_BITS).bits(lead).zeros(
      FIELD_BITS - FIELDS_START,
    )
      .bytes()
  );
  const firstValues = {
    ...split(chain.frame),
    slot: chain.slot,
    endWeek: end.week % END_WEEKS,
    endFrame: end.frame,
    applicability: codeOf(APPLICABILITIES, chain.applicability, "The applicability"),
    keyDerivation: codeOf(SBAS_MACS, chain.keyDerivation, "The key derivation"),
    hash: codeOf(SBAS_HASHES, chain.hash, "The hash"),
  };
  const secondValues = {
    ...split(chain.validityFrame),
    certificateId: chain.certificateId,
    flags: chain.validIds.reduce((flags, id) => flags + 2 ** (31 - id), 0),
    mac: codeOf(SBAS_MACS, chain.mac, "The MAC"),
  };
  FIRST.encode(firstValues, first, FIELDS_START);
  SECOND.encode(secondValues, second, FIELDS_START);
  const signature = signMessage(key, signedChain(provider, [first, second]));
  const item = cbor.encode([SIGNATURE_TYPES.Ed25519, signature]);
  return [first, second, ...segmented(item, CHAIN_HEADER_BITS, header + 2)];
}

/** The Ed25519 signature in a chain's data fields, or undefined while it is incomplete. */
export function chainSignature(fields: readonly Uint8Array[]): Uint8Array | undefined {
  const item = firstCborItem(joinSegments(fields.slice(2), CHAIN_HEADER_BITS));
  return Array.isArray(item) && item[0] === SIGNATURE_TYPES.Ed25519 && item[1] instanceof Uint8Array
    ? item[1]
    : undefined;
}

/** Undefined if a field is reserved or out of range. */
export function decodeChain(
  [first, second]: readonly Uint8Array[],
): SbasChainDescription | undefined {
  const a = FIRST.decode(first, FIELDS_START), b = SECOND.decode(second, FIELDS_START);
  const hash = SBAS_HASHES[a.hash],
    keyDerivation = SBAS_MACS[a.keyDerivation],
    mac = SBAS_MACS[b.mac];
  const inRange = a.slot < FRAME && Math.max(a.frame, a.endFrame, b.frame) < FRAMES_PER_WEEK;
  if (!hash || !keyDerivation || !mac || !inRange) return undefined;
  return {
    ...{ hash, keyDerivation, mac, slot: a.slot, certificateId: b.certificateId },
    id: readBits(first, 0, 5),
    point: sliceBits(first, CHAIN_HEADER_BITS, POINT_BITS),
    salt: sliceBits(second, CHAIN_HEADER_BITS, POINT_BITS),
    frame: a.week * FRAMES_PER_WEEK + a.frame,
    endFrame: (a.week + modulo(a.endWeek - a.week, END_WEEKS)) * FRAMES_PER_WEEK + a.endFrame,
    applicability: APPLICABILITIES[a.applicability],
    validIds: ALL_IDS.filter((id) => b.flags >>> (31 - id) & 1),
    validityFrame: b.week * FRAMES_PER_WEEK + b.frame,
  };
}
