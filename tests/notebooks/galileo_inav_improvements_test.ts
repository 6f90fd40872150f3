import { assert, assertClose, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

const run = (data) => runNotebook("galileo-inav-improvements", data, { trials: "20" });

Deno.test("galileo-inav-improvements gives Paonni's time to GST and the means of his Tables 3 and 4", async () => {
  const tables = await run("sample"), [{ mean, p95, worst }] = tables["time-to-gst"];
  assertClose([mean, p95, worst], [3, 3.9, 4], 0.02);
  assertClose(
    tables.growth.slice(2).map(({ difference }) => difference),
    [3.1, 5.4, 2.2, 3.3],
    0.051,
  );
  const [weak] = tables.decoding;
  assert.ok(weak.errors_and_erasures > weak.erasures && weak.erasures >= weak.legacy);
});

realTest("the real word 16 and our fit both have 68% of their range errors under 3 m", async () => {
  const tables = await run("day-2020-177"), errors = tables["fitting-range-error"];
  assert.ok(errors.some(({ source, words }) => source === "broadcast word 16" && words > 1000));
  for (const { source, p68 } of errors) assert.ok(p68 > 1 && p68 < 3, `${source}: ${p68}`);
  const [reduced, full] = tables.positioning;
  assert.ok(full.horizontal < reduced.horizontal && reduced.horizontal < 10);
});
