import { read } from "../../lib/formats/mod.ts";
import { Site } from "../../lib/frames/mod.ts";
import { distance } from "../../lib/math/mod.ts";
import { summarize } from "../../lib/metrics/mod.ts";
import { atReception } from "../../lib/models/mod.ts";
import {
  carrierSeries,
  doubleDifference,
  fixThreeCarriers,
  ShortBaseline,
} from "../../lib/observables/mod.ts";
import { BroadcastOrbits } from "../../lib/orbit/mod.ts";
import { SAMPLE_STATIONS } from "../../lib/simulate/mod.ts";
import { rows } from "../../lib/tables/mod.ts";
import { altered } from "../support/altered_observations.ts";
import { assert, projectPath, realPath, realTest } from "../support/mod.ts";

const sample = (kind) =>
  read(Deno.readFileSync(projectPath(`data/sample/synthetic-${kind}-2025-04-07.rnx.gz`)));
const [base, rover] = [sample("observations-syn1"), sample("observations-syn2")];
const orbits = new BroadcastOrbits(sample("navigation").records),
  [baseTruth, roverTruth] = SAMPLE_STATIONS;

Deno.test("single epochs of the synthetic baseline fix to centimetres", () => {
  const baseline = new ShortBaseline(rover, base, baseTruth.position, orbits);
  const fixes = [...rover.epochs.filter((_, k) => k % 20 === 0)].map((time) =>
    baseline.solve(time)
  );
  const errors = (kind) =>
    summarize(fixes.map((fix) => fix[kind] && distance(fix[kind], roverTruth.position)));
  assert.ok(
    errors("fixed").count >= 22 && errors("fixed").max < 0.05,
    JSON.stringify(errors("fixed")),
  );
  assert.ok(errors("float").rms > 0.2 && errors("float").rms < 2);
  assert.equal(baseline.solve(rover.epochs.at(0).plus(-30)), null);
  assert.throws(
    () => new ShortBaseline(rover, base, baseTruth.position, orbits, { sats: "R" }),
    /no satellite of R/,
  );
});

Deno.test("the cascade finds the simulator's own integers", () => {
  const pair = rover.sats.filter((sat) =>
    sat[0] === "E" && rover.tracks.get(sat).epoch.length === rover.epochs.length
  ).slice(0, 2);
  const seen = (receiver) => pair.map((sat) => carrierSeries(receiver, sat, { bands: [1, 7, 5] }));
  const single = (sat) => roverTruth.ambiguity(sat, 1) - baseTruth.ambiguity(sat, 1);
  const { first } = fixThreeCarriers(doubleDifference(seen(rover), seen(base)));
  assert.equal(first.fixed.at(-1), single(pair[0]) - single(pair[1]));
});

realTest("no fault that is put into the real baseline gives a wrong fix", () => {
  const [base, rover, navigation] = [
    "receivers/baseline-2021-078/3034078M1.21O",
    "formats/rinex-obs-3/SEPT078M1.21O",
    "formats/rinex-nav-3/SEPT078M.21P",
  ].map((path) => read(Deno.readFileSync(realPath(path))));
  const orbits = new BroadcastOrbits(navigation.records), times = [...rover.epochs];
  // The positions that cssrlib gives with these files, in samples/test_rtk.py.
  const place = [-3959400.631, 3385704.533, 3667523.111];
  const still = new Site([-3962108.673, 3381309.574, 3668678.638]);
  const driven = (k) => still.fromLocal([15 * k, 100 * Math.sin(k / 10), 0]);
  const drive = ({ sat, k }) => {
    const { position } = orbits.at(sat, times[k].plus(-0.08)) ?? { position: [0, 0, 0] };
    const range = (at) => distance(atReception(position, at), at);
    return range(driven(k)) - range(still.position);
  };
  const cycles = (count, when) => (one) =>
    one.name[0] === "L" && when(one) ? count * one.wavelength : 0;
  const slips = cycles(1, ({ sat, k }) => sat === "G17" && k >= 25 || sat === "G06" && k >= 45);
  const cases = {
    "a drive": [drive, {}, 60, driven],
    "unflagged slips": [slips, { sats: "G" }, 58],
    "unflagged slips on one frequency": [slips, { bands: 1 }, 54],
    "a quarter cycle in one tracking mode": [cycles(0.25, ({ name }) => name === "L2W"), {}, 60],
    "half a cycle on one satellite": [cycles(0.5, ({ sat }) => sat === "E08"), {}, 0],
    "half a cycle, and GPS L1 alone": [cycles(0.5, ({ sat }) => sat === "G03"), {
      sats: "G",
      bands: 1,
    }, 0],
    "a code 50 m off": [({ sat, name }) => sat === "G19" && name[0] === "C" ? 50 : 0, {}, 54],
    "a rover without L2": [({ name }) => name[1] === "2" ? NaN : 0, {}, 54],
  };
  for (
    const [name, [change, options, least, truth = () => still.position]] of Object.entries(cases)
  ) {
    const table = new ShortBaseline(altered(rover, change), base, place, orbits, {
      ...options,
      carry: true,
    });
    const errors = rows(table).flatMap(({ status, x, y, z }, k) =>
      status === "fixed" ? distance([x, y, z], truth(k)) : []
    );
    assert.ok(errors.length >= least, `${name}: ${errors.length} fixed`);
    assert.ok(Math.max(...errors) < 0.05, `${name}: ${Math.max(...errors)} m`);
  }
});

realTest("under a forest few epochs are fixed, and those agree, even on one frequency", () => {
  const [forest, open, navigation] = [
    "receivers/nmea-rinex-2025-001/ROSA01TUW_R_20250011200_15M_05S_AA.rnx.gz",
    "receivers/nmea-rinex-2025-001/ROSR01TUW_R_20250011200_15M_05S_AA.rnx.gz",
    "sets/day-2025-001/BRDC00IGS_R_20250010000_01D_MN.rnx.gz",
  ].map((path) => read(Deno.readFileSync(realPath(path))));
  const orbits = new BroadcastOrbits(navigation.records), place = open.station.approximatePosition;
  const fixes = [{ sats: "G,E", maskDeg: 25 }, { sats: "G,E,C", bands: 1 }].flatMap((options) =>
    rows(new ShortBaseline(forest, open, place, orbits, { ...options, carry: true }))
  ).filter(({ status }) => status === "fixed").map(({ x, y, z }) => [x, y, z]);
  assert.ok(fixes.length >= 10);
  // The canopy delays the phases by centimetres. A wrong integer would be a cycle, 19 cm, or more.
  for (const fix of fixes) assert.ok(distance(fix, fixes[0]) < 0.19);
});
