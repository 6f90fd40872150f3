import { distance } from "../../lib/math/mod.ts";
import { TRUTH } from "../positioning/support.ts";
import { assert, assertClose, expectedRows, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

const NAME = "single-point-positioning";

realTest("the sixteen steps give the KTH course's result sheet", async () => {
  const { solution, verdicts } = await runNotebook(NAME, "kth-spp-2004");
  assert.equal(solution.length, 240);
  for (const { time, ...expected } of expectedRows("kth-solution.csv")) {
    const found = solution.find((row) => row.time === time);
    for (const [name, value] of Object.entries(expected)) {
      assertClose(found[name], value, 0.005, name);
    }
  }
  // The sheet's satellites, clocks and ranges, in millimetres.
  assertClose(verdicts.slice(0, 3).map(({ reproduced }) => Number(reproduced)), [0, 0, 0], 2);
});

realTest("four satellites give a position, and no standard deviations", async () => {
  const { solution } = await runNotebook(NAME, "kth-spp-2004", { maskDeg: "25" });
  const four = solution.filter(({ satellites }) => satellites === 4);
  assert.ok(four.length > 0 && four.every(({ s0, sigma_x }) => s0 === null && sigma_x === null));
});

Deno.test("with the atmosphere corrected, the steps find the synthetic antenna", async () => {
  const overrides = { troposphere: "true", ionosphere: "true", maskDeg: "10" };
  const { solution, verdicts } = await runNotebook(NAME, "sample", overrides);
  assert.equal(solution.length, 480);
  assert.ok(solution.every(({ x, y, z }) => distance([x, y, z], TRUTH) < 8));
  assert.ok(verdicts.every(({ verdict }) => verdict === "none: synthetic data"));
});
