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
  lineChart,
  md,
  near,
  numbers,
  op,
  orbitConstants,
  parameters,
  Plot,
  publishedTable,
  result,
  rows,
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
  type TableLike,
  Time,
  timeSeries,
  verdicts,
  where,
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
void data.chooseDays(["almanac", "orbits"], system);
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
const site = Site.fromDegrees(settings.latitudeDeg, settings.longitudeDeg);
const published = publishedTable("ma-zhou-2014-tables-3-5");
const paperMeans = [...numbers(where(published, { sat: "MEAN" }), "dr_mean")];
const comparable = system === "G" && !data.synthetic;

type Row = Record<string, number>;
const least = <T>(list: T[], size: (one: T) => number) =>
  list.reduce((a, b) => size(b) < size(a) ? b : a);
const km = (m: number) => (m / 1000).toFixed(m < 10_000 ? 2 : 0);
const when = (age: number) => `${Math.abs(age).toFixed(1)} days ${age < 0 ? "before" : "after"}`;
const ageAxis = { over: "age_days", x: { label: "Age of the almanac (days since toa)" } };
const byAge = { ...ageAxis, gap: 0.25, y: { type: "log", tickFormat: "," } } as const;

const SATELLITE_DAY = ["almanac", "date", "sat"], factor = settings.manoeuvreFactor;
/** The errors that exist, the satellites' days that show a manoeuvre, and the errors of the rest. */
function screen(compared: Table) {
  const errors = where(compared, { dr: Number.isFinite });
  if (errors.numRows() === 0) throw new DataError("No healthy satellite has a precise orbit.");
  const flagged = statistics(errors, { of: ["dr", "along"], by: SATELLITE_DAY })
    .groupby("almanac", "date").derive({ ratio: (d) => d.dr_mean / op.median(d.dr_mean) }).ungroup()
    .filter(aq.escape((d: Row) => d.ratio > factor && d.along_rms > 0.9 * d.dr_rms))
    .select(SATELLITE_DAY);
  return { errors, flagged, quiet: flagged.numRows() > 0 ? errors.antijoin(flagged) : errors };
}

function showFindings(curve: Row[], best: Row, placed: Row[]) {
  const at = (d: Row) => `${km(d.dr_mean)} km at ${when(d.age_days)}`;
  const threeDays = curve.filter((d) => Math.abs(d.age_days) === 3.125).map(at).join(" and ");
  const floor = km(best.dr_mean),
    subject = `${data.synthetic ? "synthetic " : ""}${systemName} almanac`;
  const paperAges = placed.map((d) => (-d.age_days).toFixed(1)).join(", ");
  const dating = placed.length > 0
    ? md`Ma and Zhou's 2.97, 1.70 and 1.04 km lie on this curve about a day apart (${paperAges} days
  before), as those of **one almanac nearing its toa** would.`
    : "These data lack the ages or the shape to place Ma and Zhou's three days on the curve.";
  display(
    md`The ${subject}'s mean error is **${floor} km** at best, ${when(best.age_days)} its time
  of applicability (toa). It grows to
  ${threeDays || at(least(curve, (d) => -d.dr_mean))}. ${comparable ? dating : ""}`,
    { lead: true },
  );
  display(
    lineChart(curve, {
      ...byAge,
      title: `3D error of the ${systemName} almanac against its age`,
      subtitle: `Mean, and 5th to 95th percentile. Almanacs used: ${almanacs.length}.`,
      value: "dr_mean",
      band: ["dr_p05", "dr_p95"],
      label: "3D error (m), logarithmic",
      marks: placed.map(({ age_days }, k) =>
        draw.point([age_days, paperMeans[k]], {
          color: "red",
          label: `Ma and Zhou, day ${k + 1}`,
          side: "left",
        })
      ),
    }),
    { lead: true, name: "almanac-age" },
  );
}

// %% [markdown]
// ## The answer
//
// An almanac is fitted to the orbit around its *time of applicability*, toa, and its **age** is the time
// since then. A fresh one has a negative age, because toa is set days ahead. Compare every almanac at hand
// with precise orbits, leave out satellites that have [manoeuvred](#manoeuvres), and sort by age.

// %%
const compared = almanacErrors(almanacs, precise.states(epochs, system), { site, maskDeg: 5 });
const { errors, flagged, quiet } = screen(compared);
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
const best = least(curve, (d) => d.dr_mean);

// If one almanac served the paper's three days, their means lie on the curve a day apart.
const placed = paperMeans.map((mean) =>
  least(curve, (d) => d.age_days < 0 ? Math.abs(d.dr_mean - mean) : Infinity)
);
const onCurve = comparable &&
  placed.every(({ age_days, dr_mean }, k) =>
    Math.abs(dr_mean / paperMeans[k] - 1) <= 0.1 &&
    Math.abs(age_days - k - placed[0].age_days) <= 0.5
  );
showFindings(curve, best, onCurve ? placed : []);

// %% [markdown]
// The comparison is at the precise orbits' own epochs, as in the paper, so nothing is interpolated. Even
// ultra-rapid orbits, half of which are predictions, are over a thousand times better than an almanac.
//
// ## What a receiver sees
//
// A receiver wants a direction, to know which satellites are up, and a Doppler shift, to know where to search.
// From a range $\rho$ of about 20,000 km or more, an error $\Delta r$ turns the line of sight by at most
// $\Delta r / \rho$. The Doppler error is $\Delta\dot\rho\,f / c$, here on L1, for a receiver at rest and
// satellites above 5°.

// %%
const hertz = carrierFrequency(errors.get("sat"), 1, 0) / SPEED_OF_LIGHT;
const seen = where(quiet, { drange: Number.isFinite }).derive({
  age_days: (d) => op.round(d.age_days),
  doppler_hz: aq.escape((d: Row) => Math.abs(d.drange_rate) * hertz),
});
if (seen.numRows() > 0) {
  const of = ["pointing_deg", "doppler_hz"];
  const receiver = statistics(seen, { of, by: "age_days", measures: ["p95", "max"] });
  const [pointing, doppler] = of.map((name) =>
    +Math.max(...numbers(receiver, `${name}_p95`)).toPrecision(2)
  );
  display(
    md`Even at the worst age here, a receiver points within **${pointing}°** and predicts the Doppler
    shift within **${doppler} Hz**, 95% of the time. A search commonly steps by 500 Hz.`,
    { lead: true },
  );
  display(lineChart(receiver, {
    ...ageAxis,
    title: "What the error does to a receiver: 95th percentiles",
    value: ["pointing_deg_p95", "doppler_hz_p95"],
    label: ["Pointing error (°)", "Doppler error (Hz)"],
    panels: true,
    marker: true,
    y: { zero: true },
  }));
  result("receiver", receiver, { caption: "Pointing (°) and Doppler (Hz), by whole day of age" });
}

// %% [markdown]
// ## Watch it drift
//
// Ride on the true satellite, and look at where the almanac puts it. It loops about, for it knows nothing
// of the twice-per-orbit wobble that the Earth's bulge causes. With age the loop stretches across the track,
// as the Moon and the Sun tip the true plane, and slides along it, as the error in the period adds up. Seen
// from the side, a GPS almanac's loop also hangs below the truth. Where no one almanac spans the ages, the
// next takes over.

// %%
const available = errors.array("sat") as string[];
const sat = data.satellite(settings.sat, available, "a healthy almanac and an orbit");
type Sample = Row & { almanac: string; time: string };
const path = rows<Sample>(where(errors, { sat }));
const closest = (samples: Sample[], age: number) =>
  least(samples, (d) => Math.abs(d.age_days - age));

const reach = Math.max(4, Math.abs(closest(path, 0).age_days) + 1);
const inView = path.filter((d) => Math.abs(d.age_days) <= reach);
const tracks = [...Map.groupBy(inView, (d) => d.almanac).values()],
  ages = numbers(inView, "age_days");
const min = Math.floor(10 * Math.min(...ages)) / 10,
  max = Math.floor(10 * Math.max(...ages) + 1) / 10;
const size = (d: Row) => Math.max(Math.abs(d.along), 2 * Math.abs(d.cross), 2 * Math.abs(d.radial));
const edge = 1.15 * Math.max(1000, ...inView.map(size)) / 1000;

explore({
  age: {
    value: Math.max(min, Math.min(max, 2)),
    min,
    max,
    step: 0.01,
    label: "Age (days)",
    play: 30,
  },
  view: { value: "from above", choices: ["from above", "from the side"], label: "Seen" },
}, ({ age, view }) => {
  const spanning = (from: number) =>
    tracks.find((own) => own[0].age_days <= from && age <= own.at(-1)!.age_days);
  const track = spanning(age - 0.5) ?? spanning(age) ?? inView, now = closest(track, age);
  const trail = track.filter((d) =>
    d.almanac === now.almanac && d.age_days <= now.age_days && d.age_days >= now.age_days - 0.5
  );
  const up = view === "from above" ? "cross" : "radial";
  const place = (d: Row) => [d.along / 1000, d[up] / 1000];
  return drawing({
    title: `Where the almanac puts ${sat}, ${view}`,
    subtitle: `${now.almanac}, ${when(now.age_days)} toa, with up to 12 hours of its path`,
    x: [-edge, edge],
    y: [-edge / 2, edge / 2],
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
const oneDay = { from: t.plus(-SECONDS_PER_DAY / 2), days: 1, step: 900 };
const entry = source.entries.findLast((one) => one.sat === sat) ??
  fitAlmanac(source.orbits.states(oneDay, sat), sat, source.toa).model;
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
function sinceToa(t: Time) {
  const weeks = t.week(scale) - almanacTime(entry, t).week(scale);
  return t.secondOfWeek(scale) - entry.toa + weeks * SECONDS_PER_WEEK;
}
const tk = sinceToa(t);
const M = entry.m0 + n * tk;
display({ t, "a (m)": a, "n (rad/s)": n, "tk (s)": tk, "M (rad)": M });
check("tk a week later", sinceToa(t.plus(SECONDS_PER_WEEK)), tk + SECONDS_PER_WEEK, 1e-6);

// %% [markdown]
// **2. Where on the ellipse.** Kepler's equation has no closed solution, but $e$ is small, so
// substituting it into itself gains about two digits a turn.
//
// $$
// E_k = M_k + e \sin E_k, \qquad
// \nu_k = \operatorname{atan2}\left(\sqrt{1 - e^2}\,\sin E_k,\; \cos E_k - e\right)
// $$
//
// $$ \phi_k = \nu_k + \omega, \qquad r_k = a\,(1 - e \cos E_k) $$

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
display({ "almanac (m)": byHand, "precise (m)": truth, "3D error (m)": distance(byHand, truth) });
check("The position", byHand, new AlmanacOrbits([entry]).at(sat, t)!.position, 1e-3);

// %% [markdown]
// ## Which way the error points

// %%
const value = { radial: "Radial", along: "Along the track", cross: "Across the track" };
const nearby = where(quiet, { age_days: (age) => Math.abs(age) <= reach });
display(
  lineChart(curve, {
    ...byAge,
    title: "The error's parts against age",
    value,
    label: "RMS (m), logarithmic",
  }),
);
const title = `Their distribution within ${reach.toFixed(0)} days of toa`;
display(distribution(nearby, { title, value, label: "Almanac minus precise (m)" }));
result("age", curve, { caption: "In six-hour bins: 3D error, and its parts' RMS (m)", rows: 200 });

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
const { j2, radius } = GLONASS_CONSTANTS;
const biases = source.entries.flatMap(({ sat, sqrtA, i0 }) => {
  const radial = summarize(numbers(where(nearby, { sat }), "radial")).mean;
  const predicted = j2 * radius ** 2 / (4 * sqrtA ** 2) * (1 - 7 * cos(i0) ** 2);
  const drift_predicted = 1.5 * Math.sqrt(gm) / sqrtA ** 3 * (predicted - radial) * SECONDS_PER_DAY;
  return isNaN(radial) ? [] : { sat, inclination: degrees(i0), radial, predicted, drift_predicted };
});
if (biases.length > 0) {
  const [radial, predicted, drift_predicted] = ["radial", "predicted", "drift_predicted"]
    .map((name) => summarize(numbers(biases, name)).mean);
  const [, drift] = fitPolynomial(numbers(nearby, "age_days"), numbers(nearby, "along"), 1);
  const height = (m: number) => `${Math.abs(m).toFixed(0)} m too ${m < 0 ? "low" : "high"}`;
  display(
    md`On average the almanac's orbit is **${height(radial)}**. To keep pace with the satellite in
    spite of the Earth's bulge, it should be ${height(predicted)}.`,
    { lead: true },
  );
  display(lineChart(biases, {
    title: "Each satellite's radial bias, and the bulge's prediction",
    over: "inclination",
    x: { label: "Inclination (°)" },
    marker: "only",
    height: 280,
    value: { radial: "Measured", predicted: "Predicted" },
    label: "Mean radial error (m)",
  }));
  result("radial-bias", [{ radial, predicted, drift, drift_predicted }], {
    caption: "Mean radial error (m) and along-track drift (m/day), each beside its prediction",
    digits: 0,
  });
}

// %% [markdown]
// ## How old was the paper's almanac?
//
// The paper does not name it. The first chart reads an age off this run's curve, but other weeks have steeper
// or flatter ones: above the floor, those of January 2020 and August 2025 differ from that of July 2026 by a
// factor of about 1.3. So try every age with every *steepness*. A pair **fits** if it meets all three means
// within 10%. A younger almanac on a steeper curve fits as well, so the answer is a range, and its
// near end rests on an assumption: that the steepness is within a factor of 1.5 of this run's.

// %%
/** The curve's mean over the day whose noon has this age; NaN where the data do not reach. */
const dayMean = (noon: number) =>
  [-3, -1, 1, 3].map((eighths) => noon + eighths / 8).reduce((sum, age) => {
    const k = curve.findLastIndex((d) => d.age_days <= age), a = curve[k], b = curve[k + 1];
    if (b?.age_days - a?.age_days !== 0.25) return NaN;
    return sum + (a.dr_mean + 4 * (age - a.age_days) * (b.dr_mean - a.dr_mean)) / 4;
  }, 0);

const trials = Array.from({ length: comparable ? 281 : 0 }, (_, k) => (k - 140) / 20).flatMap(
  (age_days) => {
    const floor = best.dr_mean ** 2,
      growth = [0, 1, 2].map((k) => dayMean(age_days + k) ** 2 - floor);
    return Array.from({ length: 81 }, (_, step) => {
      const steepness = 1.5 ** (step / 20 - 2);
      const model = growth.map((square) => Math.sqrt(floor + steepness ** 2 * square));
      const misfit = Math.max(...model.map((mean, k) => Math.abs(mean / paperMeans[k] - 1)));
      return { age_days, steepness, misfit };
    });
  },
).filter(({ misfit }) => misfit >= 0);
const fits = trials.filter(({ misfit }) => misfit <= 0.1);
const likely = fits.filter(({ steepness }) => steepness >= 1 / 1.5 && steepness <= 1.5);
const [earliest, latest] = [likely[0]?.age_days, likely.at(-1)?.age_days ?? NaN];

// An estimate needs ages that fail on both sides of it.
if (earliest > trials[0]?.age_days && latest < trials.at(-1)!.age_days) {
  const [from, to] = [earliest, latest].map((age) => (-age).toFixed(2));
  display(
    md`Allowing for a steeper or flatter curve, the toa of Ma and Zhou's almanac came
    **${to} to ${from} days** after their first noon.`,
    { lead: true },
  );
  display(lineChart(fits, {
    title: "The ages and steepnesses that fit Tables 3–5",
    subtitle: "Only those between the dashed lines are counted.",
    over: "age_days",
    x: { label: "Age at the paper's first noon (days)" },
    marker: "only",
    value: "steepness",
    label: "Steepness, relative to this run's",
    marks: [Plot.ruleY([1 / 1.5, 1.5], { strokeDasharray: "4 3" })],
  }));
  result("paper-age", [{ ...least(likely, (d) => d.misfit), earliest, latest }], {
    caption: "The closest fit, and the range of ages at noon on 11 August 2014 (days)",
    digits: 3,
  });
} else {
  display(
    md`No estimate: it takes real GPS almanacs with ages from five days before toa up to it.`,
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
const named = (name: string) => almanacs.find((one) => one.name === name)!;
type Day = Row & { almanac: string; date: string };
const ageAtNoon = (d: Day) => daysAfter(Time.parse(`${d.date}T12:00`), named(d.almanac).toa);
const days = perDay(everyDay, "almanac").derive({ age_days: aq.escape(ageAtNoon) }, {
  after: "date",
}).orderby("age_days");
result("almanacs", days.select(aq.not(COLUMNS.slice(0, 6))), {
  caption: "Every almanac and day: the age at noon, and the 3D error (m)",
  digits: { age_days: 2, dr_mean: 2, dr_std: 2 },
  rows: 60,
});

const PAPER_DAYS = ["2014-08-11", "2014-08-12", "2014-08-13"];
const onPaperDays = comparable && PAPER_DAYS.every((date) => where(days, { date }).numRows() > 0);
let main = named(errors.get("almanac"));
if (onPaperDays) {
  const ranking = published.derive({ date: aq.escape((d: Row) => PAPER_DAYS[d.day - 1]) })
    .select("date", "sat", { dr_mean: "paper" }).join(everyDay)
    .derive({ gap: (d) => d.dr_mean - d.paper }).groupby("almanac")
    .rollup({ first_day: op.min("date"), rms_from_published: op.rms("gap") })
    .derive({ toa: aq.escape((d: Day) => named(d.almanac).toa.iso()) }, { after: "almanac" })
    .orderby("rms_from_published");
  result("almanac-match", ranking, { caption: "Match with the published tables (m)", key: true });
  main = named(ranking.get("almanac"));
}

// %%
const satellites = where(everyDay, { almanac: main.name }).select(aq.not("almanac")).reify();
const daily = perDay(satellites).select("date", "satellites", "dr_mean", "dr_std");
display({
  "Almanac": `${main.name}, one of ${almanacs.length} used and ${atHand.length} at hand`,
  "Time of applicability": main.toa,
  "Precise orbits": `${precise.series}, from ${epochs.at(0)} to ${epochs.at(-1)}`,
  "Stale records": main.stale.join(" ") || "none",
});
const leftOut = compared.omitted.filter(({ reason }) =>
  ["truth", main.name].some((side) => reason.startsWith(`${side}:`))
);
if (leftOut.length > 0) display(leftOut, { caption: "Left out" });
result("daily", daily, { caption: "Daily 3D error, averaged over satellites (m)", key: true });
result("satellites", satellites, { caption: "Every satellite and day (m)", rows: 5 });

// %% [markdown]
// ### Tables 3–5 beside ours
//
// Each of the paper's days stands beside the same date, if the run has it; or else beside a day of the age at
// which the first chart places it; or else beside the run's own first days. In the second case `dr_mean`
// agrees by construction, and the other columns are the test. On other dates a PRN is often another
// spacecraft: compare the pattern, not the digits.

// %%
const sideBySide = placed.flatMap(({ age_days: noon }, k) => {
  const date = onPaperDays ? PAPER_DAYS[k] : daily.array("date")[k] ?? "",
    byDate = onPaperDays || !onCurve;
  const ours = byDate
    ? where(satellites, { date })
    : perSatellite(where(quiet, { age_days: (age) => Math.abs(age - noon) <= 0.5 }), ["sat"]);
  const mean = ours.numRows() > 0 ? [{ sat: "MEAN", ...ours.rollup(averages).object() }] : [];
  const labelled = (source: string, day: string, table: TableLike) =>
    rows(table).map((d) => ({ table: k + 3, source, day, ...d }));
  return [
    ...labelled("paper", PAPER_DAYS[k], where(published, { day: k + 1 }).select("sat", COLUMNS)),
    ...labelled("ours", byDate ? date : `age ${noon.toFixed(1)}`, [
      ...rows(ours.select("sat", COLUMNS)),
      ...mean,
    ]),
  ];
});
result("tables-3-5", where(sideBySide, { sat: "MEAN" }), { caption: "MEAN rows (m)", digits: 0 });
const ofSystem = aq.from(sideBySide).filter(aq.escape((d: { sat: string }) => d.sat[0] === system));
display(bySatellite(ofSystem.derive({ table: (d) => "Table " + d.table }), {
  title: "Mean 3D error of each satellite",
  value: "dr_mean",
  by: "source",
  panels: "table",
  label: "mean 3D error (m)",
  color: { domain: ["ours", "paper"] },
}));
const inFull = aq.from(sideBySide).orderby("table", "sat");
display(inFull, { caption: "Tables 3–5 in full (m)", digits: 0, rows: 200 });

// %% [markdown]
// ## Manoeuvres
//
// A thruster firing changes the semi-major axis by $\Delta a$, which an almanac from the other side of it cannot
// know. The almanac then gains $\tfrac32 n\,\Delta a$ along the track, tens of kilometres a day. A satellite's
// day is flagged when its error is `manoeuvreFactor` times that day's median and lies mostly along the
// track (`screen`, in the set-up). The drift gives back $\Delta a$, and the size of the burn, $\Delta v = \tfrac12 n\,\Delta a$.

// %%
const mainErrors = where(errors, { almanac: main.name });
const mainFlags = where(flagged, { almanac: main.name }).select("date", "sat");
const manoeuvres = mainErrors.semijoin(mainFlags).groupby("date", "sat")
  .rollup({ drift: (d) => op.covariance(d.along, d.age_days) / op.variance(d.age_days) })
  .orderby("date").reify().groupby("sat")
  .rollup({ first_day: op.any("date"), days: op.count(), drift: op.median("drift") })
  .derive({ delta_a: aq.escape((d: Row) => d.drift / SECONDS_PER_DAY / (1.5 * n)) })
  .derive({ delta_v: aq.escape((d: Row) => n * d.delta_a / 2) });
result("manoeuvres", manoeuvres, { caption: "Flagged: drift (m/day), Δa (m), Δv (m/s)" });

const without = perDay(satellites.antijoin(mainFlags)).select("date", {
  satellites: "satellites_without",
  dr_mean: "dr_mean_without",
  dr_std: "dr_std_without",
});
result("daily-without-manoeuvres", daily.join_left(without, "date"), {
  caption: "Daily 3D error with and without flagged satellites (m)",
});
const moved = manoeuvres.array("sat") as string[];
const group = aq.escape(({ sat }: { sat: string }) => moved.includes(sat) ? sat : "Not flagged");
display(timeSeries(mainErrors.derive({ group }), {
  title: "3D error of every satellite",
  value: "dr",
  by: "group",
  label: "3D error (m), logarithmic",
  y: { type: "log" },
}));

// %% [markdown]
// ## Published beside reproduced
//
// A broadcast GPS almanac is used within 3.5 days of toa (IS-GPS-200), so the paper's general statements are
// tested on the whole days whose noon lies in that span, manoeuvres included. Each is about its MEAN rows, and is
// judged on the worst of our days. "About 1 to 3 km" describes three days of different ages, so it needs three
// such days, one of them three days from toa: fresher ones could not contradict it. A day near toa may do better
// than 1 km, which is not held against it. Its tables can be tested only on its own dates, with `--paper`; since its
// almanac is unknown, they are given 1%.

// %%
const isWhole = (date: string) => {
  const own = epochs.filter((time) => time.date() === date);
  return daysAfter(own.at(-1), own.at(0)) > 0.9;
};
const inUse = rows<Day>(days).filter((d) => Math.abs(d.age_days) <= 3.5 && isWhole(d.date));
const over = (measure: (day: Row) => number) => summarize(inUse.map(measure));
const spreads = (d: Row) => AXES.map((axis) => d[`${axis}_std`]);
const overMean = (d: Row) => AXES.map((axis) => d[`${axis}_std`] / Math.abs(d[`${axis}_mean`]));
const spanned = new Set(inUse.map((d) => Math.round(d.age_days))), gps = system === "G";
const wideSpan = gps && spanned.size >= 3 && (spanned.has(-3) || spanned.has(3));
const says = (published: string) => ({ published, testable: gps });

const ratio = over((d) => d.dr_std / d.dr_mean).max,
  perAxis = over((d) => Math.min(...overMean(d))).min;
const unlike = over((d) => Math.max(...spreads(d)) / Math.min(...spreads(d))).max;
const claims = [
  claim("Largest daily mean (km)", over((d) => d.dr_mean / 1000).max, between(1, 3), {
    testable: wideSpan,
  }),
  claim("3D error: std over mean", ratio, atMost(1), says("smaller")),
  claim("Each axis: std over |mean|", perAxis, atLeast(1), says("larger")),
  claim("The axes: largest std over smallest", unlike, atMost(2), says("close")),
  ...paperMeans.map((mean, k) => {
    const [ours] = numbers(where(daily, { date: PAPER_DAYS[k] }), "dr_mean");
    return claim(`Table ${k + 3}: mean 3D error (m)`, ours, near(mean, { percent: 1 }), {
      testable: gps,
    });
  }),
];
result("verdicts", verdicts(claims), { caption: "Ma and Zhou (2014) beside this run", key: true });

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
// - Run it with `--paper`, which fetches that week's almanacs. Does the best match have the age estimated here?
// - Drop `entry.omegaDot` in step 3, at an `ageDays` of 3. How much is that one term worth?
// - For your own files or dates in Jupyter, give `studyData` a second argument: `{ data: "folder" }`, or
//   `{ date: "2024-03-01", days: 7 }`.
