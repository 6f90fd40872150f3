import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { respond } from "../../lib/book/serve.ts";

export const CHROMIUM = (Deno.env.get("PATH") ?? "").split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export const launchChromium = () => chromium.launch({ executablePath: CHROMIUM, args: FLAGS });

/** The book is served below the root, as a static host often does. */
const PREFIX = "/some/course";

/** Serves a site on loopback and starts Chromium. */
export async function openBook(site) {
  const served = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const { pathname } = new URL(request.url);
    const response = pathname.startsWith(`${PREFIX}/`)
      ? respond(site, pathname.slice(PREFIX.length))
      : new Response(null, { status: 404 });
    served.push({ method: request.method, pathname, status: response.status });
    return response;
  });
  const base = `http://127.0.0.1:${server.addr.port}${PREFIX}/`;
  const browser = await launchChromium();
  return {
    base,
    browser,
    served,
    /** A tab, and what goes wrong in it: console errors, exceptions and requests outside the book. */
    async visit(path, options = {}) {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
      const faults = [];
      page.setDefaultTimeout(180_000);
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      page.on("pageerror", (error) => faults.push(String(error)));
      page.on("request", (request) => {
        const url = request.url();
        if (!url.startsWith(base) && !/^(blob|data):/.test(url)) faults.push(`requested ${url}`);
      });
      // The first listener turns interception on, some time later: a key could beat it to the dialog.
      page.on("filechooser", () => {});
      await page.goto(base + path);
      return { page, faults };
    },
    async close() {
      await browser.close();
      await server.shutdown();
    },
  };
}

/** Waits for the end of the run that is going on, and gives the status bar's state and text. */
export async function settled(page) {
  const bar = page.locator("#status:not([data-state=running], [data-state=saved])");
  return { state: await bar.getAttribute("data-state"), text: await bar.locator("p").innerText() };
}

/** The name and text of the file that a button downloads. */
export async function downloaded(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return { name: download.suggestedFilename(), text: Deno.readTextFileSync(await download.path()) };
}
