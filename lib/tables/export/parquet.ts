import { type Table, type TableLike, toTable } from "../table.ts";
import { parquet } from "../../packages/mod.ts";
import { type ExportOptions, gathered, type Sink, typedColumns } from "./columns.ts";

const TYPES = {
  number: "DOUBLE",
  bigint: "INT64",
  boolean: "BOOLEAN",
  date: "TIMESTAMP",
  timestamp: "INT64",
  string: "STRING",
} as const;

const CLOCK_READING = { type: "TIMESTAMP", isAdjustedToUTC: false, unit: "NANOS" } as const;

/** Writes tables of the same columns as the row groups of one Parquet file. */
export function writeParquet(
  batches: Iterable<Table>,
  sink: Sink,
  options: ExportOptions = {},
): void {
  const writer = new parquet.ByteWriter();
  const drain = () => {
    sink(writer.getBytes());
    writer.index = 0;
  };
  let file: parquet.ParquetWriter | undefined;
  for (const batch of batches) {
    const columns = typedColumns(batch, options);
    const columnData = columns.map(({ name, kind, values }) => ({
      name,
      data: values,
      type: TYPES[kind],
    }));
    // The schema's first element is its root.
    file ??= new parquet.ParquetWriter({
      writer,
      schema: parquet.schemaFromColumnData({ columnData }).map((element, k) =>
        columns[k - 1]?.kind === "timestamp" ? { ...element, logical_type: CLOCK_READING } : element
      ),
    });
    file.write({ columnData, rowGroupSize: 100_000 });
    drain();
  }
  file?.finish();
  drain();
}

/**
 * The table as a Parquet file, compressed with Snappy. Missing values are nulls.
 *
 * Here and in `toArrow` every number is a double, so that different days share a schema.
 */
export function toParquet(source: TableLike, options?: ExportOptions): Uint8Array {
  return gathered((sink) => writeParquet([toTable(source)], sink, options));
}
