// The files that a page may use, and the form in which the site carries each.
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { type DataFile, scanFolder } from "../../datasets/files.ts";
import { type DataRequest, type DataSpec, resolveData, StudyData } from "../../datasets/mod.ts";
import { projectPath } from "../../datasets/paths.ts";
import { filesOffered, rememberFolders } from "../../datasets/resolve.ts";
import { DataError } from "../../errors/mod.ts";
import { isGzip } from "../../formats/compression/gzip.ts";
import { unwrap } from "../../formats/compression/unwrap.ts";
import type { Parameter } from "../../notebook/session.ts";
import { canCut, cutTo } from "./cut.ts";
import { SAMPLE } from "./page_data.ts";
import { hashOf, recall, remember } from "./store.ts";

/** A file as it is on disk. */
export interface SuppliedFile extends Pick<DataFile, "name" | "format" | "origin"> {
  content: Uint8Array;
  sha256: string;
}

/** A notebook's own dataset with its companions, or else the sample. */
export interface Supply {
  name: string;
  synthetic: boolean;
  files: SuppliedFile[];
}

const supplied = new WeakMap<object, Pick<SuppliedFile, "content" | "sha256">>();

export function isSample({ origin }: SuppliedFile): boolean {
  return origin === "sample";
}

export function sampleData(): StudyData {
  return new StudyData({ ...SAMPLE, window: {} }, scanFolder(projectPath("data/sample"), "sample"));
}

/** The files that `orbitbook run` would give the notebook. */
export async function supplyFor(spec: DataSpec, request: DataRequest): Promise<Supply> {
  rememberFolders();
  const data = await resolveData(spec, request);
  const files = filesOffered(data).map(({ name, format, origin, bytes }) => {
    if (!supplied.has(bytes)) {
      const content = bytes();
      supplied.set(bytes, { content, sha256: hashOf(content) });
    }
    return { name, format, origin, ...supplied.get(bytes)! };
  });
  return { name: data.name, synthetic: data.synthetic, files };
}

/**
 * The letters of the constellations that a page can come to use: those of its data spec, and any
 * that its code names, as a menu's choices do. Undefined if a setting takes any that is typed.
 */
export function systemsOf(
  script: string,
  spec: DataSpec,
  parameters: Record<string, Parameter>,
): string | undefined {
  const isOpen = Object.entries(parameters).some(([name, { value, choices }]) =>
    /system|constellation/i.test(name) && !choices && typeof [value].flat()[0] !== "number"
  );
  const named = script.match(/(["'`])(?:(?:[GRECJ]+|[IS])(?:\d\d)?\b[, ]*)+\1/g)?.join().match(
    /[A-Z]/g,
  );
  return isOpen ? undefined : [...new Set([...spec.systems, ...named ?? []])].sort().join("");
}

function cutBytes({ name, format, content }: SuppliedFile, systems: string): Uint8Array {
  try {
    const [only, ...others] = unwrap(content, name);
    const sound = only?.warnings.length === 0 && others.length === 0;
    const text = sound && cutTo(systems, Buffer.from(only.bytes).toString("latin1"), format);
    if (text) return gzipSync(Buffer.from(text, "latin1"));
  } catch (error) {
    // A damaged file goes whole, so that the page reports the damage as a run would.
    if (!(error instanceof DataError)) throw error;
  }
  return new Uint8Array();
}

let cutter: string | undefined;

/** A file as the site carries it: compressed, and where it can be, `cut` to these constellations. */
export function packed(file: SuppliedFile, systems?: string): { bytes: Uint8Array; cut: boolean } {
  if (systems && canCut(file.format) && !isSample(file)) {
    const name = `files/${file.sha256}-${systems}`;
    cutter ??= hashOf(Deno.readFileSync(new URL("./cut.ts", import.meta.url)));
    let bytes = recall(name, cutter);
    if (!bytes) remember(name, cutter, bytes = cutBytes(file, systems));
    if (bytes.length > 0) return { bytes, cut: true };
  }
  return { bytes: isGzip(file.content) ? file.content : gzipSync(file.content), cut: false };
}
