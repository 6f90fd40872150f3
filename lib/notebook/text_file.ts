/** Reading and replacing a file that a person has written. */
import { existsSync } from "node:fs";
import { writeAtomically } from "../datasets/cache.ts";
import { readBytes } from "../datasets/files.ts";
import { DataError } from "../errors/mod.ts";

/** A file's text, from which its very bytes can be written again. */
export function readText(path: string): string {
  const bytes = readBytes(path);
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new DataError(`${path} is not UTF-8 text. Save it as UTF-8.`);
  }
}

/** Replaces a file whole, through any link to it, and keeps its permissions. */
export function replaceFile(path: string, text: string): void {
  const real = existsSync(path) ? Deno.realPathSync(path) : undefined;
  const mode = real && Deno.statSync(real).mode;
  writeAtomically(real ?? path, text);
  if (real && mode && Deno.build.os !== "windows") Deno.chmodSync(real, mode & 0o777);
}
