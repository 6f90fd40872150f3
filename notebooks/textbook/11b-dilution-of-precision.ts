// %% [markdown]
// # Lesson 11b: Dilution of precision and formal errors
//
// The same ranges, with the same errors, can give a good position or a useless one. *How wrong will a
// position be, and can we tell before measuring anything?*
//
// The lesson follows section 6.1.3 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS
// Data Processing*, volume I.

// %%
import {
  applyMatrix,
  chart,
  check,
  correctedRanges,
  dilutionOfPrecision,
  display,
  distance,
  draw,
  drawing,
  exercise,
  explore,
  exponentialRangeSigma,
  formalErrors,
  geometryMatrix,
  invertPositiveDefinite,
  leastSquares,
  md,
  measuredAccuracy,
  modulo,
  multiplyMatrices,
  norm,
  PALETTE,
  parameters,
  Plot,
  radians,
  result,
  singlePointPositions,
  skyPlot,
  sppInputs,
  studyData,
  summarize,
  thinObservations,
  timeSeries,
  transposeMatrix,
  type Vec3,
} from "orbitbook";

const settings = parameters({
  maskDeg: { value: 5, label: "Elevation mask (°)", min: 0, max: 30 },
});

// %% [markdown]
// The round chart is the sky, with the zenith in the middle and the horizon at the rim. Each range has a
// typical error of 1 m, and the ellipse shows where 95% of the positions will then fall. Drag the
// satellites into a line across the sky, or into one corner, and watch it.

// %%
const inRadians = ([azimuthDeg, elevationDeg]: number[]) => (
  { azimuth: radians(azimuthDeg), elevation: radians(elevationDeg) }
);
explore({
  sats: { value: [[20, 25], [60, 50], [170, 20], [230, 35], [300, 75]], label: "Satellite" },
}, ({ sats }) => {
  const sky = sats.map(inRadians), { hdop, vdop, gdop } = dilutionOfPrecision(sky);
  const fit = gdop < 1000 &&
    leastSquares({ design: geometryMatrix(sky), observed: sky.map(() => 0) });
  const shape = fit && { covariance: fit.covariance, sigmas: 2.45 };
  return [
    skyPlot([], {
      title: "Five satellites",
      marks: sats.map((at) => draw.point(at, { shape: "satellite", color: "blue" })),
    }),
    drawing({
      ...{ title: "Where the position falls", axes: ["East (m)", "North (m)"] },
      ...{ x: [-10, 10], y: [-10, 10] },
      marks: [
        shape && draw.ellipse([0, 0], shape, { fill: true, color: "red" }),
        draw.point([0, 0], { shape: "cross" }),
      ],
    }),
    fit
      ? md`Typical errors: **${hdop.toFixed(1)} m** on the map, **${vdop.toFixed(1)} m** in height.`
      : md`This sky cannot fix a position.`,
  ];
}, { lead: true, fromData: false });

// %% [markdown]
// ## From the sky to one number
//
// A range tells us only about the direction of its satellite, so the ellipse stretches where no satellite
// lies. To compute it we need the **covariance** of the errors: the matrix whose element $i, k$ is the
// mean of error $i$ times error $k$. Its diagonal holds the variances.
//
// Lesson 11's solution is a fixed matrix times the ranges,
// $\hat{\mathbf x} = (\mathbf G^T \mathbf G)^{-1} \mathbf G^T \mathbf y$. If their errors are independent
// and each has the variance $\sigma^2$, the solution's covariance comes out as
//
// $$ \mathbf P = \sigma^2\,\mathbf Q, \qquad \mathbf Q = (\mathbf G^T \mathbf G)^{-1} $$
//
// $\mathbf Q$ needs no measurement, only the sky. With the unknowns east, north, up and time, roots of
// sums of its diagonal are the **dilutions of precision** (DOP), the factors by which the sky multiplies
// a range's error:
//
// $$ \text{HDOP} = \sqrt{q_{ee} + q_{nn}}, \quad \text{VDOP} = \sqrt{q_{uu}}, $$
// $$ \text{PDOP} = \sqrt{q_{ee} + q_{nn} + q_{uu}}, \quad \text{TDOP} = \sqrt{q_{tt}} $$
//
// The letters stand for horizontal, vertical, position and time. GDOP, for geometric, takes all four.

// %%
function dopOf(sky: { azimuth: number; elevation: number }[]) {
  const G = sky.map(({ azimuth, elevation }) => [
    -Math.cos(elevation) * Math.sin(azimuth),
    -Math.cos(elevation) * Math.cos(azimuth),
    -Math.sin(elevation),
    1,
  ]);
  const Q = invertPositiveDefinite(multiplyMatrices(transposeMatrix(G), G));
  const [east, north, up, time] = Q.map((row, k) => row[k]);
  return {
    hdop: Math.sqrt(east + north),
    vdop: Math.sqrt(up),
    pdop: Math.sqrt(east + north + up),
    tdop: Math.sqrt(time),
    gdop: Math.sqrt(east + north + up + time),
  };
}
const five = [[20, 25], [60, 50], [170, 20], [230, 35], [300, 75]].map(inRadians);
check("Each DOP", dopOf(five), dilutionOfPrecision(five), 1e-9);

// %% [markdown]
// **Exercise 1.** HDOP is 1.5, VDOP is 2.4, and each range has $\sigma$ = 0.8 m. What error in space
// should you expect, as a root mean square in metres?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 0.8 * Math.hypot(1.5, 2.4),
  unit: "m",
  tolerance: 0.05,
  hint: "Find PDOP first.",
  mistakes: [
    { answer: 0.8 * 3.9, why: "Variances add, so DOPs add as squares." },
    { answer: Math.hypot(1.5, 2.4), why: "That is PDOP, which has yet to multiply σ." },
  ],
  solution: md`PDOP is $\sqrt{1.5^2 + 2.4^2} = 2.83$, and $2.83 \times 0.8 = 2.26$ m.`,
});

// %% [markdown]
// ## Why height is the weak one
//
// Satellites lie on all sides of us, but none lies below. So rising shortens every range, which is also
// what a clock error does. Only the difference between high and low satellites tells the two apart. Here
// one satellite is overhead, and four stand in a ring. Lower the ring through the ground, as if the
// Earth were glass.

// %%
const ring = (elevationDeg: number) =>
  dopOf([[0, 90], ...[0, 90, 180, 270].map((az) => [az, elevationDeg])].map(inRadians));
const curves = Array.from({ length: 106 }, (_, k) => k - 30).flatMap((elevationDeg) =>
  (["hdop", "vdop"] as const).map((kind) => (
    { elevationDeg, kind: kind.toUpperCase(), dop: ring(elevationDeg)[kind] }
  ))
);
explore({
  elevationDeg: { value: 30, min: -30, max: 75, label: "The ring's elevation (°)" },
}, ({ elevationDeg }) => {
  const { hdop, vdop } = ring(elevationDeg);
  return [
    chart({
      title: "One satellite overhead, and four in a ring",
      x: { label: "The ring's elevation (°)" },
      y: { label: "DOP", type: "log", domain: [0.5, 40], grid: true },
      marks: [
        Plot.line(curves, { x: "elevationDeg", y: "dop", stroke: "kind" }),
        ...[hdop, vdop].map((dop) => draw.point([elevationDeg, dop])),
      ],
    }),
    md`HDOP is **${hdop.toFixed(2)}** and VDOP is **${vdop.toFixed(2)}**.`,
  ];
}, { fromData: false });

// %% [markdown]
// A receiver's sky changes all the time, and its DOP jumps whenever a satellite rises or sets. The
// **elevation mask** is the angle below which it ignores satellites. Raise `maskDeg` to 25: the ranges that
// remain are better, but see what it costs.

// %%
const data = await studyData({
  dataset: "day-2018-001",
  needs: ["observations", "broadcast"],
  systems: ["G"],
  station: "ALGO00CAN",
});
const [day] = data.chooseDays(["observations", "broadcast"], "G");
const { observations, orbits, corrections } = sppInputs(data.files("rinex-obs", "rinex-nav"));
const library = singlePointPositions(thinObservations(observations, 300), orbits, {
  ...corrections,
  ...{ sats: "G", frequencies: "single", maskDeg: settings.maskDeg, terms: true },
});
const epochs = correctedRanges(library, orbits);
const { site, source } = data.knownSite(observations, { solutions: library.positions });
display(md`The receiver is ${observations.station.marker}, on ${day}.`);

// %%
display(timeSeries(epochs.map(({ time, ranges }) => ({ time: time.iso(), ...dopOf(ranges) })), {
  title: `Dilution of precision at ${observations.station.marker}`,
  value: ["hdop", "vdop"],
  label: "DOP",
  y: { zero: true },
}));

// %% [markdown]
// ## The error ellipse
//
// DOP treats all ranges alike. With lesson 11's weights the covariance is
// $\mathbf P = (\mathbf G^T \mathbf R^{-1} \mathbf G)^{-1}$, and the roots of its diagonal are the
// **formal errors**: what the errors would be if $\mathbf R$ were the truth.
//
// Where $p_{en}$ is not zero, east and north tend to err together, and the ellipse is tilted. The squares
// of its half axes $a$ and $b$, and the azimuth $A$ of the long one, are
//
// $$ a^2, b^2 = \frac{p_{ee} + p_{nn}}{2} \pm \sqrt{\left(\frac{p_{ee} - p_{nn}}{2}\right)^2 + p_{en}^2},
// \qquad \tan 2A = \frac{2\,p_{en}}{p_{nn} - p_{ee}} $$

// %%
const fits = epochs.map(({ ranges }) =>
  leastSquares({
    design: geometryMatrix(ranges),
    observed: ranges.map(({ code, position }) => code - distance(position, site.position)),
    noise: ranges.map(({ elevation }) =>
      exponentialRangeSigma(elevation, { floor: 0.9, excess: 2 }) ** 2
    ),
  })
);
// The mean covariance of east, north and up, over all epochs.
const P = [0, 1, 2].map((i) =>
  [0, 1, 2].map((k) => summarize(fits.map(({ covariance }) => covariance[i][k])).mean)
);
const [[ee, en], [, nn], [, , uu]] = P;
const middle = (ee + nn) / 2, split = Math.hypot((ee - nn) / 2, en);
const formal = {
  major: Math.sqrt(middle + split),
  minor: Math.sqrt(middle - split),
  azimuth: modulo(Math.atan2(2 * en, nn - ee) / 2, Math.PI),
  horizontal: Math.sqrt(ee + nn),
  up: Math.sqrt(uu),
};
const earthFixed = multiplyMatrices(transposeMatrix(site.axes), P, site.axes);
check("The error ellipse", formal, formalErrors(earthFixed, site), 1e-6);

// %% [markdown]
// Here it is over the errors that really occurred. If those were normal, with the bell curve's spread,
// an ellipse of $k$ times these axes would hold the share $1 - e^{-k^2/2}$ of them. That is only 39% for
// $k = 1$, and 95% takes $k = 2.45$. Try both: a promise can be kept at one size by luck.

// %%
const errors = fits.map(({ state: [east, north, up] }): Vec3 => [east, north, up]);
const inverse = invertPositiveDefinite([[ee, en], [en, nn]]);
const sizes = errors.map(([e, n]) => applyMatrix([[e, n]], applyMatrix(inverse, [e, n]))[0] ** 0.5);
const reach = 4 * formal.major;
explore({ k: { value: 2.45, min: 0.2, max: 4, step: 0.05, label: "Size k" } }, ({ k }) => {
  const inside = 100 * sizes.filter((size) => size <= k).length / sizes.length;
  const promised = 100 * (1 - Math.exp(-k * k / 2));
  return [
    drawing({
      ...{ title: "Horizontal errors and the formal ellipse", axes: ["East (m)", "North (m)"] },
      ...{ x: [-reach, reach], y: [-reach, reach] },
      marks: [
        Plot.dot(errors, { fill: PALETTE[0], r: 2, clip: true }),
        draw.ellipse([0, 0], { covariance: P, sigmas: k }, { color: "red" }),
      ],
    }),
    md`It promises ${promised.toFixed(0)}% and holds **${inside.toFixed(0)}%**.`,
  ];
});
display(md`The true position, at the centre, comes from ${source}.`);

// %% [markdown]
// A formal error is only as good as our guess of $\mathbf R$. And a cloud that lies off the centre has a
// **bias**, an error that lasts, such as what Klobuchar's model leaves of the ionosphere. No covariance
// knows about that.
//
// **Exercise 2.** A ship in a channel cares about one direction only. The error along the azimuth $A$ is
// $e \sin A + n \cos A$. Complete `sigmaAlong`, which gives its standard deviation in metres.

// %%
// deno-lint-ignore no-unused-vars
function sigmaAlong(pee: number, pen: number, pnn: number, azimuth: number): number {
  return NaN; // The covariances are in m², and the azimuth is in radians.
}

// %%
exercise({
  name: "Exercise 2",
  answer: sigmaAlong,
  inputs: [[4, 0, 1, 0], [4, 1.5, 1, 0.8], [2, -1, 3, 2]],
  expected: (pee, pen, pnn, A) =>
    Math.sqrt(pee * Math.sin(A) ** 2 + pen * Math.sin(2 * A) + pnn * Math.cos(A) ** 2),
  unit: "m",
  tolerance: 1e-6,
  hint: "Square that error and take the mean of each term. The mean of e·n is pen.",
  mistakes: [{
    answer: (pee, _, pnn, A) => Math.sqrt(pee * Math.sin(A) ** 2 + pnn * Math.cos(A) ** 2),
    why: "The square has a cross term too.",
  }],
  solution: md`$\sqrt{p_{ee} \sin^2 A + 2\,p_{en} \sin A \cos A + p_{nn} \cos^2 A}$.`,
});

// %% [markdown]
// ## Measured accuracy
//
// Where the truth is known we can measure the errors, and "accurate to a metre" can then mean any of these:
//
// - the **root mean square** (RMS), $\sqrt{\frac1n \sum d_i^2}$, of horizontal, vertical or 3D errors $d_i$;
// - **2drms**, which is twice the horizontal RMS;
// - the error that half of the positions stay within: **CEP** on the map and **SEP** in space, for
//   circular and spherical error probable;
// - the error that 95% stay within.

// %%
const rms = (list: number[]) => Math.sqrt(list.reduce((sum, d) => sum + d * d, 0) / list.length);
function within(list: number[], share: number): number {
  const sorted = list.toSorted((a, b) => a - b), at = share * (list.length - 1);
  const below = sorted[Math.floor(at)], above = sorted[Math.ceil(at)];
  return below + (at % 1) * (above - below);
}
const onMap = errors.map(([east, north]) => Math.hypot(east, north)), inSpace = errors.map(norm);
const measured = {
  rmsHorizontal: rms(onMap),
  rmsVertical: rms(errors.map(([, , up]) => up)),
  rms3d: rms(inSpace),
  twoDrms: 2 * rms(onMap),
  cep: within(onMap, 0.5),
  sep: within(inSpace, 0.5),
  p95Horizontal: within(onMap, 0.95),
};
const positions = errors.map((error) => site.fromLocal(error));
check("Each measure of accuracy", measured, measuredAccuracy(positions, site), 1e-6);
result("accuracy", [
  { measure: "Horizontal RMS", measured: measured.rmsHorizontal, formal: formal.horizontal },
  { measure: "Vertical RMS", measured: measured.rmsVertical, formal: formal.up },
  { measure: "3D RMS", measured: measured.rms3d, formal: Math.sqrt(ee + nn + uu) },
  { measure: "2drms", measured: measured.twoDrms, formal: 2 * formal.horizontal },
  { measure: "CEP", measured: measured.cep, formal: null },
  { measure: "SEP", measured: measured.sep, formal: null },
  { measure: "Horizontal, 95%", measured: measured.p95Horizontal, formal: null },
], { caption: "One set of errors, measured in many ways (m)", digits: 2, key: true });

// %% [markdown]
// So always ask which is meant. The book's rules for converting between them, which
// [lesson 11](11-least-squares.ipynb) tests at its end, assume errors without a bias.
//
// **Exercise 3.** Five positions are 0.4, 0.6, 0.9, 1.1 and 5.0 m from the truth on the map. The maker
// quotes their CEP, and a rival quotes their 2drms. How many times larger is the rival's figure?

// %%
exercise({
  name: "Exercise 3",
  answer: null,
  expected: 2 * rms([0.4, 0.6, 0.9, 1.1, 5]) / 0.9,
  tolerance: 0.1,
  hint: "One measure ignores how bad the worst position is, and the other is ruled by it.",
  mistakes: [
    { answer: 2.61, why: "The 2 in 2drms means twice, not two dimensions." },
    { answer: 3.56, why: "Square the errors before you take their mean." },
  ],
  solution: md`The CEP is the middle error, 0.9 m. The RMS is 2.35 m, and $4.69 / 0.9 = 5.2$.`,
});

// %% [markdown]
// So far each epoch has stood alone. [Lesson 11c](11c-kalman-filter.ipynb) gives the receiver a memory.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 6.39–43 | Formal errors | `formalErrors` | worked by hand | The error ellipse |
// | 6.44–51 | Dilution of precision | `dilutionOfPrecision` | worked by hand | Each DOP |
// | 6.52–54 | Measured accuracy | `measuredAccuracy` | worked by hand | Each measure of accuracy |
