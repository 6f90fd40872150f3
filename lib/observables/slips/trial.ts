import { DataError, UsageError } from "../../errors/mod.ts";
import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { Random } from "../../math/mod.ts";
import type { CarrierSeries } from "../series.ts";
import { type ArcOptions, phaseArcs } from "./arcs.ts";

/** A copy of the series in which each carrier slips by its number of cycles at each of `rows`. */
export function injectSlips(
  series: CarrierSeries,
  rows: readonly number[],
  cycles: readonly number[],
): CarrierSeries {
  if (cycles.length > series.carriers.length) {
    throw new UsageError(`${series.sat} has ${series.carriers.length} carriers to slip, not more.`);
  }
  const slips = new Set(rows);
  const carriers = series.carriers.map((carrier, band) => {
    const jump = (cycles[band] ?? 0) * SPEED_OF_LIGHT / carrier.frequency;
    let count = 0;
    const phase = carrier.phase.map((value, row) =>
      value + jump * (slips.has(row) ? ++count : count)
    );
    return { ...carrier, phase };
  });
  return { ...series, carriers };
}

/** How `slipTrial` scored the detectors. */
export interface SlipTrial {
  injected: number;
  /** The share of injected slips that were flagged at their very epoch. */
  detectionRate: number;
  /** Epochs of the untouched data that the detectors tested. */
  epochs: number;
  /** The share of those that raised an alarm. Real slips count too, so this is an upper bound. */
  falseAlarmRate: number;
}

/**
 * Injects one kind of slip at a random row of every `spacing` rows, and scores the detectors.
 * No slip is put where an arc begins anyway.
 */
export function slipTrial(
  everySeries: readonly CarrierSeries[],
  cycles: readonly number[],
  { spacing = 100, seed = 1, ...options }: ArcOptions & { spacing?: number; seed?: number } = {},
): SlipTrial {
  if (!(Number.isInteger(spacing) && spacing > 0)) {
    throw new UsageError(`The spacing must be a positive number of rows, not ${spacing}.`);
  }
  const random = new Random(seed);
  const starts = (series: CarrierSeries, using: ArcOptions): Set<number> =>
    new Set(phaseArcs(series, using).map(({ start }) => start));
  let injected = 0, detected = 0, epochs = 0, alarms = 0;
  for (const series of everySeries) {
    const known = starts(series, { ...options, methods: [] }), before = starts(series, options);
    const rows = Array.from(
      { length: Math.floor(series.epochs.length / spacing) },
      (_, k) => k * spacing + random.integer(spacing),
    ).filter((row) => !before.has(row));
    const after = starts(injectSlips(series, rows, cycles), options);
    injected += rows.length;
    detected += rows.filter((row) => after.has(row)).length;
    epochs += series.epochs.length - known.size;
    alarms += before.size - known.size;
  }
  if (injected === 0) throw new DataError(`No series is as long as the spacing, ${spacing} rows.`);
  return { injected, detectionRate: detected / injected, epochs, falseAlarmRate: alarms / epochs };
}
