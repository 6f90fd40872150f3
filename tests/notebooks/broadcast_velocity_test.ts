import { assert, assertClose, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

const verdictOn = (verdicts, text) => verdicts.find(({ claim }) => claim.includes(text)).verdict;

Deno.test("broadcast-velocity gives Remondi's example, and traces its last digit", async () => {
  const { example, verdicts } = await runNotebook("broadcast-velocity", "sample", { systems: "G" });
  assertClose(example.map((row) => row.reproduced).slice(0, 3), [
    -12611434.1978,
    -13413103.9780,
    19062913.0736,
  ], 1e-4);
  assertClose(example.map((row) => row.reproduced).slice(3), [
    266.2803796,
    -2424.7683468,
    -1529.7620785,
  ], 1e-6);
  assert.equal(verdictOn(verdicts, "with u for Φ"), "reproduced");
  assert.equal(verdictOn(verdicts, "precise orbits"), "none: synthetic data");
});

realTest("broadcast-velocity: GPS is within Remondi's 1 mm/s in 2018", async () => {
  const { precise } = await runNotebook("broadcast-velocity", "day-2018-001", { sat: "G02" });
  assert.ok(precise[0].samples > 2500 && precise[0].p95 < 1);
});
