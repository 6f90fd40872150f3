/** Executes each notebook's .ipynb (all by default) on the real Deno kernel, through nbconvert. */
import { fileURLToPath } from "node:url";
import { findNotebook, listNotebooks, type Notebook } from "../lib/notebook/catalog.ts";

interface SavedCell {
  outputs?: { output_type: string; data?: Record<string, unknown> }[];
}

/** The number of charts under each cell. */
function chartCounts(json: string): string {
  const cells: SavedCell[] = JSON.parse(json).cells;
  return cells.map(({ outputs = [] }) =>
    outputs.filter(({ data }) => data?.["image/svg+xml"]).length
  ).join();
}

/** What went wrong, if anything. On real data, the kernel must draw what the runner drew. */
async function problemOf(notebook: Notebook, tries = 3): Promise<string | undefined> {
  const { name, url } = notebook;
  const path = fileURLToPath(new URL(`${name}.ipynb`, url));
  const { success, stdout, stderr } = await new Deno.Command("jupyter-nbconvert", {
    args: ["--to=notebook", "--execute", "--stdout", "--ExecutePreprocessor.timeout=300", path],
  }).output();
  if (!success) return new TextDecoder().decode(stderr);
  const [executed, saved] = [new TextDecoder().decode(stdout), Deno.readTextFileSync(path)].map(
    chartCounts,
  );
  if (!Deno.env.get("ORBITBOOK_DATA") || executed === saved) return undefined;
  // The kernel can lose a cell's last output; see `flush` in lib/notebook/kernel.ts.
  return tries > 1
    ? problemOf(notebook, tries - 1)
    : `charts by cell: ${executed}, but ${saved} are saved`;
}

const queue = (Deno.args.length > 0 ? Deno.args.map(findNotebook) : listNotebooks()).values();
let failed = 0;
await Promise.all(Array.from({ length: navigator.hardwareConcurrency }, async () => {
  for (const notebook of queue) {
    const started = performance.now(), problem = await problemOf(notebook);
    console.log(
      `${notebook.name}: ${problem ? `FAILED\n${problem}` : "ok"} (${
        Math.round((performance.now() - started) / 1000)
      } s)`,
    );
    if (problem) failed++;
  }
}));
Deno.exit(failed > 0 ? 1 : 0);
