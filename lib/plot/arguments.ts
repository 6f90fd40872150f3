// Scripts and Jupyter run without type checks, so the chart helpers check what they are given.
import { described, UsageError } from "../errors/errors.ts";
import { warn } from "../errors/mod.ts";
import type { Table } from "../tables/mod.ts";

const PLOT_OPTIONS =
  `title subtitle marks width height aspectRatio margin marginTop marginRight marginBottom marginLeft
  x y r fx fy color opacity symbol length projection facet style className clip grid axis label inset
  insetTop insetRight insetBottom insetLeft round nice clamp zero align padding ariaLabel
  ariaDescription document figure`.split(/\s+/);

/** The options, if they are an object. One that neither the helper nor Plot knows gets a warning. */
export function checkedOptions<T>(helper: string, options: T, own: readonly string[]): T {
  if (options === undefined) return {} as T;
  const names = [...own, "title", "subtitle"].join(", ");
  if (typeof options !== "object" || !options || Array.isArray(options)) {
    throw new UsageError(`${helper} takes { ${names} }, not ${described(options)}.`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (["x", "y", "color"].includes(name) && typeof value === "string") {
      throw new UsageError(
        `In ${helper}, ${name} takes the options of a scale, such as { type: "log" }, not ${
          described(value)
        }. Its own options are ${names}.`,
      );
    }
    if (name === "marks" && value !== undefined && !Array.isArray(value)) {
      throw new UsageError(
        `marks takes a list, such as [Plot.ruleY([0])], not ${described(value)}.`,
      );
    }
    if (!own.includes(name) && !PLOT_OPTIONS.includes(name)) {
      warn(`${helper} has no option "${name}". It takes ${names}, and those of Plot.plot.`);
    }
  }
  return options;
}

/** @param why Said after the name of a column that is absent. */
export function needColumns(table: Table, names: readonly (string | undefined)[], why = ""): void {
  const present = table.columnNames();
  const absent = names.find((name) => name !== undefined && !present.includes(name));
  if (absent === undefined) return;
  throw new UsageError(
    `The table has no column "${absent}". It has ${present.join(", ") || "none"}. ${why}`.trim(),
  );
}

/** The columns of numbers that a `value` option names, of which there may be at `most` so many. */
export function valueColumns(
  helper: string,
  table: Table,
  value: unknown,
  most = Infinity,
): string[] {
  const sample = (name: string) => {
    const column = table.column(name)!;
    for (let row = 0; row < table.totalRows(); row++) {
      if ((column.at(row) ?? null) !== null) return column.at(row);
    }
  };
  const isNumeric = (name: string) => !Number.isNaN(Number(sample(name) || 0));
  const choice = () =>
    `Those with numbers are ${table.columnNames(isNumeric).join(", ") || "none"}.`;
  const names = [value].flat();
  if (names.length === 0 || names.length > most || names.some((name) => typeof name !== "string")) {
    throw new UsageError(
      `${helper} needs the name of a column to draw, as in { value: "dr" }, not ${
        described(value)
      }. ${choice()}`,
    );
  }
  needColumns(table, names as string[]);
  const text = (names as string[]).find((name) => !isNumeric(name));
  if (text === undefined) return names as string[];
  throw new UsageError(`The column "${text}" holds ${described(sample(text))}. ${choice()}`);
}
