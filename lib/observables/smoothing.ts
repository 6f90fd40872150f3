import { refuse } from "../errors/arguments.ts";
import { UsageError } from "../errors/mod.ts";
import { type CarrierSeries, combineCarriers } from "./series.ts";
import { type PhaseArc, phaseArcs } from "./slips/arcs.ts";

/**
 * Hatch's filter over one arc: the phase plus a running mean of code minus phase, with a memory of
 * `window` samples. Metres. Sanz Subirana et al. (2013), eq. 4.23–4.24.
 */
export function hatchFilter(
  code: ArrayLike<number>,
  phase: ArrayLike<number>,
  window: number,
): Float64Array {
  if (!(window >= 1)) throw new UsageError(`The window must be 1 sample or more, not ${window}.`);
  if (code.length !== phase.length) {
    throw new UsageError(`${code.length} codes cannot be smoothed by ${phase.length} phases.`);
  }
  let offset = 0;
  return Float64Array.from(code, (value, k) => {
    offset += (value - phase[k] - offset) / Math.min(k + 1, window);
    return phase[k] + offset;
  });
}

/** The steady error (m) of single-frequency smoothing when the delay grows at this rate (m/s). */
export function hatchDivergence(delayRate: number, window: number, step: number): number {
  return -2 * (window - 1) * step * delayRate;
}

/**
 * `single-frequency` and `divergence-free` smooth the first code; `ionosphere-free` smooths that
 * combination. Sanz Subirana et al. (2013), eq. 4.23, 4.32 and 4.34.
 */
export type Smoother = "single-frequency" | "divergence-free" | "ionosphere-free";

/**
 * A smoothed code (m) at each row. The filter restarts with each arc.
 *
 * @example
 * ```ts
 * const file = load("data/sample/synthetic-observations-syn1-2025-04-07.rnx.gz", "rinex-obs");
 * const series = carrierSeries(file, "G13"); // codes and phases on two bands, in metres
 * const arcs = phaseArcs(series); // split at gaps and slips
 * console.log(smoothCode(series, "divergence-free", 120, arcs).length); // 384
 * ```
 */
export function smoothCode(
  series: CarrierSeries,
  smoother: Smoother,
  window: number,
  arcs: readonly PhaseArc[] = phaseArcs(series),
): Float64Array {
  if (!["single-frequency", "divergence-free", "ionosphere-free"].includes(smoother)) {
    refuse('"single-frequency", "divergence-free" or "ionosphere-free"', smoother);
  }
  let { code, phase } = series.carriers[0];
  if (smoother !== "single-frequency") phase = combineCarriers(series, `${smoother} phase`);
  if (smoother === "ionosphere-free") code = combineCarriers(series, "ionosphere-free code");
  const smoothed = new Float64Array(code.length).fill(NaN);
  for (const { start, end } of arcs) {
    smoothed.set(hatchFilter(code.subarray(start, end), phase.subarray(start, end), window), start);
  }
  return smoothed;
}
