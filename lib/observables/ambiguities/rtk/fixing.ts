// From real-valued ambiguities to integers, and the tests that a fix must pass.
import { DataError } from "../../../errors/mod.ts";
import { choleskyFactor, solveLower } from "../../../math/estimation/cholesky.ts";
import type { Vec3 } from "../../../math/mod.ts";
import { type IntegerFix, integerLeastSquares } from "../lambda.ts";
import type { Ambiguity, FloatSolution } from "./float_filter.ts";

/** One more than the coordinates, so that wrong integers can show in the phases. */
export const LEAST_DIFFERENCES = 4;
/** The greatest chance of wrong integers before the ratio test: for all satellites, and for fewer. */
const RISK = 0.05, PARTIAL_RISK = 0.002;
/** Even with the right integers, a geometry that gives a larger 3D standard deviation (m) is no fix. */
const WORST_SIGMA = 0.05;
const MOST_TRIES = 4;
/** A search that needs more steps than this has no clear winner. */
const MOST_VISITS = 20_000;

type Difference = [own: Ambiguity, reference: Ambiguity];

/** Against the highest satellite of each group. */
function doubleDifferences(ambiguities: Ambiguity[]): Difference[] {
  return [...Map.groupBy(ambiguities, ({ group }) => group).values()]
    .flatMap(([reference, ...others]) => others.map((own): Difference => [own, reference]));
}

/** How many independent directions some satellites give: each constellation spends one on its clock. */
export function freeDirections(sats: readonly string[]): number {
  return new Set(sats).size - new Set(sats.map((sat) => sat[0])).size;
}

/**
 * Whether the data tell the best integers from the rest. The least ratio is enough where rounding one
 * after another would seldom go wrong (Teunissen, 1998), since the search does no worse. A weaker
 * model needs twice that ratio, and a runner-up that is far less likely. The variances grow if even
 * the best integers fit worse than they should.
 */
function isDecisive(fix: IntegerFix, minRatio: number, risk: number): boolean {
  const { conditionalSigmas, distances: [best, second], ratio } = fix;
  const inflation = Math.max(1, best / conditionalSigmas.length);
  const failures = conditionalSigmas.reduce((sum, sigma) => {
    const z = 0.5 / (Math.sqrt(inflation) * sigma);
    return sum + Math.sqrt(2 / Math.PI) * Math.exp(-z * z / 2) / z;
  }, 0);
  if (failures <= risk) return ratio >= minRatio;
  return ratio >= 2 * minRatio && Math.exp((best - second) / inflation / 2) <= risk / 50;
}

/** What the integers add to the float position, if they make it good enough. */
function shiftOf(
  { covariance }: FloatSolution,
  spread: number[][],
  withPosition: Float64Array[],
  misfit: Float64Array,
  worstSigma: number,
): Vec3 | null {
  const size = misfit.length, factor = Float64Array.from(spread.flat());
  if (!choleskyFactor(factor, size, size)) return null;
  for (const column of [misfit, ...withPosition]) solveLower(factor, size, size, column);
  const product = (a: Float64Array, b: Float64Array) => a.reduce((sum, v, k) => sum + v * b[k], 0);
  const variance = withPosition.reduce(
    (sum, own, k) => sum + covariance(k, k) - product(own, own),
    0,
  );
  const [x, y, z] = withPosition.map((own) => product(own, misfit));
  return variance <= worstSigma ** 2 ? [x, y, z] : null;
}

/**
 * Fixes all the ambiguities, or failing that all but those of a few doubtful satellites.
 * @returns What that adds to the float position, or null; and the ratio, which is 1 with no search.
 */
export function fixAmbiguities(
  solution: FloatSolution,
  minRatio: number,
): { shift: Vec3 | null; ratio: number } {
  const { value, covariance } = solution;
  let { ambiguities } = solution, firstRatio: number | undefined;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const pairs = doubleDifferences(ambiguities), sats = pairs.flat().map(({ sat }) => sat);
    if (freeDirections(sats) < LEAST_DIFFERENCES + Math.sign(tries)) break;
    const against = ([own, reference]: Difference, index: number) =>
      (covariance(own.index, index) - covariance(reference.index, index)) / own.wavelength;
    const float = pairs.map(([own, other]) =>
      (value(own.index) - value(other.index)) / own.wavelength
    );
    const spread = pairs.map((pair) =>
      pairs.map(([own, other]) =>
        (against(pair, own.index) - against(pair, other.index)) / own.wavelength
      )
    );
    let fix: IntegerFix;
    try {
      fix = integerLeastSquares(float, spread, MOST_VISITS);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      ambiguities = ambiguities.filter(({ sat }) => sat !== ambiguities.at(-1)!.sat);
      continue;
    }
    const { fixed, runnerUp, ratio } = fix;
    firstRatio ??= ratio;
    const untested = minRatio <= 1;
    if (untested || isDecisive(fix, minRatio, tries === 0 ? RISK : PARTIAL_RISK)) {
      const withPosition = [0, 1, 2].map((axis) =>
        Float64Array.from(pairs, (pair) => against(pair, axis))
      );
      const misfit = Float64Array.from(fixed, (cycles, k) => cycles - float[k]);
      const worstSigma = untested ? Infinity : WORST_SIGMA;
      return { shift: shiftOf(solution, spread, withPosition, misfit, worstSigma), ratio };
    }
    // Where the two best candidates disagree on a satellite or two, those are at fault. Else the lowest.
    const disputed = new Set(
      pairs.filter((_, k) => fixed[k] !== runnerUp[k]).map(([{ sat }]) => sat),
    );
    const dropped = disputed.size <= 2 ? disputed : new Set([ambiguities.at(-1)!.sat]);
    ambiguities = ambiguities.filter(({ sat }) => !dropped.has(sat));
  }
  return { shift: null, ratio: firstRatio ?? 1 };
}
