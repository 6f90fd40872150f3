// %% [markdown]
// # Lesson 5: The almanac and the ephemeris
//
// A range is of no use until you know where its satellite was. So each satellite keeps sending a few
// numbers that describe its orbit and its clock. *How do those numbers become a position, and how good is it?*
//
// The lesson follows sections 3.3 and 5.2 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013),
// *GNSS Data Processing*, volume I.

// %%
import {
  add,
  AlmanacOrbits,
  aq,
  atMost,
  between,
  chart,
  check,
  claim,
  degrees,
  difference,
  display,
  distance,
  draw,
  eccentricAnomaly,
  exercise,
  explore,
  fitAlmanac,
  globe,
  glonassAlmanacOf,
  glonassAlmanacState,
  glonassState,
  GPS_CONSTANTS,
  grid,
  isGlonass,
  isKeplerian,
  keplerianState,
  lagrangeWeights,
  md,
  modulo,
  near,
  numbers,
  op,
  parameters,
  Plot,
  result,
  rotateX,
  rotateZ,
  scale,
  SPEED_OF_LIGHT,
  studyData,
  summarize,
  type Time,
  trueAnomaly,
  type Vec3,
  verdicts,
} from "orbitbook";

const settings = parameters({
  sat: { value: "", label: "The GPS satellite of the worked examples (empty: G12, or the first)" },
  spacing: { value: 900, label: "Spacing of the tabulated orbit (s)", min: 60, max: 3600 },
  glonassStep: { value: 60, label: "Step of the GLONASS integration (s)", min: 1, max: 900 },
});
const data = await studyData({
  dataset: "day-2023-001",
  needs: ["broadcast", "orbits"],
  systems: ["G", "R"],
});
const [date] = data.chooseDays(["broadcast", "orbits"], "G", 1);
// A station's file lacks the records of satellites that it cannot see, so stale ones must not stand in.
const broadcast = data.broadcastOrbits({ maxAge: { G: 3600, R: 900, E: 1800, C: 1800 } });
const precise = data.preciseOrbits({ sats: "G,R,E,C" });
const usable = broadcast.records.filter(({ sat, toe, health }) =>
  "GR".includes(sat[0]) && toe.date() === date && health === 0 && precise.at(sat, toe.plus(1800))
);
const gps = usable.filter(isKeplerian), having = "both healthy GPS records and a precise orbit";
const sat = data.satellite(settings.sat, gps.map(({ sat }) => sat).sort(), having, "G12");
const own = gps.filter((one) => one.sat === sat), record = own[own.length >> 1];
const wide = precise.states(grid({ from: record.toe.plus(-43_200), step: 900, count: 97 }), sat);

// %% [markdown]
// This path comes from one such set of numbers. It is an ellipse, but we watch it from the turning Earth, as a
// receiver does, and so it winds like the seam of a tennis ball. Play the day, and turn the view.

// %%
const after = (hours: number) => keplerianState(record, record.toe.plus(3600 * hours)).position;
const view = { value: { azimuthDeg: 40, elevationDeg: 20 }, label: "View" };
explore({
  view,
  hours: { value: 16, min: 0, max: 24, play: 12, label: "Time (h)" },
}, ({ view, hours }) =>
  globe(view, {
    title: `A day of ${sat}, on axes fixed to the Earth`,
    reach: 30e6,
    marks: [
      draw.curve(after, [0, 24], { faint: true, steps: 150 }),
      draw.curve(after, [0, hours], { color: "blue", steps: 150 }),
      draw.point(after(hours), { shape: "satellite", label: sat }),
    ],
  }), { lead: true });

// %% [markdown]
// ## The almanac: an ellipse and three turns
//
// The shortest description is the **almanac**. It holds lesson 4b's six elements at a **reference time** $t_0$: the
// size $a$, the eccentricity $e$, the inclination $i$, the node $\Omega_0$, the perigee $\omega$ and the mean anomaly
// $M_0$. A seventh number, $\dot\Omega$, is the node's slow drift. At $t_k = t - t_0$, Kepler's equation takes
// $M = M_0 + \sqrt{\mu/a^3}\,t_k$ to the eccentric anomaly $E$ and the true anomaly $\nu$. Then
//
// $$ r = a\,(1 - e\cos E), \qquad u = \nu + \omega, \qquad
// \lambda = \Omega_0 + \dot\Omega\,t_k - \omega_E\,(t_0 + t_k) $$
//
// Here $r$ is the distance from the Earth's centre, $u$ the angle travelled since the node, and $\lambda$ the node's
// longitude. $\Omega_0$ is measured from where Greenwich stood at the start of the week, and $t_0$ counts from
// then too. So the last term is how far the Earth has turned this week, at its rate $\omega_E$.
//
// Now start at $(r, 0, 0)$, and turn by $u$ about $z$, by $i$ about $x$, and by $\lambda$ about $z$.

// %%
explore({
  view,
  turns: { value: 3, min: 0, max: 3, play: 9, label: "Turns made" },
}, ({ view, turns }) => {
  const [u, i, node] = [1.2, 0.96, 0.9].map((all, k) => all * Math.min(1, Math.max(0, turns - k)));
  const at = (u: number) => rotateZ(rotateX(rotateZ([26_560e3, 0, 0], u), i), node);
  return globe(view, {
    title: "Along the orbit, tilt it, swing it round",
    reach: 30e6,
    marks: [
      draw.ellipse([0, 0, 0], 26_560e3, { faint: true, fill: 0.05, label: "Equator" }),
      draw.curve(at, [0, 2 * Math.PI], { faint: true }),
      draw.curve(at, [0, u], { color: "blue", width: 3, label: "u" }),
      i > 0 && draw.angle(at(0), rotateZ(at(0), 0.01), at(0.01), { color: "red", label: "i" }),
      draw.ellipse([0, 0, 0], 26_560e3, { arc: [0, node], color: "green", width: 3, label: "λ" }),
      draw.line([[0, 0, 0], at(u)], { label: "r" }),
      draw.point(at(u), { shape: "satellite" }),
    ],
  });
}, { fromData: false });

// %% [markdown]
// We fit an almanac to a day of the **precise orbit**, which a network of stations works out afterwards to a few
// centimetres. Use the specification's own $\mu$ and $\omega_E$, since the numbers are fitted with them.

// %%
const { gm, earthRate } = GPS_CONSTANTS;
const almanac = fitAlmanac(wide, sat, record.toe).model;

function fromAlmanac(tk: number): Vec3 {
  const { sqrtA, e, i0, omega0, omegaDot, omega, m0, toa } = almanac, a = sqrtA ** 2;
  const E = eccentricAnomaly(m0 + Math.sqrt(gm / a ** 3) * tk, e);
  const r = a * (1 - e * Math.cos(E));
  const u = trueAnomaly(E, e) + omega;
  const node = omega0 + omegaDot * tk - earthRate * (toa + tk);
  return rotateZ(rotateX(rotateZ([r, 0, 0], u), i0), node);
}

const tk = 1800, t = record.toe.plus(tk), truth = precise.at(sat, t)!;
check(
  "The almanac's position",
  fromAlmanac(tk),
  new AlmanacOrbits(almanac).at(sat, t)!.position,
  1e-3,
);
display(
  md`At ${t} it is **${
    distance(fromAlmanac(tk), truth.position).toFixed(0)
  } m** from the precise orbit.`,
);

// %% [markdown]
// That is enough to know which satellites are above the horizon, and useless for a position.
//
// **Exercise 1.** An almanac has $\Omega_0 = 100°$, and its reference time is 2 h into the week. What is the node's
// longitude 3 h later, in degrees? The Earth turns 15.04° an hour; leave out $\dot\Omega$.

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 100 - degrees(earthRate) * 5 * 3600,
  unit: "°",
  tolerance: 0.3,
  hint: "From when does the Earth's turning count, and which way does it move the node?",
  mistakes: [
    { answer: 100 - 15.04 * 3, why: "The Earth also turned before the reference time." },
    {
      answer: 100 + 15.04 * 5,
      why: "The Earth turns east, so the node falls behind, to the west.",
    },
  ],
  solution: md`The week is 5 h old, so $\lambda = 100° - 5 \times 15.04° = 24.8°$.`,
});

// %% [markdown]
// ## The ephemeris: an ellipse with patches
//
// For a position, each satellite sends its own **ephemeris**, a closer fit to four hours of its orbit. It adds eight
// numbers to the almanac's. $\Delta n$ corrects the pace along the orbit, and $di/dt$ lets the tilt drift. Three
// pairs of small waves mimic the Earth's bulge, which the satellite passes twice a revolution. With $\phi = \nu + \omega$:
//
// $$
// \begin{aligned}
// M &= M_0 + \big(\sqrt{\mu/a^3} + \Delta n\big)\,t_k \\
// u &= \phi + C_{uc}\cos 2\phi + C_{us}\sin 2\phi \\
// r &= a\,(1 - e\cos E) + C_{rc}\cos 2\phi + C_{rs}\sin 2\phi \\
// i &= i_0 + \tfrac{di}{dt}\,t_k + C_{ic}\cos 2\phi + C_{is}\sin 2\phi
// \end{aligned}
// $$
//
// The reference time is now called `toe`. Galileo and BeiDou use the same equations, but for one more turn of
// BeiDou's geostationary satellites.

// %%
function fromEphemeris(orbit: typeof record, tk: number) {
  const { e } = orbit, a = orbit.sqrtA ** 2;
  const E = eccentricAnomaly(orbit.m0 + (Math.sqrt(gm / a ** 3) + orbit.deltaN) * tk, e);
  const phi = trueAnomaly(E, e) + orbit.omega;
  const wave = (c: number, s: number) => c * Math.cos(2 * phi) + s * Math.sin(2 * phi);
  const u = phi + wave(orbit.cuc, orbit.cus);
  const r = a * (1 - e * Math.cos(E)) + wave(orbit.crc, orbit.crs);
  const i = orbit.i0 + orbit.iDot * tk + wave(orbit.cic, orbit.cis);
  const node = orbit.omega0 + orbit.omegaDot * tk - earthRate * (orbit.toe.secondOfWeek() + tk);
  return { position: rotateZ(rotateX(rotateZ([r, 0, 0], u), i), node), E };
}

const { position, E } = fromEphemeris(record, tk);
check("The ephemeris's position", position, keplerianState(record, t).position, 1e-3);
display(
  md`Now we are **${distance(position, truth.position).toFixed(1)} m** from the precise orbit.`,
);

// %% [markdown]
// The price is a short life. An ephemeris is superb for two hours each way and then runs off, while an almanac is
// never good and stays that way. Switch each patch off to see what it is worth.

// %%
const ageing = (source: string, positionAt: (tk: number) => Vec3) =>
  Array.from(wide.epochs, (time, k) => {
    const tk = time.since(record.toe), state = wide.at(sat, k);
    return {
      source,
      hours: tk / 3600,
      error: state ? distance(positionAt(tk), state.position) : NaN,
    };
  });
const ofAlmanac = ageing("almanac", fromAlmanac);
explore({
  pace: { value: true, label: "The pace, Δn" },
  tilt: { value: true, label: "The drift of the tilt" },
  waves: { value: true, label: "The waves" },
}, ({ pace, tilt, waves }) => {
  const orbit = { ...record, deltaN: pace ? record.deltaN : 0, iDot: tilt ? record.iDot : 0 };
  if (!waves) Object.assign(orbit, { cuc: 0, cus: 0, crc: 0, crs: 0, cic: 0, cis: 0 });
  const errors = [...ageing("ephemeris", (tk) => fromEphemeris(orbit, tk).position), ...ofAlmanac];
  return chart({
    title: `How descriptions of ${sat}'s orbit age`,
    x: { label: "Time from the reference time (h)", domain: [-12, 12] },
    y: {
      label: "3D error (m), logarithmic",
      type: "log",
      domain: [0.1, 1e4],
      tickFormat: "~g",
      grid: true,
    },
    marks: [Plot.line(errors, { x: "hours", y: "error", stroke: "source", clip: true })],
  });
});

// %% [markdown]
// **Exercise 2.** A receiver forgets $\Delta n$, which is $4.5 \times 10^{-9}$ rad/s. By how many metres does it
// misplace a satellite with $a$ = 26,560 km, two hours after the reference time?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 26_560e3 * 4.5e-9 * 7200,
  unit: "m",
  tolerance: 15,
  hint: "First find the error of the angle M. The orbit is nearly a circle.",
  mistakes: [{ answer: 26_560e3 * 4.5e-9 * 2, why: "The rate is per second, not per hour." }],
  solution:
    md`The angle is off by $\Delta n\,t_k = 3.24 \times 10^{-5}$ rad, and $a$ times that is 861 m.`,
});

// %% [markdown]
// **Exercise 3.** The message gives `toe` as a second of the week, which starts again from 0 after 604,800 s. A record
// may be used across that instant, from either side. Write the function that gives $t_k$, in seconds.

// %%
function sinceReference(_t: number, _toe: number): number {
  // Both are seconds of the week, and they are less than half a week apart.
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: sinceReference,
  inputs: [[9000, 7200], [5400, 7200], [600, 597_600], [603_000, 0]],
  expected: (t, toe) => modulo(t - toe + 302_400, 604_800) - 302_400,
  unit: "s",
  hint: "What does plain subtraction give when a week ends between the two?",
  mistakes: [
    { answer: (t, toe) => t - toe, why: "That is a week out when the week ends between the two." },
    {
      answer: (t, toe) => modulo(t - toe, 604_800),
      why: "A time before the reference must stay negative.",
    },
  ],
  solution:
    "Take t − toe. If it is over 302,400, subtract 604,800; if it is under −302,400, add 604,800.",
});

// %% [markdown]
// ## The satellite's clock
//
// A range is a travel time, so a clock that is off by a nanosecond spoils it by 30 cm. The satellite's clock is
// left to run, and the ephemeris says how far ahead it is, as a polynomial about a time $t_c$:
//
// $$ \delta t = a_0 + a_1 (t - t_c) + a_2 (t - t_c)^2 - \frac{2\sqrt{\mu a}}{c^2}\,e \sin E $$
//
// The last term is relativity: the clock runs slower near perigee, where it is lower and faster. Lesson 8b returns to it.

// %%
const age = t.since(record.toc);
const terms = {
  "offset, a0": record.af0,
  "drift, a1": record.af1 * age,
  "change of drift, a2": record.af2 * age ** 2,
  "relativity": -2 * Math.sqrt(gm) * record.sqrtA * record.e * Math.sin(E) / SPEED_OF_LIGHT ** 2,
};
const clock = Object.values(terms).reduce((sum, term) => sum + term);
check("The satellite's clock", clock, keplerianState(record, t).clock, 1e-13);
display(
  Object.entries(terms).map(([term, seconds]) => ({ term, metres: SPEED_OF_LIGHT * seconds })),
  { caption: `The clock of ${sat}, as a range`, digits: 2 },
);

// %% [markdown]
// **Exercise 4.** A satellite sends $a_0$ = 200 µs, $a_1 = -10^{-11}$ and $a_2 = 0$, and its orbit is a circle. An hour
// after $t_c$, how many metres must you add to a range measured from it? Light travels 299,792,458 m/s.

// %%
exercise({
  name: "Exercise 4",
  answer: null,
  expected: SPEED_OF_LIGHT * (200e-6 - 1e-11 * 3600),
  unit: "m",
  tolerance: 1,
  hint:
    "A clock that is ahead stamps the signal too late. Does the trip then seem longer or shorter?",
  mistakes: [
    { answer: SPEED_OF_LIGHT * 200e-6, why: "That leaves out an hour of drift." },
    { answer: -SPEED_OF_LIGHT * (200e-6 - 36e-9), why: "A late stamp makes the range too short." },
  ],
  solution:
    md`The clock is 200 µs − 36 ns ahead, so the range is too short by $c\,\delta t$ = 59,947.7 m.`,
});

// %% [markdown]
// ## What is the broadcast message worth?
//
// Now the library does the same all day, for GPS (G), GLONASS (R), Galileo (E) and BeiDou (C). What the satellites send
// is called **broadcast**. A broadcast orbit is that of the antenna, and a precise
// one that of the centre of mass, which shows as a steady **radial** (upward) difference. The other two directions are
// along the track and across it. The two sets of clocks count from different references, so we remove each instant's
// median. BeiDou's also refer to different signals, which inflates its figure. `std` is the standard deviation.

// %%
const day = grid({ from: date, days: 1, step: 900 });
const errors = difference(broadcast.states(day, "G,R,E,C"), precise.states(day))
  .filter((d) => d.dr !== null).reify()
  .groupby("system", "time").derive({
    clock: (d) => d.dclock === null ? null : 1e9 * (d.dclock - op.median(d.dclock)),
  })
  .ungroup();
result(
  "broadcast",
  errors.groupby("system").rollup({
    satellites: op.distinct("sat"),
    median_3d: op.median("dr"),
    radial_mean: op.mean("radial"),
    radial_std: op.stdev("radial"),
    along_std: op.stdev("along"),
    cross_std: op.stdev("cross"),
    clock_std_ns: op.stdev("clock"),
  }),
  {
    caption: `Broadcast minus precise (${precise.series}) on ${date} (m)`,
    digits: {
      median_3d: 2,
      radial_mean: 2,
      radial_std: 2,
      along_std: 2,
      cross_std: 2,
      clock_std_ns: 2,
    },
    key: true,
  },
);

// %% [markdown]
// ## Two other ways
//
// GLONASS sends no ellipse for its ephemeris, but a position and a velocity to carry forward in steps of
// `glonassStep` (lesson 5b). Its almanac is an ellipse, given at one northward crossing of the equator. And a precise
// orbit is a table, with rows `spacing` apart to interpolate between (lesson 5c). Here the library does each.

// %%
const missed = (sat: string, time: Time, position: Vec3) =>
  distance(position, precise.at(sat, time)?.position ?? [NaN, NaN, NaN]);
const glonass = usable.filter(isGlonass);
const stepped = glonass.map((one) => {
  const time = one.toe.plus(900);
  return missed(one.sat, time, glonassState(one, time, { step: settings.glonassStep }).position);
});
const entry = glonass[0] && glonassAlmanacOf(precise, glonass[0], day);
if (entry) {
  const { min, rms, max } = summarize(
    Array.from(day, (time) => missed(entry.sat, time, glonassAlmanacState(entry, time).position)),
  );
  result("glonass-almanac", [{ sat: entry.sat, period_s: 43_200 + entry.deltaT, min, rms, max }], {
    caption:
      "A GLONASS almanac read off the precise orbit: its period, and its 3D error over the day (m)",
    digits: 0,
  });
}

const rows = Array.from({ length: 11 }, (_, k) => (k - 5) * settings.spacing);
const offset = settings.spacing / 3, weights = lagrangeWeights(rows, offset).value;
const interpolated = rows.map((seconds, k) =>
  scale(precise.at(sat, record.toe.plus(seconds))?.position ?? [NaN, NaN, NaN], weights[k])
).reduce(add);

// %% [markdown]
// The book's accuracies are round figures of 2013, so each that is not a limit counts as reproduced within a factor of two, and a much
// smaller error fails too. Ours are **RMS** errors: the root of the mean of their squares. The book has two figures for
// GPS's orbit: 1 m in Table 3.10, which we read as one coordinate, and 5 m in the text. Our almanac is fitted to the day
// that tests it, so it gets no verdict; the study `almanac-accuracy` tests broadcast ones. Interpolation, of order 10 (through
// eleven rows), is judged only where the file has rows between those that we use.

// %%
const rmsOf = (system: string, column: string) =>
  summarize(
    numbers(errors.filter(aq.escape((d: { system: string }) => d.system === system)), column),
  ).rms;
const about = (published: number) => near(published, { factor: 2 });
const fileStep = precise.epochs.at(1).since(precise.epochs.at(0));
const almanacKm = summarize(ofAlmanac.map(({ error }) => error)).rms / 1000;
const interpolatedCm = 100 * missed(sat, record.toe.plus(offset), interpolated);
result(
  "verdicts",
  verdicts([
    claim("Almanac, 3D RMS (km)", almanacKm, between(1, 2), { testable: false }),
    claim(
      "GPS broadcast orbit, RMS of one coordinate (m)",
      rmsOf("G", "dr") / Math.sqrt(3),
      about(1),
    ),
    claim("GPS broadcast orbit, 3D RMS (m)", rmsOf("G", "dr"), about(5)),
    claim("GPS broadcast clock, RMS (ns)", rmsOf("G", "clock"), about(5)),
    claim("GLONASS broadcast orbit after 15 min, 3D RMS (m)", summarize(stepped).rms, about(3)),
    claim("Order 10 is enough for 15 min rows (cm)", interpolatedCm, atMost(1), {
      testable: settings.spacing === 900 && fileStep <= 300,
    }),
  ]),
  { caption: "Section 3.3 and Table 3.10 beside this run" },
);

// %% [markdown]
// Next, [lesson 5b](05b-glonass-orbits.ipynb) carries a GLONASS satellite forward by hand.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 3.26 | Almanac orbit | `AlmanacOrbits` | worked by hand | The almanac's position |
// | §3.3.1 | Broadcast Keplerian orbit | `keplerianState`, `BroadcastOrbits` | worked by hand | The ephemeris's position |
// | 5.16–17 | Satellite clock | `keplerianState` | worked by hand | The satellite's clock |
// | §3.3.4 | GLONASS almanac | `glonassAlmanacState`, `glonassAlmanacOf` | called | |
