import { Random } from "../../lib/math/mod.ts";
import { summarize } from "../../lib/metrics/mod.ts";
import { assert, assertClose } from "../support/mod.ts";

Deno.test("random numbers repeat for a seed and have the right moments", () => {
  const draw = (seed) =>
    ((random) => Array.from({ length: 40_000 }, () => random.normal(3, 2)))(new Random(seed));
  assert.deepEqual(draw(1), draw(1));
  assert.notEqual(draw(1)[0], draw(2)[0]);
  const { mean, std, p95 } = summarize(draw(1));
  assertClose([mean, std, p95], [3, 2, 3 + 2 * 1.6449], 0.06);
});

Deno.test("Gaussian numbers are those of Box and Muller's formula", () => {
  const fast = new Random(5), plain = new Random(5);
  const formula = () =>
    Math.sqrt(-2 * Math.log(plain.uniform())) * Math.cos(2 * Math.PI * plain.uniform());
  const draw = (next) => Array.from({ length: 20_000 }, next);
  assertClose(draw(() => fast.normal()), draw(formula), 1e-14);
});
