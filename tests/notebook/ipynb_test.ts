import { existsSync } from "node:fs";
import { join } from "node:path";
import { findNotebook } from "../../lib/notebook/catalog.ts";
import { editJson, editText, foreignIpynb, readJson, sourcesOf } from "../support/jupyter.ts";
import { assert, orbitbook, withFolder } from "../support/mod.ts";

const SAVED = "\uFEFF" + foreignIpynb([
  { cell_type: "raw", source: "not(code\r\n// %%" },
  {
    cell_type: "markdown",
    source: ["# Mine\r\n", "%%\r\n", "![map](attachment:a%20map.png)"],
    attachments: { "a map.png": { "image/png": ["AA\n", "BB"] } },
  },
  'import { aq } from "orbitbook";\r\nconst size = 1;\r\n// %% [markdown]\r\nconst text = `\r\n// %% a`;',
  " \n",
  'import { aq, result } from "orbitbook";\nconst size = 2;\nresult("sizes", aq.table({ size: [size], text: [text.trim()] }));',
], { kernelspec: { name: "deno", language: "typescript" }, authors: ["A"] });

Deno.test("run takes a notebook as another program saved it, and keeps all its cells", () =>
  withFolder({ "mine.ipynb": SAVED }, async (cwd) => {
    const { code, stderr } = await orbitbook(["run", "mine.ipynb"], { cwd });
    assert.equal(code, 0, stderr);
    const text = (name) => Deno.readTextFileSync(join(cwd, "out", name));
    assert.equal(text("mine/sizes.csv"), "size,text\n2,// %% a\n");
    assert.match(text("mine.html"), /<img src="data:image\/png;base64,AABB"/);
    const out = readJson(cwd, "out/mine.ipynb"), saved = JSON.parse(SAVED.slice(1));
    assert.deepEqual(sourcesOf(out), sourcesOf(saved));
    assert.deepEqual(out.cells.map(({ outputs }) => outputs?.length), [
      undefined,
      undefined,
      0,
      0,
      1,
    ]);
    assert.deepEqual([out.metadata.authors, new Set(out.cells.map(({ id }) => id)).size], [
      ["A"],
      5,
    ]);
  }));

Deno.test("a run replaces an earlier run, but not its input, a script's twin or an edit", () =>
  withFolder({ "a.ipynb": foreignIpynb(["1;"]), "b.ts": "// %%\n1;\n" }, async (cwd) => {
    const written = async (...args) =>
      (await orbitbook(["run", ...args], { cwd })).stdout.match(/[\w.]+\.ipynb/g).join();
    await orbitbook(["sync", "b.ts"], { cwd });
    assert.equal(
      await written("a.ipynb", "b.ts", "a", "--out", "."),
      "a.out.ipynb,b.out.ipynb,a.out.ipynb",
    );
    editJson(join(cwd, "a.out.ipynb"), ({ cells }) => cells[0].source = "2;");
    assert.equal(
      await written("a.ipynb", "b.out.ipynb", "--out", "."),
      "a.out2.ipynb,b.out.out.ipynb",
    );
    assert.equal(Deno.readTextFileSync(join(cwd, "a.ipynb")), foreignIpynb(["1;"]));
  }));

Deno.test("a broken or foreign notebook is refused with the cause", async () => {
  for (
    const [text, message] of [
      ["", /is empty.*checkpoints/],
      ['{"cells": [', /is not JSON/],
      ["{\n<<<<<<< HEAD\n", /merge conflict/],
      ["null", /not a Jupyter notebook/],
      ['{"nbformat": 3, "worksheets": []}', /nbformat 3/],
      [foreignIpynb(["1", { cell_type: "code", source: 5 }]), /cell 2 is not/],
      [foreignIpynb(["x"], { kernelspec: { name: "python3" } }), /in python.*Deno kernel/],
      [foreignIpynb(["x"], { language_info: { name: "R" } }), /in R/],
    ]
  ) {
    await withFolder(
      { "x.ipynb": text },
      (cwd) => assert.throws(() => findNotebook(join(cwd, "x.ipynb")), message),
    );
  }
});

Deno.test("a campaign takes an .ipynb", () =>
  withFolder({}, async (cwd) => {
    await orbitbook(["new", "mine"], { cwd });
    Deno.removeSync(join(cwd, "mine.ts"));
    const line = "run mine.ipynb --data sample --from 2025-04-07 --to 2025-04-07";
    const { code, stderr } = await orbitbook(line.split(" "), { cwd });
    assert.equal(code, 0, stderr);
    assert.ok(existsSync(join(cwd, "out/mine/daily/date=2025-04-07/data.parquet")));
  }));

Deno.test("new --from copies both files of a shipped notebook, in step and with outputs", () =>
  withFolder({}, async (cwd) => {
    await orbitbook(["new", "mine", "--from", "orbits"], { cwd });
    assert.match((await orbitbook(["sync", "mine.ts"], { cwd })).stdout, /agree/);
    const [copy, shipped] = [readJson(cwd, "mine.ipynb"), findNotebook("04-orbits")];
    assert.deepEqual(sourcesOf(copy), shipped.cells.map(({ source }) => source));
    assert.ok(copy.cells.some(({ outputs }) => outputs?.length > 0));
    assert.equal((await orbitbook(["new", "other", "--from", "orbitz"], { cwd })).code, 2);
    assert.ok(!existsSync(join(cwd, "other.ts")));
  }));

const LESSON = `// %% [markdown]
// # Rates

// %%
import { check } from "orbitbook";
const rate = 2;

// %%
check("The rate", rate * 3, EXPECTED);
`;

Deno.test("a copied check warns once the code has been edited, and any other fails", () =>
  withFolder({
    "right.ts": LESSON.replace("EXPECTED", "6"),
    "wrong.ts": LESSON.replace("EXPECTED", "7"),
  }, async (cwd) => {
    const outcome = async (file) => {
      const { code, stderr } = await orbitbook(["run", file], { cwd });
      return `${code} ${/^(warning|error): .*?(\w+) disagrees/m.exec(stderr)?.slice(1).join(" ")}`;
    };
    await orbitbook(["new", "unedited", "--from", "wrong.ts"], { cwd });
    editText(join(cwd, "unedited.ts"), (script) => script.replace("Rates", "My notes"));
    assert.equal(await outcome("unedited.ts"), "1 error rate");

    await orbitbook(["new", "copy", "--from", "right.ts"], { cwd });
    editText(join(cwd, "copy.ipynb"), (json) => json.replace("rate = 2", "rate = 0"));
    assert.equal(await outcome("copy.ipynb"), "0 warning rate");
    await orbitbook(["sync", "copy"], { cwd });
    assert.equal(await outcome("copy.ts"), "0 warning rate");
    editText(join(cwd, "copy.ts"), (script) => `${script}\n// %%\ncheck("Mine", 1, 2);\n`);
    assert.equal(await outcome("copy.ts"), "1 error Mine");
  }));
