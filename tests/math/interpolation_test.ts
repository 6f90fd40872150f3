import { lagrangeWeights } from "../../lib/math/mod.ts";
import { assertClose } from "../support/mod.ts";

Deno.test("Lagrange weights are the classical midpoint and central-difference coefficients", () => {
  assertClose(lagrangeWeights([0, 1, 2, 3], 1.5).value, [-1 / 16, 9 / 16, 9 / 16, -1 / 16], 1e-15);
  assertClose(
    lagrangeWeights([-2, -1, 0, 1, 2], 0).slope,
    [1 / 12, -2 / 3, 0, 2 / 3, -1 / 12],
    1e-15,
  );
});
