/** Receives each warning; see `onWarning`. */
export type WarningHandler = (message: string) => void;

let handler: WarningHandler = (message) => console.warn(`warning: ${message}`);
let reported = new Set<string>();

/** Reports something the user should know but that does not stop the work. Repeats are dropped. */
export function warn(message: string): void {
  if (reported.has(message)) return;
  reported.add(message);
  handler(message);
}

/** Sends warnings to `next` instead of standard error, until the returned function is called. */
export function onWarning(next: WarningHandler): () => void {
  const previous = { handler, reported };
  handler = next;
  reported = new Set();
  return () => void ({ handler, reported } = previous);
}
