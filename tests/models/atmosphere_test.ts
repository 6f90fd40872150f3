import { fromGeodetic, Site } from "../../lib/frames/mod.ts";
import { SPEED_OF_LIGHT } from "../../lib/gnss/mod.ts";
import { degrees, norm, radians, wrapAngle } from "../../lib/math/mod.ts";
import * as models from "../../lib/models/mod.ts";
import { Time } from "../../lib/time/mod.ts";
import { assert, assertClose, between, forAll } from "../support/mod.ts";
import { doubles, gtime, position, rtklib, rtklibTest } from "./rtklib.ts";

const L1 = 1575.42e6, START = Time.parse("2020-01-01");
const COEFFICIENTS = [1.1e-8, 1.5e-8, -6e-8, -6e-8, 90_112, 16_384, -196_608, -65_536];
const ZENITH = { azimuth: 0, elevation: Math.PI / 2 };

/** Checks random places, rays and times of the year. */
const everywhere = (check, latitudes = between(-1.5, 1.5)) =>
  forAll(
    [
      latitudes,
      between(-3.1, 3.1),
      between(0, 4000),
      between(0, 6.2),
      between(0.09, 1.57),
      between(0, 3e7),
    ],
    (latitude, longitude, height, azimuth, elevation, seconds) =>
      check({ latitude, longitude, height }, { azimuth, elevation }, START.plus(seconds)),
  );
const angles = ({ azimuth, elevation }) => doubles(azimuth, elevation);

rtklibTest("Klobuchar equals RTKLIB's", () =>
  everywhere((place, ray, time) =>
    assertClose(
      models.klobucharDelay(COEFFICIENTS, time, place, ray),
      rtklib.ionmodel(gtime(time), doubles(...COEFFICIENTS), position(place), angles(ray)),
      1e-7,
    )
  ));

Deno.test("the book's Klobuchar is within a metre of the receiver's above 20°, off the poles", () =>
  everywhere((place, ray, time) => {
    const high = { ...ray, elevation: Math.max(0.35, ray.elevation) };
    assertClose(
      models.sphericalKlobucharDelay(COEFFICIENTS, time, place, high),
      models.klobucharDelay(COEFFICIENTS, time, place, high),
      1,
    );
  }, between(-1, 1)));

Deno.test("BeiDou's Klobuchar peaks at 14 h BDT, mirrors the equator and caps its period", () => {
  const delay = (c, hour, latitude = 0.5) =>
    models.beidouKlobucharDelay(c, Time.parse("2020-01-01", "BDT").plus(3600 * hour), {
      latitude,
      longitude: 0,
      height: 0,
    }, ZENITH) / SPEED_OF_LIGHT;
  assertClose(delay([2e-8, 0, 0, 0, 72_000, 0, 0, 0], 14), 2.5e-8, 1e-18);
  assertClose(delay([2e-8, 0, 0, 0, 72_000, 0, 0, 0], 2), 5e-9, 1e-18);
  assertClose(delay([2e-8, 0, 0, 0, 1e6, 0, 0, 0], 22), 5e-9 + 2e-8 * Math.cos(Math.PI / 3), 1e-18);
  assertClose(delay(COEFFICIENTS, 13, -0.5), delay(COEFFICIENTS, 13), 1e-18);
  assert.throws(() => delay([1, 2, 3], 0), /needs α0–α3/);
});

Deno.test("BeiDou's Klobuchar has its shell at 375 km, and scales from B1I", () => {
  const night = Time.parse("2020-01-01T02:00", "BDT"),
    place = { latitude: 0.5, longitude: 0, height: 0 };
  const delay = (elevationDeg, frequency) =>
    models.beidouKlobucharDelay(COEFFICIENTS, night, place, {
      azimuth: 0,
      elevation: radians(elevationDeg),
    }, frequency);
  // Sanz Subirana et al. (2013), eq. 5.53–5.55: c · 5 ns / √(1 − (6378 / 6753 · cos E)²).
  assertClose([delay(90), delay(10)], [1.49896, 4.08154], 1e-5);
  // On B2I, that times (1561.098 / 1207.14)².
  assertClose(delay(10, 1207.14e6), 6.82604, 1e-5);
});

rtklibTest("pierce points equal RTKLIB's", () =>
  everywhere((place, ray) => {
    const theirs = doubles(0, 0, 0), ours = models.piercePoint(place, ray);
    assertClose(
      ours.obliquity,
      rtklib.ionppp(position(place), angles(ray), 6371, 450, theirs),
      1e-9,
    );
    assertClose([ours.latitude, wrapAngle(ours.longitude - theirs[1])], [theirs[0], 0], 1e-7);
  }, between(-1.1, 1.1)));

Deno.test("a ray over the pole pierces the shell on the far side", () => {
  const { longitude } = models.piercePoint({ latitude: radians(88), longitude: 1 }, {
    azimuth: 0,
    elevation: 0.1,
  });
  assertClose(longitude, 1 - Math.PI, 1e-9);
});

Deno.test("first-order refraction has the book's values", () => {
  assertClose([L1, 1227.6e6, 1176.45e6].map((f) => models.ionosphereDelay(1, f)), [
    0.1624,
    0.2674,
    0.2912,
  ], 5e-5);
  // 10 km of 1e12 electrons per m³ is one TEC unit.
  const { phase, group } = models.plasmaVelocities(1e12, L1);
  assertClose([phase, group].map((v) => 1e4 * (SPEED_OF_LIGHT / v - 1)), [-0.1624, 0.1624], 1e-4);
  assert.ok(Number.isNaN(models.plasmaVelocities(1e12, 5e6).group));
  assertClose(degrees(models.refractedAngle(radians(45), 1, Math.SQRT2)), 30, 1e-12);
});

Deno.test("the dipole is vertical at IGRF-13's geomagnetic pole, where the second order is largest", () => {
  const pole = Site.fromDegrees(80.65, -72.68);
  const field = models.dipoleField(pole.position, START);
  const [east, north, up] = pole.toLocal(pole.position.map((x, k) => x + 1e9 * field[k]));
  assert.ok(Math.hypot(east, north) < 0.002 * -up);
  assertClose(norm(field), 60e-6, 0.3e-6);
  const above = fromGeodetic({ ...pole.geodetic, height: 2e7 });
  const { code, phase } = models.secondOrderIonosphere(100, L1, pole, above, START);
  // 7527·c·B·TEC/f³ with 48.9 µT at 450 km.
  assertClose([code, phase], [0.0282, -0.0141], 2e-4);
});

rtklibTest(
  "Niell's mapping equals RTKLIB's in both hemispheres",
  () =>
    everywhere((place, ray, time) => {
      const wet = doubles(0), dry = rtklib.tropmapf(gtime(time), position(place), angles(ray), wet);
      assertClose(
        Object.values(models.niellMapping(place, time, ray.elevation)),
        [dry, wet[0]],
        1e-8,
      );
    }),
);

rtklibTest(
  "the MOPS and Saastamoinen delays equal RTKLIB's",
  () =>
    everywhere((place, ray, time) => {
      // The southern winter is on day 211 there and on day 210.6 here.
      assertClose(
        models.mopsDelay(place, time, ray.elevation) / models.blackEisnerMapping(ray.elevation),
        rtklib.sbstropcorr(gtime(time), position(place), angles(ZENITH), doubles(0)),
        1e-3,
      );
      assertClose(
        models.saastamoinenDelay(place, time, Math.PI / 2),
        rtklib.tropmodel(gtime(time), position(place), angles(ZENITH), 0.7),
        1e-3,
      );
    }),
);

Deno.test("the troposphere has its tabulated values, and stays finite at any height", () => {
  const equinox = Time.fromDayOfYear(2021, 28, 365.25 / 4 * 86_400);
  const { dry, wet } = models.mopsZenith(
    { latitude: radians(45), longitude: 0, height: 0 },
    equinox,
  );
  assertClose(
    [dry, wet, models.blackEisnerMapping(radians(5))],
    [2.31269, 0.13549, 10.21794],
    1e-5,
  );
  // The standard atmosphere's own table.
  assertClose(
    [11e3, 20e3].map((h) => models.standardAtmosphere(h).pressureHpa),
    [226.32, 54.75],
    0.01,
  );
  assertClose(models.nominalZenith(1000).dry, 2.048, 1e-3);
  for (const height of [-6e6, 5e4, 2e7]) {
    const place = { latitude: 1, longitude: 0, height };
    for (const delay of [models.mopsDelay, models.saastamoinenDelay]) {
      assertClose(delay(place, START, Math.PI / 2), height < 0 ? 2.8 : 0, height < 0 ? 0.3 : 0.01);
    }
  }
});
