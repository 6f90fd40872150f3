// %% [markdown]
// # Using GLONASS precise products, and how good they are
//
// SVOEVP is Russia's service of precise GLONASS orbits and clocks. Its interface control document
// (NPK SPP, 2010, draft 3.0; "the ICD" below) tells a user how to turn the products into a modelled
// pseudorange, and promises an accuracy for each. It has no worked example, and several of its
// equations are misprinted. This notebook runs each algorithm, lets real data choose between the
// printed and the repaired form, and holds real products against the accuracy table.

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
  applyHelmert,
  aq,
  ARCSECOND,
  bySatellite,
  carrierFrequency,
  chart,
  check,
  codeCorrection,
  type CodeResidual,
  cross,
  DataError,
  degrees,
  difference,
  display,
  distance,
  distribution,
  dot,
  EarthOrientation,
  estimateCodeCalibration,
  estimateHelmert,
  fromAxes,
  GLONASS_L1_DELAY_FACTOR,
  glonassL1Clock,
  ionosphereFree,
  ITRF_TO_PZ90_02,
  lagrangeWeights,
  md,
  norm,
  op,
  PALETTE,
  parameters,
  Plot,
  PreciseOrbits,
  productSeries,
  publishedTable,
  quantile,
  radians,
  result,
  rows,
  scale,
  SECONDS_PER_DAY,
  sisreWeights,
  Site,
  type Sp3File,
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

// %% [markdown]
// ## The data
//
// GLONASS orbits in SP3 form, from as many analysis centres as there are, and broadcast records. A
// station's observations, Earth orientation and ionosphere maps are used if they are there, and so
// are SVOEVP's own troposphere, station, calibration and ionosphere files. Its products are not among
// the datasets, so other centres' stand in: the verdicts say whether the ICD's table is met by GLONASS
// products of this grade, not whether SVOEVP meets it.

// %%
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
const isGlonass = (sat: string) => sat.startsWith("R");
const studied = data.chooseDays(["orbits", "broadcast"], "R");
// A centre with several series, such as a final and a rapid one, enters with its fullest.
const centres = [
  ...Map.groupBy(
    productSeries(data.files("sp3"), "R", studied),
    ({ products }) => products[0].agency,
  ),
].map(([agency, [{ products: files }]]) => ({ agency, files, orbits: new PreciseOrbits(files) }))
  .sort((a, b) => a.files[0].interval - b.files[0].interval || a.agency.localeCompare(b.agency));
type Centre = typeof centres[number];

function centreNamed(name: string, among: Centre[]): Centre {
  const found = among.find(({ agency }) => agency.toUpperCase() === name.toUpperCase());
  if (found) return found;
  const names = among.map(({ agency }) => agency).join(", ") || "none";
  throw new DataError(`There is no product of ${name} to use here; the agencies are: ${names}.`);
}
const reference = settings.reference ? centreNamed(settings.reference, centres) : centres[0];
const others = centres.filter((centre) => centre !== reference);
const tested: Centre | undefined = settings.product
  ? centreNamed(settings.product, others)
  : others.find(({ agency }) => ["SVO", "IAC"].includes(agency)) ?? others[0];

const precise = reference.orbits, broadcast = data.broadcastOrbits();
const start = data.within(precise.epochs).at(0);
// Every 15 minutes, which all the products tabulate, so that comparisons interpolate nothing.
const epochs = data.within(precise.epochs).filter((time) => time.since(start) % 900 === 0);
const sats = precise.sats.filter(isGlonass);
display(centres.map(({ agency, files, orbits }) => ({
  agency,
  role: agency === reference.agency ? "reference" : agency === tested?.agency ? "under test" : "",
  files: files.map(({ name }) => name).join(", "),
  frame: files[0].frame,
  step_s: files[0].interval,
  satellites: orbits.sats.filter(isGlonass).length,
})));

const observations = data.optional("rinex-obs")
  .filter(({ sats, station }) => sats.some(isGlonass) && station.approximatePosition)
  .sort((a, b) => b.epochs.length - a.epochs.length).at(0);
const marker = observations?.station.marker ?? "";
const site = observations ? data.knownSite(observations).site : Site.fromDegrees(56.02, 37.21, 250);

// The worked examples fall between two nodes, a third of the way through the data.
const t = epochs.at(Math.floor(epochs.length / 3)).plus(400);
const clocked = sats.filter((one) => Number.isFinite(precise.at(one, t)?.clock));
const inView = (one: string) =>
  (svoevpRange(precise, one, site, t)?.ray.elevation ?? 0) > radians(20);
const sat = data.satellite(
  settings.sat,
  clocked,
  `a GLONASS orbit and clock at ${t}`,
  clocked.find(inView),
);
const state = precise.at(sat, t)!;
display({ Satellite: sat, Time: t, Receiver: marker || "a made-up one near Moscow" });

// %% [markdown]
// ## Time scales (section 4.1)
//
// The products come in GPS time or in UTC(SU), and GLONASS time is UTC(SU) + 3 h. The ICD prints
// $T_{GPS} = T - 2^h59^m41^s - (UTC - TAI)$. That is right only if $T$ is Moscow time and the constant
// is $3^h0^m19^s$: the 19 s between TAI and GPS time has the wrong sign.

// %%
const reading = (scale: "GPS" | "UTC" | "TAI") => (t.mjd(scale) - t.mjd()) * SECONDS_PER_DAY;
const taiMinusUtc = Math.round(reading("TAI") - reading("UTC"));
const gpsMinusUtc = Math.round(-reading("UTC"));
const printedGpsMinusUtc = 3 * 3600 - (2 * 3600 + 59 * 60 + 41) + taiMinusUtc;
display({
  "GPS time": t.iso(),
  "UTC": t.iso("UTC"),
  "GLONASS time": t.iso("GLONASS"),
  "GPS − UTC (s)": gpsMinusUtc,
  "GPS − UTC as printed (s)": printedGpsMinusUtc,
});

// %% [markdown]
// ## Orbit interpolation (section 5.2)
//
// The ICD asks for Lagrange's polynomial of order 12 or more through the 15-minute nodes, and its
// derivative for the velocity:
//
// $$ x(t) = \sum_i x_i \prod_{j \ne i} \frac{t - t_j}{t_i - t_j} $$
//
// In a file kept in UTC, a leap second makes one step 901 s long. For such uneven nodes it recommends
// Aitken's scheme, which builds the same polynomial from repeated linear interpolations. The last
// line shows what ignoring the long step would cost.

// %%
const around = Array.from({ length: 13 }, (_, k) => 900 * (k - 6) - 400);
const nodesAt = (offsets: number[]) =>
  offsets.map((offset) => precise.at(sat, t.plus(offset))?.position ?? [NaN, NaN, NaN] as const);
const blend = (weights: Float64Array, nodes: Vec3[]) =>
  nodes.reduce<Vec3>((sum, node, k) => add(sum, scale(node, weights[k])), [0, 0, 0]);

const { value, slope } = lagrangeWeights(around, 0);
const [byHand, velocity] = [value, slope].map((weights) => blend(weights, nodesAt(around)));

const uneven = around.map((offset) => offset > 0 ? offset + 1 : offset), leapt = nodesAt(uneven);
const [ax, ay, az] = [0, 1, 2]
  .map((axis) => aitkenInterpolation(uneven, leapt.map((node) => node[axis]), 0));
display({
  "position (m)": byHand,
  "velocity (m/s)": velocity,
  "from the library's position (m)": distance(byHand, state.position).toExponential(1),
  "from the library's velocity (m/s)": distance(velocity, state.velocity).toExponential(1),
  "Aitken across a leap second (m)": distance([ax, ay, az], state.position).toExponential(1),
  "the same nodes taken as even (m)": distance(blend(value, leapt), state.position).toFixed(0),
});

// %% [markdown]
// Is order 12 needed? Nodes are withheld from the reference product and interpolated from the rest,
// away from the ends of the day. A 5-minute product is thinned to 15 minutes, and any other to twice
// its own step.

// %%
const dense = reference.files.find(({ epochs }) => epochs.at(-1).since(start) > 0)!;
const stride = Math.max(2, Math.round(900 / dense.interval)), count = dense.epochs.length;
const thinnedStep = stride * dense.interval;
const rowOf = (sat: string, k: number) => dense.sats.indexOf(sat) * count + k;
const denseSats = dense.sats.filter(isGlonass);

const byOrder = [6, 8, 10, 12, 14, 16].map((order) => {
  const steps = Array.from({ length: order + 1 }, (_, j) => stride * (j - order / 2));
  const weights = lagrangeWeights(steps, 1).value;
  const errors = denseSats.flatMap((sat) => {
    const node = (k: number): Vec3 => {
      const { x, y, z } = dense.columns, row = rowOf(sat, k);
      return [x[row], y[row], z[row]];
    };
    const own = [];
    for (let k = 8 * stride; k < count - 8 * stride; k += stride) {
      own.push(1000 * distance(blend(weights, steps.map((j) => node(k + j))), node(k + 1)));
    }
    return own;
  });
  const { rms, max } = summarize(errors);
  return { order, step_s: thinnedStep, rms_mm: rms, max_mm: max };
});
result("interpolation", aq.from(byOrder), {
  caption: "Error at withheld nodes",
  digits: { order: 0 },
});

// %% [markdown]
// ## Clocks (section 5.3.1)
//
// Between two valid values a clock is a straight line (5.3). In a gap the ICD fits a quadratic to
// the values within 24 hours on either side (5.4). A user of L1 alone then subtracts $k\,\Delta\tau$,
// where $\Delta\tau$ is the broadcast delay of L2 and $k = f_2^2/(f_1^2 - f_2^2)$ (5.5).
//
// Below, values are withheld again: first to thin the product, and then to cut a gap in the middle of
// the day, which is filled once by the ICD's quadratic and once by a line from edge to edge.

// %%
const clockOf = (sat: string, k: number) => dense.columns.clock[rowOf(sat, k)];
const half = Math.max(1, Math.round(settings.gapHours * 1800 / dense.interval));
const [gapStart, gapEnd] = [(count >> 1) - half, (count >> 1) + half];
const inGap = (k: number) => k > gapStart && k < gapEnd;
const withGap: Sp3File = {
  ...dense,
  columns: {
    ...dense.columns,
    clock: dense.columns.clock.map((clock, row) => inGap(row % count) ? NaN : clock),
  },
};
const gapped = new SvoevpClocks([withGap]);
const line = (sat: string, from: number, to: number, k: number) =>
  clockOf(sat, from) + (clockOf(sat, to) - clockOf(sat, from)) * (k - from) / (to - from);

const indices = Array.from({ length: count }, (_, k) => k);
const fillings: [string, number[], (sat: string, k: number) => number][] = [
  [
    `line over ${thinnedStep} s`,
    indices.filter((k) => k % stride > 0 && k < count - stride),
    (sat, k) => line(sat, k - k % stride, k - k % stride + stride, k),
  ],
  [
    "gap: quadratic (5.4)",
    indices.filter(inGap),
    (sat, k) => gapped.at(sat, dense.epochs.at(k))?.clock ?? NaN,
  ],
  ["gap: line", indices.filter(inGap), (sat, k) => line(sat, gapStart, gapEnd, k)],
];
const clockErrors = fillings.map(([method, withheld, fill]) => {
  const each = denseSats.map((sat) => ({
    sat,
    rms: summarize(withheld.map((k) => 1e9 * (fill(sat, k) - clockOf(sat, k)))).rms,
  }));
  const { median, max } = summarize(each.map(({ rms }) => rms));
  return { method, median_ns: median, worst_ns: max, worst: each.find((d) => d.rms === max)?.sat };
});
result("clock-filling", aq.from(clockErrors), {
  caption: "RMS error of withheld clock values, by satellite",
});
display({
  "k": GLONASS_L1_DELAY_FACTOR,
  "change of the clock for Δτ = 2.8 ns (ns)": 1e9 * glonassL1Clock(0, 2.8e-9),
});

// %% [markdown]
// ## Earth orientation (section 5.3.2)
//
// Equation 5.6 is Lagrange's polynomial on $p \ge 4$ daily values. As printed, its product runs over
// one node more than its sum, so the weights do not add up to one.

// %%
const weightSum = (nodes: number[]) =>
  lagrangeWeights(nodes, 0.5).value.slice(-4).reduce((sum, weight) => sum + weight);
const series = data.optional("erp", "iers-eop");
const [cubic, linear] = [4, 2].map((points) => new EarthOrientation(series, { points }).at(t));
display({
  "sum of the weights at noon, as printed": weightSum([-2, -1, 0, 1, 2]),
  "sum of the weights, repaired": weightSum([-1, 0, 1, 2]),
  ...cubic && linear
    ? {
      "pole x, y (″)": [cubic.xp / ARCSECOND, cubic.yp / ARCSECOND].map((x) => x.toFixed(6)).join(
        ", ",
      ),
      "UT1 − UTC (s)": cubic.ut1MinusUtc.toFixed(7),
      "a straight line differs by (µs)": (1e6 * (linear.ut1MinusUtc - cubic.ut1MinusUtc)).toFixed(
        1,
      ),
    }
    : { "Earth orientation": "no file covers this day" },
});

// %% [markdown]
// ## The antenna's offset (section 5.3.5)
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
// The text defines the offset as antenna minus centre of mass, but equation 5.85 adds it to the
// antenna. Neither reading is right as a whole. The IGS's calibration has the antenna below the centre
// of mass, as the text's X does, and on the side away from the Sun, as the equation's Y does; the
// library follows that. Broadcast minus precise orbits on these axes are a second witness. The median
// along $\mathbf e_n$, where there is no offset, shows how far the others can be trusted.

// %%
const antennaOffset = svoevpAntennaOffsets(dense.comments).get("14F113") ??
  SVOEVP_ANTENNA_OFFSETS["14F113"];
const er = unit(state.position), en = unit(cross(er, sunPosition(t))), eb = cross(en, er);
const [X, Y] = antennaOffset;
const antenna = add(state.position, fromAxes([er, eb, en], [X, -Y, 0]));
check(
  "The antenna's position",
  antenna,
  svoevpPhaseCentre(state.position, sunPosition(t), antennaOffset),
  1e-6,
);

/** Pairs of positions of the same satellite and epoch, wherever both sources have one. */
function pairsWith(source: { states: typeof precise.states }) {
  const [own, theirs] = [precise, source].map((one) => one.states(epochs, "R"));
  return [...epochs].flatMap((time, k) => {
    const sun = sunPosition(time), date = time.date();
    return sats.flatMap((sat) => {
      const from = own.at(sat, k)?.position, to = theirs.at(sat, k)?.position;
      return from && to ? [{ date, sun, from, to }] : [];
    });
  });
}
const broadcastPairs = pairsWith(broadcast);
if (broadcastPairs.length === 0) {
  throw new DataError(`${data.name} has no GLONASS broadcast record on the days of its orbits.`);
}
const seen = broadcastPairs.map(({ sun, from, to }) =>
  toAxes(svoevpAxes(from, sun), subtract(to, from))
);
const offsets = ["r", "b", "n"].map((axis, k) => ({
  axis,
  as_in_the_text: antennaOffset[k],
  as_in_5_85: 0 - antennaOffset[k],
  broadcast_minus_precise: summarize(seen.map((parts) => parts[k])).median,
}));
result("antenna", aq.from(offsets), { caption: "Antenna minus centre of mass, GLONASS-M (m)" });

// %% [markdown]
// ## Frames: a daily seven-parameter estimate (sections 4.3 and 5.3.7)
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
const comparisons = [
  ...others.map(({ agency, orbits }) => ({ name: agency, pairs: pairsWith(orbits) })),
  { name: "broadcast, offset left in", pairs: broadcastPairs },
  {
    name: "broadcast",
    pairs: broadcastPairs.map((pair) => ({
      ...pair,
      from: svoevpPhaseCentre(pair.from, pair.sun, antennaOffset),
    })),
  },
];
const helmerts = comparisons.flatMap(({ name, pairs }) =>
  // A day that broadcast records only graze is left out; `points` says how full the others are.
  [...Map.groupBy(pairs, ({ date }) => date)].filter(([, own]) => own.length >= 8 * sats.length)
    .map(([date, own]) => {
      const fit = estimateHelmert(own.map(({ from }) => from), own.map(({ to }) => to));
      const { translation: [dx, dy, dz], rotation } = swapRotationConvention(fit);
      const [wx, wy, wz] = rotation.map((angle) => 1000 * angle / ARCSECOND);
      const size = { scale: 1e9 * fit.scale, rms: fit.rms, points: own.length };
      return { date, to: name, dx, dy, dz, wx, wy, wz, ...size };
    })
);
result("helmert", aq.from(helmerts), {
  caption: `From ${reference.agency}: shifts and RMS (m), angles (mas), scale (ppb)`,
  key: true,
});
display(publishedTable("svoevp-2010-helmert"), { caption: "The ICD's own", fromData: false });
display({
  "the example in PZ-90.02, less in the ITRF (m)": subtract(
    applyHelmert(ITRF_TO_PZ90_02, state.position),
    state.position,
  ),
});

// %% [markdown]
// ## One product against another, and the accuracy table (section 3.1)
//
// The difference of two products holds the errors of both, less what they share, so it is a test
// that one product alone might pass where the pair fails. Each centre's clocks have their own time
// datum, so the mean over the satellites is removed at each epoch. What remains still has a constant
// for each satellite, because receivers delay each GLONASS frequency channel differently and each
// centre has its own receivers: `clock` keeps that constant and `clock_varying` does not. The range
// error weights the parts as a user on the ground sees them.

// %%
const weights = sisreWeights(norm(state.position));
type Errors = Record<string, number>;

function errorsOf(source: { states: typeof precise.states }) {
  const rangeError = (d: Errors, ns: number | null) =>
    ns === null || Number.isNaN(ns) ? null : Math.hypot(
      weights.radial * d.radial - 1e-9 * SPEED_OF_LIGHT * ns,
      weights.transverse * d.along,
      weights.transverse * d.cross,
    );
  return difference(source.states(epochs, "R"), precise.states(epochs, "R"))
    .filter((d) => d.dr !== null)
    .groupby("time").derive({
      clock: (d) => d.dclock === null ? null : 1e9 * (d.dclock - op.mean(d.dclock)),
    })
    .groupby("date", "sat").derive({
      clock_varying: (d) => d.clock === null ? null : d.clock - op.mean(d.clock),
    })
    .ungroup().derive({
      range: aq.escape((d: Errors) => rangeError(d, d.clock)),
      range_varying: aq.escape((d: Errors) => rangeError(d, d.clock_varying)),
    }).reify();
}

const LEVELS = {
  ...{ along: 0.997, cross: 0.997, radial: 0.997, clock: 0.997, clock_varying: 0.997 },
  ...{ range: 0.95, range_varying: 0.95 },
};
const compared = [
  ...others.map(({ agency, orbits }) => ({ name: agency, errors: errorsOf(orbits) })),
  { name: "broadcast, offset left in", errors: errorsOf(broadcast) },
];
const accuracy = compared.map(({ name, errors }) => {
  const all = rows<Record<string, number | null>>(errors);
  const level = (
    [column, probability]: [string, number],
  ) => [
    column,
    quantile(all.map((d) => d[column] === null ? NaN : Math.abs(d[column])), probability),
  ];
  const levels: Errors = Object.fromEntries(Object.entries(LEVELS).map(level));
  return { product: name, samples: all.length, levels };
});
result("accuracy", aq.from(accuracy.map(({ levels, ...rest }) => ({ ...rest, ...levels }))), {
  caption: `Against ${reference.agency}: orbits (m) and clocks (ns) at 99.7%, range (m) at 95%`,
  key: true,
});
const table = publishedTable("svoevp-2010-accuracy");
display(table, { caption: "The ICD's limits", fromData: false });

const shown = compared.find(({ name }) => name === tested?.agency) ?? compared[0];
const parts = ["radial", "along", "cross"];
display(distribution(shown.errors, {
  title: `Orbits: ${shown.name} minus ${reference.agency}`,
  value: parts,
  label: "Difference (m)",
}));
display(bySatellite(
  shown.errors.groupby("sat").rollup({
    radial: (d) => op.sqrt(op.mean(d.radial ** 2)),
    along: (d) => op.sqrt(op.mean(d.along ** 2)),
    cross: (d) => op.sqrt(op.mean(d.cross ** 2)),
  }),
  { title: "The same, for each satellite", value: parts, label: "RMS difference (m)" },
));

// %% [markdown]
// ## Troposphere (section 5.3.3)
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
const zenithAt = (time: Time) =>
  zenithDelayAt(delays, marker, time) ?? svoevpHydrostaticZenith(site.geodetic) + 0.1;
const slants = [90, 30, 15, 10, 5].map((elevation_deg) => {
  const [niell, cosecant] = (["niell", "cosecant"] as const).map((mapping) =>
    svoevpTroposphere(zenithAt(t), site.geodetic, t, radians(elevation_deg), mapping)
  );
  return { elevation_deg, niell, cosecant, loss_percent: 100 * (cosecant / niell - 1) };
});
result("troposphere", aq.from(slants), { caption: "Slant delay (m)" });

// %% [markdown]
// ## The pseudorange (section 5.3)
//
// $$
// P = D + c\,(\Delta T_{receiver} - \Delta T_{satellite}) + \Delta D_{ion} + \Delta D_{trop}
// + \Delta D_{antenna} + \Delta D_{rel} + \Delta D_{cal}
// $$
//
// Equation 5.2 gives $\Delta D_{rel} = -2\,\mathbf R \cdot \mathbf V / c^2$. That is the correction
// to the satellite's clock, in seconds; as a term of the range it is $+2\,\mathbf R \cdot \mathbf V / c$.

// %%
const model = (sat: string, time: Time, receiverClock = 0) =>
  svoevpRange(precise, sat, site, time, {
    antennaOffset,
    receiverClock,
    totalZenith: zenithAt(time),
  });
const example = model(sat, t)!;
display({
  ...example.terms,
  "their sum": example.pseudorange,
  "2 R·V / c": 2 * dot(state.position, state.velocity) / SPEED_OF_LIGHT,
  "elevation (°)": degrees(example.ray.elevation),
}, { caption: `The terms for ${sat} (m), with no ionosphere` });

// %% [markdown]
// ## Calibrating a receiver's code (section 5.3.6)
//
// A receiver delays each frequency channel differently, by metres. SVOEVP publishes a correction to
// add to each satellite's pseudorange and, for new satellites, one for each channel. The ICD does not
// say how they are found. Here they are estimated from the station's ionosphere-free code above 15°,
// together with its position and clock, on alternate hours, and tested on the hours between. A KLB
// file, if there is one, is taken to be of this receiver and of that combination.

// %%
const measured = new Map<number, { sat: string; channel: number; code: number }[]>();
const tracked = observations &&
  allCarrierSeries(observations, { sats: observations.sats.filter(isGlonass) });
for (const { sat, epochs, carriers: [first, second] } of tracked?.series ?? []) {
  const channel = Math.round((first.frequency - carrierFrequency(sat, 1, 0)) / 562_500);
  epochs.offsets.forEach((_, k) => {
    const elapsed = Math.round(epochs.at(k).since(start));
    if (elapsed % 300 !== 0) return;
    const code = ionosphereFree(first.code[k], second.code[k], first.frequency, second.frequency);
    measured.set(elapsed, [...measured.get(elapsed) ?? [], { sat, channel, code }]);
  });
}

type Residual = CodeResidual & { relativity: number };
const residuals = [...measured].map(([second, codes]) => {
  const at = (clock: number): Residual[] =>
    codes.flatMap(({ sat, channel, code }) => {
      const range = model(sat, start.plus(second - clock), clock);
      if (!range || range.ray.elevation < radians(15)) return [];
      const { toSatellite, pseudorange, terms: { relativity } } = range;
      return [{ sat, channel, toSatellite, relativity, residual: code - pseudorange }];
    });
  // A receiver's clock may be a millisecond off, which moves the satellites; so model twice.
  const clock = summarize(at(0).map(({ residual }) => residual)).median / SPEED_OF_LIGHT;
  return { hour: Math.floor(second / 3600), epoch: at(clock || 0) };
}).filter(({ epoch }) => epoch.length >= 4);
const [training, testing] = [0, 1].map((parity) =>
  residuals.filter(({ hour }) => Math.abs(hour % 2) === parity).map(({ epoch }) => epoch)
);

/** RMS (m) over the test epochs, once a position shift, corrections and each epoch's mean are applied. */
function scatter(shift: Vec3, correction: (one: Residual) => number): number {
  return summarize(testing.flatMap((epoch) => {
    const values = epoch.map((one) => one.residual + dot(one.toSatellite, shift) + correction(one));
    const { mean } = summarize(values);
    return values.map((value) => value - mean);
  })).rms;
}

const calibration: Record<string, number> = {};
if (training.length >= 36 && testing.length >= 36) {
  const { bySat, byChannel, shift } = estimateCodeCalibration(training);
  const own = { receiver: marker, code: "standard", from: start, bySat, byChannel } as const;
  const lookUp = (tables: Parameters<typeof codeCorrection>[0]) => (one: Residual) =>
    codeCorrection(tables, { ...own, time: t }, one.sat, one.channel) ?? 0;
  calibration["none"] = scatter(shift, () => 0);
  calibration["by channel"] = scatter(shift, lookUp([{ ...own, bySat: new Map() }]));
  calibration["by satellite"] = scatter(shift, lookUp([own]));

  const flip = (one: Residual) => ({ ...one, residual: one.residual + 2 * one.relativity });
  const flipped = estimateCodeCalibration(training.map((epoch) => epoch.map(flip)));
  calibration["by satellite, sign of 5.2 as printed"] = scatter(
    flipped.shift,
    (one) => 2 * one.relativity + lookUp([{ ...own, ...flipped }])(one),
  );
  const official = data.optional("svoevp-klb").flatMap(({ calibrations }) => calibrations)
    .map((one) => ({ ...one, receiver: marker }));
  if (official.length > 0) calibration["from the KLB file"] = scatter(shift, lookUp(official));

  const scatters = Object.entries(calibration).map(([corrections, rms]) => ({ corrections, rms }));
  result("calibration", aq.from(scatters), { caption: "Code residuals on the test hours (m)" });
  const channelOf = new Map(training.flat().map(({ sat, channel }) => [sat, channel]));
  const found = [...bySat].map(([sat, correction]) => (
    { sat, channel: channelOf.get(sat)!, correction }
  ));
  result("corrections", aq.from(found), { caption: `Corrections for ${marker} (m)`, rows: 5 });
  display(chart({
    title: `Ionosphere-free code corrections of ${marker}, by frequency channel`,
    subtitle: "Satellites on opposite sides of the Earth share a channel",
    x: { label: "Frequency channel", inset: 32 },
    y: { label: "Correction (m)", grid: true, nice: true },
    marks: [
      Plot.dot(found, { x: "channel", y: "correction", fill: PALETTE[0], r: 4 }),
      ...[-18, 18].map((dx) =>
        Plot.text(found.filter(({ sat }) => (Number(sat.slice(1)) - 1) % 8 < 4 === dx < 0), {
          x: "channel",
          y: "correction",
          text: "sat",
          dx,
        })
      ),
    ],
  }));
  if (tracked!.skipped.length > 0) display(tracked!.skipped.join(" "));
} else display("This needs six hours of a station's GLONASS code on two bands, and there is less.");

// %% [markdown]
// ## Ionosphere maps (section 5.3.4.3)
//
// An IONEX map is bilinear between its nodes (5.81). In time there are three ways: the nearest map,
// a line between two maps, or a line between two maps that have each been turned with the Sun by
// 15° an hour (5.78–5.80). To rank them, every other map is withheld and predicted from the rest.
// Maps of other days are used too, since nothing here depends on the orbits.

// %%
// A map without errors of its own is a broadcast model written out, and no measurement.
const maps = data.optional("ionex").filter(({ rms, epochs }) =>
  epochs.length >= 3 && (rms || data.synthetic)
);
const places = Array.from({ length: 17 * 12 }, (_, k) => ({
  latitude: radians(80 - 10 * Math.floor(k / 12)),
  longitude: radians(30 * (k % 12) + 5 * (Math.floor(k / 12) % 6) - 180),
}));

const mapErrors = maps.map((map) => {
  const truth = new TecMaps([map]), kept = (_: unknown, k: number) => k % 2 === 0;
  const thinned = { ...map, epochs: map.epochs.filter(kept), tec: map.tec.filter(kept) };
  const withheld = [...map.epochs].slice(0, -1).filter((time, k) => !kept(time, k));
  const methods = (["nearest", "linear", "rotated"] as const).map((interpolation) => {
    const guess = new TecMaps([thinned], { interpolation });
    const errors = withheld.flatMap((time) =>
      places.map((place) => guess.vertical(place, time) - truth.vertical(place, time))
    );
    return [interpolation, summarize(errors).rms];
  });
  return {
    file: map.name,
    step_h: thinned.epochs.offsets[1] / 3600,
    ...Object.fromEntries(methods),
  };
});
if (maps.length > 0) {
  result("map-interpolation", aq.from(mapErrors), { caption: "RMS error of withheld maps (TECU)" });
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
// Two coefficients adapt it to the day: one multiplies $N_{max}$ and one is added to the flux. As
// printed it does not work. The table applies every repair but one, over the globe and the year, to
// show what each is worth; the two storm repairs act only when $A_p > 27$.

// %%
const pmi = data.optional("svoevp-pmi").flatMap(({ days }) => days);
const inputsOn = (time: Time) =>
  pmi.find(({ date }) => date === time.date("UTC")) ?? { flux: settings.flux, ap: settings.ap };
const ALL = Object.keys(ADAPTIVE_REPAIRS) as AdaptiveRepair[];
const ESSENTIAL: AdaptiveRepair[] = ["5.37", "5.63", "5.65"];

const months = Array.from({ length: 12 }, (_, k) => (
  Time.fromCalendar({ year: 2020, month: k + 1, day: 15, hour: 12 }, "UTC")
));
const overYear = (repairs: AdaptiveRepair[]) =>
  months.flatMap((time) =>
    places.map((place) => adaptiveVerticalTec(adaptiveProfile(place, time, inputsOn(t), repairs)))
  );
const repaired = overYear(ALL);
const effects = [
  ...ALL.map((left) => ({
    left_out: left,
    repair: ADAPTIVE_REPAIRS[left] as string,
    tec: overYear(ALL.filter((repair) => repair !== left)),
  })),
  { left_out: "all", repair: "the model as printed", tec: overYear([]) },
].map(({ tec, ...names }) => ({
  ...names,
  failed_percent: 100 * summarize(tec).missing / tec.length,
  mean_tecu: summarize(tec).mean,
  rms_change_tecu: summarize(tec.map((value, k) => value - repaired[k])).rms,
}));
result("repairs", aq.from(effects), { caption: "Each repair left out in turn", rows: 10 });

// %% [markdown]
// The ICD offers two routes to a slant delay: integrating the density along the ray (5.16), which also
// serves a receiver in orbit, or scaling the vertical content above the receiver (5.83). The delay is
// then $0.40364\,I_e / f^2$ metres with $f$ in GHz (5.14), and its rate is a one-second difference (5.84).

// %%
const L1 = carrierFrequency("R", 1, 0);
const above = (time: Time) => adaptiveProfile(site.geodetic, time, inputsOn(t));
const simple = (time: Time) =>
  svoevpSlantTec(
    adaptiveVerticalTec(above(time)),
    site.position,
    precise.at(sat, time)!.position,
    maps[0]?.heights[0] ?? 450e3,
  );
display({
  "integrated along the ray (m)": svoevpIonosphereDelay(
    adaptiveSlantTec(site.position, state.position, t, inputsOn(t)),
    L1,
  ),
  "scaled from the vertical (m)": svoevpIonosphereDelay(simple(t), L1),
  "its rate (mm/s)": 1000 * svoevpIonosphereDelay(simple(t.plus(1)) - simple(t), L1),
}, { caption: `Delay of ${sat} on L1, with the model unadapted` });

const VARIANTS = { "as printed": [], "three repairs": ESSENTIAL, "all repairs": ALL };
const profiles = Object.entries(VARIANTS).flatMap(([variant, repairs]) => {
  const profile = adaptiveProfile(site.geodetic, t, inputsOn(t), repairs);
  return Array.from({ length: 226 }, (_, k) => 100 + 4 * k)
    .map((km) => ({ variant, km, density: adaptiveDensity(profile, 1000 * km) / 1e11 }));
});
display(chart({
  title: "The model's electron density above the receiver",
  subtitle: "A form that gives no positive density here has no line",
  x: { label: "Density (10¹¹ electrons/m³)", grid: true },
  y: { label: "Height (km)", grid: true },
  color: { domain: Object.keys(VARIANTS) },
  marks: [Plot.line(profiles, { x: "density", y: "km", stroke: "variant", strokeWidth: 2 })],
}));

// %% [markdown]
// ### Against real maps
//
// Three repairs (5.37, 5.63 and 5.65) are the least that make it run. Each form of the model
// gets its best chance: its two coefficients are fitted to the very map it is
// judged on, which also makes the choice of `flux` irrelevant. The yardstick is a single number, the
// map's own mean. Errors are weighted by area. The ICD promises 2 m at 95% for elevations above 10° at
// 1.6 GHz; the last column scales each vertical error to elevations spread evenly over that sky.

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
  const samples: TecSample[] = spiral.map((place, k) => {
    const time = map.epochs.at(k % (map.epochs.length - 1));
    return { ...place, time, tec: truth.vertical(place, time) };
  }).filter(({ tec }) => !Number.isNaN(tec));
  const map_mean = summarize(samples.map(({ tec }) => tec)).mean;
  const score = (guess: (sample: TecSample) => number) => {
    const errors = samples.map((sample) => (guess(sample) || 0) - sample.tec);
    const metres = errors.map((error, k) =>
      svoevpIonosphereDelay(Math.abs(error) * obliquity(k), 1.6e9)
    );
    return { rms_tecu: summarize(errors).rms, slant_p95_m: quantile(metres, 0.95) };
  };
  const adapted = Object.entries(VARIANTS).map(([variant, repairs]) => {
    const inputs = adaptIonosphere(samples, inputsOn(samples[0].time), repairs);
    const scores = score((at) =>
      adaptiveVerticalTec(adaptiveProfile(at, at.time, inputs, repairs))
    );
    const coefficients = { flux: inputs.flux + inputs.fluxOffset, c_a: inputs.densityFactor };
    return { date, map_mean, variant, ...coefficients, ...scores };
  });
  const constant = { variant: "the mean alone", flux: NaN, c_a: NaN, ...score(() => map_mean) };
  return [...adapted, { date, map_mean, ...constant }];
});
const best = fits.filter(({ variant }) => variant === "all repairs");
const yardsticks = fits.filter(({ variant }) => variant === "the mean alone");
const limits = rows<Errors & { product: string }>(table)
  .find(({ product }) => product === settings.grade)!;
const ionosphereLimit = limits.ionosphere ?? 2;

if (maps.length > 0) {
  result("ionosphere", aq.from(fits), { caption: "The adapted model against maps", key: true });
  const explained = best.map(({ rms_tecu }, k) => 1 - (rms_tecu / yardsticks[k].rms_tecu) ** 2);
  const within = best.filter(({ slant_p95_m }) => slant_p95_m <= ionosphereLimit).length;
  const label = Math.min(...explained) < 0.25
    ? "not supported by these maps"
    : within === best.length
    ? "as accurate as the ICD says, on these maps"
    : "a rough climatology, short of the ICD's accuracy";
  display(
    md`**The repaired model is ${label}.** It explains ${
      explained.map((share) => `${(100 * share).toFixed(0)}%`).join(", ")
    } of the maps' variance, and is within ${ionosphereLimit} m on ${within} of ${best.length} days.`,
  );

  const map = maps[0], time = map.epochs.at(map.epochs.length >> 1), truth = new TecMaps([map]);
  const inputs = { flux: best[0].flux, ap: inputsOn(time).ap, densityFactor: best[0].c_a };
  const cells = Array.from({ length: 36 * 24 }, (_, k) => {
    const [west, south] = [10 * (k % 36) - 180, 7.5 * Math.floor(k / 36) - 90];
    const place = { latitude: radians(south + 3.75), longitude: radians(west + 5) };
    const modelled = adaptiveVerticalTec(adaptiveProfile(place, time, inputs));
    return { west, south, map: truth.vertical(place, time), model: modelled };
  });
  const top = summarize(cells.flatMap(({ map, model }) => [map, model])).max;
  for (const [fill, title] of [["map", map.name], ["model", "The repaired and adapted model"]]) {
    display(chart({
      title: `${title}, ${time.iso("UTC")} UTC`,
      height: 380,
      x: { label: "Longitude (°)", domain: [-180, 180] },
      y: { label: "Latitude (°)", domain: [-90, 90] },
      color: { scheme: "viridis", domain: [0, top], label: "Vertical content (TECU)" },
      marks: [
        Plot.rect(cells, {
          ...{ x1: "west", y1: "south", fill },
          x2: (d) => d.west + 10.2,
          y2: (d) => d.south + 7.7,
        }),
      ],
    }));
  }
}

// %% [markdown]
// ## Published beside reproduced

// %%
const found = accuracy.find(({ product }) => product === tested?.agency)?.levels;
const pairName = tested ? `${tested.agency} − ${reference.agency}` : "Two products";
const tie = helmerts.filter(({ to }) => to === tested?.agency);
const largest = (values: number[]) => values.length > 0 ? Math.max(...values.map(Math.abs)) : NaN;

function limit(claim: string, published: number | null, value = NaN, digits = 2) {
  const known = !Number.isNaN(value);
  return {
    claim,
    published: published === null ? "–" : `≤ ${published}`,
    reproduced: known ? value.toFixed(digits) : "–",
    holds: known && published !== null ? value <= published : null,
  };
}
const printedSign = calibration["by satellite, sign of 5.2 as printed"];
result(
  "verdicts",
  verdicts([
    limit(`${pairName}: along track, 99.7% (m)`, limits.along, found?.along),
    limit(`${pairName}: across track, 99.7% (m)`, limits.cross, found?.cross),
    limit(`${pairName}: radial, 99.7% (m)`, limits.radial, found?.radial),
    limit(`${pairName}: clock, 99.7% (ns)`, limits.clock, found?.clock),
    limit("The same, less each satellite's constant (ns)", limits.clock, found?.clock_varying),
    limit(`${pairName}: range error, 95% (m)`, limits.range, found?.range),
    limit("The same, less each satellite's constant (m)", limits.range, found?.range_varying),
    limit("Frame tie: largest shift (m)", 0.05, largest(tie.flatMap((d) => [d.dx, d.dy, d.dz])), 3),
    limit("Frame tie: largest angle (mas)", 1, largest(tie.flatMap((d) => [d.wx, d.wy, d.wz]))),
    {
      ...limit("Loss from 1/sin e at 10° (%)", 10, slants[3].loss_percent, 1),
      fromData: false,
    },
    ...best.map(({ date, slant_p95_m }) =>
      limit(`Repaired ionosphere model, ${date}, 95% (m)`, ionosphereLimit, slant_p95_m)
    ),
    ...offsets.slice(0, 2).map(({ axis, as_in_5_85, broadcast_minus_precise: median }) => ({
      claim: `Sign of the antenna's offset along ${axis} by eq. 5.85 (m)`,
      published: as_in_5_85.toFixed(2),
      reproduced: median.toFixed(2),
      holds: Math.sign(median) === Math.sign(as_in_5_85),
    })),
    {
      claim: "Eq. 5.2's sign fits the code better than the other (RMS, m)",
      published: printedSign?.toFixed(2) ?? "–",
      reproduced: calibration["by satellite"]?.toFixed(2) ?? "–",
      holds: printedSign === undefined ? null : printedSign < calibration["by satellite"],
    },
    {
      claim: "GPS − UTC by the formula of section 4.1 (s)",
      published: printedGpsMinusUtc,
      reproduced: gpsMinusUtc,
      holds: printedGpsMinusUtc === gpsMinusUtc,
      fromData: false,
    },
  ]),
  { caption: `SVOEVP's ICD (${settings.grade} products) beside ${data.name}`, key: true, rows: 30 },
);

// %% [markdown]
// ## Where the source is wrong
//
// The time formula, the signs of equations 5.2 and 5.85, the product of equation 5.6 and the nine
// repairs of the ionosphere model are shown above. `docs/errata/svoevp-2010.md` lists them with their
// evidence, and the faults of the example files.
//
// ## What to try next
//
// - Choose other centres with `reference` and `product`. Do the same satellites stand out?
// - Lengthen `gapHours`. When does the ICD's quadratic overtake the straight line?
// - Set `ap` to 80 and see what the two storm repairs are worth.
// - Put SVOEVP's own files in a folder and name it with `--data`. All eleven of its formats are read;
//   `orbitbook info FILE` says what each holds.
