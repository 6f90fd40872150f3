import { assert, assertClose, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

const QUICK = { trials: "2", losses: "0,60" };

Deno.test("osnma on its own transmitter: only the honest cases authenticate", async () => {
  const { attacks, "page-loss": losing } = await runNotebook("osnma", "sample", QUICK);
  assert.deepEqual(attacks.map(({ satellites }) => satellites).slice(0, 6), [8, 7, 0, 0, 8, 0]);
  assert.ok(losing[0].available === 100 && losing[1].available < 50);
});

realTest("osnma gives OSNMAlib's counts and hot-start times", async () => {
  const tables = await runNotebook("osnma", "messages/osnma-vectors/configuration_2", QUICK);
  const [, roots, , , tags] = tables.counts, [{ least, mean, most }] = tables["first-fix"];
  assertClose([tags.verified, roots.verified, least, mean, most], [11427, 115, 70, 84.5, 99], 0.05);
  assert.ok(tables.counts.every(({ failed }) => failed === 0));
});
