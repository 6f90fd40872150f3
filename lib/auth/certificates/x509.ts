import { concatBytes } from "@noble/hashes/utils.js";
import { fromHex, sameBytes } from "../../coding/mod.ts";
import { DataError, messageOf } from "../../errors/mod.ts";
import { weierstrass } from "../../packages/mod.ts";
import type { SignatureCurve, SignatureHash } from "../crypto/signatures.ts";
import type { Certificate } from "./certificate.ts";
import { fromUnixSeconds } from "./unix_time.ts";

/** The library takes a fifth of a second to load, so it is loaded on first use. */
export async function loadX509(): Promise<typeof import("@peculiar/x509")> {
  await import("reflect-metadata");
  return import("@peculiar/x509");
}

export const ALTERNATIVE_NAMES = "2.5.29.17";
const BASIC_CONSTRAINTS = "2.5.29.19", KEY_USAGE = "2.5.29.15", POLICIES = "2.5.29.32";
const UNDERSTOOD = [ALTERNATIVE_NAMES, BASIC_CONSTRAINTS, KEY_USAGE, POLICIES];

const CURVES: readonly SignatureCurve[] = ["P-256", "P-384", "P-521", "Ed25519", "Ed448"];
const ECDSA_HASHES: Record<string, SignatureHash> = {
  "1.2.840.10045.4.3.2": "SHA-256",
  "1.2.840.10045.4.3.3": "SHA-384",
  "1.2.840.10045.4.3.4": "SHA-512",
};

/** 1.3.27.16.1.1.1.4.1, the other name that holds an SBAS provider identifier. */
const PROVIDER_OID = fromHex("2b1b100101010401");
const INTEGER = 0x02, OID = 0x06, SEQUENCE = 0x30, OTHER_NAME = 0xa0, EXPLICIT = 0xa0;

// The certificate library refuses other names that it does not know, so these are walked here.
function providersIn(alternativeNames: Uint8Array): number[] {
  const { decode } = weierstrass.DER._tlv, providers: number[] = [];
  for (let rest = decode(SEQUENCE, alternativeNames).v; rest.length > 0;) {
    const tag = rest[0], { v: name, l: after } = decode(tag, rest);
    rest = after;
    const type = tag === OTHER_NAME ? decode(OID, name) : undefined;
    if (!type || !sameBytes(type.v, PROVIDER_OID)) continue;
    providers.push(
      Number(weierstrass.DER._int.decode(decode(INTEGER, decode(EXPLICIT, type.l).v).v)),
    );
  }
  return providers;
}

/** The value of an alternative-names extension that lists provider identifiers (0 to 31). */
export function providerNames(providers: readonly number[]): Uint8Array {
  const wrap = (tag: number, ...parts: Uint8Array[]) => {
    const content = concatBytes(...parts);
    return concatBytes(Uint8Array.of(tag, content.length), content);
  };
  const name = (provider: number) =>
    wrap(
      OTHER_NAME,
      wrap(OID, PROVIDER_OID),
      wrap(EXPLICIT, wrap(INTEGER, Uint8Array.of(provider))),
    );
  return wrap(SEQUENCE, ...providers.map(name));
}

/**
 * Reads a DER certificate with an elliptic-curve key. It checks no signature.
 * @param name What messages call it.
 */
export async function decodeX509(der: Uint8Array, name = "The certificate"): Promise<Certificate> {
  const x509 = await loadX509();
  class Parsed extends x509.X509Certificate {
    get fields() {
      return this.asn;
    }
  }
  try {
    const parsed = new Parsed(der.slice()), { fields } = parsed, body = fields.tbsCertificate;
    const algorithm = parsed.publicKey.algorithm as { name: string; namedCurve?: string };
    const curve = CURVES.find((known) => known === (algorithm.namedCurve ?? algorithm.name));
    if (!curve) throw new Error(`its key is ${algorithm.namedCurve ?? algorithm.name}`);
    const unknown = body.extensions?.find((one) =>
      one.critical && !UNDERSTOOD.includes(one.extnID)
    );
    if (unknown) throw new Error(`its critical extension ${unknown.extnID} is not understood`);
    const extension = (id: string) => {
      const found = body.extensions?.find(({ extnID }) => extnID === id);
      return found && new x509.Extension(id, found.critical, found.extnValue.buffer);
    };
    const [basic, usage, names] = [BASIC_CONSTRAINTS, KEY_USAGE, ALTERNATIVE_NAMES].map(extension);
    const constraints = basic && new x509.BasicConstraintsExtension(basic.rawData);
    const signsCertificates = constraints?.ca &&
      (!usage ||
        new x509.KeyUsagesExtension(usage.rawData).usages & x509.KeyUsageFlags.keyCertSign);
    return {
      subject: parsed.subjectName.getField("CN")[0] ?? parsed.subject,
      issuer: parsed.issuerName.getField("CN")[0] ?? parsed.issuer,
      notBefore: fromUnixSeconds(parsed.notBefore.getTime() / 1000),
      notAfter: fromUnixSeconds(parsed.notAfter.getTime() / 1000),
      key: { curve, point: new Uint8Array(body.subjectPublicKeyInfo.subjectPublicKey) },
      authorityDepth: signsCertificates ? constraints.pathLength ?? Infinity : undefined,
      providers: names ? providersIn(new Uint8Array(names.value)) : [],
      signed: new Uint8Array(fields.tbsCertificateRaw!),
      signature: {
        value: new Uint8Array(fields.signatureValue),
        hash: ECDSA_HASHES[fields.signatureAlgorithm.algorithm],
        der: true,
      },
    };
  } catch (error) {
    throw new DataError(
      `${name} is not a usable X.509 certificate: ${messageOf(error).replace(/\.$/, "")}. ` +
        `Keys must be ${CURVES.join(", ")}.`,
    );
  }
}
