import { carrierFrequency, CLOCK_REFERENCE_BANDS } from "../../gnss/mod.ts";
import { broadcastGroupDelay } from "../../models/signal/group_delay.ts";
import { ionosphereFree } from "../../observables/combinations.ts";
import type { Ephemeris } from "../../orbit/mod.ts";
import type { Time } from "../../time/mod.ts";
import type { RangeCorrections } from "./corrections.ts";
import type { CodeDelay, Link } from "./link.ts";
import { isCivilGps } from "./signals.ts";

/** The spread (m) of whole delays, and of the biases of GPS's civil codes. */
const DELAY_SIGMA = 2.5, CIVIL_SIGMA = 0.5;
/** BeiDou's broadcast delays differ from what receivers see by about this much, m. */
const BEIDOU_SIGMA = 0.4;

/**
 * The delay of each code of a signal.
 * @param precise Whether the clock is a precise one, and not that of `record`.
 */
export function codeDelays(
  { sat, signal, clockBands, matchesClock }: Link,
  time: Time,
  record: Ephemeris | undefined,
  precise: boolean,
  { codeBias, interBandBias }: RangeCorrections,
): CodeDelay[] {
  // GLONASS's delay between bands is seldom recorded, and is small beside its channel biases.
  if (sat[0] === "R") return signal.map(() => ({ metres: 0, sigma: 0 }));
  const reference = precise ? clockBands : CLOCK_REFERENCE_BANDS[sat[0]] ?? [];
  const broadcast = (band: number) => (record && broadcastGroupDelay(record, band)) ?? NaN;
  const fromFile = (code: string, band: number) => interBandBias?.(sat, code, band, time) ?? NaN;
  /** From a delay against each of the two reference codes, that against their combination. */
  const againstClock = (against: (band: number) => number) => {
    const [a, b] = reference.map(against),
      [f1, f2] = reference.map((band) => carrierFrequency(sat, band));
    return ionosphereFree(a, b, f1, f2);
  };
  const isReference = precise && matchesClock;

  return signal.map(({ code, band }): CodeDelay => {
    const told = precise
      ? againstClock((other) => broadcast(band) - broadcast(other))
      : broadcast(band);
    if (Number.isNaN(told) && !isReference) {
      const metres = precise
        ? againstClock((other) => fromFile(code, other))
        : broadcast(reference[0]) + fromFile(code, reference[0]);
      if (!Number.isNaN(metres)) return { metres, sigma: 0 };
      return { metres: 0, sigma: DELAY_SIGMA, lacks: "delay" };
    }
    const bias = codeBias?.(sat, code, time), metres = (told || 0) + (bias ?? 0);
    if (bias === undefined && isCivilGps(sat, code)) {
      return { metres, sigma: CIVIL_SIGMA, lacks: "bias" };
    }
    return { metres, sigma: sat[0] === "C" && told && !isReference ? BEIDOU_SIGMA : 0 };
  });
}
