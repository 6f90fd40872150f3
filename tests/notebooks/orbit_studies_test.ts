import { gunzipSync } from "fflate";
import { assert, assertClose, projectPath, realTest, withFolder } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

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
