import { UsageError } from "../../errors/mod.ts";
import type { Table } from "../table.ts";

/** How `toArrow` and `toParquet` write a table. */
export interface ExportOptions {
  /**
   * Writes each column of ISO 8601 times, such as `time`, as timestamps in nanoseconds. They carry no
   * time zone, because they read GPS time, not UTC. Default: as text.
   */
  timestamps?: boolean;
}

/** The types that a typed format stores. */
export type Kind = "number" | "bigint" | "boolean" | "date" | "timestamp" | "string";

/** A column in one type. Missing values are null, and timestamps are nanoseconds from 1970. */
export interface TypedColumn {
  name: string;
  kind: Kind;
  values: unknown[];
}

/** Takes a file's bytes, a piece at a time. The piece may be reused afterwards. */
export type Sink = (bytes: Uint8Array) => void;

const ISO_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:[0-5]\d(\.\d{1,9})?$/;

function kindOf(value: unknown, { timestamps }: ExportOptions): Kind {
  const kind = typeof value;
  if (kind === "number" || kind === "bigint" || kind === "boolean") return kind;
  if (timestamps && kind === "string" && ISO_TIME.test(value as string)) return "timestamp";
  return value instanceof Date ? "date" : "string";
}

function nanoseconds(iso: string): bigint {
  return BigInt(Date.parse(`${iso.slice(0, 19)}Z`)) * 1_000_000n +
    BigInt(iso.slice(20).padEnd(9, "0"));
}

/**
 * Every number is a double, even in a column that happens to hold whole ones or nothing, so that
 * the tables of different days share a schema. A column of mixed or other values becomes text.
 */
export function typedColumns(source: Table, options: ExportOptions): TypedColumn[] {
  if (source.numCols() === 0) throw new UsageError("A table without columns cannot be exported.");
  const order = source.indices();
  return source.columnNames().map((name) => {
    const column = source.column(name)!, values: unknown[] = Array(order.length).fill(null);
    let kind: Kind | undefined;
    for (let k = 0; k < order.length; k++) {
      const value = column.at(order[k]);
      if (value === null || value === undefined || Number.isNaN(value)) continue;
      const own = kindOf(values[k] = value, options);
      kind = kind && kind !== own ? "string" : own;
    }
    if (kind !== "string" && kind !== "timestamp") return { name, kind: kind ?? "number", values };
    const convert = kind === "string" ? String : nanoseconds;
    return {
      name,
      kind,
      values: values.map((value) => value === null ? null : convert(value as string)),
    };
  });
}

/** The whole of what `write` gives its sink. */
export function gathered(write: (sink: Sink) => void): Uint8Array {
  const pieces: Uint8Array[] = [];
  write((bytes) => pieces.push(bytes.slice()));
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}
