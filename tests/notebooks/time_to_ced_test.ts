import { publishedTable, rows } from "../../lib/mod.ts";
import { assert, assertClose } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

Deno.test("time-to-ced gives Ortega's times at 45 dB-Hz and his MDS sizes, and leaves open what it cannot decide", async () => {
  const tables = await runNotebook("time-to-ced", "sample", { cn0: "45" });
  const strong = rows(publishedTable("ortega-tables-3-4")).filter(({ cn0 }) => cn0 === 45);
  const both = (times) => times.flatMap(({ p50, p95 }) => [p50, p95]);
  assertClose(both(tables.times), both(strong), 0.3);
  assert.deepEqual(tables.mds.map((row) => row.pairs_recovered_of_15), [
    15,
    15,
    15,
    15,
    15,
    15,
    null,
  ]);
  const gain = tables.gains.find(({ scheme, over }) => scheme === "ld-mds" && over === "legacy");
  assert.ok(gain.low < 3 && gain.high > 3, `${gain.low} to ${gain.high}`);
  // No run of this size has an interval within the 0.1 dB that "0.7" allows.
  assert.notEqual(
    tables.verdicts.find(({ published }) => published === "0.7").verdict,
    "reproduced",
  );
});
