import { load, longestPass } from "../../lib/mod.ts";
import { assert, projectPath } from "../support/mod.ts";

Deno.test("the longest pass ends at a slip or a missing epoch, and says why there is none", () => {
  const path = projectPath("data/sample/synthetic-observations-syn1-2025-04-07.rnx.gz");
  const file = load(path, "rinex-obs"), { L1C } = file.tracks.get("G13").values;
  const whole = longestPass(file, "G13");
  assert.deepEqual([whole.epochs.length, whole.step], [384, 30]);

  for (let row = 100; row < L1C.length; row++) L1C[row] += 3;
  L1C[350] = NaN;
  const { epochs, carriers } = longestPass(file, "G13");
  assert.deepEqual(epochs.offsets, whole.epochs.offsets.slice(100, 350));
  assert.deepEqual(carriers[1].code, whole.carriers[1].code.slice(100, 350));

  assert.throws(() => longestPass(file, "G13", { shortest: 300 }), /G13's, has 250/);
  assert.throws(() => longestPass(file, "R"), /R was not observed/);
});
