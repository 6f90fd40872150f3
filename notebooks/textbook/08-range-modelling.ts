// %% [markdown]
// # Lesson 8: Modelling a range
//
// In lesson 1 we took a pseudorange for a distance plus a clock error, and missed by tens of metres.
// *What else is in it, and what does each forgotten term do to the position?*
//
// Even the distance needs care, for nothing stands still while the signal travels. Here we look down on
// the North Pole from space, with the motions of the satellite and of the Earth made 40,000 times faster.
// The dashed lines are where things stood when the signal left.

// %%
import {
  atLeast,
  atMost,
  atReception,
  BiasCatalogue,
  broadcastGroupDelay,
  bySatellite,
  check,
  claim,
  DataError,
  degrees,
  display,
  distance,
  draw,
  drawing,
  EARTH_RATE,
  emissionFromGeometry,
  emissionFromPseudorange,
  exercise,
  explore,
  md,
  measuredAccuracy,
  mopsDelay,
  near,
  norm,
  numbers,
  parameters,
  radians,
  type RangeTerm,
  relativisticClock,
  result,
  sagnacRange,
  shapiroDelay,
  singlePointPositions,
  SPEED_OF_LIGHT as c,
  sppInputs,
  studyData,
  subtract,
  summarize,
  thinObservations,
  timeSeries,
  toTable,
  type Vec3,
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

// %%
explore({
  part: { value: 1, min: 0, max: 1, step: 0.01, play: 5, label: "Part of the journey made" },
  eastDeg: { value: -30, min: -40, max: 25, label: "Satellite east of the receiver (°)" },
}, ({ part, eastDeg }) => {
  const at = (km: number, angle: number) => [km * Math.cos(angle), km * Math.sin(angle)];
  const east = radians(eastDeg), start = at(26_560, east), home = at(6378, 0);
  const travel = 1000 * Math.hypot(start[0] - home[0], start[1]) / c;
  const turn = 40_000 * EARTH_RATE * travel, end = at(6378, turn);
  const marks = [
    draw.ellipse([0, 0], 6378, { fill: true, color: "sky" }),
    draw.ellipse([0, 0], 26_560, { faint: true }),
    draw.line([[0, 0], home, start], { dashed: true, faint: true }),
    draw.arrow([0, 0], at(12_000, part * turn), { label: "The Earth's x axis", tip: true }),
    draw.line([start, start.map((from, k) => from + part * (end[k] - from))], {
      color: "red",
      width: 2,
    }),
    draw.point(start, { shape: "ring", color: "red", label: "Sent from here" }),
    draw.point(at(26_560, east + 2 * part * turn), { shape: "satellite", label: "Satellite now" }),
    draw.point(at(6378, part * turn), { shape: "receiver", label: "Receiver" }),
  ];
  const moved = (speed: number) => (speed * part * travel).toFixed(0);
  return [
    drawing({ title: "While the signal travels", x: [-9000, 36_000], y: [-19_000, 22_000], marks }),
    md`In **${(1000 * part * travel).toFixed(0)} ms** the satellite really moves **${
      moved(3874)
    } m**, and a receiver on the equator **${moved(465)} m**.`,
  ];
}, { lead: true, fromData: false });

// %% [markdown]
// So the distance $\rho$ runs from where the satellite *was* to where the receiver *is*. We work it out
// for one GPS satellite, seen from a station whose position is known. Satellites lower than the
// **elevation mask** are left out, since their signals are the poorest. The lesson follows
// section 5.1 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS Data Processing*, volume I.

// %%
const data = await studyData({
  dataset: "day-2018-001",
  needs: ["observations", "broadcast"],
  systems: ["G"],
  station: "ALGO00CAN",
});
data.chooseDays(["observations", "broadcast"], "G");
const { observations: all, corrections } = sppInputs(data.files("rinex-obs", "rinex-nav"));
const observations = thinObservations(all, 300), orbits = corrections.broadcast!;
const gps = [...observations.tracks.values()].filter(({ sat }) => sat[0] === "G");
/** A position every five minutes from the civil code on L1, with some terms left out. */
const solve = (...without: RangeTerm[]) =>
  singlePointPositions(observations, orbits, {
    ...corrections,
    ...{ sats: "G", frequencies: "single", maskDeg: settings.maskDeg },
    code: ["C1C", "C1"].find((code) => gps.some(({ values }) => code in values)),
    // Fault exclusion would throw out the very errors that we want to see.
    ...{ without, faultExclusion: false, terms: without.length === 0 },
  });
const full = solve(), solved = [...full.positions.keys()].filter((k) => full.position(k));
if (solved.length === 0) throw new DataError("No epoch of this data has a GPS position.");
const epoch = solved[solved.length >> 1], tag = observations.epochs.at(epoch);
const { site } = data.knownSite(observations, { solutions: full.positions });
const antenna = site.fromLocal(observations.station.antennaOffset);
const receiverClock = full.columns.clock[epoch];

const inView = gps.flatMap(({ sat, values, epoch: tracked }) => {
  const measured = (values.C1C ?? values.C1)?.[tracked.indexOf(epoch)];
  const sent = emissionFromPseudorange(orbits, sat, tag, measured);
  const look = sent && site.lookAt(sent.state.position);
  return look && degrees(look.elevation) > settings.maskDeg ? { sat, measured, sent, look } : [];
}).sort((a, b) => a.look.elevation - b.look.elevation);
const { sat, measured, sent, look } = inView[inView.length >> 1];
display(
  md`At ${tag} by its own clock, ${observations.station.marker} measured **${
    measured.toFixed(3)
  } m** to ${sat}.`,
);

// %% [markdown]
// ## When did the signal leave?
//
// A pseudorange $R$, the code of lesson 6, is the speed of light $c$ times the difference of two clock
// readings: the receiver's on arrival, called the **time tag**, less the satellite's on departure. So $R/c$ leads from one reading
// straight back to the other, however wrong the receiver's clock is. The satellite's message says how far
// its own clock is ahead of GPS time, $\delta t^\text{sat}$:
//
// $$ t_\text{emission} = t_\text{tag} - R/c - \delta t^\text{sat} $$

// %%
const onSatelliteClock = tag.plus(-measured / c);
const satelliteAhead = orbits.at(sat, onSatelliteClock)!.clock;
const emission = onSatelliteClock.plus(-satelliteAhead);
display(md`The signal left **${(1000 * tag.since(emission)).toFixed(4)} ms** before the time tag.`);
check("The emission time from the pseudorange", emission, sent.time, 1e-10);

// %% [markdown]
// **Exercise 1.** A pseudorange is 21,000 km, and the satellite's clock is 0.4 ms ahead. How many
// milliseconds before the time tag did the signal leave?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 21e9 / c + 0.4,
  unit: "ms",
  tolerance: 0.06,
  hint: "Find the satellite clock's reading first. Was the true time then earlier or later?",
  mistakes: [
    { answer: 21e9 / c, why: "That is by the satellite's clock, which is wrong." },
    { answer: 21e9 / c - 0.4, why: "A clock that is ahead reads later than the true time." },
  ],
  solution: md`$R/c$ is 70.05 ms. The true time was 0.4 ms earlier than the clock read: 70.45 ms.`,
});

// %% [markdown]
// ## The Earth turns meanwhile
//
// An orbit gives coordinates on axes that are fixed to the Earth, as they stood at the emission. By the
// arrival those axes have turned east by $\theta = \omega_E\,\rho/c$, where $\omega_E$ is the Earth's
// rate, $7.292 \times 10^{-5}$ rad/s. On the new axes, the point of departure lies further west:
//
// $$ x' = x \cos\theta + y \sin\theta, \qquad y' = -x \sin\theta + y \cos\theta, \qquad z' = z $$
//
// The change of range is called the **Sagnac effect**. A satellite in the east comes nearer, because the
// receiver is carried towards its signal.

// %%
function turned([x, y, z]: Vec3): Vec3 {
  const angle = EARTH_RATE * distance([x, y, z], antenna) / c;
  const cos = Math.cos(angle), sin = Math.sin(angle);
  return [x * cos + y * sin, -x * sin + y * cos, z];
}
const departure = orbits.at(sat, emission)!.position, unturned = distance(departure, antenna);
const sagnac = distance(turned(departure), antenna) - unturned;
display(
  md`${sat} is at azimuth ${degrees(look.azimuth).toFixed(0)}°, and its range changes by **${
    sagnac.toFixed(3)
  } m**.`,
);
check("The turned position", turned(departure), atReception(sent.state.position, antenna), 1e-5);

// %% [markdown]
// **Exercise 2.** The angle is so small that $\cos\theta = 1$ and $\sin\theta = \theta$ will do. Expand
// the distance to first order in $\theta$, and write the change of range, in metres, with no sine, cosine
// or root. The satellite is at $(x, y)$ and the receiver at $(X, Y)$.

// %%
function rangeChange([_x, _y]: Vec3, [_X, _Y]: Vec3): number {
  return NaN; // Use EARTH_RATE and c.
}

// %%
exercise({
  name: "Exercise 2",
  answer: rangeChange,
  inputs: [[[2e7, 1.7e7, 0], [6378e3, 0, 0]], [[1.5e7, -1e7, 1.9e7], [4e6, 2e6, 4.5e6]]],
  expected: (satellite, receiver) => sagnacRange(satellite, receiver),
  unit: "m",
  tolerance: 0.005,
  hint: "A small shift of the satellite changes the range by its part along the line of sight.",
  mistakes: [{
    answer: (satellite, receiver) => -sagnacRange(satellite, receiver),
    why: "The sign is wrong: a satellite in the east comes nearer.",
  }],
  solution:
    md`The shift is $\theta\,(y, -x)$ and the line of sight $(x - X, y - Y)/\rho$. Their product is $\theta\,(xY - yX)/\rho = \omega_E\,(xY - yX)/c$.`,
});

// %% [markdown]
// ## The same without a measurement
//
// A simulator has no pseudorange to start from. It guesses a travel time $\tau$, looks the satellite up
// that much earlier, and takes the distance for a better guess:
//
// $$ \tau \leftarrow \lVert \mathbf r^\text{sat}(t_\text{arrival} - \tau) - \mathbf r_\text{rcv} \rVert / c $$
//
// A range changes by under 1 km/s, so each pass shrinks the error some 300,000 times or more.

// %%
const arrival = tag.plus(-receiverClock); // in GPS time
const passes = [];
let travel = 0;
for (let pass = 1; pass <= 3; pass++) {
  const range = distance(turned(orbits.at(sat, arrival.plus(-travel))!.position), antenna);
  travel = range / c;
  passes.push({ pass: String(pass), "range (m)": range });
}
display(passes, { digits: 4 });
const fromGeometry = emissionFromGeometry(orbits, sat, arrival, antenna)!;
check("The emission time from geometry", arrival.plus(-travel), fromGeometry.time, 1e-10);

// %% [markdown]
// This way needs the *true* time of arrival, and many receivers let their clocks stray by a millisecond.
// Ignore that, and every satellite is looked up at the wrong moment: a rising one seems too near if the
// clock is ahead, and a setting one too far.

// %%
/** How far the range from geometry is from that by the pseudorange's emission time, in mm. */
function rangeErrorMm({ sat, sent }: typeof inView[number], clockErrorMs: number): number {
  const other = emissionFromGeometry(orbits, sat, arrival.plus(clockErrorMs / 1000), antenna)!;
  return 1000 * (distance(other.state.position, antenna) - distance(sent.state.position, antenna));
}
explore(
  {
    ms: {
      value: settings.clockErrorMs,
      min: -10,
      max: 10,
      step: 0.1,
      label: "Clock ahead by (ms)",
    },
  },
  ({ ms }) =>
    bySatellite(inView.map((one) => ({ sat: one.sat, error: rangeErrorMm(one, ms) / 1000 })), {
      title: "What an ignored clock error does to the geometric method",
      value: "error",
      label: "Range error (m)",
      y: { domain: [-9, 9] },
    }),
);
result(
  "emission",
  inView.map((one) => ({
    sat: one.sat,
    elevation_deg: degrees(one.look.elevation),
    travel_ms: 1000 * arrival.since(one.sent.time),
    moved_m: norm(one.sent.state.velocity) * arrival.since(one.sent.time),
    methods_differ_mm: rangeErrorMm(one, 0),
    with_clock_error_mm: rangeErrorMm(one, settings.clockErrorMs),
  })),
  { caption: "The two methods, with the satellites' motion on the Earth's axes", digits: 2 },
);

// %% [markdown]
// ## The whole sum
//
// $$ R = \rho + c\,(\delta t_\text{rcv} - \delta t^\text{sat}) + \Delta\rho_\text{Shapiro} + c\,T_{GD} + I + T + \varepsilon $$
//
// The receiver's clock is ahead by $\delta t_\text{rcv}$, which is found along with the position.
// The library gives the other terms for now. Lesson 8b works the satellite's clock with its small
// relativistic part, the Shapiro delay by gravity, and the group delay $T_{GD}$ of the satellite's
// electronics. Lessons 9 and 10 work the delays by the ionosphere, $I$, and by the air, $T$. What is left
// over, $\varepsilon$, is noise, echoes and the errors of the models.

// %%
const budget = {
  "distance at emission": unturned,
  "Earth's rotation": sagnac,
  "satellite's clock": -c * (sent.state.clock - relativisticClock(sent.state)),
  "relativity of the clock": -c * relativisticClock(sent.state),
  "Shapiro delay": shapiroDelay(departure, antenna),
  "group delay": broadcastGroupDelay(orbits.record(sat, tag)!, 1) ?? 0,
  "ionosphere": corrections.ionosphere?.delay(tag, site.geodetic, look) ?? 0,
  "troposphere": mopsDelay(site, tag, look.elevation),
  "receiver's clock, as estimated": c * receiverClock,
};
const sum = Object.values(budget).reduce((total, metres) => total + metres);
const lines = Object.entries({ ...budget, sum, measured, "left over": measured - sum });
result("budget", lines.map(([term, metres]) => ({ term, metres })), {
  caption: `The pseudorange of ${sat}`,
  digits: 3,
});

// %% [markdown]
// ## Switch one term off
//
// We solve the whole file once without each term, and see how far the positions move. Without
// `travelTime`, each satellite is taken where it is at the arrival. The part of a term
// that all satellites share goes into the receiver's clock and does no harm. The rest goes into the
// position. Choose another `term` in the settings to draw it: which ones shift the position steadily, and
// which make it wander?

// %%
const terms = toTable(full.terms!);
const largest = (values: Iterable<number>) => summarize(Array.from(values, Math.abs)).max;
const experiments = TERMS.map((term) => {
  const series = solve(term);
  const shifts = solved.filter((k) => series.position(k)).map((k) => {
    const [east, north, up] = subtract(
      site.toLocal(series.position(k)!),
      site.toLocal(full.position(k)!),
    );
    return { time: observations.epochs.at(k).iso(), east, north, up };
  });
  if (term === settings.term) {
    display(
      timeSeries(terms, {
        title: `${term} in each satellite's range`,
        value: term,
        label: "Term (m)",
      }),
    );
    display(
      timeSeries(shifts, {
        title: `How far the position moves without ${term}`,
        value: ["east", "north", "up"],
        label: "Shift (m)",
      }),
    );
  }
  return {
    without: term,
    range_max: largest(numbers(terms, term)),
    horizontal_max: largest(shifts.map(({ east, north }) => Math.hypot(east, north))),
    vertical_max: largest(shifts.map(({ up }) => up)),
    east_mean: summarize(shifts.map(({ east }) => east)).mean,
    up_mean: summarize(shifts.map(({ up }) => up)).mean,
    error_rms: measuredAccuracy(series, site).rms3d,
  };
});
result("experiments", experiments, {
  caption: "Each term's size, the shift of the position without it, and the 3D error then (m)",
  digits: 3,
  key: true,
});
display(
  md`With every term, the 3D error is **${measuredAccuracy(full, site).rms3d.toFixed(2)} m** RMS.`,
);

// %% [markdown]
// **Exercise 3.** If we ignore the Earth's rotation, the whole sky seems turned by the angle that the Earth
// turns in about 75 ms. How many metres east does that put a receiver at latitude 60°? The Earth's radius
// is 6378 km.

// %%
exercise({
  name: "Exercise 3",
  answer: null,
  expected: EARTH_RATE * 0.075 * 6378e3 / 2,
  unit: "m",
  tolerance: 0.3,
  hint: "The position turns with the sky. On what circle?",
  mistakes: [{
    answer: EARTH_RATE * 0.075 * 6378e3,
    why: "That is on the equator. At 60° the receiver is nearer to the axis.",
  }],
  solution: md`The angle is $5.47 \times 10^{-6}$ rad, on a circle of $6378 \cos 60°$ km: 17.4 m.`,
});

// %% [markdown]
// ## One term that we left out
//
// GPS sends two codes on L1: the civil C1, which we used, and the military P1, to which the clocks refer.
// In each satellite they differ by a constant **bias**, which analysis centres publish. A receiver that
// records both codes can check their table, once its own share, the mean, is removed. Lesson 8b applies it.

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
  const rows = biases.map(({ seen, ...rest }) => ({ ...rest, measured: seen - own }));
  display(
    bySatellite(rows, {
      title: "P1 − C1: this receiver against the published table",
      value: ["measured", "published"],
      label: "Bias (m)",
    }),
  );
  result("biases", rows, { caption: "P1 − C1 (m)", digits: 2, rows: 3 });
} else display(md`This data lacks either the P1 code or a table of biases, so there is no check.`);

// %% [markdown]
// ## Beside the book
//
// The book's sizes are read from one day at Barcelona, and depend on the latitude and on that day's
// satellites. So a size counts within a factor of two, and a bound only if it holds. The book gives the
// satellite's motion on axes fixed in space, where it is more than in our table. For a day at Barcelona,
// run the lesson on the dataset `course/glab-upc1-2005-149`.

// %%
const without = Object.fromEntries(experiments.map((row) => [row.without, row]));
const size = (published: number) => near(published, { factor: 2 });
const [x, y] = sent.state.position, [vx, vy, vz] = sent.state.velocity;
const flown = travel * Math.hypot(vx - EARTH_RATE * y, vy + EARTH_RATE * x, vz);
result(
  "verdicts",
  verdicts([
    claim("The satellite moves during the travel (m)", flown, size(300)),
    claim("No travel time: range (m)", without.travelTime.range_max, size(60)),
    claim("No travel time: horizontal (m)", without.travelTime.horizontal_max, atLeast(50)),
    claim("No travel time: vertical (m)", without.travelTime.vertical_max, atLeast(50)),
    claim("No Earth rotation: range (m)", without.earthRotation.range_max, size(20)),
    claim("No Earth rotation: eastward shift (m)", without.earthRotation.east_mean, size(25)),
    claim("No satellite clock: range (km)", without.satelliteClock.range_max / 1000, atLeast(150)),
    claim("No relativity: range (m)", without.relativity.range_max, size(13)),
    claim("No relativity: vertical (m)", without.relativity.vertical_max, atLeast(20)),
    claim("Shapiro delay (cm)", 100 * without.shapiro.range_max, atMost(2)),
  ]),
  { caption: "Figures 5.3 to 5.8 beside this run", key: true },
);

// %% [markdown]
// Next, [lesson 8b](08b-clocks-and-relativity.ipynb) opens up the largest of these terms, the satellite's clock.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 5.3–6 | Emission time from the pseudorange | `emissionFromPseudorange` | worked by hand | The emission time from the pseudorange |
// | 5.7–9 | Emission time from geometry | `emissionFromGeometry` | worked by hand | The emission time from geometry |
// | 5.2, 5.10–13 | Range and Earth rotation | `atReception`, `sagnacRange` | worked by hand | The turned position |
