// %% [markdown]
// # How accurate is the GPS almanac?
//
// A receiver that has just been switched on uses the almanac, a coarse orbit for every satellite, to
// decide which signals to search for and at what Doppler shift. Ma and Zhou (2014, *Positional
// accuracy of GPS satellite almanac*) compared it with precise orbits for three days and found errors
// of one to three kilometres. This notebook repeats their computation, and then asks what they did
// not: how the error depends on the almanac's age, which way it points, and what a manoeuvre does.

// %%
import {
  AlmanacOrbits,
  almanacTime,
  aq,
  bySatellite,
  chart,
  check,
  DataError,
  difference,
  display,
  distance,
  distribution,
  GPS_CONSTANTS,
  md,
  op,
  PALETTE,
  parameters,
  Plot,
  publishedTable,
  result,
  rows,
  SECONDS_PER_DAY,
  SECONDS_PER_WEEK,
  studyData,
  summarize,
  type Table,
  Time,
  timeSeries,
  verdicts,
} from "orbitbook";

const settings = parameters({
  sat: { value: "", label: "Satellite of the worked example (empty: the first healthy one)" },
  ageDays: {
    value: 0,
    label: "Age of the almanac in the worked example (days), as far as the orbits reach",
    min: -7,
    max: 14,
  },
  almanac: { value: "", label: "Almanac file, if there are several (empty: chosen by rule)" },
  manoeuvreFactor: {
    value: 5,
    label: "Flag a satellite whose daily error is this many times the median",
    min: 1.5,
    max: 100,
  },
});

// %% [markdown]
// ## The data
//
// One almanac, such as a YUMA or SEM file, and precise orbits in SP3 form: the IGS's, if they are among
// them. As in the paper, the comparison is made at the SP3 epochs, so nothing is interpolated. To use
// your own files or another date in Jupyter, pass `{ data: "folder" }` or
// `{ date: "2024-03-01", days: 3 }` as a second argument of `studyData`.

// %%
const data = await studyData({
  dataset: "gps-almanac-2019-04",
  needs: ["almanac", "orbits"],
  systems: ["G"],
  // The paper says both "the first day of week 1805" (10 August) and 11 August, so take four days.
  paper: { from: "2014-08-10", days: 4 },
});
data.chooseDays(["almanac", "orbits"], "G");
const precise = data.preciseOrbits({ prefer: "IGS" }), available = data.within(precise.epochs);

const almanacs = data.almanacs("G");
const candidates = almanacs.filter(({ name }) => name.includes(settings.almanac))
  .map(({ name, toa, entries }) => ({ name, toa, source: new AlmanacOrbits(entries) }));
if (candidates.length === 0) {
  throw new DataError(
    `No GPS almanac from within half a year of the orbits is called "${settings.almanac}". ` +
      `There are: ${almanacs.map(({ name }) => name).join(", ")}.`,
  );
}

// %% [markdown]
// The paper's statistics are the mean and sample standard deviation of each error, for each satellite
// and day, and then the plain average of those over the satellites.
//
// It does not name its almanac. So, on its own dates, every almanac at hand is tried with both readings
// of its first day, and the one closest to the published tables is used. On other dates the almanac
// whose time of applicability is nearest to the start is used.

// %%
const STATISTICS = ["dx", "dy", "dz", "dr"].flatMap((name) => [`${name}_mean`, `${name}_std`]);
const averages = Object.fromEntries(STATISTICS.map((name) => [name, op.mean(name)]));

function perSatelliteAndDay(errors: Table): Table {
  const statistics = STATISTICS.map((name) => {
    const [column, kind] = name.split("_");
    return [name, kind === "mean" ? op.mean(column) : op.stdev(column)];
  });
  return errors.filter((d) => d.dr !== null).groupby("date", "sat")
    .rollup({ epochs: op.count(), ...Object.fromEntries(statistics) })
    .orderby("date", "sat").reify();
}

const published = publishedTable("ma-zhou-2014-tables-3-5");
const dayNumber = (date: string, first: Time) =>
  Time.parse(date).since(first.startOfDay()) / SECONDS_PER_DAY + 1;

/** RMS difference (m) from the published mean 3D errors, for one almanac and first day. */
function misfit({ source }: typeof candidates[number], first: Time): number {
  const errors = difference(source.states(available), precise.states(available, "G"));
  const both = perSatelliteAndDay(errors)
    .derive({ day: aq.escape((d: { date: string }) => dayNumber(d.date, first)) })
    .join(published, [["day", "sat"], ["day", "sat"]]);
  return summarize(rows<Record<string, number>>(both).map((d) => d.dr_mean_1 - d.dr_mean_2)).rms;
}

const dates = new Set(Array.from(available, (time) => time.date()));
const paperStarts = ["2014-08-10", "2014-08-11"].map((date) => Time.parse(date))
  .filter((first) => [0, 1, 2].every((day) => dates.has(first.plus(day * SECONDS_PER_DAY).date())));
const onPaperDays = paperStarts.length > 0;
const trials = onPaperDays
  ? candidates.flatMap((one) =>
    paperStarts.map((first) => ({ ...one, first, score: misfit(one, first) }))
  )
  : candidates.map((one) => ({
    ...one,
    first: available.at(0),
    score: Math.abs(one.toa.since(available.at(0))),
  }));
const [{ name: almanacName, source: almanac, toa, first }] = trials.sort((a, b) =>
  a.score - b.score
);
if (onPaperDays) {
  const ranking = trials.map(({ name, toa, first, score }) => (
    { almanac: name, toa: toa.iso(), first_day: first.date(), rms_from_published: score }
  ));
  result("almanac-match", aq.from(ranking), {
    caption: "Match with the published tables (m)",
    key: true,
  });
}

const epochs = available.filter((time) =>
  !onPaperDays || (time.since(first) >= 0 && time.since(first) < 3 * SECONDS_PER_DAY)
);
const coarse = almanac.states(epochs);
const exact = precise.states(epochs);
const errors = difference(coarse, exact).filter((d) => d.dr !== null).reify();
if (errors.numRows() === 0) {
  throw new DataError(`No satellite is both healthy in ${almanacName} and in the precise orbits.`);
}
display({
  "Almanac": `${almanacName} (of ${candidates.length} at hand)`,
  "Time of applicability": toa,
  "Precise orbits": precise.series,
  "Epochs": `${epochs.length}, from ${epochs.at(0)} to ${epochs.at(-1)}`,
});

// %% [markdown]
// Nothing is left out silently. These are the satellites that one side lacks, or marks unhealthy.

// %%
const gps = [...new Set([...coarse.sats, ...exact.sats])].filter((sat) => sat.startsWith("G"));
const leftOut = Object.entries({ almanac: coarse, "precise orbits": exact }).flatMap((
  [source, states],
) =>
  [
    ...states.missing.filter(({ sat }) => gps.includes(sat)),
    ...gps.filter((sat) => !states.sats.includes(sat))
      .map((sat) => ({ sat, reason: "not listed", epochs: epochs.length })),
  ].map((entry) => ({ source, ...entry }))
);
display(leftOut.length > 0 ? leftOut : "Both sources have every satellite at every epoch.");

// %% [markdown]
// ## The algorithm, step by step
//
// This is the paper's Table 2, for one satellite at the epoch nearest to `ageDays`.
// The almanac gives a Keplerian ellipse
// and one perturbation, the steady turn $\dot\Omega$ of the orbit's plane.

// %%
const usable = rows<{ sat: string; time: string }>(errors);
const chosen = data.satellite(
  settings.sat,
  usable.map(({ sat }) => sat),
  "a healthy almanac and an orbit",
);
const offTarget = ({ time }: { time: string }) =>
  Math.abs(Time.parse(time).since(toa) - settings.ageDays * SECONDS_PER_DAY);
const example =
  usable.filter(({ sat }) => sat === chosen).sort((a, b) => offTarget(a) - offTarget(b))[0];
const entry = almanac.entries.findLast(({ sat }) => sat === example.sat)!;
const t = Time.parse(example.time);
display({ ...entry }, { caption: `The almanac of ${entry.sat} (metres, radians, seconds)` });

// %% [markdown]
// **1. How far round the orbit.** The week in a YUMA file is counted modulo 1024, so it is first
// resolved against the date of the orbits.
//
// $$
// a = (\sqrt a)^2, \qquad n = \sqrt{\mu / a^3}, \qquad
// t_k = t - t_{oa} + 604800\,(W - W_a), \qquad M_k = M_0 + n\,t_k
// $$

// %%
const { gm, earthRate } = GPS_CONSTANTS;
const a = entry.sqrtA ** 2;
const n = Math.sqrt(gm / a ** 3);
const almanacWeek = almanacTime(entry, t).week();
const tk = t.secondOfWeek() - entry.toa + (t.week() - almanacWeek) * SECONDS_PER_WEEK;
const M = entry.m0 + n * tk;
display({ t, "a (m)": a, "n (rad/s)": n, "full week": almanacWeek, "tk (s)": tk, "M (rad)": M });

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
const { e } = entry;
let E = M;
for (let turn = 0; turn < 12; turn++) E = M + e * Math.sin(E);
const nu = Math.atan2(Math.sqrt(1 - e * e) * Math.sin(E), Math.cos(E) - e);
const phi = nu + entry.omega;
const r = a * (1 - e * Math.cos(E));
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
const [xp, yp] = [r * Math.cos(phi), r * Math.sin(phi)];
const node = entry.omega0 + (entry.omegaDot - earthRate) * tk - earthRate * entry.toa;
const byHand = [
  xp * Math.cos(node) - yp * Math.cos(entry.i0) * Math.sin(node),
  xp * Math.sin(node) + yp * Math.cos(entry.i0) * Math.cos(node),
  yp * Math.sin(entry.i0),
] as const;

check("The position", byHand, almanac.at(entry.sat, t)!.position, 1e-3);
const truth = precise.at(entry.sat, t)!.position;
display({
  "Ω (rad)": node,
  "age (days)": (tk / SECONDS_PER_DAY).toFixed(2),
  "almanac x, y, z (m)": byHand,
  "precise x, y, z (m)": truth,
  "3D error (m)": distance(byHand, truth).toFixed(2),
});

// %% [markdown]
// ## The whole constellation: Tables 3–5
//
// Almanac minus precise orbit, in metres, for each of the first three days. The last two columns are
// the paper's 3D figures for the same PRN and day number. Unless the run is on the paper's dates they
// describe another almanac, and often another spacecraft, so compare their size and not their digits.

// %%
const perSatellite = perSatelliteAndDay(errors);
const daily = perSatellite.groupby("date").rollup({ satellites: op.count(), ...averages });
const days = rows<Record<string, number> & { date: string }>(daily);

days.slice(0, 3).forEach(({ date }, index) => {
  const own = perSatellite.filter(aq.escape((d: { date: string }) => d.date === date));
  const paper = published.filter(aq.escape((d: { day: number }) => d.day === index + 1))
    .select("sat", { dr_mean: "paper_dr_mean", dr_std: "paper_dr_std" });
  const table = own.select("sat", STATISTICS)
    .concat(own.rollup({ sat: () => "MEAN", ...averages }))
    .lookup(paper, "sat", "paper_dr_mean", "paper_dr_std");
  display(table, { caption: `Table ${index + 3}: ${date}`, digits: 2 });
});

// %% [markdown]
// The published tables in full, and then every day of this run. `daily` is the paper's MEAN row, with
// no outlier removed.

// %%
display(published, {
  caption: "Ma and Zhou, Tables 3–5 (m)",
  digits: { day: 0 },
  rows: 96,
  fromData: false,
});
result("satellites", perSatellite, { caption: "Every satellite and day (m)", rows: 5 });
result("daily", daily.select("date", "satellites", "dr_mean", "dr_std"), {
  caption: "Daily 3D error, averaged over satellites (m)",
  digits: { dr_mean: 2, dr_std: 2 },
  key: true,
});

// %%
const firstDay = perSatellite.filter(aq.escape((d: { date: string }) => d.date === days[0].date));
const sideBySide = firstDay.derive({ source: aq.escape(`This run, ${days[0].date}`) }).concat(
  published.filter((d) => d.sat !== "MEAN").derive({ source: (d) => `Paper, day ${d.day}` }),
);
display(bySatellite(sideBySide, {
  title: "Mean 3D error of each satellite",
  value: "dr_mean",
  by: "source",
  label: "Mean 3D error (m)",
}));

// %% [markdown]
// ## Manoeuvres
//
// A thruster firing changes the semi-major axis by $\Delta a$, which an older almanac cannot know. The
// satellite then drifts along its track at $-\tfrac32 n\,\Delta a$, tens of kilometres a day. A
// satellite's day is flagged when its error is `manoeuvreFactor` times that day's median and lies mostly
// along the track. The drift gives back $\Delta a$, and the size of the burn, $\Delta v = \tfrac12 n\,\Delta a$.

// %%
const aged = errors.derive({
  age: aq.escape((d: { time: string }) => Time.parse(d.time).since(toa) / SECONDS_PER_DAY),
});
const flags = aged.groupby("date", "sat")
  .rollup({
    error: op.mean("dr"),
    along: (d) => op.mean(op.abs(d.along)),
    drift: (d) => op.covariance(d.along, d.age) / op.variance(d.age),
  })
  .groupby("date").derive({ ratio: (d) => d.error / op.median(d.error) }).ungroup()
  .derive({
    flagged: aq.escape((d: Record<string, number>) =>
      d.ratio > settings.manoeuvreFactor && d.along > 0.9 * d.error
    ),
  });
const marked = aged.lookup(flags, [["date", "sat"], ["date", "sat"]], "flagged");

// Almanac minus truth grows when the true orbit has been raised, and so slowed.
const deltaA = (d: { drift: number }) => d.drift / SECONDS_PER_DAY / (1.5 * n);
const manoeuvres = flags.filter((d) => d.flagged).orderby("date").reify().groupby("sat")
  .rollup({ first_day: op.any("date"), days: op.count(), drift: op.median("drift") })
  .derive({
    delta_a: aq.escape(deltaA),
    delta_v: aq.escape((d: { drift: number }) => n * deltaA(d) / 2),
  });
result("manoeuvres", manoeuvres, {
  caption: "Flagged satellites: drift (m/day), Δa (m), Δv (m/s)",
});

const quiet = marked.filter((d) => !d.flagged).reify();
const quietDaily = perSatelliteAndDay(quiet).groupby("date")
  .rollup({
    satellites_without: op.count(),
    dr_mean_without: op.mean("dr_mean"),
    dr_std_without: op.mean("dr_std"),
  });
result(
  "daily-without-manoeuvres",
  daily.select("date", "satellites", "dr_mean", "dr_std").join_left(quietDaily, "date"),
  {
    caption: "Daily 3D error with and without flagged satellites (m)",
  },
);

// %%
const flaggedSats = manoeuvres.array("sat") as string[];
const labelled = marked.derive({
  group: aq.escape((d: { sat: string }) =>
    flaggedSats.includes(d.sat) ? `${d.sat}, flagged` : "Not flagged"
  ),
});
display(timeSeries(labelled, {
  title: "3D error of every satellite",
  value: "dr",
  by: "group",
  label: "3D error (m), logarithmic",
  y: { type: "log" },
}));

// %% [markdown]
// ## Error against age, and its direction
//
// Age is the time since the time of applicability $t_{oa}$. It is negative for a fresh almanac, because
// $t_{oa}$ is set days ahead of the upload. Flagged satellites are left out from here on.

// %%
const byAge = quiet.derive({ age_days: (d) => (op.floor(d.age * 4) + 0.5) / 4 }).groupby("age_days")
  .rollup({
    samples: op.count(),
    dr_mean: op.mean("dr"),
    dr_p05: op.quantile("dr", 0.05),
    dr_p95: op.quantile("dr", 0.95),
    radial: (d) => op.sqrt(op.mean(d.radial ** 2)),
    along: (d) => op.sqrt(op.mean(d.along ** 2)),
    cross: (d) => op.sqrt(op.mean(d.cross ** 2)),
  }).orderby("age_days");
result("age", byAge, {
  caption: "By age, in six-hour bins: 3D error, and the RMS of its parts (m)",
  rows: 8,
});

const ageAxis = { label: "Age of the almanac (days)" };
display(
  chart({
    title: "3D error against the almanac's age",
    subtitle: "Mean, and the band from the 5th to the 95th percentile",
    x: ageAxis,
    y: { label: "3D error (m)", grid: true, zero: true },
    marks: [
      Plot.areaY(rows(byAge), {
        x: "age_days",
        y1: "dr_p05",
        y2: "dr_p95",
        fill: PALETTE[0],
        fillOpacity: 0.25,
      }),
      Plot.line(rows(byAge), { x: "age_days", y: "dr_mean", stroke: PALETTE[0], strokeWidth: 2 }),
      Plot.ruleX([0], { strokeDasharray: "4 3" }),
    ],
  }),
  { lead: true },
);

// %% [markdown]
// The parts behave differently. The almanac has no terms for the twice-per-orbit wobble that the Earth's
// bulge causes, which sets a floor under all three. The bulge also speeds the satellite up, so the ellipse
// with the right period is about half a kilometre too small, and the radial error is negative at any age.
// The Moon and Sun tip the plane, which shows across the track within a day or two of $t_{oa}$. An error
// in the period piles up along the track, but takes longer to rise above the floor.

// %%
const parts = ["radial", "along", "cross"];
display(chart({
  title: "Radial, along-track and cross-track error against age",
  x: ageAxis,
  y: { label: "RMS error (m), logarithmic", type: "log", grid: true },
  color: { domain: parts },
  marks: [
    Plot.line(rows(byAge.fold(parts)), {
      x: "age_days",
      y: "value",
      stroke: "key",
      strokeWidth: 2,
    }),
  ],
}));
display(distribution(quiet, {
  title: "Distribution of the three parts, over all ages",
  value: parts,
  label: "Almanac minus precise (m)",
}));

// %% [markdown]
// ## Published beside reproduced
//
// A broadcast almanac is meant to be used within 3.5 days of $t_{oa}$ (IS-GPS-200), so the paper's
// general claims are tested on the days whose noon lies in that span, manoeuvres included. "About 1 to
// 3 km" is read as rounding to that range. Its own figures can be tested only on its own dates, with
// `--paper`, and count as reproduced within 1%.

// %%
const paperMeans = rows<Record<string, number>>(published.filter((d) => d.sat === "MEAN"));
const inUse = days.filter(({ date }) =>
  Math.abs(Time.parse(`${date}T12:00`).since(toa)) <= 3.5 * SECONDS_PER_DAY
);

type Day = Record<string, number>;
function generalClaim(
  claim: string,
  measure: (day: Day) => number,
  test: (value: number) => boolean,
) {
  const span = (some: Day[]) => {
    const { min, max, count } = summarize(some.map(measure));
    return count > 0 ? `${min.toFixed(2)} to ${max.toFixed(2)}` : "–";
  };
  const holds = inUse.length > 0 ? inUse.map(measure).every(test) : null;
  return { claim, published: span(paperMeans), reproduced: span(inUse), holds };
}

result(
  "verdicts",
  verdicts([
    generalClaim(
      "Daily mean 3D error is about 1 to 3 km",
      (d) => d.dr_mean / 1000,
      (km) => km >= 0.5 && km < 3.5,
    ),
    generalClaim(
      "3D error: std / mean is below 1",
      (d) => d.dr_std / d.dr_mean,
      (ratio) => ratio < 1,
    ),
    generalClaim(
      "On every axis, |mean| / std is below 1",
      (d) =>
        Math.max(
          ...["dx", "dy", "dz"].map((axis) => Math.abs(d[`${axis}_mean`]) / d[`${axis}_std`]),
        ),
      (ratio) => ratio < 1,
    ),
    ...paperMeans.slice(0, days.length).map(({ dr_mean: figure }, index) => ({
      claim: `Table ${index + 3}: mean 3D error (m)`,
      published: figure.toFixed(2),
      reproduced: days[index].dr_mean.toFixed(2),
      holds: onPaperDays ? Math.abs(days[index].dr_mean / figure - 1) < 0.01 : null,
    })),
  ]),
  { caption: "Ma and Zhou (2014) beside this run", key: true },
);

// %% [markdown]
// ## Where the source is wrong or silent
//
// - Table 2 prints $\mu$ a tenth of its value, $3.986005 \times 10^{14}\ \mathrm{m^3/s^2}$. Its results
//   cannot have been computed with the printed one, as the cell below shows.
// - GPS week 1805 starts on 10 August 2014, but the paper calls 11 August its first day.
// - It does not say which almanac it used, and puts the spread of its results down to "satellite and
//   day". Its errors fall from day to day, which is what one almanac does as its $t_{oa}$ draws near.
//   Age, not the day, is the variable that matters.

// %%
const lagPerHour = a * (n - Math.sqrt(gm / 10 / a ** 3)) * 3600;
display(
  md`With the printed value, ${entry.sat} would fall behind by ${
    Math.round(lagPerHour / 1000)
  } km every hour.`,
);

// %% [markdown]
// ## What to try next
//
// - Run it with `--data gps-almanac-2020-01`, whose almanac is used before its $t_{oa}$, as the paper's was.
// - Set `earthRate` to zero in step 3, or drop `entry.omegaDot`, and watch the 3D error of the example.
// - A receiver cares about Doppler more than position. `errors` has the velocity error `dv`: divide by
//   the 0.19 m wavelength of L1 for an upper bound in hertz. At what age does it pass 10 Hz?
