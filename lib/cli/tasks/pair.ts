/** Regenerates the .ipynb beside each named notebook (all by default) from a run on real data. */
import { reportFailure } from "../streams.ts";
import { UsageError } from "../../errors/mod.ts";
import { findNotebook, listNotebooks } from "../../notebook/catalog.ts";
import { execute } from "../../notebook/execute.ts";
import { toIpynb } from "../../notebook/ipynb.ts";

try {
  for (const notebook of Deno.args.length > 0 ? Deno.args.map(findNotebook) : listNotebooks()) {
    const execution = await execute(notebook);
    // A notebook that names the sample as its dataset has no real one.
    if (execution.data?.synthetic && !notebook.script.includes('dataset: "sample"')) {
      throw new UsageError(`${notebook.name} found no real data. Fetch it, or set ORBITBOOK_DATA.`);
    }
    const text = toIpynb(execution);
    Deno.writeTextFileSync(new URL(`${notebook.name}.ipynb`, notebook.url), text);
    console.log(`${notebook.name}.ipynb: ${Math.round(text.length / 1000)} kB`);
  }
} catch (error) {
  Deno.exit(reportFailure(error));
}
