// Every real product file, against what splitting its text at blanks gives.
import { ARCSECOND } from "../../../lib/frames/mod.ts";
import { degrees } from "../../../lib/math/mod.ts";
import { BUILT_IN_LEAP_SECONDS } from "../../../lib/time/mod.ts";
import { assert, assertClose, realTest } from "../../support/mod.ts";
import { readReal, realFiles, realText } from "../../support/products.ts";

const KNOWN_FAULTS = /declared frequencies/;
const words = (line) => line.trim().split(/\s+/);
const sorted = (values) => Float64Array.from(values).filter((x) => !Number.isNaN(x)).sort();

/** `pairs(file, text)` gives values as read and as split; they must be the same, in any order. */
function checkAll(title, folder, inSets, count, pairs) {
  realTest(`every real ${title} file`, () => {
    const paths = realFiles(folder, inSets);
    assert.ok(paths.length >= count, `${paths.length} files`);
    for (const path of paths) {
      const file = readReal(path), text = realText(path);
      assert.deepEqual(file.warnings.filter((warning) => !KNOWN_FAULTS.test(warning)), []);
      const [actual, expected] = pairs(file, text).map(sorted);
      assert.ok(expected.length > 0, path);
      assert.equal(actual.length, expected.length, path);
      const wrong = expected.findIndex((x, k) => !(Math.abs(actual[k] - x) <= 1e-12 * Math.abs(x)));
      assert.equal(wrong, -1, `${path}: ${actual[wrong]} is not ${expected[wrong]}`);
    }
  });
}

checkAll("clock", "rinex-clock", /CLK/, 10, (file, text) => {
  const records = text.split("END OF HEADER")[1].match(/^A[SR] .*/gm);
  const [, sat, ...rest] = words(records.findLast((line) => line.startsWith("AS")));
  const date = new Date(Date.UTC(rest[0], rest[1] - 1, ...rest.slice(2, 6))).toISOString();
  const k = [...file.epochs].findIndex((time) => date.startsWith(time.iso()));
  assert.equal(
    file.columns.clock[file.sats.indexOf(sat) * file.epochs.length + k],
    Number(rest[7]),
  );
  return [
    [...file.columns.clock, ...file.receivers.flatMap(({ clock }) => [...clock])],
    records.map((line) => words(line)[9]),
  ];
});

checkAll("ANTEX", "antex", /atx/, 9, ({ antennas }, text) => {
  assert.equal(antennas.length, text.match(/START OF ANTENNA/g).length);
  const all = antennas.flatMap(({ frequencies }) => [...frequencies.values()]);
  const body = text.split("END OF HEADER")[1];
  return [
    all.flatMap(({ offset, pattern }) =>
      [offset, pattern.mean, ...pattern.byAzimuth].flatMap((row) =>
        Array.from(row, (x) => 1000 * x)
      )
    ),
    [
      ...body.match(/^.*NORTH \/ EAST/gm).flatMap((line) => words(line).slice(0, 3)),
      ...body.match(/^ +(NOAZI|\d+\.0) [-+\d. ]+$/gm).flatMap((line) => words(line).slice(1)),
    ],
  ];
});

checkAll("SINEX", "sinex", /\.(snx|ssc)$/i, 9, ({ stations, postSeismic, antennas }, text) => {
  const block = (name) =>
    text.split(new RegExp(`^[+-]${name}`, "m"))[1]?.match(/^ .*/gm).map(words) ?? [];
  const satellites = antennas.filter(({ sat }) => sat);
  return [
    [
      ...stations.flatMap(({ position }) => position),
      ...postSeismic.map(({ amplitude: [east, north, up] }) => east + north + up),
      ...satellites.flatMap(({ frequencies }) =>
        [...frequencies.values()].flatMap((f) => f.offset)
      ),
    ],
    [
      ...block("SOLUTION/ESTIMATE").filter((w) => /^(STA|AEXP|ALOG)/.test(w[1])).map((w) =>
        w.at(-2)
      ),
      ...block("SATELLITE/PHASE").flatMap((w) => [...w.slice(2, 5), ...w.slice(6, 9)]),
    ],
  ];
});

checkAll("IONEX", "ionex", /\di\.gz/, 5, (file, text) => {
  assert.equal(file.epochs.length, text.match(/START OF TEC MAP/g).length);
  assert.equal(file.biases.length, text.match(/\/ BIAS \/ RMS/g)?.length ?? 0);
  const numbers = text.split("END OF HEADER")[1].match(/^[-\d ]*\d *$/gm).flatMap(words);
  assert.equal(file.tec[0][17], numbers[17] / 10);
  return [[...file.tec, ...file.rms ?? []].flatMap((map) => [...map]), numbers.map((n) => n / 10)];
});

checkAll("bias", "bias", /DCB$/, 10, ({ format, biases }, text) => [
  biases.map(({ value }) => 1e9 * value),
  format === "dcb"
    ? text.match(/^[GR][\d ].*\d/gm).map((line) => words(line).at(-2))
    : text.match(/^ [OD]SB .* ns .*/gm).map((line) => words(line.split(" ns ")[1])[0]),
]);

checkAll(
  "Earth-orientation",
  "eop",
  /\.erp$|finals/,
  7,
  ({ format, version, orientation }, text) => [
    orientation.flatMap((
      { mjd, xp, yp, ut1MinusUtc },
    ) => [mjd, xp / ARCSECOND, yp / ARCSECOND, ut1MinusUtc]),
    format === "erp"
      ? text.match(/^\d{5}\..*/gm).map(words).flatMap((
        [mjd, x, y, ut],
      ) => [mjd, x / 1e6, y / 1e6, ut / 1e7])
      : version === "C04"
      ? text.match(/^\d{4} .*/gm).flatMap((line) => words(line).slice(3, 7))
      : text.match(/\d{5}\.00 [IP].*/g).map((line) => line.match(/-?\d*\.\d+/g))
        .flatMap((numbers) => [0, 1, 3, 5].map((k) => numbers[k])),
  ],
);

checkAll("BLQ", "blq", /blq/, 4, ({ sites }, text) => [
  sites.flatMap(({ amplitudes, phases }) => [...amplitudes.flat(), ...phases.flat().map(degrees)]),
  text.match(/^[-\d. ]{60,}$/gm).flatMap(words),
]);

realTest("the three real leap-second lists agree with the built-in table", () => {
  const lists = realFiles("leap-seconds").sort().map(readReal);
  for (const { steps, warnings } of lists) {
    assert.deepEqual([steps, warnings], [BUILT_IN_LEAP_SECONDS.steps, []]);
  }
  assert.deepEqual(lists.slice(0, 2).map(({ expires }) => expires), ["2020-12-28", "2027-06-28"]);
});

realTest("a radome written one column late, and CODE's signals for Galileo's biases", () => {
  const [{ type, radome, serial }] =
    readReal("formats/antex/TROSAR25.R4__LEIT_2020_09_23.atx").antennas;
  assert.deepEqual([type, radome, serial], ["TROSAR25.R4", "LEIT", "727259"]);
  const { biases } = readReal("formats/ionex/COD0OPSFIN_20240900000_01D_01H_GIM.INX.gz");
  const { signal, minus, value } = biases.find(({ sat }) => sat === "E10");
  assert.deepEqual([signal, minus], ["C1X", "C5X"]);
  assertClose(value, -0.157e-9, 1e-15);
});
