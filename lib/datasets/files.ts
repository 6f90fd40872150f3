import { type OneOrMany, refuse } from "../errors/arguments.ts";
import { DataError, messageOf, UsageError, warn } from "../errors/mod.ts";
import { type FileOf, type FormatName, type GnssFile, read, readAs } from "../formats/mod.ts";
import { contentsOf, firstFile, IDENTIFY_SIZE, readAll } from "../formats/read.ts";
import { addTo, type DataFile, filesIn, type FolderScan, isNotes } from "./contents.ts";
import { namePattern, worthSearching } from "./joins.ts";
import { basename, existsSync, fileURLToPath, globSync, join, relative } from "./node.ts";
import { isDirectory, userPath } from "./paths.ts";

export type { DataFile, FileSet, FolderScan } from "./contents.ts";

function explained<T>(path: string, access: (resolved: string) => T): T {
  const resolved = userPath(path);
  if (isDirectory(resolved)) throw new DataError(`${path} is a folder, but a file is needed.`);
  try {
    return access(resolved);
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) {
      throw new DataError(`${path} does not exist. Check the path.`);
    }
    throw new DataError(`${path} cannot be read: ${messageOf(error)}`);
  }
}

export function readBytes(path: string): Uint8Array {
  return explained(path, Deno.readFileSync);
}

/** As `readBytes`, where `FILE#2` is the second of the files that were joined into `FILE`. */
export function readPart(path: string): Uint8Array {
  const [, whole, number] = /^(.+)#(\d+)(?: \(.*\))?$/.exec(path) ?? [];
  if (!whole || existsSync(userPath(path))) return readBytes(path);
  const parts = contentsOf(readBytes(whole), whole), part = parts[Number(number) - 1];
  if (part) return part.bytes;
  throw new DataError(`${whole} has no part ${number}: it holds ${parts.length}.`);
}

export function readHead(path: string): Uint8Array {
  return explained(path, (resolved) => {
    using file = Deno.openSync(resolved);
    const head = new Uint8Array(IDENTIFY_SIZE);
    return head.subarray(0, file.readSync(head) ?? 0);
  });
}

/** The paths that a pattern such as `*.{sp3,clk}` matches, or else the path itself. */
function pathsFor(given: string | URL): string[] {
  const path = given instanceof URL && given.protocol === "file:" ? fileURLToPath(given) : given;
  if (typeof path !== "string") {
    return refuse("A path", path, Array.isArray(path) ? "For several, use loadAll." : "");
  }
  if (!/[*?{]/.test(path) || existsSync(userPath(path.replace(/#\d+.*$/, "")))) return [path];
  const matches = globSync(path, { cwd: userPath(".") }).sort();
  if (matches.length > 0) return matches;
  throw new DataError(`Nothing matches ${path}. Check the pattern.`);
}

/**
 * Reads a file from disk, whatever its format and compression, or insists on one format.
 *
 * @example
 * ```ts
 * const file = load("data/sample/synthetic-observations-syn1-2025-04-07.rnx.gz", "rinex-obs");
 * console.log(file.format, file.epochs.length, file.warnings.length); // rinex-obs 480 0
 * console.log(file.tracks.get("G13")!.values.C1C[0]); // 22241799.468
 * ```
 */
export function load(path: string | URL): GnssFile;
export function load<Name extends FormatName>(path: string | URL, format: Name): FileOf<Name>;
export function load(given: string | URL, format?: FormatName): GnssFile {
  const [path, ...others] = pathsFor(given);
  if (others.length > 0) {
    throw new UsageError(`${given} matches ${others.length + 1} files. For several, use loadAll.`);
  }
  // As a callback of `map`, this is given an index for a format.
  const insists = format && typeof format !== "number";
  return insists ? readAs(format, readPart(path), path) : read(readPart(path), path);
}

/**
 * As `load`, for several paths. An archive or a join gives all its files, and a folder all that can be read.
 *
 * An archive's files are named `ARCHIVE/MEMBER`, without its links and hidden files. Files that
 * were joined with `cat` are named `FILE#1`, `FILE#2` and so on, each with its own line numbers.
 * Commands and `load` accept those names.
 *
 * A folder of over 32 MiB is searched for joins only in part: its archives, files under 32 KiB or
 * without a date in their names, and up to 32 MiB of those that are the first of their series or
 * 1.3 times its usual size. Any other file is dated by its start. A warning says when a series has
 * a join of several formats, and a refusal for want of a file says how many were not searched. The
 * files of a pinned dataset are no joins, and are not searched.
 *
 * @example
 * ```ts
 * const files = loadAll("data/sample/*{navigation,antennas}*");
 * console.log(files.map(({ format }) => format).join(" ")); // antex rinex-nav
 * ```
 */
export function loadAll(paths: OneOrMany<string | URL>): GnssFile[] {
  if (typeof arguments[1] === "string") refuse("One list of paths", arguments[1], "Write [A, B].");
  return [paths].flat().flatMap(pathsFor).flatMap((path) => {
    if (!isDirectory(userPath(path))) return readAll(readPart(path), path);
    const { files, skipped } = scanFolder(userPath(path), path);
    const parsed = files.flatMap(({ name, bytes }) => {
      try {
        return readAll(bytes(), name);
      } catch (error) {
        if (!(error instanceof DataError)) throw error;
        skipped.unshift(error.message);
        return [];
      }
    });
    if (parsed.length === 0) {
      throw new DataError(`There is no GNSS file in ${path}. ${skipped[0] ?? ""}`.trim());
    }
    if (skipped.length > 0) {
      warn(`Skipped ${skipped.length} of the files in ${path}. ${skipped[0]}`);
    }
    return parsed;
  });
}

function entriesOf(folder: string): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)];
  } catch (error) {
    throw new DataError(`${folder} cannot be listed: ${messageOf(error)}`);
  }
}

/** The files in and below a folder, by name. Hidden files and links to folders are left out. */
export function listFiles(folder: string): string[] {
  return entriesOf(folder).filter(({ name }) => !name.startsWith("."))
    .sort((a, b) => a.name < b.name ? -1 : 1)
    .flatMap(({ name, isDirectory: nested }) => {
      const path = join(folder, name);
      return nested ? listFiles(path) : isDirectory(path) ? [] : [path];
    });
}

/** The format of a file that can be taken to hold nothing else, by its first bytes. */
function soleFormat(head: Uint8Array, name: string): FormatName | undefined {
  try {
    const { format, isMember } = firstFile(head, name);
    return isMember ? undefined : format;
  } catch (error) {
    // An archive's first known member may come later.
    if (error instanceof DataError && isArchive(head, name)) return undefined;
    throw error;
  }
}

function isArchive(head: Uint8Array, name: string): boolean {
  return contentsOf(head, name).every(({ whole }) => whole !== name);
}

/** How a `DataFile` reads a file on disk. */
export function onDisk(path: string): Required<Pick<DataFile, "path" | "bytes" | "head">> {
  return { path, bytes: () => readBytes(path), head: () => readHead(path) };
}

/**
 * Recognises every file in and below a folder, looking inside archives and joined files.
 * @param unjoined The names, without folders, of files that are known to be no joins.
 */
export function scanFolder(folder: string, origin: string, unjoined: string[] = []): FolderScan {
  const set: FolderScan = { files: [], skipped: [], faults: [] };
  const paths = listFiles(folder).filter((path) => !isNotes(path));
  const doubtful = paths.filter((path) => !unjoined.includes(basename(path))),
    searched = worthSearching(doubtful);
  const unsearched = doubtful.filter((path) => !searched.has(path)),
    unreported = Map.groupBy(unsearched, namePattern);
  set.unsearched = unsearched.length;
  for (const path of paths) {
    const name = relative(folder, path), access = onDisk(path);
    addTo(set, () => {
      const format = soleFormat(access.head(), name),
        file = format && { name, origin, format, ...access };
      if (file && !searched.has(path)) return file;
      const { files, skipped, faults } = filesIn(access.bytes(), name, origin);
      if (file && files[0]?.name === name) return file;
      set.files.push(...files);
      set.skipped.push(...skipped);
      set.faults.push(...faults);
      const alike = unreported.get(namePattern(path));
      if (file && alike && files.some((part) => part.format !== format)) {
        unreported.delete(namePattern(path));
        warn(
          `${name} is joined from files of several formats. In so large a folder, ` +
            `${alike.length} more with such names are known by their first part alone. ` +
            "If they are joined too, split them, or use a smaller folder.",
        );
      }
    });
  }
  return set;
}
