// %% [markdown]
// # Lesson 4b: Six numbers for an orbit
//
// A satellite's position and velocity are six numbers, and all of them change every second. *Are there six
// others that say the same, and keep still?* Nearly so, and that is why a GPS satellite can describe hours of its
// flight in a few hundred bits.
//
// The lesson follows section 3.2.1 and appendix C of Sanz Subirana et al. (2013).

// %%
import {
  add,
  check,
  cross,
  degrees,
  display,
  dot,
  draw,
  drawing,
  EARTH_GM,
  EarthOrientation,
  eccentricAnomaly,
  exercise,
  explore,
  globe,
  grid,
  md,
  modulo,
  type Motion,
  motionFromElements,
  norm,
  type OrbitalElements,
  osculatingElements,
  radians,
  rotateX,
  rotateZ,
  scale,
  studyData,
  timeSeries,
  toCelestial,
  trueAnomaly,
  unit,
  type Vec3,
  wrapAngle,
} from "orbitbook";

// %% [markdown]
// ## The elements
//
// Lesson 4 gave three of the **orbital elements**: the size $a$, the shape $e$, and the mean anomaly $M$, which
// tells the place on the ellipse. Three angles set that ellipse among the stars.
//
// - The **inclination** $i$ tilts its plane from the equator's.
// - The satellite crosses the equator northward at the **ascending node**. The node's angle from the $x$ axis, which
//   points to the equinox, is $\Omega$.
// - The **argument of perigee** $\omega$ is the angle from the node to the perigee, within the orbit's plane.
//
// Change one at a time, and drag the picture to turn it.

// %%
explore({
  view: { value: { azimuthDeg: 25, elevationDeg: 25 }, label: "View" },
  km: { value: 24_000, min: 16_000, max: 26_560, step: 10, label: "Semi-major axis a (km)" },
  e: { value: 0.25, min: 0, max: 0.5, label: "Eccentricity e" },
  i: { value: 55, min: 0, max: 180, label: "Inclination i (°)" },
  node: { value: 55, min: 0, max: 360, label: "Node Ω (°)" },
  perigee: { value: 60, min: 0, max: 360, label: "Argument of perigee ω (°)" },
  M: { value: 45, min: 0, max: 360, play: 8, label: "Mean anomaly M (°)" },
}, ({ view, km, e, i, node, perigee, M }) => {
  const angles = { inclination: radians(i), node: radians(node), perigee: radians(perigee) };
  const at = (meanAnomaly: number) =>
    motionFromElements({ a: 1000 * km, e, ...angles, meanAnomaly }).position;
  const O = [0, 0, 0], pole = cross(at(0), at(1));
  const reach = 1000 * km * (1 - e * e) / (1 + e * Math.cos(angles.perigee));
  const crossing = rotateZ([reach, 0, 0], angles.node);
  const marks = [
    draw.ellipse(O, 24e6, { faint: true, fill: 0.06, label: "Equator" }),
    draw.curve(at, [0, 2 * Math.PI], { color: "blue", width: 2 }),
    draw.line([O, crossing], { color: "green" }),
    draw.angle(O, [1, 0, 0], crossing, { label: "Ω", color: "green", radius: 85, turn: [0, 0, 1] }),
    draw.line([O, at(0)], { color: "orange" }),
    draw.angle(O, crossing, at(0), { label: "ω", color: "orange", radius: 70, turn: pole }),
    draw.angle(crossing, rotateZ(crossing, 0.01), add(crossing, cross(unit(pole), crossing)), {
      label: "i",
      color: "red",
    }),
    draw.point(crossing, { label: "Node", color: "green" }),
    draw.point(at(0), { label: "Perigee", color: "orange" }),
    draw.point(at(radians(M)), { shape: "satellite" }),
  ];
  return globe(view, { title: "An orbit and its elements", reach: 33e6, marks });
}, { fromData: false });

// %% [markdown]
// **Exercise 1.** An orbit has an inclination of 98°. What is the highest latitude that the satellite passes over,
// in degrees?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 180 - 98,
  unit: "°",
  tolerance: 0.3,
  hint: "Slide i through 90°, and watch the top of the orbit.",
  mistakes: [{ answer: 98, why: "No latitude is above 90°." }, {
    answer: 90,
    why: "Only i = 90° passes over the pole.",
  }],
  solution:
    md`The plane has tipped 8° past the pole, so the satellite reaches 82°, and goes round westward.`,
});

// %% [markdown]
// ## From elements to position and velocity
//
// Begin with lesson 4's flat ellipse, with its perigee on the $x$ axis. The velocity is the position's derivative,
// and differentiating Kepler's equation gives $\dot E = n / (1 - e\cos E)$. With $b = a\sqrt{1 - e^2}$,
//
// $$ \mathbf r = \big(a\,(\cos E - e),\ b\sin E,\ 0\big), \qquad \mathbf v = \dot E\,\big(-a\sin E,\ b\cos E,\ 0\big) $$
//
// Then do what the three sliders did. Turn it by $\omega$ about $z$, tilt it by $i$ about $x$, and turn it by
// $\Omega$ about $z$ again.

// %%
function toMotion({ a, e, inclination, node, perigee, meanAnomaly }: OrbitalElements): Motion {
  const E = eccentricAnomaly(meanAnomaly, e), b = a * Math.sqrt(1 - e * e);
  const rate = Math.sqrt(EARTH_GM / a ** 3) / (1 - e * Math.cos(E));
  const place = (flat: Vec3) => rotateZ(rotateX(rotateZ(flat, perigee), inclination), node);
  return {
    position: place([a * (Math.cos(E) - e), b * Math.sin(E), 0]),
    velocity: place([-a * rate * Math.sin(E), b * rate * Math.cos(E), 0]),
  };
}
const example = { a: 24e6, e: 0.25, inclination: 1, node: 4, perigee: 2, meanAnomaly: 5 };
check("The position and velocity", toMotion(example), motionFromElements(example), 1e-6);

// %% [markdown]
// ## From position and velocity to elements
//
// The other way round, any position and velocity fix one ellipse. Drag the tip of the velocity's arrow. A faster
// launch makes a larger orbit, whatever its direction, until the satellite escapes.

// %%
explore({ tip: { value: [13, 14], label: "Tip of the velocity" } }, ({ tip }) => {
  const start = [15, 0], velocity: Vec3 = [400 * (tip[0] - 15), 400 * tip[1], 0];
  const speed = norm(velocity), bound = speed ** 2 < 2 * EARTH_GM / 15e6 && Math.abs(tip[1]) > 0.1;
  const orbit = bound && osculatingElements({ position: [15e6, 0, 0], velocity });
  const at = (E: number, elements: OrbitalElements) =>
    scale(toMotion({ ...elements, meanAnomaly: E - elements.e * Math.sin(E) }).position, 1e-6)
      .slice(0, 2);
  const marks = [
    draw.ellipse([0, 0], 6.378, { color: "sky", fill: true }),
    orbit && draw.curve((E) => at(E, orbit), [0, 2 * Math.PI], { color: "blue", steps: 300 }),
    draw.arrow(start, tip, { color: "red", label: "v" }),
    draw.point(start, { shape: "satellite" }),
  ];
  return [
    drawing({
      title: "One position, one velocity, one ellipse",
      x: [-45, 35],
      y: [-28, 28],
      marks,
    }),
    orbit
      ? md`At ${speed.toFixed(0)} m/s, $a$ is **${(orbit.a / 1000).toFixed(0)} km** and $e$ is **${
        orbit.e.toFixed(2)
      }**.`
      : md`No ellipse: the satellite escapes, or falls straight down.`,
  ];
}, { fromData: false });

// %% [markdown]
// Two things stay fixed in flight. The energy, $v^2/2 - \mu/r = -\mu/2a$, gives the size. The **angular momentum**
// $\mathbf h = \mathbf r \times \mathbf v$ stands at right angles to the orbit, and so gives its plane:
//
// $$ \frac1a = \frac2r - \frac{v^2}{\mu}, \qquad \cos i = \frac{h_z}{h}, \qquad \Omega = \operatorname{atan2}(h_x, -h_y) $$
//
// The distance, and how fast it is growing, give the shape and the place:
//
// $$ e\cos E = 1 - \frac ra, \qquad e\sin E = \frac{\mathbf r \cdot \mathbf v}{\sqrt{\mu a}} $$
//
// Last, undo $\Omega$ and $i$ to see the satellite's angle from the node. That is $\omega$ plus the true anomaly.

// %%
function toElements({ position: r, velocity: v }: Motion): OrbitalElements {
  const a = 1 / (2 / norm(r) - dot(v, v) / EARTH_GM);
  const h = cross(r, v);
  const inclination = Math.acos(h[2] / norm(h)), node = Math.atan2(h[0], -h[1]);
  const eCos = 1 - norm(r) / a, eSin = dot(r, v) / Math.sqrt(EARTH_GM * a);
  const e = Math.hypot(eCos, eSin), E = Math.atan2(eSin, eCos);
  const [x, y] = rotateX(rotateZ(r, -node), -inclination);
  const perigee = Math.atan2(y, x) - trueAnomaly(E, e);
  const positive = (angle: number) => modulo(angle, 2 * Math.PI);
  return {
    a,
    e,
    inclination,
    node: positive(node),
    perigee: positive(perigee),
    meanAnomaly: positive(E - eSin),
  };
}
const motion = motionFromElements(example);
check("Each element", toElements(motion), osculatingElements(motion), 1e-6);

// %% [markdown]
// A circle has no perigee, and an orbit in the equator has no node. There those angles are a matter of convention,
// and nearby they swing widely for a small change of velocity.
//
// **Exercise 2.** A satellite on a circle of radius 26,560 km moves at 3874 m/s. A thruster adds 1 m/s along its
// path. By how many km does $a$ grow?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 2 * 26_560 / 3874,
  unit: "km",
  tolerance: 0.8,
  hint: "Differentiate the equation for 1/a with r fixed. On a circle, v² = μ/a.",
  mistakes: [
    { answer: 26_560 / 3874, why: "The speed is squared, which gives a factor of two." },
    {
      answer: 4 * 26_560 / 3874,
      why: "That is how far the opposite side rises, which is twice the change of a.",
    },
  ],
  solution: md`$da/a^2 = 2v\,dv/\mu$, so $da = 2a\,dv/v$ = 2 × 26,560 / 3874 = 13.7 km.`,
});

// %% [markdown]
// **Exercise 3.** Write a function for the speed at perigee, in m/s, from $a$ in metres and $e$.

// %%
function perigeeSpeed(_a: number, _e: number): number {
  // EARTH_GM is μ.
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: perigeeSpeed,
  inputs: [[26_560e3, 0], [26_560e3, 0.02], [24e6, 0.7]],
  expected: (a, e) => norm(motionFromElements({ ...example, a, e, meanAnomaly: 0 }).velocity),
  unit: "m/s",
  tolerance: 0.01,
  hint: "What is r at perigee? Put it in the equation for 1/a.",
  mistakes: [{
    answer: (a, e) => Math.sqrt(EARTH_GM / (a * (1 - e))),
    why: "That is the speed of a circle through the perigee.",
  }],
  solution:
    md`With $r = a\,(1 - e)$, $v^2 = \mu\,(2/r - 1/a) = \dfrac{\mu}{a}\,\dfrac{1 + e}{1 - e}$.`,
});

// %% [markdown]
// ## Do they keep still?
//
// A real satellite feels more than a sphere's pull. At each instant its position and velocity still fix an ellipse,
// which touches the real path there. Its elements are called **osculating**, from the Latin for kissing. Here is our
// function at work on a GPS satellite's precise orbit, turned to the celestial axes of lesson 3c.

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
const sat = data.satellite(
  "",
  precise.sats.filter((one) => precise.at(one, start)),
  `an orbit at ${start}`,
  "G12",
);
const orientation = new EarthOrientation(data.optional("iers-eop", "erp"));

// %%
const history = [...grid({ from: start, days: 2, step: 900 })].flatMap((time) => {
  const state = precise.at(sat, time);
  return state ? { time, ...toElements(toCelestial(state, time, orientation.at(time) ?? {})) } : [];
});
const [first] = history;
display(timeSeries(
  history.map(({ time, a, inclination, node }) => ({
    time: time.iso(),
    a: a - first.a,
    i: degrees(inclination - first.inclination),
    Ω: degrees(wrapAngle(node - first.node)),
  })),
  {
    title: `How the elements of ${sat} change`,
    value: ["a", "i", "Ω"],
    label: ["Change of a (m)", "Change of i (°)", "Change of Ω (°)"],
    panels: true,
  },
));

// %% [markdown]
// They nearly do: $a$ changes by about one part in 10,000. But $a$ and $i$ shake twice in each revolution of 12
// hours, and $\Omega$ slides steadily west. Next, [lesson 4c](04c-perturbations.ipynb) finds what does that.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | Appendix C | Osculating elements | `osculatingElements`, `motionFromElements` | worked by hand | The position and velocity; Each element |
