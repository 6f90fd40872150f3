// %% [markdown]
// # How fast is the satellite moving?
//
// To turn Doppler shifts into its own velocity, a receiver needs each satellite's. Remondi (2004,
// *Computing satellite velocity using the broadcast ephemeris*) differentiated the GPS position
// algorithm line by line. He checked the result against a numerical difference, and remarked that it
// agrees with precise orbits to better than 1 mm/s. Does it, and for the other constellations too?

// %%
import {
  accelerationFromState,
  add,
  aq,
  atLeast,
  atMost,
  bySatellite,
  centralDifference,
  check,
  claim,
  comparisonEpochs,
  DataError,
  difference,
  display,
  distance,
  distribution,
  draw,
  eccentricAnomaly,
  explore,
  globe,
  GPS_CONSTANTS,
  isKeplerian,
  keplerianAcceleration,
  type KeplerianOrbit,
  keplerianState,
  lineChart,
  md,
  norm,
  op,
  parameters,
  Plot,
  publishedTable,
  result,
  rows,
  scale,
  SPEED_OF_LIGHT as c,
  studyData,
  subtract,
  summarize,
  type System,
  SYSTEM_NAMES,
  Time,
  ValidBroadcastOrbits,
  type Vec3,
  verdicts,
} from "orbitbook";

const settings = parameters({
  sat: { value: "", label: "GPS satellite of the worked example (empty: the paper's own record)" },
  systems: {
    value: ["G", "R", "E", "C"],
    label: "Constellations to compare with precise orbits",
    choices: ["G", "R", "E", "C", "J"],
  },
  product: {
    value: "auto",
    label: "Precise product, by the start of its name (auto: the fullest)",
  },
  step: { value: 900, label: "Spacing of the epochs (s)", min: 30, max: 7200 },
});
const data = await studyData({
  dataset: "day-2023-001",
  needs: ["broadcast", "orbits"],
  // The archives' GPS orbits go back much further than those of the others.
  systems: (settings.systems.includes("G") ? ["G"] : settings.systems) as System[],
});
void data.chooseDays(["broadcast", "orbits"], settings.systems);
const worldwide = data.worldwide(), { systems } = settings;
const broadcast = new ValidBroadcastOrbits(data.broadcastOrbits().records);
const precise = data.preciseOrbits({ product: settings.product });
const epochs = data.within(comparisonEpochs(precise.products, settings.step));
const inner = epochs.filter((time) =>
  time.since(precise.epochs.at(0)) >= 1800 && precise.epochs.at(-1).since(time) >= 1800
);

// %% [markdown]
// ## The answer
//
// The precise velocity is the derivative of the polynomial through a precise orbit's positions. It is least
// certain at the ends of an arc, so the first and last half hour are left out. The paper names no dates.

// %%
const compared = difference(broadcast.states(inner, systems), precise.states(inner, systems));
const errors = compared.filter((d) => d.dv !== null).derive({ dv_mm: (d) => 1000 * d.dv }).reify();
if (errors.numRows() === 0) {
  throw new DataError("No healthy satellite has a precise orbit, half an hour from its ends.");
}
const bySystem = rows<{ system: System; rms: number }>(
  errors.groupby("system").rollup({
    satellites: op.distinct("sat"),
    samples: op.count(),
    median: op.median("dv_mm"),
    rms: op.rms("dv_mm"),
    p95: op.quantile("dv_mm", 0.95),
    max: op.max("dv_mm"),
    percent_under_1: (d) => 100 * op.mean(d.dv_mm < 1 ? 1 : 0),
  }),
);

const each = bySystem.map((d) => `${d.rms.toFixed(2)} mm/s for ${SYSTEM_NAMES[d.system]}`);
const subject = data.synthetic ? "simulated broadcast velocity" : "broadcast velocity";
display(
  md`The ${subject} differs from the precise one by an RMS of
  **${new Intl.ListFormat("en-GB").format(each)}**. Remondi gives 1 mm/s, for GPS.`,
  { lead: true },
);
display(
  distribution(errors, {
    title: "Broadcast minus precise velocity",
    subtitle: `Against ${precise.series}. The dashed line is Remondi's 1 mm/s.`,
    value: "dv_mm",
    by: "system",
    label: "3D error (mm/s), logarithmic",
    x: { type: "log", tickFormat: "~f", domain: [0.01, 10], clamp: true },
    marks: [Plot.ruleX([1], { strokeDasharray: "4 3" })],
  }),
  { lead: true },
);

// %% [markdown]
// ## The derivation, term by term
//
// The paper prints no numbers, but points to an example program that does. The record is that program's,
// unless `sat` names one of this run's.

// %%
const published = rows<{ name: string; value: number }>(publishedTable("remondi-2004-example"));
const paper = Object.fromEntries(published.map(({ name, value }) => [name, value]));
const [toe, paperTime] = [paper.toe, paper.t].map((second) => Time.fromWeek(paper.week, second));
const paperOrbit = { ...paper, sat: "G20", message: "LNAV", toe, toc: toe } as KeplerianOrbit;

const t = settings.sat ? epochs.at(epochs.length >> 1) : paperTime;
const own = settings.sat ? broadcast.record(settings.sat.toUpperCase(), t) : null;
if (settings.sat && !own?.sat.startsWith("G")) {
  throw new DataError(`${settings.sat} is not a GPS satellite with a healthy record at ${t}.`);
}
const orbit = (own ?? paperOrbit) as KeplerianOrbit;
const worked = { fromData: own !== null }, paperOnly = { fromData: false };

// %% [markdown]
// **1. The anomalies.** The mean anomaly grows steadily, $\dot M = n$. Differentiating Kepler's
// equation $M = E - e \sin E$ gives the rate of $E$, and conservation of angular momentum that of $\nu$:
//
// $$ \dot E = \frac{n}{1 - e\cos E}, \qquad \dot\nu = \frac{\sqrt{1 - e^2}}{1 - e\cos E}\,\dot E $$

// %%
const { gm, earthRate } = GPS_CONSTANTS, { sin, cos, sqrt } = Math;

function anomalies({ e, sqrtA, deltaN, m0 }: KeplerianOrbit, tk: number) {
  const n = sqrt(gm / sqrtA ** 6) + deltaN, E = eccentricAnomaly(m0 + n * tk, e);
  const nu = Math.atan2(sqrt(1 - e * e) * sin(E), cos(E) - e);
  const EDot = n / (1 - e * cos(E));
  return { E, nu, EDot, nuDot: sqrt(1 - e * e) * EDot / (1 - e * cos(E)) };
}

const tk = t.since(orbit.toe), { E, EDot, nuDot } = anomalies(orbit, tk);
display({ satellite: orbit.sat, t, "tk (s)": tk, "Ė (rad/s)": EDot, "ν̇ (rad/s)": nuDot }, worked);

// %% [markdown]
// **2. The corrections.** With $\Phi = \nu + \omega$, each has the form
// $\delta = c_s \sin 2\Phi + c_c \cos 2\Phi$, so $\dot\delta = 2\,(c_s \cos 2\Phi - c_c \sin 2\Phi)\,\dot\nu$.
// Eight rates then make up the motion:
//
// $$
// \dot u = \dot\nu + \dot{\delta u}, \qquad \dot r = A e \sin E\,\dot E + \dot{\delta r}, \qquad
// \dot i = \mathrm{IDOT} + \dot{\delta i}, \qquad \dot\Omega_k = \dot\Omega - \dot\Omega_e
// $$

// %%
/** `uForPhi` makes the slip of the published example, below. */
function elements(o: KeplerianOrbit, tk: number, uForPhi = false) {
  const { E, nu, EDot, nuDot } = anomalies(o, tk), A = o.sqrtA ** 2, phi = nu + o.omega;
  const correction = (cs: number, cc: number) => cs * sin(2 * phi) + cc * cos(2 * phi);
  const u = phi + correction(o.cus, o.cuc), angle = uForPhi ? u : phi;
  const rate = (cs: number, cc: number) => 2 * (cs * cos(2 * angle) - cc * sin(2 * angle)) * nuDot;
  return {
    u,
    r: A * (1 - o.e * cos(E)) + correction(o.crs, o.crc),
    i: o.i0 + o.iDot * tk + correction(o.cis, o.cic),
    node: o.omega0 + (o.omegaDot - earthRate) * tk - earthRate * o.toe.secondOfWeek(),
    rates: {
      trueAnomaly: nuDot,
      earthRotation: -earthRate,
      eccentricity: A * o.e * sin(E) * EDot,
      nodeDrift: o.omegaDot,
      radiusCorrection: rate(o.crs, o.crc),
      latitudeCorrection: rate(o.cus, o.cuc),
      inclinationDrift: o.iDot,
      inclinationCorrection: rate(o.cis, o.cic),
    },
  };
}
type Elements = ReturnType<typeof elements>;

// %% [markdown]
// **3. The plane, and then the Earth.** With $x' = r\cos u$ and $y' = r \sin u$,
//
// $$ \dot x' = \dot r \cos u - y' \dot u, \qquad \dot y' = \dot r \sin u + x' \dot u $$
//
// $$
// \begin{aligned}
// \dot x &= \dot x' \cos\Omega_k - (\dot y' \cos i - y' \sin i\;\dot i) \sin\Omega_k - y\,\dot\Omega_k \\
// \dot y &= \dot x' \sin\Omega_k + (\dot y' \cos i - y' \sin i\;\dot i) \cos\Omega_k + x\,\dot\Omega_k \\
// \dot z &= \dot y' \sin i + y' \cos i\;\dot i
// \end{aligned}
// $$

// %%
function motion({ u, r, i, node, rates }: Elements): { position: Vec3; velocity: Vec3 } {
  const uDot = rates.trueAnomaly + rates.latitudeCorrection;
  const rDot = rates.eccentricity + rates.radiusCorrection;
  const iDot = rates.inclinationDrift + rates.inclinationCorrection;
  const nodeDot = rates.nodeDrift + rates.earthRotation;
  const [xp, yp] = [r * cos(u), r * sin(u)];
  const x = xp * cos(node) - yp * cos(i) * sin(node), y = xp * sin(node) + yp * cos(i) * cos(node);
  const [xpDot, ypDot] = [rDot * cos(u) - yp * uDot, rDot * sin(u) + xp * uDot];
  const across = ypDot * cos(i) - yp * sin(i) * iDot;
  return {
    position: [x, y, yp * sin(i)],
    velocity: [
      xpDot * cos(node) - across * sin(node) - y * nodeDot,
      xpDot * sin(node) + across * cos(node) + x * nodeDot,
      ypDot * sin(i) + yp * cos(i) * iDot,
    ],
  };
}

const { position, velocity } = motion(elements(orbit, tk));
display({ "position (m)": position, "velocity (m/s)": velocity }, worked);
check("The position", position, keplerianState(orbit, t).position, 1e-4);
check("The velocity", velocity, keplerianState(orbit, t).velocity, 1e-8);

// %% [markdown]
// **4. What each term is worth.** The velocity is linear in the eight rates, so leaving one out shows its
// share. One instant can mislead: the example is near perigee, where the distance hardly changes. So the
// table also gives the largest share over a revolution, and the drawing shows the two great terms.

// %%
function part(term: string, tk: number): Vec3 {
  const all = elements(orbit, tk);
  const without = { ...all, rates: { ...all.rates, [term]: 0 } };
  return subtract(motion(all).velocity, motion(without).velocity);
}
const revolution = Array.from({ length: 144 }, (_, k) => 300 * (k - 72));
const terms = Object.keys(elements(orbit, tk).rates).map((term) => ({
  term,
  speed: norm(part(term, tk)),
  largest: Math.max(...revolution.map((tk) => norm(part(term, tk)))),
}));
result("terms", terms, { caption: "What each term adds (m/s)", digits: 6, ...worked });

explore({
  hours: { value: 0, min: -12, max: 12, play: 15, label: "Hours from the reference time" },
  view: { value: { azimuthDeg: 200, elevationDeg: 25 }, label: "View" },
}, ({ hours, view }) => {
  const at = (hours: number) => motion(elements(orbit, 3600 * hours));
  const { position, velocity } = at(hours);
  const tip = (v: Vec3) => add(position, scale(v, 5400)), end = tip(velocity);
  const inOrbit = tip(part("trueAnomaly", 3600 * hours)), sum = norm(velocity).toFixed(0);
  return globe(view, {
    title: `The velocity of ${orbit.sat} on Earth-fixed axes`,
    subtitle: "Its path over a day, and its velocity times 90 minutes",
    reach: 36e6,
    marks: [
      draw.curve((hours) => at(hours).position, [-12, 12], { color: "grey" }),
      draw.arrow(position, inOrbit, { color: "blue", label: "Along the orbit" }),
      draw.arrow(inOrbit, end, { color: "green", label: "Earth's rotation" }),
      draw.arrow(position, end, { color: "red", label: `Sum: ${sum} m/s`, width: 2.5 }),
      draw.point(position, { shape: "satellite" }),
    ],
  });
}, { name: "velocity-parts", ...worked });

// %% [markdown]
// ## The example program
//
// The position matches as closely as 64-bit numbers can, but the velocity is a few tenths of a micrometre a
// second off. The paper's equations put $\Phi$ in the rates of the corrections. The program puts the
// corrected $u$ there, which is not the derivative. Doing the same gives its digits.

// %%
const exampleState = keplerianState(paperOrbit, paperTime);
const example = ["x", "y", "z", "vx", "vy", "vz"].map((name, k) => {
  const reproduced = [...exampleState.position, ...exampleState.velocity][k];
  return { name, published: paper[name], reproduced, difference: reproduced - paper[name] };
});
result("example", example, {
  caption: "PRN 20, two hours before its reference time (m, m/s)",
  digits: { published: 8, reproduced: 8 },
  ...paperOnly,
});
const withU = motion(elements(paperOrbit, paperTime.since(toe), true)).velocity;
check("With u for Φ, the published velocity", withU, [paper.vx, paper.vy, paper.vz], 1e-9);

// %% [markdown]
// ## Analytic against numerical
//
// A central difference over $\pm h$ has two errors. Truncation adds $h^2 \dddot{\mathbf r}/6$. Rounding
// adds the noise of the positions, some tens of nanometres in 64-bit arithmetic, divided by $2h$. The
// paper chose $h = 0.005$ s and 80-bit arithmetic, and says that 64 bits suffice. One instant can be
// lucky, so the curve is the RMS over the record's four hours.

// %%
const instants = Array.from({ length: 49 }, (_, k) => toe.plus(300 * (k - 24)));
const stateAt = (time: Time) => keplerianState(paperOrbit, time);
function numerical(half_step: number) {
  const errors = instants.map((time) => {
    const slope = centralDifference((time) => stateAt(time).position, time, half_step);
    return distance(slope, stateAt(time).velocity);
  });
  return { half_step, error: summarize(errors).rms };
}
const steps = Array.from({ length: 35 }, (_, k) => numerical(10 ** (k / 4 - 6)));
const atPaperStep = numerical(0.005).error,
  log = { type: "log", tickFormat: "~e", grid: true } as const;
const curve = lineChart(steps, {
  title: "Numerical minus analytic velocity",
  subtitle: "Rounding on the left, truncation on the right",
  over: "half_step",
  value: "error",
  x: { ...log, label: "Half step h (s)" },
  y: { ...log, label: "RMS difference (m/s)" },
  marks: [draw.point([0.005, atPaperStep], { color: "red", label: "The paper's step" })],
});
display(curve, paperOnly);
result("steps", steps, { caption: "Half step (s), error (m/s)", rows: 4, ...paperOnly });

// %% [markdown]
// ## No singularity at perigee
//
// The paper obtains the rate of the true anomaly in another way:
//
// $$ \dot\nu = \frac{\sin E\;\dot E\,(1 + e\cos\nu)}{(1 - e\cos E)\,\sin\nu} $$
//
// That is correct, but it tends to $0/0$ at perigee and apogee, where rounding can spoil it. Such instants last
// microseconds. The form of step 1 is the same function with the common factor cancelled. The table shows the velocity error that each form makes near an apsis.

// %%
const apsides = [0, Math.PI].flatMap((apsis) =>
  [1e-6, 1e-9, 1e-12, 1e-14, 0].map((offset) => {
    const { e, sqrtA } = orbit,
      { E, nu, EDot, nuDot } = anomalies({ ...orbit, m0: apsis + offset }, 0);
    const exact = anomalies({ ...orbit, m0: apsis }, 0).nuDot, q = 1 - e * cos(E);
    const error = (rate: number) =>
      Number.isNaN(rate) ? "0/0" : (sqrtA ** 2 * q * Math.abs(rate - exact)).toExponential(1);
    return {
      near: apsis === 0 ? "perigee" : "apogee",
      "offset (rad)": String(offset),
      "paper's form (m/s)": error(sin(E) * EDot * (1 + e * cos(nu)) / (q * sin(nu))),
      "regular form (m/s)": error(nuDot),
    };
  })
);
display(apsides, worked);

// %% [markdown]
// ## Every satellite
//
// The broadcast orbit describes the antenna and the precise one the centre of mass: a metre or two apart,
// which is worth a tenth of a millimetre a second or so. `signal-in-space` corrects for that. GLONASS
// broadcasts a velocity and integrates it, so Remondi's equations do not apply to it.

// %%
result("precise", bySystem, { caption: "3D velocity error (mm/s)", key: true });
const perSatellite = errors.groupby("system", "sat").rollup({ rms: op.rms("dv_mm") });
result("satellites", perSatellite, { caption: "RMS velocity error (mm/s)", rows: 4 });
display(bySatellite(perSatellite, {
  title: "Velocity error of each satellite",
  value: "rms",
  by: "system",
  label: "RMS 3D error (mm/s)",
  width: Math.max(720, 10 * perSatellite.numRows()),
}));
if (compared.omitted.length > 0) {
  const left = { satellites: op.distinct("sat"), epochs: op.sum("epochs") };
  const caption = `Left out of ${inner.length} epochs. The reference is the precise orbit.`;
  display(aq.from(compared.omitted).groupby("reason").rollup(left), { caption });
}

// %% [markdown]
// ## Acceleration and clock drift
//
// Differentiating once more gives the acceleration, which a tracking loop needs as the rate of the
// Doppler shift. A shorter way is to take it from the forces: gravity with $J_2$, Coriolis and
// centrifugal. That omits the Sun and Moon, which the broadcast elements have absorbed in their fit.
//
// The clock's drift is the derivative of its polynomial and of the relativistic term:
//
// $$
// \dot{\Delta t} = a_{f1} + 2 a_{f2}\,(t - t_{oc}) + F e \sqrt{A} \cos E\;\dot E,
// \qquad F = -2\sqrt\mu / c^2
// $$

// %%
const relativistic = -2 * sqrt(gm) / c ** 2 * orbit.e * orbit.sqrtA * cos(E) * EDot;
const drift = orbit.af1 + 2 * orbit.af2 * t.since(orbit.toc) + relativistic;
const acceleration = keplerianAcceleration(orbit, t);
display({
  "acceleration (m/s²)": acceleration,
  "c × drift (mm/s)": 1000 * c * drift,
  "of which relativistic (mm/s)": 1000 * c * relativistic,
}, worked);
const [before, after] = [-1, 1].map((seconds) => keplerianState(orbit, t.plus(seconds)));
const slope = (earlier: Vec3, later: Vec3) => scale(subtract(later, earlier), 1 / 2);
check("c × drift, against a difference,", c * drift, c * (after.clock - before.clock) / 2, 1e-8);
check("The acceleration, likewise,", acceleration, slope(before.velocity, after.velocity), 1e-8);

const someEpochs = inner.filter((_, k) => k % Math.ceil(inner.length / 12) === 0);
const accelerations = [...someEpochs].flatMap((time) =>
  rows<{ sat: string; system: string }>(perSatellite).flatMap(({ sat, system }) => {
    const record = broadcast.record(sat, time);
    const [earlier, later] = [-1, 1].map((seconds) => precise.at(sat, time.plus(seconds)));
    if (!record || !isKeplerian(record) || !earlier || !later) return [];
    const off = (ours: Vec3) => 1e6 * distance(ours, slope(earlier.velocity, later.velocity));
    const forces = accelerationFromState(keplerianState(record, time));
    return { system, derivative: off(keplerianAcceleration(record, time)), forces: off(forces) };
  })
);
if (accelerations.length > 0) {
  const medians = { derivative: op.median("derivative"), forces: op.median("forces") };
  result("acceleration", aq.from(accelerations).groupby("system").rollup(medians), {
    caption: "Median error of the acceleration against precise orbits (µm/s²)",
  });
}
const drifts = errors.filter((d) => d.ddrift !== null)
  .derive({ size: aq.escape((d: { ddrift: number }) => 1000 * c * Math.abs(d.ddrift)) });
result("drift", drifts.groupby("system").rollup({ median: op.median("size") }), {
  caption: "Median error of c × drift, against the slope between precise clock values (mm/s)",
});

// %% [markdown]
// ## Published beside reproduced
//
// The program prints more digits than 64-bit numbers hold, so its vectors count to about 13 of them. "Within
// about 1 µm/s", which the paper found with 80 bits, is read as 10% more, and a "poor" step as one a hundred
// times worse than the best. "Better than 1 mm/s" is tested on the RMS of GPS, the only system that it treats.

// %%
const worst = (from: number) =>
  Math.max(...example.slice(from, from + 3).map((row) => Math.abs(row.difference)));
const overBest = (span: number) =>
  numerical(span / 2).error / Math.min(...steps.map(({ error }) => error));
const says = (published: string) => ({ published, ...paperOnly });
const gps = bySystem.find(({ system }) => system === "G")?.rms;
const claims = [
  claim("The program's position: difference (m)", worst(0), atMost(1e-6), says("its output")),
  claim("The program's velocity: difference (m/s)", worst(3), atMost(1e-9), says("its output")),
  claim("Numerical minus analytic (µm/s)", 1e6 * atPaperStep, atMost(1.1), says("about 1")),
  claim("A difference over 1 µs, over the best", overBest(1e-6), atLeast(100), says("poor")),
  claim("A difference over 10 s, over the best", overBest(10), atLeast(100), says("poor")),
  claim("GPS against precise orbits, RMS (mm/s)", gps, atMost(1), { testable: worldwide }),
];
result("verdicts", verdicts(claims), { caption: "Remondi (2004) beside this run", key: true });

// %% [markdown]
// ## Notes on the source
//
// - **Shown by its own numbers.** The example program's velocity follows from $u$ in place of $\Phi$. The
//   paper's equations are right, and the difference is within the micrometre a second that it claims.
// - **Probably faults of our machine-read copy**, which is damaged there. $x_k$ and $y_k$ lack the factor
//   $\cos i_k$, which the velocity equations and the example both have.
// - **Our extensions.** The regular $\dot\nu$, the other constellations, the acceleration and the drift.
//
// ## What to try next
//
// - Set `sat` to a satellite with an eccentric orbit, and see the relativistic drift grow.
// - Which terms could a receiver drop if it needs only 1 cm/s? Judge by `largest`, not by one instant.
// - Read off the curve what a difference over ±30 s costs. `signal-in-space` shows a study that paid it.
// - On another date the orbits fetched may be of GPS alone. Leave GPS out of `systems` to get the others.
