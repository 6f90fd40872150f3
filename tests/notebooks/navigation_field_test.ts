import { assert } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

Deno.test("navigation-field passes its check, and maps the receivers that the data allows", async () => {
  const { daily, world, verdicts } = await runNotebook("navigation-field", "sample", {
    spacingDeg: "30",
    step: "3600",
    combinations: "G,GE,J",
  });
  assert.deepEqual(daily.map((row) => row.combination).slice(0, 2), ["G", "GE"]);
  assert.ok(daily[1].pdop_rms < daily[0].pdop_rms);
  assert.deepEqual([world.length, world[71].combination, world[72].combination], [144, "G", "GE"]);
  assert.ok(verdicts.every(({ verdict }) => verdict === "none: synthetic data"));
});
