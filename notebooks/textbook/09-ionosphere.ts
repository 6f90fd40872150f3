// %% [markdown]
// # Lesson 9: The ionosphere
//
// Sunlight frees electrons from the air above about 60 km, and they delay a code by metres. A receiver
// with two frequencies measures the delay; a receiver with one must trust a model. *How much of the
// delay do the models remove, and what does the rest do to a position?*
//
// The lesson follows section 5.4.1 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS
// Data Processing*, volume I.

// %%
import {
  allCarrierSeries,
  aq,
  beidouKlobucharDelay,
  broadcastGroupDelay,
  bySatellite,
  carrierFrequency,
  chart,
  check,
  DataError,
  degrees,
  display,
  exercise,
  geometryFreePerTecu,
  type IonosphereCorrection,
  ionosphereDelay,
  klobucharCorrection,
  klobucharDelay,
  levelledSlantTec,
  md,
  measuredAccuracy,
  NeQuickG,
  parameters,
  phaseArcs,
  piercePoint,
  plasmaFrequency,
  plasmaVelocities,
  Plot,
  positionTable,
  radians,
  result,
  secondOrderIonosphere,
  selectSats,
  separateCodeBiases,
  singlePointPositions,
  SPEED_OF_LIGHT,
  sphericalKlobucharDelay,
  sppInputs,
  studyData,
  summarize,
  tecMapCorrection,
  TecMaps,
  type Time,
  timeSeries,
  toGeodetic,
  verdicts,
} from "orbitbook";

const settings = parameters({
  shellKm: { value: 450, label: "Height of the thin shell (km)", min: 100, max: 2000 },
  maskDeg: { value: 15, label: "Elevation mask (°)", min: 0, max: 45 },
});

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
const { epochs, station } = observations, middle = epochs.at(epochs.length >> 1);
const gpsOnly = { ...corrections, sats: "G", maskDeg: settings.maskDeg };
const dual = singlePointPositions(observations, orbits, { ...gpsOnly, frequencies: "dual" });

const { site, source } = data.knownSite(observations, { solutions: dual.positions });
display(md`The position of ${station.marker} comes from ${source}.`);

// %% [markdown]
// ## Why the code is late and the phase early
//
// In a plasma of $N_e$ electrons per cubic metre, $\omega^2 = c^2 k^2 + \omega_p^2$ with
// $f_p = 8.98 \sqrt{N_e}$ Hz. The crests travel at $\omega / k$, faster than light, and the modulation
// at $d\omega / dk$, slower by as much. Summed along the ray, that is
//
// $$ I = \pm \frac{40.3}{f^2} \int N_e \, dl $$
//
// The integral is the total electron content, counted in TEC units of $10^{16}$ electrons per m².

// %%
const L1 = carrierFrequency("G", 1),
  L2 = carrierFrequency("G", 2),
  perTecu = ionosphereDelay(1, L1);
const speeds = plasmaVelocities(1e12, L1);
display({
  "plasma frequency (MHz)": plasmaFrequency(1e12) / 1e6,
  "phase speed less c (m/s)": (speeds.phase - SPEED_OF_LIGHT).toFixed(0),
  "group speed less c (m/s)": (speeds.group - SPEED_OF_LIGHT).toFixed(0),
  "delay of one TEC unit (m)": perTecu.toFixed(4),
}, { caption: "L1 in a daytime peak of 10¹² electrons per m³", fromData: false });

// %% [markdown]
// ## Measuring it
//
// The levelled geometry-free phase of lesson 6 is the slant content plus a bias of the electronics. To
// part them, pretend that all electrons lie in a thin shell at height $h$. A ray at elevation $E$ then
// meets the vertical content at its **pierce point**, times
//
// $$ F = \left[1 - \left(\frac{R_E}{R_E + h} \cos E\right)^2\right]^{-1/2} $$
//
// $F$ changes during a pass and the bias does not, so least squares can tell them apart.

// %%
const everySeries =
  allCarrierSeries(observations, { sats: selectSats(observations.sats, "G") }).series;
const stride = Math.ceil(epochs.length / 288);
const rays = everySeries.flatMap((series) =>
  Array.from(levelledSlantTec(series, phaseArcs(series), 20)).flatMap((slantTecu, k) => {
    const time = series.epochs.at(k), state = k % stride === 0 ? orbits.at(series.sat, time) : null;
    if (!state || Number.isNaN(slantTecu)) return [];
    return {
      sat: series.sat,
      time,
      slantTecu,
      position: state.position,
      ...site.lookAt(state.position),
    };
  })
).filter(({ elevation }) => degrees(elevation) >= settings.maskDeg);
const separated = separateCodeBiases(rays, site.geodetic, 1000 * settings.shellKm);
const measured = (ray: typeof rays[number]) => ray.slantTecu - separated.biasesTecu.get(ray.sat)!;

const pierced = rays.map((ray) => {
  const { latitude, longitude, obliquity } = piercePoint(
    site.geodetic,
    ray,
    1000 * settings.shellKm,
  );
  return { x: degrees(longitude), y: degrees(latitude), vertical: measured(ray) / obliquity };
});
display(chart({
  title: "Where the rays pierce the shell",
  subtitle: "The cross is the station; the orbits leave a hole towards the pole",
  x: { label: "Longitude (°)" },
  y: { label: "Latitude (°)" },
  marks: [
    Plot.dot(pierced.filter((_, k) => k % 3 === 0), {
      x: "x",
      y: "y",
      r: 1.2,
      fill: "currentColor",
    }),
    Plot.dot([site.geodetic], {
      x: (d) => degrees(d.longitude),
      y: (d) => degrees(d.latitude),
      symbol: "times",
      r: 7,
      stroke: "#d55e00",
      strokeWidth: 2,
    }),
  ],
}));

// %% [markdown]
// A check: the satellites broadcast their own biases, as group delays. Ours also hold the receiver's,
// so the mean is taken out of both.

// %%
const pairs = [...separated.biasesTecu].flatMap(([sat, tecu]) => {
  const record = corrections.broadcast?.record(sat, rays.find((ray) => ray.sat === sat)!.time);
  return record
    ? {
      sat,
      estimated: tecu * geometryFreePerTecu(L1, L2),
      broadcast: broadcastGroupDelay(record, 2)! - broadcastGroupDelay(record, 1)!,
    }
    : [];
});
const centred = aq.from(pairs).derive({
  estimated: (d) => d.estimated - aq.op.mean(d.estimated),
  broadcast: (d) => d.broadcast - aq.op.mean(d.broadcast),
});
display(
  bySatellite(centred, {
    title: "Code biases of the satellites",
    subtitle: "The broadcast ones are for the P codes; civil codes differ by decimetres",
    value: ["estimated", "broadcast"],
    label: "Second code less first (m)",
  }),
);

// %% [markdown]
// ## Klobuchar's model
//
// GPS broadcasts eight numbers. They give the amplitude $A$ and the period $P$ of a daytime bump, as
// cubics in the pierce point's geomagnetic latitude $\phi_m$. The bump peaks at 14:00 local time $t$,
// over a floor of 5 ns:
//
// $$ I_1 = c\,F \left[5\ \mathrm{ns} + A \cos \frac{2\pi (t - 50400)}{P}\right] $$

// %%
const broadcastSets = data.files("rinex-nav").toSorted((a, b) => {
  const [ageA, ageB] = [a, b].map(({ records }) =>
    Math.abs(records[records.length >> 1].toe.since(middle))
  );
  return ageA - ageB;
}).flatMap((file) => file.ionosphere);
const coefficientsOf = (system: string) =>
  broadcastSets.find((set) => set.system === system && set.model !== "bdgim")?.coefficients;
const klobuchar = coefficientsOf("G");
if (!klobuchar) throw new DataError("The navigation files have no GPS ionosphere coefficients.");

const ray = rays.reduce((a, b) => measured(b) > measured(a) ? b : a);
const point = piercePoint(site.geodetic, ray, 350e3, 6378e3),
  pole = { latitude: radians(78.3), longitude: radians(291) };
const magnetic = Math.asin(
  Math.sin(point.latitude) * Math.sin(pole.latitude) +
    Math.cos(point.latitude) * Math.cos(pole.latitude) * Math.cos(point.longitude - pole.longitude),
);
const cubic = (c: readonly number[]) =>
  c.reduce((sum, term, n) => sum + term * (magnetic / Math.PI) ** n, 0);
const A = Math.max(0, cubic(klobuchar.slice(0, 4))),
  P = Math.max(72_000, cubic(klobuchar.slice(4, 8)));
const localTime = (ray.time.secondOfDay() + 43_200 * point.longitude / Math.PI + 86_400) % 86_400;
const X = 2 * Math.PI * (localTime - 50_400) / P;
const byHand = SPEED_OF_LIGHT * point.obliquity *
  (5e-9 + (Math.abs(X) < Math.PI / 2 ? A * Math.cos(X) : 0));
check("The delay", byHand, sphericalKlobucharDelay(klobuchar, ray.time, site.geodetic, ray), 1e-6);
display({
  "by hand (m)": byHand.toFixed(3),
  "with a receiver's approximations (m)": klobucharDelay(klobuchar, ray.time, site.geodetic, ray)
    .toFixed(3),
  "measured (m)": (perTecu * measured(ray)).toFixed(3),
}, { caption: `The largest delay in the data: ${ray.sat} at ${ray.time}` });

// %% [markdown]
// ## NeQuick G and global maps
//
// Galileo broadcasts three numbers, which set the Sun's activity in a three-dimensional climate of the
// ionosphere; the receiver integrates it along each ray. BeiDou has its own Klobuchar model. Afterwards,
// the IGS publishes maps of the vertical content, measured by hundreds of stations, as IONEX files.

// %%
type Ray = Pick<typeof ray, "time" | "azimuth" | "elevation" | "position">;
const models: Record<string, (ray: Ray) => number> = {
  "Klobuchar": (ray) => klobucharDelay(klobuchar, ray.time, site.geodetic, ray),
};
const beidou = coefficientsOf("C"), galileo = coefficientsOf("E");
if (beidou) {
  models["BeiDou's Klobuchar"] = (ray) =>
    beidouKlobucharDelay(beidou, ray.time, site.geodetic, ray, L1);
}

const maps = new TecMaps(data.optional("ionex"));
if (maps.products.length > 0) {
  models["IONEX maps"] = (ray) => maps.slantDelay(site.geodetic, ray, ray.time, L1);
} else display(md`There is no IONEX file in this data, so the maps are left out.`);

const climate = data.optional("nequick-ccir", "nequick-modip");
if (climate.length === 0) {
  display(
    md`**NeQuick G is left out, because its coefficient files are not here.** They are the twelve files ccir11 to ccir22 and the MODIP grid, which the European GNSS Service Centre distributes with the algorithm. Put them in the folder of this run's data, or in sets/nequick under ORBITBOOK_DATA.`,
  );
} else if (!galileo) {
  display(md`NeQuick G is left out: the navigation files have no Galileo coefficients.`);
} else {
  const nequick = new NeQuickG(climate);
  models["NeQuick G"] = (ray) =>
    perTecu * nequick.slantTec(galileo, ray.time, site.geodetic, toGeodetic(ray.position));
  const profile = Array.from({ length: 190 }, (_, k) => 50 + 5 * k).flatMap((km) =>
    [0, 12].map((hours) => ({
      km,
      when: hours ? "twelve hours later" : "at the largest delay",
      density: nequick.electronDensity(galileo, ray.time.plus(3600 * hours), {
        ...site.geodetic,
        height: 1000 * km,
      }) / 1e11,
    }))
  );
  display(chart({
    title: "NeQuick G above the station",
    x: { label: "Electron density (10¹¹ per m³)", grid: true },
    y: { label: "Height (km)" },
    marks: [Plot.line(profile, { x: "density", y: "km", stroke: "when" })],
  }));
}

// %%
const overhead = (time: Time): Ray => ({
  time,
  azimuth: 0,
  elevation: Math.PI / 2,
  position: site.fromLocal([0, 0, 20_200e3]),
});
const vertical = Array.from(epochs.filter((_, k) => k % (3 * stride) === 0), (time) => ({
  time: time.iso(),
  measured: perTecu * separated.verticalTec(time),
  ...Object.fromEntries(
    Object.entries(models).map(([name, delay]) => [name, delay(overhead(time))]),
  ),
}));
display(
  timeSeries(aq.from(vertical), {
    title: "The delay straight up",
    value: ["measured", ...Object.keys(models)],
    label: "Delay on L1 (m)",
    y: { zero: true },
  }),
);

const tested = rays.filter((_, k) => k % Math.ceil(rays.length / 400) === 0);
const rmsLeft = (delay: (ray: Ray) => number) =>
  summarize(tested.map((ray) => perTecu * measured(ray) - delay(ray))).rms;
const scores = Object.entries({ none: () => 0, ...models }).map(([model, delay]) => ({
  model,
  rms: rmsLeft(delay),
}))
  .map((row, _, [none]) => ({ ...row, removed_percent: 100 * (1 - row.rms / none.rms) }));
result("models", aq.from(scores), {
  caption: "The slant delay on L1 that each model leaves (m)",
  digits: 2,
  key: true,
});

// %% [markdown]
// ## Switch it off
//
// Solve for the position from the L1 code, with and without a correction. Low satellites are delayed
// most, so the error goes mainly into the height.

// %%
const single = { ...gpsOnly, frequencies: "single" } as const;
const corrected = (ionosphere: IonosphereCorrection) =>
  singlePointPositions(observations, orbits, { ...single, ionosphere });
const solutions = {
  "no correction": singlePointPositions(observations, orbits, {
    ...single,
    without: ["ionosphere"],
  }),
  "Klobuchar": corrected(klobucharCorrection(klobuchar)),
  ...maps.products.length > 0 ? { "IONEX maps": corrected(tecMapCorrection(maps)) } : {},
  "two frequencies": dual,
};
const shown = new Set(Array.from(epochs.filter((_, k) => k % stride === 0), String));
const [firstTable, ...otherTables] = Object.entries(solutions).map(([name, solution]) =>
  positionTable(solution, site).select("time", "up").filter(
    aq.escape((d: { time: string }) => shown.has(d.time)),
  ).derive({ solution: aq.escape(name) })
);
display(
  timeSeries(firstTable.concat(...otherTables), {
    title: "Height error",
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
// ## What two frequencies leave, and the book's figures
//
// The Earth's magnetic field adds a term in $1/f^3$, $7527\,c\,B \cos\theta \cdot \mathrm{TEC} / f^3$ on
// the code, which the ionosphere-free combination does not cancel.
//
// The book's figures are for the whole world and for an active Sun. One station on one day can fall on
// either side of them. "About half" is read here as 35 to 65%.

// %%
const secondOrder = rays.map((ray) =>
  Math.abs(secondOrderIonosphere(measured(ray), L1, site, ray.position, ray.time).code)
);
const share =
  summarize(secondOrder.map((metres, k) => 100 * metres / (perTecu * measured(rays[k])))).max;
const largest = perTecu * measured(ray), removed = scores[1].removed_percent;
result(
  "verdicts",
  verdicts([
    {
      claim: "The delay reaches tens of metres (m)",
      published: "10 or more",
      reproduced: largest.toFixed(1),
      holds: largest >= 10,
    },
    {
      claim: "Klobuchar removes about half of the RMS delay (%)",
      published: 50,
      reproduced: removed.toFixed(0),
      holds: Math.abs(removed - 50) <= 15,
    },
    {
      claim: "The second order stays under 0.1% of the delay (%)",
      published: 0.1,
      reproduced: `${share.toFixed(2)} (${
        (1000 * summarize(secondOrder).max).toFixed(0)
      } mm at most)`,
      holds: share < 0.1,
    },
  ]),
  { caption: "The book beside this run", key: true },
);

// %% [markdown]
// ## Exercises
//
// 1. A ray crosses 60 TEC units. What is the code's delay on L5 (1176.45 MHz), in metres?
// 2. What is the factor $F$ at 10° of elevation, for a shell at 450 km over an Earth of 6371 km?
// 3. What vertical delay, in metres on L1, does Klobuchar's model give at night?
//
// Then move `shellKm` to 300 and to 700. How much of the "measured" content is really our assumption?
// The dataset `day-2018-001` has a quiet Sun, and IONEX maps.

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: ionosphereDelay(60, carrierFrequency("G", 5)),
  tolerance: 0.05,
  hint: "A TEC unit is 10¹⁶ electrons per m².",
});
exercise({
  name: "Exercise 2",
  answer: null,
  expected: piercePoint(site.geodetic, { azimuth: 0, elevation: radians(10) }).obliquity,
  tolerance: 0.01,
  hint: "Mind that cos takes radians.",
});
exercise({
  name: "Exercise 3",
  answer: null,
  expected: 5e-9 * SPEED_OF_LIGHT,
  tolerance: 0.01,
  hint: "Only the floor is left.",
});
