import { existsSync } from "node:fs";
import { checkAnswer } from "../../lib/datasets/archive/answers.ts";
import { Time } from "../../lib/mod.ts";
import { withArchive } from "../support/archive.ts";
import { assert, orbitbook, projectPath, realPath, realTest } from "../support/mod.ts";
import { almanacEntries, sp3Day } from "../support/synthetic_days.ts";

function assertDays(path, kind, right, wrong) {
  const bytes = Deno.readFileSync(path);
  for (const date of right) checkAnswer(bytes, kind, Time.parse(date));
  for (const date of wrong) {
    assert.throws(() => checkAnswer(bytes, kind, Time.parse(date)), /another day's/, path);
  }
}

Deno.test("a daily file serves its own day, and neither of its neighbours", () => {
  const sample = (name) => projectPath(`data/sample/synthetic-${name}.gz`);
  for (
    const [kind, name] of Object.entries({
      orbits: "orbits-2025-04-07.sp3",
      clocks: "clocks-2025-04-07.clk",
      broadcast: "navigation-2025-04-07.rnx",
      ionosphere: "ionosphere-2025-04-07.inx",
      observations: "observations-syn1-2025-04-07.rnx",
    })
  ) assertDays(sample(name), kind, ["2025-04-07"], ["2025-04-06", "2025-04-08"]);
  assertDays(sample("almanac-gps.alm"), "almanac", ["2025-04-07"], ["2025-03-24", "2025-04-21"]);
  assertDays(sample("antennas.atx"), "antennas", ["2001-01-01"], []);
});

realTest("real files serve the days that their names state", () => {
  const week = [["2017-12-31", "2018-01-06"], ["2017-12-30", "2018-01-07"]];
  for (
    const [path, ...expected] of [
      ["day-2018-001/igs19827.erp", "earth-orientation", ...week],
      ["day-2018-001/P1C11801.DCB", "biases", ["2018-01-01", "2018-01-31"], ["2018-02-01"]],
      ["day-2018-001/igsg0010.18i.gz", "ionosphere", ["2018-01-01"], ["2018-01-02"]],
      ["day-2023-001/igs22P2223.ssc", "coordinates", ["2022-08-14", "2022-08-20"], ["2022-08-21"]],
      ["glonass-2009-04-01/brdc0910.09g", "broadcast", ["2009-04-01"], ["2009-04-02"]],
      ["gps-almanac-2025-08/YUMA223.alm", "almanac", ["2025-08-11"], ["2025-08-25"]],
      [
        "gps-almanac-2026-summer/IGS0OPSULT_20261811800_02D_15M_ORB.SP3",
        "orbits",
        ["2026-07-01"],
        ["2026-07-03"],
      ],
    ]
  ) assertDays(realPath(`sets/${path}`), ...expected);
  assertDays(realPath("metadata/igs_satellite_metadata.snx"), "metadata", ["2019-04-09"], []);
});

Deno.test("another day's file is not cached", () =>
  withArchive({
    "IGS0OPSFIN_20240020000_01D_15M_ORB.SP3.gz": sp3Day("2024-01-01", almanacEntries("2024-01-01")),
  }, async ({ cwd, env }) => {
    const { code, stderr } = await orbitbook(
      ["fetch", "--date", "2024-01-02", "--products", "orbits", "--systems", "G"],
      { cwd, env },
    );
    assert.match(stderr, /IGS0OPSFIN.*another day's file, of 2024-01-01/);
    assert.deepEqual([code, existsSync(env.ORBITBOOK_CACHE)], [1, false]);
  }));
