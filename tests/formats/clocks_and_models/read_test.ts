import { read, readAs } from "../../../lib/formats/mod.ts";
import { ARCSECOND } from "../../../lib/frames/mod.ts";
import { radians } from "../../../lib/math/mod.ts";
import { BUILT_IN_LEAP_SECONDS, Time, useLeapSeconds } from "../../../lib/time/mod.ts";
import { assert, assertClose } from "../../support/mod.ts";
import {
  assertCutsKeepOnlyWholeValues,
  assertReadsOrdinaryForms,
  assertSurvivesDamage,
} from "../../support/products.ts";
import * as files from "./fixtures.ts";

const poles = ({ orientation }) =>
  orientation.flatMap((r) => [r.xp, r.yp, r.ut1MinusUtc, r.ypRate ?? r.yp]);
const biases = ({ biases }) => biases.map(({ value }) => value);
const offsets = ({ antennas }) =>
  antennas.flatMap(({ frequencies }) => [...frequencies.values()].flatMap(({ offset }) => offset));
const VALUES = {
  CLOCK: ({ columns, receivers }) => [...columns.clock, ...receivers.flatMap((r) => [...r.clock])],
  ANTEX: offsets,
  SINEX: (file) => [...offsets(file), ...file.estimates.map(({ value }) => value)],
  IONEX: ({ tec }) => tec.flatMap((map) => [...map]),
  DCB: biases,
  BIAS: biases,
  ERP: poles,
  FINALS: poles,
  C04_20: poles,
  BLQ: ({ sites }) => sites.flatMap(({ phases }) => phases.flat()),
  LEAPS: ({ steps }) => steps.map(String),
};

for (const [name, text] of Object.entries(files)) {
  Deno.test(`${name}: ordinary forms, damage and cuts`, () => {
    assertReadsOrdinaryForms(text);
    assertSurvivesDamage(text);
    assertCutsKeepOnlyWholeValues(text, VALUES[name]);
  });
}

Deno.test("clock RINEX: header, exponents, a continuation line and a gap", () => {
  const file = readAs("rinex-clock", files.CLOCK);
  assert.deepEqual([file.agency, file.frame, file.references], ["TST", "IGS20", ["AAAA"]]);
  assert.deepEqual(file.positions.get("AAAA"), [4000000.123, -300000.456, 4900000.789]);
  assert.deepEqual(file.sats, ["G01", "R07"]);
  assert.deepEqual([...file.columns.clock], [-0.123456789012e-3, -1.23456799012e-4, 0.25e-4, NaN]);
  assert.deepEqual([...file.columns.sigma], [0.3e-10, NaN, NaN, NaN]);
  assert.deepEqual([file.receivers[0].name, ...file.receivers[0].clock], ["AAAA", 1e-7]);
});

Deno.test("clock RINEX: damage is skipped with its line, and order and repeats do no harm", () => {
  const damaged = read(files.CLOCK.replace(".250000000000e-04", ".2500000"), "a.clk");
  assert.deepEqual(damaged.sats, ["G01"]);
  assert.match(damaged.warnings[0], /^a\.clk, line 11: .*no exponent/);
  const lines = files.CLOCK.trimEnd().split("\n");
  const shuffled = read([...lines.slice(0, 7), lines[11], ...lines.slice(7)].join("\n"));
  assert.deepEqual([shuffled.columns, shuffled.warnings], [read(files.CLOCK).columns, []]);
  const conflict = read(`${files.CLOCK}${lines[11].replace("-1.2", "-1.3")}\n`);
  assert.match(conflict.warnings[0], /1 records repeat/);
});

Deno.test("clock RINEX: the time system comes from the header, or from SVOEVP's file name", () => {
  const first = (text, name) => read(text, name).epochs.at(0).iso();
  assert.equal(first(files.CLOCK.replace("   GPS", "   UTC")), "2024-03-01T00:00:18");
  const unstated = files.CLOCK.replace(/.*TIME SYSTEM ID\n/, "").replace("TST", "SVO");
  assert.equal(first(unstated, "SVO240301.clk"), "2024-03-01T00:00:18");
  assert.equal(first(unstated, "SVO23035.clk"), "2024-03-01T00:00:00");
  assert.match(read(unstated, "renamed.clk").warnings[0], /took GPS time/);
});

Deno.test("ANTEX: axes, RMS blocks, a damaged antenna, and what is not supported", () => {
  const [satellite, receiver] = readAs("antex", files.ANTEX).antennas;
  assert.deepEqual(satellite.frequencies.get("G01").offset, [0.1, -0.02, 1.5]);
  assert.deepEqual([...satellite.frequencies.get("G01").pattern.mean], [0.001, 0.003, -0.002]);
  assert.deepEqual([receiver.type, receiver.radome], ["MADEUP_RING", "DOME"]);
  assert.deepEqual(receiver.frequencies.get("G01").offset, [0.002, 0.001, 0.09]);
  const damaged = read(files.ANTEX.replace("1500.00", "15x0.00"));
  assert.deepEqual([damaged.antennas.length, damaged.warnings.length], [1, 1]);
  assert.match(damaged.warnings[0], /line 12/);
  assert.match(read(files.ANTEX.replace(/^A /m, "R ")).warnings[0], /relative/);
  assert.throws(() => read(files.ANTEX.replace("1.4", "2.0")), /ANTEX 2\.0/);
});

Deno.test("SINEX: offsets are given z first, and a satellite may take several lines", () => {
  const { antennas: [satellite, receiver], stations, sats } = readAs("sinex", files.SINEX);
  assert.deepEqual([sats, satellite.svn], [["E05"], "E301"]);
  assert.deepEqual([...satellite.frequencies.keys()], ["E01", "E05", "E07"]);
  assert.deepEqual(satellite.frequencies.get("E05").offset, [0.13, -0.02, 0.6]);
  assert.deepEqual(receiver.frequencies.get("G01").offset, [-0.002, 0.001, 0.09]);
  assert.deepEqual([stations[0].domes, stations[0].position], ["10000M001", [6378137, 10, -20]]);
});

Deno.test("IONEX: UTC epochs, hour 24, a change of exponent, absent values and biases", () => {
  const file = readAs("ionex", files.IONEX);
  assert.deepEqual([...file.epochs].map(String), ["2024-03-01T22:00:18", "2024-03-02T00:00:18"]);
  assert.deepEqual(file.tec.map((map) => [...map]), [[10, 20, NaN, 30, 40, 50], [
    20,
    30,
    40,
    40,
    50,
    60,
  ]]);
  assert.deepEqual([file.rms[0][3], file.rms[1]], [2, undefined]);
  assert.deepEqual(
    file.biases.map(({ sat, station, signal, value }) => [sat, station, signal, value]),
    [["G07", undefined, "C1W", -1.25e-9], ["R", "aaaa", "C1P", 12.5e-9]],
  );
  const huge = files.IONEX.replace("-10.0 ", "-.002 ").replace(
    "  30.0  10.0    ",
    "  30.0  .004    ",
  );
  assert.throws(() => read(huge), /limit/);
});

Deno.test("DCB: a solution covers its month, or the days up to the end of the one that it names", () => {
  const spanOf = (title) => {
    const text = files.DCB.replace(/^.*/, title);
    const [{ from, until }] = read(new TextEncoder().encode(text), "a.dcb").biases;
    return [from.iso(), until.iso()];
  };
  assert.deepEqual(
    spanOf("MONTHLY GNSS P1-C1 DCB SOLUTION, YEAR 2023, MONTH 12"),
    ["2023-12-01T00:00:00", "2024-01-01T00:00:00"],
  );
  // Day 203 of 2010 is 22 July.
  assert.deepEqual(
    spanOf("30-DAY GNSS P1-C1 DCB SOLUTION, ENDING D203, 2010"),
    ["2010-06-23T00:00:00", "2010-07-23T00:00:00"],
  );
});

Deno.test("Earth orientation: units of each layout", () => {
  const values = (text, k = 0) => {
    const { mjd, xp, ut1MinusUtc, lengthOfDay } = read(text).orientation[k];
    return [mjd, xp / ARCSECOND, ut1MinusUtc, lengthOfDay];
  };
  assertClose(values(files.ERP), [60370.5, 0.1, -0.1, 0.001], 1e-12);
  const first = files.ERP.replace("version 2\n", "").replace('10**-6"', '10**-5"');
  assertClose(values(first.replace("300000", " 30000")), [60370.5, 1, -1, 0.01], 1e-12);
  const fromTai = files.ERP.replace("UT1-UTC", "UT1-TAI").replace(" -1000000", " -371000000");
  assertClose(values(fromTai), [60370.5, 0.1, -0.1, 0.001], 1e-12);
  assertClose(values(files.FINALS, 2), [57754, 0.082, 0.592, 0.001], 1e-12);
  assert.deepEqual(read(files.FINALS).orientation.map((r) => r.predicted), [
    false,
    false,
    false,
    true,
  ]);
  assertClose(values(files.C04_20), [60370, 0.01, -0.003, 0.0004], 1e-12);
  const csv =
    "MJD;Year;Month;Day;Type;x_pole;y_pole;UT1-UTC\n60370;2024;03;01;final;0.01;0.27;-0.003\n";
  assertClose(values(csv).slice(0, 3), [60370, 0.01, -0.003], 1e-12);
});

Deno.test("BLQ: metres and radians; a station that lacks a row is skipped", () => {
  const [{ amplitudes, phases, place }] = readAs("blq", files.BLQ).sites;
  assert.deepEqual([amplitudes[1][10], phases[1][0]], [0.0225, Math.PI / 2]);
  assert.deepEqual(place, { longitude: radians(350), latitude: radians(45) });
  const two = read(files.BLQ.replace(/.*90\.0\n/, "") + files.BLQ.replaceAll("AAAA", "BBBB"));
  assert.deepEqual(two.sites.map(({ name }) => name), ["BBBB"]);
  assert.match(two.warnings[0], /AAAA has 5 of its 6 rows/);
});

Deno.test("a leap-second list takes effect, and one with a step missing is refused", () => {
  try {
    useLeapSeconds(readAs("leap-seconds", files.LEAPS));
    assert.equal(Time.parse("2035-06-01", "UTC").iso(), "2035-06-01T00:00:19");
  } finally {
    useLeapSeconds(BUILT_IN_LEAP_SECONDS);
  }
  assert.throws(() => read(files.LEAPS.replace(/.*57754.*\n/, "")), /line 4: .*by one second/);
  const cut = read(files.LEAPS.split("    57754")[0]);
  assert.equal(cut.expires, "2017-01-01");
  assert.match(cut.warnings[0], /old or truncated/);
});
