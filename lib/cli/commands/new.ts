import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { writeAtomically } from "../../datasets/cache.ts";
import { userPath } from "../../datasets/paths.ts";
import { DataError, UsageError } from "../../errors/mod.ts";
import { findNotebook, NOTEBOOK_EXTENSION } from "../../notebook/catalog.ts";
import { copyOf } from "../../notebook/copy.ts";
import { formatIpynb, readIpynb } from "../../notebook/ipynb_file.ts";
import { titleFor } from "../../notebook/sync/history.ts";
import { applySync, planSync } from "../../notebook/sync/pair.ts";
import { parseArguments } from "../arguments.ts";
import { makeImportable } from "../jupyter/config.ts";
import { write } from "../streams.ts";

export const help = `Start a notebook of your own.

Usage: orbitbook new NAME [--from NOTEBOOK]

Writes NAME.ts, a small study that runs as it is, and NAME.ipynb with the same cells for Jupyter.
Outside a Deno project it also writes a deno.json, which lets scripts, editors and the Jupyter
kernel in that folder import "orbitbook". It overwrites nothing.

  --from NOTEBOOK   start from a copy of a notebook of "orbitbook list", with its outputs
`;

function startingPoint(name: string, from?: string): ReturnType<typeof copyOf> {
  if (from === undefined) {
    const starter = Deno.readTextFileSync(new URL("../starter.ts.txt", import.meta.url));
    return copyOf(starter.replace("TITLE", titleFor(name)));
  }
  const { script, url } = findNotebook(from);
  return copyOf(script, readIpynb(fileURLToPath(url).replace(NOTEBOOK_EXTENSION, ".ipynb")));
}

export function main(args: string[]): void {
  const { values, positionals } = parseArguments(args, { from: { type: "string" } });
  const typed = positionals[0]?.replace(NOTEBOOK_EXTENSION, "");
  if (positionals.length !== 1 || !/^[\p{L}\d][\p{L}\d_.-]*$/u.test(basename(typed))) {
    throw new UsageError("new takes one name, of letters, digits, - and _.");
  }
  const stem = userPath(typed), { script, ipynb } = startingPoint(basename(stem), values.from);
  const files = Object.entries({ [`${stem}.ts`]: script, [`${stem}.ipynb`]: formatIpynb(ipynb) });
  const taken = files.find(([path]) => existsSync(path));
  if (taken) throw new DataError(`${taken[0]} exists already. Choose another name.`);
  for (const [path, text] of files) {
    writeAtomically(path, text);
    write(`Wrote ${path}\n`);
  }
  // Notes on an earlier notebook of this name must not count for this one.
  applySync(planSync(stem));
  makeImportable(dirname(stem), { edit: false });
  write(`\nRun it with: orbitbook run ${typed}.ts\nOr open it:  orbitbook lab ${typed}.ipynb\n`);
}
