import { publishedTable, rows } from "../../lib/mod.ts";
import {
  assert,
  assertClose,
  expectedRows,
  projectPath,
  realTest,
  withFolder,
} from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";
import { folder, tryNotebook } from "./any_data.ts";

for (const month of ["2019-04", "2020-01"]) {
  realTest(`almanac-accuracy matches an independent implementation in ${month}`, async () => {
    const { daily, manoeuvres } = await runNotebook("almanac-accuracy", `gps-almanac-${month}`);
    const expected = expectedRows(`almanac-${month}.csv`);
    assert.deepEqual(
      daily.map((row) => [row.date, row.satellites]),
      expected.map((row) => [row.date, row.satellites]),
    );
    expected.forEach((row, k) =>
      assertClose([daily[k].dr_mean, daily[k].dr_std], [row.dr_mean_m, row.dr_std_m], 0.1, row.date)
    );
    assert.deepEqual(
      manoeuvres.map(({ sat, first_day }) => `${sat} ${first_day}`),
      month === "2019-04" ? ["G32 2019-04-11", "G22 2019-04-14"] : [],
    );
  });
}

realTest("almanac-accuracy matches an independent implementation at every age", async () => {
  const expected = expectedRows("almanac-by-age.csv");
  assert.equal(expected.length, 18);
  for (const { set, almanac, date, satellites, dr_mean_m, dr_std_m } of expected) {
    const { results } = await tryNotebook("almanac-accuracy", folder(`sets/${set}`), { almanac });
    const day = rows(results.get("daily").table).find((row) => row.date === date);
    assert.equal(day.satellites, satellites);
    assertClose([day.dr_mean, day.dr_std], [dr_mean_m, dr_std_m], 0.1, almanac);
  }
});

Deno.test("the transcription of Ma and Zhou's tables adds up to their MEAN rows", () => {
  for (
    const [, table] of Map.groupBy(
      rows(publishedTable("ma-zhou-2014-tables-3-5")),
      ({ day }) => day,
    )
  ) {
    const { day: _day, sat: _sat, ...means } = table.pop();
    assert.equal(table.length, 31);
    for (const [name, mean] of Object.entries(means)) {
      assertClose(table.reduce((sum, row) => sum + row[name], 0) / 31, mean, 0.01, name);
    }
  }
});

Deno.test("with no real data, the start task runs both studies on the sample and gives no verdict", () =>
  withFolder({}, async (out) => {
    const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
      args: ["task", "start", "--out", out],
      cwd: projectPath(""),
      env: { ORBITBOOK_DATA: "", ORBITBOOK_CACHE: out },
    }).output();
    assert.ok(success, new TextDecoder().decode(stderr));
    const text = new TextDecoder().decode(stdout);
    assert.doesNotMatch(text, /none: synthetic data/);
    assert.equal(text.match(/--fetch/g).length, 1);
    for (const name of ["almanac-accuracy", "glonass-runge-kutta"]) {
      assert.match(
        text,
        new RegExp(`${name}, on the synthetic sample[^]*Report: .*${name}\\.html`),
      );
      const verdicts = Deno.readTextFileSync(`${out}/${name}/verdicts.csv`).trim().split("\n")
        .slice(1);
      assert.ok(
        verdicts.length > 3 &&
          verdicts.every((line) => line.endsWith("none: synthetic data,synthetic")),
      );
    }
  }));
