import { bitParity } from "./bits.ts";

/** A matrix over GF(2), as the columns that hold a one in each row. */
export type SparseRows = readonly (readonly number[])[];

/** The product with a vector that has one element for each bit. */
export function applyRows(rows: SparseRows, bits: ArrayLike<number>): Uint8Array {
  const out = new Uint8Array(rows.length);
  for (let k = 0; k < rows.length; k++) {
    const row = rows[k];
    let sum = 0;
    for (let j = 0; j < row.length; j++) sum ^= bits[row[j]];
    out[k] = sum;
  }
  return out;
}

/** `applyRows` for a matrix with many ones, which takes 32 columns at a time. */
export function denseProduct(
  rows: SparseRows,
  columns: number,
): (bits: ArrayLike<number>) => Uint8Array {
  const width = Math.ceil(columns / 32), matrix = new Int32Array(width * rows.length);
  rows.forEach((row, k) => row.forEach((at) => matrix[width * k + (at >> 5)] ^= 1 << (at & 31)));
  return (bits) => {
    const words = new Int32Array(width), out = new Uint8Array(rows.length);
    for (let at = 0; at < columns; at++) words[at >> 5] |= bits[at] << (at & 31);
    for (let k = 0; k < out.length; k++) {
      let sum = 0;
      for (let j = 0; j < width; j++) sum ^= matrix[width * k + j] & words[j];
      out[k] = bitParity(sum);
    }
    return out;
  };
}

/** The inverse of a square matrix by Gauss–Jordan elimination, or null if it is singular. */
export function invertRows(rows: SparseRows): number[][] | null {
  // Each row has the identity's beside it, at 32 columns to a number.
  const size = rows.length, width = Math.ceil(size / 16);
  const has = (row: Int32Array, at: number) => row[at >> 5] & (1 << (at & 31));
  const work = rows.map((row, k) => {
    const packed = new Int32Array(width);
    for (const at of [...row, size + k]) packed[at >> 5] ^= 1 << (at & 31);
    return packed;
  });
  for (let column = 0; column < size; column++) {
    const pivot = work.findIndex((row, k) => k >= column && has(row, column)), own = work[pivot];
    if (!own) return null;
    [work[column], work[pivot]] = [own, work[column]];
    for (const row of work) {
      if (row !== own && has(row, column)) { for (let j = 0; j < width; j++) row[j] ^= own[j]; }
    }
  }
  const columns = [...rows.keys()];
  return work.map((row) => columns.filter((column) => has(row, size + column)));
}
