import { aes } from "../../packages/mod.ts";
import { hmac } from "@noble/hashes/hmac.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { sha3_224, sha3_256, shake256 } from "@noble/hashes/sha3.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";

export type ChainHash = "SHA-256" | "SHA3-224" | "SHA3-256";

/** The hash functions of a TESLA chain, by name. */
export const CHAIN_HASHES: Record<ChainHash, (message: Uint8Array) => Uint8Array> = {
  "SHA-256": sha256,
  "SHA3-224": sha3_224,
  "SHA3-256": sha3_256,
};

export type TagFunction = "HMAC-SHA-256" | "HMAC-SHA3-256" | "CMAC-AES";

/** Keys that fit no AES size are filled with zeros on the right to the next one. */
function aesKey(key: Uint8Array): Uint8Array {
  const filled = new Uint8Array(key.length <= 16 ? 16 : key.length <= 24 ? 24 : 32);
  filled.set(key);
  return filled;
}

/** The message authentication codes from which tags are cut, by name. */
export const TAG_FUNCTIONS: Record<
  TagFunction,
  (key: Uint8Array, message: Uint8Array) => Uint8Array
> = {
  "HMAC-SHA-256": (key, message) => hmac(sha256, key, message),
  "HMAC-SHA3-256": (key, message) => hmac(sha3_256, key, message),
  "CMAC-AES": (key, message) => aes.cmac(message, aesKey(key)),
};

/** Bytes that follow from a name. They make simulations repeatable, and are no secret. */
export function seededBytes(name: string, length: number): Uint8Array {
  return shake256(utf8ToBytes(`orbitbook test material: ${name}`), { dkLen: length });
}
