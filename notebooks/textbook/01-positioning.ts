// %% [markdown]
// # Lesson 1: The idea of positioning
//
// A satellite receiver sends nothing. It listens, and it notes when each signal arrives. *How can
// arrival times tell you where you are, when your own watch is wrong?*
//
// We start with a ship in fog, where everything can be drawn, and end by finding a GPS receiver from its
// raw measurements. All you need is Pythagoras. The lesson follows section 1.1 and appendix D of Sanz
// Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS Data Processing*, volume I.

// %%
import {
  aq,
  bancroft,
  bancroftRoots,
  CA_CHIP_RATE,
  chart,
  circleIntersections,
  codeCorrelation,
  degrees,
  display,
  distance,
  emissionFromPseudorange,
  exercise,
  gpsCaCode,
  land,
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
// 20 s past the minute is 6.8 km away:
//
// $$ \text{distance} = \text{speed} \times \text{travel time} $$
//
// That puts the ship somewhere on a circle. A second horn gives a second circle, and two circles cross
// in two places. One of them is on land, so the navigator knows which to believe.

// %%
type Point = [east: number, north: number]; // km
const SOUND = 0.34; // km/s
const lighthouses: Point[] = [[-4, 0], [5, 0], [8, 8]];
const ship: Point = [1, 4.6]; // The navigator does not know this.

const apart = (a: readonly number[], b: readonly number[]) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const delays = lighthouses.map((lighthouse) => apart(lighthouse, ship) / SOUND);
const circles = lighthouses.map((centre, k) => ({ centre, radius: SOUND * delays[k] }));
const crossings = circleIntersections(circles[0], circles[1]);

// %% [markdown]
// The next cell only draws. You can skip its code.

// %%
const ring = ({ centre: [x, y], radius }: typeof circles[number], k: number) =>
  Plot.line(
    Array.from({ length: 121 }, (_, j) => j * Math.PI / 60)
      .map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]),
    { stroke: PALETTE[k], clip: true },
  );
const label = (points: (readonly number[])[], text: string[]) => [
  Plot.dot(points, { fill: "currentColor", r: 4 }),
  Plot.text(points, { text, dy: -13, fill: "currentColor", stroke: "var(--paper)" }),
];
const coast = [[-14, 0], [8, 0], [8, 15], [14, 15], [14, -8], [-14, -8]];
const seaChart = (title: string, ...marks: Plot.Markish[]) =>
  display(
    chart({
      title,
      ...{ width: 630, height: 520, marginLeft: 50, marginRight: 20 },
      ...{ marginTop: 20, marginBottom: 40 },
      x: { label: "East (km)", domain: [-14, 14] },
      y: { label: "North (km)", domain: [-8, 15] },
      marks: [
        Plot.line(coast, { fill: PALETTE[3], fillOpacity: 0.15, curve: "linear-closed" }),
        ...marks,
        label(lighthouses, ["Lighthouse A", "Lighthouse B", "Lighthouse C"]),
      ],
    }),
    { fromData: false },
  );
seaChart(
  "Two distances leave two places",
  circles.slice(0, 2).map(ring),
  label(crossings, ["The ship", "On land"]),
);

// %% [markdown]
// ## The watch is wrong
//
// Now let the ship's watch run a few seconds ahead. Every horn seems late, so every distance is too
// long, and by the same amount $b$. A distance with a clock's error in it is a **pseudorange**:
//
// $$ R_i = \sqrt{(x - x_i)^2 + (y - y_i)^2} + b $$
//
// Two circles would still cross, in the wrong place, and nothing would warn us. A third gives the error
// away, because the three no longer meet in one point.

// %%
const pseudoranges = delays.map((delay) => SOUND * (delay + settings.watchError));
seaChart(
  `With the watch off by ${settings.watchError} s`,
  lighthouses.map((centre, k) => ring({ centre, radius: pseudoranges[k] }, k)),
  label([ship], ["The ship"]),
);

// %% [markdown]
// So shrink all three circles by the same amount until they do meet. Where they meet is the ship, and
// the amount is the watch's error. Three measurements have given three unknowns: $x$, $y$ and $b$.
//
// Here is another way to see it. The difference of two pseudoranges has no $b$ in it. The places that
// share one difference form a curve, a hyperbola, and two such curves cross at the ship. Bancroft's
// method finds that crossing with one quadratic equation.

// %%
const [found] = bancroftRoots(lighthouses, pseudoranges);
const hyperbola = (i: number, j: number) => {
  const crossingsFor = (extra: number) =>
    circleIntersections(
      { centre: lighthouses[i], radius: circles[i].radius + extra },
      { centre: lighthouses[j], radius: circles[j].radius + extra },
    );
  const pairs = Array.from({ length: 400 }, (_, k) => crossingsFor(k / 20 - 5))
    .filter((pair) => pair.length > 0);
  const curve = [...pairs.map(([left]) => left).reverse(), ...pairs.map(([, right]) => right)];
  return Plot.line(curve, { stroke: PALETTE[4 + i], strokeWidth: 2, clip: true });
};
seaChart(
  "The differences A − B and B − C do not depend on the watch",
  [hyperbola(0, 1), hyperbola(1, 2)],
  label([found.position], ["Found"]),
);
const [east, north] = found.position;
result("ship", aq.from([{ east_km: east, north_km: north, watch_s: found.clock / SOUND }]), {
  caption: "What the navigator finds",
  digits: 2,
  fromData: false,
});

// %% [markdown]
// ## Geometry matters
//
// No timing is perfect. Let two ships each repeat their fix 300 times with the same small errors. For
// the ship that is farther out, all the horns come from much the same side. Its curves cross at
// shallow angles, and a small error slides the crossing a long way. This is **dilution of precision**,
// and it is why a receiver does badly in a narrow street.

// %%
const random = new Random(1);
const clouds = [[3, 3] as Point, [-5, 9] as Point].map((place) => {
  const fixes = Array.from({ length: 300 }, () => {
    const heard = lighthouses.map((lighthouse) =>
      apart(lighthouse, place) + SOUND * random.normal(0, settings.timingNoise)
    );
    // Of the two roots, the navigator takes the one that is nearer to where the ship should be.
    return bancroftRoots(lighthouses, heard).map(({ position }) => position)
      .sort((a, b) => apart(a, place) - apart(b, place))[0];
  });
  return { place, fixes, typical: summarize(fixes.map((fix) => apart(fix, place))).median };
});
seaChart(
  "The same timing errors in two places",
  clouds.map(({ place, fixes, typical }, k) => [
    Plot.dot(fixes, { fill: PALETTE[k], r: 1.5, fillOpacity: 0.5, clip: true }),
    Plot.text([place], {
      text: [`typically ${(1000 * typical).toFixed(0)} m off`],
      ...{ dx: 14, dy: -16, textAnchor: "start" },
    }),
  ]),
);

// %% [markdown]
// ## A satellite's horn
//
// A GPS satellite is a lighthouse with an atomic clock, and its radio signal covers 300 m in a
// microsecond. In place of a horn it repeats its own pattern of 1023 plus and minus ones, called
// **chips**, every millisecond. The signal arrives far weaker than the noise. But the receiver knows the
// pattern: it slides a copy along, multiplies and averages. At the right delay every product is
// positive, and a peak stands up. The signal in this cell is made up.

// %%
const pattern = gpsCaCode(7), lateBy = 400; // chips
const received = Array.from(
  pattern,
  (_, k) => pattern.at(k - lateBy)! + random.normal(0, settings.radioNoise),
);
const matches = received.map((_, delay) => codeCorrelation(received, pattern, delay));
display(
  chart({
    title: "What the antenna receives: the pattern is in there",
    height: 190,
    x: { label: "Time (chips)" },
    y: { label: "Voltage (signal = 1)" },
    marks: [Plot.lineY(received, { stroke: PALETTE[6], strokeWidth: 0.7 })],
  }),
  { fromData: false },
);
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
// ## Now with satellites
//
// In space the circles become spheres and there is a fourth unknown, $z$, so we need four satellites.
// Each one broadcasts where it is and how far off its own clock is. Here is one instant from a
// receiver's file. Nothing else goes in, not even a guess at the continent.

// %%
const data = await studyData({
  dataset: "day-2018-001",
  needs: ["observations", "broadcast"],
  systems: ["G"],
  station: "ALGO00CAN",
});
data.chooseDays(["observations", "broadcast"], "G");
const { observations, orbits, corrections } = sppInputs(data.files("rinex-obs", "rinex-nav"));
const epoch = observations.epochs.length >> 1, time = observations.epochs.at(epoch);

const heard = [...observations.tracks.values()].flatMap(({ sat, values, epoch: tracked }) => {
  const measured = (values.C1C ?? values.C1)?.[tracked.indexOf(epoch)];
  const sent = sat[0] === "G" && emissionFromPseudorange(orbits, sat, time, measured);
  if (!sent) return [];
  const { position, clock } = sent.state;
  return { sat, position, pseudorange: measured + SPEED_OF_LIGHT * clock };
}).slice(0, settings.satellites);
display(
  heard.map(({ sat, position: [x, y, z], pseudorange }) => ({
    sat,
    "x (km)": x / 1000,
    "y (km)": y / 1000,
    "z (km)": z / 1000,
    "pseudorange (km)": pseudorange / 1000,
  })),
  { caption: `The satellites at ${time}, from the Earth's centre`, digits: 3 },
);

const fix = bancroft(heard.map((one) => one.position), heard.map((one) => one.pseudorange));
const here = new Site(fix.position), { latitude, longitude } = here.geodetic;
const onMap = [[degrees(longitude), degrees(latitude)]];
display(chart({
  title: `Found: latitude ${onMap[0][1].toFixed(4)}°, longitude ${onMap[0][0].toFixed(4)}°`,
  subtitle: `The receiver's clock is off by ${(1e6 * fix.clock / SPEED_OF_LIGHT).toFixed(2)} µs`,
  ...{ projection: "equal-earth", height: 350, marginLeft: 12, marginRight: 12 },
  marks: [land(), Plot.sphere({ strokeOpacity: 0.4 }), Plot.dot(onMap, { fill: PALETTE[1], r: 6 })],
}));
const lastHour = observations.epochs.filter((t) => t.since(time) <= 0 && t.since(time) > -3600);
display(skyPlot(orbits.states(lastHour, heard.map(({ sat }) => sat)), here, {
  title: "Its lighthouses, and their paths in the last hour",
  subtitle: "The centre is straight up, and the rim is the horizon",
}));

// %% [markdown]
// ## How close did we get?
//
// We left a good deal out: the Earth turns while the signal travels, and the air slows the signal
// down. The library's solver knows about both. The chart sets our one fix beside its fixes for the whole
// file. The rest of the course explains the gap, and then gets from metres to centimetres.

// %%
const { positions } = singlePointPositions(thinObservations(observations, 300), orbits, {
  ...corrections,
  sats: "G",
});
const { site: truth, source } = data.knownSite(observations, { solutions: positions });
display(md`The known position of ${observations.station.marker} comes from ${source}.`);

const ours = truth.toLocal(fix.position), reach = 1.3 * Math.max(5, Math.hypot(ours[0], ours[1]));
display(chart({
  title: "Seen from above the known position",
  ...{ width: 470, height: 460, marginLeft: 50, marginRight: 20, marginTop: 20, marginBottom: 40 },
  x: { label: "East (m)", domain: [-reach, reach], grid: true },
  y: { label: "North (m)", domain: [-reach, reach], grid: true },
  marks: [
    Plot.dot(positions.filter((one) => one !== null).map((one) => truth.toLocal(one)), {
      ...{ fill: PALETTE[0], r: 1.5, fillOpacity: 0.5, clip: true },
    }),
    label([ours], ["Our fix"]),
  ],
}));
result(
  "errors",
  aq.from([
    { solution: "Our fix, from geometry alone", error: distance(fix.position, truth.position) },
    { solution: "The library's, typically", error: measuredAccuracy(positions, truth).sep },
  ]),
  { caption: "Distance from the known position (m)", digits: 1, key: true },
);

// %% [markdown]
// ## Something to change
//
// Set `watchError` to −8. Does the navigator's answer move? Raise `radioNoise` until the peak is lost:
// a real receiver then averages for longer. Set `satellites` to 4, and look at the sky to explain the
// new error.
//
// ## Exercises
//
// Put your answer in place of `null`, and run the cell.
//
// 1. A horn is heard 12 s past the minute, on a watch that is 2 s ahead. How many kilometres away is it?
// 2. A receiver's clock is one millisecond ahead. How many kilometres does that add to each pseudorange?
// 3. How many metres long is one chip?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: SOUND * (12 - 2),
  tolerance: 0.05,
  hint: "Take the watch's error off first.",
});
exercise({
  name: "Exercise 2",
  answer: null,
  expected: SPEED_OF_LIGHT * 1e-3 / 1000,
  tolerance: 1,
  hint: "Light covers about 300,000 km in a second.",
});
exercise({
  name: "Exercise 3",
  answer: null,
  expected: SPEED_OF_LIGHT / CA_CHIP_RATE,
  tolerance: 1,
  hint: "1023 chips pass in a millisecond.",
});
