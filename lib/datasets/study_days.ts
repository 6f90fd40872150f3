import { DataError, warn } from "../errors/mod.ts";
import { ephemeridesOf, type FileOf, type GnssFile } from "../formats/mod.ts";
import { type SatSelection, selectSats, sortSats, SYSTEM_NAMES, systemOf } from "../gnss/mod.ts";
import {
  type AlmanacEntry,
  almanacTime,
  broadcastDates,
  type Ephemeris,
  type GlonassAlmanac,
} from "../orbit/mod.ts";
import { tabulatedSats } from "../orbit/precise/choice.ts";
import { coveredDates, daysBetween, listDates, runsOfDates } from "../time/days.ts";
import { SECONDS_PER_DAY, Time } from "../time/mod.ts";

/** What a day of study can need, with the formats that supply it. */
export const NEEDS = {
  observations: { title: "observations", formats: ["rinex-obs"] },
  broadcast: { title: "broadcast records", formats: ["rinex-nav"] },
  orbits: { title: "precise orbits", formats: ["sp3"] },
  almanac: { title: "almanac", formats: ["yuma", "sem", "agp", "agl", "galileo-xml"] },
} as const;

export type Need = keyof typeof NEEDS;
export type AlmanacFile = FileOf<typeof NEEDS.almanac.formats[number]>;

/** An almanac serves this many days either side of its time of applicability. */
export const ALMANAC_REACH = 180;
/** Days further apart than this belong to different studies. */
const PERIOD_GAP = 60;

type AlmanacRecord = AlmanacEntry | GlonassAlmanac;

export const recordsOf = (file: AlmanacFile): readonly AlmanacRecord[] =>
  file.format === "agl" ? file.glonassAlmanacs : file.entries;

/** GLONASS counts from a passage of the node, in place of a time of applicability. */
export const toaOf = (record: AlmanacRecord, near: Time): Time =>
  "toe" in record ? record.toe : almanacTime(record, near);

/** The median entry's time of applicability, since some files keep a few that are months old. */
export function typicalToa(entries: readonly AlmanacRecord[], near: Time): Time {
  return entries.map((entry) => toaOf(entry, near))
    .sort((a, b) => a.since(b))[entries.length >> 1];
}

const covered = new WeakMap<GnssFile, string[]>();

/** The days that a file covers; undefined for what is not issued day by day. */
export function datesOf(file: GnssFile): string[] | undefined {
  if (covered.has(file)) return covered.get(file);
  if (file.format === "rinex-nav") covered.set(file, broadcastDates(file.records));
  if (file.format === "sp3" || file.format === "rinex-obs" || file.format === "rinex-clock") {
    covered.set(file, coveredDates(file.epochs));
  }
  return covered.get(file);
}

/** Each file's own days, less those that hold only the stragglers of a far fuller neighbour. */
function navigationDates(records: readonly Ephemeris[][]): string[] {
  const byDay = Map.groupBy(records.flat(), ({ toe }) => toe.date());
  const sizes = new Map([...byDay].map(([date, own]) => {
    const bySat = [...Map.groupBy(own, ({ sat }) => sat).values()];
    return [
      date,
      bySat.reduce((sum, one) => sum + new Set(one.map(({ toe }) => toe.seconds)).size, 0),
    ];
  }));
  const size = (date: string, shift = 0) =>
    sizes.get(Time.parse(date).plus(shift * SECONDS_PER_DAY).date()) ?? 0;
  return [...new Set(records.flatMap(broadcastDates))]
    .filter((date) => size(date) >= Math.max(size(date, -1), size(date, 1)) / 5);
}

/** The days of short sessions, whose records may all be dated across a midnight. */
function sessionDates(observations: readonly GnssFile[], records: readonly Ephemeris[]): string[] {
  return observations.flatMap((file) => {
    if (file.format !== "rinex-obs" || file.epochs.length === 0) return [];
    const middle = file.epochs.at(file.epochs.length >> 1);
    return records.some(({ toe }) => Math.abs(toe.since(middle)) <= 7200) ? middle.date() : [];
  });
}

/** The days for which the files of one need have any of the satellites. */
function datesWith(need: Need, all: DayRequest["files"], sats: string[], among: string[]) {
  const files = all.get(need)!, wanted = new Set(sats);
  if (need === "broadcast") {
    const records = files.map((file) => ephemeridesOf([file]).filter(({ sat }) => wanted.has(sat)));
    return [
      ...navigationDates(records),
      ...sessionDates(all.get("observations") ?? [], records.flat()),
    ];
  }
  const own = files.filter((file) => satsOf(file).some((sat) => wanted.has(sat)));
  if (need !== "almanac") return own.flatMap((file) => datesOf(file)!);
  return among.filter((date) =>
    (own as AlmanacFile[]).some((file) =>
      Math.abs(daysBetween(typicalToa(recordsOf(file), Time.parse(date)).date(), date)) <=
        ALMANAC_REACH
    )
  );
}

const satsOf = (file: GnssFile): readonly string[] =>
  file.format === "sp3" ? tabulatedSats(file) : file.sats;

/** Such as `GPS or Galileo`. */
export function systemNames(sats: readonly string[], word = "or"): string {
  const names = [...new Set(sats.map((sat) => SYSTEM_NAMES[systemOf(sat)]))];
  return [names.slice(0, -1).join(", "), names.at(-1)].filter(Boolean).join(` ${word} `);
}

export interface DayRequest {
  /** The data's name. */
  name: string;
  files: ReadonlyMap<Need, readonly GnssFile[]>;
  sats?: SatSelection;
  from?: Time;
  days?: number;
}

/** The days on which one of the selected constellations has every need, and those that have some. */
function survey({ name, files, sats }: DayRequest) {
  const selected = [...files].map(([need, own]) => {
    const present = sortSats(own.flatMap(satsOf)), wanted = selectSats(present, sats);
    if (wanted.length > 0) return wanted;
    const asked = selectSats(Object.keys(SYSTEM_NAMES), sats);
    throw new DataError(
      `There ${need === "almanac" ? "is" : "are"} no ${NEEDS[need].title} of ${
        systemNames(asked) || sats
      } in ${name}${present.length > 0 ? `, only of ${systemNames(present, "and")}` : ""}.`,
    );
  });
  const complete = new Set<string>(), dated = new Map<Need, Set<string>>();
  // An almanac has no days of its own, so it comes last.
  const needs = [...files.keys()].sort((a, b) => Number(a === "almanac") - Number(b === "almanac"));
  for (const own of Map.groupBy(sortSats(selected.flat()), systemOf).values()) {
    let common: string[] | undefined;
    for (const need of needs) {
      const dates = datesWith(need, files, own, common ?? []);
      dated.set(need, new Set([...dated.get(need) ?? [], ...dates]));
      common = dates.filter((date) => common?.includes(date) ?? true);
    }
    common!.forEach((date) => complete.add(date));
  }
  const holdings = [...files.keys()].map((need, k) => {
    const what = `${NEEDS[need].title} of ${systemNames(selected[k], "and")}`;
    if (need !== "almanac") return `${what} for ${listDates(dated.get(need)!)}`;
    const near = Time.parse([...dated.get(needs[0])!][0] ?? "2020-01-01");
    const toas = (files.get(need) as AlmanacFile[])
      .filter((file) => selectSats(file.sats, sats).length > 0)
      .map((file) => typicalToa(recordsOf(file), near).date());
    return `an ${what} for use within half a year of ${listDates(toas)}`;
  });
  const partial = [...dated.values()].flatMap((dates) => [...dates])
    .filter((date) => !complete.has(date));
  return { complete: [...complete].sort(), partial, holdings };
}

/**
 * The days that have every need. Those asked for are obeyed. Otherwise they are the period with the
 * most such days, or the latest of equals. A warning lists the files' other days.
 * @param most Takes no more than the first so many.
 */
export function chooseDays(request: DayRequest, most = Infinity): string[] {
  const { name, from, days = Infinity } = request,
    { complete, partial, holdings } = survey(request);
  const [period = []] = from
    ? [complete.filter((date) => date >= from.date())]
    : runsOfDates(complete, PERIOD_GAP).reverse().sort((a, b) => b.length - a.length);
  const chosen = period.filter((date) => daysBetween(from?.date() ?? period[0], date) < days)
    .slice(0, most);
  if (chosen.length === 0) {
    const asked = from &&
      ` on ${from.date()}${
        days > 1 ? ` or the ${days === Infinity ? "" : `${days - 1} `}days after` : ""
      }`;
    throw new DataError(
      `There is nothing to study${asked ?? ""}: ${name} has ${holdings.join(", and ")}.` +
        (holdings.length > 1
          ? " This notebook needs them for the same day and constellation."
          : ""),
    );
  }
  // Days that adjoin the chosen ones are there to serve them, and are no news.
  const near = runsOfDates([...complete, ...partial])
    .filter((run) => run.some((date) => chosen.includes(date))).flat();
  const [usable, lacking] = [complete, partial]
    .map((dates) => listDates(dates.filter((date) => !near.includes(date))));
  if (!from && (usable || lacking)) {
    warn(
      [
        `Studying ${listDates(chosen)}.`,
        usable && `The files would also serve for ${usable}; --date chooses.`,
        lacking && `For ${lacking} there is only part of what this notebook needs.`,
      ].filter(Boolean).join(" "),
    );
  }
  return chosen;
}
