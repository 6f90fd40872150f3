// What one build of the book keeps for the next. A cache that cannot be used only costs time.
import { createHash } from "node:crypto";
import { cachePath, writeAtomically, WriteError } from "../../datasets/cache.ts";
import { listFiles } from "../../datasets/files.ts";
import { projectPath } from "../../datasets/paths.ts";

export function hashOf(...parts: (string | Uint8Array)[]): string {
  return parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");
}

/** What is stored under a name, if it was made from the inputs whose hash is `key`. */
export function recall(name: string, key: string): Uint8Array | undefined {
  try {
    const bytes = Deno.readFileSync(cachePath("book", name));
    const same = new TextDecoder().decode(bytes.subarray(0, key.length)) === key;
    return same ? bytes.subarray(key.length) : undefined;
  } catch {
    return undefined;
  }
}

/** Replaces what was stored under the name, so that the cache does not grow with each edit. */
export function remember(name: string, key: string, content: Uint8Array): void {
  const bytes = new Uint8Array(key.length + content.length);
  new TextEncoder().encodeInto(key, bytes);
  bytes.set(content, key.length);
  try {
    writeAtomically(cachePath("book", name), bytes);
  } catch (error) {
    if (!(error instanceof WriteError)) throw error;
  }
}

/**
 * Of Orbitbook's own code and data.
 * @param except Files to leave out, by their paths from `lib`.
 */
export function libraryHash(except?: RegExp): string {
  const root = projectPath("lib/");
  return hashOf(
    Deno.version.deno,
    ...[
      projectPath("deno.json"),
      ...listFiles(root).filter((path) => !except?.test(path.slice(root.length))),
      ...listFiles(projectPath("data")),
    ].map((path) => Deno.readFileSync(path)),
  );
}

/** What `make` gives, which must be JSON and depend only on Orbitbook and on `inputs`. */
export async function madeOnce<T>(
  name: string,
  inputs: unknown,
  make: () => Promise<T>,
): Promise<T> {
  const key = hashOf(libraryHash(), JSON.stringify(inputs)), stored = recall(name, key);
  if (stored) return JSON.parse(new TextDecoder().decode(stored));
  const made = await make();
  remember(name, key, new TextEncoder().encode(JSON.stringify(made)));
  return made;
}
