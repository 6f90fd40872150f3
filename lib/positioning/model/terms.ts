import { UsageError } from "../../errors/mod.ts";

/**
 * What the model adds to the distance from the marker to the satellite at the time tag. Each can be
 * switched off by name. `windUp` applies to phases only, and `groupDelay` to codes only.
 *
 * `travelTime` is the satellite's motion since emission, and `earthRotation` the Earth's turn
 * meanwhile. `eccentricity` leads from the marker to the antenna, by the file's header. Broadcast
 * orbits need no `satelliteAntenna`. `ionosphere` is zero for a pair of codes, so switching it off
 * makes SPP's `auto` use single ones.
 */
export const RANGE_TERMS = [
  "travelTime",
  "earthRotation",
  "satelliteClock",
  "relativity",
  "shapiro",
  "groupDelay",
  "ionosphere",
  "troposphere",
  "eccentricity",
  "receiverAntenna",
  "satelliteAntenna",
  "solidTide",
  "oceanLoading",
  "poleTide",
  "windUp",
] as const;

/** The name of a term of the range model, which `without` can switch off. */
export type RangeTerm = typeof RANGE_TERMS[number];

/** A value for every term. */
export function eachTerm<Value>(value: (term: RangeTerm) => Value): Record<RangeTerm, Value> {
  const entries = RANGE_TERMS.map((term) => [term, value(term)]);
  return Object.fromEntries(entries);
}

/** The terms that names mean, whatever their case and hyphens: `solid-tide` is `solidTide`. */
export function parseRangeTerms(names: readonly string[]): RangeTerm[] {
  return names.map((name) => {
    const plain = name.trim().replace(/[-_ ]/g, "").toLowerCase();
    const term = RANGE_TERMS.find((known) => known.toLowerCase() === plain);
    if (term) return term;
    throw new UsageError(`"${name}" is not a model term. The terms are ${RANGE_TERMS.join(", ")}.`);
  });
}
