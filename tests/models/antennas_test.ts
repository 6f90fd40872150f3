import { read } from "../../lib/formats/mod.ts";
import { SatelliteMetadata } from "../../lib/gnss/mod.ts";
import { radians } from "../../lib/math/mod.ts";
import {
  AntennaCatalogue,
  ionosphereFreeOffset,
  phaseCentre,
  receiverAntennaRange,
} from "../../lib/models/mod.ts";
import { phaseVariation } from "../../lib/models/antennas/antenna.ts";
import { Time } from "../../lib/time/mod.ts";
import { ANTEX, SINEX } from "../formats/clocks_and_models/fixtures.ts";
import { assert, assertClose, realTest } from "../support/mod.ts";
import { askRtklib, hasRtklib, readReal, realText } from "../support/products.ts";

const antex = read(ANTEX, "a.atx"), sinex = read(SINEX, "b.snx");

Deno.test("a pattern is bilinear, and constant beyond its edge", () => {
  const [satellite, receiver] = antex.antennas.map(({ frequencies }) => frequencies.get("G01"));
  assertClose([2.5, 7.5, 14].map((deg) => phaseVariation(satellite, radians(deg))), [
    0.002,
    0.0005,
    -0.002,
  ], 1e-12);
  const at = (azimuth) => phaseVariation(receiver, radians(45), azimuth);
  assertClose([0, radians(45), Math.PI, radians(-45), undefined].map(at), [
    2e-3,
    2.5e-3,
    4e-3,
    2.5e-3,
    3e-3,
  ], 1e-12);
});

Deno.test("an antenna follows its vehicle to another name, where the metadata tell of it", () => {
  const [{ svn }] = antex.antennas, from = Time.parse("2022-01-01");
  const knowing = (issued) =>
    new AntennaCatalogue([antex], {
      metadata: new SatelliteMetadata([{
        issued: Time.parse(issued),
        assignments: [{ sat: "G01", svn: "G999", from }, { sat: "G02", svn, from }],
        channels: [],
      }]),
    });
  const catalogue = knowing("2030-01-01");
  assert.equal(new AntennaCatalogue([antex]).satellite("G01", "2029-06-01").svn, svn);
  assert.equal(catalogue.satellite("G01", "2021-06-01").svn, svn);
  assert.equal(catalogue.satellite("G01", "2029-06-01"), undefined);
  const moved = catalogue.satellite("G02", "2029-06-01");
  assert.deepEqual([moved.svn, moved.notes], [svn, []]);
  assert.match(knowing("2022-02-01").satellite("G02", "2029-06-01").notes[0], /another date/);
});

Deno.test("the catalogue says when it has nothing, or only something near", () => {
  const catalogue = new AntennaCatalogue([antex, sinex], { frame: "IGb14" });
  assert.equal(catalogue.satellite("G01", "2020-01-31"), undefined);
  assert.equal(catalogue.satellite("G02", "2021-01-01"), undefined);
  assert.equal(catalogue.satellite("E05", "2018-06-01"), undefined, "before its launch");
  assert.match(
    catalogue.satellite("G01", "2021-01-01").notes.join(),
    /^the calibration is IGS20_2300, .* IGb14$/,
  );
  assert.match(catalogue.satellite("G01", "2026-01-01").notes.join(), /another date/);
  assert.match(
    catalogue.satellite("E05", "2024-03-01").notes.join(),
    /b\.snx gives offsets but no pattern/,
  );
  assert.equal(catalogue.receiver("MADEUP_RING     NONE"), undefined);
  assert.deepEqual(catalogue.receiver("madeup_ring DOME").notes, []);
  assert.match(catalogue.receiver("MADEUP_FLAT     SCIS").notes.join(), /radome SCIS/);
});

Deno.test("an individual calibration is used only for its own serial number", () => {
  const own = { name: "own", antennas: [{ ...antex.antennas[1], serial: "42" }] };
  const catalogue = new AntennaCatalogue([antex, own]);
  const sources = ["42", "43", undefined].map((serial) =>
    catalogue.receiver("MADEUP_RING DOME", serial).source
  );
  assert.deepEqual(sources, ["own", "a.atx", "a.atx"]);
});

Deno.test("the nearest frequency stands in, and offsets combine as the ranges do", () => {
  const [galileo, receiver] = sinex.antennas;
  const codes = [["E", "L1C"], ["E", 5], ["R", 2], ["C", 2], ["G", 7]]
    .map(([sat, band]) => phaseCentre(receiver, sat, band)?.frequency);
  assert.deepEqual(codes, ["G01", "G02", "G02", "G01", undefined]);
  // E1 and E5a combine as 2.2606 and −1.2606.
  assertClose(ionosphereFreeOffset(galileo, "E05")[2], 2.2606 * 0.7 - 1.2606 * 0.6, 1e-5);
});

realTest("the calibration of the products' frame is preferred, with a pattern from ANTEX", () => {
  const sets = [
    "common/igs05.atx.gz",
    "common/igs20_pasa_scoa_gps.atx.gz",
    "day-2020-177/JAX0MGXFIN_20202440000_01D_000_SOL.SNX",
    "day-2023-001/ESA0OPSFIN_20241850000_01D_01D_SOL.SNX",
  ].map((path) => readReal(`sets/${path}`));
  const find = (frame, sat, day) => new AntennaCatalogue(sets, { frame }).satellite(sat, day);
  const in14 = find("IGb14", "G02", "2020-06-25"), in20 = find("IGS20", "G02", "2020-06-25");
  assert.deepEqual([phaseCentre(in14, "G", 1).offset, in14.notes], [[0.0013, -0.0011, 0.7288], []]);
  assert.equal(
    phaseCentre(in14, "G", 1).variation(0, 0),
    phaseCentre(in20, "G", 1).variation(0, 0),
  );
  assert.deepEqual([in20.svn, in20.calibration], ["G061", "IGS20_2417"]);
  assert.match(find("IGb14", "R05", "2020-06-25").source, /^JAX/);
  assert.equal(find("IGS20", "R05", "2023-01-01").svn, "R856");
  assert.equal(find("IGS05", "R05", "2010-06-01").svn, "R734");
  assert.equal(find("IGS20", "E07", "2023-01-01").svn, "E207");
  // G079 took the name G28 only later in 2023.
  assert.notEqual(find("IGS20", "G28", "2023-01-01")?.svn, "G079");
  assert.equal(find("IGS20", "C20", "2023-01-01"), undefined);
});

realTest("receiver and satellite corrections equal RTKLIB's", async () => {
  const path = "sets/common/igs05.atx.gz", files = { "a.atx": realText(path) };
  const catalogue = new AntennaCatalogue([readReal(path)]), time = Time.parse("2009-04-01");
  const rays = ["AOAD/M_T        NONE", "TRM29659.00     SCIS", "ASH701945E_M    ZZZZ"]
    .flatMap((type) => [7, 33, 71].map((deg) => [time, radians(4 * deg), radians(deg), type]));
  const theirs = await askRtklib("receiver", files, rays);
  rays.forEach(([, az, el, type], k) => {
    const toSatellite = [Math.sin(az) * Math.cos(el), Math.cos(az) * Math.cos(el), Math.sin(el)];
    const ours = [1, 2].map((band) => {
      const { offset, variation } = phaseCentre(catalogue.receiver(type), "G", band);
      // RTKLIB ignores the azimuth.
      const mean = { offset, variation: (zenith) => variation(zenith) };
      return receiverAntennaRange(mean, [[1, 0, 0], [0, 1, 0], [0, 0, 1]], toSatellite);
    });
    assertClose(ours, theirs[k].slice(0, 2), 1e-9, type);
  });
  const nadirs = ["G02", "G05", "G24", "G32"].map((sat, k) => [time, sat, radians(2.3 + 3.5 * k)]);
  assertClose(
    nadirs.map(([, sat, nadir]) =>
      phaseCentre(catalogue.satellite(sat, time), sat, 1).variation(nadir, 0)
    ),
    (await askRtklib("satellite", files, nadirs)).map(([first]) => first),
    1e-9,
  );
}, { ignore: !hasRtklib });
