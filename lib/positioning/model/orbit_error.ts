import { isBeidouGeo } from "../../gnss/mod.ts";
import {
  AlmanacOrbits,
  BroadcastOrbits,
  type Ephemeris,
  type OrbitSource,
} from "../../orbit/mod.ts";
import type { Time } from "../../time/mod.ts";

/** Typical range errors of broadcast orbits and clocks, m. GLONASS's includes channel biases. */
const BROADCAST_SIGMA: Readonly<Record<string, number>> = {
  G: 0.6,
  R: 2.5,
  E: 0.3,
  C2: 1.2,
  C: 0.6,
  J: 0.8,
};
const OTHER_SIGMA = 4, ALMANAC_SIGMA = 1000, PRECISE_SIGMA = 0.1, CHANNEL_BIAS_SIGMA = 1.5;

/** The accuracy (m) that a satellite in good order states: GPS's best class, and Galileo's SISA. */
const ROUTINE_GPS = 2, ROUTINE_OTHER = 3.2;
/** A stated accuracy is a bound, so only this share of its excess over the routine one is error. */
const EXCESS_SHARE = 0.75;

// Hours from a record's reference time over which it holds; outside them its error grows with the
// square of the time. Fitted to the records of 2023-01-01, each against the one then current.
const FITTED_HOURS: Readonly<Record<string, readonly number[]>> = { E: [-0.5, 3], C: [-1.3, 2.3] };
const USUAL_HOURS = [-2, 2], METRES_PER_SQUARE_HOUR = 3.7;

/**
 * The standard deviation (m) that a source's orbit and clock give a pseudorange.
 * @param record The broadcast record in force, if there is one.
 */
export function orbitRangeSigma(
  orbits: OrbitSource,
  { sat, family }: { sat: string; family: string },
  time: Time,
  record?: Ephemeris,
): number {
  if (orbits instanceof AlmanacOrbits) return ALMANAC_SIGMA;
  if (!(orbits instanceof BroadcastOrbits)) {
    return sat[0] === "R" ? CHANNEL_BIAS_SIGMA : PRECISE_SIGMA;
  }
  const typical = (BROADCAST_SIGMA[family] ?? OTHER_SIGMA) * (isBeidouGeo(sat) ? 2 : 1);
  const stated = (record && "accuracy" in record && record.accuracy) || 0;
  const hours = record ? time.since(record.toe) / 3600 : 0,
    [from, to] = FITTED_HOURS[sat[0]] ?? USUAL_HOURS;
  return Math.hypot(
    typical + EXCESS_SHARE * Math.max(0, stated - (sat[0] === "G" ? ROUTINE_GPS : ROUTINE_OTHER)),
    METRES_PER_SQUARE_HOUR * Math.max(0, from - hours, hours - to) ** 2,
  );
}
