// %% [markdown]
// # How fast is the satellite moving?
//
// To turn Doppler shifts into its own velocity, a receiver needs each satellite's. Remondi (2004,
// *Computing satellite velocity using the broadcast ephemeris*) differentiated the GPS position
// algorithm line by line. He checked the result against a numerical difference, and remarked that it
// agrees with precise orbits to better than 1 mm/s. This notebook repeats the derivation and both
// checks, removes a singularity, and goes on to the acceleration and the clock's drift.

// %%
import {
  accelerationFromState,
  aq,
  bySatellite,
  centralDifference,
  chart,
  check,
  comparisonEpochs,
  DataError,
  difference,
  display,
  distance,
  distribution,
  eccentricAnomaly,
  GPS_CONSTANTS,
  isKeplerian,
  keplerianAcceleration,
  type KeplerianOrbit,
  keplerianState,
  md,
  numbers,
  op,
  parameters,
  Plot,
  publishedTable,
  result,
  rows,
  scale,
  SPEED_OF_LIGHT,
  studyData,
  subtract,
  summarize,
  type System,
  Time,
  ValidBroadcastOrbits,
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

// %% [markdown]
// ## The data
//
// Broadcast records, and one producer's precise orbits for the same days. The paper names no dates.
// On another date the orbits fetched may be of GPS alone; leave GPS out of `systems` to get the others.

// %%
const data = await studyData({
  dataset: "day-2023-001",
  needs: ["broadcast", "orbits"],
  // The archives' GPS orbits go back much further than those of the others.
  systems: (settings.systems.includes("G") ? ["G"] : settings.systems) as System[],
});
data.chooseDays(["broadcast", "orbits"], settings.systems);
const broadcast = new ValidBroadcastOrbits(data.broadcastOrbits().records);
const worldwide = data.worldwide();
const precise = data.preciseOrbits({ product: settings.product });
const epochs = data.within(comparisonEpochs(precise.products, settings.step));
display({
  "Broadcast records": broadcast.records.length,
  "Precise product": precise.series,
  "Epochs": `${epochs.length}, from ${epochs.at(0)} to ${epochs.at(-1)}`,
});

// %% [markdown]
// ## The derivation, term by term
//
// The record is that of the paper's example program, unless `sat` names one of this run's.

// %%
const paper = Object.fromEntries(
  rows<{ name: string; value: number }>(publishedTable("remondi-2004-example"))
    .map(({ name, value }) => [name, value]),
);
const paperToe = Time.fromWeek(paper.week, paper.toe),
  paperTime = Time.fromWeek(paper.week, paper.t);
// The example has no clock.
const paperOrbit = {
  ...paper,
  ...{ sat: "G20", message: "LNAV", toe: paperToe, toc: paperToe, af0: 0, af1: 0, af2: 0 },
} as KeplerianOrbit;

const sat = settings.sat.toUpperCase();
const t = sat ? epochs.at(epochs.length >> 1) : paperTime;
const own = sat ? broadcast.record(sat, t) : null;
if (sat && !(own && isKeplerian(own) && own.sat.startsWith("G"))) {
  throw new DataError(`${settings.sat} is not a GPS satellite with a healthy record at ${t}.`);
}
const orbit = (own ?? paperOrbit) as KeplerianOrbit;
const step = { fromData: own !== null };

// %% [markdown]
// **1. The anomalies.** The mean anomaly grows steadily, $\dot M = n$. Differentiating Kepler's
// equation $M = E - e \sin E$ gives the rate of $E$, and conservation of angular momentum that of $\nu$:
//
// $$ \dot E = \frac{n}{1 - e\cos E}, \qquad \dot\nu = \frac{\sqrt{1 - e^2}}{1 - e\cos E}\,\dot E $$

// %%
const { gm, earthRate } = GPS_CONSTANTS;
const { sin, cos, sqrt } = Math;
const { e } = orbit;
const A = orbit.sqrtA ** 2;
const n = sqrt(gm / A ** 3) + orbit.deltaN;
const tk = t.since(orbit.toe);
const E = eccentricAnomaly(orbit.m0 + n * tk, e);
const nu = Math.atan2(sqrt(1 - e * e) * sin(E), cos(E) - e);
const EDot = n / (1 - e * cos(E));
const nuDot = sqrt(1 - e * e) * EDot / (1 - e * cos(E));
display({ satellite: orbit.sat, t, "tk (s)": tk, "Ė (rad/s)": EDot, "ν̇ (rad/s)": nuDot }, step);

// %% [markdown]
// **2. The corrections.** With $\Phi = \nu + \omega$, each has the form
// $\delta = c_s \sin 2\Phi + c_c \cos 2\Phi$, so $\dot\delta = 2\,(c_s \cos 2\Phi - c_c \sin 2\Phi)\,\dot\nu$.
//
// $$
// \dot u = \dot\nu + \dot{\delta u}, \qquad \dot r = A e \sin E\,\dot E + \dot{\delta r}, \qquad
// \dot i = \mathrm{IDOT} + \dot{\delta i}, \qquad \dot\Omega_k = \dot\Omega - \dot\Omega_e
// $$

// %%
const phi = nu + orbit.omega;
const correction = (cs: number, cc: number) => cs * sin(2 * phi) + cc * cos(2 * phi);
const correctionRate = (cs: number, cc: number, angle = phi) =>
  2 * (cs * cos(2 * angle) - cc * sin(2 * angle)) * nuDot;

const u = phi + correction(orbit.cus, orbit.cuc);
const r = A * (1 - e * cos(E)) + correction(orbit.crs, orbit.crc);
const i = orbit.i0 + orbit.iDot * tk + correction(orbit.cis, orbit.cic);
const node = orbit.omega0 + (orbit.omegaDot - earthRate) * tk -
  earthRate * orbit.toe.secondOfWeek();

const terms = {
  trueAnomaly: nuDot,
  earthRotation: -earthRate,
  eccentricity: A * e * sin(E) * EDot,
  nodeDrift: orbit.omegaDot,
  radiusCorrection: correctionRate(orbit.crs, orbit.crc),
  latitudeCorrection: correctionRate(orbit.cus, orbit.cuc),
  inclinationDrift: orbit.iDot,
  inclinationCorrection: correctionRate(orbit.cis, orbit.cic),
};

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
const [xp, yp] = [r * cos(u), r * sin(u)];
const position = [
  xp * cos(node) - yp * cos(i) * sin(node),
  xp * sin(node) + yp * cos(i) * cos(node),
  yp * sin(i),
] as const;

function velocityFrom(rates: typeof terms) {
  const uDot = rates.trueAnomaly + rates.latitudeCorrection;
  const rDot = rates.eccentricity + rates.radiusCorrection;
  const iDot = rates.inclinationDrift + rates.inclinationCorrection;
  const nodeDot = rates.nodeDrift + rates.earthRotation;
  const [xpDot, ypDot] = [rDot * cos(u) - yp * uDot, rDot * sin(u) + xp * uDot];
  const across = ypDot * cos(i) - yp * sin(i) * iDot;
  return [
    xpDot * cos(node) - across * sin(node) - position[1] * nodeDot,
    xpDot * sin(node) + across * cos(node) + position[0] * nodeDot,
    ypDot * sin(i) + yp * cos(i) * iDot,
  ] as const;
}
const velocity = velocityFrom(terms);
check("The velocity", velocity, keplerianState(orbit, t).velocity, 1e-8);
display({
  "position (m)": position,
  "velocity (m/s)": velocity,
}, step);

// %% [markdown]
// The velocity is linear in the eight rates, so leaving one out shows what it is worth.

// %%
result(
  "terms",
  aq.from(
    Object.keys(terms).map((term) => ({
      term,
      speed: distance(velocity, velocityFrom({ ...terms, [term]: 0 })),
    })),
  ),
  { caption: "What each term adds to the velocity (m/s)", digits: 6, ...step },
);

// %% [markdown]
// ## The published example

// %%
const example = keplerianState(paperOrbit, paperTime);
const exampleRows = ["x", "y", "z", "vx", "vy", "vz"].map((name, k) => {
  const reproduced = [...example.position, ...example.velocity][k];
  return { name, published: paper[name], reproduced, difference: reproduced - paper[name] };
});
result("example", aq.from(exampleRows), {
  caption: "PRN 20, two hours before its reference time (m, m/s)",
  digits: { published: 7, reproduced: 7 },
  fromData: false,
});

// %% [markdown]
// The position matches to its last digit, but the velocity is a few tenths of a micrometre a second
// off. The paper's equations put $\Phi$ in the rates of the corrections. Putting the corrected $u$
// there instead, which is not the derivative, gives the published digits: that is evidently what its
// program did. It would also explain much of the 1 µm/s that the paper's numerical check left over.

// %%
const withU = velocityFrom({
  ...terms,
  radiusCorrection: correctionRate(orbit.crs, orbit.crc, u),
  latitudeCorrection: correctionRate(orbit.cus, orbit.cuc, u),
  inclinationCorrection: correctionRate(orbit.cis, orbit.cic, u),
});
const missWithU = Math.max(
  ...["vx", "vy", "vz"].map((name, k) => Math.abs(withU[k] - paper[name])),
);
display({ "velocity with u for Φ (m/s)": withU }, step);

// %% [markdown]
// ## Analytic against numerical
//
// A central difference over $\pm h$ has two errors. Truncation adds $h^2 \dddot{\mathbf r}/6$. Rounding
// adds the noise of the positions, some tens of nanometres in 64-bit arithmetic, divided by $2h$. The
// paper chose $h = 0.005$ s and 80-bit arithmetic, and says that 64 bits suffice. One instant can be
// lucky, so the curve is the RMS over the record's four hours.

// %%
const instants = Array.from({ length: 49 }, (_, k) => paperToe.plus(300 * (k - 24)));
const positionAt = (time: Time) => keplerianState(paperOrbit, time).position;
const differenceError = (halfStep: number) =>
  summarize(
    instants.map((time) =>
      distance(
        centralDifference(positionAt, time, halfStep),
        keplerianState(paperOrbit, time).velocity,
      )
    ),
  ).rms;
const steps = Array.from({ length: 35 }, (_, k) => 10 ** (k / 4 - 6))
  .map((half_step) => ({ half_step, error: differenceError(half_step) }));
const best = steps.reduce((a, b) => b.error < a.error ? b : a);
const atPaperStep = { half_step: 0.005, error: differenceError(0.005) };

result("steps", aq.from(steps), {
  caption: "Half step (s), error (m/s)",
  rows: 4,
  fromData: false,
});
display(
  chart({
    title: "Numerical minus analytic velocity",
    subtitle: "Rounding on the left, truncation on the right",
    x: { type: "log", tickFormat: "~e", label: "Half step h (s)", grid: true },
    y: { type: "log", tickFormat: "~e", label: "RMS difference (m/s)", grid: true },
    marks: [
      Plot.line(steps, { x: "half_step", y: "error", stroke: "#0072b2", strokeWidth: 2 }),
      Plot.dot([atPaperStep], { x: "half_step", y: "error", fill: "#d55e00", r: 4 }),
      Plot.text([atPaperStep], {
        x: "half_step",
        y: "error",
        text: ["The paper's step"],
        dx: 50,
        dy: -8,
      }),
    ],
  }),
  { fromData: false },
);

// %% [markdown]
// ## No singularity at perigee
//
// The paper obtains the rate of the true anomaly in another way:
//
// $$ \dot\nu = \frac{\sin E\;\dot E\,(1 + e\cos\nu)}{(1 - e\cos E)\,\sin\nu} $$
//
// That is $0/0$ at perigee and apogee, which every satellite passes twice a day. The form of step 1
// is the same function with the common factor cancelled. The table shows the velocity error that each
// form makes, against the exact rate at the apsis.

// %%
const apsides = [0, Math.PI].flatMap((apsis) =>
  [1e-6, 1e-9, 1e-12, 1e-14, 0].map((offset) => {
    const E = eccentricAnomaly(apsis + offset, e), q = 1 - e * cos(E);
    const nu = Math.atan2(sqrt(1 - e * e) * sin(E), cos(E) - e);
    const exact = n * sqrt(1 - e * e) / (1 - e * cos(apsis)) ** 2;
    const error = (rate: number) =>
      Number.isNaN(rate) ? "0/0" : (A * q * Math.abs(rate - exact)).toExponential(1);
    return {
      near: apsis === 0 ? "perigee" : "apogee",
      "offset (rad)": String(offset),
      "paper's form (m/s)": error(sin(E) * (n / q) * (1 + e * cos(nu)) / (q * sin(nu))),
      "regular form (m/s)": error(sqrt(1 - e * e) * (n / q) / q),
    };
  })
);
display(apsides, step);

// %% [markdown]
// ## Against precise orbits
//
// The precise velocity is the derivative of the polynomial that interpolates the tabulated positions.
// It is least certain at the ends of an arc, so the first and last half hour are left out. The broadcast
// orbit describes the antenna and the precise one the centre of mass: a metre or two apart, which is
// worth a tenth of a millimetre a second or so. `signal-in-space` corrects for that.

// %%
const tabulated = precise.epochs;
const inner = epochs.filter((time) =>
  time.since(tabulated.at(0)) >= 1800 && tabulated.at(-1).since(time) >= 1800
);
const sent = broadcast.states(inner, settings.systems),
  truth = precise.states(inner, settings.systems);
const errors = difference(sent, truth).filter((d) => d.dv !== null)
  .derive({ dv_mm: (d) => 1000 * d.dv }).reify();
if (errors.numRows() === 0) {
  throw new DataError(
    "No healthy satellite has a precise orbit, once its first and last half hour are left out.",
  );
}

const bySystem = errors.groupby("system").rollup({
  satellites: op.distinct("sat"),
  samples: op.count(),
  median: op.median("dv_mm"),
  rms: (d) => op.sqrt(op.mean(d.dv_mm ** 2)),
  p95: op.quantile("dv_mm", 0.95),
  max: op.max("dv_mm"),
  percent_under_1: (d) => 100 * op.mean(d.dv_mm < 1 ? 1 : 0),
});
result("precise", bySystem, { caption: "3D velocity error (mm/s)", key: true });

const gaps = [...sent.missing, ...truth.missing];
display(
  gaps.length === 0 ? "No epoch was left out." : aq.from(gaps).groupby("reason")
    .rollup({ satellites: op.distinct("sat"), epochs: op.sum("epochs") }),
  { caption: "Left out" },
);
const unmatched = sent.sats.filter((sat) => !truth.sats.includes(sat));
if (unmatched.length > 0) display(md`Without a precise orbit: ${unmatched.join(", ")}.`);

// %%
display(
  distribution(errors, {
    title: "Broadcast minus precise velocity",
    value: "dv_mm",
    by: "system",
    label: "3D error (mm/s), logarithmic",
    x: { type: "log", tickFormat: "~f", domain: [0.01, 10], clamp: true },
    marks: [Plot.ruleX([1], { strokeDasharray: "4 3" })],
  }),
  { lead: true },
);
const perSatellite = errors.groupby("system", "sat")
  .rollup({ rms: (d) => op.sqrt(op.mean(d.dv_mm ** 2)) });
result("satellites", perSatellite, { caption: "RMS velocity error (mm/s)", rows: 4 });
const firstSystem = perSatellite.get("system", 0);
display(
  bySatellite(perSatellite.filter(aq.escape((d: { system: string }) => d.system === firstSystem)), {
    title: "Velocity error of each satellite",
    value: "rms",
    by: "system",
    label: "RMS 3D error (mm/s)",
  }),
);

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
const F = -2 * sqrt(gm) / SPEED_OF_LIGHT ** 2;
const relativisticDrift = F * e * orbit.sqrtA * cos(E) * EDot;
const drift = orbit.af1 + 2 * orbit.af2 * t.since(orbit.toc) + relativisticDrift;
const [before, after] = [-1, 1].map((seconds) => keplerianState(orbit, t.plus(seconds)));
const acceleration = keplerianAcceleration(orbit, t);
display({
  "acceleration (m/s²)": acceleration,
  "its distance from a difference of velocities (m/s²)": distance(
    acceleration,
    centralDifference((time) => keplerianState(orbit, time).velocity, t, 1),
  ).toExponential(1),
  "c × drift (mm/s)": 1000 * SPEED_OF_LIGHT * drift,
  "of which relativistic (mm/s)": 1000 * SPEED_OF_LIGHT * relativisticDrift,
  "c × a difference of clocks (mm/s)": 1000 * SPEED_OF_LIGHT * (after.clock - before.clock) / 2,
}, step);

// %%
const someEpochs = inner.filter((_, k) => k % Math.ceil(inner.length / 12) === 0);
const accelerations = [...someEpochs].flatMap((time) =>
  sent.sats.flatMap((sat) => {
    const record = broadcast.record(sat, time);
    const [earlier, later] = [-1, 1].map((seconds) => precise.at(sat, time.plus(seconds)));
    if (!record || !isKeplerian(record) || !earlier || !later) return [];
    const exact = scale(subtract(later.velocity, earlier.velocity), 1 / 2);
    return [{
      system: sat[0],
      derivative: 1e6 * distance(keplerianAcceleration(record, time), exact),
      forces: 1e6 * distance(accelerationFromState(keplerianState(record, time)), exact),
    }];
  })
);
if (accelerations.length > 0) {
  result(
    "acceleration",
    aq.from(accelerations).groupby("system")
      .rollup({ derivative: op.median("derivative"), forces: op.median("forces") }),
    { caption: "Median error of the acceleration against precise orbits (µm/s²)" },
  );
}
result(
  "drift",
  errors.filter((d) => d.ddrift !== null)
    .derive({
      size: aq.escape((d: { ddrift: number }) => 1000 * SPEED_OF_LIGHT * Math.abs(d.ddrift)),
    })
    .groupby("system").rollup({ median: op.median("size") }),
  { caption: "Median error of c × drift, against the slope between precise clock values (mm/s)" },
);

// %% [markdown]
// ## Published beside reproduced
//
// The example counts as reproduced within a unit or two of its last printed digit. "About 1 µm/s" is
// read as under 3 µm/s. "Better than 1 mm/s" is tested on the RMS and the 95th percentile of GPS, the
// only system that the paper treats.

// %%
const worst = (some: typeof exampleRows) => Math.max(...some.map((d) => Math.abs(d.difference)));
const gps = summarize(numbers(errors.filter((d) => d.system === "G"), "dv_mm"));
const fixed = { fromData: false };
result(
  "verdicts",
  verdicts([
    {
      claim: "Example position: largest difference (m)",
      published: "4 decimals",
      reproduced: worst(exampleRows.slice(0, 3)).toExponential(1),
      holds: worst(exampleRows.slice(0, 3)) < 2e-4,
      ...fixed,
    },
    {
      claim: "Example velocity: largest difference (m/s)",
      published: "7 decimals",
      reproduced: worst(exampleRows.slice(3)).toExponential(1),
      holds: worst(exampleRows.slice(3)) < 2e-7,
      ...fixed,
    },
    {
      claim: "The same with u for Φ in the corrections' rates (m/s)",
      published: "7 decimals",
      reproduced: own ? "–" : missWithU.toExponential(1),
      holds: own ? null : missWithU < 2e-7,
      ...fixed,
    },
    {
      claim: "Numerical agrees with analytic at h = 0.005 s (µm/s)",
      published: "about 1 (80 bits)",
      reproduced: `${(1e6 * atPaperStep.error).toFixed(2)} (64 bits)`,
      holds: atPaperStep.error < 3e-6,
      ...fixed,
    },
    {
      claim: "Steps of 1 µs and 10 s are both much worse than the best (ratio)",
      published: "both poor",
      reproduced: [5e-7, 5].map((h) => Math.round(differenceError(h) / best.error)).join(" and "),
      holds: [5e-7, 5].every((h) => differenceError(h) > 100 * best.error),
      ...fixed,
    },
    ...(["rms", "p95"] as const).map((statistic) => ({
      claim: `GPS against precise orbits, ${statistic} (mm/s)`,
      published: "under 1",
      reproduced: gps.count > 0 ? gps[statistic].toFixed(3) : "–",
      holds: worldwide && gps.count > 0 ? gps[statistic] < 1 : null,
    })),
  ]),
  { caption: "Remondi (2004) beside this run", key: true },
);

// %% [markdown]
// ## Where the source is wrong
//
// - Its $x_k$ and $y_k$ lack the factor $\cos i_k$ on $y'_k$. Its velocity equations have it.
// - Its $\dot\nu$ is singular at perigee and apogee, as shown above.
// - Its example's velocity does not follow from its equations in the last digit, but from $u$ in place of $\Phi$.
//
// ## What to try next
//
// - Set `sat` to a satellite with an eccentric orbit, and see the relativistic drift grow.
// - Which terms could a receiver drop if it needs only 1 cm/s? Try them together in `velocityFrom`.
// - Read off the curve what a difference over ±30 s costs. `signal-in-space` shows a study that paid it.
