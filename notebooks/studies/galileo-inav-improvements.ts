// %% [markdown]
// # What did Galileo gain from its new I/NAV words?
//
// Paonni et al. (2019, *Improving the performance of Galileo E1-OS by optimizing the I/NAV navigation
// message*) announced three additions to the E1-B message, all of which are now on the air:
//
// 1. a **secondary synchronisation pattern** (SSP), which gives the time without decoding anything;
// 2. **reduced clock and ephemeris data** (CED), a rough orbit in one word instead of four;
// 3. **Reed–Solomon parity**, with which any four of eight words give the full CED.
//
// This notebook measures each one, and holds the paper's forecasts against what the satellites now send.

// %%
import {
  add,
  atLeast,
  atMost,
  chart,
  check,
  claim,
  DataError,
  decodeInav,
  decodeInavSymbols,
  display,
  distance,
  distribution,
  draw,
  drawing,
  encodeInav,
  explore,
  fitReducedCed,
  fromAxes,
  gaussianChannel,
  INAV_CED_WORD_TYPES,
  INAV_SCHEDULE,
  INAV_SECONDARY_SYNC_SYMBOLS,
  INAV_SYMBOL_RATE,
  INAV_WORDS,
  inavCodedHalves,
  type InavPage,
  inavPage,
  inavParityWords,
  inavSymbols,
  isKeplerian,
  keplerianState,
  lineChart,
  md,
  measuredAccuracy,
  near,
  norm,
  numbers,
  orbitAxes,
  parameters,
  Plot,
  publishedTable,
  quantile,
  radians,
  Random,
  recoverInavCed,
  reducedCedEphemeris,
  ReducedCedOrbits,
  result,
  rows,
  scale,
  simulateCed,
  singlePointPositions,
  Site,
  SPEED_OF_LIGHT,
  studyData,
  summarize,
  type Time,
  timeSeries,
  toHex,
  verdicts,
  waitPercentiles,
  where,
} from "orbitbook";

const settings = parameters({
  trials: { value: 200, label: "Trials of each case", min: 20, max: 100_000, integer: true },
  seed: { value: 1, label: "Seed of the random numbers", min: 0, max: 2 ** 31, integer: true },
  cn0: { value: 40.5, label: "C/N0 in line of sight (dB-Hz)", min: 30, max: 60 },
  openMetres: { value: 30, label: "Street: mean open stretch (m)", min: 5, max: 1000 },
  blockedMetres: { value: 20, label: "Street: mean blocked stretch (m)", min: 1, max: 200 },
  blockedDb: { value: -20, label: "Street: direct signal while blocked (dB)", min: -60, max: 0 },
  scatterDb: { value: -20, label: "Street: scattered power (dB)", min: -60, max: -5 },
});
const { trials, seed } = settings, random = new Random(seed), simulated = { fromData: false };
const table = (caption: string, digits?: number) => ({ ...simulated, caption, digits });

// A station's day, and a receiver's log of raw pages, which may be of another day.
const data = await studyData({
  dataset: "day-2020-177",
  companions: ["messages/galileo-live/2026-03-09"],
  needs: ["broadcast", "observations"],
  systems: ["E"],
  station: "ESBC00DNK",
});
const days = data.chooseDays(["observations", "broadcast"], "E");
const observations = data.observations(), { marker } = observations.station;
const broadcast = data.broadcastOrbits({ messages: ["INAV"], unhealthy: "block" });
const logs = data.optional("ubx", "sbf", "message-text", "inav-vectors")
  .filter(({ reduced }) => reduced.length);
// The solver would take E5a first. A receiver without E5b has to use it all the same.
const tracks = new Map([...observations.tracks].map(([sat, track]) => {
  const codes = Object.entries(track.values), hasE5b = codes.some(([code]) => /^C7/.test(code));
  const values = Object.fromEntries(codes.filter(([code]) => !hasE5b || code[1] !== "5"));
  return [sat, { ...track, values }];
}));

// %% [markdown]
// ## The answer
//
// In the open no page is lost, so the schedule alone says how long a receiver waits.

// %%
/** For starts spread over a minute, the seconds until `enough` is true of the word types heard. */
const waits = (enough: (types: Set<number>) => boolean) =>
  Array.from({ length: 3000 }, (_, k) => {
    const start = (k + 0.5) / 50, types = new Set<number>();
    let slot = Math.ceil(start / 2);
    while (!enough(types.add(INAV_SCHEDULE["E1-B"][slot % 30]))) slot++;
    return 2 * (slot + 1) - start;
  });
const anyFour = (types: Set<number>) => types.intersection(new Set(INAV_CED_WORD_TYPES)).size >= 4;
const RECEIVERS = {
  "legacy": (types: Set<number>) => [1, 2, 3, 4].every((type) => types.has(type)),
  "Reed–Solomon": anyFour,
  "reduced or full": (types: Set<number>) => types.has(16) || anyFour(types),
};
const names = Object.keys(RECEIVERS), openSky = Object.values(RECEIVERS).map(waits);

const [before, parity, word16] = openSky.map((seconds) => quantile(seconds, 0.95).toFixed(1));
const findings = md`In the open, 95% of receivers had an ephemeris after ${before} s. With
  Reed–Solomon parity they have it after **${parity} s**, and a reduced one after **${word16} s**.`;
display(findings, { ...simulated, lead: true });
const waited = openSky.flatMap((own, k) => own.map((wait) => ({ receiver: names[k], wait })));
const words = { title: "Time to CED under an open sky: Figure 3", label: "Time to CED (s)" };
const figure = distribution(waited, { ...words, value: "wait", by: "receiver" });
display(figure, { ...simulated, lead: true });

// %% [markdown]
// ## 1. Time from the synchronisation pattern
//
// A phone knows the time to a second or two from its network, but needs it to a fraction of a second. Each
// E1-B page now ends in one of three bytes, in turn. The encoder's last 16 symbols depend on that byte
// alone, so they tell the time modulo 6 s.
//
// Our receiver knows where half pages start, but not which half it is in. That leaves six hypotheses. It
// scores each over the half pages that should then end in a pattern $s$. The paper's detector (its Figure 1)
// correlates, $I = \sum_k (1 - 2 s_k) L_k$ on the symbols' LLRs, and adds up segments coherently, $\sum I$, or,
// where the carrier's phase is not held, non-coherently, $\sum (I^2 + Q^2)$. The first two methods below use
// our own score, the log-likelihood ratio of the pattern against random symbols:
//
// $$ \Lambda = \sum_{k=1}^{16} \ln \frac{2}{1 + e^{-(1 - 2 s_k)\,L_k}} $$

// %%
const epochs = data.within(observations.epochs);
const { orbits, fitted, omitted } = ReducedCedOrbits.fit(broadcast, observations, epochs);
const [{ full: ephemeris, reduced: { toe } }] = fitted, minute = toe.plus(-toe.seconds % 60);
const content = { ephemeris, reduced: (toe: Time) => fitReducedCed(ephemeris, toe) };
const encoded = encodeInav(content, minute, 30);
const symbols = encoded.map(({ bits }) => inavSymbols(bits));
/** Es/N0. E1-B has half of the power. */
const snrOf = (cn0: number) => 0.5 * 10 ** (cn0 / 10) / INAV_SYMBOL_RATE;
const passes = ({ sat, signal, time }: InavPage, llrs: Float64Array) =>
  inavPage(sat, signal, time, decodeInavSymbols(llrs)).valid;

const sum = (values: number[]) => values.reduce((a, b) => a + b);
/** Each scores a segment from its in-phase and quadrature LLRs, with the pattern's signs taken off. */
const likelihood = (i: number[]) => sum(i.map((llr) => Math.LN2 - Math.log1p(Math.exp(-llr))));
const DETECTORS: [string, number, (i: number[], q: number[]) => number][] = [
  ["one pattern (2 s)", 2, likelihood],
  ["three patterns (6 s)", 6, likelihood],
  ["three, coherent correlation", 6, sum],
  ["three, non-coherent", 6, (i, q) => sum(i) ** 2 + sum(q) ** 2],
];

/** One start: whether each detector finds the second, modulo 6, and whether one page is decoded. */
function detect(cn0: number): boolean[] {
  const first = random.integer(encoded.length - 3), skip = random.integer(2), snr = snrOf(cn0);
  const llrs = symbols.slice(first, first + 4).map((page) => gaussianChannel(page, snr, random));
  const segments = llrs.flatMap(inavCodedHalves).slice(skip, skip + 6).map((half) => {
    const i = [...half.subarray(-16)];
    return [i, i.map(() => random.normal(0, Math.sqrt(8 * snr)))];
  });
  const found = DETECTORS.map(([, seconds, score]) => {
    const scores = [0, 1, 2, 3, 4, 5].map((guess) =>
      segments.slice(0, seconds).reduce((total, segment, k) => {
        // A page that starts at second 1, 3 or 5 has its pattern in the half that starts a second later.
        const start = (guess + k + 5) % 6, pattern = INAV_SECONDARY_SYNC_SYMBOLS[start >> 1];
        const [i, q] = segment.map((arm) => arm.map((llr, j) => pattern[j] ? -llr : llr));
        return start % 2 ? total + score(i, q) : total;
      }, 0)
    );
    return scores.indexOf(Math.max(...scores)) === (encoded[first].time.seconds + skip) % 6;
  });
  return [...found, passes(encoded[first], llrs[0])];
}
const tries = (length: number, cn0: number) => Array.from({ length }, () => detect(cn0));
check("The time found in a strong signal", tries(20, 40).flat(), Array(100).fill(true));

const METHODS = [...DETECTORS.map(([name]) => name), "decoding one page"];
const detection = [14, 16, 18, 20, 22, 24, 25, 26, 27, 28].flatMap((cn0) => {
  const starts = tries(trials, cn0), share = (k: number) => starts.filter((x) => x[k]).length;
  return METHODS.map((method, k) => ({ method, cn0, percent: 100 * share(k) / trials }));
});
result("sync-detection", detection, { ...table("Simulated success (%)"), rows: 5 });
const success = lineChart(detection, {
  title: "Finding the time with a weak signal",
  subtitle: `Simulated in white noise, ${trials} trials a point. A guess is right one time in six.`,
  over: "cn0",
  value: "percent",
  by: "method",
  label: "Right (%)",
  marker: true,
  x: { label: "C/N0 (dB-Hz)" },
});
display(success, simulated);

// %% [markdown]
// With a good signal the time to Galileo System Time (GST) is only a wait: for the end of the first whole
// page that will do. Any page has a pattern, while only words 0, 5 and 6 state the time.

// %%
const timeToGst = Object.entries({
  "pattern": waits(() => true),
  "word 0, 5 or 6": waits((types) => [0, 5, 6].some((type) => types.has(type))),
}).map(([from, seconds]) => {
  const { mean, p95, max } = summarize(seconds);
  return { from, mean, p95, worst: max };
});
result("time-to-gst", timeToGst, table("Time to GST (s)", 1));

// %% [markdown]
// ## 2. An orbit in one word
//
// Word 16 has 122 bits for six orbital elements and two clock terms, good for ten minutes. Galileo's orbits
// are so round that the perigee means little, so it uses $e_x = e\cos\omega$, $e_y = e\sin\omega$ and
// $\lambda_0 = M_0 + \omega$. The semi-major axis has steps of 256 m. That is bearable only because a radial
// error looks, from the Earth, almost exactly like a clock error, so the clock is fitted to cancel it.
//
// `fitReducedCed` makes a least-squares fit of the ranges, and rounds one parameter at a time while the
// others make up for it. Of one satellite's fits, this is the one with the largest radial error.

// %%
/** Full minus reduced, m. */
function errorsOf({ full, reduced }: typeof fitted[0], age = 0) {
  const [exact, rough] = [full, reduced].map((one) => keplerianState(one, reduced.toe.plus(age)));
  const radius = norm(exact.position), radial = radius - norm(rough.position);
  const whole = distance(exact.position, rough.position);
  const tangential = Math.sqrt(Math.max(0, whole ** 2 - radial ** 2));
  return { radius, radial, clock: SPEED_OF_LIGHT * (exact.clock - rough.clock), tangential };
}
const [example] = fitted.filter(({ full }) => full.sat === ephemeris.sat)
  .sort((a, b) => Math.abs(errorsOf(b).radial) - Math.abs(errorsOf(a).radial));

const ced = fitReducedCed(example.full, example.reduced.toe);
const fields = Object.entries(ced).map(([name, value]) => {
  const { width, scale } = INAV_WORDS[16].fields[name as keyof typeof ced];
  return { name, bits: width, count: Math.round(value / scale), value };
});
display(fields, { caption: `Word 16 for ${ephemeris.sat} at ${example.reduced.toe} (m, rad, s)` });
const omega = Math.atan2(ced.ey, ced.ex);
const elements = { e: Math.hypot(ced.ex, ced.ey), omega, m0: ced.lambda0 - omega };
check("The orbit from equations 3–5", elements, example.reduced, 1e-12);

const AGES = [0, 120, 240, 360, 480, 600];
display(AGES.map((age) => ({ age, ...errorsOf(example, age) })), {
  caption: "The orbit's radius, and full minus reduced (m), by age (s)",
  digits: { radius: 0, radial: 2, clock: 2, tangential: 2 },
});

// %% [markdown]
// The paper's fitting range error (FRE, equations 9–11) is the worst that those errors can do to a user who
// sees the satellite at elevation $E$:
//
// $$
// \mathrm{FRE} = \left| c\,\Delta t - \Delta r \sqrt{1 - s^2} \right| + \Delta X_{\mathrm{tangential}}\,s,
// \qquad s = \frac{R_E}{R_O} \cos E
// $$
//
// To check it, users are placed all round that circle of the Earth, and their ranges computed both ways.

// %%
const EARTH_RADIUS = 6_378_137;
function fittingRangeError(errors: ReturnType<typeof errorsOf>, elevationDeg: number) {
  const s = EARTH_RADIUS / errors.radius * Math.cos(radians(elevationDeg));
  return Math.abs(errors.clock - errors.radial * Math.sqrt(1 - s * s)) + errors.tangential * s;
}

const states = [example.full, example.reduced].map((x) => keplerianState(x, example.reduced.toe));
const axes = orbitAxes(states[0]), radius = norm(states[0].position) / EARTH_RADIUS;
/** At the Earth's centre, from the satellite to a user who sees it at this elevation. */
const apart = (elevationDeg: number) =>
  Math.acos(Math.cos(radians(elevationDeg)) / radius) - radians(elevationDeg);
const misses = Array.from({ length: 360 }, (_, k) => {
  const up = EARTH_RADIUS * Math.cos(apart(15)), aside = EARTH_RADIUS * Math.sin(apart(15));
  const user = fromAxes(axes, [up, aside * Math.sin(radians(k)), aside * Math.cos(radians(k))]);
  const [exact, rough] = states.map((x) => distance(x.position, user) - SPEED_OF_LIGHT * x.clock);
  return Math.abs(exact - rough);
});
check("The FRE at 15°", fittingRangeError(errorsOf(example), 15), Math.max(...misses), 0.002);

explore({
  elevation: { value: 15, min: 5, max: 90, label: "Elevation (°)" },
  age: { value: 300, min: 0, max: 1200, label: "Age of the word (s)" },
}, ({ elevation, age }) => {
  const errors = errorsOf(example, age), angle = apart(elevation);
  const at = (along: number, aside = 0): [number, number] => [
    along * Math.cos(angle) + aside * Math.sin(angle),
    along * Math.sin(angle) - aside * Math.cos(angle),
  ];
  const marks = [
    draw.ellipse([0, 0], 1, { fill: 0.1, color: "sky" }),
    draw.line([at(1), [radius, 0], [0, 0]], { color: "grey" }),
    draw.line([at(1, -0.5), at(1, 1.2)], { dashed: true }),
    draw.angle(at(1), at(1, 1), [radius, 0], { label: "E", radius: 60 }),
    draw.arrow([radius, 0], [radius + 0.8, 0], { label: "radial", color: "red" }),
    draw.arrow([radius, 0], [radius, 0.8], { label: "tangential", color: "blue" }),
    draw.point(at(1), { shape: "receiver" }),
    draw.point([radius, 0], { shape: "satellite" }),
  ];
  const [, radial, clock, tangential] = Object.values(errors).map((m) => m.toFixed(1));
  const title = "Every user looks nearly along the radius";
  return [
    drawing({ title, x: [-1.1, 6], y: [-1.1, 1.5], marks }),
    md`Errors of ${radial} m radially, ${clock} m in the clock and ${tangential} m tangentially leave
    an FRE of **${fittingRangeError(errors, elevation).toFixed(2)} m**.`,
  ];
});

// %% [markdown]
// It is now computed for our fits to the station's day, for each word 16 of the log against the full ephemeris
// that was on the air with it, and for our own fits to those same ephemerides. Where no log has the new words,
// pages are encoded here.

// %%
const fromLog = logs.length > 0;
const pages = fromLog ? logs.flatMap(({ inav }) => inav) : encodeInav(content, minute, 300);
const heard = fromLog ? logs : [decodeInav(pages)];
const loggedRecords = heard.flatMap(({ records }) => records).filter(isKeplerian);
const loggedWords = heard.flatMap(({ reduced }) => reduced);
const onAir = loggedWords.flatMap((reduced) => {
  // A full ephemeris is whole only near the end of the subframe in which it starts.
  const full = loggedRecords.findLast(({ sat, transmitted }) =>
    sat === reduced.sat && transmitted!.since(reduced.toe) < 30
  );
  return full && Math.abs(reduced.toe.since(full.toe)) < 4 * 3600 ? [{ full, reduced }] : [];
});
const refitted = onAir.map(({ full, reduced: { sat, toe } }) => (
  { full, reduced: reducedCedEphemeris(sat, fitReducedCed(full, toe), toe) }
));
const BROADCAST = fromLog ? "broadcast word 16" : "word 16 encoded here";
const OURS = "our fit, station's day", sets = { [OURS]: fitted, [BROADCAST]: onAir };
if (fromLog) sets["our fit, log's ephemerides"] = refitted;

const fre = Object.entries(sets).flatMap(([source, pairs]) => {
  const errors = pairs.flatMap((pair) => AGES.map((age) => errorsOf(pair, age)));
  return [5, 15, 30, 45, 60, 75, 90].map((elevation) => {
    const values = errors.map((error) => fittingRangeError(error, elevation));
    const [p68, p95, max] = [0.68, 0.95, 1].map((share) => quantile(values, share));
    return { source, elevation, words: pairs.length, p68, p95, max };
  });
});
result("fitting-range-error", fre, { caption: "Fitting range error (m), by elevation (°)" });
display(lineChart(fre, {
  title: "Fitting range error of the reduced CED: Figure 2",
  subtitle: `Ages of 0 to 10 minutes. ${onAir.length} of ${loggedWords.length} words from ` +
    `${pages[0].time.date()} had a full ephemeris.`,
  over: "elevation",
  value: ["p68", "p95", "max"],
  label: ["68% (m)", "95% (m)", "Largest (m)"],
  by: "source",
  panels: true,
  x: { label: "Elevation (°)" },
  y: { zero: true },
}));
if (omitted.length > 0) display(omitted, { caption: "Left out of the station's day" });

// %% [markdown]
// ### Positioning: Tables 3 and 4
//
// A station is positioned twice with Galileo alone: from the full CED, and from our fit to it every ten minutes.
// Both use the ionosphere-free combination of E1 and E5b, to which their clocks refer. Errors are taken from the
// mean of the full-CED positions. A day has only 144 rounds of fits, so chance moves the 95% by some decimetres.
//
// The paper's figures are for 159 stations in February 2018, with a smaller constellation: their average
// (Table 4) and the worst of them (Table 3), here as means of its six days. It subtracts the two errors, and
// finds that the average grows by 3.1 m horizontally and 5.4 m vertically. But the fitting error is independent
// of the others, so the difference in quadrature carries over better from one station to another.

// %%
const method = { frequencies: "dual", weights: "equal", faultExclusion: false } as const;
const solutions = [orbits, broadcast].map((source) =>
  singlePointPositions({ ...observations, tracks }, source, { ...method, sats: orbits.sats })
);
const both = solutions.map(({ positions }) =>
  positions.filter((_, k) => solutions.every((one) => one.position(k)))
);
if (both[1].length === 0) {
  throw new DataError(`${data.name} has no epoch with a dual-frequency Galileo position.`);
}
const site = new Site(scale(both[1].reduce((sum, one) => add(sum!, one!))!, 1 / both[1].length));

const KINDS = ["reduced", "full"], AXES = ["horizontal", "vertical"] as const;
const [worst, average] = [3, 4].map((number) =>
  KINDS.map((ced) => {
    const days = where(publishedTable(`paonni-2019-table-${number}`), { ced });
    const [horizontal, vertical] = AXES.map((axis) => summarize(numbers(days, axis)).mean);
    return { horizontal, vertical };
  })
);
const ours = KINDS.map((ced, k) => {
  const { count, p95Horizontal, p95Vertical } = measuredAccuracy(both[k], site);
  const paper = { paper_horizontal: average[k].horizontal, paper_vertical: average[k].vertical };
  return { ced, epochs: count, horizontal: p95Horizontal, vertical: p95Vertical, ...paper };
});
const signals = [...new Set(Object.values(solutions[1].signals))].join(", ");
result("positioning", ours, { caption: `95% errors (m) on ${days.join(", ")}, from ${signals}` });

const places = { [marker]: ours, "paper's average": average, "paper's worst": worst };
const growth = Object.entries(places).flatMap(([place, pair]) =>
  AXES.map((axis) => {
    const [reduced, full] = pair.map((one) => one[axis]), difference = reduced - full;
    const in_quadrature = reduced >= full ? Math.sqrt(reduced ** 2 - full ** 2) : null;
    return { place, axis, reduced, full, difference, in_quadrature, ratio: reduced / full };
  })
);
result("growth", growth, { caption: "What the reduced CED adds to the 95% error (m)", digits: 2 });

const station = data.synthetic ? `the synthetic station ${marker}` : marker;
const [after, initially] = ours.map(({ horizontal }) => horizontal.toFixed(1));
const cost = md`At ${station}, our fit of the reduced ephemeris raises the 95% horizontal error from
  ${initially} to ${after} m. The paper's average over 159 stations rises from 2.8 to 6.0 m.`;
display(cost, { lead: true });
const series = KINDS.flatMap((ced, k) =>
  rows(solutions[k].table(site)).map((x) => ({ ...x, ced }))
);
const title = `3D error of ${marker} with Galileo alone, by CED`;
display(timeSeries(series, { title, value: "error", by: "ced", label: "3D error (m)" }));

// %% [markdown]
// ## 3. Any four words of eight
//
// Words 17 to 20 are the parity of a Reed–Solomon code on words 1 to 4. The code is maximum-distance
// separable, so whichever four arrive first will do. Here the parity is recomputed for every issue of which
// all eight words were heard, and the first issue is recovered from each choice of four.

// %%
const issues = new Map<string, Uint8Array[]>();
const useful = pages.filter(({ valid, wordType }) =>
  valid && INAV_CED_WORD_TYPES.includes(wordType)
);
// A satellite's words of one minute, if they all carry the same two low bits of the issue number.
for (const own of Map.groupBy(useful, (x) => x.sat + Math.floor(x.time.seconds / 60)).values()) {
  const first = (type: number) => own.find(({ wordType }) => wordType === type)?.word ?? [];
  const eight = INAV_CED_WORD_TYPES.flatMap(first), low = own.map(({ word }) => word[1] & 3);
  if (eight.length === 8 && new Set(low).size === 1) issues.set(`${eight}`, eight);
}
const sameWords = (a: Uint8Array[] | null, b: Uint8Array[]) => `${a}` === `${b}`;
const matching = [...issues.values()].filter((eight) =>
  sameWords(inavParityWords(eight.slice(0, 4)), eight.slice(4))
);
const [eight = []] = issues.values();
const choices = Array.from({ length: 256 }, (_, mask) => eight.filter((_, k) => (mask >> k) & 1))
  .filter(({ length }) => length === 4);
const recovering = choices.filter((four) => sameWords(recoverInavCed(four), eight.slice(0, 4)));
display({
  ...Object.fromEntries(eight.map((word) => [`word ${word[0] >> 2}`, toHex(word)])),
  "issues whose parity is ours": `${matching.length} of ${issues.size}`,
  "choices of four that give the CED": `${recovering.length} of ${choices.length}`,
});

// %% [markdown]
// The paper adds that a page which fails its CRC can still serve, because the code corrects errors as well as
// erasures. This is how often one simulated subframe, with its two words of parity, gives the CED.

// %%
const DECODERS = [["legacy", true], ["reed-solomon", true], ["reed-solomon", false]] as const;
const subframe = { trials, seed, start: "subframe", limit: 30, parityPages: [6, 7] } as const;
const decoding = [];
for (const cn0 of [24.5, 25, 26]) {
  const outcomes = await simulateCed(
    DECODERS.map(([scheme, erasuresOnly]) => ({ ...subframe, scheme, cn0, erasuresOnly })),
  );
  const [legacy, erasures, errors_and_erasures] = outcomes.map(({ seconds }) =>
    100 * seconds.filter((wait) => wait <= 30).length / trials
  );
  decoding.push({ cn0, legacy, erasures, errors_and_erasures });
}
result("decoding", decoding, table("Subframes that give the CED (%), by C/N0 (dB-Hz)", 1));

// %% [markdown]
// ## In a street: Figures 4 and 5
//
// The paper takes a two-state land-mobile channel from Arndt et al. (2012), which we have not read, and
// does not restate its parameters. **The channel here is assumed**, and was
// not adjusted to the paper's results:
//
// - The user moves through open and blocked stretches whose lengths are exponentially distributed, with means
//   `openMetres` and `blockedMetres`.
// - The direct signal is whole in the open and at `blockedDb` while blocked.
// - Scattered power at `scatterDb` is added throughout. It is complex Gaussian, and loses its memory over half
//   a wavelength.
// - The receiver tracks the carrier perfectly, even in a fade, and discards a page that fails its CRC.
//
// Each page is sent through that channel, symbol by symbol, and through the Viterbi decoder.

// %%
const HALF_WAVELENGTH = 0.095, GIVE_UP = 1800;

/** A street passed at this speed (m/s): Es/N0 for each symbol of the page that starts at a time. */
function street(speed: number): (start: number) => Float64Array {
  const { openMetres, blockedMetres, blockedDb, scatterDb, cn0 } = settings;
  const stretch = (open: boolean) =>
    -(open ? openMetres : blockedMetres) * Math.log(random.uniform());
  let open = random.uniform() < openMetres / (openMetres + blockedMetres), edge = stretch(open);
  const sigma = Math.sqrt(10 ** (scatterDb / 10) / 2), blocked = 10 ** (blockedDb / 20);
  const memory = Math.exp(-speed / INAV_SYMBOL_RATE / HALF_WAVELENGTH);
  const fresh = sigma * Math.sqrt(1 - memory ** 2), snr = snrOf(cn0);
  return (start) => {
    let inPhase = random.normal(0, sigma), quadrature = random.normal(0, sigma);
    return new Float64Array(2 * INAV_SYMBOL_RATE).map((_, k) => {
      while (speed * (start + k / INAV_SYMBOL_RATE) > edge) edge += stretch(open = !open);
      inPhase = random.normal(memory * inPhase, fresh);
      quadrature = random.normal(memory * quadrature, fresh);
      return snr * (((open ? 1 : blocked) + inPhase) ** 2 + quadrature ** 2);
    });
  };
}

/** One walk or drive, and the time at which each receiver was done. */
function journey(speed: number, start: number): number[] {
  const fading = street(speed), types = new Set<number>(), done = names.map(() => GIVE_UP);
  for (let slot = Math.ceil(start / 2); done[0] === GIVE_UP && 2 * slot < GIVE_UP; slot++) {
    const page = encoded[slot % 30], type = page.wordType;
    if (types.has(type) || ![16, ...INAV_CED_WORD_TYPES].includes(type)) continue;
    const llrs = gaussianChannel(symbols[slot % 30], fading(2 * slot - start), random);
    if (passes(page, llrs)) types.add(type);
    Object.values(RECEIVERS).forEach((enough, k) => {
      if (enough(types)) done[k] = Math.min(done[k], 2 * (slot + 1) - start);
    });
  }
  return done;
}

function urban(kmPerHour: number) {
  const starts = Array.from({ length: trials }, (_, k) => 60 * (k + 0.5) / trials);
  const journeys = starts.map((start) => journey(kmPerHour / 3.6, start));
  return names.map((_, k) => journeys.map((done) => done[k]));
}
const channels = { "open sky": openSky, "urban, 50 km/h": urban(50), "urban, 5 km/h": urban(5) };
const timeToCed = Object.entries(channels).flatMap(([channel, all]) =>
  names.map((receiver, k) => {
    const { p50, p95, p95_low, p95_high } = waitPercentiles(all[k]);
    // The open sky is not sampled.
    const interval = all === openSky ? { p95_low: p95, p95_high: p95 } : { p95_low, p95_high };
    return { channel, receiver, p50, p95, ...interval };
  })
);
result("time-to-ced", timeToCed, table("Simulated time to CED (s)", 1));

const strong = await simulateCed(
  DECODERS.slice(0, 2).map(([scheme]) => ({ scheme, cn0: 45, trials: 150, parityPages: [6, 7] })),
);
const medians = strong.map(({ seconds }) => quantile(seconds, 0.5));
check("The open sky's median wait", timeToCed.slice(0, 2).map(({ p50 }) => p50), medians, 0.3);

const row = { y: "receiver", fy: "channel" };
const bars = chart({
  title: "Time by which 95% of receivers have a CED",
  subtitle: "Simulated; the urban channel is assumed. Lines are 95% intervals.",
  marginLeft: 110,
  x: { label: "Time (s)", grid: true },
  y: { axis: null, domain: names },
  fy: { label: null, domain: Object.keys(channels), axis: "left" },
  color: { domain: names },
  marks: [
    Plot.barX(timeToCed, { ...row, x: "p95", fill: "receiver" }),
    Plot.ruleY(timeToCed, { ...row, x1: "p95_low", x2: "p95_high" }),
  ],
});
display(bars, simulated);

// %% [markdown]
// ## Published beside reproduced
//
// One station can judge neither an average over 159 nor the worst of them, and the urban times belong to the
// paper's own channel. Those figures stand beside ours with no verdict, as does the error of our own fit.

// %%
const largest68 = (source: string) => summarize(numbers(where(fre, { source }), "p68")).max;
const threshold = (method: string) =>
  detection.find((row) => row.method === method && row.percent >= 95)?.cn0 ?? NaN;
const margin = threshold("decoding one page") - threshold("three, non-coherent"), [gst] = timeToGst;
const beside = { testable: false }, below = { ...simulated, published: "below it" };
const onTheAir = fromLog ? largest68(BROADCAST) : null;
const failing = fromLog && issues.size ? choices.length - recovering.length : null;
const claims = [
  claim("Time to GST by the pattern, mean (s)", gst.mean, near("3"), simulated),
  claim("Time to GST by the pattern, 95% (s)", gst.p95, near("3.9"), simulated),
  claim("Time to GST by the pattern, worst (s)", gst.worst, near("4"), simulated),
  claim(
    "Correlation is 95% right below the decoding threshold, by (dB)",
    margin,
    atLeast(1),
    below,
  ),
  claim(`68% FRE at the worst elevation, ${OURS} (m)`, largest68(OURS), atMost(3), beside),
  claim("68% FRE at the worst elevation, broadcast word 16 (m)", onTheAir, atMost(3)),
  claim("Choices of four broadcast words that fail to give the CED", failing, atMost(0)),
  claim("95% horizontal error, reduced over full, on average", growth[0].ratio, near(2), beside),
  claim("95% vertical error, reduced over full, on average", growth[1].ratio, near(2), beside),
  claim("95% horizontal error, reduced, at worst (m)", ours[0].horizontal, atMost(10), beside),
  ...[49, 26, 16].map((seconds, k) => {
    const what = `95% time at 50 km/h, ${names[k]} (s)`;
    return claim(what, timeToCed[3 + k].p95, near(seconds), { ...simulated, ...beside });
  }),
];
result("verdicts", verdicts(claims), { caption: "Paonni et al. (2019) beside this run" });

// %% [markdown]
// ## Notes on the source
//
// - It leaves the scale of each field of word 16, and how the satellites fit it, to other documents. The scales
//   here are those of the interface document, and the fit is our own.
// - It describes the pattern's detector, but gives no error rates for it.
// - Its time to GST fits a receiver that waits for a whole page. The pattern lies in the second half, so one
//   that takes a lone half page could be a second sooner.
// - Its abstract spells MDS out differently from its body, whose *maximum distance separable* is the usual term.
//
// ## What to try next
//
// - Shorten `blockedMetres`, or raise `blockedDb` to −12, and see which receiver gains most.
// - Extend `AGES` to 1200 s. How fast does the reduced CED decay past its ten minutes?
// - In `errorsOf`, set `clock` to zero, as if the reduced orbit were used with the full clock. The check of the
//   FRE then warns that it is no longer this word's.
