import { DataError, messageOf, UsageError } from "../errors/mod.ts";

const encoder = new TextEncoder();

/** The failures already reported. A full standard output fails each notebook of a run alike. */
const reported = new Set<string>();

/** Writes all of the content. A closed pipe ends the command quietly, through `reportFailure`. */
export function pour(
  content: string | Uint8Array,
  to: { writeSync(bytes: Uint8Array): number } = Deno.stdout,
  name = "Standard output",
): void {
  let bytes = typeof content === "string" ? encoder.encode(content) : content;
  try {
    while (bytes.length > 0) bytes = bytes.subarray(to.writeSync(bytes));
  } catch (error) {
    if (error instanceof Deno.errors.BrokenPipe) throw error;
    throw new DataError(`${name} cannot be written: ${messageOf(error)}.`);
  }
}

/** Prints text. The work goes on when the reader of a pipe, such as `head`, has had enough. */
export function write(text: string): void {
  try {
    pour(text);
  } catch (error) {
    if (!(error instanceof Deno.errors.BrokenPipe)) throw error;
  }
}

/** Says what went wrong and returns the exit status. Only a fault in code gets a stack trace. */
export function reportFailure(error: unknown): number {
  if (error instanceof Deno.errors.BrokenPipe) return 0;
  const message = error instanceof Deno.errors.NotCapable
    ? `${error.message}. "deno task book" and "deno task slurm" may start programs; "deno task orbitbook" may only for lab and sync.`
    : error instanceof DataError || error instanceof UsageError || !(error instanceof Error)
    ? messageOf(error)
    : String(error.stack);
  if (!reported.has(message)) console.error(`error: ${message}`);
  reported.add(message);
  return error instanceof UsageError ? 2 : 1;
}
