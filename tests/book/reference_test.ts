import { readApi } from "../../lib/book/declarations.ts";
import { referencePages, withImports } from "../../lib/book/reference.ts";
import * as library from "../../lib/mod.ts";
import { runExamples } from "../support/examples.ts";
import { assert } from "../support/mod.ts";

const modules = await readApi(), pages = await referencePages(modules);
const symbols = modules.flatMap(({ symbols }) => symbols);
const page = (name) => pages.find((page) => page.name === name).body;

Deno.test("the reference has every export, with signatures but no bodies", () => {
  const html = pages.slice(1).map(({ body }) => body).join("");
  const notOnce = Object.keys(library).filter((name) => html.split(` id="${name}"`).length !== 2);
  assert.deepEqual(notOnce, []);
  const code = Array.from(
    html.matchAll(/(?<!"example">)<pre>(.*?)<\/pre>/gs),
    ([, block]) => block.replace(/<.*?>/g, ""),
  );
  // `states` is inherited from a class that is not exported.
  assert.match(
    /id="BroadcastOrbits".*?<h3/s.exec(html)[0],
    /states<\/span>\(.*<a href="api-orbit.html#States">/,
  );
  assert.ok(code.includes("plus(seconds: number): Time"));
  assert.deepEqual(
    code.filter((block) => !block.startsWith("const") && /^\s*return /m.test(block)),
    [],
  );
});

Deno.test("every public name has a description", () => {
  const silent = symbols.filter(({ entries }) =>
    !entries.some(({ comment, deprecated }) => comment || deprecated)
  );
  assert.deepEqual(silent.map(({ name }) => name), []);
});

Deno.test("a name stands at its home, under its subject, and other subpaths link to it", () => {
  assert.match(page("api-orbit"), />Precise orbits and clocks<\/h2>((?!<h2).)*id="PreciseOrbits"/s);
  assert.match(page("api-math"), /<h3 id="allanDeviation"/);
  assert.match(page("api-simulate"), /href="api-math.html#allanDeviation"/);
});

Deno.test("a deprecated name comes last, with what to use instead", async () => {
  const entries = [{ code: "const a = 1", comment: "", examples: [], deprecated: "Use `b`." }];
  const old = { name: "a", kind: "constant", folders: ["math"], entries, members: [] };
  const changed = modules.map((module) =>
    module.folder === "math" ? { ...module, symbols: [old, ...module.symbols] } : module
  );
  const { body, sections } = (await referencePages(changed)).find(({ name }) =>
    name === "api-math"
  );
  assert.equal(sections.at(-1).title, "Deprecated");
  assert.match(body, /Deprecated<\/h2>\n<h3 id="a".*Use <code>b<\/code>/s);
});

Deno.test("the essentials lead, and every link of the reference has its entry", () => {
  assert.equal(pages[0].title, "The essentials");
  assert.match(pages[0].body, /id="Site.sky"((?!<h3).)*passes/s);
  for (const { name, body } of pages) {
    for (const [, other, id] of body.matchAll(/href="(?:([\w-]+)\.html)?#([^"]+)"/g)) {
      assert.ok(page(other ?? name).includes(` id="${id}"`), `${name} links to ${other}#${id}`);
    }
  }
});

Deno.test("every example in a comment has sound types, runs, and prints what it says", async () => {
  const names = new Set(Object.keys(library));
  const examples = symbols.flatMap(({ name, entries, members }) =>
    [...entries, ...members].flatMap(({ examples }) => examples)
      .map((example) => ({ name, code: withImports(example, names) }))
  );
  assert.ok(examples.length > 40);
  await runExamples(examples);
});
