import type { SatelliteTrack } from "../../observables/observations.ts";
import type { Signal } from "./signals.ts";

/** The strength at which a receiver's noise is stated, dB-Hz. */
export const USUAL_STRENGTH = 40;

/** A receiver's noise, and how it grows as a signal fades. */
export interface Noise {
  /** At the zenith and at `USUAL_STRENGTH`: m for a code, and m/s for a range rate. */
  readonly sigma: number;
  /** The power of 1/(C/N₀) in the variance. Thermal noise has 1, and reflections have more. */
  readonly power: number;
}

/** @param fade dB below `USUAL_STRENGTH`. */
export function noiseVariance({ sigma, power }: Noise, fade: number): number {
  return sigma * sigma * 10 ** (power * fade / 10);
}

/** How far a row's weakest part is below `USUAL_STRENGTH`, dB. Zero if the file does not say. */
export function fadeOf({ values, strength }: SatelliteTrack, signal: Signal, row: number): number {
  let weakest = Infinity;
  for (const { code } of signal) {
    // RINEX's digit counts steps of 6 dB.
    const digit = strength[code]?.[row];
    const own = values[`S${code.slice(1)}`]?.[row] || (digit ? 6 * digit + 3 : USUAL_STRENGTH);
    // Old files have units of their own in place of dB-Hz.
    weakest = Math.min(weakest, own < 65 ? own : USUAL_STRENGTH);
  }
  return USUAL_STRENGTH - weakest;
}
