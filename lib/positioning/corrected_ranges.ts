import { DataError, UsageError } from "../errors/mod.ts";
import type { Vec3 } from "../math/mod.ts";
import type { OrbitSource } from "../orbit/mod.ts";
import type { Time } from "../time/mod.ts";
import type { PositionSeries } from "./solution.ts";

/** One satellite's measurements with every modelled term taken off, in metres and radians. */
export interface CorrectedRange {
  sat: string;
  /** The satellite's, at the time tag. The signal's travel is among the terms. */
  position: Vec3;
  velocity: Vec3;
  azimuth: number;
  elevation: number;
  /** The distance from the marker to `position`, plus the receiver's clock and an error. */
  code: number;
  /** The same plus an ambiguity. NaN unless PPP used the phase. */
  phase: number;
  /** The standard deviations by which the solver weighted the two. */
  codeSigma: number;
  phaseSigma: number;
  /** Whether the phase has a new ambiguity, after a rise, a gap or a slip. */
  newArc: boolean;
  /** What a metre of wet delay at the zenith adds to both. */
  wetMapping: number;
}

/**
 * What a solver was left to solve, for estimators of your own: the ranges that it used at each
 * epoch that has a position.
 * @param solution One made with `terms: true`, from these orbits.
 * @param options `fewest` is how many ranges an epoch needs. Default: 5, which leaves one to spare.
 *
 * @example
 * ```ts
 * const inputs = sppInputs(loadAll("data/sample/*{syn1,navigation}*"));
 * const solution = singlePointPositions(inputs, { sats: "G", terms: true });
 * const [{ ranges }] = correctedRanges(solution, inputs.orbits);
 * console.log(dilutionOfPrecision(ranges).pdop < 3); // true
 * ```
 */
export function correctedRanges(
  solution: Pick<PositionSeries, "epochs" | "terms" | "position">,
  orbits: OrbitSource,
  { fewest = 5 }: { fewest?: number } = {},
): { time: Time; ranges: CorrectedRange[] }[] {
  if (!solution?.terms) throw new UsageError("Give a solution that was made with terms: true.");
  const { epochs, terms: { sats, columns } } = solution;
  // An arc may start at an epoch that is left out.
  const started = new Set<string>();
  const kept = Array.from(epochs).flatMap((time, k) => {
    const ranges = sats.flatMap((sat, s) => {
      const at = (name: keyof typeof columns) => columns[name][s * epochs.length + k];
      if (at("newArc") === 1) started.add(sat);
      const state = at("used") === 1 && orbits.at(sat, time),
        terms = at("modelled") - at("distance");
      if (!state) return [];
      return {
        sat,
        position: state.position,
        velocity: state.velocity,
        azimuth: at("azimuth"),
        elevation: at("elevation"),
        code: at("pseudorange") - terms,
        phase: at("phase") - (terms - at("groupDelay") + at("windUp")),
        codeSigma: at("sigma"),
        phaseSigma: at("phaseSigma"),
        newArc: started.has(sat),
        wetMapping: at("wetMapping"),
      };
    });
    if (ranges.length < fewest || !solution.position(k)) return [];
    for (const { sat, phase } of ranges) if (!Number.isNaN(phase)) started.delete(sat);
    return { time, ranges };
  });
  if (kept.length > 0) return kept;
  throw new DataError(`No epoch has a position from ${fewest} satellites or more.`);
}
