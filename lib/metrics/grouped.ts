import { described, UsageError } from "../errors/errors.ts";
import { arrayBehind, encode } from "../tables/columns.ts";
import { groupRows, type Groups } from "../tables/groups.ts";
import { columnOf, type Table, type TableLike, tableOf, toTable } from "../tables/table.ts";
import { quantileOfSorted } from "./statistics.ts";

const MEASURES = ["count", "mean", "std", "rms", "min", "max", "p50", "p95"] as const;

/** `std` is the sample's, with n − 1. Percentiles are linear between ranks, as in `quantile`. */
export type Measure = typeof MEASURES[number];

/** What `statistics` measures, and in which groups. */
export interface StatisticsOptions {
  /** The columns to measure. */
  of: string | readonly string[];
  /** The columns to group by. Default: those of the table's own `groupby`, if any. */
  by?: string | readonly string[];
  /** Default: `count`, `mean`, `std` and `rms`. */
  measures?: Measure | readonly Measure[];
}

/** One column's values beside their groups. A row that is to be left out holds NaN. */
class GroupedSample {
  readonly count: Float64Array;
  readonly mean: Float64Array;
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** The sum of squares about the mean, from a second pass, which loses no digits to a large mean. */
  readonly scatter: Float64Array;
  #sorted?: Float64Array[];

  constructor(readonly values: Float64Array, readonly groups: Groups) {
    const { keys, rows: { length: size } } = groups;
    const count = this.count = new Float64Array(size), mean = this.mean = new Float64Array(size);
    const min = this.min = new Float64Array(size).fill(Infinity);
    const max = this.max = new Float64Array(size).fill(-Infinity);
    const scatter = this.scatter = new Float64Array(size);
    // A group's rows mostly come in long runs, over which its sums can stay in registers.
    for (let row = 0; row < values.length;) {
      const group = keys[row];
      let seen = count[group], sum = mean[group], least = min[group], most = max[group];
      for (; row < values.length && keys[row] === group; row++) {
        const value = values[row];
        if (Number.isNaN(value)) continue;
        seen++;
        sum += value;
        if (value < least) least = value;
        if (value > most) most = value;
      }
      count[group] = seen, mean[group] = sum, min[group] = least, max[group] = most;
    }
    for (let group = 0; group < size; group++) mean[group] /= count[group];
    for (let row = 0; row < values.length; row++) {
      const value = values[row], group = keys[row], offset = value - mean[group];
      if (!Number.isNaN(value)) scatter[group] += offset * offset;
    }
  }

  measure(name: Measure, group: number): number {
    const count = this.count[group];
    if (name === "count") return count;
    if (count === 0) return NaN;
    if (name === "std") return Math.sqrt(this.scatter[group] / (count - 1));
    if (name === "rms") return Math.hypot(this.mean[group], Math.sqrt(this.scatter[group] / count));
    if (name !== "p50" && name !== "p95") return this[name][group];
    return quantileOfSorted((this.#sorted ??= this.#sort())[group], name === "p50" ? 0.5 : 0.95);
  }

  #sort(): Float64Array[] {
    const { values, groups: { keys } } = this, filled = new Uint32Array(this.count.length);
    const parts = Array.from(this.count, (count) => new Float64Array(count));
    values.forEach((value, row) => {
      if (!Number.isNaN(value)) parts[keys[row]][filled[keys[row]]++] = value;
    });
    return parts.map((part) => part.sort());
  }
}

/** All the rows of a column, with NaN for what is missing or is not among `only`. */
function valuesOf(table: Table, name: string, only?: Uint32Array): Float64Array {
  const column = columnOf(table, name), array = arrayBehind(column);
  if (array && !only) return array;
  const values = new Float64Array(column.length).fill(NaN);
  for (let k = 0; k < (only ?? values).length; k++) {
    const row = only ? only[k] : k, value = array ? array[row] : column.at(row) ?? NaN;
    if (typeof value !== "number" && typeof value !== "boolean" && typeof value !== "bigint") {
      throw new UsageError(`Statistics need numbers, but "${name}" holds ${described(value)}.`);
    }
    values[row] = Number(value);
  }
  return values;
}

/** Each value's place in the result: numbers and times ascend, and names keep their order. */
function ranks(values: readonly unknown[]): number[] {
  const present = [...values.keys()].filter((k) => (values[k] ?? NaN) === values[k]);
  const keys = values.map((value) =>
    typeof value === "number" || value instanceof Date
      ? +value
      : /^\d{4}-\d\d-\d\d/.test(String(value))
      ? String(value)
      : undefined
  );
  if (present.every((k) => keys[k] !== undefined)) {
    present.sort((a, b) => keys[a]! < keys[b]! ? -1 : 1);
  }
  const places = values.map((_, k) => values.length + k);
  present.forEach((k, place) => places[k] = place);
  return places;
}

/**
 * A row for each group, with the `by` columns and a `COLUMN_MEASURE` for each pair, such as
 * `dr_mean`. Missing values are skipped, and a measure that does not exist is null.
 *
 * @example
 * ```ts
 * const errors = [{ sat: "G01", dr: 3 }, { sat: "G01", dr: null }, { sat: "G01", dr: 5 }];
 * console.log(statistics(errors, { of: "dr", by: "sat" }).get("dr_mean")); // 4
 * ```
 */
export function statistics(source: TableLike, options: StatisticsOptions): Table {
  let table = toTable(source);
  const of = [options?.of ?? []].flat(),
    measures = [options?.measures ?? MEASURES.slice(0, 4)].flat();
  const stray = Object.keys(options ?? {}).find((key) => !["of", "by", "measures"].includes(key));
  if (of.length === 0 || stray) {
    throw new UsageError(
      `${stray ? `There is no option "${stray}". ` : ""}Write statistics(table, ` +
        '{ of: "dr", by: "sat", measures: ["mean", "rms"] }), in which only "of" is needed.',
    );
  }
  const unknown = measures.find((name) => !MEASURES.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(`There is no measure "${unknown}". There are ${MEASURES.join(", ")}.`);
  }
  const own = options.by === undefined ? table.groups() : undefined;
  // Arquero can group by an expression, which is then no column.
  own?.names.forEach((name, k) => {
    if (table.column(name)) return;
    const values = Array.from(
      { length: table.totalRows() },
      (_, row) => own.get[k](row, table.data()),
    );
    table = table.create({
      data: { ...table.data(), [name]: values },
      names: [...table.columnNames(), name],
    });
  });
  const by = [options.by ?? own?.names ?? []].flat();
  const only = table.isFiltered() ? table.unorder().indices() : undefined;
  const coded = by.map((name) => encode(columnOf(table, name)));
  const groups = groupRows(coded, table.totalRows(), only);

  const places = coded.map(({ codes, values }) => {
    const rank = ranks(values);
    return groups.rows.map((row) => rank[codes[row]]);
  });
  const order = [...groups.rows.keys()].sort((a, b) => {
    const deciding = places.find((place) => place[a] !== place[b])!;
    return deciding[a] - deciding[b];
  });
  const columns: Record<string, unknown[]> = {};
  coded.forEach(({ codes, values }, k) =>
    columns[by[k]] = order.map((group) => values[codes[groups.rows[group]]])
  );
  for (const name of of) {
    const sample = new GroupedSample(valuesOf(table, name, only), groups);
    for (const measure of measures) {
      columns[`${name}_${measure}`] = order.map((group) => sample.measure(measure, group))
        .map((value) => Number.isNaN(value) ? null : value);
    }
  }
  return tableOf(columns);
}
