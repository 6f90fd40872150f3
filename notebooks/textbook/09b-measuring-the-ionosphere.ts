// %% [markdown]
// # Lesson 9b: Measuring the ionosphere
//
// Two frequencies are delayed by different amounts, so their difference should count the electrons along
// a ray. *How does a receiver turn that into a number that can be trusted?*
//
// It has two such differences, and each has a flaw. That of the codes is noisy. That of the carrier phases
// is smooth, but off by an unknown constant. Slide the smooth curve of this made-up pass until it fits.

// %%
import {
  broadcastGroupDelay,
  bySatellite,
  carrierSeries,
  chart,
  check,
  display,
  draw,
  exercise,
  explore,
  levelledSlantTec,
  md,
  parameters,
  phaseArcs,
  piercePoint,
  Plot,
  result,
  separateCodeBiases,
  slantTecSamples,
  studyData,
  summarize,
} from "orbitbook";

const settings = parameters({
  shellKm: { value: 450, label: "Height of the thin shell (km)", min: 100, max: 2000 },
});

// %%
const madeUp = Array.from({ length: 120 }, (_, k) => {
  const hours = k / 30, smooth = 20 + 5 * (hours - 2.2) ** 2;
  return { hours, phase: smooth - 17, code: smooth + 5 * Math.sin(k * k) };
});
explore(
  { shift: { value: 0, min: 0, max: 30, step: 0.1, label: "Add to the phases (TEC units)" } },
  ({ shift }) => {
    const { rms } = summarize(madeUp.map(({ code, phase }) => code - phase - shift));
    return [
      chart({
        title: "Levelling a synthetic pass",
        x: { label: "Time (h)" },
        y: { label: "Electron content (TEC units)", domain: [0, 60], grid: true },
        marks: [
          Plot.dot(madeUp, { x: "hours", y: "code", r: 2, fill: "grey" }),
          draw.line(madeUp.map(({ hours, phase }) => [hours, phase + shift]), {
            color: "blue",
            width: 2,
            label: "Phases",
          }),
        ],
      }),
      md`The codes (dots) lie **${rms.toFixed(2)} TEC units** RMS from the curve.`,
    ];
  },
  { lead: true, fromData: false },
);

// %% [markdown]
// The lesson follows section 4.1.1.3.3 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS
// Data Processing*, volume I. We take the pass that climbs highest in a station's data.

// %%
const data = await studyData({
  dataset: "day-2023-001",
  needs: ["observations", "broadcast"],
  systems: ["G"],
  station: "NIST00USA",
});
data.chooseDays(["observations", "broadcast"], "G");
const observations = data.observations(), orbits = data.broadcastOrbits();
const { site } = data.knownSite(observations), shellHeight = 1000 * settings.shellKm;
const samples = slantTecSamples(observations, orbits, site, { sats: "G" });
const separated = separateCodeBiases(samples, site.geodetic, shellHeight);
const top = samples.reduce((a, b) => b.elevation > a.elevation ? b : a);
const series = carrierSeries(observations, top.sat), { epochs } = series;
const arc = phaseArcs(series).findLast(({ start }) => top.time.since(epochs.at(start)) >= 0)!;
const rows = Array.from({ length: arc.end - arc.start }, (_, k) => arc.start + k);
const pass = samples.filter(({ sat, time }) =>
  sat === top.sat && time.since(epochs.at(arc.start)) >= 0 &&
  time.since(epochs.at(arc.end - 1)) <= 0
);
display(md`At ${observations.station.marker} that is ${top.sat}, around ${top.time}.`);

// %% [markdown]
// ## Levelling
//
// Distance, clocks and air are the same on both frequencies, and cancel in a difference. By lesson 9, one
// TEC unit of the ray's content $S$ leaves $k = 40.3 \times 10^{16}\,(1/f_2^2 - 1/f_1^2)$ metres. A phase is early where a code is
// late, so we subtract the phases $\Phi$ the other way round from the codes $R$:
//
// $$ R_2 - R_1 = k\,S + \text{noise}, \qquad \Phi_1 - \Phi_2 = k\,S + \text{constant} $$
//
// The constant holds throughout an **arc**, a stretch with no cycle slip (lesson 7c). The shift that fits
// best is the mean gap between the two, and adding it is the **levelling** of lesson 6.

// %%
const [first, second] = series.carriers;
const k = 40.3e16 * (1 / second.frequency ** 2 - 1 / first.frequency ** 2);
const codes = rows.map((row) => (second.code[row] - first.code[row]) / k);
const phases = rows.map((row) => (first.phase[row] - second.phase[row]) / k);
const gap = codes.reduce((sum, code, n) => sum + code - phases[n], 0) / rows.length;
const levelled = phases.map((phase) => phase + gap);
check("The levelled content", levelled, levelledSlantTec(series).slice(arc.start, arc.end), 1e-5);
const hours = rows.map((row) => epochs.at(row).since(top.time) / 3600);
display(chart({
  title: `One pass of ${top.sat}: the codes, and the levelled phases`,
  x: { label: "Time from the top of the pass (h)" },
  y: { label: "S (TEC units)", grid: true },
  marks: [
    Plot.dot(hours, { x: hours, y: codes, r: 1.5, fill: "grey" }),
    draw.line(hours.map((hour, n) => [hour, levelled[n]]), { color: "blue", width: 2 }),
  ],
}));

// %% [markdown]
// **Exercise 1.** On L1 and L2, $k$ is 0.105 m. Each code has 0.3 m of independent noise. What error, in
// TEC units, does that leave in the level of an arc of 400 epochs?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 0.3 * Math.SQRT2 / 0.105 / 20,
  unit: "TECU",
  tolerance: 0.01,
  hint: "Variances add in a difference, and a mean divides the variance by the count.",
  mistakes: [
    { answer: 0.3 / 0.105 / 20, why: "The difference has the noise of two codes." },
    { answer: 0.6 / 0.105 / 20, why: "Independent errors add in squares." },
  ],
  solution:
    md`One epoch has $0.3 \sqrt 2 / 0.105$ = 4.04 TEC units, and the mean $\sqrt{400}$ times less: 0.20. Echoes do not average out so well, and real levels are worse.`,
});

// %% [markdown]
// ## The bias that is left
//
// The curve is smooth now, but it may even be negative, which no count of electrons can be. The two codes
// take different times through the electronics of the satellite and of the receiver (lesson 6b). So $S$
// holds a **code bias** $b$, beside the vertical content $V$ times the slant factor $F$ of lesson 9:
//
// $$ S = F\,V + b $$
//
// Geometry tells the two apart, for $F$ changes as the satellite climbs and $b$ does not. Guess a bias, and
// look at the vertical content $(S - b)/F$ that follows. A wrong guess bends the curve in step with the
// elevation, as if the ionosphere knew where our satellite was. The dashed line is $V$ above the station,
// as all satellites together give it.

// %%
const points = pass.map((ray) => ({
  hours: ray.time.since(top.time) / 3600,
  F: piercePoint(site, ray, shellHeight).obliquity,
  S: ray.slantTecu,
}));
const best = separated.biasesTecu.get(top.sat)!; // The library's bias, from all satellites.

// %%
const middle = Math.round(best);
const overhead = pass.map(({ time }, n) => [points[n].hours, separated.verticalTec(time)]);
const level = Math.round(top.slantTecu - best);
explore({
  b: {
    value: middle - 15,
    min: middle - 25,
    max: middle + 25,
    step: 0.5,
    label: "Bias (TEC units)",
  },
}, ({ b }) =>
  chart({
    title: "The vertical content that a guessed bias implies",
    x: { label: "Time from the top of the pass (h)" },
    y: { label: "V (TEC units)", domain: [level - 35, level + 35], grid: true },
    marks: [
      draw.line(overhead, { dashed: true, label: "From all satellites" }),
      draw.line(points.map(({ hours, F, S }) => [hours, (S - b) / F]), {
        color: "blue",
        width: 2,
        label: top.sat,
      }),
    ],
  }));

// %% [markdown]
// **Exercise 2.** A satellite gives $S$ = 12 TEC units overhead, where $F = 1$, and 42 low down, where
// $F = 2.5$. If $V$ is the same for both rays, what is the bias, in TEC units?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: -8,
  unit: "TECU",
  tolerance: 0.1,
  hint: "Two equations, two unknowns.",
  mistakes: [{ answer: 20, why: "That is V." }, {
    answer: 8,
    why: "Mind the sign: S is less than V overhead.",
  }],
  solution: md`Subtracting, $1.5\,V = 30$. So $V = 20$, and $b = 12 - 20 = -8$.`,
});

// %% [markdown]
// ## Fitting the bias
//
// If $V$ were constant, $S$ against $F$ would be a straight line, with the slope $V$ and the intercept $b$.
// The line that fits best has
//
// $$ V = \frac{\sum (F - \bar F)(S - \bar S)}{\sum (F - \bar F)^2}, \qquad b = \bar S - V \bar F $$
//
// where a bar is a mean. The library fits all satellites at once, with a bias for each and a $V$ that
// changes with time and latitude. To hold ours to it, we first give both an ionosphere that really is
// constant: our pass, with $V = 20$ and $b = -30$. Then we try the measurements.

// %%
function fit(points: { F: number; S: number }[]) {
  const meanF = summarize(points.map(({ F }) => F)).mean;
  const meanS = summarize(points.map(({ S }) => S)).mean;
  let across = 0, spread = 0;
  for (const { F, S } of points) {
    across += (F - meanF) * (S - meanS);
    spread += (F - meanF) ** 2;
  }
  const V = across / spread;
  return { V, b: meanS - V * meanF };
}
const calm = (F: number) => 20 * F - 30;
const calmRays = samples.map((ray) => ({
  ...ray,
  slantTecu: calm(piercePoint(site, ray, shellHeight).obliquity),
}));
check(
  "The bias under a constant ionosphere",
  fit(points.map(({ F }) => ({ F, S: calm(F) }))).b,
  separateCodeBiases(calmRays, site.geodetic, shellHeight).biasesTecu.get(top.sat),
  1e-3,
);
display({
  "From this pass, with a constant V": fit(points).b.toFixed(1),
  "From all satellites, with a changing V": best.toFixed(1),
}, { caption: `The measured bias of ${top.sat} (TEC units)` });

// %% [markdown]
// The gap between those two is what the ionosphere's own change during the pass does to a straight line.
//
// ## A check from outside
//
// Each satellite broadcasts its own bias, as the group delay of lesson 8b. Ours also hold the receiver's,
// which is the same for all, so we take the mean out of both. The broadcast ones are for the military
// codes, from which the civil ones differ by decimetres.

// %%
const pairs = [...separated.biasesTecu].flatMap(([sat, tecu]) => {
  const record = orbits.record(sat, samples.find((ray) => ray.sat === sat)!.time)!;
  const broadcast = broadcastGroupDelay(record, 2)! - broadcastGroupDelay(record, 1)!;
  return Number.isFinite(broadcast) ? { sat, estimated: k * tecu, broadcast } : [];
});
const [ours, theirs] = (["estimated", "broadcast"] as const).map((name) =>
  summarize(pairs.map((pair) => pair[name])).mean
);
const biases = pairs.map(({ sat, estimated, broadcast }) => ({
  sat,
  estimated: estimated - ours,
  broadcast: broadcast - theirs,
}));
display(
  bySatellite(biases, {
    title: "Code biases of the satellites",
    value: ["estimated", "broadcast"],
    label: "Second code less first (m)",
  }),
);
result("biases", biases, { caption: "Code biases (m)", digits: 2, rows: 3 });
display(
  md`They agree to **${
    summarize(biases.map((one) => one.estimated - one.broadcast)).rms.toFixed(2)
  } m** RMS.`,
);

// %% [markdown]
// **Exercise 3.** Put it together for a receiver whose biases are known. From $R_2 - R_1$ in metres, the
// bias in that difference in nanoseconds, and the slant factor, give the vertical content in TEC units.

// %%
function verticalContent(_difference: number, _biasNs: number, _F: number): number {
  return NaN; // A nanosecond is 0.2998 m, and k is 0.105 m.
}

// %%
exercise({
  name: "Exercise 3",
  answer: verticalContent,
  inputs: [[4.2, 0, 1], [3, -5, 2], [7.5, 8, 1.4]],
  expected: (difference, biasNs, F) => (difference - 0.2998 * biasNs) / 0.105 / F,
  unit: "TECU",
  tolerance: 0.1,
  hint: "Which of the terms grows as the ray slants?",
  mistakes: [{
    answer: (difference, biasNs, F) => (difference / F - 0.2998 * biasNs) / 0.105,
    why: "Remove the bias before dividing by F.",
  }],
  solution: md`$V = (R_2 - R_1 - 0.2998\,b)/(0.105\,F)$. A bias of 1 ns looks like 2.9 TEC units.`,
});

// %% [markdown]
// All this rests on the thin shell: change `shellKm`, and watch the bias. [Lesson 9c](09c-nequick.ipynb)
// gives the ionosphere its thickness back.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | §4.1.1.3.3 | Levelled electron content | `levelledSlantTec`, `slantTecSamples` | worked by hand | The levelled content |
// | §4.1.1.3.3 | Ionosphere and code biases | `separateCodeBiases` | worked to its leading term | The bias under a constant ionosphere |
