// %% [markdown]
// # Starter
//
// How far are broadcast orbits from precise ones? This notebook runs as it is; change it into your own
// study. Each line that starts with two slashes and two per cent signs opens a cell.

// %%
import {
  bySatellite,
  difference,
  display,
  op,
  parameters,
  result,
  studyData,
  type System,
  timeSeries,
} from "orbitbook";

const settings = parameters({
  system: { value: "G", label: "Constellation", choices: ["G", "R", "E", "C"] },
});

// %% [markdown]
// ## The data
//
// The named dataset is used if it has been fetched, and otherwise the synthetic sample. With `--date`,
// the products in `needs` come from the public archives.

// %%
const data = await studyData({
  dataset: "day-2023-001",
  needs: ["broadcast", "orbits"],
  systems: [settings.system as System],
});
const broadcast = data.broadcastOrbits();
const precise = data.preciseOrbits();
const epochs = data.within(precise.epochs);

// %% [markdown]
// ## The errors
//
// $\Delta r = \lVert \mathbf r_\text{broadcast} - \mathbf r_\text{precise} \rVert$, in metres. Broadcast
// orbits follow the antenna and precise ones the centre of mass, which shows in the radial mean.

// %%
const errors = difference(
  broadcast.states(epochs, settings.system),
  precise.states(epochs, settings.system),
).filter((d) => d.dr !== null);
display(timeSeries(errors, { title: "Broadcast minus precise", value: "dr", label: "3D error (m)" }));

// %%
const satellites = errors.groupby("sat").rollup({ mean: op.mean("dr") });
display(bySatellite(satellites, { title: "By satellite", value: "mean", label: "Mean 3D error (m)" }));

const daily = errors.groupby("date").rollup({ mean: op.mean("dr"), radial: op.mean("radial") });
result("daily", daily, { caption: "Mean 3D and radial error (m)", key: true });
