import { writeBits } from "../../coding/mod.ts";
import { UsageError } from "../../errors/mod.ts";
import { modulo } from "../../math/mod.ts";
import { Time } from "../../time/mod.ts";
import { type MessageContent, utcFields } from "../broadcast.ts";
import { withAlmanacs } from "./almanac.ts";
import { inavCedWords, unpackHealth } from "./ephemeris.ts";
import { inavParityWords } from "./fec2.ts";
import {
  encodeInavPage,
  type InavPage,
  inavPage,
  inavSecondarySync,
  type InavSignal,
  PAGE_SECONDS,
} from "./page.ts";
import { type ReducedCed, reducedCedEpoch } from "./reduced.ts";
import { firstPageSecond, scheduledWord } from "./schedule.ts";
import { encodeInavWord, TIME_PRESENT } from "./words.ts";

/** What `encodeInav` sends. */
export interface InavContent extends MessageContent {
  /** Word 16 for a reference time. Without it, word 0 is sent in its place. */
  reduced?: (toe: Time) => ReducedCed;
  /** Galileo time less GPS time. */
  gpsOffset?: MessageContent["utc"];
}

/**
 * The next `count` pages that start at or after `from`, in the nominal order of words.
 *
 * @example
 * ```ts
 * const { records } = load("data/sample/synthetic-navigation-2025-04-07.rnx.gz", "rinex-nav");
 * const ephemeris = records.filter(isKeplerian).find(({ sat }) => sat[0] === "E")!;
 * const pages = encodeInav({ ephemeris }, ephemeris.toe, 15);
 * console.log(pages.slice(0, 3).map(({ wordType }) => wordType).join()); // 2,4,6
 * console.log(new BroadcastOrbits(decodeInav(pages).records).sats[0] === ephemeris.sat); // true
 * ```
 */
export function encodeInav(
  content: InavContent,
  from: Time,
  count: number,
  signal: InavSignal = "E1-B",
): InavPage[] {
  const { sat } = content.ephemeris;
  if (sat[0] !== "E") throw new UsageError(`I/NAV is Galileo's message, so ${sat} cannot send it.`);
  const ced = inavCedWords(content.ephemeris);
  const fixed = new Map([...ced, ...inavParityWords(ced)].map((word) => [word[0] >> 2, word]));
  const second = from.seconds + Math.ceil(from.fraction);
  const first = new Time(second + modulo(firstPageSecond(signal) - second, PAGE_SECONDS));
  return Array.from({ length: count }, (_, k) => {
    const time = first.plus(PAGE_SECONDS * k), type = scheduledWord(signal, time);
    const word = fixed.get(type) ?? changingWord(type, content, time);
    const secondarySync = signal === "E1-B" ? inavSecondarySync(time) : undefined;
    return inavPage(sat, signal, time, encodeInavPage(word, { secondarySync }));
  });
}

function changingWord(type: number, content: InavContent, time: Time): Uint8Array {
  const now = { week: time.week("GST") % 4096, tow: time.secondOfWeek("GST") };
  if (type === 5) {
    const [ai0, ai1, ai2] = content.ionosphere ?? [0, 0, 0];
    const { groupDelays: [bgdE5a = 0, bgdE5b = 0], health } = content.ephemeris;
    const status = { ai0, ai1, ai2, stormFlags: 0, bgdE5a, bgdE5b, ...unpackHealth(health) };
    return encodeInavWord(5, { ...status, ...now });
  }
  if (type === 6) return encodeInavWord(6, { ...utcFields(content), ...now });
  if (type === 7 || type === 8 || type === 9 || type === 10) {
    return almanacWord(type, content, time);
  }
  if (type === 16 && content.reduced) {
    return encodeInavWord(16, content.reduced(reducedCedEpoch(time)));
  }
  return encodeInavWord(0, { timeFlag: TIME_PRESENT, ...now });
}

/** Each minute takes the next three almanacs that share a reference time. */
function almanacWord(type: 7 | 8 | 9 | 10, content: InavContent, time: Time): Uint8Array {
  const byEpoch = Map.groupBy(content.almanac ?? [], ({ week, toa }) => `${week} ${toa}`);
  const triples = [...byEpoch.values()].flatMap((same) =>
    same.flatMap((_, k) => k % 3 ? [] : [same.slice(k, k + 3)])
  );
  const entries = triples[Math.floor(time.seconds / 60) % triples.length] ?? [];
  const { week = 0, toa = 0 } = entries[0] ?? {}, ioda = Math.floor(toa / 600) % 16;
  if (type !== 10) {
    return withAlmanacs(encodeInavWord(type, { ioda, weekLow: week % 4, toa }), entries);
  }
  const offset = content.gpsOffset ?? { a0: 0, a1: 0, week: 0, secondOfWeek: 0 };
  const word = encodeInavWord(10, { ioda, ...offset, weekLow: offset.week % 64 });
  if (!content.gpsOffset) writeBits(word, 86, 42, -1);
  return withAlmanacs(word, entries);
}
