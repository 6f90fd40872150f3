// What a checkout shows its users, found by running it. Recorded for a release, and compared later.
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const sample = (name) => `data/sample/synthetic-${name}.gz`;
const NAVIGATION = sample("navigation-2025-04-07.rnx"), ORBITS = sample("orbits-2025-04-07.sp3");
const OBSERVATIONS = sample("observations-syn1-2025-04-07.rnx");
const PRODUCTS = [ORBITS, sample("clocks-2025-04-07.clk"), sample("antennas.atx")];

/** Commands that print a table or JSON. */
export const PRINTING = {
  states: ["states", NAVIGATION, "--from", "2025-04-07T02:00:00"],
  spp: ["spp", OBSERVATIONS, NAVIGATION],
  ppp: ["ppp", OBSERVATIONS, ...PRODUCTS, "--sat", "G"],
  info: ["info", NAVIGATION, "--json"],
  list: ["list", "--json"],
  "export of navigation": ["export", NAVIGATION],
  "export of orbits": ["export", ORBITS],
  "export of observations": ["export", OBSERVATIONS],
  "export of an almanac": ["export", sample("almanac-gps.alm")],
};

/** Settings that shorten a run and leave its tables' columns as they are. */
const QUICK = {
  "time-to-ced": { cn0: "45", iterations: "2", workers: "1" },
  "navigation-field": { spacingDeg: "15", step: "3600" },
  "galileo-inav-improvements": { trials: "20" },
  "osnma": { trials: "1", losses: "0,20" },
  "sbas-authentication": { losses: "0,5" },
};

export const moduleOf = (checkout, path) => import(pathToFileURL(join(checkout, path)).href);

export async function command(checkout, args, { cwd = checkout, env = {} } = {}) {
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "-q", join(checkout, "lib/cli/main.ts"), ...args],
    env: { NO_COLOR: "1", INIT_CWD: cwd, ...env },
    cwd,
  }).output();
  const [out, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  return { code, stdout: out, stderr: errors };
}

/** The header of the CSV that a command prints, or the keys of its JSON. */
export async function fieldsOf(checkout, args) {
  const { code, stdout, stderr } = await command(checkout, args);
  if (code !== 0) throw new Error(stderr);
  return args.includes("--json")
    ? Object.keys([JSON.parse(stdout)].flat()[0])
    : stdout.slice(0, stdout.indexOf("\n")).split(",");
}

/** A notebook's parameters with their types, and its tables with their columns. */
export async function shapeOf(checkout, name, data) {
  const { findNotebook } = await moduleOf(checkout, "lib/notebook/catalog.ts");
  const { execute } = await moduleOf(checkout, "lib/notebook/execute.ts");
  const { parameters, results } = await execute(findNotebook(name), {
    request: { data },
    overrides: QUICK[name] ?? {},
    silent: true,
  });
  if (results.size === 0) throw new Error(`${name} gave no table. Did it import another checkout?`);
  const each = (map, describe) =>
    Object.fromEntries([...map].map(([key, value]) => [key, describe(value)]));
  return {
    parameters: each(parameters, ({ value, choices }) => ({
      type: Array.isArray(value) ? "list" : typeof value,
      choices,
    })),
    tables: each(results, ({ table }) => table.columnNames().join()),
  };
}
