import { nullable } from "../columns.ts";
import { arrow } from "../../packages/mod.ts";
import { type Table, type TableLike, toTable } from "../table.ts";
import {
  type ExportOptions,
  gathered,
  type Sink,
  type TypedColumn,
  typedColumns,
} from "./columns.ts";

const TYPES = {
  bigint: () => new arrow.Int64(),
  boolean: () => new arrow.Bool(),
  date: () => new arrow.TimestampMillisecond("UTC"),
  string: () => new arrow.Utf8(),
};

function vectorOf({ kind, values }: TypedColumn): arrow.Vector<arrow.DataType> {
  if (kind === "number") {
    const numbers = new Float64Array(values.length);
    values.forEach((value, k) => numbers[k] = value as number ?? NaN);
    return nullable(numbers);
  }
  if (kind !== "timestamp") return arrow.vectorFromArray(values, TYPES[kind]());
  // Arrow's builder of timestamps takes milliseconds, which would lose digits.
  const [{ length, nullCount, nullBitmap, values: data }] =
    arrow.vectorFromArray(values, new arrow.Int64()).data;
  return arrow.makeVector(
    arrow.makeData({ type: new arrow.TimestampNanosecond(), length, nullCount, nullBitmap, data }),
  );
}

/** Writes tables of the same columns as the record batches of one Arrow IPC file. */
export function writeArrow(
  batches: Iterable<Table>,
  sink: Sink,
  options: ExportOptions = {},
): void {
  const queue = Object.assign(new arrow.AsyncByteQueue(), { write: sink });
  const writer = new arrow.RecordBatchFileWriter().reset(queue);
  for (const batch of batches) {
    const vectors = typedColumns(batch, options).map((column) => [column.name, vectorOf(column)]);
    // Given a table, the writer would end the file after it.
    for (const records of new arrow.Table(Object.fromEntries(vectors)).batches) {
      writer.write(records);
    }
  }
  writer.finish();
}

/** The table as an Arrow IPC file, which is also Feather 2. Missing values are nulls. */
export function toArrow(source: TableLike, options?: ExportOptions): Uint8Array {
  return gathered((sink) => writeArrow([toTable(source)], sink, options));
}
