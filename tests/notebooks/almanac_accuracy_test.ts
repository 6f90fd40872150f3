import { findNotebook } from "../../lib/notebook/catalog.ts";
import { execute } from "../../lib/notebook/execute.ts";
import { publishedTable, rows } from "../../lib/mod.ts";
import { assert, assertClose, expectedRows, realTest } from "../support/mod.ts";

const notebook = findNotebook("almanac-accuracy");

/** The result tables of a run that draws nothing, of the script or of an edit of it. */
async function run(data, overrides = {}, script = notebook.script) {
  const { results } = await execute({ ...notebook, script }, {
    request: { data },
    overrides,
    silent: true,
  });
  return Object.fromEntries([...results].map(([name, { table }]) => [name, rows(table)]));
}

function assertDays(ours, expected) {
  for (const { almanac, date, satellites, dr_mean_m, dr_std_m, age_at_noon_days } of expected) {
    const day = ours.find((row) => row.date === date && row.almanac === almanac);
    assert.equal(day.satellites, satellites);
    assertClose([day.dr_mean, day.dr_std], [dr_mean_m, dr_std_m], 0.1, `${almanac} ${date}`);
    if (almanac) assertClose(day.age_days, age_at_noon_days, 0.005);
  }
}

Deno.test("almanac-accuracy explains the sample's radial bias, and dates no almanac from it", async () => {
  const tables = await run("sample"), [bias] = tables["radial-bias"];
  // The sample's orbits are integrated, and owe nothing to the study's formula.
  assertClose(bias.predicted, bias.radial, 25);
  assert.equal(tables["paper-age"], undefined);
  assert.equal(tables.daily.length, 3);
});

realTest("almanac-accuracy matches an independent implementation day by day", async () => {
  for (const month of ["2019-04", "2020-01"]) {
    const tables = await run(`gps-almanac-${month}`),
      expected = expectedRows(`almanac-${month}.csv`);
    assert.equal(tables.daily.length, expected.length);
    assertDays(tables.daily, expected);
    assert.deepEqual(
      tables.manoeuvres.map(({ sat, first_day }) => `${sat} ${first_day}`),
      month === "2019-04" ? ["G32 2019-04-11", "G22 2019-04-14"] : [],
    );
    assert.equal(tables["paper-age"], undefined);
  }
});

realTest("almanac-accuracy matches it at every age, with all the almanacs in one run", async () => {
  const expected = expectedRows("almanac-by-age.csv");
  assert.equal(expected.length, 18);
  for (const [set, own] of Map.groupBy(expected, ({ set }) => set)) {
    const tables = await run(set), [bias] = tables["radial-bias"];
    assertDays(tables.almanacs, own);
    assertClose(bias.predicted, bias.radial, 20, set);
  }
});

realTest(
  "the method that dates the paper's almanac finds the known age of one from 2020",
  async () => {
    const known = expectedRows("almanac-by-age.csv").filter(({ set }) => set.endsWith("2020-01"));
    const means = JSON.stringify(known.map((row) => row.dr_mean_m));
    const script = notebook.script.replace(/const paperMeans = .*/, `const paperMeans = ${means};`);
    assert.notEqual(script, notebook.script);
    const [{ earliest, latest }] = (await run("gps-almanac-2026-summer", {}, script))["paper-age"];
    const age = known[0].age_at_noon_days;
    assert.ok(
      earliest <= age && age <= latest && latest - earliest < 2,
      `${earliest} to ${latest}`,
    );
  },
);

realTest(
  "Galileo's almanac drifts as its radius predicts, and the other two systems run",
  async () => {
    const [{ radial, drift, drift_predicted }] =
      (await run("other-almanacs", { system: "E" }))["radial-bias"];
    assert.ok(Math.abs(radial) < 100);
    assertClose(drift / drift_predicted, 1, 0.1);
    for (const [system, data] of [["R", "glonass-almanac-2021-08"], ["C", "bds-almanac-2019-01"]]) {
      const { satellites, verdicts } = await run(data, { system });
      assert.ok(satellites.length > 0 && satellites.every(({ sat }) => sat[0] === system));
      assert.ok(verdicts.every(({ verdict }) => verdict === "not testable on this data"));
    }
  },
);

Deno.test("the transcription of Ma and Zhou's tables adds up to their MEAN rows", () => {
  const tables = Map.groupBy(rows(publishedTable("ma-zhou-2014-tables-3-5")), ({ day }) => day);
  for (const table of tables.values()) {
    const { day: _day, sat: _sat, ...means } = table.pop();
    assert.equal(table.length, 31);
    for (const [name, mean] of Object.entries(means)) {
      assertClose(table.reduce((sum, row) => sum + row[name], 0) / 31, mean, 0.01, name);
    }
  }
});
