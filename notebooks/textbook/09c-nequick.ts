// %% [markdown]
// # Lesson 9c: The ionosphere in depth
//
// The ionosphere is no thin shell. High up there is plenty of sunlight but little air to ionise, and low
// down plenty of air but little light left, so the electrons crowd in between. *How does Galileo's model,
// NeQuick G, describe that, and what is left when two frequencies have removed the delay?*
//
// This is NeQuick's profile over the equator in March. Let the day go by.

// %%
import {
  chart,
  check,
  dipoleField,
  display,
  dot,
  draw,
  exercise,
  explore,
  fromGeodetic,
  ionosphereDelay,
  ionosphereFree,
  md,
  NeQuickG,
  piercePoint,
  plasmaFrequency,
  secondOrderIonosphere,
  Site,
  SPEED_OF_LIGHT as c,
  subtract,
  Time,
  unit,
} from "orbitbook";

// %%
const flux = 100; // How active the Sun is: the level Az, explained below.
const midnight = Time.parse("2025-03-15T00:00:00 UTC");
const above = (km: number) => ({ latitude: 0, longitude: 0, height: 1000 * km });

// %%
const axes = {
  x: { label: "Electron density (10¹¹ per m³)", domain: [0, 22], grid: true },
  y: { label: "Height (km)", domain: [0, 1000] },
};
explore({
  hour: { value: 12, min: 0, max: 24, step: 0.25, play: 10, label: "Local time (h)" },
  mhz: { value: 10, min: 5, max: 13, step: 0.1, label: "Critical frequency of the peak (MHz)" },
}, ({ hour, mhz }) => {
  const model = NeQuickG.uniform(mhz, 3), time = midnight.plus(3600 * hour);
  const at = (km: number) => [model.electronDensity([flux, 0, 0], time, above(km)) / 1e11, km];
  const marks = [
    draw.curve(at, [60, 1000], { color: "blue", width: 2 }),
    draw.point(at(120), { shape: "ring", label: "E layer", side: "below right" }),
    draw.label(at(400), "F2 layer", { side: "above right" }),
  ];
  const tecu = model.verticalTec([flux, 0, 0], time, above(0));
  return [
    chart({ title: "Electrons by height", ...axes, marks }),
    md`The column holds **${tecu.toFixed(1)} TEC units**, which delay L1 by **${
      ionosphereDelay(tecu, 1575.42e6).toFixed(1)
    } m**.`,
  ];
}, { lead: true });

// %% [markdown]
// The low **E layer** fades at sunset. The main one, **F2**, is described by two numbers that radio
// stations have measured for decades. Its **critical frequency** $f_oF2$ is the highest that it reflects
// straight back down. The factor $M$ says how many times higher a frequency it reflects to a station 3000 km
// away, which is more for a lower layer. Here we hold both still, so F2 does not fade as the real one does,
// and midnight can even show more electrons than noon. The full model reads them from monthly world maps,
// so that they too follow the day.
//
// The lesson follows section 5.4.1 of Sanz Subirana, Juan Zornoza and Hernández-Pajares (2013), *GNSS Data
// Processing*, volume I. The profile's formulas are those of the European Commission's *Ionospheric
// Correction Algorithm for Galileo Single Frequency Users* (2016).
//
// **Exercise 1.** A layer reflects a wave whose frequency is below its plasma frequency,
// $8.98 \sqrt{N_e}$ Hz. What is the critical frequency, in MHz, of a peak of $5 \times 10^{11}$ electrons per m³?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: plasmaFrequency(5e11) / 1e6,
  unit: "MHz",
  tolerance: 0.06,
  hint: "The formula gives hertz.",
  mistakes: [{ answer: 8.98 * Math.sqrt(5), why: "The root is of the power of ten too." }],
  solution:
    md`$8.98 \times 707{,}107$ Hz = 6.35 MHz. GNSS signals are some 200 times higher, and pass through.`,
});

// %% [markdown]
// ## Three numbers from the satellite
//
// The maps come in two versions, for a quiet Sun and an active one. Galileo broadcasts three coefficients
// that say how to mix them today. They give an **effective ionisation level**, on the scale of the Sun's
// radio flux: about 65 when it is quiet, and 200 when it is active.
//
// $$ Az = a_0 + a_1 \mu + a_2 \mu^2 $$
//
// Here $\mu$ is the receiver's *modified dip*, a latitude in degrees that follows the magnetic field.
//
// **Exercise 2.** The message has $a_0 = 120$, $a_1 = -0.4$ and $a_2 = 0.01$. What is $Az$ at $\mu = -50°$?

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 120 + 0.4 * 50 + 0.01 * 50 ** 2,
  tolerance: 0.5,
  hint: "Keep the dip in degrees, with its sign.",
  mistakes: [{ answer: 125, why: "That is at +50°." }, {
    answer: 120.36,
    why: "The dip stays in degrees.",
  }],
  solution: md`$120 + 20 + 25 = 165$.`,
});

// %% [markdown]
// ## The leading term: one layer
//
// Each layer is a bell-shaped curve, called an **Epstein layer**, with a peak density $N_m$ at the height
// $h_m$, and a thickness $B$:
//
// $$ N(h) = 4 N_m \frac{e^x}{(1 + e^x)^2}, \qquad x = \frac{h - h_m}{B} $$
//
// $N_m$ is the density whose plasma frequency is $f_oF2$. The height and the thickness come from formulas
// fitted to soundings, with a small correction for the E layer beneath.

// %%
function f2Layer(foF2: number, M: number) {
  const foE = Math.sqrt(1.112 ** 2 * Math.sqrt(flux) + 0.49); // MHz, with the Sun overhead
  const peak = 0.124 * foF2 ** 2; // 10¹¹ per m³
  const correction = 0.253 / (foF2 / foE - 1.215) - 0.012;
  const height =
    1490 * M * Math.sqrt((0.0196 * M * M + 1) / (1.2967 * M * M - 1)) / (M + correction) - 176;
  const steepest = 0.01 * Math.exp(-3.467) * foF2 ** 1.714 * M ** 2.02; // the slope below the peak
  const B = 0.385 * peak / steepest; // km
  const density = (km: number) => {
    const e = Math.exp((km - height) / B);
    return 4 * peak * e / (1 + e) ** 2;
  };
  return { peak, height, B, density };
}

const noon = midnight.plus(12 * 3600), layer = f2Layer(10, 3);
const whole = (model: NeQuickG, km: number) =>
  model.electronDensity([flux, 0, 0], noon, above(km)) / 1e11;
// Just under the peak, the other layers add nothing.
const heights = [layer.height - 4, layer.height - 2, layer.height];
check(
  "The F2 layer",
  heights.map(layer.density),
  heights.map((km) => whole(NeQuickG.uniform(10, 3), km)),
  1e-4,
);

// %% [markdown]
// ## What the rest adds
//
// Below the peak, NeQuick adds two smaller layers, E and F1. Above it, the thickness is larger and grows
// with height, which makes a long tail. The integral of our one layer is $4 N_m B$; the model's is found
// numerically, along each ray.

// %%
explore({
  mhz: { value: 10, min: 7, max: 13, step: 0.1, label: "Critical frequency (MHz)" },
  M: { value: 3, min: 2.3, max: 3.6, step: 0.05, label: "Factor M" },
}, ({ mhz, M }) => {
  const { peak, height, B, density } = f2Layer(mhz, M), model = NeQuickG.uniform(mhz, M);
  const marks = [
    draw.curve((km) => [whole(model, km), km], [60, 1000], {
      color: "blue",
      width: 2,
      label: "NeQuick G",
    }),
    draw.curve((km) => [density(km), km], [60, 1000], {
      color: "red",
      dashed: true,
      label: "Our layer",
    }),
  ];
  const ours = 4 * peak * 1e11 * B * 1000 / 1e16,
    all = model.verticalTec([flux, 0, 0], noon, above(0));
  return [
    chart({ title: "One layer, and the whole profile at noon", ...axes, marks }),
    md`Our layer peaks at ${height.toFixed(0)} km, and holds **${ours.toFixed(1)}** of the **${
      all.toFixed(1)
    }** TEC units.`,
  ];
});

// %% [markdown]
// **Exercise 3.** Integrate the Epstein layer. Write the share of its electrons, from 0 to 1, that lies
// below $x$.

// %%
function shareBelow(_x: number): number {
  return NaN; // Math.exp gives the exponential.
}

// %%
exercise({
  name: "Exercise 3",
  answer: shareBelow,
  inputs: [[0], [-2], [1], [3]],
  expected: (x) => 1 / (1 + Math.exp(-x)),
  tolerance: 1e-3,
  hint: "Substitute u for the bracket in the denominator.",
  mistakes: [{ answer: (x) => 1 / (1 + Math.exp(x)), why: "That is the share above." }],
  solution:
    md`With $u = 1 + e^x$ the integral is $\int_1^u du/u^2 = 1 - 1/(1 + e^x)$, which tends to 1.`,
});

// %% [markdown]
// ## What two frequencies leave
//
// The Earth's magnetic field $\mathbf B$ makes the electrons circle, and that adds a **second-order** term.
// It depends on the field's part along the signal's direction, $B \cos\theta$ in tesla, which we take at the
// pierce point. On a code it is
//
// $$ I_2 = \frac{7527\,c\,B \cos\theta}{f^3} \int N_e\,dl $$
//
// and on a phase half of that, with the other sign. The ionosphere-free combination cancels terms in
// $1/f^2$, so some of this one stays. We try a ray from the south, at Barcelona.

// %%
const site = Site.fromDegrees(41.4, 2.1), satellite = site.fromLocal([0, -15e6, 15e6]), tecu = 100;
const pierce = fromGeodetic({ ...piercePoint(site, site.lookAt(satellite), 450e3), height: 450e3 });
const along = dot(dipoleField(pierce, noon), unit(subtract(site.position, satellite)));
const secondOrder = (f: number) => 7527 * c * along * tecu * 1e16 / f ** 3;
const f1 = 1575.42e6, f2 = 1227.6e6;
display({
  "First order on L1 (mm)": (1000 * ionosphereDelay(tecu, f1)).toFixed(0),
  "Second order on L1 (mm)": (1000 * secondOrder(f1)).toFixed(1),
  "Left in the ionosphere-free code (mm)":
    (1000 * ionosphereFree(secondOrder(f1), secondOrder(f2), f1, f2)).toFixed(1),
}, { caption: `A ray through ${tecu} TEC units` });
check(
  "The second order",
  { code: secondOrder(f1), phase: -secondOrder(f1) / 2 },
  secondOrderIonosphere(tecu, f1, site, satellite, noon),
  1e-9,
);

// %% [markdown]
// Only those who seek millimetres correct it. [Lesson 10](10-troposphere.ipynb) follows the signal down
// through the air, where a second frequency is no help at all.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 5.56–58 | NeQuick G | `NeQuickG` | worked to its leading term | The F2 layer |
// | 5.42–43 | Second-order ionosphere | `secondOrderIonosphere`, `dipoleField` | worked by hand | The second order |
