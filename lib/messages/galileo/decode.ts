import { readBits, sameBytes, sliceBits, toHex } from "../../coding/mod.ts";
import type { KeplerianEphemeris } from "../../orbit/mod.ts";
import { resolveWeek } from "../../time/mod.ts";
import { type DecodedMessages, Findings, validBySat } from "../content.ts";
import { inavAlmanac } from "./almanac.ts";
import { INAV_CLOCK_FLAG, inavEphemeris } from "./ephemeris.ts";
import { INAV_CED_WORD_TYPES, issueLowBits, recoverInavCed } from "./fec2.ts";
import { type InavPage, PAGE_SECONDS } from "./page.ts";
import { reducedCedEphemeris, reducedCedEpoch } from "./reduced.ts";
import { SUBFRAME_SECONDS } from "./schedule.ts";
import { fieldsOf } from "./words.ts";

/** What `decodeInav` gives. */
export interface DecodedInav extends DecodedMessages {
  /** Word 16, kept apart from `records` because it is far coarser. */
  reduced: KeplerianEphemeris[];
}

/** The options of `decodeInav`. */
export interface InavOptions {
  /** Whether words 17–20 may stand in for missing words 1–4. Default: true. */
  reedSolomon?: boolean;
}

/** s. Issues come ten minutes apart, so two bits of IODnav tell them apart within this time. */
const PARITY_LIFE = 300;

/** s. Words older than this are never joined to new ones, since IODnav comes round again. */
const WORD_LIFE = 3600;

/** Word 5 up to its time fields. */
const STATUS_BITS = 73;

/**
 * Ephemerides, almanacs and corrections from pages of any satellites, each in order of time.
 * It reads words 0–10 and 16–20, and joins them by their issue number. Words 17–20 carry only two
 * bits of it, so only words of the last five minutes are used with them.
 */
export function decodeInav(pages: readonly InavPage[], options: InavOptions = {}): DecodedInav {
  const found = new Findings(), reduced: KeplerianEphemeris[] = [];
  for (const own of validBySat(pages)) {
    collectEphemerides(own, found, options.reedSolomon ?? true);
    collectAlmanacs(own, found);
    collectCorrections(own, found);
    reduced.push(...reducedEphemerides(own));
  }
  return { ...found.content(), reduced };
}

function collectEphemerides(pages: InavPage[], found: Findings, reedSolomon: boolean): void {
  const latest = new Map<number, InavPage>();
  let ced: Uint8Array[] | null = null, pending = false;
  for (const page of pages) {
    const { sat, wordType: type, word, time } = page, before = latest.get(type);
    if (type !== 5 && !INAV_CED_WORD_TYPES.includes(type)) continue;
    latest.set(type, page);
    const essence = (bits: Uint8Array) => type === 5 ? sliceBits(bits, 0, STATUS_BITS) : bits;
    const repeated = before && time.since(before.time) <= PARITY_LIFE &&
      sameBytes(essence(before.word), essence(word));
    if (!repeated) pending = true;
    if (!pending) continue;
    if (type !== 5) ced = wholeCed([...latest.values()], page, reedSolomon);
    const status = latest.get(5);
    if (!ced || !status || time.since(status.time) > WORD_LIFE) continue;
    pending = false;
    const signalFlags = INAV_CLOCK_FLAG | (page.signal === "E1-B" ? 1 : 4);
    found.addRecord({ ...inavEphemeris([...ced, status.word], time), sat, signalFlags });
  }
}

/** Words 1 to 4 of the issue that `newest` belongs to, if the words held give them. */
function wholeCed(held: InavPage[], newest: InavPage, reedSolomon: boolean): Uint8Array[] | null {
  const within = (life: number) =>
    held.filter(({ wordType, word, time }) =>
      wordType !== 5 && issueLowBits(word) === issueLowBits(newest.word) &&
      Math.abs(newest.time.since(time)) <= life
    ).sort((a, b) => a.wordType - b.wordType).map(({ word }) => word);
  const plain = within(WORD_LIFE).filter((word) => word[0] >> 2 <= 4);
  const issues = new Set(plain.map((word) => readBits(word, 6, 10)));
  if (plain.length === 4 && issues.size === 1) return plain;
  const recent = within(PARITY_LIFE);
  const recovered = reedSolomon && recent.length >= 4 ? recoverInavCed(recent) : null;
  // The satellite's number in word 4 is a last check on the recovery.
  return recovered && fieldsOf(4, recovered[3]).svid === Number(newest.sat.slice(1))
    ? recovered
    : null;
}

function collectAlmanacs(pages: InavPage[], found: Findings): void {
  const latest = new Map<string, InavPage>();
  for (const page of pages) {
    const { wordType: type, signal } = page;
    if (type < 7 || type > 10) continue;
    latest.set(signal + type, page);
    // Nothing but its timing says that a word continues the same satellite's almanac.
    const before = latest.get(signal + (type - 1));
    const gap = type === 9 ? SUBFRAME_SECONDS - PAGE_SECONDS : PAGE_SECONDS;
    if (!before || page.time.since(before.time) !== gap) continue;
    const entry = inavAlmanac(before.word, page.word, page.time);
    if (entry) found.entries.add(entry);
  }
}

function collectCorrections(pages: InavPage[], found: Findings): void {
  for (const { wordType, word, time } of pages) {
    if (wordType === 5) {
      const { ai0, ai1, ai2 } = fieldsOf(5, word);
      found.ionosphere.add({ system: "E", model: "nequick", coefficients: [ai0, ai1, ai2], time });
    }
    // Word 10 ends in 42 ones when there is no offset from GPS time to give.
    if (wordType !== 6 && (wordType !== 10 || readBits(word, 86, 42) === 2 ** 42 - 1)) continue;
    const fields = fieldsOf(wordType, word), { a0, a1, secondOfWeek, weekLow } = fields;
    // RINEX counts Galileo's weeks as GPS does, and 1024 is a multiple of both periods.
    const week = resolveWeek(weekLow, time.week(), wordType === 6 ? 8 : 6);
    found.timeOffsets.add({ kind: wordType === 6 ? "GAUT" : "GAGP", a0, a1, week, secondOfWeek });
    if ("leapSeconds" in fields) found.leapSeconds = fields.leapSeconds;
  }
}

function reducedEphemerides(pages: InavPage[]): KeplerianEphemeris[] {
  const distinct = new Map<string, KeplerianEphemeris>();
  for (const { sat, word, time } of pages.filter(({ wordType }) => wordType === 16)) {
    const toe = reducedCedEpoch(time), key = toe.seconds + toHex(word);
    if (distinct.has(key)) continue;
    distinct.set(key, { ...reducedCedEphemeris(sat, fieldsOf(16, word), toe), transmitted: time });
  }
  return [...distinct.values()];
}
