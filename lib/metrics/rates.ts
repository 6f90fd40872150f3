import { UsageError } from "../errors/mod.ts";
import type { SatSelection } from "../gnss/mod.ts";
import { scale, subtract, type Vec3 } from "../math/mod.ts";
import type { BroadcastOrbits, States } from "../orbit/mod.ts";
import type { Grid, Time } from "../time/mod.ts";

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
 * Broadcast states with each velocity replaced by a central difference of positions, whose
 * truncation error is halfStep²/6 times the third derivative. Both ends come from the epoch's own
 * record, so a change of record adds nothing.
 */
export function differencedStates(
  source: BroadcastOrbits,
  epochs: Grid,
  halfStep: number,
  sats?: SatSelection,
): States {
  checkHalfStep(halfStep);
  const states = source.states(epochs, sats), times = [...epochs];
  states.sats.forEach((sat, s) =>
    times.forEach((time, k) => {
      const row = s * times.length + k, state = states.row(row), record = source.record(sat, time);
      if (!state || !record) return;
      const positionAt = (near: Time) => source.evaluate(record, near).position;
      states.set(row, { ...state, velocity: centralDifference(positionAt, time, halfStep) });
    })
  );
  return states;
}
