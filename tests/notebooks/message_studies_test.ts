import { assert, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

realTest("the real word 16 and our fit both have 68% of their range errors under 3 m", async () => {
  const tables = await runNotebook("galileo-inav-improvements", "day-2020-177", { trials: "20" });
  const errors = tables["fitting-range-error"];
  assert.ok(errors.some(({ source, words }) => source === "broadcast word 16" && words > 1000));
  for (const { source, p68 } of errors) assert.ok(p68 > 1 && p68 < 3, `${source}: ${p68}`);
  const [reduced, full] = tables.positioning;
  assert.ok(full.horizontal < reduced.horizontal && reduced.horizontal < 10);
});
