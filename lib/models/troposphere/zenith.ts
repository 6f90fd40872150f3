import { geodeticOf, type Place } from "../../frames/geodetic.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { atLatitude, winterness, withinAir } from "./climate.ts";

/** The hydrostatic and the water-vapour part of a delay (m) or of a mapping function. */
export interface DryAndWet {
  dry: number;
  wet: number;
}

/** The air at the antenna. */
export interface SurfaceWeather {
  pressureHpa: number;
  /** K. */
  temperature: number;
  /** Partial pressure of water vapour. */
  vapourHpa: number;
}

const TROPOPAUSE = 11_000, STRATOSPHERE_SCALE_HEIGHT = 6341.6;

/**
 * The International Standard Atmosphere at a height (m) above sea level: 15 °C and 1013.25 hPa at
 * the sea, cooling by 6.5 K/km to 11 km and isothermal above.
 */
export function standardAtmosphere(height: number, relativeHumidity = 0.7): SurfaceWeather {
  const below = Math.min(TROPOPAUSE, withinAir(height));
  const thinning = Math.exp(-Math.max(0, height - TROPOPAUSE) / STRATOSPHERE_SCALE_HEIGHT);
  const temperature = 288.15 - 0.0065 * below;
  const saturation = 6.108 * Math.exp((17.15 * temperature - 4684) / (temperature - 38.45));
  return {
    pressureHpa: 1013.25 * (temperature / 288.15) ** 5.25588 * thinning,
    temperature,
    vapourHpa: relativeHumidity * saturation * thinning,
  };
}

/**
 * Zenith delays (m) by Saastamoinen (1972); the dry one as in the IERS Conventions (2010), eq. 9.11.
 * With a measured pressure the dry delay is good to a millimetre.
 */
export function saastamoinenZenith(
  place: Place,
  weather?: SurfaceWeather,
): DryAndWet {
  const { latitude, height } = geodeticOf(place);
  const { pressureHpa, temperature, vapourHpa } = weather ?? standardAtmosphere(height);
  const gravity = 1 - 0.00266 * Math.cos(2 * latitude) - 0.28e-6 * withinAir(height);
  return {
    dry: 0.0022768 * pressureHpa / gravity,
    wet: 0.002277 * (1255 / temperature + 0.05) * vapourHpa,
  };
}

// RTCA DO-229, table A-2: the yearly mean, then the seasonal swing, at 15°, 30°, … 75°.
const CLIMATE = {
  pressure: [[1013.25, 1017.25, 1015.75, 1011.75, 1013], [0, -3.75, -2.25, -1.75, -0.5]],
  temperature: [[299.65, 294.15, 283.15, 272.15, 263.65], [0, 7, 11, 15, 14.5]],
  vapour: [[26.31, 21.79, 11.66, 6.78, 4.11], [0, 8.85, 7.24, 5.36, 3.39]],
  lapsePerKm: [[6.3, 6.05, 5.58, 5.39, 4.53], [0, 0.25, 0.32, 0.81, 0.62]],
  vapourLapse: [[2.77, 3.15, 2.57, 1.81, 1.55], [0, 0.33, 0.46, 0.74, 0.3]],
};
const K1 = 77.604, K2 = 382_000, DRY_AIR = 287.054, MEAN_GRAVITY = 9.784, GRAVITY = 9.80665;

/**
 * Zenith delays (m) from the climate tables of the SBAS standard (MOPS; Collins, 1999), for a
 * height above sea level. Sanz Subirana et al. (2013), eq. 5.62–5.64.
 * The library has no geoid. An ellipsoidal height costs 3 mm of delay for each 10 m of undulation.
 */
export function mopsZenith(place: Place, time: TimeLike): DryAndWet {
  time = Time.from(time);
  const { latitude, height } = geodeticOf(place);
  const winter = winterness(time, latitude);
  const local = ([mean, swing]: number[][]): number =>
    atLatitude(mean, latitude) - winter * atLatitude(swing, latitude);
  const temperature = local(CLIMATE.temperature), lapse = local(CLIMATE.lapsePerKm) / 1000;
  const vapourPower = local(CLIMATE.vapourLapse) + 1, power = GRAVITY / (DRY_AIR * lapse);
  const cooling = Math.max(0, 1 - lapse * withinAir(height) / temperature);
  const dry = 1e-6 * K1 * DRY_AIR * local(CLIMATE.pressure) / MEAN_GRAVITY;
  const wet = 1e-6 * K2 * DRY_AIR / (vapourPower * MEAN_GRAVITY - lapse * DRY_AIR) *
    local(CLIMATE.vapour) / temperature;
  return { dry: dry * cooling ** power, wet: wet * cooling ** (vapourPower * power - 1) };
}

/** Starting values (m) for a filter that estimates the wet delay. Sanz Subirana et al., eq. 5.66. */
export function nominalZenith(height: number): DryAndWet {
  return { dry: 2.3 * Math.exp(-0.116e-3 * withinAir(height)), wet: 0.1 };
}
