import { existsSync } from "node:fs";
import { load } from "../../datasets/files.ts";
import { userPath } from "../../datasets/paths.ts";
import { DataError, messageOf, UsageError, warn } from "../../errors/mod.ts";
import { fileBatches, fileParts } from "../../formats/tabulate.ts";
import { writeCsv } from "../../tables/csv.ts";
import { writeArrow } from "../../tables/export/arrow.ts";
import { writeParquet } from "../../tables/export/parquet.ts";
import type { Sink } from "../../tables/export/columns.ts";
import { TRACK_WRITERS } from "../../tables/export/track.ts";
import { type Table, tableOf } from "../../tables/table.ts";
import { parseArguments, textOptions } from "../arguments.ts";
import { pour } from "../streams.ts";

export const help = `Write a file's records as a table in CSV, Arrow or Parquet.

Usage: orbitbook export FILE [--to FORMAT] [--out PATH] [--part NAME] [--timestamps]

Times are ISO 8601 in GPS time. Observations have a row for each satellite and epoch and a column for
each code, with CODE_lli and CODE_ssi where the file has those flags.

  --to FORMAT   csv, arrow or parquet, or for positions geojson or gpx
                (default: by the ending of --out, or else csv)
  --out PATH    where to write (default: standard output)
  --part NAME   another of the file's tables, such as ionosphere or events
  --timestamps  in Arrow and Parquet, write times as timestamps rather than as text
`;

/** Positions come as one batch. */
const whole = (encode: (table: Table) => string) => (batches: Iterable<Table>, sink: Sink) => {
  for (const batch of batches) sink(new TextEncoder().encode(encode(batch)));
};

const BINARY = { arrow: writeArrow, parquet: writeParquet };
const WRITERS = {
  csv: writeCsv,
  ...BINARY,
  geojson: whole(TRACK_WRITERS.geojson),
  gpx: whole(TRACK_WRITERS.gpx),
};
const FORMATS = Object.keys(WRITERS);

/** Rows made at a time: a row group of Parquet, or a record batch of Arrow. */
const BATCH = 32_768;

/** Opens the output without emptying it, so that a bad input costs nothing that was there. */
function open(path: string): Deno.FsFile {
  try {
    return Deno.openSync(userPath(path), { write: true, create: true });
  } catch (error) {
    throw new DataError(`${path} cannot be written: ${messageOf(error)}`);
  }
}

export function main(args: string[]): void {
  const { values, positionals } = parseArguments(args, {
    ...textOptions("to", "out", "part"),
    timestamps: { type: "boolean" },
  });
  const { out, part, timestamps, to = FORMATS.find((name) => out?.endsWith(`.${name}`)) ?? "csv" } =
    values;
  if (positionals.length !== 1) throw new UsageError("export takes one file.");
  if (!FORMATS.includes(to)) throw new UsageError(`--to takes ${FORMATS.join(", ")}, not "${to}".`);
  if (out === undefined && to in BINARY && Deno.stdout.isTerminal()) {
    throw new UsageError(`The ${to} format is binary. Give --out PATH, or redirect the output.`);
  }
  if (out !== undefined && userPath(out) === userPath(positionals[0])) {
    throw new UsageError("--out names the file that is being read.");
  }
  if (timestamps && !(to in BINARY)) {
    throw new UsageError("--timestamps goes with arrow or parquet.");
  }
  const isNew = out !== undefined && !existsSync(userPath(out));
  using output = out === undefined ? undefined : open(out);
  try {
    const file = load(positionals[0]);
    const chosen = part ?? (to in TRACK_WRITERS && "fixes" in file ? "fixes" : undefined);
    const batches = fileBatches(file, chosen, BATCH);
    file.warnings.forEach((warning) => warn(warning));
    const others = fileParts(file).slice(1);
    if (chosen === undefined && others.length > 0) {
      warn(`${file.name} also holds ${others.join(", ")}, which --part selects.`);
    }
    if (output?.statSync().isFile) output.truncateSync();
    WRITERS[to as keyof typeof WRITERS](
      Iterator.from(batches).map(tableOf),
      (bytes) => pour(bytes, output, out),
      { timestamps },
    );
  } catch (error) {
    if (isNew) Deno.removeSync(userPath(out));
    throw error;
  }
}
