import { inertialVelocity, type Motion, sunPosition } from "../../frames/mod.ts";
import { EARTH_RATE, isBeidouGeo } from "../../gnss/mod.ts";
import { add, cross, dot, fromAxes, scale, subtract, type Vec3 } from "../../math/mod.ts";
import {
  type AntennaCatalogue,
  ionosphereFreeOffset,
  nominalAttitude,
  orbitNormalAttitude,
  phaseCentre,
} from "../../models/mod.ts";
import { relativisticClock, type States } from "../../orbit/mod.ts";
import type { Time } from "../../time/mod.ts";
import { quantile } from "../statistics.ts";
import type { SisreMethod } from "./method.ts";
import type { BandsOf } from "./signals.ts";

/** The antenna offset that one satellite was given on one day. */
export interface AntennaUse {
  date: string;
  sat: string;
  /** `borrowed` is the median z of the constellation's other satellites. */
  status: "own" | "borrowed" | "none";
  /** Body x, y and z, m. */
  offset: Vec3;
  source: string;
  notes: readonly string[];
}

/**
 * A satellite left at its centre of mass among corrected ones would seem metres wrong, so it borrows
 * their median. A constellation without any loses less: its clock datum absorbs the common part.
 */
function offsetsOn(
  noon: Time,
  sats: readonly string[],
  catalogue: AntennaCatalogue | undefined,
  method: SisreMethod,
  bandsOf: BandsOf,
): AntennaUse[] {
  const found = sats.map((sat) => {
    const antenna = method.antennaOffsets === "none" ? undefined : catalogue?.satellite(sat, noon);
    const bands = bandsOf(sat, noon);
    const offset = antenna &&
      (method.antennaOffsets === "first-frequency"
        ? phaseCentre(antenna, sat, bands[0])?.offset
        : ionosphereFreeOffset(antenna, sat, bands));
    return { sat, antenna, offset };
  });
  return found.map(({ sat, antenna, offset }) => {
    const date = noon.date();
    if (antenna && offset) {
      return { date, sat, status: "own", offset, source: antenna.source, notes: antenna.notes };
    }
    const z = quantile(
      found.map((other) => other.sat[0] === sat[0] ? other.offset?.[2] : null),
      0.5,
    );
    const status = Number.isNaN(z) ? "none" : "borrowed";
    return { date, sat, status, offset: [0, 0, z || 0], source: "", notes: [] };
  });
}

/** The rate (rad/s) at which the orbit's axes turn in the Earth-fixed frame. */
function frameRate(motion: Motion): Vec3 {
  const { position } = motion;
  const orbital = scale(cross(position, inertialVelocity(motion)), 1 / dot(position, position));
  return subtract(orbital, [0, 0, EARTH_RATE]);
}

/**
 * Moves precise states, in place, to the antenna that their clocks refer to. The offset's velocity
 * follows the orbit but not the yaw turns, which move no range by more than a fifth of their size.
 */
export function moveToAntennas(
  states: States,
  catalogue: AntennaCatalogue | undefined,
  method: SisreMethod,
  bandsOf: BandsOf,
): AntennaUse[] {
  const { epochs, sats } = states, byDate = new Map<string, AntennaUse[]>();
  [...epochs].forEach((time, k) => {
    const date = time.date(), sun = sunPosition(time);
    if (!byDate.has(date)) {
      byDate.set(date, offsetsOn(time.startOfDay().plus(43_200), sats, catalogue, method, bandsOf));
    }
    byDate.get(date)!.forEach(({ sat, status, offset }, s) => {
      const row = s * epochs.length + k, state = states.row(row);
      if (!state || status === "none" || Number.isNaN(state.velocity[0])) return;
      const body = isBeidouGeo(sat)
        ? orbitNormalAttitude(state)
        : nominalAttitude(state.position, sun);
      const shift = fromAxes(body, offset);
      states.set(row, {
        ...state,
        position: add(state.position, shift),
        velocity: add(state.velocity, cross(frameRate(state), shift)),
      });
    });
  });
  return [...byDate.values()].flat();
}

/** Takes the periodic relativistic term back out of the clocks, in place. */
export function removeRelativity(states: States): void {
  for (let row = 0; row < states.length; row++) {
    const state = states.row(row);
    if (state) states.columns.clock[row] -= relativisticClock(state);
  }
}
