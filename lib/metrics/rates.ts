import { UsageError } from "../errors/mod.ts";
import { scale, subtract, type Vec3 } from "../math/mod.ts";
import type { BroadcastOrbits, States } from "../orbit/mod.ts";
import type { Time } from "../time/mod.ts";

function checkHalfStep(halfStep: number): void {
  if (!(halfStep > 0 && halfStep < Infinity)) {
    throw new UsageError(`A difference needs a positive step in seconds, not ${halfStep}.`);
  }
}

/** The rate of a vector from its values `halfStep` seconds before and after `time`. */
export function centralDifference(
  vectorAt: (time: Time) => Vec3,
  time: Time,
  halfStep: number,
): Vec3 {
  checkHalfStep(halfStep);
  const change = subtract(vectorAt(time.plus(halfStep)), vectorAt(time.plus(-halfStep)));
  return scale(change, 1 / (2 * halfStep));
}

/**
 * Replaces, in place, each velocity of a source's states by a central difference of positions, whose
 * truncation error is halfStep²/6 times the third derivative. Both ends come from the epoch's own
 * record, so a change of record adds nothing.
 */
export function differenceVelocities(
  states: States,
  source: BroadcastOrbits,
  halfStep: number,
): States {
  checkHalfStep(halfStep);
  const [before, after] = [-halfStep, halfStep]
    .map((lead) => source.statesAhead(states.epochs, lead, states.sats).columns);
  for (const axis of ["x", "y", "z"] as const) {
    const rate = states.columns[`v${axis}`], from = before[axis], to = after[axis];
    for (let row = 0; row < rate.length; row++) rate[row] = (to[row] - from[row]) / (2 * halfStep);
  }
  return states;
}
