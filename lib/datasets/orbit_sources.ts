// Every source of orbits among a run's files, under a name by which a user can ask for it.
import { DataError, warn } from "../errors/mod.ts";
import { ephemeridesOf, type FileOf, type GnssFile, orbitsFrom } from "../formats/mod.ts";
import { type SatSelection, selectSats, sortSats, systemOf } from "../gnss/mod.ts";
import { quantile } from "../metrics/statistics.ts";
import { MergedOrbits } from "../orbit/merged.ts";
import {
  type BroadcastOptions,
  BroadcastOrbits,
  type OrbitSource,
  OrbitsWithClocks,
  PreciseOrbits,
  type States,
} from "../orbit/mod.ts";
import { clockedSeries, tabulatedSats } from "../orbit/precise/choice.ts";
import { daysBetween, listDates } from "../time/days.ts";
import { Grid, grid, SECONDS_PER_WEEK, Time } from "../time/mod.ts";
import {
  ALMANAC_REACH,
  type AlmanacFile,
  datesOf,
  NEEDS,
  recordsOf,
  systemNames,
  typicalToa,
} from "./study_days.ts";

/** A source of orbits, and what it covers. */
export interface NamedOrbits {
  /** A series such as `COD0MGXFIN`, `broadcast`, or a file's name. */
  readonly name: string;
  readonly kind: "precise" | "broadcast" | "almanac";
  /** Its name for a sentence. */
  readonly title: string;
  readonly files: readonly GnssFile[];
  readonly sats: readonly string[];
  /** The days that it covers. For an almanac, the day that it was made for. */
  readonly dates: readonly string[];
  readonly orbits: OrbitSource;
}

const TITLES = { precise: "precise orbits", broadcast: "broadcast records", almanac: "almanac" };

function source(
  name: string,
  kind: NamedOrbits["kind"],
  files: GnssFile[],
  open: () => OrbitSource,
  dates = files.flatMap((file) => datesOf(file)!),
): NamedOrbits {
  let opened: OrbitSource | undefined;
  return {
    ...{ name, kind, files, dates: [...new Set(dates)].sort() },
    title: `the ${TITLES[kind]}${name === kind ? "" : ` ${name}`}`,
    sats: sortSats(files.flatMap((one) => one.format === "sp3" ? tabulatedSats(one) : one.sats)),
    get orbits() {
      return opened ??= open();
    },
  };
}

/**
 * Precise series, the fullest first; all broadcast records; almanacs, the latest first; and then
 * each file that is only a part of one of those.
 * @param near Settles the almanacs' weeks. Without it the other files do, or else today's date.
 */
export function orbitSources(
  files: readonly GnssFile[],
  near?: string,
  span?: BroadcastOptions["span"],
): NamedOrbits[] {
  const only = <Name extends GnssFile["format"]>(...formats: Name[]) =>
    files.filter(({ format }) => formats.includes(format as Name)) as FileOf<Name>[];
  const parts: NamedOrbits[] = [], navigation = only("rinex-nav");
  const precise = clockedSeries(only("sp3"), only("rinex-clock")).map((series) => {
    const { products, clocks } = series;
    const of = (name: string, own: typeof products) =>
      source(
        name,
        "precise",
        own,
        () => clocks.length > 0 ? new OrbitsWithClocks(own, clocks) : new PreciseOrbits(own),
      );
    if (products.length > 1) parts.push(...products.map((file) => of(file.name, [file])));
    return of(series.name, products);
  });
  const sent = (name: string, own: GnssFile[]) =>
    source(name, "broadcast", own, () => new BroadcastOrbits(ephemeridesOf(own), { span }));
  if (navigation.length > 1) parts.push(...navigation.map((file) => sent(file.name, [file])));
  const dated = [...precise, sent("broadcast", navigation)];

  // A GPS almanac's week repeats every 1024. With nothing else to go by, it is the last one past.
  const date = near ?? dated.flatMap(({ dates }) => dates).sort().at(-1);
  const time = date ? Time.parse(date) : Time.from(new Date()).plus(-500 * SECONDS_PER_WEEK);
  const almanacs = (only(...NEEDS.almanac.formats) as AlmanacFile[])
    .filter((file) => recordsOf(file).length > 0).map((file) =>
      source(file.name, "almanac", [file], () => orbitsFrom(file), [
        typicalToa(recordsOf(file), time).date(),
      ])
    ).sort((a, b) => daysBetween(a.dates[0], b.dates[0]));
  return [...dated, ...almanacs, ...parts].filter(({ sats }) => sats.length > 0);
}

const ageOn = ({ dates }: NamedOrbits, date: string) => Math.abs(daysBetween(dates[0], date));

export function covers(one: NamedOrbits, date: string): boolean {
  return one.kind === "almanac" ? ageOn(one, date) <= ALMANAC_REACH : one.dates.includes(date);
}

const isPartOf = (part: NamedOrbits, whole: NamedOrbits) =>
  part !== whole && part.files.every((file) => whole.files.includes(file));

function holdings(sources: readonly NamedOrbits[]): string {
  const whole = sources.filter((one) => !sources.some((other) => isPartOf(one, other)));
  const told = whole.slice(0, 8).map(({ title, sats, dates }) =>
    `${title} (${systemNames(sats, "and")}; ${listDates(dates)})`
  );
  const more = whole.length > told.length ? `, and ${whole.length - told.length} more` : "";
  return `At hand: ${told.join(", ") || "no orbits"}${more}.`;
}

/** Those that a user's word names: by kind, or by the start of a name. All, for none or `auto`. */
function named(sources: readonly NamedOrbits[], start = ""): readonly NamedOrbits[] {
  const wanted = start.trim().toLowerCase();
  if (wanted === "" || wanted === "auto") return sources;
  const starts = (name: string) =>
    [name, name.split(/[\\/]/).at(-1)!].some((one) => one.toLowerCase().startsWith(wanted));
  const found = sources.filter(({ kind, name, files }) =>
    kind === wanted || starts(name) || files.length === 1 && starts(files[0].name)
  );
  if (found.length > 0) return found;
  throw new DataError(`No orbits are named "${start}". ${holdings(sources)}`);
}

/** What `StudyData.orbitsOfDay` gives. */
export interface DayOrbits {
  readonly date: string;
  readonly orbits: OrbitSource;
  /** Where each constellation comes from, and the share of its satellites' day that has a state. */
  readonly sources: { system: string; source: string; age_days: number | null; coverage: number }[];
  /** States so many seconds apart, without the start or end of the day if the orbits give out there. */
  states(step: number): States;
}

function statesOfDay(orbits: OrbitSource, date: string, step: number): States {
  const whole = orbits.states({ from: date, days: 1, step }), { epochs, sats, columns } = whole;
  const counts = Array.from(
    epochs.offsets,
    (_, k) => sats.filter((_, s) => !Number.isNaN(columns.x[s * epochs.length + k])).length,
  );
  const least = 0.8 * quantile(counts.filter(Boolean), 0.5),
    isFull = counts.map((count) => count >= least);
  const [first, last] = [isFull.indexOf(true), isFull.lastIndexOf(true)];
  return isFull[0] && isFull.at(-1)
    ? whole
    : orbits.states(epochs.filter((_, k) => k >= first && k <= last));
}

export function orbitsOfDay(
  all: readonly NamedOrbits[],
  choice: { date?: string; sats?: SatSelection; source?: string },
): DayOrbits {
  const offered = named(all, choice.source);
  // Precise orbits come last, since they do not tell which satellites are healthy.
  const ranked = ["broadcast", "almanac", "precise"].flatMap((kind) =>
    offered.filter((one) => one.kind === kind && !offered.some((other) => isPartOf(one, other)))
  );
  const systemsOn = (date: string) =>
    Map.groupBy(
      selectSats(sortSats(ranked.flatMap((one) => covers(one, date) ? one.sats : [])), choice.sats),
      systemOf,
    );
  const [date] = choice.date
    ? [Time.parse(choice.date).date()]
    : [...new Set(ranked.flatMap(({ dates }) => dates.toReversed()))]
      .sort((a, b) => systemsOn(b).size - systemsOn(a).size);
  const hours = date && grid({ from: date, days: 1, step: 1800 });
  const sourceOf = new Map<string, OrbitSource>();
  const sources = [...hours ? systemsOn(date) : []].flatMap(([system, sats]) => {
    const able = ranked.filter((one) =>
      covers(one, date) && sats.some((s) => one.sats.includes(s))
    );
    const [nearest] = able.filter(({ kind }) => kind === "almanac")
      .sort((a, b) => ageOn(a, date) - ageOn(b, date));
    const tried = able.filter((one) => one.kind !== "almanac" || one === nearest).map((one) => {
      const own = sats.filter((sat) => one.sats.includes(sat));
      const { columns: { x }, omitted } = one.orbits.states(hours, own);
      const states = x.filter(Number.isFinite).length;
      const unfit = omitted.filter(({ reason }) => /unhealthy|accuracy/.test(reason));
      return { one, own, states, known: unfit.reduce((sum, { epochs }) => sum + epochs, states) };
    }).filter(({ states }) => states > 0);
    const most = Math.max(...tried.map(({ known }) => known));
    const best = tried.find(({ known }) => known >= 0.85 * most);
    if (!best) return [];
    const { one, own, known } = best;
    for (const sat of own) sourceOf.set(sat, one.orbits);
    const age_days = one.kind === "almanac" ? daysBetween(one.dates[0], date) : null;
    return { system, source: one.title, age_days, coverage: known / own.length / hours.length };
  });
  if (sources.length > 0) {
    const orbits = new MergedOrbits(sourceOf);
    return { date, orbits, sources, states: (step) => statesOfDay(orbits, date, step) };
  }
  throw new DataError(
    `There are no orbits${choice.sats ? ` of ${choice.sats}` : ""}${
      choice.date ? ` for ${date}, and an almanac serves for ${ALMANAC_REACH} days` : ""
    }. ${holdings(offered)}`,
  );
}

/** What `StudyData.orbitPair` gives. */
export interface OrbitPair {
  readonly first: NamedOrbits;
  readonly reference: NamedOrbits;
  readonly dates: readonly string[];
  /** The satellites asked for, of the constellations that both have. */
  readonly sats: readonly string[];
  /** Epochs on those days. The default step is the widest at which either is tabulated, or 300 s. */
  epochs(step?: number): Grid;
}

/** More days than these are compared only if they are asked for. */
const USUAL_DAYS = 7;

export function orbitPair(
  all: readonly NamedOrbits[],
  choice: { orbits?: string; reference?: string; sats?: SatSelection; from?: Time; days?: number },
): OrbitPair {
  const { from, days = Infinity } = choice;
  const inWindow = (date: string) =>
    !from || date >= from.date() && daysBetween(from.date(), date) < days;
  const tested = named(all, choice.orbits)
    .toSorted((a, b) => Number(b.name === "broadcast") - Number(a.name === "broadcast"));
  const pairs = named(all, choice.reference).flatMap((reference) =>
    tested.flatMap((first) => {
      if (first.files.some((file) => reference.files.includes(file))) return [];
      const dates = (reference.kind === "almanac" ? first : reference).dates
        .filter((date) => inWindow(date) && covers(first, date) && covers(reference, date));
      const sats = selectSats(sortSats([...first.sats, ...reference.sats]), choice.sats)
        .filter((sat) => [first, reference].every(({ sats }) => sats.some((s) => s[0] === sat[0])));
      if (sats.length === 0 || dates.length === 0) return [];
      const age = first.kind === "almanac" ? ageOn(first, dates[0]) : 0;
      return { first, reference, sats, dates, age, systems: new Set(sats.map(systemOf)).size };
    })
  );
  if (pairs.length === 0) {
    throw new DataError(
      `A comparison needs two sources of orbits for the same day and constellation${
        choice.sats ? `, among ${choice.sats}` : ""
      }. ${holdings(all)}`,
    );
  }
  // The first pair settles the kinds. Of those, the most constellations and the freshest almanac win.
  const [best] = pairs
    .filter(({ first, reference }) =>
      first.kind === pairs[0].first.kind && reference.kind === pairs[0].reference.kind
    )
    .sort((a, b) => b.systems - a.systems || a.age - b.age);
  const { first, reference, sats } = best, dates = best.dates.slice(0, choice.days ?? USUAL_DAYS);
  if (dates.length < best.dates.length) {
    warn(`Comparing the first ${dates.length} of ${best.dates.length} days; --days chooses.`);
  }
  const intervals = [...first.files, ...reference.files]
    .map((file) => file.format === "sp3" ? file.interval : 0);
  const epochs = (step?: number) =>
    Grid.of(dates.flatMap((date) => [
      ...grid({ from: date, days: 1, step: step || Math.max(300, ...intervals) }),
    ]));
  return { first, reference, dates, sats, epochs };
}
