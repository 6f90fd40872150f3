import { read, writeAntex, writeIonex, writeRinexClock } from "../../../lib/formats/mod.ts";
import { radians } from "../../../lib/math/mod.ts";
import { grid, Time } from "../../../lib/time/mod.ts";
import { assert, assertClose, between, fc, forAll } from "../../support/mod.ts";

const exactly = (count, item) => fc.array(item, { minLength: count, maxLength: count });
const orAbsent = (item) => fc.option(item, { nil: NaN });
const assertSame = (actual, expected, tolerance) => {
  assert.deepEqual(Array.from(actual, Number.isNaN), Array.from(expected, Number.isNaN));
  assertClose(Array.from(actual, (x) => x || 0), Array.from(expected, (x) => x || 0), tolerance);
};

Deno.test("clock RINEX round trip", () => {
  const steps = fc.constantFrom(0.5, 30, 300), versions = fc.constantFrom("3.00", "3.04");
  forAll([exactly(6, orAbsent(between(-1e-2, 1e-2))), steps, versions], (values, step, version) => {
    const epochs = grid({ from: "2023-12-31T23:59:59", step, count: 3 });
    const clock = Float64Array.of(1e-4, 2e-4, 3e-4, ...values);
    const name = version === "3.04" ? "AAAA00XXX" : "AAAA";
    const receivers = [{
      name,
      kind: "AR",
      epochs,
      clock: clock.slice(0, 3),
      sigma: new Float64Array(3),
    }];
    const content = {
      epochs,
      sats: ["G01", "R24", "C60"],
      columns: { clock },
      receivers,
      frame: "IGS20",
    };
    const file = read(writeRinexClock(content, version));
    assert.deepEqual([file.version, file.frame, file.warnings], [version, "IGS20", []]);
    assert.ok(file.epochs.equals(epochs));
    assert.deepEqual(file.receivers, receivers);
    content.sats.forEach((sat, s) => {
      const at = 3 * file.sats.indexOf(sat);
      const found = at < 0 ? [NaN, NaN, NaN] : file.columns.clock.slice(at, at + 3);
      assertSame(found, clock.slice(3 * s, 3 * s + 3), 1e-14);
    });
  });
});

Deno.test("ANTEX round trip", () => {
  const row = exactly(10, between(-0.09, 0.09)).map((values) => Float64Array.from(values));
  const rows = fc.oneof(exactly(1, row), exactly(6, row));
  forAll(
    [exactly(3, between(-3, 3)), rows, fc.boolean()],
    (offset, [mean, ...byAzimuth], flies) => {
      const identity = flies
        ? {
          type: "BLOCK IIF",
          sat: "G09",
          svn: "G068",
          validUntil: Time.parse("2030-01-01T23:59:59.9999999"),
        }
        : { type: "SIXTEEN_LETTERS_", radome: "SCIS", serial: "12345" };
      const pattern = { first: 0, step: radians(10), mean, byAzimuth };
      const frequencies = new Map([["G05", { offset, pattern }]]);
      const file = read(
        writeAntex({ antennas: [{ ...identity, calibration: "TEST", frequencies }] }),
      );
      assert.deepEqual(file.warnings, []);
      for (const [key, value] of Object.entries(identity)) {
        assert.equal(
          `${file.antennas[0][key]}`,
          `${value}`,
        );
      }
      const found = file.antennas[0].frequencies.get("G05");
      assertClose(found.offset, offset, 5.1e-6);
      assertClose([found.pattern.mean, ...found.pattern.byAzimuth], [mean, ...byAzimuth], 5.1e-6);
    },
    100,
  );
});

Deno.test("IONEX round trip, on one shell or two", () => {
  const maps = (count) =>
    exactly(3, exactly(count, orAbsent(between(0, 300))).map((v) => Float64Array.from(v)));
  const cases = fc.constantFrom([350e3], [300e3, 600e3])
    .chain((heights) => fc.tuple(fc.constant(heights), maps(38 * heights.length)));
  forAll([cases], ([heights, [first, second, rms]]) => {
    const layout = {
      ...{ radius: 6371e3, heights },
      latitudes: { firstDeg: -2.5, stepDeg: 5, count: 2 },
      longitudes: { firstDeg: -180, stepDeg: 20, count: 19 },
    };
    const epochs = grid({ from: "2022-05-01T00:00:00 UTC", step: 7200, count: 2 });
    const biases = [{ sat: "R03", value: -4e-9, sigma: NaN }, {
      sat: "G",
      station: "AAAA",
      value: 2e-9,
      sigma: 1e-10,
    }];
    const file = read(
      writeIonex({ ...layout, epochs, biases, tec: [first, second], rms: [undefined, rms] }),
    );
    assert.deepEqual(file.warnings, []);
    for (const [key, value] of Object.entries(layout)) assert.deepEqual(file[key], value);
    assert.ok(file.epochs.equals(epochs));
    assertSame(
      [...file.tec[0], ...file.tec[1], ...file.rms[1]],
      [...first, ...second, ...rms],
      0.0501,
    );
    assertClose(file.biases.map(({ value }) => value), [-4e-9, 2e-9], 1e-15);
  }, 50);
});
