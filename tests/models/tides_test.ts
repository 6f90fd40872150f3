import { ARCSECOND, moonPosition, Site, sunPosition } from "../../lib/frames/mod.ts";
import { add, radians, scale, subtract } from "../../lib/math/mod.ts";
import {
  oceanLoading,
  permanentTide,
  poleTide,
  secularPole,
  solidTide,
} from "../../lib/models/mod.ts";
import { grid, Time } from "../../lib/time/mod.ts";
import { assert, assertClose, between, forAll, realPath, realTest } from "../support/mod.ts";
import { doubles, gtime, rtklib, rtklibTest } from "./rtklib.ts";

const local = (site, shift) => site.toLocal(add(site.position, shift));

// The test cases of the IERS routine DEHANTTIDEINEL: date, station, Sun, Moon and displacement.
const IERS_CASES = [
  [
    "2009-04-13",
    [4075578.385, 931852.89, 4801570.154],
    [137859926952.015, 54228127881.435, 23509422341.696],
    [-179996231.920342, -312468450.131567, -169288918.59216],
    [0.077004204, 0.063040563, 0.055165682],
  ],
  [
    "2012-07-13",
    [1112189.66, -4842955.026, 3985352.284],
    [-54537460436.2357, 130244288385.279, 56463429031.5996],
    [300396716.912, 243238281.451, 120548075.939],
    [-0.020368315, 0.056582548, -0.075976797],
  ],
  [
    "2015-07-15",
    [1112200.5696, -4842957.8511, 3985345.9122],
    [100210282451.6279, 103055630398.316, 56855096480.4475],
    [369817604.4348, 1897917.5258, 120804980.8284],
    [0.005095709, 0.082866303, -0.063663493],
  ],
];

Deno.test("the solid tide is within 0.2 mm of the IERS's test cases", () => {
  for (const [date, station, sun, moon, expected] of IERS_CASES) {
    assertClose(solidTide(station, Time.parse(date, "UTC"), sun, moon), expected, 2e-4, date);
  }
});

Deno.test("the permanent tide is the solid tide's mean over a turn of the Moon's node", () => {
  const site = Site.fromDegrees(60, 20),
    epochs = grid({ from: "2001-01-01", days: 6798, step: 100_003 });
  let sum = [0, 0, 0];
  for (const time of epochs) {
    sum = add(sum, solidTide(site.position, time, sunPosition(time), moonPosition(time)));
  }
  assertClose(scale(sum, 1 / epochs.length), permanentTide(site.position), 5e-4);
  assertClose(
    [permanentTide([0, 0, 6.357e6])[2], permanentTide([6.378e6, 0, 0])[0]],
    [-0.12, 0.06],
    1e-3,
  );
});

Deno.test("the ground rises where the spin axis moves away, and the secular pole moves nothing", () => {
  const time = Time.parse("2020-01-01"), mean = secularPole(time);
  assertClose([mean.xp / ARCSECOND, mean.yp / ARCSECOND], [0.08854, 0.3897], 1e-5);
  const up = (longitudeDeg, pole) => {
    const site = Site.fromDegrees(45, longitudeDeg);
    return local(site, poleTide(site.position, time, pole))[2];
  };
  // x points to Greenwich and y to 90° W.
  assertClose(up(0, { ...mean, xp: mean.xp + ARCSECOND }), -0.033, 1e-4);
  assertClose(up(90, { ...mean, yp: mean.yp + ARCSECOND }), 0.033, 1e-4);
  assertClose(up(30, mean), 0, 1e-9);
});

Deno.test("the pole tide's east and north are the IERS's", () => {
  const time = Time.parse("2020-01-01"), mean = secularPole(time);
  const pole = { ...mean, xp: mean.xp + ARCSECOND };
  const slide = (latitudeDeg, longitudeDeg) => {
    const site = Site.fromDegrees(latitudeDeg, longitudeDeg);
    return local(site, poleTide(site.position, time, pole)).slice(0, 2);
  };
  // IERS Conventions (2010), eq. 7.26, with m1 = 1″: east is 9 mm · sin φ · sin λ, and north is
  // −9 mm · cos 2φ · cos λ.
  assertClose([...slide(0, 0), ...slide(30, 90)], [0, -0.009, 0.0045, 0], 5e-5);
});

rtklibTest("the pole tide changes with the pole as RTKLIB's does", () => {
  // Its mean pole is the older one, which cancels in the change.
  const time = Time.parse("2020-01-01"), POLE_TIDE = 4;
  // An erp_t of one row: its length and capacity, and the row's address.
  const row = new Float64Array(7), address = Deno.UnsafePointer.value(Deno.UnsafePointer.of(row));
  const table = BigUint64Array.of(1n << 32n | 1n, address);
  const theirs = (station, time, { xp, yp }) => {
    const shift = doubles(0, 0, 0);
    row.set([time.mjd(), xp, yp]);
    rtklib.tidedisp(gtime(time), doubles(...station), POLE_TIDE, table, null, shift);
    return shift;
  };
  const wobble = between(-0.5 * ARCSECOND, 0.5 * ARCSECOND);
  forAll([between(-89, 89), between(-180, 180), wobble, wobble], (latitude, longitude, xp, yp) => {
    const { position } = Site.fromDegrees(latitude, longitude);
    const change = (tide) =>
      subtract(tide(position, time, { xp, yp }), tide(position, time, { xp: 0, yp: 0 }));
    assertClose(change(poleTide), change(theirs), 1e-9);
  });
});

// The test cases of the IERS program HARDISP, every third hour: up, south and west, mm.
const HARDISP = [
  [
    [3.094, -1.538, -0.895],
    [-1.104, 0.404, 0.741],
    [0.235, 0.926, -0.667],
    [6.271, -0.291, -2.615],
    [4.305, -0.244, -0.559],
    [-5.375, 1.326, 3.024],
    [-8.143, 1.262, 2.557],
    [-0.593, -0.941, -0.766],
  ],
  [
    [-5.94, -1.245, -0.278],
    [38.468, 0.699, 5.997],
    [13.016, 2.371, -1.369],
    [-30.799, -1.383, -6.313],
    [-10.814, -4.794, 2.623],
    [30.226, -1.413, 9.402],
    [9.945, 3.606, 0.663],
    [-34.618, 2.505, -8.585],
  ],
];

realTest("ocean loading is within 0.6 mm of HARDISP at Onsala and Reykjavik", () => {
  const numbers = Deno.readTextFileSync(realPath("formats/blq/hardisp.blq")).split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number)).filter((row) =>
      row.length === 11 && row.every(Number.isFinite)
    );
  const site = Site.fromDegrees(60, 10), start = Time.parse("2009-06-25T01:10:45Z");
  HARDISP.forEach((expected, station) => {
    const rows = numbers.slice(6 * station, 6 * station + 6);
    const harmonics = {
      amplitudes: rows.slice(0, 3),
      phases: rows.slice(3).map((row) => row.map(radians)),
    };
    expected.forEach((truth, k) => {
      const [east, north, up] = local(
        site,
        oceanLoading(site.geodetic, start.plus(10_800 * k), harmonics),
      );
      assertClose(scale([up, -north, -east], 1000), truth, 0.6);
    });
  });
  assert.throws(
    () => oceanLoading(site.geodetic, start, { amplitudes: [], phases: [] }),
    /3 rows of 11/,
  );
});
