import { DataError, UsageError, warn } from "../../errors/mod.ts";
import { identify } from "../../formats/mod.ts";
import { SYSTEM_NAMES } from "../../gnss/mod.ts";
import { SECONDS_PER_DAY, type Time } from "../../time/mod.ts";
import { cachePath, writeAtomically } from "../cache.ts";
import { type Downloader, DownloadError } from "../download.ts";
import { type DataFile, readBytes, readHead } from "../files.ts";
import { basename, existsSync } from "../node.ts";
import { checkAnswer } from "./answers.ts";
import { type Candidate, candidates, type Coverage, type OwnSeries } from "./candidates.ts";
import { PRODUCT_KINDS, type ProductKind, PUBLIC_SINCE } from "./catalogue.ts";
import { configuredSeries } from "./configuration.ts";

/** A product in the cache. */
export interface Product extends DataFile, Candidate {
  kind: ProductKind;
  path: string;
}

export interface Order extends Coverage {
  from: Time;
  days: number;
  needs: readonly ProductKind[];
  wants?: readonly ProductKind[];
  /** Get every almanac around the days, instead of the one in force at their start. */
  everyAlmanac?: boolean;
  /** A series of orbits to try before all others, whatever its quality. */
  orbits?: string;
}

/** Days after its date during which an archive may still add to a file. */
const SETTLING_DAYS = 3;
const HOUR = 3_600_000;

/** More days than GPS has run for. */
const MAX_DAYS = 20_000;

export function requireSaneSpan(days: number): void {
  if (days <= MAX_DAYS) return;
  throw new UsageError(
    `${days} days are more than any archive holds. Ask for at most ${MAX_DAYS}.`,
  );
}

function pathOf({ url }: Candidate): string {
  const { host, pathname } = new URL(url);
  return cachePath("archives", host, ...pathname.split("/"));
}

/** A copy made while the file could still grow is trusted for an hour. */
function isFresh(candidate: Candidate): boolean {
  if (!existsSync(pathOf(candidate))) return false;
  const copied = Deno.statSync(pathOf(candidate)).mtime?.getTime() ?? Infinity;
  return copied > Date.parse(candidate.day.date()) + 24 * HOUR * SETTLING_DAYS ||
    Date.now() - copied < HOUR;
}

/** The best of the candidates that is cached or can be downloaded. Failures are added to `tried`. */
async function best(
  kind: ProductKind,
  groups: Candidate[][],
  downloader: Downloader,
  tried: Map<Candidate, string>,
): Promise<Product | undefined> {
  const download = async (group: Candidate[]) => {
    for (const candidate of group.filter(({ cacheOnly }) => !cacheOnly)) {
      try {
        const bytes = await downloader.get(candidate.url);
        checkAnswer(bytes, kind, candidate.day);
        writeAtomically(pathOf(candidate), bytes);
        return candidate;
      } catch (error) {
        if (!(error instanceof DownloadError)) throw error;
        tried.set(candidate, error.message);
      }
    }
  };
  for (const group of groups) {
    const found = group.find(isFresh) ?? await download(group) ??
      group.find((candidate) => existsSync(pathOf(candidate)));
    if (!found) continue;
    const path = pathOf(found), name = basename(path);
    return {
      ...found,
      kind,
      path,
      name,
      origin: found.url,
      format: identify(readHead(path), name),
      bytes: () => readBytes(path),
    };
  }
}

/** A sentence for a day that lies before what the public archives are known to hold. */
function knownGap(kind: ProductKind, day: Time, { systems }: Order): string {
  return systems.map((system) => {
    const first = PUBLIC_SINCE[kind]?.[system] ?? 0;
    return day.calendar().year >= first
      ? ""
      : ` No archive is known to give ${
        SYSTEM_NAMES[system]
      } ${kind} files of before ${first} without a login.`;
  }).join("");
}

function failure(
  kind: ProductKind,
  day: Time,
  order: Order,
  tried: Map<Candidate, string>,
): DataError {
  const what = `${kind} for ${day.date()} (${
    order.systems.map((system) => SYSTEM_NAMES[system]).join(", ")
  })`;
  const byHand =
    "To supply it by hand, put the study's files in a folder and name that with --data";
  if (tried.size === 0) {
    return new DataError(`No archive that Orbitbook knows has ${what}. ${byHand}.`);
  }
  const lines = [...tried].map(([{ url }, cause]) => `  ${url}: ${cause}\n`).join("");
  return new DataError(
    `Could not get ${what}.${
      knownGap(kind, day, order)
    } Tried:\n${lines}${byHand}, or save this one as ${pathOf([...tried.keys()][0])}.`,
  );
}

/** The command that asks for one kind of an order's products alone. */
function fetchCommand(kind: ProductKind, { from, days, systems, station }: Order): string {
  return `orbitbook fetch --date ${from.date()} --days ${days} --products ${kind} ` +
    `--systems ${systems}${kind === "observations" ? ` --station ${station}` : ""}`;
}

/** The days to look under for a kind. An almanac is not issued daily, so earlier days may stand in. */
function searches(kind: ProductKind, { from, days, everyAlmanac }: Order): Time[][] {
  const range = (first: number, count: number) =>
    Array.from({ length: count }, (_, k) => from.plus((first + k) * SECONDS_PER_DAY));
  if (kind !== "almanac") return range(0, days).map((day) => [day]);
  return everyAlmanac
    ? range(-3, Math.max(days, 7) + 3).map((day) => [day])
    : [range(-3, 4).reverse()];
}

/** Groups of candidates, the best first. Clocks keep to the series that gave the day's orbits. */
function placesFor(
  kind: ProductKind,
  days: Time[],
  order: Order,
  configured: readonly OwnSeries[],
  dayOrbits?: string,
): Candidate[][] {
  const all = days.flatMap((day) => candidates(kind, day, order, configured));
  const where = (keep: (series: string) => boolean) =>
    all.map((group) => group.filter(({ series }) => keep(series))).filter(({ length }) =>
      length > 0
    );
  if (kind === "clocks" && dayOrbits) return where((series) => series === dayOrbits);
  if (kind !== "orbits") return all;
  return [
    ...where((series) => series === order.orbits),
    ...where((series) => series !== order.orbits),
  ];
}

/**
 * The orders to try in turn. Where no file has every constellation's broadcast records, as before
 * 2013, one file for each will do.
 */
function waysToFill(kind: ProductKind, order: Order): Order[][] {
  if (kind !== "broadcast" || order.systems.length < 2) return [[order]];
  return [[order], order.systems.map((system) => ({ ...order, systems: [system] }))];
}

/** Finds each product of an order in the cache or the archives, and reports which it took. */
export async function obtain(
  order: Order,
  downloader: Downloader,
  report: (line: string) => void,
): Promise<Product[]> {
  requireSaneSpan(order.days);
  const products = new Map<string, Product>(), orbitSeries = new Map<string, string>();
  const configured = configuredSeries();
  const find = async (kind: ProductKind, days: Time[]): Promise<Product[] | DataError> => {
    const [day] = days, tried = new Map<Candidate, string>();
    const searchOf = (part: Order) =>
      placesFor(kind, days, part, configured, orbitSeries.get(day.date()));
    for (const way of waysToFill(kind, order)) {
      // A search that an earlier way has made in vain is not made again.
      const parts = way.map(searchOf).map((groups) =>
        groups.map((group) =>
          group.filter(({ url }) => ![...tried.keys()].some((old) => old.url === url))
        )
      );
      if (parts.some((groups) => groups.flat().length === 0)) continue;
      const found: Product[] = [];
      for (const groups of parts) {
        const product = await best(kind, groups, downloader, tried);
        if (!product) break;
        found.push(product);
      }
      if (found.length === parts.length) return found;
    }
    return failure(kind, day, order, tried);
  };
  // The catalogue lists orbits before clocks, which must come from the same solution.
  for (const kind of PRODUCT_KINDS) {
    const needed = order.needs.includes(kind);
    if (!needed && !order.wants?.includes(kind)) continue;
    const all = searches(kind, order);
    let failures = 0;
    for (const days of all) {
      const found = await find(kind, days), date = days[0].date();
      if (found instanceof DataError) {
        failures++;
        if (needed && (kind !== "almanac" || failures === all.length)) throw found;
        continue;
      }
      if (kind === "orbits") orbitSeries.set(date, found[0].series);
      for (const product of found.filter(({ url }) => !products.has(url))) {
        products.set(product.url, product);
        report(`${kind}, ${date}: ${product.series}, ${product.name}`);
        if (product.quality && product.quality !== "final" && product.series !== order.orbits) {
          warn(`No final ${kind} could be had for ${date}, so ${product.series} is used.`);
        }
      }
    }
    if (failures > 0 && !needed) {
      warn(
        `Going on without ${kind} for ${failures} of ${all.length} days.` +
          `${knownGap(kind, order.from, order)} "${fetchCommand(kind, order)}" shows why.`,
      );
    }
  }
  const series = [...new Set(orbitSeries.values())];
  if (series.length > 1) {
    warn(
      `The days' orbits are of different series (${series.join(", ")}). ` +
        "A study that keeps to one series covers only its days.",
    );
  } else if (order.orbits && series.length === 1 && series[0] !== order.orbits) {
    warn(`The study's own orbits, ${order.orbits}, could not be had, so ${series[0]} is used.`);
  }
  return [...products.values()];
}
