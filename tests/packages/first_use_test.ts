import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { denoTool } from "../../lib/book/deno.ts";
import { aq, op, Plot } from "../../lib/mod.ts";
import * as all from "../../lib/packages/all.ts";
import * as lazy from "../../lib/packages/lazy.ts";
import { assert, projectPath, withFolder } from "../support/mod.ts";

const CONFIG = ["--config", projectPath("deno.json")];
const moduleAt = (path) => JSON.stringify(pathToFileURL(projectPath(path)).href);

Deno.test("a package that is loaded on first use has the very members that an import gives", () => {
  assert.deepEqual(Object.keys(lazy), Object.keys(all));
  for (const [name, members] of Object.entries(all)) {
    // An import adds these to a CommonJS package.
    const own = Object.keys(members).filter((key) =>
      !/^(default|module\.exports|__esModule)$/.test(key)
    );
    assert.ok(own.length > 0, name);
    for (const key of own) assert.deepEqual(lazy[name][key], members[key], `${name}.${key}`);
  }
});

Deno.test("aq, op and Plot can be listed, searched and extended like the packages' own", () => {
  assert.deepEqual(Object.keys(Plot), Object.keys(all.Plot));
  assert.ok("fromCSV" in aq && !("fromNothing" in aq));
  assert.ok(aq.table({ x: [1] }) instanceof all.aq.ColumnTable);
  assert.equal(aq.op, op);
  aq.addFunction("halved", (value) => value / 2);
  assert.equal(op.halved(3), 1.5);
  Object.defineProperty(op, "third", { value: 1 / 3, enumerable: true });
  assert.deepEqual([{ ...op }.third, all.aq.op.third], [1 / 3, 1 / 3]);
  assert.match(Deno.inspect(op), /halved/);
});

Deno.test("importing the library loads none of them, and a table loads no chart or Arrow code", () =>
  withFolder({
    "main.ts": `import { aq } from ${moduleAt("lib/mod.ts")};
      const { cache } = process.getBuiltinModule("node:module").createRequire(import.meta.url);
      const before = Object.keys(cache);
      aq.table({ x: [1] });
      console.log(JSON.stringify([before, Object.keys(cache)]));`,
  }, async (cwd) => {
    const [before, after] = JSON.parse(await denoTool(cwd, ["run", "-A", ...CONFIG, "main.ts"]));
    assert.deepEqual(before, []);
    assert.deepEqual(`${after}`.match(/arquero(?=\/\d)|apache-arrow|observablehq|linkedom/g), [
      "arquero",
    ]);

    const info = await denoTool(cwd, ["info", "--json", ...CONFIG, projectPath("lib/mod.ts")]);
    const { roots, modules } = JSON.parse(info), reached = new Set(roots);
    for (const url of reached) {
      const { dependencies = [] } = modules.find(({ specifier }) => specifier === url) ?? {};
      for (const { code, isDynamic } of dependencies) {
        if (code && !isDynamic) reached.add(code.specifier);
      }
    }
    const outside = [...reached].filter((url) => !/^file:|@noble\/hashes|package\.json$/.test(url));
    assert.deepEqual(outside, []);
  }));

Deno.test("a notebook may have a `process` of its own, before the import or after it", async () => {
  const own = "globalThis.process = () => {};";
  const library = `const { aq, load } = await import(${moduleAt("lib/mod.ts")});`;
  const use =
    'console.log(aq.table({ x: [1] }).numRows(), load("data/sample/synthetic-almanac-gps.alm.gz").format);';
  for (const start of [own + library, library + own]) {
    assert.equal(await denoTool(projectPath(""), ["eval", start + use]), "1 yuma\n");
  }
});

Deno.test("a program that uses tables and charts can be bundled, and runs without the packages", () =>
  withFolder({
    "main.ts": `import { aq, op } from ${moduleAt("lib/tables/mod.ts")};
      import { land, Plot } from ${moduleAt("lib/plot/mod.ts")};
      land().plot();
      const table = aq.table({ x: [1, 7] });
      console.log(table.rollup({ x: op.rms("x") }).get("x"), Plot.dotX([1]).plot().localName);`,
  }, async (cwd) => {
    const bundle = join(cwd, "bundle.js");
    await denoTool(cwd, ["bundle", ...CONFIG, "--platform=browser", "-o", bundle, "main.ts"]);
    assert.equal(await denoTool(cwd, ["run", "--no-config", bundle]), "5 svg\n");
  }));
