// Equation numbers are those of SVOEVP's ICD, draft 3.0 (NPK SPP, Moscow, 2010).
import { carrierFrequency } from "../../gnss/mod.ts";
import { fitPolynomial } from "../../math/mod.ts";
import { type ClockProduct, PreciseClocks } from "../../orbit/mod.ts";
import { SECONDS_PER_DAY, Time, type TimeLike } from "../../time/mod.ts";

/** A tabulated clock (s), without the relativistic term, and how it was found. */
export interface SvoevpClockValue {
  clock: number;
  method: "linear" | "quadratic";
}

/** Satellite clocks by the ICD's rule (5.3.1): a line between neighbours, a quadratic in a gap. */
export class SvoevpClocks {
  readonly #neighbours: PreciseClocks;

  constructor(readonly products: readonly ClockProduct[]) {
    const steps = products.map(({ epochs: { offsets } }) => offsets[1] - offsets[0] || 0);
    // One second more, for the step that holds a leap second.
    const maxGap = Math.max(0, ...steps) + 1;
    this.#neighbours = new PreciseClocks(products, { maxGap, extrapolateClock: 0 });
  }

  /** Null with fewer than three values within a day of the time. */
  at(sat: string, time: TimeLike): SvoevpClockValue | null {
    const linear = this.#neighbours.at(sat, time);
    if (linear) return { clock: linear.clock, method: "linear" };
    const clock = this.#quadratic(sat, Time.from(time));
    return clock === undefined ? null : { clock, method: "quadratic" };
  }

  /** Eq. 5.4, fitted over ±24 h with its origin at the time wanted. */
  #quadratic(sat: string, time: Time): number | undefined {
    const byDay = new Map<number, number>();
    for (const { sats, epochs, columns } of this.products.toReversed()) {
      const first = sats.indexOf(sat) * epochs.length, shift = epochs.origin.since(time);
      if (first < 0) continue;
      epochs.offsets.forEach((offset, k) => {
        const days = (shift + offset) / SECONDS_PER_DAY, clock = columns.clock[first + k];
        if (Math.abs(days) <= 1 && !Number.isNaN(clock)) byDay.set(days, clock);
      });
    }
    if (byDay.size < 3) return undefined;
    return fitPolynomial([...byDay.keys()], [...byDay.values()], 2)[0];
  }
}

/** k of eq. 5.5, f₂² / (f₁² − f₂²), which is 49/32 on every channel. */
export const GLONASS_L1_DELAY_FACTOR: number = 1 /
  ((carrierFrequency("R", 1, 0) / carrierFrequency("R", 2, 0)) ** 2 - 1);

/**
 * The clock (s) for a user of L1 alone, from the ionosphere-free one of a precise product (eq. 5.5).
 * @param groupDelay The broadcast Δτn, by which L2 leaves later than L1, s.
 */
export function glonassL1Clock(clock: number, groupDelay: number): number {
  return clock - GLONASS_L1_DELAY_FACTOR * groupDelay;
}

/**
 * SVOEVP's time scale less GLONASS time, s (eq. 4.3).
 * @param tauC The broadcast τc, which the ICD takes as GLONASS time less UTC(SU), s.
 */
export function svoevpMinusGlonassTime(svoevpMinusUtc: number, tauC: number): number {
  return svoevpMinusUtc - tauC;
}
