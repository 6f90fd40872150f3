// %% [markdown]
// # Lesson 9: The ionosphere
//
// Sunlight frees electrons from the air above about 60 km, and they delay a code by metres. A receiver
// with two frequencies measures the delay; a receiver with one must trust a model. *How much of the
// delay do the models remove, and what does the rest do to a position?*
//
// Most of the electrons are a few hundred kilometres up, so the simple models squeeze them all into one
// thin shell. A signal crosses it at the **pierce point**. Lower the satellite, and see that point move away.

// %%
import {
  atLeast,
  atMost,
  beidouKlobucharDelay,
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
  ionosphereDelay,
  klobucharCorrection,
  klobucharDelay,
  md,
  measuredAccuracy,
  near,
  NeQuickG,
  parameters,
  piercePoint,
  plasmaVelocities,
  radians,
  result,
  secondOrderIonosphere,
  separateCodeBiases,
  singlePointPositions,
  Site,
  slantTecSamples,
  SPEED_OF_LIGHT as c,
  sphericalKlobucharDelay,
  sppInputs,
  type SppOptions,
  studyData,
  summarize,
  tecMapCorrection,
  TecMaps,
  thinObservations,
  type Time,
  timeSeries,
  toGeodetic,
  verdicts,
  wrapAngle,
} from "orbitbook";

const settings = parameters({
  shellKm: { value: 450, label: "Height of the thin shell (km)", min: 100, max: 2000 },
  maskDeg: { value: 15, label: "Elevation mask (°)", min: 0, max: 45 },
});

// %%
explore({
  deg: { value: 20, min: 0, max: 90, play: 8, label: "Elevation (°)" },
  km: { value: 450, min: 200, max: 800, step: 10, label: "Height of the shell (km)" },
}, ({ deg, km }) => {
  const R = 6371, E = radians(deg), centre = [0, -R], here = [0, 0];
  const { latitude: arc, obliquity } = piercePoint({ latitude: 0, longitude: 0 }, {
    azimuth: 0,
    elevation: E,
  }, 1000 * km);
  const above = (
    height: number,
  ) => [(R + height) * Math.sin(arc), (R + height) * Math.cos(arc) - R];
  const pierce = above(km), sky = [pierce[0] + 550 * Math.cos(E), pierce[1] + 550 * Math.sin(E)];
  const marks = [
    draw.ellipse(centre, R, { fill: true, color: "green" }),
    draw.ellipse(centre, R + km, { color: "sky", width: 5, label: "Shell" }),
    draw.line([here, [900, 0]], { faint: true }),
    draw.line([above(0), above(km + 400)], { dashed: true, faint: true }),
    draw.arrow(sky, here, { color: "red" }),
    draw.angle(here, [1, 0], sky, { label: "E", radius: 50 }),
    draw.angle(pierce, above(km + 400), sky, { label: "z" }),
    draw.point(pierce, { color: "red", label: "Pierce point" }),
    draw.point(here, { shape: "receiver", label: "Receiver", side: "below" }),
  ];
  return [
    drawing({ title: "The pierce point, to scale", x: [-700, 3900], y: [-900, 1400], marks }),
    md`It lies over ground **${
      Math.abs(R * arc).toFixed(0)
    } km** away, and the slanting ray meets **${
      obliquity.toFixed(2)
    } times** the electrons of a vertical one.`,
  ];
}, { lead: true, fromData: false });

// %% [markdown]
// The lesson follows section 5.4.1 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS
// Data Processing*, volume I.
//
// ## Why the code is late and the phase early
//
// Free electrons, $N_e$ in each cubic metre, swing at their own **plasma frequency**,
// $f_p = 8.98 \sqrt{N_e}$ Hz. A wave of frequency $f$ finds the refractive index
// $n = \sqrt{1 - f_p^2/f^2}$. Its crests, which the carrier phase counts, travel at $c/n$: faster than
// light, but they carry no message. The code is a pattern on the wave, and travels at $c\,n$. Since
// $n \approx 1 - 40.3\,N_e/f^2$, the code is late and the phase early by the same number of metres:
//
// $$ I = \frac{40.3}{f^2} \int N_e \, dl $$
//
// The integral is the **total electron content**, counted in TEC units (TECU) of $10^{16}$ electrons per m².

// %%
const L1 = 1575.42e6, density = 1e12, thickness = 300e3; // a daytime layer
const index = Math.sqrt(1 - 8.98 ** 2 * density / L1 ** 2);
const late = thickness * (1 / index - 1), tecu = density * thickness / 1e16;
display(md`A layer of ${tecu} TEC units makes the code on L1 **${late.toFixed(2)} m** late.`, {
  fromData: false,
});
check(
  "The pair of speeds",
  { phase: c / index, group: c * index },
  plasmaVelocities(density, L1),
  1e-3,
);
check("The first-order delay", late, ionosphereDelay(tecu, L1), 0.005);

// %% [markdown]
// **Exercise 1.** A code on L1 (1575.42 MHz) is 6 m late. By how many metres is the same satellite's code
// on L5 (1176.45 MHz) late?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 6 * (1575.42 / 1176.45) ** 2,
  unit: "m",
  tolerance: 0.06,
  hint: "Both cross the same electrons.",
  mistakes: [
    { answer: 6 * 1575.42 / 1176.45, why: "The frequency is squared." },
    { answer: 6 * (1176.45 / 1575.42) ** 2, why: "The lower frequency is delayed more." },
  ],
  solution: md`$6 \times (1575.42/1176.45)^2$ = 10.76 m.`,
});

// %% [markdown]
// ## Finding the pierce point
//
// We take a station's data, with the delay along each ray as two frequencies measure it.
// [Lesson 9b](09b-measuring-the-ionosphere.ipynb) shows how.

// %%
const data = await studyData({
  dataset: "day-2023-001",
  companions: ["nequick"],
  needs: ["observations", "broadcast"],
  wants: ["ionosphere", "coordinates"],
  systems: ["G"],
  station: "NIST00USA",
});
data.chooseDays(["observations", "broadcast"], "G");
const { observations, orbits, corrections } = sppInputs(data.files("rinex-obs", "rinex-nav"));
const thinned = thinObservations(observations, 300);
const gps = { ...corrections, sats: "G", maskDeg: settings.maskDeg };
const dual = singlePointPositions(thinned, orbits, { ...gps, frequencies: "dual" });
const { site } = data.knownSite(observations, { solutions: dual.positions });

const samples = slantTecSamples(observations, orbits, site, gps);
const shell = separateCodeBiases(samples, site.geodetic, 1000 * settings.shellKm);
const rays = samples.map((one) => ({
  ...one,
  tecu: one.slantTecu - shell.biasesTecu.get(one.sat)!,
}));
const ray = rays.reduce((a, b) => b.tecu > a.tecu ? b : a);

const age = ({ records }: { records: readonly { toe: Time }[] }) =>
  Math.abs(records[records.length >> 1].toe.since(ray.time));
const sets = data.files("rinex-nav").toSorted((a, b) => age(a) - age(b)).flatMap((file) =>
  file.ionosphere
);
const [klobuchar, beidou, galileo] = ["G", "C", "E"].map((system) =>
  sets.find((set) => set.system === system && set.model !== "bdgim")?.coefficients
);
if (!klobuchar) throw new DataError("The navigation files have no GPS ionosphere coefficients.");
display(
  md`We follow the ray with the largest delay at ${observations.station.marker}: ${ray.sat} at ${ray.time}, ${
    degrees(ray.elevation).toFixed(0)
  }° high.`,
);

// %% [markdown]
// In the first drawing, the receiver and the pierce point make a triangle with the Earth's centre, far
// down the dashed line. For an
// elevation $E$, a shell at height $h$ and an Earth of radius $R_E$, the law of sines gives the ray's angle
// $z$ from the vertical at the shell. From it follow the angle $\psi$ at the centre, and the **slant
// factor** $F$:
//
// $$ \sin z = \frac{R_E}{R_E + h} \cos E, \qquad \psi = 90° - E - z, \qquad F = \frac{1}{\cos z} $$
//
// Then we go the arc $\psi$ along the azimuth $A$, from the receiver's latitude $\varphi$ and longitude $\lambda$:
//
// $$ \sin\varphi_I = \sin\varphi \cos\psi + \cos\varphi \sin\psi \cos A, \qquad
// \sin(\lambda_I - \lambda) = \frac{\sin\psi \sin A}{\cos\varphi_I} $$

// %%
const { sin, cos, asin, PI } = Math, { latitude, longitude } = site.geodetic;
const z = asin(6378 / (6378 + 350) * cos(ray.elevation)); // GPS's model has its shell at 350 km
const psi = PI / 2 - ray.elevation - z, F = 1 / cos(z);
const latI = asin(sin(latitude) * cos(psi) + cos(latitude) * sin(psi) * cos(ray.azimuth));
const lonI = longitude + asin(sin(psi) * sin(ray.azimuth) / cos(latI));
const point = piercePoint(site, ray, 350e3, 6378e3);
check("The pierce point", [latI, wrapAngle(lonI), F], [
  point.latitude,
  point.longitude,
  point.obliquity,
], 1e-9);

// %% [markdown]
// **Exercise 2.** A flat layer would have no limit to its slant factor. What is the largest $F$ of a
// shell 1000 km above an Earth of 6378 km?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 1 / Math.sqrt(1 - (6378 / 7378) ** 2),
  tolerance: 0.015,
  hint: "At which elevation is the ray most slanted?",
  mistakes: [{ answer: 7378 / 6378, why: "That is 1 / sin z. The path grows as 1 / cos z." }],
  solution: md`On the horizon $\sin z = 6378/7378$, so $z$ = 59.8° and $F$ = 1.99.`,
});

// %% [markdown]
// ## Klobuchar's model
//
// GPS describes the whole world's shell by eight numbers. At night the vertical delay on L1 is 5 ns. By
// day half a cosine is added, which peaks at 14:00 in the pierce point's local time $t$:
//
// $$ I_1 = c\,F \left[5\ \mathrm{ns} + A_I \cos \frac{2\pi (t - 14\ \mathrm h)}{P_I}\right] $$
//
// The eight numbers are the coefficients of two cubics, for the amplitude $A_I$ and the period $P_I$.
// Electrons follow the magnetic field, so the cubics' variable is the **geomagnetic latitude**, counted
// from the magnetic equator in half turns.

// %%
const poleLat = radians(78.3), poleLon = radians(291);
const magnetic = asin(sin(latI) * sin(poleLat) + cos(latI) * cos(poleLat) * cos(lonI - poleLon));
const cubic = (terms: readonly number[]) =>
  terms.reduce((sum, term, n) => sum + term * (magnetic / PI) ** n, 0);
const amplitude = Math.max(0, cubic(klobuchar.slice(0, 4))); // s
const period = Math.max(72_000, cubic(klobuchar.slice(4, 8))); // s
const localTime = (ray.time.secondOfDay() + 43_200 * lonI / PI + 86_400) % 86_400;
const phase = 2 * PI * (localTime - 14 * 3600) / period;
const byHand = c * F * (5e-9 + (Math.abs(phase) < PI / 2 ? amplitude * cos(phase) : 0));
display({
  "By hand (m)": byHand.toFixed(2),
  "With a receiver's approximations (m)": klobucharDelay(klobuchar, ray.time, site, ray).toFixed(2),
  "Measured (m)": ionosphereDelay(ray.tecu, L1).toFixed(2),
});
check("Klobuchar's delay", byHand, sphericalKlobucharDelay(klobuchar, ray.time, site, ray), 1e-6);

// %% [markdown]
// Receivers use quicker approximations of these formulas. Both ways can miss the measurement by metres,
// for eight numbers cannot hold a day's weather. Here is the whole day that they describe. Carry the receiver from pole to pole.

// %%
explore({
  lat: { value: Math.round(degrees(latitude)), min: -90, max: 90, label: "Latitude (°)" },
  deg: { value: 30, min: 5, max: 90, label: "Elevation, looking north (°)" },
}, ({ lat, deg }) => {
  const place = Site.fromDegrees(lat, 0), midnight = ray.time.startOfDay();
  const day = (deg: number, label: string, color: string) =>
    draw.curve(
      (hour) => {
        const look = { azimuth: 0, elevation: radians(deg) };
        return [hour, sphericalKlobucharDelay(klobuchar, midnight.plus(3600 * hour), place, look)];
      },
      [0, 24],
      { label, color, width: 2 },
    );
  return chart({
    title: "Klobuchar's day on the meridian of Greenwich",
    x: { label: "Local time (h)", domain: [0, 24], ticks: [0, 6, 12, 18, 24] },
    y: { label: "Delay on L1 (m)", domain: [0, 35], grid: true },
    marks: [day(90, "Straight up", "blue"), day(deg, "Along the ray", "red")],
  });
});

// %% [markdown]
// **Exercise 3.** Write the vertical delay of the model, in metres, for a local time in hours, an
// amplitude of 20 ns and a period of 24 hours.

// %%
function verticalDelay(_hour: number): number {
  return NaN; // Use c.
}

// %%
exercise({
  name: "Exercise 3",
  answer: verticalDelay,
  inputs: [[14], [10], [19], [3], [22]],
  expected: (hour) => c * 1e-9 * (5 + 20 * Math.max(0, Math.cos(Math.PI * (hour - 14) / 12))),
  unit: "m",
  tolerance: 0.02,
  hint: "Only half of the cosine is used.",
  mistakes: [{
    answer: (hour) => c * 1e-9 * (5 + 20 * Math.cos(Math.PI * (hour - 14) / 12)),
    why: "At night the cosine is dropped, and only the 5 ns stay.",
  }],
  solution:
    md`$c\,[5 + 20 \max(0, \cos(\pi (t - 14)/12))] \times 10^{-9}$: 7.5 m at 14:00, and 1.5 m from 20:00 to 8:00.`,
});

// %% [markdown]
// ## How good are the models?
//
// BeiDou broadcasts eight numbers of its own. Galileo's three drive NeQuick G, the model of
// [lesson 9c](09c-nequick.ipynb), which needs files of its climate. And afterwards the International GNSS
// Service publishes maps of the shell, as IONEX files. We try each model that this data allows.

// %%
type Ray = Pick<typeof ray, "time" | "azimuth" | "elevation" | "position">;
const maps = new TecMaps(data.optional("ionex")),
  climate = data.optional("nequick-ccir", "nequick-modip");
const models: Record<string, (ray: Ray) => number> = {
  "Klobuchar": (ray) => klobucharDelay(klobuchar, ray.time, site, ray),
};
if (beidou) {
  models["BeiDou's Klobuchar"] = (ray) => beidouKlobucharDelay(beidou, ray.time, site, ray, L1);
}
if (maps.products.length > 0) {
  models["IONEX maps"] = (ray) => maps.slantDelay(site.geodetic, ray, ray.time, L1);
}
if (galileo && climate.length > 0) {
  const nequick = new NeQuickG(climate);
  models["NeQuick G"] = ({ time, position }) =>
    ionosphereDelay(nequick.slantTec(galileo, time, site.geodetic, toGeodetic(position)), L1);
}

const overhead = { azimuth: 0, elevation: PI / 2, position: site.fromLocal([0, 0, 20_200e3]) };
const vertical = Array.from(thinned.epochs.filter((_, k) => k % 3 === 0), (time) => ({
  time: time.iso(),
  measured: ionosphereDelay(shell.verticalTec(time), L1),
  ...Object.fromEntries(
    Object.entries(models).map(([name, delay]) => [name, delay({ time, ...overhead })]),
  ),
}));
display(
  timeSeries(vertical, {
    title: "The delay straight up",
    value: ["measured", ...Object.keys(models)],
    label: "Delay on L1 (m)",
    y: { zero: true },
  }),
);

const tested = rays.filter((_, k) => k % Math.ceil(rays.length / 400) === 0);
const scores = Object.entries({ none: (_: Ray) => 0, ...models }).map(([model, delay]) => ({
  model,
  rms: summarize(tested.map((ray) => ionosphereDelay(ray.tecu, L1) - delay(ray))).rms,
})).map((row, _, [none]) => ({ ...row, removed_percent: 100 * (1 - row.rms / none.rms) }));
result("models", scores, {
  caption: "The slant delay on L1 that each model leaves (m)",
  digits: 2,
  key: true,
});

// %% [markdown]
// ## Switch it off
//
// Solve for the position from the L1 code, with and without a correction. What all satellites share goes
// into the receiver's clock. But low ones are delayed most, and that lifts the position. A model that
// corrects too much sinks it.

// %%
const single = (options: SppOptions) =>
  singlePointPositions(thinned, orbits, { ...gps, frequencies: "single", ...options });
const solutions = Object.entries({
  "no correction": single({ without: ["ionosphere"] }),
  "Klobuchar": single({ ionosphere: klobucharCorrection(klobuchar) }),
  ...maps.products.length > 0
    ? { "IONEX maps": single({ ionosphere: tecMapCorrection(maps) }) }
    : {},
  "two frequencies": dual,
});
const heights = solutions.flatMap(([solution, series]) =>
  series.table(site).objects().map((row) => ({ ...row, solution }))
);
display(
  timeSeries(heights, { title: "Height error", value: "up", by: "solution", label: "Up (m)" }),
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
// ## Beside the book
//
// The book says that Klobuchar's model removes 50% of the delay. That is an average over the world, which
// one station on one day cannot judge. The book also puts at most 0.1% of the delay in the **second order**,
// a small term that two frequencies do not remove (lesson 9c). It is twice as large on the code as on the
// phase, and the book does not say which it means, so we try both.

// %%
const share = summarize(
  rays.map(({ position, time }) =>
    100 * Math.abs(secondOrderIonosphere(1, L1, site, position, time).code) /
    ionosphereDelay(1, L1)
  ),
).max;
result(
  "verdicts",
  verdicts([
    claim("The largest delay (m)", ionosphereDelay(ray.tecu, L1), atLeast(10), {
      published: "up to tens of metres",
    }),
    claim(
      "Klobuchar's share of the RMS delay, worldwide (%)",
      scores[1].removed_percent,
      near(50),
      { testable: false },
    ),
    claim("Second order on the L1 phase, at most (%)", share / 2, atMost(0.1)),
    claim("Second order on the L1 code, at most (%)", share, atMost(0.1)),
  ]),
  { caption: "The book beside this run", key: true },
);

// %% [markdown]
// Move `shellKm` to 300 and to 700. How much of the "measured" delay is really our assumption?
// [Lesson 9b](09b-measuring-the-ionosphere.ipynb) shows where it comes in.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 5.22–36 | Phase and group velocity | `plasmaVelocities`, `plasmaFrequency` | worked by hand | The pair of speeds |
// | 5.37–41 | First-order ionosphere | `ionosphereDelay` | worked by hand | The first-order delay |
// | 5.45–55 | Klobuchar | `klobucharDelay`, `sphericalKlobucharDelay`, `beidouKlobucharDelay`, `piercePoint` | worked by hand | The pierce point; Klobuchar's delay |
