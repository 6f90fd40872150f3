// Sorting a command's paths into files of known formats, for commands that pick what they need.
import { filesIn } from "../datasets/contents.ts";
import { type DataFile, readPart, scanFolder } from "../datasets/files.ts";
import { isDirectory, userPath } from "../datasets/paths.ts";
import { DataError, warn } from "../errors/mod.ts";

export type FoundFile = Pick<DataFile, "name" | "format" | "bytes">;

/** Recognises the files, and those in any folder, archive or join. An unknown one is only warned of. */
export function findFiles(paths: readonly string[]): FoundFile[] {
  return [...new Set(paths)].flatMap((path) => {
    const { files, skipped } = isDirectory(userPath(path))
      ? scanFolder(userPath(path), path)
      : filesIn(readPart(path), path, path, true);
    skipped.forEach((message) => warn(message));
    return files;
  });
}

/** What `make` gives, or nothing and a warning if it finds bad data. */
export function unlessDamaged<Value>(make: () => Value): Value[] {
  try {
    return [make()];
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    warn(error.message);
    return [];
  }
}
