import { Site } from "../../lib/frames/mod.ts";
import { add, distance, dot, scale } from "../../lib/math/mod.ts";
import { summarize } from "../../lib/metrics/statistics.ts";
import { pppInputs, precisePointPositions, sppInputs } from "../../lib/positioning/mod.ts";
import { assert, assertClose } from "../support/mod.ts";
import {
  accuracy,
  altered,
  assertNoneWrong,
  clockJumps,
  count,
  geometryOf,
  omitted,
  redated,
  sampleFiles,
  someEpochs,
  TRUTH,
} from "./support.ts";

const { observations, orbits, corrections } = pppInputs(sampleFiles(/syn1|orbits|clocks|antennas/));
const ppp = (options = {}, data = observations, source = orbits) =>
  precisePointPositions(data, source, { ...corrections, ...options });
const plain = ppp({ terms: true }), EPOCHS = observations.epochs.length, HOUR = 120, EVENT = 240;
const error = (series) => distance(series.final, TRUTH);
const elevationOf = (sat) =>
  plain.terms.columns.elevation[plain.terms.sats.indexOf(sat) * EPOCHS + EVENT] || 0;
const highest = plain.terms.sats.filter((sat) => sat[0] === "G").sort((a, b) =>
  elevationOf(b) - elevationOf(a)
);

Deno.test("four static hours find the synthetic marker to a centimetre", () => {
  assert.ok(error(plain) < 0.01, `${error(plain)} m`);
  assert.deepEqual([plain.status[0], plain.status[HOUR]], ["converging", "good"]);
  assertNoneWrong(plain, 0.06);
  assert.deepEqual(plain.warnings, []);
  assert.ok(summarize(plain.terms.columns.phaseResidual).rms < 0.015);
  assertClose(plain.columns.zenith_delay.at(-1), 2.4, 0.15);
});

Deno.test("kinematic mode follows an antenna that swings by metres", () => {
  const geometry = geometryOf(observations, orbits), [east, north] = new Site(TRUTH).axes;
  const offset = (epoch) => add(scale(east, 8 * Math.sin(epoch / 7)), scale(north, epoch / 40));
  const moving = altered(
    observations,
    ({ sat, epoch }) => -dot(geometry(sat, epoch).sight, offset(epoch)),
  );
  const truthAt = (epoch) => add(TRUTH, offset(epoch)), series = ppp({ kinematic: true }, moving);
  const errors = series.positions.map((position, k) => distance(position, truthAt(k)));
  assert.ok(summarize(errors.slice(HOUR)).rms < 0.05);
  assert.ok(count(series, "good") > EPOCHS - HOUR);
  const wronglyStatic = ppp({}, moving);
  assert.equal(count(wronglyStatic, "good"), 0);
  assert.match(wronglyStatic.warnings.join(), /If the antenna moved, use kinematic mode/);
});

Deno.test("a static antenna that is knocked starts a new solution", () => {
  const geometry = geometryOf(observations, orbits),
    offset = (epoch) => [epoch < EVENT ? 0 : 0.5, 0, 0];
  const series = ppp(
    {},
    altered(observations, ({ sat, epoch }) => -dot(geometry(sat, epoch).sight, offset(epoch))),
  );
  assertNoneWrong(series, 0.08, (epoch) => add(TRUTH, offset(epoch)));
  assert.equal(series.status.at(-1), "good");
});

Deno.test("a static solution survives satellite clocks that all jump, as between two days' products", () => {
  const jumped = altered(
    observations,
    ({ sat, epoch }) => epoch < EVENT ? 0 : 0.3 * Math.sin(Number(sat.slice(1))),
  );
  const series = ppp({}, jumped);
  assert.equal(series.status[EVENT], "inconsistent");
  assert.ok(error(series) < 0.015);
  const afresh = ppp({}, someEpochs(jumped, (k) => k > EVENT));
  assert.ok(series.columns.sigma_x.at(-1) < 0.8 * afresh.columns.sigma_x.at(-1));
});

Deno.test("each precise term is needed", () => {
  const shift = (term) => new Site(plain.final).toLocal(ppp({ without: [term] }).final);
  // The ionosphere-free phase centre: 2.546 × 0.09 − 1.546 × 0.12 m for GPS, a little more for Galileo.
  assertClose(shift("receiverAntenna"), [0, 0, 0.048], 0.005);
  for (const term of ["solidTide", "satelliteAntenna", "windUp", "relativity", "troposphere"]) {
    assert.ok(Math.hypot(...shift(term)) > 0.005, term);
  }
  assert.equal(count(ppp({ without: ["solidTide"] }), "good"), 0);
});

Deno.test("slips that no flag announces are found, even those that one detector cannot see", () => {
  const wavelengths = { 1: 0.190293673, 2: 0.244210213 };
  for (const [first, second] of [[1, 0], [1, 1], [9, 7], [77, 60], [-1e5, 3]]) {
    const slipped = altered(
      observations,
      ({ sat, code, epoch }) =>
        sat === highest[0] && code[0] === "L" && epoch >= EVENT
          ? { 1: first, 2: second }[code[1]] * wavelengths[code[1]]
          : 0,
    );
    const series = ppp({ kinematic: true }, slipped);
    const found = { ...omitted(series, "cycle slip"), ...omitted(series, "faulty phase") };
    assert.equal(found[highest[0]], 1, `${first}, ${second}`);
    assert.ok(accuracy(series, TRUTH, HOUR).max3d < 0.15);
  }
});

Deno.test("a wild code, or a satellite clock that jumps, is excluded", () => {
  for (const [kinds, size] of [["C", 500], ["C", 299_792.458], ["CL", 0.4], ["CL", 3000]]) {
    const series = ppp(
      {},
      altered(
        observations,
        ({ sat, code, epoch }) =>
          sat === highest[1] && kinds.includes(code[0]) && epoch >= EVENT ? size : 0,
      ),
    );
    assert.ok(error(series) < 0.015, `${kinds} ${size}: ${error(series)} m`);
    assert.equal(count(series, "good"), count(plain, "good"));
  }
});

Deno.test("a receiver clock jump of any kind costs nothing, in either mode", () => {
  for (const kinematic of [false, true]) {
    const steady = ppp({ kinematic });
    for (const jumped of clockJumps(observations, orbits, EVENT)) {
      const series = ppp({ kinematic }, jumped);
      assert.deepEqual(series.status, steady.status);
      assertClose(series.positions, steady.positions, 0.003);
    }
  }
});

Deno.test("after a gap or a power failure, static mode keeps its position and kinematic converges again", () => {
  const gap = someEpochs(observations, (k) => k < EVENT || k >= EVENT + 60);
  const failure = {
    ...observations,
    powerFailure: observations.powerFailure.map((_, k) => +(k === EVENT)),
  };
  for (const data of [gap, failure]) {
    const series = ppp({}, data), moving = ppp({ kinematic: true }, data);
    assert.ok(error(series) < 0.015);
    assert.deepEqual([series, moving].map(({ status }) => status[EVENT]), ["good", "converging"]);
    assert.equal(moving.status.at(-1), "good");
    assertNoneWrong(moving, 0.25);
  }
});

Deno.test("too few satellites give no position while it lasts", () => {
  const thin = altered(
    observations,
    ({ sat, epoch }) =>
      epoch >= EVENT && epoch < EVENT + 20 && !highest.slice(0, 3).includes(sat) ? NaN : 0,
  );
  for (const kinematic of [false, true]) {
    const series = ppp({ kinematic }, thin);
    assert.equal(count(series, "too few satellites"), 20);
    assertNoneWrong(series, 0.25);
  }
});

Deno.test("satellites that rise while there are too few get ambiguities of their own", () => {
  const [stays, rises] = [highest.slice(0, 2), highest[2]];
  const low = plain.terms.sats.filter((sat) => elevationOf(sat) > 0.2 && elevationOf(sat) < 0.45);
  // Low satellites keep the count of ranges up, but are under the mask.
  const seen = (sat, epoch) =>
    epoch < EVENT - 20
      ? sat !== rises
      : epoch >= EVENT || [...stays, ...low].includes(sat) || (sat === rises && epoch >= EVENT - 5);
  const series = ppp(
    { maskDeg: 32 },
    altered(observations, ({ sat, epoch }) => seen(sat, epoch) ? 0 : NaN),
  );
  assert.equal(series.status[EVENT - 1], "too few satellites");
  assert.deepEqual(omitted(series, "faulty phase"), {});
});

Deno.test("a lasting bias in each code does not mislead the formal errors", () => {
  const bias = ({ sat, code }) =>
    code[1] === "2" ? NaN : code === "C5Q" && sat[0] === "G" ? 3 * Math.sin(sat.slice(1)) : 0;
  const series = ppp({ kinematic: true, sats: "G" }, altered(observations, bias));
  const { sigma_x, sigma_y, sigma_z } = series.columns;
  series.positions.forEach((position, k) => {
    const sigma = Math.hypot(sigma_x[k], sigma_y[k], sigma_z[k]);
    assert.ok(!position || distance(position, TRUTH) < 3 * sigma, `epoch ${k}`);
  });
  assert.ok(accuracy(series, TRUTH, 3 * HOUR).rms3d < 0.2);
});

Deno.test("phases noisier than their weights raise the formal errors, with a warning", () => {
  const wobble = ({ sat, code, epoch }) =>
    code[0] === "L" ? 0.04 * Math.sin(epoch / 3 + 7 * sat.slice(1)) : 0;
  const series = ppp({}, altered(observations, wobble));
  assert.ok(series.columns.sigma_x.at(-1) > 1.5 * plain.columns.sigma_x.at(-1));
  assert.match(series.warnings.join(), /times worse than their weights allow/);
});

Deno.test("the clock goes on without GPS, at the start or at the end", () => {
  for (const away of [(epoch) => epoch < HOUR, (epoch) => epoch >= EVENT]) {
    const series = ppp(
      {},
      altered(observations, ({ sat, epoch }) => sat[0] === "G" && away(epoch) ? NaN : 0),
    );
    // Until GPS is seen, the clock is Galileo's, which is some metres from it.
    assertClose([...series.columns.clock], [...plain.columns.clock], 3e-8);
  }
});

Deno.test("no approximate position changes nothing", () => {
  const station = { ...observations.station, approximatePosition: undefined };
  assert.deepEqual(ppp({}, { ...observations, station }).final, plain.final);
});

Deno.test("one frequency or no phase is refused, and GPS without L2 uses L5", () => {
  for (const lost of [/^.[^1]/, /^L/]) {
    const data = altered(observations, ({ code }) => lost.test(code) ? NaN : 0);
    assert.throws(() => ppp({}, data), /needs code and carrier phase on two frequencies/);
  }
  const series = ppp({}, altered(observations, ({ code }) => code[1] === "2" ? NaN : 0));
  assert.equal(series.signals[highest[0]], "C1C+C5Q");
  assert.ok(error(series) < 0.03, `${error(series)} m`);
});

Deno.test("without phases for a while, a kinematic position is not good", () => {
  const series = ppp(
    { kinematic: true },
    altered(observations, ({ code, epoch }) => code[0] === "L" && epoch >= EVENT ? NaN : 0),
  );
  assert.ok(series.status.slice(EVENT).every((status) => status === "converging"));
});

Deno.test("products of another day, a false date and broadcast orbits never give a good position", () => {
  assert.throws(() => ppp({}, redated(observations, 7 * 86_400)), /orbits cover none/);
  assert.throws(() => ppp({}, redated(observations, 86_400)), /clocks cover none/);
  assert.equal(ppp({}, redated(observations, 18)).final, null);
  const coarse = ppp({}, observations, sppInputs(sampleFiles(/syn1|navigation/)).orbits);
  assert.equal(count(coarse, "good"), 0);
  assert.match(coarse.warnings.join(), /not precise/);
});

Deno.test("a constellation without antenna calibrations is left out unless it is asked for", () => {
  const satelliteAntenna = (sat, ...rest) =>
    sat[0] === "G" ? corrections.satelliteAntenna(sat, ...rest) : undefined;
  const systems = (
    sats,
  ) => [...new Set(Object.keys(ppp({ satelliteAntenna, sats }).signals).map((sat) => sat[0]))];
  assert.deepEqual([systems(undefined), systems("G,E")], [["G"], ["G", "E"]]);
});

Deno.test("missing antenna calibrations are named, and leave the position unchecked", () => {
  const series = precisePointPositions(observations, orbits);
  assert.match(series.warnings[0], /receiver's antenna has no calibration/);
  assert.match(series.warnings[1], /no antenna calibration for 16 GPS satellites/);
  assert.equal(series.status.at(-1), "unchecked");
});
