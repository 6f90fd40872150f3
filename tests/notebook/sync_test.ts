import { Buffer } from "node:buffer";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { findNotebook } from "../../lib/notebook/catalog.ts";
import { scriptContents } from "../../lib/notebook/script.ts";
import { applySync, planSync } from "../../lib/notebook/sync/pair.ts";
import {
  editJson,
  editText,
  foreignIpynb,
  installed,
  readJson,
  sourcesOf,
} from "../support/jupyter.ts";
import { assert, orbitbook, projectPath, withFolder } from "../support/mod.ts";

const SCRIPT = `// %% [markdown]
//# Heights
//
//![map](attachment:map.png)


//%%   Set-up  tags=["parameters"]
const height = 2;  

// %%

// %%
console.log(height * 3);
`;
const OUTPUTS = [{ output_type: "stream", name: "stdout", text: ["6\n"] }];
const ATTACHMENTS = { "map.png": { "image/png": "AAAA" } };
const text = (path) => Deno.readTextFileSync(path);

/** Runs `work` on a pair that is in step, and that Jupyter has run and saved. */
const withPair = (work, script = SCRIPT) =>
  withFolder({ "n.ts": script }, (cwd) => {
    const stem = join(cwd, "n"), sync = (keep) => applySync(planSync(stem, keep));
    const [ts, ipynb] = [`${stem}.ts`, `${stem}.ipynb`];
    sync();
    editJson(ipynb, ({ cells }) => {
      cells[0].attachments = ATTACHMENTS;
      Object.assign(cells[2], { outputs: OUTPUTS, execution_count: 7, id: "own" });
      cells[2].metadata = { scrolled: true, editable: true, tags: [] };
      cells.push({ ...cells[2], id: "empty", source: [], outputs: [] });
    });
    return work({ cwd, ts, ipynb, sync });
  });

async function run(program, args, cwd) {
  const { code, stdout, stderr } = await new Deno.Command(program, {
    args,
    cwd,
    env: { INIT_CWD: cwd },
  }).output();
  return { code, said: new TextDecoder().decode(stdout) + new TextDecoder().decode(stderr) };
}
async function commit(cwd) {
  const identity = [
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.org",
    "-c",
    "commit.gpgsign=false",
  ];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Save"]]) {
    assert.equal((await run("git", args, cwd)).code, 0);
  }
}
const pair = (cwd, ...args) =>
  run(Deno.execPath(), [
    "task",
    "-q",
    "--config",
    projectPath("deno.json"),
    "pair",
    join(cwd, "n.ts"),
    ...args,
  ], cwd);

Deno.test("running a notebook in Jupyter is no edit", () =>
  withPair(({ sync }) => assert.deepEqual(sync().written, [])));

Deno.test("an edit of the script keeps the other cells whole, and the metadata of its own", () =>
  withPair(({ ts, ipynb, sync }) => {
    const before = readJson(ipynb).cells;
    editText(ts, (script) => `// %%\nfirst();\n${script.replace("Heights", "Depths")}`);
    assert.deepEqual(sync().written, ["ipynb"]);
    assert.deepEqual(readJson(ipynb).cells.slice(2), before.slice(1));
    assert.deepEqual(readJson(ipynb).cells[1].attachments, ATTACHMENTS);

    editText(ts, (script) => script.replace("* 3", "* 4"));
    sync();
    assert.deepEqual(readJson(ipynb).cells[3], {
      ...before[2],
      source: ["console.log(height * 4);"],
      outputs: [],
      execution_count: null,
    });
  }));

for (const end of ["\n", "\r\n"]) {
  Deno.test(`an edit in Jupyter changes only its own lines of a script with ${JSON.stringify(end)}`, () => {
    const spelt = (script) => "\uFEFF" + script.replaceAll("\n", end);
    return withPair(({ ts, ipynb, sync }) => {
      editJson(ipynb, ({ cells }) => cells[2].source = "console.log(height);\n");
      assert.deepEqual(sync().written, ["ts"]);
      const edited = SCRIPT.replace(" * 3", ""),
        bytes = () => Buffer.from(Deno.readFileSync(ts)).toString();
      assert.equal(bytes(), spelt(edited));
      editJson(ipynb, ({ cells }) => cells.push({ cell_type: "markdown", source: "End\n\n%%" }));
      sync();
      assert.equal(bytes(), spelt(`${edited}\n// %% [markdown]\n// End\n//\n// \\%%\n`));
    }, spelt(SCRIPT));
  });
}

Deno.test("a script finds its twin's pictures, and may end its lines in carriage returns", () =>
  withPair(({ ts, sync }) => {
    assert.equal(
      findNotebook(ts).cells[0].source,
      "# Heights\n\n![map](data:image/png;base64,AAAA)",
    );
    assert.deepEqual(sync().written, []);
  }, SCRIPT.replaceAll("\n", "\r")));

Deno.test("tags are added and removed from either side, and are no conflict", () =>
  withPair(({ ts, ipynb, sync }) => {
    editJson(ipynb, ({ cells }) => cells[2].metadata.tags = ["slow"]);
    editText(ts, (script) => script.replace(' tags=["parameters"]', "").replace("= 2", "= 5"));
    sync();
    assert.match(text(ts), /\/\/ %% tags=\["slow"\]\nconsole/);
    assert.deepEqual(readJson(ipynb).cells[1].metadata, { title: "Set-up" });
    editJson(ipynb, ({ cells }) => cells[2].metadata.tags = []);
    sync();
    assert.doesNotMatch(text(ts), /tags/);
  }));

Deno.test("when both have changed, sync says so and exits 1, and --keep backs the other up", () =>
  withPair(async ({ cwd, ts, ipynb }) => {
    editText(ts, (script) => script.replace("= 2", "= 5"));
    editJson(ipynb, ({ cells }) => cells[3].source = "mine();");
    const before = [ts, ipynb].map(text),
      { code, stderr } = await orbitbook(["sync", "n.ipynb"], { cwd });
    assert.equal(code, 1);
    assert.match(
      stderr,
      /both changed[^]*only in n\.ts: const height = 5;[^]*n\.ipynb: mine\(\);[^]*--keep/,
    );
    assert.deepEqual([ts, ipynb].map(text), before);

    Deno.writeTextFileSync(`${ts}.1.bak`, "earlier");
    const { stdout } = await orbitbook(["sync", "n", "--keep", "ipynb"], { cwd });
    assert.match(stdout, /n\.ts: 1 cell added, 1 edited\n.*n\.ts\.2\.bak/);
    assert.deepEqual([`${ts}.1.bak`, `${ts}.2.bak`].map(text), ["earlier", before[0]]);
    assert.match(text(ts), /= 2;[^]*mine\(\)/);
  }));

Deno.test("an emptied, damaged or later file is never carried over unasked", () =>
  withPair(({ ts, ipynb, sync }) => {
    editText(ts, () => "");
    assert.throws(sync, /n\.ts has no cells.*--keep ipynb/);
    sync("ipynb");
    editJson(ipynb, ({ metadata }) => metadata.orbitbook_sync.layout = 2);
    assert.throws(sync, /later Orbitbook/);
    editText(ipynb, (json) => json.slice(0, 200));
    assert.throws(sync, /is not JSON/);
    assert.equal(text(sync("ts").backup).length, 200);
    assert.equal(readJson(ipynb).cells.length, 3);
    Deno.writeFileSync(ts, Uint8Array.of(0x2f, 0x2f, 0xe9));
    assert.throws(sync, /not UTF-8/);
  }));

Deno.test("a file saved while a plan waits is left alone, and links and permissions stay", () =>
  withPair(({ cwd, ts, ipynb, sync }) => {
    Deno.renameSync(ts, join(cwd, "real"));
    Deno.symlinkSync("real", ts);
    Deno.chmodSync(ts, 0o750);
    editJson(ipynb, ({ cells }) => cells[3].source = "mine();");
    const plan = planSync(join(cwd, "n"));
    editText(ts, (script) => script + "\n");
    assert.throws(() => applySync(plan), /saved in the meantime/);
    sync();
    assert.match(text(join(cwd, "real")), /mine/);
    assert.equal(Deno.statSync(ts).mode & 0o777, 0o750);
    assert.equal(text(join(cwd, ".orbitbook/n.ts.previous")), SCRIPT + "\n");
  }));

Deno.test("a starter of the first release syncs either way, and refuses when both have changed", async () => {
  for (const sides of [["ts"], ["ipynb"], ["ts", "ipynb"]]) {
    await withFolder({}, (cwd) => {
      const stem = join(cwd, "renamed");
      for (const side of ["ts", "ipynb"]) {
        cpSync(projectPath(`tests/released/4f5767c/stored/starter.${side}`), `${stem}.${side}`);
      }
      for (const side of sides) {
        editText(`${stem}.${side}`, (all) => all.replace("The errors", side));
      }
      if (sides.length === 2) return assert.throws(() => planSync(stem), /no record[^]*--keep/);
      applySync(planSync(stem));
      for (const side of ["ts", "ipynb"]) {
        assert.ok(text(`${stem}.${side}`).includes(`## ${sides[0]}`));
      }
    });
  }
});

Deno.test("in a clone, which has no notes, git says which side has changed", () =>
  withPair(async ({ cwd, ts, ipynb, sync }) => {
    editJson(ipynb, ({ cells }) => cells[3].source = "mine();");
    sync();
    await commit(cwd);
    assert.doesNotMatch((await run("git", ["ls-files"], cwd)).said, /orbitbook/);
    Deno.removeSync(join(cwd, ".orbitbook"), { recursive: true });
    editText(ts, (script) => script.replace("mine", "ours"));
    sync();
    assert.equal(sourcesOf(readJson(ipynb)).at(-1), "ours();");
  }));

Deno.test("pair renews outputs, with or without a record, and never overwrites an edit", () =>
  withPair(async ({ cwd, ts, ipynb }) => {
    editJson(ipynb, ({ metadata }) => delete metadata.orbitbook_sync);
    const script = text(ts), edit = () => editText(ts, () => script.replace("* 3", "* 4"));
    edit();
    assert.match((await pair(cwd)).said, /no record[^]*--keep ts/);
    editText(ts, () => script);
    await commit(cwd);
    edit();
    await commit(cwd);
    assert.equal((await pair(cwd)).code, 0);
    const { cells } = readJson(ipynb);
    assert.deepEqual([cells[2].id, cells[2].outputs[0].data], ["own", { "text/plain": "8" }]);

    editJson(ipynb, ({ cells }) => cells[3].source = "console.log(9);");
    const edited = text(ipynb), { code, said } = await pair(cwd);
    assert.deepEqual([code, text(ipynb)], [1, edited]);
    assert.match(said, /edits that its script lacks \(1 cell added\)/);
    await pair(cwd, "--keep", "ipynb");
    assert.match(text(ts), /log\(9\)/);
    assert.equal(readJson(ipynb).cells[3].outputs[0].data["text/plain"], "9");
    assert.ok(!existsSync(`${ts}.1.bak`));
  }));

const JUPYTEXT = installed("jupytext");
const CELLS = [
  { cell_type: "raw", source: "---\ntitle: Mine\n---" },
  { cell_type: "markdown", source: "# Title\n\n    indented\n\nEnd", metadata: { tags: ["a b"] } },
  { cell_type: "code", source: "const a = 1;", metadata: { title: "Set up", tags: ["x", "y=z"] } },
  { cell_type: "raw", source: "\\newpage" },
  { cell_type: "code", source: "  f(a);", metadata: { slideshow: { slide_type: "skip" } } },
].map((cell) => ({
  ...cell,
  ...cell.cell_type === "code" && { outputs: [], execution_count: null },
}));
const KERNEL = { kernelspec: { name: "deno", display_name: "Deno", language: "typescript" } };
const said = (cells) =>
  cells.map(({ cell_type, kind = cell_type, source, metadata = {} }) => [
    kind,
    [source].flat().join("").trim(),
    metadata.tags,
    metadata.title,
  ]);

Deno.test(
  "Jupytext reads our scripts, and we read its own",
  { ignore: !JUPYTEXT },
  () =>
    withFolder({ "n.ipynb": foreignIpynb(CELLS, KERNEL) }, async (cwd) => {
      const stem = join(cwd, "n"),
        jupytext = async (...args) => {
          const { code, said } = await run(JUPYTEXT, ["--quiet", ...args], cwd);
          assert.equal(code, 0, said);
        };
      applySync(planSync(stem));
      cpSync(projectPath("notebooks/textbook/04-orbits.ts"), join(cwd, "lesson.ts"));
      cpSync(`${stem}.ts`, join(cwd, "ours.ts"));
      editText(join(cwd, "ours.ts"), (script) => `${script}\n// %%\n// \\%%\nlast();\n`);
      await jupytext("--to", "ipynb", "ours.ts", "lesson.ts");
      assert.deepEqual(said(readJson(cwd, "ours.ipynb").cells), [
        ...said(CELLS),
        ["code", "// \\%%\nlast();", undefined, undefined],
      ]);
      assert.deepEqual(
        said(readJson(cwd, "lesson.ipynb").cells),
        said(scriptContents(text(join(cwd, "lesson.ts")))),
      );

      for (const json of ["true", "false"]) {
        await jupytext("--to", "ts:percent", "--opt", `cell_metadata_json=${json}`, "n.ipynb");
        const cells = scriptContents(text(`${stem}.ts`));
        assert.deepEqual(said(cells), said(CELLS));
        assert.deepEqual(cells[4].metadata, CELLS[4].metadata);
      }
      const theirs = text(`${stem}.ts`);
      assert.match(theirs, /^\/\/ ---\n[^]*\/\/ jupyter:/);
      assert.deepEqual(applySync(planSync(stem)).written, []);
      editJson(`${stem}.ipynb`, ({ cells }) => cells[2].source = "const a = 2;");
      applySync(planSync(stem));
      assert.equal(text(`${stem}.ts`), theirs.replace("a = 1", "a = 2"));
    }),
);
