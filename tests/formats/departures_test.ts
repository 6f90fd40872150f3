// Producers' small departures from a format.
import { load } from "../../lib/datasets/files.ts";
import { read, readAll } from "../../lib/formats/mod.ts";
import { assert, projectPath } from "../support/mod.ts";
import { assertWarns, header, identity, SAMPLES, snapshot } from "./fixtures.ts";
import { ANTEX, CLOCK, IONEX } from "./clocks_and_models/fixtures.ts";

const { OBS_2, OBS_3, COMPACT_3, NAV_3, MET, SP3, SEM } = SAMPLES;
const loadCase = (name) => load(projectPath(`tests/cases/${name}`));
const content = (file) => snapshot({ ...file, warnings: [] });

Deno.test("a label in another column is still read", () => {
  const shifted = loadCase("shifted-label/shifted.rnx");
  assert.deepEqual([shifted.glonassChannels.size, shifted.glonassChannels.get("R02")], [8, -4]);
  assert.equal(snapshot(shifted), snapshot(loadCase("shifted-label/aligned.rnx")));
  const labelled = /^(.{60})([A-Z#][A-Z\d #/:,-]+)$/gm;
  for (const text of [OBS_2, OBS_3, COMPACT_3, NAV_3, MET, CLOCK, ANTEX, IONEX]) {
    for (const shift of [-3, -1, 1, 2, 7]) {
      const moved = text.replace(
        labelled,
        (_, fields, label) => fields.trimEnd().padEnd(60 + shift) + label,
      );
      assert.equal(snapshot(read(moved)), snapshot(read(text)), `${shift}: ${text.slice(0, 40)}`);
      assert.deepEqual(
        readAll(moved + moved).map(snapshot),
        [text, text].map((one) => snapshot(read(one))),
      );
    }
  }
});

Deno.test("a header's numbers may be wider or fewer than the standard's", () => {
  const file = loadCase("wide-header-numbers/g.rnx");
  assertWarns(file);
  assert.deepEqual(file.timeOffsets, [
    { kind: "GLUT", a0: 1.86264514923e-9, a1: 0, week: 2313, secondOfWeek: 233472 },
  ]);
  const galileo = read(header(
    identity("2.12", "E: GALILEO NAV DATA"),
    ["    0.2825D+02  0.7812D-02  0.1007D-01", "ION ALPHA"],
    ["GAL 3.400000D+01-1.170000D-02 1.000000D-02", "IONOSPHERIC CORR"],
    ["   -9.3132257462D-10 8.88D-16   345600 2111", "DELTA-UTC: A0,A1,T,W"],
    ["GPGA  2.3574102670D-09", "TIME SYSTEM CORR"],
    ["       18", "LEAP SECONDS"],
  ));
  assert.deepEqual(galileo.ionosphere.map(({ model, coefficients }) => [model, ...coefficients]), [
    ["nequick", 28.25, 0.007812, 0.01007],
    ["nequick", 34, -0.0117, 0.01],
  ]);
  assert.deepEqual(galileo.timeOffsets.map(Object.values), [
    ["GAUT", -9.3132257462e-10, 8.88e-16, 2111, 345600],
    ["GPGA", 2.357410267e-9, 0, 0, 0],
  ]);
  assert.equal(galileo.leapSeconds, 18);
  const withLine = (old, text) => read(OBS_3.replace(old, text.padEnd(old.length))).station;
  const position = "  4000000.1000   500000.2000  4900000.3000      ";
  assert.deepEqual(
    withLine(position, "4000000.123456-500000.234567 4900000.345678").approximatePosition,
    [4000000.123456, -500000.234567, 4900000.345678],
  );
  assert.equal(withLine(position, "  4000000.1000").approximatePosition, undefined);
  assert.deepEqual(withLine("        1.5000        0.0100        0.0200", "1.52").antennaOffset, [
    0,
    0,
    1.52,
  ]);
});

Deno.test("the list of observation types outranks its count", () => {
  const [five, three] = ["five", "three"].map((name) => loadCase(`type-count/${name}.24o`));
  assertWarns(five, /line 2: the header declares 5 observation types but lists/);
  assertWarns(three, /declares 3 observation types/);
  assert.equal(three.tracks.get("G05").values.L2[0], 90541000.5);
  assert.equal(five.tracks.get("G09").values.D2[0], -935.4);
  for (
    const [text, right, ...wrongs] of [
      [OBS_2, "     6    C1", "     5    C1", "    11    C1"],
      [OBS_3, "G    3", "G    2", "G    4", "G   16"],
      [COMPACT_3, "G    3", "G    2", "G    4"],
      [MET, "     9    PR", "     8    PR", "    10    PR"],
    ]
  ) {
    for (const wrong of wrongs) {
      const file = read(text.replace(right, wrong));
      assertWarns(file, /declares/);
      assert.equal(content(file), content(read(text)));
    }
  }
  // The count is right here, and the last type has no name.
  for (const [text, code] of [[OBS_2, "S1"], [COMPACT_3, "S1C"]]) {
    const file = read(text.replace(code, " ".repeat(code.length))), [sat] = file.sats;
    const { [code]: _lost, ...others } = read(text).tracks.get(sat).values;
    assert.deepEqual(file.tracks.get(sat).values, others);
  }
});

Deno.test("a type that is listed twice, or a lost or doubled line of types, costs the least", () => {
  const codes = [..."125678"].flatMap((band) => [..."CLDSX"].map((kind) => `${kind}${band}C`));
  const listed = (list) =>
    [0, 13, 26].map((at) =>
      `${at ? "      " : "G   30"} ${list.slice(at, at + 13).join(" ")}`.padEnd(60) +
      "SYS / # / OBS TYPES"
    );
  const valuesWith = (lines, ...warnings) => {
    const file = read([
      OBS_3.split("\n")[0],
      ...lines,
      "END OF HEADER".padStart(73),
      "> 2024 05 07 10 00  0.0000000  0  1",
      "G05" + codes.map((_, k) => `${k + 1}.000  `.padStart(16)).join(""),
      "",
    ].join("\n"));
    assertWarns(file, ...warnings);
    const values = Object.entries(file.tracks.get("G05").values);
    assert.deepEqual(file.codes.get("G"), values.map(([code]) => code));
    return values.map(([code, [value]]) => [code, value]);
  };
  const all = codes.map((code, k) => [code, k + 1]), [first, middle, last] = listed(codes);
  assert.deepEqual(valuesWith([first, middle, middle, last, last]), all);
  assert.deepEqual(valuesWith([first, last], /a line is lost/), all.toSpliced(13, 13));
  assert.deepEqual(valuesWith([first, middle], /declares 30/), all.slice(0, 26));
  assert.deepEqual(valuesWith(listed(codes.with(2, "C1C")), /C1C twice/), all.toSpliced(2, 1));
});

Deno.test("a miscount of satellites or records loses nothing", () => {
  for (
    const [text, right, wrong, warnings] of [
      [OBS_2, /0 {2}2(?=G03| {2}3R)/g, "0  1", [/declares 1 satellites but lists 2 \(2 like this/]],
      [OBS_2, /0 {2}2(?=G03| {2}3R)/g, "0 13", [/declares 13 satellites/]],
      [OBS_3, "0000000  1  2", "0000000  1  1", [/declares 1 satellites/]],
      [COMPACT_3, "0  2      G01", "0  1      G01", [/declares 1 satellites but lists 2/]],
      [COMPACT_3, "0  2      G01", "0  3      G01", [/declares 3 satellites but lists 2/]],
      [OBS_3, "  1 R07", " 24 R07", []],
      [SP3, "+    2", "+    1", []],
      [SEM, /^2/, "1", [/1 records are declared but 2/]],
    ]
  ) {
    const file = read(text.replace(right, wrong));
    assertWarns(file, ...warnings);
    assert.equal(content(file), content(read(text)));
  }
});

Deno.test("SP3's filler in upper case is no time system", () => {
  const file = loadCase("sp3a-filler/a.sp3");
  assertWarns(file);
  assert.deepEqual([file.timeSystem, file.epochs.at(0).iso()], ["GPS", "2024-05-07T08:00:00"]);
});
