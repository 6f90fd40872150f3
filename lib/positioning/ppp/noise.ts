import { dot, floorIndex, norm, radians, type Vec3 } from "../../math/mod.ts";
import { inEclipse } from "../../models/antennas/attitude.ts";
import { type OrbitSource, OrbitsWithClocks, PreciseOrbits } from "../../orbit/mod.ts";
import type { Grid, Time } from "../../time/mod.ts";
import type { Link } from "../model/link.ts";

/** One carrier's noise and multipath at the zenith, m. */
export const PHASE_SIGMA = 0.003;

/** What final orbits, clocks and nominal attitude leave in a range, m. */
const PRODUCT_SIGMA: Readonly<Record<string, number>> = { G: 0.01, E: 0.01, R: 0.025, C: 0.025 };
const OTHER_SIGMA = 0.05;
/** The part of an unknown satellite antenna offset that an ambiguity cannot absorb, m. */
const UNCALIBRATED_SIGMA = 0.04;

/** The variance (m²) that the products add to a link's phase. */
export function productVariance({ family, satelliteAntenna }: Link): number {
  return (PRODUCT_SIGMA[family] ?? OTHER_SIGMA) ** 2 +
    (satelliteAntenna ? 0 : UNCALIBRATED_SIGMA ** 2);
}

/** How far the errors of orbits and antennas drift in an hour, m. */
const DRIFT = 0.005;
/**
 * The same for a phase against clocks of other bands, the inter-frequency clock bias. GPS's is
 * measured on L5 at ESBC, 2020-177: 1 to 5 cm by satellite, the most in the eclipse season.
 */
const OTHER_BAND_DRIFT: Readonly<Record<string, number>> = { G: 0.02, C2: 0.01, J: 0.01 };

/** The random walk (m²/s) that a link's ambiguity needs, to follow what the model leaves out. */
export function ambiguityWalk({ family, matchesClock }: Link): number {
  return (DRIFT ** 2 + (matchesClock ? 0 : OTHER_BAND_DRIFT[family] ?? 0) ** 2) / 3600;
}

/** What is left in the mean of one code over a pass, by multipath and the receiver's filters, m. */
const LASTING_CODE_SIGMA = 0.07;

/**
 * Weights the codes of one arc so that, however many there are, their mean is trusted no further than
 * their common bias allows. It does the work of a bias among the unknowns, at no cost.
 */
export class CodeWeights {
  /** The sum of the weights so far, were there no bias. */
  #sum = 0;

  constructor(readonly link: Link) {}

  /** The variance to give the current code, whose noise has this variance, m². */
  variance(noise: number): number {
    const { delayVariance, orbitSigma, noiseFactor, row } = this.link;
    const bias = delayVariance + orbitSigma[row] ** 2 + (LASTING_CODE_SIGMA * noiseFactor) ** 2;
    // The reciprocal of the gain in 1 / (bias + 1 / sum).
    return (1 + bias * this.#sum) * (noise + bias * (noise * this.#sum + 1));
  }

  count(noise: number): void {
    this.#sum += 1 / noise;
  }

  restart(): void {
    this.#sum = 0;
  }
}

/** The random walk of a GPS rubidium or caesium clock, an Allan deviation of 1e-11 at 1 s, m²/s. */
const CLOCK_DIFFUSION = 9e-6;

/** How far to trust an epoch whose satellite clocks are interpolated. */
export interface ClockWeight {
  /** What interpolation adds to each range, m². */
  variance: number;
  /** How many epochs share that error. Every variance is multiplied by it, so that they count as one. */
  shared: number;
}

/**
 * Between tabulated epochs a clock's error is a random walk that is tied down at both ends.
 * @param step The spacing of the observations, s.
 */
export function clockWeight(tabulated: readonly Grid[], time: Time, step: number): ClockWeight {
  for (const { origin, offsets } of tabulated) {
    const at = time.since(origin), k = floorIndex(offsets, at);
    const before = at - offsets[k], after = offsets[k + 1] - at, span = before + after;
    if (!(span > 0)) continue;
    const tabulatedHere = Math.min(before, after) < step / 2;
    return {
      variance: CLOCK_DIFFUSION * before * after / span,
      shared: tabulatedHere ? 1 : Math.max(1, span / step),
    };
  }
  return { variance: 0, shared: 1 };
}

/** The epochs of a source's clock tables, in the order that it prefers them. */
export function tabulatedClocks(orbits: OrbitSource): Grid[] {
  if (orbits instanceof OrbitsWithClocks) return orbits.clocks.products.map(({ epochs }) => epochs);
  return orbits instanceof PreciseOrbits ? [orbits.epochs] : [];
}

/** Within this angle of the Sun's direction, nominal yaw turns faster than a satellite can. */
const NOON_TURN = Math.cos(radians(4));

/** Whether a satellite may be off its nominal attitude: in shadow, or turning at orbit noon. */
export function mayBeOffAttitude(satellite: Vec3, sun: Vec3): boolean {
  return inEclipse(satellite, sun) || dot(satellite, sun) > NOON_TURN * norm(satellite) * norm(sun);
}
