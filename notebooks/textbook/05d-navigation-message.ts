// %% [markdown]
// # Lesson 5d: From bits to coordinates
//
// All that a receiver knows of a satellite's orbit arrives at 50 bits a second, in a stream with no beginning and no
// spaces. *How does it find the numbers in there, and know that they are right?*
//
// The lesson follows sections 1.15 and 1.16 of a Russian textbook, on the navigation messages of GLONASS and GPS. Its
// sections 1.13 and 1.14 find the coordinates, as lessons 5b and 5 do, at the instant of sending, which lesson 8 finds.
// Our excerpt names no author, title or year. The places and scales of the
// fields, and the checks, are those of the systems' own specifications: IS-GPS-200, and edition 5.1 of GLONASS's
// interface control document.

// %%
import {
  chart,
  check,
  correctGlonassString,
  decodeGlonass,
  decodeLnav,
  display,
  distance,
  exercise,
  explore,
  findLnavSubframes,
  glonassState,
  GPS_PARITY_EQUATIONS,
  isGlonass,
  isKeplerian,
  keplerianState,
  lnavBitStream,
  md,
  nearestSecondOfWeek,
  norm,
  packBits,
  Plot,
  studyData,
  unpackBits,
} from "orbitbook";

const data = await studyData({
  dataset: "messages/multi-gnss-ubx",
  needs: ["broadcast"],
  systems: ["G", "R"],
});
const frames = data.frames(), { sat, time: received } = frames.gps[0];

// %% [markdown]
// GPS cuts its **navigation message** into **words** of 30 bits. Ten words make a **subframe** of 6 s, and five subframes a
// **frame** of 30 s. Play one at its true speed. The clock and the ephemeris come round in every frame. The last two
// subframes turn through 25 pages, so the almanac of all the satellites takes 12.5 minutes.

// %%
const CONTENTS = ["clock", "ephemeris", "ephemeris", "almanac and more", "almanac and more"];
const words = Array.from({ length: 50 }, (_, k) => {
  const subframe = Math.floor(k / 10) + 1, word = k % 10 + 1;
  return { subframe, word, holds: ["preamble", "time"][word - 1] ?? CONTENTS[subframe - 1] };
});
explore({
  seconds: { value: 14, min: 0, max: 29.9, step: 0.1, play: 30, label: "Time (s)" },
}, ({ seconds }) => {
  const now = Math.floor(seconds / 0.6), { subframe, word, holds } = words[now];
  const place = { x: "word", y: "subframe" };
  return [
    chart({
      ...{
        title: "A GPS frame arrives",
        height: 240,
        x: { label: "Word" },
        y: { label: "Subframe" },
      },
      marks: [
        Plot.cell(words, { ...place, fill: "holds", fillOpacity: (_, k) => k <= now ? 1 : 0.25 }),
        Plot.cell([words[now]], { ...place, stroke: "currentColor", strokeWidth: 3 }),
      ],
    }),
    md`${
      Math.round(50 * seconds)
    } bits so far. Word ${word} of subframe ${subframe} holds: **${holds}**.`,
  ];
}, { lead: true, fromData: false });

// %% [markdown]
// **Exercise 1.** A receiver starts to listen at the worst moment, and can use only whole subframes. It needs subframes
// 1, 2 and 3, in any order. How many seconds does it wait?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 36,
  unit: "s",
  tolerance: 0.5,
  hint: "Suppose that it has just missed the first bit of one of the three.",
  mistakes: [
    { answer: 18, why: "That is the best case." },
    { answer: 30, why: "The subframe that it broke into is lost, and must arrive again in full." },
    { answer: 48, why: "It need not wait for subframe 1 before it keeps the other two." },
  ],
  solution:
    "The subframe whose first bit it missed starts again 30 s later, and takes 6 s. The other two came meanwhile.",
});

// %% [markdown]
// ## Find the subframes
//
// Here are five subframes, joined into the stream that was sent. We make it as awkward as a receiver finds it: it starts
// in the middle of a word, and every bit is upside down, since a receiver cannot tell which phase of the wave means 0.

// %%
const sent = [...lnavBitStream(frames.gps)];
const stream = [...sent.slice(-137), ...sent].map((bit) => 1 - bit);
display(
  md`${sat} at ${received}, ${
    frames.log
      ? `from the receiver's log ${frames.log}`
      : "encoded here from a navigation file, since there is no log"
  }: ${stream.slice(0, 40).join("")}…`,
);

// %% [markdown]
// A word has 24 bits of data $d_k$ and 6 of **parity**, which guard them. Write $\oplus$ for addition in which $1 \oplus 1 = 0$
// (`^` in the code), and $D^*_{29}$ and $D^*_{30}$ for the two bits before the word. The satellite sends
//
// $$ D_k = d_k \oplus D^*_{30} $$
//
// If the stream is upside down, so is $D^*_{30}$, and adding it again gives upright data either way. Each parity bit is
// the $\oplus$ of one starred bit and a listed half or so of the data, so a wrong bit shows.
//
// Every subframe starts with the **preamble** 10001011. Those bits turn up by chance too, so a true start must also
// have ten words that pass. And the satellite ends every second and tenth word with two zeros, so those four bits must equal
// the one before the preamble, whichever way up the stream is.

// %%
/** The 24 data bits of the word that starts at this place, or null if its parity fails. */
function wordAt(at: number): string | null {
  const d = stream.slice(at, at + 24).map((bit) => bit ^ stream[at - 1]);
  const passes = GPS_PARITY_EQUATIONS.every(({ previous, data }, n) =>
    data.reduce((sum, k) => sum ^ d[k - 1], stream[at - 31 + previous]) === stream[at + 24 + n]
  );
  return passes ? d.join("") : null;
}

const found: { at: number; bits: string }[] = [];
for (let at = 2; at + 300 <= stream.length; at++) {
  if (!wordAt(at)?.startsWith("10001011")) continue;
  const ten = Array.from({ length: 10 }, (_, k) => wordAt(at + 30 * k));
  const zeros = [58, 59, 298, 299].every((k) => stream[at + k] === stream[at - 1]);
  if (zeros && !ten.includes(null)) found.push({ at, bits: ten.join("") });
}
check(
  "Each subframe's start",
  found.map(({ at }) => at),
  findLnavSubframes(sat, stream, received).map(({ offset }) => offset),
);

// %% [markdown]
// ## Read the time
//
// Without its parity a subframe has 240 bits, which we count from 0. A **field** is a run of them, read as a binary
// number. The second word's first 17 bits count subframes since the week began, and give the start of the *next* one.
// This is how a receiver knows when a signal left the satellite. Bits 43 to 45 say which subframe this is.

// %%
const unsigned = (bits: string, first: number, width: number) =>
  parseInt(bits.slice(first, first + width), 2);
const headers = found.map(({ at, bits }) => ({
  "first bit": at,
  subframe: unsigned(bits, 43, 3),
  count: unsigned(bits, 24, 17),
  "second of the week": (6 * unsigned(bits, 24, 17) - 6 + 604_800) % 604_800,
}));
display(headers);
check(
  "Each subframe's time",
  headers.map((row) => row["second of the week"]),
  frames.gps.map(({ time }) => time.secondOfWeek()),
);

// %% [markdown]
// ## Read the orbit
//
// Each number of lesson 5's ephemeris is sent as a whole count of some small unit, its **scale**. Angles are counted in
// half turns, hence the $\pi$. A number that may be negative is in **two's complement**: of its $n$ bits, the first is
// worth $-2^{n-1}$ and not $+2^{n-1}$.

// %%
function signed(bits: string, first: number, width: number): number {
  return unsigned(bits, first, width) - (bits[first] === "1" ? 2 ** width : 0);
}

const PI = Math.PI;
const FIELDS = [
  // The name, the subframe, the first bit, the width, how to read it, and the scale.
  ["toc", 1, 176, 16, unsigned, 16],
  ["af2", 1, 192, 8, signed, 2 ** -55],
  ["af1", 1, 200, 16, signed, 2 ** -43],
  ["af0", 1, 216, 22, signed, 2 ** -31],
  ["crs", 2, 56, 16, signed, 2 ** -5],
  ["deltaN", 2, 72, 16, signed, PI * 2 ** -43],
  ["m0", 2, 88, 32, signed, PI * 2 ** -31],
  ["cuc", 2, 120, 16, signed, 2 ** -29],
  ["e", 2, 136, 32, unsigned, 2 ** -33],
  ["cus", 2, 168, 16, signed, 2 ** -29],
  ["sqrtA", 2, 184, 32, unsigned, 2 ** -19],
  ["toe", 2, 216, 16, unsigned, 16],
  ["cic", 3, 48, 16, signed, 2 ** -29],
  ["omega0", 3, 64, 32, signed, PI * 2 ** -31],
  ["cis", 3, 96, 16, signed, 2 ** -29],
  ["i0", 3, 112, 32, signed, PI * 2 ** -31],
  ["crc", 3, 144, 16, signed, 2 ** -5],
  ["omega", 3, 160, 32, signed, PI * 2 ** -31],
  ["omegaDot", 3, 192, 24, signed, PI * 2 ** -43],
  ["iDot", 3, 224, 14, signed, PI * 2 ** -43],
] as const;

function ephemerisOf(subframes: string[]) {
  const numbers = Object.fromEntries(
    FIELDS.map((
      [name, subframe, first, width, read, scale],
    ) => [name, scale * read(subframes[subframe - 1], first, width)]),
  );
  const [toe, toc] = [numbers.toe, numbers.toc].map((second) =>
    nearestSecondOfWeek(second, received)
  );
  return { ...numbers, toe, toc };
}

const three = [1, 2, 3].map((id) =>
  found.findLast(({ bits }) => unsigned(bits, 43, 3) === id)!.bits
);
const [record] = decodeLnav(frames.gps).records.filter(isKeplerian);
check("Each number of the GPS ephemeris", ephemerisOf(three), record);
const positionFrom = (subframes: string[]) =>
  keplerianState({ ...record, ...ephemerisOf(subframes) }, received).position;
const position = positionFrom(three),
  shown = (xyz: readonly number[]) => xyz.map((x) => x.toFixed(1));
display({
  "x, y, z (m)": shown(position),
  "from the Earth's centre (km)": Math.round(norm(position) / 1000),
}, {
  caption: `${sat} at ${received}, by lesson 5's equations`,
});

// %% [markdown]
// The three subframes also carry an **issue number**, which changes with each new ephemeris. A receiver joins them only
// if it is the same in all three.
//
// These are the data bits of subframe 2. Spoil one, as if there were no parity. Within a field, each step to the left
// about doubles the damage.

// %%
const fieldAt = (bit: number) =>
  FIELDS.find(([, id, first, width]) => id === 2 && bit >= first && bit < first + width)?.[0];
const cells = [...three[1]].map((value, bit) => (
  { value, word: Math.floor(bit / 24) + 1, place: bit % 24 + 1, field: fieldAt(bit) }
));
explore({
  bit: { value: 100, min: 56, max: 231, step: 1, label: "The wrong bit" },
}, ({ bit }) => {
  const spoilt = [...three[1]].map((value, k) => k === bit ? 1 - Number(value) : value).join("");
  const metres = distance(positionFrom([three[0], spoilt, three[2]]), position);
  const place = { x: "place", y: "word" };
  return [
    chart({
      ...{ title: `Subframe 2 of ${sat}`, height: 300, x: { axis: null }, y: { label: "Word" } },
      marks: [
        Plot.cell(cells.filter(({ field }) => field), {
          ...place,
          fill: "field",
          fillOpacity: 0.5,
        }),
        Plot.text(cells, { ...place, text: "value" }),
        Plot.cell([cells[bit]], { ...place, stroke: "currentColor", strokeWidth: 3 }),
      ],
    }),
    md`This bit of ${fieldAt(bit)} moves the satellite by **${
      metres.toLocaleString("en", { maximumSignificantDigits: 3 })
    } m**.`,
  ];
});

// %% [markdown]
// ## GLONASS: strings
//
// GLONASS sends a **string** every 2 s: 85 bits, and then a time mark of 0.3 s that does the preamble's job. Fifteen
// strings make a frame of 30 s. Strings 1 to 4 hold the ephemeris and the clock, and string 5 the system's time. Strings 6 to 15 hold
// the almanacs of five satellites, two strings each and in order, so five frames cover all 24 in 2.5 minutes.
//
// Strings 1, 2 and 3 give $x$, $y$ and $z$, each with its velocity and the pull of the Sun and Moon. Beware the signs:
// here the first bit only says "minus", and the rest are the size. This is called **sign and magnitude**.

// %%
const strings = frames.glonass.map(({ bits }) => unpackBits(bits, 85).join(""));
function magnitude(bits: string, first: number, width: number): number {
  return (bits[first] === "1" ? -1 : 1) * unsigned(bits, first + 1, width - 1);
}
const vector = (first: number, width: number, km: number) =>
  strings.slice(0, 3).map((bits) => 1000 * km * magnitude(bits, first, width));
const state = {
  velocity: vector(21, 24, 2 ** -20),
  acceleration: vector(45, 5, 2 ** -30),
  position: vector(50, 27, 2 ** -11),
  // GLONASS sends how far its clock is behind, and af0 is how far it is ahead.
  af0: -magnitude(strings[3], 5, 22) * 2 ** -30,
  af1: magnitude(strings[2], 6, 11) * 2 ** -40,
};
// The reference time is counted in quarters of an hour of the Moscow day.
const tb = 900 * unsigned(strings[1], 9, 7);

const [glonass] = decodeGlonass(frames.glonass).records.filter(isGlonass),
  { time } = frames.glonass[0];
check("Each number of the GLONASS ephemeris", state, glonass);
check("The GLONASS reference time", tb, glonass.toe.secondOfDay("GLONASS"));
display({
  "reference time, in the Moscow day (h)": tb / 3600,
  "x, y, z at the reference time (m)": shown(state.position),
  "sending of string 1, less the reference time (s)": time.since(glonass.toe),
  "x, y, z at the sending (m)": shown(glonassState(glonass, time).position),
}, { caption: `${glonass.sat}, carried by lesson 5b's steps` });

// %% [markdown]
// **Exercise 2.** A GLONASS field holds the bits 10110, and its scale is 0.5 m. What is its value, in metres?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: -3,
  unit: "m",
  hint: "What does the first bit mean here?",
  mistakes: [
    { answer: -5, why: "That is two's complement, as GPS sends it." },
    { answer: 11, why: "The first bit is a sign." },
  ],
  solution: "The first bit says minus, and 0110 is 6. So it is −6 × 0.5 = −3 m.",
});

// %% [markdown]
// **Exercise 3.** Write the function that says where to find the almanac of GLONASS satellite number 1 to 24: the frame,
// counted from 1, and the first of its two strings.

// %%
function almanacPlace(_satellite: number): number[] | number {
  // Return [frame, string].
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: almanacPlace,
  inputs: [[1], [5], [6], [13], [24]],
  expected: (n) => [Math.ceil(n / 5), 6 + 2 * ((n - 1) % 5)],
  hint: "Try satellites 5 and 6 on paper. In the code, % gives the remainder.",
  mistakes: [{
    answer: (n) => [Math.floor(n / 5) + 1, 6 + 2 * (n % 5)],
    why: "Satellites are counted from 1, so subtract 1 before you divide.",
  }],
  solution:
    "With k = satellite − 1, the frame is 1 + Math.floor(k / 5) and the string is 6 + 2 * (k % 5).",
});

// %% [markdown]
// ## A check that points at the error
//
// A string's last eight bits are a **Hamming code**. Give each bit of the string a label: the check bits get 0 and the
// powers of two, and the 77 others get the remaining numbers up to 84. The satellite sets the check bits so that the labels of
// all the ones cancel under $\oplus$, digit by binary digit, and so that the ones are even in number.
//
// One wrong bit makes their number odd, and leaves its own label uncancelled. That remainder, the **syndrome**, names it.

// %%
const POWERS = [64, 32, 16, 8, 4, 2, 1];
const others = Array.from({ length: 84 }, (_, k) => 84 - k).filter((n) => !POWERS.includes(n));
const labels = [...others, 0, ...POWERS];

function examine(bits: number[]) {
  const ones = labels.filter((_, k) => bits[k] === 1);
  return { syndrome: ones.reduce((sum, label) => sum ^ label, 0), odd: ones.length % 2 === 1 };
}

const flip = (bits: number[], label: number) =>
  bits.map((bit, k) => labels[k] === label ? 1 - bit : bit);
const intact = [...strings[0]].map(Number), damaged = flip(intact, 45);
const mended = flip(damaged, examine(damaged).syndrome);
check("The mended string", packBits(mended), correctGlonassString(packBits(damaged)));

// %% [markdown]
// Choose the wrong bit, and see the syndrome follow it. Then spoil a second one.

// %%
explore({
  first: { value: 45, min: 0, max: 84, step: 1, label: "Label of a wrong bit" },
  both: { value: false, label: "Spoil the bit labelled 20 too" },
}, ({ first, both }) => {
  const bits = flip(both ? flip(intact, 20) : intact, first), { syndrome, odd } = examine(bits);
  const kinds = labels.map((label, k) => (
    {
      label,
      x: k % 17,
      y: Math.floor(k / 17),
      kind: bits[k] !== intact[k] ? "wrong" : k < 77 ? "data" : "check",
    }
  ));
  const verdict = odd
    ? "one wrong bit, with that label"
    : syndrome
    ? "two wrong bits, which it cannot find"
    : "no error";
  return [
    chart({
      ...{
        title: "The labels of a string's 85 bits",
        height: 190,
        x: { axis: null },
        y: { axis: null },
      },
      color: { domain: ["data", "wrong", "check"] },
      marks: [
        Plot.cell(kinds, { x: "x", y: "y", fill: "kind", fillOpacity: 0.5 }),
        Plot.text(kinds, { x: "x", y: "y", text: "label" }),
      ],
    }),
    md`The syndrome is **${syndrome}** and the ones are ${odd ? "odd" : "even"}: ${verdict}.`,
  ];
}, { fromData: false });

// %% [markdown]
// The study `gps-parity` asks which errors slip through GPS's check. We now know where the satellites are, and
// [lesson 6](06-observables.ipynb) turns to what a receiver measures.

// %% [markdown]
// ## Equations and functions
//
// | In the Russian textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | §1.16 | GPS subframes and their time | `findLnavSubframes` | worked by hand | Each subframe's start; Each subframe's time |
// | §1.14, §1.16 | GPS ephemeris from its bits | `decodeLnav` | worked by hand | Each number of the GPS ephemeris |
// | §1.13, §1.15 | GLONASS ephemeris from its strings | `decodeGlonass` | worked by hand | Each number of the GLONASS ephemeris; The GLONASS reference time |
// | §1.15 | Hamming check | `correctGlonassString` | worked by hand | The mended string |
