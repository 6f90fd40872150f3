import { existsSync } from "node:fs";
import { join } from "node:path";
import { assert, orbitbook, projectPath, withFolder } from "../support/mod.ts";

const NAVIGATION = projectPath("data/sample/synthetic-navigation-2025-04-07.rnx.gz");
const NOTEBOOK = 'import { result } from "orbitbook";\nresult("a", [{ x: 1 }], { key: true });';

/** Runs the command line in a shell, with `tail` after it. */
async function shell(args, tail, cwd) {
  const { stdout, stderr } = await new Deno.Command("sh", {
    args: [
      "-c",
      `{ "$@"; echo "status $?" >&2; } ${tail}`,
      "sh",
      Deno.execPath(),
      "run",
      "-A",
      projectPath("lib/cli/main.ts"),
      ...args,
    ],
    cwd,
    env: { INIT_CWD: cwd, NO_COLOR: "1" },
  }).output();
  return [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
}

Deno.test(
  "a full standard output is one message",
  { ignore: !existsSync("/dev/full") },
  () =>
    withFolder({ "a.ts": NOTEBOOK, "b.ts": NOTEBOOK }, async (cwd) => {
      for (
        const args of [["list"], ["export", NAVIGATION], [
          "states",
          NAVIGATION,
          "--from",
          "2025-04-07T12:00",
        ], ["run", "a.ts", "b.ts"]]
      ) {
        const [, errors] = await shell(args, "> /dev/full", cwd);
        assert.match(
          errors,
          /^(warning: .*\n)*error: Standard output cannot be written: No space.*\nstatus 1\n$/,
        );
      }
    }),
);

Deno.test("a closed pipe costs no report", () =>
  withFolder({ "a.ts": NOTEBOOK, "b.ts": NOTEBOOK }, async (cwd) => {
    assert.deepEqual(await shell(["run", "a.ts", "b.ts"], "| true", cwd), ["", "status 0\n"]);
    assert.ok(["a", "b"].every((name) => existsSync(join(cwd, `out/${name}.html`))));
  }));

Deno.test("an export that fails leaves the output as it was", () =>
  withFolder({ "old.csv": "kept", bad: "no format" }, async (cwd) => {
    for (const out of ["old.csv", "new.csv"]) {
      assert.equal((await orbitbook(["export", "bad", "--out", out], { cwd })).code, 1);
    }
    assert.equal(Deno.readTextFileSync(join(cwd, "old.csv")), "kept");
    assert.ok(!existsSync(join(cwd, "new.csv")));
    const { stderr } = await orbitbook(["export", "bad", "--out", "no/folder.csv"], { cwd });
    assert.match(stderr, /^error: no\/folder.csv cannot be written/);
  }));
