import { chart, Plot, rows } from "../../lib/mod.ts";
import { chartOutput } from "../../lib/notebook/output.ts";
import { assert, realTest } from "../support/mod.ts";
import { faultsOf, folder, tryNotebook, VARIANTS } from "./any_data.ts";

/** A run that must neither refuse nor show a fault. */
async function sound(name, files, overrides) {
  const run = await tryNotebook(name, files, overrides);
  assert.deepEqual([run.refusal, run.faults], [undefined, []], name);
  return run;
}

Deno.test("the search for faults sees an empty chart, a line of one point, and NaN", () => {
  const faults = (points) =>
    faultsOf(chartOutput(chart({ title: "t", y: { grid: true }, marks: [Plot.line(points)] })));
  assert.deepEqual(faults([[0, 1], [1, 2]]), []);
  for (const points of [[], [[0, 1]], [[0, NaN], [1, NaN]]]) {
    assert.deepEqual(faults(points), ["[chart: t] is empty"]);
  }
  assert.equal(faultsOf({ "text/plain": "rms  NaN" }).length, 1);
});

realTest("of several years' files, a notebook takes days that have what it needs", async () => {
  const files = VARIANTS["several years"]();
  for (
    const [name, note] of [
      ["almanac-accuracy", /Studying 2025-08-11\. For 2004-01-01, 2017-12-31 to 2018-01-02/],
      ["03-frames", /Studying 2017-12-31\. .* serve for 2004-01-01, 2021-07-26, 2025-08-11/],
      ["04-orbits", /Studying 2017-12-31 to 2018-01-02\./],
      ["05-orbit-products", /Studying 2025-08-11\./],
      ["12-ppp", /Studying 2018-01-01\.[^]*ALGO comes from the survey/],
      ["glonass-precise-products", /Studying 2009-04-01\./],
    ]
  ) assert.match((await sound(name, files)).text, note);
});

realTest(
  "another satellite stands in for the usual one, but not for one that is named",
  async () => {
    const files = VARIANTS["no G12 or R09"]();
    for (
      const [name, sat] of [["04-orbits", "G12"], ["05-orbit-products", "G12"], [
        "glonass-runge-kutta",
        "R09",
      ]]
    ) {
      assert.match(
        (await sound(name, files)).text,
        new RegExp(`${sat} is not .* stands in for it`),
      );
    }
    const { refusal } = await tryNotebook("04-orbits", files, { sat: "G12" });
    assert.match(refusal, /^G12 is not among the satellites with a precise orbit.*G11 G13/);
  },
);

realTest("on GPS alone, what needs another constellation is a dash or a refusal", async () => {
  const files = folder("course/glab-roap-2009-181");
  assert.match((await sound("05-orbit-products", files)).text, /GLONASS broadcast orbit.* – /);
  await sound("broadcast-velocity", files);
  const { refusal } = await tryNotebook("glonass-runge-kutta", files);
  assert.match(refusal, /no broadcast records of GLONASS in the folder, only of GPS/);
});

realTest("one station's navigation file gets a warning and no verdict on the world", async () => {
  const judged = async (set) => {
    const { text, results } = await sound("navigation-field", folder(`sets/${set}`));
    const verdicts = rows(results.get("verdicts").table).map(({ verdict }) => verdict);
    return [
      text.includes("only one station's sky"),
      verdicts.includes("reproduced") || verdicts.includes("not reproduced"),
    ];
  };
  assert.deepEqual(await judged("day-2020-177"), [true, false]);
  assert.deepEqual(await judged("day-2025-001"), [false, true]);
});
