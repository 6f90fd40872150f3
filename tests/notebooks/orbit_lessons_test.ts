import { assert, assertClose } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

Deno.test("lesson 2 reads the clocks during a leap second", async () => {
  const instant = "2016-12-31T23:59:60 UTC";
  const { scales } = await runNotebook("02-time", "sample", { instant });
  const utc = scales.find(({ scale }) => scale === "UTC");
  assert.deepEqual([utc.reading, utc.ahead], ["2016-12-31T23:59:60", -17]);
  // Its check of sidereal time throws if it disagrees.
  await runNotebook("02b-earth-as-a-clock", undefined, { instant });
});

Deno.test("lesson 3's four rotations lead back to the SP3 position, at the pole too", async () => {
  const { rotations } = await runNotebook("03-frames", "sample", { latitudeDeg: "90" });
  assertClose(rotations.at(-1).metres, 0, 1e-6);
});

Deno.test("lesson 4 gives the book's drifts, and no verdict on the sample", async () => {
  const { drifts, perturbations } = await runNotebook("04-orbits", "sample");
  for (const row of drifts) {
    assertClose([row.node, row.perigee], [row.book_node, row.book_perigee], 0.02);
  }
  assert.ok(perturbations.every(({ verdict }) => verdict === "none: synthetic data"));
});

Deno.test("lesson 5 finds the sample's antenna offsets in the radial differences", async () => {
  const { broadcast } = await runNotebook("05-orbit-products", "sample");
  assertClose(broadcast.map((row) => row.radial_mean), [-1.2, -2.3, -0.8, -1.1], 0.1);
});
