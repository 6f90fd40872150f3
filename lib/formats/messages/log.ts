import { DataError } from "../../errors/mod.ts";
import { sortSats } from "../../gnss/mod.ts";
import {
  type BeidouSubframe,
  decodeBeidou,
  decodeGlonass,
  decodeInav,
  decodeLnav,
  type GlonassString,
  type InavPage,
  type LnavSubframe,
  type RawMessage,
  type SbasMessage,
} from "../../messages/mod.ts";
import type { AlmanacEntry, GlonassAlmanac, KeplerianEphemeris } from "../../orbit/mod.ts";
import type { FileInfo, Input } from "../format.ts";
import type { NavigationContent } from "../rinex/navigation/file.ts";
import type { ObservationFile } from "../rinex/observation/file.ts";

/** A log's messages in the order received, those that failed their check included. */
export interface RawMessages {
  readonly inav: InavPage[];
  readonly lnav: LnavSubframe[];
  readonly glonass: GlonassString[];
  readonly beidou: BeidouSubframe[];
  readonly sbas: SbasMessage[];
}

/** How many messages of one kind a log holds, and how many of them failed their check. */
export interface MessageCount {
  readonly kind: string;
  readonly count: number;
  readonly failed: number;
}

/** The formats that give a `MessageLog`. */
export type MessageLogFormat = "ubx" | "sbf" | "message-text" | "inav-vectors";

/**
 * A receiver's log of raw navigation messages, with what they decode to.
 *
 * Each raw message has its `sat`, the `time` at which it started, and whether it is `valid`. One
 * that fails its check is listed, but never corrected or decoded. After damage, the binary readers
 * search on for the next frame whose checksum holds, and a warning counts the bytes passed over.
 *
 * u-blox's RXM-SFRBX has no time tag. The reader keeps a clock, set by the receiver's time messages
 * and by each message that states its own time, and gives any other the nearest slot that the
 * schedule allows for its type. If the clock then proves over 14 s out, the log has a gap, and the
 * messages since the last stated time are counted and left out.
 *
 * A u-blox log with GPS alone and no time message is taken to lie between April 2019 and November
 * 2038. In its `observations`, a phase whose half cycle is unsettled is kept, and flagged.
 *
 * | Format | What it holds | Messages |
 * | --- | --- | --- |
 * | `ubx` | u-blox RXM-SFRBX | GPS and QZSS LNAV, I/NAV, GLONASS FDMA, BeiDou D1 and D2 |
 * | `sbf` | Septentrio GALRawINAV | I/NAV |
 * | `message-text` | CSSRlib's lines: week, second, PRN, signal, length, hexadecimal | LNAV, I/NAV, SBAS L1 and L5 |
 * | `inav-vectors` | OSNMA's test vectors, dated by a name like `16_AUG_2023_GST_05_00_01.csv` or by their pages | I/NAV |
 *
 * Not decoded: CNAV, B-CNAV, F/NAV, E6, I/NAV's alert pages and word 22, QZSS's almanacs, and the
 * content of SBAS messages.
 */
export interface MessageLog<Name extends MessageLogFormat = MessageLogFormat>
  extends FileInfo, NavigationContent, RawMessages {
  readonly format: Name;
  /** Keplerian almanacs. */
  readonly entries: readonly AlmanacEntry[];
  readonly glonassAlmanacs: readonly GlonassAlmanac[];
  /** Galileo's reduced CED, for `ReducedCedOrbits`. */
  readonly reduced: readonly KeplerianEphemeris[];
  readonly counts: readonly MessageCount[];
  /** Codes, phases, Doppler and strengths, if it has u-blox's RXM-RAWX. */
  readonly observations?: ObservationFile;
}

const KINDS: Record<keyof RawMessages, string> = {
  lnav: "LNAV subframes",
  glonass: "GLONASS strings",
  inav: "Galileo I/NAV pages",
  beidou: "BeiDou D1/D2 subframes",
  sbas: "SBAS messages",
};

export function noMessages(): RawMessages {
  return { inav: [], lnav: [], glonass: [], beidou: [], sbas: [] };
}

/** Whether a file is a log of raw navigation messages, in any format. */
export function isMessageLog(file: FileInfo): file is MessageLog {
  return "inav" in file;
}

/** Counts what a reader leaves out, so that each cause gives one warning. */
export class Omissions {
  readonly #counts = new Map<string, number>();

  add(what: string, count = 1): void {
    if (count > 0) this.#counts.set(what, (this.#counts.get(what) ?? 0) + count);
  }

  report({ name, warnings }: Input): void {
    for (const [what, count] of this.#counts) warnings.push(`${name}: skipped ${what}: ${count}.`);
  }
}

/** Decodes the messages, and warns of those that failed. */
export function messageLog<Name extends MessageLogFormat>(
  format: Name,
  { name, warnings }: Input,
  raw: RawMessages,
  observations?: ObservationFile,
): MessageLog<Name> {
  const counts: MessageCount[] = [], sats = new Set<string>();
  for (const [key, kind] of Object.entries(KINDS)) {
    const messages: RawMessage[] = raw[key as keyof RawMessages], count = messages.length;
    let failed = 0;
    for (const message of messages) {
      if (message.valid) sats.add(message.sat);
      else if (!(message as InavPage).alert) failed++;
    }
    if (count > 0) counts.push({ kind, count, failed });
    if (failed > 0) warnings.push(`${name}: ${failed} of ${count} ${kind} failed their check.`);
  }
  if (counts.length === 0 && !observations) {
    const cause = warnings[0]?.replace(name, "").replace(/^[:,] |\.$/g, "");
    throw new DataError(
      `${name} holds no navigation message that Orbitbook reads${cause ? ` (${cause})` : ""}. ` +
        "docs/data.md says what to log.",
    );
  }
  const alerts = raw.inav.filter(({ alert }) => alert).length;
  if (alerts > 0) warnings.push(`${name}: I/NAV alert pages, which hold no word: ${alerts}.`);

  const galileo = decodeInav(raw.inav), glonass = decodeGlonass(raw.glonass);
  const parts = [
    decodeLnav(raw.lnav),
    glonass,
    galileo,
    decodeBeidou(raw.beidou),
  ];
  warnings.push(...parts.flatMap(({ rejected }) => rejected.map((why) => `${name}: ${why}.`)));
  return {
    ...{
      name,
      format,
      version: "",
      sats: sats.size > 0 ? sortSats(sats) : observations?.sats ?? [],
      warnings,
      ...raw,
      counts,
    },
    records: parts.flatMap(({ records }) => records),
    entries: parts.flatMap(({ entries }) => entries),
    ionosphere: parts.flatMap(({ ionosphere }) => ionosphere),
    timeOffsets: parts.flatMap(({ timeOffsets }) => timeOffsets),
    leapSeconds: parts.find(({ leapSeconds }) => leapSeconds !== undefined)?.leapSeconds,
    glonassAlmanacs: glonass.glonassAlmanacs,
    reduced: galileo.reduced,
    ...observations && { observations, epochs: observations.epochs },
  };
}
