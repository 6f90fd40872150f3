import { DataError, UsageError } from "../../errors/mod.ts";

/** Throws unless the matrix has this shape and only finite elements. */
export function checkShape(
  name: string,
  a: readonly (readonly number[])[],
  rows: number,
  columns: number,
): void {
  if (a.length !== rows || a.some((row) => row.length !== columns)) {
    throw new UsageError(`${name} must have ${rows} rows of ${columns} numbers.`);
  }
  if (!a.every((row) => row.every(Number.isFinite))) {
    throw new DataError(`${name} holds a value that is missing or not finite. Leave its row out.`);
  }
}
