import { floorIndex } from "../../math/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import type { MissingReason, States } from "../states.ts";
import { type Ephemeris, isHealthy } from "./records.ts";
import { BroadcastOrbits } from "./source.ts";

/**
 * Seconds before and after its reference time for which a record is meant; two hours each way for
 * the rest. A Galileo record is sent after its reference time, and is poor before it.
 */
const SPANS: Record<string, readonly [number, number]> = {
  R: [900, 900],
  E: [0, 10_800],
  C: [3600, 3600],
  J: [3600, 3600],
};

export interface ValidRecordOptions {
  messages?: readonly Ephemeris["message"][];
  /**
   * Among the valid records: the `nearest` in reference time (the default), or the last one
   * `received` by then. That is a receiver's choice, but is only as good as the file's times.
   */
  selection?: "nearest" | "received";
}

/**
 * Broadcast orbits for judging the broadcast itself. A record is used only within the span
 * it is meant for, so a gap in a file is a gap and not an error of the system. A satellite has no
 * state while that record is unhealthy.
 */
export class ValidBroadcastOrbits extends BroadcastOrbits {
  readonly #bySat = new Map<string, { records: Ephemeris[]; times: number[] }>();
  readonly #selection: ValidRecordOptions["selection"];

  constructor(
    records: readonly Ephemeris[],
    { messages, selection = "nearest" }: ValidRecordOptions = {},
  ) {
    super(records, { messages, unhealthy: "use" });
    this.#selection = selection;
    for (const [sat, own] of Map.groupBy(records, (record) => record.sat)) {
      // The parent knows which message to prefer among those of one reference time.
      const preferred = [...new Set(own.flatMap(({ toe }) => super.record(sat, toe) ?? []))]
        .sort((a, b) => a.toe.since(b.toe));
      this.#bySat.set(sat, { records: preferred, times: preferred.map(({ toe }) => toe.seconds) });
    }
  }

  override record(sat: string, time: TimeLike): Ephemeris | null {
    const choice = this.#choose(sat, Time.from(time));
    return typeof choice === "string" ? null : choice;
  }

  protected override fill(sat: string, out: States, firstRow: number): void {
    [...out.epochs].forEach((time, k) => {
      const choice = this.#choose(sat, time);
      if (typeof choice === "string") out.skip(firstRow + k, 1, choice);
      else out.set(firstRow + k, this.evaluate(choice, time));
    });
  }

  #choose(sat: string, time: Time): Ephemeris | MissingReason {
    const { records = [], times = [] } = this.#bySat.get(sat) ?? {};
    const [before, after] = SPANS[sat[0]] ?? [7200, 7200];
    let best: Ephemeris | undefined, least = Infinity;
    for (let k = floorIndex(times, time.seconds + before); k >= 0; k--) {
      const { toe, transmitted = toe } = records[k], age = time.since(toe);
      if (age > after) break;
      const wait = this.#selection === "nearest" ? Math.abs(age) : time.since(transmitted);
      if (wait >= 0 && wait < least) [best, least] = [records[k], wait];
    }
    return !best ? "no record in reach" : isHealthy(best) ? best : "unhealthy";
  }
}
