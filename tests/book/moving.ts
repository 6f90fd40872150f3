// %% [markdown]
// # Figures that move
//
// One figure for each kind of control, for the tests and the benchmark.

// %%
import {
  draw,
  drawing,
  explore,
  globe,
  md,
  parameters,
  radians,
  rotateX,
  rotateZ,
  skyPlot,
  timeSeries,
} from "orbitbook";

const { gain } = parameters({ gain: { value: 1, min: 1, max: 9, label: "Gain" } });

explore({
  e: { value: 0.6, min: 0, max: 0.9, step: 0.01, label: "Eccentricity" },
  angle: { value: 50, min: 0, max: 360, play: 8, label: "Eccentric anomaly (°)" },
  circle: { value: true, label: "Show the circle" },
  ink: { value: "blue", choices: ["blue", "pink"], label: "Colour" },
}, ({ e, angle, circle, ink }) => {
  if (e === 0.9) throw new Error("Too flat");
  const b = Math.sqrt(1 - e * e), earth = [e, 0];
  const sat = [Math.cos(radians(angle)), b * Math.sin(radians(angle))];
  const marks = [
    circle && draw.ellipse([0, 0], 1, { faint: true, label: "Circle" }),
    draw.ellipse([0, 0], [1, b], { color: ink, label: `b = ${b.toFixed(3)}` }),
    draw.angle(earth, [2, 0], sat, { turn: "anticlockwise", label: "ν", color: "red" }),
    draw.arrow(earth, sat, { color: "red", label: "r_{s}" }),
    draw.point(earth, { label: "Earth" }),
    draw.point(sat, { shape: "satellite", label: "Satellite" }),
  ];
  return [
    drawing({ title: "Orbit", x: [-1.6, 1.6], y: [-1.1, 1.1], marks }),
    md`Gain ${gain}, perigee $q$ at ${(1 - e).toFixed(2)}.`,
  ];
}, { name: "orbit" });

// %%
explore({ view: { value: { azimuthDeg: 25, elevationDeg: 20 }, label: "View" } }, ({ view }) => {
  const at = (plane: number) => (u: number) =>
    rotateZ(rotateX(rotateZ([18e6, 0, 0], u), radians(55)), radians(60 * plane));
  const marks = [0, 1, 2, 3, 4, 5].map((plane) => [
    draw.curve(at(plane), [0, 2 * Math.PI], { color: "blue" }),
    [0, 1, 2, 3].map((k) => draw.point(at(plane)(1.6 * k), { label: `${4 * plane + k + 1}` })),
  ]);
  return [
    globe(view, { title: "Globe", marks }),
    md`From ${view.azimuthDeg}, ${view.elevationDeg}.`,
  ];
});

// %%
explore({ sats: { value: [[0, 30], [120, 30], [240, 60]], label: "Satellite" } }, ({ sats }) => [
  skyPlot([], {
    title: "Sky",
    marks: sats.map((at, k) => draw.point(at, { shape: "satellite", label: `S${k + 1}` })),
  }),
  drawing({
    title: "Ellipse",
    ...{ axes: ["East (m)", "North (m)"], x: [-5, 5], y: [-5, 5] },
    marks: [draw.ellipse([0, 0], [4, sats[0][1] / 20], { fill: true, color: "red" })],
  }),
  md`First at ${sats[0].map(Math.round).join(" ")}.`,
]);

// %%
explore({ slope: { value: 1, min: 0.01, max: 10, log: true, label: "Slope" } }, ({ slope }) => {
  const rows = Array.from({ length: 288 }, (_, k) => ({
    time: new Date(Date.UTC(2025, 3, 7, 0, 5 * k)).toISOString().slice(0, 19),
    drift: 0.123456 + slope * k,
    wave: 100 * Math.sin(k / 20),
  }));
  return timeSeries(rows, {
    title: "Series",
    value: ["drift", "wave"],
    label: "Error (m)",
    y: { domain: [-100, 500] },
  });
});
