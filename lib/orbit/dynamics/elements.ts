import { DataError } from "../../errors/mod.ts";
import type { Motion } from "../../frames/mod.ts";
import { EARTH_GM } from "../../gnss/mod.ts";
import {
  cross,
  dot,
  modulo,
  norm,
  rotateX,
  rotateZ,
  type Vec3,
  wrapAngle,
} from "../../math/mod.ts";
import { eccentricAnomaly } from "../broadcast/kepler.ts";
import { EARTH_J2, GRAVITY_RADIUS } from "./geopotential.ts";

/** The ellipse of two-body motion and the place on it. Metres and radians. */
export interface OrbitalElements {
  /** Semi-major axis. */
  a: number;
  e: number;
  inclination: number;
  /** Right ascension of the ascending node. */
  node: number;
  /** Argument of perigee. */
  perigee: number;
  meanAnomaly: number;
}

/** Below this eccentricity or sine of inclination, the perigee or the node is rounding noise. */
const DEGENERATE = 1e-13;

/** The true anomaly (rad) at an eccentric anomaly, in the same revolution. */
export function trueAnomaly(eccentric: number, e: number): number {
  const angle = Math.atan2(Math.sqrt(1 - e * e) * Math.sin(eccentric), Math.cos(eccentric) - e);
  return eccentric + wrapAngle(angle - eccentric);
}

/** Seconds for one revolution with this semi-major axis (m): Kepler's third law. */
export function orbitalPeriod(a: number, gm: number = EARTH_GM): number {
  return 2 * Math.PI * Math.sqrt(a ** 3 / gm);
}

/**
 * The ellipse that touches an inertial state, with angles in [0, 2π). An equatorial orbit has its
 * node at zero, and a circular one its perigee. Sanz Subirana et al. (2013), C.1.
 */
export function osculatingElements(
  { position, velocity }: Motion,
  gm: number = EARTH_GM,
): OrbitalElements {
  const r = norm(position), momentum = cross(position, velocity);
  const a = 1 / (2 / r - dot(velocity, velocity) / gm);
  const eCos = 1 - r / a, eSin = dot(position, velocity) / Math.sqrt(gm * a);
  const e = Math.hypot(eCos, eSin), tilt = Math.hypot(momentum[0], momentum[1]);
  if (!(e < 1 && norm(momentum) > 0)) {
    throw new DataError(
      `A speed of ${norm(velocity)} m/s at ${r} m from the centre gives no elliptic orbit. ` +
        "The state must be inertial, in metres and seconds.",
    );
  }
  const inclination = Math.atan2(tilt, momentum[2]);
  const node = tilt > DEGENERATE * norm(momentum) ? Math.atan2(momentum[0], -momentum[1]) : 0;
  const [x, y] = rotateX(rotateZ(position, -node), -inclination), fromNode = Math.atan2(y, x);
  const eccentric = e > DEGENERATE ? Math.atan2(eSin, eCos) : fromNode;
  return {
    a,
    e,
    inclination,
    node: modulo(node, 2 * Math.PI),
    perigee: e > DEGENERATE ? modulo(fromNode - trueAnomaly(eccentric, e), 2 * Math.PI) : 0,
    meanAnomaly: modulo(eccentric - eSin, 2 * Math.PI),
  };
}

/** The inertial state that the elements stand for. Sanz Subirana et al. (2013), C.2. */
export function motionFromElements(elements: OrbitalElements, gm: number = EARTH_GM): Motion {
  const { a, e, inclination, node, perigee, meanAnomaly } = elements;
  const anomaly = eccentricAnomaly(meanAnomaly, e), b = a * Math.sqrt(1 - e * e);
  const sin = Math.sin(anomaly), cos = Math.cos(anomaly);
  const rate = Math.sqrt(gm / a ** 3) / (1 - e * cos);
  const orient = (inPlane: Vec3) => rotateZ(rotateX(rotateZ(inPlane, perigee), inclination), node);
  return {
    position: orient([a * (cos - e), b * sin, 0]),
    velocity: orient([-a * rate * sin, b * rate * cos, 0]),
  };
}

/** The steady drifts (rad/s) that J2 causes. That of the mean anomaly adds to the mean motion. */
export function secularRates(
  { a, e, inclination }: Pick<OrbitalElements, "a" | "e" | "inclination">,
): Pick<OrbitalElements, "node" | "perigee" | "meanAnomaly"> {
  const minor2 = 1 - e * e, cos = Math.cos(inclination);
  const unit = 0.75 * EARTH_J2 * Math.sqrt(EARTH_GM / a ** 3) *
    (GRAVITY_RADIUS / (a * minor2)) ** 2;
  return {
    node: -2 * unit * cos,
    perigee: unit * (5 * cos * cos - 1),
    meanAnomaly: unit * Math.sqrt(minor2) * (3 * cos * cos - 1),
  };
}
