import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { parse } from "jsonc-parser";
import { editJson, readJson } from "../support/jupyter.ts";
import { assert, orbitbook, projectPath, withFolder } from "../support/mod.ts";

const JUPYTER = `#!/bin/sh
echo "$PWD \${INIT_CWD:-none} $*" >> "$PWD/calls"
[ "$2" != --port ] || exit 7
`;

/** Runs `lab` with only the folder's own programs on the PATH. */
function lab(cwd, ...args) {
  if (existsSync(join(cwd, "jupyter"))) Deno.chmodSync(join(cwd, "jupyter"), 0o755);
  return orbitbook(["lab", ...args], { cwd, env: { PATH: cwd, JUPYTER_DATA_DIR: "share" } });
}

Deno.test("without Jupyter, lab prepares the kernel and the folder, and says how to install it", () =>
  withFolder({}, async (cwd) => {
    const { code, stderr } = await lab(cwd);
    assert.equal(code, 1);
    assert.match(stderr, /pip install jupyterlab/);
    assert.equal(readJson(cwd, "share/kernels/deno/kernel.json").argv[0], Deno.execPath());
    assert.match(readJson(cwd, "deno.json").imports.orbitbook, /lib\/mod\.ts$/);
  }));

Deno.test("lab passes its arguments on, and trusts only outputs that are Orbitbook's own", () =>
  withFolder({ jupyter: JUPYTER }, async (cwd) => {
    for (const name of ["copy", "altered"]) {
      cpSync(projectPath("notebooks/textbook/02-time.ipynb"), join(cwd, `${name}.ipynb`));
    }
    editJson(join(cwd, "altered.ipynb"), ({ cells }) => {
      cells.findLast(({ outputs }) => outputs?.length).outputs[0].data["text/html"] = "<b>new</b>";
    });
    const { code, stderr } = await lab(cwd, "--port", "1");
    assert.deepEqual([code, stderr], [7, ""]);
    assert.deepEqual(
      Deno.readTextFileSync(join(cwd, "calls")).replaceAll(cwd, ".").trim().split("\n"),
      [". none lab --version", ". none trust ./copy.ipynb", ". none lab --port 1"],
    );
  }));

Deno.test("lab only adds to a user's configuration, and leaves one that it cannot read", async () => {
  const own =
    '{\n\t// Mine\n\t"tasks": { "a": "b" },\n\t"imports": {\n\t\t"mine": "./mine.ts"\n\t}\n}\n';
  await withFolder({ jupyter: JUPYTER, "deno.jsonc": own, "package.json": "{}" }, async (cwd) => {
    assert.equal((await lab(cwd)).stderr, "");
    const text = Deno.readTextFileSync(join(cwd, "deno.jsonc"));
    assert.ok(text.startsWith(own.slice(0, own.indexOf('.ts"'))));
    assert.ok(parse(text).imports["orbitbook/time"]);
    await lab(cwd);
    assert.equal(Deno.readTextFileSync(join(cwd, "deno.jsonc")), text);
  });
  await withFolder({ jupyter: JUPYTER, "deno.json": "{ broken" }, async (cwd) => {
    assert.match((await lab(cwd)).stderr, /merge this into[^]*cannot import "orbitbook"/);
    assert.equal(Deno.readTextFileSync(join(cwd, "deno.json")), "{ broken");
  });
});
