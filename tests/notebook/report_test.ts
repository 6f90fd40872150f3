import { join } from "node:path";
import { DOMParser } from "linkedom";
import { findNotebook } from "../../lib/notebook/catalog.ts";
import { execute } from "../../lib/notebook/execute.ts";
import { toHtml } from "../../lib/notebook/report/report.ts";
import { CHROMIUM, openBook } from "../book/browser.ts";
import { assert, withFolder } from "../support/mod.ts";

const script = ({ chart = "", text = "", data = "" } = {}) =>
  `// %% [markdown]
// # Is it so?
//
// The question.

// %%
import { atMost, chart, claim, display, md, parameters, Plot, result, studyData, verdicts, warn } from "orbitbook";
parameters({ size: { value: 1, label: "Size" } });
${data}
const dots = (title) => chart({ title, marks: [Plot.dot([[1, 1], [2, 4]], { clip: true })] });

// %% [markdown]
// ## Method
// ## Method

// %%
display(dots("Sketch"), { fromData: false });
display(dots("First"));
display(dots("Second"), { ${chart} });
display(Array.from({ length: 30 }, (_, row) => ({ row })), { caption: "Long" });
result("main", [{ x: 1 }], { caption: "Main", key: true });
result("aside", [{ x: 2 }], { caption: "Aside" });
display(verdicts([1, 3, null].map((x) => claim("Small", x, atMost(2)))), { caption: "Claims" });
display(md\`It is so.\`, { ${text} });
warn("Mind the gap.");
`;

const reportOf = (source, options) =>
  withFolder(
    { "trial.ts": source },
    async (folder) => toHtml(await execute(findNotebook(join(folder, "trial.ts")), options)),
  );

function reader(html) {
  const document = new DOMParser().parseFromString(html, "text/html");
  return (selector, read = (element) => element.textContent.trim()) =>
    [...document.querySelectorAll(selector)].map(read);
}

Deno.test("a report opens with the question, the verdicts, the first chart of data and the key tables", async () => {
  const all = reader(await reportOf(script()));
  assert.deepEqual(all("main > *", ({ localName }) => localName).slice(0, 4), [
    "h1",
    "p",
    "section",
    "nav",
  ]);
  assert.deepEqual(all(".tally"), [
    "Of 3 published claims: 1 reproduced; 1 not reproduced; 1 not testable on this data.",
  ]);
  assert.deepEqual(all(".findings .wide svg > title"), ["First"]);
  assert.deepEqual(all(".findings b"), ["Claims", "Main"]);
  assert.deepEqual(all("nav a"), ["Findings", "Method", "Method", "To repeat this run"]);
  const ids = all("[id]", ({ id }) => id),
    links = all("a[href]", (a) => a.getAttribute("href").slice(1));
  assert.equal(new Set(ids).size, ids.length);
  assert.ok(links.includes("warning") && links.every((id) => ids.includes(id)));
});

Deno.test("a notebook names its own lead chart and findings", async () => {
  const all = reader(await reportOf(script({ chart: "lead: true", text: "lead: true" })));
  assert.deepEqual(all(".findings .wide svg > title"), ["Second"]);
  assert.deepEqual(all(".findings .output p"), ["It is so."]);
});

Deno.test("on synthetic data the findings say once that there is no verdict", async () => {
  const data = `await studyData({ dataset: "day-2023-001", needs: [], systems: [] });`;
  const [findings] = reader(await reportOf(script({ data }), { request: { data: "sample" } }))(
    ".findings",
  );
  assert.match(findings, /no verdict on the 3 published claims/);
  assert.doesNotMatch(findings, /none: synthetic/);
});

Deno.test("a notebook with no text and nothing to find still has a title and its outputs", async () => {
  const all = reader(await reportOf(`console.log("Hello");`));
  assert.deepEqual([all("h1"), all(".findings"), all(".output")], [["trial"], [], ["Hello"]]);
});

Deno.test({
  name: "without scripts, a report folds and unfolds, prints whole tables and fits a phone",
  ignore: !CHROMIUM,
  sanitizeOps: false,
  sanitizeResources: false,
}, async () => {
  const book = await openBook(new Map([["report.html", await reportOf(script())]]));
  try {
    const { page, faults } = await book.visit("report.html", { javaScriptEnabled: false });
    const showing = (selector) => page.locator(selector).filter({ visible: true }).count();
    const lead = () => page.locator(".findings svg").filter({ visible: true }).boundingBox();
    const { y, height } = await lead();
    assert.ok(y + height < 900);
    assert.deepEqual([await showing(".long tbody tr"), await showing(".code pre")], [10, 1]);
    await page.emulateMedia({ media: "print" });
    assert.deepEqual([await showing(".long tbody tr"), await showing("label, summary")], [30, 0]);
    await page.emulateMedia({ media: "screen" });
    await page.getByLabel("Show 20 more rows").check();
    await page.getByLabel("Show code").uncheck();
    assert.deepEqual([await showing(".long tbody tr"), await showing(".code")], [30, 0]);

    await page.setViewportSize({ width: 390, height: 800 });
    const tick = page.locator(".findings svg text").filter({ visible: true }).last();
    assert.ok((await lead()).width <= 390 && (await tick.boundingBox()).height >= 10);
    assert.deepEqual([faults, book.served.map(({ pathname }) => pathname)], [[], [
      "/some/course/report.html",
    ]]);
  } finally {
    await book.close();
  }
});
