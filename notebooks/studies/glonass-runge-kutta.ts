// %% [markdown]
// # Does the Runge–Kutta order matter for GLONASS orbits?
//
// GLONASS broadcasts a position and a velocity every half hour, and the receiver integrates the equations
// of motion from there. Medjahed (2024, *A comparative study of Runge-Kutta method orders for computing
// GLONASS broadcast orbits*) tried three methods at steps of 1 s and 0.5 s. He ranked them by the
// **mismatch**: how far one record, integrated 15 minutes forward, ends from the next, integrated 15
// minutes backward. How much of that is the method's **own error**?

// %%
import {
  aq,
  atMost,
  between,
  BroadcastOrbits,
  type ButcherTableau,
  bySatellite,
  chartTime,
  check,
  claim,
  DataError,
  degrees,
  difference,
  display,
  distance,
  DORMAND_PRINCE,
  dot,
  draw,
  drawing,
  explore,
  GLONASS_CONSTANTS,
  type GlonassEphemeris,
  type GlonassIntegration,
  glonassState,
  grid,
  groundTracks,
  isGlonass,
  isHealthy,
  ITRF_TO_PZ90_02,
  lineChart,
  md,
  near,
  numbers,
  op,
  orbitAxes,
  orbits3d,
  parameters,
  Plot,
  PreciseOrbits,
  productSeries,
  progress,
  publishedTable,
  result,
  RK4,
  RK5,
  rotateZ,
  rows,
  statistics,
  studyData,
  subtract,
  summarize,
  Time,
  timeSeries,
  toAxes,
  toInertial,
  type Vec3,
  verdicts,
  warn,
  where,
} from "orbitbook";

const settings = parameters({
  sat: {
    value: "",
    label: "Satellite of Table 2 and Figure 6 (empty: R09 as in the paper, or the first)",
  },
  longSteps: {
    value: [10, 30, 60, 100, 150, 300],
    label: "Steps (s) to try beside the paper's 0.5, 1 and 20 s",
    min: 2,
    max: 900,
  },
});
const data = await studyData({
  dataset: "day-2025-001",
  formerDataset: "glonass-2009-04-01",
  companions: ["glonass-2021-04-20"],
  needs: ["broadcast"],
  wants: ["orbits"],
  systems: ["R"],
  paper: { from: "2021-04-20", days: 1 },
});
// The worked example is of the paper's day, whichever days are studied.
const [paperDay] = productSeries(data.optional("sp3"), "R09", ["2021-04-20"]);
const dates = data.chooseDays(["broadcast"], "R"), worldwide = data.worldwide();

const HALF = 900;
const records = data.broadcastOrbits().records.filter(isGlonass)
  .filter(({ toe }) => dates.includes(toe.date())).sort((a, b) => a.toe.since(b.toe));
const healthy = new Map(records.filter(isHealthy).map((one) => [`${one.sat} ${one.toe}`, one]));
const pairs = [...healthy.values()].flatMap((earlier) => {
  const { sat, toe } = earlier, later = healthy.get(`${sat} ${toe.plus(2 * HALF)}`);
  // A simulation only shows the method, and six hours of it do that in a quarter of the time.
  const wanted = !data.synthetic || toe.since(records[0].toe) < 6 * 3600;
  return later && wanted ? { sat, earlier, later, middle: toe.plus(HALF) } : [];
});
if (pairs.length === 0) {
  throw new DataError(`No two healthy GLONASS records of ${data.name} are 30 minutes apart.`);
}

type Case = { method: string; step: number };
const pick = <Row extends Case>(table: Row[], method: string, step = 1) =>
  table.find((row) => row.method === method && row.step === step)!;
const steps = [...new Set([0.5, 1, 20, ...settings.longSteps])].sort((a, b) => a - b);
const log = { type: "log", grid: true } as const,
  logError = { ...log, tickFormat: ".0e", ticks: 6 };
const curves = { value: "max_truncation", by: "method", marker: true, y: logError },
  ROUNDING = 3e-7;
/** The method with another first weight in one stage. */
const withWeight = (method: ButcherTableau, stage: number, weight: number) => (
  { ...method, a: method.a.with(stage, method.a[stage].with(0, weight)) }
);

function showFindings(summary: (Case & { mean: number; max_truncation: number })[]) {
  const rk4 = pick(summary, "rk4"),
    longest = steps.findLast((step) => pick(summary, "rk4", step).max_truncation < 1e-3);
  const nanometres = Math.ceil(
    1e9 * Math.max(rk4.max_truncation, pick(summary, "rk5").max_truncation),
  );
  const orbits = data.synthetic ? "simulated orbits" : "GLONASS orbits";
  display(
    md`At steps of 1 s the order does not matter: RK4, RK5 and RK45 give the same ${orbits} to
  **${nanometres} nanometres**. With each of them, a record integrated forward misses the next,
  integrated backward, by **${rk4.mean.toFixed(2)} m** on average (${pairs.length} pairs). So that
  mismatch belongs to the records and the force model, and the order cannot explain the decimetres by
  which Medjahed ranks the methods. His choice of RK4 stands, and it still errs by under a millimetre
  at steps of **${longest} s**.`,
    { lead: true },
  );
  display(
    lineChart(where(summary, { max_truncation: (error) => error > 0 }), {
      ...curves,
      title: "Each method's own error, against the mismatch",
      subtitle:
        "The grey band is rounding. “As printed” has one wrong weight, from our copy of the paper.",
      over: "step",
      x: { ...log, label: "Step (s)", ticks: steps },
      label: "Own error after 15 minutes (m)",
      marks: [
        Plot.axisX(steps, { text: String }),
        Plot.rect([0], { y1: 1e-9, y2: ROUNDING, fillOpacity: 0.1, fill: "currentColor" }),
        draw.line([[0.5, rk4.mean], [steps.at(-1)!, rk4.mean]], {
          dashed: true,
          label: "Mismatch",
        }),
      ],
    }),
    { lead: true },
  );
}

// %% [markdown]
// ## The answer
//
// Take every pair of healthy records of one satellite, 30 minutes apart, and integrate both to the middle by
// the paper's three methods: the classical RK4, a six-stage RK5, and Dormand and Prince's RK45 at a fixed
// step. A fourth is RK45 as our copy of the paper prints it, with 19732 in place of 19372. A method's own
// error is its largest distance from RK45 at 1 s, which is exact but for rounding. Of simulated data,
// six hours are enough.

// %%
const asPrinted = withWeight(DORMAND_PRINCE, 4, 19732 / 6561);
const METHODS: Record<string, ButcherTableau> = {
  rk4: RK4,
  rk5: RK5,
  rk45: DORMAND_PRINCE,
  "rk45-as-printed": asPrinted,
};
const plan = steps.flatMap((step) => Object.keys(METHODS).map((method) => ({ method, step })))
  .filter(({ method, step }) => METHODS[method] !== asPrinted || step >= 1);

const bar = progress("Integrating", plan.length);
const runs = plan.map(({ method, step }, k) => {
  const ends = pairs.map(({ earlier, later, middle }) =>
    [earlier, later].map((one) => glonassState(one, middle, { tableau: METHODS[method], step }))
  );
  bar.update(k + 1);
  return { method, step, ends, mismatch: ends.map(([a, b]) => distance(a.position, b.position)) };
});
bar.finish();

const exact = pick(runs, "rk45").ends.flat();
const summary = runs.map(({ method, step, ends, mismatch }) => {
  const { min, max, mean } = summarize(mismatch);
  const own = summarize(ends.flat().map((end, k) => distance(end.position, exact[k].position)));
  return { method, step, pairs: pairs.length, min, max, mean, max_truncation: own.max };
});
showFindings(summary);

// %% [markdown]
// ## The algorithm, step by step
//
// **1. The record.** This is the paper's Table 1: R09 on 20 April 2021 at 13:45 UTC. The acceleration
// $\gamma$ is only the pull of the Sun and Moon, which is held constant.

// %%
const table1 = publishedTable("medjahed-2024-table-1"), paperOnly = { fromData: false };
const [position, velocity, acceleration] = ["position", "velocity", "acceleration"]
  .map((column) => [0, 1, 2].map((axis) => 1000 * table1.get(column, axis)) as unknown as Vec3);
const r09: GlonassEphemeris = {
  ...{ sat: "R09", message: "FDMA", toe: Time.parse("2021-04-20T13:45:00 UTC") },
  ...{ position, velocity, acceleration },
  // The paper prints none of these, and the orbit does not depend on them.
  ...{ af0: 0, af1: 0, health: 0, channel: 0, ageDays: 0 },
};
const digits = { position: 8, velocity: 11 };
display(table1, { caption: "Table 1 (km, km/s and km/s²)", digits, ...paperOnly });

// %% [markdown]
// **2. The equations of motion** (equations 1 and 2). The frame turns with the Earth at the rate $\omega$,
// so centrifugal and Coriolis terms join central gravity, the Earth's bulge $J_2$ and $\gamma$. With
// $\eta_1 = GM/r^3$, $\eta_2 = \tfrac32 J_2\,GM\,a^2/r^5$ and $\eta_3 = 5z^2/r^2$, the state
// $Y = (x, y, z, \dot x, \dot y, \dot z)$ changes at the rate $f(Y)$:
//
// $$
// \begin{aligned}
// \ddot x &= -\eta_1 x - \eta_2 (1 - \eta_3)\,x + \omega^2 x + 2\omega \dot y + \gamma_x \\
// \ddot y &= -\eta_1 y - \eta_2 (1 - \eta_3)\,y + \omega^2 y - 2\omega \dot x + \gamma_y \\
// \ddot z &= -\eta_1 z - \eta_2 (3 - \eta_3)\,z + \gamma_z
// \end{aligned}
// $$

// %%
const { gm, j2, radius, earthRate } = GLONASS_CONSTANTS;
type Rate = (Y: number[]) => number[];

const motion = ([gx, gy, gz]: Vec3, w = earthRate): Rate => ([x, y, z, vx, vy, vz]) => {
  const r2 = x * x + y * y + z * z, eta1 = gm / (r2 * Math.sqrt(r2));
  const eta2 = 1.5 * j2 * eta1 * radius * radius / r2, eta3 = 5 * z * z / r2;
  const ax = -eta1 * x - eta2 * (1 - eta3) * x + w * w * x + 2 * w * vy + gx;
  const ay = -eta1 * y - eta2 * (1 - eta3) * y + w * w * y - 2 * w * vx + gy;
  const az = -eta1 * z - eta2 * (3 - eta3) * z + gz;
  return [vx, vy, vz, ax, ay, az];
};
const stateOf = (one: { position: Vec3; velocity: Vec3 }) => [...one.position, ...one.velocity];

// %% [markdown]
// **3. One step** (equations 3–5). A method samples $f$ at a few trial states, its stages, and moves along
// a weighted mean of what it found. Methods differ only in their weights, the Butcher tableau:
//
// $$ K_s = f\left(Y_i + h \sum_{j<s} a_{sj} K_j\right), \qquad Y_{i+1} = Y_i + h \sum_s b_s K_s $$

// %%
function oneStep(f: Rate, Y: number[], h: number, { a, b }: ButcherTableau) {
  const K: number[][] = [];
  function advance(weights: readonly number[]) {
    const moved = Y.slice();
    for (let c = 0; c < 6; c++) {
      let slope = 0;
      for (let j = 0; j < weights.length; j++) slope += weights[j] * K[j][c];
      moved[c] += h * slope;
    }
    return moved;
  }
  const stages = a.map((weights) => {
    const trial = advance(weights);
    K.push(f(trial));
    return trial;
  });
  return { stages, K, next: advance(b) };
}

display(
  oneStep(motion(acceleration), stateOf(r09), 1, RK4).K
    .map(([vx, vy, vz, ax, ay, az], s) => ({ stage: `K${s + 1}`, vx, vy, vz, ax, ay, az })),
  { caption: "The stages of the first RK4 step of 1 s (m/s and m/s²)", digits: 8, ...paperOnly },
);

// %% [markdown]
// **4. Fifteen minutes** are 900 such steps, forward or backward. The library's integrator does the same,
// much faster. With the precise orbit of the paper's day at hand, the result is held against that too.

// %%
type Stepper = (f: Rate, Y: number[], h: number) => number[];
const by = (method: ButcherTableau): Stepper => (f, Y, h) => oneStep(f, Y, h, method).next;

function integrate(f: Rate, Y: number[], seconds: number, step: Stepper): Vec3 {
  for (let t = 0; t < Math.abs(seconds); t++) Y = step(f, Y, Math.sign(seconds));
  return [Y[0], Y[1], Y[2]];
}

const end = r09.toe.plus(HALF), r09End = glonassState(r09, end, { step: 1 });
const byHand = Object.entries(METHODS).map(([method, tableau]) => {
  const [x, y, z] = integrate(motion(acceleration), stateOf(r09), HALF, by(tableau));
  check(`R09 by ${method}`, [x, y, z], glonassState(r09, end, { tableau, step: 1 }).position, 1e-5);
  return { method, x, y, z };
});
display(byHand, { caption: "R09 at 14:00 UTC, in steps of 1 s (m)", digits: 4, ...paperOnly });

const truth = paperDay && new PreciseOrbits(paperDay.products).at("R09", end);
if (truth) {
  const error = subtract(r09End.position, truth.position);
  const [radial, along, cross] = toAxes(orbitAxes(truth), error);
  display([{ radial, along, cross }], { caption: "RK4 minus the precise orbit (m)", digits: 3 });
}

// %% [markdown]
// **5. Inertial axes** (equation 6 and the appendix). Turning a record through the sidereal time $\theta$
// gives it on axes that stand still, where its velocity gains the Earth's own. With $JD$ the Julian date
// of the last midnight, $T_u = (JD - 2451545)/36525$ and $t$ the UTC second of the day,
//
// $$
// \theta_{G0} = 24110.54841 + 8640184.812866\,T_u + 0.093104\,T_u^2 - 6.2 \times 10^{-6}\,T_u^3
// \ \text{s}
// $$
//
// $$ \theta = \frac{2\pi}{86400}\,\theta_{G0} + \omega t $$
//
// $$
// \mathbf r_a = R_z(\theta)\,\mathbf r, \qquad
// \mathbf v_a = R_z(\theta)\,\mathbf v + \omega\,(-y_a, x_a, 0), \qquad \gamma_a = R_z(\theta)\,\gamma
// $$
//
// The paper uses this only to draw. One can integrate there too, with $\omega = 0$ in step 2, and turn
// back. The result then differs a little, because $\gamma$ is held constant on other axes.

// %%
function siderealTime(time: Time): number {
  const [Y, M, D] = time.date("UTC").split("-").map(Number), int = Math.trunc;
  const JD = 1721013.5 + 367 * Y - int(7 / 4 * (Y + int((M + 9) / 12))) + int(275 * M / 9) + D;
  const Tu = (JD - 2451545) / 36525;
  const atMidnight = 24110.54841 + 8640184.812866 * Tu + 0.093104 * Tu ** 2 - 6.2e-6 * Tu ** 3;
  return 2 * Math.PI * (atMidnight / 86400 % 1) + earthRate * time.secondOfDay("UTC");
}

function inertial(record: GlonassEphemeris) {
  const theta = siderealTime(record.toe);
  const [x, y, z] = rotateZ(record.position, theta), [vx, vy, vz] = rotateZ(record.velocity, theta);
  const Y = [x, y, z, vx - earthRate * y, vy + earthRate * x, vz];
  return { theta, Y, f: motion(rotateZ(record.acceleration, theta), 0) };
}

function viaInertial(record: GlonassEphemeris, seconds: number): Vec3 {
  const { theta, Y, f } = inertial(record);
  return rotateZ(integrate(f, Y, seconds, by(RK4)), -theta - earthRate * seconds);
}

const still = inertial(r09), library = toInertial(r09, r09.toe);
display({
  "θ (°)": degrees(still.theta) % 360,
  "inertial position (m)": still.Y.slice(0, 3),
  "inertial velocity (m/s)": still.Y.slice(3),
}, paperOnly);
// The ICD's ω is 9e-12 rad/s short of the sidereal rate, which by 13:45 is 5 m along R09's parallel.
check("The inertial position", still.Y.slice(0, 3), library.position, 10);
check("The inertial velocity", still.Y.slice(3), library.velocity, 0.005);
check("R09 by way of inertial axes", viaInertial(r09, HALF), r09End.position, 0.05);

// %% [markdown]
// ## One step, drawn
//
// At 1 s the stages lie within 4 km of each other and nothing can be seen, so here the step is up to three
// hours. The picture is of R09's orbital plane, on inertial axes. Each stage is a trial state, reached from
// the start along the slopes found so far; they stray from the orbit, but their errors nearly cancel.

// %%
const plane = orbitAxes(r09).map((axis) => rotateZ(axis, still.theta));
const flat = ([x, y, z]: number[]) => [1, 0].map((k) => dot(plane[k], [x, y, z]) / 1e6);
/** The true orbit over `h` seconds, as 40 short steps. */
function truePath(h: number): number[][] {
  const path = [still.Y];
  for (let k = 0; k < 40; k++) path.push(by(DORMAND_PRINCE)(still.f, path[k], h / 40));
  return path;
}
function stepError(method: string, step: number) {
  const ours = by(METHODS[method])(still.f, still.Y, step), exact = truePath(step)[40];
  return { method, step, error: Math.hypot(...[0, 1, 2].map((c) => ours[c] - exact[c])) };
}
const orbit = truePath(14_400).map(flat), PAPER_METHODS = ["rk4", "rk5", "rk45"];
const stepErrors = PAPER_METHODS.flatMap((method) =>
  [120, 300, 900, 1800, 3600, 7200, 10_800].map((step) => stepError(method, step))
);

explore({
  step: { value: 7200, min: 120, max: 10_800, log: true, play: 10, label: "Step (s)" },
  method: { value: "rk4", choices: PAPER_METHODS, label: "Method" },
}, ({ step, method }) => {
  const { stages, K, next } = oneStep(still.f, still.Y, step, METHODS[method]);
  const now = stepError(method, step), seconds = Math.round(step);
  const tip = (Y: number[], s: number) => flat(Y.map((value, c) => value + K[s][c] * step / 6));
  const metres = now.error.toLocaleString("en", { maximumSignificantDigits: 2 });
  return [
    drawing({
      title: "The stages of one step",
      subtitle: "Arrows: each stage's velocity, times h/6.",
      width: 380,
      x: [-8, 42],
      y: [-9, 29],
      marks: [
        draw.ellipse([0, 0], radius / 1e6, { fill: true, color: "sky" }),
        draw.label([0, 0], "Earth"),
        draw.line(orbit, { color: "grey" }),
        ...stages.flatMap((Y, s) => [
          draw.line([flat(still.Y), flat(Y)], { dashed: true, faint: true }),
          draw.arrow(flat(Y), tip(Y, s), { color: "blue" }),
          draw.point(flat(Y), { color: "blue", label: `K_{${s + 1}}`, size: 3 }),
        ]),
        draw.point(flat(truePath(step)[40]), { shape: "ring", label: "True end", side: "right" }),
        draw.point(flat(next), { color: "red", label: "Result", side: "left" }),
      ],
    }),
    lineChart(stepErrors, {
      title: "Its error as the step grows",
      width: 380,
      height: 300,
      over: "step",
      x: { ...log, label: "Step (s)" },
      value: "error",
      by: "method",
      y: { ...logError, label: "Error of one step (m)", domain: [1e-8, 1e7] },
      marks: [draw.point([step, now.error])],
    }),
    md`One ${method.toUpperCase()} step of ${seconds} s ends **${metres} m** from the true end.`,
  ];
}, { name: "one-step", ...paperOnly });

// %% [markdown]
// ## The constellation: Figures 1–3 and 6
//
// On Earth-fixed axes the orbits weave a cage. On inertial ones they are three planes, 120° apart, which
// slots 1–8, 9–16 and 17–24 share.

// %%
const broadcast = new BroadcastOrbits([...healthy.values()]);
const unhealthy = records.filter((one) => !isHealthy(one)).length;
display({
  "Days": [...new Set([dates[0], dates.at(-1)])].join(" to "),
  "Records": records.length,
  "Left out as unhealthy": unhealthy,
  "Left out as duplicates": records.length - unhealthy - healthy.size,
  "Satellites": broadcast.sats.length,
});

const from = pairs[0].earlier.toe, day = grid({ from, days: 1, step: 600 });
const onePerPlane = ["R01", "R09", "R17"].flatMap((slot) =>
  broadcast.sats.find((sat) => sat >= slot) ?? []
);
for (const [figure, frame] of [[1, "earth-fixed"], [2, "inertial"]] as const) {
  const title = (what: string) => ({ title: `Figure ${figure}: ${what}`, frame });
  display(orbits3d(broadcast.states(day), title("all broadcast orbits")));
  display(orbits3d(broadcast.states(day, onePerPlane), title("one satellite of each plane")));
}
const twoHours = broadcast.states(grid({ from, count: 48, step: 150 }));
display(groundTracks(twoHours, { title: "Figure 3: ground tracks over two hours" }));

// %%
const paired = pairs.map(({ sat }) => sat).sort();
const sat = data.satellite(settings.sat, paired, "a pair of records", "R09");
const ownPairs = pairs.filter((pair) => pair.sat === sat).slice(0, 48);
const inKm = (time: Time, position: Vec3) => {
  const [x, y, z] = position.map((metres) => metres / 1000);
  return { time: time.iso(), x, y, z };
};
const integrated = ownPairs.flatMap(({ earlier, later, middle }) =>
  [-900, -600, -300, 0, 300, 600].map((seconds) => {
    const time = middle.plus(seconds), options = { tableau: RK5, step: 1 };
    return inKm(time, glonassState(seconds > 0 ? later : earlier, time, options).position);
  })
);
const sent = ownPairs.map(({ earlier }) => inKm(earlier.toe, earlier.position));
display(timeSeries(integrated, {
  title: `Figure 6: the orbit of ${sat}`,
  subtitle: "Lines: integrated with RK5 at 1 s. Dots: the broadcast records.",
  value: ["x", "y", "z"],
  label: "Earth-fixed coordinate (km)",
  marks: [..."xyz"].map((y) => Plot.dot(sent, { x: (d) => chartTime(d.time), y, fill: () => y })),
}));

// %% [markdown]
// ## Forward against backward: Tables 2–3 and Figure 7
//
// Table 2 follows one satellite, axis by axis. Its averages appear to be true means. The paper does not give
// the step; ours is 1 s, as in its Figure 6.

// %%
type Published = Case & Record<"min" | "max" | "mean" | "seconds", number> & { component: string };
const paper2 = rows<Published>(publishedTable("medjahed-2024-table-2"));
const paper3 = rows<Published>(publishedTable("medjahed-2024-table-3"));
const beside = (his: Published) => ({
  paper_min: his.min,
  paper_max: his.max,
  paper_mean: his.mean,
});

const table2 = paper2.map((published) => {
  const { method, component } = published, c = ["x", "y", "z", "vx", "vy", "vz"].indexOf(component);
  const own = pick(runs, method).ends.filter((_, k) => pairs[k].sat === sat);
  const gaps = own.map(([a, b]) => Math.abs(stateOf(a)[c] - stateOf(b)[c]));
  const { min, max, mean } = summarize(gaps);
  return { method, component, min, max, mean, ...beside(published) };
});
result("satellite", table2, {
  caption: `Table 2: mismatch of ${sat}, beside the paper's R09 (m and m/s)`,
  digits: 3,
});

// %% [markdown]
// Table 3 is of all satellites, in 3D. Its column "Aver", here `paper_mean`, is **not a mean**: in all six
// cells it is (Max − Min)/2, cut to two decimals. So it compares with our `half_range`, and the paper's
// ranking rests on the day's one worst pair. Our true `mean` has no counterpart there.

// %%
const halfRange = ({ min, max }: { min: number; max: number }) => (max - min) / 2;
const cut = paper3.map((row) => Math.floor(100 * halfRange(row)) / 100);
check("Half of each range, against its Aver,", cut, numbers(paper3, "mean"));

const table3 = paper3.map((published) => {
  const { max_truncation: _, ...ours } = pick(summary, published.method, published.step);
  const halves = { half_range: halfRange(ours), paper_half_range: halfRange(published) };
  return { ...ours, ...beside(published), ...halves };
});
result("table-3", table3, {
  caption: "Table 3: 3D mismatch (m). The paper's Aver, paper_mean, is half its range",
  digits: { min: 3, max: 3, mean: 3, half_range: 3, paper_half_range: 3 },
  key: true,
});

const rk4 = pick(summary, "rk4"),
  { mismatch } = pick(runs, "rk4"),
  worst = pairs[mismatch.indexOf(rk4.max)];
const byPair = pairs.map(({ sat }, k) => ({ sat, dr: mismatch[k] }));
display(bySatellite(statistics(byPair, { of: "dr", by: "sat", measures: ["max", "mean", "min"] }), {
  title: "Figure 7: 3D mismatch of each satellite, by RK4 at 1 s",
  subtitle: `The worst pair is ${worst.sat}'s at ${worst.middle.iso("UTC")} UTC.`,
  value: { dr_max: "Largest", dr_mean: "Mean", dr_min: "Smallest" },
  label: "Mismatch (m)",
}));

// %% [markdown]
// ## What could make the paper's methods differ?
//
// Its Table 2 has a telling pattern. RK4 departs from RK45 only in X, and RK5 only in Y; on the other axes
// their means agree to a millimetre. Each hypothesis below is one way in which a program could differ from a
// correct RK45. It **fits** if it does what the paper's differences do: it moves one axis's mean mismatch
// by over 10 cm, and the other two by under 1 cm.
//
// The last two are slips of one index in one line of a program that spells out its six components. They
// were chosen after seeing the pattern, so a fit shows what is possible, and not what happened.

// %%
type Program = (record: GlonassEphemeris, seconds: number) => Vec3;
const fromLibrary = (options: GlonassIntegration = {}): Program => (record, seconds) =>
  glonassState(record, record.toe.plus(seconds), { tableau: DORMAND_PRINCE, step: 1, ...options })
    .position;
const fromSteps = (step: Stepper): Program => (record, seconds) =>
  integrate(motion(record.acceleration), stateOf(record), seconds, step);
/** The update of one coordinate takes the last stage but one in place of the last. */
const slip = (method: ButcherTableau, axis: number): Stepper => (f, Y, h) => {
  const { K, next } = oneStep(f, Y, h, method);
  next[axis] += h * method.b.at(-1)! * (K.at(-2)![axis] - K.at(-1)![axis]);
  return next;
};

const HYPOTHESES: Record<string, Program> = {
  "Order four": fromLibrary({ tableau: RK4 }),
  "Steps of 0.5 s": fromLibrary({ step: 0.5 }),
  "Steps of 90 s, as an adaptive solver might take": fromLibrary({ step: 90 }),
  "19732 for 19372 in equation 5": fromLibrary({ tableau: METHODS["rk45-as-printed"] }),
  // At h = ±1 s, losing h changes only the sign of that term, and only backward.
  "No h on K1 in equation 4's K6": (record, seconds) =>
    fromLibrary({ tableau: withWeight(RK5, 5, Math.sign(seconds) / 7) })(record, seconds),
  "Inertial axes": viaInertial,
  "No Sun or Moon": (record, seconds) =>
    fromLibrary()({ ...record, acceleration: [0, 0, 0] }, seconds),
  "A state of 32-bit numbers": fromSteps((f, Y, h) => by(RK4)(f, Y, h).map(Math.fround)),
  "RK4 with K3 for K4 in X": fromSteps(slip(RK4, 0)),
  "RK5 with K5 for K6 in Y": fromSteps(slip(RK5, 1)),
};

function axisMeans(program: Program): number[] {
  const gaps = ownPairs.map((pair) =>
    subtract(program(pair.earlier, HALF), program(pair.later, -HALF))
  );
  return [0, 1, 2].map((c) => summarize(gaps.map((gap) => Math.abs(gap[c]))).mean);
}
function judged(hypothesis: string, means: number[], correct: number[]) {
  const [x, y, z] = means.map((mean, c) => Math.round(1e3 * (mean - correct[c])) / 1e3 + 0);
  const [, second, first] = [x, y, z].map(Math.abs).sort((a, b) => a - b);
  return { hypothesis, x, y, z, fits: first > 0.1 && second < 0.01 ? "yes" : "no" };
}

const correct = axisMeans(fromLibrary());
const hisMeans = (method: string) =>
  paper2.filter((row) => row.method === method).slice(0, 3).map(({ mean }) => mean);
result("hypotheses", [
  ...["rk4", "rk5"].map((method) => ({
    ...judged(`The paper's ${method.toUpperCase()}`, hisMeans(method), hisMeans("rk45")),
    fits: null,
  })),
  ...Object.entries(HYPOTHESES).map(([name, program]) => judged(name, axisMeans(program), correct)),
], { caption: `Change in the mean mismatch of ${sat} from that of RK45 at 1 s (m)`, digits: 3 });

// %% [markdown]
// Table 3 gives a second clue. Halving the step should change nothing, yet it lowers every maximum. If a
// program's error is of first order in $h$, its maximum at $h = 0$ is twice that at 0.5 s less that at 1 s.

// %%
const ownError = (method: string, step = 1) => pick(summary, method, step).max_truncation;
const [limit4, limit5, limit45] = PAPER_METHODS.map((method) =>
  (2 * pick(paper3, method, 0.5).max - pick(paper3, method).max).toFixed(3)
);
const changes = pick(runs, "rk45-as-printed").mismatch.map((dr, k) => Math.abs(dr - mismatch[k]));
const off = ownError("rk45-as-printed").toFixed(1), hidden = summarize(changes).max.toFixed(3);
const excess = (pick(paper3, "rk45").max - Number(limit45)).toFixed(3);
display(md`The paper's RK5 and RK45 then meet, at ${limit5} m and ${limit45} m, which suggests
  first-order errors in both. Its RK4 goes to ${limit4} m.

  The 19732 is such an error, and one that this test hides. At 1 s it puts satellites up to **${off} m**
  from where they should be, but by nearly the same vector forward and backward, so no pair's mismatch
  changes by more than **${hidden} m**. The paper's RK45 maximum lies ${excess} m above its limit.`);

// %% [markdown]
// **What stays unexplained.** We have not seen the paper's programs, and do not know what they did. A slip
// that fits the pattern need not give the paper's size. No hypothesis here says why its RK4 has the worst
// X in Table 2 and yet the lowest maximum in Table 3, or why that maximum does not tend to the others'.
//
// ## Long steps
//
// The paper advises RK4 for steps of a second or less, and allows RK5 and RK45 for 10, 15 or 20 s. A method
// of order $p$ errs in proportion to $h^p$, which is the slope of its line in the first chart. It is fitted
// here where the error stands clear of rounding. The 19732 spoils the sum of one row of weights, and that
// reduces a fifth-order method to first order.

// %%
result("summary", summary, {
  caption: "Every method and step: the mismatch, and the method's own error (s and m)",
  digits: { min: 4, max: 4, mean: 4 },
});
const orders = aq.from(summary).filter((d) => d.max_truncation > 1e-5)
  .derive({ logStep: (d) => op.log(d.step), logError: (d) => op.log(d.max_truncation) })
  .groupby("method").rollup({
    steps_fitted: op.count(),
    order: (d) => op.covariance(d.logStep, d.logError) / op.variance(d.logStep),
  });
result("convergence", orders, { caption: "Observed order of convergence", digits: { order: 2 } });
const at20 = (1e3 * ownError("rk4", 20)).toFixed(3);
display(
  md`At 20 s RK5 and RK45 are indeed sound, but so is RK4, which errs by **${at20} mm**. The higher
  orders come into their own at steps of minutes, where they do as well with fewer evaluations.`,
);

const costs = summary.filter((d) => PAPER_METHODS.includes(d.method) && d.max_truncation > ROUNDING)
  .map((d) => ({ ...d, cost: Math.ceil(HALF / d.step) * METHODS[d.method].b.length }));
display(lineChart(costs, {
  ...curves,
  title: "Accuracy against cost",
  subtitle: "Toward the lower left is better. The labels give the step.",
  over: "cost",
  x: { ...log, label: "Evaluations of the forces in 15 minutes", inset: 20 },
  label: "Own error after 15 minutes (m)",
  marks: costs.filter(({ method }) => method !== "rk45")
    .map((d) => draw.point([d.cost, d.max_truncation], { label: `${d.step} s`, size: 1 })),
}));

// %% [markdown]
// ## Run time: Figure 8
//
// The paper finds RK4 the fastest, and twice the time at half the step. Both follow from the count of
// `evaluations` of the forces. The times are of one 15-minute integration on this computer, as the best of
// 50 tries. They depend on the language, the program and what else is running, so they get no verdict.

// %%
function microseconds({ method, step }: Case): number {
  const started = performance.now();
  glonassState(r09, end, { tableau: METHODS[method], step });
  return 1000 * (performance.now() - started);
}

// The cases take turns, so that a busy moment or a late compiler slows them all alike.
const tries = Array.from({ length: 50 }, () => paper3.map(microseconds));
const measured = paper3.map((_, k) => Math.min(...tries.map((round) => round[k])));
const timing = paper3.map(({ method, step, seconds }, k) => ({
  ...{ method, step, microseconds: measured[k], relative: measured[k] / measured[0] },
  ...{ paper_seconds: seconds, paper_relative: seconds / paper3[0].seconds },
  evaluations: HALF / step * METHODS[method].b.length,
}));
result("timing", timing, {
  caption: "Run time, and its ratio to RK4 at 1 s",
  digits: { microseconds: 1, relative: 2, paper_relative: 2 },
  ...paperOnly,
});
const runTimes = lineChart(timing, {
  title: "Figure 8: run time against the work done",
  subtitle: "For RK4 the two nearly coincide.",
  over: "evaluations",
  x: { label: "Evaluations of the forces in 15 minutes" },
  value: { relative: "This computer", paper_relative: "The paper" },
  y: { label: "Time, relative to RK4 at 1 s", zero: true },
  marker: "only",
  marks: timing.map((d) =>
    draw.point([d.evaluations, d.paper_relative], { label: `${d.method}, ${d.step} s`, size: 1 })
  ),
});
display(runTimes, paperOnly);

// %% [markdown]
// ## Against precise orbits
//
// The paper leaves this for later. Three things must be lined up first.
//
// - **Time.** Records are tagged in UTC and SP3 files in GPS time. `Time` converts as it reads them.
// - **Frame.** From 20 September 2007 to the end of 2013 GLONASS used PZ-90.02, which is shifted here to
//   ITRF. PZ-90.11 has matched ITRF to millimetres since. The frame before 2007 differed by metres and is
//   not corrected.
// - **Antenna.** Broadcast orbits follow the antenna and precise ones the centre of mass. The antenna
//   faces the Earth, so a real comparison shows a negative radial mean of about two metres.

// %%
if (productSeries(data.optional("sp3"), broadcast.sats, dates).length === 0) {
  display(md`There are no precise GLONASS orbits for these days, so this comparison is skipped.`);
} else {
  const inItrf = [...healthy.values()].map((one) =>
    one.toe.date("UTC") >= "2007-09-20" && one.toe.date("UTC") <= "2013-12-31"
      ? { ...one, position: subtract(one.position, ITRF_TO_PZ90_02.translation) }
      : one
  );
  const precise = data.preciseOrbits(), truth = precise.states(data.within(precise.epochs), "R");
  const cases = Object.entries({ rk4: [1, 60, 300], rk45: [300], "rk45-as-printed": [1] })
    .flatMap(([method, steps]) => steps.map((step) => ({ method, step })));
  const errors = cases.map(({ method, step }) => {
    const options = { maxAge: { R: HALF }, glonass: { tableau: METHODS[method], step } };
    return difference(new BroadcastOrbits(inItrf, options).states(truth.epochs), truth);
  });
  const of = ["radial", "along", "cross", "dr"];
  const kept = ["radial_mean", "radial_std", "along_rms", "cross_rms", "dr_rms"];
  const table = aq.from(
    cases.map((one, k) => ({ ...one, ...statistics(errors[k], { of }).object() })),
  )
    .select("method", "step", { dr_count: "samples" }, kept);
  result("precise", table, { caption: `Broadcast minus ${precise.series} (m)` });
  const unmatched = broadcast.sats.filter((name) => !truth.sats.includes(name));
  if (unmatched.length > 0) display(md`Without a precise orbit: ${unmatched.join(", ")}.`);
  display(bySatellite(statistics(errors[0], { of, by: "sat" }), {
    title: "Broadcast minus precise orbit, RK4 at 1 s",
    value: { radial_rms: "Radial", along_rms: "Along the track", cross_rms: "Across the track" },
    label: "RMS (m)",
  }));
}

// %% [markdown]
// ## Published beside reproduced
//
// The figures of Tables 2 and 3 belong to the paper's own day, which `--paper` fetches. Its programs give
// several values where ours give one, so ours counts if it lies in their span, widened by 10%. Its
// differences between methods and steps, 3.36 − 2.89 and 3.36 − 3.30 m in Table 3, can be tested on any day, and
// count within a factor of ten. That RK4 is within "a few centimetres" of the others is read as 5 cm, and long steps are held to the same.

// %%
const hisDay = pairs.every(({ middle }) => middle.date("UTC") === "2021-04-20");
const hisRecord = healthy.get(`R09 ${r09.toe}`);
if (hisDay && !(hisRecord && distance(hisRecord.position, r09.position) < 0.01)) {
  warn("These files are of the paper's day but lack the record of its Table 1.");
}

function amongHis(what: string, ours: number, his: number[], testable = true) {
  const { min, max } = summarize(his), published = min === max ? `${min}` : `${min} to ${max}`;
  testable &&= hisDay && worldwide;
  return claim(what, ours, between(0.9 * min, 1.1 * max), { published, testable });
}
const halves = table3.map((row) => row.half_range), byOrder = summarize(halves.slice(0, 3));
const byStep = Math.max(...[0, 1, 2].map((k) => Math.abs(halves[k] - halves[k + 3])));
const TENFOLD = { factor: 10 }, FEW_CM = atMost(0.05);

const claims = [
  ...table2.slice(0, 3).map(({ component, mean }) => {
    const his = paper2.filter((row) => row.component === component).map((row) => row.mean);
    return amongHis(`Table 2: mean in ${component} (m)`, mean, his, sat === "R09");
  }),
  amongHis("Table 3: Min (m)", rk4.min, paper3.map(({ min }) => min)),
  amongHis("Table 3: Max (m)", rk4.max, paper3.map(({ max }) => max)),
  amongHis("Table 3: Aver, half the range (m)", halves[0], paper3.map(({ mean }) => mean)),
  claim("The order changes Aver at 1 s (m)", byOrder.max - byOrder.min, near(0.47, TENFOLD)),
  claim("Halving the step changes Aver (m)", byStep, near(0.06, TENFOLD)),
  claim("RK4's distance from the others (m)", ownError("rk4"), FEW_CM, { published: "a few cm" }),
  claim("RK5 at 20 s: own error (m)", ownError("rk5", 20), FEW_CM, { published: "usable" }),
  claim("RK45 at 20 s: own error (m)", ownError("rk45", 20), FEW_CM, { published: "usable" }),
];
result("verdicts", verdicts(claims), { caption: "Medjahed (2024) beside this run", key: true });

// %% [markdown]
// ## Notes on the source
//
// - **Shown by its own numbers.** Table 3's "Aver" is half the range. And on Table 1's record its three
//   methods, run correctly, agree to far under a micrometre, so their order is not what parts its columns.
// - **Perhaps faults of our machine-read copy.** Equation 5 has 19732 for 19372. Equations 3–5 lack the
//   factor $h$ in the update, and equation 4 in one term of $K_6$. Equation 3 has $K_4$ at $t$ for $t + h$,
//   which is harmless here. Table 2 gives velocities in m/s².
// - **Not stated.** Table 2's step, and what was done with unhealthy or missing records. The appendix's
//   $\theta_{G0}$ is in seconds, and its $JD$ must be that of midnight if $\omega t$ is then added.
//
// ## What to try next
//
// - Run it with `--paper`, and see which of the paper's three programs a correct one resembles.
// - Add Heun's method to `METHODS`: `{ a: [[], [1]], b: [0.5, 0.5], c: [0, 1] }`. What order appears, and
//   what step does it need for a millimetre?
// - Add a hypothesis of your own, such as a slip in a velocity: `fromSteps(slip(RK4, 3))`.
// - Leaving out the Sun and Moon hardly changes the mismatch in position, and may lower it. Why? A constant
//   acceleration moves both ends by $\gamma t^2/2$. What does it do to the two velocities?
