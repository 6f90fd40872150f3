import { join } from "node:path";
import { requireSaneSpan } from "../../datasets/archive/obtain.ts";
import { requireWritable, WriteError } from "../../datasets/cache.ts";
import { rememberHosts } from "../../datasets/hosts.ts";
import { userPath } from "../../datasets/paths.ts";
import type { DataRequest } from "../../datasets/mod.ts";
import { UsageError } from "../../errors/mod.ts";
import { findNotebook, type Notebook } from "../../notebook/catalog.ts";
import { refuseUnknownParameters } from "../../notebook/parameters.ts";
import type { PaperRequest } from "../../notebook/save.ts";
import { Time } from "../../time/mod.ts";
import { parseArguments, positiveNumber, textOptions } from "../arguments.ts";
import { PAPER_HELP, PAPER_OPTIONS, paperRequest } from "../paper_options.ts";
import { reportFailure, write } from "../streams.ts";

export const help = `Run notebooks, and write their reports and tables.

Usage: orbitbook run NOTEBOOK... [OPTION]...
       orbitbook run NOTEBOOK --from DAY --to DAY [--jobs N] [--slurm] [OPTION]...

NOTEBOOK is a name from "orbitbook list" or a .ts or .ipynb file. A run writes DIR/NOTEBOOK.html,
DIR/NOTEBOOK.ipynb and DIR/NOTEBOOK/TABLE.csv. Without --data, --date or --paper, a notebook uses
its own real dataset if that is on disk, and otherwise the synthetic sample. If
DIR/NOTEBOOK.ipynb is the input, has a script beside it or has been edited, the run writes
DIR/NOTEBOOK.out.ipynb instead.

  --fetch           first download the real datasets that the run uses; never take the sample
  --data NAME|DIR   a dataset, a folder of files, or "sample"; all the days found there are used
  --date DAY        the first day to study; without --data, its files come from the archives
  --days N          how many days (default 1 with --date)
  --paper           the source study's own days
  --station NAME    the station to fetch, in place of the notebook's own
  --offline         use only what is in the cache
  --set KEY=VALUE   override a parameter; repeatable; lists are comma-separated
  --out DIR         where to write (default out)
  --brief           print a notebook's findings without its key tables

${PAPER_HELP}

A campaign runs the notebook once for each day, and picks up where an earlier one stopped. It writes
DIR/NOTEBOOK/TABLE/date=DAY/data.parquet and DIR/NOTEBOOK-trend.html.

  --from DAY        the first day
  --to DAY          the last day, included
  --jobs N          days run at once (default: one for each core); with --slurm, array tasks
  --slurm           submit it as a Slurm job array over a shared DIR
  --share K/N       run only every N-th day, starting at the K-th, and write no report
`;

const OPTIONS = {
  ...textOptions("data", "date", "days", "station", "from", "to", "jobs", "share"),
  brief: { type: "boolean" },
  fetch: { type: "boolean" },
  paper: { type: "boolean" },
  offline: { type: "boolean" },
  slurm: { type: "boolean" },
  set: { type: "string", multiple: true },
  out: { type: "string", default: "out" },
  ...PAPER_OPTIONS,
} as const;

function parseOverrides(settings: string[]): Record<string, string> {
  return Object.fromEntries(settings.map((setting) => {
    const match = /^([^=]+)=(.*)$/s.exec(setting);
    if (!match) throw new UsageError(`--set takes KEY=VALUE, not "${setting}".`);
    return match.slice(1);
  }));
}

export async function main(args: string[]): Promise<number> {
  const { values, positionals } = parseArguments(args, OPTIONS);
  if (positionals.length === 0) {
    throw new UsageError(`run needs a notebook. "orbitbook list" names them.`);
  }
  if (values.paper && (values.date || values.days)) {
    throw new UsageError("--paper chooses the days itself, so leave out --date and --days.");
  }
  const request: DataRequest = {
    data: values.data,
    date: values.date === undefined ? undefined : Time.parse(values.date).date(),
    days: values.days === undefined
      ? undefined
      : positiveNumber("days", values.days, { whole: true }),
    paper: values.paper,
    station: values.station,
    offline: values.offline,
    fetch: values.fetch,
  };
  requireSaneSpan(request.days ?? 1);
  const overrides = parseOverrides(values.set ?? []), notebooks = positionals.map(findNotebook);

  const { from, to } = values, out = userPath(values.out), forPaper = paperRequest(values);
  rememberHosts();
  if (!(from ?? to ?? values.jobs ?? values.share ?? values.slurm)) {
    requireWritable(out, ...notebooks.map(({ name }) => join(out, name)));
    return await runOnce(notebooks, request, overrides, { out, brief: values.brief, forPaper });
  }
  if (forPaper) {
    throw new UsageError("--figures and --tables are for a single run, not a campaign.");
  }
  if (!from || !to || notebooks.length > 1 || (request.date ?? request.days ?? request.paper)) {
    throw new UsageError(
      "A campaign takes one notebook with both --from and --to, and none of --date, --days and --paper.",
    );
  }
  const { campaignCommand } = await import("../run_campaign.ts");
  return await campaignCommand({ notebook: notebooks[0], request, overrides, out }, {
    ...values,
    from,
    to,
  });
}

/** Runs each notebook in turn. Only a failure to write stops the rest. Returns the exit status. */
async function runOnce(
  notebooks: Notebook[],
  request: DataRequest,
  overrides: Record<string, string>,
  { out, brief = false, forPaper }: { out: string; brief?: boolean; forPaper?: PaperRequest },
): Promise<number> {
  // Loaded here because a campaign's main thread needs none, and they are slow to load.
  const [{ execute }, { save, saveForPaper }, { runSummary }] = await Promise.all([
    import("../../notebook/execute.ts"),
    import("../../notebook/save.ts"),
    import("../run_summary.ts"),
  ]);
  // A key need only belong to one of the notebooks, so it is unknown once the last has declared.
  const declared = new Set<string>(),
    checkKeys = () => refuseUnknownParameters(overrides, [...declared]);
  let status = 0, couldFetch = false;
  for (const notebook of notebooks) {
    const last = notebook === notebooks.at(-1), warnings: string[] = [];
    try {
      const execution = await execute(notebook, {
        request,
        overrides,
        onData({ name, synthetic }, fetchable = false) {
          couldFetch ||= fetchable;
          write(
            `${notebook.name}, on ${name}${
              synthetic && !name.includes("synthetic") ? " (synthetic)" : ""
            }\n\n`,
          );
        },
        onWarning: (message) => warnings.push(message),
        onParameters(names) {
          names.forEach((name) => declared.add(name));
          if (last) checkKeys();
        },
      });
      if (last) checkKeys();
      if (!execution.data && (request.data ?? request.date ?? request.days ?? request.paper)) {
        throw new UsageError(
          `${notebook.name} reads no data, so --data, --date, --days and --paper do not apply.`,
        );
      }
      const paths = save(execution, out);
      const figures = forPaper && await saveForPaper(execution, paths, forPaper);
      write(runSummary(execution, brief));
      write(`Report:   ${paths.html}\nNotebook: ${paths.ipynb}\nTables:   ${paths.tables}\n`);
      if (forPaper?.figures.length) {
        write(`Figures:  ${figures ?? "none, since it shows no chart"}\n`);
      }
      if (!last) write("\n");
    } catch (error) {
      status = Math.max(status, reportFailure(error));
      if (error instanceof WriteError) break;
      // A failure is one message. Warnings would bury it, or repeat it.
      continue;
    }
    for (const message of warnings) console.error(`warning: ${message}`);
  }
  if (couldFetch) {
    write("\nThe sample is synthetic, so it judges no paper. Add --fetch for real results.\n");
  }
  return status;
}
