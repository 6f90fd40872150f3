import { DamagedRecord, type Lines } from "../../text/lines.ts";

const SPACE = 32, AMPERSAND = 38, MINUS = 45, ZERO = 48;

/** The format's order is one digit; the compressor uses 3. */
const TERMS = 10;

/** Applies a text difference: a blank keeps the old character, and `&` stands for a blank. */
export function patchText(text: Uint8Array, bytes: Uint8Array, from: number, end: number): void {
  for (let k = 0; from < end; from++, k++) {
    const byte = bytes[from];
    if (byte !== SPACE) text[k] = byte === AMPERSAND ? SPACE : byte;
  }
}

/**
 * The series of one satellite, or of the clock, that compact RINEX stores as differences. `3&123`
 * starts an arc at 123 with differences up to the third order, and an empty field ends it.
 */
export class Arcs {
  /** How many fields the last line had. */
  fieldCount: number;
  /** For each field: the value, then its differences. They are whole numbers, so exact. */
  readonly #terms: Float64Array;
  /** The order that each arc has reached (−1 outside an arc), and the one at which it stays. */
  readonly #orders: Int8Array;
  readonly #maxOrders: Int8Array;

  constructor(readonly width: number) {
    this.fieldCount = width;
    this.#terms = new Float64Array(width * TERMS);
    this.#orders = new Int8Array(width).fill(-1);
    this.#maxOrders = new Int8Array(width);
  }

  isOpen(field: number): boolean {
    return this.#orders[field] >= 0;
  }

  /** Reads the current line into `values` from `to` on, and gives the offset of the bytes after it. */
  read(lines: Lines, values: Float64Array, to: number): number {
    const { bytes } = lines, end = lines.start + lines.length, { width } = this;
    const terms = this.#terms, orders = this.#orders, maxOrders = this.#maxOrders;
    let at = lines.start, field = 0;
    for (; field < width && at < end; field++, at++) {
      if (bytes[at] === SPACE) {
        orders[field] = -1;
        continue;
      }
      let order = orders[field];
      if (bytes[at + 1] === AMPERSAND) {
        const maxOrder = bytes[at] - ZERO;
        if (maxOrder < 0 || maxOrder >= TERMS) throw new DamagedRecord("an arc has no order");
        maxOrders[field] = maxOrder;
        order = 0;
        at += 2;
      } else if (order < 0) {
        throw new DamagedRecord(`field ${field + 1} continues an arc that has not begun`);
      } else if (order < maxOrders[field]) order++;
      orders[field] = order;
      const negative = bytes[at] === MINUS, first = negative ? ++at : at;
      let value = 0;
      for (let digit; at < end && (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) {
        value = value * 10 + digit;
      }
      if (at === first || at - first > 15 || (at < end && bytes[at] !== SPACE)) {
        throw new DamagedRecord(`field ${field + 1} is not a number`);
      }
      const base = field * TERMS;
      terms[base + order] = value = negative ? -value : value;
      for (let k = base + order - 1; k >= base; k--) terms[k] = value += terms[k];
      values[to + field] = value;
    }
    this.fieldCount = field;
    for (; field < width; field++) orders[field] = -1;
    return at;
  }
}
