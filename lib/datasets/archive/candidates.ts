import { UsageError } from "../../errors/mod.ts";
import type { System } from "../../gnss/mod.ts";
import { SECONDS_PER_DAY, Time } from "../../time/mod.ts";
import { CDDIS } from "../earthdata.ts";
import {
  CATALOGUE,
  HOLDINGS,
  type ProductKind,
  QUALITIES,
  type Quality,
  type Series,
  type Weeks,
} from "./catalogue.ts";

/** One place where a product may be. */
export interface Candidate {
  url: string;
  /** The day that it is filed under. */
  day: Time;
  series: string;
  quality?: Quality;
  /** The address is out of use, but the cache may hold what it once gave. */
  cacheOnly: boolean;
}

/** A series of the user's configuration. It takes the place of any built-in one of its name. */
export interface OwnSeries extends Series {
  product: ProductKind;
  /** The built-in series is not used at all, even from the cache. */
  remove?: boolean;
}

export interface Coverage {
  systems: readonly System[];
  /** A station's name, of nine characters or four. */
  station?: string;
}

/** The times of applicability that GPS almanacs take, one in each day of the week, s. */
const ALMANAC_TOA = [61_440, 147_456, 233_472, 319_488, 405_504, 503_808, 589_824];

/** The GPS week, with a seventh for each day of it that has passed. */
export function weekOf(day: Time): number {
  return day.week() + Math.floor(day.secondOfWeek() / SECONDS_PER_DAY) / 7;
}

function fieldsOf(day: Time, station: string): Record<string, string | number> {
  const pad = (value: number, width: number) => String(value).padStart(width, "0");
  const { year, month, day: dayOfMonth } = day.calendar(),
    week = day.week(),
    sunday = Time.fromWeek(week, 0);
  const dow = Math.floor(day.secondOfWeek() / SECONDS_PER_DAY);
  return {
    year,
    yy: pad(year % 100, 2),
    month: pad(month, 2),
    day: pad(dayOfMonth, 2),
    doy: pad(day.dayOfYear(), 3),
    week: pad(week, 4),
    shortWeek: pad(week % 1024, 4),
    dow,
    toa: pad(ALMANAC_TOA[dow], 6),
    sunday: sunday.calendar().year + pad(sunday.dayOfYear(), 3),
    STATION: station.toUpperCase(),
    site: station.slice(0, 4).toLowerCase(),
  };
}

/** The fields that a URL may hold. */
export const FIELDS = Object.keys(fieldsOf(Time.fromWeek(0, 0), ""));

/**
 * Where to look for a day's product, in groups of equal quality, the best group first. Within a
 * group, the user's own series come first, and archives that need a login last. Without `systems`,
 * every series serves.
 */
export function candidates(
  kind: ProductKind,
  day: Time,
  { systems, station = "" }: Partial<Coverage>,
  configured: readonly OwnSeries[] = [],
): Candidate[][] {
  if (kind === "observations" && !/^[a-z0-9]{4}(\d\d[a-z]{3})?$/i.test(station)) {
    throw new UsageError(
      `Observations need a station's name, such as ESBC00DNK, not "${station}". Give it with --station.`,
    );
  }
  const fields = fieldsOf(day, station), week = weekOf(day);
  const during = ([first, end]: Weeks = [0, Infinity]) => week >= first && week < end;
  // An almanac is of one constellation, so it serves if that is any of those asked for.
  const covers = (covered?: string) =>
    covered === undefined || systems === undefined ||
    systems[kind === "almanac" ? "some" : "every"]((system) => covered.includes(system));
  const own = configured.filter(({ product, weeks }) => product === kind && during(weeks));
  const builtIn = (CATALOGUE[kind].series as readonly Series[]).filter(({ name, weeks }) =>
    during(weeks) && !own.some((series) => series.name === name && series.remove)
  );
  const isAsked = (series: Series, url: string) =>
    !builtIn.includes(series) ||
    !own.some(({ name }) => name === series.name) &&
      Object.entries(HOLDINGS).every(([folder, weeks]) => !url.startsWith(folder) || during(weeks));
  const places = (series: Series): Candidate[] =>
    series.urls.filter((url) => station.length === 9 || !url.includes("{STATION}")).map((url) => ({
      url: url.replace(/\{(\w+)\}/g, (_, name) => String(fields[name])),
      day,
      series: series.name,
      quality: series.quality,
      cacheOnly: !isAsked(series, url),
    }));
  const rank = ({ firstFor, quality }: Series) =>
    firstFor && systems?.includes(firstFor) ? -2 : QUALITIES.indexOf(quality!);
  const lateness = ({ url, cacheOnly }: Candidate) => cacheOnly ? 2 : Number(url.startsWith(CDDIS));
  const fitting = [...own, ...builtIn].filter((series) => covers(series.systems));
  return [...Map.groupBy(fitting, rank)].sort(([a], [b]) => a - b)
    .map(([, group]) => group.flatMap(places).sort((a, b) => lateness(a) - lateness(b)))
    .filter((group) => group.length > 0);
}
