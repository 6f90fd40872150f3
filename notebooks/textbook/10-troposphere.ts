// %% [markdown]
// # Lesson 10: The troposphere
//
// Air slows a signal by about three parts in ten thousand, most of it in the lowest layer, the
// **troposphere**. It delays every GNSS frequency alike, so no combination removes it. *How well can we
// predict the delay from the place and the date alone, and can a receiver measure the rest?*
//
// Squeezed to the density that it has on the ground, the air would be 8 km deep. Lower the satellite, and
// see how much of it the signal crosses.

// %%
import {
  aq,
  atMost,
  chart,
  check,
  claim,
  DataError,
  degrees,
  display,
  draw,
  drawing,
  exercise,
  explore,
  md,
  measuredAccuracy,
  mopsDelay,
  mopsZenith,
  near,
  niellMapping,
  nominalZenith,
  numbers,
  parameters,
  positionTable,
  pppInputs,
  precisePointPositions,
  radians,
  refractedAngle,
  result,
  saastamoinenZenith,
  singlePointPositions,
  Site,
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

// %%
explore({
  deg: { value: 10, min: 3, max: 90, step: 0.5, play: 10, label: "Elevation (°)" },
}, ({ deg }) => {
  const R = 6371, depth = 8, E = radians(deg), here = [0, 0];
  const along = (km: number) => [km * Math.cos(E), km * Math.sin(E)];
  const path = Math.sqrt((R + depth) ** 2 - (R * Math.cos(E)) ** 2) - R * Math.sin(E);
  const level = (height: number) => (x: number) => [x, height - x * x / (2 * R)];
  const marks = [
    draw.curve(level(0), [-15, 140], { color: "green", width: 3 }),
    draw.curve(level(depth), [-15, 140], { color: "sky", width: 2, label: "Top of the air" }),
    draw.line([here, along(200)], { dashed: true, faint: true }),
    draw.arrow(along(path), here, { color: "red", width: 2 }),
    draw.angle(here, [1, 0], along(1), { label: "E", radius: 70 }),
    draw.point(here, { shape: "receiver", label: "Receiver", side: "below" }),
  ];
  return [
    drawing({ title: "The slant path, to scale", x: [-15, 140], y: [-10, 30], marks }),
    md`The signal crosses **${path.toFixed(0)} km** of air, and is about **${
      (0.3 * path).toFixed(1)
    } m** late. Over a flat Earth it would cross ${(depth / Math.sin(E)).toFixed(0)} km.`,
  ];
}, { lead: true, fromData: false });

// %% [markdown]
// Every model has these two steps: the delay straight up, at the **zenith**, and a **mapping function**
// that enlarges it for a low satellite. We try them at a station, following section 5.4.2 of Sanz Subirana,
// Juan Zornoza and Hernández-Pajares (2013), *GNSS Data Processing*, volume I.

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
const site = new Site(precise.final), { latitude, height } = site.geodetic;
const time = observations.epochs.at(0);
display(
  md`${observations.station.marker} is at latitude ${degrees(latitude).toFixed(1)}° and ${
    height.toFixed(0)
  } m high. The date is ${time.date()}.`,
);

// %% [markdown]
// ## Straight up, from the weather
//
// The delay is $\int (n - 1)\,dl$, where $n$ is the refractive index, and it has two parts. The **dry** part
// goes with the mass of air overhead, which a barometer weighs as the pressure $P$ (hPa). The **wet** part
// comes from water vapour, which is patchy: the vapour's pressure $e$ (hPa) and the temperature $T$ (K) on
// the ground only hint at it. At latitude $\varphi$ and height $h$ (m), Saastamoinen found, in metres,
//
// $$ Z_d = \frac{0.0022768\,P}{1 - 0.00266 \cos 2\varphi - 2.8 \times 10^{-7} h}, \qquad
// Z_w = 0.002277 \left(\frac{1255}{T} + 0.05\right) e $$
//
// Having no instruments, we take the weather of a standard atmosphere.

// %%
const air = standardAtmosphere(height, settings.humidity);
const zenith = {
  dry: 0.0022768 * air.pressureHpa / (1 - 0.00266 * Math.cos(2 * latitude) - 2.8e-7 * height),
  wet: 0.002277 * (1255 / air.temperature + 0.05) * air.vapourHpa,
};
check("Saastamoinen's zenith delay", zenith, saastamoinenZenith(site, air), 1e-9);

// %% [markdown]
// **Exercise 1.** A storm lowers the pressure at sea level from 1013 to 983 hPa. By how many millimetres
// does the dry zenith delay fall, at latitude 45°?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 30 * 2.2768,
  unit: "mm",
  tolerance: 0.5,
  hint: "At this place the denominator is simple.",
  mistakes: [{ answer: 983 * 2.2768, why: "That is the whole delay, and not its fall." }],
  solution: md`The denominator is 1, so $30 \times 2.2768$ = 68.3 mm: only 3% of the delay.`,
});

// %% [markdown]
// ## Straight up, from the calendar
//
// The **MOPS** model, named after aviation's standard for receivers, looks the weather up in a table of
// climates. Each quantity has a yearly mean and a seasonal swing, at latitudes 15°, 30°, … 75°. On day $D$ of
// the year it is
//
// $$ \xi = \xi_\text{mean} - \xi_\text{swing} \cos \frac{2\pi (D - 28)}{365.25} $$
//
// with the seasons reversed in the south. Besides $P$, $T$ and $e$, the table has the rate $\beta$ at which
// the air cools with height, and a number $\lambda$ for how fast the vapour thins. With the gas constant
// $R_d$, gravity $g$ (or $g_m$, its mean in the column) and two constants of refraction $k_1$ and $k_2$,
//
// $$ Z_d = \frac{k_1 R_d P}{g_m}\,q^{g/R_d\beta}, \qquad
// Z_w = \frac{k_2 R_d}{(\lambda + 1) g_m - \beta R_d}\,\frac{e}{T}\,q^{(\lambda + 1) g/R_d\beta - 1}, \qquad
// q = 1 - \frac{\beta h}{T} $$
//
// The powers of $q$ take away the air below the receiver.

// %%
const day = time.dayOfYear() + time.secondOfDay() / 86_400;
const winter = (latitude < 0 ? -1 : 1) * Math.cos(2 * Math.PI * (day - 28) / 365.25);
/** A row of a table, read at our latitude by a straight line between its columns. */
function here(row: number[]): number {
  const place = Math.max(0, Math.min(4, Math.abs(degrees(latitude)) / 15 - 1));
  const k = Math.min(3, Math.floor(place));
  return row[k] + (place - k) * (row[k + 1] - row[k]);
}
const today = (mean: number[], swing: number[]) => here(mean) - winter * here(swing);

const P = today([1013.25, 1017.25, 1015.75, 1011.75, 1013], [0, -3.75, -2.25, -1.75, -0.5]);
const T = today([299.65, 294.15, 283.15, 272.15, 263.65], [0, 7, 11, 15, 14.5]);
const e = today([26.31, 21.79, 11.66, 6.78, 4.11], [0, 8.85, 7.24, 5.36, 3.39]);
const beta = today([6.3, 6.05, 5.58, 5.39, 4.53], [0, 0.25, 0.32, 0.81, 0.62]) / 1000;
const lambda = today([2.77, 3.15, 2.57, 1.81, 1.55], [0, 0.33, 0.46, 0.74, 0.3]);
const k1 = 77.604e-6, k2 = 0.382, Rd = 287.054, gm = 9.784, g = 9.80665;
const q = 1 - beta * height / T, power = g / (Rd * beta);
const mops = {
  dry: k1 * Rd * P / gm * q ** power,
  wet: k2 * Rd / ((lambda + 1) * gm - beta * Rd) * e / T * q ** ((lambda + 1) * power - 1),
};
check("The MOPS zenith delay", mops, mopsZenith(site, time), 1e-9);

// %% [markdown]
// A receiver that will measure the delay for itself needs only a rough start: 2.3 m that thin out with
// height, and 0.1 m of vapour.

// %%
const rough = { dry: 2.3 * Math.exp(-0.116e-3 * height), wet: 0.1 };
check("The rough start", rough, nominalZenith(height), 1e-9);
const zeniths = Object.entries({ "Saastamoinen": zenith, "MOPS": mops, "Rough start": rough })
  .map(([model, { dry, wet }]) => ({ model, dry, wet, total: dry + wet }));
result("zenith", zeniths, { caption: "Zenith delays (m)", digits: 3, key: true });

// %% [markdown]
// ## Towards the horizon
//
// A flat layer would multiply the delay by $1/\sin E$ at the elevation $E$. The Earth curves away, so the
// true factor is smaller. MOPS takes Black and Eisner's, $1.001 / \sqrt{0.002001 + \sin^2 E}$. For precise
// work, Niell fitted a continued fraction to rays traced through balloon soundings:
//
// $$ m(E) = \frac{1 + a/(1 + b/(1 + c))}{\sin E + a/(\sin E + b/(\sin E + c))} $$
//
// The dry air's $a$, $b$ and $c$ come from a table like that of MOPS, with a small term for the receiver's
// height. The vapour lies lower, where the curve matters less, and has its own.

// %%
const dry = [
  today([1.2769934, 1.268323, 1.2465397, 1.2196049, 1.2045996], [
    0,
    0.012709626,
    0.026523662,
    0.034000452,
    0.041202191,
  ]),
  today([2.9153695, 2.9152299, 2.9288445, 2.9022565, 2.9024912], [
    0,
    0.021414979,
    0.030160779,
    0.072562722,
    0.11723375,
  ]),
  today([62.610505, 62.837393, 63.721774, 63.824265, 64.258455], [
    0,
    0.0901284,
    0.043497037,
    0.84795348,
    1.7037206,
  ]),
];
const wet = [
  here([0.58021897, 0.56794847, 0.58118019, 0.59727542, 0.61641693]),
  here([1.4275268, 1.5138625, 1.4572752, 1.5007428, 1.7599082]),
  here([43.472961, 46.72951, 43.908931, 44.626982, 54.736038]),
];
function fraction(sine: number, thousandths: number[]): number {
  const [a, b, c] = thousandths.map((value) => value / 1000);
  return (1 + a / (1 + b / (1 + c))) / (sine + a / (sine + b / (sine + c)));
}
function niell(elevation: number) {
  const sine = Math.sin(elevation), perKm = 1 / sine - fraction(sine, [0.0253, 5.49, 1.14]);
  return { dry: fraction(sine, dry) + perKm * height / 1000, wet: fraction(sine, wet) };
}
const simple = (elevation: number) => 1.001 / Math.sqrt(0.002001 + Math.sin(elevation) ** 2);
const low = radians(5);
check("Niell's mapping", niell(low), niellMapping(site, time, low), 1e-9);
check(
  "The MOPS slant delay",
  (mops.dry + mops.wet) * simple(low),
  mopsDelay(site, time, low),
  1e-8,
);

// %%
explore({ deg: { value: 5, min: 3, max: 20, step: 0.1, label: "Elevation (°)" } }, ({ deg }) => {
  const exact = (E: number) => zenith.dry * niell(E).dry + zenith.wet * niell(E).wet;
  const error = (map: (E: number) => number, deg: number) =>
    zeniths[0].total * map(radians(deg)) - exact(radians(deg));
  const flat = (E: number) => 1 / Math.sin(E);
  const marks = [
    draw.curve((deg) => [deg, error(flat, deg)], [3, 20], { color: "red", label: "1 / sin E" }),
    draw.curve((deg) => [deg, error(simple, deg)], [3, 20], {
      color: "blue",
      label: "Black and Eisner",
    }),
    draw.point([deg, error(flat, deg)], { color: "red" }),
    draw.point([deg, error(simple, deg)], { color: "blue" }),
  ];
  return [
    chart({
      title: "What a simpler mapping function costs",
      x: { label: "Elevation (°)", domain: [2.5, 20.5] },
      y: { label: "Delay less Niell's (m)", domain: [-1, 12], grid: true },
      marks,
    }),
    md`Of **${exact(radians(deg)).toFixed(2)} m**, a flat Earth is off by **${
      error(flat, deg).toFixed(2)
    } m**, and Black and Eisner by **${error(simple, deg).toFixed(2)} m**.`,
  ];
});

// %% [markdown]
// The ray also bends, and Niell's function includes that. By Snell's law, $n \cos E$ is the same in every
// flat layer, so a satellite looks a little higher than it is.

// %%
const seen = Math.acos(Math.cos(radians(10)) / 1.0003);
display(md`A satellite 10° high is seen at ${degrees(seen).toFixed(2)}°.`, { fromData: false });
check("The bent ray", Math.PI / 2 - seen, refractedAngle(radians(80), 1, 1.0003), 1e-12);

// %% [markdown]
// ## Switch it off
//
// A delay common to all satellites would go into the receiver's clock. This one is least overhead, so the
// receiver seems nearer to the high satellites than to the low ones: it seems to be lifted, by several
// times the zenith delay.

// %%
const options = { ...corrections, sats: "G", maskDeg: settings.maskDeg };
const solutions = Object.entries({
  "no model": singlePointPositions(observations, orbits, { ...options, without: ["troposphere"] }),
  "with the model": singlePointPositions(observations, orbits, options),
});
const heights = solutions.flatMap(([solution, series]) =>
  series.table(site).objects().map((row) => ({ ...row, solution }))
);
display(
  timeSeries(heights, {
    title: "Height error from the codes",
    value: "up",
    by: "solution",
    label: "Up (m)",
  }),
);
result(
  "positions",
  solutions.map(([solution, series]) => {
    const { rmsHorizontal, rmsVertical, bias } = measuredAccuracy(series, site);
    return {
      solution,
      horizontal_rms: rmsHorizontal,
      vertical_rms: rmsVertical,
      vertical_mean: bias[2],
    };
  }),
  { caption: "Position errors (m)", digits: 2, key: true },
);

// %% [markdown]
// **Exercise 2.** A receiver ignores a zenith delay of 2.4 m, which grows as $1/\sin E$. It sees one
// satellite overhead and a ring of others at 20°. Lifting it by $u$ shortens a range by $u \sin E$, and its
// clock adds the same to all. By how many metres does it seem to be lifted?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 2.4 / Math.sin(radians(20)),
  unit: "m",
  tolerance: 0.06,
  hint: "Write an equation for each elevation, and subtract them to be rid of the clock.",
  mistakes: [
    { answer: -2.4, why: "That is for the satellite overhead alone, with a known clock." },
    {
      answer: 2.4 / Math.sin(radians(20)) - 2.4,
      why: "That is the difference of the delays. A lift changes the low ranges too.",
    },
  ],
  solution:
    md`With the clock's $b$: $b - u = 2.4$ and $b - 0.342\,u = 7.02$. So $u = 4.62/0.658$ = 7.0 m.`,
});

// %% [markdown]
// ## Measuring the weather
//
// The delay depends on the elevation in a way of its own, so a receiver can solve for the zenith delay as
// one more unknown. Precise point positioning (lesson 12) does that from the carrier phases. Once it has
// settled, what moves in its curve is mostly water vapour, and weather forecasts use exactly this.

// %%
const settled = positionTable(precise).slice(precise.epochs.length >> 3);
const predicted = Object.fromEntries(zeniths.map(({ model, total }) => [model, aq.escape(total)]));
display(timeSeries(settled.rename({ zenith_delay: "estimated" }).derive(predicted), {
  title: "Zenith delay: estimated and predicted",
  value: ["estimated", ...Object.keys(predicted)],
  label: "Total zenith delay (m)",
}));

// %% [markdown]
// **Exercise 3.** Each millimetre of rain that the vapour overhead could make delays a signal by about
// 6.5 mm. Write the function that gives that depth of water, in millimetres, from the measured total zenith
// delay (m) and a barometer's reading (hPa), at sea level and latitude 45°.

// %%
function waterMm(_zenithDelay: number, _pressureHpa: number): number {
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: waterMm,
  inputs: [[2.45, 1013], [2.45, 985], [2.62, 1008]],
  expected: (delay, pressure) => (1000 * delay - 2.2768 * pressure) / 6.5,
  unit: "mm",
  tolerance: 0.1,
  hint: "Only the wet part is water.",
  mistakes: [{
    answer: (delay) => 1000 * (delay - 2.3) / 6.5,
    why: "The dry part is not always 2.3 m. It follows the pressure.",
  }],
  solution:
    md`Take away the dry part, $2.2768\,P$ mm, and divide the rest by 6.5. A total of 2.45 m at 1013 hPa is 22 mm of water.`,
});

// %% [markdown]
// ## Beside the book
//
// The book puts the dry delay at about 2.3 m overhead, and 10 m at roughly 10°. At sea level these hardly
// depend on the place or the day, so each counts within 10%. The second is low: the book's own mapping
// functions turn 2.3 m into 12.8 m at 10°, and into 10 m at 13°. Its comparison with the International GNSS Service needs that service's estimates.

// %%
const seaLevel = zenith.dry * 1013.25 / air.pressureHpa;
const vapour = summarize(numbers(settled, "zenith_delay")).mean - zenith.dry;
result(
  "verdicts",
  verdicts([
    claim("Dry delay at the zenith (m)", seaLevel, near(2.3)),
    claim("Dry delay at about 10° (m)", seaLevel * niell(radians(10)).dry, near(10)),
    claim("Wet delay (m)", vapour, atMost(1), { published: "some tens of cm" }),
    claim("The estimate less the IGS's (m)", null, atMost(0.1), { published: "centimetre level" }),
  ]),
  { caption: "The book beside this run", key: true },
);

// %% [markdown]
// Raise `maskDeg` to 25. Why does the mean height error without a model shrink?
//
// The model of a range is now complete. [Lab 1](../labs/lab-1-pseudorange.ipynb) has you build it yourself,
// and [lesson 11](11-least-squares.ipynb) turns ranges into a position.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | §5.4 | Snell's law | `refractedAngle` | worked by hand | The bent ray |
// | §5.4.2 | Saastamoinen | `saastamoinenZenith`, `standardAtmosphere`, `saastamoinenDelay` | worked by hand | Saastamoinen's zenith delay |
// | 5.60–64 | MOPS troposphere | `mopsZenith`, `blackEisnerMapping`, `mopsDelay` | worked by hand | The MOPS zenith delay; The MOPS slant delay |
// | 5.65–66 | Troposphere for PPP | `nominalZenith`, `slantTroposphere` | worked by hand | The rough start |
// | 5.67–70 | Niell mapping | `niellMapping` | worked by hand | Niell's mapping |
