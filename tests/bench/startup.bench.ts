/** What passes before any work: importing the library, and starting a campaign and its workers. */
import { projectPath, withFolder } from "../support/mod.ts";
import { syntheticDays } from "../support/synthetic_days.ts";
import { printTable, timeCommand, timeScript } from "./measure.ts";

const best = (runs, measure) =>
  Array.from({ length: runs }, measure).sort((a, b) => a.cpuSeconds - b.cpuSeconds)[0];

const imports = ["errors", "time", "tables", "orbit", "formats", "plot", ""].map((folder) => ({
  work: `import "orbitbook${folder && "/"}${folder}"`,
  ...best(7, () => timeScript(projectPath(`lib/${folder}${folder && "/"}mod.ts`), [], ".")),
}));

await withFolder(syntheticDays("2023-01-01", 365, 31), (cwd) => {
  // Each run has a folder of its own, or it would find its days done.
  const campaign = (jobs) =>
    best(3, () =>
      timeCommand([
        ...["run", "almanac-accuracy", "--data", ".", "--from", "2023-01-01", "--to", "2023-01-02"],
        ...["--jobs", `${jobs}`, "--out", `.${crypto.randomUUID()}`],
      ], cwd));
  const [one, two] = [1, 2].map(campaign);
  printTable([
    ...imports,
    { work: "Two days out of a year's folder, one worker", ...one },
    { work: "The same, two workers", ...two },
  ]);
  console.log(`\nA worker's start takes ${(two.cpuSeconds - one.cpuSeconds).toFixed(1)} s of CPU.`);
});
