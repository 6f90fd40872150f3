import { fileURLToPath, isAbsolute, resolve } from "./node.ts";

/** A path inside the Orbitbook checkout or package. */
export function projectPath(relative: string): string {
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}

/** A path that the user typed. `deno task` changes directory, and keeps the old one in INIT_CWD. */
export function userPath(path: string): string {
  return isAbsolute(path) ? path : resolve(Deno.env.get("INIT_CWD") ?? Deno.cwd(), path);
}

export function isDirectory(path: string): boolean {
  try {
    return Deno.statSync(path).isDirectory;
  } catch {
    return false;
  }
}
