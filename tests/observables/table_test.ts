import * as lib from "orbitbook";
import { assert, assertClose, realPath, realTest } from "../support/mod.ts";
import { broadcast, samplePath, site } from "../support/sample_results.ts";

const file = lib.load(samplePath("syn1")), track = file.tracks.get("G13");
const of = (table, code) => lib.rows(table).filter((row) => row.code === code);

/** MP1 in its usual closed form, less its mean, from a table of one unbroken arc. */
function mp1(first, second) {
  const share = 2 / ((1575.42 / 1227.6) ** 2 - 1);
  const raw = first.map(({ pseudorange, phase }, k) =>
    pseudorange - (1 + share) * phase + share * second[k].phase
  );
  return raw.map((value) => value - lib.summarize(raw).mean);
}

Deno.test("a row has the file's values, the look angles and the textbook's MP1", () => {
  const table = lib.observationTable(file, { orbits: broadcast, sats: "G13" });
  const first = of(table, "C1C"), row = first[7];
  assert.equal(row.time, file.epochs.at(track.epoch[7]).iso());
  assert.deepEqual(
    [row.pseudorange, row.doppler_hz, row.snr_dbhz],
    ["C1C", "D1C", "S1C"].map((code) => track.values[code][7]),
  );
  assertClose(row.phase, track.values.L1C[7] * 0.190293672798, 1e-3);
  const { azimuth, elevation } = site.sky(broadcast.states(row.time, "G13")).at(0)[0];
  assertClose([row.azimuth_deg, row.elevation_deg], [azimuth, elevation].map(lib.degrees), 1e-3);
  assertClose(first.map(({ multipath }) => multipath), mp1(first, of(table, "C2W")), 1e-6);
});

Deno.test("a slip is marked where it happens, and a row that lacks a phase has no multipath", () => {
  const L1C = track.values.L1C.map((cycles, row) =>
    row === 30 ? NaN : row < 100 ? cycles : cycles + 9
  );
  const tracks = new Map([["G13", { ...track, values: { ...track.values, L1C } }]]);
  const first = of(lib.observationTable({ ...file, sats: ["G13"], tracks }), "C1C");
  assert.deepEqual(first.flatMap(({ slip }, row) => slip ? [row] : []), [100]);
  assert.deepEqual(first.flatMap(({ multipath }, row) => multipath === null ? [row] : []), [30]);
});

Deno.test("what a mask leaves out is counted", () => {
  const orbits = new lib.BroadcastOrbits(broadcast.records.filter(({ sat }) => sat === "G13"));
  const other = file.sats.find((sat) => sat !== "G13"), sats = ["G13", other];
  const table = lib.observationTable(file, { orbits, sats, maskDeg: 25 });
  assert.ok(lib.summarize(lib.numbers(table, "elevation_deg")).min >= 25);
  assert.deepEqual(
    new Set(table.omitted),
    new Set([
      {
        sat: "G13",
        reason: "below the mask",
        epochs: track.epoch.length - of(table, "C1C").length,
      },
      { sat: other, reason: "no orbit", epochs: file.tracks.get(other).epoch.length },
    ]),
  );
});

Deno.test("carrier series say which satellites they lack, and why", () => {
  const set = lib.allCarrierSeries(file, ["G13", "G99", "R"]), { length } = file.epochs;
  assert.deepEqual(set.skipped, ["G99 was not observed.", "R was not observed."]);
  assert.deepEqual(set.omitted[0], { sat: "G99", reason: "was not observed", epochs: length });
  assert.deepEqual(of(set, "C1C").map(({ pseudorange }) => pseudorange), [...track.values.C1C]);
});

realTest("at a geodetic station, low signals are weaker and noisier in every constellation", () => {
  const files = lib.loadAll(realPath("sets/day-2020-177/ESBC*"));
  const table = lib.observationTable(files, { orbits: lib.orbitsFrom(files), sats: "G05,R02,E03" })
    .filter((d) => d.code === "C1C").derive({ high: (d) => d.elevation_deg > 30 });
  const groups = lib.rows(
    lib.statistics(table, { of: ["snr_dbhz", "multipath"], by: ["sat", "high"] }),
  );
  for (const sat of ["G05", "R02", "E03"]) {
    const [low, high] = [false, true].map((is) =>
      groups.find((g) => g.sat === sat && g.high === is)
    );
    assert.ok(high.snr_dbhz_mean > low.snr_dbhz_mean + 3, sat);
    assert.ok(high.multipath_rms < low.multipath_rms && low.multipath_rms < 1.5, sat);
  }
});
