import { resolveData } from "../../lib/datasets/mod.ts";
import { Site, sunPosition } from "../../lib/frames/mod.ts";
import { SPEED_OF_LIGHT as c } from "../../lib/gnss/mod.ts";
import { add, distance, fromAxes, radians, subtract } from "../../lib/math/mod.ts";
import {
  chooseSeries,
  comparisonEpochs,
  productSeries,
  signalErrors,
  signalErrorsByMethod,
  SISRE_METHODS,
  sisreStatistics,
  sisreWeights,
  summarize,
  ValidBroadcastOrbits,
} from "../../lib/metrics/mod.ts";
import { AntennaCatalogue, nominalAttitude, orbitNormalAttitude } from "../../lib/models/mod.ts";
import { PreciseOrbits } from "../../lib/orbit/mod.ts";
import { grid } from "../../lib/time/mod.ts";
import { assert, assertClose, realTest } from "../support/mod.ts";
import { EPOCHS, orbits, walker } from "./known_errors.ts";

const truth = orbits(walker("G"));
const errorsOf = (change, options) =>
  signalErrors(orbits(walker("G", change)), truth, EPOCHS, options);
const overall = (errors) => sisreStatistics(errors, "system")[0];

Deno.test("the weights are those in general use", () => {
  // GPS, GLONASS, Galileo, BeiDou MEO and GEO: radius, radial weight, 1 / transverse².
  const usual = [[26_560e3, 0.98, 49], [25_510e3, 0.98, 45], [29_600e3, 0.98, 61], [
    27_906e3,
    0.98,
    54,
  ], [42_164e3, 0.99, 126]];
  for (const [radius, radial, inverse] of usual) {
    const weights = sisreWeights(radius);
    assertClose(weights.radial, radial, 0.005);
    assertClose(1 / weights.transverse ** 2, inverse, 1);
  }
  assert.throws(() => sisreWeights(26_560), /above the Earth/);
});

Deno.test("SISRE and SISVE equal the RMS over users of the errors of real ranges", () => {
  const change = (k, { m0 }) =>
    k > 0 ? {} : { m0: m0 + 1e-7, crs: 0.8, cic: 5e-8, iDot: 1e-11, af0: 1e-9, af1: 2e-13 };
  const wrong = orbits(walker("G", change)), time = EPOCHS.at(0);
  const { columns } = signalErrors(wrong, truth, EPOCHS, { datum: "none", maskDeg: 5 });
  const states = [-5, 0, 5].map((s) =>
    [wrong, truth].map((source) => source.at("G01", time.plus(s)))
  );
  const ranges = [], rates = [];
  for (let k = 0; k < 20_000; k++) {
    // A Fibonacci lattice is even in area.
    const site = Site.fromDegrees(
      Math.asin((2 * k + 1) / 20_000 - 1) / radians(1),
      k * 137.50776405,
    );
    if (site.lookAt(states[1][1].position).elevation < radians(5)) continue;
    const [before, now, after] = states.map(([ours, theirs]) =>
      distance(ours.position, site.position) - distance(theirs.position, site.position) -
      c * (ours.clock - theirs.clock)
    );
    ranges.push(now);
    rates.push((after - before) / 10);
  }
  assertClose(columns.sisre[0] / summarize(ranges).rms, 1, 0.005);
  assertClose(columns.sisve[0] / summarize(rates).rms, 1, 0.005);
});

Deno.test("a common clock offset is the datum's, and one satellite's is its own", () => {
  const change = (k) => ({ af0: (50 + (k === 0 ? 2.4 : 0)) / c });
  const { columns } = errorsOf(change);
  assertClose([columns.sisre[0], columns.sisre[8]], [2.3, 0.1], 1e-6);
  assertClose(errorsOf(change, { datum: "none" }).columns.sisre[8], 50, 1e-6);
  assertClose(overall(errorsOf(change, { removeSatelliteBias: true })).sisre_rms, 0, 1e-6);
  // A gross error stays out of the datum, and so out of the other satellites.
  assertClose(errorsOf((k) => ({ af0: k === 0 ? 100 / c : 0 })).columns.sisre[8], 0, 1e-6);
});

Deno.test("the thesis's program loses the cancellation of radial and clock errors", () => {
  // At toe the first satellite is on its node, so Crc is its radial error.
  const change = (k) => k === 0 ? { crc: 1, af0: 0.98 / c } : {};
  const at = (name) => errorsOf(change, { ...SISRE_METHODS[name], datum: "none" }).columns.sisre[4];
  assertClose([at("thesis"), at("thesis-listing")], [0, 0.98 * Math.hypot(1, 0.98)], 1e-6);
});

Deno.test("error-free orbits give the thesis's 2.69 mm/s by its program, and zero by ours", () => {
  assertClose(
    overall(errorsOf(undefined, SISRE_METHODS["thesis-listing"])).sisve_rms,
    2.692e-3,
    0.1e-3,
  );
  assertClose(overall(errorsOf()).sisve_rms, 0, 1e-9);
});

Deno.test("every row is either used or counted, with its reason", () => {
  const changes = [{ health: 1 }, { m0: 1 }, { af0: 2e-6 }, {
    af1: 1e-9 / 3,
    toc: EPOCHS.at(0).plus(450),
  }];
  const errors = signalErrors(
    orbits(walker("G", (k) => changes[k] ?? {}).slice(0, 23)),
    truth,
    EPOCHS,
    { gates: { drift: 0.05 } },
  );
  const reasons = (sat) =>
    Object.fromEntries(
      errors.screened.filter((one) => one.sat === sat).map((one) => [one.reason, one.epochs]),
    );
  assert.deepEqual(["G01", "G02", "G03", "G04", "G24"].map(reasons), [
    { "broadcast: unhealthy": 8 },
    { "position gate": 8 },
    { "clock gate": 8 },
    { "frequency gate (rates only)": 1, "clock jump": 3, "clock gate": 4 },
    { "broadcast: not listed": 8 },
  ]);
  assert.equal(overall(errors).samples, 19 * 8 + 1);
  assert.equal(
    errorsOf(undefined, { sats: "G01,G02" }).screened[0].reason,
    "too few satellites for a clock datum",
  );
  assert.throws(() => errorsOf(undefined, { sats: "E" }), /share no satellite of E/);
  assert.throws(() => errorsOf(undefined, { gates: { clock: 0 } }), /clock gate must be positive/);
});

Deno.test("a satellite without an antenna borrows one, and the constellation says so", () => {
  const frequencies = new Map([["G01", { offset: [0, 0, 1.5] }], ["G02", { offset: [0, 0, 1.5] }]]);
  const antennas = new AntennaCatalogue([{
    name: "test.atx",
    antennas: truth.sats.slice(1).map((sat) => ({ type: "X", sat, calibration: "", frequencies })),
  }]);
  const errors = errorsOf(undefined, { antennas });
  assert.equal(errors.antennas[0].status, "borrowed");
  assertClose(overall(errors).radial_mean, 1.5, 1e-6);
  assert.deepEqual([errors, errorsOf()].map((one) => overall(one).antenna_offsets), [
    "23 of 24",
    "none",
  ]);
});

const OFFSET = [0.4, -0.3, 1.5], BEIDOU = orbits(walker("C"));
const BEIDOU_ANTENNAS = new AntennaCatalogue([{
  name: "test.atx",
  antennas: BEIDOU.sats.map((sat) => {
    const frequencies = new Map(["C02", "C06"].map((band) => [band, { offset: OFFSET }]));
    return { type: "X", sat, calibration: "", frequencies };
  }),
}]);

Deno.test("antennas lie on the axes of nominal attitude, or of orbit-normal if geostationary", () => {
  const { reference } = signalErrors(BEIDOU, BEIDOU, EPOCHS, { antennas: BEIDOU_ANTENNAS });
  for (const time of EPOCHS) {
    const [geo, meo] = ["C03", "C21"].map((sat) => BEIDOU.at(sat, time));
    const [level, yawed] = [
      orbitNormalAttitude(geo),
      nominalAttitude(meo.position, sunPosition(time)),
    ];
    assertClose(
      reference.at("C03", time).position,
      add(geo.position, fromAxes(level, OFFSET)),
      1e-6,
    );
    assertClose(
      reference.at("C21", time).position,
      add(meo.position, fromAxes(yawed, OFFSET)),
      1e-6,
    );
  }
});

Deno.test("methods that share their states each give what they would alone, in any order", () => {
  const change = (k) => ({ message: "D1", e: 1e-7, groupDelays: [k * 1e-9, 0], health: +!k });
  const sent = orbits(walker("C", change));
  const options = { antennas: BEIDOU_ANTENNAS, maskDeg: 10, gates: { velocity: 1e-6 } };
  const errorsBy = signalErrorsByMethod(sent, BEIDOU, EPOCHS, options);
  const methods = [
    {},
    { differenceStep: 30 },
    { differenceStep: 10 },
    { signalReference: false },
    { beidouSignals: "B1I/B2I" },
    { relativity: "broadcast-only" },
    { antennaOffsets: "none" },
    { gates: { clockJump: 20 } },
    SISRE_METHODS["thesis-listing"],
  ];
  for (const changes of [...methods, ...methods]) {
    const gates = { ...options.gates, ...changes.gates };
    const alone = signalErrors(sent, BEIDOU, EPOCHS, { ...options, ...changes, gates });
    const { columns, omitted, reference } = errorsBy(changes);
    reference.columns.x.fill(0);
    assert.deepEqual([columns, omitted], [alone.columns, alone.omitted]);
    assert.ok(overall(alone).sisre_rms > 0.1);
  }
});

Deno.test("an antenna's velocity is the rate of its position", () => {
  const frequencies = new Map(["G01", "G02"].map((band) => [band, { offset: [0, 0, 2] }]));
  const antennas = new AntennaCatalogue([{
    name: "test.atx",
    antennas: [{ type: "X", sat: "G01", calibration: "", frequencies }],
  }]);
  const epochs = grid({ from: EPOCHS.at(0), step: 0.5, count: 3 });
  const { reference } = signalErrors(truth, truth, epochs, { antennas });
  const lever = (k, part) =>
    subtract(reference.at("G01", k)[part], truth.at("G01", epochs.at(k))[part]);
  // 2 m on an orbit of 12 h is about 0.3 mm/s.
  assertClose(lever(1, "velocity"), subtract(lever(2, "position"), lever(0, "position")), 1e-7);
});

Deno.test("a record is used only within its span, which for Galileo starts at its reference time", () => {
  const [gps] = walker("G"), [galileo] = walker("E"), { toe } = gps;
  const later = (record, health) => ({ ...record, toe: toe.plus(3600), health });
  const source = new ValidBroadcastOrbits([gps, later(gps, 1), galileo, later(galileo, 0)]);
  const used = (sat) =>
    [-7201, -1, 1799, 3599, 14_400, 14_401].map((age) =>
      source.record(sat, toe.plus(age))?.toe.since(toe) ?? null
    );
  assert.deepEqual(used("G01"), [null, 0, 0, null, null, null]);
  assert.deepEqual(used("E01"), [null, null, 0, 0, 3600, null]);
  assert.deepEqual(source.states(EPOCHS).missing, [
    { sat: "G01", reason: "unhealthy", epochs: 2 },
    { sat: "E01", reason: "no record in reach", epochs: 4 },
  ]);
});

Deno.test("a receiver takes a record when it arrives, and not before", () => {
  const [gps] = walker("G"), { toe } = gps;
  const records = [{ ...gps, transmitted: toe.plus(-7000) }, {
    ...gps,
    toe: toe.plus(7200),
    transmitted: toe.plus(30),
  }];
  const source = new ValidBroadcastOrbits(records, { selection: "received" });
  assert.deepEqual(
    [-7100, 29, 30].map((age) => source.record("G01", toe.plus(age))?.toe.since(toe)),
    [undefined, 0, 7200],
  );
});

Deno.test("several days pool their RMS, and keep the worst day's 95% value", () => {
  const epochs = grid({ from: "2024-01-10", step: 4320, days: 2 });
  // 1 to 20 on the first day, and 2 throughout the second.
  const values = Float64Array.from({ length: 40 }, (_, k) => k < 20 ? k + 1 : 2);
  const columns = Object.fromEntries(Object.keys(errorsOf().columns).map((name) => [name, values]));
  const errors = { epochs, sats: ["G01"], columns, antennas: [] }, pooled = overall(errors);
  assert.deepEqual(sisreStatistics(errors, "day").map((day) => [day.date, day.sisre_p95]), [[
    "2024-01-10",
    19,
  ], ["2024-01-11", 2]]);
  assertClose([pooled.sisre_rms ** 2, pooled.sisre_p95, pooled.sisre_p95_worst_day], [
    (2870 + 80) / 40,
    18,
    19,
  ], 1e-9);
});

realTest("SISRE on 1 January 2023", async (t) => {
  const data = await resolveData({
    dataset: "day-2023-001",
    companions: ["common"],
    needs: [],
    systems: [],
  });
  const broadcast = new ValidBroadcastOrbits(data.broadcastOrbits().records);
  const antennas = new AntennaCatalogue(data.optional("antex", "sinex"), { frame: "IGS20" });
  const sisre = (product, options) => {
    const { products } = chooseSeries(productSeries(data.files("sp3")), product);
    const epochs = comparisonEpochs(products, 900);
    return overall(
      signalErrors(broadcast, new PreciseOrbits(products), epochs, { antennas, ...options }),
    ).sisre_rms;
  };
  await t.step("GPS with L1 offsets is an independent implementation's 0.57 m", () => {
    assertClose(sisre("IGS", { antennaOffsets: "first-frequency" }), 0.57, 0.005);
  });
  await t.step(
    "the ionosphere-free offsets fit GPS III, whose L1 and L2 offsets differ, better",
    () => {
      const blockIII = { sats: "G04,G11,G14,G18,G23,G02,G05,G07,G15,G17,G19,G31" };
      assert.ok(
        sisre("IGS", blockIII) <
          0.7 * sisre("IGS", { ...blockIII, antennaOffsets: "first-frequency" }),
      );
    },
  );
  await t.step("group delays bring Galileo's I/NAV to its F/NAV, and BeiDou to a metre", () => {
    const { products } = chooseSeries(productSeries(data.files("sp3")), "GFZ");
    const [inav, fnav] = ["INAV", "FNAV"].map((message) =>
      overall(
        signalErrors(
          data.broadcastOrbits({ messages: [message], unhealthy: "block" }),
          new PreciseOrbits(products),
          comparisonEpochs(products, 900),
          { antennas, sats: "E" },
        ),
      ).sisre_rms
    );
    assertClose(inav, fnav, 0.03);
    assert.ok(
      sisre("GFZ", { sats: "C" }) < 1 && sisre("GFZ", { sats: "C", signalReference: false }) > 5,
    );
  });
});
