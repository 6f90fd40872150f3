// %% [markdown]
// # When is the sky best at my site?
//
// Give a place, and an almanac, a navigation file or precise orbits. This tells which satellites are in
// view through the day, how well their geometry fixes a position, and when to go out and measure.

// %%
import {
  carrierFrequency,
  DataError,
  degrees,
  display,
  draw,
  explore,
  horizonProfile,
  md,
  numbers,
  parameters,
  result,
  rows,
  Site,
  skyPlot,
  SPEED_OF_LIGHT,
  statistics,
  studyData,
  summarize,
  type System,
  SYSTEM_COLORS,
  SYSTEM_NAMES,
  timeSeries,
  where,
} from "orbitbook";

const settings = parameters({
  latitudeDeg: { value: 41.4, label: "Latitude (°, north positive)", min: -90, max: 90 },
  longitudeDeg: { value: 2.1, label: "Longitude (°, east positive)", min: -180, max: 360 },
  height: { value: 0, label: "Height above the ellipsoid (m)", min: -1000, max: 100_000 },
  maskDeg: { value: 10, label: "Elevation mask (°)", min: 0, max: 89 },
  horizon: { value: "", label: "Obstacles, as azimuth:elevation pairs (°): 45:0 90:40 135:0" },
  systems: {
    value: ["G", "R", "E", "C"],
    label: "Constellations",
    choices: ["G", "R", "E", "C", "J", "I"],
  },
  day: { value: "", label: "The day, as 2025-04-07 (blank: one that the files cover)" },
  source: { value: "auto", label: "Orbits: almanac, broadcast, precise or the start of a name" },
  minutes: { value: 60, label: "Length of a session (min)", min: 1, max: 720 },
  clocks: {
    value: "one",
    label: "Receiver clocks in the DOP: one, or one for each constellation",
    choices: ["one", "each"],
  },
  step: { value: 120, label: "Spacing of the epochs (s)", min: 30, max: 3600, integer: true },
});

const data = await studyData({
  dataset: "nav-2026-068",
  needs: ["broadcast"],
  systems: settings.systems as System[],
});
const day = data.orbitsOfDay({
  date: settings.day,
  sats: settings.systems,
  source: settings.source,
});
const { date, sources } = day;
const nameOf = (system: string) => SYSTEM_NAMES[system as System];
const list = (systems: string[]) => new Intl.ListFormat("en-GB").format(systems.map(nameOf));

// %% [markdown]
// ## The answer
//
// The position dilution of precision, PDOP, is the error of a position for each metre of error in the
// ranges, so lower is better. A session is ranked by its worst PDOP. Times are GPS time.

// %%
const site = Site.fromDegrees(settings.latitudeDeg, settings.longitudeDeg, settings.height);
const horizon = horizonProfile(settings.horizon, settings.maskDeg);
const sky = site.sky(day.states(settings.step), { maskDeg: horizon }), { epochs } = sky;
const dop = sky.dop({ clocks: settings.clocks as "one" | "each" });
const counts = numbers(dop, "satellites"), pdop = numbers(dop, "pdop");
if (counts.every((count) => count === 0)) {
  throw new DataError(`No satellite rises above the mask on ${date}. Lower it, or check the site.`);
}

// A session with an epoch that has no position gets NaN, and drops out.
const span = Math.ceil(60 * settings.minutes / settings.step);
const sessions = Array.from({ length: epochs.length - span }, (_, k) => ({
  k,
  pdop_max: Math.max(...pdop.subarray(k, k + span + 1)),
  satellites_min: Math.min(...counts.subarray(k, k + span + 1)),
})).filter(({ pdop_max }) => pdop_max > 0).sort((a, b) => a.pdop_max - b.pdop_max);
const best: typeof sessions = [];
for (const session of sessions) {
  if (best.length < 5 && best.every(({ k }) => Math.abs(k - session.k) >= span)) best.push(session);
}

// %%
// Presentation: the findings in words, and the lead chart.
const clock = (k: number) => epochs.at(k).iso().slice(11, 16);
const inView = summarize(counts), spread = summarize(pdop), [first] = best;
const used = sources.map(({ system }) => system);
const absent = settings.systems.filter((system) => !used.includes(system));
const patchy = sources.filter(({ coverage }) => coverage < 0.85).map(({ system }) => system);
const geometry = spread.count === 0 ? "They never fix a position." : `PDOP is typically
  ${spread.median.toFixed(1)}, and at worst ${spread.max.toFixed(1)}, at ${
  clock(pdop.indexOf(spread.max))
}.`;
const outage = spread.count > 0 && spread.missing > 0
  ? `For ${Math.round(spread.missing * settings.step / 60)} minutes there is no position.`
  : "";
const advice = first
  ? md`The best ${settings.minutes} minutes start at **${clock(first.k)}** GPS time, with a PDOP of
    at most ${first.pdop_max.toFixed(2)}.`
  : md`No session of ${settings.minutes} minutes has a position throughout.`;
const cautions = [
  epochs.length * settings.step < 86_400 && `The orbits reach from ${clock(0)} to ${clock(-1)}.`,
  absent.length > 0 && `The files have no orbits of ${list(absent)} for that day.`,
  patchy.length > 0 && `The orbits of ${list(patchy)} have holes, as in one station's file, so
    more may be in view: an almanac has none.`,
].filter(Boolean).join(" ");
display(
  md`On ${date}, at latitude ${settings.latitudeDeg}° and longitude ${settings.longitudeDeg}°,
    **${inView.min} to ${inView.max} satellites** of ${
    list(used)
  } are in view. ${geometry} ${outage}
    ${advice} ${cautions}`,
  { lead: true },
);

const shown = spread.count > 1 ? ["satellites", "pdop"] : ["satellites"];
const figure = timeSeries(dop, {
  title: "Satellites in view, and their geometry",
  value: shown,
  label: ["Satellites in view", "PDOP"].slice(0, shown.length),
  panels: true,
});
display(figure, { lead: true });

const windows = best.map(({ k, ...rest }) => (
  { from: epochs.at(k).iso(), to: epochs.at(k + span).iso(), ...rest }
));
if (first) {
  const caption = "The best sessions that do not overlap";
  result("windows", windows, { caption, digits: { pdop_max: 2 }, key: true });
}

// %% [markdown]
// ## The sky
//
// Each satellite has a tail for its last half hour. The dashed line is the mask, with any obstacles.

// %%
const skyline = draw.curve((azimuth) => [azimuth, horizon(azimuth)], [0, 360], {
  steps: 360,
  dashed: true,
  color: "grey",
});
const hourAt = (k: number) => epochs.at(k).secondOfDay() / 3600;
const time = { value: hourAt(first?.k ?? 0), min: 0, max: 24, play: 40, label: "GPS time (h)" };
explore({ hour: time }, ({ hour }) => {
  const nearest = Math.round(3600 * (hour - hourAt(0)) / settings.step);
  const k = Math.max(0, Math.min(epochs.length - 1, nearest));
  const before = sky.at(Math.max(0, k - Math.ceil(1800 / settings.step)));
  const place = (one: typeof before[0]) => [degrees(one.azimuth), degrees(one.elevation)];
  const marks = sky.at(k).flatMap((now) => {
    const color = SYSTEM_COLORS[now.system as System];
    const tail = before.filter(({ sat }) => sat === now.sat)
      .map((then) => draw.line([place(then), place(now)], { color, faint: true }));
    return [...tail, draw.point(place(now), { color, label: now.sat })];
  });
  const quality = pdop[k] > 0 ? `a PDOP of ${pdop[k].toFixed(2)}` : "no position";
  return [
    skyPlot([], { title: "The sky at one time", marks: [skyline, ...marks] }),
    md`At ${clock(k)}, **${counts[k]} satellites** give ${quality}.`,
  ];
});

// %% [markdown]
// ## Passes and Doppler shifts
//
// A satellite that recedes at $\dot\rho$ is received at a frequency shifted by $-f\,\dot\rho/c$. Here
// $f$ is 1575.42 MHz, or GLONASS's 1602 MHz. The receiver's own oscillator and motion add to the shift.

// %%
const seen = sky.table(), rates = numbers(seen, "range_rate"), owners = seen.array("system");
const doppler_hz = rates.map((rate, row) =>
  -rate * carrierFrequency(owners[row], 1, 0) / SPEED_OF_LIGHT
);
const looks = seen.assign({ doppler_hz }), system = owners[0], own = where(looks, { system });
display(skyPlot(own, { title: `The day's passes of ${nameOf(system)}`, marks: [skyline] }));
display(timeSeries(own, {
  title: `Doppler shifts of ${nameOf(system)}`,
  value: "doppler_hz",
  label: "Doppler shift (Hz)",
}));
result("passes", sky.passes(), { caption: "Passes, in order of rising", digits: 1, rows: 8 });

// %% [markdown]
// ## The tables
//
// Broadcast records and almanacs leave out the satellites that they call unhealthy; precise orbits cannot.

// %%
const extremes = rows<Record<string, unknown>>(
  statistics(looks, { of: "doppler_hz", by: "system", measures: ["min", "max"] }),
);
result(
  "sources",
  sources.map((one) => ({ ...one, ...extremes.find(({ system }) => system === one.system) })),
  {
    caption: "Each constellation's orbits, the share of the day that they cover, and its Doppler",
    digits: { coverage: 2, doppler_hz_min: 0, doppler_hz_max: 0 },
  },
);
result("dop", dop, { caption: "Dilution of precision", digits: 2, rows: 4 });
result("sky", looks, { caption: "Look angles, range (m) and its rate (m/s)", digits: 1, rows: 4 });

// %% [markdown]
// ## What to try next
//
// - Stand in a street that runs from north to south: set `horizon` to
//   `0:0 30:45 90:60 150:45 180:0 210:45 270:60 330:45`. How many constellations does it take to have a
//   position all day?
// - Plan a day months ahead from an almanac, with `day`. [`almanac-accuracy`](../studies/almanac-accuracy.ipynb)
//   tells how far to trust it.
