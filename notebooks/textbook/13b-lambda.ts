// %% [markdown]
// # Lesson 13b: Fixing all at once, with LAMBDA
//
// Lesson 13 rounded one ambiguity at a time. But float ambiguities share their errors: if one is too high, that tells us
// about the others. *Which whole numbers are then the most likely, how do we find them quickly, and when should we believe them?*
//
// Section 6.3.1 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS Data Processing*, volume I, names
// Teunissen's LAMBDA method (least-squares ambiguity decorrelation adjustment) without working it.
// We work it for two ambiguities, on made-up, **synthetic** measurements.

// %%
import {
  chart,
  check,
  display,
  draw,
  drawing,
  exercise,
  explore,
  integerLeastSquares,
  md,
  parameters,
  Plot,
  Random,
  result,
} from "orbitbook";

const settings = parameters({
  codeSigma: { value: 0.2, label: "Noise of the code (m)", min: 0.05, max: 0.5 },
  phaseSigma: { value: 0.008, label: "Noise of a phase (m)", min: 0.002, max: 0.02 },
});

// %% [markdown]
// The two axes are two ambiguities, and the dots are the whole numbers that they could be. The cross is our float
// estimate. The ellipse is the shape of its error, grown until it meets a first dot. Drag the cross, and change the
// **correlation**, which is 0 for independent errors and nears 1 as they come to move together.

// %%
const dots = (reach: number) => {
  const side = Array.from({ length: 2 * reach + 1 }, (_, k) => k - reach);
  return Plot.dot(side.flatMap((x) => side.map((y) => [x, y])), { r: 2, fill: "currentColor" });
};
explore({
  float: { value: [0.35, -0.3], label: "Float" },
  correlation: { value: 0.95, min: -0.99, max: 0.99, step: 0.01, label: "Correlation" },
}, ({ float, correlation }) => {
  const covariance = [[1, correlation], [correlation, 1]], rounded = float.map(Math.round);
  const { fixed, distances } = integerLeastSquares(float, covariance);
  return [
    drawing({
      ...{ title: "The nearest whole numbers", x: [-2.5, 2.5], y: [-2.5, 2.5] },
      ...{ axes: ["First (cycles)", "Second (cycles)"], height: 400 },
      marks: [
        dots(2),
        draw.ellipse(float, { covariance, sigmas: Math.sqrt(distances[0]) + 1e-6 }, {
          fill: true,
          color: "blue",
        }),
        draw.point(rounded, { size: 7, color: "red", label: "Rounded" }),
        draw.point(fixed, { color: "blue", label: "Most likely" }),
        draw.point(float, { shape: "cross" }),
      ],
    }),
    md`Rounding gives (${rounded.join(", ")}), and the most likely pair is **(${
      fixed.join(", ")
    })**.`,
  ];
}, { lead: true });

// %% [markdown]
// ## Why the ellipse is a needle
//
// Take one double-differenced code $R$, and phases $\Phi_1$ and $\Phi_2$ on GPS's two carriers, with no ionosphere. The floats
// are $\hat a_j = (\Phi_j - R)/\lambda_j$. The code's large error is in both, and only the phases' small ones differ. So their
// **covariance** matrix (lesson 11b) is
//
// $$ Q_{jk} = \frac{\sigma_R^2}{\lambda_j \lambda_k}, \quad \text{plus } \frac{\sigma_\Phi^2}{\lambda_j^2} \text{ where } j = k $$
//
// The most likely integers $\mathbf a$ are those with the least misfit, measured in units of the ellipse. This is
// **integer least squares**:
//
// $$ d^2 = (\mathbf a - \hat{\mathbf a})^T\,\mathbf Q^{-1}\,(\mathbf a - \hat{\mathbf a}) $$

// %%
const wavelengths = [0.1903, 0.2442], { codeSigma, phaseSigma } = settings;
const Q = wavelengths.map((a, j) =>
  wavelengths.map((b, k) => (codeSigma ** 2 + (j === k ? phaseSigma ** 2 : 0)) / (a * b))
);
// The true integers are (0, 0). The code is 27 cm short, and the phases are off by 3 and −2 mm.
const float = [(0.003 + 0.27) / wavelengths[0], (-0.002 + 0.27) / wavelengths[1]];

function misfit(a: number[], float: number[], [[p, q], [, r]]: number[][]): number {
  const x = a[0] - float[0], y = a[1] - float[1];
  return (r * x * x - 2 * q * x * y + p * y * y) / (p * r - q * q);
}

const rounded = float.map(Math.round),
  correlationOf = ([[p, q], [, r]]: number[][]) => q / Math.sqrt(p * r);
display(md`The floats are (${float.map((x) => x.toFixed(2)).join(", ")}), with a correlation of
  ${correlationOf(Q).toFixed(4)}. Rounding gives (${rounded.join(", ")}), whose $d^2$ is
  **${misfit(rounded, float, Q).toFixed(1)}**. That of the true (0, 0) is **${
  misfit([0, 0], float, Q).toFixed(1)
}**.`);

// %% [markdown]
// **Exercise 1.** Two floats are (0.4, 0.3). Their variances are 1 and their covariance is −0.99. Which two integers are
// the most likely, in cycles? Give both, as in `[2, 5]`.

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: integerLeastSquares([0.4, 0.3], [[1, -0.99], [-0.99, 1]]).fixed,
  hint: "When one float is too high, the other is too low. What does that say of their sum?",
  mistakes: [
    { answer: [0, 0], why: "That is rounding, which ignores the covariance." },
    { answer: [0, 1], why: "The sum is right, but another pair with that sum is nearer." },
  ],
  solution:
    md`The sum, 0.7, is known to $\sqrt{1 + 1 - 1.98} = 0.14$, so it must be 1. Then $d^2$ is 4.7 for (1, 0) and
    4.8 for (0, 1), against 24.5 for (0, 0).`,
});

// %% [markdown]
// ## Make it round
//
// No formula gives the best integers, so we must try candidates. A box around a needle holds many useless ones, and with
// twenty ambiguities far too many. LAMBDA first **decorrelates**: it changes to other unknowns, whose ellipse is nearly round.
//
// Subtract a whole multiple of one ambiguity from the other: $z_2 = a_2 - n\,a_1$. Integers stay integers, and adding it
// back undoes it, so no candidate is lost. The new variance, $Q_{22} - 2n\,Q_{12} + n^2 Q_{11}$, is least for
//
// $$ n = \left[\,Q_{12}/Q_{11}\,\right] $$
//
// where $[\ ]$ rounds. Always subtract the one with the smaller variance, and repeat until $n$ is 0. A matrix $\mathbf Z$ keeps
// the account: $\mathbf z = \mathbf Z\mathbf a$, with the covariance $\mathbf Z\mathbf Q\mathbf Z^T$.

// %%
const times = (Z: number[][], [x, y]: number[]) => Z.map(([p, q]) => p * x + q * y);
const covarianceOf = (Z: number[][]) => Z.map((row) => times(Z, times(Q, row)));

const steps = [[[1, 0], [0, 1]]];
while (true) {
  const Z = steps.at(-1)!, C = covarianceOf(Z);
  const good = C[0][0] < C[1][1] ? 0 : 1, poor = 1 - good;
  const n = Math.round(C[0][1] / C[good][good]);
  if (n === 0) break;
  steps.push(Z.with(poor, Z[poor].map((value, k) => value - n * Z[good][k])));
}
const Z = steps.at(-1)!, Qz = covarianceOf(Z);
display(
  steps.map((Z, step) => {
    const C = covarianceOf(Z),
      [z1, z2] = Z.map(([p, q]) =>
        `${p} a₁ ${q < 0 ? "−" : "+"} ${Math.abs(q)} a₂`.replace("-", "−")
      );
    return {
      step,
      z1,
      z2,
      sigma1: Math.sqrt(C[0][0]),
      sigma2: Math.sqrt(C[1][1]),
      correlation: correlationOf(C),
    };
  }),
  {
    caption: "The unknowns after each step, and their standard deviations (cycles)",
    digits: { sigma1: 2, sigma2: 2, correlation: 3 },
  },
);

// %% [markdown]
// The first step has found lesson 13's wide lane, $a_1 - a_2$, by itself. Play the steps. Each one shears the plane until the
// dots land on dots again, so the ellipse keeps its area and the candidates inside it. Only its shape changes.

// %%
const inverse = ([[p, q], [r, s]]: number[][]) => [[s, -q], [-r, p]];
const grid = Array.from({ length: 41 * 41 }, (_, k) => [k % 41 - 20, Math.floor(k / 41) - 20]);
const candidates = steps.map((Z) => grid.map((z) => times(inverse(Z), z)));
const inView = (z: number[]) => z.every((cycles) => cycles > -3.3 && cycles < 5.3);
const plane = (title: string, Z: number[][], step: number, axes: string[]) =>
  drawing({
    ...{ title, axes, x: [-3.3, 5.3], y: [-3.3, 5.3], height: 380 },
    marks: [
      Plot.dot(candidates[step].map((a) => times(Z, a)).filter(inView), {
        r: 1.5,
        fill: "currentColor",
      }),
      draw.ellipse(times(Z, float), { covariance: covarianceOf(Z), sigmas: 3 }, {
        fill: true,
        color: "blue",
      }),
      draw.point([0, 0], { color: "green", label: "True" }),
      draw.point(times(Z, float), { shape: "cross", color: "red", label: "Float" }),
    ],
  });
const before = plane("Before", steps[0], 0, ["a₁ (cycles)", "a₂ (cycles)"]),
  count = steps.length - 1;
explore({
  made: { value: count, min: 0, max: count, step: 0.02, play: 3 * count, label: "Steps made" },
}, ({ made }) => {
  const k = Math.min(Math.floor(made), count - 1), part = made - k;
  const now = steps[k].map((row, i) =>
    row.map((value, j) => value + part * (steps[k + 1][i][j] - value))
  );
  return [
    before,
    plane("After", now, k, ["z₁ (cycles)", "z₂ (cycles)"]),
    md`The ellipse reaches three standard deviations. The correlation is **${
      correlationOf(covarianceOf(now)).toFixed(3)
    }**.`,
  ];
});

// %% [markdown]
// **Exercise 2.** Two floats have variances of 2 and 15, and a covariance of 5.4. What is the variance of the second after
// one step, in cycles²?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 15 - 2 * 3 * 5.4 + 9 * 2,
  unit: "cycles²",
  tolerance: 0.02,
  hint: "Find n first. It must be a whole number.",
  mistakes: [
    { answer: 15 - 5.4 ** 2 / 2, why: "With n = 2.7 the new unknown would be no integer." },
    { answer: 15 - 2 * 2 * 5.4 + 4 * 2, why: "Round 2.7 to the nearest integer, not down." },
  ],
  solution: md`$n = [2.7] = 3$, and $15 - 6 \times 5.4 + 9 \times 2 = 0.6$.`,
});

// %% [markdown]
// ## Search, and turn back
//
// Now the best integers are next to the rounded ones, and a small box finds them. We keep the two best, and turn them back
// with $\mathbf a = \mathbf Z^{-1}\mathbf z$. Shears leave the determinant of $\mathbf Z$ at 1, so its inverse is whole too. With more
// ambiguities the library searches one at a time, inside an ellipsoid that shrinks with each better candidate.

// %%
const back = inverse(Z), around = [-2, -1, 0, 1, 2];

function fix(float: number[]) {
  const z = times(Z, float), [x, y] = z.map(Math.round);
  const [best, second] = around.flatMap((i) => around.map((j) => [x + i, y + j]))
    .map((whole) => ({ whole, d2: misfit(whole, z, Qz) }))
    .sort((a, b) => a.d2 - b.d2);
  return {
    fixed: times(back, best.whole),
    runnerUp: times(back, second.whole),
    ratio: second.d2 / best.d2,
  };
}

const ours = fix(float);
check("The search", ours, integerLeastSquares(float, Q), 1e-6);
display(
  md`The best pair is **(${ours.fixed.join(", ")})**. The second best is (${
    ours.runnerUp.join(", ")
  }),
  and its $d^2$ is **${ours.ratio.toFixed(1)}** times as large.`,
);

// %% [markdown]
// ## When to believe it
//
// The search always gives an answer, and a wrong one is worse than none: the position is then off by decimetres, and claims
// millimetres. So the **ratio test** accepts a fix only if the second best's $d^2$ is several times the best's. Let us draw
// 2,000 sets of errors, and count.

// %%
const random = new Random(1), isTrue = (a: number[]) => a.every((cycles) => cycles === 0);
const trials = Array.from({ length: 2000 }, () => {
  const code = codeSigma * random.normal();
  const float = wavelengths.map((wavelength) => (phaseSigma * random.normal() - code) / wavelength);
  const { fixed, ratio } = fix(float);
  return { rounding: isTrue(float.map(Math.round)), right: isTrue(fixed), ratio };
});
const percent = (holds: (trial: typeof trials[0]) => boolean) =>
  100 * trials.filter(holds).length / trials.length;
result("success", [
  { method: "rounding each float", right_percent: percent(({ rounding }) => rounding) },
  { method: "integer least squares", right_percent: percent(({ right }) => right) },
], { caption: "Synthetic trials that find the true integers", digits: 1, key: true });

// %% [markdown]
// Now apply the test to those fixes. A least ratio of 1 accepts them all.

// %%
explore({
  least: { value: 3, min: 1, max: 30, log: true, label: "Least ratio accepted" },
}, ({ least }) => {
  const outcomes = Object.entries({
    "right": percent(({ right, ratio }) => right && ratio >= least),
    "wrong": percent(({ right, ratio }) => !right && ratio >= least),
    "refused": percent(({ ratio }) => ratio < least),
  }).map(([outcome, share]) => ({ outcome, share }));
  return chart({
    ...{ title: "What becomes of a fix", height: 170, marginLeft: 70 },
    color: { domain: ["refused", "wrong", "right"], legend: false },
    x: { label: "Share of the trials (%)", domain: [0, 112] },
    y: { label: null, domain: outcomes.map(({ outcome }) => outcome) },
    marks: [
      Plot.barX(outcomes, { x: "share", y: "outcome", fill: "outcome" }),
      Plot.text(outcomes, { x: "share", y: "outcome", text: (d) => d.share.toFixed(1), dx: 18 }),
    ],
  });
});

// %% [markdown]
// A stricter test refuses good fixes along with the bad, and cannot make weak measurements strong. Better phases can: halve
// `phaseSigma` and run again.
//
// **Exercise 3.** With a single ambiguity, the best integer is the nearest and the second best is the one on the float's other
// side. Write the function that gives the ratio of the test.

// %%
function ratioOf(_float: number): number {
  // The float is in cycles, and is no whole number.
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: ratioOf,
  inputs: [[4.1], [7.75], [-2.4]],
  expected: (float) => integerLeastSquares([float], [[1]]).ratio,
  tolerance: 0.01,
  hint: "Write d² for both integers. Does the variance matter?",
  mistakes: [{
    answer: (float) => 1 / Math.abs(float - Math.round(float)) - 1,
    why: "The test compares squared distances.",
  }],
  solution:
    md`If the nearest integer is $x$ away, the ratio is $(1 - x)^2/x^2$. The variance cancels, so a very poor float
    can pass by luck.`,
});

// %% [markdown]
// That ends the lessons. The last table of [lesson 13](13-ambiguities.ipynb) shows what this fixing does for a position.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | §6.3.1.1 | LAMBDA and the ratio test | `integerLeastSquares` | worked by hand | The search |
