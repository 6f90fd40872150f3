import { checkOptions } from "../errors/arguments.ts";
import { DataError, UsageError } from "../errors/mod.ts";
import { type SatSelection, selectSats } from "../gnss/mod.ts";
import { Omissions } from "../gnss/omissions.ts";
import { overlappingAllan } from "../math/allan.ts";
import type { ResultTable } from "../tables/result.ts";
import { columnOf, numbers, type TableLike, toTable } from "../tables/table.ts";
import { Time, type TimeLike } from "../time/mod.ts";

/** What `clockStability` takes besides the clocks. */
export interface StabilityOptions {
  /** The column of clock offsets, s. Default: `clock`. */
  of?: string;
  /** Averaging times, s. Default: the spacing, doubled up to a quarter of the span. */
  taus?: readonly number[];
  /** Default: all. */
  sats?: SatSelection;
}

/** A time tag may miss the even spacing by this share of a step. */
const JITTER = 0.01;

/** One clock's offsets at their usual spacing, with NaN in the gaps. */
function evenlySpaced(samples: [time: number, offset: number][]) {
  const times = samples.map(([time]) => time).sort((a, b) => a - b);
  const steps = Float64Array.from(times.slice(1), (time, k) => time - times[k]).sort();
  const step = Number(steps[(steps.length - 1) >> 1].toFixed(3));
  if (steps[0] === 0 || step === 0) {
    throw new DataError("A clock has two values at one time. Give one series for each satellite.");
  }
  const offsets = new Float64Array(Math.round((times.at(-1)! - times[0]) / step) + 1).fill(NaN);
  let uneven = 0;
  for (const [time, offset] of samples) {
    const place = (time - times[0]) / step;
    if (Math.abs(place - Math.round(place)) <= JITTER) offsets[Math.round(place)] = offset;
    else uneven++;
  }
  return { step, offsets, uneven };
}

function lagsFor(taus: readonly number[] | undefined, step: number, length: number): number[] {
  const octaves = Math.max(1, Math.floor(Math.log2(length / 4)) + 1);
  if (taus === undefined) return Array.from({ length: octaves }, (_, k) => 2 ** k);
  return [taus].flat().map((tau) => {
    const lag = Math.round(tau / step);
    if (lag >= 1 && Math.abs(tau / step - lag) < 1e-9) return lag;
    throw new UsageError(`An averaging time is a multiple of the spacing, ${step} s, not ${tau}.`);
  });
}

/**
 * The overlapping Allan deviation `adev` at each averaging time `tau`, from so many `samples`, of
 * each satellite in a clock or SP3 file, of a solution's receiver, or of any table with `time` and
 * `clock`. Gaps are stepped over and no drift is removed. States hold the periodic relativistic
 * term, which files do not.
 *
 * @example
 * ```ts
 * const clocks = load("data/sample/*clocks*", "rinex-clock");
 * display(clockStability(clocks, { sats: "G01", taus: [30, 300] }));
 * ```
 */
export function clockStability(clocks: TableLike, options: StabilityOptions = {}): ResultTable {
  checkOptions("clockStability", options, "of taus sats");
  const table = toTable(clocks).ungroup(), values = numbers(table, options.of ?? "clock");
  const order = table.indices(), time = columnOf(table, "time"), names = table.column("sat");
  const bySat = Map.groupBy(values.keys(), (k): string => names?.at(order[k]) ?? "receiver");
  const omissions = new Omissions(), seconds = new Map<TimeLike, number>();
  let origin: Time;
  const secondsAt = (k: number) => {
    const tag: TimeLike = time.at(order[k]);
    if (!seconds.has(tag)) seconds.set(tag, Time.from(tag).since(origin ??= Time.from(tag)));
    return seconds.get(tag)!;
  };
  const results = selectSats([...bySat.keys()], options.sats).flatMap((sat) => {
    const all = bySat.get(sat)!, present = all.filter((k) => !Number.isNaN(values[k]));
    omissions.add(sat, "no clock", all.length - present.length);
    if (present.length < 3) {
      omissions.add(sat, "too few epochs", present.length);
      return [];
    }
    const { step, offsets, uneven } = evenlySpaced(present.map((k) => [secondsAt(k), values[k]]));
    omissions.add(sat, "off the even spacing", uneven);
    return lagsFor(options.taus, step, offsets.length).map((lag) => {
      const { deviation, samples } = overlappingAllan(offsets, step, lag);
      const adev = samples > 0 ? deviation : null;
      return { ...names && { sat, system: sat[0] }, tau: lag * step, adev, samples };
    });
  });
  if (results.length === 0) {
    throw new DataError(`No clock${options.sats ? ` of ${options.sats}` : ""} has three values.`);
  }
  return Object.assign(toTable(results), { omitted: omissions.list() });
}
