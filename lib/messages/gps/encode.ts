import { writeBits } from "../../coding/mod.ts";
import { DataError, UsageError } from "../../errors/mod.ts";
import { satId } from "../../gnss/mod.ts";
import type { AlmanacEntry, KeplerianEphemeris } from "../../orbit/mod.ts";
import { Time } from "../../time/mod.ts";
import { uraIndex } from "../accuracy.ts";
import { type MessageContent, utcFields } from "../broadcast.ts";
import { writeKlobuchar } from "../klobuchar.ts";
import * as fields from "./fields.ts";
import { type LnavSubframe, lnavSubframe, lnavWords } from "./subframe.ts";

const { BODY, PAGE_BODY, SUBFRAME_SECONDS } = fields;

/** The 25 pages of subframe 4 (IS-GPS-200, table 20-V), with 0 for those that are sent empty here. */
const SUBFRAME_4 = [0, 25, 26, 27, 28, 0, 29, 30, 31, 32, 0, 0, 0, 0, 0, 0, 0, 56];

/**
 * The next `count` subframes that start at or after `from`. A whole almanac takes 125.
 * The reserved pages, and page 25 of subframe 4, are sent empty.
 */
export function encodeLnav(content: MessageContent, from: Time, count: number): LnavSubframe[] {
  const { sat, toe, toc } = content.ephemeris;
  if (sat[0] !== "G") throw new UsageError(`LNAV is encoded for GPS only, not for ${sat}.`);
  if (toe.secondOfWeek() % 16 || toc.secondOfWeek() % 16) {
    throw new DataError(`The toe and toc of ${sat} must be multiples of 16 s for LNAV.`);
  }
  const first = Math.ceil((from.seconds + from.fraction) / SUBFRAME_SECONDS);
  return Array.from({ length: count }, (_, k) => {
    const time = new Time(SUBFRAME_SECONDS * (first + k));
    const index = time.secondOfWeek() / SUBFRAME_SECONDS, id = index % 5 + 1;
    const end = time.plus(SUBFRAME_SECONDS).secondOfWeek();
    const data = fields.HEADER.encode({ preamble: fields.PREAMBLE, end, id }, new Uint8Array(30));
    if (id <= 3) writeEphemeris(id, content.ephemeris, time, data);
    else writePage(id, Math.floor(index / 5) % 25, content, data);
    return lnavSubframe(sat, lnavWords({ data }), time);
  });
}

function writeEphemeris(
  id: number,
  record: KeplerianEphemeris,
  time: Time,
  data: Uint8Array,
): void {
  const { iode, iodc = iode, signalFlags = 1, l2pDataFlag = 0, fitInterval = 4 } = record;
  const values = {
    ...{ ...record, signalFlags, l2pDataFlag, toe: record.toe.secondOfWeek() },
    ...{ toc: record.toc.secondOfWeek(), weekLow: time.week() % 1024 },
    // A receiver joins the three subframes only if IODC ends in IODE.
    ...{ ura: uraIndex(record.accuracy), iodcHigh: iodc >> 8, iodcLow: iode },
    ...{ tgd: record.groupDelays[0] ?? 0, fitFlag: Number(fitInterval > 4) },
  };
  [fields.SUBFRAME_1, fields.SUBFRAME_2, fields.SUBFRAME_3][id - 1].encode(values, data, BODY);
}

function writePage(id: number, page: number, content: MessageContent, data: Uint8Array): void {
  const { almanac = [], ionosphere, utc } = content;
  const entryOf = (prn: number) => almanac.find(({ sat }) => sat === satId("G", prn));
  let pageId = id === 4 ? SUBFRAME_4[page] ?? 0 : page < 24 ? page + 1 : fields.ALMANAC_WEEK_PAGE;
  const entry = entryOf(pageId);
  if (entry) {
    writeAlmanac(entry, data);
  } else if (pageId === fields.IONOSPHERE_PAGE && (ionosphere || utc)) {
    writeKlobuchar(ionosphere ?? Array(8).fill(0), data, PAGE_BODY);
    fields.UTC.encode(utcFields(content), data, PAGE_BODY);
  } else if (pageId === fields.ALMANAC_WEEK_PAGE && almanac.length > 0) {
    const { toa, week } = almanac[0], healthAt = PAGE_BODY + fields.ALMANAC_WEEK.width;
    fields.ALMANAC_WEEK.encode({ toa, weekLow: week % 256 }, data, PAGE_BODY);
    for (let prn = 1; prn <= 24; prn++) {
      writeBits(data, healthAt + 6 * (prn - 1), 6, entryOf(prn)?.health === 0 ? 0 : 63);
    }
  } else {
    pageId = 0;
    data.fill(0b10101010, PAGE_BODY / 8);
  }
  fields.PAGE.encode({ dataId: 1, pageId }, data, BODY);
}

function writeAlmanac(entry: AlmanacEntry, data: Uint8Array): void {
  if (entry.toa % 4096) {
    throw new DataError(`The toa of ${entry.sat} must be a multiple of 4096 s for LNAV.`);
  }
  const count = Math.round(entry.af0 * 2 ** 20), deltaI = entry.i0 - fields.NOMINAL_INCLINATION;
  const clock = { af0High: (count >> 3) * 2 ** -17, af0Low: (count & 7) * 2 ** -20 };
  fields.ALMANAC.encode({ ...entry, ...clock, deltaI }, data, PAGE_BODY);
}
