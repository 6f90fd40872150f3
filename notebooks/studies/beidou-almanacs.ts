// %% [markdown]
// # What do BeiDou's shorter almanacs cost?
//
// BeiDou sends three almanacs: the full one of the D1/D2 messages, a *midi* one with fewer bits, and a
// *reduced* one that is only a circle. Xiao, Liu, Zuo, Wang and Sun (2019, *Algorithm and performance
// analysis of the new almanac of BDS civil navigation message*) cut the two short ones from the full one.
// How far off is each, and how much longer must a receiver search for a signal?

// %%
import {
  acquisitionTime,
  type AlmanacEntry,
  almanacErrors,
  AlmanacOrbits,
  almanacTime,
  aq,
  atLeast,
  atMost,
  BEIDOU_CONSTANTS,
  beidouMidiAlmanac,
  beidouOrbitType,
  beidouReducedAlmanac,
  between,
  carrierFrequency,
  chart,
  check,
  claim,
  comparisonEpochs,
  DataError,
  difference,
  dilutionOfPrecision,
  display,
  distance,
  dot,
  expandReducedAlmanac,
  explore,
  type FieldRounding,
  fitAlmanac,
  grid,
  lineChart,
  md,
  type Motion,
  near,
  numbers,
  op,
  parameters,
  Plot,
  quantiseAlmanac,
  radians,
  reducedAlmanacMotion,
  result,
  rows,
  type Rule,
  SECONDS_PER_DAY,
  Site,
  SPEED_OF_LIGHT,
  type States,
  studyData,
  subtract,
  summarize,
  Time,
  unit,
  verdicts,
  where,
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
const data = await studyData({
  dataset: "gps-almanac-2019-04",
  needs: ["orbits"],
  systems: ["C"],
  // BeiDou week 634, and enough of the next to pass a week's age.
  paper: { from: "2018-02-25", days: 10 },
});
void data.chooseDays(settings.source === "file" ? ["orbits", "almanac"] : ["orbits"], "C");
const precise = data.preciseOrbits();
const epochs = data.within(comparisonEpochs(precise.products, settings.step));
const dates = [...new Set(epochs.dates())], truth = precise.states(epochs, "C");
const times = [...epochs], rounding = settings.rounding as FieldRounding;
const site = Site.fromDegrees(settings.latitudeDeg, settings.longitudeDeg), { maskDeg } = settings;
const SIGNALS = {
  B1C: { carrierHz: carrierFrequency("C", 1), chipRateHz: 1.023e6, codeLength: 10_230 },
  B1I: { carrierHz: carrierFrequency("C", 2), chipRateHz: 2.046e6, codeLength: 2046 },
  B2a: { carrierHz: carrierFrequency("C", 5), chipRateHz: 10.23e6, codeLength: 10_230 },
};
const signal = SIGNALS[settings.signal as keyof typeof SIGNALS];

/** One almanac for each satellite with most of that day's orbit, at the toa nearest to noon. */
function fitDay(date: string): AlmanacEntry[] {
  const states = precise.states(epochs.filter((time) => time.date() === date), "C");
  // A few hours, as a cut file leaves, do not pin down an orbit.
  if (states.epochs.length * settings.step < SECONDS_PER_DAY / 2) return [];
  const noon = Time.parse(`${date}T12:00`), second = noon.secondOfWeek("BDT");
  const toa = Time.fromWeek(noon.week("BDT"), 4096 * Math.round(second / 4096), "BDT");
  const gaps = (sat: string) =>
    states.omitted.reduce((sum, gap) => sum + (gap.sat === sat ? gap.epochs : 0), 0);
  return states.sats.filter((sat) => gaps(sat) < states.epochs.length / 4)
    .map((sat) => fitAlmanac(states, sat, toa).model);
}

const file = settings.source === "fitted" ? undefined : data.almanacs("C").at(0);
const absent = file ? "not in the almanac" : "too little of the first day";
const leftOut = new Map(truth.sats.map((sat) => [sat, absent]));
file?.stale.forEach((sat) => leftOut.set(sat, "stale record"));

/** What `make` gives for each usable almanac. The reasons for the rest go to `leftOut`. */
function eachAlmanac<T>(make: (entry: AlmanacEntry) => T): T[] {
  const entries = (file?.entries ?? fitDay(dates[0])).toSorted((a, b) =>
    a.sat.localeCompare(b.sat)
  );
  const made = entries.flatMap((entry) => {
    try {
      if (entry.health !== 0) throw new DataError("unhealthy");
      if (!times.some((time) => precise.at(entry.sat, time))) {
        throw new DataError("no precise orbit");
      }
      leftOut.delete(entry.sat);
      return [make(entry)];
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      leftOut.set(entry.sat, error.message);
      return [];
    }
  });
  if (made.length > 0) return made;
  if (file) throw new DataError("No BeiDou satellite has both an almanac and an orbit.");
  throw new DataError(`Fitting an almanac needs BeiDou orbits for half of ${dates[0]}.`);
}

const KINDS = ["full", "midi", "reduced"] as const;
type Sample =
  & Record<"kind" | "sat" | "type" | "time", string>
  & Record<"age" | "km" | "drange" | "drange_rate", number>;
const overAge = { over: "age", x: { label: "Age of the almanac (days)" }, gap: 0.5, height: 280 };
const logAxis = { type: "log", tickFormat: "~f", nice: true } as const;
const byKind = { ...overAge, by: "kind", color: { domain: KINDS }, y: logAxis };

// %% [markdown]
// ## The answer
//
// Precise orbits are the truth. The full almanac comes from a BeiDou file in YUMA layout if there is one.
// Otherwise it is **fitted** to the first day's orbits and rounded to the D1/D2 fields. A fit to one day
// knows the period less well than the control segment does, but it can be followed day by day.

// %%
const almanacs = eachAlmanac((entry) => {
  const full = file ? entry : quantiseAlmanac(entry), circle = beidouReducedAlmanac(full, rounding);
  const midi = beidouMidiAlmanac(full, rounding), reduced = expandReducedAlmanac(circle);
  const toa = almanacTime(entry, times[0]);
  return { sat: entry.sat, type: circle.type, toa, full, midi, reduced, circle };
});
const kinds = KINDS.map((name) => ({
  name,
  orbits: new AlmanacOrbits(almanacs.map((d) => d[name])),
}));
const errors = almanacErrors(kinds, truth, { site, maskDeg }).filter((d) => d.dr !== null)
  .lookup(aq.from(almanacs), "sat", "type").derive({ km: (d) => d.dr / 1000 })
  .select(
    { almanac: "kind", age_days: "age" },
    "sat",
    "type",
    "time",
    "km",
    "drange",
    "drange_rate",
  );
const samples = rows<Sample>(errors);

const searchesFor = ({ carrierHz, chipRateHz, codeLength }: typeof signal) =>
  samples.filter((d) => d.drange !== null).map((d) => {
    const hz = Math.abs(d.drange_rate) * carrierHz / SPEED_OF_LIGHT;
    const chips = Math.abs(d.drange) * chipRateHz / SPEED_OF_LIGHT;
    const seconds = acquisitionTime({ dopplerHz: hz, codeChips: chips }, {
      ...settings,
      codeLength,
    });
    return { ...d, hz, chips, seconds };
  });
const searches = searchesFor(signal);

// %%
/** The paper's satellite of each type, or the first that there is. */
const examples = Object.entries({ GEO: "C02", IGSO: "C07", MEO: "C11" }).flatMap(([type, sat]) => {
  const own = almanacs.filter((one) => one.type === type);
  return own.find((one) => one.sat === sat) ?? own.slice(0, 1);
});
const example = examples.at(-1)!, { min, max } = summarize(samples.map((d) => d.age));
const medians = <Row extends Sample>(all: Row[], name: keyof Row) =>
  KINDS.map((kind) => all.filter((d) => d.kind === kind && d.type === example.type))
    .map((own) => +summarize(own.map((d) => +d[name])).median.toPrecision(2));
const km = medians(samples, "km"), [inFull, asMidi, asReduced] = medians(searches, "seconds");
const origin = `${data.synthetic ? "synthetic" : file ? "broadcast" : "fitted"} ${example.type}`;
const search =
  `A search for ${settings.signal} then takes ${inFull}, ${asMidi} and ${asReduced} s.`;
display(
  md`At ages of ${min.toFixed(1)} to ${max.toFixed(1)} days, the median error of the ${origin}
  almanacs is **${km[0]} km** in full, **${km[1]} km** as midi and **${km[2]} km** when reduced.
  ${inFull > 0 ? search : ""}`,
  { lead: true },
);
const inKm = { ...byKind, value: "km", label: "3D error (km), logarithmic" };
const figure3 = examples.map(({ sat, type }) =>
  lineChart(where(errors, { sat }), { ...inKm, title: `Figure 3. The error of ${sat} (${type})` })
);
display(figure3.at(-1), { lead: true });

// %%
const reasons = Map.groupBy([...leftOut.keys()].sort(), (sat) => `Left out: ${leftOut.get(sat)}`);
display({
  "Full almanac": file?.name ?? `fitted to the orbits of ${dates[0]}`,
  "Satellites": almanacs.length,
  "Precise orbits": precise.series,
  "Days with orbits": dates,
  ...Object.fromEntries(reasons),
});

// %% [markdown]
// ## Three almanacs, step by step
//
// **1. Fewer bits** (the paper's Table 1 and equation 5). Each element is a whole number of steps. The
// midi almanac keeps all seven with coarser steps, such as $2^{-4}\ \sqrt{\mathrm m}$ for $\sqrt A$. The reduced one keeps
// $\delta_A = A - A_{ref}$ in steps of 512 m, and $\Omega_0$ and $\Phi_0 = M_0 + \omega$ in steps of 2.8°.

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
const totalBits = (kind: typeof KINDS[number]) => BITS.reduce((sum, field) => sum + field[kind], 0);
display(
  BITS.map((field) => ({
    element: field.element,
    bits: KINDS.map((kind) => field[kind]).join(" / "),
    ...Object.fromEntries(KINDS.map((kind) => [kind, example[kind][field.element].toPrecision(9)])),
  })),
  { caption: `${example.sat} in the three almanacs (metres, radians, seconds)` },
);

const { full, circle } = example;
// A file's decimals may leave a whole number of steps a hair short.
const shorten = (value: number, step: number) =>
  step * Math.floor(value / step + (rounding === "truncate" ? 1e-4 : 0.5));
const nominalA = circle.type === "MEO" ? 27_906_100 : 42_162_200;
const midiRoots = almanacs.map((one) => shorten(one.full.sqrtA, 2 ** -4));
check("Each midi √A", midiRoots, almanacs.map((one) => one.midi.sqrtA));
check("The reduced δA", shorten(full.sqrtA ** 2 - nominalA, 512), circle.deltaA);

// %% [markdown]
// How many bits do the three angles $\Omega_0$, $\omega$ and $M_0$ need? Each one that goes doubles their error, but
// that shows only once it passes the error of the ellipse itself. The other elements stay whole here.

// %%
const ownTruth = precise.states(epochs, example.sat);
const whole = samples.filter((d) => d.sat === example.sat && d.kind === "full");
explore(
  { bits: { value: 16, min: 7, max: 24, step: 1, label: "Bits for each angle" } },
  ({ bits }) => {
    const cut = (angle: number) => shorten(angle, 2 * Math.PI / 2 ** bits), kind = `${bits} bits`;
    const entry = { ...full, omega0: cut(full.omega0), omega: cut(full.omega), m0: cut(full.m0) };
    const own = almanacErrors([{ name: kind, orbits: new AlmanacOrbits([entry]) }], ownTruth);
    const shorter = rows<Record<string, number>>(where(own, { dr: Number.isFinite }))
      .map((d) => ({ kind, age: d.age_days, km: d.dr / 1000 }));
    return lineChart([...whole, ...shorter], {
      ...inKm,
      title: `${example.sat} with shorter angles`,
      y: { ...logAxis, domain: [0.1, 10_000], clamp: true },
      color: { domain: ["full", kind] },
    });
  },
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
const { gm, earthRate } = BEIDOU_CONSTANTS, { sin, cos } = Math;
const t = times.findLast((time) => precise.at(example.sat, time))!;
const A = nominalA + circle.deltaA;
const i = circle.type === "GEO" ? 0 : radians(55);
const tk = t.since(example.toa);
const phi = circle.phi0 + Math.sqrt(gm / A ** 3) * tk;
const node = circle.omega0 - earthRate * (circle.toa + tk);
const byHand = [
  A * (cos(phi) * cos(node) - sin(phi) * sin(node) * cos(i)),
  A * (cos(phi) * sin(node) + sin(phi) * cos(node) * cos(i)),
  A * sin(phi) * sin(i),
] as const;
const miss = distance(byHand, precise.at(example.sat, t)!.position);
display({ t, "position (m)": byHand, "error (km)": (miss / 1000).toFixed(1) });
check("The position", byHand, reducedAlmanacMotion(circle, t).position, 1e-3);

// %% [markdown]
// **3. Less arithmetic.** The paper counts the work against a midi almanac with one turn of Kepler's equation.
// Here is our count, as sines and cosines / additions / multiplications. A subtraction is an addition, a division a
// multiplication, nothing is computed twice, and roots and the arctangent are free.
//
// | Step | Midi | Reduced |
// | --- | --- | --- |
// | $A$, $n$, $t_k$, $i$ | 0 / 2 / 4 | 0 / 2 / 3 |
// | $M_k = M_0 + n t_k$, or $\Phi_k = \Phi_0 + n t_k$ | 0 / 1 / 1 | 0 / 1 / 1 |
// | $E_k = M_k + e \sin M_k$ | 1 / 1 / 1 | |
// | $\Phi_k = \omega + \operatorname{atan2}(\sqrt{1 - e^2} \sin E_k, \cos E_k - e)$ | 2 / 3 / 2 | |
// | $r_k = A\,(1 - e \cos E_k)$ | 0 / 1 / 2 | |
// | $\Omega_k$ | 0 / 3 / 2 | 0 / 1 / 1 |
// | $\mathbf r$ | 6 / 2 / 8 | 6 / 2 / 8 |
// | In all | 9 / 13 / 20 | 6 / 6 / 13 |
//
// That saves 33%, 54% and 35%, beside the paper's quarter, two thirds and third. It does not give its rules of
// counting, and one operation more or less moves these shares by several points, so they get no verdict. Nor
// does its nearly halved run time, which depends on the machine.
//
// ## Figures 1 and 2: the node's rate
//
// The Earth's bulge turns each orbit's plane. GPS gives its reduced almanac a default for this rate, and
// BeiDou does not. The paper averaged a year of broadcast values for each type of orbit; here an almanac
// is fitted to each day's orbits. A geostationary orbit has hardly any node, so its rate has no steady
// value: the paper's take both signs, and a fitted one cannot be compared with them.

// %%
const PAPER_RATE = { MEO: -1.1e-9, IGSO: -3.4e-10 }; // cycles a second
const nodeRates = dates.flatMap((date) =>
  fitDay(date).map((d) => ({ date, type: beidouOrbitType(d), rate: d.omegaDot / (2 * Math.PI) }))
);
const measures = {
  mean: op.mean("rate"),
  std: op.stdev("rate"),
  min: op.min("rate"),
  max: op.max("rate"),
};
const rateSummary = aq.from(nodeRates, ["type", "rate"]).groupby("type").rollup({
  fits: op.count(),
  ...measures,
});
result("node-rates", rateSummary, { caption: "Rate of the node (cycles/s)" });
display(chart({
  title: "Figure 1. Rate of the node",
  subtitle: "One dot for each satellite and day; the dashed lines are the paper's constants",
  x: { type: "utc", label: "Day", inset: 12 },
  y: { label: "10⁻⁹ cycles/s", grid: true, nice: true },
  color: { domain: ["GEO", "IGSO", "MEO"] },
  marks: [
    Plot.dot(nodeRates, { x: (d) => new Date(d.date), y: (d) => 1e9 * d.rate, fill: "type", r: 2 }),
    Plot.ruleY(Object.values(PAPER_RATE), { y: (rate) => 1e9 * rate, strokeDasharray: "4 3" }),
  ],
}));

// %% [markdown]
// What does taking it as zero cost a MEO satellite? The paper finds it within 200 km and 20 m/s over 10 hours.

// %%
const meoRate = 2 * Math.PI * PAPER_RATE.MEO,
  nominal = { ...circle, type: "MEO", deltaA: 0 } as const;
const tenDays = grid({ from: example.toa, step: 3600, count: 241 });
const [withRate, without] = [meoRate, 0].map((rate) =>
  new AlmanacOrbits([expandReducedAlmanac(nominal, rate)]).states(tenDays)
);
const nodeEffect = rows<{ dr: number; dv: number }>(difference(withRate, without))
  .map(({ dr, dv }, hour) => ({ age: hour / 24, km: dr / 1000, dv }));
const peak = (hours: number, name: "km" | "dv") =>
  +Math.max(...nodeEffect.slice(0, hours + 1).map((d) => d[name])).toPrecision(3);
const figure2 = lineChart(nodeEffect, {
  ...overAge,
  title: "Figure 2. A MEO orbit with the constant node rate, against one without",
  value: { km: "Position (km)", dv: "Velocity (m/s)" },
  panels: true,
});
display(figure2, { fromData: false });
display(md`It reaches ${peak(10, "km")} km and ${peak(10, "dv")} m/s in 10 hours,
  and ${peak(240, "km")} km and ${peak(240, "dv")} m/s in 10 days.`);

// %% [markdown]
// ## Figure 3: position error by age

// %%
figure3.slice(0, -1).forEach((figure) => display(figure));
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

// %% [markdown]
// The paper says that the reduced almanac keeps its accuracy for months. No orbits are needed to see how
// it parts from the full almanac that it was cut from, with and without the constant node rate. Truncation
// leaves $\Omega_0$ too small by 1.4° on average, and the true node drifts that way, so for the first months
// the two errors cancel. Rounding to nearest has no such luck.

// %%
const meo = almanacs.filter(({ type }) => type === "MEO");
const months = meo.length === 0 ? [] : [0, 30, 90, 170].map((age_days) => {
  const day = grid({ from: meo[0].toa.plus(age_days * SECONDS_PER_DAY), days: 1, step: 3600 });
  const whole = new AlmanacOrbits(meo.map(({ full }) => full)).states(day);
  const [zero_rate, constant_rate] = [0, meoRate].map((rate) => {
    const circles = new AlmanacOrbits(meo.map(({ circle }) => expandReducedAlmanac(circle, rate)));
    return summarize(numbers(difference(circles.states(day), whole), "dr")).median / 1000;
  });
  return { age_days, zero_rate, constant_rate };
});
if (months.length > 0) {
  result("months", months, { caption: "Reduced against full almanac, MEO median (km)", digits: 0 });
}

// %% [markdown]
// ## Figure 4: the geometry at the receiver
//
// Each almanac decides for itself which satellites are above the mask, so the GDOP jumps when it and the
// truth disagree about one that is rising or setting. As in the paper, the chart stops at ±0.08.

// %%
const gdopOf = (states: States, k: number) =>
  dilutionOfPrecision(
    almanacs.filter(({ sat }) => truth.at(sat, k)).map(({ sat }) => site.lookAt(states.at(sat, k)!))
      .filter(({ elevation }) => elevation >= radians(maskDeg)),
  ).gdop;
const gdop = kinds.flatMap(({ name: kind, orbits }) => {
  const states = orbits.states(epochs);
  return times.map((time, k) => {
    const age = time.since(example.toa) / SECONDS_PER_DAY;
    return { kind, age, error: gdopOf(states, k) - gdopOf(truth, k) };
  });
}).filter(({ error }) => Number.isFinite(error));
if (gdop.length === 0) display(md`These satellites never give a fix at this site.`);
else {
  const sizes = aq.from(gdop).groupby("kind").rollup({
    epochs: op.count(),
    median: (d) => op.median(op.abs(d.error)),
    percent_within_002: (d) => 100 * op.mean(op.abs(d.error) <= 0.02 ? 1 : 0),
    off_the_chart: (d) => op.sum(op.abs(d.error) > 0.08 ? 1 : 0),
  });
  result("gdop", sizes, { caption: "Size of the GDOP error" });
  const shown = gdop.filter(({ error }) => Math.abs(error) <= 0.08).reverse();
  display(chart({
    title: "Figure 4. GDOP from each almanac, minus the true one",
    x: overAge.x,
    y: { label: "GDOP error", domain: [-0.08, 0.08], grid: true },
    color: byKind.color,
    marks: [Plot.dot(shown, { x: "age", y: "error", fill: "kind", r: 1.5 })],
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
const seen = searches.filter(({ sat }) => sat === example.sat);
const last = seen.findLast((d) => d.kind === "midi");
if (!last) display(md`${example.sat} never rises at this site.`);
else {
  const [predicted, real] = [kinds[1].orbits, precise].map((one) => one.at(last.sat, last.time)!);
  const range = ({ position }: Motion) => distance(position, site.position);
  const rate = ({ position, velocity }: Motion) =>
    dot(velocity, unit(subtract(position, site.position)));
  const hz = Math.abs(rate(predicted) - rate(real)) * signal.carrierHz / SPEED_OF_LIGHT;
  const chips = Math.abs(range(predicted) - range(real)) * signal.chipRateHz / SPEED_OF_LIGHT;
  const cells = Math.ceil(hz / settings.dopplerStepHz) *
    Math.ceil(Math.min(chips, signal.codeLength) / settings.codeStepChips);
  const worked = { hz, chips, seconds: cells * settings.dwell };
  display(worked, { caption: `The midi almanac of ${last.sat} at ${last.time}` });
  check("The search", worked, last, 1e-4);

  const sizes = aq.from(searches).groupby("type", "kind").rollup({
    doppler_p95: op.quantile("hz", 0.95),
    chips_p95: op.quantile("chips", 0.95),
    seconds_median: op.median("seconds"),
    seconds_p95: op.quantile("seconds", 0.95),
  }).orderby("type", "kind");
  result("acquisition", sizes, {
    caption: `Search for ${settings.signal}, all satellites and ages (Hz, chips, s)`,
    digits: 3,
  });
  display(lineChart(seen, {
    ...byKind,
    title: `Figures 5 and 6. The search for ${example.sat} on ${settings.signal}`,
    value: { hz: "Doppler error (Hz)", chips: "Code-phase error (chips)", seconds: "Search (s)" },
    panels: true,
    marker: "only",
    height: 600,
  }));
}

// %% [markdown]
// ## Published beside reproduced
//
// - The paper's searches are of one MEO satellite and one almanac, whose rounding errors are a matter of luck.
//   So each is tested on the median, over the MEO satellites, of each one's largest value in the first week.
// - It does not name its signal. B1C carries the new almanacs, but its satellite, C11, sent B1I, whose chips are half as
//   long. A claim on the search is tried with both, whatever `signal` is, and gets a verdict only if they agree.
// - A claim that rests on the full almanac's own error needs a broadcast one. Our fit cannot test it.
// - "Steady for months" is read as no more than doubled after three. The `months` table shows what comes later.

// %%
const exactly = (count: number) => near(count, { within: 0 }), TENS = between(10, 100);
const bothSignals = [SIGNALS.B1C, SIGNALS.B1I].map(searchesFor), broadcast = file !== undefined;
const QUANTITIES = { hz: "Doppler error (Hz)", chips: "code error (chips)", seconds: "search (s)" };

function searchClaim(kind: string, name: keyof typeof QUANTITIES, rule: Rule, days = 7) {
  const [b1c, b1i] = bothSignals.map((all) => {
    const young = all.filter((d) =>
      d.kind === kind && d.type === "MEO" && d.age >= 0 && d.age <= days
    );
    const peaks = [...Map.groupBy(young, ({ sat }) => sat).values()]
      .map((own) => Math.max(...own.map((d) => d[name])));
    // A maximum says little unless the samples reach the last day of the span.
    const value = young.some(({ age }) => age > days - 1) ? summarize(peaks).median : null;
    const statement = `The ${kind} almanac's ${QUANTITIES[name]} in ${days} days; B1C / B1I`;
    return claim(statement, value, rule, { testable: broadcast || kind !== "full" });
  });
  const holds = b1c.holds === b1i.holds ? b1c.holds : null;
  return { ...b1c, reproduced: `${b1c.reproduced} / ${b1i.reproduced}`, holds };
}
const medianKm = (wanted: (d: Sample) => boolean) =>
  summarize(samples.filter(wanted).map((d) => d.km)).median;
const meanRate = (type: string) =>
  summarize(nodeRates.filter((d) => d.type === type).map((d) => d.rate)).mean;
const oldHigh = medianKm((d) =>
  d.kind !== "reduced" && d.type !== "MEO" && d.age > 7 && d.age < 14
);
const reducedKm = medianKm((d) => d.kind === "reduced");
const firstWeek = gdop.filter(({ kind, age }) => kind !== "reduced" && age >= 0 && age <= 7);
const close = 100 * summarize(firstWeek.map(({ error }) => +(Math.abs(error) <= 0.02))).mean;
const ageing = months[2]?.zero_rate / months[0]?.zero_rate, formula = { fromData: false };
const [fullBits, midiBits, reducedBits] = KINDS.map(totalBits);
const says = (published: string, testable = true) => ({ published, testable });

const claims = [
  claim("Orbit bits saved by midi", fullBits - midiBits, exactly(48), formula),
  claim("Further orbit bits saved by reduced", midiBits - reducedBits, exactly(118), formula),
  claim("MEO node rate (10⁻⁹ cycles/s)", 1e9 * meanRate("MEO"), near(-1.1)),
  claim("IGSO node rate (10⁻⁹ cycles/s)", 1e9 * meanRate("IGSO"), near(-0.34)),
  claim("A zero node rate, over 10 hours (km)", peak(10, "km"), atMost(200), formula),
  claim("The same in velocity (m/s)", peak(10, "dv"), atMost(20), formula),
  claim("Full and midi, GEO and IGSO, week 2: median (km)", oldHigh, TENS, says("tens", broadcast)),
  claim("Reduced: median (km)", reducedKm, between(100, 10_000), says("hundreds to thousands")),
  claim("Reduced: error at 90 days over that at 0", ageing, atMost(2), says("steady for months")),
  claim("Full and midi: GDOP within 0.02 in a week (%)", close, atLeast(90), says("all but a few")),
  searchClaim("full", "hz", atMost(1), 5),
  searchClaim("midi", "hz", atMost(10)),
  searchClaim("reduced", "hz", atMost(400)),
  searchClaim("midi", "chips", between(10, 20)),
  searchClaim("reduced", "chips", atLeast(1000)),
  searchClaim("full", "seconds", atMost(0.1)),
  searchClaim("midi", "seconds", atMost(0.2)),
  { ...searchClaim("reduced", "seconds", TENS), published: "tens" },
];
result("verdicts", verdicts(claims), { caption: "Xiao et al. (2019) beside this run", key: true });

// %% [markdown]
// ## Notes on the source
//
// - By its own Table 1 the reduced almanac saves 76 orbit bits on the midi one. Its 118 is the difference
//   of the whole records (156 and 38 bits), with the clock, week and time of applicability.
// - Its bounds for a zero node rate hold over 10 hours with much to spare. They are about what 10 *days* give, but our
//   machine-read copy lacks the figure that would show which was meant.
// - Our copy of equation 3 has square roots where the two ranges are meant.
// - It truncates, which doubles the largest error of each element over rounding. The midi almanac's drift
//   comes almost wholly from its step in $\sqrt A$, and so it can double too.
//
// ## What to try next
//
// - Set `rounding` to `nearest`, and see which of the paper's limits then hold.
// - Use a broadcast almanac: `--data bds-almanac-2019-01` has orbits 8 days before it and 6 and 19 after.
// - Move the receiver to Europe, where the geostationary satellites are low. What happens to Figure 4?
