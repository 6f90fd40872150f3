// %% [markdown]
// # A GPS position in sixteen steps
//
// How does a receiver get from a dozen pseudoranges and a navigation message to a place, and how good is
// that place? Horemuž (*GPS single point positioning algorithm*, KTH Royal Institute of Technology) lays it
// out as sixteen steps, and his course publishes the values that students should find on the way. The
// course uses the P1 code, every satellite with equal weight, the group delay, and no atmosphere.

// %%
import {
  add,
  atMost,
  chart,
  check,
  claim,
  DataError,
  degrees,
  display,
  distance,
  dot,
  draw,
  EARTH_RATE,
  explore,
  GPS_CONSTANTS,
  isKeplerian,
  type KeplerianEphemeris,
  klobucharDelay,
  leastSquares,
  md,
  measuredAccuracy,
  mopsDelay,
  norm,
  parameters,
  Plot,
  publishedTable,
  type RangeTerm,
  result,
  rows,
  scale,
  singlePointPositions,
  Site,
  skyPlot,
  SPEED_OF_LIGHT as c,
  sppInputs,
  type SppOptions,
  studyData,
  subtract,
  summarize,
  type Time,
  timeSeries,
  unit,
  type Vec3,
  verdicts,
  warn,
  where,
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
const data = await studyData({
  dataset: "kth-spp-2004",
  needs: ["observations", "broadcast"],
  systems: ["G"],
  station: "ALGO00CAN",
});
void data.chooseDays(["observations", "broadcast"], "G");
const navigationFiles = data.files("rinex-nav");
// Copies of one file count once, and consecutive files of a station are joined.
const inputs = sppInputs([...data.files("rinex-obs"), ...navigationFiles], {
  station: settings.station || undefined,
});
inputs.warnings.forEach((message) => warn(message));
const { observations, corrections: { ionosphere } } = inputs;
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

/** The library's solver. As in the course, it gives the antenna, not the marker below it. */
function library({ without = [], ...options }: SppOptions) {
  const antenna: SppOptions = { ...options, without: ["eccentricity", ...without] };
  return singlePointPositions(observations, broadcast, { sats: "G", ionosphere, ...antenna });
}

// %% [markdown]
// ## The answer
//
// The library's solver, first with the course's settings and then with one improvement after another. The
// last is the reference: its mean stands for the antenna's true place, since a file's header is often
// metres out. So the last row's mean is zero by construction, and only its scatter counts.

// %%
const course: SppOptions = { code, weights: "equal", maskDeg: -90, faultExclusion: false };
const best = library({ faultExclusion: true });
if (!best.final) throw new DataError("The library finds no epoch at which these ranges agree.");
const runs = {
  "The course's settings": library({ ...course, without: ["troposphere", "ionosphere"] }),
  "+ troposphere": library({ ...course, without: ["ionosphere"] }),
  // The course's own navigation file has no coefficients for this.
  ...klobuchar && { "+ Klobuchar ionosphere": library(course) },
  "+ 10° mask and weights": library({ code, faultExclusion: true }),
  "+ second frequency": best,
};
const meanOf = (axis: "x" | "y" | "z") => summarize(best.columns[axis]).mean;
const reference = new Site([meanOf("x"), meanOf("y"), meanOf("z")]);
const models = Object.entries(runs).map(([model, { positions }]) => {
  const { count, bias, rmsHorizontal, rms3d } = measuredAccuracy(positions, reference);
  const [east, north, up] = bias;
  return { model, epochs: count, east, north, up, rms_horizontal: rmsHorizontal, rms_3d: rms3d };
});

const [plain, withAir] = models, m = (metres: number) => `${Math.abs(metres).toFixed(1)} m`;
const count = `${plain.epochs} ${data.synthetic ? "simulated " : ""}epochs`;
display(
  md`With the course's settings, ${count} give the antenna to **${m(plain.rms_horizontal)}** RMS
  across the ground and **${m(plain.rms_3d)}** in 3D. The mean height is ${m(plain.up)} too
  ${plain.up > 0 ? "high" : "low"}. An uncorrected atmosphere lengthens low ranges most, and the fit
  answers by raising the receiver. Modelling the troposphere makes the 3D figure
  **${m(withAir.rms_3d)}**.`,
  { lead: true },
);
const tracksOf = (["The course's settings", "+ troposphere"] as const)
  .flatMap((model) => rows(runs[model].table(reference)).map((row) => ({ ...row, model })));
display(
  timeSeries(tracksOf, {
    title: "Position minus the reference",
    value: ["east", "north", "up"],
    label: ["East (m)", "North (m)", "Up (m)"],
    by: "model",
    panels: true,
  }),
  { lead: true },
);
result("models", models, {
  caption: "Mean and RMS difference from the reference (m)",
  digits: { east: 2, north: 2, up: 2, rms_horizontal: 2, rms_3d: 2 },
  key: true,
});

// %% [markdown]
// ## What an epoch holds
//
// A pseudorange $P$ to each satellite, and that satellite's broadcast ephemeris. From here on everything is
// done by hand, with the parameters at the top.

// %%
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
    `Of the ${epochs.length} epochs, none from index ${settings.epoch} on has four GPS satellites ` +
      `with ${code} and a healthy ephemeris. Check that the files are of the same day.`,
  );
}
const approximate: Vec3 = observations.station.approximatePosition ?? [0, 0, 0];
display({
  "Observations": `${code} of ${inputs.used.observations}`,
  "Worked example": example.time,
  "Approximate position (m)": approximate,
  "Ranges without a healthy ephemeris": [...noEphemeris].map((gap) => gap.join(": ")).join(", ") ||
    "none",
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

display(
  example.ranges.map((range) => {
    const { travel, nominal, clock, sent } = departure(example.time, range);
    const times = { nominal: nominal.secondOfWeek(), "δt": clock, "tˢ": sent.secondOfWeek() };
    return { sat: range.orbit.sat, P: range.P, "Δt": travel, ...times };
  }),
  { caption: "Steps 1–4 (m and s)", digits: { P: 3, "Δt": 9, nominal: 7, "δt": 12, "tˢ": 7 } },
);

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

display(
  example.ranges.map((range) => {
    const { sent, clock } = departure(example.time, range),
      { relativity, ...kepler } = anomaly(range.orbit, sent);
    return { sat: range.orbit.sat, ...kepler, "Δtr": relativity, "δt": clock + relativity };
  }),
  { caption: "Steps 5–6 (s and rad)", digits: { tk: 6, M: 9, E: 9, "Δtr": 13, "δt": 12 } },
);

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
display(
  satellites.map(({ sat, nu, phi, u, r, i, node }) => ({ sat, ν: nu, Φ: phi, u, r, i, Ω: node })),
  {
    caption: "Step 7: in the orbit (rad and m)",
    digits: { ν: 9, Φ: 9, u: 9, r: 3, i: 9, Ω: 9 },
  },
);
display(satellites.map(({ sat, position: [X, Y, Z], clock }) => ({ sat, X, Y, Z, "δt": clock })), {
  caption: "Steps 7–8: Earth-fixed (m and s)",
  digits: { X: 3, Y: 3, Z: 3, "δt": 12 },
});
check(
  "Each satellite's position, and its clock as a range,",
  satellites.map(({ position, clock, tgd }) => [...position, c * (clock + tgd)]),
  satellites.map(({ orbit, sent }) => broadcast.evaluate(orbit, sent)).map((
    { position, clock },
  ) => [...position, c * clock]),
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
//
// That is the source's equation 12. Its equation 10 is the exact derivative, which also has terms in the
// Earth's turn. The option `exact` puts them in, to see whether they are as negligible as it says.

// %%
type Model = { maskDeg?: number; troposphere?: boolean; ionosphere?: boolean; exact?: boolean };

function equations(tag: Time, sky: Satellite[], guess: Vec3, model: Model) {
  const [X0, Y0, Z0] = guess, site = new Site(guess);
  // From a guess far from the ground, such as the Earth's centre, elevations mean nothing yet.
  const { maskDeg, troposphere, ionosphere } = Math.abs(site.geodetic.height) < 100e3
    ? model
    : {} as Model;
  return sky.flatMap(({ sat, P, travel, clock, position }) => {
    const look = site.lookAt(position), [X, Y, Z] = position, elevation = degrees(look.elevation);
    if (maskDeg && elevation < maskDeg) return [];
    const T = troposphere ? mopsDelay(site.geodetic, tag, look.elevation) : 0; // 9
    const I = ionosphere ? klobucharDelay(klobuchar!, tag, site.geodetic, look) : 0; // 10
    const turn = EARTH_RATE * travel, extra = model.exact ? turn : 0;
    const rho = norm([X - X0 + turn * Y0, Y - Y0 - turn * X0, Z - Z0]); // 11
    const L = P - rho + c * clock - I - T; // 12
    const aX = -(X - X0 + extra * (Y - extra * X0)) / rho,
      aY = -(Y - Y0 - extra * (X + extra * Y0)) / rho;
    return { sat, elevation, T, I, rho, L, aX, aY, aZ: -(Z - Z0) / rho }; // 13
  });
}

display(equations(example.time, satellites, approximate, settings), {
  caption: "Steps 9–13 at the approximate position (degrees and m)",
  digits: { elevation: 1, T: 3, I: 3, rho: 3, L: 3, aX: 6, aY: 6, aZ: 6 },
});
const [bare, corrected] = [{}, { troposphere: true, ionosphere: klobuchar !== undefined }]
  .map((model) => equations(example.time, satellites, reference.position, model));
const shortening = corrected.map(({ L }, k) => bare[k].L - L);
check("What the atmosphere takes off L", shortening, corrected.map(({ T, I }) => T + I), 1e-6);
const moved = (by: Vec3) =>
  equations(example.time, satellites, add(approximate, by), { exact: true });
const nudges: Vec3[] = [[100, 0, 0], [0, 100, 0], [0, 0, 100]];
const slopes = satellites.map((_, k) =>
  nudges.map((by) => (moved(by)[k].rho - moved(scale(by, -1))[k].rho) / 200)
);
const design = moved([0, 0, 0]).map(({ aX, aY, aZ }) => [aX, aY, aZ]);
check("Equation 10, against differences of ρ,", design, slopes, 1e-9);

// %% [markdown]
// ## Steps 14–16: solve, update, repeat
//
// $$
// Q = (A^T A)^{-1}, \qquad \hat X = Q A^T L, \qquad v = A \hat X - L, \qquad
// s_0 = \sqrt{\frac{v^T v}{n - 4}}, \qquad s_X = s_0 \sqrt{Q_{11}}
// $$
//
// The source repeats until $v^T v$ changes by less than $10^{-5}$. For this test it takes $v$ after step 13,
// *before* the solve: what the position and clock found so far leave unexplained. The $v$ after the solve
// would not do, for with four satellites it is zero however poor the guess.

// %%
function solve(tag: Time, sky: Satellite[], model: Model = settings, position = approximate) {
  const passes = [];
  for (let clock = 0, before = Infinity; passes.length < 20;) {
    const system = equations(tag, sky, position, model);
    if (system.length < 4) return undefined;
    const vtv = system.reduce((sum, { L }) => sum + (L - clock) ** 2, 0);
    const design = system.map(({ aX, aY, aZ }) => [aX, aY, aZ, 1]);
    const fit = leastSquares({ design, observed: system.map(({ L }) => L) }); // 14
    const [dX, dY, dZ] = fit.state;
    [position, clock] = [add(position, [dX, dY, dZ]), fit.state[3]]; // 15
    passes.push({ "vᵀv": vtv, ΔX: dX, ΔY: dY, ΔZ: dZ, "cδt": clock });
    if (Math.abs(vtv - before) < 1e-5) { // 16
      const Q = fit.covariance, s0 = fit.redundancy > 0 ? fit.unitSigma : null;
      const sigma = Q.map((row, k) => s0 && s0 * Math.sqrt(row[k]));
      const pdop = Math.sqrt(Q[0][0] + Q[1][1] + Q[2][2]);
      return { position, clock, s0, sigma, pdop, passes, system, fit };
    }
    before = vtv;
  }
}

const worked = solve(example.time, satellites);
if (!worked) {
  throw new DataError(
    `${example.time} has no solution above the mask. Lower maskDeg or set epoch.`,
  );
}
display(worked.passes, { caption: "Each pass (m)", digits: 6 });
display(worked.fit.covariance.map(([X, Y, Z, clock]) => ({ X, Y, Z, "cδt": clock })), {
  caption: "The cofactor matrix Q",
  digits: 6,
});
const fromCentre = solve(example.time, satellites, settings, [0, 0, 0]);
const toMm = (metres: number | null) => metres?.toFixed(3) ?? "–";
display({
  "X, Y, Z (m)": worked.position.map(toMm),
  "Their standard deviations (m)": worked.sigma.slice(0, 3).map(toMm),
  "Receiver clock (µs)": (1e6 * worked.clock / c).toFixed(4),
  "s₀ (m)": toMm(worked.s0),
  "PDOP": worked.pdop.toFixed(3),
  "Passes needed from the Earth's centre": fromCentre?.passes.length,
});

// %% [markdown]
// Step 11 turns the Earth for the time $P/c$, which the source calls accurate enough. But $P$ also holds
// both clock errors, and each millisecond of them moves a receiver by up to half a metre. The library turns
// the Earth for the true travel time, and that is the whole difference between the two.

// %%
const without: RangeTerm[] = ["troposphere", "ionosphere", "shapiro"];
if (!settings.groupDelay) without.push("groupDelay");
const alike = library({ ...course, without }), index = allEpochs.indexOf(example);
const theirs = alike.position(index), asPublished = solve(example.time, satellites, {});
if (theirs && asPublished) {
  const [east, north, up] = new Site(theirs).toLocal(asPublished.position);
  display([{ east, north, up }], { caption: "The sixteen steps minus the library (m)", digits: 3 });
  const travelled = satellites.map((s) => ({ ...s, travel: distance(s.position, theirs) / c }));
  const { position, pdop, s0, sigma } = solve(example.time, travelled, {})!;
  const { columns } = alike, allowed = Math.ceil(pdop + 1) / 1000;
  check("With the true travel time, the position", position, theirs, allowed);
  check("The PDOP", pdop, columns.pdop[index], allowed);
  // The library's deviations are for ranges of an assumed accuracy, so only their ratios compare.
  const shape = unit([columns.sigma_x[index], columns.sigma_y[index], columns.sigma_z[index]]);
  if (s0) check("Each standard deviation", sigma.slice(0, 3), scale(shape, s0 * pdop), allowed);
}

// %% [markdown]
// ## Which satellites to trust
//
// Low satellites carry the most atmosphere, but they also fix the height. Raise the mask, and watch
// the height's error and the PDOP. Then lower it again, and correct the troposphere instead.

// %%
explore({
  maskDeg: { value: 10, min: 0, max: 45, step: 1, label: "Elevation mask (°)" },
  troposphere: { value: false, label: "Correct the troposphere" },
}, (model) => {
  const fix = solve(example.time, satellites, model);
  const [east, north, up] = fix ? reference.toLocal(fix.position).map((m) => m.toFixed(1)) : [];
  const outcome = fix
    ? md`${fix.system.length} are in use, and the PDOP is ${fix.pdop.toFixed(1)}.
      The error is ${east} m east, ${north} m north and **${up} m** up.`
    : md`Fewer than four are left, so there is no position.`;
  const sky = skyPlot([], {
    title: "The worked example's satellites",
    marks: [
      draw.curve((azimuth) => [azimuth, model.maskDeg], [0, 360], { color: "red", dashed: true }),
      satellites.map(({ sat, position }) => {
        const { azimuth, elevation } = reference.lookAt(position);
        const shape = fix?.system.some((row) => row.sat === sat) ? "dot" : "cross";
        return draw.point([degrees(azimuth), degrees(elevation)], { shape, label: sat });
      }),
    ],
  });
  return [sky, outcome];
}, { name: "sky" });

// %% [markdown]
// ## Every epoch
//
// The same sixteen steps, each epoch on its own. The course has no test for a faulty range: a large
// `s0` is the only sign of one.

// %%
const fixes = epochs.flatMap(({ time, ranges }) => {
  const fix = solve(time, ranges.map((range) => satelliteAt(time, range)));
  return fix ? { time, ranges, ...fix } : [];
});
const unsolved = epochs.length - fixes.length;
if (unsolved > 0) {
  warn(`${unsolved} epochs have fewer than four usable satellites, or did not converge.`);
}
const solution = fixes.map((
  { time, position: [x, y, z], sigma: [sigma_x, sigma_y, sigma_z], ...fix },
) => ({
  ...{ time: time.iso(), x, y, z, sigma_x, sigma_y, sigma_z },
  ...{ clock: fix.clock / c, satellites: fix.system.length, pdop: fix.pdop, s0: fix.s0 },
}));
result("solution", solution, {
  caption: "The antenna at each epoch (m, s)",
  digits: { x: 3, y: 3, z: 3, sigma_x: 3, sigma_y: 3, sigma_z: 3, clock: 9, pdop: 2, s0: 2 },
  rows: 9,
});
const local = fixes.map(({ time, position }) => {
  const [East, North, Up] = reference.toLocal(position);
  return { time: time.iso(), East, North, Up };
});
const title = "The sixteen steps, minus the reference";
display(timeSeries(local, { title, value: ["East", "North", "Up"], label: "Difference (m)" }));

// %% [markdown]
// Residuals show what the model lacks. An atmosphere left in the ranges lengthens the low ones most. The
// fit absorbs much of that by raising the receiver and its clock, and the rest bends this cloud.

// %%
const some = fixes.filter((_, k) => k % Math.ceil(fixes.length / 120) === 0);
const residuals = some.flatMap(({ system, fit }) =>
  system.map(({ elevation }, k) => [elevation, fit.residuals[k]])
);
display(chart({
  title: "Residuals against elevation",
  x: { label: "Elevation (degrees)", grid: true, domain: [0, 90] },
  y: { label: "Measured minus fitted range (m)", grid: true, nice: true },
  marks: [Plot.ruleY([0]), Plot.dot(residuals, { r: 1.5, fill: "currentColor", fillOpacity: 0.5 })],
}));

// %% [markdown]
// ## Published beside reproduced
//
// The course's result sheet gives the first epoch's satellites and three positions, to the millimetre. It
// can be tested only on the course's own files and settings. The largest difference counts within 2 mm.

// %%
type Row = Record<string, number> & { time: string; sat: string };
const [sheetSatellites, sheetPositions] = ["first-epoch", "solution"]
  .map((name) => rows<Row>(publishedTable(`horemuz-${name}`)));
display(sheetPositions, { caption: "The course's positions (m)", digits: 3, fromData: false });

const first = fixes.find(({ time, ranges }) =>
  time.iso() === sheetSatellites[0].time &&
  ranges.some(({ P }) => P === sheetSatellites[0].pseudorange)
);
const courseSettings = code === "P1" && settings.maskDeg === 0 && settings.groupDelay &&
  !settings.troposphere && !settings.ionosphere;
const testable = first && courseSettings;
const satelliteGaps = (testable ? first.ranges : []).map((range) => {
  const own = satelliteAt(first!.time, range),
    sheet = sheetSatellites.find(({ sat }) => sat === own.sat)!;
  const [{ rho, L }] = equations(first!.time, [own], approximate, {});
  const [x, y, z] = subtract(own.position, [sheet.x, sheet.y, sheet.z]);
  // The sheet prints the clock before the group delay is taken off.
  const clock = c * (own.clock + own.tgd - sheet.clock_without_tgd);
  return { sat: own.sat, x, y, z, clock, rho0: rho - sheet.rho0, L: L - sheet.l };
});
const positionGaps = (testable ? sheetPositions : []).flatMap(({ time, ...sheet }) =>
  rows<Row>(where(solution, { time })).map((own) => {
    const gaps = Object.keys(sheet).map((name) => [name, own[name] - sheet[name]]);
    return { time, ...Object.fromEntries(gaps) };
  })
);
if (testable) {
  display(satelliteGaps, { caption: "Satellites: this run minus the sheet (m)", digits: 4 });
  display(positionGaps, { caption: "Positions: this run minus the sheet (m)", digits: 4 });
}
function againstSheet(what: string, gaps: object[], ...names: string[]) {
  const sizes = (gaps as Row[]).flatMap((row) => names.map((name) => 1000 * Math.abs(row[name])));
  return claim(`${what} (mm)`, summarize(sizes).max, atMost(2), { published: "the sheet" });
}

// %% [markdown]
// The text makes three claims of its own, which are tested here on up to 120 of the epochs.
//
// - **Equation 5.** The term $\dot\rho\,\delta t_A$ is "at most about 0.8 m", read as 10% more. That supposes a
//   receiver whose clock stays within a millisecond.
// - **Equation 10.** Its extra terms are negligible, read as moving no position by a millimetre.
// - **Equation 25.** "Usually 4 or 5 iterations" of Kepler's equation reach $10^{-13}$, read as the median.
//   The last turn of the loop only confirms the one before, and the text does not say whether it counts. So
//   there is a verdict only if that makes no difference.

// %%
const tested = some.map(({ time, ranges, position, clock }) => {
  const sky = ranges.map((range) => satelliteAt(time, range));
  const rates = sky.map((s) =>
    dot(broadcast.evaluate(s.orbit, s.sent).velocity, unit(subtract(s.position, position)))
  );
  const exact = solve(time, sky, { ...settings, exact: true });
  return {
    term: Math.max(...rates.map((rate) => Math.abs(rate * clock / c))),
    shift: exact ? 1000 * distance(exact.position, position) : NaN,
    iterations: sky.map(({ orbit, sent }) => anomaly(orbit, sent).turns - 1),
  };
});
const largest = (name: "term" | "shift") => summarize(tested.map((one) => one[name])).max;
const { min, max, median } = summarize(tested.flatMap((one) => one.iterations));
display(md`Kepler's equation took ${min} to ${max} iterations, and one more to confirm them. Each
  gains a factor of about $e$, so the count depends on how eccentric the orbits are.`);

const steered = some.every(({ clock }) => Math.abs(clock / c) <= 1e-3);
const says = (published: string, testable = true) => ({ published, testable });
const eitherWay = says("usually 4 or 5", median > 5 || median + 1 <= 5);
const claims = [
  againstSheet("Satellite coordinates", satelliteGaps, "x", "y", "z"),
  againstSheet("Satellite clocks, as ranges", satelliteGaps, "clock"),
  againstSheet("Approximate ranges and L", satelliteGaps, "rho0", "L"),
  againstSheet("Receiver coordinates", positionGaps, "x", "y", "z"),
  againstSheet("Their standard deviations", positionGaps, "sigma_x", "sigma_y", "sigma_z"),
  claim("Equation 5's term (m)", largest("term"), atMost(0.88), says("up to about 0.8", steered)),
  claim("Equation 10 against 12: position (mm)", largest("shift"), atMost(1), says("negligible")),
  claim("Kepler's iterations, without the last: median", median, atMost(5), eitherWay),
];
result("verdicts", verdicts(claims), { caption: "Horemuž beside this run", key: true });

// %% [markdown]
// ## Notes on the source
//
// We found no error in it.
//
// - **Not stated.** Which $X$ serves in step 16's $v$ before the solve; we take no correction and the last
//   pass's clock. Equations 17 and 24 give $v$ opposite signs, but only $v^T v$ is used.
// - **Our extensions.** Steps 9 and 10 stand inside the loop, so that a file without an approximate position
//   works too. The source leaves their models open.
//
// ## What to try next
//
// - Set `troposphere` and `ionosphere` to true. Which coordinate moves, and what happens to the residuals?
// - Raise `maskDeg` to 15, then 25. `s0` falls and the PDOP rises: where is the position best?
// - In step 11, set `turn` to zero. The receiver should move some tens of metres east, and the check
//   against the library should say so.
// - Run it on another station with `--data day-2020-177`, or try `orbitbook spp` on the same files for
//   all constellations, velocities and fault exclusion.
