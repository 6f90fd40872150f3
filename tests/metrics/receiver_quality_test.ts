import { Grid, load, receiverQuality, SPEED_OF_LIGHT } from "../../lib/mod.ts";
import { altered } from "../support/altered_observations.ts";
import { assert, assertClose, projectPath } from "../support/mod.ts";

const clean = load(projectPath("data/sample/*syn1*")), options = { sats: "G13" };
const first = (observations) => receiverQuality(observations, options).signals[0];

Deno.test("lost values, a slip and a gap that were put in are each counted once", () => {
  const before = first(clean);
  assert.deepEqual([before.completeness, before.slips], [1, 0]);
  const after = first(altered(clean, ({ name, k, wavelength }) => {
    if (name === "C1C" && k >= 50 && k < 60) return NaN;
    if (name === "L1C" && k >= 200) return 3 * wavelength;
  }));
  assert.deepEqual([after.observations, after.slips], [before.observations - 10, 1]);
  assertClose(after.completeness, 1 - 10 / before.observations, 1e-12);

  const { origin, offsets } = clean.epochs;
  const epochs = new Grid(origin, offsets.map((offset, k) => k < 100 ? offset : offset + 120));
  const { gaps, signals } = receiverQuality({ ...clean, epochs }, options);
  assert.deepEqual(gaps, [{ from: "2025-04-07T10:49:30", to: "2025-04-07T10:52:00", epochs: 4 }]);
  assertClose(signals[0].completeness, before.observations / (before.observations + 4), 1e-12);
});

Deno.test("a jump of the clock is found in the code, the phase or both, and is no slip", () => {
  const kinds = { 100: "C", 200: "L", 300: "CL" };
  const jumped = altered(
    clean,
    ({ name, k }) =>
      Object.entries(kinds).filter(([from, kind]) => k >= from && kind.includes(name[0])).length *
      SPEED_OF_LIGHT / 1000,
  );
  const { clockJumps, signals: [signal] } = receiverQuality(jumped, options);
  assert.deepEqual(clockJumps, [
    { time: "2025-04-07T10:50:00", size: 0.001, in: "code" },
    { time: "2025-04-07T11:40:00", size: 0.001, in: "phase" },
    { time: "2025-04-07T12:30:00", size: 0.001, in: "code and phase" },
  ]);
  assert.equal(signal.slips, 0);
  assertClose(signal.multipath_rms, first(clean).multipath_rms, 1e-6);
  assert.deepEqual(receiverQuality(clean, options).clockJumps, []);
});
