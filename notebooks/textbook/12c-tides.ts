// %% [markdown]
// # Lesson 12c: The tides of the ground
//
// A pillar on bedrock seems the very model of something that stays put. To PPP it rises and falls by
// decimetres, twice a day. *What moves it, and what then do its coordinates mean?*
//
// The lesson follows section 5.7 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS Data
// Processing*, volume I.

// %%
import {
  add,
  ARCSECOND,
  check,
  claim,
  degrees,
  display,
  distance,
  dot,
  draw,
  drawing,
  exercise,
  explore,
  md,
  meanSiderealTime,
  moonPosition,
  near,
  norm,
  oceanLoading,
  parameters,
  permanentTide,
  poleTide,
  radians,
  result,
  scale,
  secularPole,
  Site,
  solidTide,
  subtract,
  summarize,
  sunPosition,
  Time,
  timeSeries,
  toAxes,
  unit,
  type Vec3,
  verdicts,
} from "orbitbook";

const settings = parameters({
  latitudeDeg: { value: 41, label: "Latitude (°)", min: -89, max: 89 },
  longitudeDeg: { value: 2, label: "Longitude (°)", min: -180, max: 180 },
});

// %% [markdown]
// The Moon pulls the near side of the Earth harder than the centre, and the centre harder than the far side.
// Rock is elastic, so the Earth stretches along that line into two bulges, and a station passes through both
// each day. Nobody feels this **solid tide**, since everything nearby moves too.

// %%
explore({
  zenithDeg: {
    value: 35,
    min: 0,
    max: 360,
    play: 10,
    label: "The Moon's angle from the zenith (°)",
  },
}, ({ zenithDeg }) => {
  const z = radians(zenithDeg),
    at = (angle: number, r: number) => [r * Math.sin(angle), r * Math.cos(angle)];
  const lift = (angle: number) => 0.218 * (1.5 * Math.cos(angle - z) ** 2 - 0.5); // m.
  return [
    drawing({
      ...{ title: "The Moon's tide, drawn six million times too high", x: [-2.6, 2.6], y: [-2, 2] },
      marks: [
        draw.curve((a) => at(a, 1 + lift(a)), [0, 2 * Math.PI], { color: "blue", fill: true }),
        draw.ellipse([0, 0], 1, { dashed: true, color: "grey" }),
        draw.line([at(0, 1), [0, 0], at(z, 1.7)], { faint: true }),
        draw.point(at(z, 1.7), { size: 9, color: "grey", label: "Moon" }),
        draw.point(at(0, 1 + lift(0)), { shape: "receiver", label: "Station" }),
      ],
    }),
    md`The station is lifted by **${(100 * lift(0)).toFixed(0)} cm**.`,
  ];
}, { lead: true });

// %% [markdown]
// ## The solid tide
//
// Take a body of mass $M$ at the distance $R$, in the direction $\hat{\mathbf R}$. A station in the direction
// $\hat{\mathbf r}$ from the Earth's centre sees it at the angle $z$ from the zenith, and moves by
//
// $$ \frac{M}{M_E}\,\frac{a^4}{R^3} \left[ h_2\,\frac{3\cos^2 z - 1}{2}\;\hat{\mathbf r}
// + 3\,l_2 \cos z\,\left(\hat{\mathbf R} - \cos z\;\hat{\mathbf r}\right) \right] $$
//
// where $M_E$ and $a$ are the Earth's mass and radius. The first part is up, and the second is along the
// ground, towards the nearer bulge. The **Love number** $h_2$ = 0.6078 and the **Shida number**
// $l_2$ = 0.0847 say how far the Earth yields; a rigid one would have zeros. The Sun's tide adds to the Moon's.

// %%
function pull(body: Vec3, earthMasses: number, station: Vec3): Vec3 {
  const r = unit(station), R = unit(body), cos = dot(r, R);
  const size = earthMasses * 6_378_137 ** 4 / norm(body) ** 3;
  const up = scale(r, 0.6078 * (1.5 * cos * cos - 0.5));
  const along = scale(subtract(R, scale(r, cos)), 3 * 0.0847 * cos);
  return scale(add(up, along), size);
}
const newMoon = Time.parse("2025-03-29T12:00:00");
const hours = Array.from({ length: 15 * 24 }, (_, k) => newMoon.plus(3600 * k))
  .map((time) => ({ time, iso: time.iso(), sun: sunPosition(time), moon: moonPosition(time) }));
const tide = ({ sun, moon }: typeof hours[0], station: Vec3) =>
  add(pull(moon, 0.0123, station), pull(sun, 332_946, station));

const site = Site.fromDegrees(settings.latitudeDeg, settings.longitudeDeg);
const ours = hours.map((hour) => tide(hour, site.position));
const full = hours.map(({ time, sun, moon }) => solidTide(site, time, sun, moon));
check("The solid tide's leading term", ours, full, 0.02);
const rest = Math.max(...ours.map((one, k) => distance(one, full[k])));
display(md`The library's other terms reach ${(1000 * rest).toFixed(0)} mm here.`);

// %% [markdown]
// Those are the bulges' slight unevenness, the rock's lag and, most of all, a daily resonance of the liquid core.
//
// The chart runs from a new Moon to a full one. At both ends the Sun and the Moon are in line, and their
// bulges add; in the middle they partly cancel. Move the station to a pole, where the bulges never come.

// %%
explore({
  latitudeDeg: { value: settings.latitudeDeg, min: -90, max: 90, label: "Latitude (°)" },
}, ({ latitudeDeg }) => {
  const { position, axes } = Site.fromDegrees(latitudeDeg, settings.longitudeDeg);
  const rows = hours.map((hour) => ({
    time: hour.iso,
    up: 100 * dot(tide(hour, position), axes[2]),
  }));
  const { mean } = summarize(rows.map(({ up }) => up));
  return [
    timeSeries(rows, {
      ...{ title: "Fifteen days of the solid tide", value: "up", label: "Up (cm)" },
      y: { domain: [-25, 40] },
    }),
    md`The mean is **${mean.toFixed(1)} cm**.`,
  ];
});

// %% [markdown]
// **Exercise 1.** The Sun has 332,946 Earth masses and is 149.6 million km away. The Moon has 0.0123, at
// 384,400 km. How large is the Sun's tide, as a fraction of the Moon's?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 332_946 / 0.0123 * (384_400 / 149.6e6) ** 3,
  tolerance: 0.01,
  hint: "Only the factor in front of the bracket differs.",
  mistakes: [{
    answer: 332_946 / 0.0123 * (384_400 / 149.6e6) ** 2,
    why:
      "That compares their pulls. A tide is the pull's change across the Earth, which falls as 1/R³.",
  }],
  solution:
    md`The masses' ratio is $2.707 \times 10^7$ and the distances' is 389.2. Divide by its cube: 0.46.`,
});

// %% [markdown]
// ## The part that never goes away
//
// The mean is not zero. The Sun and the Moon stay near the equator, so on average they raise it and lower the
// poles. At the latitude $\varphi$, this **permanent tide** is about
//
// $$ -0.1206\ \text{m} \times \frac{3\sin^2\varphi - 1}{2} $$
//
// Published coordinates have the whole tide taken out, this part too. They are called **tide-free**, and
// differ by this much from the marker's mean place.

// %%
const permanent = (latitude: number) => -0.1206 * (1.5 * Math.sin(latitude) ** 2 - 0.5);
const radial = unit(site.position), latitude = Math.asin(radial[2]);
check("The permanent tide", permanent(latitude), dot(permanentTide(site.position), radial), 2e-4);
result(
  "verdicts",
  verdicts([
    claim("Permanent tide at the poles (cm)", 100 * permanent(Math.PI / 2), near(-12)),
    claim("Permanent tide at the equator (cm)", 100 * permanent(0), near(6)),
  ]),
  { caption: "The book beside this run" },
);

// %% [markdown]
// **Exercise 2.** At which northern latitude, in degrees, is a marker's tide-free height also its mean height?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: degrees(Math.asin(Math.sqrt(1 / 3))),
  unit: "°",
  tolerance: 0.3,
  hint: "There the permanent tide is zero.",
  mistakes: [{ answer: 54.7, why: "That is the angle from the pole." }],
  solution: md`$3\sin^2\varphi = 1$ gives $\varphi = 35.3°$.`,
});

// %% [markdown]
// ## Ocean loading
//
// High water is heavy, and presses the sea floor and the coast down: by centimetres at the shore, and by
// millimetres far inland. This **ocean loading** depends on the shape of every sea, so no short formula gives
// it. Instead it is split into eleven waves whose periods the Sun and the Moon set, and a service tabulates
// each station's amplitude $A_j$ and lag $\Phi_j$:
//
// $$ \Delta = \sum_j f_j\,A_j \cos(\chi_j(t) + u_j - \Phi_j) $$
//
// The largest is usually **M2**, the Moon's twice-daily wave. Its angle $\chi$ is twice the Earth's turn under
// the mean Moon: the sidereal time (lesson 2b) less the Moon's mean longitude. The factor $f$, near 1, and
// the small angle $u$ follow the 18.6-year swing of the Moon's orbit. We work M2 without them, for a made-up coast.

// %%
// M2, S2, N2, K2, K1, O1, P1, Q1, Mf, Mm and Ssa, upwards: amplitudes (m) and lags.
const amplitudes = [0.025, 0.008, 0.005, 0.002, 0.004, 0.002, 0.001, 0, 0, 0, 0];
const lags = [-70, -40, -90, -40, -60, -150, -60, 0, 0, 0, 0].map(radians);
function m2(time: Time): number {
  const moonLongitude = radians(218.3166 + 13.17639648 * (time.mjd() - 51_544.5));
  return amplitudes[0] * Math.cos(2 * (meanSiderealTime(time) - moonLongitude) - lags[0]);
}
function byLibrary(time: Time, up: number[]): number {
  const none = up.map(() => 0),
    waves = { amplitudes: [up, none, none], phases: [lags, none, none] };
  return dot(oceanLoading(site, time, waves), site.axes[2]);
}
const m2Alone = amplitudes.map((value, j) => j === 0 ? value : 0);
// The library has f and u, and infers M2's small neighbours from it.
check(
  "The M2 wave",
  hours.map(({ time }) => m2(time)),
  hours.map(({ time }) => byLibrary(time, m2Alone)),
  0.004,
);
const loading = hours.slice(0, 8 * 24).map(({ time, iso }) => (
  { time: iso, "M2 alone": 100 * m2(time), "all waves": 100 * byLibrary(time, amplitudes) }
));
display(timeSeries(loading, {
  ...{
    title: "Ocean loading on a made-up coast",
    value: ["M2 alone", "all waves"],
    label: "Up (cm)",
  },
}));

// %% [markdown]
// **Exercise 3.** The other waves make M2 swell and fade. Complete `beatDays`, which gives the days from
// one time that two waves are in step to the next. M2's period is 12.4206 h, and that of the Sun's S2 is 12 h. Either period may come first.

// %%
// deno-lint-ignore no-unused-vars
function beatDays(hoursA: number, hoursB: number): number {
  return NaN; // The arguments are the two periods.
}

// %%
exercise({
  name: "Exercise 3",
  answer: beatDays,
  inputs: [[12.4206, 12], [12.4206, 12.6583], [23.9345, 25.8193]],
  expected: (a, b) => a * b / Math.abs(a - b) / 24,
  tolerance: 0.01,
  hint:
    "They are in step again when the faster has gained one whole cycle. Either may be the faster.",
  mistakes: [{ answer: (a, b) => a * b / Math.abs(a - b), why: "That is in hours." }],
  solution:
    md`It gains $|1/T_A - 1/T_B|$ cycles an hour. For M2 and S2, one cycle takes 14.8 days.`,
});

// %% [markdown]
// ## The pole tide
//
// The Earth's spin makes a bulge too. Its axis wanders some metres about a mean place, in about 14 months
// (lesson 3c), and the bulge follows. Let the pole be $m_1$ seconds of arc from that mean towards longitude 0,
// and $m_2$ towards 90° east; a second is 31 m. At the longitude $\lambda$, the **pole tide** in millimetres is
//
// $$ \text{up} = -33 \sin 2\varphi\,(m_1 \cos\lambda + m_2 \sin\lambda), \qquad
// \text{north} = -9 \cos 2\varphi\,(m_1 \cos\lambda + m_2 \sin\lambda), $$
// $$ \text{east} = 9 \sin\varphi\,(m_1 \sin\lambda - m_2 \cos\lambda) $$
//
// The book has an older 32 in place of the 33 that the IERS Conventions now give.

// %%
const longitude = radians(settings.longitudeDeg);
function wobble(m1: number, m2: number): Vec3 {
  const towards = m1 * Math.cos(longitude) + m2 * Math.sin(longitude);
  return [
    9 * Math.sin(latitude) * (m1 * Math.sin(longitude) - m2 * Math.cos(longitude)),
    -9 * Math.cos(2 * latitude) * towards,
    -33 * Math.sin(2 * latitude) * towards,
  ];
}
// Published polar motion counts y towards the west.
const mean = secularPole(newMoon),
  pole = { xp: mean.xp + 0.2 * ARCSECOND, yp: mean.yp - 0.1 * ARCSECOND };
check(
  "The pole tide",
  wobble(0.2, 0.1),
  scale(toAxes(site.axes, poleTide(site, newMoon, pole)), 1000),
  0.03, // The library's up is square to the ellipsoid, and so up to 0.2° from ours.
);

// %%
explore({ at: { value: [0.2, 0.1], label: "The pole" } }, ({ at }) => {
  const [east, north, up] = wobble(at[0], at[1]).map((mm) => mm.toFixed(1));
  const station = [0.33 * Math.cos(longitude), 0.33 * Math.sin(longitude)];
  return [
    drawing({
      ...{
        title: "The North Pole from above",
        axes: ["m₁ (″)", "m₂ (″)"],
        x: [-0.4, 0.4],
        y: [-0.4, 0.4],
      },
      marks: [
        draw.arrow([0, 0], station, { color: "grey", label: "To the station" }),
        draw.point([0, 0], { shape: "cross", label: "Mean pole" }),
        draw.point(at, { color: "red", label: "Pole" }),
      ],
    }),
    md`The station moves ${east} mm east, ${north} mm north and **${up} mm** up.`,
  ];
});

// %% [markdown]
// When the pole leans towards a northern station, the equator's bulge moves away from it, and it sinks. That
// is only millimetres, but it lasts for months, so a day's averaging cannot remove it.
//
// The model is now complete, and [lab 3](../labs/lab-3-ppp-terms.ipynb) tries each term on a station's data.
// [Lesson 13](13-ambiguities.ipynb) turns the ambiguities into whole numbers.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 5.82–86 | Solid and permanent tide | `solidTide`, `permanentTide` | worked to its leading term | The solid tide's leading term; The permanent tide |
// | 5.87 | Ocean loading | `oceanLoading` | worked to its leading term | The M2 wave |
// | 5.88–90 | Pole tide | `poleTide`, `secularPole` | worked by hand | The pole tide |
