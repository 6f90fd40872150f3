import { assert, assertClose, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

Deno.test("on the sample, both equations by hand give the direct shifts", async () => {
  const { summary } = await runNotebook("ellipsoid-constants", "sample", { step: "7200" });
  const gps = summary.find(({ kind }) => kind === "GPS");
  assertClose(gps.gm_shift, 2, 0.15);
  // The paper's dω, at the radius of a GPS orbit.
  assertClose(gps.rate_shift / (26_560e3 * 1.467e-12 * gps.latest_second), 1, 0.05);
});

realTest("ellipsoid-constants: 2 m and 23 m, with the equations good to under 1 mm", async () => {
  const { summary: [gps] } = await runNotebook("ellipsoid-constants", "gps-nav-2022-09");
  assertClose([gps.gm_shift, gps.rate_shift / 10], [2, 2.3], 0.15);
  assert.ok(gps.gm_residual < 1e-3 && gps.rate_residual < 1e-3);
});

realTest(
  "ellipsoid-constants: equation 2 holds for BeiDou but for its tilted GEO frame",
  async () => {
    const { summary } = await runNotebook("ellipsoid-constants", "bds-almanac-2023-01");
    assert.equal(summary.length, 3);
    for (const { kind, rate_residual } of summary) {
      assert.ok(kind === "BeiDou GEO" ? rate_residual > 1 : rate_residual < 1e-3, kind);
    }
  },
);
