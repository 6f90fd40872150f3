import { floorIndex } from "../../math/mod.ts";
import type { Grid, Time } from "../../time/mod.ts";
import type { MissingReason, Rows, States } from "../states.ts";
import { isHealthy } from "./health.ts";
import type { Reach } from "./validity.ts";

/**
 * What to do with records flagged unhealthy. `block` gives no state while such a record is in force,
 * as a receiver would; `skip` takes the nearest healthy record in reach; `use` ignores the flag.
 */
export type HealthPolicy = "skip" | "block" | "use";

interface Dated {
  sat: string;
  toe: Time;
  health: number;
  transmitted?: Time;
}

/** How a timeline chooses. */
export interface ChoiceRule<Entry> {
  /** Default: without limit. */
  reach?: Reach;
  /** Default: `block`. */
  unhealthy?: HealthPolicy;
  /** Default: `nearest`. */
  selection?: "nearest" | "received";
  /** Why a record may not be used, if it may not. Default: by `isHealthy`. */
  faultOf?(record: Entry): MissingReason | undefined;
}

const secondsOf = (time: Time): number => time.seconds + time.fraction;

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
  /** When each record was received, if the choice goes by that. */
  readonly #received?: Float64Array;
  readonly #reach: Reach;

  constructor(records: readonly Entry[], { reach, selection }: ChoiceRule<Entry>) {
    const latest = new Map<number, Entry>();
    for (const record of records) latest.set(record.toe.seconds, record);
    this.#records = [...latest.values()].sort((a, b) => a.toe.seconds - b.toe.seconds);
    const column = (timeOf: (record: Entry) => Time) =>
      new Float64Array(this.#records.map((record) => secondsOf(timeOf(record))));
    this.#times = column(({ toe }) => toe);
    this.#reach = reach ?? [Infinity, Infinity];
    if (selection === "received") this.#received = column((one) => one.transmitted ?? one.toe);
  }

  /** The times at which `inForce` may change its answer. */
  boundaries(): number[] {
    const [before, after] = this.#reach, all: number[] = [];
    this.#times.forEach((time, k, times) => {
      const next = times[Math.min(k + 1, times.length - 1)];
      all.push(time - before, time + after, this.#received?.[k] ?? (time + next) / 2);
    });
    return all;
  }

  /** Of the records in reach, the nearest or the last received. A tie goes to the later. */
  inForce(seconds: number): Entry | undefined {
    const times = this.#times, received = this.#received, { 0: before, 1: after } = this.#reach;
    const last = floorIndex(times, seconds + before);
    let best: Entry | undefined, least = Infinity;
    const top = received ? last : Math.min(last, floorIndex(times, seconds) + 1);
    const bottom = received ? 0 : Math.max(0, top - 1);
    for (let k = top; k >= bottom && seconds - times[k] <= after; k--) {
      const wait = received ? seconds - received[k] : Math.abs(seconds - times[k]);
      if (!(wait >= 0 && wait < least)) continue;
      best = this.#records[k];
      least = wait;
    }
    return best;
  }
}

/** Chooses among one satellite's records: the one rule of ephemerides and almanacs. */
export class Timeline<Entry extends Dated> {
  readonly #all: Sequence<Entry>;
  readonly #candidates: Sequence<Entry>;
  readonly #boundaries: Float64Array;
  readonly #faultOf: (record: Entry) => MissingReason | undefined;

  /** @param records Of those that share a reference time, the last is used. */
  constructor(records: readonly Entry[], rule: ChoiceRule<Entry>) {
    const { unhealthy, faultOf = (record) => isHealthy(record) ? undefined : "unhealthy" } = rule;
    this.#faultOf = unhealthy === "use" ? () => undefined : faultOf;
    this.#all = new Sequence(records, rule);
    const filtered = unhealthy === "skip" && records.some(faultOf);
    this.#candidates = filtered
      ? new Sequence(records.filter((record) => !faultOf(record)), rule)
      : this.#all;
    const others = filtered ? this.#candidates.boundaries() : [];
    this.#boundaries = new Float64Array(this.#all.boundaries().concat(others)).sort();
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
    return this.#choose(secondsOf(time));
  }

  /** The record of each epoch, or null where there is none to use. */
  chooseEach(epochs: Grid): (Entry | null)[] {
    const chosen = new Array<Entry | null>(epochs.length);
    for (const { first, count, choice } of this.#runs(epochs)) {
      chosen.fill(typeof choice === "string" ? null : choice, first, first + count);
    }
    return chosen;
  }

  /** Splits a grid by choice, choosing only once between two boundaries. */
  #runs({ origin, offsets }: Grid): Run<Entry>[] {
    const start = secondsOf(origin), runs: Run<Entry>[] = [];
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
    const record = this.#candidates.inForce(seconds) ?? this.#all.inForce(seconds);
    return record ? this.#faultOf(record) ?? record : "no record in reach";
  }
}
