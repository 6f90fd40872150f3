// %% [markdown]
// # Lesson 8b: The satellite's clock, and relativity
//
// A nanosecond is 30 cm of range. *What does it take to know a satellite's clock that well?*
//
// Even a perfect clock keeps another time in orbit than on the ground. By Einstein's relativity, a clock
// that moves runs slow, and a clock that is higher in the Earth's gravity runs fast. Raise the orbit, and
// see which wins.

// %%
import {
  alignToPCodes,
  broadcastGroupDelay,
  chart,
  check,
  type CodeTracking,
  display,
  distance,
  draw,
  EARTH_GM,
  exercise,
  explore,
  type KeplerianEphemeris,
  md,
  norm,
  radians,
  relativisticClock,
  relativisticClockRate,
  scale,
  selectSats,
  shapiroDelay,
  SPEED_OF_LIGHT as c,
  studyData,
  unit,
} from "orbitbook";

// %%
explore({
  km: { value: 26_560, min: 6600, max: 43_000, step: 20, label: "Radius of the orbit (km)" },
}, ({ km }) => {
  const total = (km: number) => 86_400e6 * relativisticClockRate(1000 * km);
  const bySpeed = (km: number) => -86_400e6 * EARTH_GM / (2000 * km * c ** 2);
  const curve = (gain: (km: number) => number, label: string, color: string) =>
    draw.curve((km) => [km, gain(km)], [6600, 43_000], { label, color, width: 2 });
  const orbits = { "Space station": 6790, "GPS": 26_560, "Geostationary": 42_164 };
  return [
    chart({
      title: "What a clock in orbit gains on one at sea level",
      x: { label: "Radius of the orbit (km)", domain: [5000, 45_000] },
      y: { label: "Gain (µs a day)", domain: [-35, 60], grid: true },
      marks: [
        curve((km) => total(km) - bySpeed(km), "By its height", "green"),
        curve(bySpeed, "By its speed", "orange"),
        curve(total, "Together", "blue"),
        ...Object.entries(orbits).map(([label, km]) =>
          draw.point([km, total(km)], { label, shape: "ring" })
        ),
        draw.point([km, total(km)], { shape: "satellite", color: "red" }),
      ],
    }),
    md`It gains **${total(km).toFixed(1)} µs** a day, which is **${
      (total(km) * c / 1e9).toFixed(1)
    } km** of range.`,
  ];
}, { lead: true, fromData: false });

// %% [markdown]
// The lesson follows sections 5.1.2 to 5.3 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013),
// *GNSS Data Processing*, volume I.
//
// ## The steady gain
//
// At speed $v$ and distance $r$ from the Earth's centre, a clock falls behind one at rest far away by the
// fraction $(v^2/2 + \mu/r)/c^2$. Here $\mu = 3.986 \times 10^{14}$ m³/s² is the strength of the Earth's
// gravity. On a circle of radius $a$, $v^2 = \mu/a$. At sea level the bracket is the same everywhere,
// $W_0 = 62{,}636{,}856$ m²/s², so the satellite's clock, of frequency $f$, runs fast by
//
// $$ \frac{\Delta f}{f} = \frac{1}{c^2} \left(W_0 - \frac{\mu}{a} - \frac{v^2}{2}\right) $$
//
// Users never see this: the oscillator is tuned low by as much before the launch.

// %%
const a = 26_560_000, speed = Math.sqrt(EARTH_GM / a), W0 = 62_636_856;
const gain = (W0 - EARTH_GM / a - speed ** 2 / 2) / c ** 2;
display(
  md`A GPS clock gains **${(86_400e6 * gain).toFixed(1)} µs** a day, so its 10.23 MHz is tuned to ${
    (10.23 * (1 - gain)).toFixed(11)
  } MHz.`,
  { fromData: false },
);
check("The steady gain", gain, relativisticClockRate(a), 1e-16);

// %% [markdown]
// **Exercise 1.** On an orbit of what radius, in kilometres, does a clock keep time with one at sea level?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 1.5 * EARTH_GM / 62_636_856 / 1000,
  unit: "km",
  tolerance: 30,
  hint: "Set the bracket to zero. The speed depends on the radius too.",
  mistakes: [{ answer: EARTH_GM / 62_636_856 / 1000, why: "That leaves out the speed." }],
  solution: md`$W_0 = \mu/a + \mu/2a$, so $a = 1.5\,\mu/W_0$ = 9545 km.`,
});

// %% [markdown]
// ## The part that comes and goes
//
// On an ellipse the satellite is low and fast near perigee, where both effects slow its clock, and high
// and slow near apogee. So the clock gets ahead and falls behind once in each revolution. With the
// satellite's position $\mathbf r$ and velocity $\mathbf v$, it is ahead by
//
// $$ \Delta t_\text{rel} = -\frac{2\,\mathbf r \cdot \mathbf v}{c^2} = -\frac{2 \sqrt{\mu a}}{c^2}\, e \sin E $$
//
// where $e$ is the eccentricity and $E$ the eccentric anomaly of lesson 4. GPS orbits have $e$ up to about
// 0.02. This part is left to the user, except in GLONASS, whose message includes it.

// %%
explore({
  e: { value: 0.01, min: 0, max: 0.03, step: 0.001, label: "Eccentricity" },
  deg: { value: 60, min: 0, max: 360, play: 8, label: "Eccentric anomaly (°)" },
}, ({ e, deg }) => {
  const ahead = (deg: number) => -2 * Math.sqrt(EARTH_GM * a) * e * Math.sin(radians(deg)) / c;
  const marks = [
    draw.curve((deg) => [deg, ahead(deg)], [0, 360], { color: "blue", width: 2 }),
    draw.point([0, 0], { shape: "ring", label: "Perigee" }),
    draw.point([180, 0], { shape: "ring", label: "Apogee" }),
    draw.point([deg, ahead(deg)], { shape: "satellite", color: "red" }),
  ];
  return [
    chart({
      title: "The clock during one revolution",
      x: { label: "Eccentric anomaly (°)", domain: [-10, 370], ticks: [0, 90, 180, 270, 360] },
      y: { label: "Ahead by (m of range)", domain: [-22, 22], grid: true },
      marks,
    }),
    md`The clock is **${Math.abs(ahead(deg)).toFixed(1)} m** ${
      ahead(deg) > 0 ? "ahead" : "behind"
    }.`,
  ];
}, { fromData: false });

// %% [markdown]
// ## The clock in the message
//
// No clock is perfect, either. The control centre watches each one, and the satellite broadcasts its
// error as a polynomial about a time $t_0$. We take a satellite's message, and add the two parts:
//
// $$ \delta t^\text{sat} = a_0 + a_1 (t - t_0) + a_2 (t - t_0)^2 + \Delta t_\text{rel} $$

// %%
const data = await studyData({ dataset: "day-2018-001", needs: ["broadcast"], systems: ["G"] });
void data.chooseDays(["broadcast"], "G");
const orbits = data.broadcastOrbits();
const messages = data.files("rinex-nav").flatMap(({ records }) => records).filter(({ sat }) =>
  sat[0] === "G"
);
const time = messages[messages.length >> 1].toe.plus(-1800);
const healthy = selectSats(orbits.sats, "G").filter((sat) => orbits.at(sat, time));
const sat = data.satellite("", healthy, `a healthy message at ${time}`);
const record = orbits.record(sat, time) as KeplerianEphemeris, state = orbits.at(sat, time)!;

// %%
const age = time.since(record.toc);
const polynomial = record.af0 + record.af1 * age + record.af2 * age ** 2;
const [x, y, z] = state.position, [vx, vy, vz] = state.velocity;
const periodic = -2 * (x * vx + y * vy + z * vz) / c ** 2;
display({
  "The polynomial (m)": (c * polynomial).toFixed(3),
  "Of which the drift since t₀ (m)": (c * (polynomial - record.af0)).toFixed(3),
  "Relativity (m)": (c * periodic).toFixed(3),
}, { caption: `${sat}'s clock at ${time}` });
check("The periodic part", periodic, relativisticClock(state), 1e-15);
// The library takes the form with sin E, which differs by a centimetre or two on a real orbit.
check("The satellite's clock", c * (polynomial + periodic), c * state.clock, 0.03);

// %% [markdown]
// ## Gravity delays the signal too
//
// Light takes a little longer to cross the Earth's gravity than the distance suggests. This **Shapiro
// delay** depends on the distance $\rho$ between the two ends, and on their distances from the centre:
//
// $$ \Delta\rho = \frac{2\mu}{c^2} \ln\frac{r^\text{sat} + r_\text{rcv} + \rho}{r^\text{sat} + r_\text{rcv} - \rho} $$
//
// We try a receiver straight below the satellite. The delay is too small to see in a code, but not in a
// carrier phase.

// %%
const receiver = scale(unit(state.position), 6_371_000);
const radii = norm(state.position) + norm(receiver), range = distance(state.position, receiver);
const shapiro = 2 * EARTH_GM / c ** 2 * Math.log((radii + range) / (radii - range));
display(md`The path is longer by **${(1000 * shapiro).toFixed(1)} mm**.`);
check("The Shapiro delay", shapiro, shapiroDelay(state.position, receiver), 1e-9);

// %% [markdown]
// **Exercise 2.** What is the Shapiro delay, in millimetres, for a satellite on the horizon? The two radii
// are 26,560 km and 6378 km, and $2\mu/c^2$ is 8.87 mm.

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 1000 *
    shapiroDelay([6378e3, Math.sqrt(26_560e3 ** 2 - 6378e3 ** 2), 0], [6378e3, 0, 0]),
  unit: "mm",
  tolerance: 0.1,
  hint: "Draw the triangle of the Earth's centre, the receiver and the satellite.",
  mistakes: [
    { answer: 12.65, why: "That is overhead, where the range is the difference of the radii." },
    { answer: 8.11, why: "The logarithm is the natural one." },
  ],
  solution:
    md`The angle at the receiver is right, so $\rho$ = 25,783 km, and $8.87 \ln(58721/7155)$ = 18.7 mm.`,
});

// %% [markdown]
// ## Which signal is the clock's?
//
// On its way from the clock to the antenna, each signal passes its own filters and cables, and is late by
// its own few nanoseconds. The broadcast clock is that of one particular mixture: the ionosphere-free
// combination (lesson 6) of the military codes P1 and P2. Against it P1 is late by the broadcast **group
// delay** $T_{GD}$. The combination $(\gamma P_1 - P_2)/(\gamma - 1)$ must be late by nothing, which
// fixes P2's delay:
//
// $$ T_{GD,2} = \gamma\,T_{GD}, \qquad \gamma = (f_1/f_2)^2 $$
//
// A user of one frequency adds its delay to the modelled range.

// %%
const f1 = 1575.42e6, f2 = 1227.6e6, gamma = (f1 / f2) ** 2;
const onL1 = c * record.groupDelays[0], onL2 = gamma * onL1;
display(md`${sat} adds **${onL1.toFixed(3)} m** to P1 and **${onL2.toFixed(3)} m** to P2.`);
check(
  "The group delay",
  [onL1, onL2],
  [1, 2].map((band) => broadcastGroupDelay(record, band)),
  1e-9,
);

// %% [markdown]
// **Exercise 3.** Analysis centres publish the same thing as a *differential code bias*: the delay of P1
// less that of P2, in nanoseconds. Write the function that turns it into $T_{GD}$, in nanoseconds.

// %%
function groupDelayNs(_p1MinusP2: number): number {
  return NaN; // gamma is defined above.
}

// %%
exercise({
  name: "Exercise 3",
  answer: groupDelayNs,
  inputs: [[-7.5], [2], [9.1]],
  expected: (bias) => bias / (1 - (154 / 120) ** 2),
  unit: "ns",
  tolerance: 0.01,
  hint: "Write both delays in terms of the group delay, and subtract.",
  mistakes: [{ answer: (bias) => bias / ((154 / 120) ** 2 - 1), why: "That is for P2 less P1." }],
  solution:
    md`The bias is $T_{GD} - \gamma\,T_{GD}$, so $T_{GD}$ is the bias over $1 - \gamma$, or −1.546 times it.`,
});

// %% [markdown]
// ## The civil code is not P1
//
// The civil code C1 differs from P1 by a further bias of decimetres, which lesson 8 measured. What to
// correct depends on the receiver. One that tracks P1 and P2 needs nothing. One that has C1 in place of P1
// adds the bias to that code. An old *cross-correlating* one measures only the difference P2 − P1, and
// adds C1 to make its second code, so both need the bias.

// %%
const bias = 0.5; // P1 − C1, m
const added = {
  "p1-and-p2": [0, 0],
  "c1-for-p1": [bias, 0],
  "cross-correlation": [bias, bias],
};
const kinds = Object.keys(added) as CodeTracking[];
display(
  kinds.map((receiver) => {
    const [first, second] = added[receiver];
    return { receiver, first, second, "ionosphere-free": (gamma * first - second) / (gamma - 1) };
  }),
  { caption: `What to add to each code for a bias of ${bias} m`, digits: 2, fromData: false },
);
check(
  "The P1 − C1 correction",
  Object.values(added),
  kinds.map((kind) => alignToPCodes(0, 0, bias, kind)),
);

// %% [markdown]
// The combination enlarges a bias on one code two and a half times, and passes one on both unchanged.
//
// The signal has now left the satellite. In [lesson 9](09-ionosphere.ipynb) it meets the ionosphere.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 5.15 | Shapiro delay | `shapiroDelay` | worked by hand | The Shapiro delay |
// | 5.16–17 | Satellite clock | `BroadcastOrbits` | worked by hand | The satellite's clock |
// | 5.18–19 | Relativistic clock | `relativisticClockRate`, `relativisticClock` | worked by hand | The steady gain; The periodic part |
// | 5.20–21 | Group delay | `broadcastGroupDelay` | worked by hand | The group delay |
// | §5.3.1 | P1−C1 | `alignToPCodes` | worked by hand | The P1 − C1 correction |
