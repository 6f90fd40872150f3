// The header, DSM-KROOT and key chain of the 2016 specification (sections 3, 5.1 and 5.3).
import { bitField, BitLayout, BitWriter, sliceBits } from "../../coding/mod.ts";
import { UsageError } from "../../errors/mod.ts";
import { codeOf } from "../codes.ts";
import {
  type EcdsaCurve,
  type SigningKey,
  signMessage,
  verifySignature,
} from "../crypto/signatures.ts";
import { CHAIN_HASHES, type ChainHash } from "../crypto/symmetric.ts";
import { BLOCK_BITS, type Dsm, hasPadding, LEAST_BLOCKS, padDsm } from "../osnma/dsm.ts";
import { KEY_STATUSES, NMA_STATUSES, type OsnmaHeader } from "../osnma/header.ts";
import { MACK_BITS, SUBFRAME, SUBFRAMES_PER_WEEK } from "../osnma/subframes.ts";
import type { TeslaStep } from "../tesla/chain.ts";

/** The values that the specification's tables allow, by code. */
export const OSNMA_2016_CHOICES = {
  sections: [null, 1, 2, 3],
  hash: ["SHA-256", "SHA3-224", "SHA3-256"],
  mac: ["HMAC-SHA-256", "CMAC-AES"],
  keyBits: [80, 82, 84, 86, 88, 90, 92, 94, 96, 98, 100, 112, 128, 256],
  tagBits: [10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 30, 32],
} as const;

/** The functions and sizes of a key chain in the OSNMA of 2016. */
export interface Osnma2016Parameters {
  /** NMACK: MACK sections, and so keys, in a subframe. */
  readonly sections: number;
  readonly hash: ChainHash;
  readonly mac: typeof OSNMA_2016_CHOICES.mac[number];
  readonly keyBits: number;
  readonly tagBits: number;
  /** Whether satellites 16 and above send their sections late. */
  readonly offset: boolean;
}

export interface Osnma2016RootKey extends Osnma2016Parameters {
  readonly publicKeyId: number;
  readonly chainId: number;
  /** The first subframe of a day. The root is the key before that subframe's first. */
  readonly start: number;
  readonly alpha: Uint8Array;
  readonly key: Uint8Array;
}

/** A key that signs root keys in the OSNMA of 2016. */
export interface Osnma2016PublicKey {
  readonly id: number;
  readonly curve: EcdsaCurve;
  readonly point: Uint8Array;
}

export const SUBFRAMES_PER_DAY = SUBFRAMES_PER_WEEK / 7;
export const INFO_BITS = 16;

const { unsigned } = bitField;
const FIELDS = new BitLayout({
  blocks: unsigned(4),
  publicKeyId: unsigned(4),
  chainId: unsigned(2),
  sections: unsigned(2),
  hash: unsigned(2),
  mac: unsigned(2),
  keyBits: unsigned(4),
  tagBits: unsigned(4),
  offset: unsigned(1),
  week: unsigned(12),
  day: unsigned(3),
});
const ALPHA_BITS = 48, SIGNATURE_START = FIELDS.width + ALPHA_BITS;

/** The chain status has the first four values of today's header, and comes before the chain id. */
export function decodeHeader(byte: number): OsnmaHeader {
  return {
    status: NMA_STATUSES[byte >> 6],
    keyStatus: KEY_STATUSES[byte >> 4 & 3],
    chainId: byte >> 2 & 3,
  };
}

export function encodeHeader({ status, keyStatus, chainId }: OsnmaHeader): number {
  const chainStatus = codeOf(KEY_STATUSES.slice(0, 4), keyStatus, "The chain status");
  return NMA_STATUSES.indexOf(status) << 6 | chainStatus << 4 | chainId << 2;
}

/** Tags in one MACK section. */
export function tagsPerSection({ sections, keyBits, tagBits }: Osnma2016Parameters): number {
  return Math.floor((MACK_BITS / sections - keyBits) / (tagBits + INFO_BITS));
}

/** Why values that the tables allow one by one cannot go together, if so. */
function conflictIn(parameters: Osnma2016Parameters): string | undefined {
  const { hash, keyBits, sections } = parameters;
  if (hash === "SHA3-224" && keyBits > 224) return `SHA3-224 cannot give ${keyBits}-bit keys.`;
  if (tagsPerSection(parameters) >= 1) return undefined;
  return `With ${sections} sections a subframe, a ${keyBits}-bit key leaves no room for a tag.`;
}

/** The codes of the parameters. Throws if they are not ones that can be sent. */
export function parameterCodes(
  parameters: Osnma2016Parameters,
): Record<keyof Osnma2016Parameters, number> {
  const code = (name: keyof typeof OSNMA_2016_CHOICES) =>
    codeOf<unknown>(OSNMA_2016_CHOICES[name], parameters[name], name);
  const codes = {
    ...{ sections: code("sections"), hash: code("hash"), mac: code("mac") },
    ...{ keyBits: code("keyBits"), tagBits: code("tagBits"), offset: Number(parameters.offset) },
  };
  const conflict = conflictIn(parameters);
  if (conflict) throw new UsageError(conflict);
  return codes;
}

/**
 * The chain's one-way function. With n keys a subframe, subframe s holds keys s·n + 1 to s·n + n,
 * and a key is hashed with the time of its own subframe, in seconds.
 */
export function chainStep(
  { hash, keyBits, alpha }: Pick<Osnma2016RootKey, "hash" | "keyBits" | "alpha">,
  keysPerSubframe: number,
): TeslaStep {
  return (key, index) => {
    const seconds = SUBFRAME * Math.floor((index - 2) / keysPerSubframe) % 2 ** 32;
    const input = new BitWriter().bits(key, 0, keyBits).number(seconds, 32).bits(alpha);
    return sliceBits(CHAIN_HASHES[hash](input.bytes()), 0, keyBits);
  };
}

/** r and s have as many bits as the curve, which for P-521 is not a whole number of bytes. */
const scalarBits = (curve: string) => Number(curve.slice(2));

function signedPart(header: number, fields: Uint8Array, root: Osnma2016RootKey): BitWriter {
  return new BitWriter().number(header, 8).bits(fields, 8, SIGNATURE_START - 8)
    .bits(root.key, 0, root.keyBits);
}

export function publicKeyIdOf({ bytes }: Dsm): number {
  return FIELDS.decode(bytes).publicKeyId;
}

/** The root key in a message, if `key` signed it and its codes are not reserved. */
export function verifyRootKey(
  { header, bytes }: Dsm,
  key: Osnma2016PublicKey,
): Osnma2016RootKey | undefined {
  const { publicKeyId, chainId, week, day, ...codes } = FIELDS.decode(bytes);
  const choice = <Name extends keyof typeof OSNMA_2016_CHOICES>(name: Name) =>
    OSNMA_2016_CHOICES[name][codes[name]] as Osnma2016Parameters[Name];
  const chosen = {
    ...{ sections: choice("sections"), hash: choice("hash"), mac: choice("mac") },
    ...{ keyBits: choice("keyBits"), tagBits: choice("tagBits") },
  };
  const parameters = { ...chosen, offset: codes.offset === 1 };
  const width = scalarBits(key.curve), keyStart = SIGNATURE_START + 2 * width;
  const end = keyStart + chosen.keyBits;
  if (!Object.values(chosen).every(Boolean) || conflictIn(parameters)) return undefined;
  if (day > 6 || end > 8 * bytes.length) return undefined;
  const root = {
    ...{ ...parameters, publicKeyId, chainId },
    start: week * SUBFRAMES_PER_WEEK + day * SUBFRAMES_PER_DAY,
    alpha: sliceBits(bytes, FIELDS.width, ALPHA_BITS),
    key: sliceBits(bytes, keyStart, chosen.keyBits),
  };
  const signature = new BitWriter(), signed = signedPart(header, bytes, root);
  for (const k of [0, 1]) {
    signature.zeros(-width & 7).bits(bytes, SIGNATURE_START + k * width, width);
  }
  const valid = verifySignature(key, signed.bytes(), signature.bytes()) &&
    hasPadding(bytes, end, signed.bits(bytes, SIGNATURE_START, 2 * width).bytes());
  return valid ? root : undefined;
}

export function encodeRootKey(root: Osnma2016RootKey, header: number, key: SigningKey): Uint8Array {
  const width = scalarBits(key.curve), spare = -width & 7;
  const fields = FIELDS.encode({
    ...root,
    ...parameterCodes(root),
    blocks: Math.ceil((SIGNATURE_START + 2 * width + root.keyBits) / BLOCK_BITS) - LEAST_BLOCKS,
    week: Math.floor(root.start / SUBFRAMES_PER_WEEK) % 4096,
    day: root.start % SUBFRAMES_PER_WEEK / SUBFRAMES_PER_DAY,
  });
  const message = new BitWriter().bits(fields).bits(root.alpha);
  const signed = signedPart(header, message.bytes(), root),
    signature = signMessage(key, signed.bytes());
  for (const out of [message, signed]) {
    out.bits(signature, spare, width).bits(signature, 2 * spare + width, width);
  }
  return padDsm(message.bits(root.key, 0, root.keyBits), signed.bytes());
}
