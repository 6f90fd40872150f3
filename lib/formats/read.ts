import { refuse } from "../errors/arguments.ts";
import { DataError } from "../errors/mod.ts";
import { inflateStart, isGzip } from "./compression/gzip.ts";
import { unwrap } from "./compression/unwrap.ts";
import { isZip } from "./compression/zip.ts";
import type { Input } from "./format.ts";
import { firstFormat, HEAD_SIZE, headOf, type Part, partsOf } from "./joined.ts";
import { canMerge, merge } from "./merge.ts";
import { type FileOf, type FormatName, FORMATS, type GnssFile } from "./registry.ts";

/** Bytes from the start of a file, compressed or not, that `identify` needs. */
export const IDENTIFY_SIZE = 32_768;

// deno-lint-ignore no-control-regex
const OTHER_ARCHIVE = /^(BZh\d|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd)/;

type Known = Required<Part>;

/** A file that is in no GNSS format, as against one that is damaged. */
export class UnknownFormat extends DataError {}

/** Why a file has no known format. */
export function refusal(input: Input): DataError {
  const head = headOf(input.bytes);
  if (head.trim() === "") {
    const state = input.warnings.length > 0 ? "truncated before any of its content" : "empty";
    return new DataError(`${input.name} is ${state}. Fetch it again.`);
  }
  if (OTHER_ARCHIVE.test(head)) {
    return new DataError(
      `${input.name} is an archive other than gzip, .Z, zip or tar. Unpack it first.`,
    );
  }
  if (/^\s*<(!doctype html|html)/i.test(head)) {
    return new DataError(
      `${input.name} is a web page, perhaps an archive's login or error page. Fetch it again.`,
    );
  }
  const start = head.split(/[\r\n]/, 1)[0].slice(0, 40).replace(/[^ -~]/g, "?").trim();
  return new UnknownFormat(
    `${input.name} is not in a format that Orbitbook reads (it starts "${start}"). ` +
      "docs/data.md lists the formats.",
  );
}

/** A format's name as messages give it. */
export function formatTitle(name: FormatName): string {
  return FORMATS.find(({ format }) => format === name)!.title;
}

function noneKnown(name: string, unknown: Input[]): DataError {
  if (unknown.length === 1) return refusal(unknown[0]);
  return new DataError(
    unknown.length === 0
      ? `${name} is an archive that is empty or truncated. Fetch it again.`
      : `None of the ${unknown.length} files in ${name} is in a format that Orbitbook reads.`,
  );
}

/** The decompressed files of an archive or a join, or else the one file, known or not. */
export function contentsOf(content: Uint8Array | string, name: string): Part[] {
  return partsOf(unwrap(content, name));
}

/** Those of the contents that have a known format, and the rest. Throws if none has. */
function recognise(content: Uint8Array | string, name: string): [Known[], Part[]] {
  if (typeof content !== "string" && !ArrayBuffer.isView(content)) {
    refuse("A file's text or bytes", content);
  }
  const all = contentsOf(content, name), unknown = all.filter(({ format }) => !format);
  if (unknown.length === all.length) throw noneKnown(name, unknown);
  return [all.filter((part): part is Known => part.format !== undefined), unknown];
}

function someNames(files: readonly { name: string }[]): string {
  return files.slice(0, 5).map(({ name }) => name).join(", ") +
    (files.length > 5 ? " and more" : "");
}

function warned(file: GnssFile, warnings: string[]): GnssFile {
  return warnings.length > 0 ? { ...file, warnings: [...file.warnings, ...warnings] } : file;
}

/** A part that cannot be read costs only itself, and the first one warns of it. */
function parseParts(parts: Known[]): { part: Known; file: GnssFile }[] {
  const faults: DataError[] = [];
  const parsed = parts.flatMap((part) => {
    try {
      return { part, file: part.format.parse(part) };
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      faults.push(error);
      return [];
    }
  });
  if (parsed.length === 0) throw faults[0];
  parsed[0].file = warned(parsed[0].file, faults.map(({ message }) => message));
  return parsed;
}

/** Parses the parts, and merges those of each join that one file can hold without loss. */
function parseMerged(parts: Known[]): GnssFile[] {
  const groups: { part: Known; files: GnssFile[] }[] = [];
  for (const { part, file } of parseParts(parts)) {
    const group = groups.find(({ part: { whole, series }, files }) =>
      whole === part.whole && series === part.series && files.every((one) => canMerge(one, file))
    );
    if (group) group.files.push(file);
    else groups.push({ part, files: [file] });
  }
  return groups.map(({ part, files }) => {
    const isAlone = groups.every((other) => other.part === part || other.part.whole !== part.whole);
    return { ...merge(files), name: isAlone ? part.whole : part.name };
  });
}

/** The file, with a warning that names others which came with it. */
export function namingOthers(file: GnssFile, others: readonly { name: string }[]): GnssFile {
  if (others.length === 0) return file;
  const holder = /#\d+( \(.*\))?$/.test(others[0].name) ? "the joined file" : "its archive";
  return warned(file, [
    `${file.name}: ${holder} also holds ${someNames(others)}, which was not read here.`,
  ]);
}

/** Reads `first` with all that can be merged into it. */
function parseOne(first: Known, all: Known[], unknown: Part[]): GnssFile {
  const isKin = ({ whole, format }: Part) => whole === first.whole && format === first.format;
  const [file, ...apart] = parseMerged(all.filter(isKin));
  const joined = unknown.filter(({ whole }) => whole === first.whole);
  return namingOthers(file, [...apart, ...all.filter((part) => !isKin(part)), ...joined]);
}

/** The format of the first known file in some content, and whether that is an archive's member. */
export function firstFile(
  content: Uint8Array,
  name: string,
): { format: FormatName; isMember: boolean } {
  // One compressed file gives its head from little more than that many bytes.
  const sizes = isZip(content) ? [IDENTIFY_SIZE] : [HEAD_SIZE + 2048, IDENTIFY_SIZE];
  let unknown: Input[] = [];
  for (const size of sizes) {
    unknown = [];
    const start = content.subarray(0, size),
      plain = isGzip(start) ? inflateStart(start) : undefined;
    for (const input of unwrap(plain && plain.length > HEAD_SIZE ? plain : start, name)) {
      const format = firstFormat(input.bytes)?.format;
      if (format) return { format, isMember: input.name !== name };
      unknown.push(input);
    }
  }
  throw noneKnown(name, unknown);
}

/**
 * A file's format, from its first `IDENTIFY_SIZE` bytes; for an archive or a join, that of the first
 * known file there. Throws if it has none that is known.
 */
export function identify(content: Uint8Array, name: string): FormatName {
  return firstFile(content, name).format;
}

/**
 * Reads a file of any known format, compressed or not, recognised by its content. Files that were
 * joined with `cat` are merged where nothing is lost by it. Of any others, and of an archive with
 * several, it reads the first and warns; `readAll` reads them all.
 *
 * Joined parts of one format are merged, under the first one's header, by these rules:
 *
 * - Navigation, almanacs, antennas, biases, ocean loading and message text: always.
 * - Observations: for one marker, antenna and antenna offset, if they follow one another or share
 *   no satellite.
 * - SP3, clocks, IONEX, weather and Earth orientation: if they follow one another, with the same
 *   spacing and frame (SP3), grid (IONEX) or marker. Of a shared epoch, the later part's values are
 *   kept. Merged clocks lose the break between two days' datums.
 * - SINEX, leap seconds, keys and the rest: never.
 *
 * Orbits, clocks and Bias-SINEX of one producer belong to the series of the file's name. Those of
 * several stay apart: `all.sp3#2 (GFZ)` is of the series `GFZ`.
 * @param name What messages call the file.
 */
export function read(content: Uint8Array | string, name = "input"): GnssFile {
  const [all, unknown] = recognise(content, name);
  return parseOne(all[0], all, unknown);
}

/** As `read`, for a file that must be in one format. */
export function readAs<Name extends FormatName>(
  format: Name,
  content: Uint8Array | string,
  name = "input",
): FileOf<Name> {
  const names: string[] = FORMATS.map((known) => known.format);
  if (!names.includes(format)) refuse("A format's name", format, `Use ${names.join(", ")}.`);
  const [all, unknown] = recognise(content, name);
  const found = all.find((member) => member.format.format === format);
  if (found) return parseOne(found, all, unknown) as FileOf<Name>;
  const titles = [...new Set(all.map((member) => member.format.title))].join(" and ");
  throw new DataError(`${name} holds ${titles} data, but ${formatTitle(format)} data is needed.`);
}

function withSkipped([first, ...rest]: GnssFile[], name: string, unknown: Part[]): GnssFile[] {
  const skipped = `${name}: skipped ${someNames(unknown)}, in no known format.`;
  return [warned(first, unknown.length > 0 ? [skipped] : []), ...rest];
}

/**
 * As `read`, for every file of an archive or a join, each as it would be on its own. The first warns
 * of any in no known format.
 * A part that cannot be read is skipped with a warning. Header lines within a RINEX event are no
 * join. NeQuick's tables, I/NAV test vectors and SVOEVP's bulletins and calibrations are not taken
 * apart.
 */
export function readAll(content: Uint8Array | string, name = "input"): GnssFile[] {
  const [all, unknown] = recognise(content, name);
  const files = [...Map.groupBy(all, ({ whole }) => whole).values()].flatMap(parseParts);
  return withSkipped(files.map(({ file }) => file), name, unknown);
}

/** As `readAll`, but merging as `read` does, and with only a warning for a member that is damaged. */
export function readMerged(content: Uint8Array, name: string): GnssFile[] {
  const [all, unknown] = recognise(content, name);
  return withSkipped(parseMerged(all), name, unknown);
}
