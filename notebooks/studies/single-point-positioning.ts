// %% [markdown]
// # A GPS position in sixteen steps
//
// How does a receiver get from a dozen pseudoranges and a navigation message to a place? Horemuž (*GPS
// single point positioning algorithm*, KTH Royal Institute of Technology) lays it out as sixteen steps,
// and his course publishes the values that students should find on the way. This notebook takes each
// step in plain code, shows every intermediate value, runs all the epochs, and then measures what the
// course's simplifications cost.

// %%
import {
  add,
  aq,
  chart,
  check,
  DataError,
  degrees,
  display,
  distance,
  EARTH_RATE,
  GPS_CONSTANTS,
  isKeplerian,
  type KeplerianEphemeris,
  klobucharDelay,
  leastSquares,
  measuredAccuracy,
  mopsDelay,
  norm,
  parameters,
  Plot,
  publishedTable,
  type RangeTerm,
  result,
  rows,
  singlePointPositions,
  Site,
  skyPlot,
  SPEED_OF_LIGHT as c,
  sppInputs,
  type SppOptions,
  studyData,
  summarize,
  type Time,
  timeSeries,
  type Vec3,
  verdicts,
  warn,
} from "orbitbook";

const settings = parameters({
  code: {
    value: "P1",
    label: "The L1 code: P1 (C1W in RINEX 3), or the civil C1 (C1C)",
    choices: ["P1", "C1"],
  },
  maskDeg: {
    value: 0,
    label: "Elevation mask (degrees; 0 keeps every satellite)",
    min: 0,
    max: 60,
  },
  groupDelay: { value: true, label: "Apply the broadcast group delay" },
  troposphere: { value: false, label: "Correct the troposphere (MOPS model)" },
  ionosphere: { value: false, label: "Correct the ionosphere (Klobuchar model)" },
  epoch: { value: 0, label: "Index of the worked example's epoch", min: 0, integer: true },
  station: { value: "", label: "Marker name, if there are several (empty: the longest record)" },
});

// %% [markdown]
// ## The data
//
// A RINEX observation file and the GPS navigation file of the same day. The defaults above are the
// course's: the P1 code, every satellite with equal weight, the group delay, and no atmosphere. As in
// the course, the position is that of the antenna, not of the marker below it.

// %%
const data = await studyData({
  dataset: "kth-spp-2004",
  needs: ["observations", "broadcast"],
  systems: ["G"],
  station: "ALGO00CAN",
});
data.chooseDays(["observations", "broadcast"], "G");
const navigationFiles = data.files("rinex-nav");
// Copies of one file count once, and consecutive files of a station are joined.
const inputs = sppInputs([...data.files("rinex-obs"), ...navigationFiles], {
  station: settings.station || undefined,
});
inputs.warnings.forEach((message) => warn(message));
const { observations } = inputs;
const broadcast = data.broadcastOrbits({ unhealthy: "block" });
const klobuchar = navigationFiles.flatMap((file) => file.ionosphere)
  .find(({ system, model }) => system === "G" && model === "klobuchar")?.coefficients;
if (settings.ionosphere && !klobuchar) {
  throw new DataError("The navigation file has no Klobuchar coefficients. Set ionosphere=false.");
}

const tracks = [...observations.tracks.values()].filter(({ sat }) => sat.startsWith("G"));
const code = (settings.code === "P1" ? ["P1", "C1W", "C1P", "C1", "C1C"] : ["C1", "C1C"])
  .find((name) => tracks.some(({ values }) => name in values));
if (!code) throw new DataError("The observations have no GPS pseudorange on L1.");

/** The pseudoranges of each epoch, with the ephemeris of each satellite. */
type Range = { P: number; orbit: KeplerianEphemeris };
const allEpochs = Array.from(observations.epochs, (time) => ({ time, ranges: [] as Range[] }));
const noEphemeris = new Map<string, number>();
for (const { sat, epoch, values } of tracks) {
  values[code]?.forEach((P, row) => {
    if (!P) return;
    const { time, ranges } = allEpochs[epoch[row]];
    const orbit = broadcast.record(sat, time);
    if (orbit && isKeplerian(orbit)) ranges.push({ P, orbit });
    else noEphemeris.set(sat, (noEphemeris.get(sat) ?? 0) + 1);
  });
}
const days = data.within(observations.epochs);
const epochs = allEpochs.filter(({ time }) =>
  time.since(days.at(0)) >= 0 && days.at(-1).since(time) >= 0
);
const example = epochs.slice(settings.epoch).find(({ ranges }) => ranges.length >= 4);
if (!example) {
  throw new DataError(
    `Of the ${epochs.length} epochs from ${
      days.at(0)
    }, none from index ${settings.epoch} on has four ` +
      `GPS satellites with ${code} and a healthy ephemeris. Check that the files are of the same day.`,
  );
}
const approximate: Vec3 = observations.station.approximatePosition ?? [0, 0, 0];
display({
  "Observations": inputs.used.observations,
  "Code": code,
  "Epochs": `${epochs.length}, from ${days.at(0)} to ${days.at(-1)}`,
  "Worked example": example.time,
  "Approximate position (m)": approximate,
  "Ranges without a healthy ephemeris": [...noEphemeris].map(([sat, n]) =>
    `${sat}: ${n}`
  ).join(", ") || "none",
});

// %% [markdown]
// ## Steps 1–4: when did the signal leave?
//
// A pseudorange is the receiver's clock at reception minus the satellite's clock at transmission, times
// $c$. So it gives the transmission time on the satellite's clock exactly, however wrong the receiver's
// clock is. The broadcast polynomial then turns that into GPS time.
//
// $$
// \Delta t = P / c, \qquad \tilde t^s = \tilde t_A - \Delta t, \qquad
// \delta t^s = a_{f0} + a_{f1}(\tilde t^s - t_{oc}) + a_{f2}(\tilde t^s - t_{oc})^2 - T_{GD}, \qquad
// t^s = \tilde t^s - \delta t^s
// $$
//
// The tables give times as seconds of the GPS week.

// %%
function departure(tag: Time, { P, orbit }: Range) {
  const travel = P / c; // 1
  const nominal = tag.plus(-travel); // 2
  const age = nominal.since(orbit.toc);
  const tgd = settings.groupDelay ? orbit.groupDelays[0] : 0;
  const clock = orbit.af0 + orbit.af1 * age + orbit.af2 * age ** 2 - tgd; // 3
  return { travel, nominal, tgd, clock, sent: nominal.plus(-clock) }; // 4
}

/** A table with a row for each satellite of the worked example. */
function showSteps<Item>(
  caption: string,
  items: Item[],
  digits: Record<string, number>,
  row: (item: Item) => object,
) {
  display(items.map(row), { caption, digits });
}

const MICRO = 1e6;
showSteps("Steps 1–4", example.ranges, {
  "P (m)": 3,
  "Δt (s)": 9,
  "nominal (s)": 7,
  "δt (µs)": 6,
  "tˢ (s)": 7,
}, (range) => {
  const { travel, nominal, clock, sent } = departure(example.time, range);
  return {
    "sat": range.orbit.sat,
    "P (m)": range.P,
    "Δt (s)": travel,
    "nominal (s)": nominal.secondOfWeek(),
    "δt (µs)": clock * MICRO,
    "tˢ (s)": sent.secondOfWeek(),
  };
});

// %% [markdown]
// ## Steps 5–6: relativity
//
// On an eccentric orbit a clock runs slow near perigee and fast near apogee. The correction needs the
// eccentric anomaly $E_k$, found by putting Kepler's equation into itself until it settles.
//
// $$
// M_k = M_0 + \left(\sqrt{\mu / A^3} + \Delta n\right) t_k, \qquad E_k = M_k + e \sin E_k, \qquad
// \Delta t_r = F e \sqrt{A} \sin E_k
// $$

// %%
const F = -4.442807633e-10;

function anomaly(orbit: KeplerianEphemeris, time: Time) {
  const tk = time.since(orbit.toe);
  const M = orbit.m0 + (Math.sqrt(GPS_CONSTANTS.gm / orbit.sqrtA ** 6) + orbit.deltaN) * tk;
  let E = M, turns = 0;
  for (let before = Infinity; Math.abs(E - before) >= 1e-13 && turns < 50; turns++) {
    [before, E] = [E, M + orbit.e * Math.sin(E)];
  }
  return { tk, M, E, turns, relativity: F * orbit.e * orbit.sqrtA * Math.sin(E) };
}

showSteps("Steps 5–6", example.ranges, {
  "tk (s)": 6,
  "M (rad)": 9,
  "E (rad)": 9,
  "Δtr (ns)": 4,
  "δt (µs)": 6,
}, (range) => {
  const { sent, clock } = departure(example.time, range);
  const { tk, M, E, turns, relativity } = anomaly(range.orbit, sent);
  return {
    "sat": range.orbit.sat,
    "tk (s)": tk,
    "M (rad)": M,
    "E (rad)": E,
    turns,
    "Δtr (ns)": relativity * 1e9,
    "δt (µs)": (clock + relativity) * MICRO,
  };
});

// %% [markdown]
// ## Steps 7–8: where was the satellite?
//
// At the corrected time, the ellipse gives the argument of latitude $\Phi_k$. Three pairs of harmonic
// terms correct it, the radius and the inclination, mostly for the Earth's flattening.
//
// $$
// u_k = \Phi_k + c_{us}\sin 2\Phi_k + c_{uc}\cos 2\Phi_k, \qquad
// r_k = A(1 - e\cos E_k) + c_{rs}\sin 2\Phi_k + c_{rc}\cos 2\Phi_k
// $$
//
// $$
// i_k = i_0 + \dot\imath\,t_k + c_{is}\sin 2\Phi_k + c_{ic}\cos 2\Phi_k, \qquad
// \Omega_k = \Omega_0 + (\dot\Omega - \dot\Omega_e)\,t_k - \dot\Omega_e\,t_{oe}
// $$

// %%
function satelliteAt(tag: Time, range: Range) {
  const { orbit, P } = range, { e } = orbit;
  const first = departure(tag, range);
  const sent = first.nominal.plus(-first.clock - anomaly(orbit, first.sent).relativity); // 5, 6
  const { tk, E, relativity } = anomaly(orbit, sent); // 7
  const nu = Math.atan2(Math.sqrt(1 - e * e) * Math.sin(E), Math.cos(E) - e);
  const phi = nu + orbit.omega, sin2 = Math.sin(2 * phi), cos2 = Math.cos(2 * phi);
  const u = phi + orbit.cus * sin2 + orbit.cuc * cos2;
  const r = orbit.sqrtA ** 2 * (1 - e * Math.cos(E)) + orbit.crs * sin2 + orbit.crc * cos2;
  const i = orbit.i0 + orbit.iDot * tk + orbit.cis * sin2 + orbit.cic * cos2;
  const node = orbit.omega0 + (orbit.omegaDot - EARTH_RATE) * tk -
    EARTH_RATE * orbit.toe.secondOfWeek();
  const [x, y] = [r * Math.cos(u), r * Math.sin(u)];
  const position: Vec3 = [
    x * Math.cos(node) - y * Math.cos(i) * Math.sin(node),
    x * Math.sin(node) + y * Math.cos(i) * Math.cos(node),
    y * Math.sin(i),
  ];
  const clock = first.clock + relativity; // 8
  return { ...first, sat: orbit.sat, orbit, P, sent, nu, phi, u, r, i, node, position, clock };
}
type Satellite = ReturnType<typeof satelliteAt>;

const satellites = example.ranges.map((range) => satelliteAt(example.time, range));
showSteps(
  "Step 7: in the orbit (rad, m)",
  satellites,
  { ν: 9, Φ: 9, u: 9, r: 3, i: 9, Ω: 9 },
  (s) => (
    { sat: s.sat, ν: s.nu, Φ: s.phi, u: s.u, r: s.r, i: s.i, Ω: s.node }
  ),
);
showSteps("Steps 7–8: Earth-fixed (m)", satellites, { X: 3, Y: 3, Z: 3, "δt (µs)": 6 }, (s) => (
  { sat: s.sat, X: s.position[0], Y: s.position[1], Z: s.position[2], "δt (µs)": s.clock * MICRO }
));
check(
  "Each satellite's position",
  satellites.map(({ position }) => position),
  satellites.map(({ orbit, sent }) => broadcast.evaluate(orbit, sent).position),
  1e-3,
);

// %% [markdown]
// ## Steps 9–13: the observation equations
//
// The source leaves the choice of troposphere $T$ and ionosphere $I$ open, and its results use neither.
// While the signal travels the Earth turns, and carries the receiver with it:
//
// $$
// \rho_0 = \sqrt{(X^s - X_0 + \dot\Omega_e Y_0 \Delta t)^2 + (Y^s - Y_0 - \dot\Omega_e X_0 \Delta t)^2 + (Z^s - Z_0)^2}
// $$
//
// What the approximate position leaves unexplained is $L$. Each row of $A$ says how that range changes
// with the three coordinates and with the receiver's clock.
//
// $$
// L = P - \rho_0 + c\,\delta t^s - I - T, \qquad
// A = \left[-\frac{X^s - X_0}{\rho_0},\; -\frac{Y^s - Y_0}{\rho_0},\; -\frac{Z^s - Z_0}{\rho_0},\; 1\right]
// $$

// %%
function equations(tag: Time, sky: Satellite[], guess: Vec3) {
  const [X0, Y0, Z0] = guess, site = new Site(guess);
  // From a guess far from the ground, such as the Earth's centre, elevations mean nothing yet.
  const grounded = Math.abs(site.geodetic.height) < 100e3;
  return sky.flatMap(({ sat, P, travel, clock, position }) => {
    const look = site.lookAt(position), [X, Y, Z] = position;
    if (grounded && settings.maskDeg > 0 && degrees(look.elevation) < settings.maskDeg) return [];
    const T = grounded && settings.troposphere ? mopsDelay(site.geodetic, tag, look.elevation) : 0; // 9
    const I = grounded && settings.ionosphere
      ? klobucharDelay(klobuchar!, tag, site.geodetic, look)
      : 0; // 10
    const turn = EARTH_RATE * travel;
    const rho = norm([X - X0 + turn * Y0, Y - Y0 - turn * X0, Z - Z0]); // 11
    const L = P - rho + c * clock - I - T; // 12
    const A = [-(X - X0) / rho, -(Y - Y0) / rho, -(Z - Z0) / rho, 1]; // 13
    return { sat, elevation: degrees(look.elevation), T, I, rho, L, A };
  });
}

const firstPass = equations(example.time, satellites, approximate);
showSteps(
  "Steps 9–13 at the approximate position (degrees, m)",
  firstPass,
  { elevation: 1, T: 3, I: 3, "ρ₀": 3, L: 3, aX: 6, aY: 6, aZ: 6 },
  ({ sat, elevation, T, I, rho, L, A }) => ({
    sat,
    elevation,
    T,
    I,
    "ρ₀": rho,
    L,
    aX: A[0],
    aY: A[1],
    aZ: A[2],
  }),
);

// %% [markdown]
// ## Steps 14–16: solve, update, repeat
//
// $$
// Q = (A^T A)^{-1}, \qquad \hat X = Q A^T L, \qquad v = A \hat X - L, \qquad
// s_0 = \sqrt{\frac{v^T v}{n - 4}}, \qquad s_X = s_0 \sqrt{Q_{11}}
// $$
//
// The source repeats until $v^T v$ changes by less than $10^{-5}$. With four satellites $v$ is zero from
// the first pass on, however poor the guess, so the loop below also waits for the step to vanish.

// %%
function solve(tag: Time, sky: Satellite[], start: Vec3) {
  const passes = [];
  for (let position = start, before = Infinity; passes.length < 20;) {
    const system = equations(tag, sky, position);
    if (system.length < 4) return undefined;
    const fit = leastSquares({
      design: system.map(({ A }) => A),
      observed: system.map(({ L }) => L),
    }); // 14
    const [dX, dY, dZ, clock] = fit.state;
    position = add(position, [dX, dY, dZ]); // 15
    const vtv = fit.residuals.reduce((sum, v) => sum + v * v, 0);
    passes.push({ ΔX: dX, ΔY: dY, ΔZ: dZ, "cδt": clock, "vᵀv": vtv });
    if (Math.abs(vtv - before) < 1e-5 && norm([dX, dY, dZ]) < 1e-3) { // 16
      const Q = fit.covariance, sigma = Q.map((row, k) => fit.unitSigma * Math.sqrt(row[k]));
      const pdop = Math.sqrt(Q[0][0] + Q[1][1] + Q[2][2]);
      return { position, clock, sigma, pdop, passes, system, fit };
    }
    before = vtv;
  }
}

const worked = solve(example.time, satellites, approximate);
if (!worked) {
  throw new DataError(
    `${example.time} has no solution above ${settings.maskDeg}°. Lower maskDeg or set epoch.`,
  );
}
display(worked.passes, { caption: "Each pass (m)", digits: 6 });
display(worked.fit.covariance.map(([X, Y, Z, clock]) => ({ X, Y, Z, "cδt": clock })), {
  caption: "The cofactor matrix Q",
  digits: 6,
});
display({
  "X, Y, Z (m)": worked.position.map((value) => value.toFixed(3)),
  "Their standard deviations (m)": worked.sigma.slice(0, 3).map((value) => value.toFixed(3)),
  "Receiver clock (µs)": (worked.clock / c * MICRO).toFixed(4),
  "s₀ (m)": worked.fit.unitSigma.toFixed(3),
  "PDOP": worked.pdop.toFixed(3),
  "Passes needed from the Earth's centre": solve(example.time, satellites, [0, 0, 0])?.passes
    .length,
});

// %% [markdown]
// ## Every epoch
//
// The same sixteen steps, each epoch on its own. The course has no test for a faulty range: a large
// `s0` is the only sign of one.

// %%
const fixes = epochs.flatMap(({ time, ranges }) => {
  const fix = solve(time, ranges.map((range) => satelliteAt(time, range)), approximate);
  return fix ? { time, ...fix } : [];
});
if (fixes.length < epochs.length) {
  warn(
    `${
      epochs.length - fixes.length
    } epochs have fewer than four usable satellites, or did not converge.`,
  );
}
const solution = aq.from(
  fixes.map(({ time, position: [x, y, z], sigma, clock, pdop, system, fit }) => ({
    time: time.iso(),
    x,
    y,
    z,
    ...Object.fromEntries(
      [..."xyz"].map((axis, k) => [`sigma_${axis}`, fit.redundancy > 0 ? sigma[k] : null]),
    ),
    clock: clock / c,
    satellites: system.length,
    pdop,
    s0: fit.redundancy > 0 ? fit.unitSigma : null,
  })),
);
result("solution", solution, {
  caption: "The antenna at each epoch (m, s)",
  digits: { x: 3, y: 3, z: 3, sigma_x: 3, sigma_y: 3, sigma_z: 3, clock: 9, pdop: 2, s0: 2 },
  rows: 9,
});

// %% [markdown]
// To judge these positions we need a better one. The reference here is the mean of the library's default
// solution, which removes the ionosphere with a second frequency where there is one, models the
// troposphere, and weights by elevation. The file's header would not do: it is often metres out.

// %%
function library(options: SppOptions) {
  const without: RangeTerm[] = ["eccentricity", ...options.without ?? []];
  const { ionosphere } = inputs.corrections;
  return singlePointPositions(observations, broadcast, {
    sats: "G",
    ionosphere,
    ...options,
    without,
  });
}

const best = library({ faultExclusion: true });
if (!best.final) throw new DataError("The library finds no epoch at which these ranges agree.");
const [xMean, yMean, zMean] = [best.columns.x, best.columns.y, best.columns.z].map((column) =>
  summarize(column).mean
);
const reference = new Site([xMean, yMean, zMean]);
display(timeSeries(
  aq.from(fixes.map(({ time, position }) => {
    const [east, north, up] = reference.toLocal(position);
    return { time: time.iso(), east, north, up };
  })),
  {
    title: "The sixteen steps, minus the reference",
    value: ["east", "north", "up"],
    label: "Difference (m)",
  },
));

// %%
const firstHour = days.filter((time) =>
  time.since(example.time) >= 0 && time.since(example.time) <= 3600
);
display(skyPlot(broadcast.states(firstHour, satellites.map(({ sat }) => sat)), reference, {
  title: "The worked example's satellites over the next hour",
}));

// %% [markdown]
// Residuals show what the model lacks. An atmosphere left in the ranges lengthens the low ones most. The
// fit absorbs much of that by raising the receiver and its clock, and the rest bends this cloud.

// %%
const stride = Math.ceil(fixes.length / 120);
const residuals = fixes.filter((_, k) => k % stride === 0).flatMap(({ system, fit }) =>
  system.map(({ elevation }, k) => ({ elevation, residual: fit.residuals[k] }))
);
display(chart({
  title: "Residuals against elevation",
  x: { label: "Elevation (degrees)", grid: true, domain: [0, 90] },
  y: { label: "Measured minus fitted range (m)", grid: true, nice: true },
  marks: [
    Plot.ruleY([0]),
    Plot.dot(residuals, {
      x: "elevation",
      y: "residual",
      r: 1.5,
      fill: "currentColor",
      fillOpacity: 0.5,
    }),
  ],
}));

// %% [markdown]
// ## What the simplifications cost
//
// The library's solver, first with the course's settings and then with one improvement after another.
// The Klobuchar row needs its coefficients in the navigation file, and the course's file has none.
// The last row is the reference itself, so its mean is zero by construction and only its scatter counts.

// %%
const course: SppOptions = { code, weights: "equal", maskDeg: -90, faultExclusion: false };
const variants: [string, SppOptions][] = [
  ["The course's settings", { ...course, without: ["troposphere", "ionosphere"] }],
  ["+ troposphere", { ...course, without: ["ionosphere"] }],
  ...klobuchar ? [["+ Klobuchar ionosphere", course] as [string, SppOptions]] : [],
  ["+ 10° mask and weights", { code, faultExclusion: true }],
];
const runs = [
  ...variants.map(([name, options]) => [name, library(options)] as const),
  ["+ second frequency", best] as const,
];
result(
  "models",
  aq.from(runs.map(([model, series]) => {
    const { count, bias: [east, north, up], rmsHorizontal, rms3d } = measuredAccuracy(
      series.positions,
      reference,
    );
    return { model, epochs: count, east, north, up, rms_horizontal: rmsHorizontal, rms_3d: rms3d };
  })),
  {
    caption: "Mean and RMS difference from the reference (m)",
    digits: { east: 2, north: 2, up: 2, rms_horizontal: 2, rms_3d: 2 },
    key: true,
  },
);

// %% [markdown]
// ## Published beside reproduced
//
// The course's result sheet gives the first epoch's satellites and three positions, to the millimetre.
// It can be tested only on the course's own files and settings.

// %%
type Sheet = Record<string, number> & { time: string; sat: string };
const sheetSatellites = rows<Sheet>(publishedTable("horemuz-first-epoch"));
const sheetPositions = rows<Sheet>(publishedTable("horemuz-solution"));
const sheetEpoch = epochs.find(({ time }) => time.iso() === sheetSatellites[0].time);
const courseSettings = code === "P1" && settings.maskDeg === 0 && settings.groupDelay &&
  !settings.troposphere && !settings.ionosphere;
const testable = courseSettings &&
  sheetEpoch?.ranges.some(({ P }) => P === sheetSatellites[0].pseudorange);

const ourSatellites = testable
  ? sheetEpoch!.ranges.map((range) => satelliteAt(sheetEpoch!.time, range))
  : [];
const ourEquations = testable ? equations(sheetEpoch!.time, ourSatellites, approximate) : [];
const ourPositions = rows<Sheet>(solution);
const satelliteGaps = sheetSatellites.map((row) => {
  const own = ourSatellites.find(({ sat }) => sat === row.sat);
  const { rho = NaN, L = NaN } = ourEquations.find(({ sat }) => sat === row.sat) ?? {};
  const [x, y, z] = own?.position ?? [NaN, NaN, NaN];
  // The sheet prints the clock before the group delay is taken off.
  const clock = own ? own.clock + own.tgd - row.clock_without_tgd : NaN;
  return {
    sat: row.sat,
    x: x - row.x,
    y: y - row.y,
    z: z - row.z,
    clock: c * clock,
    rho0: rho - row.rho0,
    L: L - row.l,
  };
});
const COMPARED = ["x", "y", "z", "sigma_x", "sigma_y", "sigma_z"];
const positionGaps = sheetPositions.map((row) => {
  const own = ourPositions.find(({ time }) => time === row.time);
  return {
    time: row.time,
    ...Object.fromEntries(COMPARED.map((name) => [name, (own?.[name] ?? NaN) - row[name]])),
  };
});
display(sheetPositions, { caption: "The course's positions (m)", digits: 3, fromData: false });
if (testable) {
  display(satelliteGaps, { caption: "Satellites: this run minus the sheet (m)", digits: 4 });
  display(positionGaps, { caption: "Positions: this run minus the sheet (m)", digits: 4 });
}

function claim(what: string, gaps: object[], names: string[], limitMm: number) {
  const largest = 1000 *
    Math.max(...gaps.flatMap((gap) => names.map((name) => Math.abs((gap as Sheet)[name]))));
  return {
    claim: what,
    published: `the sheet, within ${limitMm} mm`,
    reproduced: testable ? `${largest.toFixed(1)} mm at most` : "–",
    holds: testable ? largest <= limitMm : null,
  };
}

result(
  "verdicts",
  verdicts([
    claim("Satellite coordinates at the first epoch", satelliteGaps, ["x", "y", "z"], 2),
    claim("Satellite clocks, as ranges", satelliteGaps, ["clock"], 2),
    claim("Approximate ranges and the vector L", satelliteGaps, ["rho0", "L"], 2),
    claim("Receiver coordinates at three epochs", positionGaps, COMPARED.slice(0, 3), 5),
    claim("Their standard deviations", positionGaps, COMPARED.slice(3), 5),
  ]),
  { caption: "Horemuž's result sheet beside this run", key: true },
);

// %% [markdown]
// ## Where the source is approximate or silent
//
// - Step 11 turns the Earth through $\dot\Omega_e P / c$, but $P$ also holds both clock errors. Each
//   millisecond of them moves a receiver by up to half a metre. The library turns the Earth by the true
//   travel time, and the cell below shows that this is the whole difference between the two.
// - The test of step 16 can stop too soon with exactly four satellites.
// - Steps 9 and 10 need the receiver's position but stand outside the loop. Here they are inside it, so
//   that a file without an approximate position works too.
// - Equation 17 defines $v$ as $L - A X$, and equation 24 as $A \hat X - L$. Only $v^T v$ is used.

// %%
const off: RangeTerm[] = (["troposphere", "ionosphere", "groupDelay"] as const).filter((term) =>
  !settings[term]
);
const alike = library({ ...course, maskDeg: settings.maskDeg || -90, without: [...off, "shapiro"] })
  .position(allEpochs.indexOf(example));
const trueTravel = satellites.map((s) => ({
  ...s,
  travel: distance(s.position, worked.position) / c,
}));
const mended = solve(example.time, trueTravel, approximate);
if (alike && mended) {
  const fromAlike = ({ position }: typeof worked) =>
    new Site(alike).toLocal(position).map((value) => value.toFixed(3));
  display({ "As published": fromAlike(worked), "With the true travel time": fromAlike(mended) }, {
    caption: "The sixteen steps minus the library: east, north, up (m)",
  });
}

// %% [markdown]
// ## What to try next
//
// - Set `troposphere` and `ionosphere` to true. Which coordinate moves, and what happens to the residuals?
// - Raise `maskDeg` to 15, then 30. `s0` falls and the PDOP rises: where is the position best?
// - In step 11, set `turn` to zero. The receiver should move some tens of metres east.
// - Run it on another station with `--data day-2020-177`, or try `orbitbook spp` on the same files for
//   all constellations, velocities and fault exclusion.
