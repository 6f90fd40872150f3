import { assert, assertClose, expectedRows, realTest } from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";

realTest("glonass-runge-kutta finds the antenna and the methods' orders in 2025 too", async () => {
  const { convergence, precise } = await runNotebook("glonass-runge-kutta", "day-2025-001");
  const order = (method) => convergence.find((row) => row.method === method).order;
  assertClose(["rk4", "rk5", "rk45-as-printed"].map(order), [4, 5, 1], 0.1);
  // GLONASS-M's antennas sit 2.0 to 2.5 m below the centre of mass, and GLONASS-K's less.
  assertClose(precise[0].radial_mean, -2.1, 0.4);
  assert.ok(precise[0].samples > 5000);
});

realTest("glonass-runge-kutta matches an independent implementation", async () => {
  const { summary, convergence, precise } = await runNotebook(
    "glonass-runge-kutta",
    "glonass-2009-04-01",
  );
  for (const row of expectedRows("glonass-2009-04-01.csv")) {
    const ours = summary.find(({ method, step }) => method === row.method && step === row.step_s);
    assert.equal(ours.pairs, row.pairs);
    assertClose(
      [ours.min, ours.max, ours.mean],
      [row.min_m, row.max_m, row.mean_m],
      1e-3,
      `${row.method} ${row.step_s}`,
    );
    // The expected column has two digits, and is rounding noise below 1e-8 m.
    assertClose(ours.max_truncation, row.max_truncation_m, 0.05 * row.max_truncation_m + 1e-8);
  }
  const order = (method) => convergence.find((row) => row.method === method).order;
  assertClose(["rk4", "rk5", "rk45", "rk45-as-printed"].map(order), [4, 5, 5, 1], 0.1);
  // GLONASS-M antennas sit 2.0 to 2.5 m below the centre of mass.
  assertClose(precise[0].radial_mean, -2.25, 0.25);
});
