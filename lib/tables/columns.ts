// Arrow vectors that Arquero reads at full speed, and the arrays behind them.
import { arrow } from "../packages/mod.ts";

/** A column as the index of each row's value among its distinct values. */
export interface Coded<Value = unknown> {
  readonly codes: Int32Array;
  readonly values: readonly Value[];
}

/** A column that is made when it is first read. Most analyses read few of a table's columns. */
class Deferred<Content extends object> {
  #content: Content | (() => Content);

  constructor(readonly length: number, make: () => Content) {
    this.#content = make;
  }

  get content(): Content {
    return typeof this.#content === "function" ? this.#content = this.#content() : this.#content;
  }
}

/** Text, whose coded values must be distinct. */
export class Labels extends Deferred<Coded<string>> {}

/** Numbers, with NaN where one is missing. */
export class Numbers extends Deferred<Float64Array> {}

const numbersBehind = new WeakMap<object, Numbers>();
const labelsBehind = new WeakMap<object, Labels>();

/** Builds one of Arrow's buffers when Arrow first reads it, which Arquero never makes it do. */
function defer<Owner, Key extends keyof Owner>(
  owner: Owner,
  key: Key,
  build: () => Owner[Key],
): void {
  const set = (value: Owner[Key]) =>
    Object.defineProperty(owner, key, { value, writable: true })[key];
  Object.defineProperty(owner, key, { configurable: true, get: () => set(build()), set });
}

function validityOf(values: Float64Array): Uint8Array {
  const bitmap = new Uint8Array((values.length + 7) >> 3).fill(0xff);
  for (let k = 0; k < values.length; k++) {
    if (Number.isNaN(values[k])) bitmap[k >> 3] ^= 1 << (k & 7);
  }
  return bitmap;
}

/** Arquero calls `at` for every cell, and Arrow's own goes through a visitor and a bitmap. */
function withAt<Column extends arrow.Vector>(vector: Column, at: Column["at"]): Column {
  return Object.defineProperty(vector, "at", { value: at });
}

/** An Arrow vector of numbers, in which each NaN reads as null. */
export function floats(numbers: Numbers): arrow.Vector<arrow.Float64> {
  const { length } = numbers, NOT_COUNTED = -1;
  const data = new arrow.Data(new arrow.Float64(), 0, length, NOT_COUNTED);
  // `structuredClone` and the book's check for changed values see only enumerable properties.
  Object.defineProperty(data, "values", { configurable: true, enumerable: true });
  let values: Float64Array | undefined;
  const vector = withAt(arrow.makeVector(data), (row) => {
    const value = (values ??= numbers.content)[row < 0 ? row + length : row];
    return value === undefined || Number.isNaN(value) ? null : value;
  });
  defer(data, "values", () => numbers.content);
  defer(data, "nullBitmap", () => validityOf(numbers.content));
  numbersBehind.set(vector, numbers);
  return vector;
}

/** An Arrow vector over the same memory, in which each NaN reads as null. */
export function nullable(values: Float64Array): arrow.Vector<arrow.Float64> {
  return floats(new Numbers(values.length, () => values));
}

function utf8(texts: readonly string[]): arrow.Vector<arrow.Utf8> {
  const encoder = new TextEncoder(), joined = texts.join(""), data = encoder.encode(joined);
  const valueOffsets = new Int32Array(texts.length + 1), ascii = data.length === joined.length;
  texts.forEach((text, k) =>
    valueOffsets[k + 1] = valueOffsets[k] + (ascii ? text : encoder.encode(text)).length
  );
  return arrow.makeVector(
    arrow.makeData({ type: new arrow.Utf8(), length: texts.length, valueOffsets, data }),
  );
}

/** A dictionary-encoded Arrow vector of text. */
export function dictionary(
  labels: Labels,
): arrow.Vector<arrow.Dictionary<arrow.Utf8, arrow.Int32>> {
  const { length } = labels,
    data = arrow.makeData({
      type: new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()),
      length,
      nullCount: 0,
    });
  const vector = withAt(arrow.makeVector(data), (row) => {
    const { codes, values } = labels.content;
    return values[codes[row < 0 ? row + length : row]] ?? null;
  });
  defer(data, "values", () => labels.content.codes);
  defer(data, "dictionary", () => utf8(labels.content.values));
  labelsBehind.set(vector, labels);
  return vector;
}

/** Codes any column, its values in the order in which they first appear. */
export function encode<Value>(
  column: { readonly length: number; at(row: number): Value | undefined },
): Coded<Value> {
  const known = labelsBehind.get(column);
  if (known) return known.content as Coded<Value>;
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
  return labelsBehind.has(column as object);
}

/** The array that holds a column of numbers, NaN where missing, if there is one. */
export function arrayBehind(column: object): Float64Array | undefined {
  return column instanceof Float64Array ? column : numbersBehind.get(column)?.content;
}
