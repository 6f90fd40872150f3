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
import type { Cylindrical, Strip } from "./strip.ts";

/** A satellite at an epoch: its row in the errors, and its constellation's sums. */
type Satellite = Cylindrical & { row: number; sums: Float64Array };

/** Receivers of several combinations, which share the sums of each constellation. */
export class Receivers {
  /** For each combination, the fixes of the last strip: epoch by epoch, and then site by site. */
  readonly fixes: Float64Array[];
  /** The distance between a site's fixes there. */
  readonly stride: number;
  readonly #usableByEpoch: Satellite[][];
  readonly #sums: Map<string, Float64Array>;
  readonly #partsByCombination: Float64Array[][];
  readonly #merged: Float64Array;

  /** @param sites The most that a strip will have. */
  constructor(
    readonly errors: SignalErrors,
    readonly options: { combinations: readonly string[]; estimator: string; maxPdop: number },
    sites: number,
  ) {
    const { epochs, sats, columns: { clock }, reference: { columns: { x, y, z } } } = errors;
    const { combinations } = options;
    this.stride = sites * QUANTITIES.length;
    this.fixes = combinations.map(() => new Float64Array(epochs.length * this.stride));
    this.#merged = sumsFor(sites);
    this.#sums = new Map(Array.from(combinations.join(""), (system) => [system, sumsFor(sites)]));
    this.#partsByCombination = combinations.map((one) =>
      [...one].map((system) => this.#sums.get(system)!)
    );
    this.#usableByEpoch = Array.from({ length: epochs.length }, (_, k) =>
      sats.flatMap((sat, s) => {
        const row = s * epochs.length + k, sums = this.#sums.get(sat[0]);
        if (!sums || Number.isNaN(clock[row])) return [];
        const fromAxis = Math.hypot(x[row], y[row]), longitude = Math.atan2(y[row], x[row]);
        return { row, sums, fromAxis, longitude, z: z[row] };
      }));
  }

  /** Fills `fixes` for the sites of a strip. */
  solve(strip: Strip): void {
    const { errors, stride, options: { estimator, maxPdop } } = this, merged = this.#merged;
    const sigma = estimator === "thesis-listing"
      ? "actual"
      : estimator === "thesis-geometry"
      ? "unit"
      : null;
    this.#usableByEpoch.forEach((satellites, k) => {
      for (const sums of this.#sums.values()) sums.fill(0);
      for (const sat of satellites) {
        strip.eachRunSeeing(sat, (first, end) => {
          if (sigma) addWeights(sat.sums, errors, sat.row, strip, first, end, sigma);
          else addErrors(sat.sums, errors, sat.row, strip, first, end);
        });
      }
      if (estimator === "standard") {
        for (const sums of this.#sums.values()) eliminateClock(sums, strip);
      }
      this.#partsByCombination.forEach((parts, r) => {
        const out = this.fixes[r].subarray(k * stride, (k + 1) * stride);
        if (estimator === "standard") return solveFixes(parts, strip, maxPdop, out);
        merge(parts, merged);
        if (sigma) return formalFixes(merged, strip, maxPdop, out);
        eliminateClock(merged, strip);
        solveFixes([merged], strip, maxPdop, out);
      });
    });
  }
}
