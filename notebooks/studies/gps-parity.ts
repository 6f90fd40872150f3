// %% [markdown]
// # How does a GPS receiver know that its bits are right?
//
// GPS sends 50 bits a second, in words of 30: 24 of data and 6 of parity. Baker (2004, *How does "parity
// checking" used by GPS satellites work?*) lists ten words from a live satellite and checks them. This
// notebook does the same from the equations of IS-GPS-200, finds out exactly which errors the check
// catches, and then follows a receiver's log from a stream of bits to an orbit.

// %%
import {
  AlmanacOrbits,
  aq,
  BroadcastOrbits,
  chart,
  check,
  DataError,
  decodeGpsWord,
  decodeLnav,
  display,
  distance,
  encodeLnav,
  ephemeridesOf,
  findLnavSubframes,
  GPS_PARITY_EQUATIONS,
  isKeplerian,
  keplerianState,
  lnavBitStream,
  md,
  PALETTE,
  parameters,
  Plot,
  publishedTable,
  Random,
  readBits,
  result,
  rows,
  sameBytes,
  studyData,
  Time,
  verdicts,
} from "orbitbook";

const settings = parameters({
  word: { value: 5, label: "Word of the worked example", min: 1, max: 10, integer: true },
  sat: { value: "", label: "Satellite to follow (empty: the one with the most subframes)" },
  bitErrorRate: { value: 0.001, label: "Share of the stream's bits to spoil", min: 0, max: 0.05 },
  seed: { value: 1, label: "Seed of the random numbers", min: 0, max: 2 ** 31, integer: true },
});

// %% [markdown]
// ## The six equations
//
// Call the data $d_1 \dots d_{24}$, the bits that are sent $D_1 \dots D_{30}$, and the last two bits of the
// word before $D^*_{29}$ and $D^*_{30}$. The data are inverted if that word ended in a one:
//
// $$ D_k = d_k \oplus D^*_{30}, \qquad k = 1 \dots 24 $$
//
// Each parity bit is then the sum, modulo 2, of one starred bit and about half of the data bits
// (IS-GPS-200, table 20-XIV). A receiver's carrier loop may turn every bit over. That flips $D^*_{30}$ too,
// so the data come out upright all the same.

// %%
const inputs = ["29*", "30*", ...Array.from({ length: 24 }, (_, k) => String(k + 1))];
const terms = GPS_PARITY_EQUATIONS.flatMap(({ previous, data }, k) =>
  [`${previous}*`, ...data.map(String)].map((input) => ({ input, parity: `D${25 + k}` }))
);
display(chart({
  title: "The bits that each parity bit sums",
  height: 220,
  x: { domain: inputs, label: "Bit of the word before (*), or data bit" },
  y: { label: "Parity bit" },
  marks: [Plot.cell(terms, { x: "input", y: "parity", fill: PALETTE[0] })],
}));

// %% [markdown]
// ## Ten live words, bit by bit

// %%
const published = rows<{ sent: string; parity: number }>(publishedTable("baker-2004-words"));
const words = published.map(({ sent }) => parseInt(sent.replace(" ", ""), 16));

/** Bit k of a word, counted from 1 as it is sent. */
const D = (word: number, k: number) => (word >> (30 - k)) & 1;
const binary = (value: number, width: number) => value.toString(2).padStart(width, "0");

function byHand(word: number, before: number, equations = GPS_PARITY_EQUATIONS) {
  const d = Array.from({ length: 24 }, (_, k) => D(word, k + 1) ^ D(before, 30));
  const sums = equations.map((
    { previous, data },
  ) => [D(before, previous), ...data.map((k) => d[k - 1])]);
  const parity = sums.map((bits) => bits.reduce((sum, bit) => sum ^ bit));
  return { data: d.join(""), sums, parity: parseInt(parity.join(""), 2) };
}

// A subframe ends in two zeros, so that is what comes before its first word.
const before = (k: number) => words[k - 1] ?? 0;
const index = settings.word - 1, example = byHand(words[index], before(index));
display({
  "D29*, D30*": binary(before(index) & 3, 2),
  "sent, D1–D24": binary(words[index] >> 6, 24),
  "data, d1–d24": example.data,
}, { caption: `Word ${settings.word}` });
display(example.sums.map((bits, k) => ({
  bit: `D${25 + k}`,
  terms: bits.join(" "),
  sum: bits.reduce((sum, bit) => sum + bit) % 2,
  sent: D(words[index], 25 + k),
})));

// %%
const checked = words.map((word, k) => {
  const { data, parity } = byHand(word, before(k)), library = decodeGpsWord(word, before(k));
  return {
    word: k + 1,
    data,
    sent_parity: binary(word & 63, 6),
    computed: binary(parity, 6),
    published: binary(published[k].parity, 6),
    library_agrees: library.valid === (parity === (word & 63)) && binary(library.data, 24) === data,
  };
});
result("words", aq.from(checked), { caption: "Baker's ten words", key: true });
check(
  "Each word's parity",
  checked.map((row) => row.computed),
  checked.map((row) => row.published),
);

// %% [markdown]
// With the parity gone, the fields can be read. The first word starts with the preamble. The second counts
// subframes since the start of the week and numbers this one, and its last two data bits are chosen to make
// it end in zeros. In subframe 1 the third word starts with the week, modulo 1024.

// %%
const field = (word: number, first: number, last: number) =>
  parseInt(checked[word - 1].data.slice(first - 1, last), 2);
const week = field(3, 1, 10);
const weekStarts = [0, 1].map((era) => Time.fromWeek(week + 1024 * era, 0).date());
display({
  "preamble": checked[0].data.slice(0, 8),
  "subframe": field(2, 20, 22),
  "second of the week at its end": 6 * field(2, 1, 17),
  "week": `${week}, which starts on ${weekStarts.join(" or ")}`,
});

// %% [markdown]
// ## Which errors are caught?
//
// The equations are linear, so whether an error is noticed depends on where the wrong bits are and not on
// the data. Every pattern of up to four wrong bits is tried on a word. An error in the last two bits also
// upsets the next word, which gives a receiver that checks whole subframes a second chance.

// %%
function* patterns(weight: number, below = 30): Generator<number> {
  if (weight === 0) return yield 0;
  for (let bit = weight - 1; bit < below; bit++) {
    for (const rest of patterns(weight - 1, bit)) yield rest | (1 << bit);
  }
}

const [previous, victim, next] = words.slice(6, 9);
const caught = [1, 2, 3, 4].map((weight) => {
  const all = [...patterns(weight)];
  const missed = all.filter((error) => decodeGpsWord(victim ^ error, previous).valid);
  return {
    wrong_bits: weight,
    patterns: all.length,
    missed: missed.length,
    missed_percent: 100 * missed.length / all.length,
    missed_by_next_word_too: missed.filter((error) =>
      decodeGpsWord(next, victim ^ error).valid
    ).length,
  };
});
result("error-patterns", aq.from(caught), {
  caption: "Error patterns in one word",
  digits: { missed_percent: 2 },
  key: true,
});

// %% [markdown]
// If each bit is wrong with probability $p$, and $A_4$ patterns of four slip through, a wrong word is
// accepted with probability close to $A_4\,p^4 (1-p)^{26}$ for as long as $p$ is small.

// %%
const odds = Array.from({ length: 31 }, (_, k) => 10 ** (-5 + k / 10)).flatMap((p) => [
  { p, outcome: "has a wrong bit", chance: 1 - (1 - p) ** 30 },
  { p, outcome: "is wrong, and passes", chance: caught[3].missed * p ** 4 * (1 - p) ** 26 },
]);
display(chart({
  title: "What becomes of a word",
  x: { label: "Bit error rate", type: "log", ticks: 4, tickFormat: ".0e", grid: true },
  y: { label: "Probability", type: "log", grid: true, ticks: 6, tickFormat: ".0e" },
  marks: [Plot.line(odds, { x: "p", y: "chance", stroke: "outcome", strokeWidth: 2 })],
}));

// %% [markdown]
// ## From a log to an orbit
//
// The data is a u-blox or text log of LNAV subframes, and a RINEX navigation file to compare with. Where
// there is no log, subframes are encoded from a record of the navigation file.

// %%
const data = await studyData({
  dataset: "messages/cssrlib-2025-046",
  needs: ["broadcast"],
  systems: ["G"],
});
const logged = data.optional("ubx", "message-text").flatMap(({ lnav }) => lnav)
  .filter(({ sat, valid }) => valid && sat[0] === "G");
const fromLog = logged.length > 0;
const rinex = ephemeridesOf(fromLog ? data.optional("rinex-nav") : data.files("rinex-nav"))
  .filter(isKeplerian).filter(({ sat, message }) => sat[0] === "G" && message === "LNAV");

const bySat = Map.groupBy<string, { sat: string }>(fromLog ? logged : rinex, ({ sat }) => sat);
const fullestFirst = [...bySat].sort((a, b) => b[1].length - a[1].length).map(([sat]) => sat);
const sat = data.satellite(settings.sat, fullestFirst, "GPS's LNAV message");
const source = rinex.find((record) => record.sat === sat)!;
const subframes = fromLog
  ? logged.filter((subframe) => subframe.sat === sat).slice(0, 250)
  : encodeLnav({ ephemeris: source }, source.toe, 250);
display(
  md`${subframes.length} subframes of ${sat} from ${subframes[0].time}, ${
    fromLog ? "as a receiver logged them" : "**encoded here**, since there is no log"
  }.`,
);

// %% [markdown]
// **1. Find the frames.** A log has already been cut into subframes, so they are first joined into the
// stream that was sent. It is then made as awkward as a real one: it starts in mid-word, is upside down, and
// has wrong bits.
//
// Five subframes of ten words make a frame of 30 s. Each starts with the preamble 10001011, but eight bits
// also turn up by chance. It is the parity of the words that follow which tells a true start.

// %%
const random = new Random(settings.seed), skipped = 137;
const stream = lnavBitStream(subframes).subarray(skipped)
  .map((bit) => bit ^ 1 ^ Number(random.uniform() < settings.bitErrorRate));
const lookalikes = [...stream.join("").matchAll(/(?=10001011|01110100)/g)].map(({ index }) =>
  index
);

const found = findLnavSubframes(sat, stream, subframes[0].time);
const good = found.filter(({ valid }) => valid);
const intact = good.filter(({ offset, data }) => {
  const original = subframes[(offset + skipped) / 300];
  return original && sameBytes(original.data, data);
});
const framing = {
  bits: stream.length,
  whole_subframes: subframes.length - 1,
  preamble_matches: lookalikes.length,
  by_chance: lookalikes.filter((offset) => (offset + skipped) % 300 !== 0).length,
  passed_parity: good.length,
  expected_to_pass: Math.round((subframes.length - 1) * (1 - settings.bitErrorRate) ** 300),
  passed_but_wrong: good.length - intact.length,
};
result("framing", aq.from([framing]), { caption: "Frame synchronisation" });

const SHOWN = 3000, outcomes = ["passes parity", "true start, fails parity", "chance match"];
const matches = lookalikes.filter((offset) => offset < SHOWN).map((offset) => {
  const passes = good.some((subframe) => subframe.offset === offset);
  return { offset, outcome: outcomes[passes ? 0 : (offset + skipped) % 300 === 0 ? 1 : 2] };
});
display(chart({
  title: "Where the preamble, or its inverse, appears in the first minute",
  height: 170,
  marginLeft: 150,
  x: { label: "Place in the stream (bits)", domain: [0, SHOWN] },
  y: { label: null, domain: outcomes },
  color: { domain: outcomes, legend: false },
  marks: [Plot.tickX(matches, { x: "offset", y: "outcome", stroke: "outcome", strokeWidth: 2 })],
}));

// %% [markdown]
// **2. Read the fields.** Subframes 1 to 3 hold the clock and the ephemeris, and are joined only if they
// carry the same issue number. Each field is a whole number times a power of two. In subframe 2, for one,
// $\sqrt A$ is the last 8 data bits of word 8 and the 24 of word 9, in units of $2^{-19}\ \sqrt{\mathrm m}$.

// %%
const decoded = decodeLnav(found), [record] = decoded.records.filter(isKeplerian);
if (!record) {
  throw new DataError(
    `No whole ephemeris of ${sat} is left in ${good.length} good subframes. ` +
      "Lower bitErrorRate, or use a longer log.",
  );
}
const second = good.find(({ id, data }) => id === 2 && readBits(data, 48, 8) === record.iode)!;
const count = readBits(second.data, 7 * 24 + 16, 32);
const sqrtA = count * 2 ** -19;
display({ "bits": binary(count, 32), "√A (√m)": sqrtA });
check("√A", sqrtA, record.sqrtA);

// %% [markdown]
// **3. Compare.** RINEX prints each value to twelve or so digits, so the two should differ by a small part of
// the field's least significant bit (LSB).

// %%
const π = Math.PI;
const LSB = {
  ...{ af0: 2 ** -31, af1: 2 ** -43, af2: 2 ** -55, sqrtA: 2 ** -19, e: 2 ** -33 },
  ...{ m0: π * 2 ** -31, omega0: π * 2 ** -31, i0: π * 2 ** -31, omega: π * 2 ** -31 },
  ...{ deltaN: π * 2 ** -43, omegaDot: π * 2 ** -43, iDot: π * 2 ** -43 },
  ...{ cuc: 2 ** -29, cus: 2 ** -29, cic: 2 ** -29, cis: 2 ** -29, crc: 2 ** -5, crs: 2 ** -5 },
};
const twin = rinex.find((one) =>
  one.sat === sat && one.iode === record.iode && one.toe.equals(record.toe)
);
const compared = (Object.keys(LSB) as (keyof typeof LSB)[]).map((name) => ({
  field: name,
  decoded: record[name],
  rinex: twin?.[name] ?? null,
  difference_lsb: twin ? (record[name] - twin[name]) / LSB[name] : null,
}));
result("ephemeris", aq.from(compared), {
  caption: `${sat}, issue ${record.iode}, for ${record.toe} (metres, radians, seconds)`,
  digits: { difference_lsb: 4 },
});

// %% [markdown]
// **4. Use it.** What was decoded is an ordinary source of orbits. Subframes 4 and 5 take 25 frames to cycle
// through the almanac of the whole constellation, which gives a coarser orbit of the same satellite.

// %%
const { position } = new BroadcastOrbits([record], { unhealthy: "use" }).at(sat, record.toe)!;
const coarse = new AlmanacOrbits(decoded.entries).at(sat, record.toe);
const gap = (other?: { position: typeof position } | null) =>
  other ? distance(position, other.position).toPrecision(3) : "not at hand";
display({
  "x, y, z at toe (m)": position.map((value) => value.toFixed(3)),
  "distance from the RINEX record's (m)": gap(twin && keplerianState(twin, record.toe)),
  "satellites in the almanac": new Set(decoded.entries.map((entry) => entry.sat)).size,
  "distance from its own almanac's (m)": gap(coarse),
  "GPS − UTC (s)": decoded.leapSeconds ?? "not at hand",
});

// %% [markdown]
// ## Published beside reproduced

// %%
const agreeing = checked.filter((row) =>
  row.computed === row.published && row.computed === row.sent_parity
);
const worst = Math.max(...compared.map(({ difference_lsb }) => Math.abs(difference_lsb ?? NaN)));
const fewest = caught.find(({ missed }) => missed > 0)?.wrong_bits;
result(
  "verdicts",
  verdicts([
    ...[{
      claim: "Words whose computed parity is the one sent and printed",
      published: words.length,
      reproduced: agreeing.length,
      holds: agreeing.length === words.length,
    }, {
      claim: "The week starts on",
      published: "1987-02-15 or 2006-10-01",
      reproduced: weekStarts.join(" or "),
      holds: weekStarts.join() === "1987-02-15,2006-10-01",
    }, {
      claim: "Errors of one or two bits that are missed",
      published: 0,
      reproduced: caught[0].missed + caught[1].missed,
      holds: caught[0].missed + caught[1].missed === 0,
    }, {
      claim: "The fewest wrong bits that can be missed",
      published: 3,
      reproduced: fewest ?? "over 4",
      holds: fewest === 3,
    }].map((claim) => ({ ...claim, fromData: false })),
    {
      claim: "A logged ephemeris against RINEX, largest difference (LSB)",
      published: "below 1",
      reproduced: twin ? worst.toFixed(4) : "–",
      holds: fromLog && twin ? worst < 1 : null,
    },
  ]),
  { caption: "Baker (2004) beside this run", key: true, fromData: false },
);

// %% [markdown]
// ## Where the source is wrong
//
// - It says that three wrong bits may go unnoticed. Every column of the first chart has an odd number of
//   marks, so an odd number of errors always shows. The code is an extended Hamming code, of distance four.
// - The last row of its Table 1 has $d_{18}$ and $d_{21}$ where its own equation, and its mask, have $d_{15}$
//   and $d_{19}$. The cell below tries the row as printed.
// - In our copy, words 5 and 7 of its listing lack a digit. Only `3fffffd6` has 30 bits and passes.

// %%
const asPrinted = GPS_PARITY_EQUATIONS.with(5, {
  previous: 29,
  data: [3, 5, 6, 8, 9, 10, 11, 13, 18, 21, 22, 23, 24],
});
const failing = words.filter((word, k) =>
  byHand(word, before(k), asPrinted).parity !== (word & 63)
);
display(md`With Table 1 as printed, ${failing.length} of the ten live words fail.`);

// %% [markdown]
// ## What to try next
//
// - Raise `bitErrorRate` to 0.01. How many subframes survive, and does a wrong one ever pass?
// - Add 5 and 6 to the weights in the search for missed patterns. Which share do the even weights approach?
// - A single wrong bit changes the parity in a way of its own, so it could be corrected. Build the table, and
//   count how many patterns of three it would then "correct" into a wrong word.
