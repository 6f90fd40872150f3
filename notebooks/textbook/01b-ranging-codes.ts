// %% [markdown]
// # Lesson 1b: Timing a signal that is weaker than the noise
//
// Some thirty GPS satellites send on one frequency, and each arrives fainter than the hiss of the receiver
// itself. *How does a receiver pick out one of them, and time it?*
//
// The lesson follows section 2.2.1 of Sanz Subirana et al. (2013), and makes the code as the GPS
// specification, IS-GPS-200, defines it. All its signals are synthetic.

// %%
import {
  CA_CHIP_RATE,
  chart,
  check,
  codeCorrelation,
  codeWaveform,
  display,
  draw,
  drawing,
  exercise,
  explore,
  gpsCaCode,
  md,
  PALETTE,
  Plot,
  Random,
  SPEED_OF_LIGHT,
  summarize,
} from "orbitbook";

// %% [markdown]
// ## Slide, multiply, average
//
// Each satellite repeats its own **code**: 1023 **chips**, each +1 or −1, in a millisecond. The receiver
// makes a copy, delays it, and multiplies it with what arrives, chip by chip. At a wrong delay the
// products are a jumble of signs, and their mean is near zero. Find the delay at which all are +1.

// %%
const code = gpsCaCode(7); // Satellite 7's.
const late = (delay: number) => Array.from(code, (_, k) => code.at(k - delay)!);

// %%
const LATE = 5;
const trace = (chips: number[], level: number, label: string, color: string) => [
  draw.line(
    chips.slice(0, 50).flatMap((chip, k) => [[k, level + chip], [k + 1, level + chip]]),
    { color },
  ),
  draw.label([0, level + 2], label, { side: "right" }),
];

explore(
  { delay: { value: 2, min: 0, max: 10, step: 1, label: "Delay of the copy (chips)" } },
  ({ delay }) => {
    const signal = late(LATE),
      copy = late(delay),
      products = signal.map((chip, k) => chip * copy[k]);
    const marks = [
      trace(signal, 12, "Arriving", "blue"),
      trace(copy, 7, "The receiver's copy", "green"),
      trace(products, 2, "Product", "red"),
    ];
    return [
      drawing({ title: "The first fifty chips", x: [-1, 51], y: [0, 15], marks }),
      md`Over all 1023 chips, the mean product is **${summarize(products).mean.toFixed(3)}**.`,
    ];
  },
);

// %% [markdown]
// **Exercise 1.** The signal travels at the speed of light. How long is one chip, in metres?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: SPEED_OF_LIGHT / CA_CHIP_RATE,
  unit: "m",
  tolerance: 1,
  hint: "Light covers 299,792 m in a millisecond.",
  mistakes: [{ answer: SPEED_OF_LIGHT * 1e-3, why: "That is the whole code, of 1023 chips." }],
  solution: md`299,792 m / 1023 = 293 m. A receiver times the peak to about a hundredth of that.`,
});

// %% [markdown]
// ## Making the code
//
// The code looks random, but a few wires make it, so it is called **pseudorandom noise**, or PRN. A
// satellite is known by its code's number. A **shift register** is a row of ten bits. At each tick they all move one place
// on, and the bit that enters is the sum, modulo 2, of some of them. With the right choice, the row goes
// through all $2^{10} - 1 = 1023$ patterns that are not all zeros before it repeats.
//
// GPS's open code, called C/A for coarse acquisition, uses two registers, which start full of ones:
//
// $$ g_\text{new} = g_3 \oplus g_{10}, \qquad
// h_\text{new} = h_2 \oplus h_3 \oplus h_6 \oplus h_8 \oplus h_9 \oplus h_{10}, \qquad
// \text{bit} = g_{10} \oplus h_i \oplus h_j $$
//
// Here $\oplus$ is the sum modulo 2. Only $i$ and $j$ differ between satellites; PRN 7 has 1 and 8. A bit of 0
// is sent as the chip +1, and a bit of 1 as −1.

// %%
function makeCode(i: number, j: number): number[] {
  let g: number[] = Array(10).fill(1), h: number[] = Array(10).fill(1);
  const sum = (register: number[], ...places: number[]) =>
    places.reduce((total, place) => total + register[place - 1], 0) % 2;
  const chips = [];
  for (let tick = 0; tick < 1023; tick++) {
    const bit = (sum(g, 10) + sum(h, i, j)) % 2;
    chips.push(bit === 0 ? 1 : -1);
    g = [sum(g, 3, 10), ...g.slice(0, 9)];
    h = [sum(h, 2, 3, 6, 8, 9, 10), ...h.slice(0, 9)];
  }
  return chips;
}
const ours = makeCode(1, 8);
check("The code of PRN 7", ours, gpsCaCode(7));

// %% [markdown]
// ## Out of the noise
//
// The mean product of a signal $s$ and a code $c$ that is delayed by $d$ is their **correlation**:
//
// $$ C(d) = \frac1N \sum_{k=0}^{N-1} s_k\,c_{k-d} $$
//
// At the right delay the code adds up $N$ times. Noise adds with random signs and grows only as
// $\sqrt N$, so averaging leaves $1/\sqrt N$ of it. Another satellite's code behaves like weak noise.

// %%
function correlate(signal: ArrayLike<number>, chips: ArrayLike<number>, delay: number): number {
  const N = signal.length;
  let sum = 0;
  for (let k = 0; k < N; k++) sum += signal[k] * chips[(k - delay + N) % N];
  return sum / N;
}
const random = new Random(1), clean = late(400), hiss = ours.map(() => random.normal(0, 1));
check("The correlation", correlate(hiss, ours, 400), codeCorrelation(hiss, code, 400), 1e-12);

// %%
// Correlation is linear, so the signal's and the noise's are found once, and then added.
const searches = [ours, gpsCaCode(8)].map((chips) =>
  ours.map((_, delay) => [correlate(clean, chips, delay), correlate(hiss, chips, delay)])
);
explore({
  noise: { value: 4, min: 0, max: 20, label: "Noise, as a multiple of the signal" },
  wrong: { value: false, label: "Search with another satellite's code" },
}, ({ noise, wrong }) =>
  chart({
    title: "A search through every delay, for a signal that is 400 chips late",
    height: 260,
    x: { label: "Delay of the copy (chips)" },
    y: { label: "Correlation", domain: [-1.5, 2], grid: true },
    marks: [Plot.lineY(searches[wrong ? 1 : 0].map(([own, other]) => own + noise * other), {
      ...{ stroke: PALETTE[0], strokeWidth: 1, clip: true },
    })],
  }));

// %% [markdown]
// **Exercise 2.** The noise is 20 times the signal. For how many milliseconds must the receiver average, so
// that the noise left is a tenth of the peak?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: (20 / 0.1) ** 2 / 1023,
  unit: "ms",
  tolerance: 1.1,
  hint: "Find the number of chips first.",
  mistakes: [{
    answer: 200 / 1023,
    why: "Noise falls with the square root of the number of chips.",
  }],
  solution: md`$20/\sqrt N = 0.1$ needs $N$ = 40,000 chips, which take 39 ms.`,
});

// %% [markdown]
// ## A sharper peak
//
// Delays are not whole chips. A copy that is a fraction $\tau$ of a chip off still overlaps each chip by
// $1 - |\tau|$, so the peak is a triangle, and the steeper its sides, the better it can be timed. Galileo
// and GPS's newest open signal sharpen it: they flip the sign halfway through each chip. That is called a
// **binary offset carrier**, BOC(1,1). Its price is two false peaks, upside down, on which a receiver can lock by
// mistake.

// %%
const SAMPLES = 20; // for each chip
const plain = ours.flatMap((chip) => Array<number>(SAMPLES).fill(chip));
const split = plain.map((chip, k) => k % SAMPLES < SAMPLES / 2 ? chip : -chip);
check("The BOC waveform", split, codeWaveform(code, SAMPLES, 1));

const peaks = Object.entries({ "Plain chips": plain, "BOC(1,1)": split }).flatMap(([name, wave]) =>
  Array.from({ length: 61 }, (_, k) => ({
    name,
    chips: (k - 30) / SAMPLES,
    match: correlate(wave, wave, k - 30),
  }))
);
display(chart({
  title: "The peak, close up",
  x: { label: "Error of the delay (chips)" },
  y: { label: "Correlation", grid: true },
  marks: [Plot.line(peaks, { x: "chips", y: "match", stroke: "name" })],
}));

// %% [markdown]
// **Exercise 3.** A receiver follows the triangle with two copies, half a chip before and half a chip after
// its best guess of the delay. When the guess is right, both give 0.5. Write the function that turns the two
// correlations into the true delay minus the guess, in chips. Take the peak to be $1 - |\tau|$.

// %%
function delayError(_before: number, _after: number): number {
  // The error is less than half a chip either way.
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: delayError,
  inputs: [[0.5, 0.5], [0.3, 0.7], [0.9, 0.1]],
  expected: (before, after) => (after - before) / 2,
  tolerance: 1e-6,
  hint: "If the signal is x later than the guess, how far is each copy from it?",
  mistakes: [
    {
      answer: (before, after) => after - before,
      why: "One rises as the other falls, so the gap grows twice as fast as the error.",
    },
    {
      answer: (before, after) => (before - after) / 2,
      why: "A later signal matches the later copy better.",
    },
  ],
  solution:
    md`The copies are $0.5 + x$ and $0.5 - x$ away, and give $0.5 - x$ and $0.5 + x$. So $x$ is half of after minus before.`,
});

// %% [markdown]
// The delay, read against the receiver's clock, becomes the pseudorange of lesson 1. Next,
// [lesson 2](02-time.ipynb) asks what time the clocks show.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | §2.2.1 | GPS signal: C/A code, correlation, BOC | `gpsCaCode`, `codeCorrelation`, `codeWaveform` | worked by hand | The code of PRN 7; The correlation; The BOC waveform |
