import { fromAxes, radians, rotateX, rotateZ, type Vec3 } from "../math/mod.ts";
import { Time, type TimeLike } from "../time/mod.ts";
import { centuriesOf, meanObliquity, precessionMatrix } from "./celestial.ts";
import { meanSiderealTime } from "./inertial.ts";

// Geometric, geocentric positions from the series in Meeus (1998), chapters 25 and 47.

/** m. */
export const ASTRONOMICAL_UNIT = 149_597_870_700;
/** Gravitational parameters, m³/s² (IERS Conventions 2010). */
export const SUN_GM = 1.32712442099e20;
/** The Moon's gravitational parameter, m³/s². */
export const MOON_GM = 4.9028002e12;

// Multiples of D, l′, l and F; then longitude (sine, 1e-6°) and distance (cosine, m).
const MOON_LONGITUDE_DISTANCE = [
  [0, 0, 1, 0, 6288774, -20905355],
  [2, 0, -1, 0, 1274027, -3699111],
  [2, 0, 0, 0, 658314, -2955968],
  [0, 0, 2, 0, 213618, -569925],
  [0, 1, 0, 0, -185116, 48888],
  [0, 0, 0, 2, -114332, -3149],
  [2, 0, -2, 0, 58793, 246158],
  [2, -1, -1, 0, 57066, -152138],
  [2, 0, 1, 0, 53322, -170733],
  [2, -1, 0, 0, 45758, -204586],
  [0, 1, -1, 0, -40923, -129620],
  [1, 0, 0, 0, -34720, 108743],
  [0, 1, 1, 0, -30383, 104755],
  [2, 0, 0, -2, 15327, 10321],
  [0, 0, 1, 2, -12528, 0],
  [0, 0, 1, -2, 10980, 79661],
  [4, 0, -1, 0, 10675, -34782],
  [0, 0, 3, 0, 10034, -23210],
  [4, 0, -2, 0, 8548, -21636],
  [2, 1, -1, 0, -7888, 24208],
  [2, 1, 0, 0, -6766, 30824],
  [1, 0, -1, 0, -5163, -8379],
  [1, 1, 0, 0, 4987, -16675],
  [2, -1, 1, 0, 4036, -12831],
  [2, 0, 2, 0, 3994, -10445],
  [4, 0, 0, 0, 3861, -11650],
  [2, 0, -3, 0, 3665, 14403],
  [0, 1, -2, 0, -2689, -7003],
  [2, 0, -1, 2, -2602, 0],
  [2, -1, -2, 0, 2390, 10056],
  [1, 0, 1, 0, -2348, 6322],
  [2, -2, 0, 0, 2236, -9884],
  [0, 1, 2, 0, -2120, 5751],
  [0, 2, 0, 0, -2069, 0],
  [2, -2, -1, 0, 2048, -4950],
];

// The same multiples; then latitude (sine, 1e-6°).
const MOON_LATITUDE = [
  [0, 0, 0, 1, 5128122],
  [0, 0, 1, 1, 280602],
  [0, 0, 1, -1, 277693],
  [2, 0, 0, -1, 173237],
  [2, 0, -1, 1, 55413],
  [2, 0, -1, -1, 46271],
  [2, 0, 0, 1, 32573],
  [0, 0, 2, 1, 17198],
  [2, 0, 1, -1, 9266],
  [0, 0, 2, -1, 8822],
  [2, -1, 0, -1, 8216],
  [2, 0, -2, -1, 4324],
  [2, 0, 1, 1, 4200],
  [2, 1, 0, -1, -3359],
  [2, -1, -1, 1, 2463],
  [2, -1, 0, 1, 2211],
  [2, -1, -1, -1, 2065],
  [0, 1, -1, -1, -1870],
  [4, 0, -1, -1, 1828],
  [0, 1, 0, 1, -1794],
];

function fromEcliptic(time: Time, longitude: number, latitude: number, range: number): Vec3 {
  const inPlane = range * Math.cos(latitude);
  return rotateX(
    [inPlane * Math.cos(longitude), inPlane * Math.sin(longitude), range * Math.sin(latitude)],
    meanObliquity(time),
  );
}

const sunAnomaly = (t: number): number =>
  radians(357.5291092 + t * (35_999.0502909 - 1.536e-4 * t));
const elongation = (t: number): number =>
  radians(297.8501921 + t * (445_267.1114034 - 1.8819e-3 * t));

/** The Sun (m) on the axes of `toInertial`, the mean equator and equinox of the date. */
export function sunInertial(time: TimeLike): Vec3 {
  time = Time.from(time);
  const t = centuriesOf(time), mean = sunAnomaly(t), e = 0.016708634 - 4.2037e-5 * t;
  const centre = radians(
    (1.914602 - 0.004817 * t) * Math.sin(mean) + (0.019993 - 1.01e-4 * t) * Math.sin(2 * mean) +
      2.89e-4 * Math.sin(3 * mean),
  );
  const longitude = radians(280.46646 + t * (36_000.76983 + 3.032e-4 * t)) + centre;
  const range = 1.000001018 * ASTRONOMICAL_UNIT * (1 - e * e) / (1 + e * Math.cos(mean + centre));
  return fromEcliptic(time, longitude, 0, range);
}

/** The Moon (m) on the axes of `toInertial`. */
export function moonInertial(time: TimeLike): Vec3 {
  time = Time.from(time);
  const t = centuriesOf(time), d = elongation(t), solar = sunAnomaly(t);
  const l = radians(134.9633964 + t * (477_198.8675055 + 8.7414e-3 * t));
  const f = radians(93.272095 + t * (483_202.0175233 - 3.6539e-3 * t));
  const mean = radians(218.3164477 + t * (481_267.88123421 - 1.5786e-3 * t));
  // Venus, and the Earth's flattening.
  let longitude = 3958 * Math.sin(radians(119.75 + 131.849 * t)) + 1962 * Math.sin(mean - f);
  let latitude = -2235 * Math.sin(mean), range = 385_000_560;
  for (const term of MOON_LONGITUDE_DISTANCE) {
    const angle = term[0] * d + term[1] * solar + term[2] * l + term[3] * f;
    longitude += term[4] * Math.sin(angle);
    range += term[5] * Math.cos(angle);
  }
  for (const term of MOON_LATITUDE) {
    latitude += term[4] * Math.sin(term[0] * d + term[1] * solar + term[2] * l + term[3] * f);
  }
  return fromEcliptic(time, mean + radians(1e-6 * longitude), radians(1e-6 * latitude), range);
}

/** The Sun, Earth-fixed (m), to 0.02°. */
export function sunPosition(time: TimeLike): Vec3 {
  time = Time.from(time);
  return rotateZ(sunInertial(time), -meanSiderealTime(time));
}

/** The Moon, Earth-fixed (m), to 0.02° and 50 km, which moves a solid tide by under 0.5 mm. */
export function moonPosition(time: TimeLike): Vec3 {
  time = Time.from(time);
  return rotateZ(moonInertial(time), -meanSiderealTime(time));
}

/** The Sun (m) on the axes of `toCelestial`, those of J2000.0. */
export function sunCelestial(time: Time): Vec3 {
  return fromAxes(precessionMatrix(time), sunInertial(time));
}

/** The Moon (m) on the axes of `toCelestial`. */
export function moonCelestial(time: Time): Vec3 {
  return fromAxes(precessionMatrix(time), moonInertial(time));
}
