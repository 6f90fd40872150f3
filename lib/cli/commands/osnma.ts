import type { OsnmaEvent, OsnmaPublicKey, OsnmaResult, OsnmaTrust } from "../../auth/mod.ts";
import { decodeX509 } from "../../auth/certificates/x509.ts";
import { encodePoint } from "../../auth/crypto/signatures.ts";
import { authenticateOsnma } from "../../auth/osnma/receiver.ts";
import { osnmaTrust } from "../../auth/osnma/trust.ts";
import { fromHex } from "../../coding/mod.ts";
import { userPath } from "../../datasets/paths.ts";
import { DataError, messageOf, UsageError, warn } from "../../errors/mod.ts";
import {
  type CertificateFile,
  formatTitle,
  type GnssFile,
  isMessageLog,
  read,
  readInavVectors,
  writeRinexNavigation,
} from "../../formats/mod.ts";
import type { InavPage } from "../../messages/mod.ts";
import { Time } from "../../time/mod.ts";
import { parseArguments, positiveNumber } from "../arguments.ts";
import { findFiles } from "../files.ts";
import { write } from "../streams.ts";

export const help = `Check Galileo's navigation message authentication (OSNMA) in a recording.

Usage: orbitbook osnma FILE... [--json] [OPTION]...

Give test-vector CSV files, or u-blox, Septentrio or text logs, and a trust anchor: a Merkle-tree or
public-key XML file, a public key's certificate, or --root. None is built in; the European GNSS
Service Centre publishes them. A folder stands for its files, and several logs are merged by time.
A failed check is a result, so the exit status is 0 without --strict.
This is for study and analysis; it is not a certified receiver.

  --json                       one object with tagsVerified (dummy tags included), tagsFailed,
                               keysVerified and the other fields of OsnmaCounts; also waiting
                               (for a key), ephemerides, satellites, first, last,
                               firstAuthenticated, alert, and statuses (signed changes of header)
  --root HEX                   a Merkle root of 64 digits; may be repeated. With it alone, the
                               public key must come over the air, which can take hours
  --start TIME                 when a vector file's first page starts (default: from its name)
  --clock-offset=SECONDS       the receiver's own clock minus the log's time stamps (default 0)
  --clock-uncertainty SECONDS  the bound on that clock's error (default 15). Up to 15, all tags
                               count; up to 165, slow tags only
  --required-bits N            matching tag bits that authenticate a data set (default 40)
  --nav FILE                   write the authenticated ephemerides as RINEX
  --strict                     exit with 1 if a check fails or nothing is authenticated
`;

const FAILURES_SHOWN = 5;

function seconds(option: string, text: string): number {
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new UsageError(`--${option} takes a number of seconds, not "${text}".`);
}

function merkleRoot(text: string): Uint8Array {
  if (/^[\da-f]{64}$/i.test(text)) return fromHex(text);
  throw new UsageError(`--root takes 64 hexadecimal digits, not "${text}".`);
}

function readFiles(paths: string[], start?: Time): GnssFile[] {
  const found = findFiles(paths);
  if (start && found.filter(({ format }) => format === "inav-vectors").length !== 1) {
    throw new UsageError(
      "--start needs exactly one test-vector file. Other logs hold their times.",
    );
  }
  return found.map(({ name, format, bytes }) =>
    start && format === "inav-vectors"
      ? readInavVectors(bytes(), { name, start })
      : read(bytes(), name)
  );
}

/** The user vouches for a certificate by giving it. Its issuers' keys sign no root key. */
async function certifiedKeys({ name, certificates }: CertificateFile): Promise<OsnmaPublicKey[]> {
  const keys: OsnmaPublicKey[] = [];
  for (const der of certificates) {
    const { key: { curve, point }, authorityDepth } = await decodeX509(der, name);
    if (authorityDepth !== undefined || (curve !== "P-256" && curve !== "P-521")) continue;
    keys.push({ curve, point: encodePoint(curve, point, true) ?? point });
  }
  if (keys.length === 0) {
    warn(`${name} certifies no P-256 or P-521 key for OSNMA, and is not used.`);
  }
  return keys;
}

async function trustIn(files: GnssFile[], roots: Uint8Array[]): Promise<OsnmaTrust> {
  const { merkleRoots, publicKeys } = osnmaTrust(
    files.filter((one) => one.format === "osnma-keys"),
  );
  const certified = await Promise.all(
    files.filter((one) => one.format === "certificates").map(certifiedKeys),
  );
  const trust = {
    merkleRoots: [...merkleRoots, ...roots],
    publicKeys: [...publicKeys, ...certified.flat()],
  };
  if (trust.merkleRoots.length + trust.publicKeys.length > 0) return trust;
  throw new UsageError(
    "osnma needs a trust anchor: a Merkle-tree or public-key file from the European GNSS " +
      "Service Centre, or --root HEX.",
  );
}

function pagesIn(files: GnssFile[]): InavPage[] {
  for (const file of files) {
    file.warnings.forEach((message) => warn(message));
    if (isMessageLog(file) || file.format === "osnma-keys" || file.format === "certificates") {
      continue;
    }
    warn(`${file.name} holds ${formatTitle(file.format)} data, which osnma does not use.`);
  }
  const pages = files.flatMap((file) => isMessageLog(file) ? file.inav : [])
    .filter(({ signal }) => signal === "E1-B");
  if (pages.length > 0) return pages.sort((a, b) => a.time.since(b.time));
  throw new DataError("The files hold no Galileo E1-B page. Give a test-vector file or a log.");
}

function summarise({ counts, events, receiver, orbits }: OsnmaResult, pages: InavPage[]) {
  const ofKind = <Kind extends OsnmaEvent["kind"]>(kind: Kind) =>
    events.filter((event): event is Extract<OsnmaEvent, { kind: Kind }> => event.kind === kind);
  const { tagsVerified, tagsFailed, keysVerified, ...others } = counts;
  return {
    ...{ tagsVerified, tagsFailed, keysVerified, ...others },
    waiting: receiver.waiting,
    ephemerides: orbits.records.length,
    satellites: orbits.sats,
    first: pages[0].time,
    last: pages.at(-1)!.time,
    firstAuthenticated: ofKind("authenticated")[0]?.time ?? null,
    alert: receiver.alerted,
    statuses: ofKind("status").map(({ time, header }) => ({ time, ...header })),
  };
}

function report(summary: ReturnType<typeof summarise>): string {
  const tally = (verified: number, failed: number) => `${verified} verified, ${failed} failed`;
  const skipped = Object.entries(summary.skipped).map(([reason, count]) => `${count} ${reason}`);
  const lines = [
    ["pages", `${summary.pages}, ${summary.first} to ${summary.last}`],
    ["public keys", tally(summary.publicKeysVerified, summary.publicKeysFailed)],
    ["root keys", tally(summary.rootKeysVerified, summary.rootKeysFailed)],
    ["TESLA keys", tally(summary.keysVerified, summary.keysFailed)],
    ["MACSEQ", tally(summary.sequencesVerified, summary.sequencesFailed)],
    ["tags", tally(summary.tagsVerified, summary.tagsFailed)],
    ["not checked", [...skipped, `${summary.waiting.tags} waiting for a key`].join(", ")],
    [
      "ephemerides",
      `${summary.ephemerides} authenticated, of ${summary.satellites.length} satellites`,
    ],
    ...summary.statuses.map(({ time, status, chainId, keyStatus }) => [
      "status",
      `${time} ${status}, chain ${chainId}, ${keyStatus}`,
    ]),
  ];
  return lines.map(([name, value]) => `${name.padEnd(13)}${value}\n`).join("");
}

function whyNothing({ counts, receiver, events }: OsnmaResult): string {
  const notice = events.findLast((event) => event.kind === "notice");
  if (counts.skipped["do not use"]) return `the signal says "do not use"`;
  if (counts.skipped.clock) return "the clock is outside the bound that makes tags safe";
  if (counts.rootKeysVerified > 0) return "no data set gathered enough matching tags";
  if (receiver.waiting.sections === 0) return "the pages carry no OSNMA";
  return `no root key could be verified with this trust anchor${
    notice ? `. ${notice.detail.slice(0, -1)}` : ""
  }`;
}

/** Warns of what went wrong, and says whether anything did. */
function warnOfTrouble(result: OsnmaResult): boolean {
  const { events, counts, receiver } = result;
  const failures = events.filter((event) => event.kind === "failure");
  for (const { detail } of failures.slice(0, FAILURES_SHOWN)) warn(detail);
  if (failures.length > FAILURES_SHOWN) warn(`${failures.length} checks failed in all.`);
  // A root key that waits for a public key is the normal cold start.
  for (const event of events) {
    if (event.kind === "notice" && !event.detail.includes("unknown")) warn(event.detail);
  }
  if (receiver.alerted) warn("Galileo sent the OSNMA alert. All keys were erased at that point.");
  if (counts.keysOutOfReach > 0) {
    warn(`${counts.keysOutOfReach} keys lay too far in time from a trusted key to be checked.`);
  }
  if (counts.authenticated === 0) warn(`Nothing was authenticated: ${whyNothing(result)}.`);
  return failures.length > 0 || counts.authenticated === 0 || receiver.alerted;
}

function writeNavigation(path: string, { orbits: { records } }: OsnmaResult): void {
  if (records.length === 0) throw new DataError(`There is no authenticated ephemeris for ${path}.`);
  const text = writeRinexNavigation({ records, ionosphere: [], timeOffsets: [] });
  try {
    Deno.writeTextFileSync(userPath(path), text);
  } catch (error) {
    throw new DataError(`${path} cannot be written: ${messageOf(error)}`);
  }
}

export async function main(args: string[]): Promise<number> {
  const text = { type: "string" } as const, flag = { type: "boolean" } as const;
  const { values, positionals } = parseArguments(args, {
    json: flag,
    strict: flag,
    root: { ...text, multiple: true },
    start: text,
    nav: text,
    "clock-offset": { ...text, default: "0" },
    "clock-uncertainty": { ...text, default: "15" },
    "required-bits": { ...text, default: "40" },
  });
  if (positionals.length === 0) throw new UsageError("osnma needs a recording and a trust anchor.");
  const options = {
    clockOffset: seconds("clock-offset", values["clock-offset"]),
    clockUncertainty: seconds("clock-uncertainty", values["clock-uncertainty"]),
    requiredBits: positiveNumber("required-bits", values["required-bits"], { whole: true }),
  };
  const roots = (values.root ?? []).map(merkleRoot);
  const files = readFiles(
    positionals,
    values.start === undefined ? undefined : Time.parse(values.start),
  );
  const pages = pagesIn(files), trust = await trustIn(files, roots);

  const result = authenticateOsnma(pages, trust, options), summary = summarise(result, pages);
  write(values.json ? JSON.stringify(summary, null, 2) + "\n" : report(summary));
  const troubled = warnOfTrouble(result);
  if (values.nav !== undefined) writeNavigation(values.nav, result);
  return values.strict && troubled ? 1 : 0;
}
