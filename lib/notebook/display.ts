import { UsageError } from "../errors/mod.ts";
import { asChart } from "../plot/figure.ts";
import { extendArquero } from "../tables/extensions.ts";
import { aq, type Table, type TableLike, toTable } from "../tables/mod.ts";
import { atom, brief, isList, isRecord } from "./brief.ts";
import { broadcast, kernel } from "./kernel.ts";
import { noteOrigin } from "./origin.ts";
import {
  chartOutput,
  Markdown,
  markdownOutput,
  type Output,
  type Sized,
  tableOutput,
  type TableStyle,
} from "./output.ts";
import { session } from "./session.ts";
import { fileRow, isFile, summarise } from "./summary.ts";

/**
 * How `display` and `result` show a value.
 *
 * A report opens with the question: the first text cell up to its first section, or its first
 * paragraph if that is long. Unless `lead` chooses others, the first chart that is drawn from the
 * data comes next, with a count of the verdicts, their tables and the `key` results.
 */
export interface DisplayOptions extends TableStyle {
  /** False for what owes nothing to the run's data, so that it is never labelled synthetic. */
  fromData?: boolean;
  /** True puts it at the head of the report, as the lead chart or a finding. False keeps it from there. */
  lead?: boolean;
  /** The name of a chart's files. Default: the first eight words of its title. */
  name?: string;
}

/** The method by which an object of any library tells Jupyter how to show it. */
export const JUPYTER_DISPLAY = Symbol.for("Jupyter.display");

/** An output, and the whole of the table that it shows part of. */
interface Rendered {
  output: Output;
  table?: Table;
}

/** About how many characters a list may take, and a value in a summary. */
const LIST_ROOM = 2000, FACT_ROOM = 300;

function asTable(value: unknown): Table | undefined {
  if (Array.isArray(value)) {
    const rows = value.map((row) => isFile(row) ? fileRow(row) : row);
    return rows.length > 0 && rows.every(isRecord) ? toTable(rows) : undefined;
  }
  const { table, epochs, sats, columns } = Object(value);
  const tabular = value instanceof aq.ColumnTable || typeof table === "function" && value !== aq ||
    epochs && sats && isRecord(columns);
  return tabular && !isFile(value) ? toTable(value as TableLike) : undefined;
}

function isSynthetic({ fromData = true }: DisplayOptions): boolean {
  return fromData && session().data?.synthetic === true;
}

function renderTable(table: Table, options: DisplayOptions, sized?: Sized): Required<Rendered> {
  const synthetic = isSynthetic(options), flat = table.ungroup();
  const style = synthetic
    ? { ...options, caption: `${options.caption ?? ""} (synthetic data)`.trim() }
    : options;
  return {
    output: noteOrigin(tableOutput(table, style, sized), { ...style, table: flat }),
    table: synthetic ? flat.derive({ data: () => "synthetic" }) : flat,
  };
}

/** What has a form of its own: Markdown, a chart or a table. */
export function renderKnown(
  value: unknown,
  options: DisplayOptions,
  sized?: Sized,
): Rendered | undefined {
  if (value instanceof Markdown) return { output: markdownOutput(value) };
  const chart = asChart(value);
  if (chart) {
    const shown = isSynthetic(options) ? chart.stamped("Synthetic data") : chart;
    return { output: noteOrigin(chartOutput(shown), { chart: shown }) };
  }
  const table = asTable(value);
  return table && renderTable(table, options, sized);
}

function renderOther(value: unknown, options: DisplayOptions): Rendered {
  const hasParts = atom(value) === undefined && !isList(value) && !(value instanceof Set);
  const { title, facts } = hasParts ? summarise(value as object) : { title: "", facts: [] };
  if (facts.length === 0) {
    return { output: { "text/plain": atom(value) ?? brief(value, LIST_ROOM) } };
  }
  const { digits } = options;
  const rounded = (fact: unknown): unknown =>
    typeof digits === "number" && Number.isFinite(fact) ? (fact as number).toFixed(digits) : fact;
  const table = aq.table({
    name: facts.map(([name]) => brief(name, FACT_ROOM)),
    value: facts.map(([, fact]) =>
      brief(Array.isArray(fact) ? fact.map(rounded) : rounded(fact) ?? "–", FACT_ROOM)
    ),
  });
  return renderTable(table, { caption: title, ...options }, "never");
}

function checkName(name: string, whose: string): void {
  if (/^[a-z0-9][a-z0-9_-]*$/.test(name)) return;
  throw new UsageError(
    `"${name}" cannot name ${whose} file. Use lower-case letters, digits, - and _.`,
  );
}

export function show({ output, table }: Rendered): void {
  const runner = session().show;
  if (runner) runner(output, table);
  else if (kernel()) broadcast(output);
  else console.log(`${output["text/plain"]}\n`);
}

/** A value as text, for `console.log` where there is no inspector such as Deno's. */
export function asText(value: unknown): string {
  return value instanceof aq.ColumnTable
    ? tableOutput(value, {})["text/plain"]
    : atom(value) ?? brief([value], LIST_ROOM);
}

// Deno's `console.log` would list a table's columns, indices and masks.
extendArquero(({ ColumnTable }) =>
  Object.defineProperty(ColumnTable.prototype, Symbol.for("nodejs.util.inspect.custom"), {
    configurable: true,
    value() {
      return asText(this);
    },
  })
);

/**
 * Shows a table, states, an array of rows, an object of named values, a chart, a Plot figure, `md`
 * text or a plain value, and sums up anything else. It works in the Deno kernel, under
 * `orbitbook run` and in a terminal. The last value of a cell needs no `display`.
 *
 * A table shows its size, its first 40 rows (or `rows`) and at most 30 columns. Other objects and
 * lists are cut short where they are long, and a promise shows what it gives.
 *
 * A cell's last value is JavaScript's: that of the last statement which has one. An assignment has
 * one, a loop has that of its last turn, and a declaration has none. `undefined` and `null` show
 * nothing. In Jupyter nor do `NaN`, `Infinity` and a `BigInt`, which Deno's kernel loses.
 *
 * @example
 * ```ts
 * display([{ sat: "G01", dr: 1.2345 }, { sat: "G02", dr: null }], { caption: "Errors (m)" });
 * display({ "Speed of light (m/s)": SPEED_OF_LIGHT });
 * ```
 */
export function display(value: unknown, options: DisplayOptions = {}): void {
  if (options.name !== undefined) checkName(options.name, "a chart's");
  if (session().silent) return;
  const rendered = renderKnown(value, options) ?? renderOther(value, options);
  noteOrigin(rendered.output, options);
  show(rendered);
}

/** Gives the MIME bundle of another library's object. */
type Formatter = (value: object) => Promise<object | undefined> | object | undefined;

const byOwnMethod: Formatter = (value) =>
  (value as { [JUPYTER_DISPLAY]?: () => object })[JUPYTER_DISPLAY]?.();

/** A cell's last value as it is shown, once it has settled. Null and undefined show nothing. */
export async function renderLast(
  last: unknown,
  foreign = byOwnMethod,
): Promise<Rendered | undefined> {
  const value = await last;
  if (value === undefined || value === null || session().silent) return undefined;
  const known = renderKnown(value, {}, "always");
  if (known) return known;
  const bundle = typeof value === "object" && await foreign(value) || {};
  const rich = JUPYTER_DISPLAY in Object(value) ||
    Object.keys(bundle).some((type) => type !== "text/plain");
  return rich ? { output: { "text/plain": "", ...bundle } } : renderOther(value, {});
}

/** Shows the last value of a cell. */
export async function showLast(last: unknown): Promise<void> {
  const rendered = await renderLast(last);
  if (rendered) show(rendered);
}

/**
 * Shows a table, or rows, and has `orbitbook run` save all its rows as `NAME.csv`; a `key` table is printed
 * too. Results of synthetic data gain a `data` column that says so.
 *
 * @example
 * ```ts
 * result("zenith", [{ model: "Saastamoinen", delay: 2.307 }], { key: true });
 * ```
 */
export function result(
  name: string,
  source: TableLike,
  options: DisplayOptions & { key?: boolean } = {},
): void {
  checkName(name, "a result's");
  const rendered = renderTable(toTable(source), options);
  session().results.set(name, { ...rendered, key: options.key ?? false });
  show(rendered);
}
