// %% [markdown]
// # Can GPS and BeiDou share their constants?
//
// GPS and BeiDou broadcast the same orbital elements, for the same algorithm. Their constants
// differ only in the seventh digit of the Earth's $GM$ and the eighth of its rotation rate, so it is
// tempting to write one routine with one pair. Qin, Yang and Cui (*Influence of ellipsoid constants on
// interoperability of broadcast ephemeris computation between BeiDou and GPS*) found that this costs
// metres for $GM$ and tens of metres for the rate. How far does each swap move a satellite, and why?

// %%
import {
  add,
  aq,
  atMost,
  BEIDOU_CONSTANTS,
  beidouOrbitType,
  between,
  bySatellite,
  chart,
  check,
  claim,
  DataError,
  display,
  distance,
  draw,
  earthRateShift,
  explore,
  globe,
  gmShift,
  GPS_CONSTANTS,
  isHealthy,
  isKeplerian,
  type KeplerianEphemeris,
  keplerianState,
  md,
  near,
  norm,
  numbers,
  op,
  parameters,
  Plot,
  result,
  scale,
  SECONDS_PER_DAY,
  SECONDS_PER_WEEK,
  studyData,
  subtract,
  summarize,
  systemTimeScale,
  timeSeries,
  type Vec3,
  verdicts,
  WGS84,
  where,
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
const data = await studyData({
  dataset: "gps-nav-2020-01",
  needs: ["broadcast"],
  systems: ["G"],
  paper: { from: "2005-12-04", days: 7 },
});
const dates = data.chooseDays(["broadcast"], "G,C");
const onDates = data.broadcastOrbits().records.filter(isKeplerian)
  .filter(({ sat, toe }) => "GC".includes(sat[0]) && dates.includes(toe.date()));
const records = [
  ...new Map(onDates.filter(isHealthy).map((one) => [`${one.sat} ${one.toe}`, one])).values(),
].sort((a, b) => a.toe.since(b.toe));
if (records.length === 0) throw new DataError(`${data.name} has no healthy record on those days.`);

// %% [markdown]
// ## The answer
//
// Each record is evaluated across its span with its own constants, and again with one of the other
// system's. A `shift` is the length of the difference. A `residual` is how far the paper's equation for it,
// derived below, is from that difference. BeiDou records, if there are any, get the opposite swap.

// %%
const constantsOf = (sat: string) =>
  sat[0] === "G" ? [GPS_CONSTANTS, BEIDOU_CONSTANTS] : [BEIDOU_CONSTANTS, GPS_CONSTANTS];
const weekSecond = ({ sat, toe }: KeplerianEphemeris) => toe.secondOfWeek(systemTimeScale(sat));

function swap(record: KeplerianEphemeris, age: number) {
  const { sat, toe } = record, [right, { gm, earthRate }] = constantsOf(sat);
  const time = toe.plus(age), second = weekSecond(record) + age;
  const own = keplerianState(record, time, right);
  const [byGm, byRate] = [{ ...right, gm }, { ...right, earthRate }]
    .map((wrong) => subtract(keplerianState(record, time, wrong).position, own.position));
  const kind = sat[0] === "G" ? "GPS" : `BeiDou ${beidouOrbitType(record)}`;
  const equation1 = gmShift(own, age, gm - right.gm, right);
  const equation2 = earthRateShift(own.position, second, earthRate - right.earthRate);
  return {
    ...{ sat, kind, second, byGm, byRate },
    ...{ gm_shift: norm(byGm), gm_residual: distance(byGm, equation1) },
    ...{ rate_shift: norm(byRate), rate_residual: distance(byRate, equation2) },
  };
}
const { reach, step } = settings;
const ages = Array.from({ length: Math.floor(2 * reach / step) + 1 }, (_, k) => k * step - reach);
const samples = aq.from(records.flatMap((record) => ages.map((age) => swap(record, age))));

// %%
const most = (name: string) => summarize(numbers(samples, name)).max;
const [byGm, byRate] = ["gm_shift", "rate_shift"].map((name) => most(name).toFixed(1));
const weekDays = Math.min(7, most("second") / SECONDS_PER_DAY).toFixed(1);
const weeksTurn = SECONDS_PER_WEEK * (GPS_CONSTANTS.earthRate - BEIDOU_CONSTANTS.earthRate);
const subject = data.synthetic ? "a simulated satellite" : "a satellite";
display(
  md`GPS and BeiDou cannot share their constants. The other system's GM moves ${subject} by up to
  **${byGm} m**, within ${
    reach / 3600
  } h of a record's reference time. The other rotation rate moves
  it by up to **${byRate} m**; that grows through the week, of which these records reach ${weekDays}
  days. It turns all of a system's satellites alike, so their residuals do not show it, and by the week's
  end a receiver on the equator is ${(WGS84.a * weeksTurn).toFixed(1)} m off in longitude.`,
  { lead: true },
);

const byDay = samples.derive({ day: (d) => op.round(d.second / 7200) / 12 }).groupby("kind", "day")
  .rollup({ "rotation rate": op.max("rate_shift"), GM: op.max("gm_shift") })
  .fold(["rotation rate", "GM"]).derive({ series: (d) => d.kind + ", other " + d.key });
display(
  chart({
    title: "What the other system's constants cost, through the week",
    x: { label: "Days since the start of the week", domain: [-0.2, 7.2] },
    y: { label: "Largest 3D shift of any satellite (m)", grid: true, zero: true },
    marks: [Plot.dot(byDay, { x: "day", y: "value", fill: "series", r: 2.5 })],
  }),
  { lead: true },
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
const table1 = Object.entries({ GPS: GPS_CONSTANTS, BeiDou: BEIDOU_CONSTANTS }).map((
  [system, d],
) => (
  { system, "GM (m³/s²)": d.gm.toExponential(), "Earth rate (rad/s)": d.earthRate.toExponential() }
));
display(table1, { caption: "Table 1", fromData: false });

const sats = records.map(({ sat }) => sat).sort().reverse();
const sat = data.satellite(settings.sat, sats, "a healthy record", "G03");
const ownRecords = records.filter((one) => one.sat === sat), [right, wrong] = constantsOf(sat);
const record = ownRecords.reduce((a, b) => weekSecond(b) > weekSecond(a) ? b : a);
const stateAt = (tk: number) => keplerianState(record, record.toe.plus(tk), right);
const direct = swap(record, -reach), dGM = wrong.gm - right.gm;

function equation1(tk: number): Vec3 {
  const { position: [x, y], velocity: [vx, vy, vz] } = stateAt(tk), w = right.earthRate;
  return scale([vx - w * y, vy + w * x, vz], tk * dGM / (2 * right.gm));
}
display({
  sat,
  t: record.toe.plus(-reach),
  "dGM (m³/s²)": dGM,
  "equation 1 (m)": equation1(-reach),
  "direct (m)": direct.byGm,
});
check("Equation 1, against the direct shift,", equation1(-reach), direct.byGm, 0.005);

// %% [markdown]
// **2. The rotation rate** enters through the node, $\Omega_k = \Omega_0 + \dot\Omega\,t_k -
// \omega_e\,(t_{oe} + t_k)$. It multiplies the time $t$ since the start of the *week*, not since the
// reference time, so a fresh record does not help. The whole orbit turns about the Earth's axis:
//
// $$ d\mathbf r = \begin{bmatrix} y & -x & 0 \end{bmatrix}^{\mathsf T} t\;d\omega_e \tag{2} $$
//
// The paper states this for GPS. It holds for BeiDou too, but for its geostationary satellites: their node
// is counted in a frame tilted by 5°, so part of their shift is along $z$.

// %%
const dRate = wrong.earthRate - right.earthRate;
const equation2 = ([x, y]: Vec3, t: number) => scale([y, -x, 0], t * dRate);

const byEquation2 = equation2(stateAt(-reach).position, direct.second);
display({
  "t (s of the week)": direct.second,
  "dω (rad/s)": dRate.toExponential(3),
  "equation 2 (m)": byEquation2,
  "direct (m)": direct.byRate,
});
if (direct.kind !== "BeiDou GEO") {
  check("Equation 2, against the direct shift,", byEquation2, direct.byRate, 0.005);
}

// %% [markdown]
// The drawing magnifies the shift by $GM$ five million times, and that by the rate a million times.
// The first follows the orbit and vanishes at the reference time. The second follows the parallel, and
// cares only for the day of the week.

// %%
explore({
  day: { value: 6.5, min: 0, max: 7, play: 7, label: "Day of the week at the reference time" },
  hours: { value: -2, min: -4, max: 4, label: "Hours from the reference time" },
  view: { value: { azimuthDeg: 30, elevationDeg: 55 }, label: "View" },
}, ({ day, hours, view }) => {
  const tk = 3600 * hours, { position } = stateAt(tk), [x, y, z] = position;
  const arrow = (name: string, shift: Vec3, color: string, times: number) =>
    draw.arrow(position, add(position, scale(shift, times)), {
      color,
      tip: true,
      label: `${name}: ${norm(shift).toFixed(1)} m`,
    });
  return globe(view, {
    title: `Where the other constants move ${sat}`,
    subtitle: "Grey: its Earth-fixed path. Dashed: its parallel.",
    reach: 1.5 * record.sqrtA ** 2,
    marks: [
      draw.curve((tk) => stateAt(tk).position, [-14_400, 14_400], { color: "grey" }),
      draw.ellipse([0, 0, z], Math.hypot(x, y), { dashed: true, faint: true }),
      arrow("Rate", equation2(position, day * SECONDS_PER_DAY + tk), "blue", 1e6),
      arrow("GM", equation1(tk), "red", 5e6),
      draw.point(position, { size: 3 }),
    ],
  });
}, { name: "two-shifts" });

// %% [markdown]
// ## Every record: Figures 1–6
//
// Figures 2 and 5 use each record from `reach` before its reference time up to that time, as a GPS receiver
// does. The error of $GM$ shrinks to nothing at each reference time and starts again. That of the rate
// drops to zero only with the first record of a new week, around midnight between Saturday and Sunday.

// %%
const EFFECTS = ["gm_shift", "gm_residual", "rate_shift", "rate_residual"];
const largest = Object.fromEntries(EFFECTS.map((name) => [name, op.max(name)]));
const counts = {
  satellites: op.distinct("sat"),
  samples: op.count(),
  latest_second: op.max("second"),
};
result("summary", samples.groupby("kind").rollup({ ...counts, ...largest }), {
  caption: "Largest shifts and residuals (m)",
  key: true,
});
display(md`That is of ${records.length} records from ${dates[0]} to ${dates.at(-1)}.
  ${onDates.length - records.length} more were unhealthy or repeated.`);
const perSatellite = samples.groupby("kind", "sat").rollup(largest).orderby("sat");
result("satellites", perSatellite, { caption: "The same for each satellite (m)", rows: 4 });

const history = ownRecords.flatMap((record, k) => {
  const sincePrevious = k > 0 ? record.toe.since(ownRecords[k - 1].toe) : Infinity;
  return ages.filter((age) => age <= 0 && -age <= sincePrevious)
    .map((age) => ({ time: record.toe.plus(age).iso(), ...swap(record, age) }));
});
function figures(first: number, effect: string, vector: "byGm" | "byRate", name: string) {
  const figure = (k: number, what: string) => `Figure ${first + k}. The other ${name}: ${what}`;
  const largestOfEach = (title: string, value: string, y: object) =>
    bySatellite(perSatellite, {
      title,
      subtitle: "The largest of each satellite",
      by: "kind",
      value,
      y,
    });
  const residuals = { label: "Residual (m)", type: "log", tickFormat: "~e" };
  const path = history.map(({ time, [vector]: [dx, dy, dz] }) => ({ time, dx, dy, dz }));
  const label = "swapped minus right (m)", value = ["dx", "dy", "dz"];
  display(largestOfEach(figure(0, "the equation's residual"), `${effect}_residual`, residuals));
  display(timeSeries(path, { title: figure(1, sat), value, label, panels: true }));
  display(
    largestOfEach(figure(2, "every satellite"), `${effect}_shift`, { label: "3D shift (m)" }),
  );
}
figures(1, "gm", "byGm", "GM");
figures(4, "rate", "byRate", "rotation rate");

// %% [markdown]
// For a circular orbit of radius $A$ the two effects peak at $\sqrt{GM/A}\;t_k\,dGM/2GM$ and
// $A\,t\,d\omega_e$, so the higher orbits of BeiDou suffer less from the first and more from the second.

// %%
display(
  Object.entries({ "GPS": 26_560e3, "BeiDou MEO": 27_906e3, "BeiDou IGSO and GEO": 42_162e3 })
    .map(([orbit, A]) => ({
      orbit,
      gm: Math.sqrt(right.gm / A) * reach * Math.abs(dGM) / (2 * right.gm),
      rate: A * weeksTurn,
    })),
  { caption: "Peak shifts by the equations (m)", digits: 2, fromData: false },
);

// %% [markdown]
// ## Published beside reproduced
//
// The paper's figures are of GPS satellites. A residual "of order $10^{-5}$ m" is read as an RMS below
// $10^{-4}$ m. The full effects can be tested only with two hours' `reach` and records of a Saturday.

// %%
const gpsSamples = where(samples, { kind: "GPS" }).derive({ dz: (d) => op.abs(d.byRate[2]) });
const gps = (name: string) => summarize(numbers(gpsSamples, name)), TINY = atMost(1e-4);
const saturday = { published: "tens", testable: gps("second").max > 6 * SECONDS_PER_DAY };
const claims = [
  claim("Equation 1's residual, RMS (m)", gps("gm_residual").rms, TINY, {
    published: "order 1e-5",
  }),
  claim("Equation 2's, RMS (m)", gps("rate_residual").rms, TINY, { published: "1e-6 to 1e-5" }),
  claim("Largest effect of GM (m)", gps("gm_shift").max, near("2"), { testable: reach === 7200 }),
  claim(
    "Largest effect of the rotation rate (m)",
    gps("rate_shift").max,
    between(10, 100),
    saturday,
  ),
  claim("The rotation rate leaves z alone (m)", gps("dz").max, TINY, { published: "0" }),
];
result("verdicts", verdicts(claims), { caption: "Qin, Yang and Cui beside this run", key: true });

// %% [markdown]
// ## Notes on the source
//
// - **Probably faults of our machine-read copy.** Section 1 has the exponent of $GM$ as $-14$, and section 2
//   the difference as $5.82 \times 10^6$; its Table 1 and its 2 m need $+14$ and $5.82 \times 10^7$. Equation
//   1 has $\omega_e \cdot [x, y, 0]$, which is right if the dot was a cross.
// - **Not stated.** How far from its reference time a record is used. Two hours give its 2 m.
// - **Our extensions.** It computes with GPS records only. All that concerns BeiDou's satellites is ours.
//
// ## What to try next
//
// - Run it on BeiDou records of a Saturday (`--data bds-almanac-2023-01`) and compare the
//   `rate_residual` of the three kinds of orbit.
// - Set `reach` to 3600, as for a program that always takes the nearest record. Which effect halves?
// - Galileo has BeiDou's $GM$ and GPS's rate. Which of the figures apply to it?
