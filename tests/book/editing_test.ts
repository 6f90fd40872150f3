import { join } from "node:path";
import { buildSite } from "../../lib/book/build.ts";
import { Random } from "../../lib/math/mod.ts";
import { findNotebook } from "../../lib/notebook/catalog.ts";
import {
  assert,
  assertClose,
  orbitbook,
  parseRows,
  projectPath,
  withFolder,
} from "../support/mod.ts";
import { CHROMIUM, downloaded, openBook, settled } from "./browser.ts";

let book;

Deno.test.beforeAll(async () => {
  if (!CHROMIUM) return;
  const files = {
    "local.ts": '// %%\nimport { seven } from "./seven.ts";\nseven * 6;\n',
    "seven.ts": "export const seven: number = 7;",
  };
  book = await openBook(
    await withFolder(
      files,
      (folder) =>
        buildSite(
          [projectPath("tests/book/workbench.ts"), join(folder, "local.ts")].map(findNotebook),
        ),
    ),
  );
});
Deno.test.afterAll(() => book?.close());

/** A test with storage of its own. `work` gets a tab, and a function that opens another. */
function onPage(name, work, options) {
  Deno.test({ name, ignore: !CHROMIUM, sanitizeOps: false, sanitizeResources: false }, async () => {
    const context = await book.browser.newContext({
      viewport: { width: 1440, height: 900 },
      ...options,
    });
    const faults = [];
    context.setDefaultTimeout(180_000);
    context.on("weberror", (fault) => faults.push(String(fault.error())));
    const open = async (address = `${book.base}workbench.html`) => {
      const page = await context.newPage();
      await page.goto(address);
      return page;
    };
    try {
      await work(await open(), open);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

const cell = (page, index) => page.locator(`#cell-${index}`);
const shown = (within) => within.locator(".outputs").innerText();
const editor = (within) => within.locator(".editor").getByRole("textbox");
const press = (within, name) => within.getByRole("button", { name, exact: true }).click();

async function write(within, text) {
  if (await editor(within).count() === 0) await within.locator(".source pre").last().click();
  await editor(within).press("ControlOrMeta+a");
  await within.page().keyboard.insertText(text);
}

async function run(within, text, expected = "done") {
  if (text) await write(within, text);
  await editor(within).press("Shift+Enter");
  const status = await settled(within.page());
  assert.equal(status.state, expected, status.text);
}

onPage("a page is readable without its scripts", async (page) => {
  assert.match(await cell(page, 2).innerText(), /function placeAt/);
  assert.match(await shown(cell(page, 4)), /6378237/);
}, { javaScriptEnabled: false });

onPage("an edit gives what the command line gives for the downloaded notebook", async (page) => {
  const scripts = () =>
    page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name).join());
  assert.doesNotMatch(await scripts(), /code_editor|runner/);
  await run(
    cell(page, 4),
    `import { norm } from "orbitbook";
const [x, y, z]: readonly number[] = placeAt(90);
result("place", [{ z, distance: norm([x, y, z]) }]);`,
  );
  const [row] = parseRows((await downloaded(page, page.locator("[data-table=place]"))).text);
  // WGS 84's polar radius, and the height.
  assertClose(row.z, 6_356_752.3142 + 100, 1e-4);
  assert.match(await shown(cell(page, 5)), /Warning\. The equator disagrees/);
  for (const name of ["workbench.ts", "workbench.ipynb"]) {
    const { text } = await downloaded(page, page.getByRole("link", { name }).first());
    await withFolder({ [name]: text }, async (folder) => {
      const { code, stderr } = await orbitbook([
        "run",
        join(folder, name),
        "--out",
        join(folder, "out"),
      ]);
      assert.equal(code, 0, stderr);
      const [theirs] = parseRows(Deno.readTextFileSync(join(folder, "out/workbench/place.csv")));
      for (const column of ["z", "distance"]) assertClose(theirs[column], row[column], 1e-6);
    });
  }
});

onPage("an error shows under its cell at its line, and a loop can be cancelled", async (page) => {
  const place = cell(page, 4);
  for (
    const [code, message] of [
      ["const x = 1;\nconst z = (2 +;", /^SyntaxError: Unexpected token\s+Line 2: const z/],
      ["const x = 1;\n\nnorm([x]);", /Add: import { norm } from "orbitbook";\s+Line 3: norm/],
      ['\nimport { nrom } from "orbitbook";\nnrom();', /has no nrom\.\s+Line 2:/],
      ['import pad from "npm:pad";\npad();', /npm:pad cannot be imported here[^]*Line 1:/],
      [
        "heights.pop();\nheights.push('high');\nplaceAt(0);",
        /Line 3: placeAt[^]*line 2 of another cell: return Site/,
      ],
    ]
  ) {
    await run(place, code, "failed");
    assert.match(await place.locator(".failure").innerText(), message);
    assert.equal(await place.locator(".fault").count(), 1);
  }
  await write(place, "while (true);");
  await press(place, "Run cell");
  await page.locator("#cell-2 .outputs:not(.stale)").waitFor({ state: "attached" });
  const closed = new Promise((resolve) => page.workers()[0].on("close", resolve));
  await press(page, "Cancel");
  await closed;
  await press(place, "Restore");
  assert.equal((await settled(page)).state, "done");
  assert.match(await shown(place), /6378237/);
  assert.equal(await page.locator(".failure, .stale").count(), 0);
  await press(page, "Undo");
  assert.equal(await editor(place).innerText(), "while (true);");
});

onPage(
  "earlier cells keep their state only where running them again would give the same",
  async (page) => {
    const last = cell(page, 5), first = cell(page, 1);
    await run(last, "x");
    for (
      const [code, value, kept] of [
        ["placeAt(0)[0] - x + heights.length", "1", true],
        ["heights.push(5)", "2", false],
        [
          "Math.round(1e6 * random.uniform())",
          String(Math.round(1e6 * new Random(1).uniform())),
          false,
        ],
        ["const heights = [7];\nplaceAt(0)[0] - 6378137", "7", true],
        ["const z = 3;\nz", "3", true],
        ["z", "0", true],
      ]
    ) {
      await run(last, code);
      const before = await shown(first);
      await run(last);
      assert.deepEqual([code, await shown(last), await shown(first) === before], [
        code,
        value,
        kept,
      ]);
    }
  },
);

onPage(
  "cells are added, deleted and edited by keyboard, and outlast a reload and a second tab",
  async (page, open) => {
    await cell(page, 2).getByRole("button", { name: "Edit code" }).press("Enter");
    await cell(page, 2).locator(".cm-content:focus").waitFor();
    await cell(page, 2).getByRole("button", { name: "Add text" }).press("Enter");
    const text = page.locator(".prose[id^=own]"), code = page.locator(".cell[id^=own]");
    await editor(text).pressSequentially("**Half** is $1/2$");
    await page.keyboard.press("Shift+Enter");
    await text.hover();
    await press(text, "Add code");
    await editor(code).pressSequentially(
      'const { n } = parameters({ n: { value: 8, label: "Count" } }); n / 2',
    );
    await cell(page, 5).hover();
    await press(cell(page, 5), "Delete");
    const other = await open();
    await write(cell(other, 4), "'other tab'");
    await cell(page, 4).getByText("'other tab'").waitFor();
    await page.reload();
    assert.match((await settled(page)).text, /^Live outputs of edited code/);
    assert.deepEqual([await shown(code), await shown(cell(page, 4))], ["4", "other tab"]);
    await text.locator("strong + .katex").waitFor();
    assert.match(await cell(page, 5).innerText(), /Deleted: check/);
    await page.getByLabel("Count").fill("6");
    await page.keyboard.press("Enter");
    await code.locator(".outputs", { hasText: "3" }).waitFor();
    await press(page, "Restore the page");
    await other.locator(".cell[id^=own]").waitFor({ state: "detached" });
    assert.equal(await page.evaluate(() => localStorage.length), 0);
  },
);

onPage("the library's names are completed, imported and explained", async (page) => {
  const last = cell(page, 5), list = page.getByRole("listbox");
  await run(last, "x");
  await write(last, "eccentricAnom");
  await list.getByText("eccentricAnomaly").first().waitFor();
  // CodeMirror ignores keys in a list's first moments.
  await page.waitForTimeout(200);
  await page.keyboard.press("Tab");
  assert.equal(
    await editor(last).innerText(),
    'import { eccentricAnomaly } from "orbitbook";\neccentricAnomaly',
  );
  await last.locator(".cm-line").last().hover({ position: { x: 30, y: 8 } });
  assert.match(await page.locator(".help").innerText(), /^function eccentricAnomaly\([^]*Kepler/);
  await write(last, "random.");
  await list.getByText("uniform").waitFor();
});

onPage("a link's edits run only when agreed to, and leave the reader's own", async (page, open) => {
  await write(cell(page, 5), "`shared ${2 + 2} <b>`");
  await press(page, "Copy a link");
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  await write(cell(page, 5), "'my own'");
  await page.close();
  page = await open(link);
  assert.match(await page.getByRole("dialog").innerText(), /`shared \$\{2 \+ 2\} <b>`/);
  await settled(page);
  await page.keyboard.press("Enter");
  assert.equal(await shown(cell(page, 5)), "my own");
  await page.waitForURL((url) => !url.hash);
  await page.goto(link);
  await press(page, "Run these edits");
  await cell(page, 5).getByText("shared 4 <b>").waitFor();
  await page.reload();
  await cell(page, 5).getByText("shared 4 <b>").waitFor();
  await press(page, "Back to mine");
  await cell(page, 5).locator(".outputs", { hasText: "my own" }).waitFor();
  await page.goto(link.slice(0, -20));
  await page.getByText("It may have been cut short").waitFor();
});

onPage("when storage is full the edit still runs, and the reader is told", async (page) => {
  await page.evaluate(() => {
    for (let size = 1 << 23, k = 0; size >= 1; size >>= 1) {
      try {
        localStorage.setItem(k++, "x".repeat(size));
      } catch { /* A smaller piece may fit. */ }
    }
  });
  await run(cell(page, 5), "6 * 7");
  assert.equal(await shown(cell(page, 5)), "42");
  const { text } = await downloaded(
    page,
    page.getByRole("button", { name: "Download the notebook" }),
  );
  assert.match(text, /6 \* 7/);
  await page.evaluate(() => localStorage.clear());
  await write(cell(page, 5), "6 * 8");
  assert.equal(await page.locator("#notices > div").count(), 0);
});

onPage(
  "edited code reaches no server and no storage, and its output runs no script",
  async (page) => {
    const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    let connections = 0;
    const listening = Array.fromAsync(
      listener,
      (connection) => (connections++, connection.close()),
    );
    const other = `http://127.0.0.1:${listener.addr.port}/`;
    try {
      await run(
        cell(page, 5),
        `const url = "${other}";
const ended = (target) => new Promise((open, fail) => Object.assign(target, { onopen: open, onmessage: open, onerror: fail }));
const tries = {
  fetch: () => fetch(url, { mode: "no-cors" }),
  site: () => fetch("${book.base}index.html", { mode: "no-cors" }),
  import: () => (0, eval)("(url) => import(url)")(url),
  scripts: () => importScripts(url),
  request() { const request = new XMLHttpRequest(); request.open("GET", url, false); request.send(); },
  socket: () => ended(new WebSocket(url.replace("http", "ws"))),
  events: () => ended(new EventSource(url)),
  font: () => new FontFace("f", \`url(\${url})\`).load(),
  async worker() {
    const code = \`fetch("\${url}", { mode: "no-cors" }).then(() => postMessage(true), () => postMessage(false))\`;
    const { data } = await ended(new Worker(URL.createObjectURL(new Blob([code]))));
    if (!data) throw new Error("refused");
  },
  database: () => indexedDB.open("d"),
  caches: () => caches.keys(),
  storage: () => localStorage.length,
};
const allowed = [];
for (const [name, attempt] of Object.entries(tries)) {
  try { await attempt(); allowed.push(name); } catch {}
}
display(\`allowed: [\${allowed}] from \${origin}, \${typeof crypto.subtle}\`);
const html = \`<div><b>kept</b><img src="\${url}" onerror="ran = 1"><script>ran = 1</script><iframe src="\${url}"></iframe>
<meta http-equiv="refresh" content="0;\${url}"><link rel="preconnect" href="\${url}"><form action="\${url}"><input></form>
<a href="javascript:ran = 1">link</a><svg onload="ran = 1"><style>b { background: url(\${url}) }</style></svg>\`;
({ [Symbol.for("Jupyter.display")]: () => ({ "text/html": html }) });`,
      );
      const outputs = cell(page, 5).locator(".outputs");
      assert.match(await outputs.innerText(), /^allowed: \[\] from null, object\s+kept/);
      assert.doesNotMatch(await outputs.innerHTML(), /ran = 1|<(iframe|meta|link|form|input)/);
      assert.equal(connections, 0);
      // The listener would have noticed.
      await fetch(other).catch(() => {});
      assert.ok(connections > 0);
    } finally {
      listener.close();
      await listening;
    }
  },
);

onPage(
  "the blank page reads dropped files, and a notebook's own modules are in the book",
  async (page) => {
    await page.goto(`${book.base}blank-page.html`);
    await page.getByLabel("Your own files").setInputFiles(
      projectPath("data/sample/synthetic-almanac-gps.alm.gz"),
    );
    await run(cell(page, 2), "data.contents.map(({ name }) => name).join()");
    assert.equal(await shown(cell(page, 2)), "synthetic-almanac-gps.alm.gz");
    // What a cell does to a parsed file does not reach the next run.
    for (const code of ['data.files("yuma")[0].entries.splice(0, 30).length', undefined]) {
      await run(cell(page, 2), code);
      assert.equal(await shown(cell(page, 2)), "30");
    }
    await page.goto(`${book.base}local.html?run-live=1`);
    assert.equal((await settled(page)).state, "done");
    assert.equal(await shown(cell(page, 0)), "42");
  },
);
