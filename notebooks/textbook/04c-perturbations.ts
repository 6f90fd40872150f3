// %% [markdown]
// # Lesson 4c: Why a satellite is not where Kepler says
//
// Within hours, a GPS satellite is kilometres from the ellipse on which it started. *What pulls it off, and how many
// of those forces must we know to follow it to within metres?*
//
// The lesson follows section 3.2.2 of Sanz Subirana et al. (2013).

// %%
import {
  add,
  aq,
  check,
  cross,
  degrees,
  difference,
  display,
  dot,
  draw,
  drawing,
  EARTH_GM,
  EarthOrientation,
  exercise,
  explore,
  fitIntegratedOrbit,
  ForceModel,
  globe,
  grid,
  IntegratedOrbits,
  md,
  MOON_GM,
  moonPosition,
  norm,
  oblatenessAcceleration,
  type Perturbation,
  PERTURBATIONS,
  radians,
  rotateX,
  rotateY,
  rotateZ,
  scale,
  secularRates,
  studyData,
  subtract,
  SUN_GM,
  sunPosition,
  Time,
  timeSeries,
  type Vec3,
} from "orbitbook";

// %% [markdown]
// ## The Earth's bulge
//
// A force beyond the pull of a perfect sphere is a **perturbation**. The largest comes from the Earth's wide waist.
// Think of it as a heavy belt: over the equator it adds to gravity, over the poles it takes some away, and in
// between it tugs toward the equator's plane. The arrows show only this extra pull. Widen the circle, and see
// how fast it fades.

// %%
explore({
  km: { value: 20_000, min: 18_000, max: 30_000, step: 20, label: "Distance from the centre (km)" },
}, ({ km }) => {
  const side = ([x, , z]: Vec3) => [x / 1e6, z / 1e6];
  const places = Array.from({ length: 24 }, (_, k) => rotateY([1000 * km, 0, 0], k * Math.PI / 12));
  const marks = [
    draw.ellipse([0, 0], [6.9, 5.9], { color: "blue", fill: true }),
    draw.line([[-40, 0], [40, 0]], { faint: true }),
    draw.ellipse([0, 0], km / 1000, { faint: true, dashed: true }),
    places.map((r) =>
      draw.arrow(side(r), side(add(r, scale(oblatenessAcceleration(r), 2.8e10))), { color: "red" })
    ),
  ];
  const share = norm(oblatenessAcceleration(places[0])) / (EARTH_GM / (1000 * km) ** 2);
  return [
    drawing({ title: "What the bulge adds to gravity", x: [-42, 42], y: [-33, 33], marks }),
    md`Over the equator it is **${(1e6 * share).toFixed(0)} millionths** of the whole pull.`,
  ];
}, { fromData: false });

// %% [markdown]
// Gravity is the gradient of a **potential** $V$, which for a sphere is $\mu/r$. The bulge adds one term, whose
// strength is called $J_2$. With $a_E$ for the Earth's radius, and $s = z/r$ for the sine of the latitude,
//
// $$ V = \frac{\mu}{r}\left[1 + \frac{J_2}{2}\left(\frac{a_E}{r}\right)^2 (1 - 3s^2)\right] $$
//
// Differentiating that term by $x$, $y$ and $z$ gives the arrows:
//
// $$ \ddot{\mathbf r}_{J_2} = -\frac{3 J_2\,\mu\,a_E^2}{2\,r^5}\,\big(x\,(1 - 5s^2),\ y\,(1 - 5s^2),\ z\,(3 - 5s^2)\big) $$

// %%
const J2 = 1.0826267e-3, RADIUS = 6_378_136.3;
function bulge([x, y, z]: Vec3): Vec3 {
  const r = Math.hypot(x, y, z), s = z / r;
  const strength = -1.5 * J2 * EARTH_GM * RADIUS ** 2 / r ** 5;
  return scale([x * (1 - 5 * s * s), y * (1 - 5 * s * s), z * (3 - 5 * s * s)], strength);
}
const somewhere: Vec3 = [15e6, 10e6, 19.5e6];
check("The bulge's pull", bulge(somewhere), oblatenessAcceleration(somewhere), 1e-11);

// %% [markdown]
// **Exercise 1.** The bulge's pull on a GPS satellite, 26,560 km from the centre, is about 5 × 10⁻⁵ m/s². How many
// times stronger is it on the space station, 6790 km from the centre, at the same latitude?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: (26_560 / 6790) ** 4,
  tolerance: 3,
  hint: "Count the powers of distance in the formula, the bracket included.",
  mistakes: [
    { answer: (26_560 / 6790) ** 5, why: "x, y and z in the bracket cancel one power of r." },
    { answer: (26_560 / 6790) ** 2, why: "That is the sphere's pull. The bulge's fades faster." },
  ],
  solution: md`It goes as $1/r^4$, and $(26560/6790)^4 = 234$.`,
});

// %% [markdown]
// ## The orbit's plane turns
//
// The satellite crosses the belt twice in a revolution, which is the shaking of lesson 4b. Most of that cancels. But
// the tug toward the equator always twists the same way, and like a spinning top, the orbit answers by turning
// sideways. Averaged over a revolution, $a$, $e$ and $i$ stay as they are, while the node and the perigee drift:
//
// $$ \dot\Omega = -\tfrac32\,k\cos i, \qquad \dot\omega = \tfrac34\,k\,(5\cos^2 i - 1), \qquad
// k = n J_2 \left(\frac{a_E}{a\,(1 - e^2)}\right)^2 $$

// %%
function drifts(a: number, e: number, inclination: number) { // rad/s
  const k = Math.sqrt(EARTH_GM / a ** 3) * J2 * (RADIUS / (a * (1 - e * e))) ** 2;
  const cos = Math.cos(inclination);
  return { node: -1.5 * k * cos, perigee: 0.75 * k * (5 * cos * cos - 1) };
}
check(
  "Each drift",
  drifts(26_560e3, 0.2, 1),
  secularRates({ a: 26_560e3, e: 0.2, inclination: 1 }),
  1e-12,
);

// %%
explore({
  view: { value: { azimuthDeg: 30, elevationDeg: 25 }, label: "View" },
  years: { value: 3, min: 0, max: 25, play: 10, label: "Years" },
  i: { value: 55, min: 0, max: 180, label: "Inclination (°)" },
}, ({ view, years, i }) => {
  const perYear = drifts(26_560e3, 0, radians(i)).node * 365.25 * 86_400;
  const orbit = (node: number) => (u: number) =>
    rotateZ(rotateX(rotateZ([26_560e3, 0, 0], u), radians(i)), node);
  const marks = [
    draw.ellipse([0, 0, 0], 26_560e3, { faint: true, fill: 0.06 }),
    draw.curve(orbit(0), [0, 2 * Math.PI], { faint: true, dashed: true, label: "At first" }),
    draw.curve(orbit(perYear * years), [0, 2 * Math.PI], { color: "blue", width: 2 }),
    draw.point(orbit(perYear * years)(0), { color: "green", label: "Node" }),
  ];
  return [
    globe(view, { title: "The plane of an orbit of GPS's size", reach: 30e6, marks }),
    md`The node moves **${degrees(perYear).toFixed(2)}°** a year, counted eastward.`,
  ];
}, { fromData: false });

// %% [markdown]
// **Exercise 2.** At which inclination below 90° does the bulge leave the perigee still, in degrees?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: degrees(Math.acos(Math.sqrt(1 / 5))),
  unit: "°",
  tolerance: 0.1,
  hint: "Set the bracket in the perigee's rate to zero.",
  mistakes: [{ answer: degrees(Math.acos(1 / 5)), why: "The cosine is squared." }],
  solution: md`$\cos i = 1/\sqrt5$, so $i$ = 63.4°. GLONASS flies near it, at 64.8°.`,
});

// %% [markdown]
// ## The Moon, the Sun and sunlight
//
// The Moon pulls on the satellite, but also on the Earth, from which we measure. Only the difference disturbs the
// orbit. For a body at $\mathbf s$, whose own $\mu$ is $\mu_s$,
//
// $$ \ddot{\mathbf r}_s = \mu_s\left[\frac{\mathbf s - \mathbf r}{|\mathbf s - \mathbf r|^3} - \frac{\mathbf s}{|\mathbf s|^3}\right] $$
//
// That difference falls with the *cube* of the distance, so the near Moon beats the heavy Sun. Sunlight also pushes a
// GPS satellite away from the Sun, at about 10⁻⁷ m/s².

// %%
const toward = (s: Vec3, mu: number) => scale(s, mu / norm(s) ** 3);
const thirdBody = (r: Vec3, s: Vec3, mu: number) =>
  subtract(toward(subtract(s, r), mu), toward(s, mu));

const when = Time.parse("2019-04-07"), moonPull = thirdBody(somewhere, moonPosition(when), MOON_GM);
// The library turns the Moon to Earth-fixed axes more finely.
check("The Moon's pull", moonPull, new ForceModel().perturbation("moon", somewhere, when), 2e-9);
display({
  "the sphere": (EARTH_GM / norm(somewhere) ** 2).toExponential(1),
  "the bulge": norm(bulge(somewhere)).toExponential(1),
  "the Moon": norm(moonPull).toExponential(1),
  "the Sun": norm(thirdBody(somewhere, sunPosition(when), SUN_GM)).toExponential(1),
}, { caption: "Accelerations of one GPS satellite at one instant (m/s²)", fromData: false });

// %% [markdown]
// **Exercise 3.** Write the push of sunlight as a vector: 10⁻⁷ m/s², straight away from the Sun, and nothing in the
// Earth's shadow. Take the shadow to be a cylinder of radius `RADIUS` behind the Earth.

// %%
function sunlight(_r: Vec3, _toSun: Vec3): Vec3 {
  // r is the satellite's position (m), and toSun the unit vector toward the Sun.
  return [NaN, NaN, NaN];
}

// %%
exercise({
  name: "Exercise 3",
  answer: sunlight,
  inputs: [[[26e6, 0, 0], [1, 0, 0]], [[-26e6, 3e6, 0], [1, 0, 0]], [[-20e6, 0, 17e6], [
    0.6,
    0.8,
    0,
  ]]],
  expected: (r, toSun) =>
    scale(toSun, dot(r, toSun) < 0 && norm(cross(r, toSun)) < RADIUS ? 0 : -1e-7),
  unit: "m/s²",
  tolerance: 1e-10,
  hint:
    "The dot product tells the side of the Earth. The cross product's length is the distance from the shadow's axis.",
  mistakes: [
    { answer: (_, toSun) => scale(toSun, -1e-7), why: "One of the trials is in the shadow." },
    {
      answer: (r, toSun) => scale(toSun, norm(cross(r, toSun)) < RADIUS ? 0 : -1e-7),
      why: "There is no shadow on the sunny side.",
    },
  ],
  solution:
    md`With $\hat{\mathbf s}$ toward the Sun, it is dark if $\mathbf r \cdot \hat{\mathbf s} < 0$ and $|\mathbf r \times \hat{\mathbf s}| < a_E$. Otherwise the push is $-10^{-7}\,\hat{\mathbf s}$.`,
});

// %% [markdown]
// ## Adding the forces one at a time
//
// No formula solves all this, so the orbit is **integrated**: from the position and velocity, find the acceleration,
// take a short step, and repeat. Lesson 5b works such a step by hand. Here the library starts from a satellite's
// precise orbit, and we see how far each set of forces strays from it. The *other harmonics* are the terms of the
// potential after $J_2$, and the *tides* are the pull of the bulges that the Moon and Sun raise in the Earth.

// %%
const data = await studyData({
  dataset: "gps-almanac-2019-04",
  companions: ["common"],
  needs: ["orbits"],
  wants: ["earth-orientation"],
  systems: ["G"],
});
void data.chooseDays(["orbits"], "G");
const precise = data.preciseOrbits({ sats: "G" }),
  start = data.within(precise.epochs).at(0).plus(3600);
const flying = precise.sats.filter((one) =>
  precise.at(one, start) && precise.at(one, start.plus(3600))
);
const sat = data.satellite("", flying, `a precise orbit from ${start}`, "G12");
const orientation = new EarthOrientation(data.optional("iers-eop", "erp"));
const attitude = (time: Time) => orientation.at(time) ?? {};
if (!data.synthetic && !orientation.at(start)) {
  display(
    md`This data lacks the day's polar motion (lesson 3c), which costs tens of metres below.`,
  );
}

// %%
const day = grid({ from: start.plus(900), days: 0.9, step: 900 }), truth = precise.states(day, sat);
const launch = { sat, time: start, ...precise.at(sat, start)!, radiation: { direct: 1e-7 } };
const LADDER: Record<string, Perturbation[]> = {
  "Kepler": [],
  "+ J2": ["j2"],
  "+ Moon, Sun": ["j2", "moon", "sun"],
  "+ other harmonics": ["j2", "moon", "sun", "harmonics"],
  "+ sunlight, tides": [...PERTURBATIONS],
};
const [kepler, ...refined] = Object.entries(LADDER).map(([model, perturbations]) => {
  const orbit = new IntegratedOrbits([launch], {
    forces: new ForceModel({ perturbations, attitude }),
  });
  return difference(orbit.states(day), truth).derive({ model: aq.escape(model) });
});
display(timeSeries(kepler.concat(...refined), {
  title: `Integrated minus precise orbit of ${sat}`,
  value: "dr",
  by: "model",
  label: "Distance (m), logarithmic",
  y: { type: "log", tickFormat: "~g" },
}));

// %% [markdown]
// The scale is logarithmic, so each labelled step down is a miss ten times smaller. The bulge alone is not nearly
// enough: to stay within metres for hours, even sunlight must be counted.
//
// Two things are still uncertain: the push of sunlight, which depends on each satellite's shape and paint, and the
// starting velocity. Those who make precise orbits adjust both until the orbit fits their measurements. We can do the
// same, with the precise positions as our measurements.

// %%
const { model: fitted, rms } = fitIntegratedOrbit(truth, sat, {
  forces: new ForceModel({ attitude }),
});
display({
  "typical miss after the fit (m)": rms.toFixed(3),
  "push away from the Sun (m/s²)": fitted.radiation!.direct.toExponential(3),
});

// %% [markdown]
// A receiver does none of this. It is handed the result, and next, [lesson 5](05-orbit-products.ipynb) opens the
// messages in which it comes.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 3.13–14 | Geopotential | `oblatenessAcceleration`, `secularRates` | worked to its leading term | The bulge's pull; Each drift |
// | 3.15 | Sun and Moon | `ForceModel` | worked by hand | The Moon's pull |
// | §3.2.2 | Integrated orbits | `IntegratedOrbits`, `fitIntegratedOrbit` | called | |
