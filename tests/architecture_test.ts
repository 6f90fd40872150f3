import { dirname, relative, resolve } from "node:path";
import { listFiles } from "../lib/datasets/files.ts";
import { assert, projectPath } from "./support/mod.ts";

// docs/architecture.md: a folder imports only from those before it.
const ORDER =
  `errors packages threads math time gnss coding tables frames orbit models observables messages
  metrics positioning auth formats simulate plot datasets notebook book cli`.split(/\s+/);
const EDGE = ["datasets", "notebook", "book", "cli"];

const lib = projectPath("lib");
const folderOf = (path) => relative(lib, path).split(/[\\/]/)[0];
const sources = listFiles(lib).filter((path) => path.endsWith(".ts") && folderOf(path) !== "mod.ts")
  .map((path) => ({ path, folder: folderOf(path), text: Deno.readTextFileSync(path) }));

Deno.test("a folder imports only from the layers above it", () => {
  for (const { path, folder, text } of sources) {
    assert.ok(ORDER.includes(folder), `${folder} has no place in the layers`);
    for (const [, specifier] of text.matchAll(/(?:from |import\(?)\s*"(\.[^"]+\.ts)"/g)) {
      const target = folderOf(resolve(dirname(path), specifier));
      assert.ok(ORDER.indexOf(target) <= ORDER.indexOf(folder), `${path} imports ${target}`);
    }
  }
});

Deno.test("no file imports itself, however indirectly", () => {
  const importsOf = new Map(sources.map(({ path, text }) => [
    path,
    Array.from(text.matchAll(/from "(\.[^"]+\.ts)"/g), ([, to]) => resolve(dirname(path), to)),
  ]));
  const cleared = new Set();
  const visit = (path, trail) => {
    assert.ok(!trail.includes(path), [...trail, path].join(" imports "));
    if (!cleared.has(path)) importsOf.get(path)?.forEach((next) => visit(next, [...trail, path]));
    cleared.add(path);
  };
  for (const { path } of sources) visit(path, []);
});

Deno.test("each mod.ts opens with a line on what its folder holds", () => {
  for (const { path, text } of sources.filter(({ path }) => path.endsWith("mod.ts"))) {
    assert.match(text, /^\/\*\*((?!\*\/)[^])+@module/, path);
  }
});

Deno.test("only the edge touches Deno, Node or the network", () => {
  // `packages` loads them through Node where it can, and by `import` elsewhere.
  const core = sources.filter(({ folder }) => ![...EDGE, "packages"].includes(folder));
  for (const { path, text } of core) {
    assert.doesNotMatch(text, /\bDeno\.|"node:|\bfetch\(/, path);
  }
});

Deno.test("every folder but the packages, the threads, the book and the command line is exported", () => {
  const { exports } = JSON.parse(Deno.readTextFileSync(projectPath("deno.json")));
  const surface = Deno.readTextFileSync(projectPath("lib/mod.ts"));
  for (
    const folder of ORDER.filter((name) => !["packages", "threads", "book", "cli"].includes(name))
  ) {
    assert.equal(exports[`./${folder}`], `./lib/${folder}/mod.ts`);
    assert.ok(surface.includes(`"./${folder}/mod.ts"`), folder);
  }
});
