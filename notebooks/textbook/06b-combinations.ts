// %% [markdown]
// # Lesson 6b: Lanes, biases and a third frequency
//
// A carrier's waves are about 20 cm long, too short for the code to tell which of them we are in. But two notes that
// are nearly in tune make a slow throb, a **beat**, and so do two carriers. *What can we gain by mixing measurements,
// and what does it cost?*
//
// The lesson follows section 4.1 of Sanz Subirana et al. (2013). Its measurements are made up, so that we know the truth.

// %%
import {
  chart,
  check,
  codeAndPhase,
  display,
  draw,
  drawing,
  exercise,
  explore,
  geometryFreePerTecu,
  graphicCombination,
  md,
  melbourneWubbena,
  narrowLane,
  narrowLaneWavelength,
  SPEED_OF_LIGHT,
  splitCodeBiases,
  threeCarrierWeights,
  wideLane,
  wideLaneWavelength,
} from "orbitbook";

// %%
const c = 299_792_458; // m/s
const f1 = 1575.42e6, f2 = 1227.6e6, f5 = 1176.45e6; // GPS's L1, L2 and L5, Hz

// %%
explore({
  MHz: { value: 1227.6, min: 1100, max: 1470, step: 0.1, label: "Second frequency (MHz)" },
}, ({ MHz }) => {
  const wave = (f: number, x: number) => 0.1 * Math.cos(2 * Math.PI * f * x / c);
  const f = MHz * 1e6, beat = c / (f1 - f), steps = 500;
  const marks = [
    draw.curve((x) => [x, 0.75 + wave(f1, x)], [0, 3], { color: "blue", steps }),
    draw.curve((x) => [x, 0.45 + wave(f, x)], [0, 3], { color: "green", steps }),
    draw.curve((x) => [x, wave(f1, x) + wave(f, x)], [0, 3], { color: "red", steps }),
    draw.label([-0.2, 0.75], "L1"),
    draw.label([-0.2, 0.45], "Second"),
    draw.label([-0.2, 0], "Sum"),
    draw.line([[beat, -0.3], [beat, 0.9]], { dashed: true, faint: true }),
    draw.arrow([0, -0.3], [beat, -0.3], { arrow: "both", label: "One beat", side: "below" }),
  ];
  return [
    drawing({ title: "Two carriers and their beat", x: [-0.45, 3.05], y: [-0.5, 0.95], marks }),
    md`They come back into step every **${beat.toFixed(2)} m**.`,
  ];
});

// %% [markdown]
// ## Wide and narrow lanes
//
// Subtract one phase from the other, both *in cycles*, and the result goes through one cycle for each beat. It acts
// as a carrier of frequency $f_1 - f_2$, called the **wide lane**, whose ambiguity $N_W = N_1 - N_2$ is still a whole
// number. Adding them gives the **narrow lane**. In metres, for two phases or two codes $x_1$ and $x_2$:
//
// $$ x_W = \frac{f_1 x_1 - f_2 x_2}{f_1 - f_2}, \quad \lambda_W = \frac{c}{f_1 - f_2}, \qquad
// x_N = \frac{f_1 x_1 + f_2 x_2}{f_1 + f_2}, \quad \lambda_N = \frac{c}{f_1 + f_2} $$
//
// In each, the two weights add up to 1, so the range $r$ of lesson 6 comes through unchanged.

// %%
const wide = (x1: number, x2: number) => (f1 * x1 - f2 * x2) / (f1 - f2);
const narrow = (x1: number, x2: number) => (f1 * x1 + f2 * x2) / (f1 + f2);
const lambdaW = c / (f1 - f2), lambdaN = c / (f1 + f2);

const r = 20_000_000, truth = { nonDispersive: r, slantTecu: 50 };
const { code: R1, phase: Phi1 } = codeAndPhase({ ...truth, ambiguity: 12 }, f1);
const { code: R2, phase: Phi2 } = codeAndPhase({ ...truth, ambiguity: 5 }, f2);
check("The wide lane", [wide(Phi1, Phi2), lambdaW], [
  wideLane(Phi1, Phi2, f1, f2),
  wideLaneWavelength(f1, f2),
], 1e-6);
check("The narrow lane", [narrow(R1, R2), lambdaN], [
  narrowLane(R1, R2, f1, f2),
  narrowLaneWavelength(f1, f2),
], 1e-6);

// %% [markdown]
// **Exercise 1.** Galileo's E5b is at 1207.14 MHz, and its E5a at 1176.45 MHz. How long is their wide lane, in metres?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: wideLaneWavelength(1207.14e6, 1176.45e6),
  unit: "m",
  tolerance: 0.02,
  hint: "What frequency does their beat have?",
  mistakes: [{
    answer: narrowLaneWavelength(1207.14e6, 1176.45e6),
    why: "That is their narrow lane.",
  }],
  solution:
    md`They are 30.69 MHz apart, and $c / (30.69 \times 10^6)$ = 9.77 m. It is called an extra-wide lane.`,
});

// %% [markdown]
// ## Mixing codes with phases
//
// Put the ionosphere's $\pm 1/f^2$ into those formulas, and a lucky thing happens: the wide lane of the *phases* and the
// narrow lane of the *codes* are delayed by the same amount, $I_1 f_1/f_2$. Their difference, the **Melbourne–Wübbena**
// combination, has neither range nor ionosphere. Only the wide lane's ambiguity is left, with the codes' noise and a
// constant from the electronics.
//
// A receiver with one frequency has a trick too. The ionosphere moves its code and its phase in opposite directions,
// so their mean, called **GRAPHIC**, is free of it. The price is an unknown constant.
//
// $$ \Phi_W - R_N = \lambda_W\,(N_1 - N_2), \qquad \tfrac12 (R_1 + \Phi_1) = r + \tfrac12 \lambda_1 N_1 $$

// %%
const mw = wide(Phi1, Phi2) - narrow(R1, R2);
const graphic = (R1 + Phi1) / 2;
check("Melbourne–Wübbena", mw, melbourneWubbena(Phi1, Phi2, R1, R2, f1, f2), 1e-6);
check("GRAPHIC", graphic, graphicCombination(R1, Phi1), 1e-6);
display({
  "Wide lane (m)": lambdaW,
  "Narrow lane (m)": lambdaN,
  "Melbourne–Wübbena, in wide lanes": mw / lambdaW,
  "GRAPHIC less r, in L1 cycles": (graphic - r) * f1 / c,
}, { digits: 3 });

// %% [markdown]
// We made the measurements with $N_1 = 12$ and $N_2 = 5$, and have got back their difference, and half of the first.
// Change `slantTecu` above: neither moves.
//
// ## Where the electronics' delays go
//
// Each code is held up in cables and filters, by its own $K_1$ or $K_2$. A delay that is common to both looks just like a clock
// error. A delay that grows as $1/f^2$ looks just like ionosphere. And *any* two delays are a sum of those two kinds,
// since a straight line goes through any two points.

// %%
explore({
  K1: { value: 2, min: 0, max: 3, step: 0.05, label: "Delay of the first code (m)" },
  K2: { value: 2.8, min: 0, max: 3, step: 0.05, label: "Delay of the second code (m)" },
}, ({ K1, K2 }) => {
  const { clock } = splitCodeBiases(K1, K2, f1, f2), x2 = (f1 / f2) ** 2;
  const left = (x: number, K: number, label: string) => [
    draw.line([[x, clock], [x, K]], { color: "red", width: 3 }),
    draw.point([x, K], { label }),
  ];
  return [
    chart({
      title: "Two delays, as a clock error and a false ionosphere",
      x: { label: "1/f², with L1's as the unit", domain: [0, 1.8] },
      y: { label: "Delay (m)", domain: [-5, 8], grid: true },
      marks: [
        draw.line([[0, clock], [1.8, clock]], { color: "blue", label: "Taken for the clock" }),
        draw.line([[0, clock], [x2, K2]], { dashed: true }),
        left(1, K1, "K_{1}"),
        left(x2, K2, "K_{2}"),
      ],
    }),
    md`The clock takes **${clock.toFixed(2)} m**. The red bars are what is left on each code.`,
  ];
});

// %% [markdown]
// No measurement can separate the common part from the clock, so by agreement it *is* part of the clock: GPS's
// satellite clocks are those that the ionosphere-free code sees. What is left on each code is its **group delay**, and
// depends only on the **differential code bias**, $K_2 - K_1$. With $\gamma = (f_1/f_2)^2$:
//
// $$ K_C = \frac{\gamma K_1 - K_2}{\gamma - 1}, \qquad K_1 - K_C = \frac{K_2 - K_1}{\gamma - 1}, \qquad
// K_2 - K_C = \gamma\,\frac{K_2 - K_1}{\gamma - 1} $$

// %%
const K1 = 2, K2 = 2.8; // m
const gamma = (f1 / f2) ** 2;
const clock = (gamma * K1 - K2) / (gamma - 1);
const onFirst = (K2 - K1) / (gamma - 1), onSecond = gamma * onFirst;
check(
  "The split of the delays",
  { clock, groupDelays: [onFirst, onSecond] },
  splitCodeBiases(K1, K2, f1, f2),
  1e-9,
);
display({
  "In the clock (m)": clock,
  "On the first code (m)": onFirst,
  "On the second (m)": onSecond,
}, { digits: 3 });

// %% [markdown]
// So a user of the ionosphere-free code can forget these delays. A user of one code must subtract its group delay, which
// the satellite broadcasts (lesson 8b), and whoever measures the ionosphere must find the bias first (lesson 9b).
//
// **Exercise 2.** One TECU delays L1 by 0.1624 m, and L2 by 0.2674 m. On a path with 10 TECU, the codes have
// $K_2 - K_1 = -2.1$ m. What TEC do they seem to show, in TECU?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 10 - 2.1 / geometryFreePerTecu(1575.42e6, 1227.6e6),
  unit: "TECU",
  tolerance: 0.2,
  hint: "Work out R2 − R1, and read it as if it were all ionosphere.",
  mistakes: [
    {
      answer: 10 - 2.1 / 0.1624,
      why: "R2 − R1 grows by the difference of the two delays, not by L1's.",
    },
    { answer: 30, why: "The bias is negative: it shortens the second code against the first." },
  ],
  solution:
    md`A TECU adds 0.105 m to $R_2 - R_1$, which is $1.05 - 2.1 = -1.05$ m. That reads as −10 TECU.`,
});

// %% [markdown]
// ## A third frequency
//
// The ionosphere also has a **second-order** term, in $1/f^3$, of about a centimetre. With three measurements we can
// choose three weights $a_i$ that keep the range and cancel both terms:
//
// $$ \sum a_i = 1, \qquad \sum \frac{a_i}{f_i^2} = 0, \qquad \sum \frac{a_i}{f_i^3} = 0 $$
//
// The last two say that the vector of weights is at right angles to two known vectors. So it lies along their cross
// product, and the first sets its length. Exchange the roles, and the same lines keep either term of the ionosphere.

// %%
const frequencies = [f1, f2, f5];
const effect = (power: number) => frequencies.map((f) => (f1 / f) ** power);

function weights(keep: number[], u: number[], v: number[]): number[] {
  const a = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  const kept = a[0] * keep[0] + a[1] * keep[1] + a[2] * keep[2];
  return a.map((weight) => weight / kept);
}

const kinds = {
  "the range": weights(effect(0), effect(2), effect(3)),
  "the first order": weights(effect(2), effect(0), effect(3)),
  "the second order": weights(effect(3), effect(0), effect(2)),
};
const names = ["geometry", "firstOrder", "secondOrder"] as const;
check(
  "Each trio of weights",
  Object.values(kinds),
  names.map((name) => threeCarrierWeights(frequencies, name)),
  1e-9,
);
display(
  Object.entries(kinds).map(([keeps, [L1, L2, L5]]) => ({
    keeps,
    L1,
    L2,
    L5,
    "noise gain": Math.hypot(L1, L2, L5),
  })),
  { caption: "Weights of the three carriers", digits: 2 },
);

// %% [markdown]
// The weights are large, because L2 and L5 are so close, and they multiply the noise too. In the first row, 2 mm of
// noise on each phase becomes 7 cm: far more than the term that was removed. A third frequency is better spent on long
// beats, which help to find slips (lesson 7c) and ambiguities (lesson 13).
//
// **Exercise 3.** Take $i$ times the L1 phase, $j$ times L2's and $k$ times L5's, all in cycles, and add them. With
// whole $i$, $j$ and $k$, the sum still has a whole ambiguity. Write a function for its wavelength, in metres.

// %%
function laneWavelength(_i: number, _j: number, _k: number): number {
  // You may use c, f1, f2 and f5. The wide lane is (1, −1, 0).
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: laneWavelength,
  inputs: [[1, -1, 0], [0, 1, -1], [1, -6, 5], [4, -3, 0]],
  expected: (i, j, k) => SPEED_OF_LIGHT / (10.23e6 * (154 * i + 120 * j + 115 * k)),
  unit: "m",
  tolerance: 0.001,
  hint: "Through how many cycles does the sum go when the range grows by one metre?",
  mistakes: [{
    answer: (i, j, k) => SPEED_OF_LIGHT / 10.23e6 * (i / 154 + j / 120 + k / 115),
    why: "Frequencies add. Wavelengths do not.",
  }],
  solution:
    md`A metre is $f/c$ cycles of each carrier, so $\lambda = c / (i f_1 + j f_2 + k f_5)$.`,
});

// %% [markdown]
// Next, [lesson 6c](06c-noise-and-multipath.ipynb) measures the noise, and finds where it comes from.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 4.6–7 | Wide and narrow lanes | `wideLane`, `narrowLane` | worked by hand | The wide lane; The narrow lane |
// | 4.19 | Melbourne–Wübbena, GRAPHIC | `melbourneWubbena`, `graphicCombination` | worked by hand | Melbourne–Wübbena; GRAPHIC |
// | 4.8–18 | Clock redefinition, code biases | `splitCodeBiases` | worked by hand | The split of the delays |
// | §4.1.2 | Three frequencies | `threeCarrierWeights` | worked by hand | Each trio of weights |
