import { DataError, messageOf } from "../errors/mod.ts";
import { dirname, existsSync, homedir, join } from "./node.ts";
import { userPath } from "./paths.ts";

/** A file could not be written. The next would fare no better, so a campaign stops at it. */
export class WriteError extends DataError {}

/** The version of the cache's layout, and the name of its top folder. */
const LAYOUT = "v1";

function cacheRoot(): string {
  const { ORBITBOOK_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = Deno.env.toObject();
  if (ORBITBOOK_CACHE) return userPath(ORBITBOOK_CACHE);
  const usual = Deno.build.os === "darwin"
    ? join(homedir(), "Library", "Caches")
    : join(homedir(), ".cache");
  return join(XDG_CACHE_HOME || LOCALAPPDATA || usual, "orbitbook");
}

/** A path in the cache: `datasets/FOLDER/FILE` or `archives/HOST/PATH`. */
export function cachePath(...parts: string[]): string {
  return join(cacheRoot(), LAYOUT, ...parts);
}

/**
 * Writes a file that is either whole or absent, even if the process is killed or another writes it
 * too: the bytes go to a hidden file of a random name, which then takes the real one's place.
 */
export function writeAtomically(path: string, content: Uint8Array | string): void {
  const scratch = join(dirname(path), `.${crypto.randomUUID()}.part`);
  try {
    Deno.mkdirSync(dirname(path), { recursive: true });
    {
      using file = Deno.openSync(scratch, { write: true, createNew: true });
      let rest = typeof content === "string" ? new TextEncoder().encode(content) : content;
      while (rest.length > 0) rest = rest.subarray(file.writeSync(rest));
      file.syncSync();
    }
    Deno.renameSync(scratch, path);
  } catch (error) {
    try {
      Deno.removeSync(scratch);
    } catch { /* It was never made. */ }
    throw new WriteError(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

/** The system's words for a failure, without the scratch file that it names. */
function causeOf(error: unknown): string {
  return messageOf(error).replace(/ \(os error.*/s, "");
}

/** Fails unless files can be written in these folders of `--out`. Leaves nothing behind. */
export function requireWritable(...folders: string[]): void {
  for (const folder of folders) {
    let nearest = folder;
    while (!existsSync(nearest) && nearest !== dirname(nearest)) nearest = dirname(nearest);
    const probe = join(nearest, `.${crypto.randomUUID()}.part`);
    try {
      Deno.writeTextFileSync(probe, "probe");
    } catch (error) {
      throw new WriteError(
        `Cannot write to ${folder}: ${causeOf(error)}. Choose another folder with --out.`,
      );
    } finally {
      if (existsSync(probe)) Deno.removeSync(probe);
    }
  }
}
