// %% [markdown]
// # Lesson 2b: The Earth as a clock
//
// Satellites keep their orbits among the stars, while the ground turns beneath them at up to 465 m/s. To
// place one over the other we must know the Earth's angle. *How far has the Earth turned, right now?*
//
// The lesson follows appendix A.1 of Sanz Subirana et al. (2013).

// %%
import {
  add,
  ARCSECOND,
  chart,
  check,
  degrees,
  display,
  draw,
  drawing,
  EARTH_RATE,
  equationOfTime,
  exercise,
  explore,
  grid,
  md,
  meanSiderealTime,
  modulo,
  parameters,
  Plot,
  radians,
  rotateZ,
  Time,
  timeSeries,
  ut1MinusUt0,
  ut1MinusUt1r,
  ut2MinusUt1,
  type Vec3,
  WGS84,
} from "orbitbook";

const settings = parameters({
  instant: { value: "2025-04-07T12:00:00", label: "The instant, in GPS time" },
});

// %% [markdown]
// ## Two kinds of day
//
// Start at noon, with a tower that points at the Sun and at a far star behind it. After one full turn, a
// **sidereal day**, the tower points at the star again. But the Earth has moved along its orbit, and must turn
// a little further to face the Sun. That makes the **solar day** of 24 hours. The drawing shortens the year,
// so that you can see the gap.

// %%
explore({
  turns: { value: 1, min: 0, max: 1.5, step: 0.01, play: 8, label: "Turns of the Earth" },
  year: { value: 10, min: 6, max: 366, step: 1, log: true, label: "Turns in a year" },
}, ({ turns, year }) => {
  const toward = (angle: number, length: number) => rotateZ([-length, 0, 0], angle);
  const earth = toward(2 * Math.PI * turns / year, -1), sun = [0, 0];
  const tower = add(earth, toward(2 * Math.PI * turns, 0.3));
  const flat = ([x, y]: Vec3) => [x, y];
  const marks = [
    draw.ellipse(sun, 1, { faint: true }),
    draw.point(sun, { color: "orange", size: 12, label: "Sun" }),
    draw.line([flat(earth), sun], { color: "orange", dashed: true }),
    draw.arrow(flat(earth), [-0.7, earth[1]], { faint: true, label: "To the star" }),
    draw.ellipse(flat(earth), 0.1, { color: "blue", fill: true }),
    draw.arrow(flat(earth), flat(tower), { color: "red", width: 3, label: "Tower" }),
  ];
  return [
    drawing({ title: "Seen from above the North Pole", x: [-0.8, 1.6], y: [-0.4, 1.35], marks }),
    md`The next noon comes after **${(year / (year - 1)).toFixed(4)}** turns.`,
  ];
});

// %% [markdown]
// The extra part-turns add up to one whole turn in a year. So in 365.2422 days the Earth turns 366.2422 times, or
// 1.0027379 times a day.
//
// **Exercise 1.** GPS satellites go round very nearly twice in one turn of the Earth, so their pattern in your sky
// repeats after about a sidereal day. By how many seconds is that day less than 24 hours?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 86_400 * (1 - 365.2422 / 366.2422),
  unit: "s",
  tolerance: 0.3,
  hint: "How many seconds does one turn take?",
  mistakes: [{
    answer: 86_400 / 365.2422,
    why: "Close: that shares the extra turn among the days, where it belongs to the turns.",
  }],
  solution: md`One turn takes 86,400 / 1.0027379 = 86,164.1 s, which is 235.9 s less.`,
});

// %% [markdown]
// ## Sidereal time
//
// In place of a star, astronomers use the **equinox**: the direction in which the Sun stands when it crosses
// the equator in March. The angle from there to the meridian of Greenwich is **Greenwich sidereal time**,
// $\theta$. It is an angle, but is often counted in seconds, with 240 s to the degree.
//
// Let $T$ be the centuries of 36,525 days from noon on 1 January 2000 to the last midnight, and UT1 the
// seconds since that midnight. The first three terms below give the angle at midnight, and the last the
// turning since, all in seconds:
//
// $$ \theta = 24110.54841 + 8640184.812866\,T + 0.093104\,T^2 + 1.00273790935\;\mathrm{UT1} $$
//
// This is the *mean* sidereal time: it leaves out a slight nodding of the equinox, which lesson 3c adds. We
// take UTC for UT1 here.

// %%
const t = Time.parse(settings.instant);
const T = (t.startOfDay("UTC").mjd("UTC") - 51_544.5) / 36_525;
const atMidnight = 24110.54841 + 8640184.812866 * T + 0.093104 * T ** 2;
const seconds = atMidnight + 1.00273790935 * t.secondOfDay("UTC");
const siderealDeg = modulo(seconds / 240, 360);
check("Mean sidereal time", siderealDeg, degrees(meanSiderealTime(t)), 1e-6);
display(md`At ${t.iso("UTC")} UTC, Greenwich is ${siderealDeg.toFixed(4)}° east of the equinox.`);

// %% [markdown]
// **Exercise 2.** A star's **right ascension** is its angle east of the equinox. Write a function for the
// longitude over which the star stands, in degrees east from 0 to 360.

// %%
function longitudeBelow(_rightAscensionDeg: number, _siderealDeg: number): number {
  // modulo(angle, 360) brings an angle into that range.
  return NaN;
}

// %%
exercise({
  name: "Exercise 2",
  answer: longitudeBelow,
  inputs: [[101, 30], [101, 200], [0, 15]],
  expected: (star, sidereal) => modulo(star - sidereal, 360),
  tolerance: 1e-6,
  hint: "Both angles start at the equinox, and longitude starts at Greenwich.",
  mistakes: [{
    answer: (star, sidereal) => modulo(star + sidereal, 360),
    why: "As the Earth turns east, the star drifts west.",
  }],
  solution: md`Take the sidereal time from the right ascension, modulo 360°.`,
});

// %% [markdown]
// ## The Earth runs unevenly
//
// UT1 must be measured, but some of its unevenness can be predicted. When the Moon is over the equator, its
// tide widens the Earth's waist, and the spin slows, like that of a skater who spreads her arms. This happens
// every 13.66 days. The textbook sums 41 such waves, and calls UT1 without them **UT1R**:
//
// $$ \mathrm{UT1} - \mathrm{UT1R} = \sum_j A_j \sin(\text{angle}_j) \approx
// -0.776\,\mathrm{ms} \cdot \sin 2L - 0.826\,\mathrm{ms} \cdot \sin l $$
//
// The two largest are shown. $L$ is the Moon's angle from the equinox, and $l$ its angle from the point where
// it is nearest to us. The check can only ask that what we miss is no more than the other 39 could add. The
// chart shows more: switch each wave off in turn.

// %%
function tideMs(time: Time, fortnightly = true, monthly = true): number {
  const days = time.mjd("TT") - 51_544.5;
  const L = radians(218.316 + 13.176396 * days), l = radians(134.963 + 13.064993 * days);
  return (fortnightly ? -0.776 * Math.sin(2 * L) : 0) + (monthly ? -0.826 * Math.sin(l) : 0);
}
const season = [...grid({ from: t, days: 90, step: 43_200 })];
const allWaves = season.map((time) => 1000 * ut1MinusUt1r(time));
// The other 39 amplitudes add up to 1.12 ms.
check("The tide in UT1", season.map((time) => tideMs(time)), allWaves, 1.13);

// %%
explore({
  fortnightly: { value: true, label: "The wave of 13.66 days" },
  monthly: { value: true, label: "The wave of 27.55 days" },
}, ({ fortnightly, monthly }) => {
  const waves = season.flatMap((time, k) => [
    { day: k / 2, ms: allWaves[k], sum: "All 41 waves" },
    { day: k / 2, ms: tideMs(time, fortnightly, monthly), sum: "Ours" },
  ]);
  return chart({
    title: "What the tides do to the Earth's clock",
    x: { label: "Days from your instant" },
    y: { label: "UT1 − UT1R (ms)", domain: [-2.7, 2.7], grid: true },
    marks: [Plot.line(waves, { x: "day", y: "ms", stroke: "sum" })],
  });
});

// %% [markdown]
// **Exercise 3.** A program neglects a UT1 − UTC of 0.5 s when it turns a GPS satellite's position from the
// stars' axes to the Earth's. The satellite is 26,560 km from the Earth's axis. How far off is the result, in
// metres?

// %%
exercise({
  name: "Exercise 3",
  answer: null,
  expected: 0.5 * EARTH_RATE * 26_560e3,
  unit: "m",
  tolerance: 5,
  hint: "Through how many radians does the Earth turn in that time?",
  mistakes: [
    {
      answer: 0.5 * EARTH_RATE * WGS84.a,
      why: "That is at the ground. The satellite is on a longer arm.",
    },
    {
      answer: 0.5 * 3874,
      why: "That is the satellite's own motion. Its time is right; the Earth's angle is wrong.",
    },
  ],
  solution:
    md`0.5 s is $2\pi \times 0.5 / 86164 = 3.65 \times 10^{-5}$ rad. Times 26,560 km, that is 968 m.`,
});

// %% [markdown]
// ## UT0 and UT2
//
// Two older relatives complete the family. **UT0** is what one observatory reads off the stars. The pole
// wanders by some metres (lesson 3c), through the small angles $x_p$ and $y_p$, and so twists the meridian at
// latitude $\varphi$ and east longitude $\lambda$. **UT2** is UT1 without the effect of the seasons' winds,
// where $s$ is the angle that the year has run through:
//
// $$ \mathrm{UT1} - \mathrm{UT0} = -(x_p \sin\lambda + y_p \cos\lambda)\tan\varphi $$
//
// $$ \mathrm{UT2} - \mathrm{UT1} = (22 \sin s - 12 \cos s - 6 \sin 2s + 7 \cos 2s)\ \mathrm{ms} $$

// %%
const latitude = radians(52), longitude = radians(13), xp = 0.1 * ARCSECOND, yp = 0.4 * ARCSECOND;
const twist = -(xp * Math.sin(longitude) + yp * Math.cos(longitude)) * Math.tan(latitude);
const fromUt0 = 240 * degrees(twist); // s
check("UT1 − UT0", fromUt0, ut1MinusUt0({ latitude, longitude }, { xp, yp }), 1e-9);

const s = 2 * Math.PI * (t.mjd("TT") - 51_544.03) / 365.2422;
const toUt2 = (22 * Math.sin(s) - 12 * Math.cos(s) - 6 * Math.sin(2 * s) + 7 * Math.cos(2 * s)) /
  1000;
check("UT2 − UT1", toUt2, ut2MinusUt1(t), 1e-9);
display({ "UT1 − UT0 at 52° N, 13° E (ms)": 1000 * fromUt0, "UT2 − UT1 (ms)": 1000 * toUt2 }, {
  digits: 1,
});

// %% [markdown]
// ## The Sun keeps worse time
//
// All these are milliseconds. The real Sun is off by minutes, because our orbit is an ellipse and our axis is
// tilted. Clocks therefore follow an imagined Sun that moves evenly, and a sundial gains and loses on them by
// the **equation of time**.

// %%
const wholeYear = grid({ from: `${t.calendar().year}-01-01`, days: 365, step: 3 * 86_400 });
display(timeSeries(
  [...wholeYear].map((time) => ({ time: time.iso(), minutes: equationOfTime(time) / 60 })),
  { title: "The equation of time", value: "minutes", label: "Sundial minus clock (min)" },
));

// %% [markdown]
// We can now say *when*. Next, [lesson 3](03-frames.ipynb) says *where*.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | A.34–36 | Mean sidereal time | `meanSiderealTime` | worked by hand | Mean sidereal time |
// | A.9–10 | Tides in UT1 | `ut1MinusUt1r` | worked to its leading term | The tide in UT1 |
// | A.11–15 | UT0, UT2 | `ut1MinusUt0`, `ut2MinusUt1` | worked by hand | UT1 − UT0; UT2 − UT1 |
// | Fig. A.1 | Equation of time | `equationOfTime` | called | |
