import {
  CATALOGUE,
  MULTI_GNSS_WEEK,
  PRODUCT_KINDS,
  type ProductKind,
} from "../../datasets/archive/catalogue.ts";
import { obtain } from "../../datasets/archive/obtain.ts";
import { cachePath } from "../../datasets/cache.ts";
import { Downloader, downloadOptions } from "../../datasets/download.ts";
import { rememberHosts } from "../../datasets/hosts.ts";
import { datasetNames, fetchPinned, filesOfDatasets } from "../../datasets/named.ts";
import { UsageError } from "../../errors/mod.ts";
import { parseSelection, systemOf } from "../../gnss/mod.ts";
import { Time } from "../../time/mod.ts";
import { parseArguments, positiveNumber, textOptions } from "../arguments.ts";
import { write } from "../streams.ts";

export const help = `Fill the cache ahead of time.

Usage: orbitbook fetch NAME... | --all | --list
       orbitbook fetch --date DAY [--days N] [--products LIST] [--systems LIST] [--station NAME]

A NAME is a pinned dataset, the kind that notebooks use by default. For datasets it prints the folder
to set ORBITBOOK_DATA to; for a date, the path of each file.

  --all             every dataset
  --list            print the datasets' names
  --date DAY        the first day of products to get from the public archives
  --days N          how many days (default 1)
  --products LIST   those that must be had, of:
                    ${PRODUCT_KINDS.join(",")}
                    (default: broadcast and orbits, and the others as far as they can be had)
  --systems LIST    the constellations that they must cover (default G,R,E,C; before 2014, G,R)
  --station NAME    also get this station's observations, such as ESBC00DNK
  --offline         only check that the files are in the cache

Environment: ORBITBOOK_CACHE, ORBITBOOK_MIRROR, ORBITBOOK_ARCHIVES, EARTHDATA_TOKEN. See docs/data.md.
`;

const flag = { type: "boolean" } as const;
const OPTIONS = {
  all: flag,
  list: flag,
  offline: flag,
  ...textOptions("date", "days", "products", "systems", "station"),
};

export function parseKinds(list: string): ProductKind[] {
  const kinds = list.split(",").map((kind) => kind.trim());
  const unknown = kinds.find((kind) => !Object.hasOwn(CATALOGUE, kind));
  if (unknown !== undefined) {
    throw new UsageError(`"${unknown}" is not one of ${PRODUCT_KINDS.join(", ")}.`);
  }
  return kinds as ProductKind[];
}

export async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(args, OPTIONS);
  const { all, list, date, days = "1", products, systems, station } = values;
  if ([positionals.length > 0, all, list, date].filter(Boolean).length !== 1) {
    throw new UsageError("fetch takes one of: dataset names, --all, --list, --date DAY.");
  }
  if (!date && (values.days ?? products ?? systems ?? station)) {
    throw new UsageError("--days, --products, --systems and --station go with --date.");
  }
  if (list) return write(datasetNames().join("\n") + "\n");
  rememberHosts();
  const downloader = new Downloader(downloadOptions(values.offline));
  if (!date) {
    await fetchPinned(
      filesOfDatasets(all ? datasetNames() : positionals),
      downloader,
    );
    return write(cachePath("datasets") + "\n");
  }
  const needs: ProductKind[] = products ? parseKinds(products) : ["broadcast", "orbits"];
  const from = Time.parse(date).startOfDay();
  const order = {
    from,
    days: positiveNumber("days", days, { whole: true }),
    needs: station ? [...needs, "observations" as const] : needs,
    wants: products ? [] : PRODUCT_KINDS.filter((kind) => kind !== "observations"),
    systems: parseSelection(systems ?? (from.week() < MULTI_GNSS_WEEK ? "G,R" : "G,R,E,C")).map(
      systemOf,
    ),
    station,
  };
  for (const { path } of await obtain(order, downloader, console.error)) write(path + "\n");
}
