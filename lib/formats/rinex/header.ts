import type { Opening } from "../format.ts";
import { textField } from "../text/fixed_width.ts";
import type { Lines } from "../text/lines.ts";
import { takeLabel } from "./labels.ts";

/** What the first line of a RINEX file says. */
export interface RinexIdentity {
  /** As written, such as `3.04`. */
  version: string;
  /** The file type's letter: O, N, G, H, M or C. */
  type: string;
  /** The constellation's letter, or a blank. */
  system: string;
}

/** Reads `RINEX VERSION / TYPE` from the start of a file; undefined if it is not there. */
export function rinexIdentity(head: string): RinexIdentity | undefined {
  const match = /^ *(\d(?:\.\d+)?) +([A-Za-z])[^\r\n]*RINEX VERSION *\/ *TYPE/.exec(head);
  if (!match) return undefined;
  return { version: match[1], type: match[2].toUpperCase(), system: head[40].toUpperCase() };
}

/** The epoch line of an event that is followed by header lines, with their count. */
const EVENT = /^[>& ][ \d.]{25,28} {2}[2-5]([ \d]{2}\d) *$/;

/** The first line of RINEX, plain or compact, of IONEX and of ANTEX. */
export const RINEX_OPENING: Opening = {
  mark: /(?:RINEX VERS(?:ION)? *\/ *TYPE|IONEX VERSION *\/ *TYPE|ANTEX VERSION *\/ *SYST) *$/m,
  lead: / {0,5}\d(?:\.\d+)? {3}.{10,80}?/,
  isLong: true,
  isEnclosed(before, isWhole) {
    if (isWhole && /^.*EX VERS/.test(before.trimStart()) && !/END OF HEADER/i.test(before)) {
      return true;
    }
    const lines = before.trimEnd().split(/\r\n?|\n/),
      at = lines.findLastIndex((line) => EVENT.test(line));
    return at >= 0 && Number(EVENT.exec(lines[at])![1]) >= lines.length - at;
  },
};

/**
 * Calls `visit` with the label of each header line, while `lines` is on what comes before that label.
 * A line that `visit` finds damaged is skipped with a warning.
 */
export function readRinexHeader(lines: Lines, visit: (label: string) => void): void {
  while (lines.nextFilled()) {
    const mayEnd = /END +OF +HEADER/i.test(lines.text), label = takeLabel(lines);
    if (mayEnd && label !== "COMMENT") return;
    lines.attempt("the header line", () => visit(label));
  }
  lines.fail("the file ends before END OF HEADER, so it is probably truncated. Fetch it again");
}

export function headerLine(content: string, label: string): string {
  return textField(content, 60) + label;
}
