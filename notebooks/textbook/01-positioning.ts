// %% [markdown]
// # Lesson 1: The idea of positioning
//
// A satellite receiver sends nothing. It listens, and it notes when each signal arrives. *How can
// arrival times tell you where you are, when your own watch is wrong?*
//
// We start with a ship in fog, where everything can be drawn, and end by finding a GPS receiver from its
// raw measurements. The lesson follows section 1.1 and appendix D of Sanz Subirana, Juan Zornoza and
// Hernández-Pajares (2013), *GNSS Data Processing*, volume I.

// %%
import {
  bancroft,
  bancroftRoots,
  chart,
  check,
  circleIntersections,
  codeCorrelation,
  degrees,
  display,
  distance,
  draw,
  drawing,
  emissionFromPseudorange,
  exercise,
  explore,
  gpsCaCode,
  land,
  leastSquares,
  md,
  measuredAccuracy,
  PALETTE,
  parameters,
  Plot,
  Random,
  result,
  singlePointPositions,
  Site,
  skyPlot,
  SPEED_OF_LIGHT,
  sppInputs,
  studyData,
  summarize,
  thinObservations,
  type Vec3,
} from "orbitbook";

const settings = parameters({
  watchError: { value: 3, label: "How far the ship's watch is ahead (s)", min: -8, max: 8 },
  timingNoise: { value: 0.5, label: "Uncertainty of each timing (s)", min: 0.01, max: 1 },
  radioNoise: { value: 4, label: "Radio noise, as a multiple of the signal", min: 0, max: 30 },
  satellites: { value: 12, label: "Most satellites to use", min: 4, max: 16, integer: true },
});

// %% [markdown]
// ## A ship in fog
//
// Lighthouses sound their horns exactly on the minute. Sound covers 0.34 km in a second, so a horn heard
// 20 s past the minute is 6.8 km away. That puts the ship somewhere on a circle. A second horn gives a
// second circle, and two circles cross in two places. One of them is on land, so the navigator knows
// which to believe. A position found like this is called a **fix**. Drag the ship.

// %%
const SOUND = 0.34; // km/s
const lighthouses: [east: number, north: number][] = [[-4, 0], [5, 0], [8, 8]]; // km
const ship = [1, 4.6]; // The navigator does not know this.
const apart = (a: readonly number[], b: readonly number[]) => Math.hypot(a[0] - b[0], a[1] - b[1]);

// %%
const ring = (radius: number, k: number) =>
  draw.ellipse(lighthouses[k], Math.max(0, radius), { color: PALETTE[k] });
const coast = [[-13, 0], [8, 0], [8, 15], [13, 15], [13, -7], [-13, -7]];
const shore = [
  draw.line(coast, { closed: true, fill: true, faint: true, color: "orange" }),
  lighthouses.map((at, k) => draw.point(at, { label: "ABC"[k], color: PALETTE[k] })),
];
const seaChart = (title: string, ...marks: Plot.Markish[]) =>
  drawing({
    title,
    x: [-13, 13],
    y: [-7, 15],
    axes: ["East (km)", "North (km)"],
    marks: [shore, marks],
  });

explore({ at: { value: [1, 4.6], label: "Ship" } }, ({ at }) =>
  seaChart(
    "Two distances leave two places",
    lighthouses.slice(0, 2).map((lighthouse, k) => ring(apart(lighthouse, at), k)),
    draw.point(at, { label: "Ship" }),
    draw.point([at[0], -at[1]], { shape: "ring", label: "Fits as well" }),
  ), { fromData: false });

// %% [markdown]
// Pythagoras finds the crossings. Lighthouse B lies $d$ east of A. A ship $x$ east and $y$ north of A has
// $r_A^2 = x^2 + y^2$ and $r_B^2 = (d - x)^2 + y^2$. Subtracting one from the other removes $y$:
//
// $$ x = \frac{r_A^2 - r_B^2 + d^2}{2d}, \qquad y = \pm\sqrt{r_A^2 - x^2} $$
//
// Throughout the course, `check` compares a step worked by hand with the library's answer. Change a line,
// and it will tell you.

// %%
const [A, B] = lighthouses, d = B[0] - A[0];
const rA = apart(A, ship), rB = apart(B, ship);
const x = (rA ** 2 - rB ** 2 + d ** 2) / (2 * d);
const y = Math.sqrt(rA ** 2 - x ** 2);
const crossings = circleIntersections({ centre: A, radius: rA }, { centre: B, radius: rB });
check("Each crossing", [[A[0] + x, y], [A[0] + x, -y]], crossings, 1e-9);

// %% [markdown]
// ## The watch is wrong
//
// Now let the ship's watch be a few seconds off. If it is ahead, every horn seems late, so every distance
// is too long, and by the same amount $b$. A distance with a clock's error in it is a **pseudorange**:
//
// $$ R_i = \sqrt{(x - x_i)^2 + (y - y_i)^2} + b $$
//
// Two circles would still cross, in the wrong place, and nothing would warn us. A third gives the error
// away, because the three no longer meet in one point. Set the watch back until they do.

// %%
const pseudoranges = lighthouses.map((at) => apart(at, ship) + SOUND * settings.watchError);

// %%
// The places whose distances from lighthouses i and j differ as the two pseudoranges do.
function hyperbola(i: number, j: number) {
  const [p, q] = [lighthouses[i], lighthouses[j]], dx = q[0] - p[0], dy = q[1] - p[1];
  const gap = (pseudoranges[i] - pseudoranges[j]) / apart(p, q);
  return draw.curve(
    (t) => {
      const along = (1 + gap * Math.cosh(t)) / 2,
        across = Math.sqrt(1 - gap ** 2) * Math.sinh(t) / 2;
      return [p[0] + along * dx - across * dy, p[1] + along * dy + across * dx];
    },
    [-2.5, 2.5],
    { dashed: true, color: "grey" },
  );
}

explore({
  back: { value: 0, min: -8, max: 8, step: 0.1, play: 10, label: "Set the watch back by (s)" },
  trace: { value: true, label: "Show the paths of the crossings" },
}, ({ back, trace }) =>
  seaChart(
    "Three circles meet only if the watch is right",
    trace ? [hyperbola(0, 1), hyperbola(1, 2)] : [],
    pseudoranges.map((range, k) => ring(range - SOUND * back, k)),
  ), { fromData: false });

// %% [markdown]
// Where they meet is the ship, and the amount that you took off is the watch's error. Three measurements
// have given three unknowns: $x$, $y$ and $b$.
//
// As two circles shrink, their crossings slide along a **hyperbola**; two such curves are dashed. On each, the
// *difference* of two distances is fixed, and the difference of two pseudoranges has no $b$ in it. So the
// curves do not depend on the watch, and they cross at the ship.
//
// **Exercise 1.** A horn is heard 12 s past the minute, on a watch that is 2 s ahead. How far away is it,
// in km?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: SOUND * (12 - 2),
  unit: "km",
  tolerance: 0.05,
  hint: "What time was it really when the horn was heard?",
  mistakes: [
    { answer: SOUND * 12, why: "That is the pseudorange: the watch's error is still in it." },
    { answer: SOUND * 14, why: "A watch that is ahead shows too much, so take its error off." },
  ],
  solution: md`The sound travelled for 12 − 2 = 10 s, and 10 × 0.34 = 3.4 km.`,
});

// %% [markdown]
// ## Bancroft's method: no trial and error
//
// A formula can do what you did with the slider. Move $b$ to the left of the pseudorange equation, square
// it, and sort the terms:
//
// $$ x_i\,x + y_i\,y + R_i\,(-b) = \underbrace{\tfrac12 (x_i^2 + y_i^2 - R_i^2)}_{a_i,\ \text{known}} +
// \underbrace{\tfrac12 (x^2 + y^2 - b^2)}_{\Lambda,\ \text{unknown}} $$
//
// All the awkward squares have gathered in one number, $\Lambda$, the same for every lighthouse. If we knew
// it, these would be linear equations for $\mathbf z = (x, y, -b)$. So solve them twice: with all ones on
// the right, giving $\mathbf u$, and with the $a_i$, giving $\mathbf v$. Then
// $\mathbf z = \Lambda\mathbf u + \mathbf v$.
//
// Write $\langle\cdot,\cdot\rangle$ for a dot product whose last term is subtracted. The definition of
// $\Lambda$ is $\tfrac12\langle\mathbf z, \mathbf z\rangle$, which is a plain quadratic equation:
//
// $$ \langle\mathbf u,\mathbf u\rangle\,\Lambda^2 + 2\big(\langle\mathbf u,\mathbf v\rangle - 1\big)\Lambda +
// \langle\mathbf v,\mathbf v\rangle = 0 $$

// %%
const product = (p: readonly number[], q: readonly number[]) =>
  p.reduce((sum, value, k) => sum + (k < p.length - 1 ? value : -value) * q[k], 0);

function locate(beacons: (readonly number[])[], ranges: number[]) {
  const design = beacons.map((beacon, k) => [...beacon, ranges[k]]); // One row for each equation.
  // With more equations than unknowns, this gives the best compromise (lesson 11).
  const solve = (observed: number[]) => leastSquares({ design, observed }).state;
  const u = solve(design.map(() => 1));
  const v = solve(design.map((row) => product(row, row) / 2));
  const uu = product(u, u), half = product(u, v) - 1;
  const root = Math.sqrt(Math.max(0, half ** 2 - uu * product(v, v)));
  return [(-half + root) / uu, (-half - root) / uu].map((lambda) => {
    const z = u.map((value, k) => lambda * value + v[k]);
    return { position: z.slice(0, -1), clock: -z.at(-1)! };
  });
}

// Squaring lets in a false root, whose distances R − b are negative. Its b is the larger.
const [found] = locate(lighthouses, pseudoranges).sort((p, q) => p.clock - q.clock);
check("The ship's fix", found, bancroftRoots(lighthouses, pseudoranges)[0], 1e-6);
const [east, north] = found.position;
result("ship", [{ east_km: east, north_km: north, watch_s: found.clock / SOUND }], {
  caption: "What the navigator finds",
  digits: 2,
  fromData: false,
});

// %% [markdown]
// ## Geometry matters
//
// No timing is perfect. Here the ship repeats its fix 200 times, with small random errors in what it
// hears. Drag it out to sea. There all the horns come from much the same side, the hyperbolas cross at a
// shallow angle, and the same errors slide the crossing a long way. This is **dilution of precision**, and
// it is why a receiver does badly in a narrow street.

// %%
const random = new Random(1);
const slips = Array.from(
  { length: 200 },
  () => lighthouses.map(() => SOUND * random.normal(0, settings.timingNoise)),
);
explore({ at: { value: [-3, 7], label: "Ship" } }, ({ at }) => {
  const fixes = slips.map((slip) =>
    bancroftRoots(lighthouses, lighthouses.map((lighthouse, k) => apart(lighthouse, at) + slip[k]))
      .map(({ position }) => position).sort((p, q) => apart(p, at) - apart(q, at))[0]
  );
  const cloud = Plot.dot(fixes, { fill: PALETTE[4], r: 1.5, clip: true });
  const typical = 1000 * summarize(fixes.map((fix) => apart(fix, at))).median;
  return [
    seaChart(
      "The same timing errors, wherever the ship is",
      cloud,
      draw.point(at, { shape: "cross" }),
    ),
    md`Half of the fixes are more than **${typical.toFixed(0)} m** off.`,
  ];
}, { fromData: false });

// %% [markdown]
// ## A satellite's horn
//
// A GPS satellite is a lighthouse with an atomic clock, and its radio signal covers 300 m in a
// microsecond. In place of a horn it repeats its own pattern of 1023 plus and minus ones, called
// **chips**, every millisecond. The signal arrives weaker than the noise. But the receiver knows the
// pattern: it slides a copy along, multiplies and averages. At the right delay a peak stands up. This
// signal is synthetic, and 400 chips late; lesson 1b builds it.

// %%
const pattern = gpsCaCode(7);
const received = Array.from(
  pattern,
  (_, k) => pattern.at(k - 400)! + random.normal(0, settings.radioNoise),
);
const matches = received.map((_, delay) => codeCorrelation(received, pattern, delay));
display(
  chart({
    title: `The copy matches best ${matches.indexOf(Math.max(...matches))} chips late`,
    height: 220,
    x: { label: "Delay of the copy (chips)" },
    y: { label: "Mean product" },
    marks: [Plot.lineY(matches, { stroke: PALETTE[0], strokeWidth: 1 })],
  }),
  { fromData: false },
);

// %% [markdown]
// **Exercise 2.** A GPS receiver's clock is one millisecond ahead. How much does that add to each
// pseudorange, in km?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: SPEED_OF_LIGHT * 1e-3 / 1000,
  unit: "km",
  tolerance: 1,
  hint: "A millisecond is a thousand microseconds.",
  mistakes: [{ answer: 0.3, why: "That is what a microsecond adds." }],
  solution: md`1000 µs × 300 m/µs = 300 km. That is why the clock must be solved for.`,
});

// %% [markdown]
// ## Now with satellites
//
// In space the circles become spheres and there is a fourth unknown, $z$, so we need four satellites.
// Each one broadcasts where it is, and how far off its own clock is, so that error can be taken out at once.
// Here is one instant from a receiver's file. G05 means GPS satellite number 5.

// %%
const data = await studyData({
  dataset: "day-2018-001",
  needs: ["observations", "broadcast"],
  systems: ["G"],
  station: "ALGO00CAN",
});
void data.chooseDays(["observations", "broadcast"], "G");
const { observations, orbits, corrections } = sppInputs(data.files("rinex-obs", "rinex-nav"));
const epoch = observations.epochs.length >> 1, time = observations.epochs.at(epoch);

// %%
const heard = [...observations.tracks.values()].flatMap(({ sat, values, epoch: tracked }) => {
  const measured = (values.C1C ?? values.C1)?.[tracked.indexOf(epoch)]; // The pseudorange.
  const sent = sat[0] === "G" && emissionFromPseudorange(orbits, sat, time, measured);
  if (!sent) return [];
  return {
    sat,
    position: sent.state.position,
    range: measured + SPEED_OF_LIGHT * sent.state.clock,
  };
}).slice(0, settings.satellites);
display(
  heard.map(({ sat, position: [x, y, z], range }) => ({ sat, x, y, z, pseudorange: range })),
  { caption: `The satellites at ${time}, from the Earth's centre (m)`, digits: 0 },
);

// %% [markdown]
// These numbers go into the very function that found the ship. Nothing else does, not even a guess at the
// continent. Of the two roots, we take the one nearer the Earth's surface.

// %%
const beacons = heard.map((one) => one.position), ranges = heard.map((one) => one.range);
const offGround = (position: number[]) => Math.abs(Math.hypot(...position) - 6371e3);
const [fix] = locate(beacons, ranges).sort((p, q) => offGround(p.position) - offGround(q.position));
check("The receiver's fix", fix, bancroft(beacons, ranges), 1e-3);

const here = new Site([fix.position[0], fix.position[1], fix.position[2]]);
const onMap = [here.geodetic.longitude, here.geodetic.latitude].map(degrees);
display(chart({
  title: `Found: latitude ${onMap[1].toFixed(4)}°, longitude ${onMap[0].toFixed(4)}°`,
  subtitle: `The receiver's clock is off by ${(1e6 * fix.clock / SPEED_OF_LIGHT).toFixed(2)} µs`,
  ...{ projection: "equal-earth", height: 350, marginLeft: 12, marginRight: 12 },
  marks: [
    land(),
    Plot.sphere({ strokeOpacity: 0.4 }),
    Plot.dot([onMap], { fill: PALETTE[1], r: 6 }),
  ],
}));

// %% [markdown]
// Now we can look up, and see this receiver's lighthouses. As with the ship, the fix is best when they stand
// on all sides.

// %%
const lastHour = observations.epochs.filter((t) => t.since(time) <= 0 && t.since(time) > -3600);
display(skyPlot(orbits.states(lastHour, heard.map(({ sat }) => sat)), here, {
  title: "The satellites, and their paths in the last hour",
  subtitle: "The centre is straight up, and the rim is the horizon",
}));

// %% [markdown]
// **Exercise 3.** The receiver's clock can also be had the other way round. Write a function that gives
// $b$, in metres, from one pseudorange, the satellite's position and a receiver's known position. This is
// how GPS delivers time to power grids and mobile networks.

// %%
function clockError(_range: number, _satellite: Vec3, _receiver: Vec3): number {
  // Positions are [x, y, z], and distance(p, q) gives the metres between two.
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: clockError,
  inputs: [[20_300e3, [26_560e3, 0, 0], [6378e3, 0, 0]], [21e6, [15e6, 10e6, 19e6], [
    4e6,
    1e6,
    5e6,
  ]]],
  expected: (range, satellite, receiver) => range - distance(satellite, receiver),
  unit: "m",
  tolerance: 0.01,
  hint: "Solve the pseudorange equation for b.",
  mistakes: [{
    answer: (range, satellite, receiver) => distance(satellite, receiver) - range,
    why: "The sign is reversed: a clock that is ahead makes the pseudorange too long.",
  }],
  solution: md`The pseudorange is the distance plus $b$, so return the range less the distance.`,
});

// %% [markdown]
// ## How close did we get?
//
// We left a good deal out: the Earth turns while the signal travels, and the air slows the signal
// down. The library's solver knows about both. It makes a fix every five minutes of the file, and the second
// row below is their median error. The rest of the course explains the gap between the two rows, and then
// gets from metres to centimetres.

// %%
const { positions } = singlePointPositions(thinObservations(observations, 300), orbits, {
  ...corrections,
  sats: "G",
});
const { site: truth, source } = data.knownSite(observations, { solutions: positions });
display(md`The known position of ${observations.station.marker} comes from ${source}.`);
result("errors", [
  { solution: "Our fix, from geometry alone", error: distance(here.position, truth.position) },
  { solution: "The library's, typically", error: measuredAccuracy(positions, truth).sep },
], { caption: "Distance from the known position (m)", digits: 1, key: true });

// %% [markdown]
// ## Something to change
//
// In the settings, set `watchError` to −8. Does the navigator's position move? Raise `radioNoise` until the peak is lost:
// a real receiver then averages for longer. Set `satellites` to 4, and look at the sky to explain
// the new error.
//
// Next, [lesson 1b](01b-ranging-codes.ipynb) makes the pattern that lets a receiver time a signal that it
// cannot hear.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 1.1–2 | Circles and hyperbolas | `circleIntersections`, `bancroftRoots` | worked by hand | Each crossing |
// | D.1–9 | Bancroft | `bancroft`, `bancroftRoots` | worked by hand | The ship's fix; The receiver's fix |
