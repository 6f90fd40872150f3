import { UsageError } from "../../errors/mod.ts";
import { checkElevation, geodeticOf, type Place } from "../../frames/geodetic.ts";
import { carrierFrequency, SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { modulo, radians } from "../../math/mod.ts";
import { SECONDS_PER_DAY, Time, type TimeLike } from "../../time/mod.ts";
import { piercePoint, type RayAngles } from "./shell.ts";

const L1 = carrierFrequency("G", 1), B1I = carrierFrequency("C", 2);
const NIGHT_DELAY = 5e-9, PEAK_TIME = 50_400, SHORTEST_PERIOD = 72_000;
const EARTH_RADIUS = 6378e3;
const POLE_LATITUDE = radians(78.3), POLE_LONGITUDE = radians(291);

/**
 * Ionospheric code delay (m) by the GPS broadcast model, with the approximations of IS-GPS-200,
 * 20.3.3.5.2.5. Zero below the horizon.
 * @param coefficients α0–α3 and then β0–β3, as broadcast.
 */
export function klobucharDelay(
  coefficients: readonly number[],
  time: TimeLike,
  place: Place,
  { azimuth, elevation }: RayAngles,
  frequency = L1,
): number {
  time = Time.from(time);
  const receiver = geodeticOf(place);
  checkElevation(elevation);
  if (elevation < 0) return 0;
  // Angles are in semicircles here, as in the specification.
  const height = elevation / Math.PI, arc = 0.0137 / (height + 0.11) - 0.022;
  const latitude = Math.max(
    -0.416,
    Math.min(0.416, receiver.latitude / Math.PI + arc * Math.cos(azimuth)),
  );
  const longitude = receiver.longitude / Math.PI +
    arc * Math.sin(azimuth) / Math.cos(latitude * Math.PI);
  const magnetic = latitude + 0.064 * Math.cos((longitude - 1.617) * Math.PI);
  const { amplitude, phase } = dailyWave(coefficients, magnetic, longitude, time.secondOfDay());
  const day = Math.abs(phase) < 1.57 ? amplitude * (1 - phase ** 2 / 2 + phase ** 4 / 24) : 0;
  const obliquity = 1 + 16 * (0.53 - height) ** 3;
  return SPEED_OF_LIGHT * obliquity * (NIGHT_DELAY + day) * (L1 / frequency) ** 2;
}

/**
 * The same model with exact spherical geometry, as in Sanz Subirana et al. (2013), eq. 5.45–5.55.
 * Receivers use `klobucharDelay`.
 */
export function sphericalKlobucharDelay(
  coefficients: readonly number[],
  time: TimeLike,
  place: Place,
  direction: RayAngles,
  frequency = L1,
): number {
  const second = Time.from(time).secondOfDay();
  return (L1 / frequency) ** 2 * throughShell(350e3, place, direction, (latitude, longitude) => {
    const magnetic = Math.asin(
      Math.sin(latitude) * Math.sin(POLE_LATITUDE) +
        Math.cos(latitude) * Math.cos(POLE_LATITUDE) * Math.cos(longitude - POLE_LONGITUDE),
    );
    return dailyWave(coefficients, magnetic / Math.PI, longitude / Math.PI, second);
  });
}

/**
 * Ionospheric code delay (m) from BeiDou's own eight coefficients, which refer to B1I and to
 * geographic latitude. BDS-SIS-ICD-B1I 3.0, 5.2.4.7.
 * BeiDou-3's BDGIM is not implemented.
 */
export function beidouKlobucharDelay(
  coefficients: readonly number[],
  time: TimeLike,
  place: Place,
  direction: RayAngles,
  frequency = B1I,
): number {
  const second = Time.from(time).secondOfDay("BDT"), longest = 2 * SECONDS_PER_DAY;
  const waveAt = (latitude: number, longitude: number) =>
    dailyWave(coefficients, Math.abs(latitude / Math.PI), longitude / Math.PI, second, longest);
  return throughShell(375e3, place, direction, waveAt) * (B1I / frequency) ** 2;
}

/** The slant delay (m) through a thin shell at `height` (m), from the wave at the pierce point. */
function throughShell(
  height: number,
  place: Place,
  direction: RayAngles,
  waveAt: (latitude: number, longitude: number) => ReturnType<typeof dailyWave>,
): number {
  const receiver = geodeticOf(place);
  if (direction.elevation < 0) return 0;
  const { latitude, longitude, obliquity } = piercePoint(receiver, direction, height, EARTH_RADIUS);
  return obliquity * verticalDelay(waveAt(latitude, longitude));
}

/** The daytime cosine: its amplitude (s) and its phase (rad) from the afternoon peak. */
interface DailyWave {
  amplitude: number;
  phase: number;
}

/** Latitude and longitude are in semicircles. */
function dailyWave(
  c: readonly number[],
  latitude: number,
  longitude: number,
  secondOfDay: number,
  longestPeriod = Infinity,
): DailyWave {
  if (c.length < 8) {
    throw new UsageError(`The Klobuchar model needs α0–α3 and β0–β3, not ${c.length} numbers.`);
  }
  const amplitude = c[0] + latitude * (c[1] + latitude * (c[2] + latitude * c[3]));
  const period = c[4] + latitude * (c[5] + latitude * (c[6] + latitude * c[7]));
  const localTime = modulo(43_200 * longitude + secondOfDay, SECONDS_PER_DAY);
  return {
    amplitude: Math.max(0, amplitude),
    phase: 2 * Math.PI * (localTime - PEAK_TIME) /
      Math.min(longestPeriod, Math.max(SHORTEST_PERIOD, period)),
  };
}

function verticalDelay({ amplitude, phase }: DailyWave): number {
  const day = Math.abs(phase) < Math.PI / 2 ? amplitude * Math.cos(phase) : 0;
  return SPEED_OF_LIGHT * (NIGHT_DELAY + day);
}
