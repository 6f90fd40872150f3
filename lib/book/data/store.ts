// What one build of the book keeps for the next. A cache that cannot be used only costs time.
import { createHash } from "node:crypto";
import { cachePath, writeAtomically, WriteError } from "../../datasets/cache.ts";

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
