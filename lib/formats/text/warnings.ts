import type { Input } from "../format.ts";

const MAX_CAUSES = 100;

/** Lines named for one cause, after that of its first warning. */
const LINES_NAMED = 3;

/** What differs between two warnings of one cause: quoted text, epochs, satellites and numbers. */
const PARTICULARS = /"[^"]*"|\b[A-Z]\d\d\b|-?\b\d[\w.:+-]*/g;

/** A message may quote the file, which must not get to send control codes to a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, "?");
}

/** Keeps a file's `warnings` at one for each cause, with a count of its repeats. */
export class Warnings {
  readonly #causes = new Map<
    string,
    { at: number; first: string; lines: number[]; count: number }
  >();
  #unlisted = { at: -1, count: 0 };

  constructor(readonly input: Input) {}

  add(message: string, line: number, cause: string = message.replace(PARTICULARS, "#")): void {
    const { name, warnings } = this.input, known = this.#causes.get(cause);
    if (known) {
      if (++known.count <= LINES_NAMED + 1) known.lines.push(line);
      const also = `${known.count > 2 ? "lines" : "line"} ${known.lines.join(", ")}` +
        (known.count > LINES_NAMED + 1 ? " and more" : "");
      warnings[known.at] = `${known.first} (${known.count} like this: also ${also}).`;
    } else if (this.#causes.size < MAX_CAUSES) {
      const first = `${name}, line ${line}: ${printable(message)}`;
      this.#causes.set(cause, { at: warnings.push(`${first}.`) - 1, first, lines: [], count: 1 });
    } else {
      if (this.#unlisted.count++ === 0) this.#unlisted.at = warnings.length;
      warnings[this.#unlisted.at] = `${name}: ${this.#unlisted.count} more warnings.`;
    }
  }
}
