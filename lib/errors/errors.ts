let traced = true;

/** From now on the two errors below have no stack, for a front end that would print all of it. */
export function omitStacks(): void {
  traced = false;
}

/** An error whose message is all that the user needs. */
class Explained extends Error {
  constructor(message?: string, options?: ErrorOptions) {
    super(message, options);
    if (!traced) this.stack = `${new.target.name}: ${message}`;
  }
}

/** The data cannot give what was asked. The message names the cause and, if one exists, the remedy. */
export class DataError extends Explained {
  override name = "DataError";
}

/** An argument, option or parameter is wrong, whatever the data. */
export class UsageError extends Explained {
  override name = "UsageError";
}

/** The message of anything thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** What a value is, for a message that refuses it: `the number 5`, `an array of 3`, `a Grid`. */
export function described(value: unknown): string {
  if (typeof value === "string") return `the text ${JSON.stringify(value.slice(0, 60))}`;
  if (typeof value === "number") return `the number ${value}`;
  if (typeof value === "function") return "a function, which has not been called";
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Promise) return 'a promise, which needs "await"';
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if ("format" in value && "name" in value) return `the ${value.format} file ${value.name}`;
  const kind = value.constructor?.name ?? "Object", keys = Object.keys(value).slice(0, 6);
  if (kind !== "Object") return `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}`;
  return keys.length > 0 ? `an object with ${keys.join(", ")}` : "an empty object";
}
