import * as ob from "../../lib/mod.ts";
import { doubles, position, rtklib, rtklibTest } from "../models/rtklib.ts";
import { assert, assertClose, projectPath, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";
import { folder, tryNotebook } from "./any_data.ts";

const sample = (name) => ob.load(projectPath(`data/sample/*${name}*`));

rtklibTest("the planner's DOP is RTKLIB's, and its best session the best", async () => {
  const settings = { latitudeDeg: "-33.9", longitudeDeg: "151.2", maskDeg: "20", step: "1800" };
  const { dop, passes, windows } = await runNotebook("planning", "sample", {
    ...settings,
    systems: "G",
    source: "almanac",
  });
  const site = ob.Site.fromDegrees(-33.9, 151.2), almanac = ob.orbitsFrom(sample("almanac-gps"));
  const theirs = dop.map(({ time, satellites, pdop }) => {
    const angles = almanac.sats.map((sat) => {
      const sight = doubles(0, 0, 0), found = doubles(0, 0);
      rtklib.geodist(doubles(...almanac.at(sat, time).position), doubles(...site.position), sight);
      rtklib.satazel(position(site.geodetic), sight, found);
      const up = passes.some((one) => one.sat === sat && one.rise <= time && time <= one.set);
      assert.equal(up, found[1] >= ob.radians(20), `${sat} at ${time}`);
      return up ? [...found] : [];
    }).flat();
    const found = doubles(0, 0, 0, 0);
    rtklib.dops(angles.length / 2, doubles(...angles), 0, found);
    assertClose([satellites, pdop ?? 0], [angles.length / 2, found[1]], 1e-6, time);
    return found[1] || Infinity;
  });
  const worst = theirs.slice(2).map((_, k) => Math.max(...theirs.slice(k, k + 3)));
  assertClose(windows[0].pdop_max, Math.min(...worst), 1e-6);
});

Deno.test("a horizon runs through north, has walls, and names a wrong point", () => {
  const horizon = ob.horizonProfile("350:20, 10:40 90:0 90:60 120 : 60 120:0", 5);
  assertClose([0, 355, 89, 91, 121, 360].map(horizon), [30, 25, 5, 60, 5, 30], 1e-9);
  assert.throws(() => ob.horizonProfile("0:5 east:40"), /"east:40" is no point of a horizon/);
});

Deno.test("a comparison finds a shift, a turn and a clock error that were put in", () => {
  const reference = ob.orbitsFrom(sample("orbits-2025-04-07"));
  const moved = structuredClone(sample("orbits-2025-04-07").columns),
    file = sample("orbits-2025-04-07");
  const turn = 1e-8, count = file.epochs.length, faulty = file.sats.indexOf("G05");
  file.columns.x.forEach((x, row) => {
    moved.x[row] -= turn * file.columns.y[row];
    moved.y[row] += turn * x;
    moved.z[row] += 0.5;
    moved.clock[row] += 1e-6 * (row % count) + (Math.floor(row / count) === faulty ? 1e-8 : 0);
  });
  const first = new ob.PreciseOrbits([{ ...file, columns: moved }]);
  const comparison = ob.compareOrbits(first, reference, file.epochs, { sats: "G" });
  const { translation, rotation, scale } = comparison.helmert();
  assertClose(translation, [0, 0, 0.5], 1e-6);
  assertClose([...rotation, scale], [0, 0, turn, 0], 1e-13);
  const clocks = ob.statistics(comparison, { of: "dclock_m", by: "sat", measures: "rms" });
  for (const { sat, dclock_m_rms } of ob.rows(clocks)) {
    assertClose(dclock_m_rms, sat === "G05" ? 2.998 : 0, 1e-3, sat);
  }
});

realTest(
  "two producers' orbits differ by centimetres, and a wrong name lists the right ones",
  async () => {
    const settings = { orbits: "igs", reference: "COD", systems: "G" };
    const files = folder("sets/gps-almanac-2025-08");
    const { results, faults } = await tryNotebook("compare-orbits", files, settings);
    assert.deepEqual(faults, []);
    // At the epochs that both files tabulate, the difference needs no interpolation.
    const [igs, code] = ["IGS0", "COD0"].map((start) =>
      ob.read(files.find(({ name }) => name.startsWith(start)).bytes())
    );
    const at = ({ sats, epochs, columns }, time) =>
      [..."xyz"].map((axis) =>
        columns[axis][sats.indexOf("G05") * epochs.length + epochs.indexOf(time)]
      );
    const apart = [...igs.epochs].slice(0, 96).map((time) =>
      ob.distance(at(igs, time), at(code, time))
    );
    const row = ob.rows(results.get("satellites").table).find(({ sat }) => sat === "G05");
    assertClose(row.dr_rms, ob.summarize(apart).rms, 1e-6);
    assertClose(Math.hypot(row.radial_rms, row.along_rms, row.cross_rms), row.dr_rms, 1e-9);
    assert.ok(row.dr_rms < 0.05);
    const { refusal } = await tryNotebook("compare-orbits", files, { orbits: "ESA" });
    assert.match(
      refusal,
      /No orbits are named "ESA".*COD0MGXFIN.*broadcast records \(GPS; 2025-08-11/,
    );
  },
);

realTest(
  "the receiver under the forest is told from its twin, with orbits or without",
  async () => {
    const bare = await tryNotebook("receiver-quality", folder("receivers/nmea-rinex-2025-001"));
    assert.deepEqual(bare.faults, []);
    assert.match(bare.text, /ract has .*strong multipath or noise and frequent slips/);
    assert.match(bare.text, /rref is within the limits/);
    const { receivers } = await runNotebook("receiver-quality", "receivers/nmea-rinex-2025-001");
    for (const [system, code] of [["G", "C1C"], ["E", "C5Q"], ["R", "C1C"], ["C", "C6I"]]) {
      const [forest, open] = ["ract", "rref"].map((name) =>
        receivers.find((row) => row.receiver === name && row.system === system && row.code === code)
      );
      assert.ok(forest.completeness < 0.95 && open.completeness > 0.95, system);
      assert.ok(forest.multipath_rms > 3 * open.multipath_rms && open.multipath_rms < 0.4, system);
      assert.ok(
        forest.slips > 20 && open.slips === 0 && forest.snr_dbhz_mean < open.snr_dbhz_mean,
      );
    }
  },
);

realTest("the real baseline is fixed at its known vector, with no setting", async () => {
  const { solution } = await runNotebook("baseline", "receivers/baseline-2021-078");
  // The positions that cssrlib gives with these files, in samples/test_rtk.py.
  const [east, north, up] = new ob.Site([-3959400.631, 3385704.533, 3667523.111])
    .toLocal([-3962108.673, 3381309.574, 3668678.638]);
  const fixed = solution.filter(({ status }) => status === "fixed");
  assert.ok(solution.length === 60 && fixed.length >= 54);
  for (const row of fixed) {
    assert.ok(
      Math.hypot(row.east - east, row.north - north) < 0.03 && Math.abs(row.up - up) < 0.05,
    );
  }
  const alone = await tryNotebook("baseline", folder("receivers/baseline-2021-078"));
  assert.match(alone.refusal, /needs two receivers, and there is only 3034078M1.21O/);
});
