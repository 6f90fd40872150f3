import { refuse } from "../errors/arguments.ts";
import { UsageError } from "../errors/mod.ts";

/** The overlapping Allan deviation of clock errors (s) that are `step` s apart, at `lag` steps. */
export function allanDeviation(offsets: ArrayLike<number>, step: number, lag: number): number {
  if (typeof offsets?.[0] !== "number" && offsets?.length !== 0) {
    refuse("A list of clock offsets", offsets, "For a file or a table, use clockStability.");
  }
  if (!(step > 0)) refuse("A positive step in seconds", step);
  return overlappingAllan(offsets, step, lag).deviation;
}

/** The same, with the number of second differences that went into it. */
export function overlappingAllan(
  offsets: ArrayLike<number>,
  step: number,
  lag: number,
): { deviation: number; samples: number } {
  if (!Number.isInteger(lag) || lag < 1) {
    throw new UsageError(`The lag must be a whole number of steps, not ${lag}.`);
  }
  let sum = 0, count = 0;
  for (let k = 2 * lag; k < offsets.length; k++) {
    const curvature = offsets[k] - 2 * offsets[k - lag] + offsets[k - 2 * lag];
    if (Number.isNaN(curvature)) continue;
    sum += curvature * curvature;
    count++;
  }
  return { deviation: Math.sqrt(sum / (2 * count)) / (lag * step), samples: count };
}
