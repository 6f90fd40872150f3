// DSM-KROOT: a chain's parameters and one of its keys, signed.
import { concatBytes } from "@noble/hashes/utils.js";
import { bitField, BitLayout, BitWriter } from "../../coding/mod.ts";
import { codeOf } from "../codes.ts";
import {
  type SigningKey,
  signMessage,
  type VerifyingKey,
  verifySignature,
} from "../crypto/signatures.ts";
import { CHAIN_HASHES } from "../crypto/symmetric.ts";
import type { TeslaStep } from "../tesla/chain.ts";
import { BLOCK_BYTES, type Dsm, hasPadding, LEAST_BLOCKS, padDsm } from "./dsm.ts";
import { SUBFRAME, SUBFRAMES_PER_HOUR, SUBFRAMES_PER_WEEK } from "./subframes.ts";

const HASHES = ["SHA-256", null, "SHA3-256"] as const;
const MACS = ["HMAC-SHA-256", "CMAC-AES"] as const;
const KEY_BITS = [96, 104, 112, 120, 128, 160, 192, 224, 256];
const TAG_BITS = [null, null, null, null, null, 20, 24, 28, 32, 40];

/** The functions and sizes of an OSNMA key chain. */
export interface OsnmaChainParameters {
  readonly hash: NonNullable<typeof HASHES[number]>;
  readonly mac: typeof MACS[number];
  readonly keyBits: number;
  readonly tagBits: number;
  /** The row of the MAC look-up table. */
  readonly table: number;
}

/** The signed root of an OSNMA key chain (DSM-KROOT). */
export interface OsnmaRootKey extends OsnmaChainParameters {
  readonly publicKeyId: number;
  readonly chainId: number;
  /** The subframe of GST0. The root is the key of the subframe before it. */
  readonly start: number;
  /** The chain's random pattern α. */
  readonly alpha: Uint8Array;
  readonly key: Uint8Array;
}

const { unsigned, spare } = bitField;
const FIELDS = new BitLayout({
  blocks: unsigned(4),
  publicKeyId: unsigned(4),
  chainId: unsigned(2),
  reserved: spare(2),
  hash: unsigned(2),
  mac: unsigned(2),
  keyBits: unsigned(4),
  tagBits: unsigned(4),
  table: unsigned(8),
  reservedToo: spare(4),
  week: unsigned(12),
  hour: unsigned(8),
});
const ALPHA_BYTE = 7, KEY_BYTE = 13, WEEKS = 4096;

const signatureBytes = ({ curve }: VerifyingKey) => curve === "P-521" ? 132 : 64;

/** A subframe's time as the 32 bits that are hashed: week, then second of the week. */
export function gstBytes(subframe: number): Uint8Array {
  const week = Math.floor(subframe / SUBFRAMES_PER_WEEK) % WEEKS;
  const word = week << 20 | SUBFRAME * (subframe % SUBFRAMES_PER_WEEK);
  return Uint8Array.of(word >> 24, word >> 16, word >> 8, word);
}

/** The chain's one-way function. A key's index is the number of the subframe that carries it. */
export function chainStep({ hash, alpha }: Pick<OsnmaRootKey, "hash" | "alpha">): TeslaStep {
  return (key, index) =>
    CHAIN_HASHES[hash](concatBytes(key, gstBytes(index - 1), alpha)).slice(0, key.length);
}

/** Undefined if the message uses a reserved code. Nothing here is checked yet. */
export function decodeRootKey(bytes: Uint8Array): OsnmaRootKey | undefined {
  if (bytes.length < LEAST_BLOCKS * BLOCK_BYTES) return undefined;
  const { publicKeyId, chainId, table, week, hour, ...codes } = FIELDS.decode(bytes);
  const hash = HASHES[codes.hash], mac = MACS[codes.mac];
  const keyBits = KEY_BITS[codes.keyBits], tagBits = TAG_BITS[codes.tagBits];
  if (!hash || !mac || !keyBits || !tagBits) return undefined;
  return {
    ...{ publicKeyId, chainId, hash, mac, keyBits, tagBits, table },
    start: week * SUBFRAMES_PER_WEEK + hour * SUBFRAMES_PER_HOUR,
    alpha: bytes.slice(ALPHA_BYTE, KEY_BYTE),
    key: bytes.slice(KEY_BYTE, KEY_BYTE + keyBits / 8),
  };
}

/** The header takes the place of the first byte in what is signed. */
function signedPart(header: number, body: Uint8Array): Uint8Array {
  return concatBytes(Uint8Array.of(header), body.subarray(1));
}

export function isSignedBy({ header, bytes }: Dsm, root: OsnmaRootKey, key: VerifyingKey): boolean {
  const start = KEY_BYTE + root.key.length, end = start + signatureBytes(key);
  const message = signedPart(header, bytes.subarray(0, start));
  const signature = bytes.subarray(start, end);
  return hasPadding(bytes, 8 * end, concatBytes(message, signature)) &&
    verifySignature(key, message, signature);
}

export function encodeRootKey(root: OsnmaRootKey, header: number, key: SigningKey): Uint8Array {
  const length = KEY_BYTE + root.key.length + signatureBytes(key);
  const fields = FIELDS.encode({
    ...root,
    blocks: Math.ceil(length / BLOCK_BYTES) - LEAST_BLOCKS,
    hash: codeOf(HASHES, root.hash, "The hash"),
    mac: codeOf(MACS, root.mac, "The MAC"),
    keyBits: codeOf(KEY_BITS, root.keyBits, "The key size"),
    tagBits: codeOf(TAG_BITS, root.tagBits, "The tag size"),
    week: Math.floor(root.start / SUBFRAMES_PER_WEEK) % WEEKS,
    hour: root.start % SUBFRAMES_PER_WEEK / SUBFRAMES_PER_HOUR,
  });
  const body = concatBytes(fields, root.alpha, root.key), message = signedPart(header, body);
  const signature = signMessage(key, message);
  return padDsm(new BitWriter().bits(body).bits(signature), concatBytes(message, signature));
}
