// What a release offered stays, and what it stored opens. Each folder here is one release.
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { parquetReadObjects } from "hyparquet";
import { assert, assertClose, parseRows, projectPath, withFolder } from "../support/mod.ts";
import { command, fieldsOf, moduleOf, PRINTING, shapeOf } from "./surface.ts";

const here = projectPath(""), REAL = Boolean(Deno.env.get("ORBITBOOK_DATA"));
const json = (path) => JSON.parse(Deno.readTextFileSync(path));
const manifest = json(projectPath("deno.json"));

function assertKept(released, now, what) {
  assert.deepEqual(released.filter((item) => !now.includes(item)), [], `${what} has lost these`);
}

async function deno(args, options = {}) {
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args, ...options })
    .output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

for (const { name: release, isDirectory } of Deno.readDirSync(import.meta.dirname)) {
  if (!isDirectory) continue;
  const folder = join(import.meta.dirname, release), surface = json(join(folder, "surface.json"));
  const test = (name, fn) => Deno.test(`${release}: ${name}`, fn);

  test("every subpath exports its names", async () => {
    for (const [subpath, names] of Object.entries(surface.values)) {
      const now = await moduleOf(here, manifest.exports[subpath]);
      assertKept(names.split(" "), Object.keys(now), subpath);
    }
  });

  test("a program that uses every signature type-checks", async () => {
    await deno(["check", join(folder, "program.ts")]);
  });

  test("the tasks, the installed command and the datasets are there", async () => {
    assertKept(surface.tasks, Object.keys(manifest.tasks), "deno.json");
    const { bin } = json(projectPath("package.json"));
    for (const name of surface.programs) assert.ok(existsSync(projectPath(bin[name])), name);
    const { stdout } = await command(here, ["fetch", "--list"]);
    assertKept(surface.datasets, stdout.split(/\s+/), "fetch --list");
  });

  test("every command takes its options", async () => {
    // Options are read in order, so a refusal of the last shows that the others passed.
    for (const [name, options] of Object.entries(surface.options)) {
      const { stderr } = await command(here, `${name} ${options} --no-such`.split(/ +/));
      assert.match(stderr, /Unknown option '--no-such'/, name);
    }
  });

  test("commands print their columns, in order, and their JSON keys", async () => {
    for (const [name, fields] of Object.entries(surface.fields)) {
      const released = fields.split(","), now = await fieldsOf(here, PRINTING[name]);
      assert.deepEqual(now.filter((field) => released.includes(field)), released, name);
    }
  });

  for (const [name, { parameters, tables, realTables }] of Object.entries(surface.notebooks)) {
    test(`${name} has its parameters, tables and columns`, async () => {
      const now = await shapeOf(here, name, REAL ? undefined : "sample");
      for (const [key, { type, choices }] of Object.entries(parameters)) {
        assert.equal(now.parameters[key]?.type, type, key);
        if (now.parameters[key].choices) assertKept(choices, now.parameters[key].choices, key);
      }
      for (const [key, columns] of Object.entries(REAL ? realTables : tables)) {
        assertKept(columns.split(","), now.tables[key]?.split(",") ?? [], key);
      }
    });
  }

  /** Runs `work` in a copy of what the release stored, with no archive to turn to. */
  const withStored = (work) =>
    withFolder({}, (cwd) => {
      cpSync(join(folder, "stored"), cwd, { recursive: true });
      const env = { ORBITBOOK_CACHE: join(cwd, "cache"), ORBITBOOK_DATA: "", NO_COLOR: "1" };
      return work(cwd, env, async (line) => {
        const { code, stdout, stderr } = await command(here, line.split(" "), { cwd, env });
        assert.equal(code, 0, stderr);
        return stdout + stderr;
      });
    });
  const DAY = "campaign/starter/daily/date=2025-04-07/data.parquet";

  test("its starter runs on its cache, and gives what its campaign stored", () =>
    withStored(async (cwd, _, run) => {
      await run(
        "fetch --date 2025-04-07 --systems G --products almanac,broadcast,orbits --offline",
      );
      await run("run starter.ts --date 2025-04-07 --offline");
      const [now] = parseRows(Deno.readTextFileSync(join(cwd, "out/starter/daily.csv")));
      const [then] = await parquetReadObjects({ file: Deno.readFileSync(join(cwd, DAY)).buffer });
      assertClose([now.mean, now.radial], [then.mean, then.radial], 1e-4);
    }));

  test("its campaign resumes", () =>
    withStored(async (cwd, _, run) => {
      const stamp = () => Deno.statSync(join(cwd, DAY)).ino, before = stamp();
      await run("run starter.ts --from 2025-04-07 --to 2025-04-07 --out campaign --offline");
      assert.match(Deno.readTextFileSync(join(cwd, "campaign/starter-trend.html")), /2025-04-07/);
      // A new version runs each day again.
      if (manifest.version === surface.version) assert.equal(stamp(), before);
    }));

  test("its starter's deno.json finds the library, and the cells of its .ipynb run", () =>
    withStored(async (cwd, env) => {
      Deno.renameSync(join(cwd, "deno.json.txt"), join(cwd, "deno.json"));
      Deno.mkdirSync(join(cwd, "node_modules/orbitbook"), { recursive: true });
      for (const name of ["lib", "data", "deno.json"]) {
        cpSync(projectPath(name), join(cwd, "node_modules/orbitbook", name), { recursive: true });
      }
      const code = json(join(cwd, "starter.ipynb")).cells
        .filter((cell) => cell.cell_type === "code").map((cell) => cell.source.join(""));
      Deno.writeTextFileSync(join(cwd, "cells.ts"), code.join("\n"));
      const printed = await deno(["run", "-A", "cells.ts"], { cwd, env });
      assert.match(printed, /Mean 3D and radial error[^]*2025-04-07/);
    }));
}
