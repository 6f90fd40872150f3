// %% [markdown]
// # Lesson 4: Why a satellite is not where Kepler says
//
// Around a perfect sphere, alone in space, a satellite would trace one ellipse for ever, and six numbers
// would describe it. This lesson finds that ellipse for a GPS satellite, watches it fail, and then adds
// forces until the orbit is followed to decimetres. It follows section 3.2 and appendix C of Sanz
// Subirana et al. (2013), *GNSS Data Processing*.

// %%
import {
  aq,
  chart,
  check,
  cross,
  degrees,
  difference,
  display,
  distance,
  dot,
  EARTH_GM,
  EarthOrientation,
  eccentricAnomaly,
  exercise,
  fitIntegratedOrbit,
  ForceModel,
  grid,
  IntegratedOrbits,
  md,
  motionFromElements,
  norm,
  orbitalPeriod,
  osculatingElements,
  PALETTE,
  parameters,
  type Perturbation,
  PERTURBATIONS,
  Plot,
  radians,
  result,
  SECONDS_PER_DAY,
  secularRates,
  studyData,
  summarize,
  type Time,
  timeSeries,
  toCelestial,
  trueAnomaly,
  verdicts,
  wrapAngle,
} from "orbitbook";

const settings = parameters({
  sat: { value: "", label: "The satellite to follow (empty: G12, or the first)" },
  eccentricity: { value: 0.6, label: "Eccentricity of the drawn ellipse", min: 0, max: 0.95 },
});
const data = await studyData({
  dataset: "gps-almanac-2019-04",
  companions: ["common"],
  needs: ["orbits"],
  wants: ["earth-orientation"],
  systems: ["G"],
});
data.chooseDays(["orbits"], "G");
const precise = data.preciseOrbits({ sats: ["G", settings.sat || "G"] });

// An hour into the file, interpolation gives a good velocity.
const start = data.within(precise.epochs).at(0).plus(3600);
const flying = precise.sats.filter((one) =>
  [0, 3600].every((later) => precise.at(one, start.plus(later)))
);
const sat = data.satellite(settings.sat, flying, `a precise orbit from ${start}`, "G12");
const state = precise.at(sat, start)!;

const orientation = new EarthOrientation(data.optional("iers-eop", "erp"));
const attitude = (time: Time) => orientation.at(time) ?? {};
if (!data.synthetic && !orientation.at(start)) {
  display(
    md`There is no Earth orientation for this day. Ignoring the pole costs tens of metres below.`,
  );
}

// %% [markdown]
// ## Two bodies
//
// Under $\ddot{\mathbf r} = -\mu\,\mathbf r / r^3$ a satellite sweeps equal areas in equal times, so it
// hurries through perigee. Three angles from perigee tell where it is. The mean anomaly $M$ grows evenly
// at $n = \sqrt{\mu/a^3}$; the true anomaly $\nu$ is the actual direction; the eccentric anomaly $E$
// joins them:
//
// $$ M = E - e \sin E, \qquad \tan\frac{\nu}{2} = \sqrt{\frac{1 + e}{1 - e}}\,\tan\frac{E}{2}, \qquad r = a\,(1 - e\cos E) $$

// %%
const e = settings.eccentricity;
function onEllipse(M: number) {
  const E = eccentricAnomaly(M, e), nu = trueAnomaly(E, e), r = 1 - e * Math.cos(E);
  return [r * Math.cos(nu), r * Math.sin(nu)];
}
const around = (count: number) =>
  Array.from({ length: count + 1 }, (_, k) => onEllipse(2 * Math.PI * k / count));
display(
  chart({
    title: `Twenty-four equal steps of time on an ellipse with e = ${e}`,
    ...{ width: 590, height: 423 },
    x: { label: "Toward perigee (semi-major axes)", domain: [-2, 1.1] },
    y: { label: "Across (semi-major axes)", domain: [-1.08, 1.08] },
    marks: [
      Plot.link(around(24), { x1: 0, y1: 0, x2: "0", y2: "1", strokeOpacity: 0.25 }),
      Plot.line(around(600), { stroke: PALETTE[0] }),
      Plot.dot(around(24), { fill: PALETTE[1] }),
    ],
  }),
  { fromData: false },
);

// %% [markdown]
// ## The ellipse that touches a real orbit
//
// Any position and velocity, on axes that do not turn, fix one ellipse: the osculating orbit. Energy
// gives its size, and the angular momentum $\mathbf h = \mathbf r \times \mathbf v$ its shape and plane.
//
// $$
// \frac1a = \frac2r - \frac{v^2}{\mu}, \qquad e^2 = 1 - \frac{h^2}{\mu a}, \qquad
// \cos i = \frac{h_z}{h}, \qquad \Omega = \operatorname{atan2}(h_x, -h_y)
// $$

// %%
const celestial = toCelestial(state, start, attitude(start)), { position, velocity } = celestial;
const h = cross(position, velocity);
const a = 1 / (2 / norm(position) - dot(velocity, velocity) / EARTH_GM);
const byHand = {
  a,
  e: Math.sqrt(1 - dot(h, h) / (EARTH_GM * a)),
  inclination: Math.acos(h[2] / norm(h)),
  node: Math.atan2(h[0], -h[1]),
};
const elements = osculatingElements(celestial);
check("Each element", byHand, { ...elements, node: wrapAngle(elements.node) }, 1e-6);
display({
  "a (m)": a,
  "e": byHand.e,
  "i and Ω (°)": [byHand.inclination, byHand.node].map(degrees),
  "ω and M (°), from the library": [elements.perigee, elements.meanAnomaly].map(degrees),
  "period (h)": orbitalPeriod(a) / 3600,
  "position rebuilt from the elements, off by (m)": distance(
    motionFromElements(elements).position,
    position,
  ).toFixed(6),
}, { caption: `${sat} at ${start}` });

// %% [markdown]
// If Kepler were the whole story, these numbers would never change. They do. The Earth's equatorial
// bulge, measured by $J_2$, is the first term beyond the sphere in the potential
//
// $$ V = \frac{\mu}{r}\left[1 + \frac{J_2}{2}\left(\frac{a_E}{r}\right)^2 (1 - 3\sin^2\phi) + \dots\right] $$
//
// The satellite passes the bulge twice in each revolution, which shakes $a$. The bulge also tugs the
// orbit's plane toward the equator, and like a spinning top the plane answers by turning sideways.

// %%
const history = [...grid({ from: start, days: 2.5, step: 900 })].flatMap((time) => {
  const now = precise.at(sat, time);
  if (!now) return [];
  const { a, node } = osculatingElements(toCelestial(now, time, attitude(time)));
  return {
    time: time.iso(),
    a: a - elements.a,
    osculating: degrees(wrapAngle(node - elements.node)),
    "J2's steady drift": degrees(secularRates(elements).node * time.since(start)),
  };
});
display(timeSeries(aq.from(history), {
  title: `The osculating semi-major axis of ${sat}`,
  value: "a",
  label: "Change since the start (m)",
}));
display(timeSeries(aq.from(history), {
  title: `The ascending node of ${sat}`,
  value: ["osculating", "J2's steady drift"],
  label: "Change since the start (°)",
}));

// %% [markdown]
// Averaged over a revolution, $J_2$ leaves $a$, $e$ and $i$ alone, and turns the node and the perigee at
//
// $$
// \dot\Omega = -\frac32 n J_2 \left(\frac{a_E}{p}\right)^2 \cos i, \qquad
// \dot\omega = \frac34 n J_2 \left(\frac{a_E}{p}\right)^2 (5\cos^2 i - 1), \qquad p = a\,(1 - e^2)
// $$

// %%
const perYear = (rate: number) => degrees(rate) * 365.25 * SECONDS_PER_DAY;
const BOOK_DRIFTS = [
  ["GPS", 26_560, 55, -14.16, 7.96],
  ["BeiDou", 27_906, 55, -11.91, 6.69],
  ["Galileo", 29_600, 56, -9.44, 4.76],
  ["GLONASS", 25_480, 64.8, -12.15, -1.34],
] as const;
result(
  "drifts",
  aq.from(BOOK_DRIFTS.map(([system, km, tiltDeg, book_node, book_perigee]) => {
    const { node, perigee } = secularRates({ a: 1000 * km, e: 0, inclination: radians(tiltDeg) });
    return { system, node: perYear(node), book_node, perigee: perYear(perigee), book_perigee };
  })),
  { caption: "Degrees a year, beside the book's Tables 3.5 and 3.6", digits: 2, fromData: false },
);

// %% [markdown]
// ## Adding the forces one at a time
//
// Next in size come the Moon and the Sun. They pull on the Earth too, so only the difference counts:
// for a body at $\mathbf s$ it is $\mu_s\big[(\mathbf s - \mathbf r)/|\mathbf s - \mathbf r|^3 - \mathbf s/s^3\big]$,
// which falls with the cube of the distance, and so the near Moon beats the heavy Sun. Then come the
// finer lumps of the Earth's field, the push of sunlight, and the pull of the tide in the solid Earth.
// No formula solves all this, so we integrate from the satellite's state and compare with where it went.

// %%
const radiation = { direct: 1e-7 };
const firstDay = grid({ from: start.plus(900), days: 0.9, step: 900 });
const truth = precise.states(firstDay, sat);
const LADDER: Record<string, Perturbation[]> = {
  "Kepler": [],
  "+ J2": ["j2"],
  "+ Moon, Sun": ["j2", "moon", "sun"],
  "+ other harmonics": ["j2", "moon", "sun", "harmonics"],
  "+ sunlight, tides": [...PERTURBATIONS],
};
const [kepler, ...refined] = Object.entries(LADDER).map(([model, perturbations]) => {
  const forces = new ForceModel({ perturbations, attitude });
  const orbit = new IntegratedOrbits([{ sat, time: start, ...state, radiation }], { forces });
  return difference(orbit.states(firstDay), truth).derive({ model: aq.escape(model) });
});
display(timeSeries(kepler.concat(...refined), {
  title: `Integrated minus precise orbit of ${sat}`,
  value: "dr",
  by: "model",
  label: "3D error (m), logarithmic",
  y: { type: "log", tickFormat: "~g" },
}));

// %% [markdown]
// What is left comes mostly from sunlight, whose push depends on each satellite's shape and paint, and
// from small errors in the starting velocity. Analysis centres estimate both from the measurements.
// We can do the same, with the precise positions as our measurements.

// %%
const forces = new ForceModel({ attitude });
const { model: fitted, rms } = fitIntegratedOrbit(truth, sat, { forces });
display({
  "RMS misfit (m)": rms.toFixed(3),
  "push away from the Sun (m/s²)": fitted.radiation!.direct.toExponential(3),
  "push along the panels' axis (m/s²)": fitted.radiation!.yBias!.toExponential(1),
});

// %% [markdown]
// ## The book's table of perturbations
//
// Table 3.7 gives each force's size for GPS, and its effect after three hours and three days. To rerun
// it, we leave out one force at a time for a few satellites and take the median. The book does not say
// how it chose the starting orbit, which matters: starting from the same state, as here, a missing force
// also changes the mean period, and that error piles up. A figure counts as reproduced within a factor
// of two of the book's value or range.

// %%
const starts = precise.sats.filter((name) => name[0] === "G" && precise.at(name, start))
  .filter((_, k) => k % 6 === 0)
  .map((name) => ({ sat: name, time: start, ...precise.at(name, start)!, radiation }));
const without = (left: readonly Perturbation[]) =>
  new IntegratedOrbits(starts, {
    forces: new ForceModel({ perturbations: PERTURBATIONS.filter((name) => !left.includes(name)) }),
    step: 450,
  });
const complete = without([]);
const median = (value: (one: typeof starts[number]) => number) =>
  summarize(starts.map(value)).median;

const BOOK_EFFECTS = [
  ["J2", ["j2"], [5e-5], [2000], [14_000]],
  ["Other harmonics", ["harmonics"], [3e-7], [50, 80], [100, 1500]],
  ["Sun and Moon", ["sun", "moon"], [5e-6], [5, 150], [1000, 3000]],
  ["Tides", ["tides"], [1e-9], [], [0.5, 1]],
  ["Sunlight", ["radiation"], [1e-7], [5, 10], [100, 800]],
] as const;
const claims = BOOK_EFFECTS.flatMap(([force, names, ...book]) => {
  const partial = without(names);
  const effect = (time: Time) =>
    median(({ sat }) =>
      distance(partial.at(sat, time)!.position, complete.at(sat, time)!.position)
    );
  const size = median(({ position }) =>
    names.reduce(
      (sum, name) => sum + norm(forces.perturbation(name, position, start, radiation)),
      0,
    )
  );
  const found = [size, effect(start.plus(3 * 3600)), effect(start.plus(3 * SECONDS_PER_DAY))];
  return ["size (m/s²)", "after 3 h (m)", "after 3 days (m)"].map((what, k) => ({
    claim: `${force}: ${what}`,
    published: book[k].map((value) => k ? value : value.toExponential()).join(" to "),
    reproduced: k ? Number(found[k].toPrecision(2)) : found[k].toExponential(1),
    holds: found[k] > Math.min(...book[k]) / 2 && found[k] < 2 * Math.max(...book[k]),
  })).filter(({ published }) => published !== "");
});
result("perturbations", verdicts(claims), { caption: "Table 3.7 beside this run", key: true });

// %% [markdown]
// ## Something to change
//
// Set `sat` to `C01`, a geostationary satellite. Which now matters more, the bulge or the Moon? Then set
// `eccentricity` to 0.02, about the largest in GPS, and see whether you can tell it from a circle.
//
// ## Exercises
//
// **1.** Galileo's satellites go round 17 times in 10 turns of the Earth, each of 86,164 s. What is their
// semi-major axis, in kilometres?
//
// **2.** A quarter of a period after perigee, on the ellipse that you drew, what is the true anomaly in
// degrees?
//
// **3.** At which inclination below 90° does $J_2$ leave the perigee still? Which system flies near it?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: Math.cbrt(EARTH_GM * (861_640 / 17 / (2 * Math.PI)) ** 2) / 1000,
  tolerance: 5,
  hint: "Find n from the period, then use n²a³ = μ.",
});
exercise({
  name: "Exercise 2",
  answer: null,
  expected: degrees(trueAnomaly(eccentricAnomaly(Math.PI / 2, e), e)),
  tolerance: 0.2,
  hint: "M is π/2. Go through E.",
});
exercise({
  name: "Exercise 3",
  answer: null,
  expected: degrees(Math.acos(Math.sqrt(1 / 5))),
  tolerance: 0.1,
  hint: "Set the bracket in the perigee's rate to zero.",
});
