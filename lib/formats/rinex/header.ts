import { textField } from "../text/fixed_width.ts";
import type { Lines } from "../text/lines.ts";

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

/** The current line's label, in upper case. */
export function headerLabel(lines: Lines, labelColumn = 60): string {
  // With accents in UTF-8, some writers count bytes up to the label and others characters.
  const { text } = lines, byBytes = lines.field(labelColumn, 20);
  const countsBytes = text.length === lines.length ||
    (/^[A-Z#]/.test(byBytes) && lines.char(labelColumn - 1) === " " &&
      lines.char(labelColumn) !== " ");
  return (countsBytes ? byBytes : text.slice(labelColumn, labelColumn + 20).trim()).toUpperCase();
}

/**
 * Calls `visit` with the label of each header line, in upper case, while `lines` is on that line.
 * A line that `visit` finds damaged is skipped with a warning.
 */
export function readRinexHeader(
  lines: Lines,
  visit: (label: string) => void,
  labelColumn = 60,
): void {
  while (lines.nextFilled()) {
    const label = headerLabel(lines, labelColumn);
    if (label !== "COMMENT" && /END OF HEADER/i.test(lines.text)) return;
    lines.attempt("the header line", () => visit(label));
  }
  lines.fail("the file ends before END OF HEADER, so it is probably truncated. Fetch it again");
}

export function headerLine(content: string, label: string): string {
  return textField(content, 60) + label;
}
