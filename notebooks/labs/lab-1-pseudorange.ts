// %% [markdown]
// # Lab 1: Model one pseudorange
//
// A receiver reports some 23,000 km to a satellite. *Can you predict that number to a few metres?*
//
// You write one small function for each term, and each is tried on several cases. At the end they
// make up the model that a receiver uses. You need lessons 8 to 10, and about an hour. In each function,
// take the underscores off the arguments as you use them, and replace `NaN`.
//
// The real data is from a tutorial of gAGE, the group that wrote the textbook: a station in Barcelona on
// 29 May 2005. The tutorial works satellite G25 at 300 s after midnight, so its figures can check ours.

// %%
import {
  atReception,
  blackEisnerMapping,
  broadcastGroupDelay,
  claim,
  DataError,
  degrees,
  display,
  distance,
  draw,
  EARTH_RATE,
  emissionFromPseudorange,
  exercise,
  type KeplerianEphemeris,
  md,
  near,
  nominalZenith,
  piercePoint,
  radians,
  relativisticClock,
  result,
  selectSats,
  skyPlot,
  SPEED_OF_LIGHT as c,
  sphericalKlobucharDelay,
  studyData,
  type Vec3,
  verdicts,
} from "orbitbook";

// %%
const data = await studyData({
  dataset: "course/glab-upc1-2005-149",
  needs: ["observations", "broadcast"],
  systems: ["G"],
});
data.chooseDays(["observations", "broadcast"], "G");
const observations = data.observations(), orbits = data.broadcastOrbits();
const { epochs, station, tracks } = observations, { site } = data.knownSite(observations);
const klobuchar = data.files("rinex-nav").flatMap((file) => file.ionosphere).find(({ system }) =>
  system === "G"
)?.coefficients;
if (!klobuchar) throw new DataError("The navigation files have no GPS ionosphere coefficients.");
const epoch = Math.min(9, epochs.length - 1), time = epochs.at(epoch), tag = time.secondOfDay();
const receiver = site.fromLocal(station.antennaOffset), { height } = site.geodetic;

/** What the files say of each satellite in view. */
const sky = selectSats(observations.sats, "G").flatMap((sat) => {
  const { values, epoch: tracked } = tracks.get(sat)!;
  const measured = (values.C1C ?? values.C1)?.[tracked.indexOf(epoch)];
  const sent = emissionFromPseudorange(orbits, sat, time, measured);
  if (!sent) return [];
  const { position, velocity, clock } = sent.state, look = site.lookAt(position);
  if (look.elevation < radians(5)) return [];
  const record = orbits.record(sat, sent.time) as KeplerianEphemeris,
    age = sent.time.since(record.toc);
  const slant = sphericalKlobucharDelay(klobuchar, time, site, look);
  const vertical = slant / piercePoint(site, look, 350e3, 6378e3).obliquity;
  const { azimuth, elevation } = look;
  return {
    sat,
    measured,
    sent,
    position,
    velocity,
    clock,
    azimuth,
    elevation,
    record,
    age,
    slant,
    vertical,
  };
});
if (sky.length === 0) {
  throw new DataError(`No GPS satellite has a civil code and an orbit at ${time}.`);
}
const ours = sky.find(({ sat }) => sat === "G25") ?? sky[0];
display(skyPlot([], {
  title: `The sky of ${station.marker} at ${time}`,
  marks: sky.map(({ sat, azimuth, elevation }) =>
    draw.point([degrees(azimuth), degrees(elevation)], {
      shape: "satellite",
      label: sat,
      color: sat === ours.sat ? "red" : "grey",
    })
  ),
}));
display({
  "Time tag (s of the day)": tag,
  "Pseudorange C1 (m)": ours.measured.toFixed(3),
  "Elevation (°)": degrees(ours.elevation).toFixed(2),
  "Clock offset a₀ (s)": ours.record.af0.toExponential(6),
  "Clock drift a₁ (s/s)": ours.record.af1.toExponential(6),
  "Receiver x, y, z (m)": receiver.map((value) => value.toFixed(3)).join(", "),
}, { caption: `What you are given for ${ours.sat}` });

// %% [markdown]
// ## When it left
//
// **Exercise 1.** Give the GPS time of emission, in seconds of the day, from the time tag (s), the
// pseudorange (m) and the amount by which the satellite's clock is ahead (s). The speed of light is `c`.

// %%
function emissionTime(_tag: number, _pseudorange: number, _ahead: number): number {
  return NaN;
}

// %%
exercise({
  name: "Exercise 1",
  answer: emissionTime,
  inputs: sky.map(({ measured, clock }): [number, number, number] => [tag, measured, clock]),
  expected: (tag, pseudorange, ahead) => tag - pseudorange / c - ahead,
  unit: "s",
  tolerance: 1e-8,
  hint: "A pseudorange is the difference of two clock readings (lesson 8).",
  mistakes: [{
    answer: (tag, pseudorange, ahead) => tag - pseudorange / c + ahead,
    why: "A clock that is ahead reads later than the true time.",
  }],
  solution:
    md`$t_\text{tag} - R/c - \delta t^\text{sat}$. The receiver's clock error is in both the tag and $R$, and cancels.`,
});

// %% [markdown]
// ## How far it came
//
// The broadcast orbit (lesson 5) gives the satellite's position at that time, on the Earth's axes as they then stood.
//
// **Exercise 2.** Give the distance that the signal travelled, in metres. Each position is `[x, y, z]`.
// You may use `distance(a, b)` and `EARTH_RATE` (rad/s).

// %%
function geometricRange(_satellite: Vec3, _receiver: Vec3): number {
  return NaN;
}

// %%
exercise({
  name: "Exercise 2",
  answer: geometricRange,
  inputs: sky.map(({ position }): [Vec3, Vec3] => [position, receiver]),
  expected: (satellite, receiver) =>
    distance(atReception(satellite, receiver, EARTH_RATE), receiver),
  unit: "m",
  tolerance: 0.005,
  hint: "The receiver's coordinates are on the axes of some 75 ms later.",
  mistakes: [
    { answer: distance, why: "The Earth turned while the signal travelled." },
    {
      answer: (satellite, receiver) =>
        distance(atReception(satellite, receiver, -EARTH_RATE), receiver),
      why: "The axes turn east, so the satellite's coordinates turn west.",
    },
  ],
  solution:
    md`With $\theta = \omega_E \rho/c$ from the plain distance, measure again from $(x \cos\theta + y \sin\theta,\ y \cos\theta - x \sin\theta,\ z)$.`,
});

// %% [markdown]
// ## The satellite's clock
//
// **Exercise 3.** By how many metres of range is the satellite's clock ahead? You have the message's $a_0$ (s)
// and $a_1$ (s/s), the seconds since their reference time, and the satellite's position (m) and velocity (m/s).
// GPS sends zero for $a_2$.

// %%
function clockAhead(_a0: number, _a1: number, _age: number, _r: Vec3, _v: Vec3): number {
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: clockAhead,
  inputs: sky.map((
    { record, age, position, velocity },
  ): Parameters<typeof clockAhead> => [record.af0, record.af1, age, position, velocity]),
  expected: (a0, a1, age, position, velocity) =>
    c * (a0 + a1 * age + relativisticClock({ position, velocity })),
  unit: "m",
  tolerance: 0.005,
  hint: "The polynomial is not the whole of it (lesson 8b).",
  mistakes: [{
    answer: (a0, a1, age) => c * (a0 + a1 * age),
    why: "Relativity's periodic part is missing.",
  }],
  solution: md`$c\,(a_0 + a_1\,\text{age}) - 2\,\mathbf r \cdot \mathbf v/c$.`,
});

// %% [markdown]
// ## The ionosphere
//
// Klobuchar's model gives the vertical delay at each pierce point. In the tutorial's night it is 5 ns, or 1.5 m.
//
// **Exercise 4.** Turn a vertical delay (m) into the delay along the ray (m), for an elevation in radians.
// The shell is 350 km above an Earth of 6378 km.

// %%
function ionosphere(_vertical: number, _elevation: number): number {
  return NaN;
}

// %%
exercise({
  name: "Exercise 4",
  answer: ionosphere,
  inputs: sky.map(({ vertical, elevation }): [number, number] => [vertical, elevation]),
  expected: (vertical, elevation) =>
    vertical * piercePoint(site, { azimuth: 0, elevation }, 350e3, 6378e3).obliquity,
  unit: "m",
  tolerance: 0.005,
  hint: "What counts is the ray's angle from the vertical at the shell (lesson 9).",
  mistakes: [{
    answer: (vertical, elevation) => vertical / Math.sin(elevation),
    why: "That is for a flat Earth.",
  }],
  solution: md`Divide by $\cos z$, where $\sin z = (6378/6728) \cos E$.`,
});

// %% [markdown]
// ## The air
//
// **Exercise 5.** Give the troposphere's delay in metres, for a height (m) and an elevation (rad). Take lesson
// 10's rough start for the zenith, and Black and Eisner's mapping function.

// %%
function troposphere(_height: number, _elevation: number): number {
  return NaN;
}

// %%
exercise({
  name: "Exercise 5",
  answer: troposphere,
  inputs: sky.map(({ elevation }): [number, number] => [height, elevation]),
  expected: (height, elevation) =>
    (nominalZenith(height).dry + 0.1) * blackEisnerMapping(elevation),
  unit: "m",
  tolerance: 0.005,
  hint: "There is a dry and a wet part, and one mapping function serves both.",
  mistakes: [{
    answer: (height, elevation) => nominalZenith(height).dry * blackEisnerMapping(elevation),
    why: "The water vapour is missing.",
  }],
  solution: md`$(2.3\,e^{-0.000116\,h} + 0.1) \times 1.001/\sqrt{0.002001 + \sin^2 E}$.`,
});

// %% [markdown]
// ## The sum
//
// **Exercise 6.** Give the modelled pseudorange in metres, for a receiver whose own clock is right. The
// message's group delay is in seconds. The other terms are in metres, as your functions give them.

// %%
function modelled(
  _range: number,
  _ahead: number,
  _tgd: number,
  _iono: number,
  _tropo: number,
): number {
  return NaN;
}

// %%
exercise({
  name: "Exercise 6",
  answer: modelled,
  inputs: [[22_885_000, 28_180, -7e-9, 2.5, 4.3], [20_400_000, -9100, 4e-9, 6, 2.4]],
  expected: (range, ahead, tgd, iono, tropo) => range - ahead + c * tgd + iono + tropo,
  unit: "m",
  tolerance: 0.005,
  hint: "Ask of each term whether it makes the signal seem to take longer.",
  mistakes: [
    {
      answer: (range, ahead, tgd, iono, tropo) => range + ahead + c * tgd + iono + tropo,
      why: "A clock that is ahead stamps the signal late, which shortens the range.",
    },
    {
      answer: (range, ahead, tgd, iono, tropo) => range - ahead + tgd + iono + tropo,
      why: "The group delay is in seconds.",
    },
  ],
  solution: md`$\rho - c\,\delta t^\text{sat} + c\,T_{GD} + I + T$.`,
});

// %% [markdown]
// ## What is left
//
// The measurement less the model is the **prefit residual**, from which lesson 11 finds a position. Run this
// cell when your six functions are done. On the tutorial's data, G25 should leave −7.205 m. The residuals
// are not near zero, but they are near each other.

// %%
const residuals = sky.map(({ sat, measured, clock, elevation, record, age, vertical }) => {
  const second = emissionTime(tag, measured, clock);
  const state = Number.isFinite(second) && orbits.at(sat, time.startOfDay().plus(second));
  const model = !state ? NaN : modelled(
    geometricRange(state.position, receiver),
    clockAhead(record.af0, record.af1, age, state.position, state.velocity),
    record.groupDelays[0],
    ionosphere(vertical, elevation),
    troposphere(height, elevation),
  );
  return { sat, elevation_deg: degrees(elevation), measured, model, residual: measured - model };
});
if (residuals.some(({ model }) => Number.isFinite(model))) {
  result("residuals", residuals, { caption: "Your model of each pseudorange (m)", digits: 3 });
} else display(md`The table of residuals appears here once all six functions give a number.`);

// %% [markdown]
// **Exercise 7.** At another moment, four satellites leave residuals of −14.2, −16.1, −15.5 and −14.2 m. If the
// position is right, by how many nanoseconds is the receiver's clock ahead?

// %%
exercise({
  name: "Exercise 7",
  answer: null,
  expected: -15 / c * 1e9,
  unit: "ns",
  tolerance: 0.5,
  hint: "Which term did the model leave out, and how does it differ between satellites?",
  mistakes: [{
    answer: 15 / c * 1e9,
    why: "A receiver's clock that is ahead makes every range too long.",
  }],
  solution: md`The clock adds the same to all. The mean is −15 m, or −50 ns: the clock is behind.`,
});

// %% [markdown] tags=["solution"]
// ## Beside the tutorial
//
// Here is the same model from the library. Each value must agree with the tutorial's to a unit of its last
// digit. The tutorial gives the position before the Earth's turn, and the clock without relativity. Other
// data cannot test these figures.

// %% tags=["solution"]
const { sent, position, record, age, slant, elevation, measured } = ours,
  zenith = nominalZenith(height);
const range = distance(atReception(position, receiver), receiver);
const clock = c * (record.af0 + record.af1 * age), relativity = c * relativisticClock(sent.state);
const groupDelay = broadcastGroupDelay(record, 1) ?? 0;
const air = (zenith.dry + zenith.wet) * blackEisnerMapping(elevation);
const model = range - clock - relativity + groupDelay + slant + air;

const testable = station.marker === "UPC1" &&
  `${ours.sat} ${time.iso()}` === "G25 2005-05-29T00:05:00";
const printed = (what: string, value: number, published: number, within = 0.001) =>
  claim(what, value, near(published, { within }), { testable });
result(
  "verdicts",
  verdicts([
    printed("Emission (s of the day)", sent.time.secondOfDay(), 299.92366224, 1e-8),
    printed("Satellite x (m)", position[0], 6_364_868.618),
    printed("Satellite y (m)", position[1], -14_298_233.062),
    printed("Satellite z (m)", position[2], 21_851_197.941),
    printed("Range (m)", range, 22_885_487.555),
    printed("Satellite clock (m)", clock, 28_181.896),
    printed("Group delay (m)", groupDelay, -2.234),
    printed("Ionosphere (m)", slant, 2.473),
    printed("Troposphere (m)", air, 4.319),
    printed("Modelled C1 (m)", model, 22_857_311.201),
    printed("Prefit residual (m)", measured - model, -7.205),
  ]),
  { caption: `The tutorial's G25 beside this run's ${ours.sat}`, key: true },
);

// %% [markdown]
// [Lab 2](lab-2-position.ipynb) takes such residuals, and finds where the receiver is.
