import type { SignalErrors } from "../signal_in_space/errors.ts";
import {
  addErrors,
  addWeights,
  eliminateClock,
  formalFixes,
  merge,
  QUANTITIES,
  solveFixes,
  sumsFor,
} from "./normal_equations.ts";
import { packByEpoch, PER_SAT } from "./satellites.ts";
import type { Strip } from "./strip.ts";

/** Receivers of several combinations, which share the sums of each constellation. */
export class Receivers {
  /** For each combination, the fixes of the last strip: epoch by epoch, and then site by site. */
  readonly fixes: Float64Array[];
  /** The distance between a site's fixes there. */
  readonly stride: number;
  readonly #constellations: { byEpoch: Float64Array[]; sums: Float64Array }[];
  readonly #partsByCombination: Float64Array[][];
  readonly #merged: Float64Array;

  /** @param sites The most that a strip will have. */
  constructor(
    errors: SignalErrors,
    readonly options: { combinations: readonly string[]; estimator: string; maxPdop: number },
    sites: number,
  ) {
    const { combinations } = options, systems = [...new Set(combinations.join(""))];
    this.stride = sites * QUANTITIES.length;
    this.fixes = combinations.map(() => new Float64Array(errors.epochs.length * this.stride));
    this.#merged = sumsFor(sites);
    this.#constellations = systems.map((system) => ({
      byEpoch: packByEpoch(errors, system),
      sums: sumsFor(sites),
    }));
    this.#partsByCombination = combinations.map((one) =>
      [...one].map((system) => this.#constellations[systems.indexOf(system)].sums)
    );
  }

  /** Fills `fixes` for the sites of a strip. */
  solve(strip: Strip): void {
    const { stride, options: { estimator, maxPdop } } = this, merged = this.#merged;
    const sigma = estimator === "thesis-listing"
      ? "actual"
      : estimator === "thesis-geometry"
      ? "unit"
      : null;
    for (let k = 0; k < this.#constellations[0].byEpoch.length; k++) {
      for (const { byEpoch, sums } of this.#constellations) {
        const sats = byEpoch[k];
        sums.fill(0);
        for (let sat = 0; sat < sats.length; sat += PER_SAT) {
          strip.eachRunSeeing(sats, sat, (first, end) => {
            if (sigma) addWeights(sums, sats, sat, strip, first, end, sigma);
            else addErrors(sums, sats, sat, strip, first, end);
          });
        }
        if (estimator === "standard") eliminateClock(sums, strip);
      }
      this.#partsByCombination.forEach((parts, r) => {
        const out = this.fixes[r].subarray(k * stride, (k + 1) * stride);
        if (estimator === "standard") return solveFixes(parts, strip, maxPdop, out);
        merge(parts, merged);
        if (sigma) return formalFixes(merged, strip, maxPdop, out);
        eliminateClock(merged, strip);
        solveFixes([merged], strip, maxPdop, out);
      });
    }
  }
}
