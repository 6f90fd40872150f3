// Equation numbers are those of SVOEVP's ICD, draft 3.0 (NPK SPP, Moscow, 2010).
import { add, type Axes, fromAxes, scale, type Vec3 } from "../../math/mod.ts";
import { nominalAttitude } from "../antennas/attitude.ts";

/** The ICD's antenna offsets (m), for `svoevpPhaseCentre`: GLONASS (11F654) and GLONASS-M (14F113). */
export const SVOEVP_ANTENNA_OFFSETS: Readonly<Record<"11F654" | "14F113", Vec3>> = {
  "11F654": [-1.62, 0, 0],
  "14F113": [-2.083, 0.545, 0],
};

/** The offsets (m) by type of satellite that SVOEVP states in the comments of SP3 and clock files. */
export function svoevpAntennaOffsets(comments: readonly string[]): Map<string, Vec3> {
  const offsets = new Map<string, Vec3>();
  for (const comment of comments) {
    const [, letter, list = ""] = /([XYZ])-OFFSET *\(M\) *:(.*)/.exec(comment) ?? [];
    for (const [, type, value] of list.matchAll(/(\d+[A-Z]\d+) +(-?\d*\.\d+)/g)) {
      const offset: [number, number, number] = [...offsets.get(type) ?? [0, 0, 0] as const];
      offset["XYZ".indexOf(letter)] = Number(value);
      offsets.set(type, offset);
    }
  }
  return offsets;
}

/** Eq. 5.86–5.88: away from the Earth; across that towards the Sun; and along the solar panels. */
export function svoevpAxes(position: Vec3, sun: Vec3): Axes {
  const [x, y, z] = nominalAttitude(position, sun);
  return [scale(z, -1), x, scale(y, -1)];
}

/**
 * The antenna's position (m) from the centre of mass's and an offset as SVOEVP publishes it. Negate
 * `offset` to go back. This is eq. 5.85 with the sign of X reversed: as read it puts the antenna
 * on the side away from the Earth, while its Y agrees with the IGS's calibration.
 */
export function svoevpPhaseCentre(centreOfMass: Vec3, sun: Vec3, [x, y, z]: Vec3): Vec3 {
  return add(centreOfMass, fromAxes(svoevpAxes(centreOfMass, sun), [x, -y, -z]));
}
