// %% [markdown]
// # Lesson 12: Precise point positioning
//
// Codes give metres. The carrier phase is a hundred times finer, and precise orbits and clocks are good
// to centimetres. *Can one receiver, with no base station, find itself to a centimetre? And what must we
// model then that we could ignore before?*
//
// The lesson follows sections 5.5 to 5.7, 6.2 and 6.3.3 of Sanz Subirana, Juan Zornoza and
// Hernández-Pajares (2013), *GNSS Data Processing*, volume I.

// %%
import {
  aq,
  type Axes,
  BiasCatalogue,
  carrierFrequency,
  chart,
  chartTime,
  cross,
  DataError,
  degrees,
  display,
  distance,
  dot,
  exercise,
  inEclipse,
  md,
  measuredAccuracy,
  moonPosition,
  narrowLaneWavelength,
  nominalAttitude,
  numbers,
  oceanLoading,
  PALETTE,
  parameters,
  permanentTide,
  phaseCentrePosition,
  phaseWindUp,
  Plot,
  poleTide,
  positionTable,
  pppInputs,
  type PppOptions,
  precisePointPositions,
  type RangeTerm,
  receiverAntennaRange,
  recentlyEclipsed,
  result,
  rotateZ,
  satelliteAntennaRange,
  scale,
  Site,
  solidTide,
  studyData,
  subtract,
  summarize,
  sunElevationOverOrbit,
  sunPosition,
  thinObservations,
  timeSeries,
  toAxes,
  toTable,
  unit,
  type Vec3,
  verdicts,
} from "orbitbook";

const TERMS: RangeTerm[] = [
  "windUp",
  "eccentricity",
  "receiverAntenna",
  "satelliteAntenna",
  "solidTide",
  "oceanLoading",
  "poleTide",
];
const settings = parameters({
  term: { value: "solidTide", label: "The term whose effect is drawn", choices: TERMS },
  maskDeg: { value: 7, label: "Elevation mask (°)", min: 0, max: 30 },
  step: { value: 300, label: "Seconds between the epochs used", choices: [30, 120, 300, 900] },
});

// %% [markdown]
// We use GPS alone, every five minutes. Most precise products have clock values at those epochs, so that
// none needs interpolating.

// %%
const data = await studyData({
  dataset: "day-2018-001",
  companions: ["common"],
  needs: ["observations", "orbits"],
  wants: ["clocks", "antennas"],
  systems: ["G"],
  station: "ALGO00CAN",
});
data.chooseDays(["observations", "orbits"], "G");
const inputs = pppInputs(
  data.files(
    "rinex-obs",
    "sp3",
    "rinex-clock",
    "antex",
    "dcb",
    "bias-sinex",
    "blq",
    "erp",
    "iers-eop",
  ),
);
const { orbits, corrections } = inputs;
const observations = thinObservations(inputs.observations, settings.step),
  { epochs } = observations;
display(inputs.used, { caption: "What goes in" });

// %% [markdown]
// ## The filter
//
// The ionosphere-free code and phase of each satellite (lesson 6) are
//
// $$ R = \rho + c\,(\delta t - \delta t^\text{sat}) + T_0 + M_w\,\Delta Z_w + \varepsilon, \qquad
// \Phi = \rho + c\,(\delta t - \delta t^\text{sat}) + T_0 + M_w\,\Delta Z_w + \lambda_N\,w + B + \epsilon $$
//
// A Kalman filter (lesson 11) estimates the position, the clock $\delta t$ as white noise, the wet
// zenith delay $\Delta Z_w$ as a random walk (lesson 10), and a constant $B$ for each unbroken pass of
// each satellite. $B$ may be any real number, so this is **float** PPP. The position is a constant in
// **static** mode, and white noise in **kinematic** mode.
//
// At first each phase only tells its own $B$, and the codes do the work. As the satellites move, a wrong
// position can no longer hide in constants, and the phases take over.

// %%
const solve = (options: PppOptions) =>
  precisePointPositions(observations, orbits, {
    ...corrections,
    ...{ sats: "G", maskDeg: settings.maskDeg },
    ...options,
  });
const still = solve({ terms: true }), moving = solve({ kinematic: true });
if (!still.final) throw new DataError("Precise point positioning found no position in this data.");

const { marker } = observations.station, start = epochs.at(0);
// Plates move by centimetres a year, so an old survey will not do.
const { site, source, independent } = data.knownSite(observations, {
  solutions: [still.final],
  tolerance: 0.02,
});
display(md`The position of ${marker} comes from ${source}.`);
for (const [mode, series] of Object.entries({ Static: still, Kinematic: moving })) {
  display(timeSeries(positionTable(series, site), {
    title: `${mode} PPP at ${marker}`,
    subtitle: "Errors beyond 0.4 m are drawn at the edge",
    value: ["east", "north", "up"],
    label: "Error (m)",
    y: { domain: [-0.4, 0.4], clamp: true },
  }));
}
const settled = [...epochs.offsets.keys()].filter((k) => epochs.at(k).since(start) >= 3600);
const staticError = distance(still.final, site.position);
const kinematicError = measuredAccuracy(settled.map((k) => moving.position(k)), site).rms3d;
const terms = toTable(still.terms!);
result(
  "accuracy",
  aq.from([{
    static_at_end: staticError,
    kinematic_rms_after_1h: kinematicError,
    code_residual_rms: summarize(numbers(terms, "residual")).rms,
    phase_residual_rms: summarize(numbers(terms, "phaseResidual")).rms,
  }]),
  { caption: "3D errors, and what the static filter leaves unexplained (m)", digits: 3, key: true },
);

// %% [markdown]
// ## The ground moves
//
// The Moon and the Sun stretch the solid Earth. A body of mass $M$ at distance $R$ and zenith angle $z$
// lifts the ground by about
//
// $$ h_2\,\frac{M}{M_E}\,\frac{a^4}{R^3}\,\frac{3\cos^2 z - 1}{2}, \qquad h_2 = 0.61 $$
//
// Nobody feels it, since everything nearby moves too. Two smaller tides follow: the weight of the
// ocean's tides bends the crust, by amounts tabulated for each station, and the wobble of the Earth's axis
// shifts its bulge. Published coordinates have all three taken out, even the solid tide's permanent part.

// %%
const EARTH_RADIUS = 6_378_137, up = site.axes[2];
const lift = (body: Vec3, earthMasses: number) =>
  0.61 * earthMasses * EARTH_RADIUS ** 4 / Math.hypot(...body) ** 3 *
  (1.5 * dot(unit(body), up) ** 2 - 0.5);
const tides = Array.from(epochs, (time) => {
  const sun = sunPosition(time), moon = moonPosition(time), pole = corrections.pole?.(time);
  const loading = corrections.oceanLoading;
  return {
    time: time.iso(),
    "solid": dot(up, solidTide(site.position, time, sun, moon)),
    "solid, by the formula above": lift(moon, 0.0123) + lift(sun, 332_946),
    ...loading && { "ocean loading": dot(up, oceanLoading(site.geodetic, time, loading)) },
    ...pole && { pole: dot(up, poleTide(site.position, time, pole)) },
  };
});
display(timeSeries(aq.from(tides), {
  title: `How far the ground rises at ${marker}`,
  value: Object.keys(tides[0]).slice(1),
  label: "Up (m)",
}));

// %% [markdown]
// ## Which point of the antenna?
//
// A precise orbit is that of the satellite's centre of mass, and we want the position of a marker in the
// ground. The signal runs between two other points, the antennas' **phase centres**. At the receiver, the
// file's header gives the way from the marker to the antenna's base (`eccentricity`), and a calibration
// gives the rest: an offset, and a variation with direction.
//
// The satellite's offset is given on its body, so we need its **attitude**. It points $\hat{\mathbf z}$
// at the Earth, and turns about that axis to keep its panels' axis $\hat{\mathbf y}$ square to the Sun:
//
// $$ \hat{\mathbf z} = -\frac{\mathbf r}{|\mathbf r|}, \qquad
// \hat{\mathbf y} = \frac{\hat{\mathbf z} \times (\mathbf r_\odot - \mathbf r)}{|\hat{\mathbf z} \times (\mathbf r_\odot - \mathbf r)|}, \qquad
// \hat{\mathbf x} = \hat{\mathbf y} \times \hat{\mathbf z} $$

// %%
const noon = epochs.at(epochs.length >> 1), sun = sunPosition(noon);
const used = Object.keys(still.signals);
const antennas = used.flatMap((sat) => {
  const position = orbits.at(sat, noon)?.position;
  if (!position || degrees(site.lookAt(position).elevation) < settings.maskDeg) return [];
  const z = unit(scale(position, -1)), y = unit(cross(z, subtract(sun, position)));
  const byHand: Axes = [cross(y, z), y, z], ray = unit(subtract(position, site.position));
  const sending = corrections.satelliteAntenna?.(sat, 1, noon);
  const receiving = corrections.receiverAntenna?.(sat, 1);
  const centre = sending && phaseCentrePosition(position, byHand, sending.offset);
  return {
    sat,
    "elevation (°)": degrees(site.lookAt(position).elevation),
    "satellite: offset": centre &&
      distance(centre, site.position) - distance(position, site.position),
    "with variation": sending &&
      satelliteAntennaRange(sending, nominalAttitude(position, sun), ray),
    "receiver: offset": receiving && -dot(receiving.offset, toAxes(site.axes, ray)),
    "with its variation": receiving && receiverAntennaRange(receiving, site.axes, ray),
  };
});
display(antennas, { caption: `What the antennas add to L1's range at ${noon} (m)`, digits: 3 });

// %% [markdown]
// ## Wind-up
//
// The signal is circularly polarised: its field turns once in each cycle. So turning either antenna
// about the line of sight looks just like a change of range, one wavelength for each turn. Codes are not
// affected. Here we turn a receiver's antenna under a satellite that is straight overhead. In life it is
// the satellite that turns, to follow the Sun.

// %%
const level: Axes = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
const overhead: Axes = [[1, 0, 0], [0, -1, 0], [0, 0, -1]];
let cycles = 0;
const turns = [0, 90, 180, 270, 360].map((angle) => {
  const [east, north, zenith] = level.map((axis) => rotateZ(axis, angle * Math.PI / 180));
  cycles = phaseWindUp(overhead, [east, north, zenith], [0, 0, 1], cycles);
  return { turn_deg: angle, cycles };
});
result("wind-up", aq.from(turns), { caption: "Turning an antenna", digits: 2, fromData: false });

// %% [markdown]
// ## Eclipses
//
// When the Sun is within about 14° of its orbit's plane, a GPS satellite passes through the Earth's
// shadow once in each revolution. There it cannot see the Sun, so its attitude is in doubt, and with it
// the offset and the wind-up. Older satellites need up to half an hour to recover. The library's filter
// leaves out the phase in the shadow, and in the fast turn on the opposite side of the orbit.

// %%
const seasons = used.flatMap((sat) => {
  const state = orbits.at(sat, noon);
  return state ? { sat, beta: degrees(sunElevationOverOrbit(state, sun)) } : [];
}).sort((a, b) => Math.abs(a.beta) - Math.abs(b.beta));
const everyFive = [...thinObservations(observations, 300).epochs];
const shadows = seasons.filter(({ beta }) => Math.abs(beta) < 15).flatMap(({ sat, beta }) => {
  let lastShadow = -Infinity;
  return everyFive.flatMap((time) => {
    const state = orbits.at(sat, time), seconds = time.since(start);
    const dark = state && inEclipse(state.position, sunPosition(time));
    if (dark) lastShadow = seconds;
    // Looking back is slow, so we ask only where the answer can be yes.
    const recovering = seconds - lastShadow < 3600 &&
      recentlyEclipsed(orbits, sat, time, sunPosition);
    if (!recovering) return [];
    const name = `${sat} (${beta.toFixed(0)}°)`;
    return { name, time: chartTime(time.iso()), state: dark ? "in shadow" : "recovering" };
  });
});
display(
  shadows.length === 0 ? md`No satellite of this run is eclipsed during it.` : chart({
    title: "Eclipses, with the Sun's angle over each orbit",
    ...{ height: 240, marginLeft: 90 },
    x: {
      type: "utc",
      label: "GPS time",
      domain: [start, epochs.at(-1)].map((t) => chartTime(t.iso())),
    },
    y: { label: "Satellite", grid: true },
    color: { domain: ["in shadow", "recovering"], range: [PALETTE[0], PALETTE[3]] },
    marks: [Plot.tickX(shadows, { x: "time", y: "name", stroke: "state", strokeWidth: 3 })],
  }),
);

// %% [markdown]
// ## Switch one term off
//
// We solve again without each term, in both modes, and see how far the solution moves. Fault exclusion
// is off, since it would fight the errors that we put in. Terms for which this data has no input are
// skipped.
//
// Two more experiments need no switch. One drops the eclipsing satellites for the whole run. The other
// puts the P1 − C1 biases of lesson 8 into the codes, as if we had taken one code for the other.

// %%
const largest = (values: Iterable<number>) => summarize(Array.from(values, Math.abs)).max;
const sizeOf = (term: RangeTerm) => largest(numbers(terms, term));
const changes: Record<string, PppOptions> = Object.fromEntries(
  TERMS.filter((term) => sizeOf(term) > 0).map((term) => [term, { without: [term] }]),
);
const eclipsed = new Set(shadows.map(({ name }) => name.slice(0, 3)));
if (eclipsed.size > 0) {
  changes["eclipsing satellites"] = { sats: used.filter((sat) => !eclipsed.has(sat)) };
}
const catalogue = new BiasCatalogue(data.optional("dcb", "bias-sinex"));
const p1MinusC1 = (sat: string) => catalogue.differential(sat, "C1W", "C1C", noon)?.metres ?? 0;
if (used.some(p1MinusC1)) {
  changes["P1 − C1"] = {
    codeBias: (sat, code, time) =>
      (corrections.codeBias?.(sat, code, time) ?? 0) + (code[1] === "1" ? p1MinusC1(sat) : 0),
  };
}

const both = (options: PppOptions) =>
  [false, true].map((kinematic) => solve({ ...options, kinematic, faultExclusion: false }));
const shift = (from: Vec3 | null, to: Vec3 | null): Vec3 =>
  from && to ? toAxes(site.axes, subtract(to, from)) : [NaN, NaN, NaN];
const [staticBase, kinematicBase] = both({});
const experiments = Object.fromEntries(
  Object.entries(changes).map(([name, options]) => {
    const [fixed, free] = both(options), [east, north, up] = shift(staticBase.final, fixed.final);
    const track = settled.map((k) => {
      const [east, north, up] = shift(kinematicBase.position(k), free.position(k));
      return { time: epochs.at(k).iso(), east, north, up };
    });
    const row = {
      without: name,
      range_max: options.without ? 100 * sizeOf(options.without[0]) : null,
      static_horizontal: 100 * Math.hypot(east, north),
      static_up: 100 * up,
      kinematic_horizontal: 100 * summarize(track.map((d) => Math.hypot(d.east, d.north))).rms,
      kinematic_up: 100 * summarize(track.map((d) => d.up)).rms,
    };
    return [name, { row, track }];
  }),
);
result("experiments", aq.from(Object.values(experiments).map(({ row }) => row)), {
  caption: "Each term's size, and the shift without it: at the end, and RMS after an hour (cm)",
  digits: 1,
  key: true,
});
if (experiments[settings.term] && settled.length > 1) {
  display(timeSeries(terms, {
    title: `${settings.term} in the range, one line for each satellite`,
    value: settings.term,
    label: "Term (m)",
  }));
  display(timeSeries(aq.from(experiments[settings.term].track), {
    title: `How far the kinematic position moves without ${settings.term}`,
    value: ["east", "north", "up"],
    label: "Shift (m)",
  }));
} else display(md`This data has no input for ${settings.term}, or lasts under an hour.`);

// %% [markdown]
// A term's size in the range says little about its harm. Whatever is constant over a pass goes into $B$,
// whatever all satellites share goes into the clock, and a static day averages most of a tide away.
//
// ## Fast PPP
//
// The first hour is slow because only the noisy code tells the filter about $B$. The wide-lane bias $B_W$
// (lesson 13) is found in minutes, and the geometry-free phase $\Phi_I$ ties the two together:
//
// $$ \Phi_I - I - K_{21} = \frac{B_W - B}{\tilde\alpha_W} $$
//
// where $\tilde\alpha_W$ is a constant of the two frequencies. If a network sends the ionosphere $I$ and
// the code bias $K_{21}$ accurately, this gives $B$ far better than the code does, and the book reports
// 10 cm within five minutes. It also says that the method is patented, so Orbitbook does not implement it.
//
// ## Beside the book
//
// Most of the book's results for these terms are plots of another station and day. These are the sizes
// that its text states. "Centimetre level" is taken as under 3 cm, and "a few millimetres" as under 1 cm.
// Its table of satellite offsets is older than the absolute calibrations of 2006, which lengthened them.

// %%
const under = (claim: string, published: string, limit: number, found = NaN) => ({
  claim,
  published,
  reproduced: Number.isNaN(found) ? "–" : found.toFixed(1),
  holds: Number.isNaN(found) ? null : found < limit,
});
const poleShifts = [...epochs].map((time) => {
  const pole = corrections.pole?.(time);
  return pole ? toAxes(site.axes, poleTide(site.position, time, pole)) : [NaN, NaN, NaN];
});
const permanent = (latitudeDeg: number, published: number) => {
  const { position, axes } = Site.fromDegrees(latitudeDeg, 0);
  const found = 100 * dot(axes[2], permanentTide(position));
  const claim = `Permanent tide at ${latitudeDeg}° of latitude (cm)`;
  const holds = Math.round(found) === published;
  return { claim, published, reproduced: found.toFixed(1), holds, fromData: false };
};
const receiver = experiments.receiverAntenna?.row, biased = experiments["P1 − C1"]?.row;
result(
  "verdicts",
  verdicts([
    under("Static error (cm)", "centimetre level", 3, independent ? 100 * staticError : NaN),
    under("Kinematic error after an hour, RMS (cm)", "10 or better", 10, 100 * kinematicError),
    {
      claim: "No receiver antenna: up and horizontal shift (cm)",
      published: "mainly vertical",
      reproduced: receiver
        ? `${receiver.static_up.toFixed(1)}, ${receiver.static_horizontal.toFixed(1)}`
        : "–",
      holds: receiver ? Math.abs(receiver.static_up) > 3 * receiver.static_horizontal : null,
    },
    {
      claim: "Wind-up for one turn of an antenna (cycles)",
      published: 1,
      reproduced: Math.abs(cycles).toFixed(2),
      holds: Math.abs(Math.abs(cycles) - 1) < 0.01,
      fromData: false,
    },
    under(
      "Largest satellite antenna term (cm)",
      "up to 102",
      103,
      experiments.satelliteAntenna?.row.range_max ?? NaN,
    ),
    under(
      "No P1 − C1: static shift (mm)",
      "a few",
      10,
      biased && 10 * Math.hypot(biased.static_horizontal, biased.static_up),
    ),
    under("Pole tide, vertical (mm)", "under 25", 25, 1000 * largest(poleShifts.map((d) => d[2]))),
    under(
      "Pole tide, horizontal (mm)",
      "under 7",
      7,
      1000 * largest(poleShifts.map(([east, north]) => Math.hypot(east, north))),
    ),
    permanent(90, -12),
    permanent(0, 6),
  ]),
  { caption: "The book beside this run", key: true },
);

// %% [markdown]
// ## Something to change
//
// Draw each `term` in turn, and lay the solid tide's shift beside the chart of the ground. Set `step` to
// 30: do ten times the measurements make the filter settle ten times as fast? Raise `maskDeg` to 25, and
// watch the height.
//
// ## Exercises
//
// 1. An antenna is turned once. By how many metres does GPS's ionosphere-free phase change?
// 2. How many metres does the Moon lift the ground when it is overhead, 384,400 km away?
// 3. Take the shadow for a cylinder of radius 6378 km, and the orbit for a circle of radius 26,560 km that
//    takes 718 minutes. How many minutes does the longest eclipse last?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: narrowLaneWavelength(carrierFrequency("G", 1), carrierFrequency("G", 2)),
  tolerance: 0.001,
  hint: "Put one wavelength of each carrier into the combination: c / (f1 + f2) is left.",
});
exercise({
  name: "Exercise 2",
  answer: null,
  expected: lift(scale(up, 384_400e3), 0.0123),
  tolerance: 0.005,
  hint: "The Moon has 0.0123 of the Earth's mass, and cos z is 1.",
});
exercise({
  name: "Exercise 3",
  answer: null,
  expected: 718 * Math.asin(6378 / 26_560) / Math.PI,
  tolerance: 1,
  hint: "The shadow covers twice arcsin(6378 / 26,560) of the circle.",
});
