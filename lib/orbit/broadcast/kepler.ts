import { DataError } from "../../errors/mod.ts";
import { inertialVelocity, type Motion } from "../../frames/mod.ts";
import {
  isBeidouGeo,
  type OrbitConstants,
  orbitConstants,
  SPEED_OF_LIGHT,
} from "../../gnss/mod.ts";
import { radians, rotateX, rotateZ, wrapAngle } from "../../math/mod.ts";
import { systemTimeScale, Time, type TimeLike } from "../../time/mod.ts";
import type { KeplerianOrbit } from "./records.ts";
import type { State } from "../states.ts";

/** BeiDou gives GEO ephemerides in a frame tilted by this much, to keep them from zero inclination. */
export const BEIDOU_GEO_TILT: number = radians(5);

/**
 * Eccentric anomaly (rad) that solves Kepler's equation M = E − e·sin E.
 * Newton's method; IS-GPS-200, table 20-IV.
 */
export function eccentricAnomaly(meanAnomaly: number, eccentricity: number): number {
  const mean = wrapAngle(meanAnomaly);
  // Starting at ±π converges for every eccentricity; starting at M is quicker for small ones.
  let anomaly = eccentricity < 0.8 ? mean : Math.PI * Math.sign(mean);
  for (let pass = 0; pass < 50 && eccentricity >= 0 && eccentricity < 1; pass++) {
    const change = (mean - anomaly + eccentricity * Math.sin(anomaly)) /
      (1 - eccentricity * Math.cos(anomaly));
    anomaly += change;
    if (Math.abs(change) < 1e-12) return anomaly + (meanAnomaly - mean);
  }
  throw new DataError(
    `Kepler's equation has no solution for M = ${meanAnomaly} and e = ${eccentricity}: ` +
      "the eccentricity must be at least 0 and below 1.",
  );
}

/** Whether the elements refer to BeiDou's tilted GEO frame. Almanacs never do. */
export function usesTiltedFrame({ sat, message }: KeplerianOrbit): boolean {
  return message !== "almanac" && isBeidouGeo(sat);
}

/**
 * The state that Keplerian elements give at `time`, in the textbook form.
 * Position: IS-GPS-200, tables 20-IV and 30-II; BDS-SIS-ICD-B1I, table 5-11, for GEO satellites.
 * Velocity: Remondi (2004), with a true-anomaly rate that is regular at perigee.
 *
 * @example
 * ```ts
 * const file = load("data/sample/synthetic-navigation-2025-04-07.rnx.gz", "rinex-nav");
 * const record = file.records.filter(isKeplerian).find(({ sat }) => sat === "G12")!;
 * const { velocity } = keplerianState(record, record.toe.plus(600));
 * console.log(norm(velocity).toFixed(1)); // 2752.0
 * ```
 */
export function keplerianState(
  orbit: KeplerianOrbit,
  time: TimeLike,
  { gm, earthRate }: OrbitConstants = orbitConstants(orbit.sat),
): State {
  time = Time.from(time);
  const { e, aDot = 0, deltaNDot = 0 } = orbit;
  const tk = time.since(orbit.toe);
  const a0 = orbit.sqrtA ** 2, a = a0 + aDot * tk;
  const n = Math.sqrt(gm / a0 ** 3) + orbit.deltaN;

  const E = eccentricAnomaly(orbit.m0 + (n + deltaNDot * tk / 2) * tk, e);
  const sinE = Math.sin(E), cosE = Math.cos(E), minorAxis = Math.sqrt(1 - e * e);
  const EDot = (n + deltaNDot * tk) / (1 - e * cosE);
  const phi = Math.atan2(minorAxis * sinE, cosE - e) + orbit.omega;
  const phiDot = EDot * minorAxis / (1 - e * cosE);

  const sin2 = Math.sin(2 * phi), cos2 = Math.cos(2 * phi);
  const u = phi + orbit.cus * sin2 + orbit.cuc * cos2;
  const r = a * (1 - e * cosE) + orbit.crs * sin2 + orbit.crc * cos2;
  const i = orbit.i0 + orbit.iDot * tk + orbit.cis * sin2 + orbit.cic * cos2;
  const uDot = phiDot * (1 + 2 * (orbit.cus * cos2 - orbit.cuc * sin2));
  const rDot = aDot * (1 - e * cosE) + a * e * sinE * EDot +
    2 * phiDot * (orbit.crs * cos2 - orbit.crc * sin2);
  const iDot = orbit.iDot + 2 * phiDot * (orbit.cis * cos2 - orbit.cic * sin2);

  const xp = r * Math.cos(u), yp = r * Math.sin(u);
  const xpDot = rDot * Math.cos(u) - yp * uDot, ypDot = rDot * Math.sin(u) + xp * uDot;

  // In the tilted frame the Earth's turn since toe is applied after the tilt, not through the node.
  const tilted = usesTiltedFrame(orbit);
  const nodeDot = orbit.omegaDot - (tilted ? 0 : earthRate);
  const toeOfWeek = orbit.toe.secondOfWeek(systemTimeScale(orbit.sat));
  const node = orbit.omega0 + nodeDot * tk - earthRate * toeOfWeek;
  const sinNode = Math.sin(node), cosNode = Math.cos(node), sinI = Math.sin(i), cosI = Math.cos(i);

  const x = xp * cosNode - yp * cosI * sinNode, y = xp * sinNode + yp * cosI * cosNode;
  const inPlaneDot = ypDot * cosI - yp * sinI * iDot;
  const motion: Motion = {
    position: [x, y, yp * sinI],
    velocity: [
      xpDot * cosNode - inPlaneDot * sinNode - y * nodeDot,
      xpDot * sinNode + inPlaneDot * cosNode + x * nodeDot,
      ypDot * sinI + yp * cosI * iDot,
    ],
  };
  const { position, velocity } = tilted ? fromTiltedFrame(motion, earthRate, tk) : motion;

  const tc = time.since(orbit.toc);
  const relativity = -2 * Math.sqrt(gm) * e * orbit.sqrtA / SPEED_OF_LIGHT ** 2;
  return {
    position,
    velocity,
    clock: orbit.af0 + tc * (orbit.af1 + tc * orbit.af2) + relativity * sinE,
    drift: orbit.af1 + 2 * tc * orbit.af2 + relativity * cosE * EDot,
  };
}

function fromTiltedFrame(motion: Motion, earthRate: number, tk: number): Motion {
  const [position, velocity] = [motion.position, motion.velocity]
    .map((vector) => rotateZ(rotateX(vector, BEIDOU_GEO_TILT), -earthRate * tk));
  return { position, velocity: inertialVelocity({ position, velocity }, -earthRate) };
}
