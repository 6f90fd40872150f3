import { sunPosition } from "../../frames/mod.ts";
import { EARTH_RATE, isBeidouGeo } from "../../gnss/mod.ts";
import type { Vec3 } from "../../math/mod.ts";
import { type AntennaCatalogue, ionosphereFreeOffset, phaseCentre } from "../../models/mod.ts";
import { relativisticClock, type States } from "../../orbit/mod.ts";
import { Time } from "../../time/mod.ts";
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
  offsets: SisreMethod["antennaOffsets"],
  bandsOf: BandsOf,
): AntennaUse[] {
  const found = sats.map((sat) => {
    const antenna = offsets === "none" ? undefined : catalogue?.satellite(sat, noon);
    const bands = bandsOf(sat, noon);
    const offset = antenna &&
      (offsets === "first-frequency"
        ? phaseCentre(antenna, sat, bands[0])?.offset
        : ionosphereFreeOffset(antenna, sat, bands));
    return { sat, antenna, offset };
  });
  const date = noon.date(), medians = new Map<string, number>();
  for (const [system, own] of Map.groupBy(found, ({ sat }) => sat[0])) {
    medians.set(system, quantile(own.map(({ offset }) => offset?.[2]), 0.5));
  }
  return found.map(({ sat, antenna, offset }) => {
    if (antenna && offset) {
      return { date, sat, status: "own", offset, source: antenna.source, notes: antenna.notes };
    }
    const z = medians.get(sat[0])!, status = Number.isNaN(z) ? "none" : "borrowed";
    return { date, sat, status, offset: [0, 0, z || 0], source: "", notes: [] };
  });
}

/**
 * Shifts a row by an offset on the satellite's axes: those of `nominalAttitude` under this Sun, or
 * without one those of `orbitNormalAttitude`. In both, z points down and y is normal to it and an aim.
 */
function shiftRow({ columns }: States, row: number, offset: Vec3, sun?: Vec3): void {
  const x = columns.x[row], y = columns.y[row], z = columns.z[row], vz = columns.vz[row];
  const vx = columns.vx[row] - EARTH_RATE * y, vy = columns.vy[row] + EARTH_RATE * x;
  const aimX = sun ? sun[0] : vx, aimY = sun ? sun[1] : vy, aimZ = sun ? sun[2] : vz;
  const nx = aimY * z - aimZ * y, ny = aimZ * x - aimX * z, nz = aimX * y - aimY * x;
  const radius = Math.sqrt(x * x + y * y + z * z), down = offset[2] / radius;
  const normal = Math.sqrt(nx * nx + ny * ny + nz * nz) || 1;
  const ahead = offset[0] / (normal * radius), aside = offset[1] / normal;
  const dx = ahead * (y * nz - z * ny) + aside * nx - down * x;
  const dy = ahead * (z * nx - x * nz) + aside * ny - down * y;
  const dz = ahead * (x * ny - y * nx) + aside * nz - down * z;
  // The orbit's axes turn at r × v / r² against the stars, with v the inertial velocity.
  const inverse = 1 / (radius * radius);
  const wx = (y * vz - z * vy) * inverse, wy = (z * vx - x * vz) * inverse;
  const wz = (x * vy - y * vx) * inverse - EARTH_RATE;
  columns.x[row] += dx;
  columns.y[row] += dy;
  columns.z[row] += dz;
  columns.vx[row] += wy * dz - wz * dy;
  columns.vy[row] += wz * dx - wx * dz;
  columns.vz[row] += wx * dy - wy * dx;
}

/**
 * Moves precise states, in place, to the antenna that their clocks refer to. The offset's velocity
 * follows the orbit but not the yaw turns, which move no range by more than a fifth of their size.
 */
export function moveToAntennas(
  states: States,
  catalogue: AntennaCatalogue | undefined,
  offsets: SisreMethod["antennaOffsets"],
  bandsOf: BandsOf,
): AntennaUse[] {
  const { epochs, sats, columns: { x, vx } } = states;
  const byDate = new Map<string, AntennaUse[]>(), isGeo = sats.map(isBeidouGeo);
  epochs.dates().forEach((date, k) => {
    const sun = sunPosition(epochs.at(k));
    if (!byDate.has(date)) {
      byDate.set(date, offsetsOn(Time.parse(date).plus(43_200), sats, catalogue, offsets, bandsOf));
    }
    byDate.get(date)!.forEach(({ status, offset }, s) => {
      const row = s * epochs.length + k;
      if (status === "none" || Number.isNaN(x[row] + vx[row])) return;
      shiftRow(states, row, offset, isGeo[s] ? undefined : sun);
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
