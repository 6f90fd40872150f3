import { messageOf, UsageError } from "../../errors/mod.ts";
import { isSystem } from "../../gnss/mod.ts";
import { Time } from "../../time/mod.ts";
import { homedir, join } from "../node.ts";
import { userPath } from "../paths.ts";
import { FIELDS, type OwnSeries, weekOf } from "./candidates.ts";
import { CATALOGUE, PRODUCT_KINDS, type ProductKind, QUALITIES, type Series } from "./catalogue.ts";

/** The version of the configuration file's layout. */
const LAYOUT = 1;

const KEYS = ["product", "name", "urls", "quality", "systems", "from", "to", "remove"];

/** A URL needs one of these fields, or else one cached file would stand for every day. */
const DAILY = ["doy", "dow", "day", "toa"];
const PERIODIC = [...DAILY, "week", "shortWeek", "sunday", "month"];
const DATED_BY: Partial<Record<ProductKind, readonly string[]>> = {
  ...{ almanac: DAILY, broadcast: DAILY, orbits: DAILY, clocks: DAILY, ionosphere: DAILY },
  ...{
    observations: DAILY,
    biases: PERIODIC,
    "earth-orientation": PERIODIC,
    coordinates: PERIODIC,
  },
};

export function configurationPath(): string {
  const { ORBITBOOK_ARCHIVES, XDG_CONFIG_HOME, APPDATA } = Deno.env.toObject();
  if (ORBITBOOK_ARCHIVES) return userPath(ORBITBOOK_ARCHIVES);
  return join(XDG_CONFIG_HOME || APPDATA || join(homedir(), ".config"), "orbitbook/archives.json");
}

function refuse(problem: string): never {
  throw new UsageError(problem);
}

/** Puts the place of a mistake before its message. */
function within<T>(place: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    refuse(`${place}: ${messageOf(error)}`);
  }
}

function objectWith(keys: readonly string[], value: unknown): Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    refuse(`an object with the keys ${keys.join(", ")} is needed.`);
  }
  const unknown = Object.keys(value).find((key) => !keys.includes(key));
  if (unknown !== undefined) refuse(`"${unknown}" is not one of the keys ${keys.join(", ")}.`);
  return value as Record<string, unknown>;
}

function oneOf<T>(key: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  refuse(`"${key}" must be one of ${choices.join(", ")}, not ${JSON.stringify(value)}.`);
}

function parseUrl(template: unknown, product: ProductKind): string {
  const url = typeof template === "string" && URL.parse(template);
  if (!url || !/^https?:$/.test(url.protocol)) refuse("it must start with http:// or https://.");
  // The cache files by host and path, and reports print the address.
  if (url.username || url.password || url.search || url.hash) {
    refuse("it cannot hold a login, a query or a fragment.");
  }
  const fields = [...template.matchAll(/\{(\w+)\}|[{}]/g)].map(([text, name]) =>
    FIELDS.includes(name) ? name : refuse(`${text} is not one of the fields ${braced(FIELDS)}.`)
  );
  for (const needed of [DATED_BY[product], product === "observations" && ["STATION", "site"]]) {
    if (needed && !needed.some((field) => fields.includes(field))) {
      refuse(`it needs one of ${braced(needed)} to tell its files apart.`);
    }
  }
  return template;
}

function braced(fields: readonly string[]): string {
  return fields.map((field) => `{${field}}`).join(", ");
}

function parseSeries(value: unknown): OwnSeries {
  const entry = objectWith(KEYS, value), product = oneOf("product", entry.product, PRODUCT_KINDS);
  const { name, urls } = entry;
  if (typeof name !== "string" || name === "") refuse(`it needs a "name".`);
  const day = (key: string, shift: number) =>
    entry[key] === undefined
      ? undefined
      : within(`"${key}"`, () => weekOf(Time.parse(String(entry[key])).plus(shift)));
  const weeks = [day("from", 0) ?? 0, day("to", 86_400) ?? Infinity] as const;
  if (weeks[0] >= weeks[1]) refuse(`"to" is before "from".`);

  const builtIn: readonly Series[] = CATALOGUE[product].series;
  const replaced = builtIn.findLast((series) => series.name === name);
  if (oneOf("remove", entry.remove ?? false, [true, false])) {
    if (urls !== undefined) refuse(`a series that is removed has no "urls".`);
    oneOf("name", name, [...new Set(builtIn.map((series) => series.name))]);
    return { product, name, weeks, urls: [], remove: true };
  }
  if (!Array.isArray(urls) || urls.length === 0) refuse(`it needs "urls", a list of addresses.`);
  const { systems = replaced?.systems, quality = (replaced ?? builtIn[0]).quality } = entry;
  const letters = typeof systems === "string" ? systems.replace(/[, ]/g, "") : "";
  if (systems !== undefined && (letters === "" || ![...letters].every(isSystem))) {
    refuse(
      `"systems" takes constellations' letters, such as "G,R", not ${JSON.stringify(systems)}.`,
    );
  }
  if (quality !== undefined && !builtIn[0].quality) refuse(`${product} files have no "quality".`);
  return {
    ...{ product, name, weeks, firstFor: replaced?.firstFor, systems: letters || undefined },
    quality: quality === undefined ? undefined : oneOf("quality", quality, QUALITIES),
    urls: urls.map((url, k) => within(`URL ${k + 1}`, () => parseUrl(url, product))),
  };
}

/**
 * The series of a configuration file's text. A built-in name keeps its quality, `systems` and cached
 * files when its addresses are replaced, and `remove` drops those too.
 */
export function parseConfiguration(text: string): OwnSeries[] {
  const value = within("it is not JSON", () => JSON.parse(text.replace(/^\uFEFF/, "")));
  if (value?.layout > LAYOUT) refuse(`layout ${value.layout} needs a newer Orbitbook.`);
  const { layout, series } = objectWith(["layout", "series"], value);
  if (layout !== LAYOUT) refuse(`it needs "layout": ${LAYOUT}.`);
  if (!Array.isArray(series)) refuse(`it needs "series", a list.`);
  return series.map((entry, k) => within(`series ${k + 1}`, () => parseSeries(entry)));
}

/** The user's own series; none if there is no file at the default path. */
export function configuredSeries(): OwnSeries[] {
  const path = configurationPath();
  return within(path, () => {
    try {
      return parseConfiguration(Deno.readTextFileSync(path));
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
      if (!Deno.env.get("ORBITBOOK_ARCHIVES")) return [];
      refuse("ORBITBOOK_ARCHIVES names this file, which does not exist.");
    }
  });
}
