import { satId } from "../../gnss/mod.ts";
import type { AlmanacEntry, KeplerianEphemeris } from "../../orbit/mod.ts";
import { nearestSecondOfWeek, resolveWeek } from "../../time/mod.ts";
import { uraMetres } from "../accuracy.ts";
import { type DecodedMessages, Findings, validBySat } from "../content.ts";
import { readKlobuchar } from "../klobuchar.ts";
import * as fields from "./fields.ts";
import type { LnavSubframe } from "./subframe.ts";

const { BODY, PAGE_BODY } = fields;

/** s. An issue number is not used again within six hours, so subframes this close belong together. */
const SUBFRAME_LIFE = 7200;

/**
 * Ephemerides of GPS and QZSS, and GPS's almanacs, ionosphere and UTC, from subframes of any
 * satellites, each in order of time.
 * Subframes are joined by their issue number, and a change of health gives a new record.
 */
export function decodeLnav(subframes: readonly LnavSubframe[]): DecodedMessages {
  const found = new Findings();
  for (const own of validBySat(subframes)) {
    const latest: LnavSubframe[] = [];
    const pages = own.filter(({ id, sat }) => id > 3 && sat[0] === "G");
    for (const subframe of own.filter(({ id }) => id <= 3)) {
      latest[subframe.id - 1] = subframe;
      const recent = latest.filter(({ time }) => subframe.time.since(time) <= SUBFRAME_LIFE);
      const record = recent.length === 3 && ephemerisOf(recent, subframe);
      if (record) found.addRecord(record);
    }
    const weeks = almanacWeeks(pages);
    for (const page of pages) readPage(page, weeks, found);
  }
  return found.content();
}

/** Null while the three subframes are of different issues. */
function ephemerisOf(
  three: LnavSubframe[],
  { sat, time }: LnavSubframe,
): KeplerianEphemeris | null {
  const first = fields.SUBFRAME_1.decode(three[0].data, BODY);
  const { weekLow: _, ura, iodcHigh, iodcLow, tgd, ...clock } = first;
  const { fitFlag, ...second } = fields.SUBFRAME_2.decode(three[1].data, BODY);
  const third = fields.SUBFRAME_3.decode(three[2].data, BODY), iodc = 256 * iodcHigh + iodcLow;
  if (second.iode !== third.iode || second.iode !== iodcLow) return null;
  return {
    ...{ sat, message: "LNAV", ...clock, ...second, ...third, iodc },
    toe: nearestSecondOfWeek(second.toe, time),
    toc: nearestSecondOfWeek(clock.toc, time),
    accuracy: uraMetres(ura),
    groupDelays: [tgd],
    fitInterval: sat[0] === "J" ? fitFlag : fitHours(fitFlag, iodc),
    transmitted: time,
  };
}

/** IS-GPS-200, table 20-XII. */
function fitHours(flag: number, iodc: number): number {
  if (!flag) return 4;
  if (iodc >= 240 && iodc <= 247) return 8;
  if ((iodc >= 248 && iodc <= 255) || iodc === 496) return 14;
  return (iodc >= 497 && iodc <= 503) || iodc >= 1021 ? 26 : 6;
}

/** The week that the satellite states for each time of applicability. */
function almanacWeeks(pages: LnavSubframe[]): Map<number, number> {
  const stating = pages.filter(({ data }) =>
    fields.PAGE.decode(data, BODY).pageId === fields.ALMANAC_WEEK_PAGE
  );
  return new Map(stating.map(({ data, time }) => {
    const { toa, weekLow } = fields.ALMANAC_WEEK.decode(data, PAGE_BODY);
    return [toa, resolveWeek(weekLow, time.week(), 8)];
  }));
}

function readPage({ data, time }: LnavSubframe, weeks: Map<number, number>, found: Findings): void {
  const { pageId } = fields.PAGE.decode(data, BODY);
  if (pageId >= 1 && pageId <= 32) {
    const { deltaI, af0High, af0Low, ...rest } = fields.ALMANAC.decode(data, PAGE_BODY);
    const entry: AlmanacEntry = {
      sat: satId("G", pageId),
      ...rest,
      week: weeks.get(rest.toa) ?? nearestSecondOfWeek(rest.toa, time).week(),
      i0: fields.NOMINAL_INCLINATION + deltaI,
      af0: af0High + af0Low,
    };
    if (entry.sqrtA > 0) found.entries.add(entry);
  } else if (pageId === fields.IONOSPHERE_PAGE) {
    const coefficients = readKlobuchar(data, PAGE_BODY);
    found.ionosphere.add({ system: "G", model: "klobuchar", coefficients, time });
    const { a0, a1, secondOfWeek, weekLow, leapSeconds } = fields.UTC.decode(data, PAGE_BODY);
    const week = resolveWeek(weekLow, time.week(), 8);
    found.timeOffsets.add({ kind: "GPUT", a0, a1, week, secondOfWeek });
    found.leapSeconds = leapSeconds;
  }
}
