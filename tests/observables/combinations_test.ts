import { Site } from "../../lib/frames/mod.ts";
import { SPEED_OF_LIGHT } from "../../lib/gnss/mod.ts";
import { radians } from "../../lib/math/mod.ts";
import { summarize } from "../../lib/metrics/mod.ts";
import { piercePoint } from "../../lib/models/mod.ts";
import * as o from "../../lib/observables/mod.ts";
import { BroadcastOrbits } from "../../lib/orbit/mod.ts";
import { grid } from "../../lib/time/mod.ts";
import { assert, assertClose, realPath, realTest } from "../support/mod.ts";
import { E5B, L1, L2, L5, pass, readReal } from "./support.ts";

Deno.test("wavelengths, slips and noise have the book's values", () => {
  assertClose(
    [o.wideLaneWavelength(L1, L2), o.narrowLaneWavelength(L1, L2), o.wideLaneWavelength(E5B, L5)],
    [0.862, 0.107, 9.768],
    5e-4,
  );
  const jumps = [[1, 1], [9, 7], [68, 53], [77, 60]].map((slip) => o.slipEffects(...slip, L1, L2));
  assertClose(jumps.map(({ geometryFree }) => geometryFree), [-0.0539, 0.0032, -0.0032, 0], 5e-5);
  assertClose(jumps[3].wideLane / o.wideLaneWavelength(L1, L2), 17, 1e-9);
  const noise = (combine, a, b) =>
    o.combinationGains([combine(1, 0, a, b), combine(0, 1, a, b)], [a, b]).noise;
  assertClose([noise(o.ionosphereFree, L1, L2), noise(o.narrowLane, L1, L2)], [2.98, 0.71], 5e-3);
  assertClose(noise(o.wideLane, E5B, L5), 55, 0.1);
  const [first, second] = o.splitCodeBiases(1, 3, L1, L2).groupDelays;
  assertClose([first, second / first], [2 / ((77 / 60) ** 2 - 1), (77 / 60) ** 2], 1e-12);
});

Deno.test("each combination keeps and cancels what equation 4.19 says", () => {
  const series = pass(
    [L1, L2],
    (_, band) => ({ nonDispersive: 1000, slantTecu: 50, ambiguity: [7, 4][band], windUp: 0.25 }),
  );
  const [i1, i2] = [L1, L2].map((f) => 40.3e16 * 50 / f ** 2), iw = Math.sqrt(i1 * i2);
  const [l1, l2, wide, narrow] = [L1, L2, L1 - L2, L1 + L2].map((f) => SPEED_OF_LIGHT / f);
  const expected = {
    "ionosphere-free code": 1000,
    "ionosphere-free phase": 1000 + narrow * (7.25 + 3 * wide / l2),
    "geometry-free code": i2 - i1,
    "geometry-free phase": i2 - i1 + 7.25 * l1 - 4.25 * l2,
    "wide-lane code": 1000 - iw,
    "wide-lane phase": 1000 + iw + 3 * wide,
    "narrow-lane code": 1000 + iw,
    "narrow-lane phase": 1000 - iw + 11.5 * narrow,
    "melbourne-wubbena": 3 * wide,
    "graphic": 1000 + 7.25 * l1 / 2,
    "phase minus code": 7.25 * l1 - 2 * i1,
  };
  for (const [name, value] of Object.entries(expected)) {
    assertClose(o.combineCarriers(series, name)[0], value, 1e-9, name);
  }
  assert.throws(() => o.combineCarriers(series, "wide"), /not a combination/);
  assert.throws(() => o.combineCarriers(pass([L1]), "wide-lane code"), /needs 2 frequencies/);
});

Deno.test("three carriers can keep one effect and cancel two", () => {
  // The weights that remove both orders are proportional to f1³(f2 − f3) and its rotations.
  const f = [154, 120, 115], raw = f.map((x, k) => x ** 3 * (f[(k + 1) % 3] - f[(k + 2) % 3]));
  assertClose(
    o.threeCarrierWeights([L1, L2, L5], "geometry"),
    raw.map((x) => x / (raw[0] + raw[1] + raw[2])),
    1e-9,
  );
  const gains = o.combinationGains(o.threeCarrierWeights([L1, L2, L5], "secondOrder"), [
    L1,
    L2,
    L5,
  ]);
  assertClose([gains.geometry, gains.firstOrder, gains.secondOrder], [0, 0, 1], 1e-9);
});

Deno.test("only the single-frequency smoother diverges, by the predicted amount", () => {
  const series = pass([L1, L2], (row) => ({ slantTecu: 20 + 0.1 * row, ambiguity: 55 }));
  const error = (smoother, truth) => o.smoothCode(series, smoother, 10)[199] - truth;
  const code = series.carriers[0].code[199];
  assertClose(error("single-frequency", code), o.hatchDivergence(0.01624 / 30, 10, 30), 1e-4);
  assertClose(error("single-frequency", code), -0.2923, 1e-4);
  assertClose(
    [error("divergence-free", code), error("ionosphere-free", 2e7 + 9000 * 199)],
    [0, 0],
    1e-6,
  );
  assertClose(o.hatchFilter([10, 14, 9], [0, 1, 2], 2), [10, 12.5, 11.25], 1e-12);
  assert.throws(() => o.hatchFilter([1], [1], 0), /window/);
});

Deno.test("levelling and smoothing restart at a slip, and multipath is the code's own error", () => {
  const clean = pass([L1, L2], (row) => ({ slantTecu: 20 + 0.01 * row }), { codeSigma: 0.3 });
  const series = o.injectSlips(clean, [90], [500, -20]);
  assertClose(
    o.levelledSlantTec(series),
    Array.from({ length: 200 }, (_, row) => 20 + 0.01 * row),
    1,
  );
  assertClose(o.smoothCode(series, "divergence-free", 50), [...clean.carriers[0].code], 1.5);
  assertClose(summarize(o.codeMultipath(series)).rms, 0.3, 0.03);
});

Deno.test("a series keeps complete epochs, carries flags over the rest, and says what is missing", () => {
  const column = (...values) => Float64Array.from(values);
  const track = (sat) => [sat, {
    sat,
    epoch: Uint32Array.of(0, 1, 2, 3),
    values: {
      C1C: column(1, 2, 3, 4),
      C1W: column(5, NaN, NaN, 8),
      L1C: column(1, 1, 1, 1),
      C2W: column(1, NaN, 3, 4),
      L2W: column(1, 1, 1, 1),
    },
    lossOfLock: { L1C: Uint8Array.of(0, 1, 0, 4) },
  }];
  const observations = {
    epochs: grid({ from: "2020-01-01", step: 30, count: 4 }),
    sats: ["G01", "R01"],
    tracks: new Map([track("G01"), track("R01")]),
    glonassChannels: new Map(),
    powerFailure: new Uint8Array(4),
  };
  const series = o.carrierSeries(observations, "G01");
  assert.deepEqual([[...series.epochs.offsets], [...series.lostLock], series.incomplete], [
    [0, 60, 90],
    [0, 1, 0],
    1,
  ]);
  assertClose(series.carriers[0].phase[0], 0.1903, 1e-4);
  assert.deepEqual(o.carrierSeries(observations, "G01", { bands: ["C1W"] }).carriers[0].names, [
    "C1W",
    "L1C",
  ]);
  assert.throws(() => o.carrierSeries(observations, "G01", { bands: 3 }), /no code on band 5/);
  assert.match(o.allCarrierSeries(observations).skipped.join(), /R01.*give the channel/);
  assert.equal(
    o.carrierSeries(observations, "R01", { channel: -7 }).carriers[0].frequency,
    1598.0625e6,
  );
});

Deno.test("a reflection that lengthens the code is positive multipath", () => {
  const series = pass([L1, L2], (row) => ({ slantTecu: 20 + row / 10 }));
  // Its mean over the arc, 1 m in 200 epochs, cannot be told from the ambiguity.
  series.carriers[0].code[50] += 1;
  const multipath = o.codeMultipath(series, [{ start: 0, end: 200 }]);
  assertClose([multipath[50], multipath[51]], [0.995, -0.005], 1e-6);
});

Deno.test("code biases come whole out of an ionosphere that follows the Sun", () => {
  const receiver = Site.fromDegrees(45, 0).geodetic, biases = { G01: 5, G02: -3, G03: 0 };
  const epochs = grid({ from: "2020-01-01T06:00", step: 300, count: 72 });
  // It gains 3 TECU in each hour of local time, which is later to the east.
  const vertical = (time, longitude) => 3 * (time.secondOfDay() / 3600 + longitude / radians(15));
  const samples = Object.entries(biases).flatMap(([sat, bias], s) =>
    Array.from(epochs, (time, k) => {
      const ray = { azimuth: 2 * s + k / 30, elevation: 0.8 + 0.5 * Math.sin(2 * s + k / 12) };
      const { longitude, obliquity } = piercePoint(receiver, ray);
      return { sat, time, ...ray, slantTecu: bias + obliquity * vertical(time, longitude) };
    })
  );
  const { biasesTecu, verticalTec } = o.separateCodeBiases(samples, receiver);
  assertClose([...biasesTecu.values(), verticalTec(epochs.at(36))], [5, -3, 0, 27], 0.1);
});

realTest("code biases from one station's day follow CODE's monthly P1−P2 values", () => {
  const observations = readReal("sets/day-2018-001/algo0010.18O.gz");
  const orbits = new BroadcastOrbits(readReal("sets/day-2018-001/brdc0010.18n").records);
  const site = new Site(observations.station.approximatePosition);
  const samples = o.allCarrierSeries(observations, { bands: ["C1", "P2"] }).series.flatMap((
    series,
  ) =>
    [...o.levelledSlantTec(series)].flatMap((slantTecu, row) => {
      const time = series.epochs.at(row), state = row % 10 === 0 && orbits.at(series.sat, time);
      return state ? [{ sat: series.sat, time, slantTecu, ...site.lookAt(state.position) }] : [];
    })
  ).filter(({ elevation }) => elevation > 0.26);
  const published = (name, sat) =>
    Number(
      new RegExp(`^${sat} +(\\S+)`, "m").exec(
        Deno.readTextFileSync(realPath(`sets/day-2018-001/${name}1801.DCB`)),
      )[1],
    );
  const { biasesTecu } = o.separateCodeBiases(samples, site.geodetic);
  const nanoseconds = 1e9 * o.geometryFreePerTecu(L1, L2) / SPEED_OF_LIGHT;
  // P2 − C1; the mean is the receiver's. The published values spread over 5 ns.
  const misfits = [...biasesTecu].map(([sat, tecu]) =>
    tecu * nanoseconds + published("P1P2", sat) - published("P1C1", sat)
  );
  assert.ok(misfits.length >= 30 && summarize(misfits).std < 0.5, `${summarize(misfits).std} ns`);
});
