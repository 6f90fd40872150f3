import {
  AlmanacOrbits,
  BroadcastOrbits,
  distance,
  eccentricAnomaly,
  glonassState,
  Grid,
  grid,
  keplerianState,
  onWarning,
  relativisticClock,
  RK5,
  scale,
  subtract,
  Time,
} from "../../lib/mod.ts";
import { assert, assertClose, between, fc, forAll } from "../support/mod.ts";
import { endless, GLONASS_RECORD, REMONDI } from "../support/orbits.ts";

Deno.test("Remondi's example holds to 1 mm and 0.01 mm/s, in the textbook form and the fast one", () => {
  const time = Time.fromWeek(1124, 86_400),
    epochs = grid({ from: time.plus(-3000), step: 30, count: 101 });
  for (
    const state of [keplerianState(REMONDI, time), endless(REMONDI).states(epochs).at("G20", 100)]
  ) {
    assertClose(state.position, [-12611434.1978, -13413103.978, 19062913.0736], 1e-3);
    assertClose(state.velocity, [266.2803796, -2424.7683468, -1529.7620785], 1e-5);
  }
});

Deno.test("Kepler's equation is solved at any eccentricity", () => {
  // Vallado, Fundamentals of Astrodynamics and Applications, example 2-1.
  assertClose(
    eccentricAnomaly(235.4 * Math.PI / 180, 0.4) * 180 / Math.PI,
    220.512074767522,
    1e-10,
  );
  forAll([between(-1000, 1000), between(0, 0.99)], (mean, e) => {
    const anomaly = eccentricAnomaly(mean, e);
    assertClose(anomaly - e * Math.sin(anomaly), mean, 1e-11);
  });
  assert.throws(() => eccentricAnomaly(1, 1.2), /eccentricity/);
});

const orbits = fc.record({
  sat: fc.constantFrom("G01", "E14", "C01", "C30", "J02"),
  ...{
    sqrtA: between(5100, 6500),
    e: between(0, 0.2),
    i0: between(0, 1.2),
    m0: between(-3.2, 3.2),
  },
  ...{
    omega: between(-3.2, 3.2),
    omega0: between(-3.2, 3.2),
    cuc: between(-6e-5, 6e-5),
    cis: between(-6e-5, 6e-5),
  },
  ...{ aDot: between(-0.01, 0.01), deltaNDot: between(-1e-13, 1e-13), af2: between(-1e-18, 1e-18) },
}).map((elements) => ({ ...REMONDI, ...elements }));

Deno.test("analytic velocity and drift are the derivatives of position and clock", () => {
  forAll([orbits, between(-7200, 7200)], (orbit, age) => {
    const [before, now, after] = [-0.25, 0, 0.25].map((dt) =>
      keplerianState(orbit, orbit.toe.plus(age).plus(dt))
    );
    assertClose(now.velocity, scale(subtract(after.position, before.position), 2), 1e-5);
    assertClose(now.drift, 2 * (after.clock - before.clock), 1e-18);
  });
});

Deno.test("the relativistic term of an ellipse is −2 r·v/c²", () => {
  const ellipse = { ...REMONDI, e: 0.02, deltaN: 0, crs: 0, crc: 0, af0: 0, af1: 0 };
  const state = keplerianState(ellipse, ellipse.toe);
  assertClose(state.clock, relativisticClock(state), 1e-15);
  assert.ok(Math.abs(state.clock) > 1e-8);
});

const steps = fc.array(
  fc.oneof(between(0, 140), between(-60, 0), fc.constant(30), between(-4000, 4000)),
  { minLength: 1, maxLength: 60 },
);
const walk = (origin, increments) => {
  let offset = 0;
  return new Grid(origin, Float64Array.from(increments, (step) => offset += step));
};

function assertMatchesTextbook(source, record, epochs, velocityTolerance) {
  const states = source.states(epochs);
  [...epochs].forEach((time, k) => {
    const fast = states.row(k), reference = source.evaluate(record, time);
    assertClose(distance(fast.position, reference.position), 0, 1e-4, "position");
    assertClose(distance(fast.velocity, reference.velocity), 0, velocityTolerance, "velocity");
    assertClose([fast.clock, fast.drift], [reference.clock, reference.drift], 1e-16, "clock");
  });
}

Deno.test("the fast Keplerian path is within 0.1 mm of the textbook form on any grid", () => {
  forAll(
    [orbits, steps],
    (orbit, increments) =>
      assertMatchesTextbook(endless(orbit), orbit, walk(orbit.toe, increments), 1e-7),
  );
  forAll([orbits, between(0.5, 120)], (orbit, step) => {
    assertMatchesTextbook(
      endless(orbit),
      orbit,
      grid({ from: orbit.toe, step, count: 1500 }),
      1e-7,
    );
  }, 30);
});

Deno.test("GLONASS integration matches an independent run of the same equations", () => {
  const state = glonassState(GLONASS_RECORD, GLONASS_RECORD.toe.plus(600), {
    constants: { gm: 398600.44e9, j2: 1082.63e-6 },
  });
  assertClose(state.position, [7523174.843, -10506962.171, 21999239.868], 1e-3);
  assertClose(state.clock, 1e-5 + 600e-12, 1e-20);
});

Deno.test("the fast GLONASS path is within 0.1 mm of the textbook form, with any integrator", () => {
  const choices = fc.constantFrom(undefined, { step: 300 }, { tableau: RK5, step: 47 });
  forAll([fc.array(between(-1800, 1800), { minLength: 1 }), choices], (ages, glonass) => {
    const source = new BroadcastOrbits([GLONASS_RECORD], { glonass });
    assertMatchesTextbook(
      source,
      GLONASS_RECORD,
      new Grid(GLONASS_RECORD.toe, Float64Array.from(ages)),
      2e-6,
    );
  });
});

const hoursLater = (hours, changes = {}) => ({
  ...REMONDI,
  toe: REMONDI.toe.plus(3600 * hours),
  iode: hours,
  ...changes,
});

Deno.test("the policy says what an unhealthy record does, and the rest is counted", () => {
  const records = [
    hoursLater(4),
    hoursLater(0),
    hoursLater(2, { health: 63 }),
    hoursLater(12, { health: 1 }),
  ];
  const chosen = (options, hours) =>
    new BroadcastOrbits(records, options).record("G20", REMONDI.toe.plus(3600 * hours))?.iode;
  assert.deepEqual([1.9, 2, 7].map((hours) => chosen({ unhealthy: "skip" }, hours)), [
    0,
    4,
    undefined,
  ]);
  assert.deepEqual([0.9, 1.9].map((hours) => chosen({}, hours)), [
    0,
    undefined,
  ]);
  assert.equal(chosen({ unhealthy: "use" }, 1.9), 2);

  const states = new BroadcastOrbits(records, { unhealthy: "skip" }).states(
    grid({ from: REMONDI.toe, step: 3600, count: 13 }),
  );
  assert.deepEqual(states.missing, [
    { sat: "G20", reason: "no record in reach", epochs: 3 },
    { sat: "G20", reason: "unhealthy", epochs: 3 },
  ]);
  assert.equal(states.at("G20", 7), null);
});

Deno.test("states ahead of their epochs keep each epoch's own record", () => {
  const records = [0, 2].map((hours) => hoursLater(hours, { af0: hours }));
  const source = new BroadcastOrbits(records), time = REMONDI.toe.plus(3590);
  const { position, clock } = source.statesAhead(time, 30).at("G20", 0);
  const expected = keplerianState(records[0], time.plus(30));
  assertClose([...position, clock], [...expected.position, expected.clock], 1e-6);
  assert.equal(source.record("G20", time.plus(30)), records[1]);
});

Deno.test("a grid chooses the record that each of its epochs would choose alone", () => {
  const records = fc.array(fc.tuple(fc.integer({ min: 0, max: 20 }), fc.constantFrom(0, 0, 1)), {
    minLength: 1,
  })
    .map((list) =>
      list.map(([hours, health]) => hoursLater(hours, { health, af0: hours, af1: 0, e: 0 }))
    );
  const offsets = fc.array(fc.integer({ min: -10, max: 90 }).map((quarter) => 900 * quarter), {
    minLength: 1,
    maxLength: 40,
  });
  forAll(
    [records, offsets, fc.constantFrom("skip", "block", "use")],
    (list, seconds, unhealthy) => {
      const source = new BroadcastOrbits(list, { unhealthy, maxAge: { G: 7200 } });
      const epochs = new Grid(REMONDI.toe, Float64Array.from(seconds));
      const alone = [...epochs].map((time) => source.record("G20", time));
      assert.deepEqual(source.recordsAt("G20", epochs), alone);
      assert.deepEqual(
        [...source.states(epochs).columns.clock],
        alone.map((one) => one?.af0 ?? NaN),
      );
    },
  );
});

Deno.test("I/NAV and legacy messages are preferred unless others are asked for", () => {
  const records = [["E01", "INAV"], ["E01", "FNAV"], ["G01", "LNAV"], ["G01", "CNAV"], [
    "G02",
    "CNAV",
  ]]
    .map(([sat, message]) => ({ ...REMONDI, sat, message }));
  const used = (options) =>
    ["E01", "G01", "G02"].map((sat) =>
      new BroadcastOrbits(records, options).record(sat, REMONDI.toe)?.message
    );
  assert.deepEqual(used(), ["INAV", "LNAV", "CNAV"]);
  assert.deepEqual(used({ messages: ["FNAV", "CNAV"] }), ["FNAV", "CNAV", "CNAV"]);
});

Deno.test("an overridden Earth rate turns the orbit about the pole", () => {
  const still = new BroadcastOrbits([REMONDI], {
    constants: { G: { earthRate: 7.2921151467e-5 - 1e-12 } },
  });
  const [x, y] = endless(REMONDI).at("G20", REMONDI.toe).position, turn = 1e-12 * 93_600;
  assertClose(
    still.at("G20", REMONDI.toe).position.slice(0, 2),
    [x - y * turn, y + x * turn],
    1e-6,
  );
});

Deno.test("an almanac's week is resolved by the epochs, and a very old almanac warns", () => {
  const almanac = new AlmanacOrbits([{ ...REMONDI, week: 1023, toa: 589_824 }]);
  assert.equal(almanac.record("G20", "2019-04-08").toe.iso(), "2019-04-06T19:50:24");
  assert.equal(almanac.record("G20", "1999-08-23").toe.iso(), "1999-08-21T19:50:24");
  const warnings = [], restore = onWarning((message) => warnings.push(message));
  almanac.at("G20", "2019-05-01");
  almanac.at("G20", "2021-01-01");
  restore();
  assert.equal(warnings.length, 1);
  assert.match(warnings[0], /2019-04-06 is used more than 180 days/);
});
