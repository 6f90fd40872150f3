import { Buffer } from "node:buffer";
import { join } from "node:path";
import { draftSite } from "../../lib/book/build.ts";
import { shownHtml } from "../../lib/book/outputs.ts";
import { simulateCed } from "../../lib/messages/mod.ts";
import { findNotebook, listNotebooks } from "../../lib/notebook/catalog.ts";
import { execute } from "../../lib/notebook/execute.ts";
import { questionsOf } from "../../lib/notebook/exercises/grade.ts";
import { exerciseCalls } from "../../lib/notebook/exercises/student_copy.ts";
import { SCRIPT } from "../notebook/last_values.ts";
import {
  assert,
  assertClose,
  orbitbook,
  parseRows,
  projectPath,
  withFolder,
} from "../support/mod.ts";
import { runNotebook } from "../support/notebooks.ts";
import { CHROMIUM, downloaded, openBook, settled } from "./browser.ts";

const FIXTURE = projectPath("tests/book/every_control.ts");
const PHONE = { viewport: { width: 375, height: 720 }, hasTouch: true };

const LESSONS = listNotebooks().filter(({ group }) => ["textbook", "labs"].includes(group)).map((
  { name },
) => name);

let site, book;

Deno.test.beforeAll(async () => {
  if (!CHROMIUM) return;
  site = await withFolder({ "last_values.ts": SCRIPT }, async (folder) => {
    const own = [FIXTURE, join(folder, "last_values.ts")].map(findNotebook);
    const { site, run } = await draftSite([...listNotebooks(), ...own]);
    // To save time the others get no outputs, and run when they are opened.
    await run(undefined, ["index", ...LESSONS, "almanac-accuracy", "single-point-positioning"]);
    return site;
  });
  book = await openBook(site);
});
Deno.test.afterAll(() => book?.close());

/** A test in a new tab, in which nothing may go wrong. */
function inTab(name, path, work, options) {
  Deno.test({ name, ignore: !CHROMIUM, sanitizeOps: false, sanitizeResources: false }, async () => {
    book.served.length = 0;
    const { page, faults } = await book.visit(path, options);
    try {
      await work(page);
      assert.deepEqual(faults, []);
      assert.deepEqual(
        book.served.filter(({ method, status }) => method !== "GET" || status !== 200),
        [],
      );
    } finally {
      await page.close();
    }
  });
}

async function finished(page) {
  const { state, text } = await settled(page);
  assert.equal(state, "done", text);
  return text;
}

async function type(field, text) {
  await field.fill(text);
  await field.press("Enter");
}

/** The rows of the result table that downloads under this name. */
async function resultRows(page, name) {
  const { text } = await downloaded(page, page.locator(`.csv[data-table="${name}"]`));
  return parseRows(text);
}

/** Chromium and Deno have different versions of V8, whose sines may differ in the last digit. */
function assertSameRows(actual, expected) {
  assert.ok(expected.length > 0);
  assert.equal(actual.length, expected.length);
  expected.forEach((row, k) => {
    for (const [column, value] of Object.entries(row)) {
      if (typeof value !== "number") assert.equal(actual[k][column], value);
      else assertClose(actual[k][column], value, 1e-7 * Math.abs(value) + 1e-6, column);
    }
  });
}

function drop(page, files) {
  const encoded = Object.entries(files).map(([name, bytes]) => [name, bytes.toBase64()]);
  return page.evaluate((encoded) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of encoded) {
      dataTransfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
    }
    const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
    document.querySelector("h1").dispatchEvent(event);
  }, encoded);
}

const sampleFile = (name) => Deno.readFileSync(projectPath(`data/sample/synthetic-${name}.gz`));

inTab(
  "every page loads, fits a phone, and has whole equations, labels and links",
  "index.html",
  async (page) => {
    const pages = [...site.keys()].filter((path) => /^[^/]+\.html$/.test(path));
    assert.ok(listNotebooks().every(({ name }) => pages.includes(`${name}.html`)));
    for (const path of pages) {
      await page.goto(book.base + path);
      const { links, ...found } = await page.evaluate(() => {
        const all = (selector) => [...document.querySelectorAll(selector)];
        return {
          titles: all("h1").length,
          scriptRan: !document.querySelector("#needs-script") &&
            !!document.querySelector("#theme").ariaLabel,
          overflow: document.documentElement.scrollWidth - innerWidth,
          badEquations: all(".katex-error").map(({ title }) => title),
          unlabelled: all("input, select").filter((field) =>
            !field.labels.length && !field.ariaLabel
          ).length,
          links: all("a:not([href^='http'], [href^='#'])").map((link) => link.getAttribute("href")),
        };
      });
      assert.deepEqual(
        { path, ...found, deadLinks: links.filter((link) => !site.has(link.split("#")[0])) },
        {
          path,
          titles: 1,
          scriptRan: true,
          overflow: 0,
          badEquations: [],
          unlabelled: 0,
          deadLinks: [],
        },
      );
    }
  },
  PHONE,
);

/** The cells of the page's tables, how many outputs it has, and the words of the bar on where they come from. */
const tablesShown = (page) =>
  page.evaluate(() => ({
    source: /from (.+?)(, in [\d.]+ s)?\.$/.exec(document.querySelector("#status p").innerText)[1],
    cells: Array.from(document.querySelectorAll(".outputs td"), (cell) => cell.textContent),
    outputs: document.querySelectorAll(".outputs .output").length,
  }));

/** The stub of each exercise that asks for a function, and the notebook's own solution in its place. */
const solvedStubs = ({ cells }) =>
  cells.flatMap(({ kind, source }, k) =>
    (kind === "code" ? exerciseCalls(source) : []).filter(({ fields }) => fields.has("inputs"))
      .map(({ fields }) => {
        const [name, solution] = ["answer", "expected"].map((key) => fields.get(key).value)
          .map(({ start, end }) => source.slice(start, end));
        return { stub: `#cell-${k - 1}`, code: `const ${name} = ${solution};` };
      })
  );

inTab(
  "every lesson runs live to its saved outputs, and takes the command line's answers",
  "index.html",
  async (page) => {
    for (const name of LESSONS) {
      await page.goto(`${book.base}${name}.html`);
      const notebook = findNotebook(name), saved = await tablesShown(page);
      const questions = await questionsOf(notebook),
        typed = questions.filter(({ calls }) => !calls);
      const assertRight = async (count) =>
        assert.equal(await page.locator("[data-verdict=right]").count(), count, name);
      for (const { name, expected, unit = "" } of typed) {
        await type(
          page.getByLabel(name, { exact: true }),
          `${[expected].flat().join("; ")} ${unit}`,
        );
      }
      await assertRight(typed.length);
      const run = async () => {
        await page.locator("#run").click();
        await finished(page);
      };
      const runsAsSaved = async () => {
        await run();
        const live = await tablesShown(page);
        // Rounding errors, where a table shows them, differ between versions of V8.
        const cells = live.cells.map((text, k) =>
          Math.abs(text - saved.cells[k]) < 1e-6 ? saved.cells[k] : text
        );
        assert.deepEqual({ name, ...live, cells }, { name, ...saved });
        assert.ok(saved.outputs > questions.length, name);
      };
      // A lab shows more once its functions are written.
      const isLab = notebook.group === "labs";
      if (isLab) await runsAsSaved();
      for (const { stub, code } of solvedStubs(notebook)) {
        await page.locator(`${stub} .source pre`).last().click();
        await page.locator(stub).getByRole("textbox").press("ControlOrMeta+a");
        await page.keyboard.insertText(code);
      }
      await (isLab ? run() : runsAsSaved());
      await assertRight(questions.length);
    }
  },
);

inTab(
  "a printed page has its text and its data's credit, and no controls",
  "02-time.html",
  async (page) => {
    await page.emulateMedia({ media: "print" });
    const printed = await page.locator("body").innerText();
    assert.match(printed, /What time is it[^]*The data of this page/);
    assert.doesNotMatch(printed, /Skip to the text|Download CSV|Save figure/);
  },
);

inTab(
  "a control changes the result to what the command line gives",
  "single-point-positioning.html",
  async (page) => {
    await page.getByRole("button", { name: "Run", exact: true }).click();
    await finished(page);
    const before = await resultRows(page, "solution");
    await type(page.locator("#set-maskDeg"), "25");
    await finished(page);
    const after = await resultRows(page, "solution");
    assert.notDeepEqual(after, before);
    assert.ok(page.url().endsWith(".html?maskDeg=25"));
    assert.equal(await page.locator(".stale").count(), 0);
    await withFolder({}, async (out) => {
      const name = "single-point-positioning";
      await orbitbook(["run", name, "--set", "maskDeg=25", "--out", out]);
      assertSameRows(after, parseRows(Deno.readTextFileSync(join(out, name, "solution.csv"))));
    });
    // The second run used what the first had fetched and parsed.
    const fetched = book.served.map(({ pathname }) => pathname).filter((path) =>
      /\/data\/|runner/.test(path)
    );
    assert.deepEqual(fetched, [...new Set(fetched)]);
  },
);

inTab(
  "dropped files take the place of the page's, and stay in the browser",
  "almanac-accuracy.html",
  async (page) => {
    const files = {
      "mine.alm.gz": sampleFile("almanac-gps.alm"),
      "mine.sp3.gz": sampleFile("orbits-2025-04-08.sp3"),
    };
    assert.match(await page.locator("#status p").innerText(), /^Saved outputs, from /);
    await drop(page, files);
    assert.match(await finished(page), /your files \(mine.alm.gz, mine.sp3.gz\)/);
    const daily = await resultRows(page, "daily");
    assert.deepEqual(daily.map(({ date }) => date), ["2025-04-08"]);
    assertSameRows(
      daily,
      (await withFolder(files, (folder) => runNotebook("almanac-accuracy", folder))).daily,
    );
    assert.ok(!book.served.some(({ pathname }) => pathname.includes("/data/")));

    await page.getByRole("button", { name: "Remove mine.sp3.gz" }).click();
    assert.match(
      (await settled(page)).text,
      /^The run on your files stopped: There is no SP3 orbit file in your files \(mine.alm.gz\)/,
    );
    await drop(page, { "synthetic-orbits.sp3.gz": files["mine.sp3.gz"] });
    assert.match(await finished(page), /from .*synthetic/);
    assert.equal((await resultRows(page, "daily"))[0].data, "synthetic");
  },
);

inTab(
  "a bad file, chosen by keyboard, gets the library's message in place",
  "almanac-accuracy.html",
  async (page) => {
    const { source } = await tablesShown(page);
    await page.getByLabel("Your own files").focus();
    const [chooser] = await Promise.all([
      page.waitForEvent("filechooser"),
      page.keyboard.press("Space"),
    ]);
    await chooser.setFiles({
      name: "<b>.sp3",
      mimeType: "text/plain",
      buffer: Buffer.from("<html>Log in</html>"),
    });
    const message = /<b>\.sp3 is a web page, perhaps an archive's login or error page/;
    assert.equal((await settled(page)).state, "failed");
    for (const place of [".cell .failure", "#file-list .problem", "#status p"]) {
      assert.match(await page.locator(place).innerText(), message);
    }
    const labels = await page.locator(".stale:has(.output)").evaluateAll((blocks) =>
      blocks.map((block) => getComputedStyle(block, "::after").content)
    );
    assert.deepEqual([...new Set(labels)], [
      `"Not up to date; from ${source}"`,
    ]);
  },
);

inTab(
  "a run shows progress, and can be cancelled or overtaken inside a cell",
  "every_control.html?endless=true",
  async (page) => {
    const counting = page.locator("#status", { hasText: "Counting for ever" });
    await counting.waitFor();
    assertClose(await page.locator("progress").evaluate(({ value }) => value), 1.5 / 5, 1e-9);
    const closed = new Promise((resolve) => page.workers()[0].on("close", resolve));
    await page.getByRole("button", { name: "Cancel" }).press("Enter");
    assert.equal((await settled(page)).state, "cancelled");
    await closed;
    await page.keyboard.press("Enter");
    await counting.waitFor();
    await page.getByLabel("Never finish").uncheck();
    await finished(page);
  },
);

inTab(
  "every kind of control reaches the notebook, and is kept in the address",
  "every_control.html",
  async (page) => {
    await finished(page);
    await page.getByRole("slider", { name: "Gain" }).press("ArrowRight");
    await page.waitForURL(/gain=2\.1/);
    await page.getByLabel("Change the sign").check();
    await page.getByLabel("Unit").selectOption("km");
    await page.getByLabel("E", { exact: true }).check();
    await type(page.locator("#set-points"), "1,10,20");
    await type(page.getByLabel("Note </script><b>"), "a&b=<i>");
    await finished(page);
    for (const opened of ["first", "again"]) {
      assert.deepEqual(
        await page.locator("#cell-1 td:last-child").allInnerTexts(),
        ["2.1", "true", "km", "G, E", "1, 10, 20", "a&b=<i>", "false", "0"],
        opened,
      );
      await page.goto(page.url());
      await finished(page);
    }
    assert.equal(await page.getByLabel("Unit").inputValue(), "km");
    // Two rows are shown, and all three are downloaded.
    assert.deepEqual((await resultRows(page, "parabola")).map(({ y }) => y), [-2.1, -210, -840]);

    await type(page.locator("#set-gain"), "11");
    assert.match(
      (await settled(page)).text,
      /stopped: gain cannot be "11": it must be a number, at least 0 and at most 10/,
    );
    await Promise.all([
      page.waitForEvent("load"),
      page.getByRole("button", { name: "Reset" }).click(),
    ]);
    assert.equal(await page.locator("#set-gain").inputValue(), "2");
  },
);

inTab(
  "charts give their values to the pointer and the keyboard",
  "every_control.html",
  async (page) => {
    await finished(page);
    const tip = page.locator(".tooltip:visible");
    const says = (text) => tip.getByText(text, { exact: true }).waitFor();
    await page.locator("circle").nth(1).hover();
    await says("parabola Across: 2 Up: 8");
    await page.mouse.move(0, 0);
    const bars = page.getByRole("img", { name: /^Bars/ });
    await bars.press("ArrowRight");
    await says("up 7.5");
    await bars.press("ArrowRight");
    await says("down -2.25");
  },
);

inTab(
  "an answer is read as typed, follows the settings, is kept and is handed in",
  "every_control.html",
  async (page) => {
    const box = page.getByLabel("Exercise 1"), said = page.locator(".exercise [role=status]");
    for (
      const [answer, verdict] of [
        ["20", "20 m is not right. That is ten, not its square."],
        ["<b>far</b>", 'Could not read "<b>far</b>". Give a number, in m.'],
        ["0,2 km", "Correct."],
      ]
    ) {
      await type(box, answer);
      assert.equal(await said.innerText(), verdict);
    }
    await page.reload();
    assert.deepEqual([await box.inputValue(), await said.innerText()], ["0,2 km", "Correct."]);
    await type(page.locator("#set-gain"), "3");
    await finished(page);
    assert.equal(await said.innerText(), "200 m is not right.");
    await type(box, "3 * 10^2");
    await page.getByLabel("Your name").fill("Student 1");
    const file = await downloaded(page, page.getByRole("button", { name: "Save my answers" }));
    const { stdout } = await withFolder(
      { [file.name]: file.text },
      (cwd) => orbitbook(["grade", FIXTURE, "."], { cwd }),
    );
    assert.equal(stdout.split("\n")[1], "Student 1,1,1,1,every_control-Student-1.json,");
  },
);

inTab("a saved table downloads as it is shown", "almanac-accuracy.html", async (page) => {
  const output = page.locator(".output:has(.csv)").first();
  const { text } = await downloaded(page, output.locator(".csv"));
  assert.equal(text.split("\n")[0], (await output.locator("th").allInnerTexts()).join());
  assert.equal(text.trim().split("\n").length, await output.locator("tr").count());
  const markdown = await downloaded(page, output.getByRole("button", { name: "Markdown" }));
  assert.equal(markdown.text.match(/^\|/gm).length, await output.locator("tr").count() + 1);
});

inTab("a saved chart downloads as SVG, PNG and PDF", "almanac-accuracy.html", async (page) => {
  const form = page.locator(".figure").first(), save = (name) => form.getByRole("button", { name });
  await form.getByText("Save figure").click();
  assert.ok(!book.served.some(({ pathname }) => pathname.includes("/figures/")));
  await form.getByLabel("Width").fill("wide");
  await save("SVG").click();
  await form.getByText(/Not saved.*85mm/).waitFor();
  await form.getByLabel("Width").fill("120mm");
  const { name, text } = await downloaded(page, save("SVG"));
  assert.match(name, /^almanac-accuracy-[a-z\d-]+\.svg$/);
  assert.match(text, /^<svg[^>]* width="120mm"[^>]* viewBox="0 0 720 /);
  await form.getByText(/its text is scaled/).waitFor();
  assert.match((await downloaded(page, save("PNG"))).text, /^.PNG[^]*pHYs/);
  assert.match((await downloaded(page, save("PDF"))).text, /^%PDF[^]*Arimo-Regular[^]*%%EOF/);
});

inTab(
  "a live chart is drawn anew for its width, and a live table is typeset whole",
  "every_control.html",
  async (page) => {
    await finished(page);
    const form = page.locator(".figure").first();
    await form.getByText("Save figure").click();
    await form.getByLabel("Width").fill("3in");
    await form.getByLabel("Title").uncheck();
    const { name, text } = await downloaded(page, form.getByRole("button", { name: "SVG" }));
    assert.equal(name, "every_control-points.svg");
    assert.match(text, /viewBox="0 26 288 /);
    assert.doesNotMatch(text, /Points<\/text>/);
    const table = page.locator('.output:has([data-table="parabola"])'),
      rows = await resultRows(page, "parabola");
    const latex = await downloaded(page, table.getByRole("button", { name: "LaTeX" }));
    assert.ok(rows.length > await table.locator("tbody tr").count());
    assert.equal(latex.text.match(/\\\\$/gm).length, rows.length + 1);
  },
);

inTab(
  "the library's own workers start inside the page's",
  "every_control.html?workers=2",
  async (page) => {
    await finished(page);
    const [{ seconds }] = await simulateCed([{ scheme: "legacy", cn0: 45, trials: 150 }]);
    assert.deepEqual((await resultRows(page, "trials")).map((row) => row.seconds), [...seconds]);
  },
);

/** Presses Tab until it has gone round, and lists what can be used but never had the focus. */
async function missedByTab(page) {
  const count = await page.evaluate(() => {
    const usable = "a, button:enabled, input, select, summary, .chart";
    const scrolls = (element) =>
      element.scrollWidth > element.clientWidth + 1 &&
      getComputedStyle(element).overflowX === "auto";
    globalThis.missed = new Set(
      [...document.querySelectorAll("body *")].filter((element) =>
        element.checkVisibility() && (element.matches(usable) || scrolls(element))
      ),
    );
    document.addEventListener("focusin", ({ target }) => missed.delete(target));
    return missed.size;
  });
  assert.ok(count > 20);
  for (let k = 0; k < count + 10; k++) await page.keyboard.press("Tab");
  return page.evaluate(() => [...missed].map((element) => element.outerHTML.slice(0, 100)));
}

inTab("the keyboard reaches everything", "almanac-accuracy.html", async (page) => {
  assert.deepEqual(await missedByTab(page), []);
});

inTab(
  "on a phone the keyboard opens the drawers, and reaches everything",
  "almanac-accuracy.html",
  async (page) => {
    for (const [name, drawer] of [["Contents", "#contents"], ["Settings", "#settings"]]) {
      assert.ok(await page.locator(drawer).isHidden());
      await page.getByRole("button", { name }).press("Enter");
      await page.keyboard.press("Tab");
      assert.equal(await page.locator(`${drawer} :focus`).count(), 1);
      await page.keyboard.press("Escape");
      assert.ok(await page.locator(drawer).isHidden());
    }
    await page.getByRole("button", { name: "Settings" }).press("Enter");
    assert.deepEqual(await missedByTab(page), []);
  },
  PHONE,
);

inTab("the search finds prose, the manual and the API, by keyboard", "index.html", async (page) => {
  for (
    const [words, target] of [["quokka", "every_control.html"], [
      "convert a time cookbook",
      "manual-cookbook.html#convert-a-time",
    ], [
      "eccentricAnomaly",
      "api-orbit.html#eccentricAnomaly",
    ]]
  ) {
    await page.keyboard.press("/");
    await page.getByRole("searchbox").fill(words);
    await page.locator(`#search li:first-child a[href="${target}"]`).waitFor();
    await page.keyboard.press("Enter");
    await page.waitForURL((url) => url.href.startsWith(book.base + target.split("#")[0]));
  }
  assert.match(
    await page.locator("#eccentricAnomaly + pre").innerText(),
    /^function eccentricAnomaly\([^{]*\): number$/,
  );
});

inTab(
  "the theme follows the system until it is chosen, in charts too",
  "almanac-accuracy.html",
  async (page) => {
    const colours = () =>
      page.evaluate(() => [
        getComputedStyle(document.body).backgroundColor,
        getComputedStyle(document.querySelector(".orbitbook-chart > rect")).fill,
      ]);
    assert.deepEqual(await colours(), ["rgb(13, 17, 23)", "rgb(22, 27, 34)"]);
    await page.getByRole("button", { name: "Light theme" }).click();
    await page.reload();
    assert.deepEqual(await colours(), ["rgb(255, 255, 255)", "rgb(255, 255, 255)"]);
  },
  { colorScheme: "dark" },
);

inTab("last values are shown as the runner shows them", "last_values.html", async (page) => {
  await finished(page);
  const { outputs } = await withFolder(
    { "cells.ts": SCRIPT },
    (folder) => execute(findNotebook(join(folder, "cells.ts"))),
  );
  const { inPage, fromRunner } = await page.evaluate((cells) => {
    const text = (block) =>
      Array.from(
        block.querySelectorAll("pre, p:not([role]), th, td, text"),
        (part) => part.textContent,
      );
    return {
      inPage: Array.from(document.querySelectorAll(".cell .outputs"), text),
      fromRunner: cells.map((html) => text(new DOMParser().parseFromString(html, "text/html"))),
    };
  }, outputs.map((shown) => shown.map((output) => shownHtml(output, "run")).join("")));
  assert.deepEqual(inPage, fromRunner);
});
