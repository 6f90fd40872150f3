import { DataError } from "../../errors/mod.ts";
import { type SatSelection, selectSats } from "../../gnss/mod.ts";
import { Grid, grid, SECONDS_PER_DAY } from "../../time/mod.ts";
import type { Ephemeris } from "../broadcast/records.ts";
import { ORBIT_FLAGS, type OrbitProduct } from "./product.ts";

/** The files of one producer's product, over any number of days. */
export interface ProductSeries<Product extends OrbitProduct = OrbitProduct> {
  /** Such as `GFZ0MGXRAP` or `igs`. */
  name: string;
  products: Product[];
}

/**
 * The series that a file belongs to: its name up to the date, or else less any number at its end.
 * A part of a join of several series, such as `all.sp3#2 (GFZ)`, names its own.
 */
export function seriesName(fileName: string): string {
  const [, whole = fileName, own] = /^(.*)#\d+(?: \((.+)\))?$/.exec(fileName) ?? [];
  if (own) return own;
  const base = whole.split(/[\\/]/).at(-1)!;
  return /^(.+?)[_-]?\d{4,}/.exec(base)?.[1] ?? (base.replace(/[_-]?\d*(\..*)?$/, "") || "unnamed");
}

/** A file not named by a prefix and a date, such as `monday.sp3`, goes by its producer. */
function seriesOf({ name, agency = "" }: OrbitProduct & { agency?: string }): string {
  const dated = /^\D.*\d{4}/.test(name.split(/[\\/]/).at(-1)!);
  return dated ? seriesName(name) : agency.trim() || seriesName(name);
}

/** Hours of the selected satellites' orbits. Predicted ones count half. */
function satelliteHours(product: OrbitProduct, sats?: SatSelection, dates?: readonly string[]) {
  const { epochs, interval, flags } = product;
  const days = Math.max(1, Math.round(epochs.length * interval / SECONDS_PER_DAY));
  const wanted = [...epochs.offsets.keys()].filter((k) =>
    (dates?.includes(epochs.at(k).date()) ?? true) &&
    epochs.offsets[k] - epochs.offsets[0] < days * SECONDS_PER_DAY
  );
  let count = 0;
  for (const sat of selectSats(product.sats, sats)) {
    const first = product.sats.indexOf(sat) * epochs.length;
    for (const k of wanted) {
      count += (flags?.[first + k] ?? 0) & ORBIT_FLAGS.orbitPredicted ? 0.5 : 1;
    }
  }
  return count * Math.max(interval, 1) / 3600;
}

const isRapid = (name: string): number => Number(/^ig[ru]$|(RAP|ULT)$/i.test(name));

/**
 * Products grouped by series, the one that tabulates the most time of the selected satellites
 * first, and a final before a rapid one. Clocks of different series have different datums, so they
 * must never be mixed.
 *
 * Files are of one series if their names agree up to the date.
 * @param dates Counts only these days, such as those for which there is something to compare.
 */
export function productSeries<Product extends OrbitProduct>(
  products: readonly Product[],
  sats?: SatSelection,
  dates?: readonly string[],
): ProductSeries<Product>[] {
  const hours = (own: Product[]) =>
    own.reduce((sum, one) => sum + satelliteHours(one, sats, dates), 0);
  return [...Map.groupBy(products, seriesOf)]
    .map(([name, own]) => ({ name, own, size: Math.round(3600 * hours(own)) }))
    .filter(({ size }) => size > 0)
    .sort((a, b) =>
      b.size - a.size || isRapid(a.name) - isRapid(b.name) || a.name.localeCompare(b.name)
    )
    .map(({ name, own }) => ({ name, products: own }));
}

/** The first series whose name starts with `wanted`, in any case; `auto` takes the first of all. */
export function chooseSeries<Series extends { name: string }>(
  series: readonly Series[],
  wanted = "auto",
): Series {
  if (series.length === 0) {
    throw new DataError(
      "No precise orbits cover the days and satellites to be studied. Add an SP3 file that does.",
    );
  }
  const prefix = wanted === "auto" ? "" : wanted.toLowerCase();
  const found = series.find(({ name }) => name.toLowerCase().startsWith(prefix));
  if (found) return found;
  const names = series.map(({ name }) => name).join(", ");
  throw new DataError(`No precise product is named "${wanted}". There are: ${names}.`);
}

/**
 * The days (GPS time) that broadcast records belong to. A daily file also holds a few records of
 * its neighbours, so a day with under a fifth of the fullest day's records does not count.
 */
export function broadcastDates(records: readonly Ephemeris[]): string[] {
  const days = [...Map.groupBy(records, ({ toe }) => toe.date())];
  const fullest = Math.max(...days.map(([, own]) => own.length));
  return days.filter(([, own]) => own.length >= fullest / 5).map(([date]) => date).sort();
}

/**
 * Epochs `step` seconds apart from midnight, on those of `dates` that the products cover, and within
 * their span. The single epoch at which a daily product ends does not make the next day covered.
 */
export function comparisonEpochs(
  products: readonly OrbitProduct[],
  step: number,
  dates?: readonly string[],
): Grid {
  const days = new Map<string, [number, number]>();
  for (const time of products.flatMap(({ epochs }) => [...epochs])) {
    const second = time.secondOfDay(), [first, last] = days.get(time.date()) ?? [second, second];
    days.set(time.date(), [Math.min(first, second), Math.max(last, second)]);
  }
  const times = [...days].sort(([a], [b]) => a.localeCompare(b))
    .filter(([date, [first, last]]) => last > first && (dates?.includes(date) ?? true))
    .flatMap(([from, [first, last]]) => [
      ...grid({ from, days: 1, step })
        .filter((time) => time.secondOfDay() >= first && time.secondOfDay() <= last),
    ]);
  if (times.length > 0) return Grid.of(times);
  const brief = [...days.keys()].filter((date) => dates?.includes(date) ?? true);
  if (brief.length > 0) {
    throw new DataError(
      `The precise orbits cover too little of ${
        brief.join(", ")
      } to compare. Use a whole day's file.`,
    );
  }
  throw new DataError(
    `The precise orbits (${[...days.keys()].join(", ")}) have no epoch on the days to be studied` +
      `${dates ? ` (${dates.join(", ")})` : ""}. Use files of the same days.`,
  );
}
