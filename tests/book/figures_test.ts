import { buildSite } from "../../lib/book/build.ts";
import { findNotebook } from "../../lib/notebook/catalog.ts";
import { assert, projectPath } from "../support/mod.ts";
import { CHROMIUM, downloaded, openBook, settled } from "./browser.ts";

let book;

Deno.test.beforeAll(async () => {
  if (!CHROMIUM) return;
  book = await openBook(await buildSite([findNotebook(projectPath("tests/book/moving.ts"))]));
});
Deno.test.afterAll(() => book?.close());

function inTab(name, work, options) {
  Deno.test(
    { name, ignore: !CHROMIUM, sanitizeOps: false, sanitizeResources: false },
    async (t) => {
      const { page, faults } = await book.visit("moving.html", options);
      const figures = [0, 1, 2, 3].map((k) => page.locator(".explore").nth(k));
      try {
        await work(page, figures, t);
        assert.deepEqual(faults, []);
      } finally {
        await page.close();
      }
    },
  );
}

const says = (figure, text) => figure.getByText(text).first().waitFor();

/** The point at these shares of an element's width and height, once it is in the middle of the window. */
async function within(element, across = 0.5, down = 0.5) {
  await element.evaluate((node) => node.scrollIntoView({ block: "center" }));
  const { x, y, width, height } = await element.boundingBox();
  return [x + across * width, y + down * height];
}

inTab("figures follow their controls", async (page, [orbit, scene, sky, series], t) => {
  const { mouse } = page, eccentricity = orbit.getByRole("slider", { name: "Eccentricity" });

  await t.step(
    "the first drag moves a saved figure before release, and nothing jumps",
    async () => {
      await says(orbit, "b = 0.800");
      assert.ok(!book.served.some(({ pathname }) => pathname.includes("runner")));
      await mouse.move(...await within(eccentricity, 0.66));
      const layout = () => Promise.all([eccentricity.boundingBox(), scene.boundingBox()]);
      const before = await layout();
      await mouse.down();
      await mouse.move(...await within(eccentricity, -0.1), { steps: 5 });
      await says(orbit, "b = 1.000");
      await mouse.move(...await within(eccentricity, 0.5), { steps: 20 });
      await says(orbit, "b = 0.893");
      await says(orbit, "at 0.55.");
      assert.deepEqual(await layout(), before);
      await mouse.up();
      assert.equal(await page.locator("#status").getAttribute("data-state"), "saved");
    },
  );

  await t.step("an error shows under the figure, and goes", async () => {
    await eccentricity.press("End");
    await says(orbit.getByRole("status"), /^Error: Too flat \(line \d+\)$/);
    await eccentricity.press("ArrowLeft");
    await says(orbit, "at 0.11.");
    assert.equal(await orbit.getByText("Too flat").count(), 0);
  });

  await t.step("a switch, a menu and a play button; saving gives what is shown", async () => {
    await orbit.getByRole("switch", { name: "Show the circle" }).press("Space");
    await orbit.getByRole("combobox", { name: "Colour" }).selectOption("pink");
    await orbit.locator("text[fill='#cc79a7']").waitFor();
    await orbit.getByText("Save figure").click();
    for (const width of ["", "85mm"]) {
      await orbit.getByLabel("Width").fill(width);
      const { name, text } = await downloaded(page, orbit.getByRole("button", { name: "SVG" }));
      assert.equal(name, "moving-orbit.svg");
      assert.ok(text.includes("b = 0.456") && !text.includes("Circle"));
      assert.equal(/viewBox="0 0 321 /.test(text), width === "85mm");
    }
    const place = await orbit.locator("path[transform*=rotate]").getAttribute("transform");
    await orbit.getByRole("button", { name: /^Play/ }).click();
    await orbit.locator(`path[transform*=rotate]:not([transform="${place}"])`).waitFor();
    await orbit.getByRole("button", { name: /^Pause/ }).click();
  });

  await t.step("a scene turns, and a satellite is dragged about the sky", async () => {
    const [x, y] = await within(scene.getByRole("img"));
    await mouse.move(x, y);
    await mouse.down();
    await mouse.move(x - 40, y + 20);
    await says(scene, "From 45, 30.");
    await mouse.up();
    await scene.getByRole("slider", { name: "View: tilt" }).press("ArrowUp");
    await says(scene, "From 45, 31.");

    const grip = sky.getByRole("slider", { name: "Satellite 1" }), from = await within(grip);
    const east = await sky.getByText("E", { exact: true }).boundingBox();
    await mouse.move(...from);
    await mouse.down();
    await mouse.move(east.x + 30, east.y + east.height / 2);
    await says(sky, /First at (89|90|91) 0\./);
    await mouse.up();
    await grip.press("Shift+ArrowLeft");
    await says(sky, /First at (89|90|91) [12]\d\./);
  });

  await t.step("tooltips give the data, of a saved chart and of a frame", async () => {
    const chart = series.getByRole("img");
    await chart.press("ArrowRight");
    await says(series, "drift GPS time: 2025-04-07 00:00 Error (m): 0.123456");
    await series.getByRole("slider").press("End");
    await series.and(page.locator("[data-frames]")).waitFor();
    await chart.press("ArrowRight");
    await says(series, "drift GPS time: 2025-04-07 00:05 Error (m): 10.1235");
  });

  await t.step("a setting follows a drag too, and the figure keeps its values", async () => {
    await page.locator("#run").click();
    await settled(page);
    const gain = page.locator("#settings [type=range]");
    await mouse.move(...await within(gain, 0.02));
    await mouse.down();
    await mouse.move(...await within(gain, 1.05), { steps: 10 });
    await says(orbit, /Gain 9, .* at 0\.11\./);
    await mouse.up();
    await orbit.getByRole("button", { name: "Start again" }).click();
    await says(orbit, "b = 0.800");
  });

  await t.step("a figure of edited code moves", async () => {
    const cell = page.locator(".cell").last();
    await cell.getByText("The figure's code").click();
    await cell.locator("pre").last().click();
    await cell.getByRole("textbox").first().fill(
      'explore({ at: { value: [1, 1], label: "Place" } }, ({ at }) =>' +
        "drawing({ x: [0, 4], y: [0, 2], marks: [draw.point(at, { label: `Here ${at}` })] }))",
    );
    await page.keyboard.press("Shift+Enter");
    await mouse.move(...await within(cell.getByRole("slider", { name: "Place" })));
    await mouse.down();
    await mouse.move(1400, 5);
    await says(cell, "Here 4,2");
    await mouse.up();
  });
});

inTab("on a phone, charts are drawn for its width and follow a finger", async (page, figures) => {
  const [, , sky, series] = figures, touch = await page.context().newCDPSession(page);
  const finger = (type, ...points) =>
    touch.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: points.map(([x, y]) => ({ x, y })),
    });
  await series.scrollIntoViewIfNeeded();
  await series.locator("svg[width='350']").waitFor();
  await sky.scrollIntoViewIfNeeded();
  await sky.locator("svg[width='350']").nth(1).waitFor();
  await page.waitForFunction(() =>
    document.querySelectorAll(".explore")[1].querySelector("svg[width='350']")
  );
  const [x, y] = await within(sky.getByRole("slider", { name: "Satellite 1" }));
  await finger("touchStart", [x, y]);
  await finger("touchMove", [x, y + 30]);
  await finger("touchMove", [x, y + 150]);
  await says(sky, /First at 180 \d+\./);
  await finger("touchEnd");
  assert.equal(await sky.locator("svg[width='350']").count(), 2);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
}, { viewport: { width: 375, height: 720 }, hasTouch: true });
