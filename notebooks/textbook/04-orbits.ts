// %% [markdown]
// # Lesson 4: Kepler's ellipse
//
// Around a perfect sphere, alone in space, a satellite traces one ellipse for ever. But it does not go round
// at an even pace. *Given the time, where on its ellipse is it?* Every GPS receiver answers that for each
// satellite, for each fix.
//
// The lesson follows section 3.2 of Sanz Subirana et al. (2013).

// %%
import {
  add,
  between,
  check,
  claim,
  degrees,
  difference,
  display,
  distance,
  draw,
  drawing,
  EARTH_GM,
  eccentricAnomaly,
  exercise,
  explore,
  ForceModel,
  grid,
  IntegratedOrbits,
  md,
  norm,
  orbitalPeriod,
  parameters,
  type Perturbation,
  PERTURBATIONS,
  radians,
  result,
  secularRates,
  studyData,
  summarize,
  type Time,
  timeSeries,
  trueAnomaly,
  verdicts,
} from "orbitbook";

const settings = parameters({
  sat: { value: "", label: "The satellite to follow (empty: G12, or the first)" },
  eccentricity: { value: 0.6, label: "Eccentricity of the drawn ellipse", min: 0, max: 0.95 },
});

// %% [markdown]
// ## Equal areas in equal times
//
// Half of an ellipse's length is its **semi-major axis**, $a$. The Earth is not at the centre, but $a\,e$ to one
// side, where $e$ is the **eccentricity**: 0 for a circle, and near 1 for a needle. The nearest point is the
// **perigee**. Falling toward it, the satellite speeds up, and in just such a way that the line to it sweeps equal
// areas in equal times. Each slice below takes a twelfth of a revolution.

// %%
const shape = { value: settings.eccentricity, min: 0, max: 0.95, label: "Eccentricity" };
explore({
  e: shape,
  part: { value: 0.1, min: 0, max: 1, step: 0.002, play: 8, label: "Time (revolutions)" },
}, ({ e, part }) => {
  const earth = [e, 0], b = Math.sqrt(1 - e * e);
  const at = (part: number) => {
    const E = eccentricAnomaly(2 * Math.PI * part, e);
    return [Math.cos(E), b * Math.sin(E)];
  };
  const slice = (k: number) => Array.from({ length: 41 }, (_, j) => at((k + j / 40) / 12));
  const marks = [
    [0, 2, 4, 6, 8, 10].map((k) =>
      draw.line([earth, ...slice(k)], { closed: true, fill: true, color: "sky", width: 0.5 })
    ),
    draw.ellipse([0, 0], [1, b], { color: "blue" }),
    draw.line([earth, at(part)], { color: "red" }),
    draw.point(earth, { label: "Earth" }),
    draw.point([1, 0], { shape: "ring", label: "Perigee", side: "right" }),
    draw.point(at(part), { shape: "satellite" }),
  ];
  return drawing({ title: "Twelve slices of equal area", x: [-1.4, 1.5], y: [-1.1, 1.1], marks });
}, { fromData: false });

// %% [markdown]
// The time for a revolution, the **period** $P$, depends on $a$ alone. On a circle, gravity $\mu/a^2$ must supply the
// acceleration $n^2 a$, where $n$ is the angular rate, and $\mu$ is the Earth's mass times the constant of gravity.
// The result holds for ellipses too, with $n$ as the average rate, the **mean motion**:
//
// $$ n = \sqrt{\frac{\mu}{a^3}}, \qquad P = \frac{2\pi}{n} $$

// %%
const MU = 3.986004418e14; // m³/s²
const a = 26_560e3; // GPS, m
const n = Math.sqrt(MU / a ** 3);
check("The period", 2 * Math.PI / n, orbitalPeriod(a), 1e-6);
display({ "GPS's period (h)": 2 * Math.PI / n / 3600, "its speed (m/s)": n * a }, {
  digits: 3,
  fromData: false,
});

// %% [markdown]
// **Exercise 1.** Galileo's satellites go round 17 times in 10 turns of the Earth, each of 86,164 s. What is their
// semi-major axis, in km?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: Math.cbrt(EARTH_GM * (861_640 / 17 / (2 * Math.PI)) ** 2) / 1000,
  unit: "km",
  tolerance: 5,
  hint: "Find the period, then n, then a.",
  mistakes: [{
    answer: Math.cbrt(EARTH_GM * (864_000 / 17 / (2 * Math.PI)) ** 2) / 1000,
    why: "A turn of the Earth takes less than 24 hours.",
  }],
  solution:
    md`$P$ = 50,685 s, so $n = 1.23966 \times 10^{-4}$ rad/s, and $a = (\mu/n^2)^{1/3}$ = 29,600 km.`,
});

// %% [markdown]
// ## Three angles
//
// For historical reasons, an angle from perigee is called an **anomaly**. There are three.
//
// - The **true anomaly** $\nu$ is the one we want: the satellite's direction, seen from the Earth.
// - The **mean anomaly** $M = n\,t$ is the one we have. It is only the time since perigee, dressed up as an angle.
// - The **eccentric anomaly** $E$ joins them. An ellipse is a squashed circle. Undo the squashing, and $E$ is the
//   satellite's direction from the centre.

// %%
explore({
  e: shape,
  meanDeg: { value: 50, min: 0, max: 359, play: 10, label: "Mean anomaly (°)" },
}, ({ e, meanDeg }) => {
  const M = radians(meanDeg), E = eccentricAnomaly(M, e), b = Math.sqrt(1 - e * e);
  const centre = [0, 0], earth = [e, 0], ahead = [2, 0], sat = [Math.cos(E), b * Math.sin(E)];
  const hand = (from: number[], to: number[], label: string, color: string, radius: number) => [
    draw.line([from, to], { color }),
    draw.angle(from, ahead, to, { turn: "anticlockwise", label, color, radius }),
  ];
  const marks = [
    draw.ellipse(centre, 1, { faint: true }),
    draw.ellipse(centre, [1, b], { color: "blue" }),
    draw.line([[-1, 0], [1, 0]], { faint: true }),
    draw.line([[sat[0], 0], [sat[0], Math.sin(E)]], { dashed: true, faint: true }),
    hand(centre, [Math.cos(M), Math.sin(M)], "M", "orange", 62),
    hand(centre, [Math.cos(E), Math.sin(E)], "E", "green", 30),
    hand(earth, sat, "ν", "red", 22),
    draw.point(earth, { label: "Earth", side: "below" }),
    draw.point(sat, { shape: "satellite" }),
  ];
  return [
    drawing({ title: "The three anomalies", x: [-1.4, 1.5], y: [-1.1, 1.1], marks }),
    md`$E$ is **${degrees(E).toFixed(1)}°**, and $\nu$ is **${
      degrees(trueAnomaly(E, e)).toFixed(1)
    }°**.`,
  ];
}, { fromData: false });

// %% [markdown]
// ## Kepler's equation
//
// On the circle, with $a = 1$, the area swept from the Earth is a sector of area $E/2$, less the triangle between
// the centre, the Earth and the satellite's point on the circle, of area $\tfrac12 e \sin E$. Squashing shrinks all areas alike, so this
// area too grows evenly, as $M/2$:
//
// $$ M = E - e \sin E $$
//
// No finite formula solves that for $E$. **Newton's method** does it by steps: see by how much a guess misses, and
// divide by the slope, $1 - e\cos E$, to learn how far to move. With $E$ known, the drawing gives the position from
// the Earth, and so $\nu$:
//
// $$ x = a\,(\cos E - e), \qquad y = a\sqrt{1 - e^2}\,\sin E, \qquad \nu = \operatorname{atan2}(y, x) $$

// %%
function solveKepler(M: number, e: number, steps: number): number {
  let E = e < 0.8 ? M : Math.PI; // On a thin ellipse, a start at M can overshoot wildly.
  for (let step = 0; step < steps; step++) {
    const miss = E - e * Math.sin(E) - M;
    E -= miss / (1 - e * Math.cos(E));
  }
  return E;
}

const e = settings.eccentricity, M = radians(50);
const E = solveKepler(M, e, 8);
const nu = Math.atan2(Math.sqrt(1 - e * e) * Math.sin(E), Math.cos(E) - e);
check("The eccentric anomaly", E, eccentricAnomaly(M, e), 1e-12);
check("The true anomaly", nu, trueAnomaly(E, e), 1e-12);

const missed = (e: number, steps: number) =>
  a * Math.abs(solveKepler(M, e, steps) - eccentricAnomaly(M, e));
display(
  [0, 1, 2, 3, 4, 5].map((steps) => ({
    steps,
    "your e": missed(e, steps),
    "e = 0.02": missed(0.02, steps),
  })),
  {
    caption: "What the error in E is worth on an orbit of GPS's size (m)",
    digits: { "your e": 4, "e = 0.02": 4 },
    fromData: false,
  },
);

// %% [markdown]
// Once it is close, each step doubles the number of right digits. GPS's eccentricities are about 0.02 at most, so
// two or three steps are enough.
//
// **Exercise 2.** On an orbit with $e = 0.5$, what share of the period passes between perigee and $E = 90°$, the end
// of the short axis? Give a fraction between 0 and 1.

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: (Math.PI / 2 - 0.5) / (2 * Math.PI),
  tolerance: 0.002,
  hint: "Kepler's equation needs radians. A whole period is M = 2π.",
  mistakes: [
    { answer: 0.25, why: "That is a quarter of the way, but it is the fast quarter." },
    { answer: (Math.PI / 2 + 0.5) / (2 * Math.PI), why: "The sine term is subtracted." },
  ],
  solution: md`$M = \pi/2 - 0.5 = 1.071$, and $1.071 / 2\pi = 0.170$.`,
});

// %% [markdown]
// **Exercise 3.** Write a function for the satellite's distance from the Earth's centre, in metres, given $a$ in metres,
// $e$, and the mean anomaly in radians.

// %%
function radius(_a: number, _e: number, _M: number): number {
  // You may call solveKepler.
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: radius,
  inputs: [[26_560e3, 0.02, 0], [26_560e3, 0.02, 1.5], [27_977e3, 0.16, 4]],
  expected: (a, e, M) => a * (1 - e * Math.cos(eccentricAnomaly(M, e))),
  unit: "m",
  tolerance: 1,
  hint: "Find E, and then x and y.",
  mistakes: [{
    answer: (a, e, M) => a * (1 - e * Math.cos(M)),
    why: "That has M in the place of E.",
  }],
  solution: md`Solve for $E$. Then $\sqrt{x^2 + y^2}$ simplifies to $a\,(1 - e\cos E)$.`,
});

// %% [markdown]
// ## How far can Kepler be trusted?
//
// Start an ellipse from a satellite's position and velocity, and compare it with where the satellite then went,
// according to a **precise orbit**, which is measured afterwards to a few centimetres.

// %%
const data = await studyData({
  dataset: "gps-almanac-2019-04",
  companions: ["common"],
  needs: ["orbits"],
  wants: ["earth-orientation"],
  systems: ["G"],
});
void data.chooseDays(["orbits"], "G");
const precise = data.preciseOrbits({ sats: ["G", settings.sat || "G"] });
const start = data.within(precise.epochs).at(0).plus(3600);
const flying = precise.sats.filter((one) =>
  precise.at(one, start) && precise.at(one, start.plus(3600))
);
const sat = data.satellite(settings.sat, flying, `a precise orbit from ${start}`, "G12");

// %%
const from = (sat: string) => ({
  sat,
  time: start,
  ...precise.at(sat, start)!,
  radiation: { direct: 1e-7 },
});
const fly = (sats: string[], perturbations: Perturbation[]) =>
  new IntegratedOrbits(sats.map(from), { forces: new ForceModel({ perturbations }), step: 450 });
const day = grid({ from: start, days: 0.9, step: 900 });
display(timeSeries(difference(fly([sat], []).states(day), precise.states(day, sat)), {
  title: `Kepler's ellipse misses ${sat}`,
  value: "dr",
  label: "Distance from the precise orbit (m)",
}));

// %% [markdown]
// The miss comes from **perturbations**: the pull of the Earth's bulge (called J2) and of its finer lumps (the other
// harmonics), the Sun and the Moon, their tides, and the push of sunlight. Lesson 4c works the largest by hand.
//
// ## For a second reading: the textbook's tables
//
// This part is easier after lesson 4c. The library reruns the textbook's figures for the perturbations. First, the
// bulge slowly moves an orbit's perigee, and its *node*, where it crosses the equator northward.

// %%
const perYear = (rate: number) => degrees(rate) * 365.25 * 86_400;
result(
  "drifts",
  ([
    ["GPS", 26_560, 55, -14.16, 7.96],
    ["BeiDou", 27_906, 55, -11.91, 6.69],
    ["Galileo", 29_600, 56, -9.44, 4.76],
    ["GLONASS", 25_480, 64.8, -12.15, -1.34],
  ] as const).map(([system, km, tiltDeg, book_node, book_perigee]) => {
    const { node, perigee } = secularRates({ a: 1000 * km, e: 0, inclination: radians(tiltDeg) });
    return { system, node: perYear(node), book_node, perigee: perYear(perigee), book_perigee };
  }),
  { caption: "Degrees a year, beside the book's Tables 3.5 and 3.6", digits: 2, fromData: false },
);

// %% [markdown]
// Second, its Table 3.7 gives each force's size for GPS, and its effect. We leave out one force at a time, for a few
// satellites, and take the median. The table gives orders of magnitude, so a figure holds within a factor of two of
// its value or range. The book does not say how its orbits start, which matters: from one state, as here, a missing
// force also changes the period, and that error piles up. A miss below is therefore no error of the book's.

// %%
const some = flying.filter((name) => name[0] === "G").filter((_, k) => k % 6 === 0);
const complete = fly(some, [...PERTURBATIONS]), forces = new ForceModel();
const median = (value: (sat: string) => number) => summarize(some.map(value)).median;
const roughly = (...book: number[]) => ({
  ...between(book[0] / 2, 2 * book.at(-1)!),
  published: book.join(" to "),
});
const claims = ([
  ["J2", ["j2"], 5e-5, [2000], [14_000]],
  ["Other harmonics", ["harmonics"], 3e-7, [50, 80], [100, 1500]],
  ["Sun and Moon", ["sun", "moon"], 5e-6, [5, 150], [1000, 3000]],
  ["Tides", ["tides"], 1e-9, [], [0.5, 1]],
  ["Sunlight", ["radiation"], 1e-7, [5, 10], [100, 800]],
] as [string, Perturbation[], number, number[], number[]][]).flatMap(
  ([force, names, size, soon, late]) => {
    const partial = fly(some, PERTURBATIONS.filter((name) => !names.includes(name)));
    const effect = (time: Time) =>
      median((sat) => distance(partial.at(sat, time)!.position, complete.at(sat, time)!.position));
    const pull = ({ position, radiation }: ReturnType<typeof from>) =>
      norm(names.map((name) => forces.perturbation(name, position, start, radiation)).reduce(add));
    return [
      claim(`${force}: size (m/s²)`, median((sat) => pull(from(sat))), roughly(size)),
      soon.length
        ? claim(`${force}: after 3 h (m)`, effect(start.plus(3 * 3600)), roughly(...soon))
        : [],
      claim(`${force}: after 3 days (m)`, effect(start.plus(3 * 86_400)), roughly(...late)),
    ].flat();
  },
);
result("perturbations", verdicts(claims), { caption: "Table 3.7 beside this run", key: true });

// %% [markdown]
// ## Something to change
//
// Set `eccentricity` to 0.02, and see whether you can tell GPS's orbit from a circle. Then set it to 0.95, and count
// Newton's steps.
//
// Our ellipse still lies flat on the page. Next, [lesson 4b](04b-orbital-elements.ipynb) sets it in space.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 3.10–12 | Two bodies, Kepler's equation | `eccentricAnomaly`, `trueAnomaly`, `orbitalPeriod` | worked by hand | The period; The eccentric anomaly; The true anomaly |
