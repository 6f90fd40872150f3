import { refuse } from "../errors/arguments.ts";
import { checkElevation } from "../frames/geodetic.ts";
import type { LookAngles, Motion } from "../frames/mod.ts";
import { SPEED_OF_LIGHT } from "../gnss/mod.ts";
import { NormalEquations } from "../math/estimation/normal_equations.ts";
import { dot, scale, subtract, unit, type Vec3 } from "../math/mod.ts";

// Equation numbers are those of Sanz Subirana et al. (2013), GNSS Data Processing, vol. I.

/** By how much the geometry multiplies a range error. */
export interface Dop {
  gdop: number;
  pdop: number;
  hdop: number;
  vdop: number;
  /** Of the first satellite's clock, where there are several. */
  tdop: number;
}

/** A satellite's direction, rad. Satellites with the same `system` share a receiver clock. */
export interface SkyDirection extends Pick<LookAngles, "azimuth" | "elevation"> {
  system?: string;
}

/** G in east, north, up and one clock column for each `system`, in order of appearance. */
export function geometryMatrix(sky: readonly SkyDirection[]): number[][] {
  if (!Array.isArray(sky) || sky.some((one) => one?.azimuth === undefined)) {
    refuse("A list of { azimuth, elevation }", sky, "Give sky.at(time), or use sky.dop().");
  }
  for (const { elevation } of sky) checkElevation(elevation);
  const clocks = [...new Set(sky.map(({ system }) => system))];
  return sky.map(({ azimuth, elevation, system }) => [
    -Math.cos(elevation) * Math.sin(azimuth),
    -Math.cos(elevation) * Math.cos(azimuth),
    -Math.sin(elevation),
    ...clocks.map((clock) => clock === system ? 1 : 0),
  ]);
}

/** Dilution of precision (6.46–51). Every value is infinite if the sky cannot fix a position. */
export function dilutionOfPrecision(sky: readonly SkyDirection[]): Dop {
  const rows = geometryMatrix(sky), size = rows[0]?.length ?? 4;
  const equations = new NormalEquations(size);
  for (const row of rows) equations.add(row, 0);
  const solvable = rows.length >= size && equations.solve();
  const [east, north, up, time] = [0, 1, 2, 3].map((k) =>
    solvable ? equations.variance(k) : Infinity
  );
  return {
    gdop: Math.sqrt(east + north + up + time),
    pdop: Math.sqrt(east + north + up),
    hdop: Math.sqrt(east + north),
    vdop: Math.sqrt(up),
    tdop: Math.sqrt(time),
  };
}

/** How fast the distance to a satellite grows, m/s (appendix E). */
export function geometricRangeRate(satellite: Motion, receiver: Motion): number {
  const sight = unit(subtract(satellite.position, receiver.position));
  return dot(sight, subtract(satellite.velocity, receiver.velocity));
}

/**
 * A row of G: the pseudorange's derivatives by x, y, z and the receiver's clock in metres
 * (appendix E). The clock's is 1 if the emission time comes from the pseudorange, and 1 − ρ̇/c if it
 * comes from the geometry, since the clock then also moves the satellite.
 */
export function rangeJacobian(
  satellite: Motion,
  receiver: Vec3,
  emissionTime: "pseudorange" | "geometric" = "pseudorange",
): [number, number, number, number] {
  const rate = emissionTime === "geometric"
    ? geometricRangeRate(satellite, { position: receiver, velocity: [0, 0, 0] })
    : 0;
  return [...scale(unit(subtract(satellite.position, receiver)), -1), 1 - rate / SPEED_OF_LIGHT];
}
