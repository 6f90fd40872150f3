// Records a release, for released_test.ts to hold later versions to. With ORBITBOOK_DATA set:
//   deno run -A --no-lock --config CHECKOUT/deno.json tests/released/record.ts CHECKOUT COMMIT && deno fmt
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { withServer } from "../support/archive.ts";
import { assert, projectPath, withFolder } from "../support/mod.ts";
import { programFor } from "./signatures.ts";
import { command, fieldsOf, moduleOf, PRINTING, shapeOf } from "./surface.ts";

const checkout = resolve(Deno.args[0]), folder = projectPath(`tests/released/${Deno.args[1]}`);
const json = (path) => JSON.parse(Deno.readTextFileSync(join(checkout, path)));
const manifest = json("deno.json"), lib = await moduleOf(checkout, "lib/mod.ts");

async function mapValues(entries, work) {
  const mapped = {};
  for (const [key, value] of entries) mapped[key] = await work(value, key);
  return mapped;
}

/** The options that a command's help names, each with a value if it takes one. */
async function optionsOf(name) {
  const { help, main } = await moduleOf(checkout, `lib/cli/commands/${name}.ts`), options = [];
  for (const option of new Set(help.match(/--[a-z][a-z-]*/g))) {
    const refusal = await (async () => await main([`${option}=1`, "--no-such"]))().catch(String);
    if (refusal.includes("--no-such")) options.push(`${option}=1`);
    else if (!refusal.includes("Unknown")) options.push(option);
  }
  return options.join(" ");
}

/** A starter notebook, a cache and a campaign folder, from two satellites of the sample. */
async function store(cwd) {
  const sample = (name) => lib.load(join(checkout, `data/sample/synthetic-${name}.gz`));
  const navigation = sample("navigation-2025-04-07.rnx"), orbits = sample("orbits-2025-04-07.sp3");
  const sats = orbits.sats.filter((sat) => sat[0] === "G").slice(0, 2), { length } = orbits.epochs;
  const first = orbits.sats.indexOf(sats[0]) * length;
  const columns = await mapValues(
    Object.entries(orbits.columns),
    (column) => column.slice(first, first + 2 * length),
  );
  const records = navigation.records.filter(({ sat }) => sats.includes(sat));
  const entries = sample("almanac-gps.alm").entries.filter(({ sat }) => sats.includes(sat));
  const answer = (path) =>
    /aiub.*SP3/.test(path)
      ? lib.gzip(lib.writeSp3({ ...orbits, sats, columns, flags: undefined }))
      : /bkg.*BRDC00/.test(path)
      ? lib.gzip(lib.writeRinexNavigation({ ...navigation, records }))
      : /navcen.*yuma/.test(path) && lib.writeYuma(entries) || undefined;

  await withServer(answer, async ({ url }) => {
    const env = { ORBITBOOK_MIRROR: url, ORBITBOOK_CACHE: join(cwd, "cache"), ORBITBOOK_DATA: "" };
    for (
      const line of [
        "new starter",
        "fetch --date 2025-04-07 --systems G --products almanac,broadcast,orbits",
        "run starter.ts --from 2025-04-07 --to 2025-04-07 --out campaign",
      ]
    ) {
      const { code, stderr } = await command(checkout, line.split(" "), { cwd, env });
      assert.equal(code, 0, stderr);
    }
  });
  Deno.removeSync(join(cwd, "campaign/starter-trend.html"));
  // With the paths that an install gives, under a name that Deno's tools pass over.
  const config = Deno.readTextFileSync(join(cwd, "deno.json"));
  Deno.removeSync(join(cwd, "deno.json"));
  Deno.writeTextFileSync(
    join(cwd, "deno.json.txt"),
    config.replaceAll(JSON.parse(config).links[0], "./node_modules/orbitbook"),
  );
  Deno.writeTextFileSync(
    join(cwd, "SYNTHETIC.md"),
    "The files here are cut from the synthetic sample, whatever their names say.\n",
  );
}

Deno.mkdirSync(folder, { recursive: true });
const program = join(folder, "program.ts");
Deno.writeTextFileSync(program, programFor(checkout, manifest));
await new Deno.Command(Deno.execPath(), { args: ["fmt", "--line-width=400", program] }).output();
Deno.writeTextFileSync(program, `// deno-fmt-ignore-file\n${Deno.readTextFileSync(program)}`);

const commands = [...Deno.readDirSync(join(checkout, "lib/cli/commands"))]
  .map(({ name }) => name.slice(0, -3)).sort();
const { listNotebooks } = await moduleOf(checkout, "lib/notebook/catalog.ts");
const surface = {
  version: manifest.version,
  tasks: Object.keys(manifest.tasks),
  programs: Object.keys(json("package.json").bin),
  datasets: (await command(checkout, ["fetch", "--list"])).stdout.trim().split("\n"),
  values: await mapValues(
    Object.entries(manifest.exports),
    async (path) => Object.keys(await moduleOf(checkout, path)).join(" "),
  ),
  options: await mapValues(commands.map((name) => [name, name]), optionsOf),
  fields: await mapValues(
    Object.entries(PRINTING),
    async (args) => (await fieldsOf(checkout, args)).join(),
  ),
  notebooks: await mapValues(listNotebooks().map(({ name }) => [name, name]), async (name) => ({
    ...await shapeOf(checkout, name, "sample"),
    realTables: (await shapeOf(checkout, name)).tables,
  })),
};
Deno.writeTextFileSync(join(folder, "surface.json"), JSON.stringify(surface, null, 2) + "\n");

await withFolder({}, async (cwd) => {
  await store(cwd);
  cpSync(cwd, join(folder, "stored"), { recursive: true });
});
