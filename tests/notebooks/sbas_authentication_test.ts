import { assert, assertClose } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

Deno.test("sbas-authentication on L5 has the draft's delays, and availability follows the formula", async () => {
  const tables = await runNotebook("sbas-authentication", "sample", {
    signal: "L5",
    losses: "0,10",
  });
  // About 500 frames, so a standard error of 1.5 points.
  for (const { authenticated, formula } of tables["message-loss"]) {
    assertClose(authenticated, formula, 4.5);
  }
  assert.deepEqual(tables.verdicts.map(({ reproduced }) => Number(reproduced)), [7, 11, 5, 7]);
  assert.deepEqual(tables["erasure-pairs"].map((row) => row.pairs_recovered_of_10), [10, 6]);
});
