import { assert, assertClose, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

const NAME = "broadcast-velocity";

Deno.test("on the sample, the steps by hand hold and give Remondi's example", async () => {
  const { example, terms } = await runNotebook(NAME, "sample", { systems: "G" });
  const ours = example.map((row) => row.reproduced);
  assertClose(ours.slice(0, 3), [-12611434.1978222, -13413103.9779704, 19062913.0735788], 1e-6);
  assertClose(ours.slice(3), [266.2803796, -2424.7683468, -1529.7620785], 1e-6);
  // The radial speed of an ellipse peaks at e·√(GM/A), and the example is near perigee.
  const { speed, largest } = terms.find(({ term }) => term === "eccentricity");
  assertClose(largest, 0.00223578 * Math.sqrt(3.986005e14) / 5153.796, 0.01);
  assert.ok(speed < largest / 100);
});

realTest("GPS is within Remondi's 1 mm/s in 2018", async () => {
  const { precise } = await runNotebook(NAME, "day-2018-001", { sat: "G02" });
  assert.ok(precise[0].samples > 2500 && precise[0].p95 < 1);
});
