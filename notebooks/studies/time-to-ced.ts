// %% [markdown]
// # Which outer code gets Galileo's ephemeris to a receiver soonest?
//
// A receiver cannot use a satellite until it has the clock and ephemeris data (CED): four words, sent once
// in every 30 s on E1-B. Miss one, and it waits for the next turn. Ortega Espluga, Poulliat, Boucheret,
// Aubault and Al bitar (*New solutions to reduce the time-to-CED and to improve the CED robustness of the
// Galileo I/NAV message*) spend two idle pages on parity, and compare four ways of coding and decoding it.
//
// This notebook repeats their simulation. Every trial encodes a random CED, adds noise to its symbols and
// runs the decoders. Only the first example uses the run's data, so the results do not depend on it.

// %%
import {
  aq,
  CED_SCHEMES,
  type CedExperiment,
  chart,
  decodeInavSymbols,
  display,
  encodeInavPage,
  ephemeridesOf,
  gaussianChannel,
  hardDecisions,
  INAV_SYMBOL_RATE,
  inavCedWords,
  inavPage,
  inavSymbols,
  isKeplerian,
  LdMdsCode,
  md,
  PALETTE,
  parameters,
  Plot,
  progress,
  publishedTable,
  Random,
  result,
  rows,
  sameBytes,
  simulateCed,
  studyData,
  Time,
  unpackBits,
  UsageError,
  verdicts,
} from "orbitbook";

const settings = parameters({
  size: {
    value: "quick" as string,
    label: "Trials: quick, or the paper's 100,000 for each time",
    choices: ["quick", "paper"],
  },
  workers: {
    value: 0,
    label: "Web Workers (0: none for a quick run, one for each core for the paper's size)",
    min: 0,
    max: 256,
    integer: true,
  },
  seed: { value: 1, label: "Seed of the random numbers", min: 0, max: 2 ** 31, integer: true },
  cn0: { value: [25, 45], label: "C/N0 of the times to data (dB-Hz)", min: 24, max: 60 },
  iterations: {
    value: 100,
    label: "Most iterations of a soft decoder",
    min: 1,
    max: 1000,
    integer: true,
  },
  split: { value: 106, label: "Bits in the first LD-MDS block (Table II)", choices: [106, 82, 70] },
});

const full = settings.size === "paper";
const size = full
  ? { times: 100_000, subframes: 100_000, errors: 400 }
  : { times: 400, subframes: 1000, errors: 20 };
const workers = settings.workers || (full ? navigator.hardwareConcurrency : 0);

const { seed, iterations, split } = settings;
const completed = (experiment: CedExperiment) => ({ seed, iterations, split, ...experiment });

async function simulate(label: string, experiments: CedExperiment[]) {
  const bar = progress(label, experiments.reduce((sum, { trials }) => sum + trials, 0));
  const outcomes = await simulateCed(experiments.map(completed), {
    workers,
    onProgress: (done) => bar.update(done),
  });
  bar.finish();
  return outcomes;
}

// %% [markdown]
// ## One page through the channel
//
// A word of 128 bits gets a CRC and becomes a page of 240, which the convolutional code turns into 480
// symbols of $T = 4$ ms. E1-B has half of the signal's power, and the pilot the rest. So a symbol
// $x = \pm 1$ arrives as
//
// $$
// y = x + n, \qquad \sigma^2 = \frac{N_0}{2 E_s}, \qquad \frac{E_s}{N_0} = \frac12\,\frac{C}{N_0}\,T,
// \qquad \mathrm{LLR} = \frac{2y}{\sigma^2}
// $$
//
// At 25 dB-Hz the Viterbi decoder removes most of the errors, but the CRC forgives none.

// %%
const data = await studyData({
  dataset: "messages/cssrlib-2025-046",
  needs: [],
  wants: ["broadcast"],
  systems: ["E"],
});
const record = ephemeridesOf(data.optional("rinex-nav")).filter(isKeplerian).find(({ message }) =>
  message === "INAV"
);
const random = new Random(settings.seed);
const words = record ? inavCedWords(record) : [0, 1, 2, 3].map(() => new Uint8Array(16).fill(0x55));
const snr = 0.5 * 10 ** (25 / 10) / INAV_SYMBOL_RATE;
const differing = (a: Uint8Array, b: Uint8Array) => a.filter((bit, k) => bit !== b[k]).length;
const examples = Array.from({ length: 8 }, (_, k) => {
  const sent = encodeInavPage(words[k % 4]);
  const symbols = inavSymbols(sent), llrs = gaussianChannel(symbols, snr, random);
  const heard = inavPage("E01", "E1-B", new Time(0), decodeInavSymbols(llrs));
  return {
    word: k % 4 + 1,
    wrong_symbols: differing(symbols, hardDecisions(llrs)),
    wrong_bits_after_viterbi: differing(unpackBits(sent), unpackBits(heard.bits)),
    crc: heard.valid ? "passes" : "fails",
  };
});
display(examples, {
  caption: `${record ? `The CED of ${record.sat}` : "Four filler words"}, sent twice at 25 dB-Hz`,
});

// %% [markdown]
// ## The outer codes
//
// | Scheme | Parity | From any four good pages | When pages fail their CRC |
// |---|---|---|---|
// | `legacy` | none | no | waits |
// | `reed-solomon` | Galileo's words 17 and 18 | yes | Viterbi, then Berlekamp–Massey |
// | `ldpc` | a (728, 488) LDPC code | no | BCJR once, then belief propagation |
// | `ldpc-iterative` | the same | no | BCJR and belief propagation in turns |
// | `ld-mds` | two lowest-density MDS codes | yes | the same turns |
//
// The paper's new idea is the last. The parity of blocks $Z_1 \dots Z_4$ is $P = \sum Z_i$ and
// $Q = \sum \beta_i Z_i$, where each $\beta_i$ is little more than a rotation. If blocks $i$ and $j$ are
// lost, subtracting the others leaves $S_0 = Z_i + Z_j$ and $S_1 = \beta_i Z_i + \beta_j Z_j$, so
//
// $$ Z_j = (\beta_i + \beta_j)^{-1}\,(S_1 + \beta_i S_0), \qquad Z_i = S_0 + Z_j $$
//
// That needs every $\beta_i$ and every $\beta_i + \beta_j$ to have full rank. The construction promises it
// when the block has one bit less than a prime. A word's 122 bits do not, hence the splits of Table II.

// %%
function examine(bits: number) {
  try {
    const code = new LdMdsCode(bits, 4);
    const blocks = [0, 1, 2, 3].map(() => new Uint8Array(bits).map(() => random.integer(2)));
    const sent = code.encode(blocks), places = [...sent.keys()];
    const losses = places.flatMap((i) => places.slice(i + 1).map((j) => [i, j]));
    const recovered = losses.filter((lost) =>
      code.recover(sent.map((block, k) => lost.includes(k) ? null : block))
        ?.every((block, k) => sameBytes(block, blocks[k]))
    );
    return { bits, full_rank: true, pairs_recovered_of_15: recovered.length };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { bits, full_rank: false, pairs_recovered_of_15: null };
  }
}
const blockSizes = [106, 16, 82, 40, 70, 52, 122].map(examine);
result("mds", aq.from(blockSizes), { caption: "The MDS property, by block size", fromData: false });

// %% [markdown]
// ## CED error rate: Figure 11
//
// The receiver hears one whole subframe, and fails if it does not end with the right CED. Each point runs
// until it has enough failures or reaches the most trials, and each curve stops once it is below 1%. Bars
// are Wilson's 95% intervals.
//
// A page that passes its CRC is taken as certain. `misled` counts the trials in which a decoder's own
// checks accepted a wrong CED; they are failures here, though a receiver would not know it.

// %%
const Z = 1.96, TARGET = 0.01;

function wilson(errors: number, trials: number) {
  const centre = (errors + Z * Z / 2) / (trials + Z * Z);
  const half = Z * Math.sqrt(errors * (1 - errors / trials) + Z * Z / 4) / (trials + Z * Z);
  return { low: Math.max(0, centre - half), high: centre + half };
}

interface Point {
  scheme: string;
  cn0: number;
  trials: number;
  errors: number;
  misled: number;
  rate: number;
  low: number;
  high: number;
}

const points: Point[] = [], bar = progress("Error rates", CED_SCHEMES.length);
for (const [index, scheme] of CED_SCHEMES.entries()) {
  for (let cn0 = full ? 23 : 23.5, rate = 1; rate >= TARGET; cn0 += full ? 0.25 : 0.5) {
    let trials = 0, errors = 0, misled = 0;
    while (errors < size.errors && trials < size.subframes) {
      const more = Math.min(Math.max(size.errors, trials >> 1), size.subframes - trials);
      const [outcome] = await simulateCed(
        [completed({
          scheme,
          cn0,
          start: "subframe",
          limit: 30,
          firstTrial: trials,
          trials: more,
        })],
        { workers, onProgress: () => bar.update(index) },
      );
      trials += more;
      errors += outcome.seconds.filter((seconds) => seconds === Infinity).length;
      misled += outcome.misled;
    }
    rate = errors / trials;
    points.push({ scheme, cn0, trials, errors, misled, rate, ...wilson(errors, trials) });
  }
}
bar.finish();
result("error-rates", aq.from(points), {
  caption: "CED error rate of one subframe",
  fromData: false,
  rows: 12,
});

const color = { domain: [...CED_SCHEMES] }, floor = 0.5 / size.subframes;
const lowest = Math.max(floor, Math.min(1e-3, ...points.map(({ low }) => low)));
display(
  chart({
    title: "CED error rate after one subframe",
    subtitle: "Simulated, in white noise. A point with no failure shows only its interval.",
    x: { label: "C/N0 (dB-Hz)", grid: true },
    y: {
      label: "CED error rate",
      type: "log",
      tickFormat: "~g",
      domain: [lowest, 1],
      clamp: true,
      grid: true,
    },
    color,
    marks: [
      Plot.ruleY([TARGET], { strokeDasharray: "4 3" }),
      Plot.ruleX(points, {
        x: "cn0",
        y1: (d) => Math.max(d.low, lowest),
        y2: "high",
        stroke: "scheme",
      }),
      Plot.line(points.filter(({ errors }) => errors > 0), {
        x: "cn0",
        y: "rate",
        stroke: "scheme",
        marker: "dot",
      }),
    ],
  }),
  { fromData: false },
);

// %% [markdown]
// A scheme's threshold is the C/N0 at which its curve crosses 1%, with the logarithm of the rate taken as
// straight between two points. The same crossing of the lower and upper limits gives its interval.

// %%
function threshold(scheme: string) {
  const [before, after] = points.filter((point) => point.scheme === scheme).slice(-2);
  const crossing = (column: "rate" | "low" | "high") => {
    const [above, below] = [before, after].map((point) =>
      Math.log(Math.max(point[column], (column === "low" ? 0.05 : 0.5) / point.trials) / TARGET)
    );
    return before.cn0 + (after.cn0 - before.cn0) * above / (above - below);
  };
  return { scheme, cn0: crossing("rate"), low: crossing("low"), high: crossing("high") };
}
const thresholds = Object.fromEntries(CED_SCHEMES.map((scheme) => [scheme, threshold(scheme)]));
result("thresholds", aq.from(Object.values(thresholds)), {
  caption: "C/N0 for a CED error rate of 1% (dB-Hz)",
  fromData: false,
  digits: 2,
});

// The paper gives one set of gains for "soft serial iterative decoding", which two schemes use.
const PUBLISHED_GAINS = { "legacy": 3, "reed-solomon": 0.8, "ldpc": 0.7 };
const gains = ["ld-mds", "ldpc-iterative"].flatMap((scheme) =>
  Object.entries(PUBLISHED_GAINS).map(([over, published]) => {
    const better = thresholds[scheme], worse = thresholds[over], gain = worse.cn0 - better.cn0;
    const low = gain - Math.hypot(worse.cn0 - worse.low, better.high - better.cn0);
    const high = gain + Math.hypot(worse.high - worse.cn0, better.cn0 - better.low);
    return { scheme, over, gain, low, high, published };
  })
);
result("gains", aq.from(gains), {
  caption: "Gain at 1% (dB)",
  fromData: false,
  digits: 2,
  key: true,
});

// %% [markdown]
// ## Time to data: Tables III and IV, Figures 12 and 13
//
// The receiver now starts at any of a subframe's 7500 symbols and listens until it has the right CED. It
// needs a page from its first symbol. It keeps the pages that pass their CRC and the newest copy of each
// other one, and, as in the paper, corrects errors only once it holds all six.
//
// The intervals are the 95% ones of order statistics. They are on the safe side, because the starts are
// spread evenly over the subframe and not drawn one by one.

// %%
function percentiles(seconds: Float64Array) {
  const sorted = seconds.toSorted(), count = sorted.length;
  const at = (share: number, sigmas = 0) => {
    const rank = count * share + sigmas * Math.sqrt(count * share * (1 - share));
    const value = sorted[Math.max(0, Math.min(count - 1, Math.ceil(rank) - 1))];
    return value < Infinity ? Number(value.toFixed(3)) : null;
  };
  return {
    p50: at(0.5),
    p95: at(0.95),
    ...{ p50_low: at(0.5, -Z), p50_high: at(0.5, Z), p95_low: at(0.95, -Z), p95_high: at(0.95, Z) },
  };
}

const cases = settings.cn0.flatMap((cn0) =>
  CED_SCHEMES.map((scheme) => ({ scheme, cn0, trials: size.times }))
);
const outcomes = await simulate("Times to data", cases);
const times = cases.map(({ scheme, cn0, trials }, k) => {
  const { seconds, misled } = outcomes[k], gaveUp = seconds.filter((s) => s === Infinity).length;
  return { scheme, cn0, ...percentiles(seconds), trials, misled, over_30_min: gaveUp };
});
result("times", aq.from(times), {
  caption: "Time to data (s)",
  fromData: false,
  digits: { cn0: 1, p50: 2, p95: 2, p50_low: 1, p50_high: 1, p95_low: 1, p95_high: 1 },
  key: true,
});

// %%
/** Curves that coincide stay visible, because each is drawn thinner than the one before. */
function cumulative(title: string, series: [string, Float64Array][], logarithmic = false) {
  const marks = series.map(([name, seconds], index) => {
    const sorted = seconds.toSorted();
    const steps = Array.from({ length: 201 }, (_, k) => (
      { name, share: k / 2, seconds: sorted[Math.round(k / 200 * (sorted.length - 1))] }
    )).filter((step) => step.seconds < Infinity);
    const strokeWidth = 1.2 + 1.1 * (series.length - 1 - index);
    return Plot.line(steps, { x: "seconds", y: "share", stroke: "name", strokeWidth });
  });
  return chart({
    title,
    subtitle: "Simulated, in white noise",
    x: logarithmic
      ? { label: "Time to data (s), logarithmic", type: "log", grid: true }
      : { label: "Time to data (s)", grid: true },
    y: { label: "Receivers that have the CED (%)", domain: [0, 100], grid: true },
    color: { domain: series.map(([name]) => name), range: PALETTE },
    marks,
  });
}

const secondsOf = (scheme: string, cn0: number) =>
  outcomes[cases.findIndex((one) => one.scheme === scheme && one.cn0 === cn0)].seconds;
for (const cn0 of settings.cn0) {
  const series = CED_SCHEMES.map((
    scheme,
  ): [string, Float64Array] => [scheme, secondsOf(scheme, cn0)]);
  display(cumulative(`Time to data at ${cn0} dB-Hz`, series, cn0 < 27), {
    fromData: false,
    lead: cn0 === settings.cn0[0],
  });
}

// %% [markdown]
// ## Where to put the parity: Figure 14
//
// With a strong signal no page is lost, and the time follows from the schedule alone: it ends with the
// fourth useful page to start after the receiver does. That is a few lines, and a check on the simulation.
// The paper moves the parity from pages 8 and 9 to 6 and 7 and calls that the best choice at 95%. Here
// every pair of free pages is tried.

// %%
const CED_PAGES = [1, 2, 11, 12];

function fromSchedule(parityPages: number[]): Float64Array {
  const starts = [...CED_PAGES, ...parityPages].map((page) => 2 * (page - 1));
  return new Float64Array(30 * INAV_SYMBOL_RATE).map((_, symbol) => {
    const waits = starts.map((start) => (start - symbol / INAV_SYMBOL_RATE + 30) % 30);
    return waits.sort((a, b) => a - b)[3] + 2;
  });
}

const free = Array.from({ length: 15 }, (_, k) => k + 1).filter((page) =>
  !CED_PAGES.includes(page)
);
const placements = free.flatMap((first) =>
  free.filter((page) => page > first).map((second) => {
    const { p50, p95 } = percentiles(fromSchedule([first, second]));
    return { pages: `${first} and ${second}`, p50: p50!, p95: p95! };
  })
).sort((a, b) => a.p95 - b.p95 || a.p50 - b.p50);
result("placements", aq.from(placements), {
  caption: "Time to data with an MDS code and no noise, by the pages of the parity (s)",
  fromData: false,
  digits: 2,
  rows: 6,
});

const layouts = [
  { name: "legacy", scheme: "legacy", pages: [] },
  { name: "ld-mds, pages 8 and 9", scheme: "ld-mds", pages: [8, 9] },
  { name: "ld-mds, pages 6 and 7", scheme: "ld-mds", pages: [6, 7] },
] as const;
const strong = await simulate(
  "Parity pages",
  layouts.map(({ scheme, pages }) => (
    { scheme, cn0: 45, trials: size.times, parityPages: pages.length ? pages : undefined }
  )),
);
display(
  cumulative(
    "Time to data at 45 dB-Hz, with the parity moved",
    layouts.map(({ name }, k) => [name, strong[k].seconds]),
  ),
  { fromData: false },
);
display(
  layouts.map(({ name, pages }, k) => {
    const { p50, p95 } = percentiles(strong[k].seconds),
      exact = percentiles(fromSchedule([...pages]));
    return { layout: name, p50, p50_schedule: exact.p50, p95, p95_schedule: exact.p95 };
  }),
  { caption: "Simulated, beside the schedule's own answer (s)", fromData: false, digits: 2 },
);

// %% [markdown]
// ## Which noise did the paper use?
//
// Its equation 9 gives $\sigma^2 = N_0 / (4T)$. With unit symbols and unit power that is 6 dB less noise
// than the model above. The legacy message has no free choices, so its time at 25 dB-Hz shows which
// reading is near the paper's. The last row shows how little noise it takes to move that time.

// %%
const readings = [
  { noise: "Equation 9 with unit symbols", dataShare: 2 },
  { noise: "All the power in E1-B", dataShare: 1 },
  { noise: "Half the power in E1-B (used here)", dataShare: 0.5 },
  { noise: "Half the power, less 0.3 dB", dataShare: 0.5 * 10 ** -0.03 },
];
const noisy = await simulate(
  "Noise models",
  readings.map(({ dataShare }) => ({ scheme: "legacy", cn0: 25, trials: size.times, dataShare })),
);
const published = rows<{ scheme: string; cn0: number; p50: number; p95: number }>(
  publishedTable("ortega-tables-3-4"),
);
const paperLegacy = published.find(({ scheme, cn0 }) => scheme === "legacy" && cn0 === 25)!;
result(
  "noise-models",
  aq.from([
    ...readings.map(({ noise }, k) => {
      const { p50, p95 } = percentiles(noisy[k].seconds);
      return { noise, p50, p95 };
    }),
    { noise: "Published", p50: paperLegacy.p50, p95: paperLegacy.p95 },
  ]),
  { caption: "Legacy time to data at 25 dB-Hz (s)", fromData: false, digits: 1 },
);

// %% [markdown]
// ## Published beside reproduced
//
// A time counts as reproduced if it is within 0.3 s of the paper's at 45 dB-Hz, and if the paper's lies
// within 0.3 s of its interval at 25 dB-Hz. A gain counts if its interval reaches the paper's figure as
// rounded. The paper says only that the gain over Reed–Solomon is more than 0.8 dB.

// %%
const timeClaims = published.flatMap((paper) => {
  const own = times.find(({ scheme, cn0 }) => scheme === paper.scheme && cn0 === paper.cn0);
  return (["p50", "p95"] as const).map((name) => {
    const ends = paper.cn0 === 45
      ? [own?.[name], own?.[name]]
      : [own?.[`${name}_low`], own?.[`${name}_high`]];
    const [low, high] = ends.map((end) => end ?? Infinity);
    return {
      claim: `${paper.scheme} at ${paper.cn0} dB-Hz, ${name.slice(1)}% (s)`,
      published: paper[name],
      reproduced: own?.[name]?.toFixed(1) ?? "–",
      holds: own ? paper[name] >= low - 0.3 && paper[name] <= high + 0.3 : null,
    };
  });
});
const gainClaims = gains.map(({ scheme, over, gain, low, high, published }) => {
  const rounding = Number.isInteger(published) ? 0.5 : 0.05, atLeast = over === "reed-solomon";
  return {
    claim: `Gain of ${scheme} over ${over} (dB)`,
    published: atLeast ? `over ${published}` : published,
    reproduced: `${gain.toFixed(2)} (${low.toFixed(2)} to ${high.toFixed(2)})`,
    holds: high >= published - rounding && (atLeast || low <= published + rounding),
  };
});
const moved = placements.find(({ pages }) => pages === "6 and 7")!;
const tabulated = blockSizes.filter(({ bits }) => bits !== 122);
const mds = tabulated.filter((one) => one.pairs_recovered_of_15 === 15).length;
result(
  "verdicts",
  verdicts([...timeClaims, ...gainClaims, {
    claim: "Pages 6 and 7 give the least 95% time (s)",
    published: "the least",
    reproduced: `${moved.p95.toFixed(2)}; the least is ${placements[0].p95.toFixed(2)}`,
    holds: moved.p95 <= placements[0].p95,
  }, {
    claim: "Block sizes of Table II that give an MDS code",
    published: tabulated.length,
    reproduced: mds,
    holds: mds === tabulated.length,
  }].map((claim) => ({ ...claim, fromData: false }))),
  { caption: "Ortega et al. beside this run", fromData: false, key: true },
);
const misledBy = [...Map.groupBy(points, ({ scheme }) => scheme)].map(([scheme, own]) =>
  `${scheme} ${own.reduce((sum, { misled }) => sum + misled, 0)}`
);
display(md`Trials of Figure 11 in which a wrong CED was accepted: ${misledBy.join(", ")}.`);

// %% [markdown]
// ## Where the source is wrong or silent
//
// - Equation 9 leaves out the amplitude of the symbols, and gives no errors at all if that is 1.
// - In equations 6 and 7 the second condition names a column that does not exist. Row $p - i$ has its
//   ones in columns $i$ and $i/2 \bmod p$, which is the reading that passes the rank test above.
// - It gives neither its LDPC matrix nor which $\beta_i$ it took. Here the LDPC code is an irregular
//   repeat–accumulate code whose data bits have degree 3 or, one in five, 8, and the rotations are spread
//   evenly over the block. Neither was adjusted to match, so the gains can differ from the paper's.
// - It gives no size for its Reed–Solomon code. Here it is the one that Galileo went on to broadcast.
// - It does not say how an LD-MDS receiver knows that its answer is right. One wrong data bit and two wrong
//   parity bits satisfy every check, which is what the `misled` column counts.
// - It calls the median an average.
//
// ## What to try next
//
// - `--set size=paper` runs 100,000 trials for each time and a finer Figure 11, on every core.
// - `--set split=70` tries another row of Table II, and `--set iterations=5` a cheaper receiver.
// - `--set cn0=24,26,28` shows how quickly the schemes draw together as the signal improves.
