import { join } from "node:path";
import { markdownToHtml } from "../../lib/notebook/markdown.ts";
import { md } from "../../lib/notebook/mod.ts";
import { parseScript } from "../../lib/notebook/script.ts";
import { assert, orbitbook, projectPath, withFolder } from "../support/mod.ts";

const SCRIPT = String.raw`// %% [markdown]
// # A trial
//
// Energy is $E = mc^2$.

// %%
import {
  aq, // tables
  display, exercise, parameters, result, studyData, verdicts, warn,
} from "orbitbook";
import { twice } from "./helper.ts";
const settings = parameters({
  size: { value: 2, label: "Size", min: 1, max: 9, integer: true },
  list: { value: [1, 2], label: "List" },
  loud: { value: false, label: "Loud" },
});

// %%
await studyData({ dataset: "none", needs: [], systems: [] });
result("sizes", aq.table({ name: ["<b>=x"], size: [twice(settings.size)], sum: [settings.list.length] }), { key: true });
result("verdicts", verdicts([{ claim: "c", published: 1, reproduced: 1, holds: true }]));

// %%
console.log("logged");
warn("mind <the> gap");
for (const answer of [null, 3, 4.05]) exercise({ name: "Q", answer, expected: 4, tolerance: 0.1, hint: "Add." });
if (settings.loud) display((null as unknown as string).length);
`;
const FILES = { "trial.ts": SCRIPT, "helper.ts": "export const twice = (x: number) => 2 * x;" };
const run = (cwd, ...args) => orbitbook(["run", "trial.ts", ...args], { cwd });

Deno.test("a script splits into markdown and code cells", () => {
  const cells = parseScript(SCRIPT.replaceAll("\n", "\r\n"));
  assert.deepEqual(cells.map(({ kind }) => kind), ["markdown", "code", "code", "code"]);
  assert.equal(cells[0].source, "# A trial\n\nEnergy is $E = mc^2$.");
});

Deno.test("a user's notebook runs from its own folder, and synthetic data is labelled everywhere", () =>
  withFolder({ ...FILES, "SYNTHETIC.md": "" }, async (folder) => {
    const { code, stdout, stderr } = await run(
      folder,
      "--data",
      ".",
      "--set",
      "size=4",
      "--set",
      "list=1,2,3",
    );
    assert.equal(code, 0, stderr);
    assert.match(stdout, /^trial, on \. \(synthetic\)[^]*synthetic data[^]*<b>=x +8 +3/);
    assert.match(stderr, /warning: mind <the> gap/);
    const text = (name) => Deno.readTextFileSync(join(folder, "out", name));
    assert.equal(text("trial/sizes.csv"), "name,size,sum,data\n<b>=x,8,3,synthetic\n");
    assert.match(text("trial/verdicts.csv"), /none: synthetic data/);

    const html = text("trial.html");
    assert.match(html, /<math[^]*<strong>Data: \.[^]*&#60;b&#62;=x/);
    assert.doesNotMatch(html, /<script|<link(?![^>]*"data:)|src=|<the>/);

    const { cells, metadata } = JSON.parse(text("trial.ipynb"));
    assert.deepEqual(cells.map(({ outputs }) => outputs?.length), [undefined, 0, 4, 5]);
    const shown = cells[3].outputs.map(({ data }) => data["text/plain"]).join("|");
    assert.match(
      shown,
      /^logged\|.*gap\|Q: not answered.*\|Q: 3 is not right\. Add\.\|Q: correct\.$/,
    );
    assert.deepEqual(metadata.orbitbook.parameters, { size: 4, list: [1, 2, 3], loud: false });
  }));

Deno.test("a wrong parameter is bad usage, and a fault in a cell names its file", () =>
  withFolder(FILES, async (folder) => {
    for (
      const [setting, message] of [["size=2.5", /whole number, at least 1 and at most 9/], [
        "loud=maybe",
        /true or false/,
      ], ["sise=1", /no parameter "sise".*size, list, loud/]]
    ) {
      const { code, stderr } = await run(folder, "--data", ".", "--set", setting);
      assert.equal(code, 2);
      assert.match(stderr, message);
    }
    const { code, stderr } = await run(folder, "--data", ".", "--set", "loud=on");
    assert.equal(code, 1);
    assert.match(stderr, /TypeError[^]*trial\.ts:27:/);
  }));

Deno.test("a notebook is also a plain script that prints to the terminal", () =>
  withFolder({
    "plain.ts": 'import { display } from "orbitbook";\ndisplay([{ sat: "G01", dr: 1.25 }]);',
  }, async (folder) => {
    const args = ["run", "-A", "-c", projectPath("deno.json"), join(folder, "plain.ts")];
    const { stdout } = await new Deno.Command(Deno.execPath(), { args }).output();
    assert.equal(new TextDecoder().decode(stdout), "sat    dr\nG01  1.25\n\n");
  }));

Deno.test("text filled into markdown cannot become markup", () => {
  const html = markdownToHtml(
    md`Name: ${"<img src=x> [a](javascript:b) $x$ *c* https://example.org"}, $\alpha$`.source,
  );
  assert.doesNotMatch(html, /<img|<a |<em/);
  assert.equal(html.match(/<math/g).length, 1);
});
