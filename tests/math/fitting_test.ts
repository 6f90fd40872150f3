import { NormalEquations } from "../../lib/math/estimation/normal_equations.ts";
import { fitPolynomial, leastSquares, Random } from "../../lib/math/mod.ts";
import { assert, assertClose, fc, forAll } from "../support/mod.ts";

Deno.test("Anscombe's first set gives his line, y = 3 + 0.5 x", () => {
  const xs = [10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5];
  const ys = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68];
  assertClose(fitPolynomial(xs, ys, 1), [3, 0.5], 2e-4);
  assertClose(fitPolynomial(xs, ys, 1, 10), [8, 0.5], 2e-3);
});

Deno.test("a polynomial passes over NaN, and too few points lower its degree", () => {
  assertClose(fitPolynomial([0, 1, 2], [1, NaN, 5], 2), [1, 2, 0], 1e-12);
  assert.deepEqual(fitPolynomial([4], [7], 1), [7, 0]);
  assert.deepEqual(fitPolynomial([4], [NaN], 1), [0, 0]);
  assert.throws(() => fitPolynomial([1, 2], [1], 1), /as many ordinates/);
});

Deno.test("polynomials and normal equations agree with the readable least squares", () => {
  forAll([fc.nat(), fc.nat(4), fc.integer({ min: 8, max: 100 })], (seed, degree, count) => {
    const random = new Random(seed),
      xs = Array.from({ length: count }, (_, k) => 2 * k / count - 1);
    const observed = xs.map(() => random.normal(5, 1));
    const design = xs.map((x) => Array.from({ length: degree + 1 }, (_, power) => x ** power));
    const { state, covariance } = leastSquares({ design, observed });
    assertClose(fitPolynomial(xs.map((x) => x + 100), observed, degree, 100), state, 1e-8);
    const equations = new NormalEquations(degree + 1);
    design.forEach((row, k) =>
      equations.add(row, observed[k], k % 2 ? [...row.keys()] : undefined)
    );
    assertClose(equations.solve(), state, 1e-8);
    assertClose(equations.variance(degree), covariance[degree][degree], 1e-8);
  }, 50);
});

Deno.test("normal equations that leave an unknown free have no solution", () => {
  const equations = new NormalEquations(3);
  equations.add([1, -1], 2, [0, 2]);
  assert.equal(equations.solve(), null);
});
