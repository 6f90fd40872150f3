import { Site, sunPosition } from "../../lib/frames/mod.ts";
import { EARTH_RATE, SPEED_OF_LIGHT } from "../../lib/gnss/mod.ts";
import { cross, distance, dot, radians, rotateZ } from "../../lib/math/mod.ts";
import * as models from "../../lib/models/mod.ts";
import { Time } from "../../lib/time/mod.ts";
import { assert, assertClose, between, forAll } from "../support/mod.ts";
import { doubles, rtklib, rtklibTest } from "./rtklib.ts";

const RADIUS = 26_560e3, RATE = 1.4585e-4, START = Time.parse("2020-03-20T12:00");
const UPRIGHT = [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  FACING_DOWN = [[1, 0, 0], [0, -1, 0], [0, 0, -1]];

/** A circular equatorial orbit, with a clock that is 0.4 ms ahead. */
const circle = {
  at(_sat, time) {
    const angle = (RATE - EARTH_RATE) * time.since(START);
    const velocity = rotateZ([0, RADIUS * (RATE - EARTH_RATE), 0], angle);
    return { position: rotateZ([RADIUS, 0, 0], angle), velocity, clock: 4e-4, drift: 0 };
  },
};

Deno.test("both emission-time methods agree, whatever the receiver's clock", () => {
  const receiver = Site.fromDegrees(41, 30).position;
  const geometric = models.emissionFromGeometry(circle, "G01", START, receiver);
  const range = distance(models.atReception(geometric.state.position, receiver), receiver);
  assertClose(SPEED_OF_LIGHT * START.since(geometric.time), range, 0.004);
  const pseudorange = range + SPEED_OF_LIGHT * (1e-3 - 4e-4);
  const measured = models.emissionFromPseudorange(circle, "G01", START.plus(1e-3), pseudorange);
  assertClose(measured.time.since(geometric.time), 0, 2e-11);
  assert.equal(models.emissionFromPseudorange(circle, "G01", START, NaN), null);
  assert.equal(models.emissionFromGeometry({ at: () => null }, "G01", START, receiver), null);
});

rtklibTest(
  "the Earth's rotation changes a range as in RTKLIB",
  () =>
    forAll([between(-80, 80), between(-60, 60)], (latitude, longitude) => {
      const receiver = Site.fromDegrees(latitude, longitude).position, satellite = [RADIUS, 0, 1e6];
      const theirs = rtklib.geodist(doubles(...satellite), doubles(...receiver), doubles(0, 0, 0));
      assertClose(
        distance(satellite, receiver) + models.sagnacRange(satellite, receiver),
        theirs,
        1e-7,
      );
      assertClose(distance(models.atReception(satellite, receiver), receiver), theirs, 1e-3);
    }),
);

Deno.test("relativity has the book's sizes", () => {
  const ground = [6378e3, 0, 0], horizon = [6378e3, Math.sqrt(RADIUS ** 2 - 6378e3 ** 2), 0];
  assertClose(models.shapiroDelay([RADIUS, 0, 0], ground), 0.012654, 1e-6);
  assertClose(models.shapiroDelay(horizon, ground), 0.018671, 1e-6);
  assert.equal(models.shapiroDelay(horizon, [0, 0, 0]), 0);
  assertClose(models.relativisticClockRate(26_561.75e3), 4.4647e-10, 1e-14);
});

Deno.test("group delays follow each interface document", () => {
  const ns = (sat, message, band) => {
    const metres = models.broadcastGroupDelay({ sat, message, groupDelays: [2e-9, 3e-9] }, band);
    return metres && Math.round(1e12 * metres / SPEED_OF_LIGHT) / 1000;
  };
  assert.deepEqual(["C1C", "P2", 5].map((band) => ns("G01", "LNAV", band)), [2, 3.294, undefined]);
  assert.deepEqual([1, 5, 7].map((band) => ns("E01", "INAV", band)), [3, 4.587, 5.11]);
  assert.deepEqual([1, 5, 7].map((band) => ns("E01", "FNAV", band)), [2, 3.587, undefined]);
  assert.deepEqual(["2", "7", "6"].map((band) => ns("C21", "D1", band)), [2, 3, 0]);
  // As in RTKLIB, NavIC's L5 has (2492.028 / 1176.45)² of the S band's delay.
  assert.deepEqual([9, 5, 1].map((band) => ns("I02", "LNAV", band)), [2, 8.974, undefined]);
  assert.deepEqual([1, 2].map((band) => ns("R01", "FDMA", band)), [0, undefined]);
  assert.deepEqual(
    ["cross-correlation", "c1-for-p1", "p1-and-p2"].map((kind) =>
      models.alignToPCodes(10, 20, 1, kind)
    ),
    [[11, 21], [11, 20], [10, 20]],
  );
});

Deno.test("the nominal attitude is right-handed, looks down and keeps the Sun on +x", () => {
  for (const sun of [[1e11, 1e11, 3e10], [1.5e11, 0, 0]]) {
    const [x, y, z] = models.nominalAttitude([RADIUS, 0, 0], sun);
    assertClose([...cross(x, y), ...z], [-1, 0, 0, -1, 0, 0], 1e-12);
    assert.ok(dot(x, sun) >= 0 && Math.abs(dot(y, sun)) < 1e-3);
  }
  const state = circle.at("G01", START);
  assertClose(models.orbitNormalAttitude(state).flat(), [0, 1, 0, 0, 0, -1, -1, 0, 0], 1e-12);
  assertClose(models.sunElevationOverOrbit(state, [1, 0, 1]), radians(45), 1e-12);
});

Deno.test("the longest GPS eclipse lasts 55 minutes, and 30 more with its recovery", () => {
  const minutes = Array.from({ length: 718 }, (_, k) => START.plus(60 * k));
  const dark = minutes.filter((t) =>
    models.inEclipse(circle.at("G01", t).position, sunPosition(t))
  );
  assertClose(dark.length, 55.4, 1);
  const unsure = minutes.filter((t) => models.recentlyEclipsed(circle, "G01", t, sunPosition));
  assert.equal(unsure.length, dark.length + 30);
});

Deno.test("each turn of an antenna winds up one cycle, and turning both undoes it", () => {
  const turned = (axes, angle) => axes.map((axis) => rotateZ(axis, angle));
  let one = 0, both = 0;
  for (let angle = 0; angle <= 720; angle += 30) {
    const receiver = turned(UPRIGHT, radians(angle));
    one = models.phaseWindUp(FACING_DOWN, receiver, [0, 0, 1], one);
    both = models.phaseWindUp(turned(FACING_DOWN, radians(angle)), receiver, [0, 0, 1], both);
    // The field turns clockwise seen from above, so an anticlockwise antenna meets it sooner.
    assertClose([one, both], [-angle / 360, 0], 1e-12);
  }
});

Deno.test("an antenna's correction is the change of range to its phase centre, plus its pattern", () => {
  const offset = [0.3, -0.1, 1.2], ray = [0.6, 0, 0.8], far = ray.map((x) => 2e7 * x);
  const raised = models.phaseCentrePosition([0, 0, 0], UPRIGHT, offset);
  assertClose(
    models.receiverAntennaRange({ offset }, UPRIGHT, ray),
    distance(far, raised) - 2e7,
    1e-6,
  );
  const lowered = models.phaseCentrePosition(far, FACING_DOWN, offset);
  assertClose(
    models.satelliteAntennaRange({ offset }, FACING_DOWN, ray),
    Math.hypot(...lowered) - 2e7,
    1e-6,
  );
  const pattern = { offset: [0, 0, 0], variation: (fromAxis, azimuth) => 100 * fromAxis + azimuth };
  assertClose(
    models.receiverAntennaRange(pattern, UPRIGHT, ray),
    100 * Math.acos(0.8) + Math.PI / 2,
    1e-12,
  );
});
