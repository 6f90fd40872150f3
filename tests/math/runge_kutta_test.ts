import { DORMAND_PRINCE, RK4, RK5, RungeKutta } from "../../lib/math/mod.ts";
import { assert, assertClose } from "../support/mod.ts";

Deno.test("each tableau converges at its order, forward and backward, under a force that varies in time", () => {
  // x″ = −x + cos 2t from rest at the origin has x = (cos t − cos 2t)/3.
  const force = (t, y, out) => out.set([-y[0] + Math.cos(2 * t), 0, 0]);
  for (const [tableau, order] of [[RK4, 4], [RK5, 5], [DORMAND_PRINCE, 5]]) {
    for (const end of [2, -2]) {
      const [coarse, fine] = [0.04, 0.02].map((step) => {
        const y = new Float64Array(6);
        new RungeKutta(tableau).integrate(force, y, 0, end, step);
        return Math.hypot(
          y[0] - (Math.cos(end) - Math.cos(2 * end)) / 3,
          y[3] - (2 * Math.sin(2 * end) - Math.sin(end)) / 3,
        );
      });
      assertClose(Math.log2(coarse / fine), order, 0.15);
    }
  }
});

Deno.test("the last step is shortened, and bad input is refused", () => {
  const y = Float64Array.of(0, 0, 0, 1, 0, 0), fall = (_t, _y, out) => out.set([0, 0, -2]);
  new RungeKutta(RK4).integrate(fall, y, 0, 2.5, 1);
  assertClose(y, [2.5, 0, -6.25, 1, 0, -5], 1e-14);
  assert.throws(() => new RungeKutta(RK4).integrate(fall, y, 0, 1, 0), /positive/);
  assert.throws(() => new RungeKutta({ ...RK4, b: [1] }), /Butcher tableau/);
});
