// %% [markdown]
// # Lesson 5b: GLONASS, an orbit in steps
//
// A GLONASS satellite sends no ellipse for its ephemeris. Every half hour it says where it is and how fast it moves,
// and leaves the physics to you. *How do you get from there to its position a quarter of an hour later?*
//
// The lesson follows section 3.3.2 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS Data
// Processing*, volume I.

// %%
import {
  chart,
  check,
  display,
  distance,
  draw,
  drawing,
  exercise,
  explore,
  GLONASS_CONSTANTS,
  glonassState,
  isGlonass,
  md,
  meanSiderealTime,
  parameters,
  Plot,
  rotateZ,
  SPEED_OF_LIGHT,
  studyData,
  type Vec3,
} from "orbitbook";

const settings = parameters({
  sat: { value: "", label: "The GLONASS satellite (empty: the first)" },
});
const data = await studyData({
  dataset: "glonass-2009-04-01",
  needs: ["broadcast", "orbits"],
  systems: ["R"],
});
const [date] = data.chooseDays(["broadcast", "orbits"], "R", 1), precise = data.preciseOrbits();
const usable = data.broadcastOrbits().records.filter(isGlonass).filter(({ sat, toe, health }) =>
  toe.date() === date && health === 0 && precise.at(sat, toe.plus(900))
);
const having = "both healthy GLONASS records and a precise orbit";
const sat = data.satellite(settings.sat, usable.map(({ sat }) => sat).sort(), having);
const own = usable.filter((one) => one.sat === sat), record = own[own.length >> 1];

// %% [markdown]
// The plainest way is **Euler's**: go straight on for a short time, let gravity change the velocity, and repeat. Each
// straight step leaves the curve on the outside. Take more and shorter steps, and see how slowly that gets better.

// %%
const { gm, earthRate, radius, j2 } = GLONASS_CONSTANTS;
const R = 25_510e3, speed = Math.sqrt(gm / R);
const onCircle = (t: number) => [R * Math.cos(speed * t / R), R * Math.sin(speed * t / R)];
const scene = [
  draw.ellipse([0, 0], radius, { fill: true, color: "sky", label: "Earth" }),
  draw.ellipse([0, 0], R, { faint: true }),
];
explore({
  steps: { value: 8, min: 6, max: 200, step: 1, label: "Steps in four hours" },
}, ({ steps }) => {
  const h = 14_400 / steps, path = [[R, 0]];
  for (let k = 0, vx = 0, vy = speed; k < steps; k++) {
    const [x, y] = path[k], pull = -gm / Math.hypot(x, y) ** 3;
    path.push([x + h * vx, y + h * vy]);
    [vx, vy] = [vx + h * pull * x, vy + h * pull * y];
  }
  const end = path[steps], truth = onCircle(14_400);
  const km = Math.hypot(end[0] - truth[0], end[1] - truth[1]) / 1000;
  return [
    drawing({
      ...{ title: "Straight steps along an orbit", x: [-35e6, 35e6], y: [-8e6, 48e6] },
      marks: [
        ...scene,
        draw.line(path, { color: "red" }),
        draw.point(end, { color: "red", label: "Euler" }),
        draw.point(truth, { shape: "satellite", label: "True" }),
      ],
    }),
    md`Steps of ${h.toFixed(0)} s end **${km.toFixed(0)} km** from the satellite.`,
  ];
}, { lead: true, fromData: false });

// %% [markdown]
// ## What the satellite sends
//
// The position and the velocity together are the **state**, six numbers. Three more give the small pull of the Sun and
// the Moon, which we hold constant. All are on axes fixed to the Earth, at the reference time `toe`.

// %%
display(
  ["x", "y", "z"].map((axis, k) => ({
    axis,
    "position (km)": record.position[k] / 1000,
    "velocity (m/s)": record.velocity[k],
    "Sun and Moon (µm/s²)": 1e6 * record.acceleration[k],
  })),
  { caption: `${sat} at ${record.toe}`, digits: 3 },
);

// %% [markdown]
// ## Stop the axes turning
//
// Newton's law holds on axes that do not turn. So we first turn each vector about $z$ by Greenwich sidereal time
// $\theta$ (lesson 2b), the angle through which Greenwich has come round. That turn is $\mathbf R(\theta)$.
// The velocity also gains the motion of the
// Earth-fixed axes themselves, which turn at the rate $\omega_E$:
//
// $$ \mathbf r = \mathbf R(\theta)\,\mathbf r_\text{sent}, \qquad
// \mathbf v = \mathbf R(\theta)\,\mathbf v_\text{sent} + \omega_E\,(-y,\ x,\ 0) $$

// %%
const theta = meanSiderealTime(record.toe);
const [x0, y0, z0] = rotateZ(record.position, theta);
const [vx0, vy0, vz0] = rotateZ(record.velocity, theta);
const start = [x0, y0, z0, vx0 - earthRate * y0, vy0 + earthRate * x0, vz0];
const lunisolar = rotateZ(record.acceleration, theta);

// %% [markdown]
// **Exercise 1.** A satellite is over the equator, 25,510 km from the Earth's centre. It sends a velocity of 3,577 m/s
// north and 177 m/s west. What is its speed on axes that do not turn, in m/s? Take $\omega_E = 7.292 \times 10^{-5}$ rad/s.

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: Math.hypot(3577, earthRate * 25_510e3 - 177),
  unit: "m/s",
  tolerance: 5,
  hint: "How fast, and which way, does a point move that is fixed to the Earth's axes out there?",
  mistakes: [
    { answer: Math.hypot(3577, 177), why: "That is its speed on the turning axes." },
    { answer: Math.hypot(3577, earthRate * 25_510e3 + 177), why: "The axes move east, not west." },
  ],
  solution:
    md`The axes add $\omega_E r$ = 1,860 m/s east, which leaves 1,683 m/s east. With 3,577 north, that is 3,953 m/s.`,
});

// %% [markdown]
// ## The slope of the state
//
// The position changes at the rate of the velocity, and the velocity at that of the acceleration. Call these six rates
// the **slope** $\mathbf F(\mathbf Y)$ of the state $\mathbf Y$. The acceleration has three parts: a round Earth, its
// bulge $J_2$ (lesson 4c), and the Sun and Moon's $(a_x, a_y, a_z)$. With the Earth's radius $a_E$:
//
// $$ \ddot x = -\frac{\mu}{r^3}\,x\,\Big[1 + \tfrac32 J_2 \frac{a_E^2}{r^2}\Big(1 - 5\frac{z^2}{r^2}\Big)\Big] + a_x $$
//
// The same holds for $y$. For $z$, the 1 in the round brackets becomes a 3.

// %%
type Slope = (state: number[]) => number[];

const slopeWith = (j2: number, [ax, ay, az]: Vec3): Slope => ([x, y, z, vx, vy, vz]) => {
  const r = Math.hypot(x, y, z), round = -gm / r ** 3;
  const bulge = 1.5 * j2 * (radius / r) ** 2, polar = 5 * (z / r) ** 2;
  const sideways = round * (1 + bulge * (1 - polar)), upward = round * (1 + bulge * (3 - polar));
  return [vx, vy, vz, sideways * x + ax, sideways * y + ay, upward * z + az];
};

// %% [markdown]
// ## Look four times, step once
//
// Euler's fault is to use the slope at the start for the whole step $h$. The **Runge–Kutta** method tries four: at the
// start, twice in the middle, and at the end. Each trial point is reached with the slope before it. The step then
// takes a weighted mean:
//
// $$
// \begin{aligned}
// \mathbf K_1 &= \mathbf F(\mathbf Y) & \mathbf K_2 &= \mathbf F(\mathbf Y + \tfrac h2 \mathbf K_1) \\
// \mathbf K_3 &= \mathbf F(\mathbf Y + \tfrac h2 \mathbf K_2) & \mathbf K_4 &= \mathbf F(\mathbf Y + h\,\mathbf K_3)
// \end{aligned}
// $$
//
// $$ \mathbf Y_\text{next} = \mathbf Y + \tfrac h6\,(\mathbf K_1 + 2\mathbf K_2 + 2\mathbf K_3 + \mathbf K_4) $$

// %%
const moved = (Y: number[], K: number[], h: number) => Y.map((value, n) => value + h * K[n]);

function rungeKutta(F: Slope, Y: number[], h: number) {
  const K1 = F(Y);
  const K2 = F(moved(Y, K1, h / 2));
  const K3 = F(moved(Y, K2, h / 2));
  const K4 = F(moved(Y, K3, h));
  const mean = K1.map((_, n) => (K1[n] + 2 * K2[n] + 2 * K3[n] + K4[n]) / 6);
  return { next: moved(Y, mean, h), slopes: [K1, K2, K3, K4] };
}

// %% [markdown]
// Here is one step, made absurdly long so that you can see its parts. Each arrow stands at a trial point, and shows the
// velocity there. No trial point after the first is on the orbit, and yet their errors nearly cancel.

// %%
explore({
  minutes: { value: 110, min: 20, max: 140, label: "Step (min)" },
}, ({ minutes }) => {
  const h = 60 * minutes, Y = [R, 0, 0, 0, speed, 0], truth = onCircle(h);
  const { next, slopes } = rungeKutta(slopeWith(0, [0, 0, 0]), Y, h);
  const trials = [Y, ...[h / 2, h / 2, h].map((time, k) => moved(Y, slopes[k], time))];
  const km = Math.hypot(next[0] - truth[0], next[1] - truth[1]) / 1000;
  return [
    drawing({
      ...{ title: "One Runge–Kutta step", x: [-8e6, 36e6], y: [-3e6, 32e6] },
      marks: [
        ...scene,
        ...trials.flatMap((at, k) => [
          draw.point(at.slice(0, 2), { color: "blue", label: `K_{${k + 1}}` }),
          draw.arrow(at.slice(0, 2), moved(at, slopes[k], 1000).slice(0, 2), { color: "blue" }),
        ]),
        draw.point(truth, { shape: "ring", size: 9, label: "True" }),
        draw.point(next.slice(0, 2), { color: "red", label: "Result" }),
      ],
    }),
    md`It ends **${Number(km.toPrecision(3))} km** from the satellite.`,
  ];
}, { fromData: false });

// %% [markdown]
// **Exercise 2.** The **midpoint** method is simpler than Runge–Kutta: it takes the whole step with $\mathbf K_2$ alone.
// Write one such step for a single number $y$ that obeys $\dot y = -y^2$.

// %%
function midpointStep(_y: number, _h: number): number {
  // The value of y after one step of length h.
  return NaN;
}

// %%
exercise({
  name: "Exercise 2",
  answer: midpointStep,
  inputs: [[1, 0.5], [2, 0.1], [0.5, -1]],
  expected: (y, h) => y - h * (y - h / 2 * y * y) ** 2,
  tolerance: 1e-9,
  hint: "The trial point only supplies a slope. The step itself starts from y.",
  mistakes: [
    { answer: (y, h) => y - h * y * y, why: "That is Euler's step, with the slope at the start." },
    { answer: (y, h) => y - h * (y - h * y * y) ** 2, why: "The trial point is half a step away." },
  ],
  solution: md`The middle is $m = y - \tfrac h2 y^2$, and the step ends at $y - h\,m^2$.`,
});

// %% [markdown]
// ## Put it together
//
// Take equal steps of at most a minute, forward or backward. Then turn the result back onto the Earth's axes, which
// have moved on by $\omega_E\,t$. The clock is a straight line, $a_0 + a_1 t$, and already holds the relativistic term.

// %%
function positionAfter(t: number, F: Slope, longest = 60): Vec3 {
  const steps = Math.ceil(Math.abs(t) / longest);
  let Y = start;
  for (let k = 0; k < steps; k++) Y = rungeKutta(F, Y, t / steps).next;
  return rotateZ([Y[0], Y[1], Y[2]], -(theta + earthRate * t));
}

const later = record.toe.plus(900), allForces = slopeWith(j2, lunisolar), none: Vec3 = [0, 0, 0];
const library = glonassState(record, later);
const earthAlone = glonassState({ ...record, acceleration: none }, later);
check(
  "The position under the Earth's pull",
  positionAfter(900, slopeWith(j2, none)),
  earthAlone.position,
  0.003,
);
check("The position with the Sun and Moon", positionAfter(900, allForces), library.position, 0.1);
check("The GLONASS clock", record.af0 + record.af1 * 900, library.clock, 1e-3 / SPEED_OF_LIGHT);

// %% [markdown]
// The second check is looser. The library stays on the turning axes and holds the Sun and Moon's pull constant on those,
// which makes up to a few centimetres of difference.
//
// How good is the result? Here it is against the precise orbit. A record is meant for the 15 minutes on each side of its
// time. Switch the forces off, and then find how long a step may be before it matters.

// %%
const truths = Array.from({ length: 41 }, (_, k) => 180 * (k - 20))
  .map((t) => ({ t, state: precise.at(sat, record.toe.plus(t)) }));
explore({
  bulge: { value: true, label: "The Earth's bulge" },
  sunAndMoon: { value: true, label: "The Sun and Moon" },
  step: { value: 60, min: 30, max: 1800, log: true, label: "Longest step (s)" },
}, ({ bulge, sunAndMoon, step }) => {
  const F = slopeWith(bulge ? j2 : 0, sunAndMoon ? lunisolar : none);
  const errors = truths.map(({ t, state }) => [
    t / 60,
    state ? distance(positionAfter(t, F, step), state.position) : NaN,
  ]);
  return chart({
    title: `One record of ${sat}, against the precise orbit`,
    x: { label: "Time from the reference time (min)", domain: [-60, 60] },
    y: {
      label: "3D error (m), logarithmic",
      type: "log",
      domain: [0.3, 3000],
      tickFormat: "~g",
      grid: true,
    },
    marks: [Plot.ruleX([-15, 15], { strokeDasharray: "4 3" }), Plot.line(errors, { clip: true })],
  });
});

// %% [markdown]
// The error at the reference time is the record's own, with the distance from the antenna to the centre of mass. No
// method can mend that. To see the method's error alone, compare long steps with very short ones:

// %%
const exact = positionAfter(900, allForces, 5);
display(
  [900, 450, 225, 112.5].map((step) => ({
    "step (s)": step,
    "error (mm)": 1000 * distance(positionAfter(900, allForces, step), exact),
  })),
  { caption: "The error of the steps, after 15 minutes", digits: 1 },
);

// %% [markdown]
// Halving the step divides the error by about $2^4$, and so the method is said to be of the **fourth order**. Euler's is
// of the first.
//
// **Exercise 3.** A fourth-order method errs by 0.8 m with steps of 300 s. What is the longest step that keeps it
// within 1 cm over the same time, in seconds?

// %%
exercise({
  name: "Exercise 3",
  answer: null,
  expected: 300 * (0.01 / 0.8) ** 0.25,
  unit: "s",
  tolerance: 2,
  hint: "To which power of the step is the error proportional?",
  mistakes: [
    { answer: 300 / 80, why: "That would hold for a method of the first order." },
    { answer: 300 / Math.sqrt(80), why: "That would hold for a method of the second order." },
  ],
  solution:
    md`The error must fall 80 times, so the step must fall $80^{1/4} = 2.99$ times, to 100 s.`,
});

// %% [markdown]
// The study `glonass-runge-kutta` compares other orders. Next, [lesson 5c](05c-precise-orbits.ipynb) opens the precise
// orbit that has been our truth.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 3.16–24 | GLONASS orbit | `glonassState`, `RungeKutta` | worked by hand | The position under the Earth's pull; The position with the Sun and Moon |
// | 5.17 | GLONASS clock | `glonassState` | worked by hand | The GLONASS clock |
