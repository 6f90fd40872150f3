import { assert, assertClose, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

const by = (rows, key) => Object.fromEntries(rows.map((row) => [row[key], row]));

realTest(
  "lab 2's filter ends near the tutorial's position, and far outside its formal error",
  async () => {
    const { static: ending } = await runNotebook("lab-2-position", "course/glab-upc1-2005-149");
    const length = (column) => Math.hypot(...ending.map((row) => row[column]));
    assert.ok(length("error") < 2.5 && length("error") > 3 * length("formal"));
  },
);

realTest("lab 3 moves ROAP by the antenna offset in its header", async () => {
  const { experiments } = await runNotebook("lab-3-ppp-terms", "course/glab-roap-2009-181");
  const { static_up, static_horizontal } = by(experiments, "without").eccentricity;
  assertClose([static_up, static_horizontal], [111.13, Math.hypot(38.08, 2.34)], 0.1);
});
