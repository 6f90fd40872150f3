import { WriteError } from "../../datasets/cache.ts";
import { rememberHosts } from "../../datasets/hosts.ts";
import { filesOffered, rememberFolders } from "../../datasets/resolve.ts";
import { DataError, UsageError } from "../../errors/mod.ts";
import { rows, type Table, toParquet } from "../../tables/mod.ts";
import { findNotebook, type Notebook } from "../catalog.ts";
import { execute } from "../execute.ts";
import { refuseUnknownParameters } from "../parameters.ts";
import { provenanceOf } from "../provenance.ts";
import { fingerprint } from "./inputs.ts";
import type { DayOutcome, DayTask } from "./protocol.ts";
import { CampaignStore } from "./store.ts";
import { adoptSurvey, type Survey } from "./survey.ts";

/** A key table longer than this is a series, not a headline, and is left out of the trend. */
const HEADLINE_ROWS = 40;

/** The folder's name supplies `date`. A column of that name is kept apart if it says anything else. */
function withoutDate(table: Table, date: string): Table {
  if (!table.columnNames().includes("date")) return table;
  const same = Array.from(table.array("date") as ArrayLike<unknown>).every((value) =>
    value === date
  );
  return same
    ? table.select(table.columnNames((name) => name !== "date"))
    : table.rename({ date: "row_date" });
}

let notebook: Notebook | undefined;

async function runDay({ path, folder, request, overrides, key, date }: DayTask): Promise<void> {
  const warnings: string[] = [];
  const execution = await execute(notebook ??= findNotebook(path), {
    request: { ...request, date, days: 1 },
    overrides,
    onWarning: (message) => warnings.push(message),
    onParameters: (names) => refuseUnknownParameters(overrides, names),
    silent: true,
  });
  refuseUnknownParameters(overrides, [...execution.parameters.keys()]);
  if (!execution.data) {
    throw new UsageError(`${notebook.name} reads no data, so it has no days to run over.`);
  }
  const results = [...execution.results].map(([name, { table, key }]) => ({
    name,
    key,
    table: withoutDate(table, date),
    // A result of no rows may have no columns either, which Parquet cannot hold.
  })).filter(({ table }) => table.numCols() > 0);
  const headline = results.filter(({ key, table }) => key && table.numRows() <= HEADLINE_ROWS).map((
    { name, table },
  ) => [name, rows(table)]);
  new CampaignStore(folder).write(
    {
      date,
      key,
      provenance: provenanceOf(execution),
      files: filesOffered(execution.data).map(fingerprint),
      warnings,
      headline: Object.fromEntries(headline),
    },
    new Map(results.map(({ name, table }) => [name, toParquet(table)])),
  );
}

function explain(error: unknown): DayOutcome {
  if (error instanceof UsageError) return { status: "usage", message: error.message };
  if (error instanceof WriteError) return { status: "unwritable", message: error.message };
  if (error instanceof DataError) return { status: "missing", message: error.message };
  return {
    status: "fault",
    message: error instanceof Error ? error.stack ?? error.message : String(error),
  };
}

rememberFolders();
const port = self as unknown as Pick<Worker, "onmessage" | "postMessage">;
port.onmessage = async ({ data }: MessageEvent<DayTask | Survey>) => {
  if ("files" in data) return adoptSurvey(data);
  if (!notebook) rememberHosts(data.hosts);
  port.postMessage(await runDay(data).then((): DayOutcome => ({ status: "done" }), explain));
};
