import { read, writeRinexObservations } from "../../lib/formats/mod.ts";
import { Grid, Time } from "../../lib/time/mod.ts";
import { assert, fc, forAll, realTest } from "../support/mod.ts";
import {
  assertWarns,
  COMPACT_3,
  header,
  identity,
  OBS_2,
  OBS_3,
  readReal,
  snapshot,
} from "./fixtures.ts";

const column = (file, sat, code, kind = "values") => [...file.tracks.get(sat)[kind][code]];
const times = (file) => [...file.epochs].map(String);
const line = (text, label) => `${text.padEnd(60)}${label}\n`;
const withHeaderLine = (text, added) => text.replace(/^ +END OF HEADER/m, (end) => added + end);

Deno.test("RINEX 3: header, values, flags, clock and events", () => {
  const file = read(OBS_3);
  assert.deepEqual(file.station, {
    marker: "SYNTHETIC",
    receiver: "SOME RECEIVER",
    antenna: "SOME_ANTENNA    NONE",
    approximatePosition: [4000000.1, 500000.2, 4900000.3],
    antennaOffset: [0.01, 0.02, 1.5],
  });
  assert.deepEqual(times(file), [
    "2020-06-25T00:00:00",
    "2020-06-25T00:00:30",
    "2020-06-25T00:01:00",
  ]);
  assert.deepEqual(column(file, "G01", "L1C"), [105000000.25, NaN, 105001000.75]);
  assert.deepEqual(column(file, "G01", "S1C"), [45, 44, NaN]);
  assert.deepEqual(column(file, "G01", "L1C", "lossOfLock"), [1, 0, 0]);
  assert.deepEqual(column(file, "R07", "L1C", "strength"), [5, 6]);
  assert.deepEqual(column(file, "R07", "L1C"), [-123456.789, -123000]);
  assert.deepEqual([[...file.powerFailure], [...file.receiverClock]], [[0, 1, 0], [
    1.23456e-7,
    NaN,
    NaN,
  ]]);
  assert.deepEqual([...file.glonassChannels], [["R07", -5]]);
  assert.deepEqual(file.events.map(({ flag, time, position }) => [flag, `${time}`, position]), [[
    5,
    "2020-06-25T00:00:45.5",
    2,
  ]]);
});

Deno.test("RINEX 2: wrapped and blank lines, bare satellite numbers and the century", () => {
  const file = read(OBS_2);
  assert.deepEqual(times(file), ["1999-12-31T23:59:30", "2000-01-01T00:00:00"]);
  assert.deepEqual([column(file, "G03", "S1"), column(file, "R09", "S1")], [[41, NaN], [NaN, 39]]);
  assert.deepEqual(Object.keys(file.tracks.get("R09").values), ["C1", "S1"]);
  assert.equal(file.receiverClock[0], -0.000123456);
});

Deno.test("compact RINEX decodes to its plain form", () => {
  assert.equal(snapshot({ ...read(COMPACT_3), compactVersion: undefined }), snapshot(read(OBS_3)));
});

Deno.test("time systems, scale factors, BeiDou's old band number and a position of zeros", () => {
  assert.equal(times(read(OBS_3.replace("     GPS", "     GLO")))[0], "2020-06-25T00:00:18");
  const scaled = read(
    withHeaderLine(
      OBS_3,
      line("G   10   1 L1C", "SYS / SCALE FACTOR") + line("R  100", "SYS / SCALE FACTOR"),
    ),
  );
  assert.deepEqual(
    [["G01", "L1C"], ["G01", "C1C"], ["R07", "C1C"]].map((key) => column(scaled, ...key)[0]),
    [10500000.025, 20000000.125, 210000.005],
  );
  const beidou = read(
    header(identity("3.02", "OBSERVATION DATA", "C"), ["C    1 C1I", "SYS / # / OBS TYPES"], [
      "        0.0000".repeat(3),
      "APPROX POSITION XYZ",
    ]) +
      "> 2020 06 25 00 00  0.0000000  0  1\nC06  38000000.125\n",
  );
  assert.deepEqual([
    times(beidou),
    column(beidou, "C06", "C2I"),
    beidou.station.approximatePosition,
  ], [["2020-06-25T00:00:14"], [38000000.125], undefined]);
});

Deno.test("an event may change the observation types, and a new antenna is reported", () => {
  const event = ">                              4  2\n" +
    line("G    2 C5Q C1C", "SYS / # / OBS TYPES") +
    line("        2.0000        0.0000        0.0000", "ANTENNA: DELTA H/E/N");
  const file = read(
    `${OBS_3}${event}> 2020 06 25 00 01 30.0000000  0  1\nG01  20000300.000    20000301.000\n`,
  );
  assert.deepEqual([column(file, "G01", "C5Q"), column(file, "G01", "C1C")[3]], [[
    NaN,
    NaN,
    NaN,
    20000300,
  ], 20000301]);
  assert.equal(file.station.antennaOffset[2], 1.5);
  assertWarns(file, /the marker or its antenna changes/);
});

Deno.test("damage costs only its own record or epoch, and the warning gives the line", () => {
  const value = read(OBS_3.replace("21000000.500", "21000x00.500"));
  assertWarns(value, /line 14: "21000x00.500" in columns 4–17 is not a number; skipped the record/);
  assert.deepEqual([column(value, "R07", "C1C"), column(value, "G01", "C1C").length], [
    [21000050.5],
    3,
  ]);
  for (const broken of ["> 2020 13 25 00 00 30", "x 2020 06 25 00 00 30"]) {
    const epoch = read(OBS_3.replace("> 2020 06 25 00 00 30", broken));
    assertWarns(epoch, /line 15: .*skipped to the next epoch/);
    assert.deepEqual(column(epoch, "G01", "C1C"), [20000000.125, 20000201.125]);
  }
  const lost = read(OBS_2.replace("        41.000\n", ""));
  assertWarns(lost, /line 4: the epoch has 3 lines of records instead of 4/);
  assert.deepEqual(column(lost, "R09", "C1"), [23000007.6]);
  assertWarns(
    read(OBS_3.slice(0, OBS_3.lastIndexOf("R07"))),
    /declares 2 satellites but has 1, so .* truncated/,
  );
  assertWarns(read(OBS_3.replace("C1C L1C S1C", "C1C C1C S1C")), /lists the type C1C twice/);
});

Deno.test("damage in a compact file costs everything up to the next fresh start", () => {
  for (
    const text of [
      COMPACT_3.replace("100000  -1000", "10x000  -1000"),
      COMPACT_3.replace("100000  -1000   &&\n", ""),
    ]
  ) {
    const file = read(text);
    assertWarns(file, /skipped this epoch and up to line/);
    assert.deepEqual(column(file, "G01", "C1C"), [20000000.125, 20000201.125]);
  }
});

Deno.test("repeated and misplaced epochs are merged and sorted", () => {
  const file = read(OBS_3 + OBS_3.slice(OBS_3.indexOf(">")).replace("00 00 30.0", "00 00 15.0"));
  assertWarns(file, /not after the epoch before it/);
  assert.deepEqual([...file.epochs.offsets], [0, 15, 30, 60]);
  assert.deepEqual([...file.tracks.get("R07").epoch], [0, 1, 2]);
});

Deno.test("what is written is read back, in every version", () => {
  const thousandths = fc.integer({ min: -999_999_999_999, max: 9_999_999_999_999 });
  const cell = fc.tuple(fc.option(thousandths.filter(Boolean)), fc.nat(7), fc.nat(9));
  const sats = fc.uniqueArray(fc.stringMatching(/^[GRES][0-2][1-9]$/), {
    minLength: 1,
    maxLength: 15,
    size: "max",
  });
  const cells = fc.array(cell, { minLength: 50, maxLength: 50 });
  forAll(
    [fc.constantFrom("2.11", "3.04", "4.02"), sats, fc.integer({ min: 1, max: 16 }), cells],
    (version, sats, width, cells) => {
      const codes = Array.from(
        { length: width },
        (_, k) => "CLDS"[k % 4] + "1256"[k >> 2] + (version < "3" ? "" : "X"),
      );
      const tracks = new Map(sats.map((sat, s) => {
        const epoch = Uint32Array.from(s % 2 ? [0, 2] : [0, 1, 2]);
        const part = (Type, pick) =>
          Object.fromEntries(codes.map((code, c) => [
            code,
            Type.from(epoch, (k) => pick(cells[(s * 7 + c * 3 + k) % 50], k)),
          ]));
        const values = part(Float64Array, ([value], k) => (value ?? (k === 0 ? 1 : NaN)) / 1000);
        return [sat, {
          sat,
          epoch,
          values,
          lossOfLock: part(Uint8Array, (cell) => cell[1]),
          strength: part(Uint8Array, (cell) => cell[2]),
        }];
      }));
      const { station, events, receiverClock } = read(OBS_3);
      const epochs = new Grid(Time.parse("2020-06-25"), Float64Array.of(0, 0.25, 86_400));
      const content = {
        station,
        events,
        epochs,
        sats,
        tracks,
        glonassChannels: new Map(),
        powerFailure: Uint8Array.of(0, 1, 0),
      };
      const file = read(writeRinexObservations({ ...content, receiverClock }, version));
      assertWarns(file);
      for (const key of ["station", "events", "epochs", "tracks", "powerFailure"]) {
        assert.deepEqual(file[key], content[key], key);
      }
      assert.ok(Math.abs(file.receiverClock[0] - receiverClock[0]) < 1e-9);
    },
    60,
  );
  assert.throws(
    () => writeRinexObservations(read(OBS_3), "2.11"),
    /no observation code C1C. Write version 3/,
  );
});

realTest("each Hatanaka file equals its twin", () => {
  const twins = [
    ["crinex-1/AJAC3550.21", "D", "O"],
    ["crinex-1/KOSG0010.95", "D", "O"],
    ["crinex-1/bogi1210.09", "d.Z", "o"],
    ["crinex-1/delf0010.21", "d", "o"],
    ["crinex-3/ACOR00ESP_R_20213550000_01D_30S_MO.", "crx", "rnx"],
    ["crinex-3/DUTH0630.22", "D", "O"],
    ["crinex-3/VLNS0010.22", "D", "O"],
    ["crinex-3/pdel0010.21", "d", "o"],
    ...["crx", "crx.Z", "crx.gz"].map((end) => ["compressed/sample.", end, "rnx"]),
  ];
  for (const [stem, ...ends] of twins) {
    const [compact, plain] = ends.map((end) => readReal(`formats/${stem}${end}`));
    assert.ok(compact.compactVersion && !plain.compactVersion);
    assert.equal(snapshot({ ...compact, compactVersion: undefined }), snapshot(plain), stem);
  }
});

realTest(
  "the KTH file's odd header does no harm, and the specification's events are all found",
  () => {
    const kth = readReal("sets/kth-spp-2004/0lov033b.04o");
    assert.deepEqual([kth.warnings, kth.epochs.length, kth.station.antennaOffset], [[], 240, [
      0,
      0,
      0.071,
    ]]);
    assert.deepEqual([column(kth, "G24", "P1")[0], column(kth, "G24", "L2", "lossOfLock")[0]], [
      25001256.679,
      4,
    ]);
    const example = readReal("formats/rinex-obs-2/mixed211.05o");
    assert.deepEqual(example.events.map(({ flag }) => flag), [4, 2, 3, 5, 4, 4, 6, 4, 4]);
    assert.deepEqual(column(example, "E11", "L5"), [0.178, 48861.586]);
  },
);
