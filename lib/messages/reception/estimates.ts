// What trials of reception say, with 95% intervals: error rates, a threshold, and percentiles of a wait.
import { UsageError } from "../../errors/mod.ts";
import { SUBFRAME_SECONDS } from "../galileo/schedule.ts";
import { type CedRunOptions, simulateCed } from "./run.ts";
import type { CedExperiment } from "./trial.ts";

const Z = 1.96;

/** Fewer trials than this take less time than starting the workers. */
const WORTH_WORKERS = 1000;

/** The share of subframes that did not give the right CED, with Wilson's 95% interval. */
export interface CedErrorRate {
  cn0: number;
  trials: number;
  errors: number;
  /** The trials in which a decoder, on the way, accepted a wrong CED. */
  misled: number;
  rate: number;
  low: number;
  high: number;
}

/** How `cedErrorCurve` climbs. */
export interface CedCurveOptions extends CedRunOptions {
  /** From one C/N0 to the next, dB. Default: 0.5. */
  stepDb?: number;
  /** A point grows by half until it has this many failures, or all its `trials`. Default: 20. */
  errors?: number;
  /** The error rate of the threshold. Default: 0.01. */
  target?: number;
}

/** The CED error rate against C/N0, and where it crosses the target (dB-Hz). */
export interface CedErrorCurve {
  points: CedErrorRate[];
  threshold: { cn0: number; low: number; high: number };
  /** How much less C/N0 this needs than `other`, dB. The intervals add in quadrature. */
  gainOver(other: CedErrorCurve): { gain: number; low: number; high: number };
}

async function errorRate(
  experiment: CedExperiment,
  enough: number,
  options: CedRunOptions,
): Promise<CedErrorRate> {
  let trials = 0, errors = 0, misled = 0;
  while (errors < enough && trials < experiment.trials) {
    const more = Math.min(Math.max(enough, trials >> 1), experiment.trials - trials);
    const [outcome] = await simulateCed([
      {
        ...experiment,
        start: "subframe",
        limit: SUBFRAME_SECONDS,
        firstTrial: trials,
        trials: more,
      },
    ], more >= WORTH_WORKERS ? options : { ...options, workers: 0 });
    trials += more;
    errors += outcome.seconds.filter((seconds) => seconds === Infinity).length;
    misled += outcome.misled;
  }
  const rate = errors / trials, centre = (errors + Z * Z / 2) / (trials + Z * Z);
  const half = Z * Math.sqrt(errors * (1 - rate) + Z * Z / 4) / (trials + Z * Z);
  const low = errors ? centre - half : 0;
  return { cn0: experiment.cn0, trials, errors, misled, rate, low, high: centre + half };
}

/**
 * The CED error rate of one whole subframe, from the experiment's C/N0 upward until it is below the
 * target. The threshold is where it crosses, with the rate's logarithm taken as straight between the
 * last two points; `low` and `high` are the same crossing of their intervals.
 */
export async function cedErrorCurve(
  experiment: CedExperiment,
  { stepDb = 0.5, errors = 20, target = 0.01, ...options }: CedCurveOptions = {},
): Promise<CedErrorCurve> {
  if (!(stepDb > 0 && Number.isInteger(errors) && errors > 0 && experiment.trials * target >= 1)) {
    throw new UsageError(
      "An error curve needs a step above zero, a whole number of errors, and 1/target trials or more.",
    );
  }
  const points: CedErrorRate[] = [];
  do {
    const cn0 = experiment.cn0 + stepDb * points.length;
    points.push(await errorRate({ ...experiment, cn0 }, errors, options));
  } while (points.at(-1)!.rate >= target);
  if (points.length < 2) {
    throw new UsageError(
      `The rate is already below ${target} at ${experiment.cn0} dB-Hz. Start lower.`,
    );
  }
  const crossing = (column: "rate" | "low" | "high") => {
    // No failure at all stands for half of one, or for a twentieth at the lower limit.
    const [above, below] = points.slice(-2).map((point) =>
      Math.log(Math.max(point[column], (column === "low" ? 0.05 : 0.5) / point.trials) / target)
    );
    return points.at(-2)!.cn0 + stepDb * above / (above - below);
  };
  const own = { cn0: crossing("rate"), low: crossing("low"), high: crossing("high") };
  return {
    points,
    threshold: own,
    gainOver({ threshold: other }) {
      const gain = other.cn0 - own.cn0;
      const low = gain - Math.hypot(other.cn0 - other.low, own.high - own.cn0);
      return { gain, low, high: gain + Math.hypot(other.high - other.cn0, own.cn0 - own.low) };
    },
  };
}

/**
 * The median and the 95th percentile of waiting times, to 1 ms, with 95% intervals from order
 * statistics. One that falls among the trials which never ended is null.
 */
export function waitPercentiles(
  seconds: ArrayLike<number>,
): Record<`p${50 | 95}${"" | "_low" | "_high"}`, number | null> {
  const sorted = Float64Array.from(seconds).sort(), count = sorted.length;
  const at = (share: number, sigmas = 0) => {
    const rank = count * share + sigmas * Math.sqrt(count * share * (1 - share));
    const value = sorted[Math.max(0, Math.min(count - 1, Math.ceil(rank) - 1))];
    return value < Infinity ? Number(value.toFixed(3)) : null;
  };
  return {
    ...{ p50: at(0.5), p95: at(0.95) },
    ...{ p50_low: at(0.5, -Z), p50_high: at(0.5, Z), p95_low: at(0.95, -Z), p95_high: at(0.95, Z) },
  };
}
