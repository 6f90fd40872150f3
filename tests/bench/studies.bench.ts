/** The headline studies and the slowest ones as whole processes, on their real datasets. */
import { realPath, withFolder } from "../support/mod.ts";
import { printTable, timeCommand } from "./measure.ts";

const STUDIES = [
  ["almanac-accuracy", "sets/gps-almanac-2019-04"],
  ["glonass-runge-kutta", "sets/glonass-2009-04-01"],
  ["signal-in-space", "sets/day-2023-001"],
  ["navigation-field", "sets/day-2023-001", "spacingDeg=2", "step=300"],
  ["time-to-ced", "sample"],
];

await withFolder({}, (cwd) =>
  printTable(
    STUDIES.map(([study, dataset, ...settings]) => {
      const data = dataset === "sample" ? dataset : realPath(dataset);
      const args = [
        "run",
        study,
        "--data",
        data,
        "--offline",
        ...settings.flatMap((one) => ["--set", one]),
      ];
      const runs = [1, 2, 3].map(() => timeCommand(args, cwd));
      const median = (name) => runs.map((run) => run[name]).sort((a, b) => a - b)[1];
      return {
        study: [study, ...settings].join(" "),
        dataset,
        "median (s)": median("seconds"),
        "CPU (s)": median("cpuSeconds"),
        "peak (MB)": Math.max(...runs.map(({ megabytes }) => megabytes)),
      };
    }),
  ));
