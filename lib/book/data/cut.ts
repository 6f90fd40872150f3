// Takes constellations out of a file's text. Every line that stays is the producer's own, but for
// the lists and counts of satellites, so no value can change. SP3 and clock files, and RINEX 3 and 4
// navigation and observations, are cut to the notebook's `systems` and to those that a string in its
// code names, such as "E" or "R07".
import type { FormatName } from "../../formats/mod.ts";

type Keeps = (sat: string) => boolean;

/** Gives the lines that stay, or nothing if the file is of a version or a shape that it does not know. */
type Cutter = (lines: string[], keeps: Keeps) => string[] | undefined;

function split(lines: string[]): [header: string[], body: string[]] {
  const end = lines.findIndex((line) => line.includes("END OF HEADER")) + 1;
  return [lines.slice(0, end), lines.slice(end)];
}

/** Leaves out each record of another constellation. `opens` captures the satellite of a first line. */
function records(lines: string[], opens: RegExp, keeps: Keeps): string[] {
  let kept = true;
  return lines.filter((line) => {
    const match = opens.exec(line);
    if (match) kept = !match[1] || keeps(match[1]);
    return kept;
  });
}

const navigation: Cutter = (lines, keeps) => {
  const [header, body] = split(lines), version = parseFloat(header[0]);
  if (!(version >= 3)) return;
  const opens = version < 4 ? /^([A-Z][ \d]\d) / : /^> (?:EPH ([A-Z]\d\d))?/;
  return header.concat(records(body, opens, keeps));
};

const clocks: Cutter = (lines, keeps) => {
  const [header, body] = split(lines);
  return header.concat(records(body, /^(?:AS ([A-Z]\d\d)|[A-Z]{2} )/, keeps));
};

/** The header keeps its list of satellites, which only pairs each with an accuracy. */
const orbits: Cutter = (lines, keeps) => records(lines, /^(?:[PV]([A-Z]\d\d)|[PV*]|EOF)/, keeps);

/** Columns of an epoch line of RINEX 3, and of the list of satellites that compact RINEX adds. */
const FLAG = 31, COUNT = 32, AFTER_COUNT = 35, LIST = 41;

// Compact RINEX writes an epoch line as its changes: a space for none, and & for a new space.
const patched = (before: string, changes: string) =>
  Array.from(
    changes.padEnd(before.length),
    (char, k) => char === " " ? before[k] ?? " " : char === "&" ? " " : char,
  ).join("").trimEnd();

const changesTo = (line: string, before: string) =>
  Array.from(
    line.padEnd(before.length),
    (char, k) => char === (before[k] ?? " ") ? " " : char === " " ? "&" : char,
  ).join("").trimEnd();

/** Each satellite has a line of its own, and in compact RINEX differences of its own too. */
const observations: Cutter = (lines, keeps) => {
  const [kept, body] = split(lines), compact = kept[0]?.includes("COMPACT RINEX");
  if (!(parseFloat(kept[0]) >= 3)) return;
  let epoch = "", written = "";
  for (let k = 0; k < body.length && body[k].trim();) {
    const line = body[k++], whole = line.startsWith(">");
    epoch = whole ? line : compact ? patched(epoch, line) : "";
    const count = parseInt(epoch.slice(COUNT, AFTER_COUNT));
    const clock = compact && epoch[FLAG] <= "1" ? [body[k++]] : [], own = body.slice(k, k += count);
    if (own.length !== count) return;
    if (epoch[FLAG] > "1") {
      kept.push(written = epoch, ...own);
      continue;
    }
    const sats = compact ? epoch.slice(LIST).match(/.../g) ?? [] : own;
    if (sats.length !== count) return;
    const staying = sats.filter(keeps);
    const next = epoch.slice(0, COUNT) + String(staying.length).padStart(3) +
      (compact ? epoch.slice(AFTER_COUNT, LIST) + staying.join("") : epoch.slice(AFTER_COUNT));
    kept.push(whole ? next : changesTo(next, written), ...clock);
    kept.push(...own.filter((_, s) => keeps(sats[s])));
    written = next;
  }
  return [...kept, ""];
};

const CUTTERS: Partial<Record<FormatName, Cutter>> = {
  "rinex-nav": navigation,
  "rinex-obs": observations,
  "rinex-clock": clocks,
  "sp3": orbits,
};

export function canCut(format: FormatName): boolean {
  return format in CUTTERS;
}

/** The text with only these constellations. Undefined if that would be all of it, or none of its records. */
export function cutTo(systems: string, text: string, format: FormatName): string | undefined {
  const met = new Set<boolean>();
  const lines = CUTTERS[format]?.(text.split(/\r?\n/), (sat) => {
    const kept = systems.includes(sat[0]);
    met.add(kept);
    return kept;
  });
  return met.size === 2 ? lines?.join("\n") : undefined;
}
