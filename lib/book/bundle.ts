import { builtinModules } from "node:module";
import { basename, join } from "node:path";
import manifest from "../../deno.json" with { type: "json" };
import { listFiles } from "../datasets/files.ts";
import { projectPath } from "../datasets/paths.ts";
import type { Notebook } from "../notebook/catalog.ts";
import { parseCells } from "../notebook/runnable.ts";
import { descendants } from "../notebook/syntax.ts";
import { madeOnce } from "./data/store.ts";
import { denoTool, withLibraryCopy } from "./deno.ts";
import { importBase, type SampleFile } from "./protocol.ts";

/** The library starts one worker of its own, whose script the page's worker has to carry. */
const LIBRARY_WORKER = {
  source: "./lib/messages/reception/worker.ts",
  start: /new Worker\(new URL\("\.\/worker\.ts", ?import\.meta\.url\), ?\{[^}]*\}\)/g,
};

/** What a notebook imports beside the library, as entries of the worker's `Modules`. */
function otherModules({ name, script, url }: Notebook): string[] {
  const nodes = parseCells(script).flatMap(({ statements }) => statements)
    .flatMap((statement) => [...descendants(statement)]);
  return nodes.flatMap((node) => {
    if (node.type !== "ImportDeclaration" && node.type !== "ImportExpression") return [];
    if (node.source.type !== "Literal" || "importKind" in node && node.importKind === "type") {
      return [];
    }
    const specifier = String(node.source.value);
    if (/^(@orbitbook\/)?orbitbook(\/|$)/.test(specifier)) return [];
    const from = (base: URL) =>
      JSON.stringify(specifier.startsWith(".") ? new URL(specifier, base).href : specifier);
    const options = specifier.endsWith(".json") ? ', { with: { type: "json" } }' : "";
    return `${from(importBase(name))}: () => import(${from(url)}${options})`;
  });
}

/** The modules that are bundled, by name. */
function sources(
  notebooks: readonly Notebook[],
  sample: readonly SampleFile[],
): Record<string, string> {
  const published = listFiles(projectPath("data/published"))
    .map((path) => [basename(path), Deno.readTextFileSync(path)]);
  return {
    "page.ts": `import "./lib/book/browser/page.ts";`,
    "trials.ts": `import "${LIBRARY_WORKER.source}";`,
    "runner.ts": `import * as library from "orbitbook";
import { serveRuns } from "./lib/book/worker/runner.ts";
export default (port) => serveRuns(port, {
  modules: { orbitbook: async () => library, ${[...new Set(notebooks.flatMap(otherModules))]} },
  sample: ${JSON.stringify(sample)},
  published: ${JSON.stringify(Object.fromEntries(published))},
});`,
    // The library's code for disks and archives is never reached in a browser, so Node's modules are empty.
    "absent.cjs": "module.exports = {};",
    "deno.json": JSON.stringify({
      imports: {
        ...manifest.imports,
        ...Object.fromEntries(builtinModules.map((name) => [`node:${name}`, "./absent.cjs"])),
        "./lib/datasets/node.ts": "./absent.cjs",
        orbitbook: "./lib/mod.ts",
        // With no `await` before them, the packages that a script does not use are left out of it.
        "./lib/packages/lazy.ts": "./lib/packages/all.ts",
      },
    }),
  };
}

/**
 * The site's scripts by file name: `page.js` and what it loads, and the worker `runner.js` with its
 * frame. The worker can fetch nothing, so it is one file.
 */
export async function bundleScripts(
  notebooks: readonly Notebook[],
  sample: readonly SampleFile[],
): Promise<Map<string, string>> {
  const modules = sources(notebooks, sample), make = () => bundled(modules);
  // A notebook's own modules may have changed since the last build.
  const importsOthers = notebooks.flatMap(otherModules).length > 0;
  return new Map(await (importsOthers ? make() : madeOnce("scripts", modules, make)));
}

function bundled(modules: Record<string, string>): Promise<(readonly [string, string])[]> {
  return withLibraryCopy(async (copy) => {
    for (const [name, text] of Object.entries(modules)) {
      Deno.writeTextFileSync(join(copy, name), text);
    }
    const bundle = (...args: string[]) =>
      denoTool(copy, ["bundle", "--quiet", "--platform=browser", "--minify", ...args]);
    const [runner, trials] = await Promise.all([
      bundle("runner.ts"),
      bundle("--format=iife", "trials.ts"),
      bundle("--code-splitting", "--outdir=out", "page.ts"),
    ]);
    const blob = `new Blob([${JSON.stringify(trials)}], { type: "text/javascript" })`;
    return [
      ...listFiles(join(copy, "out")).map((path) =>
        [basename(path), Deno.readTextFileSync(path)] as const
      ),
      [
        "runner.js",
        runner.replace(LIBRARY_WORKER.start, () => `new Worker(URL.createObjectURL(${blob}))`),
      ],
      ["sandbox.html", Deno.readTextFileSync(new URL("static/sandbox.html", import.meta.url))],
    ];
  });
}
