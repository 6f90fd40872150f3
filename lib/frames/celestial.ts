import { EARTH_RATE } from "../gnss/mod.ts";
import {
  add,
  type Axes,
  cross,
  fromAxes,
  modulo,
  rotateX,
  rotateY,
  rotateZ,
  scale,
  subtract,
  toAxes,
  type Vec3,
} from "../math/mod.ts";
import type { Time } from "../time/mod.ts";
import { centuriesSinceJ2000, meanSiderealTime, type Motion } from "./inertial.ts";
import { NUTATION_TERMS } from "./series.ts";

// The equinox-based chain of Sanz Subirana et al. (2013), A.2.5: IAU 1976 and 1980 models.
// Every `…Matrix` gives rows, so `toAxes(matrix, r)` applies it and `fromAxes` undoes it.

/** One second of arc, rad. */
export const ARCSECOND: number = Math.PI / 648_000;

/** The pole (rad) and UT1 − UTC (s). What is left out counts as zero. */
export interface EarthAttitude {
  readonly xp?: number;
  readonly yp?: number;
  readonly ut1MinusUtc?: number;
}

/** Rad. */
export interface Nutation {
  /** Δψ. */
  longitude: number;
  /** Δε. */
  obliquity: number;
}

/** The interval over which the drift of the Earth's axis is differenced, s. */
const AXIS_STEP = 600;

const TURN = 1_296_000;
const DELAUNAY = [
  [485_866.733, 1325 * TURN + 715_922.633, 31.31, 0.064],
  [1_287_099.804, 99 * TURN + 1_292_581.224, -0.577, -0.012],
  [335_778.877, 1342 * TURN + 295_263.137, -13.257, 0.011],
  [1_072_261.307, 1236 * TURN + 1_105_601.328, -6.891, 0.019],
  [450_160.28, -(5 * TURN + 482_890.539), 7.455, 0.008],
];

/** Julian centuries of TT since J2000.0. */
export function centuriesOf(time: Time): number {
  return centuriesSinceJ2000(time.mjd("TT"));
}

/** A cubic in centuries with coefficients in arcseconds, as radians. */
function cubic([a, b, c, d]: readonly number[], t: number): number {
  return (a + t * (b + t * (c + t * d))) * ARCSECOND;
}

/**
 * l, l′, F, D and Ω (rad, IAU 1980): the mean anomalies of the Moon and the Sun, and the Moon's
 * argument of latitude, elongation and node.
 */
export function delaunayArguments(time: Time): number[] {
  const t = centuriesOf(time);
  return DELAUNAY.map((coefficients) => modulo(cubic(coefficients, t), 2 * Math.PI));
}

/** The angle of a series term that starts with multiples of the Delaunay arguments. */
export function termAngle(term: readonly number[], angles: readonly number[]): number {
  return term[0] * angles[0] + term[1] * angles[1] + term[2] * angles[2] + term[3] * angles[3] +
    term[4] * angles[4];
}

/** The matrix, as rows, of a linear map. */
function matrixOf(map: (vector: Vec3) => Vec3): Axes {
  const x = map([1, 0, 0]), y = map([0, 1, 0]), z = map([0, 0, 1]);
  return [[x[0], y[0], z[0]], [x[1], y[1], z[1]], [x[2], y[2], z[2]]];
}

/** The mean tilt of the equator to the ecliptic, rad. */
export function meanObliquity(time: Time): number {
  return cubic([84_381.448, -46.815, -0.00059, 0.001813], centuriesOf(time));
}

/** The three angles of IAU 1976 precession since J2000.0, rad. */
export function precessionAngles(time: Time): { zeta: number; theta: number; z: number } {
  const t = centuriesOf(time);
  return {
    zeta: cubic([0, 2306.2181, 0.30188, 0.017998], t),
    theta: cubic([0, 2004.3109, -0.42665, -0.041833], t),
    z: cubic([0, 2306.2181, 1.09468, 0.018203], t),
  };
}

/**
 * From the mean equator and equinox of J2000.0 to those of the date.
 * This is IAU 1976 precession.
 */
export function precessionMatrix(time: Time): Axes {
  const { zeta, theta, z } = precessionAngles(time);
  return matrixOf((r) => rotateZ(rotateY(rotateZ(r, zeta), -theta), z));
}

/** IAU 1980 nutation. `terms` keeps only that many of the 106, largest first. */
export function nutation(time: Time, terms: number = NUTATION_TERMS.length): Nutation {
  const t = centuriesOf(time), angles = delaunayArguments(time);
  let longitude = 0, obliquity = 0;
  for (const term of NUTATION_TERMS.slice(0, terms)) {
    const angle = termAngle(term, angles);
    longitude += (term[5] + term[6] * t) * Math.sin(angle);
    obliquity += (term[7] + term[8] * t) * Math.cos(angle);
  }
  return { longitude: longitude * 1e-4 * ARCSECOND, obliquity: obliquity * 1e-4 * ARCSECOND };
}

/** From the mean equator and equinox of the date to the true ones. */
export function nutationMatrix(time: Time, angles: Nutation = nutation(time)): Axes {
  const tilt = meanObliquity(time);
  return matrixOf((r) =>
    rotateX(rotateZ(rotateX(r, -tilt), angles.longitude), tilt + angles.obliquity)
  );
}

/** Apparent minus mean sidereal time (rad): Δψ·cos ε, with the two small terms of IAU 1994. */
export function equationOfEquinoxes(time: Time, angles: Nutation = nutation(time)): number {
  const node = cubic(DELAUNAY[4], centuriesOf(time));
  return angles.longitude * Math.cos(meanObliquity(time)) +
    (0.00264 * Math.sin(node) + 0.000063 * Math.sin(2 * node)) * ARCSECOND;
}

/** Greenwich apparent sidereal time, rad. Add an east longitude for the local one. */
export function apparentSiderealTime(time: Time, ut1MinusUtc = 0): number {
  return modulo(meanSiderealTime(time, ut1MinusUtc) + equationOfEquinoxes(time), 2 * Math.PI);
}

/** From the frame of the instantaneous spin axis to the Earth-fixed frame. */
export function polarMotionMatrix({ xp = 0, yp = 0 }: EarthAttitude): Axes {
  return matrixOf((r) => rotateY(rotateX(r, yp), xp));
}

/** From the mean equator and equinox of J2000.0 to the true ones of the date. */
function trueOfDateMatrix(time: Time, angles: Nutation = nutation(time)): Axes {
  const precessed = precessionMatrix(time), nutated = nutationMatrix(time, angles);
  return matrixOf((r) => toAxes(nutated, toAxes(precessed, r)));
}

/**
 * From the celestial frame (mean equator and equinox of J2000.0) to the Earth-fixed one. With
 * measured Earth orientation it is within 0.1″ of the IAU 2006 models, 13 m at GPS height.
 */
export function celestialToEarthMatrix(time: Time, attitude: EarthAttitude = {}): Axes {
  const angles = nutation(time), ofDate = trueOfDateMatrix(time, angles);
  const sidereal = meanSiderealTime(time, attitude.ut1MinusUtc) + equationOfEquinoxes(time, angles);
  const pole = polarMotionMatrix(attitude);
  return matrixOf((r) => toAxes(pole, rotateZ(toAxes(ofDate, r), -sidereal)));
}

/** How the Earth-fixed frame stands and turns in the celestial one, at one instant. */
export class EarthRotation {
  readonly matrix: Axes;
  /** Angular velocity on celestial axes, rad/s. */
  readonly #spin: Vec3;

  constructor(time: Time, attitude: EarthAttitude = {}) {
    this.matrix = celestialToEarthMatrix(time, attitude);
    // The axis itself drifts, which is worth up to 0.2 mm/s at GPS height.
    const axis = trueOfDateMatrix(time)[2], later = trueOfDateMatrix(time.plus(AXIS_STEP))[2];
    this.#spin = add(scale(axis, EARTH_RATE), scale(cross(axis, later), 1 / AXIS_STEP));
  }

  toCelestial(motion: Motion): Motion {
    const position = fromAxes(this.matrix, motion.position);
    const velocity = add(fromAxes(this.matrix, motion.velocity), cross(this.#spin, position));
    return { position, velocity };
  }

  toEarthFixed({ position, velocity }: Motion): Motion {
    return {
      position: toAxes(this.matrix, position),
      velocity: toAxes(this.matrix, subtract(velocity, cross(this.#spin, position))),
    };
  }
}

/** An Earth-fixed state in the celestial frame. Unlike `toInertial`'s, its axes do not precess. */
export function toCelestial(motion: Motion, time: Time, attitude: EarthAttitude = {}): Motion {
  return new EarthRotation(time, attitude).toCelestial(motion);
}

/** The inverse of `toCelestial`. */
export function fromCelestial(motion: Motion, time: Time, attitude: EarthAttitude = {}): Motion {
  return new EarthRotation(time, attitude).toEarthFixed(motion);
}
