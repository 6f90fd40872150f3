import type { Motion } from "../../frames/mod.ts";
import { GPS_CONSTANTS, type OrbitConstants, orbitConstants } from "../../gnss/mod.ts";
import { add, cross, rotateX, rotateZ, scale, type Vec3 } from "../../math/mod.ts";
import { systemTimeScale, type Time } from "../../time/mod.ts";
import { glonassAcceleration } from "./glonass.ts";
import { BEIDOU_GEO_TILT, eccentricAnomaly, usesTiltedFrame } from "./kepler.ts";
import type { KeplerianOrbit } from "./records.ts";

/** A quantity with its first and second derivatives in time. */
type Rates = readonly [value: number, rate: number, acceleration: number];

/** Radius, argument of latitude and inclination, with their harmonic corrections. */
function planeRates(orbit: KeplerianOrbit, tk: number, gm: number): Record<"r" | "u" | "i", Rates> {
  const { e, aDot = 0, deltaNDot = 0 } = orbit;
  const a = orbit.sqrtA ** 2 + aDot * tk, n = Math.sqrt(gm) / orbit.sqrtA ** 3 + orbit.deltaN;
  const E = eccentricAnomaly(orbit.m0 + (n + deltaNDot * tk / 2) * tk, e);
  // q = r/a on the plain ellipse.
  const q = 1 - e * Math.cos(E), EDot = (n + deltaNDot * tk) / q, qDot = e * Math.sin(E) * EDot;
  const EDdot = (deltaNDot - qDot * EDot) / q;
  const qDdot = e * (Math.cos(E) * EDot ** 2 + Math.sin(E) * EDdot);
  const minorAxis = Math.sqrt(1 - e * e);
  const phi = Math.atan2(minorAxis * Math.sin(E), Math.cos(E) - e) + orbit.omega;
  const phiDot = minorAxis * EDot / q, phiDdot = (minorAxis * EDdot - phiDot * qDot) / q;

  const corrected = ([value, rate, acceleration]: Rates, cs: number, cc: number): Rates => {
    const term = cs * Math.sin(2 * phi) + cc * Math.cos(2 * phi);
    const slope = 2 * (cs * Math.cos(2 * phi) - cc * Math.sin(2 * phi));
    return [
      value + term,
      rate + slope * phiDot,
      acceleration + slope * phiDdot - 4 * term * phiDot ** 2,
    ];
  };
  return {
    r: corrected([a * q, aDot * q + a * qDot, 2 * aDot * qDot + a * qDdot], orbit.crs, orbit.crc),
    u: corrected([phi, phiDot, phiDdot], orbit.cus, orbit.cuc),
    i: corrected([orbit.i0 + orbit.iDot * tk, orbit.iDot, 0], orbit.cis, orbit.cic),
  };
}

/** A vector with its first and second derivatives. */
type Path = readonly [Vec3, Vec3, Vec3];

/** The path after a turn about x or z through an angle that changes with time. */
function turned([p, v, a]: Path, about: "x" | "z", [angle, rate, acceleration]: Rates): Path {
  const axis: Vec3 = about === "x" ? [1, 0, 0] : [0, 0, 1];
  const rotate = about === "x" ? rotateX : rotateZ, swept = cross(axis, p);
  const coriolisAndCentripetal = scale(cross(axis, add(scale(v, 2), scale(swept, rate))), rate);
  return [
    rotate(p, angle),
    rotate(add(v, scale(swept, rate)), angle),
    rotate(add(add(a, coriolisAndCentripetal), scale(swept, acceleration)), angle),
  ];
}

/** Earth-fixed acceleration (m/s²): the exact second derivative of `keplerianState`'s position. */
export function keplerianAcceleration(
  orbit: KeplerianOrbit,
  time: Time,
  { gm, earthRate }: OrbitConstants = orbitConstants(orbit.sat),
): Vec3 {
  const tk = time.since(orbit.toe), { r, u, i } = planeRates(orbit, tk, gm);
  const node = orbit.omega0 + orbit.omegaDot * tk -
    earthRate * orbit.toe.secondOfWeek(systemTimeScale(orbit.sat));
  let path: Path = [[r[0], 0, 0], [r[1], 0, 0], [r[2], 0, 0]];
  path = turned(turned(turned(path, "z", u), "x", i), "z", [node, orbit.omegaDot, 0]);
  if (usesTiltedFrame(orbit)) path = turned(path, "x", [BEIDOU_GEO_TILT, 0, 0]);
  return turned(path, "z", [-earthRate * tk, -earthRate, 0])[2];
}

/**
 * Earth-fixed acceleration (m/s²) from a state alone: central gravity, J2, Coriolis and centrifugal
 * terms, as in IS-GPS-200, table 20-IV. It lacks the Sun and Moon, which add a few µm/s².
 */
export function accelerationFromState(
  { position, velocity }: Motion,
  constants: OrbitConstants = GPS_CONSTANTS,
): Vec3 {
  const out = new Float64Array(3);
  const forces = glonassAcceleration([0, 0, 0], {
    radius: 6_378_137,
    j2: 0.0010826262,
    ...constants,
  });
  forces(0, Float64Array.of(...position, ...velocity), out);
  return [out[0], out[1], out[2]];
}
