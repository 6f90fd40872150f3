import {
  degrees,
  dilutionOfPrecision,
  geometricRangeRate,
  Grid,
  grid,
  load,
  orbitsFrom,
  radians,
  rows,
  Site,
  States,
  Time,
} from "../../lib/mod.ts";
import { doubles, position, rtklib, rtklibTest } from "../models/rtklib.ts";
import { assert, assertClose, between, fc, forAll, projectPath } from "../support/mod.ts";

const sample = (name) => load(projectPath(`data/sample/synthetic-almanac-${name}.alm.gz`));
const orbits = orbitsFrom([sample("gps"), sample("beidou")]);
const statesAt = (step, sats) => orbits.states(grid({ from: "2025-04-07", days: 1, step }), sats);
const hourly = statesAt(3600), DOPS = ["gdop", "pdop", "hdop", "vdop", "tdop"];

rtklibTest("look angles and DOP are RTKLIB's", () => {
  const site = Site.fromDegrees(-33.9, 151.2, 40), sky = site.sky(hourly, { maskDeg: 10 });
  const seen = rows(sky.table()), ours = rows(sky.dop({ clocks: "one" }));
  [...hourly.epochs].forEach((time, k) => {
    const angles = hourly.sats.map((sat) => {
      const sight = doubles(0, 0, 0), found = doubles(0, 0);
      rtklib.geodist(doubles(...hourly.at(sat, k).position), doubles(...site.position), sight);
      rtklib.satazel(position(site.geodetic), sight, found);
      const row = seen.find((row) => row.sat === sat && row.time === time.iso());
      assert.equal(Boolean(row), found[1] >= radians(10));
      if (row) assertClose([row.azimuth_deg, row.elevation_deg], [...found].map(degrees), 1e-9);
      return [...found];
    });
    const theirs = doubles(0, 0, 0, 0);
    rtklib.dops(angles.length, doubles(...angles.flat()), radians(10), theirs);
    assertClose(DOPS.slice(0, 4).map((name) => ours[k][name]), [...theirs], 1e-9);
  });
});

Deno.test("the sky agrees with lookAt and dilutionOfPrecision, and an empty one has no DOP", () =>
  forAll(
    [between(-90, 90), between(-180, 180), fc.integer({ min: -5, max: 60 })],
    (lat, lon, maskDeg) => {
      const site = Site.fromDegrees(lat, lon), sky = site.sky(hourly, { maskDeg });
      rows(sky.dop()).forEach((row, k) => {
        const points = sky.at(row.time), expected = dilutionOfPrecision(points);
        const inView = hourly.sats.filter((sat) =>
          site.lookAt(hourly.at(sat, k).position).elevation >= radians(maskDeg)
        );
        assert.deepEqual([points.map(({ sat }) => sat), row.satellites], [inView, inView.length]);
        for (const { sat, elevation, range, range_rate } of points) {
          const state = hourly.at(sat, k), look = site.lookAt(state.position);
          const rate = geometricRangeRate(state, { position: site.position, velocity: [0, 0, 0] });
          assertClose([elevation, range, range_rate], [look.elevation, look.range, rate], 1e-7);
        }
        for (const name of DOPS) {
          if (expected.gdop === Infinity) assert.equal(row[name], null);
          else if (expected.gdop < 1000) assertClose(row[name] / expected[name], 1, 1e-7, name);
        }
      });
    },
    25,
  ));

Deno.test("passes from epochs 15 min apart are those of a search second by second", () => {
  const site = Site.fromDegrees(41.4, 2.1),
    sats = orbits.sats.slice(0, 3),
    fine = statesAt(1, sats);
  const passes = rows(site.sky(statesAt(900, sats), { maskDeg: 10 }).passes());
  const second = (time) => Time.parse(time).secondOfDay();
  assert.deepEqual(passes.map(({ rise }) => rise), passes.map(({ rise }) => rise).sort());
  assert.ok(passes.some(({ whole }) => whole) && passes.some(({ whole }) => !whole));
  for (const sat of sats) {
    const heights = Array.from(
      { length: 85_501 },
      (_, k) => degrees(site.lookAt(fine.at(sat, k).position).elevation),
    );
    const edges = [...heights.keys(), heights.length].filter((k) =>
      heights[k] >= 10 !== heights[k - 1] >= 10
    );
    const own = passes.filter((pass) => pass.sat === sat);
    assertClose(own.flatMap(({ rise, set }) => [second(rise), second(set)]), edges, 1);
    for (const { rise, set, culmination, max_elevation_deg, whole, duration } of own) {
      const top = heights.slice(second(rise), second(set) + 1).reduce((a, b) => Math.max(a, b));
      assertClose([max_elevation_deg, heights[second(culmination)]], [top, top], 1e-3);
      assertClose(duration, second(set) - second(rise), 1);
      assert.equal(whole, second(rise) > 0 && second(set) < 85_500);
    }
  }
});

Deno.test("a missing state cuts a pass and is listed, and a horizon hides its own side", () => {
  const site = Site.fromDegrees(0, 0),
    states = new States(grid({ from: "2020-01-01", count: 5, step: 60 }), ["G01", "G02"]);
  for (let row = 0; row < 10; row++) {
    const position = site.fromLocal([row < 5 ? 1e7 : -1e7, 0, 1e7]);
    states.set(row, { position, velocity: [0, 0, 0], clock: 0, drift: 0 });
  }
  states.skip(2, 1, "unhealthy");
  const sky = site.sky(states, { maskDeg: (azimuthDeg) => azimuthDeg > 180 ? 50 : 5 });
  assert.deepEqual(sky.omitted, [{ sat: "G01", reason: "unhealthy", epochs: 1 }]);
  assert.deepEqual(rows(sky.passes()).map(({ sat, duration, whole }) => [sat, duration, whole]), [[
    "G01",
    60,
    false,
  ], ["G01", 60, false]]);
  const [west] = rows(site.sky(states, { sats: "G02" }).table());
  assertClose([west.azimuth_deg, west.elevation_deg], [270, 45], 1e-12);
  assert.equal(site.sky(states, { maskDeg: 80 }).passes().columnNames().length, 8);
});

Deno.test("a sky says what it wants", () => {
  const site = Site.fromDegrees(0, 0);
  assert.throws(() => site.sky(orbits), /site\.sky\(orbits\.states\(epochs\)\)/);
  for (const options of [10, { mask: 10 }]) {
    assert.throws(() => site.sky(hourly, options), /maskDeg, sats/);
  }
  assert.throws(() => site.sky(hourly, { maskDeg: "10" }), /elevation in degrees/);
  assert.throws(() => site.sky(hourly).at("2025-04-07T00:30:00"), /not among the 24 epochs/);
  const backwards = orbits.states(Grid.of(["2025-04-08", "2025-04-07"]));
  assert.throws(() => site.sky(backwards).passes(), /ascending/);
});
