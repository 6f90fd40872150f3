import type { Coded } from "./columns.ts";

/** Rows sorted into groups, which are numbered in the order in which they first appear. */
export interface Groups {
  /** The group of each row. */
  readonly keys: Uint32Array;
  /** The first row of each group. */
  readonly rows: number[];
}

/** Up to this many combinations of codes are looked up in an array, and more in a map. */
const DENSE = 1 << 22;

/** Splits groups by one more column. */
function split({ keys, rows }: Groups, { codes, values }: Coded, only?: Uint32Array): Groups {
  const width = values.length, count = only?.length ?? keys.length, firsts: number[] = [];
  const dense = rows.length * width <= DENSE ? new Uint32Array(rows.length * width) : undefined;
  const sparse = new Map<number, number>();
  for (let k = 0; k < count; k++) {
    const row = only ? only[k] : k, pair = keys[row] * width + codes[row];
    // One more than the group, so that 0 means none yet.
    let found = dense ? dense[pair] : sparse.get(pair);
    if (!found) {
      found = firsts.push(row);
      if (dense) dense[pair] = found;
      else sparse.set(pair, found);
    }
    keys[row] = found - 1;
  }
  return { keys, rows: firsts };
}

/** Groups `length` rows, or `only` some of them, by their codes. No columns make one group. */
export function groupRows(columns: readonly Coded[], length: number, only?: Uint32Array): Groups {
  const all: Groups = { keys: new Uint32Array(length), rows: [0] };
  return columns.reduce((groups, column) => split(groups, column, only), all);
}
