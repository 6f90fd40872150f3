import type { System } from "../../gnss/mod.ts";

/** Seconds before and after its reference time for which a record may be used. */
export type Reach = readonly [before: number, after: number];

/** Lets a signal sent just outside a record's reach, and received inside it, keep the record. */
const TRAVEL_MARGIN = 1;

/**
 * Limits that bridge gaps in a file, s. They are RTKLIB's but for BeiDou's: its records are renewed
 * every hour, and are over 100 m off at RTKLIB's six.
 */
const USABLE: Record<System, number> = {
  G: 7200,
  R: 1800,
  E: 14_400,
  C: 7200,
  J: 7200,
  I: 7200,
  S: 360,
  L: 0,
};

/** What a record is meant for, where that is less, s. */
const FITTED: Partial<Record<System, number>> = { R: 900, E: 10_800, C: 3600, J: 3600 };

/** For how long a broadcast record may be used. */
export interface ValidityOptions {
  /**
   * `usable` (the default) bridges gaps in a file. `fitted` keeps each record to the span that it is
   * meant for, so that a gap is a gap and not an error of the system.
   */
  span?: "usable" | "fitted";
  /** How far from its reference time a record may be used, s, by constellation. Overrides `span`. */
  maxAge?: Partial<Record<System, number>>;
  /** Also use a Galileo record before its reference time, though it is fitted to the hours after. */
  beforeToe?: boolean;
}

export function reachOf(system: System, { span, maxAge, beforeToe }: ValidityOptions): Reach {
  const age = maxAge?.[system] ??
    (span === "fitted" ? FITTED[system] ?? USABLE[system] : USABLE[system] + TRAVEL_MARGIN);
  return [system === "E" && !beforeToe ? 0 : age, age];
}
