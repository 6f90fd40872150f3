// Finds the files that `cat` has joined into one, so that each reader sees only a file of its own.
import type { FileInfo, Format, Input, Opening } from "./format.ts";
import { FORMATS } from "./registry.ts";
import { byteString } from "./text/encoding.ts";

/** Bytes of content that a format may look at to recognise a file. */
export const HEAD_SIZE = 8192;

/** Bytes searched at a time, and those before and after them that a pattern may look at. */
const CHUNK = 1 << 15, BEFORE = 1 << 14, AFTER = 1 << 10;

const utf8 = new TextDecoder(), latin1 = new TextDecoder("latin1");

/** One character for each byte, much faster than `byteString`. Only those of ASCII keep their codes. */
function singleBytes(bytes: Uint8Array): string {
  const text = utf8.decode(bytes);
  return text.length === bytes.length ? text : latin1.decode(bytes);
}

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

/** The last words of a file. If it has no final newline, they run into the next one's title. */
const CLOSING = /^(?:EOF|(?:%=)?END(?:SNX|BIA|TRO)|END OF (?:FILE|ANTENNA)|END TABLE)/;

export function headOf(bytes: Uint8Array): string {
  return byteString(bytes.subarray(0, HEAD_SIZE)).replace(/^\s*[\r\n]/, "");
}

export function formatOf(bytes: Uint8Array): typeof FORMATS[number] | undefined {
  const head = headOf(bytes);
  return FORMATS.find((candidate) => candidate.recognise(head));
}

const SEARCHES = [...new Set(FORMATS.flatMap(({ openings }) => openings ?? []))].map((opening) => ({
  opening,
  mark: new RegExp(opening.mark, `${opening.mark.flags}g`),
  lead: new RegExp(`(?<=(${opening.lead?.source ?? ""}))`, `${opening.lead?.flags ?? ""}y`),
}));

const LONG_MARKS = new RegExp(
  SEARCHES.flatMap(({ opening }) => opening.isLong ? opening.mark.source : []).join("|"),
  "gim",
);

/** Where a file may start. */
interface Candidate {
  at: number;
  opening: Opening;
  startsLine: boolean;
  /** The record's number, where the mark captures one. */
  number: number;
}

/** Where the last mark of a header ends, or 0 if there is none. */
function afterLastHeader(bytes: Uint8Array): number {
  // Headers have a `/` or a `#`, which the records of the largest formats lack.
  const text = singleBytes(bytes);
  if (!text.includes("/") && !text.includes("#")) return 0;
  const last = [...text.matchAll(LONG_MARKS)].at(-1);
  return last ? last.index + last[0].length : 0;
}

/** Those whose marks lie from `from` up to `to`. */
function candidatesIn(bytes: Uint8Array, from: number, to: number): Candidate[] {
  const origin = Math.max(0, from - BEFORE), found: Candidate[] = [];
  const text = singleBytes(bytes.subarray(origin, to + AFTER));
  for (const { opening, mark, lead } of SEARCHES) {
    mark.lastIndex = from - origin;
    for (let match; (match = mark.exec(text)) && origin + match.index < to;) {
      lead.lastIndex = match.index;
      const before = lead.exec(text)?.[1];
      if (before === undefined) continue;
      const start = match.index - before.length + (CLOSING.exec(before)?.[0].length ?? 0);
      let indent = start;
      while (text[indent - 1] === " ") indent--;
      const startsLine = indent === 0 || text[indent - 1] === "\n" || text[indent - 1] === "\r";
      const at = origin + (startsLine ? indent : start);
      found.push({ at, opening, startsLine, number: Number(match[1]) });
    }
  }
  return found;
}

/**
 * A short file, or one without a header, ends where the whole does or where another starts. So the search goes
 * backwards, and passes over what follows a chunk's last header unless the next chunk held a candidate.
 */
function candidates(bytes: Uint8Array): Candidate[] {
  const all: Candidate[][] = [];
  // Only SP3 ends so, and it has a header.
  let previousWanted = !/\nEOF\s*$/.test(byteString(bytes.subarray(-128)));
  for (let to = bytes.length; to > 0; to -= CHUNK) {
    const from = Math.max(0, to - CHUNK);
    const size = previousWanted ? CHUNK : afterLastHeader(bytes.subarray(from, to + AFTER));
    if (size === 0) continue;
    all.push(candidatesIn(bytes, from, Math.min(to, from + size)));
    previousWanted = all.at(-1)!.length > 0;
  }
  return all.flat().sort((a, b) => a.at - b.at);
}

/** Whether numbered records start over here: the number falls, and soon repeats an earlier one. */
function startsOver(all: Candidate[], k: number, numbers: Set<number>): boolean {
  return all[k].number <= all[k - 1].number &&
    all.slice(k, k + 8).some(({ number }) => numbers.has(number));
}

function withoutByteOrderMark(bytes: Uint8Array): Uint8Array {
  const marked = BYTE_ORDER_MARK.every((byte, k) => bytes.at(k - 3) === byte);
  return marked ? bytes.subarray(0, -3) : bytes;
}

/** The content of each file that plain text is a join of. For most, that is the text itself. */
export function splitText(bytes: Uint8Array): Uint8Array[] {
  // A receiver's binary log is left whole. Text may have a stray NUL or two.
  if (bytes.subarray(0, 256).filter((byte) => byte < 9).length > 4) return [bytes];
  const all = candidates(bytes), parts: Uint8Array[] = [], numbers = new Set<number>();
  let start = 0;
  const isBoundary = ({ at, opening, startsLine }: Candidate, k: number) => {
    const continues = opening.everyRecord && opening === all[k - 1]?.opening && startsLine;
    if (at <= start || (continues && !startsOver(all, k, numbers))) return false;
    const before = bytes.subarray(start, at), format = formatOf(before);
    if (!format || !formatOf(bytes.subarray(at))) return false;
    // What comes before a format's first record is its title.
    if (opening.everyRecord && k === 0 && format.openings?.includes(opening)) return false;
    return !opening.isEnclosed?.(byteString(before.subarray(-BEFORE)), before.length <= BEFORE);
  };
  all.forEach((candidate, k) => {
    if (isBoundary(candidate, k)) {
      parts.push(withoutByteOrderMark(bytes.subarray(start, start = candidate.at)));
      numbers.clear();
    }
    if (!Number.isNaN(candidate.number)) numbers.add(candidate.number);
  });
  return [...parts, bytes.subarray(start)];
}

/** The format of the first file in some text, by its head. */
export function firstFormat(bytes: Uint8Array): typeof FORMATS[number] | undefined {
  const format = formatOf(bytes), [opening] = format?.openings ?? [];
  // Some formats are known by any line of the head, which may belong to a second file.
  const opensIt = opening?.isLong && opening.mark.test(byteString(bytes.subarray(0, 128)));
  return opensIt ? format : formatOf(splitText(bytes.subarray(0, HEAD_SIZE))[0]);
}

/** One of the files in an archive or a join. */
export interface Part extends Input {
  readonly format?: typeof FORMATS[number];
  /** The name of the file that it is joined into, or else its own. */
  readonly whole: string;
  /** Tells it from the same join's precise products of other series. Empty if there are none. */
  readonly series: string;
}

/** A producer's second product for one start is of another series, such as its rapid one. */
function seriesOf(parts: { bytes: Uint8Array; format?: Format<FileInfo> }[]): string[] {
  const counts = new Map<string, number>();
  const names = parts.map(({ bytes, format }) => {
    const { agency = "", start } = format?.producer?.(headOf(bytes)) ?? {};
    const key = `${agency} ${start}`, count = (counts.get(key) ?? 0) + 1;
    if (start) counts.set(key, count);
    return agency.replace(/\W/g, "") + (count > 1 ? `-${count}` : "");
  });
  const isMixed = (k: number) =>
    parts.some(({ format }, other) => format === parts[k].format && names[other] !== names[k]);
  return names.map((name, k) => isMixed(k) ? name : "");
}

/** The files that `unwrap` gave, with each join taken apart into `NAME#1`, `NAME#2` and so on. */
export function partsOf(inputs: Iterable<Input>): Part[] {
  return [...Map.groupBy(inputs, ({ name }) => name)].flatMap(([whole, pieces]) => {
    const parts = pieces.flatMap(({ bytes, warnings }) =>
      splitText(bytes).map((part, k, { length }) => (
        // What compression has to say is about the end of the data.
        { bytes: part, format: formatOf(part), warnings: k === length - 1 ? warnings : [] }
      ))
    );
    return seriesOf(parts).map((series, k) => {
      const name = parts.length > 1 ? `${whole}#${k + 1}${series && ` (${series})`}` : whole;
      return { ...parts[k], name, whole, series };
    });
  });
}
