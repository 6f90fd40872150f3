import { configurationPath, configuredSeries } from "../../datasets/archive/configuration.ts";
import { PRODUCT_KINDS } from "../../datasets/archive/catalogue.ts";
import { sources, survey } from "../../datasets/archive/survey.ts";
import { Downloader, downloadOptions } from "../../datasets/download.ts";
import { rememberHosts } from "../../datasets/hosts.ts";
import { UsageError } from "../../errors/mod.ts";
import { Time } from "../../time/mod.ts";
import { parseArguments } from "../arguments.ts";
import { write } from "../streams.ts";
import { parseKinds } from "./fetch.ts";

/** By then a day's final and monthly products are out. */
const DAYS_BACK = 45;

export const help = `Check which archives answer.

Usage: orbitbook archives [--date DAY] [--products LIST] [--station NAME] [--list]

Asks each archive for the start of one file of each series that it should hold, and caches nothing.
The exit status is 1 if no archive gave a file.

  --date DAY        the day to ask for (default: ${DAYS_BACK} days ago)
  --products LIST   only these, of:
                    ${PRODUCT_KINDS.join(",")}
  --station NAME    the station whose observations to ask for (default ALGO00CAN)
  --list            print each series' addresses for the day, and ask nobody

To add, replace or remove a series, see docs/data.md. Its addresses are HTTP or HTTPS, with no login
or query, and take these fields (shown for 9 April 2019):

  {year} {yy} {month} {day} {doy}            2019 19 04 09 099
  {week} {shortWeek} {dow} {sunday} {toa}    2048 0000 2 2019097 233472
  {STATION} {site}                           ALGO00CAN algo
`;

const OPTIONS = {
  date: { type: "string" },
  products: { type: "string" },
  station: { type: "string", default: "ALGO00CAN" },
  list: { type: "boolean" },
} as const;

function writeColumns(rows: string[][]): void {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  for (const row of rows) {
    write(row.map((cell, k) => cell.padEnd(widths[k])).join("  ").trimEnd() + "\n");
  }
}

export async function main(args: string[]): Promise<number> {
  const { values: { date, products, station, list }, positionals } = parseArguments(args, OPTIONS);
  if (positionals.length > 0) throw new UsageError(`archives takes no "${positionals[0]}".`);
  const usual = new Date(Date.now() - DAYS_BACK * 86_400_000).toISOString().slice(0, 10);
  const day = Time.parse(date ?? usual).startOfDay(), configured = configuredSeries();
  if (configured.length > 0) console.error(`With the series of ${configurationPath()}`);
  const all = sources(products ? parseKinds(products) : PRODUCT_KINDS, day, station, configured);
  if (list) {
    writeColumns([
      ["product", "series", "address"],
      ...all.flatMap(({ kind, series, urls }) => urls.map((url) => [kind, series, url])),
    ]);
    return 0;
  }
  rememberHosts();
  const findings = await survey(all, new Downloader(downloadOptions()));
  writeColumns([
    ["archive", "product", "series", "result"],
    ...findings.map(({ host, kind, series, cause }) => [host, kind, series, cause ?? "ok"]),
  ]);
  const good = findings.filter(({ cause }) => !cause);
  const count = (some: typeof findings) => new Set(some.map(({ host }) => host)).size;
  const lacking = new Set(all.map(({ kind }) => kind))
    .difference(new Set(good.map(({ kind }) => kind)));
  write(
    `\n${count(good)} of ${count(findings)} archives gave a file for ${day.date()}.` +
      `${lacking.size > 0 ? ` None gave ${[...lacking].join(", ")}.` : ""}\n`,
  );
  return good.length > 0 ? 0 : 1;
}
