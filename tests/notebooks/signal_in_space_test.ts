import { assert, assertClose, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

Deno.test("signal-in-space passes its checks on the sample, and judges only the weights", async () => {
  const { daily, verdicts } = await runNotebook("signal-in-space", "sample", { step: "1800" });
  assert.deepEqual(daily.map((row) => row.system).slice(0, 4), ["G", "R", "E", "C"]);
  assert.ok(daily.every((row) => row.sisre_rms > 0 && row.sisre_rms < 5));
  const judged = verdicts.filter(({ verdict }) => verdict !== "none: synthetic data");
  assert.deepEqual(judged.map(({ published }) => published), ["0.141", "0.19"]);
  // The thesis's own weight for GPS.
  assertClose(Number(judged[0].reproduced), 0.141, 0.003);
});

realTest(
  "signal-in-space finds the thesis's GLONASS SISVE in error-free orbits of 2009",
  async () => {
    const { artefact, daily, verdicts } = await runNotebook(
      "signal-in-space",
      "glonass-2009-04-01",
    );
    assertClose(artefact.find((row) => row.half_step === 30).R, 4.058, 0.1);
    assert.deepEqual(daily.map((row) => row.system), ["R"]);
    const sisve = verdicts.find(({ claim }) => claim.startsWith("GLONASS: SISVE"));
    assert.deepEqual([sisve.published, sisve.verdict], ["4.058", "not testable on this data"]);
  },
);
