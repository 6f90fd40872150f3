import { aq, type Table } from "../tables/mod.ts";
import { readBytes } from "./files.ts";
import { projectPath } from "./paths.ts";

let readFile = (name: string): Uint8Array => readBytes(projectPath(`data/published/${name}`));

/** For a front end that has no disk. `next` gets the name of a file in `data/published`. */
export function readPublishedWith(next: typeof readFile): void {
  readFile = next;
}

/**
 * A paper's table from `data/published/NAME.csv`, whose `#` lines give the citation.
 *
 * @example
 * ```ts
 * const table = publishedTable("ma-zhou-2014-tables-3-5");
 * console.log(table.numRows()); // 96
 * ```
 */
export function publishedTable(name: string): Table {
  const text = new TextDecoder().decode(readFile(`${name}.csv`));
  // Dates stay ISO text, as in every other table.
  return aq.fromCSV(text, { comment: "#", parse: { date: String, time: String } });
}
