import {
  BroadcastOrbits,
  difference,
  distance,
  grid,
  isHealthy,
  isHealthyOn,
  load,
  NEAREST_HEALTHY,
  PreciseOrbits,
  predictsAccuracy,
} from "../../lib/mod.ts";
import { assert, assertClose, projectPath, realPath, realTest } from "../support/mod.ts";
import { GLONASS_RECORD, REMONDI } from "../support/orbits.ts";

const orbitsOf = (name, options) =>
  new BroadcastOrbits(load(projectPath(`tests/cases/${name}`)).records, options);
const reasonsAt = (orbits, from) =>
  orbits.states(grid({ from, step: 1, count: 1 })).missing.map(({ reason }) => reason);

Deno.test("a Galileo record is not used before its reference time, unless that is asked for", () => {
  const name = "galileo-before-toe/gal.rnx", time = "2026-09-01T13:46:00";
  const orbits = orbitsOf(name), [sat] = orbits.sats;
  assertClose(orbits.at(sat, time).position, [14420550.1625, -10304373.4543, 23717810.1369], 1e-3);
  assert.equal(orbits.record(sat, "2026-09-01T17:29:59.9"), null);
  assert.equal(orbits.record(sat, "2026-09-01T17:30:00").toe.iso(), "2026-09-01T17:30:00");
  const early = orbitsOf(name, { beforeToe: true }).record(sat, time);
  assert.equal(early.toe.iso(), "2026-09-01T17:30:00");
});

Deno.test("a record reaches as far as BroadcastOrbits's comment says", () => {
  // Minutes after the reference time. The first are RTKLIB's MAXDTOE, but for BeiDou's.
  const reaches = {
    G: [120, 120],
    R: [30, 15],
    E: [240, 180],
    C: [120, 60],
    J: [120, 60],
    I: [120, 120],
  };
  for (const [system, minutes] of Object.entries(reaches)) {
    const record = system === "R" ? GLONASS_RECORD : { ...REMONDI, sat: `${system}07` };
    ["usable", "fitted"].forEach((span, k) => {
      const orbits = new BroadcastOrbits([record], { span });
      const found = [0, 2].map((late) =>
        orbits.record(record.sat, record.toe.plus(60 * minutes[k] + late))
      );
      assert.deepEqual(found, [record, null], `${system}, ${span}`);
    });
  }
});

Deno.test("there is no state while the record in force is unhealthy", () => {
  for (const [name, time] of [["gps", "2026-09-01T11:56:40"], ["gal", "2026-09-01T10:15:00"]]) {
    const path = `unhealthy-record/${name}.rnx`;
    assert.deepEqual(reasonsAt(orbitsOf(path), time), ["unhealthy"]);
    assert.deepEqual(reasonsAt(orbitsOf(path, NEAREST_HEALTHY), time), []);
  }
});

Deno.test("QZSS's flag for the L1 code that it does not send is no ill health", () => {
  const { position } = orbitsOf("qzss-health/qzs.rnx").at("J04", "2026-09-01T10:10:00");
  assertClose(position, [6375207.1034, -38914085.4872, 6432819.3680], 1e-3);
});

Deno.test("a record with no accuracy prediction is left out and counted", () => {
  const name = "galileo-no-accuracy/n.rnx", time = "2026-09-01T10:15:00";
  assert.deepEqual(reasonsAt(orbitsOf(name), time), ["no accuracy prediction"]);
  assert.equal(orbitsOf(name).at("E05", time), null);
  assert.deepEqual(reasonsAt(orbitsOf(name, { withoutAccuracy: true }), time), []);
  const predicts = (sat, fields) => predictsAccuracy({ sat, health: 0, ...fields });
  assert.ok(predicts("G01", { accuracy: 4096 }) && !predicts("G01", { accuracy: 8192 }));
  assert.ok(predicts("E01", { accuracy: 3.12 }) && !predicts("E01", { accuracy: 255 }));
  assert.ok(predicts("G01", { details: { uraEd: -2 } }));
  assert.ok(!predicts("G01", { details: { uraEd: 15 } }));
});

Deno.test("each message's health field means what its specification says", () => {
  const cases = [
    ["J04", "LNAV", [0, 1, 16], [17, 8, 32, 62]],
    ["J04", "CNV2", [0], [1]],
    ["G01", "LNAV", [0], [1, 16, 63]],
    ["G01", "CNAV", [0, 1], [2, 4, 7]],
    ["E01", "INAV", [0, 48], [1, 2, 64, 390]],
    ["E01", "FNAV", [0, 390], [8, 16, 48]],
    ["E01", "almanac", [0], [2, 16, 128]],
    ["R01", "FDMA", [0, 2], [1, 4]],
    ["S23", "SBAS", [0, 6], [1, 31, 63]],
  ];
  for (const [sat, message, good, bad] of cases) {
    const healthy = [...good, ...bad].filter((health) => isHealthy({ sat, message, health }));
    assert.deepEqual(healthy, good, `${sat} ${message}`);
  }
  const flagged = (healthFlags) =>
    !isHealthy({ sat: "R01", message: "FDMA", health: 0, healthFlags });
  assert.deepEqual([0, 1, 2, 3, 4, 7].filter(flagged), [2, 4, 7]);
  const e5aOut = { sat: "E01", message: "INAV", health: 48 };
  assert.deepEqual([1, 5, 7].map((band) => isHealthyOn(e5aOut, band)), [true, false, true]);
});

Deno.test("the flags of the bands in use count beside the message's own", () => {
  const records = orbitsOf("galileo-before-toe/gal.rnx").records
    .map((record) => ({ ...record, message: "INAV", health: 48 }));
  const reasons = (E) => reasonsAt(new BroadcastOrbits(records, { bands: { E } }), records[0].toe);
  assert.deepEqual([reasons([1, 7]), reasons([1, 5])], [[], ["unhealthy"]]);
});

/** Distances (m) from the precise orbit, at its own epochs. */
function errorsOf(navigation, product, sats, options) {
  const sp3 = load(realPath(product));
  const sent = new BroadcastOrbits(load(realPath(navigation)).records, options);
  const precise = new PreciseOrbits([sp3]).states(sp3.epochs, sats);
  return Array.from(difference(sent.states(sp3.epochs, sats), precise).array("dr"))
    .filter(Number.isFinite);
}

realTest("one station's records are within metres of CODE's orbits", () => {
  const errors = (system, options) =>
    errorsOf(
      "sets/day-2020-177/ESBC00DNK_R_20201770000_01D_MN.rnx.gz",
      "sets/day-2020-177/COD0MGXFIN_20201770000_01D_05M_ORB.SP3.gz",
      system,
      options,
    );
  const galileo = errors("E");
  assert.ok(galileo.length > 3000);
  assert.ok(Math.hypot(...galileo) / Math.sqrt(galileo.length) <= 1.2);
  assert.ok(Math.max(...galileo) <= 10);
  // BeiDou's second hour adds states, and they are as good.
  const beidou = errors("C");
  assert.ok(beidou.length > 1.1 * errors("C", { maxAge: { C: 3601 } }).length);
  assert.ok(Math.max(...beidou) <= 10);
});

realTest("another satellite's record in the midst of an outage gives no state", () => {
  const { records } = load(realPath("formats/rinex-nav-2/brdc1820.10n")), time = "2010-07-01T06:30";
  const truth = new PreciseOrbits([load(realPath("formats/sp3/igs15904.sp3"))]).at("G01", time);
  const stray = new BroadcastOrbits(records, NEAREST_HEALTHY).at("G01", time);
  assert.ok(distance(stray.position, truth.position) > 1e7);
  const day = grid({ from: "2010-07-01", days: 1, step: 900 });
  assert.deepEqual(new BroadcastOrbits(records).states(day, "G01").missing, [
    { sat: "G01", reason: "unhealthy", epochs: 96 },
  ]);
});

realTest("all of QZSS is healthy in 2026, whichever L1 code it sends", () => {
  const { records } = load(realPath("sets/nav-2026-068/BRD400DLR_S_20260680000_01D_MN.rnx.gz"));
  const day = grid({ from: "2026-03-09", days: 1, step: 900 });
  const { missing, sats } = new BroadcastOrbits(records).states(day, "J");
  assert.equal(sats.length, 5);
  assert.deepEqual(missing.filter(({ reason }) => reason === "unhealthy"), []);
});
