import type { SatelliteTrack } from "../../../observables/observations.ts";
import type { Layout } from "./header.ts";

/** Rows that share a layout, one after another. */
interface Block {
  readonly layout: Layout;
  readonly epoch: Uint32Array;
  /** Thousandths, as the file has them. Zero is missing, as it is in RINEX. */
  readonly values: Float64Array;
  /** The loss-of-lock digit times 16, plus the strength digit. */
  readonly flags: Uint8Array;
  count: number;
}

const FIRST_BLOCK_ROWS = 8, MAX_BLOCK_ROWS = 512;

/** Gathers one satellite's rows in blocks, so that growing copies nothing. */
export class TrackBuilder {
  /** Where the open row's fields go. */
  values: Float64Array = new Float64Array(0);
  flags: Uint8Array = new Uint8Array(0);
  /** The epoch of the last row that was kept. */
  lastEpoch = -1;
  #blocks: Block[] = [];
  #block?: Block;
  #rows = 0;
  /** Codes found to have no value, and the empty one of a field of unknown type. */
  readonly #absent = new Set([""]);

  constructor(readonly sat: string, public layout: Layout | undefined) {}

  /** Opens a row of missing values, and gives its offset in `values` and `flags`. */
  open(layout: Layout): number {
    let block = this.#block;
    if (!block || block.layout !== layout || block.count === block.epoch.length) {
      const rows = Math.min(FIRST_BLOCK_ROWS + (block?.count ?? 0) * 2, MAX_BLOCK_ROWS);
      this.values = new Float64Array(rows * layout.codes.length);
      this.flags = new Uint8Array(this.values.length);
      const { values, flags } = this;
      block = this.#block = { layout, epoch: new Uint32Array(rows), values, flags, count: 0 };
      this.#blocks.push(block);
    }
    return block.count * layout.codes.length;
  }

  keep(epoch: number): void {
    const block = this.#block!;
    block.epoch[block.count++] = this.lastEpoch = epoch;
    this.#rows++;
  }

  /** Wipes a row that was opened but proved damaged. */
  abandon(): void {
    if (!this.#block) return;
    const width = this.#block.layout.codes.length, at = this.#block.count * width;
    this.values.fill(0, at, at + width);
    this.flags.fill(0, at, at + width);
  }

  /** The rows as columns, or undefined if there are none. The builder is then spent. */
  finish(): SatelliteTrack | undefined {
    const rows = this.#rows, epoch = new Uint32Array(rows);
    const values: Record<string, Float64Array> = {};
    const lossOfLock: Record<string, Uint8Array> = {}, strength: Record<string, Uint8Array> = {};
    let first = 0;
    for (const block of this.#blocks) {
      epoch.set(block.epoch.subarray(0, block.count), first);
      block.layout.codes.forEach((code, field) => {
        if (!Object.hasOwn(values, code)) {
          if (!this.#hasValue(code)) return;
          values[code] = new Float64Array(rows).fill(NaN);
          lossOfLock[code] = new Uint8Array(rows);
          strength[code] = new Uint8Array(rows);
        }
        copyField(block, field, first, values[code], lossOfLock[code], strength[code]);
      });
      first += block.count;
    }
    this.#blocks = [];
    return rows > 0 ? { sat: this.sat, epoch, values, lossOfLock, strength } : undefined;
  }

  #hasValue(code: string): boolean {
    if (this.#absent.has(code)) return false;
    for (const { layout: { codes }, values, count } of this.#blocks) {
      const width = codes.length, field = codes.indexOf(code);
      if (field < 0) continue;
      for (let at = field; at < count * width; at += width) if (values[at] !== 0) return true;
    }
    this.#absent.add(code);
    return false;
  }
}

function copyField(
  { layout, values, flags, count }: Block,
  field: number,
  first: number,
  column: Float64Array,
  lossOfLock: Uint8Array,
  strength: Uint8Array,
): void {
  const width = layout.codes.length, divisor = layout.divisors[field];
  for (let row = first, at = field; row < first + count; row++, at += width) {
    if (values[at] !== 0) column[row] = values[at] / divisor;
    lossOfLock[row] = flags[at] >> 4;
    strength[row] = flags[at] & 15;
  }
}
