import { refuse } from "../errors/arguments.ts";
import { UsageError } from "../errors/mod.ts";

/** Numbers in which null, undefined and NaN all mean missing. */
export type Sample = Iterable<number | null | undefined>;

/** What `summarize` gives. */
export interface Summary {
  count: number;
  missing: number;
  mean: number;
  /** Sample standard deviation, with n − 1. */
  std: number;
  rms: number;
  min: number;
  median: number;
  p95: number;
  max: number;
}

function sortedValues(sample: Sample): { values: Float64Array; missing: number } {
  if (typeof sample !== "object" || !sample?.[Symbol.iterator] || "numRows" in sample) {
    refuse("A list of numbers", sample, 'For a table, use numbers(table, "dr") or statistics.');
  }
  const all = Array.isArray(sample) ? sample : [...sample], values = new Float64Array(all.length);
  if (typeof all[0] === "object" && all[0]) refuse("A number", all[0], "For rows, use statistics.");
  let count = 0;
  for (const value of all) if (!Number.isNaN(values[count] = value ?? NaN)) count++;
  return { values: values.subarray(0, count).sort(), missing: all.length - count };
}

export function quantileOfSorted(values: Float64Array, probability: number): number {
  if (values.length === 0) return NaN;
  const rank = probability * (values.length - 1), below = values[Math.floor(rank)];
  return below + (rank % 1) * (values[Math.ceil(rank)] - below);
}

/** Linear between order statistics (Hyndman and Fan's type 7). NaN for an empty sample. */
export function quantile(sample: Sample, probability: number): number {
  if (!(probability >= 0 && probability <= 1)) {
    throw new UsageError(`A quantile's probability lies between 0 and 1, not at ${probability}.`);
  }
  return quantileOfSorted(sortedValues(sample).values, probability);
}

/**
 * The usual statistics, skipping and counting missing values. Those that do not exist are NaN.
 *
 * @example
 * ```ts
 * const { mean, max, missing } = summarize([3, NaN, 5]);
 * console.log(mean, max, missing); // 4 5 1
 * ```
 */
export function summarize(sample: Sample): Summary {
  const { values, missing } = sortedValues(sample), count = values.length;
  const mean = values.reduce((sum, value) => sum + value, 0) / count;
  const scatter = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return {
    count,
    missing,
    mean,
    std: count > 1 ? Math.sqrt(scatter / (count - 1)) : NaN,
    rms: Math.sqrt(mean * mean + scatter / count),
    min: values[0] ?? NaN,
    median: quantileOfSorted(values, 0.5),
    p95: quantileOfSorted(values, 0.95),
    max: values.at(-1) ?? NaN,
  };
}
