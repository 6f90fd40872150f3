import { checkOptions } from "../errors/arguments.ts";
import { DataError } from "../errors/mod.ts";
import type { SatSelection } from "../gnss/mod.ts";
import { Grid } from "../time/mod.ts";
import type { Observations } from "./observations.ts";
import { allCarrierSeries, type CarrierChoice, type CarrierSeries } from "./series.ts";
import { longestArc, phaseArcs } from "./slips/arcs.ts";

/** A series with no missing epoch, and no slip that `phaseArcs` finds. */
export interface UnbrokenPass extends CarrierSeries {
  /** The usual time between its epochs, s. */
  readonly step: number;
}

/**
 * The longest unbroken pass that any of these satellites makes.
 * @param options `shortest` is the least number of epochs that will do.
 *
 * @example
 * ```ts
 * const file = load("data/sample/synthetic-observations-syn1-2025-04-07.rnx.gz", "rinex-obs");
 * const { epochs, step } = longestPass(file, "G13");
 * console.log(epochs.length, step); // 384 30
 * ```
 */
export function longestPass(
  observations: Observations,
  sats: SatSelection,
  options: Pick<CarrierChoice, "bands"> & { shortest?: number } = {},
): UnbrokenPass {
  checkOptions("longestPass", options, "bands shortest");
  const { bands, shortest = 2 } = options;
  const { series, omitted } = allCarrierSeries(observations, { sats, bands });
  if (series.length === 0) {
    const why = omitted.slice(0, 1).map(({ sat, reason }) => `: ${sat} ${reason}`);
    throw new DataError(`No pass has codes and phases on the bands that are needed${why}.`);
  }
  const { one, start, end, step } = series.map((one) => {
    const times = one.epochs.offsets;
    const steps = times.slice(1).map((time, k) => time - times[k]).sort();
    const step = steps[steps.length >> 1] ?? 0;
    return { one, step, ...longestArc(phaseArcs(one, { maxGap: 1.5 * step })) };
  }).reduce((best, arc) => arc.end - arc.start > best.end - best.start ? arc : best);
  if (end - start < shortest) {
    throw new DataError(
      `${shortest} unbroken epochs are needed, and the longest pass, ${one.sat}'s, has ${
        end - start
      }.`,
    );
  }
  return {
    sat: one.sat,
    step,
    epochs: new Grid(one.epochs.origin, one.epochs.offsets.slice(start, end)),
    carriers: one.carriers.map((carrier) => ({
      ...carrier,
      code: carrier.code.slice(start, end),
      phase: carrier.phase.slice(start, end),
    })),
    lostLock: one.lostLock.slice(start, end),
    incomplete: 0,
  };
}
