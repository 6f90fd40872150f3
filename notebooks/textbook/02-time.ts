// %% [markdown]
// # Lesson 2: What time is it?
//
// A signal covers 30 cm in a nanosecond, and a satellite nearly 4 km in a second. Yet GNSS files count
// time on half a dozen scales that differ by whole seconds, or hours. This lesson converts between
// them, and then meets the one clock that cannot be converted by formula: the turning Earth.
// It follows section 3.1.1 and appendix A.1 of Sanz Subirana et al. (2013), *GNSS Data Processing*.

// %%
import {
  apparentSiderealTime,
  aq,
  ARCSECOND,
  BUILT_IN_LEAP_SECONDS,
  chart,
  chartTime,
  check,
  degrees,
  display,
  EARTH_RATE,
  equationOfEquinoxes,
  equationOfTime,
  exercise,
  grid,
  md,
  meanSiderealTime,
  modulo,
  PALETTE,
  parameters,
  Plot,
  radians,
  resolveWeek,
  result,
  SECONDS_PER_DAY,
  studyData,
  tcbMinusTdb,
  tcgMinusTt,
  tdbMinusTt,
  Time,
  ut1MinusUt0,
  ut1MinusUt1r,
  ut2MinusUt1,
} from "orbitbook";

const settings = parameters({
  instant: { value: "2025-04-07T12:00:00", label: "The instant to convert, in GPS time" },
});
const data = await studyData({
  dataset: "common",
  needs: [],
  wants: ["earth-orientation"],
  systems: ["G"],
});
const t = Time.parse(settings.instant);

// %% [markdown]
// ## One instant, seven clocks
//
// International Atomic Time, TAI, is the average of hundreds of atomic clocks and never jumps. UTC
// ticks at the same rate, but has been held back by $n$ leap seconds to stay in step with the Sun.
// GPS and BeiDou each copied UTC on the day their count began and have ignored leap seconds since.
// Galileo adopted GPS's count. GLONASS alone follows UTC, on Moscow time.
//
// $$
// \mathrm{UTC} = \mathrm{TAI} - n, \quad \mathrm{GPS} = \mathrm{GST} = \mathrm{TAI} - 19\,\mathrm s, \quad
// \mathrm{BDT} = \mathrm{TAI} - 33\,\mathrm s, \quad \mathrm{GLONASS} = \mathrm{UTC} + 3\,\mathrm h, \quad
// \mathrm{TT} = \mathrm{TAI} + 32.184\,\mathrm s
// $$
//
// A `Time` is the instant itself. A scale matters only when you read it or write it.

// %%
const SCALES = ["GPS", "GST", "BDT", "UTC", "GLONASS", "TAI", "TT"] as const;
const aheadOfGps = (time: Time, scale: typeof SCALES[number]) =>
  modulo(time.secondOfDay(scale) - time.secondOfDay() + 43_200, SECONDS_PER_DAY) - 43_200;
result(
  "scales",
  aq.from(SCALES.map((scale) => ({ scale, reading: t.iso(scale), ahead: aheadOfGps(t, scale) }))),
  {
    caption: "Each clock's reading, and its lead on GPS time (s)",
    digits: 3,
    fromData: false,
    key: true,
  },
);

// %%
const { steps, expires } = BUILT_IN_LEAP_SECONDS;
const behindTai = [
  ...[...steps, [expires, steps.at(-1)![1]] as const].map(([date, n]) => ["UTC", date, n] as const),
  ...["1980-01-06", expires].map((date) => ["GPS time", date, 19] as const),
  ...["2006-01-01", expires].map((date) => ["BeiDou time", date, 33] as const),
].map(([scale, date, seconds]) => ({ scale, date: chartTime(date), seconds }));
display(
  chart({
    title: "Each continuous scale starts where UTC stood",
    x: { type: "utc", label: "Year" },
    y: { label: "Seconds behind TAI", grid: true },
    marks: [
      Plot.line(behindTai, { x: "date", y: "seconds", stroke: "scale", curve: "step-after" }),
    ],
  }),
  { fromData: false },
);

// %% [markdown]
// ## Counting days and weeks
//
// Months are awkward to subtract, so astronomers number the days. Treat January and February as
// months 13 and 14 of the year before, which puts the leap day last. Then, from March 1900 to
// February 2100,
//
// $$ \mathrm{JD} = \lfloor 365.25\,y \rfloor + \lfloor 30.6001\,(m + 1) \rfloor + d + h/24 + 1720981.5 $$
//
// The modified Julian date is $\mathrm{JD} - 2400000.5$. GPS counts weeks from JD 2444244.5.

// %%
const { year, month, day } = t.calendar();
const [y, m] = month <= 2 ? [year - 1, month + 12] : [year, month];
const julianDate = Math.floor(365.25 * y) + Math.floor(30.6001 * (m + 1)) + day +
  t.secondOfDay() / SECONDS_PER_DAY + 1720981.5;
const week = Math.floor((julianDate - 2444244.5) / 7);
display({
  "Julian date": julianDate,
  "GPS week": week,
  "second of the week": t.secondOfWeek(),
  "back from the Julian date, to about 40 µs": Time.fromJulianDate(julianDate),
}, { fromData: false });
if (y >= 1900 && y < 2100) {
  check("The Julian date", julianDate, t.julianDate(), 1e-8);
  check("The GPS week", week, t.week());
}

// %% [markdown]
// The legacy GPS message has ten bits for the week, so its count starts again every 19.6 years. A
// receiver must know the date roughly before it can tell you the date exactly.

// %%
display(
  [-1024, 0, 1024].map((shift) => ({
    broadcast_week: week % 1024,
    receiver_guesses_week: week + shift + 100,
    concludes: Time.fromWeek(resolveWeek(week % 1024, week + shift + 100), t.secondOfWeek()).date(),
  })),
  { fromData: false },
);

// %% [markdown]
// ## The Earth as a clock
//
// UT1 is the Earth's angle of rotation, written as a time. Tides brake the planet, and winds and the
// liquid core trade spin with it, so UT1 can only be measured. A leap second is called before
// UT1 − UTC reaches 0.9 s.

// %%
const measured = data.optional("iers-eop", "erp").flatMap((file) => file.orientation)
  .filter(({ predicted, mjd }) => !predicted && mjd > 41_317).sort((a, b) => a.mjd - b.mjd);
if (measured.length > 365) {
  const shown = measured.filter((_, k) => k % Math.ceil(measured.length / 1500) === 0);
  display(chart({
    title: "The Earth drifts from atomic time, and each leap second resets the gap",
    x: { type: "utc", label: "Year" },
    y: { label: "UT1 − UTC (s)", grid: true },
    marks: [Plot.line(shown, {
      x: ({ mjd }) => chartTime(Time.fromMjd(mjd).date()),
      y: "ut1MinusUtc",
      stroke: PALETTE[0],
    })],
  }));
} else {display(
    md`This data has no long series of UT1. Add the IERS's finals file to see its sawtooth.`,
  );}

// %% [markdown]
// Part of the irregularity is predictable. The Moon's tide changes the Earth's flattening every
// fortnight and month, and the spin follows like a skater's; UT1 without those 41 terms is called UT1R.
// UT2 also smooths away the seasons. The coordinate time TDB, which planetary ephemerides use, has a
// yearly swing of its own, because the Earth's speed and distance from the Sun vary.

// %%
const thisYear = [...grid({ from: `${year}-01-01`, days: 365, step: SECONDS_PER_DAY })];
const ripples = Object.entries({
  "UT2 − UT1 (seasons)": ut2MinusUt1,
  "UT1 − UT1R (tides)": ut1MinusUt1r,
  "TDB − TT (relativity)": tdbMinusTt,
}).flatMap(([name, offset]) =>
  thisYear.map((time) => ({ name, date: chartTime(time.date()), ms: 1000 * offset(time) }))
);
display(
  chart({
    title: `Periodic offsets between time scales in ${year}`,
    x: { type: "utc", label: "Date" },
    y: { label: "Offset (ms)", grid: true },
    marks: [Plot.line(ripples, { x: "date", y: "ms", stroke: "name" })],
  }),
  { fromData: false },
);

// %% [markdown]
// Three more offsets complete the family. UT0 is what one observatory reads off the stars before it
// allows for the wandering pole. TCG and TCB are the times of clocks lifted out of the Earth's and the
// Sun's gravity, which have gained steadily since all were set equal in 1977.

// %%
const observatory = { latitude: radians(50), longitude: 0 };
display({
  "UT1 − UT0 at 50° N, 0° E, with yp = 0.4″ (s)": ut1MinusUt0(observatory, { yp: 0.4 * ARCSECOND }),
  "TCG − TT (s)": tcgMinusTt(t),
  "TCB − TDB (s)": tcbMinusTdb(t),
}, { fromData: false });

// %% [markdown]
// ## Star time and Sun time
//
// Sidereal time is the angle from the equinox to the Greenwich meridian. With $T$ in Julian centuries
// from J2000.0 to midnight UT1, its mean value in seconds is
//
// $$ \theta_G = 24110.54841 + 8640184.812866\,T + 0.093104\,T^2 + 1.00273790935\;\mathrm{UT1} $$
//
// The last factor is there because in a year the Earth turns once more than it has days. Apparent
// sidereal time adds the nodding of the equinox, $\Delta\psi \cos\varepsilon$, which lesson 3 explains.

// %%
const T = (Math.floor(t.mjd("UTC")) - 51_544.5) / 36_525;
const seconds = 24110.54841 + 8640184.812866 * T + 0.093104 * T ** 2 +
  1.00273790935 * t.secondOfDay("UTC");
const siderealDeg = modulo(seconds / 240, 360);
check("Mean sidereal time", siderealDeg, degrees(meanSiderealTime(t)), 1e-6);
display({
  "mean (°)": siderealDeg,
  "apparent (°)": degrees(apparentSiderealTime(t)),
  "equation of the equinoxes (″)": equationOfEquinoxes(t) / ARCSECOND,
}, { caption: "Greenwich sidereal time, taking UT1 as UTC", fromData: false });

// %% [markdown]
// The real Sun keeps worse time than the stars. Our orbit is an ellipse and our axis is tilted, so a
// sundial gains and loses through the year.

// %%
display(
  chart({
    title: "The equation of time",
    x: { type: "utc", label: "Date" },
    y: { label: "Sundial minus clock (min)", grid: true },
    marks: [Plot.line(thisYear, {
      x: (time) => chartTime(time.date()),
      y: (time) => equationOfTime(time) / 60,
      stroke: PALETTE[0],
    })],
  }),
  { fromData: false },
);

// %% [markdown]
// ## Something to change
//
// Set `instant` to `2016-12-31T23:59:60 UTC`, the start of a leap second. Which clocks show a 60th
// second? Then try `2019-04-07`, when the GPS week last rolled over.
//
// ## Exercises
//
// **1.** A program takes UTC for GPS time at your `instant`. A GPS satellite moves at 3874 m/s. By how
// many kilometres is it misplaced?
//
// **2.** An almanac says week 862, and you know that it was made in 2016. What is the full week?
//
// **3.** GPS satellites go round twice in one turn of the Earth, whose rate is `EARTH_RATE`. By how many
// seconds earlier each day does the same sky return?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 3.874 * Math.abs(aheadOfGps(t, "UTC")),
  tolerance: 0.5,
  hint: "The first table gives the gap in seconds.",
});
exercise({
  name: "Exercise 2",
  answer: null,
  expected: resolveWeek(862, Time.parse("2016-07-01").week()),
  hint: "Add 1024 until Time.fromWeek(week, 0) falls in 2016.",
});
exercise({
  name: "Exercise 3",
  answer: null,
  expected: SECONDS_PER_DAY - 2 * Math.PI / EARTH_RATE,
  tolerance: 1,
  hint: "Compare the time for 2π radians with 86,400 s.",
});
