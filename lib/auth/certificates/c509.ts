// Natively signed CBOR certificates: type 2 of the IETF draft "CBOR Encoded X.509 Certificates".
import { concatBytes } from "@noble/hashes/utils.js";
import { toHex } from "../../coding/mod.ts";
import { cbor } from "../../packages/mod.ts";
import type { Time } from "../../time/mod.ts";
import {
  type SignatureCurve,
  type SignatureHash,
  type SigningKey,
  signMessage,
  type VerifyingKey,
} from "../crypto/signatures.ts";
import type { Certificate } from "./certificate.ts";
import { fromUnixSeconds, toUnixSeconds } from "./unix_time.ts";

const NATIVELY_SIGNED = 2, FIELD_COUNT = 11, COMMON_NAME = 1;
/** A lone integer in place of the extensions is a key usage. */
const DIGITAL_SIGNATURE = 1;

// The draft's registries. Its revisions give Ed25519 and Ed448 keys 10 and 11, or 12 and 13.
const KEY_TYPES: Record<number, SignatureCurve> = {
  1: "P-256",
  2: "P-384",
  3: "P-521",
  10: "Ed25519",
  11: "Ed448",
  12: "Ed25519",
  13: "Ed448",
};
export const SIGNATURE_TYPES = { "P-256": 0, "P-384": 1, "P-521": 2, Ed25519: 12, Ed448: 13 };
const SIGNATURE_HASHES: SignatureHash[] = ["SHA-256", "SHA-384", "SHA-512"];

/** The first CBOR item of some bytes, or undefined if it is malformed or cut short. */
export function firstCborItem(bytes: Uint8Array): unknown {
  try {
    return cbor.decodeSequence(bytes).next().value;
  } catch {
    return undefined;
  }
}

/** A name is a common name, a list of attributes, or a tagged hardware address. */
function commonName(name: unknown): string {
  if (typeof name === "string") return name;
  const found = Array.isArray(name) &&
    name.find((_, k) => k % 2 === 1 && Math.abs(name[k - 1]) === COMMON_NAME);
  return typeof found === "string" ? found : toHex(cbor.encode(name));
}

const signedPart = (fields: unknown[]) => concatBytes(...fields.map((field) => cbor.encode(field)));

/** Undefined unless the bytes start with a whole certificate whose key may sign. */
export function decodeC509(bytes: Uint8Array): Certificate | undefined {
  const fields = firstCborItem(bytes);
  if (!Array.isArray(fields) || fields.length !== FIELD_COUNT) return undefined;
  const [type, , signatureType, issuer, from, until, subject, keyType, point, usage, value] =
    fields;
  const curve = Number.isInteger(keyType) ? KEY_TYPES[keyType] : undefined;
  const isDate = (seconds: number) =>
    Number.isInteger(seconds) && seconds >= 0 && seconds < 2 ** 37;
  // In a list of extensions, a negative type marks a critical one; only key usage (2) is known.
  const maySign = Array.isArray(usage)
    ? usage.every((entry, k) =>
      k % 2 === 1 ||
      (Math.abs(entry) === 2 ? usage[k + 1] & DIGITAL_SIGNATURE : !(entry < 0))
    )
    : Number.isInteger(usage) && Math.abs(usage) & DIGITAL_SIGNATURE;
  if (
    type !== NATIVELY_SIGNED || !curve || !maySign || !isDate(from) ||
    !(until === null || isDate(until)) || !Number.isInteger(signatureType) ||
    !(point instanceof Uint8Array) || !(value instanceof Uint8Array)
  ) return undefined;
  return {
    subject: commonName(subject),
    issuer: commonName(issuer ?? subject),
    notBefore: fromUnixSeconds(from),
    notAfter: until === null ? undefined : fromUnixSeconds(until),
    key: { curve, point },
    providers: [],
    signed: signedPart(fields.slice(0, -1)),
    signature: { value, hash: SIGNATURE_HASHES[signatureType], der: false },
  };
}

export interface C509Request {
  readonly serial: Uint8Array;
  readonly subject: string;
  readonly key: VerifyingKey;
  readonly notBefore: Time;
  readonly notAfter: Time;
}

export function encodeC509(
  request: C509Request,
  issuer: string,
  issuerKey: SigningKey,
): Uint8Array {
  const { serial, subject, key, notBefore, notAfter } = request;
  const fields = [
    NATIVELY_SIGNED,
    serial,
    SIGNATURE_TYPES[issuerKey.curve as keyof typeof SIGNATURE_TYPES],
    issuer,
    toUnixSeconds(notBefore),
    toUnixSeconds(notAfter),
    subject,
    Number(Object.entries(KEY_TYPES).find(([, curve]) => curve === key.curve)![0]),
    key.point,
    DIGITAL_SIGNATURE,
  ];
  return cbor.encode([...fields, signMessage(issuerKey, signedPart(fields))]);
}
