import { UsageError } from "../../errors/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { encodeC509 } from "../certificates/c509.ts";
import type { Certificate } from "../certificates/certificate.ts";
import { toUnixSeconds } from "../certificates/unix_time.ts";
import { ALTERNATIVE_NAMES, decodeX509, loadX509, providerNames } from "../certificates/x509.ts";
import { encodePoint, type SigningKey, testSigningKey } from "../crypto/signatures.ts";
import { seededBytes } from "../crypto/symmetric.ts";

/** What a provider signs its hash chains with. */
export interface SbasCredentials {
  /** SPID. */
  readonly provider: number;
  readonly key: SigningKey;
  /** The C509 certificate of that key. */
  readonly certificate: Uint8Array;
}

/** A certificate authority for tests, made by `sbasTestAuthority`. */
export interface SbasTestAuthority {
  /** The root and the signing authority, as a receiver is given them. */
  readonly certificates: readonly Certificate[];
  /** The same in DER. */
  readonly encoded: readonly Uint8Array[];
  /** Certifies a provider's key, by default for as long as the authority lasts. */
  issue(options?: { name?: string; from?: TimeLike; until?: TimeLike }): SbasCredentials;
}

const ECDSA = { name: "ECDSA", namedCurve: "P-384", hash: "SHA-384" };
const SIGNING_NAME = "Orbitbook test signing CA";

function base64Url(bytes: Uint8Array): string {
  return btoa(String.fromCharCode(...bytes)).replace(/=/g, "").replace(/\+/g, "-")
    .replace(/\//g, "_");
}

async function webKeys({ point, secret }: SigningKey): Promise<CryptoKeyPair> {
  const full = encodePoint("P-384", point, false)!;
  const [x, y, d] = [full.subarray(1, 49), full.subarray(49), secret].map(base64Url);
  const key = { kty: "EC", crv: "P-384", x, y };
  return {
    publicKey: await crypto.subtle.importKey("jwk", key, ECDSA, true, ["verify"]),
    privateKey: await crypto.subtle.importKey("jwk", { ...key, d }, ECDSA, false, ["sign"]),
  };
}

/** A root and a signing authority for one provider, whose keys anyone can derive from the seed. */
export async function sbasTestAuthority(
  { provider, from, until, seed = 1 }: {
    provider: number;
    from: TimeLike;
    until: TimeLike;
    seed?: number;
  },
): Promise<SbasTestAuthority> {
  if (!Number.isInteger(provider) || provider < 0 || provider > 31) {
    throw new UsageError(`An SBAS provider identifier is 0 to 31, not ${provider}.`);
  }
  const x509 = await loadX509(), date = (time: TimeLike) => 1000 * toUnixSeconds(Time.from(time));
  const root = await webKeys(testSigningKey("P-384", `SBAS root ${seed}`));
  const signing = testSigningKey("Ed25519", `SBAS signing authority ${seed}`);
  const common = {
    issuer: "CN=Orbitbook test root",
    notBefore: new Date(date(from)),
    notAfter: new Date(date(until)),
    signingAlgorithm: ECDSA,
    signingKey: root.privateKey,
  };
  const usage = new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign, true);
  const made = [
    await x509.X509CertificateGenerator.create({
      ...common,
      serialNumber: "01",
      subject: common.issuer,
      publicKey: root.publicKey,
      extensions: [new x509.BasicConstraintsExtension(true, 1, true), usage],
    }),
    await x509.X509CertificateGenerator.create({
      ...common,
      serialNumber: "02",
      subject: `CN=${SIGNING_NAME}`,
      publicKey: await crypto.subtle.importKey("raw", signing.point.slice(), "Ed25519", true, []),
      extensions: [
        new x509.BasicConstraintsExtension(true, 0, true),
        usage,
        new x509.Extension(ALTERNATIVE_NAMES, false, providerNames([provider]).slice()),
      ],
    }),
  ];
  const encoded = made.map(({ rawData }) => new Uint8Array(rawData));
  return {
    encoded,
    certificates: await Promise.all(encoded.map((der) => decodeX509(der))),
    issue({ name = "Orbitbook test SBAS", ...period } = {}) {
      const key = testSigningKey("Ed25519", `SBAS provider ${seed} ${name}`);
      const request = {
        serial: Uint8Array.of(1, ...seededBytes(name, 7)),
        subject: name,
        key,
        notBefore: Time.from(period.from ?? from),
        notAfter: Time.from(period.until ?? until),
      };
      return { provider, key, certificate: encodeC509(request, SIGNING_NAME, signing) };
    },
  };
}
