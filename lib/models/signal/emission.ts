import { type Place, positionOf } from "../../frames/geodetic.ts";
import { EARTH_RATE, SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { distance, rotateZ, type Vec3 } from "../../math/mod.ts";
import type { OrbitSource, State } from "../../orbit/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";

/** When a signal left, in system time, and the satellite in the Earth-fixed frame of that instant. */
export interface Emission {
  time: Time;
  state: State;
}

/**
 * The emission of a signal from its pseudorange (m), whatever the receiver's clock error and
 * position. Null without an orbit, a clock or a range. Sanz Subirana et al. (2013), eq. 5.6.
 * @param timeTag The reception time on the receiver's clock.
 */
export function emissionFromPseudorange(
  source: Pick<OrbitSource, "at">,
  sat: string,
  timeTag: TimeLike,
  pseudorange: number,
): Emission | null {
  timeTag = Time.from(timeTag);
  if (!Number.isFinite(pseudorange)) return null;
  const onSatelliteClock = timeTag.plus(-pseudorange / SPEED_OF_LIGHT);
  const clock = source.at(sat, onSatelliteClock)?.clock ?? NaN;
  if (Number.isNaN(clock)) return null;
  const time = onSatelliteClock.plus(-clock), state = source.at(sat, time);
  return state && { time, state };
}

/**
 * The emission of a signal by iterating the light time to a known receiver; null without an orbit.
 * Sanz Subirana et al. (2013), eq. 5.7–5.9.
 * @param reception In system time: the time tag less the receiver's clock offset.
 */
export function emissionFromGeometry(
  source: Pick<OrbitSource, "at">,
  sat: string,
  reception: TimeLike,
  place: Place,
): Emission | null {
  reception = Time.from(reception);
  const receiver = positionOf(place);
  // Each pass gains five digits, the ratio of the range rate to the speed of light.
  let travel = 0.075;
  for (let pass = 0;; pass++) {
    const time = reception.plus(-travel), state = source.at(sat, time);
    if (!state) return null;
    const next = distance(atReception(state.position, receiver), receiver) / SPEED_OF_LIGHT;
    if (!(Math.abs(next - travel) > 1e-11) || pass === 5) return { time, state };
    travel = next;
  }
}

/**
 * A satellite's position at emission, in the Earth-fixed frame of the reception: the Earth turns
 * while the signal travels. Sanz Subirana et al. (2013), eq. 5.11–5.13.
 */
export function atReception(satellite: Vec3, receiver: Vec3, earthRate = EARTH_RATE): Vec3 {
  return rotateZ(satellite, -earthRate * distance(satellite, receiver) / SPEED_OF_LIGHT);
}

/** What `atReception` adds to the range (m), to first order, which is within a millimetre. */
export function sagnacRange(satellite: Vec3, receiver: Vec3, earthRate = EARTH_RATE): number {
  return earthRate * (satellite[0] * receiver[1] - satellite[1] * receiver[0]) / SPEED_OF_LIGHT;
}
