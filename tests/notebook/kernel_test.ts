import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { assert, projectPath, withFolder } from "../support/mod.ts";
import { assertShown, CELLS } from "./last_values.ts";

const ignore = !/^\s*deno\s/m.test(spawnSync("jupyter-kernelspec", ["list"]).stdout ?? "");

/** The outputs of each cell, from the real kernel. */
function inKernel(sources) {
  const cells = sources.map((source) => (
    { cell_type: "code", metadata: {}, source, execution_count: null, outputs: [] }
  ));
  const metadata = { kernelspec: { name: "deno", display_name: "Deno" } };
  const { imports } = JSON.parse(Deno.readTextFileSync(projectPath("deno.json")));
  imports.orbitbook = pathToFileURL(projectPath("lib/mod.ts")).href;
  return withFolder({
    "cells.ipynb": JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 2 }),
    "deno.json": JSON.stringify({ imports }),
    "deno.lock": Deno.readFileSync(projectPath("deno.lock")),
  }, async (folder) => {
    const { success, stdout, stderr } = await new Deno.Command("jupyter-nbconvert", {
      args: [
        "--to=notebook",
        "--execute",
        "--allow-errors",
        "--stdout",
        join(folder, "cells.ipynb"),
      ],
    }).output();
    assert.ok(success, new TextDecoder().decode(stderr));
    return JSON.parse(new TextDecoder().decode(stdout)).cells.map(({ outputs }) => outputs);
  });
}

const text = ({ data, traceback, text }) =>
  traceback?.join("\n") ?? [text ?? data["text/plain"]].flat().join("").trimEnd();

Deno.test(
  { name: "the kernel shows each cell's last value as the runner does", ignore },
  async () => {
    const outputs = await inKernel(CELLS.map(([code]) => code));
    assertShown(outputs.map((shown) => shown.map(text)));
  },
);

Deno.test({ name: "errors, warnings and progress in the kernel", ignore }, async () => {
  const work = (ending) =>
    `const bar = progress("Work", 3);
    for (const done of [1, 2, 3]) { await new Promise((end) => setTimeout(end, 600)); bar.update(done); }
    ${ending}`;
  const [, error, warned, again, finished, unfinished, foreign, many] = await inKernel([
    'import { display, progress, toTable, warn } from "orbitbook";',
    "toTable(5)",
    'warn("Mind."); warn("Mind.")',
    'warn("Mind.")',
    work("bar.finish()"),
    work(""),
    "Deno.jupyter.html`<b>x</b>`",
    "for (let k = 0; k < 50; k++) display(k)",
  ]);
  assert.match(text(error[0]), /^UsageError: A table is needed .* the number 5\.$/);
  for (const shown of [warned, again]) assert.deepEqual(shown.map(text), ["> Warning. Mind."]);
  // One output for three updates, and it has been emptied.
  for (const shown of [finished, unfinished]) assert.deepEqual(shown.map(({ data }) => data), [{}]);
  assert.deepEqual([foreign[0].data["text/html"]].flat(), ["<b>x</b>"]);
  assert.deepEqual(many.map(text), Array.from({ length: 50 }, (_, k) => `${k}`));
});
