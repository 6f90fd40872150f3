// %% [markdown]
// # Which outer code gets Galileo's ephemeris to a receiver soonest?
//
// A receiver cannot use a satellite until it has the clock and ephemeris data (CED): four words, sent once
// in every 30 s on E1-B. Miss one, and it waits for the next turn. Ortega Espluga, Poulliat, Boucheret,
// Aubault and Al bitar (*New solutions to reduce the time-to-CED and to improve the CED robustness of the
// Galileo I/NAV message*) spend two idle pages on parity, and compare four ways of coding and decoding it.
// Here every trial encodes a random CED, adds noise to its symbols and runs the decoders.

// %%
import {
  atLeast,
  atMost,
  CED_SCHEMES,
  type CedErrorCurve,
  cedErrorCurve,
  type CedExperiment,
  chart,
  check,
  claim,
  decodeInavSymbols,
  display,
  distribution,
  encodeInavPage,
  ephemeridesOf,
  explore,
  gaussianChannel,
  hardDecisions,
  inavCedWords,
  inavPage,
  inavSymbols,
  isKeplerian,
  LdMdsCode,
  lineChart,
  md,
  near,
  parameters,
  Plot,
  progress,
  publishedTable,
  Random,
  result,
  rows,
  type Rule,
  simulateCed,
  studyData,
  Time,
  unpackBits,
  verdicts,
  waitPercentiles,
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
  iterations: { value: 100, label: "Most iterations", min: 1, max: 1000, integer: true },
  split: { value: 70, label: "Bits in the first LD-MDS block (Table II)", choices: [106, 82, 70] },
});
const { seed, iterations, split } = settings, full = settings.size === "paper";
const size = full
  ? { times: 100_000, subframes: 40_000, errors: 200, stepDb: 0.25, noises: 5000, receivers: 5000 }
  : { times: 400, subframes: 1000, errors: 20, stepDb: 0.5, noises: 400, receivers: 100 };
const workers = settings.workers || (full ? navigator.hardwareConcurrency : 0);
const simulated = { fromData: false };
const table = (caption: string, digits?: number) => ({ ...simulated, caption, digits });

const data = await studyData({
  dataset: "messages/cssrlib-2025-046",
  needs: [],
  wants: ["broadcast"],
  systems: ["E"],
});
const record = ephemeridesOf(data.optional("rinex-nav")).filter(isKeplerian)
  .find(({ message }) => message === "INAV");
const words = record ? inavCedWords(record) : [0, 1, 2, 3].map(() => new Uint8Array(16).fill(0x55));

const completed = (own: CedExperiment) => (
  { seed, iterations, split, patience: own.scheme === "ld-mds" ? 3 : 1, ...own }
);
const simulate = async (own: CedExperiment) =>
  (await simulateCed([completed(own)], { workers }))[0];
// The paper's size adds the other splits of Table II, and a decoder that stops at its first codeword.
type Variant = [name: string, own: Partial<CedExperiment>];
const others = [106, 82, 70].filter((bits) => full && bits !== split);
const variants = [
  ...CED_SCHEMES.map((scheme): Variant => [scheme, { scheme }]),
  ...others.map((split): Variant => [`ld-mds, split ${split}`, { split }]),
  ...full ? [["ld-mds, first codeword", { patience: 1 }] as Variant] : [],
];

// %% [markdown]
// ## The answer
//
// | Scheme | Parity | From any four good pages | When pages fail their CRC |
// |---|---|---|---|
// | `legacy` | none | no | waits |
// | `reed-solomon` | Galileo's words 17 and 18 | yes | Viterbi, then Berlekamp–Massey |
// | `ldpc` | a (728, 488) LDPC code | no | BCJR once, then belief propagation |
// | `ldpc-iterative` | the same | no | BCJR and belief propagation in turns |
// | `ld-mds` | two lowest-density MDS codes | yes | the same turns |
//
// How often does one whole subframe fail to give the CED?

// %%
const curves: Record<string, CedErrorCurve> = {}, bar = progress("Curves", variants.length);
for (const [k, [name, own]] of variants.entries()) {
  const experiment = completed({ scheme: "ld-mds", cn0: 23.5, trials: size.subframes, ...own });
  curves[name] = await cedErrorCurve(experiment, { ...size, workers });
  bar.update(k + 1);
}
bar.finish();

const [mds, ldpc, rs] = ["ld-mds", "ldpc-iterative", "reed-solomon"].map((scheme) => {
  const { gain, low, high } = curves[scheme].gainOver(curves.legacy);
  return `${gain.toFixed(1)} dB (${low.toFixed(1)} to ${high.toFixed(1)})`;
});
const findings =
  md`In simulation, the paper's lowest-density MDS code (LD-MDS) needs **${mds}** less
  signal than the legacy message for 99 subframes in 100 to give the ephemeris; the paper says 3 dB.
  Iterative LDPC gains ${ldpc}, and Reed–Solomon, which Galileo went on to broadcast, ${rs}.`;
display(findings, { ...simulated, lead: true });

// %%
const points = variants.flatMap(([scheme]) => curves[scheme].points.map((x) => ({ scheme, ...x })));
const figure = lineChart(points, {
  title: "CED error rate after one subframe: Figure 11",
  subtitle: "Simulated in white noise, with 95% intervals. A point with no failure has no dot.",
  over: "cn0",
  value: "rate",
  by: "scheme",
  label: "CED error rate",
  marker: true,
  x: { label: "C/N0 (dB-Hz)" },
  y: { type: "log", ticks: [0.001, 0.01, 0.1, 1], domain: [1e-3, 1], clamp: true },
  marks: [
    Plot.ruleY([0.01], { strokeDasharray: "4 3" }),
    Plot.ruleX(points, { x: "cn0", y1: (d) => d.low || 1e-3, y2: "high", stroke: "scheme" }),
  ],
});
display(figure, { ...simulated, lead: true });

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
// The Viterbi decoder removes most of the errors, but the CRC forgives none. The run's data gives only the
// four words of this figure.

// %%
function channel(symbols: Uint8Array, cn0: number, random: Random): Float64Array {
  const variance = 1 / (2 * 0.5 * 10 ** (cn0 / 10) * 0.004);
  const noisy = (bit: number) => 1 - 2 * bit + random.normal(0, Math.sqrt(variance));
  return Float64Array.from(symbols, (bit) => 2 * noisy(bit) / variance);
}
// At 30 dB-Hz, 500 Hz of data power over 250 symbols a second is an Es/N0 of 2.
const first = inavSymbols(encodeInavPage(words[0]));
const expected = gaussianChannel(first, 2, new Random(seed));
check("The channel", channel(first, 30, new Random(seed)), expected, 1e-9);

explore({ cn0: { value: 25, min: 22, max: 30, step: 0.1, label: "C/N0 (dB-Hz)" } }, ({ cn0 }) => {
  const random = new Random(seed);
  /** The places, in seconds of the page, at which two rows of bits differ. */
  const wrong = (sent: Uint8Array, heard: Uint8Array) =>
    [...sent.keys()].filter((k) => sent[k] !== heard[k]).map((k) => 2 * k / sent.length);
  const marks = words.flatMap((word, k) => {
    const bits = encodeInavPage(word), llrs = channel(inavSymbols(bits), cn0, random);
    const page = inavPage("E01", "E1-B", new Time(0), decodeInavSymbols(llrs));
    const y = () => `word ${k + 1}: ${page.valid ? "passes" : "fails"}`;
    const before = wrong(inavSymbols(bits), hardDecisions(llrs));
    const after = wrong(unpackBits(bits), unpackBits(page.bits));
    return [
      Plot.tickX(before, { y, inset: 8, stroke: () => "wrong symbol" }),
      Plot.dotX(after, { y, fill: () => "wrong bit after Viterbi" }),
    ];
  });
  return chart({
    title: record ? `The CED of ${record.sat} in noise` : "Four filler words in noise",
    subtitle: "The interleaver spreads the symbols of each bit over its half page",
    height: 200,
    marginLeft: 100,
    x: { label: "Place in the page (s)", domain: [0, 2] },
    y: { label: null },
    color: { domain: ["wrong symbol", "wrong bit after Viterbi"] },
    marks,
  });
}, { name: "one-page" });

// %% [markdown]
// ## The LD-MDS code: equations 4–7 and Annex A
//
// The parity of blocks $Z_1 \dots Z_4$ is $P = \sum Z_i$ and $Q = \sum \beta_i Z_i$, modulo 2. With
// $p$ a prime one above the block's size, row $l$ of $\beta$ has a one in column $l + i \bmod p$: a rotation
// by $i$. The row for which that is zero has ones in columns $i$ and $i/2 \bmod p$ instead. If two blocks are
// lost, subtracting the others leaves $S_0 = Z_i + Z_j$ and $S_1 = \beta_i Z_i + \beta_j Z_j$, so
//
// $$ Z_j = (\beta_i + \beta_j)^{-1}\,(S_1 + \beta_i S_0), \qquad Z_i = S_0 + Z_j $$
//
// That needs every $\beta_i$ and every $\beta_i + \beta_j$ to have full rank. A word has 122 bits and 123 is
// not prime, so the paper splits each word in two, in the three ways of its Table II.

// %%
const random = new Random(seed);
const randomBlocks = (bits: number) =>
  [0, 1, 2, 3].map(() => new Uint8Array(bits).map(() => random.integer(2)));
const xor = (a: Uint8Array, b: Uint8Array) => a.map((bit, k) => bit ^ b[k]);

const p = split + 1, blocks = randomBlocks(split);
const beta = (block: Uint8Array, i: number) =>
  block.map((_, row) => {
    const column = (row + 1 + i) % p;
    return column ? block[column - 1] : block[i - 1] ^ block[(i % 2 ? i + p : i) / 2 - 1];
  });
const P = blocks.reduce(xor);
const Q = blocks.map((block, k) => beta(block, Math.floor(k * p / 4))).reduce(xor);
check("The parity", [P, Q], new LdMdsCode(split, 4).encode(blocks).slice(4));

const blockSizes = [106, 16, 82, 40, 70, 52, 122].map((bits) => {
  try {
    const code = new LdMdsCode(bits, 4), blocks = randomBlocks(bits), sent = code.encode(blocks);
    const without = (i: number, j: number) => sent.map((z, k) => k === i || k === j ? null : z);
    const tries = sent.flatMap((_, i) => sent.slice(0, i).map((_, j) => without(i, j)));
    const recovered = tries.filter((rest) => `${code.recover(rest)}` === `${blocks}`);
    return { bits, full_rank: true, pairs_recovered_of_15: recovered.length };
  } catch (error) {
    if (!`${error}`.includes("MDS code")) throw error;
    return { bits, full_rank: false, pairs_recovered_of_15: null };
  }
});
result("mds", blockSizes, table("The MDS property, by block size"));

// %% [markdown]
// ## Error rates and gains
//
// Each point of Figure 11 runs until it has enough failures or reaches the most trials. A page that passes
// its CRC is taken as certain. `misled` counts the trials in which a decoder's own checks accepted a wrong
// CED; they are failures here, though a receiver would not know it. A threshold is where a curve crosses 1%.

// %%
result("error-rates", points, table("CED error rate of one subframe"));
const thresholds = variants.map(([scheme]) => ({ scheme, ...curves[scheme].threshold }));
result("thresholds", thresholds, table("C/N0 for a CED error rate of 1% (dB-Hz)", 2));
const gains = variants.filter(([name]) => /mds|iterative/.test(name)).flatMap(([scheme]) =>
  Object.entries({ "legacy": 3, "reed-solomon": 0.8, "ldpc": 0.7 }).map(([over, published]) => (
    { scheme, over, ...curves[scheme].gainOver(curves[over]), published }
  ))
);
result("gains", gains, table("Gain at 1% (dB), beside the paper's for iterative decoding", 2));

// %% [markdown]
// In LD-MDS one wrong data bit and two wrong parity bits satisfy every check, so a decoder that stops at its
// first codeword is often wrong. The paper's Table I gives 100 iterations and no rule for stopping. Ours stops
// once the checks have held for three turns in a row (`patience`), which nearly always ends as 100 turns do, at a
// fraction of the cost. A decoder that never settles has failed. Those failures and the wrong codewords that
// remain flatten the curve near 1%, so its threshold is the least sure.
//
// ## Time to data: Tables III and IV, Figures 12 and 13
//
// The receiver starts at any of a subframe's 7500 symbols, and needs a page from its first symbol. It keeps
// the pages that pass their CRC and the newest copy of each other one, and, as in the paper, corrects errors
// only once it holds all six. The 95% intervals are on the safe side, because the starts are spread evenly
// and not drawn one by one. Where no page is lost, the two MDS codes share one curve and the rest another.

// %%
type Times = { scheme: string; cn0: number; p50: number; p95: number };
const published = rows<Times>(publishedTable("ortega-tables-3-4"));
const inPaper = (scheme: string, cn0: number) =>
  published.find((row) => row.scheme === scheme && row.cn0 === cn0);

const times: (ReturnType<typeof waitPercentiles> & { scheme: string; cn0: number })[] = [];
for (const cn0 of settings.cn0) {
  const waits = [], medians = [], trials = size.times, bar = progress(`${cn0} dB-Hz`, 5);
  for (const scheme of CED_SCHEMES) {
    const { seconds, misled } = await simulate({ scheme, cn0, trials });
    const over_30_min = seconds.filter((wait) => wait === Infinity).length;
    const row = { scheme, cn0, ...waitPercentiles(seconds), trials, misled, over_30_min };
    const paper = inPaper(scheme, cn0), theirs = paper ? ` (paper: ${paper.p50})` : "";
    times.push(row);
    for (const wait of seconds.slice(0, 2000)) waits.push({ scheme, wait: Math.min(wait, 1800) });
    bar.update(medians.push(`${row.p50?.toFixed(1) ?? "over 1800"} s${theirs}`));
  }
  bar.finish();
  const finding = md`At ${cn0} dB-Hz the median wait is ${medians[0]} without parity,
    ${medians[1]} with Reed–Solomon and ${medians[4]} with LD-MDS.`;
  display(finding, { ...simulated, lead: true });
  const title = `Simulated time to data at ${cn0} dB-Hz`, label = "Time to data (s)";
  const x = { type: cn0 < 27 ? "log" : "linear" } as const;
  display(distribution(waits, { value: "wait", by: "scheme", label, title, x }), simulated);
}
result("times", times, table("Time to data (s)"));

// %% [markdown]
// ### Where to put the parity: Figure 14
//
// With a strong signal the time follows from the schedule alone: it ends with the fourth useful page to
// start after the receiver does. The paper moves the parity from pages 8 and 9 to 6 and 7, and calls that
// optimal at 95%. Here every pair of free pages is tried.

// %%
function fromSchedule(parityPages: number[]): Float64Array {
  const once = [1, 2, 11, 12, ...parityPages].map((page) => 2 * (page - 1)).sort((a, b) => a - b);
  const starts = [...once, ...once.map((start) => start + 30)];
  return new Float64Array(7500).map((_, symbol) => {
    const now = symbol / 250, next = starts.findIndex((start) => start >= now);
    return starts[next + 3] + 2 - now;
  });
}

const free = [3, 4, 5, 6, 7, 8, 9, 10, 13, 14, 15];
const placements = free.flatMap((first, k) =>
  free.slice(k + 1).map((second) => {
    const { p50, p95 } = waitPercentiles(fromSchedule([first, second]));
    return { pages: `${first} and ${second}`, p50: p50!, p95: p95! };
  })
).sort((a, b) => a.p95 - b.p95 || a.p50 - b.p50);
result("placements", placements, { ...table("Time to data (s), by parity pages", 1), rows: 14 });

const { pages: _, ...moved } = placements.find(({ pages }) => pages === "6 and 7")!;
const strong = await simulate({ scheme: "ld-mds", cn0: 45, trials: 400, parityPages: [6, 7] });
check("The schedule's wait", moved, waitPercentiles(strong.seconds), 0.3);

const layouts = Object.entries({ "no parity": [], "pages 8, 9": [8, 9], "pages 6, 7": [6, 7] })
  .flatMap(([parity, pages]) => Array.from(fromSchedule(pages), (wait) => ({ parity, wait })));
const names = { title: "An MDS code with no page lost", label: "Time to data (s)" };
display(distribution(layouts, { ...names, value: "wait", by: "parity" }), simulated);

// %% [markdown]
// ## What would give the paper's times at 25 dB-Hz?
//
// There a tenth of a decibel matters, and the paper leaves some of its receiver open. Its equation 9,
// $\sigma^2 = N_0 / (4T)$, does not state the symbols' amplitude, so the first table tries several. The second
// tries a Viterbi decoder that settles each bit after 34 steps, and a Reed–Solomon decoder that fills erasures
// but corrects no errors. These are our hypotheses: the paper gives no traceback, and its Table I has the
// Reed–Solomon decoder correct errors, as ours does.

// %%
async function weak(scheme: CedExperiment["scheme"], change: Partial<CedExperiment> = {}) {
  const { seconds } = await simulate({ scheme, cn0: 25, trials: size.receivers, ...change });
  const { p50, p95 } = waitPercentiles(seconds);
  return { p50, p95 };
}
const { p50, p95 } = inPaper("legacy", 25)!;
const withShare = (dataShare: number) => weak("legacy", { dataShare, trials: size.noises });
const legacy = await withShare(0.5);
result("noise-models", [
  { noise: "Equation 9 with unit symbols", ...await withShare(2) },
  { noise: "All the power in E1-B", ...await withShare(1) },
  { noise: "Half the power in E1-B (used here)", ...legacy },
  { noise: "Half the power, less 0.3 dB", ...await withShare(0.5 * 10 ** -0.03) },
  { noise: "Published", p50, p95 },
], table("Legacy time to data at 25 dB-Hz (s)", 0));

const short = { traceback: 34 }, hasty = await weak("legacy", short);
const receivers = Object.entries({
  "As used here": [legacy, await weak("reed-solomon")],
  "Traceback of 34": [hasty, await weak("reed-solomon", short)],
  "Erasures only": [legacy, await weak("reed-solomon", { erasuresOnly: true })],
  "Both": [hasty, await weak("reed-solomon", { ...short, erasuresOnly: true })],
  "Published": [{ p50, p95 }, inPaper("reed-solomon", 25)!],
}).map(([receiver, [a, b]]) => (
  { receiver, legacy_p50: a.p50, legacy_p95: a.p95, rs_p50: b.p50, rs_p95: b.p95 }
));
result("receivers", receivers, table("Legacy and Reed–Solomon times at 25 dB-Hz (s)", 0));

// %% [markdown]
// The short traceback gives about the paper's legacy times, and erasure-only decoding about its Reed–Solomon
// times, but no one receiver gives both. The difference stays unexplained.
//
// ## Published beside reproduced
//
// A claim is reproduced if our whole 95% interval meets its rule, and not reproduced if none of it does.
// Otherwise the run is too small to say, and it counts as not testable: fewer trials never help a claim. Every
// time is held to 2%. At 45 dB-Hz no page is lost, so evenly spread starts leave no sampling error to speak of.
//
// The paper's conclusion ties the 3 dB to LD-MDS. It gives the other two gains for iterative decoding, with no
// code named. So the first is tested on the best split that was run, and the others on the best iterative scheme.

// %%
function sampled(what: string, [value, low, high]: number[], stated: number, rule: Rule) {
  const passing = [low, high].filter(rule.holds).length;
  const testable = passing === 2 || passing === 0 && (stated < low || stated > high);
  const interval = low < high ? ` (${low.toFixed(2)} to ${high.toFixed(2)})` : "";
  const reproduced = Number.isNaN(value) ? "–" : value.toFixed(2) + interval;
  return { ...claim(what, value, rule, { ...simulated, testable }), reproduced };
}
const timeClaims = published.flatMap(({ scheme, cn0, ...paper }) =>
  (["p50", "p95"] as const).map((name) => {
    const own = times.find((row) => row.scheme === scheme && row.cn0 === cn0);
    const what = `${scheme} at ${cn0} dB-Hz, ${name.slice(1)}% (s)`, value = own?.[name] ?? NaN;
    const interval = [own?.[`${name}_low`] ?? NaN, own?.[`${name}_high`] ?? Infinity];
    const found = cn0 === 45 ? [value, value, value] : [value, ...interval];
    return sampled(what, found, paper[name], near(paper[name], { percent: 2 }));
  })
);
const rules = { "legacy": near("3"), "reed-solomon": atLeast(0.8), "ldpc": near("0.7") };
const gainClaims = Object.entries(rules).map(([over, rule]) => {
  const [{ scheme, gain, low, high, published }] = gains
    .filter((row) => row.over === over && (over !== "legacy" || row.scheme.startsWith("ld-mds")))
    .sort((a, b) => b.gain - a.gain);
  return sampled(`Gain of ${scheme} over ${over} (dB)`, [gain, low, high], published, rule);
});
const sound = blockSizes.filter((size) => size.bits !== 122 && size.pairs_recovered_of_15 === 15);
const excess = moved.p95 - placements[0].p95;
const claims = [
  ...gainClaims,
  ...timeClaims,
  claim("95% time with pages 6 and 7, beyond the least (s)", excess, atMost(0), simulated),
  claim("Block sizes of Table II that give an MDS code", sound.length, near("6"), simulated),
];
result("verdicts", verdicts(claims), table("Ortega et al. beside this run"));

// %% [markdown]
// ## Notes on the source
//
// - In our copy, the second condition of equations 6 and 7 names a column that does not exist. The reading
//   worked above passes the rank test at all six sizes.
// - The paper gives neither its LDPC matrix nor which $\beta_i$ it took. Ours is an irregular repeat–accumulate
//   code whose data bits have degree 3 or, one in five, 8, and the rotations are spread evenly over the block.
//   Neither was adjusted to match, so a gain that differs says nothing against the paper's code.
// - It gives no size for its Reed–Solomon code. Ours is the one that Galileo went on to broadcast.
// - It does not say which split gave Tables III and IV. At the paper's size, 70 (the default) and 82 do
//   equally well within their intervals, and 106 worse.
//
// ## What to try next
//
// - `--set size=paper` runs 100,000 trials for each time, and a finer Figure 11 with all three splits.
// - `--set split=106` tries another row of Table II, and `--set iterations=5` a cheaper receiver.
// - `--set cn0=24,26,28` shows how quickly the schemes draw together as the signal improves.
