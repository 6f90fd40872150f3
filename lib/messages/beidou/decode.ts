import { BitWriter } from "../../coding/mod.ts";
import { nearestSecondOfWeek } from "../../time/mod.ts";
import { uraMetres } from "../accuracy.ts";
import { type DecodedMessages, Findings, validBySat } from "../content.ts";
import { readKlobuchar } from "../klobuchar.ts";
import { almanacHealth, almanacPlace, beidouAlmanacs, UTC_PLACE } from "./almanac.ts";
import * as fields from "./fields.ts";
import type { BeidouSubframe } from "./subframe.ts";

/** How each message spreads an ephemeris: the layout, its pieces and the seconds between them. */
const SPREAD = {
  D1: { layout: fields.D1_EPHEMERIS, pieces: fields.D1_PIECES, step: 6 },
  D2: { layout: fields.D2_EPHEMERIS, pieces: fields.D2_PIECES, step: 3 },
};

/** GPS time less BeiDou time, s. */
const BDT_BEHIND = 14;

/**
 * Ephemerides, almanacs and corrections from subframes of any satellites, each in order of time.
 *
 * Only the parts of one 30 s cycle are joined. `iode` is the AODE that was sent, where RTKLIB
 * writes a number derived from toc. An almanac's health keeps the flags of the clock, B1I and the
 * message; a satellite whose health page is not in the log is taken as healthy.
 */
export function decodeBeidou(subframes: readonly BeidouSubframe[]): DecodedMessages {
  const found = new Findings(), isPage = (subframe: BeidouSubframe) => almanacPlace(subframe) > 0;
  const health = almanacHealth(subframes.filter((subframe) => subframe.valid && isPage(subframe)));
  for (const own of validBySat(subframes)) {
    collectEphemerides(own, found);
    const pages = own.filter(isPage);
    for (const entry of beidouAlmanacs(pages, health)) found.entries.add(entry);
    for (const { data } of pages.filter((page) => almanacPlace(page) === UTC_PLACE)) {
      const { a0, a1, leapSeconds } = fields.UTC.decode(data, fields.PAGE_BODY);
      // The polynomial runs from the start of the current week.
      const week = own[0].time.week("BDT");
      found.timeOffsets.add({ kind: "BDUT", a0, a1, week, secondOfWeek: 0 });
      found.leapSeconds = leapSeconds + BDT_BEHIND;
    }
  }
  return found.content();
}

/** The pieces carry no issue number, so only those of one 30-second cycle are joined. */
function collectEphemerides(subframes: BeidouSubframe[], found: Findings): void {
  const { sat, message } = subframes[0], { layout, pieces, step } = SPREAD[message];
  const indexOf = ({ id, page }: BeidouSubframe) =>
    (message === "D1" ? id : id === 1 ? page : 0) - 1;
  const cycles = Map.groupBy(
    subframes.filter((subframe) => pieces[indexOf(subframe)]),
    (subframe) => subframe.time.seconds - step * indexOf(subframe),
  );
  for (const cycle of cycles.values()) {
    const parts = new Map(cycle.map((subframe) => [indexOf(subframe), subframe]));
    if (parts.size < pieces.length) continue;
    const writer = new BitWriter(), { time } = parts.get(0)!;
    pieces.forEach(([start, length], k) => writer.bits(parts.get(k)!.data, start, length));
    const joined = writer.bytes(), { week: _, ura, tgd1, tgd2, ...rest } = layout.decode(joined);
    found.addRecord({
      ...{ sat, message, ...rest, accuracy: uraMetres(ura), groupDelays: [tgd1, tgd2] },
      toe: nearestSecondOfWeek(rest.toe, time, "BDT"),
      toc: nearestSecondOfWeek(rest.toc, time, "BDT"),
      transmitted: time,
    });
    const coefficients = readKlobuchar(joined, fields.STATUS.width);
    found.ionosphere.add({ system: "C", model: "klobuchar", coefficients, time });
  }
}
