// %% [markdown]
// # Using GLONASS precise products, and how good they are
//
// SVOEVP is Russia's service of precise GLONASS orbits and clocks. Its interface control document
// (NPK SPP, 2010, draft 3.0; "the ICD" below) promises an accuracy for each product, and tells a user how to
// turn them into a modelled pseudorange. Do GLONASS products agree as well as that, and do its algorithms
// work on real data?

// %%
import {
  adaptIonosphere,
  ADAPTIVE_REPAIRS,
  adaptiveDensity,
  adaptiveProfile,
  type AdaptiveRepair,
  adaptiveSlantTec,
  adaptiveVerticalTec,
  add,
  aitkenInterpolation,
  allCarrierSeries,
  ARCSECOND,
  atMost,
  bySatellite,
  carrierFrequency,
  chart,
  check,
  claim,
  codeCorrection,
  type CodeResidual,
  cross,
  DataError,
  degrees,
  display,
  distance,
  distribution,
  dot,
  draw,
  drawing,
  EarthOrientation,
  estimateCodeCalibration,
  estimateHelmert,
  explore,
  fieldMap,
  fromAxes,
  glonassL1Clock,
  ionosphereFree,
  lagrangeWeights,
  md,
  near,
  niellMapping,
  numbers,
  op,
  type OrbitSource,
  PALETTE,
  parameters,
  Plot,
  PreciseOrbits,
  productDifference,
  productSeries,
  publishedTable,
  quantile,
  radians,
  result,
  rows,
  scale,
  sisreWeights,
  Site,
  SPEED_OF_LIGHT,
  studyData,
  subtract,
  summarize,
  sunPosition,
  SVOEVP_ANTENNA_OFFSETS,
  svoevpAntennaOffsets,
  svoevpAxes,
  SvoevpClocks,
  svoevpHydrostaticZenith,
  svoevpIonosphereDelay,
  svoevpPhaseCentre,
  svoevpRange,
  svoevpSlantTec,
  svoevpTroposphere,
  swapRotationConvention,
  TecMaps,
  type TecSample,
  Time,
  toAxes,
  unit,
  type Vec3,
  verdicts,
  where,
  zenithDelayAt,
} from "orbitbook";

const settings = parameters({
  sat: { value: "", label: "Satellite of the worked examples (empty: the first in view)" },
  reference: { value: "", label: "Agency of the reference product (empty: the densest)" },
  product: { value: "", label: "Agency of the product under test (empty: a Russian one, if any)" },
  grade: {
    value: "final",
    label: "Row of the accuracy table to test against",
    choices: ["final", "rapid", "ultra-rapid"],
  },
  gapHours: { value: 2, label: "Length of the gap cut into the clocks, hours", min: 1, max: 12 },
  flux: { value: 120, label: "Solar flux F10.7, unless a PMI file gives it", min: 64, max: 300 },
  ap: { value: 0, label: "Geomagnetic index Ap, unless a PMI file gives it", min: 0, max: 400 },
});
const data = await studyData({
  dataset: "day-2020-177",
  companions: ["common", "formats/ionex"],
  needs: ["orbits", "broadcast"],
  wants: ["observations", "ionosphere", "earth-orientation"],
  systems: ["R"],
  station: "ESBC00DNK",
  // The day of the ICD's example files.
  paper: { from: "2011-12-30", days: 1 },
});
const dates = data.chooseDays(["orbits", "broadcast"], "R"), broadcast = data.broadcastOrbits();

// A centre with several series, such as a final and a rapid one, enters with its fullest.
const series = productSeries(data.files("sp3"), "R", dates).map(({ products }) => products);
const centres = [...Map.groupBy(series, ([{ agency }]) => agency)]
  .map(([name, [files]]) => ({ name, files, orbits: new PreciseOrbits(files) }))
  .sort((a, b) => a.files[0].interval - b.files[0].interval || a.name.localeCompare(b.name));
function centreNamed(wanted: string, among: typeof centres) {
  const found = among.find(({ name }) => name.toUpperCase() === wanted.toUpperCase());
  if (found || !wanted) return found;
  const names = among.map(({ name }) => name).join(", ") || "none";
  throw new DataError(`There is no product of ${wanted} to use here; the agencies are: ${names}.`);
}
const reference = centreNamed(settings.reference, centres) ?? centres[0];
const precise = reference.orbits;
const others = centres.filter((centre) => centre !== reference);
const tested = centreNamed(settings.product, others) ??
  others.find(({ name }) => /SVO|IAC/i.test(name)) ?? others.at(0);
// Every 15 minutes, which all the products tabulate, so that comparisons interpolate nothing.
const start = data.within(precise.epochs).at(0);
const epochs = data.within(precise.epochs).filter((time) => time.since(start) % 900 === 0);
const truth = precise.states(epochs, "R");

type Errors = Record<string, number>;
const promised = publishedTable("svoevp-2010-accuracy");
const [limits] = rows<Errors>(where(promised, { product: settings.grade }));
const QUANTITIES = {
  along: "Along track, 99.7% (m)",
  cross: "Across track, 99.7% (m)",
  radial: "Radial, 99.7% (m)",
  clock: "Clock, 99.7% (ns)",
  clock_varying: "Clock, less constants (ns)",
  range: "Range, 95% (m)",
  range_varying: "Range, less constants (m)",
};
const pair = `${tested?.name ?? "Broadcast"} minus ${reference.name}`;
const isSvoevp = Boolean(tested) && /(^| )SVO/i.test(pair);
const caveat = tested
  ? isSvoevp ? "" : "Neither product is SVOEVP's own, so this is no verdict on that service."
  : "Broadcast orbits stand in for a second precise product, and those limits are not meant for them.";
const shown = (value: number) => Number.isNaN(value) ? "–" : value.toFixed(2);

// %% [markdown]
// ## The answer: one product against another (section 3.1)
//
// The difference of two products holds the errors of both, less what they share. Each centre's clocks have
// their own time datum, so the mean over the satellites is removed at each epoch. What remains still has a
// constant for each satellite, because receivers delay each GLONASS frequency channel differently and each
// centre has its own receivers: `clock` keeps that constant and `clock_varying` does not. The range error
// weights the parts as a user on the ground sees them. The ICD's clock limit is for 15-minute means, and our
// clocks are single values 15 minutes apart.

// %%
function compare({ name, orbits }: { name: string; orbits: OrbitSource }) {
  const errors = productDifference(orbits.states(epochs, "R"), truth, 25_510e3)
    .rename({ clock_ns: "clock", clock_varying_ns: "clock_varying" });
  const level = (column: string) =>
    quantile(numbers(errors, column).map(Math.abs), column.startsWith("range") ? 0.95 : 0.997);
  const levels = Object.fromEntries(Object.keys(QUANTITIES).map((x) => [x, level(x)]));
  return { name, errors, levels };
}
const compared = [...others, { name: "broadcast, offset left in", orbits: broadcast }].map(compare);
if (compared.at(-1)!.errors.numRows() === 0) {
  throw new DataError(`${data.name} has no GLONASS broadcast record on the days of its orbits.`);
}

const { errors, levels } = compared.find((one) => one.name === tested?.name) ?? compared[0];
const PARTS = ["radial", "along", "cross"], pass = PARTS.every((x) => levels[x] <= limits[x]);
const [along, across, radial, clocks, varying] = Object.values(levels).map(shown);
const ofClocks = md`The clocks differ by ${clocks} ns against a limit of ${limits.clock}, or by
  ${varying} ns once each satellite's constant is removed.`;
const findings = md`${pair}${data.synthetic ? ", on synthetic data," : ""} is ${along} m along
  track, ${across} m across and ${radial} m radially at 99.7%:
  **${pass ? "within" : "beyond"} SVOEVP's limits** for ${settings.grade} orbits.
  ${levels.clock >= 0 ? ofClocks : "There are no clocks to compare."} ${caveat}`;
display(findings, { lead: true });

// %%
const shares = Object.entries(QUANTITIES).map(([column, label]) => ({
  label: label.replace(/ \(.*/, ""),
  percent: 100 * levels[column] / (limits[column.replace("_varying", "")] ?? NaN),
})).filter(({ percent }) => percent >= 0);
const figure = chart({
  title: `${pair}, against the limits for ${settings.grade} products`,
  marginLeft: 170,
  height: 260,
  x: { label: "Share of the limit (%)", grid: true, nice: true },
  y: { label: null, domain: shares.map(({ label }) => label) },
  marks: [Plot.barX(shares, { x: "percent", y: "label", fill: PALETTE[0] }), Plot.ruleX([100])],
});
display(figure, { lead: true, name: "limits" });

// %% [markdown]
// For the first epoch by hand, with the weights $w_R$ and $w_T$ of `signal-in-space`, the range error is
// $\sqrt{(w_R\,\Delta R - c\,\Delta t)^2 + w_T^2\,(\Delta A^2 + \Delta C^2)}$.

// %%
const timed = where(errors, { clock: Number.isFinite }), w = sisreWeights(25_510e3);
if (timed.numRows() > 0) {
  const epoch = rows<Errors>(where(timed, { time: timed.get("time") })), [one] = epoch;
  const dt = one.dclock - summarize(epoch.map(({ dclock }) => dclock)).mean;
  const aside = w.transverse * Math.hypot(one.along, one.cross);
  check(
    "The range",
    Math.hypot(w.radial * one.radial - SPEED_OF_LIGHT * dt, aside),
    one.range,
    1e-6,
  );
}

const accuracy = compared
  .map(({ name, errors, levels }) => ({ product: name, samples: errors.numRows(), ...levels }));
const units = "orbits (m) and clocks (ns) at 99.7%, range (m) at 95%";
result("accuracy", accuracy, { caption: `Against ${reference.name}: ${units}`, key: true });
display(promised, { caption: "The ICD's limits", fromData: false });
display(distribution(errors, { title: `Orbits: ${pair}`, value: PARTS, label: "Difference (m)" }));
const bySat = errors.groupby("sat").rollup(Object.fromEntries(PARTS.map((x) => [x, op.rms(x)])));
display(bySatellite(bySat, { title: `${pair}, by satellite`, value: PARTS, label: "RMS (m)" }));

// %% [markdown]
// ## The algorithms, step by step
//
// The ICD has no worked example, so ours is one satellite and receiver, at a time between two nodes. Our copy
// is machine-read text: an equation "as read" may be right on the page. SVOEVP's own troposphere, station,
// calibration and ionosphere files are used if they are there.

// %%
const observations = data.optional("rinex-obs")
  .filter(({ sats, station }) => sats.some((sat) => sat[0] === "R") && station.approximatePosition)
  .sort((a, b) => b.epochs.length - a.epochs.length).at(0);
const marker = observations?.station.marker ?? "";
const site = observations ? data.knownSite(observations).site : Site.fromDegrees(56.02, 37.21, 250);

const t = epochs.at(Math.floor(epochs.length / 3)).plus(400);
const around = Array.from({ length: 13 }, (_, k) => 900 * (k - 6) - 400);
const usable = truth.sats.filter((one) =>
  svoevpRange(precise, one, site, t) &&
  around.every((offset) => precise.at(one, t.plus(offset)) && precise.at(one, t.plus(offset + 1)))
);
const high = usable.find((one) => site.lookAt(precise.at(one, t)!).elevation > radians(20));
const sat = data.satellite(settings.sat, usable, `a GLONASS orbit and clock around ${t}`, high);
const state = precise.at(sat, t)!;
display({ Satellite: sat, Time: t, Receiver: marker || "a made-up one near Moscow" });

// %% [markdown]
// ### Time scales (section 4.1)
//
// The products come in GPS time or in UTC(SU), and GLONASS time is UTC(SU) + 3 h. The ICD has
// $T_{GPS} = T - 2^h59^m41^s - (UTC - TAI)$, with $T$ in UTC(SU). That is right if $T$ is Moscow time and the constant is
// $3^h0^m19^s$, since GPS time is 19 s behind TAI.

// %%
const ahead = (scale: "GPS" | "TAI") => Math.round((t.mjd(scale) - t.mjd("UTC")) * 86_400);
const gpsMinusUtc = (constant: number) => 3 * 3600 - constant + ahead("TAI");
const asRead = gpsMinusUtc(2 * 3600 + 59 * 60 + 41);
check("GPS − UTC", gpsMinusUtc(3 * 3600 + 19), ahead("GPS"));
display({ "GPS − UTC (s)": ahead("GPS"), "As read, from Moscow time (s)": asRead });

// %% [markdown]
// ### Orbit interpolation (section 5.2)
//
// The ICD asks for Lagrange's polynomial of order 12 or more through the 15-minute nodes, and its
// derivative for the velocity:
//
// $$ x(t) = \sum_i x_i \prod_{j \ne i} \frac{t - t_j}{t_i - t_j} $$
//
// In a file kept in UTC, a leap second makes one step 901 s long. For such uneven nodes it recommends
// Aitken's scheme, which builds the same polynomial from repeated linear interpolations.

// %%
/** The weight of each node at time zero. */
const lagrange = (times: number[]) =>
  times.map((ti) =>
    times.reduce((product, tj) => tj === ti ? product : product * tj / (tj - ti), 1)
  );
const blend = (weights: ArrayLike<number>, nodes: Vec3[]) =>
  nodes.reduce<Vec3>((sum, node, k) => add(sum, scale(node, weights[k])), [0, 0, 0]);

const uneven = around.map((offset) => offset > 0 ? offset + 1 : offset);
const nodes = uneven.map((offset) => precise.at(sat, t.plus(offset))!.position);
const aitken = [0, 1, 2].map((axis) => aitkenInterpolation(uneven, nodes.map((x) => x[axis]), 0));
const position = blend(lagrange(uneven), nodes);
const velocity = blend(lagrangeWeights(uneven, 0).slope, nodes);
check("Lagrange's position, against Aitken's,", position, aitken, 1e-5);
display({
  "From the library's position (mm)": (1000 * distance(position, state.position)).toFixed(1),
  "From its velocity (mm/s)": (1000 * distance(velocity, state.velocity)).toFixed(3),
  "With the leap second ignored (m)": distance(blend(lagrange(around), nodes), position).toFixed(0),
});

// %% [markdown]
// Is order 12 needed? Nodes are withheld from the reference product and interpolated from the rest,
// away from the ends of the day. A 5-minute product is thinned to 15 minutes, and any other to twice
// its own step.

// %%
const dense = reference.files.find(({ epochs }) => epochs.at(-1).since(start) > 0)!;
const stride = Math.max(2, Math.round(900 / dense.interval)), count = dense.epochs.length;
const step_s = stride * dense.interval, indices = [...Array(count).keys()];
const { x, y, z, clock } = dense.columns;
/** The first row of each GLONASS satellite. */
const firstRows = dense.sats.flatMap((sat, s) => sat[0] === "R" ? { sat, row: s * count } : []);
const node = (row: number): Vec3 => [x[row], y[row], z[row]];

const inner = indices.filter((k) => k % stride === 0 && k >= 8 * stride && k < count - 8 * stride);
const byOrder = [6, 8, 10, 12, 14, 16].map((order) => {
  const steps = Array.from({ length: order + 1 }, (_, j) => stride * (j - order / 2) - 1);
  const weights = lagrange(steps);
  const miss = (k: number) => distance(blend(weights, steps.map((j) => node(k + j))), node(k));
  const misses = firstRows.flatMap(({ row }) => inner.map((k) => miss(row + k + 1)));
  const { rms, max } = summarize(misses);
  return { order, step_s, rms_mm: 1000 * rms, max_mm: 1000 * max };
});
result("interpolation", byOrder, { caption: "Error at withheld nodes" });

// %% [markdown]
// ### Clocks (section 5.3.1)
//
// Between two valid values a clock is a straight line (5.3). In a gap the ICD fits a quadratic to
// the values within 24 hours on either side (5.4). A user of L1 alone then subtracts $k\,\Delta\tau$,
// where $\Delta\tau$ is the broadcast delay of L2 and $k = f_2^2/(f_1^2 - f_2^2)$ (5.5).
//
// Below, values are withheld again: first to thin the product, and then to cut a gap in the middle of
// the day, which is filled once by the ICD's quadratic and once by a line from edge to edge.

// %%
const [L1, L2] = [1, 2].map((band) => carrierFrequency("R", band, 0));
const factor = L2 ** 2 / (L1 ** 2 - L2 ** 2);
check("The L1 clock for Δτ = 2.8 ns", -factor * 2.8e-9, glonassL1Clock(0, 2.8e-9), 1e-20);

const line = (from: number, to: number, row: number) =>
  clock[from] + (clock[to] - clock[from]) * (row - from) / (to - from);
const middle = count >> 1;
const half = Math.max(1, Math.round(settings.gapHours * 1800 / dense.interval));
const inGap = (k: number) => Math.abs(k - middle) < half, gap = indices.filter(inGap);
const cut = clock.map((value, row) => inGap(row % count) ? NaN : value);
const gapped = new SvoevpClocks([{ ...dense, columns: { ...dense.columns, clock: cut } }]);
const whole = firstRows.find(({ row }) => Number.isFinite(cut[row] + cut[row + 1]));
if (whole) {
  const [first, second] = dense.epochs, { sat, row } = whole;
  const between = gapped.at(sat, first.plus(second.since(first) / 4))?.clock;
  check("The clock between two values", line(row, row + 1, row + 0.25), between, 1e-16);
}

const thinned = indices.filter((k) => k % stride > 0 && k < count - stride);
const fillings: Record<string, (row: number, k: number, sat: string) => number> = {
  [`line over ${step_s} s`]: (row, k) =>
    line(row + k - k % stride, row + k - k % stride + stride, row + k),
  "gap: quadratic (5.4)": (_, k, sat) => gapped.at(sat, dense.epochs.at(k))?.clock ?? NaN,
  "gap: line": (row, k) => line(row + middle - half, row + middle + half, row + k),
};
const filled = Object.entries(fillings).map(([method, fill]) => {
  const withheld = method.startsWith("gap") ? gap : thinned;
  const rms = firstRows.map(({ sat, row }) =>
    summarize(withheld.map((k) => 1e9 * (fill(row, k, sat) - clock[row + k]))).rms
  );
  const { median, max } = summarize(rms);
  return { method, median_ns: median, worst_ns: max, worst: firstRows[rms.indexOf(max)]?.sat };
});
result("clock-filling", filled, { caption: "RMS error of withheld clock values, by satellite" });

// %% [markdown]
// ### Earth orientation (section 5.3.2)
//
// Equation 5.6 is Lagrange's polynomial on $p \ge 4$ daily values. As read, its product runs over
// one node more than its sum, so the weights do not add up to one.

// %%
const weightSum = (days: number[]) =>
  lagrange(days).slice(-4).reduce((sum, weight) => sum + weight);
check("The sum of the four weights at noon", weightSum([-1.5, -0.5, 0.5, 1.5]), 1, 1e-12);
const [cubic, linear] = [4, 2].map((points) =>
  new EarthOrientation(data.optional("erp", "iers-eop"), { points }).at(t)
);
display({
  "The sum as read": weightSum([-2.5, -1.5, -0.5, 0.5, 1.5]),
  "Pole x, y (″)": cubic && [cubic.xp, cubic.yp].map((x) => (x / ARCSECOND).toFixed(6)).join(", "),
  "UT1 − UTC (s)": cubic?.ut1MinusUtc.toFixed(7) ?? "no file covers this day",
  "By a straight line instead (s)": linear?.ut1MinusUtc.toFixed(7),
});

// %% [markdown]
// ### The antenna's offset (section 5.3.5)
//
// Precise orbits are of the centre of mass, and broadcast ones of the antenna. The satellite keeps
// one face to the Earth and its panels square to the Sun, which gives three axes (5.86–5.88):
//
// $$
// \mathbf e_r = \mathbf r / r, \qquad
// \mathbf e_n = \frac{\mathbf e_r \times \mathbf r_{Sun}}{|\mathbf e_r \times \mathbf r_{Sun}|}, \qquad
// \mathbf e_b = \mathbf e_n \times \mathbf e_r
// $$
//
// The text defines the offset as antenna minus centre of mass, but equation 5.85, as read, adds it to the
// antenna. The IGS's calibration has the antenna below the centre of mass, as the text's X does, and on the
// side away from the Sun, as the equation's Y does; the library follows that. Broadcast minus precise orbits
// on these axes are a second witness. The median along $\mathbf e_n$, where there is no offset, shows how far
// the others can be trusted.

// %%
const antennaOffset = svoevpAntennaOffsets(dense.comments).get("14F113") ??
  SVOEVP_ANTENNA_OFFSETS["14F113"];
const [X, Y] = antennaOffset, sun = sunPosition(t);
const er = unit(position), en = unit(cross(er, sun)), eb = cross(en, er);
const antenna = add(position, fromAxes([er, eb, en], [X, -Y, 0]));
check("The antenna's position", antenna, svoevpPhaseCentre(position, sun, antennaOffset), 1e-6);

/** Pairs of positions of the same satellite and epoch, wherever both sources have one. */
function pairsWith(source: Pick<typeof precise, "states">) {
  const theirs = source.states(epochs, "R");
  return [...epochs].flatMap((time, k) => {
    const sun = sunPosition(time), date = time.date();
    return truth.sats.flatMap((sat) => {
      const from = truth.at(sat, k)?.position, to = theirs.at(sat, k)?.position;
      return from && to ? { date, sun, from, to } : [];
    });
  });
}
const sent = pairsWith(broadcast);
const seen = sent.map(({ sun, from, to }) => toAxes(svoevpAxes(from, sun), subtract(to, from)));
const offsets = ["r", "b", "n"].map((axis, k) => ({
  axis,
  as_in_the_text: antennaOffset[k],
  as_in_5_85: 0 - antennaOffset[k],
  broadcast_minus_precise: summarize(seen.map((parts) => parts[k])).median,
}));
result("antenna", offsets, { caption: "Antenna minus centre of mass, GLONASS-M (m)" });

// %%
const marks = [
  draw.arrow([0, 0], [0, 1], { label: "r", tip: true }),
  draw.arrow([0, 0], [1, 0], { label: "b", tip: true }),
  draw.arrow([0, 0], [2.2, 1.1], { label: "To the Sun", color: "orange", tip: true }),
  draw.arrow([0, 0], [0, -2.6], { label: "To the Earth", faint: true, tip: true }),
  draw.line([[0, 0], [-Y, X]], { color: "blue" }),
  draw.point([0, 0], { label: "Centre of mass" }),
  draw.point([-Y, X], { label: "Antenna", side: "left", color: "blue" }),
];
const title = `GLONASS-M's antenna is ${-X} m below the centre, ${Y} m aside`;
display(drawing({ title, x: [-3, 3.5], y: [-3, 1.6], marks }), { fromData: false, name: "offset" });

// %% [markdown]
// ### Frames: a daily seven-parameter estimate (sections 4.3 and 5.3.7)
//
// $$
// \mathbf x_{PZ90} = (1 + m)
// \begin{bmatrix} 1 & \omega_z & -\omega_y \\ -\omega_z & 1 & \omega_x \\ \omega_y & -\omega_x & 1 \end{bmatrix}
// \mathbf x_{ITRF} + \Delta\mathbf x
// $$
//
// SVOEVP reports these parameters each day, by least squares between two sets of orbits. An antenna
// offset that is left in looks like a change of scale, so the broadcast orbits are compared twice.
// GLONASS has broadcast in PZ-90.11 since 2014, which is aligned with the ITRF; the ICD's nominal
// shift is that of PZ-90.02 and must not be applied to later data. Broadcast records from a single
// station cover only its own sky; then their errors do not average out and show as false shifts.

// %%
const moved = sent.map((x) => ({ ...x, from: svoevpPhaseCentre(x.from, x.sun, antennaOffset) }));
const helmerts = [
  ...others.map(({ name, orbits }) => ({ to: name, pairs: pairsWith(orbits) })),
  { to: "broadcast, offset left in", pairs: sent },
  { to: "broadcast", pairs: moved },
].flatMap(({ to, pairs }) =>
  [...Map.groupBy(pairs, ({ date }) => date)].flatMap(([date, own]) => {
    // A day that broadcast records only graze is left out; `points` says how full the others are.
    if (own.length < 8 * truth.sats.length) return [];
    const fit = estimateHelmert(own.map(({ from }) => from), own.map(({ to }) => to));
    const { translation: [dx, dy, dz], rotation } = swapRotationConvention(fit);
    const [wx, wy, wz] = rotation.map((angle) => 1000 * angle / ARCSECOND), scale = 1e9 * fit.scale;
    return { date, to, dx, dy, dz, wx, wy, wz, scale, rms: fit.rms, points: own.length };
  })
);
const caption = `From ${reference.name}: shifts and RMS (m), angles (mas), scale (ppb)`;
result("helmert", helmerts, { caption, key: true });
display(publishedTable("svoevp-2010-helmert"), { caption: "The ICD's own", fromData: false });

// %% [markdown]
// ### Troposphere (section 5.3.3)
//
// The product is a total zenith delay $D_\Sigma$. A standard atmosphere gives its hydrostatic part
// $D_h$ (5.10), and Niell's functions carry each part down to the elevation $e$ (5.7):
//
// $$ \Delta D = m_h(e)\,D_h + m_w(e)\,(D_\Sigma - D_h) $$
//
// Above 10° the ICD allows $D_\Sigma / \sin e$ instead, at a loss of up to 10%. Without a SINEX_TRO
// file, 0.1 m of water vapour is assumed.

// %%
const delays = data.optional("sinex-tro").flatMap(({ delays }) => delays);
const dry = svoevpHydrostaticZenith(site.geodetic);
const zenithAt = (time: Time) => zenithDelayAt(delays, marker, time) ?? dry + 0.1;
const slants = [90, 30, 15, 10, 5].map((elevation_deg) => {
  const e = radians(elevation_deg), mapping = niellMapping(site.geodetic, t, e);
  const niell = mapping.dry * dry + mapping.wet * (zenithAt(t) - dry);
  const cosecant = zenithAt(t) / Math.sin(e);
  return { elevation_deg, niell, cosecant, loss_percent: 100 * (cosecant / niell - 1) };
});
const at10 = (["niell", "cosecant"] as const).map((mapping) =>
  svoevpTroposphere(zenithAt(t), site.geodetic, t, radians(10), mapping)
);
check("The pair of delays at 10°", [slants[3].niell, slants[3].cosecant], at10, 1e-9);
result("troposphere", slants, { caption: "Slant delay (m)" });

// %% [markdown]
// ### The pseudorange (section 5.3)
//
// $$
// P = D + c\,(\Delta T_{receiver} - \Delta T_{satellite}) + \Delta D_{ion} + \Delta D_{trop}
// + \Delta D_{antenna} + \Delta D_{rel} + \Delta D_{cal}
// $$
//
// Equation 5.2 gives $\Delta D_{rel} = -2\,\mathbf R \cdot \mathbf V / c^2$. That is the correction
// to the satellite's clock, in seconds; as a term of the range it is $+2\,\mathbf R \cdot \mathbf V / c$.

// %%
function model(sat: string, time: Time, receiverClock = 0) {
  const totalZenith = zenithAt(time);
  return svoevpRange(precise, sat, site, time, { antennaOffset, receiverClock, totalZenith });
}
const { terms, pseudorange, ray } = model(sat, t)!;
const relativity = 2 * dot(state.position, state.velocity) / SPEED_OF_LIGHT;
check("The relativistic term", relativity, terms.relativity, 1e-3);
display([{ ...terms, pseudorange }], {
  caption: `The terms for ${sat} at ${degrees(ray.elevation).toFixed(0)}° (m), with no ionosphere`,
  digits: 3,
});

// %% [markdown]
// ### Calibrating a receiver's code (section 5.3.6)
//
// A receiver delays each frequency channel differently, by metres. SVOEVP publishes a correction to
// add to each satellite's pseudorange and, for new satellites, one for each channel. The ICD does not
// say how they are found. Here they are estimated from the station's ionosphere-free code above 15°,
// together with its position and clock, on alternate hours, and tested on the hours between. A KLB
// file, if there is one, is taken to be of this receiver and of that combination.

// %%
const tracked = observations && allCarrierSeries(observations, { sats: "R" });
const codes = (tracked?.series ?? []).flatMap(({ sat, epochs, carriers: [one, two] }) => {
  const channel = Math.round((one.frequency - L1) / 562_500);
  return [...epochs].flatMap((time, k) => {
    const second = Math.round(time.since(start));
    const code = ionosphereFree(one.code[k], two.code[k], one.frequency, two.frequency);
    return second % 300 === 0 ? { second, sat, channel, code } : [];
  });
});

type Residual = CodeResidual & { relativity: number };
const training: Residual[][] = [], testing: Residual[][] = [];
for (const [second, measured] of Map.groupBy(codes, ({ second }) => second)) {
  const residualsWith = (clock: number): Residual[] =>
    measured.flatMap(({ sat, channel, code }) => {
      const range = model(sat, start.plus(second - clock), clock);
      if (!range || range.ray.elevation < radians(15)) return [];
      const { toSatellite, pseudorange, terms: { relativity } } = range;
      return { sat, channel, toSatellite, relativity, residual: code - pseudorange };
    });
  // A receiver's clock may be a millisecond off, which moves the satellites; so model twice.
  const { median } = summarize(residualsWith(0).map(({ residual }) => residual));
  const epoch = residualsWith(median / SPEED_OF_LIGHT || 0);
  if (epoch.length >= 4) (Math.floor(second / 3600) % 2 ? testing : training).push(epoch);
}

/** RMS (m) over the test epochs, once a position shift, corrections and each epoch's mean are applied. */
const scatter = (shift: Vec3, correction: (one: Residual) => number) =>
  summarize(testing.flatMap((epoch) => {
    const values = epoch.map((one) => one.residual + dot(one.toSatellite, shift) + correction(one));
    return values.map((value) => value - summarize(values).mean);
  })).rms;

if (training.length >= 36 && testing.length >= 36) {
  const flip = (one: Residual) => ({ ...one, residual: one.residual + 2 * one.relativity });
  const fit = estimateCodeCalibration(training);
  const flipped = estimateCodeCalibration(training.map((epoch) => epoch.map(flip)));
  const own = ({ bySat, byChannel }: typeof fit, one: Residual) =>
    bySat.get(one.sat) ?? byChannel.get(one.channel) ?? 0;
  const official = data.optional("svoevp-klb").flatMap(({ calibrations }) => calibrations)
    .map((one) => ({ ...one, receiver: marker }));
  const wanted = { receiver: marker, code: "standard", time: t } as const;
  const fromFile = (one: Residual) => codeCorrection(official, wanted, one.sat, one.channel) ?? 0;
  const withOtherSign = (one: Residual) => 2 * one.relativity + own(flipped, one);
  const scatters = Object.entries({
    "none": scatter(fit.shift, () => 0),
    "by channel": scatter(fit.shift, (one) => fit.byChannel.get(one.channel) ?? 0),
    "by satellite": scatter(fit.shift, (one) => own(fit, one)),
    "by satellite, sign of 5.2 as read": scatter(flipped.shift, withOtherSign),
    ...official.length > 0 && { "from the KLB file": scatter(fit.shift, fromFile) },
  }).map(([corrections, rms]) => ({ corrections, rms }));
  result("calibration", scatters, { caption: "Code residuals on the test hours (m)" });

  const channelOf = (sat: string) => codes.find((one) => one.sat === sat)!.channel;
  const found = [...fit.bySat].map(([sat, m]) => ({ sat, channel: channelOf(sat), correction: m }));
  result("corrections", found, { caption: `Corrections for ${marker} (m)`, rows: 5 });
  display(chart({
    title: `Ionosphere-free code corrections of ${marker}, by frequency channel`,
    subtitle: "Satellites on opposite sides of the Earth share a channel",
    x: { label: "Frequency channel", inset: 32 },
    y: { label: "Correction (m)", grid: true, nice: true },
    marks: found.map((x) => draw.point([x.channel, x.correction], { label: x.sat, color: "blue" })),
  }));
  if (tracked!.skipped.length > 0) display(tracked!.skipped.join(" "));
} else display("This needs six hours of a station's GLONASS code on two bands, and there is less.");

// %% [markdown]
// ### Ionosphere maps (section 5.3.4.3)
//
// An IONEX map is bilinear between its nodes (5.81). In time there are three ways: the nearest map,
// a line between two maps, or a line between two maps that have each been turned with the Sun by
// 15° an hour (5.78–5.80). To rank them, every other map is withheld and predicted from the rest.
// Maps of other days are used too, since nothing here depends on the orbits.

// %%
// A map without errors of its own is a broadcast model written out, and no measurement.
const maps = data.optional("ionex").filter((x) =>
  x.epochs.length >= 3 && (x.rms || data.synthetic)
);
const places = Array.from({ length: 17 * 12 }, (_, k) => ({
  latitude: radians(80 - 10 * Math.floor(k / 12)),
  longitude: radians(30 * (k % 12) + 5 * (Math.floor(k / 12) % 6) - 180),
}));

const mapErrors = maps.map((map) => {
  const truth = new TecMaps([map]), kept = (_: unknown, k: number) => k % 2 === 0;
  const thinned = { ...map, epochs: map.epochs.filter(kept), tec: map.tec.filter(kept) };
  const withheld = [...map.epochs].slice(0, -1).filter((time, k) => !kept(time, k));
  const rmsBy = (interpolation: "nearest" | "linear" | "rotated") => {
    const guess = new TecMaps([thinned], { interpolation });
    const miss = (time: Time) =>
      places.map((x) => guess.vertical(x, time) - truth.vertical(x, time));
    return summarize(withheld.flatMap(miss)).rms;
  };
  const [nearest, linear, rotated] = [rmsBy("nearest"), rmsBy("linear"), rmsBy("rotated")];
  return { file: map.name, step_h: thinned.epochs.offsets[1] / 3600, nearest, linear, rotated };
});
if (maps.length > 0) {
  result("map-interpolation", mapErrors, { caption: "RMS error of withheld maps (TECU)" });
} else display("There is no ionosphere map, so the model below cannot be tested.");

// %% [markdown]
// ## The adaptive ionosphere model (section 5.3.4.1)
//
// From the month, the local time, the solar flux and $A_p$, the model gives the height $h_{max}$ and
// density $N_{max}$ of the F2 layer's peak and a scale height on each side. Then
//
// $$
// N_e = 4 N_{max} \frac{e^x}{(1 + e^x)^2}, \qquad x = \frac{h - h_{max}}{B}, \qquad
// TEC = 4 N_{max}\,(0.5\,B_{bot} + 0.9\,B_{top})
// $$
//
// Two coefficients adapt it to the day: one multiplies $N_{max}$ and one is added to the flux. As read it
// does not work, mostly for misplaced brackets, which may be faults of our copy. Three repairs (5.37, 5.63
// and 5.65) make it run. All nine follow `GLOIonosphere` in the program Navi (github.com/ClausXXX/Navi),
// which is our only ground for the other six. So does the topside of 5.77, which our copy has lost: every form
// here lets $B$ grow above the peak, which gives the 0.9.

// %%
const pmi = data.optional("svoevp-pmi").flatMap(({ days }) => days);
const inputsOn = (time: Time) =>
  pmi.find(({ date }) => date === time.date("UTC")) ?? { flux: settings.flux, ap: settings.ap };
const ALL = Object.keys(ADAPTIVE_REPAIRS) as AdaptiveRepair[], inputs = inputsOn(t);
const VARIANTS = Object.entries<AdaptiveRepair[]>({
  "as read": [],
  "three repairs": ["5.37", "5.63", "5.65"],
  "all repairs": ALL,
});

const layer = adaptiveProfile(site.geodetic, t, inputs);
const content = 4 * layer.peakDensity * (0.5 * layer.bottomScale + 0.9 * layer.topScale) / 1e16;
check("The vertical content (TECU)", content, adaptiveVerticalTec(layer), 1e-9);

explore({
  hour: { value: 12, min: 0, max: 24, step: 0.25, label: "Hour of the day (GPS time)", play: 10 },
  flux: { value: settings.flux, min: 64, max: 300, step: 1, label: "Solar flux F10.7" },
}, ({ hour, flux }) => {
  const profiles = VARIANTS.flatMap(([variant, repairs]) => {
    const time = t.startOfDay().plus(3600 * hour);
    const profile = adaptiveProfile(site.geodetic, time, { ...inputs, flux }, repairs);
    return Array.from({ length: 226 }, (_, k) => 100 + 4 * k)
      .map((km) => ({ variant, km, density: adaptiveDensity(profile, 1000 * km) / 1e11 }));
  });
  return chart({
    title: "The model's electron density above the receiver",
    subtitle: "A form that gives no positive density here has no line",
    x: { label: "Density (10¹¹ electrons/m³)", grid: true, domain: [0, 15] },
    y: { label: "Height (km)", grid: true },
    color: { domain: VARIANTS.map(([variant]) => variant) },
    marks: [Plot.line(profiles, { x: "density", y: "km", stroke: "variant", clip: true })],
  });
});

// %% [markdown]
// The table applies every repair but one, over the globe and the year, to show what each is worth. The two
// storm repairs act only when $A_p > 27$.

// %%
const months = [...Array(12).keys()]
  .map((k) => Time.fromCalendar({ year: 2020, month: k + 1, day: 15, hour: 12 }, "UTC"));
const overYear = (repairs: AdaptiveRepair[]) =>
  months.flatMap((time) =>
    places.map((place) => adaptiveVerticalTec(adaptiveProfile(place, time, inputs, repairs)))
  );
const repaired = overYear(ALL);
const omissions = Object.entries({ ...ADAPTIVE_REPAIRS, all: "the model as read" });
const effects = omissions.map(([left_out, repair]) => {
  const tec = overYear(ALL.filter((one) => one !== left_out && left_out !== "all"));
  const { missing, mean } = summarize(tec), failed_percent = 100 * missing / tec.length;
  const rms_change_tecu = summarize(tec.map((value, k) => value - repaired[k])).rms;
  return { left_out, repair, failed_percent, mean_tecu: mean, rms_change_tecu };
});
result("repairs", effects, { caption: "Each repair left out in turn" });

// %% [markdown]
// The ICD offers two routes to a slant delay: integrating the density along the ray (5.16), which also
// serves a receiver in orbit, or scaling the vertical content above the receiver (5.83). The delay is then
// $0.40364\,I_e / f^2$ metres with $f$ in GHz (5.14). It says that below 30° the second route errs by at most
// 1 m at 1.6 GHz. Here are both for the satellites between 10° and 30°, every two hours of the first day,
// and the delay's rate as a difference over one second (5.15, 5.84).

// %%
const metresOf = (tecu: number) => svoevpIonosphereDelay(tecu, 1.6e9);
const shell = maps[0]?.heights[0] ?? 450e3;
function scaledDelay(sat: string, time: Time) {
  const vertical = adaptiveVerticalTec(adaptiveProfile(site.geodetic, time, inputs));
  return metresOf(svoevpSlantTec(vertical, site.position, precise.at(sat, time)!.position, shell));
}
const routes = [...epochs].slice(0, 96).filter((_, k) => k % 8 === 0).flatMap((time, k) =>
  truth.sats.flatMap((sat) => {
    const there = truth.at(sat, 8 * k)?.position;
    if (!there || Math.abs(degrees(site.lookAt(there).elevation) - 20) > 10) return [];
    const integrated = metresOf(adaptiveSlantTec(site.position, there, time, inputs));
    return { integrated, scaled: scaledDelay(sat, time) };
  })
);
const { max: widest } = summarize(routes.map((one) => Math.abs(one.scaled - one.integrated)));
display({
  "Rays": routes.length,
  "Mean delay, integrated (m)": shown(summarize(routes.map((one) => one.integrated)).mean),
  "Mean delay, scaled (m)": shown(summarize(routes.map((one) => one.scaled)).mean),
  "Largest difference (m)": shown(widest),
  [`Rate for ${sat} (mm/s)`]: shown(1000 * (scaledDelay(sat, t.plus(1)) - scaledDelay(sat, t))),
});

// %% [markdown]
// ### Against real maps
//
// Each form of the model has its two coefficients fitted to the very map that it is judged on, which makes
// the choice of `flux` irrelevant. The yardstick is a single number, the map's own mean. Errors are weighted
// by area. The ICD promises 2 m at 95% for elevations above 10° at 1.6 GHz, without saying whether by this
// model or by its maps; the last column scales each vertical error to elevations spread evenly over that sky.

// %%
const obliquity = (k: number) => {
  const sine = Math.sin(radians(10)) + (1 - Math.sin(radians(10))) * (k * 0.618034 % 1);
  return svoevpSlantTec(1, [1, 0, 0], [1 + sine, Math.sqrt(1 - sine * sine), 0], 450e3);
};
// Points on a spiral, each of which stands for the same area.
const spiral = Array.from({ length: 1200 }, (_, k) => ({
  latitude: Math.asin((2 * k + 1) / 1200 - 1),
  longitude: (k * 2.399963) % (2 * Math.PI) - Math.PI,
}));

const fits = maps.flatMap((map) => {
  const truth = new TecMaps([map]), date = map.epochs.at(0).date("UTC");
  const samples = spiral.map((place, k) => {
    const time = map.epochs.at(k % (map.epochs.length - 1));
    return { ...place, time, tec: truth.vertical(place, time) };
  }).filter(({ tec }) => !Number.isNaN(tec));
  const map_mean = summarize(samples.map(({ tec }) => tec)).mean;
  const score = (variant: string, guess: (sample: TecSample) => number, flux = NaN, c_a = NaN) => {
    const errors = samples.map((sample) => (guess(sample) || 0) - sample.tec);
    const slant_p95_m = quantile(errors.map((x, k) => metresOf(Math.abs(x) * obliquity(k))), 0.95);
    return { date, map_mean, variant, flux, c_a, rms_tecu: summarize(errors).rms, slant_p95_m };
  };
  return VARIANTS.map(([variant, repairs]) => {
    const fit = adaptIonosphere(samples, inputsOn(samples[0].time), repairs);
    const guess = (x: TecSample) => adaptiveVerticalTec(adaptiveProfile(x, x.time, fit, repairs));
    return score(variant, guess, fit.flux + fit.fluxOffset, fit.densityFactor);
  }).concat(score("the mean alone", () => map_mean));
});
const best = fits.filter(({ variant }) => variant === "all repairs");

if (maps.length > 0) {
  result("ionosphere", fits, { caption: "The adapted model against maps", key: true });
  const misses = best.map((one) => `${one.slant_p95_m.toFixed(1)} m (${one.date})`).join(", ");
  const kind = data.synthetic ? "synthetic" : "measured";
  const finding = md`Its ionosphere model, as we repair and fit it, misses ${kind} maps at 95% by
    ${misses}. SVOEVP promises 2 m, by that model or by its own maps.`;
  display(finding, { lead: true });

  const time = maps[0].epochs.at(maps[0].epochs.length >> 1), measured = new TecMaps([maps[0]]);
  const fitted = { flux: best[0].flux, ap: inputsOn(time).ap, densityFactor: best[0].c_a };
  const cells = Array.from({ length: 72 * 35 }, (_, k) => {
    const latitude_deg = 5 * Math.floor(k / 72) - 85, longitude_deg = 5 * (k % 72) - 177.5;
    const at = Site.fromDegrees(latitude_deg, longitude_deg).geodetic;
    const model = adaptiveVerticalTec(adaptiveProfile(at, time, fitted));
    return { latitude_deg, longitude_deg, map: measured.vertical(at, time), model };
  });
  const levels = [1, 2, 3, 4, 5, 6, 7].map((k) => k * Math.ceil(best[0].map_mean / 3));
  const common = { subtitle: `${time.iso("UTC")} UTC`, levels, label: "Vertical content (TECU)" };
  for (const [value, title] of Object.entries({ map: maps[0].name, model: "The adapted model" })) {
    display(fieldMap(cells, { ...common, title, value }), { name: `ionosphere-${value}` });
  }
}

// %% [markdown]
// ## Published beside reproduced
//
// The ICD's limits are promises about SVOEVP's own products, so they are judged only when one of the two is
// SVOEVP's; even then, a miss may be the other's fault. Its limits on a frame tie are on the error
// of the tie, which we do not know, and the ionosphere model's repairs and inputs here are ours. Those are shown but
// never judged. The last two statements hold or fail on any data.

// %%
const tie = helmerts.filter(({ to }) => to === tested?.name);
const largest = (values: number[]) => summarize(values.map(Math.abs)).max;
const shift = largest(tie.flatMap((d) => [d.dx, d.dy, d.dz]));
const angle = largest(tie.flatMap((d) => [d.wx, d.wy, d.wz]));
const never = { testable: false }, always = { fromData: false };
const claims = [
  ...Object.entries(QUANTITIES).filter(([column]) => limits[column]).map(([column, label]) =>
    claim(label, levels[column], atMost(limits[column]), { testable: isSvoevp })
  ),
  claim("Frame tie: largest shift (m)", shift, atMost(0.05), never),
  claim("Frame tie: largest angle (mas)", angle, atMost(1), never),
  ...best.filter(() => limits.ionosphere).map(({ date, slant_p95_m }) =>
    claim(`Ionosphere, ${date}, 95% (m)`, slant_p95_m, atMost(limits.ionosphere), never)
  ),
  claim("Loss from scaling the vertical content (m)", widest, atMost(1), never),
  claim("Loss from 1/sin e at 10° (%)", slants[3].loss_percent, atMost(10), always),
  claim("The factor k of equation 5.5", factor, near("1.53"), always),
];
const heading = `The ICD (${settings.grade} products) beside ${pair}`;
result("verdicts", verdicts(claims), { caption: heading, key: true });

// %% [markdown]
// ## Notes on the source
//
// The time formula disagrees with the ICD's own clock file, and equation 5.2 is in seconds where 5.1 needs
// metres. The signs around 5.85, the product of 5.6 and the ionosphere model's repairs may all be faults of
// our copy. `docs/errata/svoevp-2010.md` has the evidence for each.
//
// ## What to try next
//
// - Choose other centres with `reference` and `product`. Do the same satellites stand out?
// - Lengthen `gapHours`. When does the ICD's quadratic overtake the straight line?
// - Set `ap` to 80 and see what the two storm repairs are worth.
// - Put SVOEVP's own files in a folder and name it with `--data`. All eleven of its formats are read;
//   `orbitbook info FILE` says what each holds.
