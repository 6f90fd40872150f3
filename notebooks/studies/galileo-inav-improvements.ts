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
  aq,
  type BroadcastOrbits,
  chart,
  DataError,
  decodeInav,
  decodeInavSymbols,
  display,
  distance,
  encodeInav,
  fitReducedCed,
  gaussianChannel,
  INAV_CED_WORD_TYPES,
  INAV_SECONDARY_SYNC_SYMBOLS,
  INAV_SYMBOL_RATE,
  INAV_WORDS,
  inavCodedHalves,
  type InavPage,
  inavPage,
  inavParityWords,
  inavSymbols,
  isKeplerian,
  type KeplerianEphemeris,
  keplerianState,
  md,
  measuredAccuracy,
  norm,
  parameters,
  Plot,
  positionTable,
  publishedTable,
  quantile,
  radians,
  Random,
  recoverInavCed,
  REDUCED_CED_VALIDITY,
  reducedCedEphemeris,
  reducedCedEpoch,
  ReducedCedOrbits,
  result,
  rows,
  sameBytes,
  singlePointPositions,
  Site,
  SPEED_OF_LIGHT,
  studyData,
  summarize,
  Time,
  timeSeries,
  toHex,
  verdicts,
} from "orbitbook";

const settings = parameters({
  trials: {
    value: 200,
    label: "Trials of each simulated case",
    min: 20,
    max: 100_000,
    integer: true,
  },
  seed: { value: 1, label: "Seed of the random numbers", min: 0, max: 2 ** 31, integer: true },
  cn0: { value: 40.5, label: "C/N0 in line of sight (dB-Hz)", min: 30, max: 60 },
  openMetres: {
    value: 30,
    label: "Urban channel: mean length of an open stretch (m)",
    min: 5,
    max: 1000,
  },
  blockedMetres: {
    value: 20,
    label: "Urban channel: mean length of a blocked stretch (m)",
    min: 1,
    max: 200,
  },
  blockedDb: {
    value: -20,
    label: "Urban channel: direct signal while blocked (dB)",
    min: -60,
    max: 0,
  },
  scatterDb: { value: -20, label: "Urban channel: scattered power (dB)", min: -60, max: -5 },
});
const random = new Random(settings.seed);

// %% [markdown]
// ## The data
//
// A station's day of observations with its broadcast ephemerides, and a receiver's log of raw I/NAV pages,
// which may be of another day. Where no log has the new words, pages are encoded here from the ephemerides.

// %%
const data = await studyData({
  dataset: "day-2020-177",
  companions: ["messages/galileo-live/2026-03-09"],
  needs: ["broadcast", "observations"],
  systems: ["E"],
  station: "ESBC00DNK",
});
data.chooseDays(["observations", "broadcast"], "E");
const observations = data.observations();
const epochs = data.within(observations.epochs);
const broadcast = data.broadcastOrbits({
  messages: ["INAV"],
  unhealthy: "block",
});
const fullAt = (orbits: BroadcastOrbits, sat: string, time: Time) => {
  const record = orbits.record(sat, time);
  return record && isKeplerian(record) ? record : undefined;
};

// One reduced CED for every ten minutes in which the station tracks a satellite.
const fitted: { full: KeplerianEphemeris; reduced: KeplerianEphemeris }[] = [];
const leftOut = new Map<string, string>();
for (
  const { sat, epoch } of [...observations.tracks.values()].filter(({ sat }) => sat[0] === "E")
) {
  const times = Array.from(epoch, (k) => observations.epochs.at(k))
    .filter((time) => time.since(epochs.at(0)) >= 0 && time.since(epochs.at(-1)) <= 0);
  for (
    const window of new Set(
      times.map(({ seconds }) => Math.floor((seconds - 1) / REDUCED_CED_VALIDITY)),
    )
  ) {
    const toe = reducedCedEpoch(new Time(window * REDUCED_CED_VALIDITY)),
      full = fullAt(broadcast, sat, toe);
    try {
      if (full) {
        fitted.push({
          full,
          reduced: reducedCedEphemeris(sat, fitReducedCed(full, toe), toe),
        });
      } else leftOut.set(sat, "no healthy I/NAV record for some or all of its pass");
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      leftOut.set(sat, "its orbit is outside the range of word 16");
    }
  }
}
if (fitted.length === 0) {
  throw new DataError(
    `${data.name} has no Galileo satellite with both observations and I/NAV records.`,
  );
}

const [example] = fitted;
const content = {
  ephemeris: example.full,
  reduced: (toe: Time) => fitReducedCed(example.full, toe),
};
const minute = new Time(60 * Math.floor(example.reduced.toe.seconds / 60));
const encoded = encodeInav(content, minute, 30);

const logs = data.optional("ubx", "sbf", "message-text", "inav-vectors").filter(({ reduced }) =>
  reduced.length > 0
);
const fromLog = logs.length > 0;
const pages = fromLog ? logs.flatMap(({ inav }) => inav) : encodeInav(content, minute, 300);
const heard = fromLog ? logs : [decodeInav(pages)];
display({
  "Station": `${observations.station.marker}, ${epochs.at(0)} to ${epochs.at(-1)}`,
  "Reduced CED fitted": fitted.length,
  "Pages": `${pages.length} from ${pages[0].time}, ${fromLog ? "logged" : "encoded here"}`,
});
if (leftOut.size > 0) display([...leftOut].map(([sat, reason]) => ({ left_out: sat, reason })));

// %% [markdown]
// ## 1. Time from the synchronisation pattern
//
// A phone knows the time to a second or two from its network, but needs it to a fraction of a second. Each
// E1-B page now ends in one of three bytes, in turn. The encoder's last 16 symbols depend on that byte
// alone, so they can be found by correlation, and tell the time modulo 6 s.
//
// The receiver below knows where half pages start, but not which of a page's two halves it is in. That
// leaves six hypotheses. It scores each by summing, over the half pages that should then end in a pattern
// $s$, the log-likelihood ratio of that pattern against random symbols, given the symbols' LLRs $L_k$:
//
// $$ \Lambda = \sum_{k=1}^{16} \ln \frac{2}{1 + e^{-(1 - 2 s_k)\,L_k}} $$

// %%
const symbolsOf = new Map(encoded.map((page) => [page, inavSymbols(page.bits)]));
/** Es/N0. E1-B has half of the power. */
const snrOf = (cn0: number) => 0.5 * 10 ** (cn0 / 10) / INAV_SYMBOL_RATE;
const passes = ({ sat, signal, time }: InavPage, llrs: Float64Array) =>
  inavPage(sat, signal, time, decodeInavSymbols(llrs)).valid;

function patternScore(half: Float64Array, pattern: Uint8Array): number {
  const last = half.subarray(-16);
  return pattern.reduce(
    (sum, bit, k) => sum + Math.LN2 - Math.log1p(Math.exp(bit ? last[k] : -last[k])),
    0,
  );
}

/** The second, modulo 6, at which the first of these half pages started. */
function secondOfSix(halves: Float64Array[]): number {
  // A page that starts at second 1, 3 or 5 has its pattern in the half that starts one second later.
  const scores = [0, 1, 2, 3, 4, 5].map((guess) =>
    halves.reduce((sum, half, k) => {
      const pageStart = (guess + k + 5) % 6;
      return pageStart % 2
        ? sum + patternScore(half, INAV_SECONDARY_SYNC_SYMBOLS[pageStart >> 1])
        : sum;
    }, 0)
  );
  return scores.indexOf(Math.max(...scores));
}

const METHODS = ["one pattern (2 s)", "three patterns (6 s)", "decoding one page"];
const detection = [14, 16, 18, 20, 22, 24, 25, 26, 27, 28].flatMap((cn0) => {
  const right = [0, 0, 0];
  for (let trial = 0; trial < settings.trials; trial++) {
    const first = random.integer(encoded.length - 3), skip = random.integer(2);
    const llrs = encoded.slice(first, first + 4).map((page) =>
      gaussianChannel(symbolsOf.get(page)!, snrOf(cn0), random)
    );
    const halves = llrs.flatMap(inavCodedHalves).slice(skip),
      truth = (encoded[first].time.seconds + skip) % 6;
    right[0] += Number(secondOfSix(halves.slice(0, 2)) === truth);
    right[1] += Number(secondOfSix(halves.slice(0, 6)) === truth);
    right[2] += Number(passes(encoded[first], llrs[0]));
  }
  return METHODS.map((method, k) => ({ method, cn0, percent: 100 * right[k] / settings.trials }));
});
result("sync-detection", aq.from(detection), {
  caption: "Simulated success (%)",
  rows: 6,
  fromData: false,
});
display(
  chart({
    title: "Finding the time with a weak signal",
    subtitle:
      `Simulated in white noise with perfect carrier tracking, ${settings.trials} trials a point`,
    x: { label: "C/N0 (dB-Hz)", grid: true },
    y: { label: "Right (%)", domain: [0, 100], grid: true },
    color: { domain: METHODS },
    marks: [Plot.line(detection, { x: "cn0", y: "percent", stroke: "method", marker: "dot" })],
  }),
  { fromData: false },
);

// %% [markdown]
// With a good signal the time to Galileo System Time (GST) is only a wait: for the end of the first whole
// page that will do. Any page has a pattern, while only words 0, 5 and 6 state the time.

// %%
const STARTS = Array.from({ length: 3000 }, (_, k) => (k + 0.5) / 50);

/** For starts spread over a minute, the seconds until `enough` is true of the word types heard. */
function waits(enough: (types: Set<number>) => boolean): number[] {
  return STARTS.map((start) => {
    const types = new Set<number>();
    for (let slot = Math.ceil(start / 2);; slot++) {
      if (enough(types.add(encoded[slot % 30].wordType))) return 2 * (slot + 1) - start;
    }
  });
}

const timeToGst = Object.entries({
  "pattern": waits(() => true),
  "word 0, 5 or 6": waits((types) => [0, 5, 6].some((type) => types.has(type))),
}).map(([from, seconds]) => {
  const { mean, p95, max } = summarize(seconds);
  return { from, mean, p95, worst: max };
});
result("time-to-gst", aq.from(timeToGst), {
  caption: "Time to GST (s)",
  digits: 1,
  fromData: false,
});

// %% [markdown]
// ## 2. An orbit in one word
//
// Word 16 has 122 bits for six orbital elements and two clock terms, good for ten minutes. Galileo's orbits
// are so round that the perigee means little, so it uses $e_x = e\cos\omega$, $e_y = e\sin\omega$ and
// $\lambda_0 = M_0 + \omega$. The semi-major axis has steps of 256 m. That is bearable only because a radial
// error looks, from the Earth, almost exactly like a clock error, so the clock is fitted to cancel it.
//
// `fitReducedCed` makes a least-squares fit of the ranges, and rounds one parameter at a time while the
// others make up for it. This is one fit, and the errors that it leaves.

// %%
const ced = fitReducedCed(example.full, example.reduced.toe), layout = INAV_WORDS[16].fields;
display(
  (Object.keys(ced) as (keyof typeof ced)[]).map((name) => (
    {
      name,
      bits: layout[name].width,
      count: Math.round(ced[name] / layout[name].scale),
      value: ced[name],
    }
  )),
  {
    caption: `Word 16 for ${example.full.sat} at ${example.reduced.toe} (metres, radians, seconds)`,
  },
);

function errorsOf({ full, reduced }: typeof example, age: number) {
  const time = reduced.toe.plus(age),
    exact = keplerianState(full, time),
    rough = keplerianState(reduced, time);
  const radius = norm(exact.position), radial = radius - norm(rough.position);
  const tangential = Math.sqrt(
    Math.max(0, distance(exact.position, rough.position) ** 2 - radial ** 2),
  );
  return { age, radius, radial, clock: SPEED_OF_LIGHT * (exact.clock - rough.clock), tangential };
}
const AGES = [0, 120, 240, 360, 480, 600];
display(
  aq.from(AGES.map((age) => errorsOf(example, age))).select("age", "radial", "clock", "tangential"),
  {
    caption: "Full minus reduced (m), by age (s)",
    digits: { radial: 2, clock: 2, tangential: 2 },
  },
);

// %% [markdown]
// The paper's fitting range error (FRE, equations 9–11) is the worst that those errors can do to a user who
// sees the satellite at elevation $E$:
//
// $$
// \mathrm{FRE} = \left| c\,\Delta t - \Delta r \sqrt{1 - s^2} \right| + \Delta X_{\mathrm{tangential}}\,s,
// \qquad s = \frac{R_E}{R_O} \cos E
// $$
//
// It is computed for our fits to the station's day, for each word 16 of the log against the full ephemeris
// that was on the air with it, and for our own fits to those same ephemerides.

// %%
const EARTH_RADIUS = 6_378_137;
function fittingRangeError(
  { radius, radial, clock, tangential }: ReturnType<typeof errorsOf>,
  elevation: number,
) {
  const s = EARTH_RADIUS / radius * Math.cos(radians(elevation));
  return Math.abs(clock - radial * Math.sqrt(1 - s * s)) + tangential * s;
}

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
const BROADCAST = fromLog ? "broadcast word 16" : "word 16 encoded here",
  OURS = "our fit, station's day";
const sets = {
  [OURS]: fitted,
  [BROADCAST]: onAir,
  ...fromLog && { "our fit, log's ephemerides": refitted },
};

const fre = Object.entries(sets).flatMap(([source, pairs]) => {
  const errors = pairs.flatMap((pair) => AGES.map((age) => errorsOf(pair, age)));
  return [5, 15, 30, 45, 60, 75, 90].map((elevation) => {
    const values = errors.map((error) => fittingRangeError(error, elevation));
    const [p68, p95, max] = [0.68, 0.95, 1].map((share) => quantile(values, share));
    return { source, elevation, words: pairs.length, p68, p95, max };
  });
});
result("fitting-range-error", aq.from(fre), {
  caption: "Fitting range error (m), by elevation (degrees)",
  digits: { p68: 2, p95: 2, max: 2 },
});
display(chart({
  title: "Fitting range error of the reduced CED: Figure 2",
  subtitle: "68% solid, 95% dashed and the largest dotted, over ages of 0 to 10 minutes",
  x: { label: "Elevation (degrees)", grid: true },
  y: { label: "Fitting range error (m)", grid: true, zero: true, nice: true },
  color: { domain: Object.keys(sets) },
  marks: [["p68", "none"], ["p95", "6 4"], ["max", "1 3"]].map(([y, strokeDasharray]) =>
    Plot.line(fre, { x: "elevation", y, stroke: "source", strokeDasharray, strokeWidth: 1.8 })
  ),
}));
display(
  md`${
    loggedWords.length - onAir.length
  } of the ${loggedWords.length} words had no full ephemeris to compare with.`,
);

// %% [markdown]
// ### Positioning: Table 4
//
// The station is positioned twice with Galileo alone, from the ionosphere-free combination of E1 and E5b to
// which both clocks refer, with equal weights and no fault exclusion. Errors are taken from the mean of the
// full-CED positions, so that solution's own bias, some decimetres, is not counted.

// %%
const tracks = new Map([...observations.tracks].map(([sat, track]) => {
  const codes = Object.entries(track.values),
    hasE5b = codes.some(([code]) => code.startsWith("C7"));
  // The solver would take E5a first. A receiver without E5b has to use it all the same.
  return [sat, {
    ...track,
    values: Object.fromEntries(codes.filter(([code]) => !hasE5b || code[1] !== "5")),
  }];
}));
const reducedOrbits = new ReducedCedOrbits(fitted.map(({ reduced }) => reduced));
const solutions = Object.entries({ reduced: reducedOrbits, full: broadcast }).map((
  [ced, orbits],
) => ({
  ced,
  series: singlePointPositions({ ...observations, tracks }, orbits, {
    sats: reducedOrbits.sats,
    frequencies: "dual",
    weights: "equal",
    faultExclusion: false,
  }),
}));
const inBoth = (k: number) => solutions.every(({ series }) => series.position(k));
const [x, y, z] = (["x", "y", "z"] as const).map((axis) =>
  summarize(solutions[1].series.columns[axis].filter((_, k) => inBoth(k))).mean
);
if (Number.isNaN(x)) {
  throw new DataError(`${data.name} has no epoch with a dual-frequency Galileo position.`);
}
const site = new Site([x, y, z]);

const paper = rows<{ ced: string; horizontal: number; vertical: number }>(
  publishedTable("paonni-2019-table-4"),
);
const positioning = solutions.map(({ ced, series }) => {
  const accuracy = measuredAccuracy(series.positions.filter((_, k) => inBoth(k)), site);
  const theirs = paper.filter((day) => day.ced === ced);
  return {
    ced,
    epochs: accuracy.count,
    horizontal: accuracy.p95Horizontal,
    vertical: accuracy.p95Vertical,
    paper_horizontal: summarize(theirs.map((day) => day.horizontal)).mean,
    paper_vertical: summarize(theirs.map((day) => day.vertical)).mean,
  };
});
result("positioning", aq.from(positioning), {
  caption: `95% errors (m) from ${
    [...new Set(Object.values(solutions[1].series.signals))].join(", ")
  }`,
  digits: { horizontal: 2, vertical: 2, paper_horizontal: 2, paper_vertical: 2 },
  key: true,
});
const added = (name: keyof Omit<typeof positioning[0], "ced">) =>
  (positioning[0][name] - positioning[1][name]).toFixed(1);
display(
  md`The reduced CED adds ${added("horizontal")} m horizontally and ${
    added("vertical")
  } m vertically. In the paper it adds ${added("paper_horizontal")} m and ${
    added("paper_vertical")
  } m.`,
);
const [rough, exact] = solutions.map(({ ced, series }) =>
  positionTable(series, site).derive({ ced: aq.escape(`${ced} CED`) })
);
display(timeSeries(rough.concat(exact), {
  title: `3D error of ${observations.station.marker} with Galileo alone`,
  value: "error",
  by: "ced",
  label: "3D error (m)",
}));

// %% [markdown]
// ## 3. Any four words of eight
//
// Words 17 to 20 are the parity of a Reed–Solomon code on words 1 to 4. The code is maximum-distance
// separable, so whichever four arrive first will do. Here the parity is recomputed for every issue of which
// all eight words were heard, and the first issue is recovered from each choice of four.

// %%
const issues = new Map<string, Uint8Array[]>();
for (const own of Map.groupBy(pages.filter(({ valid }) => valid), ({ sat }) => sat).values()) {
  // The words of one minute, if they all carry the same two low bits of the issue number.
  for (const together of Map.groupBy(own, ({ time }) => Math.floor(time.seconds / 60)).values()) {
    const useful = together.filter(({ wordType }) => INAV_CED_WORD_TYPES.includes(wordType));
    const eight = INAV_CED_WORD_TYPES.flatMap((type) =>
      useful.find(({ wordType }) => wordType === type)?.word ?? []
    );
    const oneIssue = new Set(useful.map(({ word }) => word[1] & 3)).size === 1;
    if (eight.length === 8 && oneIssue) issues.set(eight.map(toHex).join(), eight);
  }
}
const sameWords = (a: Uint8Array[] | null, b: Uint8Array[]) =>
  !!a && a.every((word, k) => sameBytes(word, b[k]));
const matching = [...issues.values()].filter((eight) =>
  sameWords(inavParityWords(eight.slice(0, 4)), eight.slice(4))
);
const [eight = []] = issues.values();
const choices = Array.from({ length: 256 }, (_, mask) => eight.filter((_, k) => (mask >> k) & 1))
  .filter(({ length }) => length === 4);
const recovering = choices.filter((four) => sameWords(recoverInavCed(four), eight));
display({
  ...Object.fromEntries(eight.map((word) => [`word ${word[0] >> 2}`, toHex(word)])),
  "issues whose parity is ours": `${matching.length} of ${issues.size}`,
  "choices of four that give the CED": `${recovering.length} of ${choices.length}`,
});

// %% [markdown]
// ## Time to CED: Figures 3–5
//
// In the open no page is lost, and the schedule alone sets the times. For a street, the paper uses a
// two-state land-mobile channel whose parameters it does not give. **The channel here is assumed**, and was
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
const count = (types: Set<number>, wanted: readonly number[]) =>
  wanted.filter((type) => types.has(type)).length;
const RECEIVERS: Record<string, (types: Set<number>) => boolean> = {
  "legacy": (types) => count(types, [1, 2, 3, 4]) === 4,
  "Reed–Solomon": (types) => count(types, INAV_CED_WORD_TYPES) >= 4,
  "reduced or full": (types) => types.has(16) || count(types, INAV_CED_WORD_TYPES) >= 4,
};
const HALF_WAVELENGTH = 0.095, GIVE_UP = 1800;

/** A street passed at this speed (m/s): Es/N0 for each symbol of the page that starts at a time. */
function street(speed: number): (start: number) => Float64Array {
  const { openMetres, blockedMetres, blockedDb, scatterDb, cn0 } = settings;
  const stretch = (open: boolean) =>
    -(open ? openMetres : blockedMetres) * Math.log(random.uniform());
  let open = random.uniform() < openMetres / (openMetres + blockedMetres), edge = stretch(open);
  const sigma = Math.sqrt(10 ** (scatterDb / 10) / 2),
    blocked = 10 ** (blockedDb / 20),
    snr = snrOf(cn0);
  const memory = Math.exp(-speed / INAV_SYMBOL_RATE / HALF_WAVELENGTH),
    fresh = sigma * Math.sqrt(1 - memory ** 2);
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
  const fading = street(speed), types = new Set<number>(), tests = Object.values(RECEIVERS);
  const done = tests.map(() => GIVE_UP);
  for (let slot = Math.ceil(start / 2); done[0] === GIVE_UP && 2 * slot < GIVE_UP; slot++) {
    const page = encoded[slot % 30], type = page.wordType;
    if (types.has(type) || ![16, ...INAV_CED_WORD_TYPES].includes(type)) continue;
    if (passes(page, gaussianChannel(symbolsOf.get(page)!, fading(2 * slot - start), random))) {
      types.add(type);
    }
    tests.forEach((enough, k) =>
      done[k] = enough(types) ? Math.min(done[k], 2 * (slot + 1) - start) : GIVE_UP
    );
  }
  return done;
}

const urban = (kmPerHour: number) => {
  const journeys = Array.from(
    { length: settings.trials },
    (_, k) => journey(kmPerHour / 3.6, 60 * (k + 0.5) / settings.trials),
  );
  return Object.keys(RECEIVERS).map((_, k) => journeys.map((done) => done[k]));
};
const timeToCed = Object.entries({
  "open sky": Object.values(RECEIVERS).map(waits),
  "urban, 50 km/h": urban(50),
  "urban, 5 km/h": urban(5),
}).flatMap(([channel, all]) =>
  Object.keys(RECEIVERS).map((receiver, k) => {
    // The 95% interval of the 95th percentile, from order statistics. The open sky is not sampled.
    const spread = channel === "open sky" ? 0 : 1.96 * Math.sqrt(0.95 * 0.05 / settings.trials);
    const [p50, p95, p95_low, p95_high] = [0.5, 0.95, 0.95 - spread, Math.min(1, 0.95 + spread)]
      .map((share) => quantile(all[k], share));
    return { channel, receiver, p50, p95, p95_low, p95_high };
  })
);
result("time-to-ced", aq.from(timeToCed), {
  caption: "Simulated time to CED (s)",
  digits: 1,
  key: true,
  fromData: false,
});
display(
  chart({
    title: "Time by which 95% of receivers have a CED",
    subtitle: "Simulated; the urban channel is assumed. Lines are 95% intervals.",
    marginLeft: 110,
    x: { label: "Time (s)", grid: true },
    y: { axis: null, domain: Object.keys(RECEIVERS) },
    fy: {
      label: null,
      domain: [...new Set(timeToCed.map(({ channel }) => channel))],
      axis: "left",
    },
    color: { domain: Object.keys(RECEIVERS) },
    marks: [
      Plot.barX(timeToCed, { x: "p95", y: "receiver", fy: "channel", fill: "receiver" }),
      Plot.ruleY(timeToCed, { x1: "p95_low", x2: "p95_high", y: "receiver", fy: "channel" }),
    ],
  }),
  { fromData: false, lead: true },
);

// %% [markdown]
// ## Published beside reproduced
//
// The paper's positions are an average over 159 stations in 2018, with a smaller constellation, so one
// station can test only its bound and its ratio. "About two" is read as rounding to two. The reduced CED adds
// much the same error everywhere, so the better a station's full solution, the larger its ratio. The paper's
// urban times belong to its own channel, and are set beside ours with no verdict.

// %%
const largest68 = (source: string) =>
  Math.max(...fre.filter((row) => row.source === source).map(({ p68 }) => p68));
const threshold = (method: string) =>
  detection.find((row) => row.method === method && row.percent >= 95)?.cn0 ?? Infinity;
const { mean, p95, worst } = timeToGst[0],
  bySync = [mean, p95, worst].map((value) => value.toFixed(1)).join(", ");
const driving = timeToCed.filter(({ channel }) => channel === "urban, 50 km/h");
result(
  "verdicts",
  verdicts([
    {
      claim: "Time to GST by the pattern: mean, 95%, worst (s)",
      published: "3.0, 3.9, 4.0",
      reproduced: bySync,
      holds: bySync === "3.0, 3.9, 4.0",
      fromData: false,
    },
    {
      claim: "One pattern works below the decoding threshold (dB-Hz for 95%)",
      published: "below",
      reproduced: `${threshold(METHODS[0])} against ${threshold(METHODS[2])}`,
      holds: threshold(METHODS[0]) < threshold(METHODS[2]),
      fromData: false,
    },
    ...[OURS, BROADCAST].map((source) => ({
      claim: `68% FRE at the worst elevation, ${source} (m)`,
      published: "at most 3",
      reproduced: largest68(source).toFixed(2),
      holds: source === OURS || (fromLog && onAir.length > 0) ? largest68(source) <= 3 : null,
    })),
    ...(["horizontal", "vertical"] as const).map((name) => {
      const [reduced, full] = positioning, ratio = reduced[name] / full[name];
      return {
        claim: `95% ${name} error, reduced over full`,
        published: (reduced[`paper_${name}`] / full[`paper_${name}`]).toFixed(2),
        reproduced: ratio.toFixed(2),
        holds: Math.round(ratio) === 2,
      };
    }),
    {
      claim: "95% horizontal error with the reduced CED (m)",
      published: "below 10",
      reproduced: positioning[0].horizontal.toFixed(2),
      holds: positioning[0].horizontal < 10,
    },
    {
      claim: "Choices of four words that give the CED",
      published: 70,
      reproduced: recovering.length,
      holds: fromLog && issues.size > 0 ? recovering.length === 70 : null,
    },
    {
      claim: "95% time at 50 km/h: legacy, Reed–Solomon, reduced (s)",
      published: "49, 26, 16",
      reproduced: driving.map(({ p95 }) => p95.toFixed(0)).join(", "),
      holds: null,
      fromData: false,
    },
  ]),
  { caption: "Paonni et al. (2019) beside this run", key: true },
);

// %% [markdown]
// ## Where the source is wrong or silent
//
// - Its abstract expands MDS as "minimum distance separation". It is *maximum distance separable*, as the body
//   of the paper has it.
// - It gives neither the scale of each field of word 16 nor how the satellites fit it. The scales here are
//   those of the interface document, and the fit is our own.
// - It gives no parameters for its urban channel, and no detector or error rates for the pattern.
// - Its time to GST waits for a whole page. The pattern lies in the second half, so a receiver that takes a
//   lone half page could be a second sooner.
//
// ## What to try next
//
// - Shorten `blockedMetres`, or raise `blockedDb` to −12, and see which receiver gains most.
// - Extend `AGES` to 1200 s. How fast does the reduced CED decay past its ten minutes?
// - In `errorsOf`, set `clock` to zero, as if the reduced orbit were used with the full clock.
