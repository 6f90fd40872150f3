// %% [markdown]
// # Lesson 13: Integer ambiguities
//
// A carrier phase is a range good to millimetres, plus an unknown number of whole cycles, its **ambiguity**. *If we could
// find that integer, one epoch would give a position to a centimetre. How is it found?*
//
// The lesson follows section 6.3 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS Data
// Processing*, volume I. Its real data are a minute of two receivers in Japan, whose positions are known. The sample's
// two (`--data sample`) are **synthetic**: they were simulated, so even the true integers are known, and fill
// the column `truth` below.

// %%
import {
  allCarrierSeries,
  type CarrierSeries,
  chart,
  check,
  DataError,
  display,
  distance,
  doubleDifference,
  draw,
  drawing,
  exercise,
  explore,
  fixThreeCarriers,
  fixTwoCarriers,
  ionosphereFreeBias,
  longestArc,
  md,
  narrowLaneAmbiguity,
  parameters,
  phaseArcs,
  Plot,
  result,
  SAMPLE_STATIONS,
  selectSats,
  separatePhaseBiases,
  ShortBaseline,
  SPEED_OF_LIGHT,
  studyData,
  summarize,
  timeSeries,
  toTable,
  type Vec3,
} from "orbitbook";

const settings = parameters({
  ionosphere: {
    value: 0,
    label: "Error of the assumed double-differenced ionosphere (m)",
    min: -2,
    max: 2,
  },
  carriers: { value: 2, label: "Frequencies used for the baseline", choices: [1, 2, 3] },
  sats: { value: "G,E", label: "Constellations used for the baseline", choices: ["G", "E", "G,E"] },
  minRatio: { value: 3, label: "Least ratio at which a fix is accepted", min: 1, max: 100 },
});

// %% [markdown]
// The phase is a ruler with fine marks and no numbers: the range is at one of the vertical lines, a wavelength apart. The
// code has numbers, but it is blurred. Taking the line nearest to the code is right only when the code falls in the shaded
// part. Start at a carrier's 19 cm, and lengthen the wave.

// %%
explore({
  wavelength: { value: 0.19, min: 0.1, max: 10, log: true, label: "Wavelength (m)" },
  sigma: { value: 0.4, min: 0.05, max: 1, label: "Noise of the code (m)" },
}, ({ wavelength, sigma }) => {
  const bell = (x: number) => Math.exp(-0.5 * (x / sigma) ** 2),
    half = Math.min(wavelength / 2, 4 * sigma);
  const inside = Array.from({ length: 200 }, (_, k) => half * (k - 99.5) / 100);
  const chance = inside.reduce((sum, x) => sum + bell(x), 0) * half / 100 /
    (sigma * Math.sqrt(2 * Math.PI));
  const lines = Array.from({ length: 41 }, (_, k) => (k - 20) * wavelength).filter((x) =>
    Math.abs(x) <= 2
  );
  return [
    chart({
      ...{ title: "Which mark is the true range?", height: 260 },
      x: { label: "Distance from the true range (m)", domain: [-2, 2] },
      y: { axis: null, domain: [0, 1.15] },
      marks: [
        Plot.ruleX(lines, { strokeOpacity: 0.4 }),
        draw.line([[-half, 0], ...inside.map((x) => [x, bell(x)]), [half, 0]], {
          fill: 0.4,
          color: "blue",
        }),
        draw.curve((x) => [x, bell(x)], [-2, 2], { color: "blue", steps: 300 }),
      ],
    }),
    md`Rounding picks the right one **${(100 * chance).toFixed(0)}%** of the time.`,
  ];
}, { lead: true, fromData: false });

// %%
const data = await studyData({
  dataset: "receivers/baseline-2021-078",
  needs: ["observations", "broadcast"],
  systems: ["G", "E"],
});
const [date] = data.chooseDays(["observations", "broadcast"], "G,E");
const [base, rover] = data.baseAndRover();
const [baseTruth, roverTruth] = [base, rover].map(({ station }) =>
  data.synthetic ? SAMPLE_STATIONS.find(({ marker }) => marker === station.marker) : undefined
);
// The real pair's positions, as cssrlib gives them with these files.
const [knownBase, knownRover]: (Vec3 | undefined)[] =
  date === "2021-03-19" && base.files[0] === "3034078M1.21O" && rover.name === "SEPT"
    ? [[-3959400.631, 3385704.533, 3667523.111], [-3962108.673, 3381309.574, 3668678.638]]
    : [baseTruth?.position, roverTruth?.position];
const basePosition = knownBase ?? data.knownSite(base).site.position;
const length = distance(basePosition, rover.station.approximatePosition ?? basePosition);
// Galileo's E1, E5b and E5a. The satellites that both receivers see longest come first.
const [atBase, atRover] = [base, rover].map((receiver) =>
  allCarrierSeries(receiver, { sats: selectSats(receiver.sats, "E"), bands: [1, 7, 5] }).series
);
const shared = atRover.flatMap((here) =>
  atBase.filter(({ sat }) => sat === here.sat).map((there) => {
    const times = new Set(Array.from(there.epochs, String));
    return {
      sat: here.sat,
      here,
      there,
      epochs: here.epochs.filter((time) => times.has(`${time}`)).length,
    };
  })
).filter(({ epochs }) => epochs > 0).sort((a, b) => b.epochs - a.epochs);
if (shared.length < 2) {
  throw new DataError("The receivers must share two Galileo satellites on three frequencies.");
}
const [reference, other] = shared;
const trueCycles = (band: number) => {
  const single = (sat: string) =>
    (roverTruth?.ambiguity(sat, band) ?? NaN) - (baseTruth?.ambiguity(sat, band) ?? NaN);
  return single(other.sat) - single(reference.sat);
};

// %% [markdown]
// ## Making it an integer
//
// There is a catch. Each satellite and each receiver adds its clock's error to the phase, and a fraction of a cycle from its
// electronics. So the unknown part of one phase is no whole number of wavelengths $\lambda$: it is $\lambda N + b_{rcv} + b^{sat}$.
//
// Take a second receiver, a **base** at a known place; ours is the **rover**, and the line between them the **baseline**.
// Subtract the two, and whatever the satellite adds cancels. Do the same for a **reference** satellite and subtract again,
// and whatever the receivers add cancels too. This is the **double difference**:
//
// $$ \nabla\Delta\Phi = (\Phi_\text{rover}^\text{sat} - \Phi_\text{base}^\text{sat}) -
// (\Phi_\text{rover}^\text{ref} - \Phi_\text{base}^\text{ref}) $$

// %%
explore({
  ofSat: { value: 0.3, min: 0, max: 1, step: 0.05, label: "Added by the satellite (cycles)" },
  ofRover: { value: 0.45, min: 0, max: 1, step: 0.05, label: "Added by the rover (cycles)" },
}, ({ ofSat, ofRover }) => {
  const cycles = [17 + ofSat + ofRover, 4 + ofSat, 8 + ofRover, 1], [a, b, c, d] = cycles;
  const ends = [[[9, 0], [8, 5]], [[1, 0], [8, 5]], [[9, 0], [2, 5]], [[1, 0], [2, 5]]];
  return [
    drawing({
      ...{
        title: "The unknown parts of four phases (cycles)",
        x: [-1, 11],
        y: [-1, 6],
        height: 300,
      },
      marks: [
        ...ends.flatMap(([from, to], k) => {
          const color = k < 2 ? "blue" : "orange", at = from.map((x, n) => 0.7 * x + 0.3 * to[n]);
          return [
            draw.line([from, to], { color }),
            draw.point(at, { color, label: cycles[k].toFixed(2) }),
          ];
        }),
        draw.point([1, 0], { shape: "receiver", label: "Base", side: "below" }),
        draw.point([9, 0], { shape: "receiver", label: "Rover", side: "below" }),
        draw.point([2, 5], { shape: "satellite", label: "Reference", side: "above" }),
        draw.point([8, 5], { shape: "satellite", label: "Satellite", side: "above" }),
      ],
    }),
    md`Rover less base is ${(a - b).toFixed(2)} for the satellite and ${
      (c - d).toFixed(2)
    } for the reference.
    They differ by **${(a - b - (c - d)).toFixed(2)}**.`,
  ];
}, { fromData: false });

// %% [markdown]
// Now with measurements, on Galileo's carriers E1, E5b and E5a, which we number 1, 2 and 3.
// We do one epoch by hand, and let the library do the whole **arc**,
// the time for which no phase slips.

// %%
const series = doubleDifference([other.here, reference.here], [other.there, reference.there]);
const arc = longestArc(phaseArcs(series)), time = series.epochs.at(arc.start);
const phaseOf = ({ epochs, carriers }: CarrierSeries) =>
  carriers[0].phase[[...epochs].findIndex((epoch) => Math.abs(epoch.since(time)) < 0.01)];
const twice = (phaseOf(other.here) - phaseOf(other.there)) -
  (phaseOf(reference.here) - phaseOf(reference.there));
check("The double difference", twice, series.carriers[0].phase[arc.start], 1e-6);
display(
  md`Rover ${rover.name} is ${(length / 1000).toFixed(1)} km from base ${base.name}.
  We follow ${other.sat} less ${reference.sat} for ${arc.end - arc.start} epochs.`,
);

// %% [markdown]
// **Exercise 1.** Each of the four phases has 2 mm of noise, independent of the others'. How many millimetres has their
// double difference?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: Math.hypot(2, 2, 2, 2),
  unit: "mm",
  tolerance: 0.1,
  hint: "Independent errors add as variances, whatever their signs.",
  mistakes: [
    { answer: 8, why: "Add the squares, not the errors." },
    { answer: 2 * Math.SQRT2, why: "That is a single difference, of two phases." },
  ],
  solution:
    md`$\sqrt{4 \times 2^2} = 4$ mm. Differencing removes what is shared, and doubles what is not.`,
});

// %% [markdown]
// ## From long wavelengths to short
//
// The code $R$ is too rough to count cycles of 19 cm. But two carriers beat against each other (lesson 6b). For E1 and E5b that
// **wide lane** has a wavelength $\lambda_W = c/(f_1 - f_2)$ of 81 cm, and the ambiguity $N_W = N_1 - N_2$.
// Subtract a weighted mean of the two codes
// that has the same range and ionosphere, and only $N_W$ and noise are left. Its real-valued estimate is called a **float**,
// and to round it, written $[\ ]$, is to **fix** it:
//
// $$ N_W = \left[\frac1{\lambda_W}\left(\frac{f_1\Phi_1 - f_2\Phi_2}{f_1 - f_2} - \frac{f_1 R_1 + f_2 R_2}{f_1 + f_2}\right)\right] $$
//
// Next, $\Phi_1 - \Phi_2 = \lambda_1 N_1 - \lambda_2 N_2 + I$ holds no range, only the ionosphere $I$. On a short baseline both
// receivers look through the same ionosphere, so $I \approx 0$. With $N_2 = N_1 - N_W$:
//
// $$ N_1 = \left[\frac{\Phi_1 - \Phi_2 - I - \lambda_2 N_W}{\lambda_1 - \lambda_2}\right] $$

// %%
type Carrier = CarrierSeries["carriers"][number];
const c = SPEED_OF_LIGHT, [one, two, three] = series.carriers, I = settings.ionosphere;
const f1 = one.frequency, f2 = two.frequency, f3 = three.frequency;
const mean = (values: Float64Array, { start, end } = arc) =>
  summarize(values.slice(start, end)).mean;

/** Metres, at each epoch. */
const lanePhase = ({ frequency: f, phase }: Carrier, b: Carrier) =>
  phase.map((_, k) => (f * phase[k] - b.frequency * b.phase[k]) / (f - b.frequency));
/** Cycles, at each epoch. */
function laneFromCode(a: Carrier, b: Carrier): Float64Array {
  const f = a.frequency, g = b.frequency;
  return lanePhase(a, b).map((phase, k) =>
    (phase - (f * a.code[k] + g * b.code[k]) / (f + g)) * (f - g) / c
  );
}

const wideFloat = mean(laneFromCode(one, two)), wide = Math.round(wideFloat);
const firstFloat = (mean(one.phase) - mean(two.phase) - I - c / f2 * wide) / (c / f1 - c / f2);

const { wideLane, first } = fixTwoCarriers(series, { arc, ionosphere: I }), last = arc.end - 1;
check("The wide lane", wideFloat, wideLane.float[last], 1e-3);
check("The first carrier", firstFloat, first.float[last], 1e-3);
const kind = { data: data.synthetic ? "synthetic" : "real" };
result("integers", [
  {
    lane: "wide",
    by_hand: wideFloat,
    library: wideLane.fixed[last],
    truth: trueCycles(1) - trueCycles(7),
    ...kind,
  },
  {
    lane: "first carrier",
    by_hand: firstFloat,
    library: first.fixed[last],
    truth: trueCycles(1),
    ...kind,
  },
], { caption: `Ambiguities of ${series.sat} (cycles)`, digits: { by_hand: 3 }, key: true });
const short = length < 20e3;
if (!short) {
  display(
    md`The ionosphere does not cancel over this baseline, so the first carrier's value means nothing.`,
  );
}

// %% [markdown]
// **Exercise 2.** E1's wavelength is 19.03 cm and E5b's 24.83 cm. How large an error in $I$, in centimetres, makes a float
// $N_1$ that was exactly an integer round wrongly? Then try it with the setting `ionosphere`, which is in metres.

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: (24.83 - 19.03) / 2,
  unit: "cm",
  tolerance: 0.1,
  hint: "How far does the float move for each centimetre of I, and how far may it move?",
  mistakes: [
    { answer: 5.8, why: "That moves it a whole cycle. Rounding fails sooner." },
    { answer: 19.03 / 2, why: "The equation divides by the difference of the wavelengths." },
  ],
  solution:
    md`Half a cycle of $\lambda_2 - \lambda_1$, or 2.9 cm. This is what keeps baselines short.`,
});

// %% [markdown]
// ## A third carrier
//
// That took a mean over the whole arc. E5b and E5a are so close that they make an **extra-wide lane** of 9.8 m, which the
// code fixes at once. That lane is then a range with no ambiguity, and can take the code's place in fixing the wide lane:
//
// $$ N_W = \left[\frac{\Phi_W - (\Phi_{EW} - \lambda_{EW} N_{EW} - 0.63\,I)}{\lambda_W}\right] $$
//
// $\Phi_W$ and $\Phi_{EW}$ are the lanes' phases, and the factor of $I$ is how much more of the ionosphere the second holds.
// Here each epoch stands alone. Rounding is right while a curve stays between the dashed lines.

// %%
const extraWide = laneFromCode(two, three), widePhase = lanePhase(one, two);
const factor = (f1 / f3 - 1) * f1 * f2 / (f1 ** 2 - f2 ** 2);
const fromExtraWide = lanePhase(two, three).map((phase, k) => {
  const range = phase - c / (f2 - f3) * Math.round(extraWide[k]) - factor * I;
  return (widePhase[k] - range) * (f1 - f2) / c;
});
const library = fixThreeCarriers(series, { average: false, ionosphere: I });
check("The wide lane from the extra-wide", fromExtraWide, library.wideLane.float, 1e-3);

const less = (cycles: Float64Array, whole: number) => cycles.map((value) => value - whole);
const lanes = {
  "wide lane, from the code": less(laneFromCode(one, two), wide),
  "wide lane, from the extra-wide": less(fromExtraWide, wide),
  "extra-wide lane": less(extraWide, Math.round(mean(extraWide))),
};
display(
  timeSeries(
    toTable({ epochs: series.epochs, sats: [series.sat], columns: lanes }).slice(
      arc.start,
      arc.end,
    ),
    {
      title: "Single-epoch ambiguities, less the integer of the whole arc",
      value: Object.keys(lanes),
      label: "Cycles",
      marks: [Plot.ruleY([-0.5, 0.5], { strokeDasharray: "4 3" })],
    },
  ),
);
result(
  "lanes",
  Object.entries(lanes).map(([lane, cycles]) => ({
    lane,
    rms: Math.sqrt(mean(cycles.map((error) => error ** 2))),
    right_percent: 100 * mean(cycles.map((error) => Number(Math.abs(error) < 0.5))),
    ...kind,
  })),
  { caption: "Error (cycles), and the epochs that round correctly", digits: 2, key: true },
);

// %% [markdown]
// The third carrier is not free. Dividing by the small $f_2 - f_3$ magnifies the phases' noise, so with good codes it may
// gain nothing.
//
// **Exercise 3.** Two phases, on the frequencies `f` and `g`, have the same independent noise. Write the function that says
// how many times as noisy their lane's phase is.

// %%
function laneNoise(_f: number, _g: number): number {
  // The frequencies are in MHz, and f is the higher.
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: laneNoise,
  inputs: [[1575.42, 1207.14], [1207.14, 1176.45]],
  expected: (f, g) => Math.hypot(f, g) / (f - g),
  tolerance: 0.01,
  hint: "The lane is one number times the first phase, less another times the second.",
  mistakes: [{ answer: (f, g) => (f + g) / (f - g), why: "Independent errors add as squares." }],
  solution: md`It is $\sqrt{f^2 + g^2}/(f - g)$: 5.4 for the wide lane, and 55 for the extra-wide.`,
});

// %% [markdown]
// ## Far from the base
//
// On a long baseline $I$ does not cancel, so we use the ionosphere-free phase. A filter like lesson 12's estimates its
// unknown part $B_C = \lambda_N\,(N_1 + N_W \lambda_W/\lambda_2)$, and we solve that for $N_1$. But the **narrow lane**
// $\lambda_N = c/(f_1 + f_2)$ is only 11 cm, so the filter needs most of an hour. The mean of phase less code stands in
// for it here. That keeps the codes' errors, about tripled, so over a short arc it can miss by many cycles.

// %%
const gap = ({ phase, code }: Carrier) => mean(phase) - mean(code);
const bias = (f1 ** 2 * gap(one) - f2 ** 2 * gap(two)) / (f1 ** 2 - f2 ** 2);
const narrowLane = c / (f1 + f2), fromWide = wide * f2 / (f1 - f2);
const narrow = bias / narrowLane - fromWide;
const fixedBias = narrowLane * (Math.round(narrow) + fromWide);
check("The narrow lane", narrow, narrowLaneAmbiguity(bias, wide, f1, f2), 1e-3);
check("The fixed bias", fixedBias, ionosphereFreeBias(Math.round(narrow), wide, f1, f2), 1e-4);
display(
  md`This way the float $N_1$ is **${narrow.toFixed(2)}**, against ${firstFloat.toFixed(2)} above.
  The gap is ${(narrowLane * Math.abs(narrow - firstFloat)).toFixed(2)} m of $B_C$.`,
);

// %% [markdown]
// ## Without a base
//
// The fractions $b$ belong to satellites and receivers, not to the links between them. So a network can estimate each
// satellite's and publish it, and a lone receiver can then fix its own, **undifferenced**, ambiguities. Our network has two
// stations. Only sums of fractions can be known, so we call the base's zero. We then find the satellites' and the
// rover's in turn, until they settle. Fractions are averaged as angles, since 0.49 and −0.49 are neighbours.

// %%
const wideLaneOf = (one: CarrierSeries) =>
  mean(laneFromCode(one.carriers[0], one.carriers[1]), longestArc(phaseArcs(one)));
const floats = shared.filter(({ epochs }) => epochs >= reference.epochs / 4)
  .map(({ sat, here, there }) => ({ sat, base: wideLaneOf(there), rover: wideLaneOf(here) }));

function fraction(cycles: number[]): number {
  const sum = (wave: (angle: number) => number) =>
    cycles.reduce((sum, x) => sum + wave(2 * Math.PI * x), 0);
  return Math.atan2(sum(Math.sin), sum(Math.cos)) / (2 * Math.PI);
}
let ofSats = floats.map(({ base }) => fraction([base])), ofRover = 0;
for (let pass = 0; pass < 20; pass++) {
  ofRover = fraction(floats.map(({ rover }, k) => rover - ofSats[k]));
  ofSats = floats.map(({ base, rover }) => fraction([base, rover - ofRover]));
}

const biases = separatePhaseBiases(
  (["base", "rover"] as const).flatMap((receiver) =>
    floats.map((row) => ({ receiver, sat: row.sat, cycles: row[receiver] }))
  ),
);
check("Each fraction", [ofRover, ...ofSats], [
  biases.receivers.get("rover"),
  ...biases.sats.values(),
], 1e-3);
display(
  floats.map(({ sat, rover }, k) => (
    {
      sat,
      float: rover,
      "satellite's": ofSats[k],
      "rover's": ofRover,
      left: rover - ofSats[k] - ofRover,
    }
  )),
  { caption: "The rover's undifferenced wide lanes, less both fractions (cycles)", digits: 2 },
);

// %% [markdown]
// What is left is near an integer, though with two stations that is partly by construction. The narrow lane would still be
// slow. In the book's **Fast PPP** the network also sends an accurate ionosphere, which ties $B_C$ to the quick wide lane. It
// reports 10 cm within five minutes. The book says that the method is patented, so Orbitbook does not implement it.
//
// ## The reward
//
// **Real-time kinematic** (RTK) positioning solves for the rover and all the float ambiguities at each epoch, fixes them
// together, and solves again with the integers held. A fix is accepted when the second-best integers fit `minRatio` times
// worse than the best (the **ratio test**), and the measurements were strong enough to tell. Here the library does it.

// %%
if (short) {
  const { sats, carriers: bands, minRatio } = settings;
  const baseline = new ShortBaseline(rover, base, basePosition, data.broadcastOrbits(), {
    sats,
    bands,
    minRatio,
  });
  const tried = rover.epochs.filter((_, k) => k % Math.ceil(rover.epochs.length / 60) === 0);
  const fixes = Array.from(tried, (time) => baseline.solve(time)).filter((fix) => fix !== null);
  const [surest] = fixes.toSorted((a, b) => b.ratio - a.ratio);
  if (!surest) throw new DataError("No epoch has enough common satellites for a baseline.");
  const truth = knownRover ?? surest.fixed ?? surest.float;
  const fixed = fixes.flatMap(({ fixed }) => fixed ? distance(fixed, truth) : []);
  result("baseline", [{
    epochs: tried.length,
    accepted: fixed.length,
    off_by_10_cm: fixed.filter((error) => error > 0.1).length,
    float_rms: summarize(fixes.map(({ float }) => distance(float, truth))).rms,
    fixed_rms: summarize(fixed).rms,
    ...kind,
  }], {
    caption: `Single-epoch fixes, and 3D errors against ${
      knownRover ? "the known position" : "the surest fix"
    } (m)`,
    digits: { float_rms: 3, fixed_rms: 3 },
    key: true,
  });
} else {
  display(md`This baseline is too long for the ionosphere to cancel, so no position is fixed.`);
}

// %% [markdown]
// Set `carriers` to 1 and `sats` to `G`, with `minRatio` at 3 and at 1, which accepts every fix: what do the tests buy, and cost?
// The [`baseline`](../tools/baseline.ipynb) tool does all this for your own two receivers. Next,
// [lesson 13b](13b-lambda.ipynb) works that fixing and the ratio test by hand.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 6.60–61 | Double differences | `doubleDifference`, `singleDifference`, `doubleDifferenceCovariance` | worked by hand | The double difference |
// | 6.62, 6.65–66 | Two-carrier fixing | `fixTwoCarriers` | worked by hand | The wide lane; The first carrier |
// | 6.63–64 | Narrow-lane fixing | `narrowLaneAmbiguity`, `ionosphereFreeBias` | worked by hand | The narrow lane; The fixed bias |
// | 6.67–71 | Three-carrier fixing | `fixThreeCarriers` | worked by hand | The wide lane from the extra-wide |
// | 6.72–73 | Undifferenced fixing | `separatePhaseBiases` | worked by hand | Each fraction |
// | §6.3.1.1 | RTK | `ShortBaseline` | called | |
// | 6.74 | Fast PPP | | explained | |
