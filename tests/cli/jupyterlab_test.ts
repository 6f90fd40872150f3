import { join } from "node:path";
import { writeAtomically } from "../../lib/datasets/cache.ts";
import { CHROMIUM, launchChromium } from "../book/browser.ts";
import { installed, JUPYTER_PATH, readJson, sourcesOf } from "../support/jupyter.ts";
import { assert, orbitbook, projectPath, withFolder } from "../support/mod.ts";

const PATIENCE = 180_000;
const CHART = 'Plot.plot({ marks: [Plot.dot([[1, 2], [3, 5]])], y: { label: "Height (m)" } })';
const TABLE = 'aq.table({ sat: ["G07", "E21"], rms: [1.25, 0.5] })';

const OFFLINE = [
  "--LabApp.news_url=None",
  "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
  "--LabApp.extension_manager=readonly",
];
const QUIET = {
  "apputils-extension/notification": { fetchNews: "false", checkForUpdates: false },
  "extensionmanager-extension/plugin": { enabled: false },
};

/** Runs `work` with the address of `orbitbook lab` on `cwd`, whose settings stay in `home`. */
async function withLab(cwd, home, work) {
  const folders = ["JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"];
  for (const [plugin, settings] of Object.entries(QUIET)) {
    const path = join(home, "JUPYTER_CONFIG_DIR/lab/user-settings/@jupyterlab", plugin);
    writeAtomically(`${path}.jupyterlab-settings`, JSON.stringify(settings));
  }
  const lab = new Deno.Command(Deno.execPath(), {
    args: [
      ...["run", "-A", "-q", projectPath("lib/cli/main.ts"), "lab", ...OFFLINE],
      ...["--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"],
    ],
    cwd,
    env: {
      ...Object.fromEntries(folders.map((name) => [name, join(home, name)])),
      PATH: JUPYTER_PATH,
      INIT_CWD: cwd,
      ORBITBOOK_DATA: "",
      ORBITBOOK_CACHE: join(home, "cache"),
    },
    stdin: "null",
    stdout: "null",
    stderr: "piped",
  }).spawn();
  const address = Promise.withResolvers();
  const logged = (async () => {
    let log = "";
    for await (const text of lab.stderr.pipeThrough(new TextDecoderStream())) {
      const found = /(http:\/\/127\.0\.0\.1:[1-9]\d*)\/lab\?(token=\w+)\s/.exec(log += text);
      if (found) address.resolve((path) => `${found[1]}/lab/tree/${path}?${found[2]}`);
    }
    address.reject(new Error(log));
  })();
  const addressOf = await address.promise;
  try {
    await work(addressOf);
  } finally {
    lab.kill();
    await Promise.all([lab.status, logged]);
  }
}

async function until(holds) {
  for (const end = Date.now() + PATIENCE; !await holds();) {
    assert.ok(Date.now() < end, `Never: ${holds}`);
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
}

Deno.test("cells added in JupyterLab show there, and reach the script and the report", {
  ignore: !CHROMIUM || !installed("jupyter-lab"),
}, () =>
  withFolder({}, async (home) => {
    const cwd = join(home, "my work"), text = (name) => Deno.readTextFileSync(join(cwd, name));
    await orbitbook(["new", join(cwd, "mine")]);
    Deno.removeSync(join(cwd, "deno.json"));
    const sync = async () => {
      const { code, stdout, stderr } = await orbitbook(["sync", "mine.ipynb"], { cwd });
      assert.equal(code, 0, stderr);
      return stdout;
    };

    await withLab(cwd, home, async (addressOf) => {
      await using browser = await launchChromium();
      const page = await browser.newPage({ viewport: { width: 1280, height: 1000 } });
      const address = addressOf("mine.ipynb"), outside = [];
      page.setDefaultTimeout(PATIENCE);
      await page.route((url) => url.origin !== new URL(address).origin, (route) => {
        outside.push(route.request().url());
        return route.abort();
      });
      await page.goto(address);
      await page.waitForFunction(() =>
        globalThis.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === "idle"
      );
      const command = (id) => page.evaluate((id) => void jupyterapp.commands.execute(id), id);

      /** Types a last cell, runs it, and gives its output area. */
      async function add(source) {
        const count = await page.evaluate(async () => {
          const { content } = jupyterapp.shell.currentWidget;
          content.activeCellIndex = content.widgets.length - 1;
          await jupyterapp.commands.execute("notebook:insert-cell-below");
          return content.widgets.length;
        });
        const cell = page.locator(`.jp-Cell[data-windowed-list-index="${count - 1}"]`);
        await cell.getByRole("textbox").fill(source);
        await cell.getByRole("textbox").press("Control+Enter");
        await cell.locator(".jp-InputPrompt").getByText(/\[\d+\]/).waitFor();
        return cell.locator(".jp-OutputArea");
      }
      async function save(source) {
        await command("docmanager:save");
        await until(() => text("mine.ipynb").includes(JSON.stringify(source)));
        await page.waitForFunction(() => !jupyterapp.shell.currentWidget.context.model.dirty);
      }

      await add('import { aq, Plot } from "orbitbook";');
      const chart = (await add(CHART)).locator("img, svg").first();
      await chart.waitFor();
      assert.ok((await chart.boundingBox()).width > 300);
      await save(CHART);
      assert.match(await sync(), /mine\.ts: 2 cells added/);

      // JupyterLab still holds the metadata that it loaded.
      const row = (await add(TABLE)).getByRole("cell", { name: "E21" });
      await row.evaluate((element) => element.scrollIntoView());
      await save(TABLE);
      assert.match(await sync(), /mine\.ts: 1 cell added/);
      assert.equal(await page.locator(".jp-Dialog").count(), 0);
      assert.deepEqual(outside, []);
    });

    assert.ok(text("mine.ts").endsWith(`// %%\n${CHART}\n\n// %%\n${TABLE}\n`));
    for (const file of ["mine.ts", "mine.ipynb"]) {
      const { code, stderr } = await orbitbook(["run", file, "--data", "sample"], { cwd });
      assert.equal(code, 0, stderr);
      const run = readJson(cwd, "out/mine.ipynb"), [chart, table] = run.cells.slice(-2);
      assert.deepEqual(sourcesOf(run).slice(-2), [CHART, TABLE]);
      assert.match(chart.outputs[0].data["image/svg+xml"], /Height \(m\)/);
      assert.match(table.outputs[0].data["text/html"], /E21/);
      assert.match(text("out/mine.html"), /<svg[^]*Height \(m\)[^]*<td[^>]*>E21/);
    }
  }));
