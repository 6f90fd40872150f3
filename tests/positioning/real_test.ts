import { listFiles, load } from "../../lib/datasets/files.ts";
import { distance } from "../../lib/math/mod.ts";
import {
  pppInputs,
  precisePointPositions,
  singlePointPositions,
  sppInputs,
} from "../../lib/positioning/mod.ts";
import { assert, realPath, realTest } from "../support/mod.ts";
import {
  accuracy,
  assertNoneWrong,
  count,
  someEpochs,
  someTypes,
  stationTruth,
} from "./support.ts";

const filesIn = (set) =>
  listFiles(realPath(`sets/${set}`)).filter((path) => !path.endsWith(".csv")).map((path) =>
    load(path)
  );

let common;

// Each station's day, and the orbits that have the densest clocks.
for (
  const [station, set, centre] of [
    ["ESBC", "day-2020-177", /^GRG/],
    ["NIST", "day-2023-001", /^WUM/],
    ["ALGO", "day-2018-001", /^gbm/],
  ]
) {
  realTest(`${station}, from every file of its day`, async ({ step }) => {
    const own = filesIn(set), truth = stationTruth(station);

    const { observations, orbits, corrections, used } = pppInputs([
      ...own,
      ...common ??= filesIn("common"),
    ]);
    await step("static PPP ends within 3 cm", () => {
      assert.match(used.orbits, centre);
      const series = precisePointPositions(observations, orbits, corrections);
      assert.ok(distance(series.final, truth) < 0.03, `${distance(series.final, truth)} m`);
      assertNoneWrong(series, 0.06, () => truth);
    });

    if (station === "ALGO") return;
    await step("kinematic PPP is under 15 cm RMS after the first hour", () => {
      const series = precisePointPositions(observations, orbits, {
        ...corrections,
        kinematic: true,
      });
      const { rms3d, count: solved } = accuracy(series, truth, 120);
      assert.ok(rms3d < 0.15 && solved > 2700, `${rms3d} m on ${solved} epochs`);
      assertNoneWrong(series, 0.1, () => truth);
    });
  });
}

realTest(
  "three hours of L1 and L5 at ESBC, with few GPS satellites and no Galileo antennas",
  () => {
    const truth = stationTruth("ESBC"), day = realPath("sets/day-2020-177");
    const [whole, ...products] = listFiles(day).filter((path) => /ESBC.*_MO|GRG0|JAX0/.test(path))
      .sort().map((path) => load(path));
    const reduced = someTypes(
      someEpochs(whole, (k) => k >= 1200 && k < 1560),
      (code, sat) => "GE".includes(sat[0]) && /^[CL](1C|5Q)$/.test(code),
    );
    const { observations, orbits, corrections } = pppInputs(
      [reduced, ...products, ...common ??= filesIn("common")],
    );
    const series = precisePointPositions(observations, orbits, corrections);
    assert.equal(accuracy(series, truth).count, 360);
    assert.equal(series.status.at(-1), "good");
    assertNoneWrong(series, 0.04, () => truth);
    assert.match(series.warnings.join(), /clocks refer to other bands/);
    // GPS alone has under four satellites for an hour, and hardly one to spare after it.
    const thin = precisePointPositions(observations, orbits, { ...corrections, sats: "G" });
    assert.equal(count(thin, "good"), 0);
    assert.ok(distance(thin.final, truth) < 0.2, `${distance(thin.final, truth)} m`);
  },
);

realTest("the previous day's navigation file gives a few right hours, and then no orbits", () => {
  const names = [
    "NIST00USA_R_20230010000_01D_30S_MO.crx.gz",
    "BRDC00IGS_R_20223650000_01D_MN.rnx.gz",
  ];
  const { observations, orbits, corrections } = sppInputs(
    names.map((name) => load(realPath(`sets/day-2023-001/${name}`))),
  );
  const series = singlePointPositions(observations, orbits, corrections);
  assert.ok(count(series, "good") > 240 && count(series, "no orbits") > 2000);
  assertNoneWrong(series, 20, () => stationTruth("NIST"));
});
