// %% [markdown]
// # Lesson 3: Where is here?
//
// Lesson 1 found a receiver as three numbers, $x$, $y$ and $z$. People want a latitude and a height, and
// to know where in the sky to look. *How do we get from one to the other, on an Earth that is not a sphere?*
//
// The lesson follows section 3.1.3 and appendix B of Sanz Subirana et al. (2013).

// %%
import {
  apparentSiderealTime,
  ARCSECOND,
  CGCS2000,
  check,
  cross,
  degrees,
  display,
  distance,
  dot,
  draw,
  drawing,
  EarthOrientation,
  exercise,
  explore,
  fromCelestial,
  fromGeodetic,
  globe,
  grid,
  GRS80,
  md,
  modulo,
  nutationMatrix,
  parameters,
  polarMotionMatrix,
  precessionMatrix,
  PZ90,
  radians,
  result,
  rotateZ,
  Site,
  skyPlot,
  studyData,
  subtract,
  toAxes,
  toCelestial,
  toGeodetic,
  type Vec3,
  WGS84,
} from "orbitbook";

const settings = parameters({
  latitudeDeg: { value: 41.4, label: "Your latitude (°)", min: -90, max: 90 },
  longitudeDeg: { value: 2.1, label: "Your longitude (° east)", min: -180, max: 180 },
  height: { value: 150, label: "Your height above the ellipsoid (m)", min: -500, max: 10_000 },
});

// %% [markdown]
// ## Two latitudes
//
// Spin has flattened the Earth into an **ellipsoid**. Its radius is $a$ at the equator and $a\,(1 - f)$ at the
// poles, where $f$ is the **flattening**. On such a shape, "straight down" misses the centre. The latitude on
// maps, the **geodetic latitude** $\varphi$, is the tilt of that line, the **normal**. The direction from the
// centre is the **geocentric latitude** $\psi$. The real $f$ is 0.00335: slide down to it.

// %%
explore({
  f: { value: 0.3, min: 0, max: 0.4, step: 0.001, label: "Flattening" },
  phiDeg: { value: 50, min: 0, max: 90, label: "Geodetic latitude (°)" },
}, ({ f, phiDeg }) => {
  const place = { latitude: radians(phiDeg), longitude: 0, height: 0 };
  const at = (height: number) =>
    fromGeodetic({ ...place, height }, { a: 1, flattening: f }).toSpliced(1, 1);
  const e2 = f * (2 - f), N = 1 / Math.sqrt(1 - e2 * Math.sin(place.latitude) ** 2), foot = at(0);
  const marks = [
    draw.ellipse([0, 0], [1, 1 - f], { fill: 0.08, color: "blue" }),
    draw.line([[-1, 0], [1.3, 0]], { faint: true }),
    draw.line([[0, -1], [0, 1.3]], { faint: true }),
    draw.label([-0.6, 0.06], "Equator", { color: "grey" }),
    draw.line([[0, 0], foot], { color: "green", dashed: true }),
    draw.angle([0, 0], [1, 0], foot, { color: "green", label: "ψ" }),
    draw.line([at(-N), foot], { color: "red" }),
    draw.label(at(-0.85 * N), "N", { color: "red", side: "right" }),
    draw.angle(at(-N * (1 - e2)), [2, 0], foot, { color: "red", label: "φ" }),
    draw.arrow(foot, at(0.3), { label: "h" }),
    draw.point(foot),
  ];
  return [
    drawing({ title: "A slice through the poles", x: [-1.05, 1.45], y: [-0.75, 1.35], marks }),
    md`The geocentric latitude is **${degrees(Math.atan2(foot[1], foot[0])).toFixed(2)}°**.`,
  ];
}, { fromData: false });

// %% [markdown]
// ## From latitude to x, y, z
//
// The **Earth-fixed** axes start at the centre: $z$ points to the North Pole, $x$ to the equator at longitude
// $\lambda = 0$, and $y$ to 90° east. The height $h$ is measured along the normal. Below the surface, the
// normal meets the equator's plane after $N(1 - e^2)$ and the axis after $N$, where
//
// $$ e^2 = f\,(2 - f), \qquad N = \frac{a}{\sqrt{1 - e^2 \sin^2\varphi}} $$
//
// So the distance from the axis, $p$, and that from the equator's plane, $z$, can be read off the drawing:
//
// $$ p = (N + h)\cos\varphi, \qquad z = \big(N(1 - e^2) + h\big)\sin\varphi, \qquad
// x = p\cos\lambda, \qquad y = p\sin\lambda $$

// %%
const a = 6_378_137, f = 1 / 298.257223563; // WGS 84, the ellipsoid of GPS
const e2 = f * (2 - f);
const normal = (phi: number) => a / Math.sqrt(1 - e2 * Math.sin(phi) ** 2);

const { height } = settings;
const latitude = radians(settings.latitudeDeg), longitude = radians(settings.longitudeDeg);
const p = (normal(latitude) + height) * Math.cos(latitude);
const z = (normal(latitude) * (1 - e2) + height) * Math.sin(latitude);
const here: Vec3 = [p * Math.cos(longitude), p * Math.sin(longitude), z];
check("The position", here, fromGeodetic({ latitude, longitude, height }), 1e-6);
display({ "Your x, y, z (m)": here }, { digits: 3, fromData: false });

// %% [markdown]
// **Exercise 1.** A program takes the height to be the distance from the centre, less $a$. By how many km is
// that too low at the North Pole?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: WGS84.a * WGS84.flattening / 1000,
  unit: "km",
  tolerance: 0.1,
  hint: "How far is the pole from the centre? The cell above has a and f.",
  mistakes: [{
    answer: WGS84.a * WGS84.flattening / 500,
    why: "That compares diameters, or uses e² for f.",
  }],
  solution: md`The pole is nearer by $a f$ = 6378.137 / 298.257 = 21.4 km.`,
});

// %% [markdown]
// ## And back
//
// The longitude is the direction of $(x, y)$, which `Math.atan2(y, x)` gives in the right quadrant. The latitude
// is harder. The normal crosses the axis $e^2 N \sin\varphi$ below the centre, so
//
// $$ \tan\varphi = \frac{z + e^2 N \sin\varphi}{p}, \qquad h = p\cos\varphi + z\sin\varphi - \frac{a^2}{N} $$
//
// The first has $\varphi$ on both sides. But on the right it is multiplied by the small $e^2$, so even a poor
// guess there gives a good value on the left. Start with the geocentric latitude, and repeat.

// %%
function geodetic([x, y, z]: Vec3, passes: number) {
  const p = Math.hypot(x, y);
  let phi = Math.atan2(z, p);
  for (let pass = 0; pass < passes; pass++) {
    phi = Math.atan2(z + e2 * normal(phi) * Math.sin(phi), p);
  }
  const height = p * Math.cos(phi) + z * Math.sin(phi) - a ** 2 / normal(phi);
  return { latitude: phi, longitude: Math.atan2(y, x), height };
}
check("The way back", geodetic(here, 6), toGeodetic(here), 1e-7);
display(
  [0, 1, 2, 3, 4].map((passes) => ({
    passes,
    "error (m)": a * Math.abs(geodetic(here, passes).latitude - latitude),
  })),
  { caption: "Each pass gains at least two digits", digits: { "error (m)": 4 }, fromData: false },
);

// %% [markdown]
// This height is not the height above the sea, which follows the Earth's lumpy gravity and lies up to about 100 m
// from the ellipsoid. Each system also names its own ellipsoid. They hardly differ:

// %%
display(
  Object.entries({ GPS: WGS84, Galileo: GRS80, BeiDou: CGCS2000, GLONASS: PZ90 }).map((
    [system, shape],
  ) => ({
    system,
    "a (m)": shape.a,
    "1/f": (1 / shape.flattening).toFixed(9),
    "your height (m)": toGeodetic(here, shape).height.toFixed(4),
  })),
  { fromData: false },
);

// %% [markdown]
// ## East, north and up
//
// Standing on the ground, you have axes of your own. Up is the normal, and east and north span the horizon.
// A satellite's **azimuth** is its compass direction, clockwise from north. Its **elevation** is its angle above
// the horizon. A **sky plot**, the first picture, shows both: the rim is the horizon, and the centre is straight
// up. Drag the satellite there.

// %%
explore({
  sat: { value: [110, 40], label: "Satellite" },
  turn: { value: -100, min: -180, max: 180, label: "Walk round the receiver (°)" },
}, ({ sat, turn }) => {
  const O = [0, 0, 0], A = radians(sat[0]), E = radians(sat[1]);
  const below = [Math.sin(A) * Math.cos(E), Math.cos(A) * Math.cos(E), 0];
  const there = [below[0], below[1], Math.sin(E)], bearing = [Math.sin(A), Math.cos(A), 0];
  const marks = [
    draw.ellipse(O, 1, { faint: true, fill: 0.08 }),
    draw.line([bearing, O], { color: "green" }),
    draw.line([below, there], { dashed: true, faint: true }),
    draw.line([O, there], { color: "red" }),
    draw.angle(O, [0, 1, 0], bearing, {
      turn: [0, 0, -1],
      color: "green",
      label: "Azimuth",
      radius: 60,
    }),
    draw.angle(O, bearing, there, { color: "red", label: "Elevation", radius: 130 }),
    draw.point(there, { shape: "satellite" }),
  ];
  const scene = { title: "The same from the side", earth: false as const, reach: 1.2, marks };
  return [
    skyPlot([], {
      title: "A satellite in your sky",
      marks: [draw.point(sat, { shape: "satellite" })],
    }),
    globe({ azimuthDeg: turn, elevationDeg: 25 }, { ...scene, axes: ["East", "North", "Up"] }),
  ];
}, { fromData: false });

// %% [markdown]
// In Earth-fixed coordinates, your three axes are the unit vectors
//
// $$ \hat{\mathbf e} = (-\sin\lambda,\ \cos\lambda,\ 0), \qquad
// \hat{\mathbf u} = (\cos\varphi\cos\lambda,\ \cos\varphi\sin\lambda,\ \sin\varphi), \qquad
// \hat{\mathbf n} = \hat{\mathbf u} \times \hat{\mathbf e} $$
//
// The dot product of each with the line from you to the satellite says how far east, north and up it is: $e$, $n$
// and $u$. (This $e$ is not the ellipsoid's.) Then
//
// $$ \text{azimuth} = \operatorname{atan2}(e, n), \qquad \text{elevation} = \operatorname{atan2}\big(u, \sqrt{e^2 + n^2}\big) $$

// %%
const east: Vec3 = [-Math.sin(longitude), Math.cos(longitude), 0];
const up: Vec3 = [
  Math.cos(latitude) * Math.cos(longitude),
  Math.cos(latitude) * Math.sin(longitude),
  Math.sin(latitude),
];
const north = cross(up, east);

function look(satellite: Vec3) {
  const line = subtract(satellite, here);
  const e = dot(line, east), n = dot(line, north), u = dot(line, up);
  const azimuth = modulo(Math.atan2(e, n), 2 * Math.PI);
  return { azimuth, elevation: Math.atan2(u, Math.hypot(e, n)) };
}
const site = new Site(here), somewhere: Vec3 = [15e6, 10e6, 19e6];
check("The direction", look(somewhere), site.lookAt(somewhere), 1e-9);

// %% [markdown]
// **Exercise 2.** A satellite is 9000 km west of you, 12,000 km south and 15,000 km up. What is its azimuth, in
// degrees from 0 to 360?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 360 + degrees(Math.atan2(-9, -12)),
  unit: "°",
  tolerance: 0.2,
  hint: "Sketch it on a compass before you reach for the arctangent.",
  mistakes: [
    {
      answer: degrees(Math.atan(9 / 12)),
      why: "That is north-east. A plain arctangent loses the quadrant.",
    },
    {
      answer: 360 + degrees(Math.atan2(-12, -9)),
      why: "Azimuth starts at north, so east goes first in atan2.",
    },
  ],
  solution: md`It lies arctan(9/12) = 36.9° beyond south, toward the west: 216.9°.`,
});

// %% [markdown]
// **Exercise 3.** Write the way back: from an azimuth and an elevation, in radians, and a distance, to
// `[east, north, up]`.

// %%
function offset(_azimuth: number, _elevation: number, _range: number): number[] {
  // Split the range into a part that is level and a part that is up.
  return [NaN, NaN, NaN];
}

// %%
exercise({
  name: "Exercise 3",
  answer: offset,
  inputs: [[0, 0, 1], [1, 0.5, 20], [4, 1.2, 3]],
  expected: (A, E, range) => rotateZ([0, range * Math.cos(E), range * Math.sin(E)], -A),
  tolerance: 1e-6,
  hint: "At azimuth 0, all of the level part is to the north.",
  mistakes: [{
    answer: (A, E, range) => rotateZ([range * Math.cos(E), 0, range * Math.sin(E)], A),
    why: "East and north are exchanged: azimuth runs clockwise from north.",
  }],
  solution:
    md`Up is $r \sin E$, and the level part is $r \cos E$. East is that times $\sin A$, and north that times $\cos A$.`,
});

// %% [markdown]
// ## A day of GPS over your head
//
// Here are the same angles for a day of orbits. No GPS satellite goes much beyond latitude 55°, which leaves a
// hole in the sky around the direction of the pole.

// %%
const data = await studyData({
  dataset: "gps-almanac-2020-01",
  companions: ["common"],
  needs: ["orbits"],
  wants: ["earth-orientation"],
  systems: ["G"],
});
void data.chooseDays(["orbits"], "G", 1);
const precise = data.preciseOrbits(), t = data.within(precise.epochs).at(0);
const day = precise.states(grid({ from: t, days: 1, step: 900 }), "G");

// %%
display(skyPlot(day, site, { title: "A day of GPS in your sky" }));

// %% [markdown]
// ## What these axes hide
//
// Earth-fixed axes turn with the ground, and orbits are simple only on axes that stay with the stars. Four
// rotations lead from those to ours: the slow swing of the Earth's axis (*precession*), its nodding (*nutation*), the
// daily spin, and the wandering of the pole. Lesson 3c works them by hand, so the code can wait. The table shows how
// far each moves a satellite.

// %%
const sat = data.satellite("", day.sats.filter((one) => day.at(one, 0)), `an orbit at ${t}`);
const state = day.at(sat, 0)!, known = new EarthOrientation(data.optional("iers-eop", "erp")).at(t);
const attitude = known ?? { xp: 0.1 * ARCSECOND, yp: 0.35 * ARCSECOND, ut1MinusUtc: -0.15 };
const celestial = toCelestial(state, t, attitude);
const precessed = toAxes(precessionMatrix(t), celestial.position);
const nutated = toAxes(nutationMatrix(t), precessed);
const spun = rotateZ(nutated, -apparentSiderealTime(t, attitude.ut1MinusUtc));
const fixed = toAxes(polarMotionMatrix(attitude), spun);
const withoutUt1 = fromCelestial(celestial, t, { ...attitude, ut1MinusUtc: 0 }).position;
result("rotations", [
  { step: "precession", metres: distance(celestial.position, precessed) },
  { step: "nutation", metres: distance(precessed, nutated) },
  { step: "spin", metres: distance(nutated, spun) },
  { step: "of which UT1 − UTC", metres: distance(withoutUt1, fixed) },
  { step: "polar motion", metres: distance(spun, fixed) },
  { step: "left over from the SP3 position", metres: distance(fixed, state.position) },
], {
  caption: `How far each rotation moves ${sat}${known ? "" : ", with a typical pole and UT1"}`,
  digits: 1,
  key: true,
});

// %% [markdown]
// We began by turning a position from the orbit file, whose format is called SP3, to the stars' axes. The last row
// shows only that the four steps bring it back.
//
// ## Something to change
//
// Set `latitudeDeg` to 0, and then to 90. Where does the hole in the sky go, and how high do the satellites
// climb? At which latitude is the geocentric guess furthest off?
//
// Next, [lesson 3b](03b-helmert.ipynb) turns axes, and reconciles two surveys that disagree.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | B.1–6 | Geodetic coordinates | `fromGeodetic`, `toGeodetic` | worked by hand | The position; The way back |
// | §3.1.3 | Ellipsoids | `WGS84`, `GRS80`, `CGCS2000`, `PZ90` | called | |
// | B.7–16 | East, north, up; look angles | `Site` | worked by hand | The direction |
