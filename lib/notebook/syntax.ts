import { tsPlugin } from "@sveltejs/acorn-typescript";
import { type AnyNode, Parser, type Pattern, type Program } from "acorn";

const TypeScript = class extends Parser.extend(tsPlugin()) {
  /** A cell may export what an earlier one declared. */
  checkLocalExport(): void {}
};

/** Code that is not TypeScript. Lines and columns count from 1. */
export class CellSyntaxError extends SyntaxError {
  constructor(message: string, readonly line: number, readonly column: number) {
    super(message);
  }
}

/** The top-level statements of some code, which starts on `firstLine` of its script. */
export function parseCode(code: string, firstLine: number): Program["body"] {
  try {
    return TypeScript.parse(code, { ecmaVersion: "latest", sourceType: "module", locations: true })
      .body;
  } catch (error) {
    const { message, pos } = error as SyntaxError & { pos?: number };
    if (pos === undefined) throw error;
    // An unclosed bracket is noticed only after the blank lines and prose that follow the code.
    const upTo = pos < code.length ? code.slice(0, pos) : code.replace(/(\n(\/\/.*)?)+$/, "");
    const lines = upTo.split("\n");
    throw new CellSyntaxError(
      pos < code.length ? message.replace(/ \(\d+:\d+\)$/, "") : "The cell ends too early",
      firstLine + lines.length - 1,
      lines.at(-1)!.length + 1,
    );
  }
}

/** A node and everything within it. */
export function* descendants(node: AnyNode): Generator<AnyNode> {
  yield node;
  for (const child of Object.values(node).flat()) {
    if (typeof child?.type === "string") yield* descendants(child);
  }
}

/** The variables that the left side of a declaration names. */
export function boundNames(pattern: Pattern | null): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ArrayPattern":
      return pattern.elements.flatMap(boundNames);
    case "ObjectPattern":
      return pattern.properties.flatMap((part) => boundNames("value" in part ? part.value : part));
    case "AssignmentPattern":
      return boundNames(pattern.left);
    case "RestElement":
      return boundNames(pattern.argument);
    default:
      return [];
  }
}

/** Changes to a text, each placed by its offsets in the original. No line changes its number. */
export class Edits {
  readonly #changes: { start: number; end: number; text: string }[] = [];

  constructor(readonly original: string) {}

  /** Insertions at one offset keep the order in which they were made. */
  insert(at: number, text: string): void {
    this.replace({ start: at, end: at }, text);
  }

  replace({ start, end }: { start: number; end: number }, text: string): void {
    const breaks = this.original.slice(start, end).replace(/[^\n]/g, "");
    this.#changes.push({ start, end, text: text + breaks });
  }

  toString(): string {
    let edited = "", done = 0;
    const changes = this.#changes.toSorted((a, b) => a.start - b.start || a.end - b.end);
    for (const { start, end, text } of changes) {
      edited += this.original.slice(done, start) + text;
      done = end;
    }
    return edited + this.original.slice(done);
  }
}
