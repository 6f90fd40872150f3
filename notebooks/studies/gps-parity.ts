// %% [markdown]
// # How does a GPS receiver know that its bits are right?
//
// GPS sends 50 bits a second, in words of 30: 24 of data and 6 of parity. Baker (2004, *How does "parity
// checking" used by GPS satellites work?*) checks ten words from a live satellite. How does the check work,
// and which errors slip through it?

// %%
import {
  AlmanacOrbits,
  atLeast,
  atMost,
  BroadcastOrbits,
  chart,
  check,
  claim,
  DataError,
  decodeGpsWord,
  decodeLnav,
  display,
  distance,
  encodeLnav,
  ephemeridesOf,
  explore,
  findLnavSubframes,
  GPS_PARITY_EQUATIONS,
  isKeplerian,
  keplerianState,
  lineChart,
  lnavBitStream,
  md,
  near,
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
// ## The answer
//
// The check is linear, so whether an error is noticed depends on where the wrong bits are and not on the
// data. So try every pattern of up to four wrong bits on one of Baker's words. An error in the last two bits also
// upsets the next word, which gives a receiver that checks whole subframes a second chance.

// %%
const published = rows<{ sent: string; parity: number }>(publishedTable("baker-2004-words"));
const words = published.map(({ sent }) => parseInt(sent.replace(" ", ""), 16));
// A subframe ends in two zeros, so that is what comes before its first word.
const before = (k: number) => words[k - 1] ?? 0;
const passing = words.filter((word, k) => decodeGpsWord(word, before(k)).valid);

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
  const twice = missed.filter((error) => decodeGpsWord(next, victim ^ error).valid);
  return {
    wrong_bits: weight,
    patterns: all.length,
    missed: missed.length,
    missed_percent: 100 * missed.length / all.length,
    missed_by_next_word_too: twice.length,
  };
});
const [, , three, four] = caught, missedFew = caught[0].missed + caught[1].missed;
const share = four.missed_percent.toFixed(1), upToThree = missedFew + three.missed || "none";
display(
  md`Of Baker's ten words, ${passing.length} pass. The check misses ${upToThree} of the errors of one,
  two or three bits in a word, and **${four.missed} of the ${four.patterns}** of four (${share}%).`,
  { lead: true },
);

// If each bit is wrong with a small probability p, nearly all that slip through are those patterns of four.
const odds = Array.from({ length: 31 }, (_, k) => 10 ** (-5 + k / 10))
  .map((p) => ({ p, wrong: 1 - (1 - p) ** 30, passes: four.missed * p ** 4 * (1 - p) ** 26 }));
display(
  lineChart(odds, {
    title: "What becomes of a word",
    over: "p",
    value: { wrong: "has a wrong bit", passes: "is wrong, and passes" },
    x: { label: "Bit error rate", type: "log", ticks: 4, tickFormat: ".0e", grid: true },
    y: { label: "Probability", type: "log", ticks: 6, tickFormat: ".0e" },
  }),
  { lead: true },
);
result("error-patterns", caught, { caption: "Error patterns in one word", key: true });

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
//
// A wrong bit upsets the equations that are marked in its column, and two upsets of one equation cancel. No two
// columns are alike and each has an odd number of marks, so it takes four to cancel them all: this is an extended
// Hamming code. Can you find four that do?

// %%
const equations = GPS_PARITY_EQUATIONS.map((_, k) => `D${25 + k}`);
const terms = GPS_PARITY_EQUATIONS.flatMap(({ data }, k) =>
  [...data, 25 + k].map((bit) => ({ bit, equation: equations[k] }))
);
const wrongBit = (value: number, which: string) => ({
  value,
  min: 0,
  max: 30,
  step: 1,
  label: `${which} wrong bit (0: none)`,
});
explore({
  a: wrongBit(3, "First"),
  b: wrongBit(12, "Second"),
  c: wrongBit(0, "Third"),
  d: wrongBit(0, "Fourth"),
}, (chosen) => {
  const wrong = new Set(Object.values(chosen).filter((bit) => bit > 0));
  const upset = equations.filter((name) =>
    terms.filter((d) => d.equation === name && wrong.has(d.bit)).length % 2
  );
  const unnoticed = wrong.size > 0 ? "The word is wrong, and passes" : "The word is right";
  return chart({
    title: "The bits in each parity equation",
    subtitle: upset.length > 0 ? `Caught by ${upset.join(", ")}` : unnoticed,
    height: 220,
    x: { label: "Bit of the word" },
    y: { label: "Equation" },
    marks: [
      Plot.cell(terms, { x: "bit", y: "equation", fill: (d) => PALETTE[wrong.has(d.bit) ? 1 : 0] }),
    ],
  });
});

// %% [markdown]
// ## Ten live words, bit by bit
//
// **1. By the equations.**

// %%
/** Bit k of a word, counted from 1 as it is sent. */
const D = (word: number, k: number) => (word >> (30 - k)) & 1;
const binary = (value: number, width: number) => value.toString(2).padStart(width, "0");
const xor = (bits: number[]) => bits.reduce((sum, bit) => sum ^ bit);

function byHand(word: number, before: number) {
  const d = Array.from({ length: 24 }, (_, k) => D(word, k + 1) ^ D(before, 30));
  const sums = GPS_PARITY_EQUATIONS
    .map(({ previous, data }) => [D(before, previous), ...data.map((k) => d[k - 1])]);
  return { data: d.join(""), sums, parity: sums.map(xor).join("") };
}

const index = settings.word - 1, example = byHand(words[index], before(index));
display({
  "D29*, D30*": binary(before(index) & 3, 2),
  "sent, D1–D24": binary(words[index] >> 6, 24),
  "data, d1–d24": example.data,
}, { caption: `Word ${settings.word}` });
display(example.sums.map((bits, k) => (
  { bit: equations[k], terms: bits.join(" "), sum: xor(bits), sent: D(words[index], 25 + k) }
)));

const printed = published.map(({ parity }) => binary(parity, 6));
const checked = words.map((word, k) => {
  const { data, parity: computed } = byHand(word, before(k)), sent_parity = binary(word & 63, 6);
  const library = decodeGpsWord(word, before(k));
  const library_agrees = library.valid === (computed === sent_parity) &&
    binary(library.data, 24) === data;
  return { word: k + 1, data, sent_parity, computed, published: printed[k], library_agrees };
});
result("words", checked, { caption: "Baker's ten words", key: true });
check("Each word's parity", checked.map((row) => row.computed), printed);
const libraryData = words.map((word, k) => binary(decodeGpsWord(word, before(k)).data, 24));
check("Each word's data", checked.map((row) => row.data), libraryData);

// %% [markdown]
// **2. By Baker's masks.** His Table 1 writes each equation as a 30-bit mask, so a parity bit is a count of the
// ones in `word & mask`. His program applies the masks to the bits *as sent*, without undoing the inversion. That
// changes nothing where a mask has an even number of ones. Where it has an odd number it adds $D^*_{30}$, which must
// be added again: so his fifth equation takes no starred bit, and his sixth takes both.

// %%
const BAKER_MASKS = [0x3b1f3480, 0x1d8f9a40, 0x2ec7cd00, 0x1763e680, 0x2bb1f340, 0x0b7a89c0];
const masks = GPS_PARITY_EQUATIONS.map(({ data }) =>
  data.reduce((mask, k) => mask | 1 << (30 - k), 0)
);
const odd = (value: number) => xor([...value.toString(2)].map(Number));

function byMasks(word: number, before: number, own = BAKER_MASKS): string {
  const [d29, d30] = [D(before, 29), D(before, 30)], starred = [d29, d30, d29, d30, 0, d29 ^ d30];
  return own.map((mask, k) => odd(word & mask) ^ starred[k]).join("");
}

display(masks.map((mask, k) => (
  { bit: equations[k], mask: binary(mask, 30), hex: mask.toString(16), odd: odd(mask) === 1 }
)));
const masked = words.map((word, k) => byMasks(word, before(k)));
check("Each mask", masks, BAKER_MASKS);
check("Each parity by the masks", masked, printed);

// %% [markdown]
// **3. Read the fields.** The first word starts with the preamble. The second counts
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
check("The preamble and the subframe", [field(1, 1, 8), field(2, 20, 22)], [0b10001011, 1]);
check("The week and its two starts", [week, ...weekStarts], [0x173, "1987-02-15", "2006-10-01"]);

// %% [markdown]
// ## From a log to an orbit
//
// This goes beyond Baker. The data is a u-blox or text log of LNAV subframes, and a RINEX navigation file to compare with. Where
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
const how = fromLog ? md`as a receiver logged them` : md`**encoded here**, since there is no log`;
display(md`${subframes.length} subframes of ${sat} from ${subframes[0].time}, ${how}.`);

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
const preambles = stream.join("").matchAll(/(?=10001011|01110100)/g);
const lookalikes = Array.from(preambles, ({ index }) => index);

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
result("framing", [framing], { caption: "Frame synchronisation" });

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
result("ephemeris", compared, {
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
const worst = Math.max(...compared.map(({ difference_lsb }) => Math.abs(difference_lsb ?? NaN)));
const origin = data.synthetic ? "synthetic" : fromLog ? "logged" : "encoded";
const agreement = `Their ephemeris is RINEX's to ${worst.toFixed(4)} of a least significant bit.`;
const spoilt = +(100 * settings.bitErrorRate).toPrecision(3);
display(
  md`With ${spoilt}% of the bits spoilt, ${good.length} of ${framing.whole_subframes} ${origin}
  subframes pass, and ${framing.passed_but_wrong} of those are wrong. ${twin ? agreement : ""}`,
  { lead: true },
);

// %% [markdown]
// ## Published beside reproduced

// %%
const same = <T>(ours: T[], his: T[]) => ours.filter((value, k) => value === his[k]).length;
const exactly = (count: number) => near(count, { within: 0 }),
  missedMore = three.missed + four.missed;
const claims = [
  claim("Masks that follow from the six equations", same(masks, BAKER_MASKS), exactly(6)),
  claim("Words whose parity by his masks is the one printed", same(masked, printed), exactly(10)),
  claim("The last two bits of word 2", words[1] & 3, exactly(0)),
  claim("The week (173 in hexadecimal)", week, exactly(371)),
  claim("Errors of one or two bits that are missed", missedFew, atMost(0), { published: "none" }),
  claim("Errors of three or four that are missed", missedMore, atLeast(1), { published: "some" }),
].map((one) => ({ ...one, fromData: false }));
const caption = "Baker (2004) beside this run";
result("verdicts", verdicts(claims), { caption, key: true, fromData: false });

// %% [markdown]
// ## Notes on the source
//
// - Baker warns that errors of three or more bits may pass, and trusts the check only up to two. That is on the safe
//   side: within one word it takes four.
// - In our machine-read copy, words 5 and 7 of his listing lack a digit. Only `3fffffd6` passes, as his output shows
//   that it did.
// - In our copy the last row of Table 1 has $d_{18}$ and $d_{21}$ where his equation and his mask have $d_{15}$ and
//   $d_{19}$. His program uses the mask, so no result of his depends on that row. The cell below tries it.

// %%
const asRead = BAKER_MASKS.with(5, 0b001011011110100001001111_000000);
const failing = words.length -
  same(words.map((word, k) => byMasks(word, before(k), asRead)), printed);
display(md`With that row, ${failing} of the ten live words would fail.`);

// %% [markdown]
// ## What to try next
//
// - Raise `bitErrorRate` to 0.01. How many subframes survive, and does a wrong one ever pass?
// - Add 5 and 6 to the weights in the search for missed patterns. Which share do the even weights approach?
// - A single wrong bit changes the parity in a way of its own, so it could be corrected. Build the table, and
//   count how many patterns of three it would then "correct" into a wrong word.
