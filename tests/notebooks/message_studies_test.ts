import { assert, assertClose, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

Deno.test("gps-parity gives Baker's parities and gets the sample's ephemeris back", async () => {
  const tables = await runNotebook("gps-parity", "sample");
  assert.deepEqual(
    tables.words.map(({ computed }) => parseInt(computed, 2)),
    [0x24, 0x0c, 0x22, 0x29, 0x16, 0x29, 0x16, 0x35, 0x06, 0x18],
  );
  assert.deepEqual(tables["error-patterns"].map(({ missed }) => missed > 0), [
    false,
    false,
    false,
    true,
  ]);
  for (const { field, difference_lsb } of tables.ephemeris) {
    assertClose(difference_lsb, 0, 0.5, field);
  }
});

realTest("the real word 16 and our fit both have 68% of their range errors under 3 m", async () => {
  const tables = await runNotebook("galileo-inav-improvements", "day-2020-177", { trials: "20" });
  const errors = tables["fitting-range-error"];
  assert.ok(errors.some(({ source, words }) => source === "broadcast word 16" && words > 1000));
  for (const { source, p68 } of errors) assert.ok(p68 > 1 && p68 < 3, `${source}: ${p68}`);
  const [reduced, full] = tables.positioning;
  assert.ok(full.horizontal < reduced.horizontal && reduced.horizontal < 10);
});
