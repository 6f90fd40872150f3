// %% [markdown]
// # Can GPS and BeiDou share their constants?
//
// GPS and BeiDou broadcast the same orbital elements, for the same algorithm. Their interface documents
// differ only in the seventh digit of the Earth's $GM$ and the eighth of its rotation rate, so it is
// tempting to write one routine with one pair. Qin, Yang and Cui (*Influence of ellipsoid constants on
// interoperability of broadcast ephemeris computation between BeiDou and GPS*) showed that this costs
// metres for $GM$ and tens of metres for the rate. This notebook swaps each constant and redraws their
// six figures.

// %%
import {
  aq,
  BEIDOU_CONSTANTS,
  beidouOrbitType,
  BroadcastOrbits,
  bySatellite,
  chart,
  check,
  DataError,
  display,
  distance,
  earthRateShift,
  gmShift,
  GPS_CONSTANTS,
  isHealthy,
  isKeplerian,
  type KeplerianEphemeris,
  keplerianState,
  md,
  norm,
  op,
  type OrbitConstants,
  parameters,
  Plot,
  result,
  rows,
  scale,
  SECONDS_PER_DAY,
  SECONDS_PER_WEEK,
  studyData,
  subtract,
  systemTimeScale,
  type Table,
  timeSeries,
  verdicts,
  WGS84,
} from "orbitbook";

const settings = parameters({
  sat: {
    value: "",
    label: "Satellite of figures 2 and 5 (empty: G03 as in the paper, or the last)",
  },
  reach: {
    value: 7200,
    label: "How far from its reference time a record is used (s)",
    min: 900,
    max: 14400,
  },
  step: { value: 1800, label: "Spacing of the samples of each record (s)", min: 300, max: 7200 },
});

// %% [markdown]
// ## The data
//
// Only broadcast records are needed, but the effect of the rotation rate builds up over a GPS week, so
// it takes a Saturday to see it in full. BeiDou records, if there are any, get the opposite swap.

// %%
const data = await studyData({
  dataset: "gps-nav-2020-01",
  needs: ["broadcast"],
  systems: ["G"],
  paper: { from: "2005-12-04", days: 7 },
});
const dates = data.chooseDays(["broadcast"], "G,C");
const everything = data.broadcastOrbits().records;
const candidates = everything.filter(isKeplerian).filter(({ sat }) => "GC".includes(sat[0]));
const onDates = candidates.filter(({ toe }) => dates.includes(toe.date()));
const records = [
  ...new Map(onDates.filter(isHealthy).map((one) => [`${one.sat} ${one.toe}`, one])).values(),
].sort((a, b) => a.toe.since(b.toe));
if (records.length === 0) throw new DataError(`${data.name} has no healthy record on those days.`);
display({
  "Days": `${dates.length}, from ${dates[0]} to ${dates.at(-1)}`,
  "Records used": records.length,
  "Left out as unhealthy or repeated": onDates.length - records.length,
  "Left out as of other days or systems": everything.length - onDates.length,
});

// %%
display(
  Object.entries({ GPS: GPS_CONSTANTS, BeiDou: BEIDOU_CONSTANTS }).map(([system, constants]) => ({
    system,
    "GM (m³/s²)": constants.gm.toExponential(),
    "Earth rate (rad/s)": constants.earthRate.toExponential(),
  })),
  { caption: "Table 1", fromData: false },
);

// %% [markdown]
// ## The two effects, step by step
//
// Each control segment fits its elements with its own constants. Neither pair is "right": what matters
// is that the receiver uses the same pair as the fit did.
//
// **1. $GM$** enters only through the mean motion $n = \sqrt{GM/A^3}$, so $dn/n = dGM / 2GM$. After
// $t_k = t - t_{oe}$ the satellite is early or late by $t_k\,dn/n$ seconds, along its inertial velocity:
//
// $$
// d\mathbf r = \frac{t_k\;dGM}{2\,GM}\left(\dot{\mathbf r} + \boldsymbol\omega_e \times \mathbf r\right) \tag{1}
// $$

// %%
const sats = [...new Set(records.map(({ sat }) => sat))].sort();
const sat = data.satellite(settings.sat, sats.toReversed(), "a healthy record", "G03");

/** A satellite's own constants, and the other system's. */
const constantsOf = (sat: string): OrbitConstants[] =>
  sat[0] === "G" ? [GPS_CONSTANTS, BEIDOU_CONSTANTS] : [BEIDOU_CONSTANTS, GPS_CONSTANTS];
const weekSecond = ({ sat, toe }: KeplerianEphemeris) => toe.secondOfWeek(systemTimeScale(sat));

const [right, wrong] = constantsOf(sat);
const record = records.filter((one) => one.sat === sat)
  .reduce((a, b) => weekSecond(b) > weekSecond(a) ? b : a);
const tk = -settings.reach, t = record.toe.plus(tk);
const state = keplerianState(record, t, right);
const [x, y] = state.position, [vx, vy, vz] = state.velocity;

const dGM = wrong.gm - right.gm;
const inertial = [vx - right.earthRate * y, vy + right.earthRate * x, vz] as const;
const equation1 = scale(inertial, tk * dGM / (2 * right.gm));
const direct1 = subtract(
  keplerianState(record, t, { ...right, gm: wrong.gm }).position,
  state.position,
);
display({ sat, t, "dGM (m³/s²)": dGM, "equation 1 (m)": equation1, "direct (m)": direct1 });

// %% [markdown]
// **2. The rotation rate** enters through the node, $\Omega_k = \Omega_0 + \dot\Omega\,t_k -
// \omega_e\,(t_{oe} + t_k)$. It multiplies the time $t$ since the start of the *week*, not since the
// reference time, so a fresh record does not help. The whole orbit turns about the Earth's axis:
//
// $$ d\mathbf r = \begin{bmatrix} y & -x & 0 \end{bmatrix}^{\mathsf T} t\;d\omega_e \tag{2} $$

// %%
const dRate = wrong.earthRate - right.earthRate;
const sinceWeekStart = weekSecond(record) + tk;
const equation2 = scale([y, -x, 0], sinceWeekStart * dRate);
const swapped = keplerianState(record, t, { ...right, earthRate: wrong.earthRate });
display({
  "t (s of the week)": sinceWeekStart,
  "dω (rad/s)": dRate.toExponential(3),
  "equation 2 (m)": equation2,
  "direct (m)": subtract(swapped.position, state.position),
});

check("Equation 1", equation1, gmShift(state, tk, dGM, right), 1e-9);
check("Equation 2", equation2, earthRateShift(state.position, sinceWeekStart, dRate), 1e-9);

// %% [markdown]
// ## Every record
//
// Each record is evaluated across its span with the right constants and with one swapped. `shift` is
// the length of the difference, and `residual` is how far the paper's equation is from it.

// %%
const sources = {
  own: new BroadcastOrbits(records),
  gm: new BroadcastOrbits(records, {
    constants: { G: { gm: BEIDOU_CONSTANTS.gm }, C: { gm: GPS_CONSTANTS.gm } },
  }),
  rate: new BroadcastOrbits(records, {
    constants: {
      G: { earthRate: BEIDOU_CONSTANTS.earthRate },
      C: { earthRate: GPS_CONSTANTS.earthRate },
    },
  }),
};
const kindOf = (record: KeplerianEphemeris) =>
  record.sat[0] === "G" ? "GPS" : `BeiDou ${beidouOrbitType(record)}`;
const ages = Array.from(
  { length: Math.floor(2 * settings.reach / settings.step) + 1 },
  (_, k) => k * settings.step - settings.reach,
);

function sample(record: KeplerianEphemeris, age: number) {
  const time = record.toe.plus(age), second = weekSecond(record) + age;
  const [right, wrong] = constantsOf(record.sat), own = sources.own.evaluate(record, time);
  const [byGm, byRate] = [sources.gm, sources.rate]
    .map((source) => subtract(source.evaluate(record, time).position, own.position));
  return {
    sat: record.sat,
    kind: kindOf(record),
    age,
    second,
    byGm,
    byRate,
    gm_shift: norm(byGm),
    gm_residual: distance(byGm, gmShift(own, age, wrong.gm - right.gm, right)),
    rate_shift: norm(byRate),
    rate_residual: distance(
      byRate,
      earthRateShift(own.position, second, wrong.earthRate - right.earthRate),
    ),
  };
}
const samples = aq.from(records.flatMap((record) => ages.map((age) => sample(record, age))));

const largest = Object.fromEntries(
  ["gm_shift", "gm_residual", "rate_shift", "rate_residual"].map((name) => [name, op.max(name)]),
);
const summary = samples.groupby("kind").rollup({
  satellites: op.distinct("sat"),
  samples: op.count(),
  latest_second: op.max("second"),
  ...largest,
});
result("summary", summary, { caption: "Largest shifts and residuals (m)", key: true });
const perSatellite = samples.groupby("kind", "sat").rollup(largest).orderby("sat");
result("satellites", perSatellite, { caption: "The same for each satellite (m)", rows: 4 });

// %% [markdown]
// ## Figures 1–3: the gravitational constant
//
// Figures 2 and 5 use each record from `reach` before its reference time up to that time, as a GPS
// receiver does. The error of $GM$ shrinks to nothing at each reference time and starts again.

// %%
const several = summary.numRows() > 1;
const perSatelliteChart = (title: string, value: string, label: string, log = false) =>
  bySatellite(perSatellite, {
    title,
    subtitle: "The largest of each satellite",
    value,
    label,
    by: several ? "kind" : undefined,
    width: Math.max(720, 11 * sats.length),
    y: log ? { type: "log", tickFormat: "~e" } : {},
  });

const ownRecords = records.filter((one) => one.sat === sat);
const history = ownRecords.flatMap((record, k) => {
  const sincePrevious = k > 0 ? record.toe.since(ownRecords[k - 1].toe) : Infinity;
  return ages.filter((age) => age <= 0 && -age <= sincePrevious)
    .map((age) => ({ time: record.toe.plus(age).iso(), ...sample(record, age) }));
});
const components = (which: "byGm" | "byRate"): Table =>
  aq.from(history.map(({ time, [which]: [dx, dy, dz] }) => ({ time, dx, dy, dz })));
const axes = { value: ["dx", "dy", "dz"], label: "Swapped minus right (m)" };

display(
  perSatelliteChart(
    "Figure 1. Equation 1 against direct computation",
    "gm_residual",
    "Residual (m)",
    true,
  ),
);
display(timeSeries(components("byGm"), { title: `Figure 2. ${sat} with the other GM`, ...axes }));
display(
  perSatelliteChart("Figure 3. Every satellite with the other GM", "gm_shift", "3D shift (m)"),
);

// %% [markdown]
// ## Figures 4–6: the rotation rate
//
// This error grows through the week and drops to zero with the first record of the next, around
// midnight between Saturday and Sunday.

// %%
display(
  perSatelliteChart(
    "Figure 4. Equation 2 against direct computation",
    "rate_residual",
    "Residual (m)",
    true,
  ),
);
display(
  timeSeries(components("byRate"), {
    title: `Figure 5. ${sat} with the other rotation rate`,
    ...axes,
  }),
);
display(
  perSatelliteChart(
    "Figure 6. Every satellite with the other rotation rate",
    "rate_shift",
    "3D shift (m)",
  ),
);

// %%
const byHour = samples.derive({ day: (d) => op.round(d.second / 7200) / 12 }).groupby("kind", "day")
  .rollup({ shift: op.max("rate_shift") });
display(
  chart({
    title: "Effect of the rotation rate through the week",
    x: { label: "Days since the start of the week", domain: [-0.2, 7.2] },
    y: { label: "Largest 3D shift (m)", grid: true, zero: true },
    marks: [Plot.dot(rows(byHour), { x: "day", y: "shift", fill: "kind", r: 2.5 })],
  }),
  { lead: true },
);

// %% [markdown]
// ## What the equations foretell
//
// For a circular orbit of radius $A$ the two effects peak at $\sqrt{GM/A}\;t_k\,dGM/2GM$ and
// $A\,t\,d\omega_e$. The second turns all the satellites of a system alike, so the receiver's position
// turns with them and no residual betrays it.

// %%
const turn = SECONDS_PER_WEEK * Math.abs(dRate);
display(
  Object.entries({ "GPS": 26_560e3, "BeiDou MEO": 27_906e3, "BeiDou IGSO and GEO": 42_162e3 })
    .map(([orbit, A]) => ({
      orbit,
      gm: Math.sqrt(right.gm / A) * settings.reach * Math.abs(dGM) / (2 * right.gm),
      rate: A * turn,
    })),
  { caption: "Peak shifts by the equations (m)", digits: 2, fromData: false },
);
display(
  md`At the end of a week, a receiver on the equator is moved by ${
    (WGS84.a * turn).toFixed(1)
  } m in longitude.`,
);

// %% [markdown]
// ## Published beside reproduced
//
// The paper's figures are of GPS satellites. "Of order $10^{-5}$ m" is read as an RMS below $10^{-4}$ m.
// The full effects can be tested only with two hours' `reach` and records of a Saturday.

// %%
const gpsSamples = samples.filter((d) => d.kind === "GPS");
const hasGps = gpsSamples.numRows() > 0;
const [gps] = rows<Record<string, number>>(gpsSamples.rollup({
  ...largest,
  gm_rms: (d) => op.sqrt(op.mean(d.gm_residual ** 2)),
  rate_rms: (d) => op.sqrt(op.mean(d.rate_residual ** 2)),
  vertical: (d) => op.max(op.abs(d.byRate[2])),
  second: op.max("second"),
}));
const claim = (
  claim: string,
  published: string,
  value: number,
  holds: boolean,
  testable = true,
) => ({
  claim,
  published,
  reproduced: hasGps ? (value < 0.01 ? value.toExponential(1) : value.toFixed(2)) : "–",
  holds: hasGps && testable ? holds : null,
});
result(
  "verdicts",
  verdicts([
    claim(
      "Equation 1 against direct computation, RMS (m)",
      "order of 1e-5",
      gps.gm_rms,
      gps.gm_rms < 1e-4,
    ),
    claim(
      "Equation 2 against direct computation, RMS (m)",
      "1e-6 to 1e-5",
      gps.rate_rms,
      gps.rate_rms < 1e-4,
    ),
    claim(
      "Largest effect of GM (m)",
      "2",
      gps.gm_shift,
      Math.round(gps.gm_shift) === 2,
      settings.reach === 7200,
    ),
    claim(
      "Largest effect of the rotation rate (m)",
      "tens of metres",
      gps.rate_shift,
      gps.rate_shift > 10 && gps.rate_shift < 100,
      gps.second > 6 * SECONDS_PER_DAY,
    ),
    claim("The rotation rate leaves z alone (m)", "0", gps.vertical, gps.vertical < 1e-6),
  ]),
  { caption: "Qin, Yang and Cui beside this run", key: true },
);

// %% [markdown]
// ## Where the source is wrong or silent
//
// - Section 1 prints the exponent of $GM$ as $-14$, and section 2 gives the difference as
//   $5.82 \times 10^6$. They are $+14$ and $5.82 \times 10^7$; its 2 m follows only from the latter.
// - Equation 1 is printed with $\omega_e\,[x, y, 0]$ in its bracket. It must be $\omega_e\,[-y, x, 0]$.
// - It computes with GPS records only. Equation 2 does not hold for BeiDou's geostationary satellites,
//   whose node is counted in a frame tilted by 5°: part of their shift is along $z$.
//
// ## What to try next
//
// - Run it on BeiDou records of a Saturday (`--data bds-almanac-2023-01`) and compare the
//   `rate_residual` of the three kinds of orbit.
// - Set `reach` to 3600, as for a program that always takes the nearest record. Which effect halves?
// - Galileo has BeiDou's $GM$ and GPS's rate. Which of the figures apply to it?
