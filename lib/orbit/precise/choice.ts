import { DataError } from "../../errors/mod.ts";
import { type SatSelection, selectSats } from "../../gnss/mod.ts";
import { floorIndex } from "../../math/mod.ts";
import { coveredDates } from "../../time/days.ts";
import type { ClockProduct } from "./clocks.ts";
import type { OrbitProduct } from "./product.ts";
import { chooseSeries, type ProductSeries, productSeries, seriesName } from "./series.ts";

/** A file's header names its analysis centre. */
interface Signed {
  readonly agency: string;
}

/** Centres that sign their orbits with one name and their clocks with another. */
const ALIASES: Readonly<Record<string, string>> = {
  AIU: "COD",
  COM: "COD",
  ESO: "ESA",
  ESM: "ESA",
  GBM: "GFZ",
  GRM: "GRG",
  CNE: "GRG",
  WUM: "WHU",
  NRC: "EMR",
  NOA: "NGS",
};

function centreOf({ agency }: Signed): string {
  const letters = agency.trim().slice(0, 3).toUpperCase();
  return ALIASES[letters] ?? letters;
}

/** SP3 rounds clocks to a picosecond, and no two centres agree to ten, s. */
const SAME_CLOCK = 1e-11;

/** Whether most of the clocks in the middle of an orbit file are those of the clock file. */
function sharesClocks(orbits: OrbitProduct, clocks: ClockProduct): boolean {
  if (orbits.epochs.length === 0) return false;
  const k = orbits.epochs.length >> 1, at = orbits.epochs.at(k).since(clocks.epochs.origin);
  const j = floorIndex(clocks.epochs.offsets, at + 1e-6);
  if (!(Math.abs(clocks.epochs.offsets[j] - at) < 1e-6)) return false;
  const gaps = orbits.sats.map((sat, s) =>
    Math.abs(
      orbits.columns.clock[s * orbits.epochs.length + k] -
        clocks.columns.clock[clocks.sats.indexOf(sat) * clocks.epochs.length + j],
    )
  ).filter(Number.isFinite);
  return gaps.filter((gap) => gap < SAME_CLOCK).length > gaps.length / 2;
}

/** The orbit files of one series, with the clock files that belong to them. */
export interface ClockedSeries<Orbits extends OrbitProduct, Clocks> extends ProductSeries<Orbits> {
  clocks: Clocks[];
}

/**
 * The series of `productSeries`, each with its clock files. A clock holds its own orbit's radial
 * error, so a file goes with the series of its name or of the same clock values, and only where
 * there is none with those of its analysis centre.
 */
export function clockedSeries<
  Orbits extends OrbitProduct & Signed,
  Clocks extends ClockProduct & Signed,
>(
  orbits: readonly Orbits[],
  clocks: readonly Clocks[],
  { sats, dates }: SeriesChoice = {},
): ClockedSeries<Orbits, Clocks>[] {
  const owns = (products: readonly Orbits[], file: Clocks) =>
    products.some((one) =>
      seriesName(one.name) === seriesName(file.name) && centreOf(one) === centreOf(file) ||
      sharesClocks(one, file)
    );
  return productSeries(orbits, sats, dates).map(({ name, products }) => ({
    name,
    products,
    clocks: clocks.filter((file) =>
      owns(orbits, file) ? owns(products, file) : centreOf(file) === centreOf(products[0])
    ),
  }));
}

/** Which precise orbits are wanted. */
export interface SeriesChoice {
  /** The start of a series' name, to use that one alone. Default: `auto`, the fullest. */
  product?: string;
  /** The start of the name of a series to put before the fullest, if it is there. */
  prefer?: string;
  /** The satellites by which fullness is judged. Default: all. */
  sats?: SatSelection;
  /** The days that are needed. Default: all that the files cover. */
  dates?: readonly string[];
  /** Takes only series that have clock files. */
  clockFiles?: boolean;
}

/** The satellites for which a product has a position: it may list one and give only blanks. */
export function tabulatedSats(
  { sats, epochs: { length }, columns: { x } }: OrbitProduct,
): string[] {
  return sats.filter((_, s) => x.subarray(s * length, (s + 1) * length).some(Number.isFinite));
}

/** Which series serves each constellation on each day, by a key such as `G2023-01-01`. */
type Servers = Map<string, string>;

/** Gives each constellation and day to the first series that has them. */
function serversAmong(
  series: readonly ProductSeries[],
  { sats, dates }: SeriesChoice = {},
): Servers {
  const servers: Servers = new Map();
  for (const { name, products } of series.toReversed()) {
    for (const product of products) {
      const days = coveredDates(product.epochs).filter((date) => dates?.includes(date) ?? true);
      for (const sat of selectSats(tabulatedSats(product), sats)) {
        for (const date of days) servers.set(sat[0] + date, name);
      }
    }
  }
  return servers;
}

/** The product, marked with its series, and blank wherever another series serves. */
function confined<Product extends OrbitProduct | ClockProduct>(
  product: Product,
  series: string,
  servers: Servers,
): Product {
  // A closing midnight goes with the day that it closes, unless the next is served too.
  const days = Array.from(product.epochs, (time) => [time.date(), time.plus(-1).date()]);
  const isOwn = product.sats.flatMap(([system]) =>
    days.map(([date, before]) =>
      (servers.get(system + date) ?? servers.get(system + before) ?? series) === series
    )
  );
  const columns = Object.entries(product.columns)
    .map(([name, values]) => [name, values.map((value, row) => isOwn[row] ? value : NaN)]);
  return { ...product, series, columns: Object.fromEntries(columns) };
}

/**
 * The one rule for turning files into precise orbits and clocks. The fullest series serves every
 * constellation and day that it covers. What it lacks goes, whole, to the next series that has it,
 * and no orbit is interpolated from one series into another. So no constellation mixes series in a day.
 */
export function choosePreciseFiles<
  Orbits extends OrbitProduct & Signed,
  Clocks extends ClockProduct & Signed,
>(
  orbits: readonly Orbits[],
  clocks: readonly Clocks[],
  choice: SeriesChoice = {},
): ClockedSeries<Orbits, Clocks> & { others: string[] } {
  const { product = "auto", prefer = "", clockFiles } = choice;
  const rank = ({ name }: { name: string }) =>
    Number(!name.toLowerCase().startsWith(prefer.toLowerCase()));
  const all = clockedSeries(orbits, clocks, choice).sort((a, b) => rank(a) - rank(b));
  const first = chooseSeries(all, product);
  const offered = (product === "auto" ? all : [first])
    .filter(({ clocks }) => !clockFiles || clocks.length > 0);
  if (offered.length === 0) {
    const names = (product === "auto" ? all : [first]).map(({ name }) => name).join(" or ");
    throw new DataError(`There is no clock file of ${names}. Add one, or do without clock files.`);
  }
  const serving = new Set(serversAmong(offered, choice).values());
  const used = serving.size > 0 ? offered.filter(({ name }) => serving.has(name)) : [offered[0]];
  const servers = used.length > 1 ? serversAmong(used) : undefined;
  const own = <Product extends OrbitProduct | ClockProduct>(files: Product[], name: string) =>
    servers ? files.map((file) => confined(file, name, servers)) : files;
  return {
    name: used.map(({ name }) => name).join(" + "),
    products: used.flatMap(({ name, products }) => own(products, name)),
    clocks: used.flatMap(({ name, clocks }) => own(clocks, name)),
    others: all.filter((one) => !used.includes(one)).map(({ name }) => name),
  };
}
