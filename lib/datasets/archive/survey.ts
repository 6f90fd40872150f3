import { IDENTIFY_SIZE } from "../../formats/read.ts";
import type { Time } from "../../time/mod.ts";
import { type Downloader, DownloadError, NotFound } from "../download.ts";
import { checkOpening } from "./answers.ts";
import { candidates, type OwnSeries } from "./candidates.ts";
import type { ProductKind } from "./catalogue.ts";

/** The addresses at which one archive may hold one series' file of a day. */
export interface Source {
  host: string;
  kind: ProductKind;
  series: string;
  urls: string[];
}

export interface Finding extends Source {
  /** Why it gave no file; absent if it gave one. */
  cause?: string;
}

export function sources(
  kinds: readonly ProductKind[],
  day: Time,
  station: string,
  configured: readonly OwnSeries[],
): Source[] {
  return kinds.flatMap((kind) => {
    const asked = candidates(kind, day, { station }, configured).flat()
      .filter(({ cacheOnly }) => !cacheOnly)
      .map(({ url, series }) => ({ url, series, host: new URL(url).host }));
    return [...Map.groupBy(asked, ({ host, series }) => `${host} ${series}`).values()]
      .map((same) => ({ ...same[0], kind, urls: same.map(({ url }) => url) }));
  });
}

async function ask({ kind, urls }: Source, downloader: Downloader): Promise<string | undefined> {
  let first: DownloadError | undefined;
  for (const url of urls) {
    try {
      return void checkOpening(await downloader.get(url, IDENTIFY_SIZE), kind);
    } catch (error) {
      if (!(error instanceof DownloadError)) throw error;
      if (!(error instanceof NotFound)) first ??= error;
    }
  }
  return first?.message ?? "answers, but has no such file";
}

/** Asks all the archives at once, and each for one file at a time. */
export async function survey(all: readonly Source[], downloader: Downloader): Promise<Finding[]> {
  const byHost = [...Map.groupBy(all, ({ host }) => host).values()].map(async (own) => {
    const findings: Finding[] = [];
    for (const source of own) findings.push({ ...source, cause: await ask(source, downloader) });
    return findings;
  });
  return (await Promise.all(byHost)).flat();
}
