import { NeQuickG, plasmaFrequency, Time } from "../../lib/mod.ts";
import { assert, assertClose } from "../support/mod.ts";

Deno.test("a uniform NeQuick G peaks at its critical frequency anywhere, and refuses nonsense", () => {
  const model = NeQuickG.uniform(7, 3);
  for (const [when, latitude] of [["2025-01-10T03:00", 1], ["2025-07-10T14:00", -0.3]]) {
    const densities = Array.from(
      { length: 300 },
      (_, k) =>
        model.electronDensity([90, 0, 0], Time.parse(when), {
          latitude,
          longitude: 2,
          height: 1000 * (200 + k),
        }),
    );
    assertClose(plasmaFrequency(Math.max(...densities)), 7e6, 2e3);
  }
  assert.throws(() => NeQuickG.uniform(NaN, 3), /foF2 must be above 0/);
});
