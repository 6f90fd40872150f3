// Codes and phases are in metres, frequencies in Hz. Equation numbers are those of
// Sanz Subirana et al. (2013).
import { SPEED_OF_LIGHT } from "../gnss/mod.ts";
import { cross, dot, scale, type Vec3 } from "../math/mod.ts";
import { ionosphereDelay } from "../models/ionosphere/refraction.ts";

/** What a measurement on one carrier is made of. */
export interface MeasurementParts {
  /** All that is the same on every frequency: distance, clocks and troposphere, m. */
  nonDispersive: number;
  slantTecu?: number;
  /** The receiver's less the satellite's instrumental delay of the code, m. */
  codeBias?: number;
  /** Cycles: the integer and the instruments' fraction. */
  ambiguity?: number;
  /** Cycles. */
  windUp?: number;
}

/** The code and the phase (m) that these terms give, without noise (eq. 4.1–4.3). */
export function codeAndPhase(
  { nonDispersive, slantTecu = 0, codeBias = 0, ambiguity = 0, windUp = 0 }: MeasurementParts,
  frequency: number,
): { code: number; phase: number } {
  const delay = ionosphereDelay(slantTecu, frequency);
  return {
    code: nonDispersive + delay + codeBias,
    phase: nonDispersive - delay + (ambiguity + windUp) * SPEED_OF_LIGHT / frequency,
  };
}

/** Two codes, phases or antenna offsets, without the first-order ionosphere (eq. 4.4). */
export function ionosphereFree(first: number, second: number, f1: number, f2: number): number {
  return first + (first - second) / ((f1 / f2) ** 2 - 1);
}

/** The ionosphere's delay on the second carrier less that on the first, plus a constant (eq. 4.5). */
export function geometryFreePhase(phase1: number, phase2: number): number {
  return phase1 - phase2;
}

/** As `geometryFreePhase`. The order is reversed because codes are delayed, not advanced. */
export function geometryFreeCode(code1: number, code2: number): number {
  return code2 - code1;
}

/** Eq. 4.6. */
export function wideLane(first: number, second: number, f1: number, f2: number): number {
  return first + (first - second) * f2 / (f1 - f2);
}

/** Eq. 4.7. */
export function narrowLane(first: number, second: number, f1: number, f2: number): number {
  return first - (first - second) * f2 / (f1 + f2);
}

/** m; negative if the second frequency is the higher. */
export function wideLaneWavelength(f1: number, f2: number): number {
  return SPEED_OF_LIGHT / (f1 - f2);
}

/** c / (f1 + f2), m. */
export function narrowLaneWavelength(f1: number, f2: number): number {
  return SPEED_OF_LIGHT / (f1 + f2);
}

/** Wide-lane phase less narrow-lane code: the wide-lane ambiguity (m), and noise (eq. 4.19). */
export function melbourneWubbena(
  phase1: number,
  phase2: number,
  code1: number,
  code2: number,
  f1: number,
  f2: number,
): number {
  return wideLane(phase1, phase2, f1, f2) - narrowLane(code1, code2, f1, f2);
}

/** GRAPHIC: free of the ionosphere on one frequency, with half of the phase's ambiguity. */
export function graphicCombination(code: number, phase: number): number {
  return (code + phase) / 2;
}

/** A phase that the ionosphere delays as it does the first code (eq. 4.32). */
export function divergenceFreePhase(
  phase1: number,
  phase2: number,
  f1: number,
  f2: number,
): number {
  return 2 * ionosphereFree(phase1, phase2, f1, f2) - phase1;
}

/**
 * Two codes' instrumental delays (m), split into what the ionosphere-free clock absorbs and the
 * group delay that is left on each code (eq. 4.8–4.18 and 5.20).
 */
export function splitCodeBiases(
  bias1: number,
  bias2: number,
  f1: number,
  f2: number,
): { clock: number; groupDelays: [number, number] } {
  const clock = ionosphereFree(bias1, bias2, f1, f2);
  return { clock, groupDelays: [bias1 - clock, bias2 - clock] };
}

/** The jumps (m) in three phase combinations when the carriers slip by so many cycles (eq. 4.20). */
export function slipEffects(
  cycles1: number,
  cycles2: number,
  f1: number,
  f2: number,
): { geometryFree: number; wideLane: number; ionosphereFree: number } {
  const jump1 = cycles1 * SPEED_OF_LIGHT / f1, jump2 = cycles2 * SPEED_OF_LIGHT / f2;
  return {
    geometryFree: geometryFreePhase(jump1, jump2),
    wideLane: wideLane(jump1, jump2, f1, f2),
    ionosphereFree: ionosphereFree(jump1, jump2, f1, f2),
  };
}

/** How much of each effect a weighted sum keeps, against the first signal alone. */
export interface CombinationGains {
  geometry: number;
  /** The ionosphere's term in 1/f². */
  firstOrder: number;
  /** Its term in 1/f³. */
  secondOrder: number;
  /** For independent noise of one size on every signal. */
  noise: number;
}

/** What a weighted sum of carriers does to their range, ionosphere and noise. */
export function combinationGains(
  weights: readonly number[],
  frequencies: readonly number[],
): CombinationGains {
  const gain = (power: number): number =>
    weights.reduce(
      (sum, weight, k) => sum + weight * (frequencies[0] / frequencies[k]) ** power,
      0,
    );
  return {
    geometry: gain(0),
    firstOrder: gain(2),
    secondOrder: gain(3),
    noise: Math.hypot(...weights),
  };
}

/**
 * Weights of three signals that keep one effect whole and cancel the other two (section 4.1.2.2).
 * Keeping `geometry` removes both orders of the ionosphere; keeping `secondOrder` gives the
 * geometry-free and ionosphere-free combination.
 */
export function threeCarrierWeights(
  [f1, f2, f3]: readonly number[],
  keep: "geometry" | "firstOrder" | "secondOrder",
): Vec3 {
  const effects = [0, 2, 3].map((power): Vec3 => [1, (f1 / f2) ** power, (f1 / f3) ** power]);
  const kept = ["geometry", "firstOrder", "secondOrder"].indexOf(keep);
  const normal = cross(effects[(kept + 1) % 3], effects[(kept + 2) % 3]);
  return scale(normal, 1 / dot(normal, effects[kept]));
}
