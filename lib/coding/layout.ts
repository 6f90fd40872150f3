import { DataError } from "../errors/mod.ts";
import { modulo } from "../math/mod.ts";
import { readBits, readSignedBits, writeBits } from "./bits.ts";

/** A number held as a whole count of `scale`. */
export interface NumberField {
  /** `angle` is signed and wraps around. `magnitude` has a sign bit first, as GLONASS sends it. */
  readonly kind: "unsigned" | "signed" | "angle" | "magnitude";
  readonly width: number;
  /** The value of the least significant bit. */
  readonly scale: number;
}

/** Bits that a layout steps over. */
export interface SpareField {
  readonly kind: "spare";
  readonly width: number;
}

/** The fields of a `BitLayout` by name, in the order in which they are sent. */
export type BitFields = Record<string, NumberField | SpareField>;

/** One number for each field that is not spare. */
export type FieldValues<Fields extends BitFields> = {
  -readonly [Name in keyof Fields as Fields[Name] extends SpareField ? never : Name]: number;
};

/** The kinds of field that a `BitLayout` is declared with. */
export const bitField = {
  unsigned: (width: number, scale = 1): NumberField => ({ kind: "unsigned", width, scale }),
  /** Two's complement. */
  signed: (width: number, scale = 1): NumberField => ({ kind: "signed", width, scale }),
  /** Sign and magnitude. */
  magnitude: (width: number, scale = 1): NumberField => ({ kind: "magnitude", width, scale }),
  /** Sent signed, in units of 2^exponent semicircles; the value is in radians. */
  semicircles: (width: number, exponent: number): NumberField => ({
    kind: width + exponent === 1 ? "angle" : "signed",
    width,
    scale: Math.PI * 2 ** exponent,
  }),
  spare: (width: number): SpareField => ({ kind: "spare", width }),
};

/**
 * Consecutive bit fields, declared once for decoding and encoding:
 * `new BitLayout({ type: bitField.unsigned(6), toe: bitField.unsigned(14, 60) })`.
 * Encoding rounds, wraps angles, and names a value that is out of range.
 *
 * @example
 * ```ts
 * const layout = new BitLayout({ toe: bitField.unsigned(14, 60), m0: bitField.semicircles(32, -31) });
 * console.log(layout.decode(layout.encode({ toe: 7200, m0: 1.5 })).toe); // 7200
 * ```
 */
export class BitLayout<Fields extends BitFields> {
  /** In bits, spare ones included. */
  readonly width: number;
  readonly #placed: [name: string, offset: number, field: NumberField][] = [];

  constructor(readonly fields: Fields) {
    let offset = 0;
    for (const [name, field] of Object.entries(fields)) {
      if (field.kind !== "spare") this.#placed.push([name, offset, field]);
      offset += field.width;
    }
    this.width = offset;
  }

  decode(bytes: Uint8Array, start = 0): FieldValues<Fields> {
    const values: Record<string, number> = {};
    for (const [name, offset, field] of this.#placed) {
      values[name] = readCount(bytes, start + offset, field) * field.scale;
    }
    return values as FieldValues<Fields>;
  }

  /** Rounds each value to its field, or throws if it is out of range. Spare bits stay as they are. */
  encode(
    values: FieldValues<Fields>,
    bytes: Uint8Array = new Uint8Array((this.width + 7) >> 3),
    start = 0,
  ): Uint8Array {
    for (const [name, offset, field] of this.#placed) {
      const value = (values as Record<string, number>)[name];
      writeBits(bytes, start + offset, field.width, countOf(name, value, field));
    }
    return bytes;
  }

  /** The values as a receiver would get them. */
  quantise(values: FieldValues<Fields>): FieldValues<Fields> {
    return this.decode(this.encode(values));
  }
}

function readCount(bytes: Uint8Array, start: number, { kind, width }: NumberField): number {
  if (kind === "unsigned") return readBits(bytes, start, width);
  if (kind !== "magnitude") return readSignedBits(bytes, start, width);
  const size = readBits(bytes, start + 1, width - 1);
  return readBits(bytes, start, 1) ? 0 - size : size;
}

function countOf(name: string, value: number, { kind, width, scale }: NumberField): number {
  const count = Math.round(value / scale), half = 2 ** (width - 1);
  if (kind === "angle" && Number.isFinite(count)) return modulo(count, 2 * half);
  const least = kind === "unsigned" ? 0 : kind === "magnitude" ? 1 - half : -half;
  const most = (kind === "unsigned" ? 2 * half : half) - 1;
  if (!(count >= least && count <= most)) {
    throw new DataError(
      `${name} is ${value}, but its ${width} bits hold ${least * scale} to ${most * scale}.`,
    );
  }
  return kind === "magnitude" && count < 0 ? half - count : count;
}
