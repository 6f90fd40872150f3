import type { Ephemeris } from "./records.ts";
import { type BroadcastOptions, BroadcastOrbits } from "./source.ts";

/** The options of `ValidBroadcastOrbits`. */
export type ValidRecordOptions = Pick<BroadcastOptions, "messages" | "selection">;

/** Broadcast orbits for judging the broadcast itself: `BroadcastOrbits` with `span: "fitted"`. */
export class ValidBroadcastOrbits extends BroadcastOrbits {
  constructor(records: readonly Ephemeris[], options: ValidRecordOptions = {}) {
    super(records, { ...options, span: "fitted" });
  }
}
