import {
  fromGeodetic,
  meanSiderealTime,
  orbitAxes,
  PZ90,
  Site,
  toEarthFixed,
  toGeodetic,
  toInertial,
} from "../../lib/frames/mod.ts";
import { degrees, radians } from "../../lib/math/mod.ts";
import { Time } from "../../lib/time/mod.ts";
import { assertClose, between, forAll } from "../support/mod.ts";

Deno.test("the worked example of IOGP Guidance Note 7-2 (EPSG method 9602)", () => {
  const { latitude, longitude, height } = toGeodetic([3771793.968, 140253.342, 5124304.349]);
  assertClose(degrees(latitude), 53 + 48 / 60 + 33.82 / 3600, 2e-8);
  assertClose(degrees(longitude), 2 + 7 / 60 + 46.38 / 3600, 2e-8);
  assertClose(height, 73, 1e-3);
});

Deno.test("the poles lie at the published semi-minor axes", () => {
  for (const sign of [1, -1]) {
    const { latitude, height } = toGeodetic([0, 0, sign * (6_356_752.3142 + 100)]);
    assertClose(latitude, sign * Math.PI / 2, 1e-15);
    assertClose(height, 100, 1e-4);
  }
  assertClose(toGeodetic([1e-9, 0, 6_356_751.3618], PZ90).height, 0, 1e-3);
});

Deno.test("geodetic coordinates invert from below ground to beyond geostationary height", () => {
  forAll(
    [between(-Math.PI / 2, Math.PI / 2), between(-3.14, 3.14), between(-1e5, 4e7)],
    (latitude, longitude, height) => {
      const position = fromGeodetic({ latitude, longitude, height }), found = toGeodetic(position);
      assertClose(found.height, height, 1e-7);
      assertClose(fromGeodetic(found), position, 1e-7);
    },
  );
});

Deno.test("the topocentric example of IOGP Guidance Note 7-2 (EPSG method 9836)", () => {
  const site = new Site([3652755.3058, 319574.6799, 5201547.3536]),
    point = [3771793.968, 140253.342, 5124304.349];
  const local = [-189013.869, -128642.04, -4220.171];
  assertClose(site.toLocal(point), local, 2e-3);
  assertClose(site.fromLocal(local), point, 2e-3);
});

Deno.test("look angles run clockwise from north", () => {
  const site = Site.fromDegrees(0, 0), west = site.lookAt([6_378_137 + 1000, -1000, 0]);
  assertClose([west.azimuth, west.elevation, west.range], [
    radians(270),
    radians(45),
    1000 * Math.SQRT2,
  ], 1e-9);
});

Deno.test("sidereal time matches Meeus, Astronomical Algorithms, example 12.b", () => {
  assertClose(degrees(meanSiderealTime(Time.parse("1987-04-10T19:21:00Z"))), 128.7378734, 2e-7);
});

Deno.test("the Earth turns evenly through a leap second, where UT1 − UTC jumps by 1 s", () => {
  const leap = Time.parse("2016-12-31T23:59:60 UTC");
  const [before, during, after] = [-1, 0, 1]
    .map((seconds) => meanSiderealTime(leap.plus(seconds), seconds > 0 ? 0.59 : -0.41));
  assertClose([during - before, after - during], [7.2921159e-5, 7.2921159e-5], 1e-11);
});

Deno.test("a geostationary satellite moves east at 3.07 km/s among the stars", () => {
  const still = { position: [42_164_170, 0, 0], velocity: [0, 0, 0] },
    time = Time.parse("2020-01-01");
  const inertial = toInertial(still, time);
  assertClose(Math.hypot(...inertial.velocity), 3074.66, 0.01);
  assertClose(toEarthFixed(inertial, time).velocity, [0, 0, 0], 1e-9);
  assertClose(orbitAxes(still).flat(), [1, 0, 0, 0, 1, 0, 0, 0, 1], 1e-15);
});
