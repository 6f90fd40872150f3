// Drags each figure that moves, in the notebooks named or else in a page of every kind, and counts its frames.
import { buildSite } from "../../lib/book/build.ts";
import { findNotebook } from "../../lib/notebook/catalog.ts";
import { CHROMIUM, openBook } from "../book/browser.ts";
import { projectPath } from "../support/mod.ts";

if (!CHROMIUM) {
  console.log("The figures are not measured, because chromium is not on PATH.");
  Deno.exit(0);
}

const DRAG_MS = 2000, SCREENS = { desktop: 1440, phone: 375 };

const names = Deno.args.length > 0 ? Deno.args : [projectPath("tests/book/moving.ts")];
const notebooks = names.map(findNotebook), book = await openBook(await buildSite(notebooks));

/** Counts the screen's refreshes at which the figure is another than at the one before. */
function framesPerSecond(figure, ms) {
  return new Promise((resolve) => {
    let began, last, count = 0;
    requestAnimationFrame(function look(now) {
      if (began && figure.dataset.frames !== last) count++;
      [began, last] = [began ?? now, figure.dataset.frames];
      if (now - began < ms) requestAnimationFrame(look);
      else resolve(1000 * count / (now - began));
    });
  });
}

/** Drags its first point, its scene or its first slider to and fro, with the real pointer. */
async function drag({ mouse }, figure) {
  const handle = figure.locator(".grip, .turns, [type=range]").first();
  if (await handle.count() === 0) return "–";
  await handle.evaluate((node) => node.scrollIntoView({ block: "center" }));
  await figure.page().waitForTimeout(500);
  const { x, y, width, height } = await handle.boundingBox();
  let step = 0, waiting = 0;
  const moveUntil = async (promise) => {
    let going = true;
    promise.finally(() => going = false);
    // A mouse reports about once a refresh, and does not wait for the page.
    while (going) {
      // A page that has fallen behind gets no more, as a browser merges a mouse's reports.
      if (waiting < 2) {
        waiting++;
        mouse.move(x + width / 2 + Math.abs(7 * step++ % 280 - 140) - 70, y + height / 2)
          .finally(() => waiting--);
      }
      await new Promise((resolve) => setTimeout(resolve, 16));
    }
    return promise;
  };
  await mouse.move(x + width / 2, y + height / 2);
  await mouse.down();
  await moveUntil(figure.and(figure.page().locator("[data-frames]")).waitFor());
  const rate = await moveUntil(figure.evaluate(framesPerSecond, DRAG_MS));
  while (waiting > 0) await new Promise((resolve) => setTimeout(resolve, 16));
  await mouse.up();
  const fault = await figure.locator(".problem").innerText();
  if (fault) Deno.exitCode = 1;
  return fault || rate.toFixed(0);
}

console.log("| Notebook | Figure | Screen | Frames a second |\n|---|---|---|---:|");
for (const { name } of notebooks) {
  for (const [screen, width] of Object.entries(SCREENS)) {
    const { page } = await book.visit(`${name}.html`, { viewport: { width, height: 900 } });
    for (const figure of await page.locator(".explore").all()) {
      const title = (await figure.locator(".knobs").getAttribute("aria-label")).slice(12);
      console.log(`| ${name} | ${title} | ${screen} | ${await drag(page, figure)} |`);
    }
    await page.close();
  }
}
await book.close();
