// %% [markdown]
// # What would authentication cost SBAS?
//
// An aircraft trusts a satellite-based augmentation system (SBAS) to say how wrong its position can be, and
// nothing in the signal proves who is speaking. A draft amendment to ICAO Annex 10 (*SBAS authentication
// SARPs*) adds TESLA to it: every sixth message carries a code over the five before, and the key to the
// previous code. That takes a sixth of a channel that is already busy, and delays data that is urgent.
//
// **No authenticated SBAS signal is at hand.** The messages here are a recording, but the project's own
// provider re-sends them under test keys, so every code, chain and certificate is synthetic. This is for
// study and analysis: it is not a certified receiver.

// %%
import {
  aq,
  BitWriter,
  CHAIN_HASHES,
  chart,
  composeSbasMessage,
  DataError,
  decodeSbasCode,
  display,
  distribution,
  md,
  parameters,
  Plot,
  Random,
  readBits,
  recoverSbasMacs,
  result,
  sameBytes,
  sbasDataField,
  type SbasEvent,
  type SbasMessage,
  SbasProvider,
  sbasProviderOf,
  SbasReceiver,
  sbasTestAuthority,
  studyData,
  summarize,
  TAG_FUNCTIONS,
  Time,
  toHex,
  verdicts,
} from "orbitbook";

const settings = parameters({
  prn: {
    value: 0,
    label: "Satellite (0: the one with the most messages outside test mode)",
    min: 0,
    max: 158,
    integer: true,
  },
  signal: { value: "L1", label: "Signal", choices: ["L1", "L5"] },
  chainInterval: {
    value: 300,
    label: "Time in which the signed chain is sent (s)",
    min: 30,
    max: 300,
  },
  certificateInterval: {
    value: 600,
    label: "Time in which the certificate is sent (s)",
    min: 40,
    max: 600,
  },
  losses: {
    value: [0, 1, 2, 5, 10, 15, 20, 30],
    label: "Shares of messages lost (%)",
    min: 0,
    max: 100,
  },
  seed: { value: 1, label: "Seed of the losses", min: 0, max: 2 ** 31, integer: true },
});
const signal = settings.signal as SbasMessage["signal"];

// %% [markdown]
// ## The data
//
// Up to an hour of one signal's messages. Without real data, a typical order of message types is filled with
// zeros.

// %%
const data = await studyData({ dataset: "messages/sbas", needs: [], systems: ["S"] });

function simulate(): SbasMessage[] {
  const start = Time.parse("2025-04-07"),
    [fast, slow] = signal === "L1" ? [[2, 3, 4], [25, 26, 28]] : [[35, 36, 32], [32, 39, 40]];
  const frame = (k: number) => [...fast, slow[k % 3], slow[(k + 1) % 3], 63];
  return Array.from({ length: 600 }, (_, k) => frame(k)).flat()
    .map((type, second) =>
      composeSbasMessage({ prn: 120, signal, time: start.plus(second) }, type)
    );
}

function recorded(): SbasMessage[] {
  const all = data.files("message-text", "ubx", "sbf").flatMap(({ sbas }) => sbas)
    .filter((one) => one.valid && one.signal === signal && [0, one.prn].includes(settings.prn));
  // A signal that does not name its provider may not be SBAS at all; type 0 marks test mode.
  const worth = (own: SbasMessage[]) =>
    own.length * (own.some((one) => sbasProviderOf(one) !== undefined) ? 1 : 0.1) *
    (own.some(({ type }) => type === 0) ? 0.5 : 1);
  const [best = []] = [...Map.groupBy(all, ({ prn }) => prn).values()].sort((a, b) =>
    worth(b) - worth(a)
  );
  best.sort((a, b) => a.time.since(b.time));
  return best.filter(({ time }) => time.since(best[0].time) < 3600);
}

const recording = data.synthetic ? simulate() : recorded();
if (recording.length < 1500) {
  throw new DataError(
    `This needs 25 minutes of one SBAS signal, but ${data.name} has ${recording.length} ${signal} ` +
      `messages${settings.prn ? ` of PRN ${settings.prn}` : " at most"}.`,
  );
}
const { prn, time: start } = recording[0];
const providerId = recording.map(sbasProviderOf).find((id) => id !== undefined) ?? 0;

// %% [markdown]
// ## Signing the stream
//
// The receiver is given two certificates beforehand: a root, and an authority that names the provider. The
// provider's own certificate, and the signed end of its hash chain, come over the air. Null messages give up
// their seconds; where those are too few, a message waits, and a newer fast correction replaces a waiting one.

// %%
const authority = await sbasTestAuthority({
  provider: providerId,
  from: start.plus(-86_400),
  until: start.plus(86_400),
});
const credentials = authority.issue();
const { chainInterval, certificateInterval } = settings;
const newProvider = () =>
  new SbasProvider({
    prn,
    signal,
    start,
    duration: 3700,
    credentials,
    chainInterval,
    certificateInterval,
  });
const provider = newProvider(), stream = provider.sign(recording);

const CODE = signal === "L1" ? 20 : 50;
const roleOf = ({ type }: SbasMessage) =>
  ({ [CODE]: "codes", [CODE + 1]: "signed chain", [CODE + 2]: "certificate", 63: "null" })[type] ??
    "data";
const share = (some: SbasMessage[], role: string) =>
  100 * some.filter((one) => roleOf(one) === role).length / some.length;
result(
  "bandwidth",
  aq.from(["data", "null", "codes", "signed chain", "certificate"].map((role) => (
    { role, recorded: share(recording, role), signed: share(stream, role) }
  ))),
  {
    caption:
      `Share of the seconds (%) on ${signal} of PRN ${prn}, provider ${providerId}, signed with test keys`,
    key: true,
  },
);
const { sent, waited, superseded, overflowed } = provider.counts;
display(
  md`Messages waited ${
    (waited / sent).toFixed(1)
  } s on average. ${superseded} were replaced by newer ones,
and ${overflowed} found no room.`,
);

const ofKind = <Kind extends SbasEvent["kind"]>(events: SbasEvent[], kind: Kind) =>
  events.filter((event): event is Extract<SbasEvent, { kind: Kind }> => event.kind === kind);

/** Runs a receiver. `clockOffset` is its own clock minus the signal's time (s). */
function receive(messages: SbasMessage[], clockOffset = 0) {
  const receiver = new SbasReceiver(authority.certificates);
  const events = messages.flatMap((one) => receiver.push(one, one.time.plus(clockOffset)));
  const frames = ofKind(events, "authenticated");
  return {
    events,
    frames,
    counts: receiver.counts,
    authentic: frames.flatMap(({ messages }) => messages),
  };
}
const nominal = receive(stream);

// %% [markdown]
// ## One hash point and one code, by hand
//
// The code of frame $af$ discloses the hash point of the frame before. A point is trusted if
// $$HP_{af-1} = \mathrm{hash}\big(HP_{af} \,\|\, WN \,\|\, af \,\|\, \mathrm{salt}\big),$$
// cut to 128 bits, leads step by step to the point that the provider signed.

// %%
const [{ chain }] = ofKind(nominal.events, "chain"), [{ frame, messages }] = nominal.frames;
const at = (time: Time) => stream[time.since(stream[0].time)];
const code = at(messages[4].time.plus(1)), { point } = decodeSbasCode(at(code.time.plus(6)));

let hashed = point;
for (let k = frame; k > chain.frame; k--) {
  const input = new BitWriter().bits(hashed).number(Math.floor(k / 100_800), 16).number(
    k % 100_800,
    24,
  ).bits(chain.salt);
  hashed = CHAIN_HASHES["SHA-256"](input.bytes()).slice(0, 16);
}
if (!sameBytes(hashed, chain.point)) throw new Error("The point does not hash to the signed one.");
display({
  disclosed: toHex(point),
  hashes: frame - chain.frame,
  reached: toHex(hashed),
  signed: toHex(chain.point),
});

// %% [markdown]
// Each second has its own key, which binds a message to its time, satellite and frequency. The five
// messages' MACs are never sent; only a MAC over them is:
// $$k_t = \mathrm{HMAC}(HP,\ \mathrm{label} \,\|\, 0 \,\|\, t \,\|\, \mathrm{PRN} \,\|\, f \,\|\, 256), \quad
// M_i = \mathrm{HMAC}(k_{t_i}, m_i), \quad aMAC = \mathrm{HMAC}(k_t,\ M_1 \| \dots \| M_5).$$
// One lost message would spoil the frame, so two erasure codes come too. They give back any two $M_i$.

// %%
const hmac = TAG_FUNCTIONS["HMAC-SHA-256"],
  [macBits, kilohertz] = signal === "L1" ? [28, 1_575_420] : [36, 1_176_450];

function mac({ time }: SbasMessage, input: BitWriter): number {
  const context = new BitWriter().bits(new TextEncoder().encode(`MT${CODE}Key`)).zeros(8)
    .number(time.secondOfWeek(), 24).number(prn, 16).number(kilohertz, 24).number(256, 16);
  return readBits(hmac(hmac(point, context.bytes()), input.bytes()), 0, macBits);
}

const macs = messages.map((one) => mac(one, new BitWriter().bits(one.bits, 0, 250)));
const aggregate = mac(
  code,
  macs.reduce((out, value) => out.number(value, macBits), new BitWriter()),
);
const received = decodeSbasCode(code);
const recovered = recoverSbasMacs(
  [macs[0], undefined, macs[2], macs[3], undefined],
  received.erasure,
  macBits,
);
if (aggregate !== received.aggregate) throw new Error("The aggregated MAC does not match.");
const hex = (value: number) => `0x${value.toString(16).padStart(macBits / 4, "0")}`;
display([
  ...messages.map(({ type }, k) => ({
    message: `type ${type}`,
    computed: hex(macs[k]),
    from_the_code: k === 1 || k === 4 ? `${hex(recovered[k])}, as if lost` : "",
  })),
  { message: "aggregate", computed: hex(aggregate), from_the_code: hex(received.aggregate) },
]);

// %% [markdown]
// ## What is authenticated when
//
// A message waits for its frame's code, and then for the next code, which has the key. An alert is sent four
// times in a row and may push the code out of its slot. The late code is made with the next frame's key, so
// its frame waits six seconds more, and the message that took the slot is never authenticated. That is why
// bad news is used on receipt: an indicator that has got worse needs no proof.

// %%
const alertAt = messages[0].time.plus(22), alerting = newProvider();
const until = (time: Time) => recording.filter((one) => one.time.since(time) < 0);
const calm = alerting.sign(until(alertAt));
alerting.alert({ type: signal === "L1" ? 6 : 35, data: new Uint8Array(26).fill(255) });
const alerted = [...calm, ...alerting.sign(until(alertAt.plus(50)).slice(until(alertAt).length))];
const alertRun = receive(alerted);
const timeline = alerted.map((one) => {
  const second = one.time.since(alertAt),
    settled = alertRun.frames.find((event) => event.messages.includes(one));
  const role = second >= 0 && second < 4 ? "alert" : one.type === CODE ? "code" : "other message";
  return { second, role, wait: settled ? settled.time.since(one.time) - 1 : null };
}).filter(({ second }) => second >= -16 && second < 26);
result("timeline", aq.from(timeline), { rows: 6 });
display(chart({
  title: "How long each message waits, around an alert",
  subtitle:
    "Signed with test keys. A cross marks a message in the code's slot, which no code covers",
  x: { label: "Start of the message, from the alert (s)", inset: 10 },
  y: { label: "From reception to authentication (s)", grid: true },
  marks: [
    Plot.ruleX(timeline, { x: "second", y: "wait", stroke: "role", strokeWidth: 8 }),
    Plot.dot(timeline.filter(({ wait }) => wait === null), {
      x: "second",
      y: 0.4,
      stroke: "role",
      symbol: "times",
    }),
  ],
}));

// %% [markdown]
// ## Time to the first authenticated message
//
// SBAS gives no fix of its own, so this is what a start costs on top of one. A cold receiver needs every part
// of the certificate and of the signed chain, and a part that is lost takes a whole cycle to come again.

// %%
const random = new Random(settings.seed), lost = (loss: number) => random.uniform(0, 100) < loss;

function firstFrame(first: number, loss: number): number | null {
  const receiver = new SbasReceiver(authority.certificates);
  for (const one of stream.slice(first)) {
    const [event] = lost(loss) ? [] : ofKind(receiver.push(one), "authenticated");
    if (event) return event.time.since(stream[first].time);
  }
  return null;
}

const starts = [0, 10].flatMap((loss) =>
  Array.from(
    { length: 15 },
    () => ({ lost: `${loss}% lost`, seconds: firstFrame(random.integer(600), loss) }),
  )
);
result(
  "first-authentication",
  aq.from([...Map.groupBy(starts, ({ lost }) => lost)].map(([lost, own]) => {
    const { count, min, mean, max } = summarize(own.flatMap(({ seconds }) => seconds ?? []));
    return { lost, succeeded: count, least: min, mean, most: max };
  })),
  { caption: "Cold starts (s), of 15 each", key: true },
);
display(distribution(aq.from(starts), {
  title: "Time to the first authenticated message",
  subtitle: "Signed with test keys",
  value: "seconds",
  by: "lost",
  label: "Time from switching on (s)",
}));

// %% [markdown]
// ## Losing messages
//
// Once the receiver has started, each message is lost with probability $p$, and $q = 1 - p$. A message is
// authenticated if it and its code arrive, with at least two of the other four:
// $$P = q^2 \,(q^4 + 4 q^3 p + 6 q^2 p^2),$$
// against $q^6$ without the erasure codes. What the aircraft feels is whether an integrity indicator is in
// force: it times out 12 s after the last one heard, and 23 s after the last one authenticated.

// %%
const ready = nominal.frames[0].time.plus(30), indicator = signal === "L1" ? "UDREI 1" : "DFREI 1";
const judged = ({ time }: SbasMessage) =>
  time.since(ready) >= 0 && stream.at(-1)!.time.since(time) > 30;
const covered = stream.filter((one) => judged(one) && one.type !== CODE).length;
const losing = settings.losses.map((loss) => {
  const receiver = new SbasReceiver(authority.certificates), p = loss / 100, q = 1 - p;
  let authentic = 0, inForce = 0;
  for (const one of stream) {
    const events = one.time.since(ready) >= 0 && lost(loss) ? [] : receiver.push(one);
    authentic += ofKind(events, "authenticated").flatMap(({ messages }) =>
      messages
    ).filter(judged).length;
    const value = receiver.usage(prn, signal).indicator(indicator, one.time.plus(1), "approach");
    if (judged(one) && value !== undefined) inForce++;
  }
  return {
    loss,
    authenticated: 100 * authentic / covered,
    formula: 100 * q ** 2 * (q ** 4 + 4 * q ** 3 * p + 6 * q ** 2 * p ** 2),
    without_erasure_codes: 100 * q ** 6,
    indicator_in_force: 100 * inForce / stream.filter(judged).length,
  };
});
result("message-loss", aq.from(losing), { caption: "All in %", key: true });
const curve = (y: string, name: string, more: Plot.LineOptions) =>
  Plot.line(losing, { x: "loss", y, stroke: () => name, ...more });
display(chart({
  title: "Availability against message loss",
  subtitle: "Signed with test keys",
  x: { label: "Messages lost (%)" },
  y: { label: "Share (%)", grid: true, domain: [0, 100] },
  marks: [
    curve("authenticated", "messages authenticated", { marker: true }),
    curve("formula", "formula", { strokeDasharray: "4 3" }),
    curve("without_erasure_codes", "without erasure codes", { strokeDasharray: "4 3" }),
    curve("indicator_in_force", `seconds with ${indicator} in force`, { marker: true }),
  ],
}));
if (recording.some(({ type }) => type === 0)) {
  display(md`This signal is in test mode (type 0), so none of its data is ever in force.`);
}

// %% [markdown]
// ## Attacks
//
// A changed message fails its whole frame. A replay carries true codes, so only the receiver's own clock, good
// to 3 s, can catch it; moved to another time or satellite, it fails.

// %%
const brief = stream.filter(({ time }) => time.since(ready) < 60),
  target = messages[2].time.plus(12);
const tampered = brief.map((one) => {
  const field = sbasDataField(one);
  field[10] ^= 1;
  return one.time.equals(target) ? composeSbasMessage(one, one.type, field) : one;
});
const attacks: [string, SbasMessage[], number][] = [
  ["none", brief, 0],
  ["one bit of one message changed", tampered, 0],
  ["replayed 12 s late", brief, 12],
  ["replayed, with new time stamps", brief.map((one) => ({ ...one, time: one.time.plus(12) })), 0],
  [
    "replayed as another satellite",
    brief.map((one) => ({ ...one, prn: prn === 120 ? 121 : 120 })),
    0,
  ],
  ["clock 3 s late", brief, -3],
  ["clock 4 s late", brief, -4],
];
result(
  "attacks",
  aq.from(attacks.map(([attack, some, clockOffset]) => {
    const { counts } = receive(some, clockOffset);
    return {
      attack,
      authenticated: counts.messagesAuthenticated,
      failures: counts.failures,
      untimely: counts.messagesUntimely,
    };
  })),
  { caption: "Messages under each attack", key: true },
);

// %% [markdown]
// ## The draft beside this run
//
// For L5 the draft prints one term of the second erasure code as $M_3^2$, where L1 has $M_2^2$. Two lost MACs
// can be told apart unless some pattern, added to both, leaves that code as it was. The cell tries every
// pattern on both versions.

// %%
/** Pairs of lost MACs, of 10, that are recoverable when b4's second term is group 2 of MAC `i`. */
function recoverablePairs(i: number): number {
  // Each term is a MAC's number and a group's.
  const common = [23, 32, 41, 50];
  const sums = [[10, 33, 42, 51], [11, 20, 43, 52], [12, 21, 30, 53], [13, 10 * i + 2, 31, 40]];
  const pairs = [1, 2, 3, 4, 5].flatMap((a) =>
    [1, 2, 3, 4, 5].filter((b) => b > a).map((b) => [a, b])
  );
  const shows = (pair: number[], pattern: number) =>
    sums.some((terms) =>
      [...common, ...terms].filter((term) =>
        pair.includes(Math.floor(term / 10)) && pattern >> term % 10 & 1
      ).length % 2
    );
  return pairs.filter((pair) =>
    Array.from({ length: 15 }, (_, k) => k + 1).every((pattern) => shows(pair, pattern))
  ).length;
}

const waits = summarize(
  nominal.frames.flatMap(({ time, messages }) => messages.map((one) => time.since(one.time) - 1)),
);
const parts = (type: number, start: number, width: number) =>
  new Set(
    stream.filter((one) => one.type === type).map((one) =>
      readBits(sbasDataField(one), start, width)
    ),
  ).size;
const [chainParts, certificateParts] = [parts(CODE + 1, 6, 3), parts(CODE + 2, 3, 4)];
result(
  "verdicts",
  verdicts([
    {
      claim: "Authentication delays data (s)",
      published: "7 to 11",
      reproduced: `${waits.min} to ${waits.max}`,
      holds: waits.min === 7 && waits.max === 11,
    },
    {
      claim: "Messages for a chain signed with Ed25519",
      published: 5,
      reproduced: chainParts,
      holds: chainParts === 5,
    },
    {
      claim: "Messages for a certificate",
      published: "7 to 16",
      reproduced: certificateParts,
      holds: certificateParts >= 7 && certificateParts <= 16,
    },
    ...([["L1", 2], ["L5 as printed", 3]] as const).map(([name, i]) => (
      {
        claim: `Pairs of lost MACs recovered, ${name}`,
        published: "10, by design",
        reproduced: recoverablePairs(i),
        holds: recoverablePairs(i) === 10,
      }
    )),
  ].map((claim) => ({ ...claim, fromData: false }))),
  { caption: "The ICAO draft beside this run", key: true },
);

// %% [markdown]
// ## Where the source is wrong or silent
//
// - Besides that term, the groups $M_i^j$ are misdefined: they must be successive groups of 7 bits on L1, and
//   of 9 on L5.
// - Its frame formula gives frame 100 800 in the last seconds of a week, which is outside its own range.
// - It says nothing of how a chain hands over to the next, or of an alert that outlasts a frame.
//   `SbasReceiver`'s API reference lists each choice made here.
//
// ## What to try next
//
// - Set `certificateInterval` to 120. How much sooner does a receiver start, and how much longer does data wait?
// - Set `signal` to L5, whose MACs are longer because its code message has no CRC.
// - The recording was not scheduled with authentication in mind. The draft would slow the fast corrections and
//   send type 6 every frame instead. Offer such a stream, and see whether the indicator holds up better.
