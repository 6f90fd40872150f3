// Any value in a line of bounded length, worded alike in Deno and in a browser.
import { aq } from "../tables/mod.ts";
import { Grid, Time } from "../time/mod.ts";

/** `1 row`, `2,880 rows`. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null &&
    [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

export function isList(value: unknown): value is ArrayLike<unknown> & Iterable<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value) && "length" in value;
}

/** The text of what has no parts worth listing. */
export function atom(value: unknown): string | undefined {
  if (typeof value === "number") {
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(13)));
  }
  if (typeof value === "function") return "[function]";
  if (value instanceof Date) return value.toJSON() ?? "Invalid Date";
  if (value instanceof Promise) return '[promise, which needs "await"]';
  const worded = typeof value !== "object" || value === null || value instanceof Time ||
    !isList(value) && ![Object.prototype.toString, undefined].includes(value.toString as never);
  return worded ? String(value) : undefined;
}

/** As many of the items as fit, and a count of the rest. */
function fitted<Item>(
  items: Iterable<Item>,
  total: number,
  room: number,
  word: (item: Item, room: number) => string,
): string {
  const words: string[] = [];
  for (const item of items) {
    if (room <= 0) break;
    words.push(word(item, room - 4));
    room -= words.at(-1)!.length + 2;
  }
  if (words.length < total) words.push(`… ${(total - words.length).toLocaleString("en-US")} more`);
  return words.join(", ");
}

function inner(value: unknown, room: number, depth: number): string {
  const text = atom(value);
  if (text !== undefined) {
    const most = Math.max(room, 40);
    return text.length > most ? `${text.slice(0, most)}…` : text;
  }
  if (value instanceof aq.ColumnTable) {
    return `[table of ${counted(value.numRows(), "row")} × ${counted(value.numCols(), "column")}]`;
  }
  if (value instanceof Grid) return `[grid of ${counted(value.length, "epoch")}]`;
  const list = value instanceof Set ? [...value] : value;
  if (depth > 3) return isList(list) ? "[…]" : "{…}";
  if (isList(list)) {
    const items = fitted(list, list.length, room, (item, left) => inner(item, left, depth + 1));
    return depth === 0 && list.length > 0 ? items : `[${items}]`;
  }
  const entries = value instanceof Map ? [...value] : Object.entries(value as object);
  const word = ([key, item]: unknown[], left: number) =>
    `${inner(key, left, depth + 1)}: ${inner(item, left, depth + 1)}`;
  return entries.length === 0 ? "{}" : `{ ${fitted(entries, entries.length, room, word)} }`;
}

/** A value in about `room` characters at most. What is left out is counted. */
export function brief(value: unknown, room: number): string {
  return inner(value, room, 0);
}
