// %% [markdown]
// # Is this really Galileo?
//
// Anyone with a radio can imitate a navigation message. Galileo's Open Service Navigation Message
// Authentication (OSNMA) lets a receiver tell: 40 bits of every page carry tags on the data, and, half a
// minute later, the key that made them. A key is worthless to a forger by then, and each one hashes to
// the one before, down to a root that Galileo has signed. The scheme is TESLA (Perrig and others, 2000).
//
// This notebook checks a recording, times a receiver's start, follows one key and one tag by hand, and then attacks it. It
// ends with the protocol as the European Commission first specified it (2016, *Galileo navigation message
// authentication specification for signal-in-space testing*). It is for study and analysis: none of
// this is a certified receiver.

// %%
import {
  atMost,
  authenticateOsnma,
  between,
  BitWriter,
  CHAIN_HASHES,
  chart,
  check,
  claim,
  DataError,
  display,
  distribution,
  encodeInav,
  eventsOf,
  explore,
  type InavPage,
  isKeplerian,
  lineChart,
  md,
  near,
  Osnma2016Receiver,
  Osnma2016Transmitter,
  type OsnmaOptions,
  OsnmaReceiver,
  OsnmaTransmitter,
  osnmaTrust,
  parameters,
  Plot,
  publishedTable,
  Random,
  result,
  rewriteInavPage,
  rows,
  satNumber,
  sliceBits,
  studyData,
  summarize,
  TAG_FUNCTIONS,
  Time,
  toHex,
  verdicts,
} from "orbitbook";

const settings = parameters({
  inView: { value: 8, label: "Satellites in view", min: 4, max: 36, integer: true },
  losses: { value: [0, 10, 20, 30, 40, 50, 60], label: "Pages lost (%)", min: 0, max: 100 },
  trials: { value: 20, label: "Starts tried at each loss", min: 1, max: 500, integer: true },
  seed: { value: 1, label: "Seed of the page losses", min: 0, max: 2 ** 31, integer: true },
});

// A recording of E1-B pages, and a trust anchor from the European GNSS Service Centre; none is built in.
const dataset = "messages/osnma-vectors/configuration_2";
const data = await studyData({ dataset, needs: [], systems: ["E"] });
function recording() {
  const pages = data.files("inav-vectors", "ubx", "sbf", "message-text").flatMap(({ inav }) => inav)
    .filter(({ valid, signal }) => valid && signal === "E1-B").sort((a, b) => a.time.since(b.time));
  return { pages, trust: osnmaTrust(data.files("osnma-keys")) };
}

// Without real data, our own transmitter signs the synthetic sample's ephemerides with test keys.
function simulate() {
  const orbits = data.broadcastOrbits();
  const sats = orbits.sats.filter((sat) => sat[0] === "E").slice(0, 8);
  const start = orbits.records.find(({ sat }) => sat === sats[0])!.toe.startOfDay();
  const plain = [0, 600, 1200, 1800].map((second) => start.plus(second)).flatMap((time) =>
    sats.flatMap((sat) => orbits.record(sat, time) ?? []).filter(isKeplerian).flatMap((ephemeris) =>
      encodeInav({ ephemeris }, time, 300)
    )
  );
  const transmitter = new OsnmaTransmitter({ start, senders: sats.slice(0, 6) });
  return { pages: transmitter.sign(plain), trust: transmitter.trust };
}
const { pages, trust } = data.synthetic ? simulate() : recording();
const begin = pages[0]?.time, minutes = (time: Time) => time.since(begin) / 60;
const during = (from: Time, seconds: number, among = pages) =>
  among.filter(({ time }) => time.since(from) >= 0 && time.since(from) < seconds);

// %% [markdown]
// ## The answer
//
// One call checks the whole recording. Each dot below is a new data set that has gathered 40 matching tag bits.
// Satellites that send no OSNMA are covered by the tags of their neighbours. Nothing is settled until the first
// root key has been pieced together; tags heard before it are kept, and checked then.

// %%
const { counts, events, orbits } = authenticateOsnma(pages, trust);
if (orbits.sats.length < 4) {
  throw new DataError(
    `Only ${orbits.sats.length} satellites are authenticated in ${data.name}, and a fix needs 4. ` +
      `"orbitbook osnma" on the same files says why.`,
  );
}

const signal = data.synthetic ? "a synthetic signal under test keys" : "this recording";
const failures = eventsOf(events, "failure").length;
const findings = md`In ${signal}, **${counts.tagsVerified} tags match and ${failures} checks fail**,
  and the orbits of ${orbits.sats.length} satellites are authenticated. A matching tag shows its data to
  be genuine. Only a clock of the receiver's own can show that it is fresh.`;
display(findings, { lead: true });

// %%
const timeline = eventsOf(events, "authenticated").map(({ time, sat, data }) => (
  { time: time.iso(), minute: minutes(time), sat, content: data }
));
const r = (one: { content: string }) => one.content === "timing" ? 5.5 : 2.5;
const figure = chart({
  title: "Data sets as they are authenticated",
  height: 90 + 12 * orbits.sats.length,
  x: { label: "Time from the start (min)", domain: [0, minutes(pages.at(-1)!.time) + 1] },
  y: { label: null, grid: true },
  r: { type: "identity" },
  marks: [Plot.dot(timeline, { x: "minute", y: "sat", stroke: "content", r })],
});
display(figure, { lead: true });

// %%
result("timeline", timeline, { rows: 4 });
result("counts", [
  { what: "public keys", verified: counts.publicKeysVerified, failed: counts.publicKeysFailed },
  { what: "root keys", verified: counts.rootKeysVerified, failed: counts.rootKeysFailed },
  { what: "TESLA keys", verified: counts.keysVerified, failed: counts.keysFailed },
  { what: "slot sequences", verified: counts.sequencesVerified, failed: counts.sequencesFailed },
  { what: "tags", verified: counts.tagsVerified, failed: counts.tagsFailed },
], { caption: `${pages.length} pages from ${begin}` });
const milestones = events.flatMap((event) => {
  const verified = event.kind === "public key" && `public key ${event.key.id}` ||
    event.kind === "root key" && `root key of chain ${event.root.chainId}` ||
    event.kind === "status" && `${event.header.status}, ${event.header.keyStatus}`;
  return verified ? { time: event.time.iso(), minute: minutes(event.time), verified } : [];
});
display(milestones, { caption: "Signed keys and changes of status" });

// %% [markdown]
// ## Time to the first authenticated fix
//
// Receivers are switched on at every second of a minute, with the satellites in view that were heard most, and
// timed until they have four authenticated ephemerides. A *hot* one has kept a root key from earlier. An *eager*
// one also tries words from a tag's own subframe in place of those that it missed, as long as they come 30 s
// before the key. A *warm* one is eager but has only the public key, and waits for a root key: longer while a
// public key is using the channel.

// %%
// The minute follows a satellite that is heard for three whole subframes: of data, tag and key.
const whole = (sat: string, from: Time) =>
  during(from, 90).filter((one) => one.sat === sat && one.osnma.some(Boolean)).length === 45;
const example = eventsOf(events, "tag").find(({ sat, sender, sent, adkd, dummy, matches }) =>
  sat === sender && adkd === 0 && !dummy && matches && whole(sat, sent.plus(-30))
);
if (!example) {
  throw new DataError(`No satellite in ${data.name} has three whole subframes in a row.`);
}
const { sat, sent } = example, from = sent.plus(30), SPAN = 900;
const startOf = (subframe: number) => Time.fromWeek(0, 30 * subframe, "GST");
const [{ root, saved }] = eventsOf(events, "root key")
  .filter(({ time, root }) => time.since(example.time) <= 0 && startOf(root.start).since(sent) <= 0)
  .sort((a, b) => b.root.start - a.root.start);

const later = during(from, 2 * SPAN);
const view = [...Map.groupBy(later.filter((one) => one.wordType !== 63), (one) => one.sat)]
  .sort(([, a], [, b]) => b.length - a.length).slice(0, settings.inView).map(([sat]) => sat);
const sky = later.filter((page) => view.includes(page.sat));
const announced = eventsOf(events, "public key").map(({ key }) => key);
const warm = { ...trust, publicKeys: [...trust.publicKeys ?? [], ...announced] };
const hot = { savedRootKey: saved, eager: true };

type Finding = { time: Time; sat?: string; ephemeris?: unknown };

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

const modes = { "hot, eager": hot, "hot": { savedRootKey: saved }, "warm": { eager: true } };
const starts = Object.entries(modes).flatMap(([mode, options]) =>
  Array.from({ length: 30 }, (_, k) => from.plus(2 * k + 1)).flatMap((start) => {
    // Pages start on odd seconds, so the even second before gives the same pages.
    const seconds = firstFix(new OsnmaReceiver(warm, options), during(start, SPAN, sky), start);
    return seconds === null ? [] : [{ mode, seconds }, { mode, seconds: seconds + 1 }];
  })
);
const firstFixes = Object.keys(modes).map((mode) => {
  const own = starts.filter((one) => one.mode === mode).map((one) => one.seconds);
  const { count, min, mean, max } = summarize(own);
  return { mode, fixes: count, least: min, mean, most: max };
});

const [soon, , late] = firstFixes.map(({ fixes, mean }) =>
  fixes
    ? `after ${mean.toFixed(0)} s on average${fixes < 60 ? `, in ${fixes} of 60 starts` : ""}`
    : `in no start, within ${SPAN} s`
);
const waited = md`A receiver that has kept a root key has four authenticated satellites ${soon};
  one that has only the public key, ${late}.`;
display(waited, { lead: true });
const title = "Time to first authenticated fix", label = "Time from switching on (s)";
result("first-fix", firstFixes, { caption: `${title} (s), of 60 starts` });
if (starts.length > 0) {
  display(distribution(starts, { title, label, value: "seconds", by: "mode", x: { zero: true } }));
}

// %% [markdown]
// ## One tag and one key, by hand
//
// Fifteen pages make a subframe of 30 s. Of each page's 40 bits, 8 go towards the signed root key, and 32
// towards a 480-bit section of tags that ends in a key. Data is sent in one subframe, its tag
// in the next, and the key in the third.

// %%
const subframe = (start: Time) => during(start, 30).filter((page) => page.sat === sat);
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
const trail = [{ time: sent.plus(30), key }];
while (trail.at(-1)!.time.since(startOf(root.start - 1)) > 0) {
  const later = trail.at(-1)!, time = later.time.plus(-30);
  const input = new BitWriter().bits(later.key).bits(gst(time)).bits(root.alpha).bytes();
  trail.push({ time, key: sliceBits(CHAIN_HASHES[root.hash](input), 0, root.keyBits) });
}
display(trail.slice(0, 3).map(({ time, key }) => ({ subframe: time.iso(), key: toHex(key) })), {
  caption: `${sat}'s key, and the first of ${trail.length - 1} hashes`,
});
check("The end of the chain", toHex(trail.at(-1)!.key), toHex(root.key));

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
display({ "sent by": `${sat} at ${sent}`, "bits covered": message.length, "tag": toHex(tag) });
check("The tag", toHex(computed), toHex(tag));
check("The length of its data", message.length - (8 + 32 + 8 + 2), 549);

// %% [markdown]
// ## Losing pages
//
// Pages are now lost at random, each satellite on its own. The key is the same on all satellites, so it
// nearly always gets through; a tag needs its own two or three pages, and five words of data. *Available*
// is the share of subframes in which four satellites' ephemerides have a matching tag, over four passes.

// %%
const random = new Random(settings.seed);
const lossy = (some: InavPage[], loss: number) => some.filter(() => random.uniform(0, 100) >= loss);
const watched = during(from, SPAN, sky), subframes = watched.at(-1)!.time.since(from) / 30;

function availability(loss: number): number {
  const tags = eventsOf(authenticateOsnma(lossy(watched, loss), warm, hot).events, "tag")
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
    const heard = lossy(during(start, 600, sky), loss);
    return firstFix(new OsnmaReceiver(warm, hot), heard, start) ?? Infinity;
  });
  const median = times.sort((a, b) => a - b)[times.length >> 1];
  const available = summarize([1, 2, 3, 4].map(() => availability(loss))).mean;
  return { loss, available, median_first_fix: median < Infinity ? median : null };
});
result("page-loss", losing, {
  caption: "Loss and availability (%), and a hot start's median time (s; empty beyond 600)",
});
display(lineChart(losing, {
  title: "Availability and a hot start against page loss",
  over: "loss",
  value: ["available", "median_first_fix"],
  label: ["Subframes with four fresh satellites (%)", "Median time to first fix (s)"],
  panels: true,
  marker: true,
  x: { label: "Pages lost (%)" },
  y: { zero: true },
}));

// %% [markdown]
// ## Attacks
//
// A forger can change a bit and mend the CRC, but not the tag. A replay carries true tags, so only the
// receiver's own clock can catch it; moving its time stamps breaks the keys instead. That clock is the
// scheme's weak point. If it may be wrong by $B$, a replay delayed by $2B$ looks punctual, and the forger
// who has heard a key can tag anything. So ordinary tags need $2B \le 30$ s, and slow tags, whose key
// comes ten subframes later, $2B \le 330$ s.

// %%
const bound = { value: 15, min: 1, max: 200, step: 1, label: "The clock is good to (s)" };
explore({ bound }, ({ bound }) => {
  const keys = [{ y: "ordinary tag", delay: 30 }, { y: "slow tag", delay: 330 }]
    .map((one) => ({
      ...one,
      key: one.delay >= 2 * bound ? "key still secret" : "key may be out",
    }));
  const arrow = { strokeWidth: 2.5, markerEnd: "arrow" } as const;
  return chart({
    title: "A tag is usable if its key comes after any replay that the clock would miss",
    subtitle: "Grey: the delays of a replay that look punctual",
    height: 150,
    marginLeft: 90,
    x: { label: "From the tag to its key (s)", domain: [0, 400] },
    y: { label: null },
    color: { domain: ["key still secret", "key may be out"] },
    marks: [
      Plot.rectX([0], { x1: 0, x2: 2 * bound, fillOpacity: 0.15 }),
      Plot.link(keys, { x1: 0, x2: "delay", y: "y", stroke: "key", ...arrow }),
    ],
  });
}, { fromData: false, name: "clock-bound" });

// %%
const victim = view[0];
const tampered = watched.map((page) => {
  if (page.sat !== victim || page.wordType !== 1) return page;
  const word = page.word.slice();
  word[6] ^= 0x20; // Bit 50, in the mean anomaly: some 90 m along the orbit.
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
result("attacks", outcomes, { caption: "What each attack leaves" });

// %% [markdown]
// ## The protocol of 2016
//
// The first specification sent short tags, down to 10 bits, and up to three keys a subframe, each straight
// after its tags. No such signal is at hand, so **these results are synthetic**: the project's transmitter
// signs the pages above with test keys. One 10-bit tag is guessed once in 1024 tries, so the receiver adds
// tags up, and starts again after a failure, until it has 40 bits in a row. The starts are warm, so the wait
// for the root key can hide what the tags' length does.

// %%
const early = [10, 12, 16, 20, 32].map((tagBits) => {
  const chain = { start: from, duration: 300, tagBits, plan: "0S 0E", satellites: 1 };
  const transmitter = new Osnma2016Transmitter(chain);
  const receiver = new Osnma2016Receiver([transmitter.publicKey], { satellites: 1 });
  const first_fix = firstFix(receiver, transmitter.sign(during(from, 300, sky)), from.plus(1));
  const tags_a_subframe = 2 * transmitter.layout.tags, tags_needed = Math.ceil(40 / tagBits);
  return { signal: "synthetic", tag_bits: tagBits, tags_a_subframe, tags_needed, first_fix };
});
const caption = "Two sections a subframe and 96-bit keys; first fix in seconds";
result("protocol-2016", early, { caption });
// Its section 4: a section of 240 bits holds the key, and as many tags as fit with 16 bits of information each.
const fitting = early.map(({ tag_bits }) => 2 * Math.floor((240 - 96) / (tag_bits + 16)));
check("The number of tags", fitting, early.map((row) => row.tags_a_subframe));

// %% [markdown]
// A key there follows its tags within seconds, which has a price: our receiver asks for a clock good to 1 s.
//
// ## Published beside reproduced
//
// The test vectors come with no counts, so the figures are those of OSNMAlib, an independent receiver, for the
// recordings that it has tested. Its hot starts are of 1800 seconds, not our 60, and stand beside our eager ones.
// The specification of 2016 would replace a chain after $2^{25}$ to $2^{26}$ keys, and says that with 36 satellites
// and three keys a subframe this allows about four months (its section 6.6).

// %%
const known = rows<Record<string, number | string>>(publishedTable("osnmalib-test-vectors"))
  .find(({ time }) => time === begin.iso());
const beside = (what: string, column: string, value: number) =>
  known?.[column] == null
    ? { claim: `OSNMAlib: ${what}`, published: "–", reproduced: value || "–", holds: null }
    : claim(`OSNMAlib: ${what}`, value, near(`${known[column]}`));
const power = Math.log2(36 * 3 * (4 * 30.44 * 86_400 / 30)), [eager] = firstFixes;
const claims = [
  claim("OSNMAlib: checks that fail", failures, atMost(0), { testable: known !== undefined }),
  beside("tags verified", "tags", counts.tagsVerified),
  beside("root keys verified", "root_keys", counts.rootKeysVerified),
  ...(["least", "mean", "most"] as const).map((x) => beside(`hot start, ${x} (s)`, x, eager[x])),
  claim("2016: keys in four months, as a power of 2", power, between(25, 26), { fromData: false }),
];
const scenario = known ? ` (${known.scenario})` : "";
result("verdicts", verdicts(claims), { caption: `Published figures beside this run${scenario}` });

// %% [markdown]
// ## Notes on the source
//
// - The 2016 specification was written for tests, and is not what Galileo broadcasts. The header, the root
//   key's message, the tags and the key chain have all changed since.
// - In our copy, its formula for the time in the chain's hash puts the last key of each subframe in the next
//   one. We follow its text, which does not.
// - It gives no figure for how good the clock must be. `Osnma2016Receiver`'s API reference lists each choice
//   made here, and the [errata](../../docs/errata/european-commission-2016.md) have the rest.
//
// ## What to try next
//
// - Run it with `--data messages/osnma-vectors/crev_step1` and watch a chain being revoked, or on
//   `messages/galileo-live/2026-03-09`, which one antenna recorded.
// - Flip bit 100 of word 5 instead (`wordType !== 5` and `word[12] ^= 8`). No tag fails. What does that bit hold, and why is it safe to leave out?
// - Pass `requiredBits: 80`. How much later does the first fix come?
