import { type Place, positionOf } from "../../frames/geodetic.ts";
import { add, fromAxes, norm, scale, toAxes, unit, type Vec3 } from "../../math/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { doodsonArguments, onSphere, waveArgument } from "./arguments.ts";

// Equation and table numbers are those of the IERS Conventions (2010).
const EARTH_RADIUS = 6_378_136.6;
const SUN_IN_EARTHS = 332_946.0482, MOON_IN_EARTHS = 0.0123000371;

// Tables 7.3a and 7.3b: Doodson multipliers, then the radial and the transverse correction (mm),
// each in phase and out of phase.
const DIURNAL = [
  [1, -2, 0, 1, 0, 0, -0.08, 0, -0.01, 0.01],
  [1, -1, 0, 0, -1, 0, -0.1, 0, 0, 0],
  [1, -1, 0, 0, 0, 0, -0.51, 0, -0.02, 0.03],
  [1, 0, 0, 1, 0, 0, 0.06, 0, 0, 0],
  [1, 1, -3, 0, 0, 1, -0.06, 0, 0, 0],
  [1, 1, -2, 0, 0, 0, -1.23, -0.07, 0.06, 0.01],
  [1, 1, 0, 0, -1, 0, -0.22, 0.01, 0.01, 0],
  [1, 1, 0, 0, 0, 0, 12, -0.78, -0.67, -0.03],
  [1, 1, 0, 0, 1, 0, 1.73, -0.12, -0.1, 0],
  [1, 1, 1, 0, 0, -1, -0.5, -0.01, 0.03, 0],
  [1, 1, 2, 0, 0, 0, -0.11, 0.01, 0.01, 0],
];
const LONG_PERIOD = [
  [0, 0, 0, 0, 1, 0, 0.47, 0.16, 0.23, 0.07],
  [0, 0, 2, 0, 0, 0, -0.2, -0.11, -0.12, -0.05],
  [0, 1, 0, -1, 0, 0, -0.11, -0.09, -0.08, -0.04],
  [0, 2, 0, 0, 0, 0, -0.13, -0.15, -0.11, -0.07],
  [0, 2, 0, 0, 1, 0, -0.05, -0.06, -0.05, -0.03],
];

type OnSphere = ReturnType<typeof onSphere>;

/**
 * How far the solid Earth tide moves a station from its conventional tide-free position. All
 * vectors are Earth-fixed, m. IERS Conventions (2010), section 7.1.1, steps 1 and 2.
 */
export function solidTide(station: Place, time: TimeLike, sun: Vec3, moon: Vec3): Vec3 {
  time = Time.from(time);
  const place = onSphere(positionOf(station));
  const pulls = add(bodyTide(place, sun, SUN_IN_EARTHS), bodyTide(place, moon, MOON_IN_EARTHS));
  return fromAxes(place.axes, add(pulls, frequencyDependence(place, time)));
}

/** The constant part of `solidTide`: from the tide-free to the mean-tide position (eq. 7.14). */
export function permanentTide(station: Vec3): Vec3 {
  const { latitude, axes } = onSphere(station), p2 = legendre2(Math.sin(latitude));
  const north = (-0.0252 - 0.0001 * p2) * Math.sin(2 * latitude);
  return fromAxes(axes, [0, north, (-0.1206 + 0.0001 * p2) * p2]);
}

/** Step 1 for one body: east, north and radial, m. */
function bodyTide(place: OnSphere, body: Vec3, mass: number): Vec3 {
  const parallax = EARTH_RADIUS / norm(body), size = mass * EARTH_RADIUS * parallax ** 3;
  const [east, north, up] = toAxes(place.axes, unit(body));
  const p2 = legendre2(Math.sin(place.latitude));
  const love = 0.6078 - 0.0006 * p2, shida = 0.0847 + 0.0002 * p2;
  // Degrees 2 and 3, eq. 7.5 and 7.6.
  const radial = love * legendre2(up) + parallax * 0.292 * up * (2.5 * up * up - 1.5);
  const towards = 3 * shida * up + parallax * 0.015 * (7.5 * up * up - 1.5);
  return scale(add([towards * east, towards * north, radial], smallTerms(place, body)), size);
}

/** The l⁽¹⁾ terms (eq. 7.8, 7.9) and the lag of an anelastic mantle (eq. 7.10, 7.11). */
function smallTerms({ latitude, longitude }: OnSphere, body: Vec3): Vec3 {
  const below = onSphere(body), hourAngle = longitude - below.longitude;
  const diurnal = Math.sin(2 * below.latitude), semidiurnal = Math.cos(below.latitude) ** 2;
  const sin1 = diurnal * Math.sin(hourAngle), cos1 = diurnal * Math.cos(hourAngle);
  const sin2 = semidiurnal * Math.sin(2 * hourAngle), cos2 = semidiurnal * Math.cos(2 * hourAngle);
  const sin = Math.sin(latitude), cos = Math.cos(latitude), cosDouble = cos * cos - sin * sin;
  const east = 0.0012 * sin * cosDouble * sin1 - 0.0024 * sin * sin * cos * sin2 +
    0.0007 * (sin * cos1 + cos * cos2);
  const north = -0.0012 * sin * sin * cos1 - 0.0024 * sin * cos * cos2 +
    0.0007 * (cosDouble * sin1 - sin * cos * sin2);
  return scale([east, north, 0.0025 * sin * cos * sin1 + 0.0011 * cos * cos * sin2], 1.5);
}

/** Step 2 (eq. 7.12, 7.13), mostly the resonance of the core near the K1 tide. */
function frequencyDependence({ latitude, longitude }: OnSphere, time: Time): Vec3 {
  const doodson = doodsonArguments(time), sinLat = Math.sin(latitude);
  const sinDouble = Math.sin(2 * latitude), cosDouble = Math.cos(2 * latitude);
  let east = 0, north = 0, radial = 0;
  for (const wave of DIURNAL) {
    const angle = waveArgument(wave, doodson) + longitude;
    const sin = Math.sin(angle), cos = Math.cos(angle);
    radial += sinDouble * (wave[6] * sin + wave[7] * cos);
    north += cosDouble * (wave[8] * sin + wave[9] * cos);
    east += sinLat * (wave[8] * cos - wave[9] * sin);
  }
  for (const wave of LONG_PERIOD) {
    const angle = waveArgument(wave, doodson), sin = Math.sin(angle), cos = Math.cos(angle);
    radial += legendre2(sinLat) * (wave[6] * cos + wave[7] * sin);
    north += sinDouble * (wave[8] * cos + wave[9] * sin);
  }
  return scale([east, north, radial], 1e-3);
}

function legendre2(x: number): number {
  return 1.5 * x * x - 0.5;
}
