import { gunzipSync } from "fflate";
import { assert, assertClose, projectPath, realTest, withFolder } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

const verdictOn = (verdicts, text) => verdicts.find(({ claim }) => claim.includes(text)).verdict;

realTest(
  "beidou-almanacs: the paper's node rates, and the order of the three almanacs",
  async () => {
    const results = await runNotebook("beidou-almanacs", "bds-almanac-2019-01");
    const rate = (type) => 1e9 * results["node-rates"].find((row) => row.type === type).mean;
    assertClose([rate("MEO") / -1.1, rate("IGSO") / -0.34], [1, 1], 0.1);
    const { full, midi, reduced } = results.position.find((row) =>
      row.type === "MEO" && row.age_days === 7
    );
    assert.ok(full < 3 && midi > full && midi < 50 && reduced > 100 && reduced < 2000);
  },
);

Deno.test("signal-in-space has its daily table on the sample, with no verdict from it", async () => {
  const { daily, verdicts } = await runNotebook("signal-in-space", "sample", { step: "1800" });
  assert.deepEqual(daily.map((row) => row.system).slice(0, 4), ["G", "R", "E", "C"]);
  assert.ok(
    daily.every((row) =>
      /^\d{4}-\d\d-\d\d$/.test(row.date) && row.sisre_rms > 0 && row.sisre_rms < 5
    ),
  );
  assert.equal(verdictOn(verdicts, "GPS: SISVE of error-free"), "none: synthetic data");
});

realTest(
  "signal-in-space finds the thesis's GLONASS SISVE in the error-free orbits of 2009",
  async () => {
    const { artefact, daily } = await runNotebook("signal-in-space", "glonass-2009-04-01");
    assertClose(artefact.find((row) => row.half_step === 30).R, 4.058, 0.1);
    assert.deepEqual(daily.map((row) => row.system), ["R"]);
  },
);

Deno.test("navigation-field maps the receivers that the data allows", async () => {
  const { daily, world } = await runNotebook("navigation-field", "sample", {
    spacingDeg: "30",
    step: "3600",
    combinations: "G,GE,J",
  });
  assert.deepEqual(daily.map((row) => row.combination).slice(0, 2), ["G", "GE"]);
  assert.ok(daily[1].pdop_rms < daily[0].pdop_rms);
  assert.equal(world.length, 2 * 12 * 6);
});

Deno.test("beidou-almanacs fits no almanac to the first hours or the one epoch of a cut file", async () => {
  const text = new TextDecoder().decode(
    gunzipSync(Deno.readFileSync(projectPath("data/sample/synthetic-orbits-2025-04-07.sp3.gz"))),
  );
  for (
    const [epochs, message] of [[4, /orbits for half of 2025-04-07/], [
      1,
      /cover too little of 2025-04-07/,
    ]]
  ) {
    const cut = text.split(/^(?=\* )/m).slice(0, epochs + 1).join("");
    await withFolder(
      { cut },
      (folder) => assert.rejects(runNotebook("beidou-almanacs", folder), message),
    );
  }
});
