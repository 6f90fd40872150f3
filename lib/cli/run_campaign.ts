import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { requireSaneSpan } from "../datasets/archive/obtain.ts";
import { locate } from "../datasets/resolve.ts";
import { UsageError } from "../errors/mod.ts";
import {
  type Campaign,
  prepareCampaign,
  reportCampaign,
  runCampaign,
} from "../notebook/campaign/campaign.ts";
import { grid, SECONDS_PER_DAY, Time } from "../time/mod.ts";
import { positiveNumber } from "./arguments.ts";
import { HOSTS_VARIABLE, submitCampaign } from "./slurm.ts";
import { write } from "./streams.ts";

/** The options of `run` that make it a campaign, as typed. */
export interface CampaignOptions {
  from: string;
  to: string;
  jobs?: string;
  share?: string;
  slurm?: boolean;
}

const DEFAULT_ARRAY_TASKS = 16;
const MAX_JOBS = 10_000;
/** Each thread holds a day in memory, and more than these would not be faster. */
const MAX_THREADS = Math.max(16, 2 * navigator.hardwareConcurrency);

/** Missing days whose reasons are printed; the report gives them all. */
const REASONS_SHOWN = 10;

/** Every n-th day, so that shares are alike even where some years have larger files. */
function shareOf(dates: string[], share: string): string[] {
  const [part, parts] = /^(\d+)\/(\d+)$/.exec(share)?.slice(1).map(Number) ?? [];
  if (!(part >= 1 && part <= parts)) {
    throw new UsageError(`--share takes K/N with K from 1 to N, not "${share}".`);
  }
  return dates.filter((_, k) => k % parts === part - 1);
}

function argumentsOf({ notebook, dates, request, overrides, out }: Campaign): string[] {
  const options = {
    from: dates[0],
    to: dates.at(-1),
    out,
    data: request.data && locate(request.data),
    station: request.station,
  };
  return [
    fileURLToPath(notebook.url),
    ...Object.entries(options).filter(([, value]) => value).map(([name, value]) =>
      `--${name}=${value}`
    ),
    ...Object.entries(overrides).map(([name, value]) => `--set=${name}=${value}`),
    ...request.offline ? ["--offline"] : [],
  ];
}

/** `orbitbook run NOTEBOOK --from DAY --to DAY`. Returns the exit status. */
export async function campaignCommand(
  base: Omit<Campaign, "dates">,
  options: CampaignOptions,
): Promise<number> {
  const [from, to] = [options.from, options.to].map((text) => Time.parse(text).startOfDay());
  requireSaneSpan(Math.round(to.since(from) / SECONDS_PER_DAY) + 1);
  const all = Array.from(grid({ from, to, step: SECONDS_PER_DAY }), (day) => day.date());
  const campaign = { ...base, dates: options.share ? shareOf(all, options.share) : all };
  const jobs = options.jobs === undefined
    ? undefined
    : positiveNumber("jobs", options.jobs, { whole: true });
  if (jobs! > MAX_JOBS) throw new UsageError(`--jobs takes at most ${MAX_JOBS}, not ${jobs}.`);
  await prepareCampaign(campaign);
  if (options.slurm) {
    const tasks = Math.min(jobs ?? DEFAULT_ARRAY_TASKS, all.length),
      folder = join(base.out, base.notebook.name, "_slurm");
    const { array, report } = submitCampaign(argumentsOf({ ...base, dates: all }), tasks, folder);
    write(
      `Submitted array ${array} of ${tasks} tasks, and job ${report} for the report.\nLogs: ${folder}\n`,
    );
    return 0;
  }

  const { folder, ran, kept, missing, faults } = await runCampaign(
    campaign,
    Math.min(jobs ?? navigator.hardwareConcurrency, MAX_THREADS),
    Deno.env.get(HOSTS_VARIABLE),
  );
  for (const { date, reason } of missing.slice(0, REASONS_SHOWN)) {
    console.error(
      `missing ${date}: ${faults ? reason : reason.split("\n")[0].replace(/ Tried:$/, "")}`,
    );
  }
  const others = missing.slice(REASONS_SHOWN).map(({ date }) => date);
  if (others.length > 0) console.error(`also missing: ${others.join(" ")}`);
  write(
    `${base.notebook.name}: ${ran} days run, ${kept} already done, ${missing.length} missing.\nTables: ${folder}\n`,
  );
  if (!options.share) write(`Report: ${await reportCampaign(campaign, missing)}\n`);
  return faults > 0 || (missing.length > 0 && ran + kept === 0) ? 1 : 0;
}
