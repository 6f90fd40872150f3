import { existsSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { userPath } from "../../datasets/paths.ts";
import { UsageError } from "../../errors/mod.ts";
import { findNotebook, NOTEBOOK_EXTENSION } from "../../notebook/catalog.ts";
import { applySync, parseSide, planSync, type Side } from "../../notebook/sync/pair.ts";
import { parseArguments } from "../arguments.ts";
import { reportFailure, write } from "../streams.ts";

export const help = `Carry edits between a notebook's script and its .ipynb.

Usage: orbitbook sync FILE... [--keep ts|ipynb]

FILE is NAME.ts or NAME.ipynb. Whichever of the two has changed since they last agreed gives its
cells to the other, which is made if it is missing. Unchanged cells keep their outputs. If both have
changed, neither is touched and the exit status is 1. Otherwise the file that was replaced is kept
as .orbitbook/FILE.previous.

  --keep ts|ipynb   take this side's cells, and back the other up as FILE.N.bak if it has edits
`;

/** The path of both files, without the extension. A file here goes before a shipped notebook. */
function stemOf(typed: string): string {
  const stem = userPath(typed).replace(NOTEBOOK_EXTENSION, "");
  if (existsSync(`${stem}.ts`) || existsSync(`${stem}.ipynb`)) return stem;
  return fileURLToPath(findNotebook(typed).url).replace(NOTEBOOK_EXTENSION, "");
}

function sync(stem: string, keep?: Side): void {
  const plan = planSync(stem, keep), { written, backup } = applySync(plan), name = basename(stem);
  if (written.length === 0) write(`${name}.ts and ${name}.ipynb agree.\n`);
  for (const side of written) {
    const changes = plan.from && plan.from !== side ? plan.changes || "no cells" : "cell metadata";
    write(`${plan.before[side] === undefined ? "Wrote" : "Updated"} ${stem}.${side}: ${changes}\n`);
  }
  if (backup) write(`What it held before is in ${backup}\n`);
  if (written.includes("ipynb") && plan.before.ipynb !== undefined) {
    write("If Jupyter has it open, choose File > Reload Notebook from Disk.\n");
  }
}

export function main(args: string[]): number {
  const { values, positionals } = parseArguments(args, { keep: { type: "string" } });
  if (positionals.length === 0) throw new UsageError("sync needs a .ts or an .ipynb file.");
  const keep = parseSide(values.keep);
  let status = 0;
  for (const stem of new Set(positionals.map(stemOf))) {
    try {
      sync(stem, keep);
    } catch (error) {
      status = Math.max(status, reportFailure(error));
    }
  }
  return status;
}
