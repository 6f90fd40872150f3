import { distance } from "../../math/mod.ts";
import { isHealthy } from "./health.ts";
import { keplerianState } from "./kepler.ts";
import { type Ephemeris, isKeplerian } from "./records.ts";

/** Two records that put a satellite farther apart than this are not of one orbit, m. */
const OTHER_ORBIT = 1e6;

/**
 * One satellite's records that say healthy in the midst of an outage, and give another orbit than
 * the unhealthy ones on either side. Merged files hold such records of other satellites, mislabelled
 * by a receiver.
 */
export function straysAmong(records: readonly Ephemeris[]): Set<Ephemeris> {
  if (records.every(isHealthy)) return new Set();
  const inOrder = records.filter(isKeplerian).sort((a, b) => a.toe.since(b.toe));
  return new Set(inOrder.filter((record, k) => {
    const sides = [inOrder[k - 1], inOrder[k + 1]];
    if (!isHealthy(record) || sides.some((side) => !side || isHealthy(side))) return false;
    const [own, before, after] = [record, ...sides]
      .map((one) => keplerianState(one, record.toe).position);
    return distance(before, after) < OTHER_ORBIT && distance(own, before) > OTHER_ORBIT;
  }));
}
