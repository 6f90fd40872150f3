import { assert, assertClose, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

const by = (rows, key) => Object.fromEntries(rows.map((row) => [row[key], row]));

Deno.test("lesson 1 finds the ship whatever its watch, and the receiver from nothing", async () => {
  const { ship: [ship], errors: [ours, library] } = await runNotebook("01-positioning", "sample", {
    watchError: "-8",
  });
  assertClose([ship.east_km, ship.north_km, ship.watch_s], [1, 4.6, -8], 1e-9);
  assert.ok(ours.error > 15 && ours.error < 60 && library.error < 3);
});

Deno.test("lesson 5 reads a GLONASS almanac off an orbit, which it meets at the crossing", async () => {
  const [{ period_s, min, max }] =
    (await runNotebook("05-orbit-products", "sample"))["glonass-almanac"];
  assertClose(period_s, 40_544, 30);
  // The ICD's formula drifts by 1.5·J2·(R/a)²·(2 − 3 sin²i + cos²i)·2πa, 4.5 km, in a revolution.
  assert.ok(min < 200);
  assertClose(max, 4500, 1000);
});

Deno.test("lesson 8's range closes, and its two emission times agree", async () => {
  const { budget, emission, experiments } = await runNotebook("08-range-modelling", "sample");
  assertClose(budget.at(-1).metres, 0, 4);
  for (const { methods_differ_mm } of emission) assertClose(methods_differ_mm, 0, 0.5);
  assert.ok(emission.some(({ with_clock_error_mm }) => Math.abs(with_clock_error_mm) > 400));
  // The book's station is at Barcelona too.
  assertClose(by(experiments, "without").earthRotation.east_mean, 25, 2);
});

realTest("lesson 8 finds CODE's P1 − C1 biases at Algonquin", async () => {
  const { biases } = await runNotebook("08-range-modelling", "day-2018-001");
  assert.equal(biases.length, 31);
  for (const { measured, published } of biases) assertClose(measured, published, 0.3);
});

Deno.test("lesson 11's three static estimates agree, and its tests see what was put in", async () => {
  const results = await runNotebook("11-least-squares", "sample");
  assert.ok(results.passes[0].error > 1e5 && results.passes.at(-1).error < 5);
  const [batch, ...others] = results.static.map(({ east, north, up }) => [east, north, up]);
  for (const other of others) assertClose(other, batch, 1e-3);
  const [clean, oneClock, twoClocks, faulty] = results.faults;
  assertClose(twoClocks.bias, 30, 2);
  assert.deepEqual(
    [clean, oneClock, twoClocks, faulty].map(({ chi_square, limit }) => chi_square > limit),
    [false, true, false, true],
  );
});

Deno.test("lesson 12 finds the simulated marker, and the antenna 1.5 m above it", async () => {
  const { accuracy: [accuracy], experiments } = await runNotebook("12-ppp", "sample");
  assert.ok(accuracy.static_at_end < 0.03 && accuracy.kinematic_rms_after_1h < 0.1);
  assertClose(by(experiments, "without").eccentricity.static_up, 150, 0.5);
});

realTest("lesson 12's filter meets the library's where the clocks are interpolated", async () => {
  const { accuracy: [accuracy] } = await runNotebook("12-ppp", "course/glab-chpi-2004-001");
  // The lesson's own check holds the two to 1 mm, though the phases fit far worse than usual.
  assert.ok(accuracy.phase_residual_rms > 0.03);
});

realTest("lesson 12 reaches the IGS's position of Algonquin, with every experiment", async () => {
  const { accuracy: [accuracy], experiments } = await runNotebook("12-ppp", "day-2018-001");
  assert.ok(accuracy.static_at_end < 0.03 && accuracy.kinematic_rms_after_1h < 0.1);
  assert.equal(experiments.length, 9);
  const { solidTide, oceanLoading } = by(experiments, "without");
  assert.ok(solidTide.kinematic_up > 10 && oceanLoading.kinematic_up < 1.5);
});
