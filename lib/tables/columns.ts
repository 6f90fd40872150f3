// Arrow vectors that Arquero reads at full speed, and the arrays behind them.
import { Dictionary, Float64, Int32, makeData, makeVector, Utf8, type Vector } from "apache-arrow";

/** A column as the index of each row's value among its distinct values. */
export interface Coded<Value = unknown> {
  readonly codes: Int32Array;
  readonly values: readonly Value[];
}

const numbersBehind = new WeakMap<object, Float64Array>();
const codesBehind = new WeakMap<object, Coded<string>>();

/** Arquero calls `at` for every cell, and Arrow's own goes through a visitor and a bitmap. */
function withAt<Column extends Vector>(vector: Column, at: Column["at"]): Column {
  return Object.defineProperty(vector, "at", { value: at });
}

/** An Arrow vector over the same memory, in which each NaN reads as null. */
export function nullable(values: Float64Array): Vector<Float64> {
  const { length } = values, nullBitmap = new Uint8Array((length + 7) >> 3).fill(0xff);
  let nullCount = 0;
  for (let k = 0; k < length; k++) {
    if (!Number.isNaN(values[k])) continue;
    nullCount++;
    nullBitmap[k >> 3] ^= 1 << (k & 7);
  }
  const data = makeData({ type: new Float64(), length, nullCount, nullBitmap, data: values });
  const vector = withAt(makeVector(data), (row) => {
    const value = values[row < 0 ? row + length : row];
    return value === undefined || Number.isNaN(value) ? null : value;
  });
  numbersBehind.set(vector, values);
  return vector;
}

function utf8(texts: readonly string[]): Vector<Utf8> {
  const encoder = new TextEncoder(), joined = texts.join(""), data = encoder.encode(joined);
  const valueOffsets = new Int32Array(texts.length + 1), ascii = data.length === joined.length;
  texts.forEach((text, k) =>
    valueOffsets[k + 1] = valueOffsets[k] + (ascii ? text : encoder.encode(text)).length
  );
  return makeVector(makeData({ type: new Utf8(), length: texts.length, valueOffsets, data }));
}

/** A dictionary-encoded Arrow vector of text. The values must be distinct. */
export function dictionary(coded: Coded<string>): Vector<Dictionary<Utf8, Int32>> {
  const { codes, values } = coded, { length } = codes;
  const type = new Dictionary(new Utf8(), new Int32());
  const data = makeData({ type, length, nullCount: 0, data: codes, dictionary: utf8(values) });
  const vector = withAt(
    makeVector(data),
    (row) => values[codes[row < 0 ? row + length : row]] ?? null,
  );
  codesBehind.set(vector, coded);
  return vector;
}

/** Codes any column, its values in the order in which they first appear. */
export function encode<Value>(
  column: { readonly length: number; at(row: number): Value | undefined },
): Coded<Value> {
  const known = codesBehind.get(column);
  if (known) return known as Coded<Value>;
  const codes = new Int32Array(column.length), values: Value[] = [];
  const codeOf = new Map<unknown, number>();
  for (let row = 0; row < codes.length; row++) {
    // Equal times are one value, as they are to Arquero.
    const value = column.at(row)!,
      key = value && typeof value === "object" ? JSON.stringify([value]) : value;
    let code = codeOf.get(key);
    if (code === undefined) codeOf.set(key, code = values.push(value) - 1);
    codes[row] = code;
  }
  return { codes, values };
}

export function isDictionary(column: unknown): boolean {
  return codesBehind.has(column as object);
}

/** The array that holds a column of numbers, NaN where missing, if there is one. */
export function arrayBehind(column: object): Float64Array | undefined {
  return column instanceof Float64Array ? column : numbersBehind.get(column);
}
