// %% [markdown]
// # Lesson 5c: Between the rows of a table
//
// The best orbits and clocks are worked out afterwards, from hundreds of stations, and published as tables. An orbit's
// rows may be 15 minutes apart, in which a satellite flies over 3,000 km. *Can we know where it was in between to a
// centimetre? And does the same trick work for its clock?*
//
// The lesson follows section 3.3.3 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS Data
// Processing*, volume I.

// %%
import {
  add,
  atMost,
  chart,
  check,
  claim,
  display,
  distance,
  draw,
  drawing,
  exercise,
  explore,
  fitIntegratedOrbit,
  grid,
  IntegratedOrbits,
  lagrangeWeights,
  md,
  parameters,
  Plot,
  PreciseClocks,
  result,
  scale,
  SPEED_OF_LIGHT,
  studyData,
  summarize,
  type Vec3,
  verdicts,
} from "orbitbook";

const settings = parameters({
  sat: { value: "", label: "The satellite (empty: the first of GPS)" },
});
const data = await studyData({
  dataset: "day-2023-001",
  needs: ["orbits"],
  wants: ["clocks"],
  systems: ["G"],
});
const [date] = data.chooseDays(["orbits"], "G", 1), precise = data.preciseOrbits();
const day = precise.states(grid({ from: date, days: 1, step: 900 }), "G");
const clockTable =
  [...data.optional("rinex-clock"), ...precise.products].find(({ sats, epochs }) =>
    sats.some((sat) => sat[0] === "G") && epochs.at(epochs.length >> 1).date() === date
  ) ?? precise.products[0];
const clocks = new PreciseClocks(clockTable), midnight = day.epochs.at(0);
const whole = day.sats.filter((sat) =>
  [...day.epochs].every((_, k) => day.at(sat, k)) &&
  clocks.at(sat, clockTable.epochs.at(0).plus(10))
);
const sat = data.satellite(settings.sat, whole, "a precise GPS clock and a whole day of orbit");

// %% [markdown]
// Two points fix a straight line, three a parabola, and $n$ points a polynomial of degree $n - 1$. Here the rows are
// 90 minutes apart, so that you can see the error. Use more of them, and watch the curve settle onto the orbit
// between the rows, and leave it beyond them.

// %%
const onOrbit = (hours: number) =>
  [Math.sin, Math.cos].map((wave) => 26_560 * wave(hours * Math.PI / 6));
explore({
  count: { value: 3, min: 2, max: 8, step: 1, label: "Rows used" },
}, ({ count }) => {
  const times = Array.from({ length: count }, (_, k) => 1.5 * (k - Math.floor(count / 2) + 0.5));
  const curve = (t: number) =>
    [0, 1].map((axis) =>
      lagrangeWeights(times, t).value.reduce((sum, w, k) => sum + w * onOrbit(times[k])[axis], 0)
    );
  const km = Math.hypot(curve(0)[0], curve(0)[1] - 26_560);
  return [
    drawing({
      ...{ title: "A polynomial through the rows", x: [-45e3, 45e3], y: [-34e3, 34e3] },
      marks: [
        draw.ellipse([0, 0], 6378, { fill: true, color: "sky", label: "Earth" }),
        draw.ellipse([0, 0], 26_560, { faint: true }),
        draw.curve(curve, [-6, 6], { color: "red" }),
        ...times.map((t) => draw.point(onOrbit(t), { color: "blue" })),
        draw.point(onOrbit(0), { shape: "satellite" }),
      ],
    }),
    md`At the satellite, halfway between two rows, it is off by **${
      Number(km.toPrecision(3))
    } km**.`,
  ];
}, { lead: true, fromData: false });

// %% [markdown]
// ## Lagrange's weights
//
// To **interpolate** is to find a value between the rows. Lagrange's way needs no equations to be solved. For each row
// $j$, build a polynomial $w_j$ that is 1 at its own time $t_j$ and 0 at every other row's. A product does it, since
// each factor is 0 at one other row, and all are 1 at $t_j$. Then add the rows' values, each times its **weight**:
//
// $$ w_j(t) = \prod_{m \ne j} \frac{t - t_m}{t_j - t_m}, \qquad \mathbf r(t) = \sum_j w_j(t)\,\mathbf r_j $$

// %%
function weight(times: number[], j: number, t: number): number {
  let product = 1;
  for (let m = 0; m < times.length; m++) {
    if (m !== j) product *= (t - times[m]) / (times[j] - times[m]);
  }
  return product;
}

function interpolate(times: number[], positions: Vec3[], t: number): Vec3 {
  return positions.map((position, j) => scale(position, weight(times, j, t))).reduce(add);
}

// %% [markdown]
// Choose a row, and see its weight pass through 1 and the zeros. Notice how a middle row's weight swings near the ends
// of the table: any error in that row is magnified there.

// %%
const ten = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
explore({
  row: { value: 5, min: 1, max: 10, step: 1, label: "Row" },
}, ({ row }) =>
  chart({
    title: "The weight of one row among ten",
    x: { label: "Time, in rows", domain: [0.5, 10.5], ticks: ten },
    y: { label: "Weight", domain: [-5, 5], grid: true },
    marks: [
      draw.curve((t) => [t, weight(ten, row - 1, t)], [0.9, 10.1], { color: "red" }),
      ...ten.map((t) => draw.point([t, Number(t === row)], { color: "blue" })),
    ],
  }), { fromData: false });

// %% [markdown]
// **Exercise 1.** A coordinate is 100, 400 and 500 km at 0, 15 and 30 minutes. What does the polynomial through all
// three give at 7.5 minutes, in km?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: lagrangeWeights([0, 15, 30], 7.5).value.reduce(
    (sum, w, k) => sum + w * [100, 400, 500][k],
    0,
  ),
  unit: "km",
  tolerance: 0.5,
  hint: "Work out the three weights. They must add up to 1.",
  mistakes: [
    { answer: 250, why: "That is the straight line through the first two rows." },
    { answer: 400, why: "The third weight is negative." },
  ],
  solution:
    md`The weights are $\tfrac38$, $\tfrac34$ and $-\tfrac18$, so it is 37.5 + 300 − 62.5 = 275 km.`,
});

// %% [markdown]
// Now a satellite's own table, which comes in a format called **SP3**. We take twelve rows around noon, 15 minutes apart,
// and ask for a time between the middle two.

// %%
const rows = Array.from({ length: 12 }, (_, k) => 43 + k);
const times = rows.map((row) => 900 * row),
  positions = rows.map((row) => day.at(sat, row)!.position);
const t = 43_200 + 300, truth = precise.at(sat, midnight.plus(t))!.position;
check(
  "Each weight",
  times.map((_, j) => weight(times, j, t)),
  lagrangeWeights(times, t).value,
  1e-12,
);
check("The interpolated position", interpolate(times, positions, t), truth, 0.02);
const straight = interpolate(times.slice(5, 7), positions.slice(5, 7), t);
display(
  md`A straight line between the middle two rows would be **${
    (distance(straight, truth) / 1000).toFixed(0)
  } km** off.`,
);

// %% [markdown]
// ## How many rows?
//
// To measure the error everywhere we need the truth between the rows. So we fit a smooth orbit to the day (lesson 4c),
// tabulate it to the millimetre as SP3 does, and interpolate that table. Change its spacing.

// %%
const smooth = new IntegratedOrbits([fitIntegratedOrbit(day, sat).model])
  .states(grid({ from: midnight, step: 150, count: 570 }), sat);
const exact = (seconds: number) => smooth.at(sat, seconds / 150)!.position;
const toMillimetre = (metres: number) => Math.round(1000 * metres) / 1000;

function rmsError(count: number, spacing: number, place: number): number {
  return summarize([0, 2, 4, 6, 8, 10].map((hour) => {
    const times = Array.from({ length: count }, (_, j) => 3600 * hour + j * spacing);
    const table = times.map(exact).map((
      [x, y, z],
    ): Vec3 => [toMillimetre(x), toMillimetre(y), toMillimetre(z)]);
    const t = times[0] + place * spacing;
    return distance(interpolate(times, table, t), exact(t));
  })).rms;
}

explore({
  minutes: { value: 15, min: 5, max: 45, step: 5, label: "Spacing of the rows (min)" },
}, ({ minutes }) => {
  const errors = Array.from({ length: 15 }, (_, k) => k + 2).flatMap((count) =>
    Object.entries({
      "in the middle": Math.floor(count / 2) - 0.5,
      "between the last two rows": count - 1.5,
      "one row past the end": count,
    }).map(([where, place]) => ({ count, where, error: rmsError(count, 60 * minutes, place) }))
  );
  return chart({
    title: "The error of an interpolated orbit",
    x: { label: "Rows used" },
    y: {
      label: "RMS error (m), logarithmic",
      type: "log",
      domain: [1e-4, 1e7],
      tickFormat: ".0e",
      grid: true,
    },
    marks: [Plot.line(errors, { x: "count", y: "error", stroke: "where", marker: true })],
  });
});

// %% [markdown]
// More rows help until the table's rounding takes over. Near the end of the table they then do harm, through those
// swinging weights. That is why, to work near midnight, you load the neighbouring day too.
//
// **Exercise 2.** Four evenly spaced rows are each rounded by up to 0.5 mm. At worst, how many millimetres does that
// put into the value one row past the end?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 0.5 * lagrangeWeights([0, 1, 2, 3], 4).value.reduce((sum, w) => sum + Math.abs(w), 0),
  unit: "mm",
  tolerance: 0.05,
  hint: "Find the weights of rows at 0, 1, 2 and 3 for t = 4. Each rounding may have either sign.",
  mistakes: [{
    answer: 0.5,
    why: "The weights add up to 1 only with their signs, and errors need not share a sign.",
  }],
  solution:
    md`The weights are −1, 4, −6 and 4. At worst every error has its weight's sign: 15 × 0.5 = 7.5 mm.`,
});

// %% [markdown]
// ## Clocks are not smooth
//
// An orbit obeys forces that change slowly. A clock's error is largely a **random walk**: at each instant it takes a small step
// that owes nothing to the last. No polynomial can know what it did between two rows, so we draw a straight line,
// which is Lagrange's formula for two rows:
//
// $$ \delta t(t) = \delta t_0 + (\delta t_1 - \delta t_0)\,\frac{t - t_0}{t_1 - t_0} $$

// %%
const { epochs, sats, columns } = clockTable, step = epochs.at(1).since(epochs.at(0));
const clockOf = (sat: string) =>
  Array.from(
    epochs,
    (_, k) => SPEED_OF_LIGHT * columns.clock[sats.indexOf(sat) * epochs.length + k],
  );

/** The line between every `skip`th value, at a row that may have a fraction. */
function line(values: number[], skip: number, row: number): number {
  const before = skip * Math.floor(row / skip), after = before + skip;
  return values[before] + (values[after] - values[before]) * (row - before) / skip;
}

const clock = clockOf(sat);
const first = clock.findIndex((metres, k) => Number.isFinite(metres + clock[k + 1]));
const library = clocks.at(sat, epochs.at(first).plus(0.3 * step));
check(
  "The interpolated clock",
  line(clock, 1, first + 0.3),
  library && SPEED_OF_LIGHT * library.clock,
  1e-6,
);

// %% [markdown]
// The blue curve is the clock as a range, with its steady drift taken out. Keep fewer of its rows, and see what the
// lines between them miss.

// %%
const last = Math.min(240, clock.length - first - 1), part = clock.slice(first, first + last + 1);
const drift = (part.findLast(Number.isFinite)! - part[0]) / part.findLastIndex(Number.isFinite);
const wander = part.map((metres, k) => 100 * (metres - part[0] - drift * k));
explore({
  skip: { value: 30, min: 2, max: 60, step: 1, label: "Keep one row in" },
}, ({ skip }) => {
  const misses = summarize(wander.map((cm, k) => line(wander, skip, k) - cm));
  const points = wander.map((cm, k) => [k * step / 60, cm]);
  return [
    chart({
      title: `The clock of ${sat}, and lines between some of its rows`,
      x: { label: "Time (min)" },
      y: { label: "Clock less its drift (cm)", grid: true },
      marks: [
        draw.line(points, { color: "blue" }),
        draw.line(points.filter((_, k) => k % skip === 0), { color: "red" }),
      ],
    }),
    md`With rows ${skip * step / 60} min apart, the lines miss by **${
      misses.rms.toFixed(1)
    } cm** RMS.`,
  ];
});

// %% [markdown]
// Only a denser table helps, which is why clocks have files of their own, with a row every 30 s. The book says that a
// line is then good to a few centimetres, which we read as 5. We can test it only by leaving rows out, so we ask it of
// rows 60 s apart, halfway between them, for the worst GPS satellite. Clocks differ greatly, so that one may miss
// by far more than the one above.

// %%
const gps = sats.filter((sat) => sat[0] === "G");
const halfway = gps.map(clockOf).map((values) =>
  100 * summarize(values.map((metres, k) => k % 2 ? line(values, 2, k) - metres : NaN)).rms
);
const worst = summarize(halfway).max;
display(
  md`The worst is ${gps[halfway.indexOf(worst)]}. Put it in the setting \`sat\` to see its clock.`,
);
result(
  "verdicts",
  verdicts([
    claim(
      `A line between clock rows ${2 * step} s apart, RMS (cm)`,
      worst,
      atMost(5),
      { testable: step === 30 },
    ),
  ]),
  { caption: "Section 3.3.3 beside this run" },
);

// %% [markdown]
// **Exercise 3.** Precise clocks leave out the relativistic term of lesson 5, and a table has no $e$ or $E$ to compute it
// from. But it also equals $-2\,\mathbf r \cdot \mathbf v / c^2$. A satellite's position is `before` half a second before
// the instant, and `after` half a second after it. Write the function that gives the term as a range, in metres.

// %%
function relativityMetres(_before: number[], _after: number[]): number {
  // Each is [x, y, z] in metres. SPEED_OF_LIGHT is in m/s.
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: relativityMetres,
  inputs: [
    [[26_000_000, -1900, 0], [26_000_040, 1900, 0]],
    [[15_000_000, 10_000_000, 19_000_000], [15_002_000, 10_000_700, 18_998_000]],
  ],
  expected: (a, b) => -(Math.hypot(...b) ** 2 - Math.hypot(...a) ** 2) / SPEED_OF_LIGHT,
  unit: "m",
  tolerance: 0.001,
  hint: "The position is the mean of the two, and the velocity follows from their difference.",
  mistakes: [{
    answer: (a, b) => -(Math.hypot(...b) ** 2 - Math.hypot(...a) ** 2) / SPEED_OF_LIGHT ** 2,
    why: "That is in seconds. A range is c times as much.",
  }],
  solution: "With r = (before + after) / 2 and v = after − before, return −2 (r · v) / c.",
});

// %% [markdown]
// Next, [lesson 5d](05d-navigation-message.ipynb) goes back to the broadcast numbers, and reads them from the bits.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 3.25 | Lagrange interpolation of orbits | `lagrangeWeights`, `PreciseOrbits` | worked by hand | Each weight; The interpolated position |
// | §3.3.3 | Linear interpolation of clocks | `PreciseClocks` | worked by hand | The interpolated clock |
