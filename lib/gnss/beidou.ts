import { Time, type TimeLike } from "../time/mod.ts";
import type { SatelliteMetadata } from "./metadata.ts";
import { satNumber } from "./satellites.ts";

/** BeiDou-2 began with the numbers up to this one, and BeiDou-3 with those above. */
const LAST_OF_BEIDOU_2 = 18;

/**
 * When a number passed to the other generation. To 2019 from the IGS satellite metadata, which count
 * the experimental BDS-3S as BeiDou-3. April 2026 is from IGSMAIL-8693 and the notices before it,
 * and is good to a day or two. It left three BeiDou-2 satellites: C05, and the two that moved from
 * C13 and C16 on the day that C09 and C10 fell free.
 */
const HANDOVERS: readonly (readonly [time: string, sats: string, generation: 2 | 3])[] = [
  ["2007-04-13", "C30", 2],
  ["2012-06-30", "C30", 3],
  ["2018-04-24T10:01", "C16", 3],
  ["2018-06-07T10:04:30", "C18", 3],
  ["2018-07-10T08:00", "C16", 2],
  ["2019-04-24T02:00", "C18", 2],
  ["2026-04-10T12:00", "C06", 3],
  ["2026-04-17", "C02 C07 C08", 3],
  ["2026-04-18", "C03 C15 C16 C17 C18", 3],
  ["2026-04-19", "C01 C11 C13 C14", 3],
  ["2026-04-21", "C12", 3],
  ["2026-04-21T08:00", "C04", 3],
];

const HANDOVERS_BY_SAT = Map.groupBy(
  HANDOVERS.flatMap(([time, sats, generation]) =>
    sats.split(" ").map((sat) => ({ sat, time: Time.parse(time), generation }))
  ),
  ({ sat }) => sat,
);

/** From here on, numbers have passed only from BeiDou-2 to BeiDou-3. */
const RENUMBERING = Time.parse("2026-04-10");

/**
 * Whether a BeiDou satellite is of BeiDou-2 or BeiDou-3, which its number alone does not tell.
 *
 * Many numbers changed hands in April 2026, and the built-in table is good to a day or two then.
 * @param metadata Decides in place of the built-in table, unless that knows of a later change. Its
 * broadcast records can show that a number has passed to BeiDou-3 since either was written.
 */
export function beidouGeneration(sat: string, time: TimeLike, metadata?: SatelliteMetadata): 2 | 3 {
  const instant = Time.from(time), shown = metadata?.firstBeidou3Record(sat);
  if (shown && shown.since(RENUMBERING) >= 0 && instant.since(shown) >= 0) return 3;
  const handover = HANDOVERS_BY_SAT.get(sat)?.findLast((one) => instant.since(one.time) >= 0);
  const { block, until, issued } = metadata?.at(sat, instant) ?? {};
  const outdated = issued && !until && handover && handover.time.since(issued) > 0;
  if (block && !outdated) return block.startsWith("BDS-2") ? 2 : 3;
  return handover?.generation ?? (satNumber(sat) <= LAST_OF_BEIDOU_2 ? 2 : 3);
}

/**
 * The satellites whose signals a receiver delays alike: a constellation's letter, but `C2` for
 * BeiDou-2, which differs from BeiDou-3 by metres in most receivers.
 */
export function clockGroupOf(sat: string, time: TimeLike, metadata?: SatelliteMetadata): string {
  return sat[0] === "C" && beidouGeneration(sat, time, metadata) === 2 ? "C2" : sat[0];
}
