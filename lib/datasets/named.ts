import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { DataError, UsageError } from "../errors/mod.ts";
import { unwrap } from "../formats/compression/unwrap.ts";
import { fflate } from "../packages/mod.ts";
import { cachePath, writeAtomically } from "./cache.ts";
import { type Downloader, NotFound } from "./download.ts";
import { existsSync, join } from "./node.ts";
import { isDirectory, projectPath, userPath } from "./paths.ts";

/** A file of `data/datasets.json`. */
export interface PinnedFile {
  /** Its path under the data root. */
  path: string;
  url: string;
  /** Of the bytes at the URL. */
  sha256: string;
  /** Whether it is kept gzipped though it is served plain. */
  compress?: boolean;
  /** Where else the same bytes may be, perhaps compressed, should the URL's commit vanish. */
  also?: string[];
}

interface Manifest {
  /** Whose measurements and products each folder holds. */
  credits: Record<string, string>;
  /** The files of other folders that belong to a dataset too. */
  includes: Record<string, string[]>;
  folders: Record<string, (Omit<PinnedFile, "path"> & { name: string })[]>;
}

let manifest: Manifest | undefined;

function pins(): Manifest {
  return manifest ??= JSON.parse(Deno.readTextFileSync(projectPath("data/datasets.json")));
}

/** A sentence on whose data it is, for each dataset that has a file pinned to one of these URLs. */
export function creditsFor(urls: readonly string[]): string[] {
  const { credits, folders } = pins();
  const names = urls.flatMap((url) =>
    Object.keys(credits).find((name) => folders[name].some((file) => file.url === url)) ?? []
  );
  return [...new Set(names)].map((name) =>
    `The dataset "${name.replace(/^sets\//, "")}" is the work of ${credits[name]}.`
  );
}

/** Where a dataset may lie under a data root. */
function placesOf(name: string): string[] {
  return [`sets/${name}`, name];
}

export function datasetNames(): string[] {
  return Object.keys(pins().folders).map((folder) => folder.replace(/^sets\//, ""));
}

function includedPaths(name: string): string[] {
  return placesOf(name).flatMap((place) => pins().includes[place] ?? []);
}

/** Where on disk a dataset's files from other folders are, as far as they are there. */
export function includedFiles(name: string): string[] {
  const root = Deno.env.get("ORBITBOOK_DATA");
  return includedPaths(name).flatMap((path) => {
    const places = [...root ? [join(userPath(root), path)] : [], cachePath("datasets", path)];
    return places.find(existsSync) ?? [];
  });
}

/** The files of a named dataset, or of a folder inside one; none if there is no such name. */
export function pinnedFiles(name: string): PinnedFile[] {
  const included = includedPaths(name);
  return Object.entries(pins().folders)
    .flatMap(([folder, files]) =>
      files.map(({ name, ...file }) => ({ path: `${folder}/${name}`, ...file }))
    )
    .filter(({ path }) =>
      included.includes(path) || placesOf(name).some((place) => path.startsWith(`${place}/`))
    );
}

/** A dataset's folder under `ORBITBOOK_DATA`, or else in the cache if all its files are there. */
export function findDataset(name: string): string | undefined {
  const root = Deno.env.get("ORBITBOOK_DATA");
  const own = root && placesOf(name).map((place) => join(userPath(root), place)).find(isDirectory);
  if (own) return own;
  const files = pinnedFiles(name);
  const complete = files.length > 0 &&
    files.every(({ path }) => existsSync(cachePath("datasets", path)));
  return complete
    ? placesOf(name).map((place) => cachePath("datasets", place)).find(isDirectory)
    : undefined;
}

/** SHA-256, by the runtime's own code where there is any, which is ten times faster. */
export function checksum(bytes: Uint8Array): string {
  const native = globalThis.process?.getBuiltinModule?.("crypto");
  return native?.createHash("sha256").update(bytes).digest("hex") ?? bytesToHex(sha256(bytes));
}

/** The bytes with the pinned checksum, from the first address that has them. */
async function download(
  { url, also = [], sha256 }: PinnedFile,
  downloader: Downloader,
  causes: string[],
): Promise<Uint8Array | undefined> {
  for (const address of [url, ...also]) {
    try {
      const bytes = await downloader.get(address);
      const forms = address === url ? [{ bytes }] : [{ bytes }, ...unwrap(bytes, address)];
      const match = forms.find((form) => checksum(form.bytes) === sha256);
      if (match) return match.bytes;
      causes.push(`  ${address}: its SHA-256 is not the pinned one`);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      const gone = error instanceof NotFound && address === url;
      causes.push(`  ${address}: ${gone ? "its repository no longer has it" : error.message}`);
    }
  }
}

/** Downloads those of the files that the cache lacks. One failure does not stop the others. */
export async function fetchPinned(
  files: readonly PinnedFile[],
  downloader: Downloader,
): Promise<void> {
  const failures: string[] = [];
  for (const file of files) {
    const { path, compress } = file, target = cachePath("datasets", path), causes: string[] = [];
    if (existsSync(target)) continue;
    const bytes = await download(file, downloader, causes);
    if (bytes) {
      writeAtomically(target, compress ? fflate.gzipSync(bytes, { mtime: 0 }) : bytes);
      downloader.options.report?.(`fetched ${path}`);
    } else {
      failures.push(
        `${causes.join("\n")}\n    belongs${compress ? ", gzipped," : ""} at ${target}`,
      );
    }
  }
  if (failures.length > 0) {
    throw new DataError(
      `${failures.length} of ${files.length} files could not be fetched. Try again, or put them in place by hand:\n${
        failures.join("\n")
      }`,
    );
  }
}

/** Downloads these datasets, but for those that the user keeps under `ORBITBOOK_DATA`. */
export function fetchDatasets(names: readonly string[], downloader: Downloader): Promise<void> {
  const isOwn = (name: string) => findDataset(name)?.startsWith(cachePath()) === false;
  return fetchPinned(names.filter((name) => !isOwn(name)).flatMap(pinnedFiles), downloader);
}

/** The files of these datasets, each of which must exist. */
export function filesOfDatasets(names: readonly string[]): PinnedFile[] {
  const unknown = names.find((name) => pinnedFiles(name).length === 0);
  if (unknown) {
    throw new UsageError(
      `There is no dataset called ${unknown}. The datasets are ${datasetNames().join(", ")}.`,
    );
  }
  return names.flatMap(pinnedFiles);
}
