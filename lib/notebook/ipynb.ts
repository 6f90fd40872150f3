import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Notebook } from "./catalog.ts";
import { digestOf } from "./digest.ts";
import type { Execution } from "./execute.ts";
import {
  emptyIpynb,
  formatIpynb,
  type Ipynb,
  ipynbContents,
  isShown,
  readIpynb,
} from "./ipynb_file.ts";
import { provenanceOf } from "./provenance.ts";
import { scriptContents } from "./script.ts";
import { agreementOn, withRecord } from "./sync/record.ts";
import { rewriteIpynb } from "./sync/rewrite.ts";

/** A notebook with the cells of a script, and no outputs. */
export function ipynbOf(script: string): Ipynb {
  const cells = scriptContents(script);
  return withRecord(rewriteIpynb(emptyIpynb(), cells), agreementOn(cells));
}

/** `file`, which has the cells that were run, with the outputs of the run in place of its own. */
export function withOutputs(file: Ipynb, execution: Execution): Ipynb {
  let index = 0, count = 0;
  const cells = file.cells.map((cell) => {
    const shown = isShown(cell) ? execution.outputs[index++] : [];
    return cell.cell_type !== "code" ? cell : {
      ...cell,
      execution_count: isShown(cell) ? ++count : null,
      outputs: shown.map((data) => ({
        output_type: "display_data",
        data: { ...data },
        metadata: {},
      })),
    };
  });
  const orbitbook = { ...provenanceOf(execution), cells: digestOf(ipynbContents(file)) };
  return { ...file, cells, metadata: { ...emptyIpynb().metadata, ...file.metadata, orbitbook } };
}

/** The run as a Jupyter notebook (nbformat 4.5) for the Deno kernel. */
export function toIpynb(execution: Execution): string {
  const { ipynb, script } = execution.notebook;
  const file = ipynb ? rewriteIpynb(ipynb, ipynbContents(ipynb)) : ipynbOf(script);
  return formatIpynb(withOutputs(file, execution));
}

/** Whether Orbitbook wrote the notebook from a run, and its cells are still those that ran. */
export function isAsRun(file: Ipynb): boolean {
  const run = file.metadata.orbitbook, cells = digestOf(ipynbContents(file));
  // The first release did not record the cells.
  return Boolean(run) && (run?.cells ?? cells) === cells;
}

/**
 * Where a run may write its notebook: `STEM.ipynb`, or else `STEM.out.ipynb`, `STEM.out2.ipynb`…
 * It replaces only an earlier run, and none that is its input, a script's twin or has been edited.
 */
export function outputPath({ url }: Notebook, stem: string): string {
  for (let k = 0;; k++) {
    const free = k === 0 ? stem : `${stem}.out${k > 1 ? k : ""}`, path = `${free}.ipynb`;
    if (!existsSync(path)) return path;
    const inUse = existsSync(`${free}.ts`) ||
      Deno.realPathSync(path) === Deno.realPathSync(fileURLToPath(url));
    const earlier = inUse ? undefined : readIpynb(path);
    if (earlier && isAsRun(earlier)) return path;
  }
}
