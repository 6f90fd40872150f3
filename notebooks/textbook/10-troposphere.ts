// %% [markdown]
// # Lesson 10: The troposphere
//
// The neutral air delays every GNSS frequency alike, code and phase, so no combination removes it. *How
// well can we predict the delay from the place and the date alone, and can a receiver measure the rest?*
//
// The lesson follows section 5.4.2 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS
// Data Processing*, volume I.

// %%
import {
  aq,
  blackEisnerMapping,
  chart,
  check,
  DataError,
  degrees,
  display,
  exercise,
  measuredAccuracy,
  mopsZenith,
  niellMapping,
  nominalZenith,
  parameters,
  Plot,
  positionTable,
  pppInputs,
  precisePointPositions,
  radians,
  refractedAngle,
  result,
  saastamoinenZenith,
  singlePointPositions,
  Site,
  slantTroposphere,
  standardAtmosphere,
  studyData,
  summarize,
  timeSeries,
  verdicts,
} from "orbitbook";

const settings = parameters({
  humidity: { value: 0.7, label: "Relative humidity of the standard atmosphere", min: 0, max: 1 },
  maskDeg: { value: 10, label: "Elevation mask of the code solutions (°)", min: 0, max: 40 },
});

// %% [markdown]
// We need a position to compare with, and a measurement of the delay. Precise point positioning (lesson
// 12) gives both from the carrier phases.

// %%
const data = await studyData({
  dataset: "day-2020-177",
  companions: ["common"],
  needs: ["observations", "orbits"],
  wants: ["clocks", "antennas"],
  systems: ["G"],
  station: "ESBC00DNK",
});
data.chooseDays(["observations", "orbits"], "G");
const { observations, orbits, corrections } = pppInputs(
  data.files("rinex-obs", "sp3", "rinex-clock", "antex"),
);
const precise = precisePointPositions(observations, orbits, { ...corrections, sats: "G" });
if (!precise.final) {
  throw new DataError("Precise point positioning found no position in this data.");
}
const site = new Site(precise.final), place = site.geodetic, time = observations.epochs.at(0);
display({
  "Station": observations.station.marker,
  "Latitude (°)": degrees(place.latitude).toFixed(2),
  "Height (m)": place.height.toFixed(1),
});

// %% [markdown]
// ## Straight up
//
// The delay is $\int (n - 1)\,dl$, and it has two parts. The **dry** part is the weight of the air
// overhead, so the pressure $P$ (hPa) at the ground fixes it. The **wet** part comes from water vapour,
// which the vapour pressure $e$ and temperature $T$ at the ground only hint at. Saastamoinen found
//
// $$ Z_d = \frac{0.0022768\,P}{1 - 0.00266 \cos 2\varphi - 2.8 \times 10^{-7} h}, \qquad
// Z_w = 0.002277 \left(\frac{1255}{T} + 0.05\right) e $$
//
// Without a barometer we take a standard atmosphere. The MOPS model of the augmentation systems takes
// a table of climates by latitude and season, and a filter that estimates the delay needs only a rough
// start.

// %%
const air = standardAtmosphere(place.height, settings.humidity);
const dryByHand = 0.0022768 * air.pressureHpa /
  (1 - 0.00266 * Math.cos(2 * place.latitude) - 2.8e-7 * place.height);
const zeniths = {
  "Saastamoinen": saastamoinenZenith(place, air),
  "MOPS": mopsZenith(place, time),
  "Rough start": nominalZenith(place.height),
};
display({
  "pressure (hPa)": air.pressureHpa.toFixed(1),
  "dry delay by hand (m)": dryByHand.toFixed(3),
});
check("The dry delay", dryByHand, zeniths.Saastamoinen.dry, 1e-6);
result(
  "zenith",
  aq.from(
    Object.entries(zeniths).map(([model, { dry, wet }]) => ({ model, dry, wet, total: dry + wet })),
  ),
  { caption: "Zenith delays (m)", digits: 3, key: true },
);

// %% [markdown]
// ## Towards the horizon
//
// A flat layer would multiply the delay by $1/\sin E$. The Earth curves away, so the true **mapping
// function** is smaller. Black and Eisner's is $1.001 / \sqrt{0.002001 + \sin^2 E}$. Niell's is a
// continued fraction, with one set of coefficients for the dry air and one for the vapour, which lies lower:
//
// $$ m(E) = \frac{1 + a/(1 + b/(1 + c))}{\sin E + a/(\sin E + b/(\sin E + c))} $$

// %%
const zenith = zeniths.Saastamoinen, total = zenith.dry + zenith.wet;
const niell = (elevation: number) => slantTroposphere(zenith, niellMapping(place, time, elevation));
const simpler = {
  "1 / sin E": (elevation: number) => 1 / Math.sin(elevation),
  "Black and Eisner": blackEisnerMapping,
};
display(
  [90, 30, 10, 5, 3].map((elevation) => ({
    "elevation (°)": elevation,
    "Niell": niell(radians(elevation)),
    ...Object.fromEntries(
      Object.entries(simpler).map(([name, map]) => [name, total * map(radians(elevation))]),
    ),
  })),
  { caption: "Slant delay (m)", digits: 2 },
);
const misfits = Object.entries(simpler).flatMap(([name, map]) =>
  Array.from({ length: 101 }, (_, k) => 5 + k / 4).map((elevation) => ({
    name,
    elevation,
    error: total * map(radians(elevation)) - niell(radians(elevation)),
  }))
);
display(chart({
  title: "What a simpler mapping function costs",
  x: { label: "Elevation (°)" },
  y: { label: "Delay less Niell's (m)", grid: true },
  marks: [Plot.ruleY([0]), Plot.line(misfits, { x: "elevation", y: "error", stroke: "name" })],
}));

// %% [markdown]
// The ray also bends, by Snell's law $n_1 \sin z_1 = n_2 \sin z_2$, so a satellite looks a little higher
// than it is. Niell's function includes the longer path.

// %%
display(
  [45, 10].map((elevation) => ({
    "elevation (°)": elevation,
    "bending (°)": 90 - degrees(refractedAngle(radians(90 - elevation), 1, 1.0003)) - elevation,
  })),
  { caption: "From a vacuum into flat air of index 1.0003", digits: 3, fromData: false },
);

// %% [markdown]
// ## Switch it off
//
// A delay common to all satellites would go into the receiver's clock. This one grows towards the
// horizon, and so it goes into the height, several times over.

// %%
const options = { ...corrections, sats: "G", maskDeg: settings.maskDeg };
const solutions = {
  "no model": singlePointPositions(observations, orbits, { ...options, without: ["troposphere"] }),
  "with the model": singlePointPositions(observations, orbits, options),
};
const [off, on] = Object.entries(solutions).map(([name, solution]) =>
  positionTable(solution, site).select("time", "up").derive({ solution: aq.escape(name) })
);
display(
  timeSeries(off.concat(on), {
    title: "Height error of the code solution",
    value: "up",
    by: "solution",
    label: "Up (m)",
  }),
);
result(
  "positions",
  aq.from(
    Object.entries(solutions).map(([solution, { positions }]) => {
      const { rmsHorizontal, rmsVertical, bias } = measuredAccuracy(positions, site);
      return {
        solution,
        horizontal_rms: rmsHorizontal,
        vertical_rms: rmsVertical,
        vertical_mean: bias[2],
      };
    }),
  ),
  { caption: "Position errors (m)", digits: 2, key: true },
);

// %% [markdown]
// ## Measuring the weather
//
// The same dependence on elevation lets a filter estimate the zenith delay as one more unknown. After
// it has settled, what moves in this curve is mostly water vapour. Forecasters use exactly this.

// %%
const settled = positionTable(precise).slice(precise.epochs.length >> 3);
const constants = Object.fromEntries(
  Object.entries(zeniths).map(([name, { dry, wet }]) => [name, aq.escape(dry + wet)]),
);
display(
  timeSeries(settled.derive({ estimated: (d) => d.zenith_delay, ...constants }), {
    title: "Zenith delay: estimated and predicted",
    value: ["estimated", ...Object.keys(zeniths)],
    label: "Total zenith delay (m)",
  }),
);

// %% [markdown]
// The book's sizes are for sea level, so the dry delays are scaled to it, and they count as reproduced
// within 5%. Its 10 m at 10° is a round figure, which its own mapping functions do not give. Its
// comparison of the estimate with the IGS's needs the IGS's troposphere product.

// %%
const wet = summarize(settled.array("zenith_delay") as number[]).mean - zenith.dry;
const seaLevel = zenith.dry * 1013.25 / air.pressureHpa,
  low = seaLevel * niellMapping(place, time, radians(10)).dry;
result(
  "verdicts",
  verdicts([
    {
      claim: "Dry delay at the zenith (m)",
      published: 2.3,
      reproduced: seaLevel.toFixed(2),
      holds: Math.abs(seaLevel / 2.3 - 1) < 0.05,
    },
    {
      claim: "Dry delay at 10° (m)",
      published: 10,
      reproduced: low.toFixed(1),
      holds: Math.abs(low / 10 - 1) < 0.05,
    },
    {
      claim: "The wet delay is some tens of centimetres (m)",
      published: "0.1 to 0.5",
      reproduced: wet.toFixed(2),
      holds: wet >= 0.1 && wet <= 0.5,
    },
    {
      claim: "The estimate agrees with the IGS's",
      published: "centimetre level",
      reproduced: "–",
      holds: null,
    },
  ]),
  { caption: "The book beside this run", key: true },
);

// %% [markdown]
// ## Exercises
//
// 1. A storm lowers the pressure by 30 hPa. By how many metres does the dry zenith delay fall?
// 2. What is Black and Eisner's mapping function at 5°?
// 3. With the table of position errors above: how many metres of mean height error does each metre of
//    unmodelled zenith delay cause? Use Saastamoinen's total.
//
// Then raise `maskDeg` to 25. Why does the height error without a model shrink, while the other grows?

// %%
const lift = (name: keyof typeof solutions) =>
  measuredAccuracy(solutions[name].positions, site).bias[2];
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 30 * zenith.dry / air.pressureHpa,
  tolerance: 0.001,
  hint: "The dry delay is proportional to the pressure.",
});
exercise({
  name: "Exercise 2",
  answer: null,
  expected: blackEisnerMapping(radians(5)),
  tolerance: 0.02,
  hint: "Mind that sin takes radians.",
});
exercise({
  name: "Exercise 3",
  answer: null,
  expected: (lift("no model") - lift("with the model")) / total,
  tolerance: 0.1,
  hint: "Divide the difference of the two means by the zenith delay.",
});
