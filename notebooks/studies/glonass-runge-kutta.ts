// %% [markdown]
// # Does the Runge–Kutta order matter for GLONASS orbits?
//
// GLONASS broadcasts a position and a velocity every half hour, and the receiver integrates the equations
// of motion from there. Medjahed (2024, *A comparative study of Runge-Kutta method orders for computing
// GLONASS broadcast orbits*) tried three methods at two step sizes, and ranked them by how well one record
// integrated forward meets the next integrated backward. This notebook repeats that test, and then
// measures what it cannot see: each method's own error.

// %%
import {
  add,
  aq,
  BroadcastOrbits,
  type ButcherTableau,
  bySatellite,
  chart,
  check,
  DataError,
  difference,
  display,
  distance,
  DORMAND_PRINCE,
  GLONASS_CONSTANTS,
  type GlonassEphemeris,
  glonassState,
  Grid,
  grid,
  groundTracks,
  isGlonass,
  isHealthy,
  md,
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
  rows,
  type State,
  studyData,
  subtract,
  summarize,
  Time,
  toAxes,
  type Vec3,
  verdicts,
} from "orbitbook";

const settings = parameters({
  sat: {
    value: "",
    label: "Satellite of Table 2 and Figure 6 (empty: R09 as in the paper, or the first)",
  },
  longSteps: {
    value: [10, 30, 60, 100, 150, 300],
    label: "Steps (s) to try beyond the paper's 1 s and 0.5 s",
    min: 2,
    max: 900,
  },
});

// %% [markdown]
// ## The data
//
// A day or more of GLONASS broadcast records, and precise orbits if there are any. A pair is two healthy
// records of one satellite, 30 minutes apart.

// %%
const data = await studyData({
  dataset: "glonass-2009-04-01",
  companions: ["glonass-2021-04-20"],
  needs: ["broadcast"],
  wants: ["orbits"],
  systems: ["R"],
  paper: { from: "2021-04-20", days: 1 },
});
// The worked example is of the paper's day, whichever days are studied.
const paperDay = productSeries(data.optional("sp3"), "R09", ["2021-04-20"]).at(0);

const dates = data.chooseDays(["broadcast"], "R");
const inSpan = data.broadcastOrbits().records.filter(isGlonass)
  .filter(({ toe }) => dates.includes(toe.date())).sort((a, b) => a.toe.since(b.toe));
const span = Grid.of(inSpan.map(({ toe }) => toe)), worldwide = data.worldwide();

const HALF = 900;
const key = (sat: string, time: Time) => `${sat} ${time.iso("UTC")}`;
const healthy = new Map(
  inSpan.filter(isHealthy).map((record) => [key(record.sat, record.toe), record]),
);
const pairs = [...healthy.values()].flatMap((earlier) => {
  const later = healthy.get(key(earlier.sat, earlier.toe.plus(2 * HALF)));
  return later ? [{ sat: earlier.sat, earlier, later, middle: earlier.toe.plus(HALF) }] : [];
});
if (pairs.length === 0) {
  throw new DataError(
    `No two healthy GLONASS records of ${data.name} are 30 minutes apart. Use a longer file.`,
  );
}
const broadcast = new BroadcastOrbits([...healthy.values()]);
const unhealthy = inSpan.filter((record) => !isHealthy(record)).length;
display({
  "Records": `${inSpan.length}, from ${span.at(0).iso("UTC")} to ${span.at(-1).iso("UTC")} UTC`,
  "Left out as unhealthy": unhealthy,
  "Left out as duplicates": inSpan.length - unhealthy - healthy.size,
  "Satellites": broadcast.sats.length,
  "Pairs": pairs.length,
});

// %% [markdown]
// ## The algorithm, step by step
//
// **1. The record.** This is the paper's Table 1: R09 on 20 April 2021 at 13:45 UTC. The acceleration is
// only the pull of the Sun and Moon, which is held constant.

// %%
const table1 = publishedTable("medjahed-2024-table-1");
const inMetres = (column: string): Vec3 => {
  const [x, y, z] = table1.array(column) as number[];
  return [1000 * x, 1000 * y, 1000 * z];
};
const r09: GlonassEphemeris = {
  ...{ sat: "R09", message: "FDMA", toe: Time.parse("2021-04-20T13:45:00 UTC") },
  position: inMetres("position"),
  velocity: inMetres("velocity"),
  acceleration: inMetres("acceleration"),
  // The paper prints none of these, and the orbit does not depend on them.
  ...{ af0: 0, af1: 0, health: 0, channel: 0, ageDays: 0 },
};
const paperOnly = { fromData: false };
display({
  "position (m)": r09.position,
  "velocity (m/s)": r09.velocity,
  "acceleration (m/s²)": r09.acceleration,
}, paperOnly);

// %% [markdown]
// **2. The equations of motion** (the paper's equations 1 and 2). The frame turns with the Earth, so
// centrifugal and Coriolis terms join central gravity, the Earth's bulge $J_2$ and the broadcast
// acceleration $\gamma$. With $\eta_1 = GM/r^3$, $\eta_2 = \tfrac32 J_2\,GM\,a^2/r^5$ and
// $\eta_3 = 5z^2/r^2$:
//
// $$ \ddot x = -\eta_1 x - \eta_2 (1 - \eta_3)\,x + \omega^2 x + 2\omega \dot y + \gamma_x $$
//
// $$ \ddot y = -\eta_1 y - \eta_2 (1 - \eta_3)\,y + \omega^2 y - 2\omega \dot x + \gamma_y $$
//
// $$ \ddot z = -\eta_1 z - \eta_2 (3 - \eta_3)\,z + \gamma_z $$

// %%
const { gm, j2, radius, earthRate: w } = GLONASS_CONSTANTS;

function f([x, y, z, vx, vy, vz]: number[]): number[] {
  const r = Math.hypot(x, y, z), [gx, gy, gz] = r09.acceleration;
  const eta1 = gm / r ** 3, eta2 = 1.5 * j2 * gm * radius ** 2 / r ** 5, eta3 = 5 * z ** 2 / r ** 2;
  const ax = -eta1 * x - eta2 * (1 - eta3) * x + w * w * x + 2 * w * vy + gx;
  const ay = -eta1 * y - eta2 * (1 - eta3) * y + w * w * y - 2 * w * vx + gy;
  const az = -eta1 * z - eta2 * (3 - eta3) * z + gz;
  return [vx, vy, vz, ax, ay, az];
}

const start = [...r09.position, ...r09.velocity];
display({ "total acceleration (m/s²)": f(start).slice(3) }, paperOnly);

// %% [markdown]
// **3. One step.** Every explicit Runge–Kutta method has the same form, and differs only in its table of
// weights, the Butcher tableau:
//
// $$ K_s = f\left(Y_i + h \sum_{j<s} a_{sj} K_j\right), \qquad Y_{i+1} = Y_i + h \sum_s b_s K_s $$
//
// The paper's three are the classical fourth-order method, a six-stage fifth-order one, and Dormand and
// Prince's, which it runs at a fixed step. A fourth is added here: Dormand–Prince as the paper prints it,
// with 19732 in place of 19372.

// %%
const asPrinted: ButcherTableau = {
  ...DORMAND_PRINCE,
  a: DORMAND_PRINCE.a.with(4, DORMAND_PRINCE.a[4].with(0, 19732 / 6561)),
};
const METHODS: Record<string, ButcherTableau> = {
  rk4: RK4,
  rk5: RK5,
  rk45: DORMAND_PRINCE,
  "rk45-as-printed": asPrinted,
};

function oneStep(
  y: number[],
  h: number,
  { a, b }: ButcherTableau,
): { next: number[]; K: number[][] } {
  const K: number[][] = [];
  const advance = (weights: readonly number[]) =>
    y.map((value, c) => value + h * weights.reduce((sum, weight, j) => sum + weight * K[j][c], 0));
  for (const row of a) K.push(f(advance(row)));
  return { next: advance(b), K };
}

display(
  oneStep(start, 1, RK4).K.map(([vx, vy, vz, ax, ay, az], s) => ({
    stage: `K${s + 1}`,
    vx,
    vy,
    vz,
    ax,
    ay,
    az,
  })),
  { caption: "The stages of the first RK4 step of 1 s (m/s and m/s²)", digits: 8, ...paperOnly },
);

// %% [markdown]
// **4. Fifteen minutes.** The same loop with each method, checked against the library's integrator, which
// does the rest of the work because it is much faster.

// %%
const r09End = r09.toe.plus(HALF);
const byHand = Object.entries(METHODS).map(([method, tableau]) => {
  let state = start;
  for (let t = 0; t < HALF; t++) state = oneStep(state, 1, tableau).next;
  const [x, y, z] = state;
  return {
    method,
    x,
    y,
    z,
    from_library: distance([x, y, z], glonassState(r09, r09End, { tableau, step: 1 }).position),
  };
});
display(byHand, {
  caption: "R09 at 14:00 UTC, in steps of 1 s (m)",
  digits: { x: 4, y: 4, z: 4 },
  ...paperOnly,
});
check(
  "Each method's distance from the library",
  byHand.map((row) => row.from_library),
  byHand.map(() => 0),
  1e-5,
);

const r09Truth = paperDay && new PreciseOrbits(paperDay.products).at("R09", r09End);
if (r09Truth) {
  const [radial, along, cross] = toAxes(
    orbitAxes(r09Truth),
    subtract(glonassState(r09, r09End).position, r09Truth.position),
  );
  display([{ radial, along, cross }], {
    caption: "That position minus the precise orbit of the day (m)",
    digits: 3,
  });
}

// %% [markdown]
// ## The constellation: Figures 1–3
//
// In the Earth-fixed frame the orbits weave a cage. Turned through sidereal time (the paper's equation 6)
// they are three planes, 120° apart. Slots 1–8, 9–16 and 17–24 share a plane each.

// %%
const day = grid({ from: pairs[0].earlier.toe, days: 1, step: 600 });
const onePerPlane = [1, 9, 17].flatMap((slot) =>
  broadcast.sats.find((sat) => Number(sat.slice(1)) >= slot) ?? []
);
const everyOne = broadcast.states(day), three = broadcast.states(day, onePerPlane);
display(orbits3d(everyOne, { title: "Figure 1: all broadcast orbits" }));
display(orbits3d(three, { title: "Figure 1: one satellite of each plane" }));
display(orbits3d(everyOne, { title: "Figure 2: all broadcast orbits", frame: "inertial" }));
display(orbits3d(three, { title: "Figure 2: one satellite of each plane", frame: "inertial" }));
display(groundTracks(broadcast.states(grid({ from: day.origin, count: 48, step: 150 })), {
  title: "Figure 3: ground tracks over two hours",
}));

// %% [markdown]
// ## Forward against backward: Tables 2–3 and Figures 6–7
//
// Each pair's earlier record is integrated 15 minutes forward and its later one 15 minutes backward. The
// mismatch is the distance between the two results.

// %%
const PAPER_STEPS = [1, 0.5];
const steps = [...new Set([...PAPER_STEPS, ...settings.longSteps])];
const plan = steps.flatMap((step) => Object.keys(METHODS).map((method) => ({ method, step })))
  .filter(({ method, step }) => method !== "rk45-as-printed" || step >= 1);

const bar = progress("Integrating", plan.reduce((sum, { step }) => sum + 1 / step, 0));
let done = 0;
const runs = plan.map(({ method, step }) => {
  const options = { tableau: METHODS[method], step };
  const ends = pairs.map(({ earlier, later, middle }) => (
    {
      forward: glonassState(earlier, middle, options),
      backward: glonassState(later, middle, options),
    }
  ));
  bar.update(done += 1 / step);
  return {
    method,
    step,
    ends,
    mismatch: ends.map((end) => distance(end.forward.position, end.backward.position)),
  };
});
bar.finish();
const run = (method: string, step: number) =>
  runs.find((one) => one.method === method && one.step === step)!;

// %%
const sat = data.satellite(
  settings.sat,
  pairs.map(({ sat }) => sat).sort(),
  "a pair of records",
  "R09",
);
const AXES = ["x", "y", "z"];
const onAxes = (time: Time, { position }: Pick<State, "position">) =>
  AXES.map((axis, c) => ({ hours: time.since(fine.origin) / 3600, axis, km: position[c] / 1000 }));
const firstDate = pairs.find((pair) => pair.sat === sat)!.middle.date();
const fine = grid({
  from: inSpan.find(({ toe }) => toe.date() === firstDate)!.toe,
  days: 1,
  step: 300,
});
const integrated = new BroadcastOrbits(broadcast.records, { glonass: { tableau: RK5, step: 1 } })
  .states(fine, sat);
const curve = [...fine].flatMap((time, k) =>
  onAxes(time, integrated.at(sat, k) ?? { position: [NaN, NaN, NaN] })
);
const dots = [...healthy.values()].filter((record) => record.sat === sat).flatMap((record) =>
  onAxes(record.toe, record)
);
display(chart({
  title: `Figure 6: the orbit of ${sat}`,
  subtitle: "Lines: integrated with RK5 at 1 s. Dots: the broadcast records.",
  x: { label: `Hours from ${fine.origin.iso("UTC")} UTC` },
  y: { label: "Earth-fixed coordinate (km)", grid: true },
  marks: [
    Plot.line(curve, { x: "hours", y: "km", stroke: "axis" }),
    Plot.dot(dots.filter(({ hours }) => hours <= 24), { x: "hours", y: "km", fill: "axis" }),
  ],
}));

// %%
const PAPER_METHODS = ["rk4", "rk5", "rk45"];
const beside = { min: "paper_min", max: "paper_max", mean: "paper_mean" };
const components = ({ position, velocity }: State) => [...position, ...velocity];
const table2 = PAPER_METHODS.flatMap((method) =>
  [...AXES, "vx", "vy", "vz"].map((component, c) => {
    const own = run(method, 1).ends.filter((_, k) => pairs[k].sat === sat);
    const { min, max, mean } = summarize(
      own.map((end) => Math.abs(components(end.forward)[c] - components(end.backward)[c])),
    );
    return { method, component, min, max, mean };
  })
);
result(
  "satellite",
  aq.from(table2).lookup(publishedTable("medjahed-2024-table-2").rename(beside)),
  { caption: `Table 2: mismatch of ${sat} at 1 s, beside the paper's R09 (m and m/s)`, digits: 3 },
);

// %%
const extremes = aq.table({ sat: pairs.map((pair) => pair.sat), mismatch: run("rk4", 1).mismatch })
  .groupby("sat").rollup({
    min: op.min("mismatch"),
    mean: op.mean("mismatch"),
    max: op.max("mismatch"),
  });
display(bySatellite(extremes, {
  title: "Figure 7: 3D mismatch of each satellite",
  subtitle: "RK4 at 1 s. The other correct methods would fall on the same dots.",
  value: ["max", "mean", "min"],
  label: "Mismatch (m)",
}));

// %% [markdown]
// The last column of the summary is the method's own error: the largest distance of any of its results
// from Dormand–Prince at 1 s. Below about a micrometre it is the rounding of double precision.

// %%
const reference = run("rk45", 1).ends;
const summary = runs.map(({ method, step, ends, mismatch }) => {
  const { count, min, max, mean } = summarize(mismatch);
  const truncation = ends.flatMap(({ forward, backward }, k) => [
    distance(forward.position, reference[k].forward.position),
    distance(backward.position, reference[k].backward.position),
  ]);
  return { method, step, pairs: count, min, max, mean, max_truncation: summarize(truncation).max };
});
const row = (method: string, step: number) =>
  summary.find((one) => one.method === method && one.step === step)!;
const fourDecimals = { min: 4, max: 4, mean: 4 };

const table3 = publishedTable("medjahed-2024-table-3");
const paper = rows<
  { method: string; step: number; min: number; max: number; mean: number; seconds: number }
>(table3);
result(
  "table-3",
  aq.from(paper.map(({ method, step, min, max, mean }) => (
    { ...row(method, step), paper_min: min, paper_max: max, paper_mean: mean }
  ))).select(aq.not("max_truncation")),
  {
    caption: "Table 3: 3D mismatch of all satellites, beside the paper's (m)",
    digits: fourDecimals,
    key: true,
  },
);
result("summary", aq.from(summary), {
  caption: "Every method and step (s and m)",
  digits: fourDecimals,
});

// %% [markdown]
// ## Run time: Figure 8
//
// The time of one 15-minute integration on this computer, as the best of several tries. The paper's
// computer and language differ, so only the ratios can be compared.

// %%
function microseconds(method: string, step: number): number {
  const tries = Array.from({ length: 100 }, () => {
    const started = performance.now();
    glonassState(r09, r09End, { tableau: METHODS[method], step });
    return 1000 * (performance.now() - started);
  });
  return Math.min(...tries);
}

const measured = paper.map(({ method, step }) => microseconds(method, step));
const timing = paper.map(({ method, step, seconds }, k) => ({
  method,
  step,
  microseconds: measured[k],
  relative: measured[k] / measured[0],
  paper_seconds: seconds,
  paper_relative: seconds / paper[0].seconds,
}));
result("timing", aq.from(timing), {
  caption: "Run time, and its ratio to RK4 at 1 s",
  digits: { microseconds: 1, relative: 2, paper_relative: 2 },
  ...paperOnly,
});
display(
  chart({
    title: "Figure 8: run time relative to RK4 at 1 s",
    fx: { label: null, domain: timing.map(({ method, step }) => `${method}, ${step} s`) },
    x: { axis: null },
    y: { label: "Relative run time", grid: true },
    color: { domain: ["This computer", "Paper"] },
    marks: [Plot.barY(
      timing.flatMap(({ method, step, relative, paper_relative }) =>
        [["This computer", relative], ["Paper", paper_relative]].map(([source, ratio]) => ({
          case: `${method}, ${step} s`,
          source,
          ratio,
        }))
      ),
      { fx: "case", x: "source", y: "ratio", fill: "source" },
    )],
  }),
  paperOnly,
);

// %% [markdown]
// ## Where the order does show
//
// A method of order $p$ errs in proportion to $h^p$, which is a straight line of slope $p$ on logarithmic
// axes. The slope is fitted where the error stands clear of rounding. The misprint spoils the sum of one
// row of the tableau, and that reduces a fifth-order method to first order.

// %%
const ROUNDING = 1e-5;
const visible = summary.filter((one) => one.max_truncation > 0);
display(
  chart({
    title: "Each method's own error after 15 minutes",
    x: { label: "Step (s)", type: "log", grid: true },
    y: {
      label: "Largest distance from Dormand–Prince at 1 s (m)",
      type: "log",
      grid: true,
      tickFormat: ".0e",
      ticks: 6,
    },
    color: { domain: Object.keys(METHODS) },
    marks: [
      Plot.line(visible, {
        x: "step",
        y: "max_truncation",
        stroke: "method",
        sort: "step",
        marker: true,
      }),
    ],
  }),
  { lead: true },
);
const orders = aq.from(visible.filter((one) => one.max_truncation > ROUNDING))
  .derive({ logStep: (d) => op.log(d.step), logError: (d) => op.log(d.max_truncation) })
  .groupby("method")
  .rollup({
    steps_fitted: op.count(),
    order: (d) => op.covariance(d.logStep, d.logError) / op.variance(d.logStep),
  });
result("convergence", orders, { caption: "Observed order of convergence", digits: { order: 2 } });

// %% [markdown]
// The useful question is what an accuracy costs. Run time follows the number of times the forces are
// evaluated, which is the same on every computer. Toward the lower left is better; dots show the step.

// %%
const tradeOff = visible.filter(({ method, step }) => PAPER_METHODS.includes(method) && step > 1)
  .map((one) => ({ ...one, cost: Math.ceil(HALF / one.step) * METHODS[one.method].b.length }));
const point = { x: "cost", y: "max_truncation" };
display(chart({
  title: "Accuracy against cost",
  marginRight: 44,
  x: { label: "Force evaluations in 15 minutes", type: "log", grid: true },
  y: { label: "Own error (m)", type: "log", grid: true, tickFormat: ".0e", ticks: 6, insetTop: 12 },
  color: { domain: PAPER_METHODS },
  marks: [
    Plot.line(tradeOff, { ...point, stroke: "method", sort: "step", marker: true }),
    Plot.text(tradeOff.filter(({ method }) => method !== "rk45"), {
      ...point,
      text: (d) => `${d.step} s`,
      dx: 6,
      dy: -8,
      textAnchor: "start",
    }),
  ],
}));

// %% [markdown]
// ## What the test cannot see
//
// The misprinted method errs by nearly the same vector forward and backward, so the error cancels in the
// mismatch. A test that such a method passes cannot rank correct ones.

// %%
const [sound, misprinted] = [row("rk45", 1), row("rk45-as-printed", 1)];
display(
  md`At 1 s the misprint puts satellites up to **${
    misprinted.max_truncation.toFixed(1)
  } m** from where they
  should be, yet it moves the mean mismatch only from ${sound.mean.toFixed(4)} m to
  ${misprinted.mean.toFixed(4)} m.`,
);

// %% [markdown]
// ## Against precise orbits
//
// The paper leaves this for later. Three things must be lined up first.
//
// - **Time.** Records are tagged in UTC and SP3 files in GPS time. `Time` converts as it reads them.
// - **Frame.** From 20 September 2007 to the end of 2013 GLONASS used PZ-90.02, which is shifted by
//   (−0.36, 0.08, 0.18) m to give ITRF. PZ-90.11 has matched ITRF to millimetres since. The frame before
//   2007 differed by metres and is not corrected here.
// - **Antenna.** Broadcast orbits follow the antenna and precise ones the centre of mass. The antenna
//   faces the Earth, so a real comparison shows a negative radial mean of about two metres.

// %%
const inPz9002 = (time: Time) =>
  time.date("UTC") >= "2007-09-20" && time.date("UTC") <= "2013-12-31";
const inItrf = [...healthy.values()].map((record) =>
  inPz9002(record.toe) ? { ...record, position: add(record.position, [-0.36, 0.08, 0.18]) } : record
);
const precise = productSeries(data.optional("sp3"), broadcast.sats, dates).length > 0
  ? data.preciseOrbits()
  : undefined;
if (!precise) {
  display(md`There are no precise GLONASS orbits for these days, so this comparison is skipped.`);
} else {
  const shared = data.within(precise.epochs), truth = precise.states(shared, "R");
  const cases = [["rk4", 1], ["rk4", 60], ["rk4", 300], ["rk45", 300], [
    "rk45-as-printed",
    1,
  ]] as const;
  const compared = cases.map(([method, step]) => {
    const source = new BroadcastOrbits(inItrf, {
      maxAge: { R: HALF },
      glonass: { tableau: METHODS[method], step },
    });
    return { method, step, errors: difference(source.states(shared), truth) };
  });
  const statistics = compared.map(({ method, step, errors }) => {
    const [radial, along, cross, dr] = ["radial", "along", "cross", "dr"].map((part) =>
      summarize(numbers(errors, part))
    );
    return {
      method,
      step,
      samples: dr.count,
      radial_mean: radial.mean,
      radial_std: radial.std,
      along_rms: along.rms,
      cross_rms: cross.rms,
      dr_rms: dr.rms,
    };
  });
  result("precise", aq.from(statistics), { caption: `Broadcast minus ${precise.series} (m)` });
  const unmatched = broadcast.sats.filter((name) => !truth.sats.includes(name));
  if (unmatched.length > 0) display(md`Without a precise orbit: ${unmatched.join(", ")}.`);
  const rms = compared[0].errors.filter((d) => d.dr !== null).groupby("sat").rollup({
    radial: (d) => op.sqrt(op.mean(d.radial * d.radial)),
    along: (d) => op.sqrt(op.mean(d.along * d.along)),
    cross: (d) => op.sqrt(op.mean(d.cross * d.cross)),
  });
  display(
    bySatellite(rms, {
      title: "Broadcast minus precise orbit, RK4 at 1 s",
      value: ["radial", "along", "cross"],
      label: "RMS (m)",
    }),
  );
}

// %% [markdown]
// ## Published beside reproduced
//
// A figure counts as reproduced within 10%, and a run-time ratio within 25%. A difference that the paper
// reports between methods or steps counts if this run shows even a tenth of it. The paper's mean mismatch
// belongs to its own day, which `--paper` fetches.

// %%
type Means = { method: string; step: number; mean: number }[];
const meanOf = (table: Means, method: string, step: number) =>
  table.find((one) => one.method === method && one.step === step)!.mean;
const spread = (table: Means) => {
  const { min, max } = summarize(PAPER_METHODS.map((method) => meanOf(table, method, 1)));
  return max - min;
};
const stepEffect = (table: Means) =>
  Math.max(
    ...PAPER_METHODS.map((method) =>
      Math.abs(meanOf(table, method, 1) - meanOf(table, method, 0.5))
    ),
  );
const within = (value: number, target: number, share: number) =>
  Math.abs(value / target - 1) <= share;
const onPaperDay =
  pairs.filter(({ middle }) => middle.date("UTC") === "2021-04-20").length > 0.9 * pairs.length;
const [, rk5Time, rk45Time, halvedTime] = timing;
const timeClaim = (claim: string, { relative, paper_relative }: typeof rk5Time) => (
  {
    claim,
    published: paper_relative.toFixed(2),
    reproduced: relative.toFixed(2),
    holds: within(relative, paper_relative, 0.25),
  }
);

result(
  "verdicts",
  verdicts([
    {
      claim: "Mean mismatch of RK4 at 1 s (m)",
      published: paper[0].mean,
      reproduced: row("rk4", 1).mean.toFixed(2),
      holds: onPaperDay && worldwide ? within(row("rk4", 1).mean, paper[0].mean, 0.1) : null,
    },
    ...([["The order changes the mean mismatch (m)", spread], [
      "Halving the step changes it (m)",
      stepEffect,
    ]] as const)
      .map(([claim, effect]) => (
        {
          claim,
          published: effect(paper).toFixed(2),
          reproduced: effect(summary).toExponential(1),
          holds: effect(summary) > effect(paper) / 10,
        }
      )),
    {
      claim: "RK4 is close to the higher orders (m)",
      published: "a few centimetres",
      reproduced: row("rk4", 1).max_truncation.toExponential(1),
      holds: row("rk4", 1).max_truncation < 0.05,
    },
    {
      claim: "RK4 is the fastest at equal steps",
      published: "yes",
      reproduced: `next best takes ${
        Math.min(rk5Time.relative, rk45Time.relative).toFixed(2)
      } times as long`,
      holds: Math.min(rk5Time.relative, rk45Time.relative) > 1,
    },
    timeClaim("Run time of RK4 at 0.5 s over 1 s", halvedTime),
    timeClaim("Run time of RK5 over RK4", rk5Time),
  ]),
  { caption: "Medjahed (2024) beside this run", key: true },
);

// %% [markdown]
// ## Where the source is wrong
//
// - **Its ranking of the methods does not reproduce.** At steps of a second the three methods give the same
//   orbit to within rounding, on any day, so their order cannot explain the decimetres between the columns
//   of its Table 3 or the metres in its Table 2. The mismatch measures how consistent two broadcast records
//   are under the simplified force model. Its advice to use RK4 stands, and far longer steps will do.
// - Equation 5 has 19732 for 19372. Whether its code had the same slip is unknown, and the slip alone does
//   not produce its tables.
// - Equations 3–5 leave the factor $h$ out of the update, and out of one term of RK5's $K_6$. RK4's $K_4$
//   belongs at $t + h$, which is harmless here because the forces do not depend on time.
// - Table 2 gives velocities in m/s², which should be m/s.
//
// ## What to try next
//
// - Add Heun's method to `METHODS`: `{ a: [[], [1]], b: [0.5, 0.5], c: [0, 1] }`. What order appears, and
//   what step does it need for a millimetre?
// - Set each record's `acceleration` to zero before the pairs are formed. How much of the mismatch did the
//   Sun and Moon terms remove?
// - Remove $J_2$ from `f` in step 2. How far off is R09 after 15 minutes?
