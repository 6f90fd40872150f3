// %% [markdown]
// # Lesson 8: Modelling a range
//
// In lesson 1 we took a pseudorange for a distance plus a clock error, and missed by tens of metres.
// *What else is in it, and what does each forgotten term do to the position?*
//
// $$ R = \rho + c\,(\delta t_\text{rcv} - \delta t^\text{sat}) + \Delta\rho_\text{Shapiro} + T_{GD} + I + T + \varepsilon $$
//
// We build this sum for one satellite, and then switch its terms off one at a time. The ionosphere $I$
// and the troposphere $T$ have lessons 9 and 10 to themselves. The lesson follows sections 5.1 to 5.3 of
// Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS Data Processing*, volume I.

// %%
import {
  alignToPCodes,
  aq,
  atReception,
  BiasCatalogue,
  broadcastGroupDelay,
  bySatellite,
  carrierFrequency,
  DataError,
  degrees,
  display,
  distance,
  EARTH_RATE,
  emissionFromGeometry,
  emissionFromPseudorange,
  exercise,
  ionosphereFree,
  type KeplerianEphemeris,
  md,
  measuredAccuracy,
  mopsDelay,
  norm,
  numbers,
  parameters,
  positionTable,
  type RangeTerm,
  relativisticClock,
  relativisticClockRate,
  result,
  rotateZ,
  sagnacRange,
  SECONDS_PER_DAY,
  shapiroDelay,
  singlePointPositions,
  SPEED_OF_LIGHT as c,
  sppInputs,
  studyData,
  summarize,
  thinObservations,
  timeSeries,
  toTable,
  verdicts,
} from "orbitbook";

const TERMS: RangeTerm[] = [
  "travelTime",
  "earthRotation",
  "satelliteClock",
  "relativity",
  "shapiro",
  "groupDelay",
  "ionosphere",
  "troposphere",
];
const settings = parameters({
  term: { value: "earthRotation", label: "The term whose effect is drawn", choices: TERMS },
  clockErrorMs: { value: 1, label: "A receiver clock error to ignore (ms)", min: -10, max: 10 },
  maskDeg: { value: 5, label: "Elevation mask (°)", min: 0, max: 30 },
});

// %% [markdown]
// As in the book, we use GPS's civil code on L1 and the broadcast message, every five minutes.

// %%
const data = await studyData({
  dataset: "day-2018-001",
  needs: ["observations", "broadcast"],
  systems: ["G"],
  station: "ALGO00CAN",
});
data.chooseDays(["observations", "broadcast"], "G");
const inputs = sppInputs(data.files("rinex-obs", "rinex-nav"));
const observations = thinObservations(inputs.observations, 300);
const orbits = inputs.corrections.broadcast!;
const gps = [...observations.tracks.values()].filter(({ sat }) => sat[0] === "G");
const solve = (...without: RangeTerm[]) =>
  singlePointPositions(observations, orbits, {
    ...inputs.corrections,
    ...{ sats: "G", frequencies: "single", maskDeg: settings.maskDeg },
    code: ["C1C", "C1"].find((code) => gps.some(({ values }) => code in values)),
    // Fault exclusion would throw out the very errors that we want to see.
    ...{ without, faultExclusion: false, terms: without.length === 0 },
  });
const full = solve(), solved = [...full.positions.keys()].filter((k) => full.position(k));
if (solved.length === 0) throw new DataError("No epoch of this data has a GPS position.");
const epoch = solved[solved.length >> 1], tag = observations.epochs.at(epoch);

const { marker, antennaOffset } = observations.station;
const { site, source } = data.knownSite(observations, { solutions: full.positions });
const antenna = site.fromLocal(antennaOffset);
display(md`The position of ${marker} comes from ${source}.`);

// %% [markdown]
// ## When did the signal leave?
//
// The distance $\rho$ runs from where the satellite *was* to where the receiver *is*. There are two ways
// to date the departure. A pseudorange is by definition the difference of two clock readings, so it
// gives the satellite clock's reading at once, whatever the receiver's clock error:
//
// $$ t_\text{emission} = t_\text{tag} - R/c - \delta t^\text{sat} $$
//
// Or guess a travel time, look the satellite up, measure the distance, and repeat. That needs no
// measurement, which suits a simulator. But it does need the receiver's position and the *true* time of
// reception.

// %%
const inView = gps.flatMap(({ sat, values, epoch: tracked }) => {
  const measured = (values.C1C ?? values.C1)?.[tracked.indexOf(epoch)];
  const sent = emissionFromPseudorange(orbits, sat, tag, measured);
  const look = sent && site.lookAt(sent.state.position);
  return look && degrees(look.elevation) > settings.maskDeg ? { sat, measured, sent, look } : [];
}).sort((a, b) => a.look.elevation - b.look.elevation);
const receiverClock = full.columns.clock[epoch], reception = tag.plus(-receiverClock);

const emissions = inView.map(({ sat, sent, look }) => {
  const rangeError = (clockError: number) => {
    const other = emissionFromGeometry(orbits, sat, reception.plus(clockError), antenna)!;
    return distance(other.state.position, antenna) - distance(sent.state.position, antenna);
  };
  return {
    sat,
    elevation_deg: degrees(look.elevation),
    travel_ms: 1000 * reception.since(sent.time),
    moved_m: norm(sent.state.velocity) * reception.since(sent.time),
    methods_differ_mm: 1000 * rangeError(0),
    with_clock_error_mm: 1000 * rangeError(settings.clockErrorMs / 1000),
  };
});
result("emission", aq.from(emissions), { caption: `The two methods at ${tag}`, digits: 2 });

// %% [markdown]
// The two agree to a fraction of a millimetre, until the receiver's clock error is ignored.
//
// ## The Earth turns meanwhile
//
// The satellite's coordinates are on the Earth's axes at the moment of emission. By the time the signal
// lands, those axes have turned east by $\omega_E\,\rho/c$. So we turn the satellite back by as much.
// From here on we follow one satellite, halfway up the sky.

// %%
const { sat, measured, sent: { state }, look } = inView[inView.length >> 1];
const unturned = distance(state.position, antenna);
const turned = rotateZ(state.position, -EARTH_RATE * unturned / c);
display({
  "The satellite's coordinates change by (m)": distance(turned, state.position).toFixed(3),
  "The range changes by (m)": (distance(turned, antenna) - unturned).toFixed(3),
  "The same to first order, ω (x·Y − y·X)/c (m)": sagnacRange(state.position, antenna).toFixed(3),
}, { caption: sat });

// %% [markdown]
// ## Relativity, three times
//
// A clock in orbit is slowed by its speed and quickened by its height. Height wins, and the **constant**
// gain is taken out before launch, by tuning the oscillator low. On an ellipse both speed and height
// vary, which leaves a **periodic** part for the user. And the Earth's gravity lengthens the path itself,
// by the **Shapiro** delay:
//
// $$ \Delta t_\text{rel} = -\frac{2\,\mathbf r \cdot \mathbf v}{c^2}, \qquad
// \Delta\rho_\text{Shapiro} = \frac{2\mu}{c^2} \ln\frac{r^\text{sat} + r_\text{rcv} + \rho}{r^\text{sat} + r_\text{rcv} - \rho} $$

// %%
const gain = relativisticClockRate(26_560_000);
display({
  "Constant gain of a GPS clock (µs a day)": (1e6 * gain * SECONDS_PER_DAY).toFixed(1),
  "So 10.23 MHz is tuned to (MHz)": (10.23 * (1 - gain)).toFixed(11),
  [`Periodic part of ${sat}'s clock (m)`]: (c * relativisticClock(state)).toFixed(3),
  "Shapiro delay (mm)": (1000 * shapiroDelay(state.position, antenna)).toFixed(1),
});

// %% [markdown]
// ## The satellite's clock and its cables
//
// The message gives the clock as $a_0 + a_1 (t - t_0) + a_2 (t - t_0)^2$. That polynomial is fitted to
// the ionosphere-free combination of the two P codes (lesson 6). Each single code leaves the satellite a
// few nanoseconds apart from it, so a user of L1 alone adds the broadcast **group delay** $T_{GD}$, and a
// user of L2 alone adds $(f_1/f_2)^2\,T_{GD}$.
//
// Now we have every term. What is left over is noise, multipath and the errors of the models.

// %%
const record = orbits.record(sat, tag) as KeplerianEphemeris, age = tag.since(record.toc);
const budget = {
  "distance at emission": unturned,
  "Earth's rotation": distance(atReception(state.position, antenna), antenna) - unturned,
  "satellite's clock": -c * (record.af0 + record.af1 * age + record.af2 * age ** 2),
  "relativity of the clock": -c * relativisticClock(state),
  "Shapiro delay": shapiroDelay(state.position, antenna),
  "group delay": broadcastGroupDelay(record, 1) ?? 0,
  "ionosphere": inputs.corrections.ionosphere?.delay(tag, site.geodetic, look) ?? 0,
  "troposphere": mopsDelay(site.geodetic, tag, look.elevation),
  "receiver's clock, as estimated": c * receiverClock,
};
const modelled = Object.values(budget).reduce((sum, metres) => sum + metres);
result(
  "budget",
  aq.from(
    Object.entries({ ...budget, "sum": modelled, measured, "left over": measured - modelled })
      .map(([term, metres]) => ({ term, metres })),
  ),
  { caption: `The pseudorange of ${sat}`, digits: 3 },
);

// %% [markdown]
// ## Switch one term off
//
// We solve the whole file once without each term, and see how far each position moves. The part of a
// term that all satellites share goes into the receiver's clock and does no harm. The rest goes into the
// position.

// %%
const terms = toTable(full.terms!);
const experiments = Object.fromEntries(TERMS.map((term) => {
  const series = solve(term);
  const shifts = solved.filter((k) => series.position(k)).map((k) => {
    const [without, complete] = [series, full].map((one) => site.toLocal(one.position(k)!));
    const [east, north, up] = without.map((value, axis) => value - complete[axis]);
    return { time: observations.epochs.at(k).iso(), east, north, up };
  });
  const largest = (values: Iterable<number>) => summarize(Array.from(values, Math.abs)).max;
  const row = {
    without: term,
    range_max: largest(numbers(terms, term)),
    horizontal_max: largest(shifts.map(({ east, north }) => Math.hypot(east, north))),
    vertical_max: largest(shifts.map(({ up }) => up)),
    east_mean: summarize(shifts.map(({ east }) => east)).mean,
    up_mean: summarize(shifts.map(({ up }) => up)).mean,
    error_rms: measuredAccuracy(series.positions, site).rms3d,
  };
  return [term, { row, shifts }];
}));
result("experiments", aq.from(Object.values(experiments).map(({ row }) => row)), {
  caption: "Each term's size, the shift of the position without it, and the 3D error then (m)",
  digits: 3,
  key: true,
});
display(timeSeries(positionTable(full, site), {
  title: `With every term, the 3D error is ${
    measuredAccuracy(full.positions, site).rms3d.toFixed(2)
  } m RMS`,
  value: ["east", "north", "up"],
  label: "Error (m)",
}));
display(timeSeries(terms, {
  title: `${settings.term} in the range, one line for each satellite`,
  value: settings.term,
  label: "Term (m)",
}));
display(timeSeries(aq.from(experiments[settings.term].shifts), {
  title: `How far the position moves without ${settings.term}`,
  value: ["east", "north", "up"],
  label: "Shift (m)",
}));

// %% [markdown]
// ## One more bias: P1 − C1
//
// The clocks refer to the P code, and we used the civil one. The two differ by a constant of each
// satellite, which the legacy message does not carry but analysis centres publish each month. A receiver
// that records both codes lets us check their table. Its own share is unknown, so we remove the mean.
//
// What to correct depends on the receiver. One that has P1 and P2 needs nothing. One that has C1 in
// place of P1 needs the bias on that code. An old cross-correlating one builds its P2 from C1, and needs
// it on both.

// %%
const catalogue = new BiasCatalogue(data.optional("dcb", "bias-sinex"));
const biases = gps.flatMap(({ sat, values }) => {
  const p1 = values.C1W ?? values.P1, c1 = values.C1C ?? values.C1;
  const seen = p1 && c1 ? summarize(p1.map((value, row) => value - c1[row])).median : NaN;
  const published = catalogue.differential(sat, "C1W", "C1C", tag)?.metres ?? NaN;
  return Number.isFinite(seen + published) ? { sat, seen, published } : [];
});
if (biases.length > 0) {
  const own = summarize(biases.map(({ seen, published }) => seen - published)).mean;
  const table = aq.from(biases.map(({ seen, ...rest }) => ({ ...rest, measured: seen - own })));
  result("biases", table, { caption: "P1 − C1 (m)", digits: 2, rows: 5 });
  display(bySatellite(table, {
    title: "P1 − C1: this receiver against the published table",
    value: ["measured", "published"],
    label: "Bias (m)",
  }));
} else display(md`This data lacks either the P1 code or a table of biases, so there is no check.`);

const [f1, f2] = [1, 2].map((band) => carrierFrequency("G", band));
display(
  (["p1-and-p2", "c1-for-p1", "cross-correlation"] as const).map((receiver) => {
    const [first, second] = alignToPCodes(0, 0, 0.5, receiver);
    return { receiver, first, second, "ionosphere-free": ionosphereFree(first, second, f1, f2) };
  }),
  { caption: "What a bias of 0.5 m adds to each code (m)", digits: 2, fromData: false },
);

// %% [markdown]
// ## Beside the book
//
// The book's sizes are read from one day at Barcelona. They depend on the latitude and on that day's
// satellites, so a size counts as reproduced within a factor of two, and a bound if it holds. The book
// gives the satellite's motion on fixed axes; on the Earth's turning axes, as in our first table, it is
// less.

// %%
const about = (claim: string, published: number, found: number) => ({
  claim,
  published,
  reproduced: Number(found.toPrecision(3)),
  holds: found > published / 2 && found < 2 * published,
});
const { travelTime, earthRotation, satelliteClock, relativity, shapiro } = Object.fromEntries(
  TERMS.map((term) => [term, experiments[term].row]),
);
const flown = inView.map(({ sent: { time, state: { position, velocity: [vx, vy, vz] } } }) =>
  reception.since(time) *
  Math.hypot(vx - EARTH_RATE * position[1], vy + EARTH_RATE * position[0], vz)
);
result(
  "verdicts",
  verdicts([
    about("The satellite moves during the travel (m)", 300, summarize(flown).mean),
    about("No travel time: range (m)", 60, travelTime.range_max),
    about("No travel time: horizontal (m)", 50, travelTime.horizontal_max),
    about("No travel time: vertical (m)", 50, travelTime.vertical_max),
    about("No Earth rotation: range (m)", 20, earthRotation.range_max),
    about("No Earth rotation: eastward shift (m)", 25, earthRotation.east_mean),
    {
      ...about("No satellite clock: range (km)", 150, satelliteClock.range_max / 1000),
      published: "over 150",
      holds: satelliteClock.range_max > 150e3,
    },
    about("No relativity: range (m)", 13, relativity.range_max),
    about("No relativity: vertical (m)", 20, relativity.vertical_max),
    {
      ...about("Shapiro delay (cm)", 2, 100 * shapiro.range_max),
      published: "under 2",
      holds: shapiro.range_max < 0.02,
    },
  ]),
  { caption: "Figures 5.3 to 5.8 beside this run", key: true },
);

// %% [markdown]
// ## Something to change
//
// Draw each `term` in turn. Which ones shift the position steadily, and which make it wander? Then set
// `clockErrorMs` to 0.001: how well must the geometric method know the receiver's clock?
//
// ## Exercises
//
// 1. Without the Earth's rotation, the whole sky is turned by the angle that the Earth turns in about
//    75 ms. How many metres east would that put a receiver on the equator?
// 2. How many microseconds a day does a Galileo clock gain, on an orbit of radius 29,600 km?
// 3. What group delay, in metres, does a user of L2 alone add for the satellite of our example?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: EARTH_RATE * 0.075 * 6_378_137,
  tolerance: 0.5,
  hint: "The equator moves 40,075 km in a sidereal day.",
});
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 1e6 * SECONDS_PER_DAY * relativisticClockRate(29_600_000),
  tolerance: 0.2,
  hint: "relativisticClockRate takes metres, and gives seconds per second.",
});
exercise({
  name: "Exercise 3",
  answer: null,
  expected: broadcastGroupDelay(record, 2) ?? 0,
  tolerance: 0.02,
  hint: "Scale the group delay of the pseudorange's table by (154/120)².",
});
