// Equation numbers are those of SVOEVP's ICD, draft 3.0 (NPK SPP, Moscow, 2010).
import { DataError } from "../../../errors/mod.ts";
import type { Geodetic } from "../../../frames/mod.ts";
import type { Time } from "../../../time/mod.ts";
import { type AdaptiveInputs, type AdaptiveRepair, LOWEST_FLUX } from "./inputs.ts";
import { adaptiveProfile, adaptiveVerticalTec } from "./profile.ts";

/** Vertical electron content (TECU) seen at one place and time. */
export interface TecSample extends Omit<Geodetic, "height"> {
  readonly time: Time;
  readonly tec: number;
  /** Default: 1. */
  readonly weight?: number;
}

const HIGHEST_FLUX = 300;

/**
 * `inputs` with the two adaptation coefficients that fit the samples best, by least squares. The
 * content is linear in c_A, so only c_F10.7 is searched for. The ICD gives no method for this.
 */
export function adaptIonosphere(
  samples: readonly TecSample[],
  inputs: AdaptiveInputs,
  repairs?: readonly AdaptiveRepair[],
): Required<AdaptiveInputs> {
  const { flux, ap = 0 } = inputs, seen = samples.filter(({ tec }) => Number.isFinite(tec));
  const trial = (adapted: number) => {
    let modelSquares = 0, products = 0;
    for (const sample of seen) {
      const profile = adaptiveProfile(sample, sample.time, { flux: adapted, ap }, repairs);
      // Where the model fails it explains nothing, so a failure never improves the fit.
      const model = adaptiveVerticalTec(profile) || 0, { tec, weight = 1 } = sample;
      modelSquares += weight * model * model;
      products += weight * model * tec;
    }
    return {
      adapted,
      factor: products / modelSquares,
      explained: products ** 2 / modelSquares || 0,
    };
  };
  // Eq. 5.41 and the limits of 5.65 put kinks in the misfit, so a scan comes before the refinement.
  const lowest = LOWEST_FLUX + 1e-9;
  let step = (HIGHEST_FLUX - lowest) / 10;
  const better = (a: ReturnType<typeof trial>, b: typeof a) => b.explained > a.explained ? b : a;
  let best = Array.from({ length: 11 }, (_, k) => trial(lowest + k * step)).reduce(better);
  while ((step /= 2) > 0.05) {
    best = [best.adapted - step, best.adapted + step]
      .filter((adapted) => adapted >= lowest && adapted <= HIGHEST_FLUX).map(trial)
      .reduce(better, best);
  }
  if (!(best.factor > 0)) {
    throw new DataError("The adaptive model gives no positive electron content at these samples.");
  }
  return { flux, ap, densityFactor: best.factor, fluxOffset: best.adapted - flux };
}
