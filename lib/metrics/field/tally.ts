import { valueOfRank } from "../../math/selection.ts";
import { rankOf95 } from "../signal_in_space/statistics.ts";

// A positive float's bits rise with its value, so its top bits are a logarithmic bin, 0.2% wide.
const SHIFT = 14;
const asFloat = new Float32Array(1), asBits = new Uint32Array(asFloat.buffer);

function binOf(value: number): number {
  asFloat[0] = value;
  return asBits[0] >>> SHIFT;
}

function middleOf(bin: number): number {
  asBits[0] = bin > 0 ? (bin << SHIFT) + (1 << (SHIFT - 1)) : 0;
  return asFloat[0];
}

/** The share of the weight that may lie above a 95% value, with room for rounding. */
const TAIL = 0.05 + 1e-9;

/** Counts and adds values that are `stride` apart, but no NaN, and keeps those from `floor` up. */
function sift(values: Float64Array, stride: number, floor: number, keep: Float64Array) {
  let count = 0, sum = 0, kept = 0;
  // `| 0` spares each counter its overflow check.
  for (let k = 0; k < values.length; k = (k + stride) | 0) {
    const value = values[k];
    keep[kept] = value;
    kept = (kept + +(value >= floor)) | 0;
    if (value >= 0) {
      count = (count + 1) | 0;
      sum += value;
    }
  }
  return { count, sum, kept };
}

/**
 * One quantity's statistics: at each node over time, and over the whole area. Only the largest
 * values bear on a 95% value, so the others are merely counted.
 */
export class Tally {
  readonly counts: Int32Array;
  readonly rms: Float64Array;
  readonly p95: Float64Array;
  readonly #largest: Float64Array;
  /** A little under the square of the last node's 95% value, and most likely of its neighbour's. */
  #nodeFloor = 0;
  /** Area by bin. It is whole from `#lowestBin` up, below which the overall 95% value cannot lie. */
  readonly #histogram = new Float64Array(2 ** (31 - SHIFT));
  #lowestBin = 0;
  #weightFromLowest = 0;
  readonly #fullWeight: number;
  #weight = 0;
  #squares = 0;

  constructor(nodes: number, epochs: number, totalArea: number) {
    this.counts = new Int32Array(nodes);
    this.rms = new Float64Array(nodes).fill(NaN);
    this.p95 = new Float64Array(nodes).fill(NaN);
    this.#largest = new Float64Array(epochs);
    this.#fullWeight = epochs * totalArea;
  }

  /** Adds a node that stands for this much area, by its values' squares, which are `stride` apart. */
  add(node: number, area: number, squares: Float64Array, stride: number): void {
    const floor = Math.min(this.#nodeFloor, middleOf(this.#lowestBin - 1) ** 2);
    const { count, sum, kept } = sift(squares, stride, floor, this.#largest);
    if (count === 0) return;
    const rank = rankOf95(count);
    let candidates = this.#addToHistogram(kept, area);
    // If the node's floor was too high, every value takes part.
    if (count - candidates > rank) candidates = sift(squares, stride, 0, this.#largest).kept;
    const p95Squared = valueOfRank(this.#largest, candidates, rank - (count - candidates));
    this.counts[node] = count;
    this.rms[node] = Math.sqrt(sum / count);
    this.p95[node] = Math.sqrt(p95Squared);
    this.#nodeFloor = 0.85 * p95Squared;
    this.#squares += area * sum;
    this.#weight += area * count;
  }

  /** Over all nodes and epochs, weighted by area. The 95% value is good to 0.1%. Call it last. */
  overall(): { rms: number; p95: number } {
    if (this.#weight === 0) return { rms: NaN, p95: NaN };
    this.#raiseLowestBin(this.#weight);
    return { rms: Math.sqrt(this.#squares / this.#weight), p95: middleOf(this.#lowestBin) };
  }

  /** Bins the kept squares. Those that reach the node's floor stay, and it returns how many. */
  #addToHistogram(kept: number, area: number): number {
    const histogram = this.#histogram, largest = this.#largest;
    const lowestBin = this.#lowestBin, nodeFloor = this.#nodeFloor;
    let fromLowest = 0, staying = 0;
    for (let k = 0; k < kept; k++) {
      const square = largest[k], bin = binOf(Math.sqrt(square));
      histogram[bin] += area;
      fromLowest += +(bin >= lowestBin);
      largest[staying] = square;
      staying += +(square >= nodeFloor);
    }
    this.#weightFromLowest += area * fromLowest;
    this.#raiseLowestBin(this.#fullWeight);
    return staying;
  }

  /** Goes up to the first bin that has no more than the tail of this weight above it. */
  #raiseLowestBin(weight: number): void {
    while (this.#weightFromLowest - this.#histogram[this.#lowestBin] > TAIL * weight) {
      this.#weightFromLowest -= this.#histogram[this.#lowestBin++];
    }
  }
}
