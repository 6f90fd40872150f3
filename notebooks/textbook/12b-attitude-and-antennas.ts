// %% [markdown]
// # Lesson 12b: Attitude, eclipses, antennas and wind-up
//
// A precise orbit is that of a satellite's centre of mass, and we want the position of a marker in the
// ground. The signal touches neither. *Between which two points does it run, and what happens when they turn?*
//
// The lesson follows sections 5.1.1.3, 5.5 and 5.6 of Sanz Subirana, Juan Zornoza and Hernández-Pajares
// (2013), *GNSS Data Processing*, volume I. It uses a made-up circular orbit and made-up antennas of the
// usual sizes.

// %%
import {
  add,
  type Axes,
  chart,
  check,
  cross,
  degrees,
  dot,
  draw,
  drawing,
  exercise,
  explore,
  globe,
  inEclipse,
  md,
  nominalAttitude,
  norm,
  PALETTE,
  phaseCentre,
  phaseWindUp,
  Plot,
  radians,
  receiverAntennaRange,
  result,
  rotateY,
  rotateZ,
  satelliteAntennaRange,
  scale,
  Site,
  subtract,
  toAxes,
  unit,
  type Vec3,
  WGS84,
} from "orbitbook";

// %% [markdown]
// A satellite has two duties: to point its antenna, the $z$ axis, at the Earth, and to keep the axle of its
// solar panels, $y$, square to the Sun. Once the first is done, it can do the second only by turning about
// $z$, which is called **yaw**. How it lies in space is its **attitude**. Play one revolution. Then bring $\beta$, the
// Sun's angle above the orbit's plane, near zero and watch it at "noon", where it is nearest the Sun.

// %%
const RADIUS = 26_560e3, sun: Vec3 = [1.496e11, 0, 0]; // m.
/** The satellite, at an angle along its orbit from noon. */
const orbit = (angleDeg: number, betaDeg: number) =>
  rotateY(rotateZ([RADIUS, 0, 0], radians(angleDeg)), radians(betaDeg));

// %%
explore({
  view: { value: { azimuthDeg: 55, elevationDeg: 35 }, label: "View" },
  angleDeg: { value: 130, min: -180, max: 180, play: 12, label: "Angle from noon (°)" },
  betaDeg: { value: 25, min: 1, max: 75, label: "β (°)" },
}, ({ view, angleDeg, betaDeg }) => {
  const at = orbit(angleDeg, betaDeg), axes = nominalAttitude(at, sun);
  const tip = (k: number, length: number) => add(at, scale(axes[k], length));
  return globe(view, {
    ...{ title: "A satellite steers by the Earth and the Sun", reach: 37e6, axes: false },
    marks: [
      draw.curve((deg) => orbit(deg, betaDeg), [0, 360], { faint: true }),
      draw.arrow([7e6, 0, 0], [35e6, 0, 0], { color: "orange", label: "To the Sun", tip: true }),
      draw.point(orbit(0, betaDeg), { shape: "ring", label: "Noon" }),
      draw.line([tip(1, -4e6), tip(1, 4e6)], { color: "sky", width: 9 }),
      ...["red", "blue", "green"].map((color, k) =>
        draw.arrow(at, tip(k, 9e6), { color, label: "xyz"[k], tip: true })
      ),
      draw.point(at),
    ],
  });
}, { lead: true });

// %% [markdown]
// ## Attitude
//
// A cross product is square to both of its vectors. So with the satellite at $\mathbf r$ and the Sun at
// $\mathbf r_\odot$, both from the Earth's centre, the two duties give
//
// $$ \hat{\mathbf z} = -\frac{\mathbf r}{|\mathbf r|}, \qquad
// \hat{\mathbf y} = \frac{\hat{\mathbf z} \times (\mathbf r_\odot - \mathbf r)}{|\hat{\mathbf z} \times (\mathbf r_\odot - \mathbf r)|}, \qquad
// \hat{\mathbf x} = \hat{\mathbf y} \times \hat{\mathbf z} $$

// %%
function attitude(satellite: Vec3): Axes {
  const z = unit(scale(satellite, -1));
  const y = unit(cross(z, subtract(sun, satellite)));
  return [cross(y, z), y, z];
}
const satellite = orbit(40, 25);
check("The attitude", attitude(satellite), nominalAttitude(satellite, sun), 1e-12);

// %% [markdown]
// ## Eclipses
//
// With $\beta$ near zero, this **nominal** attitude asks for half a turn in an instant, at noon and again at
// midnight, and no satellite can do that. Worse, midnight then lies in the Earth's shadow, where it cannot
// see the Sun. Older satellites need up to half an hour to recover. So the library's PPP leaves out the
// phase in the shadow and in the turn at noon.
//
// Take the shadow for a cylinder as wide as the Earth, of radius $a$. With $\phi$ the angle between the
// satellite and the Sun, seen from the Earth's centre, the satellite is in it when
//
// $$ \cos\phi < 0 \quad\text{and}\quad r \sin\phi < a $$

// %%
function shadowed(at: Vec3): boolean {
  const cos = dot(unit(at), unit(sun));
  return cos < 0 && norm(at) * Math.sqrt(1 - cos * cos) < WGS84.a;
}
const revolution = (betaDeg: number) =>
  Array.from({ length: 718 }, (_, minute) => orbit(360 * minute / 718, betaDeg));
const low = revolution(8);
check("The eclipse", low.map(shadowed), low.map((at) => inEclipse(at, sun)));

// %%
explore({ betaDeg: { value: 8, min: 0, max: 30, step: 0.5, label: "β (°)" } }, ({ betaDeg }) => {
  const path = revolution(betaDeg), dark = path.filter(shadowed);
  const seen = (points: Vec3[]) => points.map(([, y, z]) => [y / 1e6, z / 1e6]);
  return [
    drawing({
      ...{ title: "The orbit, seen from the Sun", x: [-29, 29], y: [-15, 15] },
      marks: [
        draw.ellipse([0, 0], WGS84.a / 1e6, { fill: true, color: "sky" }),
        draw.line(seen(path), { closed: true, color: "grey" }),
        draw.label([0, 0], "Earth"),
        dark.length > 1 && draw.line(seen(dark), { color: "red", width: 4, label: "In shadow" }),
      ],
    }),
    md`It is in shadow for **${dark.length}** of the revolution's 718 minutes.`,
  ];
});

// %% [markdown]
// **Exercise 1.** As the Earth goes round the Sun, $\beta$ changes, and eclipses come in seasons. Galileo's
// orbit has a radius of 29,600 km, and the Earth's is 6378 km. Below which $\beta$, in degrees, is a Galileo
// satellite eclipsed?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: degrees(Math.asin(6378 / 29_600)),
  unit: "°",
  tolerance: 0.1,
  hint:
    "At midnight the satellite is β away from the shadow's axis, as seen from the Earth's centre.",
  mistakes: [{ answer: 12.16, why: "The orbit's radius is the hypotenuse, so use the sine." }],
  solution:
    md`It grazes the shadow when $r \sin\beta = a$, so $\beta = \arcsin(6378/29600) = 12.4°$.`,
});

// %% [markdown]
// ## Phase centres
//
// A signal seems to leave, or reach, a point called the antenna's **phase centre**. No ruler can find it: it
// comes from a calibration, and differs with the frequency. At the receiver, the **eccentricity** leads
// from the marker to the antenna's base, and the calibrated **offset** from there to the phase centre.
//
// The satellite is so far away that its rays are parallel. So an offset $\boldsymbol\Delta$ changes the range
// only by its part along $\hat{\boldsymbol\rho}$, the direction to the satellite.

// %%
explore(
  { elevationDeg: { value: 35, min: 0, max: 90, label: "Elevation (°)" } },
  ({ elevationDeg }) => {
    const sin = Math.sin(radians(elevationDeg)), cos = Math.cos(radians(elevationDeg));
    const centre = [0, 19], foot = [19 * sin * cos, 19 * sin * sin];
    return [
      drawing({
        ...{ title: "The signal ends above the marker", x: [-25, 40], y: [-4, 36] },
        marks: [
          draw.line([[-25, 0], [40, 0]], { color: "grey" }),
          draw.line([[0, 0], centre], { faint: true }),
          draw.line([[0, 0], [60 * cos, 60 * sin]], { dashed: true, color: "blue" }),
          draw.arrow([60 * cos, 19 + 60 * sin], centre, { color: "blue" }),
          draw.line([centre, foot], { dashed: true, faint: true }),
          draw.line([[0, 0], foot], { color: "red", width: 4, label: "Saved" }),
          draw.point([0, 0], { label: "Marker", side: "below" }),
          draw.point([0, 10], { shape: "ring", label: "Base, 10 cm up", side: "left" }),
          draw.point(centre, { color: "blue", label: "Phase centre, 9 cm more", side: "left" }),
        ],
      }),
      md`The range is **${(19 * sin).toFixed(1)} cm** shorter than that to the marker.`,
    ];
  },
);

// %% [markdown]
// The calibration also has a **variation** $v$, a table of millimetres by the angle from the antenna's axis,
// since no antenna is quite a point. The satellite's offset is given along its own axes, and that is why
// we needed the attitude. The two ends add to the range
//
// $$ -\boldsymbol\Delta_\text{rcv} \cdot \hat{\boldsymbol\rho} + v \qquad\text{and}\qquad
// (\Delta_x \hat{\mathbf x} + \Delta_y \hat{\mathbf y} + \Delta_z \hat{\mathbf z}) \cdot \hat{\boldsymbol\rho} $$
//
// A satellite has a variation too, which we leave out here.

// %%
const site = Site.fromDegrees(10, 20), ray = unit(subtract(satellite, site.position));

const body: Vec3 = [0.39, 0, 1.5], [bx, by, bz] = attitude(satellite);
const inSpace = add(add(scale(bx, body[0]), scale(by, body[1])), scale(bz, body[2]));
const sending = dot(inSpace, ray);
check(
  "The satellite's antenna",
  sending,
  satelliteAntennaRange({ offset: body }, [bx, by, bz], ray),
  1e-9,
);

const offset: Vec3 = [0.001, 0, 0.09], local = toAxes(site.axes, ray); // East, north and up.
const table = [0, -0.002, -0.006, -0.009, -0.008, 0, 0.014]; // At 0°, 15°… 90° from the zenith.
const place = degrees(Math.acos(local[2])) / 15, below = Math.floor(place);
const variation = table[below] + (place - below) * (table[below + 1] - table[below]);
const receiving = variation - dot(offset, local);

const pattern = { first: 0, step: radians(15), mean: Float64Array.from(table), byAzimuth: [] };
const frequencies = new Map([["G01", { offset, pattern }]]);
const antenna = phaseCentre({ type: "", calibration: "", frequencies }, "G", 1)!;
check("The receiver's antenna", receiving, receiverAntennaRange(antenna, site.axes, ray), 1e-9);
result("antennas", [{ satellite: sending, receiver: receiving, of_which_variation: variation }], {
  caption: `What the antennas add to a range at ${
    degrees(Math.asin(local[2])).toFixed(0)
  }° of elevation (m)`,
  digits: 3,
});

// %% [markdown]
// **Exercise 2.** An antenna's phase centre is 91 mm above its base on L1, and 120 mm on L2. The
// ionosphere-free combination is $2.546\,L_1 - 1.546\,L_2$. How many millimetres above the base is its
// phase centre?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 2.546 * 91 - 1.546 * 120,
  unit: "mm",
  tolerance: 1,
  hint: "Whatever is done to the ranges is done to the offsets in them.",
  mistakes: [{
    answer: 105.5,
    why: "The combination is no average: one of its factors is negative.",
  }],
  solution: md`$2.546 \times 91 - 1.546 \times 120 = 46$ mm, which is below both.`,
});

// %% [markdown]
// ## Wind-up
//
// The signal is **circularly polarised**: its electric field turns like a clock's hand, once in each cycle.
// The receiver reads the phase as the angle between that hand and its own antenna. So turning either
// antenna about the line of sight looks just like a change of range, one wavelength for each turn. This is
// **wind-up**, and codes do not have it.
//
// Seen along the ray, each antenna acts as one arrow across it, its **effective dipole**. With
// $\hat{\mathbf k}$ the direction from the satellite to the receiver, and $\hat{\mathbf e}$ and
// $\hat{\mathbf n}$ the receiver's east and north,
//
// $$ \mathbf d' = \hat{\mathbf x} - \hat{\mathbf k}\,(\hat{\mathbf k} \cdot \hat{\mathbf x}) - \hat{\mathbf k} \times \hat{\mathbf y}, \qquad
// \mathbf d = \hat{\mathbf e} - \hat{\mathbf k}\,(\hat{\mathbf k} \cdot \hat{\mathbf e}) + \hat{\mathbf k} \times \hat{\mathbf n} $$
//
// The wind-up is the angle from $\mathbf d'$ to $\mathbf d$, with the sign of
// $\hat{\mathbf k} \cdot (\mathbf d' \times \mathbf d)$. An angle cannot count whole turns, so we add as
// many as keep it nearest to its last value.

// %%
function windUp(at: Vec3, last: number): number {
  const [x, y] = attitude(at), [east, north] = site.axes, k = unit(subtract(site.position, at));
  const across = (axis: Vec3) => subtract(axis, scale(k, dot(k, axis)));
  const sent = unit(subtract(across(x), cross(k, y)));
  const received = unit(add(across(east), cross(k, north)));
  const sign = Math.sign(dot(k, cross(sent, received)));
  const cycles = sign * Math.acos(dot(sent, received)) / (2 * Math.PI);
  return cycles + Math.round(last - cycles);
}
/** Two hours either side of noon, over an Earth that we hold still. */
function pass(betaDeg: number) {
  let cycles = 0;
  return Array.from({ length: 241 }, (_, k) => {
    const minute = k - 120, at = orbit(360 * minute / 718, betaDeg);
    return { minute, at, cycles: cycles = windUp(at, cycles) };
  });
}
let last = 0;
const byLibrary = pass(5).map(({ at }) =>
  last = phaseWindUp(attitude(at), site.axes, unit(subtract(at, site.position)), last)
);
check("The wind-up", pass(5).map(({ cycles }) => cycles), byLibrary, 1e-6);

// %%
explore({ betaDeg: { value: 5, min: 0.5, max: 45, step: 0.5, label: "β (°)" } }, ({ betaDeg }) => {
  const points = pass(betaDeg).map((
    { minute, cycles },
    _,
    [first],
  ) => [minute, cycles - first.cycles]);
  return chart({
    title: "The satellite's yaw winds the phase",
    x: { label: "Minutes from the orbit's noon" },
    y: { label: "Wind-up since the start (cycles)", domain: [0, 0.6], grid: true },
    marks: [Plot.line(points, { stroke: PALETTE[0] })],
  });
});

// %% [markdown]
// A constant wind-up would do no harm, since the ambiguity takes it. It is the change that must be modelled,
// and the smaller $\beta$ is, the more suddenly it comes.
//
// **Exercise 3.** An antenna on a turntable has its wind-up measured, but only as a fraction of a cycle,
// from −0.5 to 0.5. It never turns half a turn between readings. Complete `netTurns`, which gives the
// cycles wound from the first reading to the last.

// %%
// deno-lint-ignore no-unused-vars
function netTurns(readings: number[]): number {
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: netTurns,
  inputs: [[[0, 0.2, 0.1]], [[0.1, 0.4, -0.3, 0, 0.3]], [[-0.2, -0.45, 0.3, 0.1, -0.3, 0.4]]],
  expected: (readings) =>
    readings.reduce((last, now) => now + Math.round(last - now)) - readings[0],
  tolerance: 1e-6,
  hint: "From 0.4 to −0.3 is a short step forwards, not a long one back.",
  mistakes: [{
    answer: (readings) => readings.at(-1)! - readings[0],
    why: "That loses the whole turns.",
  }],
  solution: md`Take each step less its nearest whole number, and add them up.`,
});

// %% [markdown]
// The marker is now tied to the signal. But the marker itself moves: [lesson 12c](12c-tides.ipynb).

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 5.14 | Eclipse | `inEclipse`, `recentlyEclipsed`, `sunElevationOverOrbit` | worked by hand | The eclipse |
// | 5.71–74 | Wind-up | `phaseWindUp` | worked by hand | The wind-up |
// | 5.75 | Receiver antenna | `receiverAntennaRange`, `phaseCentre` | worked by hand | The receiver's antenna |
// | 5.76–81 | Attitude, satellite antenna | `nominalAttitude`, `satelliteAntennaRange`, `phaseCentrePosition`, `orbitNormalAttitude` | worked by hand | The attitude; The satellite's antenna |
