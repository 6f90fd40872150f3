import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import manifest from "../../../deno.json" with { type: "json" };
import { requireWritable, writeAtomically, WriteError } from "../../datasets/cache.ts";
import type { DataRequest, DataSpec } from "../../datasets/mod.ts";
import { checksum } from "../../datasets/named.ts";
import { fetchFor, locate, rememberFolders } from "../../datasets/resolve.ts";
import { UsageError, warn } from "../../errors/mod.ts";
import { shareOut } from "../../threads/pool.ts";
import type { Notebook } from "../catalog.ts";
import { progress } from "../../datasets/progress.ts";
import { inputsChanged } from "./inputs.ts";
import type { DayOutcome, DayTask } from "./protocol.ts";
import { CampaignStore } from "./store.ts";
import { surveyOf } from "./survey.ts";
import type { MissingDay } from "./trend.ts";

/** A notebook to be run once for each of some days. */
export interface Campaign {
  notebook: Notebook;
  dates: readonly string[];
  request: DataRequest;
  overrides: Readonly<Record<string, string>>;
  /** The folder that `NOTEBOOK/` and the trend report go in. */
  out: string;
}

export interface CampaignOutcome {
  folder: string;
  ran: number;
  /** Days that an earlier run had finished with the same key. */
  kept: number;
  missing: MissingDay[];
  /** How many of the missing days were lost to a fault in the notebook rather than to their data. */
  faults: number;
}

function keyOf({ notebook, request, overrides }: Campaign): string {
  const settings = Object.entries(overrides).sort(([a], [b]) => a < b ? -1 : 1);
  const parts = [
    manifest.version,
    notebook.script,
    settings,
    request.data && locate(request.data),
    request.station,
  ];
  return checksum(new TextEncoder().encode(JSON.stringify(parts)));
}

function storeOf({ out, notebook }: Campaign): CampaignStore {
  return new CampaignStore(join(out, notebook.name));
}

/** What the notebook says about its data, found by running it up to there; nothing if it reads none. */
async function specOf({ notebook, overrides }: Campaign): Promise<DataSpec | undefined> {
  const { execute } = await import("../execute.ts");
  let found: DataSpec | undefined;
  const provideData = (spec: DataSpec): never => {
    found = spec;
    throw new Error("The cells before the data are all that is needed.");
  };
  await execute(notebook, { overrides, provideData, silent: true }).catch((error) => {
    if (!found) throw error;
  });
  return found;
}

/** Does once what would otherwise fail, or be downloaded, for every day. */
export async function prepareCampaign(campaign: Campaign): Promise<void> {
  const { out, request, dates: [date = ""] } = campaign, { folder } = storeOf(campaign);
  requireWritable(out, folder, join(folder, "_days"));
  const spec = request.fetch && await specOf(campaign);
  if (spec) await fetchFor(spec, { ...request, date });
}

/** The days that are stored with this key, and whose files are as they were. */
async function finishedDays(campaign: Campaign, key: string): Promise<Set<string>> {
  const store = storeOf(campaign), finished = new Set<string>();
  const records = campaign.dates.flatMap((date) => store.read(date) ?? [])
    .filter((record) => record.key === key);
  const spec = records.length > 0 && await specOf(campaign);
  if (!spec) return finished;
  const bar = progress("Checking the finished days' inputs", records.length);
  for (const [k, record] of records.entries()) {
    if (!await inputsChanged(record, spec, campaign.request)) finished.add(record.date);
    bar.update(k + 1);
  }
  bar.finish();
  return finished;
}

/**
 * Runs the days that are not yet stored with this script, these parameters and these files.
 * @param sharedHosts Where other processes of the same campaign note the hosts to leave alone.
 */
export async function runCampaign(
  campaign: Campaign,
  jobs: number,
  sharedHosts?: string,
): Promise<CampaignOutcome> {
  const { notebook, dates, overrides } = campaign, { folder } = storeOf(campaign);
  rememberFolders();
  const key = keyOf(campaign), finished = await finishedDays(campaign, key);
  const pending = dates.filter((date) => !finished.has(date));
  const outcome: CampaignOutcome = { folder, ran: 0, kept: finished.size, missing: [], faults: 0 };
  const hosts = sharedHosts ?? join(folder, `.hosts-${crypto.randomUUID()}`);
  const request = { ...campaign.request, fetch: false };
  const task = { path: fileURLToPath(notebook.url), folder, hosts, request, overrides, key };
  const survey = request.data && pending.length > 0 && surveyOf(request.data);
  const bar = progress(`${notebook.name}, ${pending.length} days`, pending.length);
  try {
    await shareOut<DayTask, DayOutcome>(pending.map((date) => ({ ...task, date })), {
      size: jobs,
      start() {
        const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
        if (survey) worker.postMessage(survey);
        return worker;
      },
      nameOf: ({ date }) => `The worker of ${date}`,
      onAnswer(day, { date }) {
        if (day.status === "usage") throw new UsageError(day.message);
        if (day.status === "unwritable") {
          throw new WriteError(`${day.message} Finished days are kept; mend that and run again.`);
        }
        if (day.status === "done") outcome.ran++;
        else outcome.missing.push({ date, reason: day.message });
        if (day.status === "fault") outcome.faults++;
        bar.update(outcome.ran + outcome.missing.length);
      },
    });
  } finally {
    bar.finish();
    if (!sharedHosts) rmSync(hosts, { recursive: true, force: true });
  }
  outcome.missing.sort((a, b) => a.date < b.date ? -1 : 1);
  return outcome;
}

/** Writes the trend report of the stored days, and returns its path. */
export async function reportCampaign(
  campaign: Campaign,
  missing: readonly MissingDay[],
): Promise<string> {
  const { notebook, dates, out } = campaign, store = storeOf(campaign), key = keyOf(campaign);
  // A missing day may have a record too, from before its input was changed or removed.
  const lost = new Set(missing.map(({ date }) => date));
  const current = (date: string) => {
    const record = store.read(date);
    return record?.key === key && !lost.has(date) ? [record] : [];
  };
  const stale = store.dates().filter((date) => current(date).length === 0);
  if (stale.length > 0) {
    warn(
      `${store.folder} also holds ${stale.length} days (${stale[0]} to ${
        stale.at(-1)
      }) from other parameters or data. ` +
        "The report leaves them out, but a query over all the Parquet files would not.",
    );
  }
  const records = dates.flatMap(current);
  const { trendReport } = await import("./trend.ts"),
    path = join(out, `${notebook.name}-trend.html`);
  writeAtomically(path, trendReport(`${notebook.name}, day by day`, dates, records, missing));
  return path;
}
