import { EARTH_RATE } from "../gnss/mod.ts";
import { type Axes, cross, modulo, rotateZ, unit, type Vec3 } from "../math/mod.ts";
import { SECONDS_PER_DAY, Time, type TimeLike } from "../time/mod.ts";

/** Position (m) and velocity (m/s). */
export interface Motion {
  readonly position: Vec3;
  readonly velocity: Vec3;
}

const J2000_MJD = 51_544.5;

/** Julian centuries from J2000.0 to a modified Julian date. */
export function centuriesSinceJ2000(mjd: number): number {
  return (mjd - J2000_MJD) / 36_525;
}

/**
 * Greenwich mean sidereal time (rad), IAU 1982.
 * @param ut1MinusUtc s. Leaving it at zero turns the frame by at most 14 arcseconds.
 */
export function meanSiderealTime(time: TimeLike, ut1MinusUtc = 0): number {
  time = Time.from(time);
  // A modified Julian date repeats itself in a leap second, but the Earth turns on.
  const utc = time.secondOfDay("UTC"), mjd = time.mjd("UTC");
  const repeated = Math.round(
    utc - (mjd - Math.round(mjd - utc / SECONDS_PER_DAY)) * SECONDS_PER_DAY,
  );
  const t = centuriesSinceJ2000(mjd + (ut1MinusUtc + repeated) / SECONDS_PER_DAY);
  const seconds = 24_110.54841 + t * (8_640_184.812866 + t * (0.093104 - 6.2e-6 * t)) +
    utc + ut1MinusUtc;
  return 2 * Math.PI * modulo(seconds / SECONDS_PER_DAY, 1);
}

/** v + ω × r: the velocity relative to the stars, still on Earth-fixed axes. */
export function inertialVelocity({ position, velocity }: Motion, earthRate = EARTH_RATE): Vec3 {
  return [
    velocity[0] - earthRate * position[1],
    velocity[1] + earthRate * position[0],
    velocity[2],
  ];
}

/**
 * Earth-fixed to inertial, by one turn through mean sidereal time (GLONASS ICD 5.1, A.3.1.1).
 * Precession, nutation and polar motion are left out, so the axes are those of the date.
 */
export function toInertial(motion: Motion, time: TimeLike): Motion {
  time = Time.from(time);
  const angle = meanSiderealTime(time);
  return {
    position: rotateZ(motion.position, angle),
    velocity: rotateZ(inertialVelocity(motion), angle),
  };
}

/** The inverse of `toInertial`. */
export function toEarthFixed(motion: Motion, time: TimeLike): Motion {
  time = Time.from(time);
  const angle = -meanSiderealTime(time);
  const turned = {
    position: rotateZ(motion.position, angle),
    velocity: rotateZ(motion.velocity, angle),
  };
  return { position: turned.position, velocity: inertialVelocity(turned, -EARTH_RATE) };
}

/**
 * The radial, along-track and cross-track directions of an Earth-fixed state. They follow the
 * inertial velocity; the Earth-fixed one would tilt the last two by up to 30° for GPS.
 */
export function orbitAxes(motion: Motion): Axes {
  const radial = unit(motion.position);
  const crossTrack = unit(cross(motion.position, inertialVelocity(motion)));
  return [radial, cross(crossTrack, radial), crossTrack];
}
