// %% [markdown]
// # Lesson 3: Where is here?
//
// Three numbers are a position only once you say from where, and along which axes. A receiver computes
// in Earth-fixed $x, y, z$, reports latitude and height, looks at satellites by azimuth and elevation,
// and relies on orbits that are simple only among the stars. This lesson takes a point through each of
// those frames. It follows sections 3.1.2–3.1.3 and appendices A.2 and B of Sanz Subirana et al. (2013).

// %%
import {
  apparentSiderealTime,
  applyHelmert,
  aq,
  ARCSECOND,
  CGCS2000,
  chart,
  chartTime,
  check,
  DataError,
  degrees,
  display,
  distance,
  EarthOrientation,
  estimateHelmert,
  exercise,
  fromCelestial,
  fromGeodetic,
  grid,
  GRS80,
  type Helmert,
  md,
  norm,
  nutation,
  nutationMatrix,
  orbits3d,
  PALETTE,
  parameters,
  Plot,
  polarMotionMatrix,
  precessionMatrix,
  PZ90,
  PZ90_TO_WGS84,
  radians,
  result,
  rotateZ,
  SECONDS_PER_DAY,
  Site,
  skyPlot,
  studyData,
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
const data = await studyData({
  dataset: "gps-almanac-2020-01",
  companions: ["common"],
  needs: ["orbits"],
  wants: ["earth-orientation"],
  systems: ["G"],
});
data.chooseDays(["orbits"], "G", 1);
const precise = data.preciseOrbits();
const t = data.within(precise.epochs).at(0);
const day = precise.states(grid({ from: t, days: 1, step: 900 }), "G");
const gps = day.sats.filter((sat) => day.at(sat, 0));
if (gps.length < 3) {
  throw new DataError(`This lesson needs the orbits of three GPS satellites at ${t}.`);
}

// %% [markdown]
// ## From latitude to x, y, z and back
//
// The Earth is modelled as an ellipsoid with equatorial radius $a$ and flattening $f$. Latitude
// $\varphi$ is the tilt of its normal, which misses the centre and meets the axis after a length $N$:
//
// $$
// e^2 = f\,(2 - f), \qquad N = \frac{a}{\sqrt{1 - e^2 \sin^2\varphi}}, \qquad
// (x, y, z) = \big((N + h)\cos\varphi\cos\lambda,\; (N + h)\cos\varphi\sin\lambda,\; (N(1 - e^2) + h)\sin\varphi\big)
// $$

// %%
const { height } = settings;
const [latitude, longitude] = [settings.latitudeDeg, settings.longitudeDeg].map(radians);
const e2 = WGS84.flattening * (2 - WGS84.flattening);
const normal = (phi: number) => WGS84.a / Math.sqrt(1 - e2 * Math.sin(phi) ** 2);
const here: Vec3 = [
  (normal(latitude) + height) * Math.cos(latitude) * Math.cos(longitude),
  (normal(latitude) + height) * Math.cos(latitude) * Math.sin(longitude),
  (normal(latitude) * (1 - e2) + height) * Math.sin(latitude),
];
display({ "x, y, z (m)": here }, { fromData: false });
check("The position", here, fromGeodetic({ latitude, longitude, height }), 1e-6);

// %% [markdown]
// The way back is circular, since $N$ depends on the latitude that we seek. So guess, and improve. With
// $p = \sqrt{x^2 + y^2}$, each pass of $\tan\varphi = (z + e^2 N \sin\varphi)/p$ gains two digits.

// %%
const p = Math.hypot(here[0], here[1]);
const guesses = [Math.atan2(here[2], p)];
for (let phi = guesses[0]; guesses.length < 5; guesses.push(phi)) {
  phi = Math.atan2(here[2] + e2 * normal(phi) * Math.sin(phi), p);
}
display(
  guesses.map((phi, pass) => ({
    pass,
    latitude_deg: degrees(phi).toFixed(10),
    error_m: (WGS84.a * (phi - latitude)).toPrecision(3),
  })),
  { caption: "Pass 0 is the direction from the centre", fromData: false },
);

// %% [markdown]
// Each system names its own ellipsoid. They hardly differ, but the same point does get another height.

// %%
display(
  Object.entries({ WGS84, GRS80, CGCS2000, PZ90 }).map(([name, shape]) => ({
    ellipsoid: name,
    a: shape.a,
    inverse_flattening: (1 / shape.flattening).toFixed(9),
    your_height: toGeodetic(here, shape).height.toFixed(4),
  })),
  { fromData: false },
);

// %% [markdown]
// ## East, north and up
//
// Project the line to a satellite on the local axes
// $\hat e = (-\sin\lambda, \cos\lambda, 0)$,
// $\hat u = (\cos\varphi\cos\lambda, \cos\varphi\sin\lambda, \sin\varphi)$ and $\hat n = \hat u \times \hat e$.
// Then the azimuth is $\operatorname{atan2}(e, n)$ and the elevation is $\arcsin(u/\rho)$.

// %%
const site = new Site(here);
const elevationOf = (sat: string) => site.lookAt(day.at(sat, 0)!.position).elevation;
const sat = gps.toSorted((a, b) => elevationOf(b) - elevationOf(a))[0];
const state = day.at(sat, 0)!;
const local = site.toLocal(state.position);
const azimuth = (Math.atan2(local[0], local[1]) + 2 * Math.PI) % (2 * Math.PI);
const elevation = Math.asin(local[2] / norm(local));
check("The direction", { azimuth, elevation }, site.lookAt(state.position), 1e-6);
display({
  "east, north, up (km)": local.map((metres) => Math.round(metres / 1000)),
  "azimuth (°)": degrees(azimuth),
  "elevation (°)": degrees(elevation),
}, { caption: `${sat}, the highest satellite at ${t}` });
display(skyPlot(day, site, { title: "A day of GPS in your sky" }));

// %% [markdown]
// ## From one Earth-fixed frame to another
//
// Two surveys of the Earth never quite agree on its centre, axes and scale. Seven small numbers relate
// them, the Helmert transformation:
//
// $$ \mathbf x' = \mathbf x + \mathbf T + D\,\mathbf x + \mathbf R \times \mathbf x $$
//
// GLONASS's first frame, PZ-90, was turned by a third of an arcsecond from WGS 84. Its 2007 revision,
// PZ-90.02, is only shifted from ITRF2000. These are the book's equations 3.8 and 3.9. Beware that some
// sources turn the axes where this turns the point, which flips the sign of $\mathbf R$.

// %%
const mas = ARCSECOND / 1000;
const fromPz9002: Helmert = { translation: [-0.36, 0.08, 0.18], rotation: [0, 0, 0], scale: 0 };
display(
  Object.entries({ "PZ-90 to WGS 84": PZ90_TO_WGS84, "PZ-90.02 to ITRF2000": fromPz9002 }).map(
    ([change, helmert]) => {
      const [east, north, up] = site.toLocal(applyHelmert(helmert, here));
      return { change, east, north, up };
    },
  ),
  { caption: "How far your coordinates move (m)", digits: 2, fromData: false },
);

// %% [markdown]
// In practice the seven numbers are estimated from points known in both frames. Here we move the
// satellites by the first transformation, round them to the metre, and try to get it back.

// %%
const points = gps.map((name) => day.at(name, 0)!.position);
const moved = points.map((point) => applyHelmert(PZ90_TO_WGS84, point))
  .map(([x, y, z]): Vec3 => [Math.round(x), Math.round(y), Math.round(z)]);
const fit = estimateHelmert(points, moved);
display(
  Object.entries({ applied: PZ90_TO_WGS84, estimated: fit, sigma: fit.sigma }).map((
    [row, helmert],
  ) => ({
    row,
    shift_z_m: helmert.translation[2],
    turn_z_mas: helmert.rotation[2] / mas,
    scale_ppb: 1e9 * helmert.scale,
  })),
  { digits: 2 },
);

// %% [markdown]
// ## From the stars to the Earth
//
// Newton's laws hold on axes that do not turn. There an orbit is a plain ellipse; seen from the ground
// it is folded like the seam of a tennis ball.

// %%
const one = precise.states(day.epochs, sat);
display(orbits3d(one, { title: `A day of ${sat} among the stars`, frame: "inertial" }));
display(orbits3d(one, { title: `The same day of ${sat}, turning with the Earth` }));

// %% [markdown]
// Four rotations lead from the celestial frame, whose axes are those of the year 2000, to the Earth:
//
// $$ \mathbf r_\text{Earth} = \mathbf R_M\;\mathbf R_S\;\mathbf N\;\mathbf P\;\mathbf r_\text{celestial} $$
//
// The Sun and Moon pull on the equatorial bulge, so the axis sweeps a cone in 26,000 years (precession,
// $\mathbf P$) and nods on the way (nutation, $\mathbf N$). The Earth spins about that axis through
// apparent sidereal time ($\mathbf R_S$). Last, the crust wobbles about the axis (polar motion,
// $\mathbf R_M$). The first two follow from theory; the last two need measurements.

// %%
const series = data.optional("iers-eop", "erp");
const known = new EarthOrientation(series).at(t);
if (!known) {
  display(md`This data has no Earth orientation for the day, so typical values stand in.`);
}
const attitude = known ?? { xp: 0.1 * ARCSECOND, yp: 0.35 * ARCSECOND, ut1MinusUtc: -0.15 };

const celestial = toCelestial(state, t, attitude);
const precessed = toAxes(precessionMatrix(t), celestial.position);
const nutated = toAxes(nutationMatrix(t), precessed);
const spun = rotateZ(nutated, -apparentSiderealTime(t, attitude.ut1MinusUtc));
const fixed = toAxes(polarMotionMatrix(attitude), spun);
const withoutUt1 = fromCelestial(celestial, t, { ...attitude, ut1MinusUtc: 0 }).position;
result(
  "rotations",
  aq.from([
    { step: "precession", metres: distance(celestial.position, precessed) },
    { step: "nutation", metres: distance(precessed, nutated) },
    { step: "spin", metres: distance(nutated, spun) },
    { step: "of which UT1 − UTC", metres: distance(withoutUt1, fixed) },
    { step: "polar motion", metres: distance(spun, fixed) },
    { step: "left over from the SP3 position", metres: distance(fixed, state.position) },
  ]),
  { caption: `How far each rotation moves ${sat}`, digits: 1, key: true },
);

// %% [markdown]
// Nutation is a sum of 106 waves. The largest follows the Moon's orbit, whose plane turns once in 18.6
// years; the next, twice a year, follows the Sun.

// %%
const nodding = [...grid({ from: t, days: 20 * 365, step: 13.66 * SECONDS_PER_DAY })].flatMap(
  (time) => {
    const { longitude, obliquity } = nutation(time), date = chartTime(time.date());
    return [
      { date, angle: longitude / ARCSECOND, part: "Δψ, along the ecliptic" },
      { date, angle: obliquity / ARCSECOND, part: "Δε, in the tilt" },
    ];
  },
);
display(
  chart({
    title: "Twenty years of nutation",
    x: { type: "utc", label: "Year" },
    y: { label: "Angle (″)", grid: true },
    marks: [Plot.line(nodding, { x: "date", y: "angle", stroke: "part" })],
  }),
  { fromData: false },
);

// %% [markdown]
// The pole circles a few metres from its mean place. A free wobble of 14 months and a yearly one, driven
// by air and water, beat against each other, so the spiral opens and closes every six years or so.

// %%
const wobble = series.flatMap((file) => file.orientation)
  .filter(({ mjd }, k) => k % 4 === 0 && mjd <= t.mjd() && mjd > t.mjd() - 6.5 * 365);
if (wobble.length > 90) {
  display(chart({
    title: `The pole's path in the years to ${t.date()}`,
    ...{ width: 480, height: 460 },
    x: { label: "Toward Greenwich (m)", domain: [-7, 13], grid: true },
    y: { label: "Toward 90° west (m)", domain: [0, 20], grid: true },
    marks: [Plot.line(wobble, {
      x: ({ xp }) => xp * WGS84.a,
      y: ({ yp }) => yp * WGS84.a,
      stroke: PALETTE[0],
    })],
  }));
} else display(md`Add the IERS's finals file to the data to see the pole's path.`);

// %% [markdown]
// ## Something to change
//
// Move to the equator, and then to the pole. Where does the empty patch of the sky plot go, and how high
// do the satellites climb? At which latitude is pass 0 of the iteration furthest off?
//
// ## Exercises
//
// **1.** By how many kilometres is the pole nearer the Earth's centre than the equator is, in WGS 84?
//
// **2.** What is the elevation, in degrees, of a geostationary satellite 42,164 km from the centre above
// longitude 0, seen from your site? `site.lookAt` takes an Earth-fixed position in metres.
//
// **3.** You neglect a UT1 − UTC of 0.5 s. By how many metres is a point on the equator misplaced among
// the stars?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: WGS84.a * WGS84.flattening / 1000,
  tolerance: 0.1,
  hint: "The polar radius is a(1 − f).",
});
exercise({
  name: "Exercise 2",
  answer: null,
  expected: degrees(site.lookAt([42_164e3, 0, 0]).elevation),
  tolerance: 0.1,
  hint: "The satellite is on the x axis, and the library's angles are radians.",
});
const onEquator = { position: [WGS84.a, 0, 0], velocity: [0, 0, 0] } as const;
exercise({
  name: "Exercise 3",
  answer: null,
  expected: 0.5 * norm(toCelestial(onEquator, t).velocity),
  tolerance: 2,
  hint: "How fast does the equator move?",
});
