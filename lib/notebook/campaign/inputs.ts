import type { DataFile } from "../../datasets/files.ts";
import type { DataRequest, DataSpec } from "../../datasets/mod.ts";
import { checksum } from "../../datasets/named.ts";
import { filesAtHand } from "../../datasets/resolve.ts";
import { DataError } from "../../errors/mod.ts";
import type { DayRecord } from "./store.ts";

const digests = new WeakMap<DataFile, string>();

/** A file's name and SHA-256. Files that serve every day are hashed once. */
export function fingerprint(file: DataFile): string {
  if (!digests.has(file)) {
    try {
      digests.set(file, checksum(file.bytes()));
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      digests.set(file, "unreadable");
    }
  }
  return `${file.name} ${digests.get(file)}`;
}

/** Whether a finished day would now be given other files. The network is not used. */
export async function inputsChanged(
  { date, files: offered, provenance: { inputs } }: DayRecord,
  spec: DataSpec,
  request: DataRequest,
): Promise<boolean> {
  const files = await filesAtHand(spec, { ...request, date, days: 1 });
  // An older record lists only what was read, which is every file of the formats that were read.
  const before = new Set(offered ?? inputs.map(({ name, sha256 }) => `${name} ${sha256}`));
  const read = files.filter((file) => inputs.some(({ name }) => name === file.name));
  const compared = offered
    ? files
    : files.filter((file) => read.some(({ format }) => format === file.format));
  const now = new Set(compared.map(fingerprint));
  // It is always safe to delete the cache, so only a folder's files count as removed.
  return !now.isSubsetOf(before) || Boolean(request.data) && !before.isSubsetOf(now);
}
