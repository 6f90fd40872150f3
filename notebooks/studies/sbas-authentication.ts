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
  between,
  BitWriter,
  CHAIN_HASHES,
  chart,
  check,
  claim,
  composeSbasMessage,
  DataError,
  decodeSbasCode,
  display,
  distribution,
  eventsOf,
  lineChart,
  md,
  near,
  parameters,
  Plot,
  Random,
  readBits,
  result,
  sbasDataField,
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
  where,
} from "orbitbook";

const settings = parameters({
  prn: { value: 0, label: "Satellite (0: the one heard most)", min: 0, max: 158, integer: true },
  signal: { value: "L1", label: "Signal", choices: ["L1", "L5"] },
  chainInterval: { value: 300, label: "Cycle of the signed chain (s)", min: 30, max: 300 },
  certificateInterval: { value: 600, label: "Cycle of the certificate (s)", min: 40, max: 600 },
  losses: { value: [0, 1, 2, 5, 10, 15, 20, 30], label: "Messages lost (%)", min: 0, max: 100 },
  seed: { value: 1, label: "Seed of the losses", min: 0, max: 2 ** 31, integer: true },
});
const signal = settings.signal as SbasMessage["signal"], CODE = signal === "L1" ? 20 : 50;

// Up to an hour of one signal's messages. Without real data, a typical order of types is filled with zeros.
const data = await studyData({ dataset: "messages/sbas", needs: [], systems: ["S"] });

function simulate(): SbasMessage[] {
  const start = Time.parse("2025-04-07");
  const [fast, slow] = signal === "L1" ? [[2, 3, 4], [25, 26, 28]] : [[35, 36, 32], [32, 39, 40]];
  const frame = (_: unknown, k: number) => [...fast, slow[k % 3], slow[(k + 1) % 3], 63];
  return Array.from({ length: 600 }, frame).flat()
    .map((type, k) => composeSbasMessage({ prn: 120, signal, time: start.plus(k) }, type));
}

function recorded(): SbasMessage[] {
  const all = data.files("message-text", "ubx", "sbf").flatMap(({ sbas }) => sbas)
    .filter((one) => one.valid && one.signal === signal && [0, one.prn].includes(settings.prn));
  // A signal that does not name its provider may not be SBAS at all; type 0 marks test mode.
  const worth = (own: SbasMessage[]) =>
    own.length * (own.some((one) => sbasProviderOf(one) !== undefined) ? 1 : 0.1) *
    (own.some(({ type }) => type === 0) ? 0.5 : 1);
  const [best = []] = [...Map.groupBy(all, ({ prn }) => prn).values()]
    .sort((a, b) => worth(b) - worth(a));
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

const validity = { from: start.plus(-86_400), until: start.plus(86_400) };
const authority = await sbasTestAuthority({ provider: providerId, ...validity });
const { chainInterval, certificateInterval } = settings, credentials = authority.issue();
const cycles = { chainInterval, certificateInterval };
const service = { prn, signal, start, duration: 3700, credentials, ...cycles };
/** Runs a receiver. `clockOffset` is its own clock minus the signal's time (s). */
function receive(messages: SbasMessage[], clockOffset = 0) {
  const receiver = new SbasReceiver(authority.certificates);
  const events = messages.flatMap((one) => receiver.push(one, one.time.plus(clockOffset)));
  return { events, frames: eventsOf(events, "authenticated"), counts: receiver.counts };
}
const source = data.synthetic ? "a synthetic stream" : `PRN ${prn}`;
const roleOf = (type: number) =>
  type === 63 ? "null" : ["codes", "signed chain", "certificate"][type - CODE] ?? "data";

// %% [markdown]
// ## The answer
//
// The receiver is given two certificates beforehand: a root, and an authority that names the provider. The
// provider's own certificate, and the signed end of its hash chain, come over the air. Null messages give up
// their seconds; where those are too few, a message waits, and a newer fast correction replaces a waiting one.
// How the chain and the certificate are spread over their cycles, and the latter's length, are our choices.

// %%
const provider = new SbasProvider(service), stream = provider.sign(recording);
const { events, frames } = receive(stream);
const waits = summarize(frames.flatMap((x) => x.messages.map((one) => x.time.since(one.time) - 1)));

const roles = ["data", "null", "codes", "signed chain", "certificate"];
const bandwidth = roles.map((role) => {
  const share = (all: SbasMessage[]) => all.filter(({ type }) => roleOf(type) === role).length;
  const [recorded, signed] = [recording, stream].map((all) => 100 * share(all) / all.length);
  return { role, recorded, signed };
});
const [useful, idle] = bandwidth, spent = (100 - useful.signed - idle.signed).toFixed(1);
const room = signal === "L1" ? "The draft makes room by slowing the fast corrections." : "";
const findings =
  md`Signed with test keys, ${source} would spend **${spent}% of its ${signal} messages**
  on authentication, and has ${idle.recorded.toFixed(1)}% to spare as it is scheduled now. ${room}
  A message can be used **${waits.min} to ${waits.max} s** after it arrives, once a receiver has the
  certificate and the signed chain, which here takes ${frames[0].time.since(start)} s.`;
display(findings, { lead: true });

// %%
const figure = chart({
  title: `What fills the seconds of ${source} on ${signal}`,
  height: 150,
  marginLeft: 130,
  x: { label: "Share of the messages (%)" },
  y: { label: null },
  color: { domain: roles },
  marks: Object.entries({ recorded: "as it is", signed: "signed with test keys" })
    .map(([x, name]) => Plot.barX(bandwidth, { x, y: () => name, fill: "role" })),
});
display(figure, { lead: true });

// %%
result("bandwidth", bandwidth, { caption: `Seconds of provider ${providerId} (%)`, digits: 1 });
const { sent, waited, superseded, overflowed } = provider.counts, mean = (waited / sent).toFixed(1);
md`At the provider, messages waited ${mean} s on average for their turn. ${superseded} were replaced
by newer ones, and ${overflowed} found no room.`;

// %% [markdown]
// ## One hash point and one code, by hand
//
// The code of frame $af$ discloses the hash point of the frame before. A point is trusted if
// $$HP_{af-1} = \mathrm{hash}\big(HP_{af} \,\|\, WN \,\|\, af \,\|\, \mathrm{salt}\big),$$
// cut to 128 bits, leads step by step to the point that the provider signed.

// %%
const [{ chain }] = eventsOf(events, "chain"), [{ frame, messages }] = frames;
const at = (time: Time) => stream[time.since(stream[0].time)];
const code = at(messages[4].time.plus(1)), { point } = decodeSbasCode(at(code.time.plus(6)));

let hashed = point;
for (let k = frame; k > chain.frame; k--) {
  const week = Math.floor(k / 100_800), af = k % 100_800;
  const input = new BitWriter().bits(hashed).number(week, 16).number(af, 24).bits(chain.salt);
  hashed = CHAIN_HASHES["SHA-256"](input.bytes()).slice(0, 16);
}
display({ disclosed: toHex(point), hashes: frame - chain.frame, signed: toHex(chain.point) });
check("The end of the chain", toHex(hashed), toHex(chain.point));

// %% [markdown]
// Each second has its own key, which binds a message to its time, satellite and frequency. The five
// messages' MACs are never sent; only a MAC over them is:
// $$k_t = \mathrm{HMAC}(HP,\ \mathrm{label} \,\|\, 0 \,\|\, t \,\|\, \mathrm{PRN} \,\|\, f \,\|\, 256), \quad
// M_i = \mathrm{HMAC}(k_{t_i}, m_i), \quad aMAC = \mathrm{HMAC}(k_t,\ M_1 \| \dots \| M_5).$$

// %%
const hmac = TAG_FUNCTIONS["HMAC-SHA-256"];
const [macBits, kilohertz] = signal === "L1" ? [28, 1_575_420] : [36, 1_176_450];

function mac({ time }: SbasMessage, input: BitWriter): number {
  const context = new BitWriter().bits(new TextEncoder().encode(`MT${CODE}Key`)).zeros(8)
    .number(time.secondOfWeek(), 24).number(prn, 16).number(kilohertz, 24).number(256, 16);
  return readBits(hmac(hmac(point, context.bytes()), input.bytes()), 0, macBits);
}

const macs = messages.map((one) => mac(one, new BitWriter().bits(one.bits, 0, 250)));
const joined = macs.reduce((out, value) => out.number(value, macBits), new BitWriter());
const aggregate = mac(code, joined), received = decodeSbasCode(code);
display(messages.map(({ type }, k) => ({ type, mac: `0x${macs[k].toString(16)}` })));
check("The aggregated MAC", aggregate, received.aggregate);

// %% [markdown]
// One lost message would spoil the frame, so two erasure codes come too. The first is the sum of the MACs,
// modulo 2. For the second, each MAC is cut into four groups $M_i^j$, and four sums of groups are sent. Two
// lost MACs can be told apart unless some pattern, added to both, leaves those sums as they were.
//
// For L5 our copy of the draft has $M_3^2$ in the last sum, where L1 has $M_2^2$. That may well be a slip of
// the machine that read it, so we take L1's on both. The table shows what hangs on that one subscript.

// %%
/** The terms of b1 to b4. 23 stands for group 3 of MAC 2. */
const sums = (doubtful: number) =>
  [[10, 33, 42, 51], [11, 20, 43, 52], [12, 21, 30, 53], [13, doubtful, 31, 40]]
    .map((own) => [...own, 23, 32, 41, 50]);
function secondCode(macs: number[], width: number, doubtful = 22): number {
  const group = (term: number) =>
    macs[Math.floor(term / 10) - 1] / 2 ** (width * (term % 10)) & 2 ** width - 1;
  return sums(doubtful).map((terms) => terms.map(group).reduce((a, b) => a ^ b))
    .reduce((code, b) => code * 2 ** width + b);
}
const firstCode = Number(macs.map(BigInt).reduce((a, b) => a ^ b));
check("The pair of erasure codes", [firstCode, secondCode(macs, macBits / 4)], received.erasure);

const pairs = [0, 1, 2, 3, 4].flatMap((a, _, all) => all.slice(a + 1).map((b) => [a, b]));
const patterns = Array.from({ length: 15 }, (_, k) => k + 1);
const terms = { "L1's, used here": 22, "L5's in our copy": 32 };
const readings = Object.entries(terms).map(([term, doubtful]) => {
  const shows = (pair: number[], pattern: number) =>
    secondCode(macs.map((_, i) => pair.includes(i) ? pattern : 0), 1, doubtful) > 0;
  const told = pairs.filter((pair) => patterns.every((pattern) => shows(pair, pattern)));
  return { term, pairs_recovered_of_10: told.length };
});
result("erasure-pairs", readings, { fromData: false });

// %% [markdown]
// ## What is authenticated when
//
// A message waits for its frame's code, and then for the next code, which has the key. An alert is sent four
// times in a row and may push the code out of its slot. The late code is made with the next frame's key, so
// its frame waits six seconds more, and the message that took the slot is never authenticated. That is why
// bad news is used on receipt: an indicator that has got worse needs no proof.

// %%
const alertAt = messages[0].time.plus(22), alerting = new SbasProvider(service);
const until = (time: Time) => recording.filter((one) => one.time.since(time) < 0);
const calm = alerting.sign(until(alertAt));
alerting.alert({ type: signal === "L1" ? 6 : 35, data: new Uint8Array(26).fill(255) });
const alerted = [...calm, ...alerting.sign(until(alertAt.plus(50)).slice(until(alertAt).length))];
const alertRun = receive(alerted);
const timeline = alerted.map((one) => {
  const second = one.time.since(alertAt);
  const settled = alertRun.frames.find((event) => event.messages.includes(one));
  const role = second >= 0 && second < 4 ? "alert" : one.type === CODE ? "code" : "other message";
  return { second, role, wait: settled ? settled.time.since(one.time) - 1 : null };
}).filter(({ second }) => second >= -16 && second < 26);
result("timeline", timeline, { rows: 6 });
const uncovered = where(timeline, { wait: null });
display(chart({
  title: "How long each message waits, around an alert",
  subtitle: "Signed with test keys. A cross marks a message that no code covers",
  x: { label: "Start of the message, from the alert (s)", inset: 10 },
  y: { label: "From reception to authentication (s)", grid: true },
  marks: [
    Plot.ruleX(timeline, { x: "second", y: "wait", stroke: "role", strokeWidth: 8 }),
    Plot.dot(uncovered, { x: "second", y: 0.4, stroke: "role", symbol: "times" }),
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
    const [event] = lost(loss) ? [] : eventsOf(receiver.push(one), "authenticated");
    if (event) return event.time.since(stream[first].time);
  }
  return null;
}

const starts = [0, 10].flatMap((loss) => Array(15).fill(loss))
  .map((loss) => ({ lost: `${loss}% lost`, seconds: firstFrame(random.integer(600), loss) }));
const cold = [...Map.groupBy(starts, ({ lost }) => lost)].map(([lost, own]) => {
  const { count, min, mean, max } = summarize(own.flatMap(({ seconds }) => seconds ?? []));
  return { lost, succeeded: count, least: min, mean, most: max };
});
result("first-authentication", cold, { caption: "Cold starts (s), of 15 each" });
display(distribution(starts, {
  title: "Time to the first authenticated message",
  subtitle: "Signed with test keys",
  value: "seconds",
  by: "lost",
  x: { zero: true },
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
const formula = (p: number, q = 1 - p) => q ** 2 * (q ** 4 + 4 * q ** 3 * p + 6 * q ** 2 * p ** 2);
// Each of the 16 fates of the other four messages, as the number of them that are lost.
const fates = Array.from({ length: 16 }, (_, k) => k.toString(2).replaceAll("0", "").length);
const chances = fates.filter((n) => n <= 2).map((n) => 0.3 ** n * 0.7 ** (6 - n));
check("The formula at 30%", formula(0.3), chances.reduce((a, b) => a + b), 1e-12);

const ready = frames[0].time.plus(30), indicator = signal === "L1" ? "UDREI 1" : "DFREI 1";
const judged = ({ time }: SbasMessage) =>
  time.since(ready) >= 0 && stream.at(-1)!.time.since(time) > 30;
const covered = stream.filter((one) => judged(one) && one.type !== CODE).length;
const losing = settings.losses.map((loss) => {
  const receiver = new SbasReceiver(authority.certificates), p = loss / 100;
  let authentic = 0, inForce = 0;
  for (const one of stream) {
    const events = one.time.since(ready) >= 0 && lost(loss) ? [] : receiver.push(one);
    authentic += eventsOf(events, "authenticated").flatMap((x) => x.messages).filter(judged).length;
    const value = receiver.usage(prn, signal).indicator(indicator, one.time.plus(1), "approach");
    if (judged(one) && value !== undefined) inForce++;
  }
  return {
    loss,
    authenticated: 100 * authentic / covered,
    formula: 100 * formula(p),
    without_erasure_codes: 100 * (1 - p) ** 6,
    indicator_in_force: 100 * inForce / stream.filter(judged).length,
  };
});
result("message-loss", losing, { caption: "All in %" });
display(lineChart(losing, {
  title: "Availability against message loss",
  subtitle: "Signed with test keys",
  over: "loss",
  value: {
    authenticated: "messages authenticated",
    formula: "formula",
    without_erasure_codes: "without erasure codes",
    indicator_in_force: `seconds with ${indicator} in force`,
  },
  label: "Share (%)",
  marker: true,
  x: { label: "Messages lost (%)" },
  y: { domain: [0, 100] },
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
const brief = stream.filter(({ time }) => time.since(ready) < 60);
const target = messages[2].time.plus(12), another = prn === 120 ? 121 : 120;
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
  ["replayed as another satellite", brief.map((one) => ({ ...one, prn: another })), 0],
  ["clock 3 s late", brief, -3],
  ["clock 4 s late", brief, -4],
];
const outcomes = attacks.map(([attack, some, clockOffset]) => {
  const { messagesAuthenticated, failures, messagesUntimely } = receive(some, clockOffset).counts;
  return { attack, authenticated: messagesAuthenticated, failures, untimely: messagesUntimely };
});
result("attacks", outcomes, { caption: "Messages under each attack" });

// %% [markdown]
// ## The draft beside this run
//
// A certificate's length depends on a profile, ICAO Doc 10169, that we do not have. Ours is padded to the
// draft's least, so it can test nothing.

// %%
function parts(type: number, start: number, width: number) {
  const own = stream.filter((one) => one.type === type);
  return new Set(own.map((one) => readBits(sbasDataField(one), start, width))).size;
}
const always = { fromData: false }, never = { ...always, testable: false };
const claims = [
  claim("Least delay of authentication (s)", waits.min, near("7"), always),
  claim("Longest delay of authentication (s)", waits.max, near("11"), always),
  claim("Messages for a chain signed with Ed25519", parts(CODE + 1, 6, 3), near("5"), always),
  claim("Messages for a certificate", parts(CODE + 2, 3, 4), between(7, 16), never),
];
result("verdicts", verdicts(claims), { caption: "The ICAO draft beside this run" });

// %% [markdown]
// ## Notes on the source
//
// - It is a draft, and its guidance material is still to be written.
// - Its groups $M_i^j$ have 7 bits on L5 too, but its table gives their code 36 bits there. We use 9.
// - Its frame formula gives frame 100 800 in the last seconds of a week, which is outside its own range.
// - It says how a new chain is announced, but not which point the first code under it discloses, nor what
//   follows an alert that outlasts a frame. `SbasReceiver`'s API reference lists each choice made here, and the
//   [errata](../../docs/errata/icao-sbas-authentication.md) have the rest.
//
// ## What to try next
//
// - Set `certificateInterval` to 120. How much sooner does a receiver start, and how much longer does data wait?
// - Set `signal` to L5, whose MACs are longer because its code message has no CRC.
// - The recording was not scheduled with authentication in mind. The draft slows the fast corrections (its Table
//   B-AA), which leaves room for a type 6 in every frame. Offer such a stream, and see whether the indicator holds up better.
