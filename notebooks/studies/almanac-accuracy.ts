// %% [markdown]
// # How accurate is the GPS almanac?
//
// A receiver that has just been switched on uses the almanac, a coarse orbit for every satellite, to
// decide which signals to search for. Ma and Zhou (2014, *Positional accuracy of GPS satellite almanac*)
// compared it with precise orbits on three days, and found errors that fell from three kilometres to one.
// Why did they fall, and does a kilometre matter to a receiver?

// %%
import {
  almanacErrors,
  AlmanacOrbits,
  almanacTime,
  aq,
  atLeast,
  atMost,
  between,
  bySatellite,
  carrierFrequency,
  chart,
  check,
  claim,
  DataError,
  degrees,
  display,
  distance,
  distribution,
  draw,
  drawing,
  explore,
  fitAlmanac,
  fitPolynomial,
  GLONASS_CONSTANTS,
  md,
  near,
  numbers,
  op,
  orbitConstants,
  PALETTE,
  parameters,
  Plot,
  publishedTable,
  result,
  rows,
  type Rule,
  SECONDS_PER_DAY,
  SECONDS_PER_WEEK,
  Site,
  SPEED_OF_LIGHT,
  statistics,
  studyData,
  summarize,
  SYSTEM_NAMES,
  systemTimeScale,
  type Table,
  Time,
  timeSeries,
  verdicts,
} from "orbitbook";

const settings = parameters({
  system: {
    value: "G",
    label: "GPS (G), Galileo (E), GLONASS (R) or BeiDou (C)",
    choices: ["G", "E", "R", "C"],
  },
  almanac: { value: "", label: "Use only the almanac files with this in their names" },
  sat: { value: "", label: "Satellite of the worked example (empty: the first healthy one)" },
  ageDays: { value: 0, label: "Age of the almanac in the worked example (days)", min: -7, max: 14 },
  manoeuvreFactor: {
    value: 5,
    label: "Flag a satellite whose daily error is this many times the median",
    min: 1.5,
    max: 100,
  },
  latitudeDeg: { value: 40, label: "Receiver's latitude (°)", min: -90, max: 90 },
  longitudeDeg: { value: 116.4, label: "Receiver's longitude (°)", min: -180, max: 360 },
});

// %%
const system = settings.system as "G" | "E" | "R" | "C", systemName = SYSTEM_NAMES[system];
const data = await studyData({
  dataset: {
    G: "gps-almanac-2026-summer",
    E: "other-almanacs",
    R: "other-almanacs",
    C: "bds-almanac-2019-01",
  }[system],
  formerDataset: system === "G" ? "gps-almanac-2019-04" : undefined,
  needs: ["almanac", "orbits"],
  systems: [system],
  paper: { from: "2014-08-11", days: 3 },
});
data.chooseDays(["almanac", "orbits"], system);
const precise = data.preciseOrbits({ prefer: "IGS" }), epochs = data.within(precise.epochs);

// The nearest almanac, and as many others from within eight days of the orbits as make 10,000 epochs.
const daysAfter = (time: Time, origin: Time) => time.since(origin) / SECONDS_PER_DAY;
const atHand = data.almanacs(system, epochs.at(0));
const almanacs = atHand.filter(({ name }) => name.includes(settings.almanac))
  .filter(({ toa }, k) =>
    k === 0 || daysAfter(epochs.at(0), toa) < 8 && daysAfter(toa, epochs.at(-1)) < 8
  )
  .slice(0, Math.ceil(10_000 / epochs.length));
if (almanacs.length === 0) {
  const names = atHand.map(({ name }) => name).join(", ") || "none";
  throw new DataError(
    `No ${systemName} almanac near the orbits is called "${settings.almanac}". There are: ${names}.`,
  );
}

// %% [markdown]
// ## The answer
//
// An almanac is fitted to the orbit around its *time of applicability*, $t_{oa}$, and its **age** is the
// time since then. A fresh one has a negative age, because $t_{oa}$ is set days ahead. Every almanac is
// compared with the precise orbits at their own epochs, as in the paper, so nothing is interpolated. Even
// ultra-rapid orbits, half of which are predictions, are over a thousand times better than an almanac.
// A satellite that has [manoeuvred](#manoeuvres) is left off the curve for that day.

// %%
const site = Site.fromDegrees(settings.latitudeDeg, settings.longitudeDeg);
const compared = almanacErrors(almanacs, precise.states(epochs, system), { site, maskDeg: 5 });
const errors = compared.filter((d) => d.dr !== null);
if (errors.numRows() === 0) {
  throw new DataError("No satellite is both healthy in the almanac and in the precise orbits.");
}

/** Gives a table's expressions these values, as `$`. */
const given = (table: Table, values: Record<string, unknown>) => table.params(values) as Table;
const only = (table: Table, column: string, value: unknown) =>
  given(table, { column, value }).filter((d, $) => d[$.column] === $.value);
const aged = (table: Table, age: number, within: number) =>
  given(table, { age, within }).filter((d, $) => op.abs(d.age_days - $.age) <= $.within);

const SATELLITE_DAY = ["almanac", "date", "sat"];
const sizes = statistics(errors, {
  of: ["dr", "along"],
  by: SATELLITE_DAY,
  measures: ["mean", "rms"],
});
const flagged = given(sizes, { factor: settings.manoeuvreFactor }).groupby("almanac", "date")
  .filter((d, $) => d.dr_mean > $.factor * op.median(d.dr_mean) && d.along_rms > 0.9 * d.dr_rms)
  .ungroup();
const quiet = flagged.numRows() > 0
  ? errors.antijoin(flagged, [SATELLITE_DAY, SATELLITE_DAY])
  : errors;

type Row = Record<string, number>;
const curve = rows<Row>(
  quiet.groupby({ age_days: (d) => (op.floor(4 * d.age_days) + 0.5) / 4 }).rollup({
    samples: op.count(),
    dr_mean: op.mean("dr"),
    dr_p05: op.quantile("dr", 0.05),
    dr_p95: op.quantile("dr", 0.95),
    radial: op.rms("radial"),
    along: op.rms("along"),
    cross: op.rms("cross"),
  }).orderby("age_days"),
);
const least = (name: string) => <T extends Row>(a: T, b: T) => b[name] < a[name] ? b : a;
const best = curve.reduce(least("dr_mean"));

// %% [markdown]
// The paper does not name its almanac, but if one served for all three days, their means must lie on such
// a curve, a day apart. So slide them along it. The curve is steeper in some weeks than in others: its growth
// above the floor may be scaled by up to 1.5 either way. An age **fits** if all three means are then met
// within 10%. [Other years' almanacs](#what-to-try-next) differ by about that much. The range of ages that fit
// is the uncertainty.

// %%
const published = publishedTable("ma-zhou-2014-tables-3-5");
const paperMeans = rows<Row>(published.filter((d) => d.sat === "MEAN"));

/** The curve's mean over the day whose noon has this age; NaN where the data do not reach. */
const dayMean = (noon: number) =>
  [-3, -1, 1, 3].map((eighths) => noon + eighths / 8).reduce((sum, age) => {
    const k = curve.findLastIndex((d) => d.age_days <= age), a = curve[k], b = curve[k + 1];
    if (b?.age_days - a?.age_days !== 0.25) return NaN;
    return sum + (a.dr_mean + 4 * (age - a.age_days) * (b.dr_mean - a.dr_mean)) / 4;
  }, 0);

/** The steepness that fits best if the first noon had this age, and the worst day's relative misfit. */
function trial(age_days: number) {
  const floor = best.dr_mean ** 2,
    growth = paperMeans.map((_, k) => dayMean(age_days + k) ** 2 - floor);
  return Array.from({ length: 41 }, (_, step) => {
    const steepness = 1.5 ** (step / 20 - 1);
    const model = growth.map((square) => Math.sqrt(floor + steepness ** 2 * square));
    const misfit = Math.max(...model.map((mean, k) => Math.abs(mean / paperMeans[k].dr_mean - 1)));
    return { age_days, steepness, misfit };
  }).reduce(least("misfit"));
}

const comparable = system === "G" && !data.synthetic;
const trials = Array.from({ length: comparable ? 281 : 0 }, (_, k) => (k - 140) / 20)
  .filter((age) => dayMean(age) + dayMean(age + 1) + dayMean(age + 2) > 0).map(trial);
const fits = trials.filter(({ misfit }) => misfit <= 0.1);
// An estimate needs ages that fail on both sides of it.
const paperAge = fits.length > 0 && fits[0] !== trials[0] && fits.at(-1) !== trials.at(-1)
  ? { ...fits.reduce(least("misfit")), earliest: fits[0].age_days, latest: fits.at(-1)!.age_days }
  : undefined;

// %%
const km = (m: number) => (m / 1000).toFixed(m < 10_000 ? 2 : 0);
const when = (age: number) => `${+Math.abs(age).toFixed(1)} days ${age < 0 ? "before" : "after"}`;
const at = ({ dr_mean, age_days }: Row) => `${km(dr_mean)} km at ${when(age_days)}`;
const either = [-3, 3].map((age_days) => ({ age_days, dr_mean: dayMean(age_days) })).filter((d) =>
  d.dr_mean > 0
);
const worst = curve.reduce((a, b) => b.dr_mean > a.dr_mean ? b : a);
const growth = (either.length > 0 ? either : [worst]).map(at).join(", and ");
const subject = `${data.synthetic ? "synthetic " : ""}${systemName} almanac`;
const [fitted, from, to] = ["age_days", "earliest", "latest"].map((k) =>
  (paperAge as Row)?.[k].toFixed(1)
);
const dating = paperAge
  ? md`Ma and Zhou's 2.97, 1.70 and 1.04 km fit **one almanac nearing its toa**: at their first noon its
  age was ${fitted} days (${from} to ${to}).`
  : "These data do not date Ma and Zhou's almanac, which takes ages from five days before toa up to it.";
display(
  md`The ${subject}'s mean error is **${km(best.dr_mean)} km** at best in these data,
  ${when(best.age_days)} its time of applicability (toa). It grows to ${growth}.
  ${comparable ? dating : ""}`,
  { lead: true },
);

// %%
const ageAxis = { label: "Age of the almanac (days since toa)" };
const metres = { type: "log", tickFormat: ",", grid: true } as const;
// Bins that adjoin share a line.
const byAge = { x: "age_days", z: (d: Row) => d.age_days - curve.indexOf(d) / 4 };
const [y, orange] = ["dr_mean", PALETTE[1]];
const paperMarks = paperMeans.map(({ dr_mean }, k) => {
  if (!paperAge) return Plot.ruleY([dr_mean], { stroke: orange, strokeDasharray: "2 3" });
  const point = [{ dr_mean }],
    [x1, x, x2] = [paperAge.earliest + k, paperAge.age_days + k, paperAge.latest + k];
  return [
    Plot.ruleY(point, { y, x1, x2, stroke: orange, strokeWidth: 2 }),
    Plot.dot(point, { y, x, fill: orange, r: 4 }),
    Plot.text(point, { y, x: x1, text: [`Table ${k + 3}`], dx: -6, textAnchor: "end" }),
  ];
});
display(
  chart({
    title: `3D error of the ${systemName} almanac against its age`,
    subtitle: `Mean and 5th to 95th percentile; almanacs used: ${almanacs.length}.` +
      (comparable
        ? ` Orange: Ma and Zhou's daily means${paperAge ? ", at the ages that fit" : ""}.`
        : ""),
    x: ageAxis,
    y: { ...metres, label: "3D error (m), logarithmic" },
    marks: [
      Plot.areaY(curve, {
        ...byAge,
        y1: "dr_p05",
        y2: "dr_p95",
        fill: PALETTE[0],
        fillOpacity: 0.2,
      }),
      Plot.line(curve, { ...byAge, y, stroke: PALETTE[0], strokeWidth: 2 }),
      Plot.ruleX([0], { strokeDasharray: "4 3" }),
      comparable ? paperMarks : null,
    ],
  }),
  { lead: true, name: "almanac-age" },
);

// %% [markdown]
// ## Watch it drift
//
// Ride on the true satellite, and look at where the almanac puts it. It loops about, for it
// knows nothing of the twice-per-orbit wobble that the Earth's bulge causes. With age the loop stretches across the track, as
// the Moon and the Sun tip the true plane, and slides along it, as the error in the period adds up. Seen from
// the side, a GPS almanac's loop also hangs below the truth. Where no one almanac spans the ages, the next takes over.

// %%
const sat = data.satellite(
  settings.sat,
  errors.array("sat") as string[],
  "a healthy almanac and an orbit",
);
type Sample = Row & { almanac: string; time: string };
const path = rows<Sample>(
  only(errors, "sat", sat),
);
const closest = (samples: Sample[], age: number) =>
  samples.reduce((a, b) => Math.abs(b.age_days - age) < Math.abs(a.age_days - age) ? b : a);

const tracks = [...Map.groupBy(path, (d) => d.almanac).values()];
const reach = Math.max(4, Math.abs(closest(path, 0).age_days) + 1);
const inView = path.filter((d) => Math.abs(d.age_days) <= reach),
  ages = summarize(inView.map((d) => d.age_days));
const [first, last] = [Math.floor(10 * ages.min) / 10, Math.ceil(10 * ages.max + 1e-6) / 10];
const limit = (part: string) =>
  1.15 * Math.max(500, ...inView.map((d) => Math.abs(d[part]))) / 1000;
const [wide, tall] = [limit("along"), Math.max(limit("cross"), limit("radial"))];
explore({
  age: {
    value: Math.max(first, Math.min(last, 2)),
    min: first,
    max: last,
    step: 0.01,
    label: "Age (days)",
    play: 30,
  },
  view: { value: "from above", choices: ["from above", "from the side"], label: "Seen" },
}, ({ age, view }) => {
  const spanning = (from: number) =>
    tracks.find((own) => own[0].age_days <= from && age <= own.at(-1)!.age_days);
  const track = spanning(age - 0.5) ?? spanning(age) ?? inView;
  const now = closest(track, age), up = view === "from above" ? "cross" : "radial";
  const place = (d: Row) => [d.along / 1000, d[up] / 1000];
  const trail = path.filter((d) =>
    d.almanac === now.almanac && Math.abs(now.age_days - 0.25 - d.age_days) <= 0.2501
  );
  return drawing({
    title: `Where the almanac puts ${sat}, ${view}`,
    subtitle: `${now.almanac}, ${when(now.age_days)} toa, with up to 12 hours of its path`,
    x: [-Math.max(wide, 1.5 * tall), Math.max(wide, 1.5 * tall)],
    y: [-Math.max(tall, wide / 4), Math.max(tall, wide / 4)],
    axes: ["Along the track (km)", up === "cross" ? "Across the track (km)" : "Radial (km)"],
    marks: [
      draw.line(trail.map(place), { color: "blue" }),
      draw.line([[0, 0], place(now)], { faint: true }),
      draw.point([0, 0], { shape: "satellite", label: "True" }),
      draw.point(place(now), { color: "blue", label: `Almanac, ${km(now.dr)} km away` }),
    ],
  });
}, { name: "drift" });

// %% [markdown]
// ## The algorithm, step by step
//
// The paper's Table 1 lists the almanac's fields, and its Table 2 turns them into a position. They are a
// Keplerian ellipse and one perturbation, the steady turn $\dot\Omega$ of its plane. Galileo and BeiDou use the
// same model. GLONASS has another, so for it this example fits such an ellipse to its almanac's orbit.

// %%
const example = closest(path, settings.ageDays), t = Time.parse(example.time);
const source = almanacs.find(({ name }) => name === example.almanac)!;
const entry = source.entries.findLast((one) => one.sat === sat) ??
  fitAlmanac(
    source.orbits.states({ from: t.plus(-SECONDS_PER_DAY / 2), days: 1, step: 900 }, sat),
    sat,
    source.toa,
  ).model;
display({
  "week, W_a": entry.week,
  "time of applicability, t_oa (s of that week)": entry.toa,
  "root of the semi-major axis, √a (√m)": entry.sqrtA,
  "eccentricity, e": entry.e,
  "inclination, i (rad)": entry.i0,
  "longitude of the node at the week's start, Ω0 (rad)": entry.omega0,
  "rate of the node, Ω̇ (rad/s)": entry.omegaDot,
  "argument of perigee, ω (rad)": entry.omega,
  "mean anomaly at t_oa, M0 (rad)": entry.m0,
  "clock offset and drift, af0 (s) and af1 (s/s)": [entry.af0, entry.af1],
  "health (0 is good)": entry.health,
}, { caption: `Table 1: ${sat} in ${source.name}` });

// %% [markdown]
// **1. How far round the orbit.** A GPS almanac counts its week modulo 1024, so that is first resolved
// against the date of the orbits.
//
// $$
// a = (\sqrt a)^2, \qquad n = \sqrt{\mu / a^3}, \qquad
// t_k = t - t_{oa} + 604800\,(W - W_a), \qquad M_k = M_0 + n\,t_k
// $$

// %%
const { gm, earthRate } = orbitConstants(sat), scale = systemTimeScale(sat);
const a = entry.sqrtA ** 2;
const n = Math.sqrt(gm / a ** 3);
const weeks = t.week(scale) - almanacTime(entry, t).week(scale);
const tk = t.secondOfWeek(scale) - entry.toa + weeks * SECONDS_PER_WEEK;
const M = entry.m0 + n * tk;
display({ t, "a (m)": a, "n (rad/s)": n, "tk (s)": tk, "M (rad)": M });

// %% [markdown]
// **2. Where on the ellipse.** Kepler's equation has no closed solution, but $e$ is small, so
// substituting it into itself gains about two digits a turn.
//
// $$
// E_k = M_k + e \sin E_k, \qquad
// \nu_k = \operatorname{atan2}\left(\sqrt{1 - e^2}\,\sin E_k,\; \cos E_k - e\right), \qquad
// \phi_k = \nu_k + \omega, \qquad r_k = a\,(1 - e \cos E_k)
// $$

// %%
const { e, i0 } = entry, { sin, cos } = Math;
let E = M;
for (let turn = 0; turn < 20; turn++) E = M + e * sin(E);
const nu = Math.atan2(Math.sqrt(1 - e * e) * sin(E), cos(E) - e);
const phi = nu + entry.omega;
const r = a * (1 - e * cos(E));
display({ "E (rad)": E, "ν (rad)": nu, "φ (rad)": phi, "r (m)": r });

// %% [markdown]
// **3. From the orbit's plane to the turning Earth.** With $x_p = r_k \cos\phi_k$ and
// $y_p = r_k \sin\phi_k$:
//
// $$ \Omega_k = \Omega_0 + (\dot\Omega - \dot\Omega_e)\,t_k - \dot\Omega_e\,t_{oa} $$
//
// $$
// x = x_p \cos\Omega_k - y_p \cos i \sin\Omega_k, \qquad
// y = x_p \sin\Omega_k + y_p \cos i \cos\Omega_k, \qquad z = y_p \sin i
// $$

// %%
const [xp, yp] = [r * cos(phi), r * sin(phi)];
const node = entry.omega0 + (entry.omegaDot - earthRate) * tk - earthRate * entry.toa;
const byHand = [
  xp * cos(node) - yp * cos(i0) * sin(node),
  xp * sin(node) + yp * cos(i0) * cos(node),
  yp * sin(i0),
] as const;
const truth = precise.at(sat, t)!.position;
display({
  "almanac x, y, z (m)": byHand,
  "precise x, y, z (m)": truth,
  "3D error (m)": distance(byHand, truth).toFixed(2),
});
check("The position", byHand, new AlmanacOrbits([entry]).at(sat, t)!.position, 1e-3);

// %% [markdown]
// ## Which way the error points

// %%
const parts = ["radial", "along", "cross"];
result("age", curve, {
  caption: "By age, in six-hour bins: 3D error, and the RMS of its parts (m)",
  rows: 8,
});
display(chart({
  title: "Radial, along-track and cross-track error against age",
  x: ageAxis,
  y: { ...metres, label: "RMS error (m), logarithmic" },
  color: { domain: parts },
  marks: parts.map((y) => Plot.line(curve, { ...byAge, y, stroke: () => y, strokeWidth: 2 })),
}));
const nearby = aged(quiet, 0, reach);
display(distribution(nearby, {
  title: `Distribution of the three parts, within ${reach.toFixed(0)} days of toa`,
  value: parts,
  label: "Almanac minus precise (m)",
}));

// %% [markdown]
// ### The radial bias
//
// An almanac has one number, $\sqrt a$, for both the size of the orbit and its period, and the Earth's bulge
// breaks Kepler's link between the two. With $\epsilon = J_2 (R/a)^2$, a near-circular orbit has the mean radius
// $\bar r$ and goes from node to node at the rate $\dot u$:
//
// $$
// \bar r = a \left[1 - \tfrac34 \epsilon\,(3\cos^2 i - 1)\right], \qquad
// \dot u = n \left[1 + \tfrac32 \epsilon\,(4\cos^2 i - 1)\right]
// $$
//
// An almanac that keeps pace with the satellite must have the axis $a\,(n/\dot u)^{2/3}$, and so it is too high by
//
// $$ b = \frac{J_2 R^2}{4a}\,(1 - 7\cos^2 i) $$
//
// which is negative below an inclination of 68°. One that has the true radius instead must pay along the
// track: its drift is $\tfrac32 n$ times the part of $b$ that it lacks. Nothing here is fitted, and the
// Moon and the Sun are left out. GLONASS's algorithm allows for the bulge, so this does not apply to it.

// %%
const { j2, radius } = GLONASS_CONSTANTS,
  elements = new Map(source.entries.map((one) => [one.sat, one]));
const biases = rows<Row & { sat: string }>(
  statistics(nearby, { of: "radial", by: "sat", measures: ["mean", "std"] }),
)
  .filter((d) => elements.has(d.sat)).map((d) => {
    const { sqrtA, i0 } = elements.get(d.sat)!;
    const predicted = j2 * radius ** 2 / (4 * sqrtA ** 2) * (1 - 7 * cos(i0) ** 2);
    const drift = 1.5 * Math.sqrt(gm) / sqrtA ** 3 * (predicted - d.radial_mean) * SECONDS_PER_DAY;
    return { ...d, inclination_deg: degrees(i0), predicted, drift_predicted: drift };
  });
if (biases.length > 0) {
  const [radial, predicted, drift_predicted] = ["radial_mean", "predicted", "drift_predicted"]
    .map((name) => summarize(numbers(biases, name)).mean);
  const [, drift] = fitPolynomial(numbers(nearby, "age_days"), numbers(nearby, "along"), 1);
  result("radial-bias", [{ radial, predicted, drift, drift_predicted }], {
    caption: "Mean radial error (m) and along-track drift (m/day), each beside its prediction",
    digits: 0,
  });
  display(chart({
    title: "Each satellite's radial bias, and the bulge's prediction",
    height: 280,
    x: { label: "Inclination (°)", nice: true },
    y: { label: "Mean radial error (m)", grid: true, nice: true },
    color: { domain: ["measured", "predicted"] },
    marks: [
      Plot.dot(biases, {
        x: "inclination_deg",
        y: "radial_mean",
        fill: () => "measured",
        title: "sat",
      }),
      Plot.dot(biases, {
        x: "inclination_deg",
        y: "predicted",
        stroke: () => "predicted",
        symbol: "plus",
      }),
    ],
  }));
  display(
    md`Its radial error averages **${radial.toFixed(0)} m**, and it drifts ${
      drift.toFixed(0)
    } m a day along the track.
    The Earth's bulge predicts ${predicted.toFixed(0)} m for an almanac that does not drift.`,
    { lead: true },
  );
}

// %% [markdown]
// ## What a receiver sees
//
// A receiver wants a direction, to know which satellites are up, and a Doppler shift, to know where to search.
// From a range $\rho$ of 20,000 km or more, an error $\Delta r$ turns the line of sight by at most $\Delta r / \rho$.
// The Doppler error is $\Delta\dot\rho\,f / c$, here on L1, for a receiver at rest and satellites above 5°. A
// search commonly steps through the Doppler shifts 500 Hz at a time.

// %%
const hertz = carrierFrequency(sat, 1, 0) / SPEED_OF_LIGHT;
const seen = given(quiet, { hertz }).filter((d) => d.drange !== null)
  .derive({
    age_days: (d) => op.round(d.age_days),
    doppler_hz: (d, $) => op.abs(d.drange_rate) * $.hertz,
  });
const receiver = rows<Row>(
  statistics(seen, {
    of: ["pointing_deg", "doppler_hz"],
    by: "age_days",
    measures: ["p95", "max"],
  }),
);
if (receiver.length > 0) {
  result("receiver", receiver, {
    caption: "Errors of pointing (°) and Doppler (Hz), by the nearest whole day of age",
  });
  for (
    const [name, what, unit] of [["pointing_deg", "Pointing", "°"], ["doppler_hz", "Doppler", "Hz"]]
  ) {
    display(chart({
      title: `${what} error against age`,
      height: 220,
      x: ageAxis,
      y: { label: `${what} error (${unit})`, grid: true, zero: true, nice: true },
      color: { domain: ["95th percentile", "largest"] },
      marks: Object.entries({ p95: "95th percentile", max: "largest" }).map(([measure, label]) =>
        Plot.line(receiver, {
          x: "age_days",
          y: `${name}_${measure}`,
          stroke: () => label,
          marker: true,
        })
      ),
    }));
  }
  const [pointing, doppler] = ["pointing_deg_p95", "doppler_hz_p95"].map((name) =>
    Math.max(...numbers(receiver, name))
  );
  display(
    md`At each age from ${receiver[0].age_days} to ${
      receiver.at(-1)!.age_days
    } days, a receiver points within
    **${Number(pointing.toPrecision(2))}°** and predicts the Doppler shift within **${
      Number(doppler.toPrecision(2))
    } Hz**,
    95% of the time. A search cell is about 500 Hz wide.`,
    { lead: true },
  );
}

// %% [markdown]
// ## Day by day, as in the paper
//
// The paper takes the mean and the sample standard deviation of each error, for each satellite and day, and
// then the plain average of those over the satellites. No outlier is removed. `almanacs` has that for every
// almanac, and the other tables follow one: the nearest to the start, or on the paper's own dates the one that
// comes closest to its tables.

// %%
const AXES = ["dx", "dy", "dz"],
  COLUMNS = [...AXES, "dr"].flatMap((name) => [`${name}_mean`, `${name}_std`]);
const averages = Object.fromEntries(COLUMNS.map((name) => [name, op.mean(name)]));
const perSatellite = (table: Table, by: string[]) =>
  statistics(table, { of: [...AXES, "dr"], by, measures: ["count", "mean", "std"] })
    .select(by, { dr_count: "epochs" }, COLUMNS);
const perDay = (table: Table, ...by: string[]) =>
  table.groupby(...by, "date").rollup({
    satellites: op.count(),
    epochs: op.max("epochs"),
    ...averages,
  });

const everyDay = perSatellite(errors, SATELLITE_DAY);
const toaOf = (almanac: string) => almanacs.find(({ name }) => name === almanac)!.toa;
type Day = Row & { almanac: string; date: string };
const everyAlmanac = perDay(everyDay, "almanac")
  .derive({
    age_days: aq.escape((d: Day) => daysAfter(Time.parse(`${d.date}T12:00`), toaOf(d.almanac))),
  })
  .select("almanac", "date", "age_days", aq.all()).orderby("age_days");
result("almanacs", everyAlmanac.select(aq.not(COLUMNS.slice(0, 6))), {
  caption: "Every almanac and day: the age at noon, and the 3D error (m)",
  digits: { age_days: 2, dr_mean: 2, dr_std: 2 },
  rows: 60,
});

const PAPER_DAYS = ["2014-08-11", "2014-08-12", "2014-08-13"], days = rows<Day>(everyAlmanac);
const onPaperDays = comparable && PAPER_DAYS.every((date) => days.some((d) => d.date === date));
let mainName = errors.get("almanac");
if (onPaperDays) {
  const ranking = given(published, { PAPER_DAYS }).derive({
    date: (d, $) => $.PAPER_DAYS[d.day - 1],
  })
    .select("date", "sat", { dr_mean: "paper" }).join(everyDay).derive({
      gap: (d) => d.dr_mean - d.paper,
    })
    .groupby("almanac").rollup({ rms_from_published: op.rms("gap") }).orderby("rms_from_published")
    .derive({
      toa: aq.escape((d: Day) => toaOf(d.almanac).iso()),
      first_day: aq.escape(PAPER_DAYS[0]),
    }, { after: "almanac" });
  result("almanac-match", ranking, { caption: "Match with the published tables (m)", key: true });
  mainName = ranking.get("almanac");
}

const main = almanacs.find(({ name }) => name === mainName)!;
const ofMain = (table: Table) => only(table, "almanac", main.name);
const satellites = ofMain(everyDay).select(aq.not("almanac")).reify();
const daily = perDay(satellites).select("date", "satellites", "dr_mean", "dr_std");
display({
  "Almanac": `${main.name}, one of ${almanacs.length} used and ${atHand.length} at hand`,
  "Time of applicability": main.toa,
  "Precise orbits": `${precise.series}, ${epochs.length} epochs from ${epochs.at(0)} to ${
    epochs.at(-1)
  }`,
  "Stale records": main.stale.join(" ") || "none",
});
const leftOut = compared.omitted.filter(({ reason }) =>
  ["truth", main.name].some((side) => reason.startsWith(`${side}:`))
);
if (leftOut.length > 0) display(leftOut, { caption: "Left out" });
result("daily", daily, {
  caption: "Daily 3D error, averaged over satellites (m)",
  digits: { dr_mean: 2, dr_std: 2 },
  key: true,
});
result("satellites", satellites, { caption: "Every satellite and day (m)", rows: 5 });

// %% [markdown]
// ### Tables 3–5 beside ours
//
// Each of the paper's days stands beside the same date, if the run has it; or else beside a day of the age that
// fits; or else beside the run's own first days. On other dates the curve has another `steepness`, and
// a PRN is often another spacecraft: compare the pattern, not the digits.

// %%
const sideBySide = paperMeans.flatMap((_, k) => {
  const noon = (paperAge?.age_days ?? NaN) + k,
    date = onPaperDays ? PAPER_DAYS[k] : daily.array("date")[k];
  const [label, ours] = paperAge && !onPaperDays
    ? [
      `ours, age ${noon.toFixed(1)}`,
      perSatellite(aged(quiet, noon, 0.5), [
        "sat",
      ]),
    ]
    : [`ours, ${date}`, only(satellites, "date", date ?? "")];
  const own = ours.numRows() === 0
    ? []
    : [...rows(ours.select("sat", COLUMNS)), { sat: "MEAN", ...ours.rollup(averages).object() }];
  return [
    ...rows(published).filter(({ day }) => day === k + 1).map(({ day: _, ...d }) => ({
      table: k + 3,
      source: "paper",
      ...d,
    })),
    ...own.map((d) => ({ table: k + 3, source: label, ...d })),
  ] as { table: number; source: string; sat: string }[];
});
const style = { digits: Object.fromEntries(COLUMNS.map((name) => [name, 2])), rows: 200 };
result("tables-3-5", sideBySide.filter((d) => d.sat === "MEAN"), {
  caption: "The MEAN rows (m)",
  ...style,
});
display(
  bySatellite(
    sideBySide.filter((d) => d.sat[0] === system).map((d) => ({
      ...d,
      table: `Table ${d.table}`,
      source: d.source.split(",")[0],
    })),
    {
      title: "Mean 3D error of each satellite",
      value: "dr_mean",
      by: "source",
      panels: "table",
      color: { domain: ["ours", "paper"] },
      label: "mean 3D error (m)",
    },
  ),
);
display(aq.from(sideBySide).orderby("table", "sat"), {
  caption: "Tables 3–5 in full (m)",
  ...style,
});
if (paperAge) {
  result("paper-age", [paperAge], {
    caption: "Age of the paper's almanac at noon on 11 August 2014 (days)",
    digits: { age_days: 2, steepness: 2, misfit: 3, earliest: 2, latest: 2 },
  });
  const toaAt = (age: number) =>
    Time.parse("2014-08-11T12:00").plus(Math.round(-24 * age) * 3600).iso().slice(0, 16);
  display(md`So its toa lay between ${toaAt(paperAge.latest)} and ${toaAt(paperAge.earliest)}.
A run with --paper fetches that week's almanacs, and puts this to the test.`);
}

// %% [markdown]
// ## Manoeuvres
//
// A thruster firing changes the semi-major axis by $\Delta a$, which an almanac from the other side of it cannot
// know. The almanac then gains $\tfrac32 n\,\Delta a$ along the track, tens of kilometres a day. A satellite's
// day is flagged when its error is `manoeuvreFactor` times that day's median and lies mostly along the
// track. The drift gives back $\Delta a$, and the size of the burn, $\Delta v = \tfrac12 n\,\Delta a$.

// %%
const mainErrors = ofMain(errors), mainFlags = ofMain(flagged), DAY = ["date", "sat"];
const manoeuvres = given(mainErrors, { n }).semijoin(mainFlags, [DAY, DAY]).groupby(DAY)
  .rollup({ drift: (d) => op.covariance(d.along, d.age_days) / op.variance(d.age_days) })
  .orderby("date").reify().groupby("sat")
  .rollup({ first_day: op.any("date"), days: op.count(), drift: op.median("drift") })
  .derive({ delta_a: (d, $) => d.drift / 86400 / (1.5 * $.n) })
  .derive({ delta_v: (d, $) => $.n * d.delta_a / 2 });
result("manoeuvres", manoeuvres, {
  caption: "Flagged satellites: drift (m/day), Δa (m), Δv (m/s)",
});

const without = perDay(satellites.antijoin(mainFlags, [DAY, DAY]))
  .select("date", {
    satellites: "satellites_without",
    dr_mean: "dr_mean_without",
    dr_std: "dr_std_without",
  });
result("daily-without-manoeuvres", daily.join_left(without, "date"), {
  caption: "Daily 3D error with and without flagged satellites (m)",
});
display(timeSeries(
  given(mainErrors, { moved: manoeuvres.array("sat") }).derive({
    group: (d, $) => op.includes($.moved, d.sat) ? d.sat : "Not flagged",
  }),
  {
    title: "3D error of every satellite",
    value: "dr",
    by: "group",
    label: "3D error (m), logarithmic",
    y: { type: "log" },
  },
));

// %% [markdown]
// ## Published beside reproduced
//
// A broadcast GPS almanac is used within 3.5 days of $t_{oa}$ (IS-GPS-200), so the paper's general statements are
// tested on the whole days whose noon lies in that span, manoeuvres included. Its range of 1 to 3 km describes
// three days of different ages, so it needs three such days, one of them three days from $t_{oa}$: fresher
// ones could not contradict it. Its tables can be tested only on its own dates, with `--paper`;
// since its almanac is unknown, they are given 1%.

// %%
const whole = (date: string) => {
  const own = epochs.filter((time) => time.date() === date);
  return daysAfter(own.at(-1), own.at(0)) > 0.9;
};
const wholeDates = [...new Set(days.map(({ date }) => date))].filter(whole);
const inUse = days.filter((d) => Math.abs(d.age_days) <= 3.5 && wholeDates.includes(d.date));
const over = (measure: (day: Row) => number) => summarize(inUse.map(measure));
const spreads = (d: Row) => AXES.map((axis) => d[`${axis}_std`]);
const spanned = new Set(inUse.map((d) => Math.round(d.age_days)));
const gps = { testable: system === "G" };
const says = (published: string, rule: Rule) => ({ ...rule, published });
result(
  "verdicts",
  verdicts([
    claim("Mean 3D error (km)", over((d) => d.dr_mean / 1000).mean, between(1, 3), {
      testable: gps.testable && spanned.size >= 3 && (spanned.has(-3) || spanned.has(3)),
    }),
    claim(
      "3D error: std over mean, on the worst day",
      over((d) => d.dr_std / d.dr_mean).max,
      says("smaller", atMost(1)),
      gps,
    ),
    claim(
      "Each axis: std over |mean|, on the worst day",
      over((d) => Math.min(...AXES.map((axis) => d[`${axis}_std`] / Math.abs(d[`${axis}_mean`]))))
        .min,
      says("larger", atLeast(1)),
      gps,
    ),
    claim(
      "The axes are alike: largest std over smallest",
      over((d) => Math.max(...spreads(d)) / Math.min(...spreads(d))).max,
      says("close", atMost(2)),
      gps,
    ),
    ...paperMeans.map(({ dr_mean }, k) =>
      claim(
        `Table ${k + 3}: mean 3D error (m)`,
        days.find((d) => d.almanac === main.name && d.date === PAPER_DAYS[k])?.dr_mean,
        near(dr_mean, { percent: 1 }),
        gps,
      )
    ),
  ]),
  { caption: "Ma and Zhou (2014) beside this run", key: true },
);

// %% [markdown]
// ## Notes on the source
//
// - We found no error in the paper. Its days 1 to 3 of week 1805 are 11 to 13 August, for the IGS counts Sunday as 0.
// - It does not say which almanac it used, nor whether one served for all three days. It relates the size of the
//   error to the satellite and the day. Age, the radial bias and the receiver's view are our additions.
// - Our machine-read copy of Table 2 has $\mu = 398600.5 \times 10^8$, a tenth of its value. That may be a fault
//   of the copy. The results cannot have come from it: a satellite would lag by thousands of kilometres an hour.
//
// ## What to try next
//
// - Other years have other curves. Run it with `--data gps-almanac-2020-01` and `gps-almanac-2025-08`, and compare
//   the `almanacs` tables at the same age. `gps-almanac-2019-04` follows one almanac through two manoeuvres.
// - Set `system` to `E`. Does Galileo's almanac keep the true radius, or the true period? Then try `R` and `C`.
//   Each has a dataset of its own. The book's page carries only GPS's, so there give it your own files.
// - Drop `entry.omegaDot` in step 3, at an `ageDays` of 3. How much is that one term worth?
// - For your own files or dates in Jupyter, give `studyData` a second argument: `{ data: "folder" }`, or
//   `{ date: "2024-03-01", days: 7 }`.
