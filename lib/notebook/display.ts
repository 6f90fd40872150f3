import { UsageError } from "../errors/mod.ts";
import { Chart } from "../plot/mod.ts";
import { aq, type Table, type TableLike, toTable } from "../tables/mod.ts";
import { Time } from "../time/mod.ts";
import {
  chartOutput,
  Markdown,
  markdownOutput,
  type Output,
  tableOutput,
  type TableStyle,
} from "./output.ts";
import { session } from "./session.ts";

export interface DisplayOptions extends TableStyle {
  /** False for what owes nothing to the run's data, so that it is never labelled synthetic. */
  fromData?: boolean;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null &&
    Object.getPrototypeOf(value) === Object.prototype;
}

function describe(value: unknown): string {
  if (typeof value === "number") {
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(13)));
  }
  if (Array.isArray(value) || value instanceof Float64Array) {
    return Array.from(value, describe).join(", ");
  }
  return isRecord(value) ? JSON.stringify(value) : String(value ?? "–");
}

function asTable(value: unknown): Table | undefined {
  const tabular = value instanceof aq.ColumnTable ||
    typeof (value as { table?: unknown })?.table === "function" ||
    Array.isArray(value) && value.length > 0 && value.every(isRecord);
  if (tabular) return toTable(value as TableLike);
  if (isRecord(value)) {
    return aq.table({ name: Object.keys(value), value: Object.values(value).map(describe) });
  }
}

function isSynthetic({ fromData = true }: DisplayOptions): boolean {
  return fromData && session().data?.synthetic === true;
}

/** Any value as text. A browser has nothing like Deno's inspector. */
export function inspect(value: unknown): string {
  if ("Deno" in globalThis) return Deno.inspect(value);
  return JSON.stringify(value, (_, item) => typeof item === "bigint" ? `${item}n` : item, 1);
}

/** The table as it is saved: results of synthetic data gain a column that says so. */
function toSave(table: Table, options: DisplayOptions): Table {
  const flat = table.ungroup();
  return isSynthetic(options) ? flat.derive({ data: () => "synthetic" }) : flat;
}

function render(value: unknown, options: DisplayOptions): Output {
  const synthetic = isSynthetic(options);
  if (value instanceof Markdown) return markdownOutput(value);
  if (value instanceof Chart) {
    return chartOutput(synthetic ? value.stamped("Synthetic data") : value);
  }
  if (value instanceof aq.ColumnTable) {
    const caption = synthetic
      ? `${options.caption ?? ""} (synthetic data)`.trim()
      : options.caption;
    return tableOutput(value, { ...options, caption });
  }
  const opaque = typeof value === "object" && !(value instanceof Time) && !Array.isArray(value);
  return { "text/plain": opaque ? inspect(value) : describe(value) };
}

/** Deno's Jupyter interface, if this is a kernel. */
export function kernel(): typeof Deno.jupyter | undefined {
  try {
    return Deno.jupyter;
  } catch {
    return undefined;
  }
}

function broadcast(jupyter: typeof Deno.jupyter, output: Output): void {
  void jupyter.broadcast("display_data", { data: output, metadata: {}, transient: {} });
  // Deno's kernel sends from another thread, and reports a cell done without waiting for it, at
  // which front ends stop listening. Pausing lets the message out first.
  const milliseconds = 25 + JSON.stringify(output).length / 2000;
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

function show(output: Output, table?: Table): void {
  const runner = session().show, jupyter = runner ? undefined : kernel();
  if (runner) runner(output, table);
  else if (jupyter) broadcast(jupyter, output);
  else console.log(`${output["text/plain"]}\n`);
}

/**
 * Shows a table, states, an array of rows, an object of named values, a chart, `md` text or a plain
 * value. It works in the Deno kernel, under `orbitbook run` and in a terminal.
 */
export function display(value: unknown, options: DisplayOptions = {}): void {
  if (session().silent) return;
  const table = asTable(value);
  show(render(table ?? value, options), table && toSave(table, options));
}

/**
 * Shows a table, or rows, and has `orbitbook run` save all its rows as `NAME.csv`; a `key` table is printed
 * too. Results of synthetic data gain a `data` column that says so.
 */
export function result(
  name: string,
  source: TableLike,
  options: DisplayOptions & { key?: boolean } = {},
): void {
  if (!/^[a-z0-9][a-z0-9_-]*$/.test(name)) {
    throw new UsageError(
      `"${name}" cannot name a result's file. Use lower-case letters, digits, - and _.`,
    );
  }
  const table = toTable(source), output = render(table, options), saved = toSave(table, options);
  session().results.set(name, { table: saved, key: options.key ?? false, output });
  show(output, saved);
}
