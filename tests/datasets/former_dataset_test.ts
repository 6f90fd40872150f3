import { assert, orbitbook, projectPath, withFolder } from "../support/mod.ts";

const almanac = Deno.readFileSync(projectPath("data/sample/synthetic-almanac-gps.alm.gz"));
const script = `import { studyData } from "orbitbook";
await studyData({ dataset: "newer", formerDataset: "older", needs: [], systems: [] });`;

Deno.test("a notebook's former dataset serves until its new one is on disk", () =>
  withFolder({ "a.ts": script }, async (cwd) => {
    for (const name of ["older", "newer"]) {
      Deno.mkdirSync(`${cwd}/${name}`);
      Deno.writeFileSync(`${cwd}/${name}/a.alm.gz`, almanac);
      const { stdout } = await orbitbook(["run", "a.ts"], { cwd, env: { ORBITBOOK_DATA: cwd } });
      assert.ok(stdout.startsWith(`a, on ${name}\n`), stdout);
    }
  }));
