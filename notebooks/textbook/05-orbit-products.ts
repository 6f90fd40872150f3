// %% [markdown]
// # Lesson 5: Three ways to be told where a satellite is
//
// Nobody integrates forces in a receiver for days. The orbit arrives ready made: as an almanac of a few
// numbers that lasts for weeks, as a broadcast ephemeris that lasts for hours, or afterwards as a table
// of precise positions. This lesson evaluates each by hand, and measures what each is worth. It follows
// section 3.3 of Sanz Subirana et al. (2013), *GNSS Data Processing*.

// %%
import {
  type Acceleration,
  add,
  allanDeviation,
  AlmanacOrbits,
  aq,
  centralAcceleration,
  chart,
  check,
  difference,
  display,
  distance,
  distribution,
  EARTH_GM,
  EARTH_RATE,
  eccentricAnomaly,
  exercise,
  fitAlmanac,
  fitIntegratedOrbit,
  glonassAlmanacState,
  glonassState,
  GPS_CONSTANTS,
  grid,
  IntegratedOrbits,
  isGlonass,
  isKeplerian,
  keplerianState,
  lagrangeWeights,
  md,
  meanSiderealTime,
  numbers,
  oblatenessAcceleration,
  op,
  osculatingElements,
  parameters,
  Plot,
  radians,
  relativisticClock,
  result,
  RK4,
  rotateX,
  rotateZ,
  RungeKutta,
  scale,
  SPEED_OF_LIGHT,
  studyData,
  summarize,
  SYSTEM_NAMES,
  systemOf,
  toInertial,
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
  wants: ["clocks"],
  systems: ["G", "R"],
});
const [date] = data.chooseDays(["broadcast", "orbits"], "G", 1);
// A station's file lacks the records of satellites that it cannot see, so stale ones must not stand in.
const broadcast = data.broadcastOrbits({ maxAge: { G: 3600, R: 900, E: 1800, C: 1800 } });
const precise = data.preciseOrbits({ sats: "G,R,E,C" });
const usable = broadcast.records.filter(({ sat, toe, health }) =>
  toe.date() === date && health === 0 && precise.at(sat, toe) && precise.at(sat, toe.plus(1800))
);
const gps = usable.filter(isKeplerian).filter((one) => one.sat[0] === "G");
const sat = data.satellite(
  settings.sat,
  gps.map(({ sat }) => sat).sort(),
  "both healthy GPS records and a precise orbit",
  "G12",
);
const own = gps.filter((one) => one.sat === sat);
const epochs = grid({ from: date, days: 1, step: 900 });

// %% [markdown]
// ## The broadcast ephemeris: an ellipse with patches
//
// GPS, Galileo and BeiDou send six Keplerian elements, three rates ($\Delta n$, $\dot\Omega$, $\dot i$)
// and three pairs of waves at twice the orbital frequency, which mimic the Earth's bulge. With
// $t_k = t - t_{oe}$ and $\phi = \nu + \omega$:
//
// $$
// \begin{aligned}
// M &= M_0 + \big(\sqrt{\mu/a^3} + \Delta n\big)\,t_k & u &= \phi + C_{uc}\cos 2\phi + C_{us}\sin 2\phi \\
// r &= a\,(1 - e\cos E) + C_{rc}\cos 2\phi + C_{rs}\sin 2\phi & i &= i_0 + \dot i\,t_k + C_{ic}\cos 2\phi + C_{is}\sin 2\phi \\
// \lambda &= \Omega_0 + (\dot\Omega - \omega_E)\,t_k - \omega_E\,t_{oe}
// \end{aligned}
// $$
//
// Then turn the point $(r, 0, 0)$ by $u$ about $z$, by $i$ about $x$, and by $\lambda$ about $z$. Use the
// $\mu$ and $\omega_E$ of the system's own specification, since the record was fitted with them.
// BeiDou's geostationary satellites need one more turn, of 5°, which the library applies.

// %%
const record = own[own.length >> 1], tk = 1800, t = record.toe.plus(tk);
const { gm, earthRate } = GPS_CONSTANTS, a = record.sqrtA ** 2;
const E = eccentricAnomaly(record.m0 + (Math.sqrt(gm / a ** 3) + record.deltaN) * tk, record.e);
const phi = trueAnomaly(E, record.e) + record.omega;
const wave = (c: number, s: number) => c * Math.cos(2 * phi) + s * Math.sin(2 * phi);
const u = phi + wave(record.cuc, record.cus);
const r = a * (1 - record.e * Math.cos(E)) + wave(record.crc, record.crs);
const i = record.i0 + record.iDot * tk + wave(record.cic, record.cis);
const node = record.omega0 + (record.omegaDot - earthRate) * tk -
  earthRate * record.toe.secondOfWeek();
const byHand = rotateZ(rotateX(rotateZ([r, 0, 0], u), i), node);
check("The position", byHand, keplerianState(record, t).position, 1e-3);
display({
  "x, y, z (m)": byHand,
  "from the precise orbit (m)": distance(byHand, precise.at(sat, t)!.position)
    .toFixed(2),
}, { caption: `${sat} at ${t}` });

// %% [markdown]
// ## The almanac: the ellipse alone
//
// An almanac goes through the same equations with $\Delta n$, $\dot i$ and the six waves at zero. It is
// not an ephemeris with parts removed, though, but a separate fit over days. Here we fit one to the
// precise orbit. An ephemeris is superb for two hours each way and then runs off; an almanac is never
// good and stays that way.

// %%
const wide = precise.states(grid({ from: record.toe.plus(-43_200), step: 900, count: 97 }), sat);
const almanac = new AlmanacOrbits([fitAlmanac(wide, sat, record.toe).model]);
const stripped = { ...record, deltaN: 0, iDot: 0, cuc: 0, cus: 0, crc: 0, crs: 0, cic: 0, cis: 0 };
const ageing = [...wide.epochs].flatMap((time, k) =>
  Object.entries({
    "one ephemeris": keplerianState(record, time),
    "the same without its patches": keplerianState(stripped, time),
    "fitted almanac": almanac.at(sat, time)!,
  }).map(([source, { position }]) => ({
    source,
    hours: time.since(record.toe) / 3600,
    error: distance(position, wide.at(sat, k)?.position ?? [NaN, NaN, NaN]),
  }))
);
display(chart({
  title: `How descriptions of ${sat}'s orbit age`,
  x: { label: "Time from the reference epoch (h)" },
  y: { label: "3D error (m), logarithmic", type: "log", tickFormat: "~g", grid: true },
  marks: [Plot.line(ageing, { x: "hours", y: "error", stroke: "source" })],
}));

// %% [markdown]
// ## GLONASS: a state to integrate
//
// GLONASS sends a position, a velocity and the pull of the Sun and Moon every half hour, and leaves the
// physics to you: $\ddot{\mathbf r} = -\mu\,\mathbf r/r^3 + \mathbf a_{J_2} + \mathbf a_\text{Sun, Moon}$.
// The book turns the state by sidereal time onto fixed axes, takes Runge–Kutta steps
//
// $$ \mathbf y_{n+1} = \mathbf y_n + \tfrac h6\,(\mathbf k_1 + 2\mathbf k_2 + 2\mathbf k_3 + \mathbf k_4) $$
//
// and turns it back. The library stays on the turning axes and adds the centrifugal and Coriolis terms.
// The two differ by centimetres, because each holds the lunisolar pull fixed on its own axes.

// %%
const stateVectors = usable.filter(isGlonass), glonass = stateVectors[stateVectors.length >> 1];
if (glonass) {
  const { position, velocity } = toInertial(glonass, glonass.toe), later = glonass.toe.plus(900);
  const sidereal = meanSiderealTime(glonass.toe);
  const lunisolar = rotateZ(glonass.acceleration, sidereal);
  const forces: Acceleration = (_, [x, y, z], out) => {
    const gravity = add(
      centralAcceleration([x, y, z], EARTH_GM),
      oblatenessAcceleration([x, y, z]),
    );
    out.set(add(gravity, lunisolar));
  };
  const y = Float64Array.of(...position, ...velocity);
  new RungeKutta(RK4).integrate(forces, y, 0, 900, settings.glonassStep);
  const end = rotateZ([y[0], y[1], y[2]], -(sidereal + EARTH_RATE * 900));
  const from = (other?: { position: Vec3 } | null) =>
    other && distance(end, other.position).toFixed(3);
  display({
    "x, y, z (m)": end,
    "from the library's result (m)": from(glonassState(glonass, later)),
    "from the precise orbit (m)": from(precise.at(glonass.sat, later)),
  }, { caption: `${glonass.sat}, 15 minutes after ${glonass.toe}` });
} else display(md`This data has no GLONASS record with a precise orbit beside it.`);

// %% [markdown]
// GLONASS's almanac is of its own kind too. It gives the orbit at one northward crossing of the equator:
// the time, the longitude, the inclination less 63°, the eccentricity, the perigee, and the time to the
// next crossing less 12 hours. The user moves on to the latest crossing, and adds the effect of $J_2$ by
// formula. We can read such an almanac off the precise orbit, and see how it lasts.
//
// The saw-tooth is the specification's own (edition 5.1). Its correction adds $J_2$'s steady drift along
// the track, which the period already holds, and starts afresh at each crossing. That is 4.5 km in a
// revolution: nothing to a receiver that only wants to know what is above the horizon.

// %%
const glonassOrbit = glonass && precise.states(epochs, [glonass.sat]);
const path = [...epochs].flatMap((time, k) => {
  const state = glonassOrbit?.at(glonass.sat, k);
  return state ? { time, position: state.position } : [];
});
const [crossing, nextCrossing] = path
  .filter(({ position }, k) => position[2] < 0 && path[k + 1]?.position[2] >= 0)
  .map(({ time }) => {
    for (let pass = 0; pass < 3; pass++) {
      const state = precise.at(glonass.sat, time);
      if (state) time = time.plus(-state.position[2] / state.velocity[2]);
    }
    return time;
  });
if (nextCrossing) {
  const state = precise.at(glonass.sat, crossing)!;
  const elements = osculatingElements(toInertial(state, crossing));
  const entry = {
    ...{ sat: glonass.sat, health: 0, channel: glonass.channel, af0: 0, toe: crossing },
    longitude: Math.atan2(state.position[1], state.position[0]),
    deltaI: elements.inclination - radians(63),
    e: elements.e,
    omega: elements.perigee,
    deltaT: nextCrossing.since(crossing) - 43_200,
    deltaTDot: 0,
  };
  const misses = path.map(({ time, position }) => ({
    hours: time.since(crossing) / 3600,
    error: distance(glonassAlmanacState(entry, time).position, position),
  }));
  const { min, rms, max } = summarize(misses.map(({ error }) => error));
  result(
    "glonass-almanac",
    aq.from([{ sat: entry.sat, period_s: 43_200 + entry.deltaT, min, rms, max }]),
    {
      caption: "The almanac's period, and its 3D error over the day (m)",
      digits: 0,
    },
  );
  display(chart({
    title: `A GLONASS almanac of ${entry.sat}, read off one crossing`,
    x: { label: "Time from the crossing (h)" },
    y: { label: "3D error (m)", zero: true, grid: true },
    marks: [Plot.line(misses, { x: "hours", y: "error" })],
  }));
} else display(md`This data has no GLONASS orbit that crosses the equator northward twice.`);

// %% [markdown]
// ## Precise orbits: a table to interpolate
//
// Between two rows of an SP3 file a satellite flies thousands of kilometres. But its path is so smooth
// that one polynomial through the nearest $n$ rows follows it to a millimetre:
//
// $$ \mathbf r(t) = \sum_{j=1}^{n} \mathbf r_j \prod_{m \ne j} \frac{t - t_m}{t_j - t_m} $$
//
// To test that we need the truth between the rows. So we fit an integrated orbit (lesson 4), tabulate
// it to the millimetre as SP3 does, and interpolate the table.

// %%
const smooth = new IntegratedOrbits([fitIntegratedOrbit(wide, sat).model]);
const toMillimetre = (metres: number) => Math.round(1000 * metres) / 1000;
function interpolationError(points: number, place: number, hour: number): number {
  const nodes = Array.from({ length: points }, (_, j) => 3600 * hour + j * settings.spacing);
  const at = nodes[0] + place * settings.spacing, { value: weights } = lagrangeWeights(nodes, at);
  const positionAt = (seconds: number) =>
    smooth.at(sat, wide.epochs.origin.plus(seconds))!.position;
  const terms = nodes.map((seconds, j) => {
    const [x, y, z] = positionAt(seconds).map(toMillimetre);
    return scale([x, y, z], weights[j]);
  });
  return distance(terms.reduce(add), positionAt(at));
}
const orders = Array.from({ length: 17 }, (_, k) => k + 2).flatMap((points) =>
  Object.entries({
    "in the middle": Math.floor(points / 2) - 0.5,
    "between the last two rows": points - 1.5,
    "one row past the end": points,
  }).map(([where, place]) => ({
    points,
    where,
    error:
      summarize([0, 2, 4, 6, 8, 10].map((hour) => interpolationError(points, place, hour))).rms,
  }))
);
display(chart({
  title: `Lagrange interpolation of an orbit tabulated every ${settings.spacing} s`,
  x: { label: "Rows used" },
  y: { label: "RMS error (m), logarithmic", type: "log", tickFormat: "~g", grid: true },
  marks: [Plot.line(orders, { x: "points", y: "error", stroke: "where", marker: true })],
}));

// %% [markdown]
// More rows help until the table's rounding takes over, and near the end of the table they then do harm.
// That is why you load the neighbouring days too.
//
// ## Clocks are not smooth
//
// A clock's error is a random walk, so no polynomial can know what it did between two rows. A straight
// line is as good as any, and only a denser table helps. The Allan deviation $\sigma_y(\tau)$ measures
// just this: halfway between rows $2\tau$ apart, a line misses by $\tau\,\sigma_y(\tau)/\sqrt2$.

// %%
const clockTable = data.optional("rinex-clock")[0] ?? precise.products[0];
const count = clockTable.epochs.length,
  step = clockTable.epochs.at(1).since(clockTable.epochs.at(0));
const clocks = [...Map.groupBy(clockTable.sats.keys(), (s) => systemOf(clockTable.sats[s]))]
  .flatMap(
    ([system, members]) =>
      [1, 2, 5, 15, 30].filter((lag) => 4 * lag < count).map((lag) => {
        const misses = members.map((s) => {
          const offsets = clockTable.columns.clock.subarray(s * count, (s + 1) * count);
          return SPEED_OF_LIGHT * lag * step * allanDeviation(offsets, step, lag) / Math.SQRT2;
        });
        const cm = 100 * summarize(misses).median;
        return { system: SYSTEM_NAMES[system], minutes: 2 * lag * step / 60, cm };
      }),
  );
display(chart({
  title: "What a straight line between clock values misses",
  subtitle: "RMS halfway between rows, for the median satellite",
  x: { label: "Spacing of the rows (min), logarithmic", type: "log", tickFormat: "~g" },
  y: { label: "Range error (cm), logarithmic", type: "log", tickFormat: "~g", grid: true },
  marks: [Plot.line(clocks, { x: "minutes", y: "cm", stroke: "system", marker: true })],
}));

// %% [markdown]
// ## What is the broadcast message worth?
//
// Now the whole day, against the precise product. Two cautions. A broadcast orbit is that of the antenna
// and a precise one that of the centre of mass, up to a few metres higher, which shows as a steady radial
// difference. And the two sets of clocks count from different references, so we remove each epoch's median.
// BeiDou's also refer to different signals, which leaves each satellite's group delay in its figure.

// %%
const errors = difference(broadcast.states(epochs, "G,R,E,C"), precise.states(epochs))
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
  { caption: `Broadcast minus ${precise.series} on ${date} (m)`, digits: 2, key: true },
);
display(distribution(errors, {
  title: "Broadcast minus precise position",
  value: "dr",
  by: "system",
  label: "3D difference (m), logarithmic",
  x: { type: "log", tickFormat: "~g" },
}));

// %% [markdown]
// The book's figures date from 2013 and are round, so one counts as reproduced within a factor of two.
// Its 1 m for GPS is the IGS's figure for one coordinate. The almanac here is our own fit to one day,
// which flatters it, so it gets no verdict; the study `almanac-accuracy` tests broadcast ones.

// %%
const rmsOf = (system: string, column: string) =>
  summarize(
    numbers(errors.filter(aq.escape((d: { system: string }) => d.system === system)), column),
  ).rms;
const about = (claim: string, low: number, high: number, found: number) => ({
  claim,
  published: low === high ? low : `${low} to ${high}`,
  reproduced: Number.isNaN(found) ? "–" : found.toPrecision(2),
  holds: Number.isNaN(found) ? null : found > low / 2 && found < 2 * high,
});
const almanacErrors = ageing.filter(({ source }) => source === "fitted almanac").map((d) =>
  d.error
);
const tenthOrder =
  orders.find(({ points, where }) => points === 11 && where === "in the middle")!.error;
result(
  "verdicts",
  verdicts([
    { ...about("Almanac, 3D RMS (km)", 1, 2, summarize(almanacErrors).rms / 1000), holds: null },
    about("GPS broadcast orbit, RMS of one coordinate (m)", 1, 1, rmsOf("G", "dr") / Math.sqrt(3)),
    about("GPS broadcast clock, RMS (ns)", 5, 5, rmsOf("G", "clock")),
    about("GLONASS broadcast orbit, 3D RMS (m)", 3, 3, rmsOf("R", "dr")),
    {
      claim: "Order 10 is enough for 15 min rows (cm)",
      published: "1 or better",
      reproduced: (100 * tenthOrder).toPrecision(2),
      holds: settings.spacing === 900 ? tenthOrder < 0.01 : null,
    },
  ]),
  { caption: "Section 3.3 and Table 3.10 beside this run" },
);

// %% [markdown]
// ## Something to change
//
// Set `spacing` to 1800 and to 300. How many rows does a centimetre take now? Then raise `glonassStep`
// until the integration error shows beside the error of the record itself.
//
// ## Exercises
//
// **1.** Evaluate `record` at `t` with `deltaN` set to zero. By how many metres does the satellite move?
//
// **2.** In the middle of the table, what is the fewest rows that give an error under 1 cm? Answer 0 if
// none do.
//
// **3.** Precise clock tables leave out the relativistic term $-2\,\mathbf r \cdot \mathbf v/c^2$, which a
// user must add. How many metres of range is it for `keplerianState(record, t)`, with its sign?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: distance(keplerianState({ ...record, deltaN: 0 }, t).position, byHand),
  tolerance: 5,
  hint: "About a·Δn·tk, or call keplerianState with { ...record, deltaN: 0 }.",
});
exercise({
  name: "Exercise 2",
  answer: null,
  expected: orders.find(({ where, error }) => where === "in the middle" && error < 0.01)?.points ??
    0,
  hint: "Read the chart, or look through `orders`.",
});
exercise({
  name: "Exercise 3",
  answer: null,
  expected: SPEED_OF_LIGHT * relativisticClock(keplerianState(record, t)),
  tolerance: 0.05,
  hint: "Take the dot product of position and velocity, and divide by c only once.",
});
