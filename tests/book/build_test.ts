import { existsSync } from "node:fs";
import { join } from "node:path";
import { writeSite } from "../../lib/book/folder.ts";
import { manualPages, manualPictures } from "../../lib/book/manual.ts";
import { serveSite } from "../../lib/book/serve.ts";
import { listFiles } from "../../lib/datasets/files.ts";
import { inReadingOrder, listNotebooks } from "../../lib/notebook/catalog.ts";
import { assert, orbitbook, projectPath, withFolder } from "../support/mod.ts";

const SCRIPT = `// %% [markdown]
// # My own notebook

// %%
import { display, exercise, parameters, saveAs } from "orbitbook";
display(parameters({ size: { value: 3, label: "Size" } }).size * 111);
await saveAs([{ x: 1 }], "table.csv");

// %%
exercise({ name: "Exercise 1", answer: null, expected: 73195.2846 });
`;

Deno.test("the command builds the chosen notebook, with no real data, solution or local path, and serves it", () =>
  withFolder({ "mine.ts": SCRIPT }, async (cwd) => {
    const child = new Deno.Command(Deno.execPath(), {
      args: [
        "run",
        "-A",
        "-q",
        projectPath("lib/cli/main.ts"),
        "book",
        "mine.ts",
        "--assign",
        "--port=0",
        "--out=site",
      ],
      env: { INIT_CWD: cwd, ORBITBOOK_CACHE: join(cwd, "cache") },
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
      assert.match(await (await fetch(`${address}mine.html`)).text(), />333</);
      assert.ok(!existsSync(join(cwd, "table.csv")));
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
      "pages",
      "published",
      "sample",
    ]);
    for (
      const path of listFiles(join(cwd, "site")).filter((path) =>
        /\.(html|js|json|css|ts|ipynb)$/.test(path)
      )
    ) {
      const text = Deno.readTextFileSync(path);
      assert.ok(
        ![cwd, projectPath("lib/"), "/npm/registry", "73195.2846"].some((local) =>
          text.includes(local)
        ),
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

Deno.test("notebooks are read by group, and by the number in their titles", () => {
  const titles = {
    tools: ["Planning"],
    studies: ["Almanacs", "2 frequencies"],
    labs: ["Lab 10: Cars", "Lab 9: Phones"],
    textbook: ["Lesson 11: Noise", "Lesson 5: Orbits", "Lesson 5b: Clocks"],
  };
  const all = Object.entries(titles).flatMap(([group, own]) =>
    own.map((title) => ({ group, title }))
  );
  assert.deepEqual(
    inReadingOrder([{ group: "home", title: "Mine" }, ...all]).map(({ title }) => title),
    [
      ...[
        "Lesson 5: Orbits",
        "Lesson 5b: Clocks",
        "Lesson 11: Noise",
        "Lab 9: Phones",
        "Lab 10: Cars",
      ],
      ...["Almanacs", "2 frequencies", "Planning", "Mine"],
    ],
  );
});

Deno.test("every link of the manual leads to a page of the book, and to a heading in it", () => {
  const notebooks = listNotebooks(), pages = manualPages(notebooks);
  const bodies = new Map([
    ...pages.map(({ name, body }) => [`${name}.html`, body]),
    ...notebooks.map(({ name }) => [`${name}.html`, ""]),
    ...manualPictures().map(([path]) => [path, ""]),
  ]);
  const links = pages.flatMap(({ name, body }) =>
    Array.from(
      body.matchAll(/ (?:href|src)="(?!https?:)([^"#]*)#?([^"]*)"/g),
      ([, file, id]) => [file || `${name}.html`, id],
    )
  );
  assert.deepEqual(
    links.filter(([file, id]) => !bodies.get(file)?.includes(id && ` id="${id}"`)),
    [],
  );
  for (const target of ["manual-data.html", "manual-errata-ortega.html", "04-orbits.html"]) {
    assert.ok(links.some(([file]) => file === target), target);
  }
  assert.match(
    bodies.get("manual-textbook.html"),
    /href="09-ionosphere.html"(?:(?!<h2)[^])*5\.45–55[^]*?klobucharDelay/,
  );
  const recipe = pages.flatMap(({ search }) => search).find(({ title }) =>
    title === "Convert a time"
  );
  assert.equal(recipe.url, "manual-cookbook.html#convert-a-time");
  assert.match(recipe.text, /secondOfWeek/);
});
