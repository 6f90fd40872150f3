// %% [markdown]
// # Lab 3: Switch off each PPP term
//
// Precise point positioning models a dozen small effects. *Which of them would you miss, and does it depend on
// whether the receiver moves?*
//
// In six tasks you break the model, one term at a time, and explain the damage. You need a calculator,
// [lesson 12](../textbook/12-ppp.ipynb), [12b](../textbook/12b-attitude-and-antennas.ipynb) and
// [12c](../textbook/12c-tides.ipynb). The real data is that of the gAGE tutorials that go with Sanz Subirana, Juan
// Zornoza and Hernández-Pajares (2013), *GNSS Data Processing*: the station ROAP, near Cádiz, on 30 June 2009.

// %%
import {
  DataError,
  display,
  exercise,
  explore,
  md,
  parameters,
  pppInputs,
  precisePointPositions,
  radians,
  type RangeTerm,
  result,
  scale,
  Site,
  studyData,
  subtract,
  summarize,
  thinObservations,
  timeSeries,
  toAxes,
  type Vec3,
} from "orbitbook";

const settings = parameters({
  maskDeg: { value: 7, label: "Elevation mask (°)", min: 0, max: 20 },
});

// %% [markdown]
// ## Task 1: Solve with everything on
//
// The tutorial's precise clocks have a value every 15 minutes, so we use those epochs. The static solution at
// the end is the reference for the whole lab.

// %%
const data = await studyData({
  dataset: "course/glab-roap-2009-181",
  companions: ["common"],
  needs: ["observations", "orbits"],
  wants: ["clocks", "antennas"],
  systems: ["G"],
});
const [day] = data.chooseDays(["observations", "orbits"], "G");
const inputs = pppInputs([
  ...data.files("rinex-obs", "sp3", "rinex-clock", "antex"),
  ...data.optional("blq", "erp", "iers-eop"),
]);
const observations = thinObservations(inputs.observations, 900), { epochs } = observations;
display(md`The receiver is ${observations.station.marker}, on ${day}.`);

// %%
// Fault exclusion is off, since it would fight the errors that we put in.
const solve = (without: RangeTerm[]) =>
  [false, true].map((kinematic) =>
    precisePointPositions(observations, inputs.orbits, {
      ...inputs.corrections,
      ...{ sats: "G", maskDeg: settings.maskDeg, faultExclusion: false },
      ...{ without, kinematic, terms: !kinematic },
    })
  );
const [still, moving] = solve([]), { columns } = still.terms!;
if (!still.final) throw new DataError("Precise point positioning found no position in this data.");
const site = new Site(still.final), axes = ["east", "north", "up"];
display(timeSeries(moving.table(site), {
  ...{
    title: "The kinematic solution, with every term",
    value: axes,
    label: "From the reference (m)",
  },
  y: { domain: [-0.5, 0.5], clamp: true },
}));
const [code, phase] = [columns.residual, columns.phaseResidual].map((all) =>
  1000 * summarize(all).rms
);
display([{ code, phase }], { caption: "RMS residuals of the static solution (mm)", digits: 2 });

// %% [markdown]
// Across 15 minutes it is hard to tell a slip from a change of the ionosphere, so many arcs are cut short. Any
// spikes come where few phases continue an arc, so that the codes must do the work again.
//
// **Exercise 1.** Take each residual's RMS for that measurement's $\sigma$. How many codes, with independent
// errors, are worth as much as one phase? Answer in thousands: 2 for 2,000.

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: (code / phase) ** 2 / 1000,
  tolerance: 1,
  hint: "Compare their weights.",
  mistakes: [{ answer: code / phase / 1000, why: "A weight is 1/σ², so square the ratio." }],
  solution:
    "Square the ratio of the two. So once the ambiguities are known, the codes hardly count.",
});

// %% [markdown]
// ## The switchboard
//
// Every task below uses this figure and this table. Before you choose a term, write down your guess: will the
// position move up or sideways, steadily or in waves? The first hour, in which the filter settles, is left out.

// %%
const TERMS = ([
  ...["solidTide", "oceanLoading", "poleTide", "eccentricity", "receiverAntenna"],
  ...["satelliteAntenna", "windUp", "shapiro", "relativity", "troposphere"],
] as RangeTerm[]).filter((term) => columns[term].some((value) => Math.abs(value) > 0));
const shift = (from: Vec3 | null, to: Vec3 | null): Vec3 =>
  from && to ? scale(toAxes(site.axes, subtract(to, from)), 100) : [NaN, NaN, NaN];
const settled = [...epochs].filter((time) => time.since(epochs.at(0)) >= 3600);
if (settled.length < 2) throw new DataError("This lab needs at least two hours of observations.");
const trials = TERMS.map((term) => {
  const [fixed, free] = solve([term]), [east, north, up] = shift(still.final, fixed.final);
  const track = settled.map((time) => {
    const [east, north, up] = shift(moving.position(time), free.position(time));
    return { time: time.iso(), east, north, up };
  });
  const row = {
    without: term,
    range_rms: 100 * summarize(columns[term]).rms,
    static_horizontal: Math.hypot(east, north),
    static_up: up,
    kinematic_horizontal: summarize(track.map((d) => Math.hypot(d.east, d.north))).rms,
    kinematic_up: summarize(track.map((d) => d.up)).rms,
  };
  return { row, track };
});
explore(
  { term: { value: TERMS[0], choices: TERMS, label: "Switch off" } },
  ({ term }) =>
    timeSeries(trials.find(({ row }) => row.without === term)!.track, {
      ...{ title: "How far the kinematic position moves", value: axes, label: "Shift (cm)" },
      y: { zero: true },
    }),
);
result("experiments", trials.map(({ row }) => row), {
  caption:
    "Each term's size, and the shift without it: static at the end, kinematic as an RMS (cm)",
  ...{ digits: 2, key: true },
});
const rowOf = (term: RangeTerm) => trials.find(({ row }) => row.without === term)!.row;

// %% [markdown]
// A term for which the data has no input is missing from both.
//
// ## Task 2: The antenna's height
//
// Switch off `eccentricity`, the way from the marker to the antenna that the operator typed into the file. It
// can lead sideways too. The shift is perfectly steady, so no residual could ever reveal a mistake in it. Note its sign.
//
// **Exercise 2.** An antenna stands 1.530 m above its marker, but the operator types 1.350. By how many
// centimetres is the marker's computed height wrong? Too high is positive.

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 18,
  unit: "cm",
  tolerance: 0.2,
  hint: "Switching the term off is like typing zero.",
  mistakes: [{
    answer: -18,
    why: "The signals find the antenna, and the typed height is taken off that.",
  }],
  solution:
    "The antenna is found correctly, and 18 cm too little is taken off: the marker comes out too high.",
});

// %% [markdown]
// ## Task 3: The ground
//
// Switch off `solidTide`, and count the waves in the height. Then try the smaller tides, if the data has them.
//
// **Exercise 3.** Without the solid tide, how large is the static solution's shift in height, as a percentage of
// the kinematic one's RMS? Give the size alone.

// %%
exercise({
  name: "Exercise 3",
  answer: null,
  expected: 100 * Math.abs(rowOf("solidTide").static_up) / rowOf("solidTide").kinematic_up,
  unit: "%",
  tolerance: 2,
  hint: "Both are in one row of the table.",
  mistakes: [{
    answer: Math.abs(rowOf("solidTide").static_up) / rowOf("solidTide").kinematic_up,
    why: "That is the fraction. Give it in per cent.",
  }],
  solution:
    "Divide static_up by kinematic_up. A static solution averages the waves, which works over a whole " +
    "day and not over a few hours. The permanent tide stays however long you wait.",
});

// %% [markdown]
// ## Task 4: A large term that does little
//
// Compare the size of `satelliteAntenna` in the range with the static shift that it causes. To explain that, take an
// offset that points straight at the Earth's centre. The satellite sees a receiver at the angle $\eta$ from that
// line, where $\sin\eta = (6378 / 26560) \cos E$ and $E$ is the satellite's elevation.
//
// **Exercise 4.** Complete `changeOverPass`: by how many metres more does the offset shorten the range at the
// zenith than at the elevation given? Only this part escapes the ambiguity.

// %%
// deno-lint-ignore no-unused-vars
function changeOverPass(offset: number, elevationDeg: number): number {
  return NaN; // The offset is in metres.
}

// %%
exercise({
  name: "Exercise 4",
  answer: changeOverPass,
  inputs: [[1, 0], [2.5, 10], [1.2, 60]],
  expected: (offset, deg) =>
    offset * (1 - Math.sqrt(1 - (6378 / 26_560 * Math.cos(radians(deg))) ** 2)),
  unit: "m",
  tolerance: 1e-4,
  hint: "An offset changes a range by its part along the ray.",
  mistakes: [{
    answer: (offset, deg) => offset * (1 - Math.sin(radians(deg))),
    why: "That is for the receiver's antenna. At the satellite the angle is η.",
  }],
  solution: md`It is the offset times $1 - \cos\eta$: under 3% of it, even at the horizon.`,
});

// %% [markdown]
// ## Task 5: A small term that does much
//
// Now make the same comparison for `receiverAntenna`. It is small, but it changes with the elevation, and
// so looks like a change of height. So does a forgotten `troposphere`, on a far larger scale.
//
// **Exercise 5.** See it with two satellites, one overhead and one at 30°. A forgotten delay adds 2 cm to the
// first range and 4 cm to the second. The solver explains each by a clock $c$ and a height $h$, as
// $c - h \sin E$. What $h$ does it find, in centimetres?

// %%
exercise({
  name: "Exercise 5",
  answer: null,
  expected: 4,
  unit: "cm",
  tolerance: 0.1,
  hint: "Write both equations, and subtract one from the other.",
  mistakes: [{ answer: -2, why: "That leaves out the clock, which takes what the ranges share." }],
  solution:
    md`$c - h = 2$ and $c - h/2 = 4$ give $h = 4$ cm: longer ranges, and yet a higher position.`,
});

// %% [markdown]
// ## Task 6: A budget
//
// Look at `windUp`, `shapiro` and `relativity` too, and sort all the terms into those that a drone needing 10 cm
// could drop and those that it could not.
//
// **Exercise 6.** Its firmware lacks both `windUp` and `solidTide`. If their effects are independent, what RMS
// error do they cause together in the kinematic position, in 3D and in centimetres?

// %%
exercise({
  name: "Exercise 6",
  answer: null,
  expected: Math.hypot(
    ...[rowOf("windUp"), rowOf("solidTide")].flatMap((
      row,
    ) => [row.kinematic_horizontal, row.kinematic_up]),
  ),
  unit: "cm",
  tolerance: 0.2,
  hint: "You need four numbers of the table.",
  mistakes: [{
    answer: [rowOf("windUp"), rowOf("solidTide")]
      .reduce((sum, row) => sum + row.kinematic_horizontal + row.kinematic_up, 0),
    why: "Independent errors add as squares.",
  }],
  solution: "Take the root of the sum of the four squares. The larger ones count the most.",
});

// %% [markdown]
// To go further, test that independence: `solve(["windUp", "solidTide"])` switches both off. Then raise `maskDeg`
// to 20, and see which terms matter more, and which less, without the low satellites.
