import { builtinModules } from "node:module";
import { basename, join } from "node:path";
import manifest from "../../deno.json" with { type: "json" };
import { listFiles } from "../datasets/files.ts";
import type { Notebook } from "../notebook/catalog.ts";
import { toRunnableModule } from "../notebook/runnable.ts";
import { denoTool, withLibraryCopy } from "./deno.ts";
import type { SampleFile } from "./protocol.ts";

/** The library starts one worker of its own, by a name that a static host would not serve as a script. */
const LIBRARY_WORKER = { source: "./lib/messages/reception/worker.ts", named: '"./worker.ts"' };

/** The modules that are bundled, by name: the three entry points, and one for each notebook. */
function sources(
  notebooks: readonly Notebook[],
  sample: readonly SampleFile[],
): Record<string, string> {
  const loaders = notebooks.map(({ name }, k) =>
    `${JSON.stringify(name)}: () => import("./notebook${k}.ts")`
  );
  return {
    "page.ts": `import "./lib/book/browser/page.ts";`,
    "trials.ts": `import "${LIBRARY_WORKER.source}";`,
    "runner.ts": `import { serveRuns } from "./lib/book/worker/runner.ts";
serveRuns({ ${loaders.join(", ")} }, ${JSON.stringify(sample)});`,
    ...Object.fromEntries(
      notebooks.map(({ script, url }, k) => [`notebook${k}.ts`, toRunnableModule(script, url)]),
    ),
    // The library's code for disks and archives is never reached in a browser, so Node's modules are empty.
    "absent.cjs": "module.exports = {};",
    "deno.json": JSON.stringify({
      imports: {
        ...manifest.imports,
        ...Object.fromEntries(builtinModules.map((name) => [`node:${name}`, "./absent.cjs"])),
        orbitbook: "./lib/book/worker/library.ts",
      },
    }),
  };
}

/** The site's scripts by file name: `page.js`, the worker `runner.js`, and what those load. */
export function bundleScripts(
  notebooks: readonly Notebook[],
  sample: readonly SampleFile[],
): Promise<Map<string, string>> {
  return withLibraryCopy(async (copy) => {
    for (const [name, text] of Object.entries(sources(notebooks, sample))) {
      Deno.writeTextFileSync(join(copy, name), text);
    }
    // The bundler cannot parse `import defer`, so in the book those modules run at once.
    for (const path of listFiles(join(copy, "lib")).filter((path) => path.endsWith(".ts"))) {
      const text = Deno.readTextFileSync(path);
      Deno.writeTextFileSync(path, text.replace(/^import defer /gm, "import "));
    }
    const options = [
      "--quiet",
      "--platform=browser",
      "--minify",
      "--code-splitting",
      "--outdir=out",
    ];
    await denoTool(copy, ["bundle", ...options, "page.ts", "runner.ts", "trials.ts"]);
    return new Map(
      listFiles(join(copy, "out")).map((path) => [
        basename(path),
        Deno.readTextFileSync(path).replaceAll(LIBRARY_WORKER.named, '"./trials.js"'),
      ]),
    );
  });
}
