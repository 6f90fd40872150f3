import { DataError } from "../../errors/mod.ts";
import type { FileInfo, Format, Input } from "../format.ts";
import { decodeText } from "../text/encoding.ts";

/** X.509 certificates, as yet unchecked. `decodeX509` reads each. */
export interface CertificateFile extends FileInfo {
  readonly format: "certificates";
  /** DER, in the file's order. */
  readonly certificates: readonly Uint8Array[];
}

const BEGIN = "-----BEGIN CERTIFICATE-----", END = "-----END CERTIFICATE-----";

/** Two nested sequences with long lengths, then version 3. */
// deno-lint-ignore no-control-regex
const DER_START = /^\x30(\x81[^]|\x82[^]{2})\x30(\x81[^]|\x82[^]{2})\xa0\x03\x02\x01\x02/;

function fromPem(text: string, name: string): Uint8Array[] {
  return text.split(BEGIN).slice(1).map((block, k) => {
    const fail = (cause: string) =>
      new DataError(`${name}: certificate ${k + 1} ${cause}. Fetch the file again.`);
    if (!block.includes(END)) throw fail("is cut short");
    try {
      return Uint8Array.from(atob(block.split(END)[0]), (char) => char.charCodeAt(0));
    } catch {
      throw fail("is not valid base 64");
    }
  });
}

export const CERTIFICATES: Format<CertificateFile> = {
  format: "certificates",
  title: "X.509 certificate",
  openings: [{ mark: new RegExp(BEGIN), everyRecord: true }],
  recognise: (head) => head.includes(BEGIN) || DER_START.test(head),
  parse({ name, bytes, warnings }: Input): CertificateFile {
    const text = decodeText(bytes);
    const certificates = text.includes(BEGIN) ? fromPem(text, name) : [bytes];
    return { name, format: "certificates", version: "", sats: [], warnings, certificates };
  },
};
