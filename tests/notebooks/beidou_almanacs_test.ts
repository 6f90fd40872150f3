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

Deno.test("beidou-almanacs works its steps on the sample, where a zero node rate costs a·Ω̇·t", async () => {
  const { verdicts, position } = await runNotebook("beidou-almanacs", "sample", { step: "3600" });
  const { reproduced } = verdicts.find(({ claim }) => claim.startsWith("A zero node rate"));
  // The turn moves a satellite most on the equator, and cos 55° of that at its highest.
  const most = 27_906.1 * 2 * Math.PI * 1.1e-9 * 36_000;
  assert.ok(reproduced <= most && reproduced >= 0.57 * most);
  assert.ok(position.every(({ full, reduced }) => reduced > 20 * full));
});
