// Which of a folder's files to search for joins. Only a file's whole content tells, and reading
// years of files would take minutes.
import { IDENTIFY_SIZE } from "../formats/read.ts";
import { basename, statSync } from "./node.ts";

/** Bytes on disk that one scan spends on files whose names have a date. */
const BUDGET = 32 * 2 ** 20;

/** A file so many times the usual size of its series may hold more than the others. */
const OUTSIZE = 1.3;

const sizeOf = (path: string) => {
  try {
    return statSync(path).size;
  } catch {
    return 0; // Reading it reports the fault.
  }
};

/** What the names of a series' files have in common. */
export const namePattern = (path: string): string => basename(path).replace(/\d/g, "0");

/**
 * All of a small folder. Of a large one: small files, those with no date in their names, those that
 * are much larger than the rest of their series, and the first of each, in case all are joined alike.
 */
export function worthSearching(paths: readonly string[]): Set<string> {
  const files = paths.map((path) => ({ path, size: sizeOf(path) }));
  if (files.reduce((sum, { size }) => sum + size, 0) <= BUDGET) return new Set(paths);
  const series = Map.groupBy(files, ({ path }) => namePattern(path));
  const ranked = [...series.values()].flatMap((own) => {
    const usual = own.map(({ size }) => size).sort((a, b) => a - b)[(own.length - 1) >> 1];
    // The first of a series comes after those known to be large.
    return own.map((file, k) => ({ ...file, ratio: Math.max(file.size / usual, k ? 0 : OUTSIZE) }));
  }).sort((a, b) => b.ratio - a.ratio || a.size - b.size);
  let spent = 0;
  return new Set(
    ranked.filter(({ path, size, ratio }) =>
      size <= IDENTIFY_SIZE || !/\d{3}/.test(basename(path)) ||
      (ratio >= OUTSIZE && (spent += size) - size < BUDGET)
    ).map(({ path }) => path),
  );
}
