import { toHex } from "../coding/hex.ts";
import { DataError, UsageError } from "../errors/mod.ts";
import type { TecProduct } from "../models/mod.ts";
import { type Observations, observationsIn } from "../observables/observations.ts";
import type { GridColumns } from "../tables/mod.ts";
import { Grid, Time } from "../time/mod.ts";
import type { FileInfo } from "./format.ts";
import type { MeteorologicalFile } from "./rinex/meteorological.ts";
import type { Sp3File } from "./sp3/file.ts";

/** Columns of equal length. A missing value is null or NaN. */
type Columns = Record<string, ArrayLike<unknown>>;

/** Longer lists within a record, such as antenna patterns, are kept whole as JSON text. */
const MAX_SPREAD = 32;

/** Rows `first` to `end − 1`, counted through the tracks in turn, for any such span. */
function observationRows(
  { epochs, tracks }: Observations,
): (first: number, end: number) => Columns {
  const times = epochs.iso(), all = [...tracks.values()];
  const fields = [...new Set(all.flatMap(({ values }) => Object.keys(values)))].flatMap((code) =>
    ([["", "values"], ["_lli", "lossOfLock"], ["_ssi", "strength"]] as const)
      .filter(([suffix, kind]) => !suffix || all.some((track) => track[kind][code]?.some(Boolean)))
      .map(([suffix, kind]) => ({ name: code + suffix, kind, code }))
  );
  return (first, end) => {
    let passed = 0;
    const pieces = all.map((track) => {
      const from = Math.max(0, first - passed), to = Math.max(0, end - passed);
      passed += track.epoch.length;
      return { track, from, to, epoch: track.epoch.subarray(from, to) };
    }).filter(({ epoch }) => epoch.length > 0);
    const time = pieces.flatMap(({ epoch }) => Array.from(epoch, (k) => times[k]));
    const sat = pieces.flatMap(({ track, epoch }) => Array<string>(epoch.length).fill(track.sat));
    const columns: Columns = { time, sat };
    for (const { name, kind, code } of fields) {
      const column = columns[name] = new Float64Array(sat.length).fill(NaN);
      let row = 0;
      for (const { track, from, to, epoch } of pieces) {
        column.set(track[kind][code]?.subarray(from, to) ?? [], row);
        row += epoch.length;
      }
    }
    return columns;
  };
}

function gridColumns(
  { epochs, sats, columns, rates, flags }: GridColumns & Partial<Sp3File>,
): Columns {
  const times = epochs.iso();
  const time = sats.flatMap(() => times), sat = sats.flatMap((name) => times.map(() => name));
  return { time, sat, ...columns, ...rates, ...flags && { flags } };
}

function mapColumns({ epochs, heights, latitudes, longitudes, tec, rms }: TecProduct): Columns {
  const times = epochs.iso(), perShell = latitudes.count * longitudes.count;
  const column = <T>(value: (map: number, cell: number) => T) =>
    tec.flatMap((cells, map) => Array.from(cells, (_, cell) => value(map, cell)));
  return {
    time: column((map) => times[map]),
    height: column((_, cell) => heights[Math.floor(cell / perShell)]),
    latitude_deg: column((_, cell) =>
      latitudes.firstDeg + latitudes.stepDeg * Math.floor(cell % perShell / longitudes.count)
    ),
    longitude_deg: column((_, cell) =>
      longitudes.firstDeg + longitudes.stepDeg * (cell % longitudes.count)
    ),
    tec: column((map, cell) => tec[map][cell]),
    ...rms && { rms: column((map, cell) => rms[map]?.[cell] ?? NaN) },
  };
}

function plain(_key: string, value: unknown): unknown {
  if (value instanceof Map) return Object.fromEntries(value);
  if (value instanceof Grid) return value.iso();
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}

/** Calls `put` for each cell of a value. A nested one's name is its path, as in `position_0`. */
function spread(name: string, nested: unknown, put: (name: string, cell: unknown) => void): void {
  if (nested instanceof Time) return put(name, nested.iso());
  if (nested instanceof Uint8Array) return put(name, toHex(nested));
  const value = plain(name, nested);
  if (typeof value !== "object" || value === null) return put(name, value);
  const entries = Object.entries(value);
  if (Array.isArray(value) && (value.length > MAX_SPREAD || typeof value[0] === "object")) {
    return put(name, JSON.stringify(value, plain));
  }
  for (const [key, inner] of entries) spread(name ? `${name}_${key}` : key, inner, put);
}

function recordColumns(part: string, records: readonly unknown[]): Columns {
  const columns = new Map<string, unknown[]>();
  records.forEach((record, row) =>
    spread(Array.isArray(record) ? part : "", record, (name, cell) => {
      if (cell === undefined) return;
      if (!columns.has(name)) columns.set(name, Array(records.length).fill(null));
      columns.get(name)![row] = cell;
    })
  );
  return Object.fromEntries(columns);
}

function partsOf(file: FileInfo): Map<string, () => Columns> {
  const parts = new Map<string, () => Columns>();
  const observations = observationsIn(file);
  const addObservations = () =>
    observations && (file.format !== "android-raw" || file.sats.length > 0) &&
    parts.set("observations", () => observationRows(observations)(0, Infinity));
  if ("tracks" in file) addObservations();
  else if ("columns" in file && file.sats.length > 0) {
    parts.set("values", () => gridColumns(file as Sp3File));
  } else if ("tec" in file) parts.set("maps", () => mapColumns(file as FileInfo & TecProduct));
  else if (file.format === "rinex-met") {
    const { epochs, values } = file as MeteorologicalFile;
    parts.set("values", () => ({ time: epochs.iso(), ...values }));
  }
  for (const [name, value] of Object.entries(file)) {
    const isList = Array.isArray(value) && typeof value[0] === "object" &&
      !ArrayBuffer.isView(value[0]);
    if (isList) parts.set(name, () => recordColumns(name, value));
  }
  // In a log of messages, those stay the main table.
  addObservations();
  return parts;
}

/** The names of the tables that a file holds, its main one first. */
export function fileParts(file: FileInfo): string[] {
  return [...partsOf(file).keys()];
}

/**
 * A file's records as columns, ready for `aq.table`. Times are ISO 8601 in GPS time, and numbers
 * keep the names and units of the file's own fields.
 * A short list within a record is spread over columns (`position_0`), and a long one is JSON text.
 * @param part One of `fileParts`; by default the first.
 */
export function fileColumns(file: FileInfo, part?: string): Record<string, ArrayLike<unknown>> {
  const parts = partsOf(file), names = [...parts.keys()];
  if (names.length === 0) throw new DataError(`${file.name} holds no records that make a table.`);
  const build = parts.get(part ?? names[0]);
  if (build) return build();
  throw new UsageError(`${file.name} has no part "${part}". It has ${names.join(", ")}.`);
}

/**
 * `fileColumns` in batches of the same columns. Observations come `size` rows at a time, since as one
 * table, with a column for every constellation's codes, they take several times the file's memory.
 */
export function fileBatches(
  file: FileInfo,
  part: string | undefined,
  size: number,
): Iterable<Columns> {
  const observations = observationsIn(file);
  if ((part ?? fileParts(file)[0]) !== "observations" || !observations) {
    return [fileColumns(file, part)];
  }
  const rows = observationRows(observations);
  const total = observations.tracks.values().reduce((sum, { epoch }) => sum + epoch.length, 0);
  return Array(Math.ceil(total / size) || 1).keys().map((k) => rows(k * size, (k + 1) * size));
}
