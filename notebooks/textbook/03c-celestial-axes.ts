// %% [markdown]
// # Lesson 3c: From the stars to the ground
//
// Newton's laws hold on axes that do not turn, so that is where orbits are computed. Receivers stand on a
// planet that spins, and whose axis itself will not keep still. *How do we get from the one set of axes to
// the other, to within metres?*
//
// The lesson follows section 3.1.2 and appendix A.2 of Sanz Subirana et al. (2013).

// %%
import {
  apparentSiderealTime,
  ARCSECOND,
  celestialToEarthMatrix,
  check,
  display,
  distance,
  draw,
  drawing,
  EarthOrientation,
  exercise,
  explore,
  globe,
  grid,
  md,
  meanSiderealTime,
  modulo,
  nutation,
  nutationMatrix,
  parameters,
  polarMotionMatrix,
  precessionMatrix,
  radians,
  rotateX,
  rotateY,
  rotateZ,
  studyData,
  Time,
  toAxes,
  type Vec3,
  WGS84,
} from "orbitbook";

const settings = parameters({
  instant: { value: "2020-01-13T06:00:00", label: "The instant, in GPS time" },
});

// %% [markdown]
// ## One orbit, two views
//
// Among the stars, a GPS satellite goes round a plain circle, twice a day. On axes that turn with the Earth,
// the same motion is folded like the seam of a tennis ball. Play a day. Then switch off "Turn with the
// Earth", and play it again.

// %%
explore({
  view: { value: { azimuthDeg: 40, elevationDeg: 25 }, label: "View" },
  hours: { value: 20, min: 0, max: 24, play: 12, label: "Time (h)" },
  ride: { value: true, label: "Turn with the Earth" },
}, ({ view, hours, ride }) => {
  const spin = (hour: number) => radians(15.041 * hour);
  const at = (hour: number) =>
    rotateZ(
      rotateX(rotateZ([26_560e3, 0, 0], 2 * spin(hour)), radians(55)),
      ride ? -spin(hour) : 0,
    );
  const marks = [
    draw.curve(at, [0, hours], { color: "blue" }),
    draw.point(at(hours), { shape: "satellite" }),
  ];
  return globe(view, {
    title: "A GPS satellite's path",
    reach: 29e6,
    rotation: ride ? 0 : spin(hours),
    marks,
  });
}, { fromData: false });

// %% [markdown]
// The **celestial frame** has its $z$ axis where the Earth's axis was at noon on 1 January 2000, and its $x$
// axis toward the equinox of that day (lesson 2b). Four rotations lead from it to the Earth-fixed frame:
//
// $$ \mathbf r_\text{Earth} = \underbrace{\mathbf R_M}_\text{polar motion}\;\underbrace{\mathbf R_S}_\text{spin}\;
// \underbrace{\mathbf N}_\text{nutation}\;\underbrace{\mathbf P}_\text{precession}\;\mathbf r_\text{celestial} $$
//
// We take a satellite through them, from right to left. Each is made of the turns of the axes $\mathbf R_1$,
// $\mathbf R_2$ and $\mathbf R_3$ of lesson 3b. Small angles are in seconds of arc (″), each 1/3600 of a degree.
//
// ## Precession
//
// The Earth's equator is tilted by $\varepsilon$ = 23.4° to the plane of its orbit, the **ecliptic**. The Sun and
// the Moon pull on the equator's bulge and try to set it level. Like a spinning top, the Earth answers by
// swinging its axis round a cone, once in 26,000 years.

// %%
explore({
  view: { value: { azimuthDeg: 20, elevationDeg: 20 }, label: "View" },
  year: { value: 6000, min: 2000, max: 27_800, step: 100, play: 10, label: "Year" },
}, ({ view, year }) => {
  const tilted = (r: Vec3, year: number) =>
    rotateZ(rotateX(r, radians(-23.4)), (2000 - year) / 25_800 * 2 * Math.PI);
  const O = [0, 0, 0], pole = (year: number) => tilted([0, 0, 1.2], year);
  const marks = [
    draw.ellipse(O, 1.2, { color: "orange", fill: 0.08, label: "Ecliptic" }),
    draw.curve((u) => tilted(rotateZ([0.8, 0, 0], u), year), [0, 2 * Math.PI], {
      color: "blue",
      label: "Equator",
    }),
    draw.curve(pole, [2000, 27_800], { faint: true, dashed: true }),
    draw.line([O, pole(2000)], { faint: true, label: "In 2000" }),
    draw.arrow(O, pole(year), { color: "blue", tip: true, label: "Axis" }),
    draw.arrow(O, tilted([1.2, 0, 0], year), { color: "red", tip: true, label: "Equinox" }),
  ];
  return globe(view, {
    title: "The axis sweeps a cone",
    earth: false,
    axes: false,
    reach: 1.45,
    marks,
  });
}, { fromData: false });

// %% [markdown]
// Three angles, $\zeta$ (zeta), $\vartheta$ (theta) and $z$, describe the swing. They are polynomials in $T$, the centuries since 2000:
//
// $$ \mathbf P = \mathbf R_3(-z)\,\mathbf R_2(\vartheta)\,\mathbf R_3(-\zeta) $$

// %%
const R1 = (angle: number, r: Vec3) => rotateX(r, -angle);
const R2 = (angle: number, r: Vec3) => rotateY(r, -angle);
const R3 = (angle: number, r: Vec3) => rotateZ(r, -angle);

const t = Time.parse(settings.instant), celestial: Vec3 = [15e6, 10e6, 19.5e6];
const centuries = (time: Time) => (time.mjd("TT") - 51_544.5) / 36_525, T = centuries(t);
const zeta = (2306.2181 * T + 0.30188 * T ** 2 + 0.017998 * T ** 3) * ARCSECOND;
const theta = (2004.3109 * T - 0.42665 * T ** 2 - 0.041833 * T ** 3) * ARCSECOND;
const z = (2306.2181 * T + 1.09468 * T ** 2 + 0.018203 * T ** 3) * ARCSECOND;
const precessed = R3(-z, R2(theta, R3(-zeta, celestial)));
check("Precession", precessed, toAxes(precessionMatrix(t), celestial), 1e-3);

// %% [markdown]
// **Exercise 1.** The angle $\vartheta$ is how far the Earth's axis has moved. How far, in km, does 25 years of
// it carry a point on the axis that is 26,560 km from the centre?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 2004.3109 * 0.25 * ARCSECOND * 26_560,
  unit: "km",
  tolerance: 0.5,
  hint: "The first term is enough. A radian is 206,265″.",
  mistakes: [{
    answer: 2004.3109 * 25 * ARCSECOND * 26_560,
    why: "T counts centuries, not years.",
  }],
  solution: md`2004.3″ × 0.25 = 501″, or 0.00243 rad. Times 26,560 km, that is 64.5 km.`,
});

// %% [markdown]
// ## Nutation
//
// The pull is not steady, so the axis nods on its way round. The nod has two parts: $\Delta\psi$ along the cone,
// and $\Delta\varepsilon$ in the tilt. The standard model sums 106 waves for each. The largest follows the plane of
// the Moon's orbit, whose direction $\Omega$ goes round in 18.6 years:
//
// $$ \Delta\psi \approx -17.20'' \sin\Omega, \qquad \Delta\varepsilon \approx 9.20'' \cos\Omega, \qquad
// \mathbf N = \mathbf R_1(-\varepsilon - \Delta\varepsilon)\,\mathbf R_3(-\Delta\psi)\,\mathbf R_1(\varepsilon) $$
//
// Read $\mathbf N$ from the right: tip the axes into the ecliptic, slide the equinox along it, and tip back by the
// new tilt. We work the largest wave, and take the full sum from the library.

// %%
const node = radians(125.04452 - 1934.136261 * T);
const largest = {
  longitude: (-17.1996 - 0.01742 * T) * Math.sin(node) * ARCSECOND,
  obliquity: (9.2025 + 0.00089 * T) * Math.cos(node) * ARCSECOND,
};
check("The largest wave of nutation", largest, nutation(t, 1), 1e-8);

const { longitude: dPsi, obliquity: dEpsilon } = nutation(t);
const epsilon = (84_381.448 - 46.815 * T) * ARCSECOND;
const nutated = R1(-epsilon - dEpsilon, R3(-dPsi, R1(epsilon, precessed)));
check("Nutation", nutated, toAxes(nutationMatrix(t), precessed), 1e-3);

// %% [markdown]
// That wave alone traces an ellipse. The second, which the Sun causes twice a year, adds the loops. Choose how
// many to sum.

// %%
const cycle = [...grid({ from: t, days: 6798, step: 9 * 86_400 })];
const paths = new Map([1, 2, 3, 10, 106].map((waves) => [
  String(waves),
  cycle.map((time) => nutation(time, waves))
    .map((
      { longitude, obliquity },
    ) => [longitude * Math.sin(epsilon) / ARCSECOND, obliquity / ARCSECOND]),
]));
explore({ waves: { value: "2", choices: [...paths.keys()], label: "Waves" } }, ({ waves }) => {
  const path = paths.get(waves)!, full = paths.get("106")!;
  const missed = Math.max(...path.map(([x, y], k) => Math.hypot(x - full[k][0], y - full[k][1])));
  const marks = [draw.line(path, { color: "blue", width: 1 })];
  return [
    drawing({
      title: "The axis's nod over 18.6 years",
      x: [-13, 13],
      y: [-11, 11],
      axes: ["Δψ sin ε (″)", "Δε (″)"],
      marks,
    }),
    md`The waves left out move a GPS satellite by up to **${
      (missed * ARCSECOND * 26_560e3).toFixed(0)
    } m**.`,
  ];
}, { fromData: false });

// %% [markdown]
// ## Spin
//
// The $z$ axis is now the true axis of the day, and we can turn about it. The angle is the mean sidereal time
// $\theta$ of lesson 2b, plus the distance that nutation has slid the equinox, seen along the equator. The sum is
// the **apparent sidereal time**:
//
// $$ \mathbf R_S = \mathbf R_3(\theta + \Delta\psi\cos\varepsilon) $$
//
// Theory ends here. The Earth's angle needs UT1 − UTC, which is measured and published, together with the pole's
// position for the last step.

// %%
const data = await studyData({
  dataset: "common",
  needs: [],
  wants: ["earth-orientation"],
  systems: ["G"],
});
const series = data.optional("iers-eop", "erp"), known = new EarthOrientation(series).at(t);
if (!known) display(md`This data has no measurements for the day, so typical values stand in.`);
const { xp, yp, ut1MinusUtc } = known ??
  { xp: 0.1 * ARCSECOND, yp: 0.35 * ARCSECOND, ut1MinusUtc: -0.15 };

// %%
const apparent = meanSiderealTime(t, ut1MinusUtc) + dPsi * Math.cos(epsilon);
const spun = R3(apparent, nutated);
// The library adds two terms of 0.003″ in all.
check(
  "Apparent sidereal time",
  modulo(apparent, 2 * Math.PI),
  apparentSiderealTime(t, ut1MinusUtc),
  2e-8,
);

// %% [markdown]
// ## Polar motion
//
// Last, the Earth wobbles about its own axis, so the place where the axis comes out of the ice wanders by some
// metres. It lies the angle $x_p$ toward Greenwich, and $y_p$ toward 90° west, from the pole of our maps:
//
// $$ \mathbf R_M = \mathbf R_2(-x_p)\,\mathbf R_1(-y_p) $$

// %%
const fixed = R2(-xp, R1(-yp, spun));
check("Polar motion", fixed, toAxes(polarMotionMatrix({ xp, yp }), spun), 1e-3);
// Those 0.003″ are 0.4 m at this distance.
const whole = celestialToEarthMatrix(t, { xp, yp, ut1MinusUtc });
check("The whole chain", fixed, toAxes(whole, celestial), 0.4);
display({
  precession: distance(celestial, precessed),
  nutation: distance(precessed, nutated),
  spin: distance(nutated, spun),
  "polar motion": distance(spun, fixed),
}, { caption: "How far each rotation has moved our satellite (m)", digits: 0 });

// %% [markdown]
// A free wobble of 14 months and a yearly one, driven by air and water, drift in and out of step. So the pole's
// path is a spiral that opens and closes.

// %%
const wobble = series.flatMap((file) => file.orientation)
  .filter(({ mjd }, k) => k % 4 === 0 && mjd <= t.mjd() && mjd > t.mjd() - 7 * 365)
  .map(({ xp, yp }) => [xp * WGS84.a, yp * WGS84.a]);
display(
  wobble.length < 90
    ? md`With the IERS's finals file among the data, a chart here shows it.`
    : drawing({
      title: `The pole's path in the years to ${t.date()}`,
      axes: ["Toward Greenwich (m)", "Toward 90° west (m)"],
      marks: [draw.line(wobble, { color: "blue" })],
    }),
);

// %% [markdown]
// **Exercise 2.** The free wobble takes 433 days, and the other 365.25. After how many years are they in step again?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 433 / (433 - 365.25),
  unit: "years",
  tolerance: 0.1,
  hint: "They are in step when the faster has gained one whole turn.",
  mistakes: [{
    answer: 365.25 / (433 - 365.25),
    why: "That counts the slower wobble's turns, not years.",
  }],
  solution:
    md`The faster gains 1 − 365.25/433 = 0.156 of a turn a year, and so a whole turn in 6.4 years.`,
});

// %% [markdown]
// **Exercise 3.** Write a function that undoes the last two steps: it takes an Earth-fixed position back through
// polar motion and then the spin.

// %%
function unspin(_fixed: Vec3, _sidereal: number, _xp: number, _yp: number): Vec3 {
  // Use R1, R2 and R3. The angles are in radians, and the trials use large ones.
  return [NaN, NaN, NaN];
}

// %%
exercise({
  name: "Exercise 3",
  answer: unspin,
  inputs: [[[1, 2, 3], 1, 0, 0], [[1, 2, 3], 2, 0.3, 0.5]],
  expected: (r, sidereal, xp, yp) => R3(-sidereal, R1(yp, R2(xp, r))),
  tolerance: 1e-9,
  hint: "Shoes go on after socks, and come off before them.",
  mistakes: [{
    answer: (r, sidereal, xp, yp) => R2(xp, R1(yp, R3(-sidereal, r))),
    why: "The signs are right, but the order must be reversed as well.",
  }],
  solution:
    md`Reverse both the order and the signs: $\mathbf R_3(-\theta)\,\mathbf R_1(y_p)\,\mathbf R_2(x_p)$.`,
});

// %% [markdown]
// On the celestial axes an orbit is simple. Next, [lesson 4](04-orbits.ipynb) finds out how simple.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | A.21–23 | Precession | `precessionMatrix` | worked by hand | Precession |
// | A.24–30 | Nutation | `nutation`, `nutationMatrix` | worked to its leading term | The largest wave of nutation; Nutation |
// | A.1, A.31–38, 3.1–4 | Apparent sidereal time, polar motion, celestial frame | `apparentSiderealTime`, `polarMotionMatrix`, `celestialToEarthMatrix`, `toCelestial` | worked by hand | Apparent sidereal time; Polar motion; The whole chain |
