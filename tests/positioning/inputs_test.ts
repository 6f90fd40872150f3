import { pppInputs, sppInputs } from "../../lib/positioning/mod.ts";
import { assert } from "../support/mod.ts";
import { redated, sampleFiles, someEpochs, someTypes } from "./support.ts";

const [observations] = sampleFiles(/syn1/), [clocks] = sampleFiles(/clocks/);
const [navigation] = sampleFiles(/navigation/), [orbits, nextDay] = sampleFiles(/orbits/);

/** Another centre's product: its clocks are on another time datum. */
const foreign = (file, name, agency) => ({
  ...file,
  name,
  agency,
  columns: { ...file.columns, clock: file.columns.clock.map((clock) => clock + 2e-9) },
});

Deno.test("clocks are paired with their own centre's orbits, in any order of the files", () => {
  const files = [foreign(orbits, "a.sp3", "AAA"), observations, clocks, orbits];
  for (const order of [files, files.toReversed()]) {
    const { used } = pppInputs(order);
    assert.equal(used.orbits, "synthetic-orbits-2025-04-07.sp3.gz");
    assert.match(used.clocks, /synthetic-clocks.*every 30 s/);
    assert.match(used["not used"], /a\.sp3/);
  }
});

Deno.test("a centre is known by its clock values or by its other name", () => {
  const paired = (...files) =>
    !/those of the orbits/.test(pppInputs([observations, ...files]).used.clocks);
  assert.ok(paired(orbits, { ...clocks, agency: "" }));
  assert.ok(paired({ ...orbits, agency: "AIUB" }, foreign(clocks, "c.clk", "COD")));
});

Deno.test("another centre's clocks are left out, with a warning", () => {
  const { used, warnings } = pppInputs([observations, orbits, foreign(clocks, "b.clk", "BBB")]);
  assert.match(used.clocks, /those of the orbits/);
  assert.match(warnings.join(), /clocks of b\.clk are not used/);
});

Deno.test("what is missing is named", () => {
  assert.throws(() => pppInputs([orbits]), /no RINEX observation file/);
  assert.throws(() => pppInputs([observations, navigation]), /Give an SP3 file for 2025-04-07/);
  assert.throws(
    () => pppInputs([observations, nextDay]),
    /starts at 2025-04-08.*products for 2025-04-07/,
  );
  assert.throws(() => sppInputs([observations]), /Give a navigation file for 2025-04-07/);
  const maps = sampleFiles(/ionosphere/).map((file) => redated(file, 86_400));
  const { corrections, warnings } = sppInputs([observations, navigation, ...maps]);
  assert.equal(corrections.ionosphere.name, "Klobuchar");
  assert.match(warnings.join(), /do not cover the observations/);
});

Deno.test("a station's overlapping pieces join into the whole", () => {
  const pieces = [(k) => k >= 200, (k) => k < 230, (k) => k < 50].map((keep) =>
    someEpochs(observations, keep)
  );
  const joined = sppInputs([...pieces, navigation]).observations;
  assert.ok(joined.epochs.equals(observations.epochs));
  assert.deepEqual(joined.tracks, observations.tracks);
  const raised = { ...pieces[0], station: { ...observations.station, antennaOffset: [0, 0, 2] } };
  assert.throws(() => sppInputs([raised, pieces[1], navigation]), /antenna or its offset differs/);
});

Deno.test("files of different constellations or types over the same hours join into the whole", () => {
  for (const inFirst of [(_, sat) => sat[0] === "G", (code) => code[1] === "1"]) {
    const halves = [inFirst, (...own) => !inFirst(...own)].map((keep) =>
      someTypes(observations, keep)
    );
    assert.deepEqual(sppInputs([...halves, navigation]).observations.tracks, observations.tracks);
  }
});

Deno.test("two receivers are never joined, even under one marker name", () => {
  const [other] = sampleFiles(/syn2/), { station } = observations;
  assert.throws(
    () => sppInputs([observations, { ...other, station }, navigation]),
    /one marker name \("SYN1"\), but cannot be of one receiver, as they differ on C1C/,
  );
  const far = { ...observations, station: { ...station, approximatePosition: [6378e3, 0, 0] } };
  assert.throws(() => sppInputs([observations, far, navigation]), /headers put them \d+ km apart/);
});

Deno.test("biases and ionosphere coefficients of another season are named", () => {
  const until = observations.epochs.at(0).plus(-200 * 86_400);
  const biases = [{ sat: "G02", signal: "C1W", minus: "C1C", until, value: 1e-9, sigma: NaN }];
  const ionosphere = navigation.ionosphere.map((own) => ({ ...own, time: until }));
  const { used, warnings } = sppInputs(
    [observations, { ...navigation, ionosphere }, { name: "old.dcb", format: "dcb", biases }],
  );
  assert.equal(used["code biases"], undefined);
  assert.match(warnings.join(), /coefficients are 200 days from.*biases of old\.dcb are not used/);
});

Deno.test("of several stations, one is chosen aloud or by name", () => {
  const files = [...sampleFiles(/syn[12]/), navigation];
  assert.match(sppInputs(files).warnings.join(), /several stations \(SYN1, SYN2\)/);
  assert.match(sppInputs(files, { station: "syn" }).warnings.join(), /several stations/);
  assert.equal(sppInputs(files, { station: "syn2" }).observations.station.marker, "SYN2");
  assert.throws(() => sppInputs(files, { station: "X" }), /The stations are SYN1, SYN2/);
});
