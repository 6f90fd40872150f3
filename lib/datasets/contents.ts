// What a file holds, for a folder, a command line and the book alike. Nothing here touches the disk.
import { DataError } from "../errors/mod.ts";
import type { Part } from "../formats/joined.ts";
import { contentsOf, firstFile, IDENTIFY_SIZE, refusal, UnknownFormat } from "../formats/read.ts";
import type { FormatName } from "../formats/registry.ts";

/** A recognised file that has not been parsed yet. */
export interface DataFile {
  readonly name: string;
  readonly format: FormatName;
  /** Where it came from: a URL, a dataset or a folder. */
  readonly origin: string;
  /** Where it is on disk, if a folder holds it as a file of its own. */
  readonly path?: string;
  bytes(): Uint8Array;
  /** Its first few kilobytes, where those are cheaper to get than the whole. */
  head?(): Uint8Array;
}

/** The files that were recognised, and a sentence on each that was not. */
export interface FileSet {
  readonly files: DataFile[];
  readonly skipped: string[];
  /** How many of a large folder's files were not searched for others joined to them. */
  unsearched?: number;
}

export interface FolderScan extends FileSet {
  /** Those of `skipped` that are about a damaged or unreadable file, and not just a foreign one. */
  readonly faults: string[];
}

/** Adds the file that `make` gives to the set, or else why there is none. */
export function addTo(set: FolderScan, make: () => DataFile | void): void {
  try {
    const file = make();
    if (file) set.files.push(file);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    set.skipped.push(error.message);
    if (!(error instanceof UnknownFormat)) set.faults.push(error.message);
  }
}

function partsOrFault(content: Uint8Array, name: string): Part[] | DataError {
  try {
    return contentsOf(content, name);
  } catch (error) {
    if (error instanceof DataError) return error;
    throw error;
  }
}

/**
 * The files in an archive or a join, or else the one file itself.
 * @param unpacked Whether one file's `bytes` may be its decompressed ones, to spare doing that again.
 */
export function filesIn(
  content: Uint8Array,
  name: string,
  origin: string,
  unpacked = false,
): FolderScan {
  const set: FolderScan = { files: [], skipped: [], faults: [] };
  const parts = partsOrFault(content, name);
  if (parts instanceof DataError || parts.every((part) => part.name === name)) {
    const [only] = parts instanceof DataError ? [] : parts;
    const bytes = unpacked && only?.warnings.length === 0 ? only.bytes : content;
    addTo(set, () => {
      if (only?.format) return { name, origin, format: only.format.format, bytes: () => bytes };
      // A damaged file is listed if its start is sound, and fails when it is needed. An archive
      // fails now, since it may be needed for members that cannot be listed.
      const { format, isMember } = firstFile(content, name);
      if (isMember && parts instanceof DataError) throw parts;
      return { name, origin, format, bytes: () => bytes };
    });
    return set;
  }
  const warnings = new Set(parts.flatMap((part) => part.warnings));
  set.skipped.push(...warnings);
  set.faults.push(...warnings);
  for (const part of parts.filter(({ name }) => !isNotes(name))) {
    addTo(set, () => {
      if (!part.format) throw refusal(part);
      const bytes = () => part.bytes, head = () => part.bytes.subarray(0, IDENTIFY_SIZE);
      return { name: part.name, origin, format: part.format.format, bytes, head };
    });
  }
  return set;
}

/** Notes that lie among the data are passed over without a word. */
export function isNotes(name: string): boolean {
  return /\.md$/i.test(name);
}
