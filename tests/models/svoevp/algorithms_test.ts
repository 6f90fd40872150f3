import { applyHelmert, fromGeodetic, Site, sunPosition } from "../../../lib/frames/mod.ts";
import { SPEED_OF_LIGHT } from "../../../lib/gnss/mod.ts";
import { distance, dot, radians, unit } from "../../../lib/math/mod.ts";
import * as models from "../../../lib/models/mod.ts";
import { grid, Time } from "../../../lib/time/mod.ts";
import { assert, assertClose, realTest } from "../../support/mod.ts";
import { readReal } from "../../support/products.ts";

const place = (latitude, longitude, height = 0) => ({
  latitude: radians(latitude),
  longitude: radians(longitude),
  height,
});
const MOSCOW = place(55, 37), MARCH = Time.parse("2020-03-15T10:00Z"), QUIET = { flux: 120 };

Deno.test("Aitken's scheme reproduces a cubic on uneven nodes", () => {
  const nodes = [0, 900, 1801, 2701], cubic = (t) => 3 - 2 * t + 1e-6 * t ** 3;
  assertClose(models.aitkenInterpolation(nodes, nodes.map(cubic), 1234), cubic(1234), 1e-9);
  assert.throws(() => models.aitkenInterpolation([1, 1], [2, 3], 0), /distinct/);
});

Deno.test("clocks are linear between neighbours and quadratic in a gap", () => {
  const epochs = grid({ from: "2011-12-30", step: 900, count: 96 }),
    truth = (t) => 1e-4 + 1e-12 * t + 1e-16 * t * t;
  const clock = epochs.offsets.map((t, k) => k === 50 ? NaN : truth(t));
  const clocks = new models.SvoevpClocks([{
    name: "made up",
    sats: ["R01"],
    epochs,
    columns: { clock },
  }]);
  const [between, inGap] = [450, 45_100].map((t) => clocks.at("R01", epochs.origin.plus(t)));
  assert.deepEqual([between.method, inGap.method], ["linear", "quadratic"]);
  assertClose([between.clock, inGap.clock], [(truth(0) + truth(900)) / 2, truth(45_100)], 1e-16);
  assert.deepEqual([clocks.at("R01", "2012-01-02"), clocks.at("R02", "2011-12-30")], [null, null]);
  assertClose(models.glonassL1Clock(0, 32), -49, 1e-12);
});

// The figures of this test and the next are from a separate script of the ICD's equations.
Deno.test("troposphere at 45° on 28 January", () => {
  assertClose([0, 1000].map((h) => models.svoevpHydrostaticZenith(place(45, 0, h))), [
    2.306968,
    2.050886,
  ], 1e-6);
  assertClose(
    models.svoevpTroposphere(2.4, place(45, 0), Time.parse("2011-01-28"), radians(10)),
    13.343262,
    1e-5,
  );
});

Deno.test("the adaptive model as read, with three repairs and with all", () => {
  const tec = (repairs, time = MARCH) =>
    models.adaptiveVerticalTec(models.adaptiveProfile(MOSCOW, time, QUIET, repairs));
  assertClose(
    [[], ["5.37", "5.63", "5.65"], undefined].map((r) => tec(r)),
    [3.607, 39.238, 34.206],
    1e-3,
  );
  assert.ok(
    Number.isNaN(tec([], Time.parse("2020-06-15"))),
    "as read, June has no positive density",
  );
  assert.throws(
    () => models.adaptiveProfile(MOSCOW, MARCH, { flux: 70, fluxOffset: -10 }),
    /at least 63\.7/,
  );
});

Deno.test("integrating the profile gives eq. 5.82's closed form, and eq. 5.83's obliquity", () => {
  const ground = fromGeodetic(MOSCOW), overhead = fromGeodetic({ ...MOSCOW, height: 19_100e3 });
  const closed = models.adaptiveVerticalTec(models.adaptiveProfile(MOSCOW, MARCH, QUIET));
  assertClose(models.adaptiveSlantTec(ground, overhead, MARCH, QUIET) / closed, 1, 0.015);
  assertClose(models.adaptiveSlantTec(overhead, ground, MARCH, QUIET) / closed, 1, 0.015);
  const [re, r2, central] = [6371e3, 25_500e3, radians(60)];
  const zenith = Math.atan(Math.sin(central) / (Math.cos(central) - re / r2));
  const slant = models.svoevpSlantTec(1, [re, 0, 0], [
    r2 * Math.cos(central),
    r2 * Math.sin(central),
    0,
  ], 350e3);
  assertClose(slant, 1 / Math.sqrt(1 - (Math.sin(zenith) / (1 + 350e3 / re)) ** 2), 1e-9);
  assertClose(models.svoevpIonosphereDelay(10, 1.6e9), 1.57672, 1e-5);
});

Deno.test("a storm lifts the peak, empties high latitudes and fills low ones", () => {
  const ratio = (where, ap) => {
    const [storm, quiet] = [ap, 0].map((ap) =>
      models.adaptiveProfile(where, MARCH, { ...QUIET, ap })
    );
    return [storm.peakDensity / quiet.peakDensity, storm.peakHeight - quiet.peakHeight];
  };
  assert.deepEqual(ratio(MOSCOW, 27), [1, 0]);
  assertClose(ratio(place(0, 20), 100)[1], 18_000, 20);
  assert.ok(
    ratio(MOSCOW, 100)[0] < 0.8 && ratio(place(-55, 140), 100)[0] < 0.8 &&
      ratio(place(0, 20), 100)[0] > 1,
  );
});

Deno.test("adaptation recovers the coefficients behind synthetic samples", () => {
  const truth = { ...QUIET, ap: 0, densityFactor: 0.8, fluxOffset: 23 };
  const samples = Array.from({ length: 60 }, (_, k) => {
    const where = place(2.5 * k - 75, 47 * k);
    return {
      ...where,
      time: MARCH,
      tec: models.adaptiveVerticalTec(models.adaptiveProfile(where, MARCH, truth)),
    };
  });
  const { densityFactor, fluxOffset } = models.adaptIonosphere(samples, QUIET);
  assertClose([100 * densityFactor, fluxOffset], [80, 23], 0.1);
  assert.throws(() => models.adaptIonosphere([], QUIET), /no positive/);
});

Deno.test("the range's terms have the right signs", () => {
  const site = new Site([6_378_137, 0, 0]), position = [25_500e3, 0, 0], velocity = [3, 0, 3900];
  const periodic = -2 * dot(position, velocity) / SPEED_OF_LIGHT ** 2;
  const source = { at: () => ({ position, velocity, clock: 1e-6 + periodic, drift: 0 }) };
  const { terms } = models.svoevpRange(source, "R01", site, MARCH, {
    totalZenith: 2.4,
    correction: 1.5,
  });
  const { clocks, relativity, antenna, troposphere, calibration } = terms;
  assertClose([clocks, relativity, antenna, troposphere, calibration], [
    -299.7925,
    0.5104,
    -2.083,
    2.4,
    -1.5,
  ], 1e-4);
  assert.equal(models.svoevpRange({ at: () => null }, "R01", site, MARCH), null);
  assertClose(applyHelmert(models.ITRF_TO_PZ90_02, [1, 1, 1]), [1.36, 0.92, 0.82], 1e-12);
});

Deno.test("calibration recovers synthetic corrections beside a clock and a wrong position", () => {
  const corrections = { R01: -3, R02: 1, R05: -2, R06: 4 }, shift = [0.5, -1, 2];
  const epochs = Array.from(
    { length: 30 },
    (_, k) =>
      Object.entries(corrections).map(([sat, correction], s) => {
        const toSatellite = unit([
          Math.sin(k + 2 * s),
          Math.cos(k * s),
          1.2 + Math.sin(k * (s + 2)),
        ]);
        return {
          sat,
          toSatellite,
          channel: s % 2,
          residual: 1000 * k - correction - dot(toSatellite, shift),
        };
      }),
  );
  const fit = models.estimateCodeCalibration(epochs);
  assertClose([...fit.bySat.values(), ...fit.byChannel.values(), ...fit.shift], [
    -3,
    1,
    -2,
    4,
    -2.5,
    2.5,
    ...shift,
  ], 1e-8);
});

realTest("the ICD's GLONASS-M antenna lies where the IGS has it", () => {
  const catalogue = new models.AntennaCatalogue([readReal("sets/common/igs05.atx.gz")]);
  const { offset } = models.phaseCentre(catalogue.satellite("R01", "2010-06-01"), "R", 1);
  const position = [1e7, 2e7, 1.2e7], sun = sunPosition(MARCH);
  const igs = models.phaseCentrePosition(position, models.nominalAttitude(position, sun), offset);
  const ours = models.svoevpPhaseCentre(position, sun, models.SVOEVP_ANTENNA_OFFSETS["14F113"]);
  // Only the radial offsets differ; the other sign of Y would add 1.09 m.
  assertClose(distance(ours, igs), Math.abs(offset[2] - 2.083), 1e-6);
});
