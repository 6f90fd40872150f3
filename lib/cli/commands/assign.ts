import { existsSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../../datasets/cache.ts";
import { readBytes } from "../../datasets/files.ts";
import { userPath } from "../../datasets/paths.ts";
import { DataError, UsageError } from "../../errors/mod.ts";
import { findNotebook, type Notebook } from "../../notebook/catalog.ts";
import { copyOf, SET_UP_NOTE } from "../../notebook/copy.ts";
import { withoutSolutions } from "../../notebook/exercises/student_copy.ts";
import { formatIpynb } from "../../notebook/ipynb_file.ts";
import { parseArguments } from "../arguments.ts";
import { write } from "../streams.ts";

export const help = `Write a student's copy of a notebook, with no solutions in it.

Usage: orbitbook assign NOTEBOOK... [--out DIR]

Writes DIR/NOTEBOOK.ipynb. Its exercises record answers without marking them; "orbitbook grade"
marks them. It has no outputs, and no cell that is tagged "solution". It overwrites nothing.

  --out DIR   where to write (default out/assigned)
`;

function studentCopy({ name, script }: Notebook): string {
  const { ipynb } = copyOf(withoutSolutions(script), undefined, SET_UP_NOTE);
  ipynb.metadata.orbitbook_assignment = { layout: 1, notebook: name };
  return formatIpynb(ipynb);
}

export function main(args: string[]): void {
  const { values, positionals } = parseArguments(args, {
    out: { type: "string", default: "out/assigned" },
  });
  if (positionals.length === 0) {
    throw new UsageError(`assign needs a notebook. "orbitbook list" names them.`);
  }
  const files = positionals.map(findNotebook).map((notebook) => ({
    path: join(userPath(values.out), `${notebook.name}.ipynb`),
    text: studentCopy(notebook),
  }));
  const taken = files.find(({ path, text }) =>
    existsSync(path) && new TextDecoder().decode(readBytes(path)) !== text
  );
  if (taken) {
    throw new DataError(`${taken.path} exists, and differs. Remove it, or choose another --out.`);
  }
  for (const { path, text } of files) {
    writeAtomically(path, text);
    write(`Wrote ${path}\n`);
  }
}
