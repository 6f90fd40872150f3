import { Site } from "../../lib/frames/mod.ts";
import { SPEED_OF_LIGHT } from "../../lib/gnss/mod.ts";
import { distance, radians, Random } from "../../lib/math/mod.ts";
import {
  bancroft,
  bancroftRoots,
  circleIntersections,
  dilutionOfPrecision,
  exponentialRangeSigma,
  formalErrors,
  measuredAccuracy,
  rangeJacobian,
  userEquivalentRangeError,
} from "../../lib/positioning/mod.ts";
import { assert, assertClose, between, expectedRows, forAll } from "../support/mod.ts";

const sky = (...pairs) =>
  pairs.map(([azimuth, elevation, system]) => ({
    azimuth: radians(azimuth),
    elevation: radians(elevation),
    system,
  }));

Deno.test("Bancroft finds the KTH station, but for the Earth's turn, with no first guess", () => {
  const rows = expectedRows("kth-first-epoch.csv"),
    [{ x, y, z }] = expectedRows("kth-solution.csv");
  const fix = bancroft(
    rows.map((row) => [row.x, row.y, row.z]),
    rows.map((row) => row.pseudorange + SPEED_OF_LIGHT * row.clock_without_tgd),
  );
  assert.ok(distance(fix.position, [x, y, z]) < 30);
  assertClose(fix.clock, 155_870, 30);
});

Deno.test("Bancroft is exact for four perfect ranges anywhere on Earth", () => {
  forAll([between(-90, 90), between(-180, 180), between(-3e5, 3e5)], (lat, lon, clock) => {
    const site = Site.fromDegrees(lat, lon, 100);
    const satellites = [[0, 1e6, 2e7], [2e7, 0, 8e6], [-1e7, 2e7, 6e6], [-1e7, -2e7, 9e6]]
      .map((offset) => site.fromLocal(offset));
    const fix = bancroft(satellites, satellites.map((sat) => distance(sat, site.position) + clock));
    assertClose([...fix.position, fix.clock], [...site.position, clock], 1e-3);
  });
  assert.throws(() => bancroft([[1, 2, 3]], [1]), /needs four satellites, and there are 1/);
});

Deno.test("circles and hyperbolas cross at the ship", () => {
  const circle = (x, radius) => ({ centre: [x, 0], radius });
  assertClose(circleIntersections(circle(0, 5), circle(6, 5)), [[3, 4], [3, -4]], 1e-12);
  assert.deepEqual(circleIntersections(circle(0, 1), circle(6, 1)), []);
  assert.deepEqual(circleIntersections(circle(0, 1), circle(0, 1)), []);
  const [fix] = bancroftRoots([[0, 0], [6, 0], [8, 16]], [5 + 2, 5 + 2, 13 + 2]);
  assertClose([...fix.position, fix.clock, fix.misfit], [3, 4, 2, 0], 1e-9);
});

Deno.test("one satellite overhead and three on the horizon give the classical DOPs", () => {
  const best = sky([0, 90], [0, 0], [120, 0], [240, 0]), dop = dilutionOfPrecision(best);
  assertClose(Object.values(dop), [3, 8 / 3, 4 / 3, 4 / 3, 1 / 3].map(Math.sqrt), 1e-12);
  // A lone satellite of another constellation only determines its own clock.
  assertClose(dilutionOfPrecision([...best, ...sky([50, 40, "E"])]).pdop, dop.pdop, 1e-12);
});

Deno.test("too few satellites, or a cone of them, have infinite DOP", () => {
  assert.equal(dilutionOfPrecision([]).pdop, Infinity);
  assert.equal(dilutionOfPrecision(sky([0, 90], [0, 10], [120, 10])).pdop, Infinity);
  assert.equal(dilutionOfPrecision(sky([0, 30], [90, 30], [180, 30], [270, 30])).gdop, Infinity);
});

Deno.test("the Jacobian is minus the line of sight, and the range rate enters its clock term", () => {
  const satellite = { position: [3e7, 4e7, 0], velocity: [500, 0, 77] };
  assertClose(rangeJacobian(satellite, [0, 0, 0]), [-0.6, -0.8, 0, 1], 1e-15);
  assertClose(rangeJacobian(satellite, [0, 0, 0], "geometric")[3], 1 - 300 / SPEED_OF_LIGHT, 1e-15);
});

Deno.test("formal errors turn into the local frame, with the ellipse's axes", () => {
  // At latitude and longitude zero, x is up, y is east and z is north.
  const errors = formalErrors([[16, 0, 0], [0, 5, 4], [0, 4, 5]], Site.fromDegrees(0, 0));
  const { up, east, horizontal, major, minor, azimuth } = errors;
  assertClose(
    [up, east, horizontal, major, minor, azimuth],
    [4, Math.sqrt(5), Math.sqrt(10), 3, 1, Math.PI / 4],
    1e-12,
  );
  // Axes of 3 and 1 m, the longer one 30° east of north: 9 sin² + cos², 8 sin cos, 9 cos² + sin².
  const skew = 2 * Math.sqrt(3);
  const turned = formalErrors([[1, 0, 0], [0, 3, skew], [0, skew, 7]], Site.fromDegrees(0, 0));
  assertClose([turned.major, turned.minor, turned.azimuth], [3, 1, radians(30)], 1e-12);
});

Deno.test("Gaussian errors give Rayleigh's and Maxwell's measures", () => {
  const site = Site.fromDegrees(41, 2), random = new Random(5);
  const draw = () => site.fromLocal([random.normal(), random.normal(), random.normal()]);
  const found = measuredAccuracy([null, ...Array.from({ length: 20_000 }, draw)], site);
  assert.deepEqual([found.count, found.missing], [20_000, 1]);
  assertClose(
    [found.cep, found.sep, found.twoDrms, found.rms3d, found.p95Horizontal, found.p95Vertical],
    [1.1774, 1.5382, 2.8284, 1.7321, 2.4477, 1.96],
    0.03,
  );
});

Deno.test("range error models", () => {
  assert.equal(userEquivalentRangeError({ orbit: 3, ionosphere: 4 }), 5);
  assertClose(exponentialRangeSigma(radians(10)), 0.13 + 0.53 / Math.E, 1e-12);
});
