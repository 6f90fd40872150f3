import { warn } from "../../errors/mod.ts";
import { SECONDS_PER_DAY, type Time } from "../../time/mod.ts";

/** Beyond this age an almanac is more likely the wrong file than a subject of study, s. */
const SUSPECT_AGE = 180 * SECONDS_PER_DAY;

export function warnIfStale(reference: Time, used: Time): void {
  if (Math.abs(used.since(reference)) <= SUSPECT_AGE) return;
  warn(
    `The almanac of ${reference.date()} is used more than 180 days from that date, where it can ` +
      "be wrong by thousands of kilometres.",
  );
}
