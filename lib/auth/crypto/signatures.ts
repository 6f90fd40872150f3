import { sha256, sha384, sha512 } from "@noble/hashes/sha2.js";
import { ECDSA, EDDSA } from "./curves.ts";
import { seededBytes } from "./symmetric.ts";

export type EcdsaCurve = "P-224" | "P-256" | "P-384" | "P-521";
export type SignatureCurve = EcdsaCurve | "Ed25519" | "Ed448";

/** A public key. An ECDSA point is in SEC 1 form, compressed or not. */
export interface VerifyingKey {
  readonly curve: SignatureCurve;
  readonly point: Uint8Array;
}

export interface SigningKey extends VerifyingKey {
  readonly secret: Uint8Array;
}

export const SIGNATURE_HASHES = { "SHA-256": sha256, "SHA-384": sha384, "SHA-512": sha512 };
export type SignatureHash = keyof typeof SIGNATURE_HASHES;

/** r ‖ s, each in whole bytes, for ECDSA. The curve's own hash is used: SHA-512 for P-521. */
export function signMessage({ curve, secret }: SigningKey, message: Uint8Array): Uint8Array {
  return curve === "Ed25519" || curve === "Ed448"
    ? EDDSA[curve].sign(message, secret)
    : ECDSA[curve].sign(message, secret);
}

/** False for anything but a valid signature, a malformed one included. */
export function verifySignature(
  { curve, point }: VerifyingKey,
  message: Uint8Array,
  signature: Uint8Array,
  { hash, der = false }: { hash?: SignatureHash; der?: boolean } = {},
): boolean {
  try {
    if (curve === "Ed25519" || curve === "Ed448") {
      return EDDSA[curve].verify(signature, message, point, { zip215: false });
    }
    const signed = hash ? SIGNATURE_HASHES[hash](message) : message;
    return ECDSA[curve].verify(signature, signed, point, {
      prehash: !hash,
      // FIPS 186-4 allows either sign of s, and Galileo sends both.
      lowS: false,
      format: der ? "der" : "compact",
    });
  } catch {
    return false;
  }
}

/** An ECDSA point in the form asked for, or undefined if it is not on the curve. */
export function encodePoint(
  curve: EcdsaCurve,
  point: Uint8Array,
  compressed: boolean,
): Uint8Array | undefined {
  try {
    return ECDSA[curve].Point.fromBytes(point).toBytes(compressed);
  } catch {
    return undefined;
  }
}

/** A key pair that anyone can work out from its name: for tests and simulations only. */
export function testSigningKey(curve: SignatureCurve, name: string): SigningKey {
  const scheme = { ...ECDSA, ...EDDSA }[curve];
  const secret = scheme.utils.randomSecretKey(seededBytes(name, scheme.lengths.seed!));
  return { curve, secret, point: scheme.getPublicKey(secret) };
}
