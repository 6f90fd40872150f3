import { Site } from "../../lib/frames/mod.ts";
import { carrierFrequency, EARTH_RATE, SPEED_OF_LIGHT } from "../../lib/gnss/mod.ts";
import { degrees, distance, dot, Random, rotateZ } from "../../lib/math/mod.ts";
import { summarize } from "../../lib/metrics/statistics.ts";
import { atReception, emissionFromPseudorange } from "../../lib/models/mod.ts";
import { AlmanacOrbits, BroadcastOrbits } from "../../lib/orbit/mod.ts";
import {
  dilutionOfPrecision,
  positionTable,
  RANGE_TERMS,
  singlePointPositions,
  sppInputs,
} from "../../lib/positioning/mod.ts";
import { rows, toTable } from "../../lib/tables/mod.ts";
import { assert, assertClose, between, fc, forAll } from "../support/mod.ts";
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

const inputs = sppInputs(sampleFiles(/syn1|navigation/)), { orbits, corrections } = inputs;
const observations = someEpochs(inputs.observations, (k) => k % 8 === 0),
  EPOCHS = observations.epochs.length;
const spp = (options = {}, data = observations, source = orbits) =>
  singlePointPositions(data, source, { ...corrections, ...options });
const plain = spp({ terms: true });
const firstEpoch = someEpochs(observations, (k) => k === 0);
/** The first epoch's satellites, the highest first. */
const first = spp({ terms: true }, firstEpoch);
const sky = rows(toTable(first.terms)).filter(({ used }) => used)
  .sort((a, b) => b.elevation - a.elevation);
const gps = sky.filter(({ system }) => system === "G").map(({ sat }) => sat);

Deno.test("the synthetic marker is found to a metre or two, at rest", () => {
  assert.equal(count(plain, "good"), EPOCHS);
  const { rms3d, bias } = accuracy(plain);
  assert.ok(rms3d < 2 && Math.hypot(...bias) < 0.7, `${rms3d} m RMS, ${bias} m mean`);
  for (const axis of ["vx", "vy", "vz"]) {
    const { rms, missing } = summarize(plain.columns[axis]);
    assert.ok(rms < 0.01 && missing === 0, `${axis}: ${rms} m/s`);
  }
  assertClose(plain.columns.pdop[0], dilutionOfPrecision(sky).pdop, 1e-4);
});

Deno.test("the logged terms add up, and match the slow textbook geometry to a millimetre", () => {
  const time = observations.epochs.at(0), marker = first.position(0);
  for (const row of sky) {
    const sum = RANGE_TERMS.reduce((total, term) => total + row[term], row.distance);
    assertClose(sum, row.modelled, 1e-6);
    // The solver takes the record in force at the time tag, even if that began during the flight.
    const inForce = new BroadcastOrbits([orbits.record(row.sat, time)], { beforeToe: true });
    const { state } = emissionFromPseudorange(inForce, row.sat, time, row.pseudorange);
    assertClose(row.satelliteClock + row.relativity, -SPEED_OF_LIGHT * state.clock, 1e-3);
    const clock = SPEED_OF_LIGHT * first.columns.clock[0] +
      (row.system === "E" ? first.interSystemBiases.E[0] : 0);
    const geometric = distance(atReception(state.position, marker), marker);
    const others = row.modelled - row.distance - row.travelTime - row.earthRotation;
    assertClose(row.pseudorange - geometric - others - clock, row.residual, 1e-3, row.sat);
    assert.ok(degrees(row.elevation) >= 10);
  }
});

Deno.test("each term that is switched off is zero, and costs what the textbook says", () => {
  const off = (term) => {
    const series = spp({ without: [term], terms: true, frequencies: "single" });
    assert.equal(summarize(series.terms.columns[term]).rms, 0);
    assert.equal(count(series, "good"), 0);
    return accuracy(series);
  };
  const { bias } = accuracy(spp({ frequencies: "single" }));
  // The station is at the book's own Barcelona, where it gives 25 m east.
  assertClose(off("earthRotation").bias[0] - bias[0], 25, 3);
  assertClose(off("eccentricity").bias[2] - bias[2], 1.5, 0.01);
  assert.ok(off("travelTime").rms3d > 40);
  assert.ok(off("satelliteClock").rms3d > 10e3);
  assert.ok(off("troposphere").bias[2] - bias[2] > 4);
  assert.ok(off("ionosphere").bias[2] - bias[2] > 4);
  assert.throws(() => spp({ without: ["tropo"] }), /"tropo" is not a model term.*troposphere/);
});

Deno.test("a delay common to one constellation goes into its bias, not the position", () => {
  const biased = spp(
    {},
    altered(observations, ({ sat, code }) => sat[0] === "E" && code[0] === "C" ? 80 : 0),
  );
  assertClose(biased.positions, plain.positions, 0.01);
  assertClose(biased.interSystemBiases.E[5] - plain.interSystemBiases.E[5], 80, 0.01);
});

Deno.test("Doppler gives a moving receiver's velocity, despite one false shift", () => {
  const geometry = geometryOf(observations, orbits), velocity = [20, -7, 3];
  const { columns } = spp(
    {},
    altered(
      observations,
      ({ sat, code, epoch }) =>
        code[0] === "D" ? -dot(geometry(sat, epoch).sight, velocity) + (sat === gps[0] ? 9 : 0) : 0,
    ),
  );
  assertClose([columns.vx[0], columns.vy[0], columns.vz[0]], velocity, 0.03);
});

Deno.test("the exact rates of light-time ranges leave a marker at rest, to 1 mm/s", () => {
  const time = firstEpoch.epochs.at(0).plus(-first.columns.clock[0] / SPEED_OF_LIGHT);
  const rangeAt = (record, received) => {
    let travel = 0, state;
    for (let k = 0; k < 5; k++) {
      state = orbits.evaluate(record, received.plus(-travel));
      travel = distance(state.position, rotateZ(TRUTH, EARTH_RATE * travel)) / SPEED_OF_LIGHT;
    }
    return SPEED_OF_LIGHT * (travel - state.clock);
  };
  const exact = altered(firstEpoch, ({ sat, code }) => {
    if (code[0] !== "D") return 0;
    if (!gps.includes(sat)) return NaN;
    const record = orbits.record(sat, time),
      wavelength = SPEED_OF_LIGHT / carrierFrequency(sat, code);
    const rate = rangeAt(record, time.plus(0.5)) - rangeAt(record, time.plus(-0.5));
    return rate + wavelength * firstEpoch.tracks.get(sat).values[code][0];
  });
  const { vx, vy, vz } = spp({}, exact).columns;
  assertClose([vx[0], vy[0], vz[0]], [0, 0, 0], 1e-3);
});

Deno.test("precise orbits, ionosphere maps and even an almanac serve", () => {
  const precise = sppInputs(sampleFiles(/syn1|orbits|clocks|antennas/));
  assert.ok(
    accuracy(singlePointPositions(observations, precise.orbits, precise.corrections)).rms3d < 2,
  );
  const { ionosphere } = sppInputs(sampleFiles(/syn1|navigation|ionosphere/)).corrections;
  const [byMaps, byKlobuchar] = [{ ionosphere }, {}].map((own) =>
    accuracy(spp({ ...own, frequencies: "single" }))
  );
  assert.ok(byMaps.rms3d < byKlobuchar.rms3d);
  const coarse = spp({}, observations, new AlmanacOrbits(sampleFiles(/almanac-gps/)[0].entries));
  assert.equal(count(coarse, "unchecked"), EPOCHS);
  assert.ok(accuracy(coarse).rms3d < 10e3);
});

Deno.test("a faulty satellite is named and excluded, whatever the size of its fault", () => {
  for (const size of [40, -3000, 299_792.458, 2e7]) {
    const series = spp(
      {},
      altered(observations, ({ sat, code }) => sat === gps[1] && code[0] === "C" ? size : 0),
    );
    assert.equal(count(series, "good"), EPOCHS, `${size} m`);
    assert.deepEqual(Object.keys(omitted(series, "faulty")), [gps[1]]);
    assertNoneWrong(series, 6);
  }
});

Deno.test("one fault in any sky never moves a good position beyond its protection level", () => {
  const sats = fc.subarray(sky.map(({ sat }) => sat), { minLength: 4, maxLength: 9 });
  forAll([sats, fc.nat(), between(0.5, 6)], (chosen, pick, exponent) => {
    const change = ({ sat, code }) =>
      sat === chosen[pick % chosen.length] && code[0] === "C" ? 10 ** exponent : 0;
    const series = spp({ sats: chosen }, altered(firstEpoch, change));
    assertNoneWrong(series, series.columns.protection[0]);
  }, 500);
});

Deno.test("ranges that are all wrong give no position", () => {
  const random = new Random(1);
  const series = spp({}, altered(observations, () => random.normal(0, 500)));
  assert.equal(count(series, "inconsistent"), EPOCHS);
  assert.equal(series.final, null);
});

Deno.test("three satellites are too few, and four are unchecked", () => {
  const status = (sats, data = firstEpoch) => spp({ sats }, data).status[0];
  assert.equal(status(gps.slice(0, 3)), "too few satellites");
  assert.equal(
    status([...gps.slice(0, 3), sky.find(({ system }) => system === "E").sat]),
    "too few satellites",
  );
  assert.equal(status(gps.slice(-4)), "unchecked");
  assert.equal(spp({ maskDeg: 85 }, firstEpoch).status[0], "too few satellites");
  assert.throws(() => status("R"), /None of the observed satellites/);
});

Deno.test("no approximate position, or a false one, changes nothing", () => {
  for (const approximatePosition of [undefined, TRUTH.map((value) => -value)]) {
    const series = spp({}, {
      ...observations,
      station: { ...observations.station, approximatePosition },
    });
    assert.deepEqual(series.positions, plain.positions);
  }
});

Deno.test("a missing frequency falls back on one code and the ionosphere model", () => {
  const onlyL1 = altered(observations, ({ code }) => code[1] === "1" ? 0 : NaN);
  assertClose(spp({}, onlyL1).positions, spp({ frequencies: "single" }).positions, 1e-6);
  assert.match(
    spp({ ionosphere: undefined }, onlyL1).warnings.join(),
    /Nothing corrects the ionosphere/,
  );
  assert.throws(() => spp({ frequencies: "dual" }, onlyL1), /No satellite has two codes/);
  assert.throws(() => spp({ code: "C9Z" }), /No satellite has C9Z.*C1C/);
  for (const lost of ["1", "25"]) {
    const series = spp(
      {},
      altered(observations, ({ code, epoch }) => epoch > 20 && lost.includes(code[1]) ? NaN : 0),
    );
    assert.equal(count(series, "good"), EPOCHS);
    assertNoneWrong(series, 12);
  }
  const mixed = altered(
    firstEpoch,
    ({ sat, code }) => sat === gps.at(-1) && code[1] !== "1" ? NaN : 0,
  );
  assert.equal(spp({ sats: gps.slice(-4) }, mixed).status[0], "unchecked");
});

Deno.test("a clock jump goes into the clock", () => {
  for (const jumped of clockJumps(observations, orbits, 30)) {
    const series = spp({}, jumped);
    assert.equal(count(series, "good"), EPOCHS);
    assertClose(series.columns.clock[30] - plain.columns.clock[30], 1e-3, 1e-8);
    assertClose(series.positions, plain.positions, 1.5);
  }
});

Deno.test("a gap affects only its own epochs", () => {
  const gap = altered(observations, ({ epoch }) => epoch >= 10 && epoch < 40 ? NaN : 0);
  assert.equal(count(spp({}, gap), "too few satellites"), 30);
  assert.equal(count(spp({}, gap), "good"), EPOCHS - 30);
  // The default also draws on the whole file for the codes' biases.
  const [broken, whole] = [gap, observations].map((data) => spp({ frequencies: "dual" }, data));
  assertClose(broken.positions.slice(40), whole.positions.slice(40), 0.02);
});

Deno.test("orbits of another day are refused, and observations with a false date are not solved", () => {
  assert.throws(
    () => spp({}, redated(observations, 7 * 86_400)),
    /orbits cover none.*products for 2025-04-14/,
  );
  for (const seconds of [1, 18, 3600]) {
    assert.equal(count(spp({}, redated(observations, seconds)), "good"), 0);
  }
});

Deno.test("the table has a row for each epoch, with errors against a reference", () => {
  const table = rows(positionTable(plain, new Site(TRUTH)));
  assert.equal(table.length, EPOCHS);
  assert.deepEqual([table[0].time, table[0].status], ["2025-04-07T10:00:00", "good"]);
  assertClose(table[3].error, distance(plain.position(3), TRUTH), 1e-9);
  assert.equal(table[3].isb_E, plain.interSystemBiases.E[3]);
});
