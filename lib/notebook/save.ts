import { join } from "node:path";
import { WriteError } from "../datasets/cache.ts";
import { messageOf } from "../errors/mod.ts";
import { fileStem, unique } from "../plot/export/names.ts";
import type { FigureFormat, FigureOptions } from "../plot/export/page.ts";
import { toCsv } from "../tables/mod.ts";
import type { Execution } from "./execute.ts";
import { outputPath, toIpynb } from "./ipynb.ts";
import { originOf } from "./origin.ts";
import { toHtml } from "./report/report.ts";
import { figureBytes, TYPESETTERS, writeOutput } from "./save_as.ts";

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

/** What a run writes for a paper, beside its report. */
export interface PaperRequest extends FigureOptions {
  figures: FigureFormat[];
  tables: (keyof typeof TYPESETTERS)[];
}

/**
 * Writes each result table beside its CSV file, and each chart under its name or else its title.
 * Gives the figures' folder, if there are any.
 */
export async function saveForPaper(
  { outputs, results }: Execution,
  paths: SavedPaths,
  request: PaperRequest,
): Promise<string | undefined> {
  for (const [name, { output }] of results) {
    const { table, caption, digits } = originOf(output);
    for (const format of request.tables) {
      writeOutput(
        join(paths.tables, `${name}.${format}`),
        TYPESETTERS[format](table!, { caption, digits }),
      );
    }
  }
  const charts = outputs.flat().map(originOf).filter(({ chart }) => chart);
  const folder = join(paths.tables, "figures");
  // A name that the notebook gave is not lost to an earlier chart's title.
  const given = new Set<string>(), taken = new Set(charts.flatMap(({ name }) => name ?? []));
  for (const { chart, name } of charts) {
    const stem = name ? unique(name, given) : unique(fileStem(chart!.title, "figure"), taken);
    for (const format of request.figures) {
      writeOutput(join(folder, `${stem}.${format}`), await figureBytes(chart!, format, request));
    }
  }
  return charts.length > 0 ? folder : undefined;
}
