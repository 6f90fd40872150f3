/**
 * Renews the outputs of each named notebook's .ipynb (all by default) from a run on real data.
 * One with edits of its own is left alone, unless `--keep ts` or `--keep ipynb` says which side counts.
 */
import { fileURLToPath } from "node:url";
import { DataError, UsageError } from "../../errors/mod.ts";
import { findNotebook, listNotebooks, NOTEBOOK_EXTENSION } from "../../notebook/catalog.ts";
import { execute } from "../../notebook/execute.ts";
import { withOutputs } from "../../notebook/ipynb.ts";
import { applySync, parseSide, planSync, type Side } from "../../notebook/sync/pair.ts";
import { agreementOn, recordOf, withRecord } from "../../notebook/sync/record.ts";
import { parseScript, scriptContents, withLineFeeds } from "../../notebook/script.ts";
import { parseArguments } from "../arguments.ts";
import { reportFailure } from "../streams.ts";

async function pair(url: URL, keep?: Side): Promise<void> {
  const stem = fileURLToPath(url).replace(NOTEBOOK_EXTENSION, ""), plan = planSync(stem, keep);
  if (plan.from === "ipynb" && !keep) {
    throw new DataError(
      `${stem}.ipynb has edits that its script lacks (${plan.changes}), so it is left as it is. ` +
        "Add --keep ipynb to carry them to the script, or --keep ts to set them aside.",
    );
  }
  const script = withLineFeeds(plan.script), found = findNotebook(fileURLToPath(url));
  const execution = await execute({ ...found, script, cells: parseScript(script) });
  // A notebook that names the sample as its dataset has no real one.
  if (execution.data?.synthetic && !script.includes('dataset: "sample"')) {
    throw new UsageError(`${found.name} found no real data. Fetch it, or set ORBITBOOK_DATA.`);
  }
  // The record travels with the file, so it is brought up to date here too.
  const agreement = agreementOn(scriptContents(script));
  const current = recordOf(plan.ipynb, stem)?.cells === agreement.cells;
  const file = current ? plan.ipynb : withRecord(plan.ipynb, agreement);
  const { backup } = applySync({ ...plan, ipynb: withOutputs(file, execution) });
  const kilobytes = Math.round(Deno.statSync(`${stem}.ipynb`).size / 1000);
  console.log(`${found.name}.ipynb: ${kilobytes} kB${backup ? `; see also ${backup}` : ""}`);
}

let status = 0;
try {
  const { values, positionals } = parseArguments(Deno.args, { keep: { type: "string" } });
  const keep = parseSide(values.keep);
  for (const { url } of positionals.length > 0 ? positionals.map(findNotebook) : listNotebooks()) {
    await pair(url, keep).catch((error) => status = Math.max(status, reportFailure(error)));
  }
} catch (error) {
  status = reportFailure(error);
}
Deno.exit(status);
