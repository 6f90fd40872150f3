// %% [markdown]
// # What do BeiDou's shorter almanacs cost?
//
// BeiDou sends three almanacs: the full one of the D1/D2 messages, a *midi* one with fewer bits, and a
// *reduced* one that is only a circle. Xiao, Liu, Zuo, Wang and Sun (2019, *Algorithm and performance
// analysis of the new almanac of BDS civil navigation message*) cut the two short ones from the full one
// and asked what each does to a receiver that is looking for satellites. This notebook repeats that, from
// the position error to the time it takes to acquire a signal.

// %%
import {
  acquisitionTime,
  type AlmanacEntry,
  AlmanacOrbits,
  almanacTime,
  aq,
  BEIDOU_CONSTANTS,
  beidouMidiAlmanac,
  beidouOrbitType,
  beidouReducedAlmanac,
  carrierFrequency,
  chart,
  check,
  comparisonEpochs,
  DataError,
  difference,
  dilutionOfPrecision,
  display,
  distance,
  expandReducedAlmanac,
  type FieldRounding,
  fitAlmanac,
  type Grid,
  grid,
  md,
  messageOf,
  numbers,
  op,
  parameters,
  Plot,
  quantiseAlmanac,
  radians,
  reducedAlmanacMotion,
  result,
  rows,
  searchOffset,
  SECONDS_PER_DAY,
  Site,
  type States,
  studyData,
  summarize,
  type Table,
  Time,
  verdicts,
} from "orbitbook";

const settings = parameters({
  source: {
    value: "auto",
    label:
      "The full almanac: from a file, fitted to the first day's orbits, or a file if there is one",
    choices: ["auto", "file", "fitted"],
  },
  rounding: { value: "truncate", label: "How bits are dropped", choices: ["truncate", "nearest"] },
  signal: { value: "B1C", label: "The signal to acquire", choices: ["B1C", "B1I", "B2a"] },
  latitudeDeg: {
    value: 30.52,
    label: "Receiver's latitude (°); Jiufeng, Wuhan",
    min: -90,
    max: 90,
  },
  longitudeDeg: { value: 114.49, label: "Receiver's longitude (°)", min: -180, max: 360 },
  maskDeg: { value: 5, label: "Elevation mask (°)", min: 0, max: 40 },
  dopplerStepHz: { value: 500, label: "Width of a Doppler cell (Hz)", min: 1, max: 5000 },
  codeStepChips: { value: 0.5, label: "Width of a code cell (chips)", min: 0.05, max: 2 },
  dwell: { value: 0.005, label: "Time in each cell (s)", min: 0.0001, max: 1 },
  step: { value: 1800, label: "Spacing of the epochs (s)", min: 300, max: 7200 },
});

// %% [markdown]
// ## The data
//
// Precise BeiDou orbits are the truth. The full almanac comes from a BeiDou file in YUMA layout if there
// is one. Otherwise it is **fitted** to the first day's orbits and rounded to the D1/D2 fields. A fit to
// one day knows the period less well than the control segment does, but it can be followed day by day.

// %%
const data = await studyData({
  dataset: "gps-almanac-2019-04",
  needs: ["orbits"],
  systems: ["C"],
  // BeiDou week 634, and enough of the next to pass a week's age.
  paper: { from: "2018-02-25", days: 10 },
});
data.chooseDays(settings.source === "file" ? ["orbits", "almanac"] : ["orbits"], "C");
const precise = data.preciseOrbits();
const epochs = data.within(comparisonEpochs(precise.products, settings.step));
const dates = [...new Set(Array.from(epochs, (time) => time.date()))];
const onDate = (date: string): Grid => epochs.filter((time) => time.date() === date);
const start = epochs.at(0), toaOf = (entry: AlmanacEntry) => almanacTime(entry, start);
const daysSince = (time: Time, origin: Time) => time.since(origin) / SECONDS_PER_DAY;

const leftOut: { sat: string; reason: string }[] = [];

/** One almanac for each satellite with most of that day's orbit, at the toa nearest to noon. */
function fitDay(date: string): AlmanacEntry[] {
  const states = precise.states(onDate(date), "C"), noon = Time.parse(`${date}T12:00`);
  const toa = Time.fromWeek(
    noon.week("BDT"),
    4096 * Math.round(noon.secondOfWeek("BDT") / 4096),
    "BDT",
  );
  const gaps = (sat: string) =>
    states.missing.reduce((sum, gap) => sum + (gap.sat === sat ? gap.epochs : 0), 0);
  // A few hours, as a cut file leaves, do not pin down an orbit.
  if (states.epochs.length * settings.step < SECONDS_PER_DAY / 2) return [];
  return states.sats.filter((sat) => gaps(sat) < states.epochs.length / 4)
    .map((sat) => fitAlmanac(states, sat, toa).model);
}

const newest = (entries: readonly AlmanacEntry[]) =>
  entries.map(toaOf).reduce((a, b) => b.since(a) > 0 ? b : a);
const file = settings.source === "fitted" ? undefined : data.almanacs("C").at(0);

const rounding = settings.rounding as FieldRounding;
const almanacs = (file?.entries ?? fitDay(dates[0])).flatMap((entry) => {
  const skip = (reason: string) => (leftOut.push({ sat: entry.sat, reason }), []);
  if (entry.health !== 0) return skip("unhealthy");
  if (![...epochs].some((time) => precise.at(entry.sat, time))) return skip("no precise orbit");
  if (file && daysSince(newest(file.entries), toaOf(entry)) > 7) return skip("stale record");
  try {
    const full = file ? entry : quantiseAlmanac(entry);
    const midi = beidouMidiAlmanac(full, rounding), reduced = beidouReducedAlmanac(full, rounding);
    return [{
      sat: entry.sat,
      type: beidouOrbitType(entry),
      toa: toaOf(entry),
      full,
      midi,
      reduced,
    }];
  } catch (error) {
    if (error instanceof DataError) return skip(messageOf(error));
    throw error;
  }
}).sort((a, b) => a.sat.localeCompare(b.sat));
if (almanacs.length === 0) {
  throw new DataError(
    file
      ? "No BeiDou satellite has both an almanac and an orbit."
      : `Fitting an almanac needs BeiDou orbits for half of ${dates[0]}.`,
  );
}
const sats = almanacs.map(({ sat }) => sat), bySat = new Map(almanacs.map((one) => [one.sat, one]));
for (const sat of precise.sats) {
  const known = sat[0] !== "C" || bySat.has(sat) || leftOut.some((gap) => gap.sat === sat);
  if (!known) {
    leftOut.push({ sat, reason: file ? "not in the almanac" : "too little of the first day" });
  }
}
display({
  "Full almanac": file?.name ?? `fitted to the orbits of ${dates[0]}`,
  "Satellites": sats.length,
  "Precise orbits": precise.series,
  "Days with orbits": dates,
});
display(
  leftOut.length === 0
    ? "No satellite was left out."
    : [...Map.groupBy(leftOut, ({ reason }) => reason)]
      .map(([reason, own]) => ({ reason, satellites: own.map(({ sat }) => sat).sort().join(" ") })),
  { caption: "Left out" },
);

// %% [markdown]
// ## Three almanacs, step by step
//
// **1. Fewer bits** (the paper's Table 1 and equation 5). Each element is a whole number of steps. The
// midi almanac keeps all seven with coarser steps. The reduced one keeps $\delta_A = A - A_{ref}$ in steps
// of 512 m, and $\Omega_0$ and $\Phi_0 = M_0 + \omega$ in steps of 2.8°.

// %%
const BITS = [
  { element: "sqrtA", full: 24, midi: 17, reduced: 8 },
  { element: "e", full: 17, midi: 11, reduced: 0 },
  { element: "i0", full: 16, midi: 11, reduced: 0 },
  { element: "omega0", full: 24, midi: 16, reduced: 7 },
  { element: "omega", full: 24, midi: 16, reduced: 0 },
  { element: "m0", full: 24, midi: 16, reduced: 7 },
  { element: "omegaDot", full: 17, midi: 11, reduced: 0 },
] as const;
const KINDS = ["full", "midi", "reduced"] as const;
const totalBits = (kind: typeof KINDS[number]) => BITS.reduce((sum, field) => sum + field[kind], 0);

/** The paper's satellite of each type, or the first that there is. */
const examples = Object.entries({ GEO: "C02", IGSO: "C07", MEO: "C11" }).flatMap(([type, sat]) => {
  const own = almanacs.filter((one) => one.type === type);
  return own.find((one) => one.sat === sat) ?? own.slice(0, 1);
});
const example = examples.at(-1)!;
const expanded = { ...example, reduced: expandReducedAlmanac(example.reduced) };
display(
  BITS.map((field) => ({
    element: field.element,
    bits: KINDS.map((kind) => field[kind]).join(" / "),
    ...Object.fromEntries(
      KINDS.map((kind) => [kind, expanded[kind][field.element].toPrecision(9)]),
    ),
  })),
  { caption: `${example.sat} in the three almanacs (metres, radians, seconds)` },
);

// %% [markdown]
// **2. The reduced algorithm.** A circle needs no Kepler equation. With $t$ counted from the start of the
// almanac's week, and $i$ = 55° (0 for a geostationary satellite):
//
// $$
// A = A_{ref} + \delta_A, \qquad \Phi_k = \Phi_0 + \sqrt{\mu/A^3}\,(t - t_{oa}), \qquad
// \Omega_k = \Omega_0 - \dot\Omega_e\,t
// $$
//
// $$
// \mathbf r = A \begin{bmatrix} \cos\Phi_k \cos\Omega_k - \sin\Phi_k \sin\Omega_k \cos i \\
// \cos\Phi_k \sin\Omega_k + \sin\Phi_k \cos\Omega_k \cos i \\ \sin\Phi_k \sin i \end{bmatrix}
// $$

// %%
const { gm, earthRate } = BEIDOU_CONSTANTS;
const { sin, cos } = Math;
const { reduced } = example;
const t = [...epochs].find((time) => precise.at(example.sat, time))!;
const A = (reduced.type === "MEO" ? 27_906_100 : 42_162_200) + reduced.deltaA;
const i = reduced.type === "GEO" ? 0 : radians(55);
const tk = t.since(example.toa);
const phi = reduced.phi0 + Math.sqrt(gm / A ** 3) * tk;
const node = reduced.omega0 - earthRate * (reduced.toa + tk);
const byHand = [
  A * (cos(phi) * cos(node) - sin(phi) * sin(node) * cos(i)),
  A * (cos(phi) * sin(node) + sin(phi) * cos(node) * cos(i)),
  A * sin(phi) * sin(i),
] as const;
check("The position", byHand, reducedAlmanacMotion(reduced, t).position, 1e-3);
display({
  t,
  "position (m)": byHand,
  "error (km)": (distance(byHand, precise.at(example.sat, t)!.position) / 1000)
    .toFixed(1),
});

// %% [markdown]
// ## Figures 1 and 2: the node's rate
//
// The Earth's bulge turns each orbit's plane. GPS gives its reduced almanac a default for this rate, and
// BeiDou does not. The paper averaged a year of broadcast values for each type of orbit; here an almanac
// is fitted to each day's orbits. A geostationary orbit has hardly any node, so its rate has no steady value.

// %%
const PAPER_RATE = { MEO: -1.1e-9, IGSO: -3.4e-10 }; // cycles a second
const nodeRates = aq.from(
  dates.flatMap((date) =>
    fitDay(date).map((entry) => ({
      date,
      type: beidouOrbitType(entry),
      rate: entry.omegaDot / (2 * Math.PI),
    }))
  ),
  ["date", "type", "rate"],
);
const rateSummary = nodeRates.groupby("type").rollup({
  fits: op.count(),
  mean: op.mean("rate"),
  std: op.stdev("rate"),
  min: op.min("rate"),
  max: op.max("rate"),
});
result("node-rates", rateSummary, { caption: "Rate of the node (cycles/s)" });
const TYPES = ["GEO", "IGSO", "MEO"];
display(chart({
  title: "Figure 1. Rate of the node",
  subtitle: "One dot for each satellite and day; the dashed lines are the paper's constants",
  x: { type: "utc", label: "Day", inset: 12 },
  y: { label: "10⁻⁹ cycles/s", grid: true, nice: true },
  color: { domain: TYPES },
  marks: [
    Plot.dot(rows(nodeRates), {
      x: (d) => new Date(d.date),
      y: (d) => 1e9 * d.rate,
      fill: "type",
      r: 2,
    }),
    Plot.ruleY(Object.values(PAPER_RATE), { y: (rate) => 1e9 * rate, strokeDasharray: "4 3" }),
  ],
}));

// %% [markdown]
// What does taking it as zero cost a MEO satellite? The paper reports up to 200 km and 20 m/s after "10 h".

// %%
const circle = { ...example.reduced, type: "MEO", deltaA: 0 } as const;
const tenDays = grid({ from: example.toa, step: 3600, count: 241 });
const [withRate, without] = [2 * Math.PI * PAPER_RATE.MEO, 0]
  .map((rate) => new AlmanacOrbits([expandReducedAlmanac(circle, rate)]).states(tenDays));
const nodeEffect = rows<{ dr: number; dv: number }>(difference(withRate, without))
  .map(({ dr, dv }, hour) => ({ days: hour / 24, km: dr / 1000, dv }));
const peakUntil = (hours: number, name: "km" | "dv") =>
  Math.max(...nodeEffect.slice(0, hours + 1).map((point) => point[name]));
const ageAxis = { label: "Age of the almanac (days)" };
for (const [y, panel, label] of [["km", "a", "Position (km)"], ["dv", "b", "Velocity (m/s)"]]) {
  display(chart({
    title: `Figure 2${panel}. A MEO orbit with the constant node rate, against one without`,
    height: 220,
    x: ageAxis,
    y: { label, grid: true },
    marks: [Plot.line(nodeEffect, { x: "days", y, stroke: "#0072b2" })],
  }));
}

// %% [markdown]
// ## Figure 3: position error by age

// %%
const truth = precise.states(epochs, sats);
const predicted = {
  full: new AlmanacOrbits(almanacs.map(({ full }) => full)).states(epochs),
  midi: new AlmanacOrbits(almanacs.map(({ midi }) => midi)).states(epochs),
  reduced: new AlmanacOrbits(almanacs.map(({ reduced }) => expandReducedAlmanac(reduced))).states(
    epochs,
  ),
};
const times = [...epochs];
const samples = KINDS.flatMap((kind) =>
  almanacs.flatMap(({ sat, type, toa }) =>
    times.flatMap((time, k) => {
      const ours = predicted[kind].at(sat, k), theirs = truth.at(sat, k);
      if (!ours || !theirs) return [];
      const age = daysSince(time, toa), km = distance(ours.position, theirs.position) / 1000;
      return [{ kind, sat, type, age, km, ours, theirs, date: time.date() }];
    })
  )
);
const errors = aq.from(samples, ["kind", "sat", "type", "age", "km"]);
const byAge = errors.derive({ age_days: (d) => op.floor(d.age) }).groupby("type", "age_days")
  .pivot("kind", { km: op.median("km") }).orderby("type", "age_days");
result("position", byAge, {
  caption: "Median 3D error over satellites and epochs, by whole days of age (km)",
  key: true,
});
result(
  "satellites",
  errors.groupby("kind", "type", "sat").rollup({ median: op.median("km"), max: op.max("km") }),
  { caption: "Each satellite (km). A manoeuvre shows as a large maximum", rows: 4 },
);

// %%
const kindColours = { domain: KINDS };
/** Lines that break between days that do not adjoin. */
const arcOf = new Map<string, number>();
dates.forEach((date, k) => {
  const adjoins = k > 0 && daysSince(Time.parse(date), Time.parse(dates[k - 1])) === 1;
  arcOf.set(date, adjoins ? arcOf.get(dates[k - 1])! : k);
});
const arc = (d: { kind: string; date: string }) => `${d.kind} ${arcOf.get(d.date)}`;

examples.forEach(({ sat, type }, k) =>
  display(
    chart({
      title: `Figure 3${"abc"[k]}. Position error of ${sat} (${type})`,
      height: 260,
      x: ageAxis,
      y: {
        type: "log",
        tickFormat: "~f",
        label: "3D error (km), logarithmic",
        grid: true,
        nice: true,
      },
      color: kindColours,
      marks: [
        Plot.line(samples.filter((d) => d.sat === sat), {
          x: "age",
          y: "km",
          z: arc,
          stroke: "kind",
        }),
      ],
    }),
    { lead: k === examples.length - 1 },
  )
);

// %% [markdown]
// The paper says that the reduced almanac keeps its accuracy for months. No orbits are needed to see how
// it parts from the full almanac that it was cut from, with and without the constant node rate. Truncation
// leaves $\Omega_0$ too small by 1.4° on average, and the true node drifts that way, so for the first months
// the two errors cancel. Rounding to nearest has no such luck.

// %%
const meo = almanacs.filter(({ type }) => type === "MEO");
const months = meo.length === 0 ? [] : [0, 30, 90, 170].map((age_days) => {
  const day = grid({ from: meo[0].toa.plus(age_days * SECONDS_PER_DAY), days: 1, step: 3600 });
  const full = new AlmanacOrbits(meo.map(({ full }) => full)).states(day);
  const [zero_rate, constant_rate] = [0, 2 * Math.PI * PAPER_RATE.MEO].map((rate) => {
    const circles = new AlmanacOrbits(
      meo.map(({ reduced }) => expandReducedAlmanac(reduced, rate)),
    );
    return summarize(numbers(difference(circles.states(day), full), "dr")).median / 1000;
  });
  return { age_days, zero_rate, constant_rate };
});
if (months.length > 0) {
  result("months", aq.from(months), {
    caption: "Reduced against full almanac, MEO median (km)",
    digits: 0,
  });
}

// %% [markdown]
// ## Figure 4: the geometry at the receiver
//
// Each almanac decides for itself which satellites are above the mask, so the GDOP jumps when it and the
// truth disagree about one that is rising or setting. As in the paper, the chart stops at ±0.08.

// %%
const site = Site.fromDegrees(settings.latitudeDeg, settings.longitudeDeg);
const mask = radians(settings.maskDeg);
const gdopOf = (states: States, k: number) =>
  dilutionOfPrecision(
    sats.filter((sat) => truth.at(sat, k)).map((sat) => site.lookAt(states.at(sat, k)!.position))
      .filter(({ elevation }) => elevation >= mask),
  ).gdop;
const gdop = KINDS.flatMap((kind) =>
  times.map((time, k) => ({
    kind,
    age: daysSince(time, example.toa),
    error: gdopOf(predicted[kind], k) - gdopOf(truth, k),
  }))
).filter(({ error }) => Number.isFinite(error));
if (gdop.length === 0) display(md`These satellites never give a fix at this site.`);
else {
  result(
    "gdop",
    aq.from(gdop).groupby("kind").rollup({
      epochs: op.count(),
      median: (d) => op.median(op.abs(d.error)),
      percent_within_002: (d) => 100 * op.mean(op.abs(d.error) <= 0.02 ? 1 : 0),
      off_the_chart: (d) => op.sum(op.abs(d.error) > 0.08 ? 1 : 0),
    }),
    { caption: "Size of the GDOP error" },
  );
  display(chart({
    title: "Figure 4. GDOP from each almanac, minus the true one",
    x: ageAxis,
    y: { label: "GDOP error", domain: [-0.08, 0.08], grid: true },
    color: kindColours,
    marks: [
      Plot.dot(gdop.filter(({ error }) => Math.abs(error) <= 0.08).reverse(), {
        x: "age",
        y: "error",
        fill: "kind",
        r: 1.5,
      }),
    ],
  }));
}

// %% [markdown]
// ## Figures 5 and 6: finding the signal
//
// A receiver that knows its place and the time must still search the gap between the predicted and the
// true Doppler shift and code phase. With $\rho$ the range, and cells of $\delta f$ by $\delta\tau$:
//
// $$
// \Delta f = \frac{f_{RF}}{c}\,\Delta\dot\rho, \qquad \Delta\tau = \frac{f_c}{c}\,\Delta\rho, \qquad
// T_{acq} = \left\lceil \frac{|\Delta f|}{\delta f} \right\rceil
// \left\lceil \frac{|\Delta\tau|}{\delta\tau} \right\rceil t_{dw}
// $$
//
// Only epochs at which the satellite is above the mask count, and no search is longer than the code.

// %%
const signal = {
  B1C: { carrierHz: carrierFrequency("C", 1), chipRateHz: 1.023e6, codeLength: 10_230 },
  B1I: { carrierHz: carrierFrequency("C", 2), chipRateHz: 2.046e6, codeLength: 2046 },
  B2a: { carrierHz: carrierFrequency("C", 5), chipRateHz: 10.23e6, codeLength: 10_230 },
}[settings.signal]!;
const searches = samples.filter(({ theirs }) => site.lookAt(theirs.position).elevation >= mask)
  .map(({ kind, sat, type, age, ours, theirs }) => {
    const offset = searchOffset(ours, theirs, site, signal);
    const seconds = acquisitionTime(offset, { ...settings, ...signal });
    return {
      kind,
      sat,
      type,
      age,
      hz: Math.abs(offset.dopplerHz),
      chips: Math.abs(offset.codeChips),
      seconds,
    };
  });
const seen = searches.filter(({ sat }) => sat === example.sat);
if (seen.length === 0) display(md`${example.sat} never rises at this site.`);
else {
  result(
    "acquisition",
    aq.from(searches).groupby("type", "kind").rollup({
      doppler_p95: op.quantile("hz", 0.95),
      chips_p95: op.quantile("chips", 0.95),
      seconds_median: op.median("seconds"),
      seconds_p95: op.quantile("seconds", 0.95),
    }).orderby("type", "kind"),
    { caption: `Search for ${settings.signal}, all satellites and ages (Hz, chips, s)`, digits: 3 },
  );
  for (
    const [y, title, label] of [
      ["hz", "Figure 5a. Doppler error", "Hz"],
      ["chips", "Figure 5b. Code-phase error", "Chips"],
      ["seconds", "Figure 6. Acquisition time", "Seconds"],
    ]
  ) {
    display(chart({
      title: `${title} of ${example.sat}, ${settings.signal}`,
      height: 260,
      x: ageAxis,
      y: { type: "log", tickFormat: "~f", label: `${label}, logarithmic`, grid: true, nice: true },
      color: kindColours,
      marks: [Plot.dot(seen, { x: "age", y, fill: "kind", r: 2 })],
    }));
  }
}

// %% [markdown]
// ## Published beside reproduced
//
// The paper's limits are for one MEO satellite and one almanac, whose rounding errors are a matter of
// luck. So each is tested on the median, over the MEO satellites, of each one's largest value in the first
// week. The paper does not name its signal; chips and times scale with the chip rate.

// %%
function typicalPeak(kind: string, name: "hz" | "chips" | "seconds", days = 7): number {
  const young = searches.filter((d) =>
    d.kind === kind && d.type === "MEO" && d.age >= 0 && d.age <= days
  );
  // A maximum says little unless the samples reach the last day of the span.
  if (!young.some(({ age }) => age > days - 1)) return NaN;
  const peaks = [...Map.groupBy(young, ({ sat }) => sat).values()].map((own) =>
    Math.max(...own.map((d) => d[name]))
  );
  return summarize(peaks).median;
}
const medianKm = (table: Table) => summarize(numbers(table, "km")).median;
const meanRate = (type: string) =>
  rows<{ type: string; mean: number }>(rateSummary).find((d) => d.type === type)?.mean ?? NaN;
const firstWeek = gdop.filter(({ kind, age }) => kind !== "reduced" && age >= 0 && age <= 7);

function claim(
  claim: string,
  published: string,
  value: number,
  test: (value: number) => boolean,
  fromData = true,
) {
  const known = Number.isFinite(value);
  const reproduced = known ? Number(value.toPrecision(3)) : "–";
  return { claim, published, reproduced, holds: known ? test(value) : null, fromData };
}
const near = (target: number, share: number) => (value: number) =>
  Math.abs(value / target - 1) <= share;
const within = (low: number, high: number) => (value: number) => value >= low && value <= high;

result(
  "verdicts",
  verdicts([
    claim(
      "Orbit bits saved by midi",
      "48",
      totalBits("full") - totalBits("midi"),
      near(48, 0),
      false,
    ),
    claim(
      "Further orbit bits saved by reduced",
      "118",
      totalBits("midi") - totalBits("reduced"),
      near(118, 0),
      false,
    ),
    claim(
      "MEO node rate (cycles/s), within 10%",
      "-1.1e-9",
      meanRate("MEO"),
      near(PAPER_RATE.MEO, 0.1),
    ),
    claim(
      "IGSO node rate (cycles/s), within 10%",
      "-3.4e-10",
      meanRate("IGSO"),
      near(PAPER_RATE.IGSO, 0.1),
    ),
    claim(
      "Zero node rate after 10 hours (km)",
      "up to 200",
      peakUntil(10, "km"),
      within(100, 200),
      false,
    ),
    claim(
      "The same after 10 days (km)",
      "up to 200",
      peakUntil(240, "km"),
      within(100, 200),
      false,
    ),
    claim(
      "Full and midi, GEO and IGSO, 7 to 14 days old: median (km)",
      "tens",
      medianKm(
        errors.filter((d) => d.kind !== "reduced" && d.type !== "MEO" && d.age > 7 && d.age < 14),
      ),
      within(10, 100),
    ),
    claim(
      "Reduced: median error (km)",
      "hundreds to thousands",
      medianKm(errors.filter((d) => d.kind === "reduced")),
      within(100, 5000),
    ),
    claim(
      "Reduced: error at 90 days over that at 0, below 2",
      "steady for months",
      months[2]?.zero_rate / months[0]?.zero_rate,
      within(0, 2),
    ),
    claim(
      "Full and midi: GDOP within 0.02 in the first week (%), at least 90",
      "all but a few",
      100 * firstWeek.filter(({ error }) => Math.abs(error) <= 0.02).length / firstWeek.length,
      within(90, 100),
    ),
    claim(
      "Full: Doppler error in 5 days (Hz)",
      "up to 1",
      typicalPeak("full", "hz", 5),
      within(0, 1),
    ),
    claim("Midi: Doppler error (Hz)", "under 10", typicalPeak("midi", "hz"), within(0, 10)),
    claim("Reduced: Doppler error (Hz)", "up to 400", typicalPeak("reduced", "hz"), within(0, 400)),
    claim(
      "Midi: code-phase error (chips)",
      "10 to 20",
      typicalPeak("midi", "chips"),
      within(10, 20),
    ),
    claim(
      "Reduced: code-phase error (chips)",
      "1000 or more",
      typicalPeak("reduced", "chips"),
      within(1000, 10_000),
    ),
    claim("Full: acquisition (s)", "up to 0.1", typicalPeak("full", "seconds"), within(0, 0.1)),
    claim("Midi: acquisition (s)", "up to 0.2", typicalPeak("midi", "seconds"), within(0, 0.2)),
    claim("Reduced: acquisition (s)", "tens", typicalPeak("reduced", "seconds"), within(10, 100)),
  ]),
  { caption: "Xiao et al. (2019) beside this run", key: true },
);

// %% [markdown]
// ## Where the source is wrong or silent
//
// - By its own Table 1 the reduced almanac saves 76 orbit bits on the midi one. Its 118 is the difference
//   of the whole records (156 and 38 bits), with the clock, week and time of applicability.
// - Its 200 km for a zero node rate is what ten *days* give, not ten hours.
// - Equation 3 has square roots where the two ranges are meant.
// - Truncating, where a control segment would round, doubles the largest error of each element. The midi
//   almanac's drift comes almost wholly from its step in $\sqrt A$, and so it can double too.
//
// ## What to try next
//
// - Set `rounding` to `nearest`, and see which of the paper's limits then hold.
// - Use a broadcast almanac: `--data bds-almanac-2019-01` has orbits 8 days before it and 6 and 19 after.
// - Move the receiver to Europe, where the geostationary satellites are low. What happens to Figure 4?
