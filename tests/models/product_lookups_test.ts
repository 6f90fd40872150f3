import { read, writeIonex } from "../../lib/formats/mod.ts";
import { distance, radians } from "../../lib/math/mod.ts";
import { BiasCatalogue, loadingOf, stationCoordinates, TecMaps } from "../../lib/models/mod.ts";
import { Time } from "../../lib/time/mod.ts";
import { BIAS, BLQ, DCB, IONEX, SINEX } from "../formats/clocks_and_models/fixtures.ts";
import { assert, assertClose, realTest } from "../support/mod.ts";
import { askRtklib, hasRtklib, readReal, realText } from "../support/products.ts";

const at = (latitude, longitude) => ({
  latitude: radians(latitude),
  longitude: radians(longitude),
});

Deno.test("maps: three ways in time, and NaN where there is no value", () => {
  const product = read(IONEX), maps = (interpolation) => new TecMaps([product], { interpolation });
  const time = "2024-03-01T22:30:00Z";
  assertClose(maps("nearest").vertical(at(55, 15), time), 25, 1e-6);
  assertClose(maps("linear").vertical(at(55, 15), time), 0.75 * 25 + 0.25 * 35, 1e-6);
  assertClose(maps("rotated").vertical(at(50, 15), "2024-03-01T21:40:00Z"), 30, 1e-6);
  assertClose(
    maps("nearest").vertical(at(60, 20), time),
    20,
    1e-6,
    "on a node beside a missing one",
  );
  assertClose(maps("nearest").vertical(at(55, 15), time, "rms"), 1.5, 1e-6);
  for (const place of [at(55, 25), at(61, 15), at(55, 31), at(55, 9)]) {
    assert.ok(Number.isNaN(maps("nearest").vertical(place, time)));
  }
  assert.ok(Number.isNaN(maps("linear").vertical(at(55, 15), "2024-03-01T20:59:00Z")));
  assert.throws(() => maps("cubic"), /nearest, linear or rotated/);
});

Deno.test("a global map wraps at the date line and reaches the poles", () => {
  const maps = new TecMaps([{
    ...read(IONEX),
    latitudes: { firstDeg: 60, stepDeg: -120, count: 2 },
    longitudes: { firstDeg: 0, stepDeg: 120, count: 3 },
    tec: [Float64Array.of(1, 2, 3, 4, 5, 6)],
  }]);
  const values = [at(60, -60), at(89, 120), at(-90, 360)].map((p) =>
    maps.vertical(p, "2024-03-01T22:00Z")
  );
  assertClose(values, [2, 2, 4], 1e-6);
});

realTest("slant delays equal RTKLIB's, from a real map and from our copy of it", async () => {
  const path = "sets/day-2018-001/igsg0010.18i.gz", product = readReal(path);
  const queries = Array.from({ length: 60 }, (_, k) => [
    Time.parse("2018-01-01", "UTC").plus(1400 * k + 77),
    ...[-59 + 2 * k, (k * 97) % 360 - 180, 53 * k, 6 + (k * 13) % 84].map(radians),
    k % 2,
  ]);
  const ours = queries.map(([time, latitude, longitude, azimuth, elevation, rotated]) =>
    new TecMaps([product], { interpolation: rotated ? "rotated" : "linear" })
      .slantDelay({ latitude, longitude }, { azimuth, elevation }, time, 1575.42e6)
  );
  for (const text of [realText(path), writeIonex(product)]) {
    const theirs = await askRtklib("ionex", { "a.18i": text }, queries, "UTC");
    assertClose(ours, theirs.map(([delay]) => delay), 1e-6);
  }
}, { ignore: !hasRtklib });

Deno.test("biases: the span in force, slopes, cycles, chains across files, and receivers", () => {
  const catalogue = new BiasCatalogue([read(BIAS, "osb"), read(DCB, "dcb")]);
  const ns = (match) => 1e9 * match.seconds, day = "2024-03-02";
  assertClose(ns(catalogue.absolute("G01", "C1W", "2024-03-01T23:59")), 3, 1e-9);
  assertClose(ns(catalogue.absolute("G01", "C1W", day)), 4, 1e-9);
  assertClose(ns(catalogue.absolute("G01", "C2W", `${day}T01:00`)), 5.036, 1e-9);
  assertClose(catalogue.absolute("G01", "L1C", day).metres, 0.190294 / 2, 1e-6);
  assertClose(ns(catalogue.differential("G01", "P2", "P1", day)), 1, 1e-9);
  const chained = catalogue.differential("G01", "C1C", "C2W", day);
  assertClose(ns(chained), -1.25 + 4 - 5, 1e-9);
  assert.deepEqual([chained.sources, chained.ageDays], [["dcb", "osb"], 61]);
  assertClose(ns(catalogue.differential("R02", "C1P", "C1C", day)), -2.5, 1e-9);
  assertClose(ns(catalogue.differential("E11", "C1C", "C5Q", day, "aaaa")), -7, 1e-9);
  assert.equal(catalogue.differential("G02", "P1", "C1", day), undefined);
  assert.equal(catalogue.absolute("G01", "C1C", day), undefined);
});

realTest("independent real products agree on the biases, in size and sign", () => {
  const of = (path) => new BiasCatalogue([readReal(path)]);
  const pairs = [
    ["sets/day-2018-001/P1P21801.DCB", "sets/day-2018-001/igsg0010.18i.gz", "P2"],
    ["sets/day-2018-001/P1C11801.DCB", "formats/bias/CAS0MGXRAP_20182900000_01D_01D_DCB.BSX", "C1"],
    [
      "sets/day-2020-177/P1C12004.DCB",
      "formats/bias/WUM0MGXRAP_20212100000_01D_01D_ABS.BIA.gz",
      "C1",
    ],
  ];
  for (const [first, second, code] of pairs) {
    const [a, b] = [first, second].map(of).map((catalogue) =>
      ["G01", "G02", "G03", "G31"].map((sat) =>
        1e9 * catalogue.differential(sat, "P1", code, "2018-01-01").seconds
      )
    );
    assertClose(a, b, 0.6, second);
  }
});

Deno.test("a station moves with its velocity, and after an earthquake", () => {
  const sets = [read(SINEX)],
    after = (years) => Time.parse("2020-01-01").plus(years * 365.25 * 86400);
  assertClose(
    stationCoordinates(sets, "aaaa00xxx", after(2)).position,
    [6378137, 10.04, -20],
    1e-8,
  );
  const later = Time.parse("2023-01-01").plus(0.5 * 365.25 * 86400);
  assertClose(
    stationCoordinates(sets, "AAAA", later).position[2],
    -20 + 0.1 * (1 - 1 / Math.E),
    1e-6,
  );
  assert.equal(stationCoordinates(sets, "BBBB", later), undefined);
});

realTest("a station's SINEX position agrees with a clock file's, from the nearest solution", () => {
  const sets = ["day-2018-001/igs18P19821_all_CoordOnly.snx", "day-2020-177/igs20P2131_wocov.snx"]
    .map((path) => readReal(`sets/${path}`));
  const found = stationCoordinates(sets, "ABMF", "2021-04-28");
  const { positions } = readReal("formats/rinex-clock/COD0MGXFIN_20211180000_01D_30S_CLK.CLK.gz");
  assert.ok(distance(found.position, positions.get("ABMF00GLP")) < 0.03);
  assert.deepEqual([found.source, found.ageDays], ["igs20P2131_wocov.snx", 167.5]);
});

Deno.test("loading is found by name, or by a place within 10 km", () => {
  const sets = [read(BLQ)];
  assert.equal(loadingOf(sets, "aaaa00xxx").name, "AAAA");
  assert.equal(loadingOf(sets, "BBBB", at(45.05, -10)).name, "AAAA");
  assert.equal(loadingOf(sets, "BBBB", at(45.2, -10)), undefined);
  assert.equal(loadingOf(sets, "AAAA00XXX", at(0, 0)), undefined);
});
