import { type Place, positionOf } from "../../frames/geodetic.ts";
import { centuriesSinceJ2000 } from "../../frames/inertial.ts";
import { ARCSECOND } from "../../frames/mod.ts";
import { fromAxes, type Vec3 } from "../../math/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { onSphere } from "./arguments.ts";

/** The secular pole (rad) of the IERS Conventions' 2018 update, eq. 7.21, which ITRF2020 uses. */
export function secularPole(time: Time): { xp: number; yp: number } {
  const years = 100 * centuriesSinceJ2000(time.mjd());
  return {
    xp: (0.055 + 0.001677 * years) * ARCSECOND,
    yp: (0.3205 + 0.00346 * years) * ARCSECOND,
  };
}

/**
 * How far the wobble of the Earth's axis moves a station: Earth-fixed, m. IERS Conventions (2010),
 * section 7.1.4.
 * It uses `secularPole` on every date.
 * @param pole Polar motion, rad.
 */
export function poleTide(place: Place, time: TimeLike, pole: { xp: number; yp: number }): Vec3 {
  time = Time.from(time);
  const station = positionOf(place);
  const { latitude, longitude, axes } = onSphere(station), mean = secularPole(time);
  const m1 = (pole.xp - mean.xp) / ARCSECOND, m2 = (mean.yp - pole.yp) / ARCSECOND;
  const sin = Math.sin(longitude), cos = Math.cos(longitude), along = m1 * cos + m2 * sin;
  return fromAxes(axes, [
    0.009 * Math.sin(latitude) * (m1 * sin - m2 * cos),
    -0.009 * Math.cos(2 * latitude) * along,
    -0.033 * Math.sin(2 * latitude) * along,
  ]);
}
