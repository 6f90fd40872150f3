import { floorIndex } from "../../math/mod.ts";
import type { Grid, Time } from "../../time/mod.ts";
import { isHealthy } from "./records.ts";
import type { MissingReason, Rows, States } from "../states.ts";

/**
 * What to do with records flagged unhealthy. `skip` takes the nearest healthy record in reach;
 * `block` gives no state while an unhealthy record is the nearest, as a receiver would; `use`
 * ignores the flag.
 */
export type HealthPolicy = "skip" | "block" | "use";

interface Dated {
  sat: string;
  toe: Time;
  health: number;
}

/** Consecutive epochs of a grid that share a record, or a reason for having none. */
interface Run<Entry> {
  first: number;
  count: number;
  choice: Entry | MissingReason;
}

/** Records in order of reference time, one for each. */
class Sequence<Entry extends Dated> {
  readonly #records: Entry[];
  readonly #times: Float64Array;

  constructor(records: readonly Entry[]) {
    this.#records = [...new Map(records.map((record) => [record.toe.seconds, record])).values()]
      .sort((a, b) => a.toe.since(b.toe));
    this.#times = Float64Array.from(this.#records, ({ toe }) => toe.seconds + toe.fraction);
  }

  /** The times at which `nearest` may change its answer. */
  boundaries(reach: number): number[] {
    return [...this.#times].flatMap((
      time,
      k,
      times,
    ) => [time - reach, time + reach, (time + (times[k + 1] ?? time)) / 2]);
  }

  /** Halfway between two records, the later one is taken. */
  nearest(seconds: number, reach: number): Entry | undefined {
    const times = this.#times, before = floorIndex(times, seconds);
    const later = before < 0 || times[before + 1] - seconds <= seconds - times[before];
    const index = later ? before + 1 : before;
    return Math.abs(times[index] - seconds) <= reach ? this.#records[index] : undefined;
  }
}

/** Chooses among one satellite's records by nearest reference time. */
export class Timeline<Entry extends Dated> {
  readonly #all: Sequence<Entry>;
  readonly #candidates: Sequence<Entry>;
  readonly #boundaries: Float64Array;

  /**
   * @param records Of those that share a reference time, the last is used.
   * @param reach How far from its reference time a record may be used, s.
   */
  constructor(records: readonly Entry[], readonly reach: number, readonly policy: HealthPolicy) {
    this.#all = new Sequence(records);
    const filtered = policy === "skip" && !records.every(isHealthy);
    this.#candidates = filtered ? new Sequence(records.filter(isHealthy)) : this.#all;
    const others = filtered ? this.#candidates.boundaries(reach) : [];
    this.#boundaries = new Float64Array(this.#all.boundaries(reach).concat(others)).sort();
  }

  /** Fills one satellite's rows: `evaluate` gets each stretch of epochs that shares a record. */
  fill(out: States, firstRow: number, evaluate: (record: Entry, rows: Rows) => void): void {
    const { origin, offsets } = out.epochs;
    for (const { first, count, choice } of this.#runs(out.epochs)) {
      if (typeof choice === "string") out.skip(firstRow + first, count, choice);
      else {evaluate(choice, {
          out,
          firstRow: firstRow + first,
          origin,
          offsets: offsets.subarray(first, first + count),
        });}
    }
  }

  choose(time: Time): Entry | MissingReason {
    return this.#choose(time.seconds + time.fraction);
  }

  /** Splits a grid by choice, choosing only once between two boundaries. */
  #runs({ origin, offsets }: Grid): Run<Entry>[] {
    const start = origin.seconds + origin.fraction, runs: Run<Entry>[] = [];
    for (let first = 0, end = 0; first < offsets.length; first = end) {
      const seconds = start + offsets[first], choice = this.#choose(seconds);
      const index = floorIndex(this.#boundaries, seconds);
      const low = this.#boundaries[index] ?? -Infinity,
        high = this.#boundaries[index + 1] ?? Infinity;
      end = first + 1;
      if (seconds > low) {
        while (end < offsets.length && start + offsets[end] > low && start + offsets[end] < high) {
          end++;
        }
      }
      const last = runs.at(-1);
      if (last?.choice === choice) last.count += end - first;
      else runs.push({ first, count: end - first, choice });
    }
    return runs;
  }

  #choose(seconds: number): Entry | MissingReason {
    const record = this.#candidates.nearest(seconds, this.reach);
    if (record && (this.policy === "use" || isHealthy(record))) return record;
    return this.#all.nearest(seconds, this.reach) ? "unhealthy" : "no record in reach";
  }
}
