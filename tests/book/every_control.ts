// %% [markdown]
// # Every kind of control
//
// A notebook for the book's tests, with an equation, $y = k x^2$, and the word "quokka".

// %%
import {
  aq,
  chart,
  display,
  exercise,
  fieldMap,
  parameters,
  Plot,
  progress,
  result,
  simulateCed,
} from "orbitbook";

const settings = parameters({
  gain: { value: 2, label: "Gain", min: 0, max: 10 },
  negate: { value: false, label: "Change the sign" },
  unit: { value: "m", label: "Unit", choices: ["m", "km"] },
  systems: { value: ["G"], label: "Systems", choices: ["G", "R", "E"] },
  points: { value: [1, 2, 3], label: "Points", min: 0 },
  note: { value: "", label: "Note </script><b>" },
  endless: { value: false, label: "Never finish" },
  workers: { value: 0, label: "Workers" },
});
display(settings);

// %% [markdown]
// ## The parabola

// %%
const bar = progress("Counting for ever", 2);
while (settings.endless) bar.update(1);
const parabola = settings.points.map((x) => ({
  x,
  y: (settings.negate ? -1 : 1) * settings.gain * x * x,
}));
result("parabola", aq.from(parabola), { rows: 2 });
display(chart({
  title: "Points",
  x: { label: "Across" },
  y: { label: "Up", type: settings.negate ? "linear" : "log" },
  marks: [
    Plot.dot(parabola, { x: "x", y: "y", fill: () => "parabola" }),
    Plot.line(parabola.slice(2), { x: "x", y: "y", marker: true }),
  ],
}));
display(chart({
  title: "Bars",
  marks: [Plot.barY([["up", 7.5], ["down", -2.25]], { x: "0", y: "1" })],
}));

// %%
const quarters = aq.table({
  latitude_deg: [-45, -45, 45, 45],
  longitude_deg: [-90, 90, -90, 90],
  value: [0, 0, 2, 2],
});
display(fieldMap(quarters, { title: "Map", value: "value", levels: [1] }));

// %%
if (settings.workers > 0) {
  const [{ seconds }] = await simulateCed([{ scheme: "legacy", cn0: 45, trials: 150 }], settings);
  result("trials", aq.table({ seconds }));
}

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: 100 * settings.gain,
  unit: "m",
  hint: "Square ten.",
  mistakes: [{ answer: 10 * settings.gain, why: "That is ten, not its square." }],
  solution: "The gain times a hundred.",
});
