import { join } from "node:path";
import { WriteError } from "../datasets/cache.ts";
import { messageOf } from "../errors/mod.ts";
import { toCsv } from "../tables/mod.ts";
import type { Execution } from "./execute.ts";
import { outputPath, toIpynb } from "./ipynb.ts";
import { toHtml } from "./report.ts";

export interface SavedPaths {
  html: string;
  ipynb: string;
  /** The folder of CSV files. */
  tables: string;
}

/** Writes the report, the executed notebook and each result table under `folder`. */
export function save(execution: Execution, folder: string): SavedPaths {
  const tables = join(folder, execution.notebook.name);
  const paths = { html: `${tables}.html`, ipynb: outputPath(execution.notebook, tables), tables };
  const contents = [
    [paths.html, toHtml(execution)],
    [paths.ipynb, toIpynb(execution)],
    ...[...execution.results].map((
      [name, { table }],
    ) => [join(tables, `${name}.csv`), toCsv(table)]),
  ];
  try {
    Deno.mkdirSync(tables, { recursive: true });
    for (const [path, text] of contents) Deno.writeTextFileSync(path, text);
  } catch (error) {
    throw new WriteError(
      `Cannot write to ${folder}: ${messageOf(error)}. Choose another folder with --out.`,
    );
  }
  return paths;
}
