// Makes one file of the parts of a join, for the calls that return one.
import { sortSats } from "../gnss/mod.ts";
import { Grid } from "../time/mod.ts";
import type { OrientationFile } from "./eop/file.ts";
import type { FileInfo } from "./format.ts";
import type { IonexFile } from "./ionex/read.ts";
import type { FileOf, FormatName, GnssFile } from "./registry.ts";
import type { ClockFile } from "./rinex/clock/file.ts";
import type { MeteorologicalFile } from "./rinex/meteorological.ts";
import { canMergeObservations, mergeObservations } from "./rinex/observation/merge.ts";
import type { Sp3File } from "./sp3/file.ts";

interface Merger<File> {
  /** Whether one file can hold both without loss. */
  fits(a: File, b: File): boolean;
  /** The fields that are not simply the first file's, or a list that runs through all. */
  fields(files: File[]): Partial<File>;
}

type Dated = { readonly epochs: Grid };

/** Daily products often share the epoch of midnight, for which the later one is kept. */
function areConsecutive(a: Dated, b: Dated): boolean {
  return b.epochs.at(0).since(a.epochs.at(-1)) >= 0 && b.epochs.at(-1).since(a.epochs.at(0)) > 0 ||
    a.epochs.at(0).since(b.epochs.at(-1)) >= 0 && a.epochs.at(-1).since(b.epochs.at(0)) > 0;
}

/** All the files' epochs, and the files in order of time with the places of their own among them. */
function timeline<File extends Dated>(files: readonly File[]) {
  const sorted = files.toSorted((a, b) => a.epochs.at(0).since(b.epochs.at(0)));
  const times = [sorted[0].epochs.at(0)];
  const placed = sorted.map((file) => ({
    file,
    places: Array.from(
      file.epochs,
      (time) => (time.since(times.at(-1)!) > 0 ? times.push(time) : times.length) - 1,
    ),
  }));
  /** Lays out columns of `rows` × epochs, of which each file has some rows. */
  const column = (
    rows: readonly string[],
    rowsOf: (file: File) => readonly string[],
    valuesOf: (file: File) => ArrayLike<number> | undefined,
  ) => {
    const merged = new Float64Array(rows.length * times.length).fill(NaN);
    for (const { file, places } of placed) {
      const values = valuesOf(file) ?? [];
      rowsOf(file).forEach((row, r) => {
        const first = rows.indexOf(row) * times.length;
        places.forEach((place, k) => {
          const value = values[r * places.length + k] ?? NaN;
          if (!Number.isNaN(value)) merged[first + place] = value;
        });
      });
    }
    return merged;
  };
  const series = (valuesOf: (file: File) => ArrayLike<number> | undefined) =>
    column([""], () => [""], valuesOf);
  return { epochs: Grid.of(times), placed, column, series };
}

function named<Key extends string, Value>(keys: Key[], value: (key: Key) => Value) {
  return Object.fromEntries(keys.map((key) => [key, value(key)])) as Record<Key, Value>;
}

function bySatellite<File extends Dated & FileInfo>(files: File[]) {
  const { epochs, column } = timeline(files), sats = sortSats(files.flatMap(({ sats }) => sats));
  const of = (valuesOf: (file: File) => ArrayLike<number> | undefined) =>
    column(sats, (file) => file.sats, valuesOf);
  return { epochs, of };
}

const ORBITS: Merger<Sp3File> = {
  fits: (a, b) => a.interval === b.interval && a.frame === b.frame && areConsecutive(a, b),
  fields(files) {
    const { epochs, of } = bySatellite(files);
    return {
      epochs,
      columns: named(["x", "y", "z", "clock"], (key) => of(({ columns }) => columns[key])),
      rates: files.some(({ rates }) => rates)
        ? named(["vx", "vy", "vz", "drift"], (key) => of(({ rates }) => rates?.[key]))
        : undefined,
      flags: Uint8Array.from(of(({ flags }) => flags)),
    };
  },
};

const CLOCKS: Merger<ClockFile> = {
  fits: areConsecutive,
  fields(files) {
    const { epochs, of } = bySatellite(files);
    const receivers = files.flatMap(({ receivers }) => receivers);
    return {
      epochs,
      columns: named(["clock", "sigma"], (key) => of(({ columns }) => columns[key])),
      references: [...new Set(files.flatMap(({ references }) => references))],
      receivers: [...Map.groupBy(receivers, ({ kind, name }) => kind + name).values()].map(
        (own) => {
          const { epochs, series } = timeline(own);
          return {
            ...own[0],
            epochs,
            ...named(["clock", "sigma"], (key) => series((one) => one[key])),
          };
        },
      ),
    };
  },
};

const gridOf = ({ radius, heights, latitudes, longitudes }: IonexFile) =>
  JSON.stringify([radius, heights, latitudes, longitudes]);

const MAPS: Merger<IonexFile> = {
  fits: (a, b) => gridOf(a) === gridOf(b) && areConsecutive(a, b),
  fields(files) {
    const { epochs, placed } = timeline(files);
    const tec: Float64Array[] = [], rms: (Float64Array | undefined)[] = [];
    for (const { file, places } of placed) {
      places.forEach((place, k) => [tec[place], rms[place]] = [file.tec[k], file.rms?.[k]]);
    }
    return { epochs, tec, rms: rms.some(Boolean) ? rms : undefined, heights: files[0].heights };
  },
};

const WEATHER: Merger<MeteorologicalFile> = {
  fits: (a, b) => a.marker === b.marker && areConsecutive(a, b),
  fields(files) {
    const { epochs, series } = timeline(files);
    const codes = [...new Set(files.flatMap(({ values }) => Object.keys(values)))];
    return { epochs, values: named(codes, (code) => series(({ values }) => values[code])) };
  },
};

const ORIENTATION = {
  fits: (a: OrientationFile, b: OrientationFile) =>
    a.epochs.every((mjd) => !b.epochs.includes(mjd)),
  fields(files: OrientationFile[]) {
    const orientation = files.flatMap((file) => file.orientation).sort((a, b) => a.mjd - b.mjd);
    return { orientation, epochs: Float64Array.from(orientation, ({ mjd }) => mjd) };
  },
};

/** For files that are lists of records, each of which stands alone. */
const LISTS = { fits: () => true, fields: () => ({}) };

const MERGERS: { [Name in FormatName]?: Merger<FileOf<Name>> } = {
  ...named(["rinex-nav", "yuma", "sem", "agp", "agl", "galileo-xml", "message-text"], () => LISTS),
  ...named(["antex", "dcb", "bias-sinex", "blq", "certificates", "svoevp-pmi"], () => LISTS),
  "rinex-obs": { fits: canMergeObservations, fields: mergeObservations },
  "rinex-met": WEATHER,
  "rinex-clock": CLOCKS,
  "iers-eop": ORIENTATION,
  erp: ORIENTATION,
  ionex: MAPS,
  sp3: ORBITS,
};

const mergerOf = ({ format }: GnssFile) => MERGERS[format] as Merger<GnssFile> | undefined;

export function canMerge(a: GnssFile, b: GnssFile): boolean {
  return a.format === b.format && (mergerOf(a)?.fits(a, b) ?? false);
}

/** Lists run through all the files. Of anything else, and of a map's entry, the first is kept. */
function combined(values: unknown[]): unknown {
  const [first] = values;
  if (Array.isArray(first)) return values.flat();
  if (!(first instanceof Map)) return first;
  const entries = (values as Map<unknown, unknown>[]).flatMap((map) => [...map]);
  return new Map([...entries, ...entries.toReversed()]);
}

/** One file of several, every two of which `canMerge`. */
export function merge(files: GnssFile[]): GnssFile {
  if (files.length === 1) return files[0];
  const entries = files.flatMap((file) => Object.entries(file));
  const fields = [...Map.groupBy(entries, ([key]) => key)].map(([key, own]) => [
    key,
    combined(own.map(([, value]) => value).filter((value) => value !== undefined)),
  ]);
  const sats = sortSats(files.flatMap(({ sats }) => sats));
  return { ...Object.fromEntries(fields), sats, ...mergerOf(files[0])!.fields(files) };
}
