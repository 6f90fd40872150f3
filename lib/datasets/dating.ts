import { DataError } from "../errors/mod.ts";
import { almanacsOf, ephemeridesOf, type FileInfo, read } from "../formats/mod.ts";
import { broadcastDates } from "../orbit/precise/series.ts";
import { type AlmanacEntry, almanacTime } from "../orbit/mod.ts";
import { Grid, SECONDS_PER_DAY, Time } from "../time/mod.ts";
import type { DataFile } from "./files.ts";

/** What the head of a file says about its time: its first day, or one of its almanacs. */
export interface Dating {
  day?: Time;
  almanac?: AlmanacEntry;
}

/** Formats that are issued day by day. Any other, such as antennas, serves every day. */
const DAILY_FORMATS = ["sp3", "rinex-nav", "rinex-clock", "rinex-obs", "rinex-met", "ionex"];

/** The longest that a file is taken to reach beyond its first day, s. */
const LONGEST_FILE = 31 * SECONDS_PER_DAY;
/** From this second of the day on, a record may still be in use after midnight. */
const EVENING = 20 * 3600;

const datings = new WeakMap<DataFile, Dating>();

/** The times of a file's epochs or records, in order. */
function timesOf(file: FileInfo): Time[] {
  if (file.epochs instanceof Grid) return [...file.epochs];
  return ephemeridesOf([file]).map(({ toe }) => toe).sort((a, b) => a.since(b));
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
  }
}

/** Bytes that usually hold a header and the first epoch. Dating a year of files is mostly inflating. */
const OPENING_SIZE = 3072;

function parse(file: DataFile, part: "opening" | "head" | "whole"): FileInfo | undefined {
  const head = part === "whole" ? undefined : file.head?.();
  const bytes = part === "opening" ? head?.subarray(0, OPENING_SIZE) : head;
  return attempt(() => read(bytes ?? file.bytes(), file.name));
}

/**
 * The median of the first records passes over stale ones. It misleads if a receiver's file opens
 * with the previous evening's records, or if a file runs through many days for each satellite.
 */
function navigationDay(file: DataFile): Time | undefined {
  const head = parse(file, "head"), times = head ? timesOf(head) : [];
  const middle = times.at(times.length >> 1);
  if (middle && middle.secondOfDay() < EVENING && middle.since(times[0]) < SECONDS_PER_DAY) {
    return middle.startOfDay();
  }
  const whole = parse(file, "whole"), [first] = broadcastDates(whole ? ephemeridesOf([whole]) : []);
  return first ? Time.parse(first) : undefined;
}

function firstDay(file: DataFile): Time | undefined {
  if (file.format === "rinex-nav") return navigationDay(file);
  for (const part of ["opening", "head", "whole"] as const) {
    const parsed = parse(file, part), [first] = parsed ? timesOf(parsed) : [];
    // The minute allows for a file that starts at midnight in another time scale.
    if (first) return first.plus(60).startOfDay();
  }
}

/** The entry of the median week, since some files keep a few records that are months old. */
function typicalAlmanac(file: DataFile): AlmanacEntry | undefined {
  const parsed = parse(file, "head"), entries = parsed ? almanacsOf([parsed]) : [];
  return entries.sort((a, b) => a.week - b.week || a.toa - b.toa)[entries.length >> 1];
}

export function dating(file: DataFile): Dating {
  if (!datings.has(file)) {
    datings.set(file, {
      day: DAILY_FORMATS.includes(file.format) ? firstDay(file) : undefined,
      almanac: file.format === "yuma" || file.format === "sem" ? typicalAlmanac(file) : undefined,
    });
  }
  return datings.get(file)!;
}

/** Takes another thread's word for a file's time. */
export function rememberDating(file: DataFile, known: Dating): void {
  datings.set(file, known);
}

/**
 * Those of a folder's files that bear on some days, found without parsing the rest: the daily files
 * that reach into them, each constellation's almanac nearest to their start, and all undated files.
 */
export function filesForDays(files: readonly DataFile[], from: Time, days: number): DataFile[] {
  const offset = (file: DataFile) => dating(file).day?.since(from) ?? 0;
  const age = (file: DataFile) => Math.abs(almanacTime(dating(file).almanac!, from).since(from));
  const groups = Map.groupBy(files, (file) => dating(file).almanac?.sat[0] ?? file.format);
  const kept = new Set([...groups.values()].flatMap((group) => {
    if (dating(group[0]).almanac) return group.reduce((a, b) => age(b) < age(a) ? b : a);
    const inside = group.filter((file) =>
      offset(file) >= 0 && offset(file) < days * SECONDS_PER_DAY
    );
    if (inside.some((file) => offset(file) === 0)) return inside;
    // No file starts on the first day, but the last one before it may be longer than a day.
    const latest = Math.max(-LONGEST_FILE, ...group.map(offset).filter((seconds) => seconds < 0));
    const reaches = (file: DataFile) =>
      attempt(() => timesOf(read(file.bytes(), file.name)).at(-1)?.since(from)) ?? 0;
    return [
      ...group.filter((file) => offset(file) === latest && reaches(file) > SECONDS_PER_DAY / 8),
      ...inside,
    ];
  }));
  return files.filter((file) => kept.has(file));
}
