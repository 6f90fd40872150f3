// %% [markdown]
// # Is this really Galileo?
//
// Anyone with a radio can imitate a navigation message. Galileo's Open Service Navigation Message
// Authentication (OSNMA) lets a receiver tell: 40 bits of every page carry tags on the data, and, half a
// minute later, the key that made them. A key is worthless to a forger by then, and each one hashes to
// the one before, down to a root that Galileo has signed. The scheme is TESLA (Perrig and others, 2000).
//
// This notebook follows one key and one tag by hand, times a receiver's start, and then attacks it. It
// ends with the protocol as the European Commission first specified it (2016, *Galileo navigation message
// authentication specification for signal-in-space testing*). It is for study and analysis: none of
// this is a certified receiver.

// %%
import {
  aq,
  authenticateOsnma,
  BitWriter,
  CHAIN_HASHES,
  chart,
  DataError,
  display,
  distribution,
  encodeInav,
  type InavPage,
  isKeplerian,
  md,
  Osnma2016Receiver,
  Osnma2016Transmitter,
  type OsnmaEvent,
  type OsnmaOptions,
  OsnmaReceiver,
  type OsnmaRootKey,
  OsnmaTransmitter,
  type OsnmaTrust,
  osnmaTrust,
  PALETTE,
  parameters,
  Plot,
  publishedTable,
  Random,
  readBits,
  result,
  rewriteInavPage,
  rows,
  sameBytes,
  satNumber,
  sliceBits,
  studyData,
  summarize,
  TAG_FUNCTIONS,
  Time,
  toHex,
  verdicts,
  writeBits,
} from "orbitbook";

const settings = parameters({
  inView: {
    value: 8,
    label: "Satellites in view in the experiments",
    min: 4,
    max: 36,
    integer: true,
  },
  losses: {
    value: [0, 10, 20, 30, 40, 50, 60],
    label: "Shares of pages lost (%)",
    min: 0,
    max: 100,
  },
  trials: { value: 20, label: "Starts tried at each loss", min: 1, max: 500, integer: true },
  seed: { value: 1, label: "Seed of the page losses", min: 0, max: 2 ** 31, integer: true },
});

// %% [markdown]
// ## The data
//
// A recording of E1-B pages (a test-vector file, or a u-blox or Septentrio log) and a trust anchor: the
// Merkle-tree or public-key file of the European GNSS Service Centre. No anchor is built in. Without real
// data, the project's own transmitter signs the synthetic sample's ephemerides with test keys.

// %%
const data = await studyData({
  dataset: "messages/osnma-vectors/configuration_2",
  needs: [],
  systems: ["E"],
});
const inOrder = (some: InavPage[]) => some.sort((a, b) => a.time.since(b.time));

function simulate(): { pages: InavPage[]; trust: OsnmaTrust } {
  const orbits = data.broadcastOrbits(),
    sats = orbits.sats.filter((sat) => sat[0] === "E").slice(0, 8);
  const start = orbits.records.find(({ sat }) => sat === sats[0])!.toe.startOfDay();
  const plain = [0, 600, 1200, 1800].flatMap((second) =>
    sats.flatMap((sat) => {
      const record = orbits.record(sat, start.plus(second));
      return record && isKeplerian(record)
        ? encodeInav({ ephemeris: record }, start.plus(second), 300)
        : [];
    })
  );
  const transmitter = new OsnmaTransmitter({ start, senders: sats.slice(0, 6) });
  return { pages: transmitter.sign(plain), trust: transmitter.trust };
}

function recording(): { pages: InavPage[]; trust: OsnmaTrust } {
  const logs = data.files("inav-vectors", "ubx", "sbf", "message-text");
  const usable = logs.flatMap(({ inav }) => inav).filter((one) =>
    one.valid && one.signal === "E1-B"
  );
  return { pages: inOrder(usable), trust: osnmaTrust(data.files("osnma-keys")) };
}

const { pages, trust } = data.synthetic ? simulate() : recording();
const { counts, events, orbits } = authenticateOsnma(pages, trust);
const ofKind = <Kind extends OsnmaEvent["kind"]>(kind: Kind, among = events) =>
  among.filter((event): event is Extract<OsnmaEvent, { kind: Kind }> => event.kind === kind);
if (orbits.sats.length < 4) {
  throw new DataError(
    `Only ${orbits.sats.length} satellites are authenticated in ${data.name}, and a fix needs 4. ` +
      `"orbitbook osnma" on the same files says why.`,
  );
}
const begin = pages[0].time;
result(
  "counts",
  aq.from([
    { what: "public keys", verified: counts.publicKeysVerified, failed: counts.publicKeysFailed },
    { what: "root keys", verified: counts.rootKeysVerified, failed: counts.rootKeysFailed },
    { what: "TESLA keys", verified: counts.keysVerified, failed: counts.keysFailed },
    { what: "slot sequences", verified: counts.sequencesVerified, failed: counts.sequencesFailed },
    { what: "tags", verified: counts.tagsVerified, failed: counts.tagsFailed },
  ]),
  { caption: `${pages.length} pages from ${begin}`, key: true },
);

// %% [markdown]
// ## One tag and one key, by hand
//
// Fifteen pages make a subframe of 30 s. Of each page's 40 bits, 8 go towards the signed root key, and 32
// towards a 480-bit section of tags that ends in a key. Take a satellite that was heard without a break
// for three subframes: the data is sent in the first, its tag in the second, and the key in the third.

// %%
const between = (from: Time, seconds: number, among = pages) =>
  among.filter(({ time }) => time.since(from) >= 0 && time.since(from) < seconds);
const example = ofKind("tag").find(({ sat, sender, sent, adkd, dummy, matches }) =>
  sat === sender && adkd === 0 && !dummy && matches &&
  between(sent.plus(-30), 90).filter((page) => page.sat === sat && page.osnma.some(Boolean))
      .length === 45
);
if (!example) {
  throw new DataError(`No satellite in ${data.name} has three whole subframes in a row.`);
}
const { sat, sent } = example;
// Of the root keys known by then, the latest that is not for a chain still to come.
const rootStart = ({ start }: OsnmaRootKey) => Time.fromWeek(0, 30 * start, "GST");
const [{ root, saved }] = ofKind("root key")
  .filter(({ time, root }) => time.since(example.time) <= 0 && rootStart(root).since(sent) <= 0)
  .sort((a, b) => b.root.start - a.root.start);
const subframe = (start: Time) => between(start, 30).filter((page) => page.sat === sat);
const section = (start: Time) =>
  subframe(start).reduce((out, { osnma }) => out.bits(osnma, 8, 32), new BitWriter()).bytes();
const gst = (time: Time) =>
  new BitWriter().number(time.week("GST") % 4096, 12).number(time.secondOfWeek("GST"), 20).bytes();

const slots = Math.floor((480 - root.keyBits) / (root.tagBits + 16));
const tag = sliceBits(section(sent), 0, root.tagBits);
const key = sliceBits(section(sent.plus(30)), slots * (root.tagBits + 16), root.keyBits);

// %% [markdown]
// **The key.** With $t$ the start of a subframe and $\alpha$ the chain's random pattern,
// $$K(t-30) = \mathrm{hash}\big(K(t) \,\|\, \mathrm{GST}(t-30) \,\|\, \alpha\big),$$
// cut to the key's length. Repeating that must end on the signed root. The time is hashed in, so a true key
// at a false time fails.

// %%
const rootTime = rootStart(root).plus(-30);
const trail = [{ time: sent.plus(30), key }];
while (trail.at(-1)!.time.since(rootTime) > 0) {
  const later = trail.at(-1)!, time = later.time.plus(-30);
  const input = new BitWriter().bits(later.key).bits(gst(time)).bits(root.alpha).bytes();
  trail.push({ time, key: sliceBits(CHAIN_HASHES[root.hash](input), 0, root.keyBits) });
}
if (!sameBytes(trail.at(-1)!.key, root.key)) throw new Error("The key does not hash to the root.");
display(
  [
    ...trail.map(({ time, key }, hashes) => ({
      hashes: `${hashes}`,
      subframe: time.iso(),
      key: toHex(key),
    }))
      .filter((_, k) => k < 3 || k === trail.length - 1),
    { hashes: "signed root", subframe: rootTime.iso(), key: toHex(root.key) },
  ],
  { caption: `From ${sat}'s key down to the root` },
);

// %% [markdown]
// **The tag.** A section's first tag covers the sender's own orbit, clock and health: 549 bits of words 1
// to 5 of the subframe before. The sender, the time, the slot and the service's status go in front:
// $$\mathrm{tag} = \mathrm{MAC}\big(K(t+30),\ \mathrm{PRN} \,\|\, \mathrm{GST}(t) \,\|\, 1 \,\|\,
// \mathrm{status} \,\|\, \mathrm{data}\big).$$

// %%
const message = new BitWriter().number(satNumber(sat), 8).bits(gst(sent)).number(1, 8)
  .bits(subframe(sent)[0].osnma, 0, 2);
for (const [type, length] of [[1, 120], [2, 120], [3, 122], [4, 120], [5, 67]]) {
  message.bits(subframe(sent.plus(-30)).find(({ wordType }) => wordType === type)!.word, 6, length);
}
const computed = sliceBits(TAG_FUNCTIONS[root.mac](key, message.bytes()), 0, root.tagBits);
if (!sameBytes(computed, tag) || !sameBytes(message.bytes(), example.message)) {
  throw new Error("The library checked other bits.");
}
display({
  "sent by": `${sat} at ${sent}`,
  "bits covered": message.length,
  "tag received": toHex(tag),
  "tag computed": toHex(computed),
});

// %% [markdown]
// ## What is authenticated when
//
// Each dot is a new data set that has gathered 40 matching tag bits. Satellites that send no OSNMA are
// covered by the tags of their neighbours. Nothing is settled until the first root key has been pieced
// together; tags heard before it are kept, and checked then.

// %%
const minutes = (time: Time) => time.since(begin) / 60;
const senders = new Set(ofKind("tag").map(({ sender }) => sender));
const timeline = ofKind("authenticated").map(({ time, sat, data }) => (
  { time: time.iso(), minute: minutes(time), sat, content: data }
));
const milestones = [
  ...ofKind("public key").map(({ time, key }) => ({ time, what: `public key ${key.id}` })),
  ...ofKind("root key").map(({ time, root }) => ({
    time,
    what: `root key of chain ${root.chainId}`,
  })),
  ...ofKind("status").map(({ time, header }) => ({
    time,
    what: `${header.status}, ${header.keyStatus}`,
  })),
].sort((a, b) => a.time.since(b.time));
result("timeline", aq.from(timeline), { rows: 4 });
display(milestones.map(({ time, what }) => ({ time: time.iso(), verified: what })));
display(chart({
  title: "Data sets as they are authenticated",
  subtitle: "Dashed lines mark signed root keys and changes of status",
  height: 90 + 14 * orbits.sats.length,
  x: { label: "Time from the start (min)", domain: [0, minutes(pages.at(-1)!.time) + 1] },
  y: { label: null, grid: true },
  marks: [
    Plot.ruleX(milestones, {
      x: ({ time }) => minutes(time),
      strokeDasharray: "3 3",
      strokeOpacity: 0.5,
    }),
    Plot.dot(timeline.filter(({ content }) => content === "timing"), {
      x: "minute",
      y: "sat",
      stroke: "content",
      r: 5.5,
    }),
    Plot.dot(timeline.filter(({ content }) => content !== "timing"), {
      x: "minute",
      y: "sat",
      stroke: "content",
      fill: "content",
      r: 2.5,
    }),
  ],
}));
display(
  md`${senders.size} satellites sent tags, and ${orbits.sats.length} have authenticated orbits.
\`orbits\` is an orbit source like any other: at the example's time, ${sat} is
${
    (Math.hypot(...orbits.at(sat, sent)?.position ?? [NaN]) / 1000).toFixed(0)
  } km from the Earth's centre.`,
);

// %% [markdown]
// ## Time to first authenticated fix
//
// A fix needs four authenticated ephemerides. A *hot* receiver has kept a root key from earlier; a *warm*
// one has only the public key, and waits for a root key: longer while a public key is using the channel.
// An *eager* one also tries words from a tag's own subframe in place of those
// that it missed, as long as they come 30 s before the key. Each is switched on at every second
// of a minute. From here on, only the satellites that were heard most are in view.

// %%
const from = sent.plus(30), SPAN = 900;
const heard = Map.groupBy(
  between(from, 2 * SPAN).filter(({ wordType }) => wordType !== 63),
  (one) => one.sat,
);
const view = [...heard].sort(([, a], [, b]) => b.length - a.length).slice(0, settings.inView).map((
  [name],
) => name);
const sky = between(from, 2 * SPAN).filter((page) => view.includes(page.sat));
const warm = {
  ...trust,
  publicKeys: [...trust.publicKeys ?? [], ...ofKind("public key").map(({ key }) => key)],
};
const hot = { savedRootKey: saved, eager: true };

type Finding = { kind: string; time: Time; sat?: string; ephemeris?: unknown };

/** Seconds from `start` until four satellites are authenticated, or null if they never are. */
function firstFix(receiver: { push(page: InavPage): Finding[] }, some: InavPage[], start: Time) {
  const sats = new Set<string>();
  for (const page of some) {
    for (const event of receiver.push(page)) {
      if (event.ephemeris && sats.add(event.sat!).size === 4) return event.time.since(start);
    }
  }
  return null;
}

const modes: Record<string, OsnmaOptions> = {
  "hot, eager": hot,
  "hot": { savedRootKey: saved },
  "warm": { eager: true },
};
const starts = Object.entries(modes).flatMap(([mode, options]) =>
  Array.from({ length: 30 }, (_, k) => from.plus(2 * k + 1)).flatMap((start) => {
    // Pages start on odd seconds, so the even second before gives the same pages.
    const seconds = firstFix(new OsnmaReceiver(warm, options), between(start, SPAN, sky), start);
    return [1, 0].map((early) => ({
      mode,
      start: start.plus(-early).iso(),
      seconds: seconds && seconds + early,
    }));
  })
);
const spread = (mode: string) =>
  summarize(starts.flatMap((one) => one.mode === mode && one.seconds || []));
result(
  "first-fix",
  aq.from(
    Object.keys(modes).map((mode) => {
      const { count, min, mean, max } = spread(mode);
      return { mode, fixes: count, least: min, mean, most: max };
    }),
  ),
  { caption: "Time to first authenticated fix (s), of 60 starts", key: true },
);
display(
  distribution(aq.from(starts), {
    title: "Time to first authenticated fix",
    value: "seconds",
    by: "mode",
    label: "Time from switching on (s)",
  }),
  { lead: true },
);

// %% [markdown]
// ## Losing pages
//
// Pages are now lost at random, each satellite on its own. The key is the same on all satellites, so it
// nearly always gets through; a tag needs its own two or three pages, and five words of data. *Available*
// is the share of subframes in which four satellites' ephemerides have a matching tag, over four passes.

// %%
const random = new Random(settings.seed);
const lossy = (some: InavPage[], loss: number) => some.filter(() => random.uniform(0, 100) >= loss);
const watched = between(from, SPAN, sky), subframes = watched.at(-1)!.time.since(from) / 30;

function availability(loss: number): number {
  const tags = ofKind("tag", authenticateOsnma(lossy(watched, loss), warm, hot).events)
    .filter(({ matches, dummy, adkd, sent }) =>
      matches && !dummy && adkd === 0 && sent.since(from) > 0
    );
  const good = [...Map.groupBy(tags, ({ sent }) => sent.seconds).values()]
    .filter((own) => new Set(own.map(({ sat }) => sat)).size >= 4);
  // The first subframe has no data before it, and the last no key after it.
  return 100 * good.length / (Math.ceil(subframes) - 2);
}

const losing = settings.losses.map((loss) => {
  const times = Array.from({ length: settings.trials }, () => {
    const start = from.plus(random.integer(300));
    return firstFix(new OsnmaReceiver(warm, hot), lossy(between(start, 600, sky), loss), start) ??
      Infinity;
  }).sort((a, b) => a - b);
  const median = times[times.length >> 1];
  return {
    loss,
    available: summarize([1, 2, 3, 4].map(() => availability(loss))).mean,
    median_first_fix: median < Infinity ? median : null,
  };
});
result("page-loss", aq.from(losing), {
  caption: "Loss and availability (%), and a hot start's median time (s; empty beyond 600)",
  key: true,
});
for (
  const [y, title, label] of [
    ["available", "Availability against page loss", "Subframes with four fresh satellites (%)"],
    ["median_first_fix", "A hot start against page loss", "Median time to first fix (s)"],
  ]
) {
  display(chart({
    title,
    height: 260,
    x: { label: "Pages lost (%)" },
    y: { label, grid: true, zero: true, nice: true },
    marks: [Plot.line(losing, { x: "loss", y, marker: true, stroke: PALETTE[0] })],
  }));
}

// %% [markdown]
// ## Attacks
//
// A forger can change a bit and mend the CRC, but not the tag. A replay carries true tags, so only the
// receiver's own clock can catch it; moving its time stamps breaks the keys instead. That clock is the
// scheme's weak point. If it may be wrong by $B$, a replay delayed by $2B$ looks punctual, and the forger
// who has heard a key can tag anything. So ordinary tags need $2B \le 30$ s, and slow tags, whose key
// comes ten subframes later, $2B \le 330$ s.

// %%
const victim = view[0];
const tampered = watched.map((page) => {
  if (page.sat !== victim || page.wordType !== 1) return page;
  const word = page.word.slice();
  writeBits(word, 50, 1, 1 - readBits(word, 50, 1)); // A bit of the mean anomaly: some 90 m along the orbit.
  return rewriteInavPage(page, { word });
});
const restamped = watched.map((page) => ({ ...page, time: page.time.plus(600) }));
const attacks: [string, InavPage[], OsnmaOptions & { clockOffset?: number }][] = [
  ["none", watched, {}],
  [`one bit of ${victim} changed`, tampered, {}],
  ["replayed 10 min late", watched, { clockOffset: 600 }],
  ["replayed, with new time stamps", restamped, {}],
  ["clock 10 s late, good to 15 s", watched, { clockOffset: -10 }],
  ["clock 60 s late, thought good to 15 s", watched, { clockOffset: -60 }],
  ["clock 60 s late, good to 100 s", watched, { clockOffset: -60, clockUncertainty: 100 }],
  ["clock 200 s late, good to 200 s", watched, { clockOffset: -200, clockUncertainty: 200 }],
];
const outcomes = attacks.map(([attack, some, options]) => {
  const run = authenticateOsnma(some, warm, { savedRootKey: saved, ...options });
  return {
    attack,
    tags_verified: run.counts.tagsVerified,
    tags_failed: run.counts.tagsFailed,
    keys_failed: run.counts.keysFailed,
    satellites: run.orbits.sats.length,
    victim: `${victim} ${run.orbits.sats.includes(victim) ? "" : "not "}authenticated`,
  };
});
result("attacks", aq.from(outcomes), { caption: "What each attack leaves", key: true });

// %% [markdown]
// ## The protocol of 2016
//
// The first specification sent short tags, down to 10 bits, and up to three keys a subframe, each straight
// after its tags. No such signal is at hand, so **these results are synthetic**: the project's transmitter
// signs the pages above with test keys. One 10-bit tag is guessed once in 1024 tries, so the receiver adds
// tags up, and starts again after a failure, until it has 40 bits in a row. The starts are warm.

// %%
const early = [10, 12, 16, 20, 32].map((tagBits) => {
  const conventions = { satellites: 1 };
  const transmitter = new Osnma2016Transmitter({
    start: from,
    duration: 300,
    tagBits,
    plan: "0S 0E",
    ...conventions,
  });
  const signed = transmitter.sign(between(from, 300, sky));
  return {
    signal: "synthetic",
    tag_bits: tagBits,
    tags_a_subframe: 2 * transmitter.layout.tags,
    tags_needed: Math.ceil(40 / tagBits),
    first_fix: firstFix(
      new Osnma2016Receiver([transmitter.publicKey], conventions),
      signed,
      from.plus(1),
    ),
  };
});
result("protocol-2016", aq.from(early), {
  caption: "Two sections a subframe and 96-bit keys; first fix in seconds",
});
display(md`Its speed has a price: the clock must be good to 1 s, not 15.`);

// %% [markdown]
// ## Published beside reproduced
//
// The test vectors come with no counts, so the figures are those of OSNMAlib, an independent receiver.

// %%
const known = rows<Record<string, number | string>>(publishedTable("osnmalib-test-vectors"))
  .find(({ time }) => time === begin.iso());
const eager = spread("hot, eager");
const beside = (claim: string, column: string, reproduced: number) => {
  const published = known?.[column] ?? null;
  return {
    claim,
    published: published ?? "–",
    reproduced,
    holds: published === null ? null : published === reproduced,
  };
};
const failures = ofKind("failure").length;
result(
  "verdicts",
  verdicts([
    { claim: "Checks that fail", published: 0, reproduced: failures, holds: failures === 0 },
    beside("Tags verified", "tags", counts.tagsVerified),
    beside("Root keys verified", "root_keys", counts.rootKeysVerified),
    beside("Hot start, least (s)", "least", eager.min),
    beside("Hot start, mean (s)", "mean", Math.round(10 * eager.mean) / 10),
    beside("Hot start, most (s)", "most", eager.max),
  ]),
  { caption: `OSNMAlib beside this run${known ? ` (${known.scenario})` : ""}`, key: true },
);

// %% [markdown]
// ## Where the source is wrong or silent
//
// - The 2016 specification is not what Galileo broadcasts. The header, the root key's message, the tags and
//   the key chain have all changed since.
// - Its formula for the time in the chain's hash puts the last key of each subframe in the next one, and the
//   root in the wrong one, against its own text.
// - It does not say how good the clock must be, although with a key in the same section as its tags that
//   decides everything. `Osnma2016Receiver`'s API reference lists each choice made here.
//
// ## What to try next
//
// - Run it with `--data messages/osnma-vectors/crev_step1` and watch a chain being revoked, or on
//   `messages/galileo-live/2026-03-09`, which one antenna recorded.
// - Flip bit 100 of word 5 instead. No tag fails. What does that bit hold, and why is it safe to leave out?
// - Pass `requiredBits: 80`. How much later does the first fix come?
