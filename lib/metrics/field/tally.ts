import { rankOf95 } from "../signal_in_space/statistics.ts";

// A positive float's bits rise with its value, so its top bits are a logarithmic bin, 0.2% wide.
const SHIFT = 14;
const asFloat = new Float32Array(1), asBits = new Uint32Array(asFloat.buffer);

/** The value of this rank in ascending order, by Hoare's selection. It reorders `values`. */
function select(values: Float64Array, count: number, rank: number): number {
  for (let low = 0, high = count - 1; low < high;) {
    const pivot = values[rank];
    let i = low, j = high;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return values[rank];
}

/** One non-negative quantity's statistics: at each node over time, and over the whole area. */
export class Tally {
  readonly rms: Float64Array;
  readonly p95: Float64Array;
  readonly #histogram = new Float64Array(2 ** (31 - SHIFT));
  readonly #largest: Float64Array;
  /** A little under the last node's 95% value, and so most likely under its neighbour's. */
  #floor = 0;
  #weight = 0;
  #squares = 0;

  constructor(nodes: number, epochs: number) {
    this.rms = new Float64Array(nodes).fill(NaN);
    this.p95 = new Float64Array(nodes).fill(NaN);
    this.#largest = new Float64Array(epochs);
  }

  /** Adds a node that stands for this much area. Its values are `stride` apart; NaN is skipped. */
  add(node: number, area: number, values: Float64Array, stride: number): void {
    const histogram = this.#histogram, largest = this.#largest, floor = this.#floor;
    let count = 0, squares = 0, kept = 0;
    for (let k = 0; k < values.length; k += stride) {
      const value = values[k];
      if (!(value >= 0)) continue;
      count++;
      squares += value * value;
      asFloat[0] = value;
      histogram[asBits[0] >>> SHIFT] += area;
      largest[kept] = value;
      kept += +(value >= floor);
    }
    if (count === 0) return;
    const rank = rankOf95(count);
    if (count - kept > rank) {
      // The floor was too high, so every value takes part.
      kept = 0;
      for (let k = 0; k < values.length; k += stride) {
        if (values[k] >= 0) largest[kept++] = values[k];
      }
    }
    this.rms[node] = Math.sqrt(squares / count);
    this.p95[node] = select(largest, kept, rank - (count - kept));
    this.#floor = 0.9 * this.p95[node];
    this.#squares += area * squares;
    this.#weight += area * count;
  }

  /** Over all nodes and epochs, weighted by area. The 95% value is good to 0.1%. */
  overall(): { rms: number; p95: number } {
    if (this.#weight === 0) return { rms: NaN, p95: NaN };
    let bin = 0;
    for (let below = this.#histogram[0]; below < 0.95 * this.#weight;) {
      below += this.#histogram[++bin];
    }
    asBits[0] = bin === 0 ? 0 : (bin << SHIFT) + (1 << (SHIFT - 1));
    return { rms: Math.sqrt(this.#squares / this.#weight), p95: asFloat[0] };
  }
}
