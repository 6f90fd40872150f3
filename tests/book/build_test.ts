import { existsSync } from "node:fs";
import { join } from "node:path";
import { readChapter } from "../../lib/book/chapter.ts";
import { writeSite } from "../../lib/book/folder.ts";
import { serveSite } from "../../lib/book/serve.ts";
import { listFiles } from "../../lib/datasets/files.ts";
import { findNotebook } from "../../lib/notebook/catalog.ts";
import { execute } from "../../lib/notebook/execute.ts";
import { toIpynb } from "../../lib/notebook/ipynb.ts";
import { assert, orbitbook, projectPath, withFolder } from "../support/mod.ts";

const SCRIPT = `// %% [markdown]
// # My own notebook

// %%
import { display, parameters } from "orbitbook";
display(parameters({ size: { value: 3, label: "Size" } }).size * 111);
`;

Deno.test("the command builds the chosen notebook, with no real data or local path, and serves it", () =>
  withFolder({ "mine.ts": SCRIPT }, async (cwd) => {
    const child = new Deno.Command(Deno.execPath(), {
      args: [
        "run",
        "-A",
        "-q",
        projectPath("lib/cli/main.ts"),
        "book",
        "mine.ts",
        "--port=0",
        "--out=site",
      ],
      env: { INIT_CWD: cwd },
      stdout: "piped",
      stderr: "null",
    }).spawn();
    try {
      let said = "";
      for await (const text of child.stdout.pipeThrough(new TextDecoderStream())) {
        if (/Address: .*\n/.test(said += text)) break;
      }
      const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(said)[0],
        front = await (await fetch(address)).text();
      assert.match(front, /<a href="mine.html">My own notebook/);
      assert.doesNotMatch(front, /almanac-accuracy/);
      assert.equal(front, Deno.readTextFileSync(join(cwd, "site/index.html")));
      const missing = await fetch(`${address}mine.ts`);
      assert.deepEqual([missing.status, await missing.text()], [
        404,
        "The book has no such page.\n",
      ]);
    } finally {
      child.kill();
      await child.status;
    }
    assert.deepEqual([...Deno.readDirSync(join(cwd, "site/data"))].map(({ name }) => name).sort(), [
      "published",
      "sample",
    ]);
    for (
      const path of listFiles(join(cwd, "site")).filter((path) =>
        /\.(html|js|json|css)$/.test(path)
      )
    ) {
      const text = Deno.readTextFileSync(path);
      assert.ok(
        ![cwd, projectPath("lib/"), "/npm/registry"].some((local) => text.includes(local)),
        path,
      );
    }
  }));

Deno.test("a bad port, a port in use and a folder in use are refused", () =>
  withFolder({ "index.html": "mine" }, async (folder) => {
    const { code, stderr } = await orbitbook(["book", "--port", "http"]);
    assert.deepEqual([code, stderr], [
      2,
      'error: --port takes a whole number from 0 to 65535, not "http".\n',
    ]);
    assert.throws(() => writeSite(new Map([["index.html", ""]]), folder), /it holds other files/);
    assert.equal(Deno.readTextFileSync(join(folder, "index.html")), "mine");
    const server = serveSite(new Map(), 0);
    assert.throws(() => serveSite(new Map(), server.addr.port), /Choose another with --port/);
    await server.shutdown();
  }));

Deno.test("a new build removes the files of the last, and no others", () =>
  withFolder({}, (folder) => {
    writeSite(new Map([["old.html", ""]]), folder);
    Deno.writeTextFileSync(join(folder, "CNAME"), "");
    writeSite(new Map([["new.html", ""]]), folder);
    assert.deepEqual(
      ["old.html", "new.html", "CNAME"].map((name) => existsSync(join(folder, name))),
      [false, true, true],
    );
  }));

Deno.test("saved outputs are used only if they come from the script as it is", () =>
  withFolder({ "mine.ts": SCRIPT }, async (folder) => {
    const notebook = findNotebook(join(folder, "mine.ts")), warnings = [];
    const savedFrom = async (ipynb) => {
      Deno.writeTextFileSync(join(folder, "mine.ipynb"), ipynb);
      const restore = library.onWarning((message) => warnings.push(message.split(",")[0]));
      return (await readChapter(notebook).finally(restore)).saved;
    };
    const ipynb = toIpynb(await execute(notebook));
    assert.deepEqual((await savedFrom(ipynb)).outputs[1], [{ "text/plain": "333" }]);
    const otherSettings = toIpynb(await execute(notebook, { overrides: { size: "4" } }));
    const others = [
      ipynb.replace("* 111", "* 2"),
      otherSettings,
      ipynb.slice(0, 99),
      '{"cells":[]}',
    ];
    for (const other of [...others, ipynb.replace(/"cells": "\w+"/g, '"cells": "other"')]) {
      assert.equal(await savedFrom(other), undefined);
    }
    assert.deepEqual(
      warnings,
      [
        "differs from its script",
        "was run with other settings",
        "cannot be read as a notebook",
        "does not say which data it comes from",
        "was edited after its run",
      ].map((why) => `mine.ipynb ${why}`),
    );
  }));
