// %% [markdown]
// # Lesson 2: What time is it?
//
// A signal covers 30 cm in a nanosecond, and a satellite nearly 4 km in a second. Yet the files of satellite
// navigation count time on half a dozen scales that differ by whole seconds, or hours. *When two clocks
// disagree, how do we tell that they mean the same instant?*
//
// The lesson follows section 3.1.1 and appendix A.1 of Sanz Subirana et al. (2013).

// %%
import {
  BUILT_IN_LEAP_SECONDS,
  chart,
  check,
  display,
  draw,
  exercise,
  explore,
  md,
  modulo,
  PALETTE,
  parameters,
  Plot,
  radians,
  resolveWeek,
  result,
  studyData,
  tcbMinusTdb,
  tcgMinusTt,
  tdbMinusTt,
  Time,
} from "orbitbook";

const settings = parameters({
  instant: { value: "2025-04-07T12:00:00", label: "The instant to convert, in GPS time" },
});

// %% [markdown]
// ## Clocks that drift apart by agreement
//
// **TAI**, International Atomic Time, is the average of hundreds of atomic clocks, and never jumps. **UTC**,
// the time on your phone, ticks at the same rate, but is now and then held back by a **leap second**, to
// stay in step with the Sun. A jump would be awkward for navigation. So GPS, and China's system BeiDou, each
// copied UTC on the day that their count began, and have ignored leap seconds since. Move through the years.

// %%
const { steps } = BUILT_IN_LEAP_SECONDS; // Each is [date, TAI − UTC from then on].

// %%
const staircase = steps.map(([date, n]) => [+date.slice(0, 4) + (+date.slice(5, 7) - 1) / 12, n]);

explore(
  { year: { value: 2010, min: 1980, max: 2025, step: 0.5, play: 10, label: "Year" } },
  ({ year }) => {
    const n = staircase.findLast(([from]) => from <= year)![1];
    const marks = [
      Plot.line([...staircase, [2026, steps.at(-1)![1]]], {
        curve: "step-after",
        stroke: PALETTE[1],
      }),
      draw.label([2022, 38.5], "UTC", { color: "red" }),
      draw.line([[1980, 19], [2026, 19]], { color: "blue", label: "GPS time" }),
      draw.line([[2006, 33], [2026, 33]], { color: "green", label: "BeiDou time", side: "below" }),
      draw.line([[year, 19], [year, n]], { width: 3 }),
    ];
    const x = { label: "Year", tickFormat: "d" },
      y = { label: "Seconds behind TAI", domain: [8, 40] };
    return [
      chart({ title: "Each system's time starts where UTC stood", x, y, marks }),
      md`In ${Math.floor(year)}, GPS time is **${n - 19} s** ahead of UTC.`,
    ];
  },
  { fromData: false },
);

// %% [markdown]
// Europe's Galileo adopted GPS's seconds, and calls its time GST. BeiDou's is BDT. Russia's GLONASS alone follows UTC, as
// kept in Moscow. Astronomers use Terrestrial Time, TT. With $n$ for the height of the staircase,
//
// $$ \mathrm{TAI} = \mathrm{GPS} + 19\,\mathrm s, \qquad \mathrm{GST} = \mathrm{GPS}, \qquad
// \mathrm{BDT} = \mathrm{TAI} - 33\,\mathrm s $$
//
// $$ \mathrm{UTC} = \mathrm{TAI} - n, \qquad \mathrm{GLONASS} = \mathrm{UTC} + 3\,\mathrm h, \qquad
// \mathrm{TT} = \mathrm{TAI} + 32.184\,\mathrm s $$
//
// In the library a `Time` is the instant itself. A scale matters only when you read it or write it.

// %%
const t = Time.parse(settings.instant);
const n = (steps.findLast(([date]) => date <= t.date("UTC")) ?? steps[0])[1];
const TAI = 19, UTC = TAI - n; // Each scale's lead on GPS time, s.
const ahead = {
  GPS: 0,
  GST: 0,
  BDT: TAI - 33,
  UTC,
  GLONASS: UTC + 3 * 3600,
  TAI,
  TT: TAI + 32.184,
};

// What each of the library's clocks shows, less what GPS's shows.
const scales = Object.keys(ahead) as (keyof typeof ahead)[];
const leads = scales.map((scale) => {
  const { hour, minute, second } = t.calendar(scale);
  return modulo(3600 * hour + 60 * minute + second - t.secondOfDay() + 43_200, 86_400) - 43_200;
});
check("Each scale's lead", Object.values(ahead), leads, 1e-6);
result("scales", scales.map((scale) => ({ scale, reading: t.iso(scale), ahead: ahead[scale] })), {
  caption: "Each clock's reading, and its lead on GPS time (s)",
  digits: 3,
  fromData: false,
  key: true,
});

// %% [markdown]
// **Exercise 1.** In 2020, $n$ was 37. A program of that year takes UTC for GPS time, and asks where a
// satellite is. The satellite moves at 3874 m/s. How far off is the answer, in km?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 3.874 * (37 - 19),
  unit: "km",
  tolerance: 0.5,
  hint: "Both scales are given above in terms of TAI.",
  mistakes: [{ answer: 3.874 * 37, why: "37 s is UTC's gap to TAI, not to GPS time." }],
  solution: md`GPS − UTC = 37 − 19 = 18 s, and 18 × 3.874 = 69.7 km.`,
});

// %% [markdown]
// ## Why leap seconds come irregularly
//
// **UT1** is the angle through which the Earth has turned, written as a time. Tides brake the planet, and
// winds and the liquid core trade spin with it, so UT1 can only be measured. The International Earth
// Rotation Service (IERS) does that, and calls a leap second before UT1 − UTC passes 0.9 s.

// %%
const data = await studyData({
  dataset: "common",
  needs: [],
  wants: ["earth-orientation"],
  systems: ["G"],
});
const measured = data.optional("iers-eop", "erp").flatMap((file) => file.orientation)
  .filter(({ predicted, mjd }, k) => !predicted && mjd > 41_317 && k % 14 === 0)
  .map(({ mjd, ut1MinusUtc }) => [2000 + (mjd - 51_544) / 365.25, ut1MinusUtc])
  .sort((p, q) => p[0] - q[0]);

// %%
display(
  measured.length < 26
    ? md`With the IERS's finals file among the data, a chart here shows UT1 − UTC: a sawtooth.`
    : chart({
      title: "The Earth drifts from atomic time, and each leap second resets the gap",
      x: { label: "Year", tickFormat: "d" },
      y: { label: "UT1 − UTC (s)", grid: true },
      marks: [Plot.line(measured, { stroke: PALETTE[0] })],
    }),
);

// %% [markdown]
// ## Numbering the days
//
// Months are awkward to subtract, so astronomers number the days. The **Julian date** counts them from
// noon on 1 January 4713 BC. To find it, treat January and February as months 13 and 14 of the year
// before, which puts the leap day last. From March on, the months then average 30.6 days, and rounding
// down gives each its true length. With $y$ and $m$ for that year and month, from March 1900 to February 2100,
//
// $$ \mathrm{JD} = \lfloor 365.25\,y \rfloor + \lfloor 30.6001\,(m + 1) \rfloor + \text{day} +
// \frac{\text{hours}}{24} + 1720981.5 $$
//
// The **modified Julian date**, MJD, is JD − 2400000.5: it is shorter, and changes at midnight. The way back
// peels off the years and then the months.

// %%
function toJulian(year: number, month: number, day: number, hours: number): number {
  const [y, m] = month <= 2 ? [year - 1, month + 12] : [year, month];
  return Math.floor(365.25 * y) + Math.floor(30.6001 * (m + 1)) + day + hours / 24 + 1720981.5;
}

function fromJulian(julian: number) {
  const days = Math.floor(julian + 0.5) + 1537;
  const years = Math.floor((days - 122.1) / 365.25);
  const left = days - Math.floor(365.25 * years);
  const months = Math.floor(left / 30.6001);
  const month = months < 14 ? months - 1 : months - 13;
  return {
    year: years - (month > 2 ? 4716 : 4715),
    month,
    day: left - Math.floor(30.6001 * months),
  };
}

const { year, month, day } = t.calendar();
const julianDate = toJulian(year, month, day, t.secondOfDay() / 3600);
if (year > 1900 && year < 2100) {
  check("The Julian date", julianDate, t.julianDate(), 1e-8);
  check("The date from it", fromJulian(toJulian(year, month, day, 0)), t.calendar());
}

// %% [markdown]
// ## Weeks that start again
//
// GPS gives the time as a **week** and a second of that week. Week 0 began at midnight on Sunday, 6 January
// 1980, which is JD 2444244.5. The original message has ten bits for the week, so after 1023 it says 0
// again, every 19.6 years. A receiver must know the date roughly before it can tell you the date exactly:
// it adds the multiple of 1024 that brings the week nearest to its guess.

// %%
const week = Math.floor((toJulian(year, month, day, 0) - 2444244.5) / 7);
const fullWeek = (sent: number, guess: number) => sent + 1024 * Math.round((guess - sent) / 1024);
if (year > 1900 && year < 2100) check("The GPS week", week, t.week());
check("The week after a rollover", fullWeek(3, 2040), resolveWeek(3, 2040));
display({ "Julian date": julianDate, week, "second of the week": t.secondOfWeek() }, {
  fromData: false,
});

// %%
const yearOf = (week: number) => 1980.01 + week * 7 / 365.25;
explore({
  guess: {
    value: 2012,
    min: 1980,
    max: 2050,
    step: 1,
    label: "The receiver believes that the year is",
  },
}, ({ guess }) => {
  const sent = 313, chosen = fullWeek(sent, (guess - 1980) * 365.25 / 7);
  const marks = [
    [0, 1024, 2048, 3072].map((first) => [
      draw.line([[yearOf(first), 0], [yearOf(first + 1023), 1023]], { color: "blue" }),
      draw.point([yearOf(first + sent), sent], { shape: "ring" }),
    ]),
    draw.line([[guess, 0], [guess, 1023]], { dashed: true, label: "Guess" }),
    draw.point([yearOf(chosen), sent], { color: "red", label: "Chosen" }),
  ];
  const x = { label: "Year", tickFormat: "d" }, y = { label: "Week in the message" };
  return [
    chart({ title: "The satellite says week 313. Which one?", height: 260, x, y, marks }),
    md`The receiver takes week ${chosen}, which begins on **${Time.fromWeek(chosen, 0).date()}**.`,
  ];
}, { fromData: false });

// %% [markdown]
// **Exercise 2.** A file says week 862, and you know that it was made in 2016. What is the full week?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: resolveWeek(862, Time.parse("2016-07-01").week()),
  hint: "The chart shows how often the count had started again by 2016.",
  mistakes: [
    { answer: 862 + 2048, why: "The second rollover came only in 2019." },
    { answer: 862 + 1023, why: "Weeks 0 to 1023 are 1024 weeks." },
  ],
  solution: md`It had started again once, in 1999: 862 + 1024 = 1886.`,
});

// %% [markdown]
// **Exercise 3.** Many files are named by the GPS week and the day of that week, with Sunday as 0 and
// Saturday as 6. Write a function that gives that day from a Julian date.

// %%
function dayOfWeek(_julian: number): number {
  // Math.floor rounds down, and % gives a remainder.
  return NaN;
}

// %%
exercise({
  name: "Exercise 3",
  answer: dayOfWeek,
  inputs: [[2444244.5], [2451545.25], [2460773.75], [2460772.25]],
  expected: (julian) => Math.floor(Time.fromJulianDate(julian).secondOfWeek() / 86_400),
  hint: "Count the whole days since week 0 began.",
  mistakes: [{
    answer: (julian) => (Math.floor(julian) - 2444244) % 7,
    why: "A Julian day begins at noon, and a day of the week at midnight.",
  }],
  solution: md`Take off 2444244.5, round down, and keep the remainder after dividing by 7.`,
});

// %% [markdown]
// ## Even perfect clocks disagree
//
// By relativity, a clock runs slower the faster it moves and the deeper it lies in gravity. TT is the time
// of a clock at sea level. **TCG** is that of a clock lifted out of the Earth's gravity, and **TCB** that of
// one at rest far from the Sun. Both have gained steadily since they were set equal in 1977. **TDB**, in
// which the planets' positions are tabulated, is TCB slowed to keep pace with TT. A yearly swing remains,
// because the Earth's speed and distance from the Sun vary with its angle $g$ along its orbit:
//
// $$ \mathrm{TCG} - \mathrm{TT} = L_G\,\Delta t, \qquad \mathrm{TCB} - \mathrm{TDB} = L_B\,\Delta t + P_0, \qquad
// \mathrm{TDB} - \mathrm{TT} = 1.658\,\mathrm{ms} \cdot \sin(g + 0.0167 \sin g) $$
//
// Here $\Delta t$ is the time since 1977. The rates $L_G$ and $L_B$ and the small offset $P_0$ are the constants
// in the code. Positioning needs none of the three scales, but lesson 8b meets the same two effects in a satellite's clock.

// %%
const since1977 = (t.mjd("TAI") - 43_144) * 86_400; // s
const centuries = (t.mjd("TT") - 51_544.5) / 36_525; // from noon on 1 January 2000
const g = radians(357.528 + 35_999.05 * centuries);
const offsets = {
  "TCG − TT": 6.969290134e-10 * since1977,
  "TCB − TDB": 1.55051976772e-8 * since1977 + 6.55e-5,
  "TDB − TT": 0.001658 * Math.sin(g + 0.0167 * Math.sin(g)),
};
check("Each relativistic offset", Object.values(offsets), [
  tcgMinusTt(t),
  tcbMinusTdb(t),
  tdbMinusTt(t),
], 1e-9);
display(offsets, { caption: "At your instant (s)", digits: 6, fromData: false });

// %% [markdown]
// ## Something to change
//
// Set `instant` to `2016-12-31T23:59:60 UTC`, the start of a leap second. Which clocks show a 60th
// second? Then try `2019-04-07`, when the GPS week last started again.
//
// Next, [lesson 2b](02b-earth-as-a-clock.ipynb) reads the one clock that no formula can predict.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | §3.1.1 | Time scales and weeks | `Time`, `resolveWeek` | worked by hand | Each scale's lead; The GPS week; The week after a rollover |
// | A.4–7 | Julian dates | `Time` | worked by hand | The Julian date; The date from it |
// | A.16–20 | TCG, TDB, TCB | `tcgMinusTt`, `tdbMinusTt`, `tcbMinusTdb` | worked by hand | Each relativistic offset |
