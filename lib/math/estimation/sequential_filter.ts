/** The most unknowns that one measurement may depend on. */
const ROW_WIDTH = 12;

/** One measurement: its coefficients on a few of the unknowns. */
export class SparseRow {
  readonly indices: Int32Array = new Int32Array(ROW_WIDTH);
  readonly values: Float64Array = new Float64Array(ROW_WIDTH);
  length = 0;
  /** The measurement less its prediction from the predicted state. */
  innovation = 0;
  variance = 0;

  push(index: number, value: number): void {
    this.indices[this.length] = index;
    this.values[this.length++] = value;
  }

  copy(other: SparseRow): void {
    this.indices.set(other.indices);
    this.values.set(other.values);
    this.length = other.length;
    this.innovation = other.innovation;
  }

  dot(vector: Float64Array): number {
    let sum = 0;
    for (let k = 0; k < this.length; k++) sum += this.values[k] * vector[this.indices[k]];
    return sum;
  }
}

/**
 * A Kalman filter that takes independent measurements one at a time, in place, and whose unknowns
 * come and go. `kalmanUpdate` is the readable form of the same arithmetic.
 *
 * An epoch is: `reset` and `diffuse` to predict; `begin`; `update` for each row; then `commit`, or
 * `undo` to try again with other rows.
 */
export class SequentialFilter {
  /** The predicted state until `commit`. */
  readonly state: Float64Array;
  /** What this epoch's measurements add to `state`. */
  readonly correction: Float64Array;
  /** The lower triangle, row after row. */
  readonly #covariance: Float64Array;
  readonly #saved: Float64Array;
  readonly #spread: Float64Array;
  readonly #taken: boolean[] = [];

  constructor(capacity: number) {
    this.state = new Float64Array(capacity);
    this.correction = new Float64Array(capacity);
    this.#spread = new Float64Array(capacity);
    this.#covariance = new Float64Array(triangle(capacity));
    this.#saved = new Float64Array(triangle(capacity));
  }

  /** The index of a new unknown. The lowest free one is reused, which keeps the matrix small. */
  allocate(): number {
    const free = this.#taken.indexOf(false), index = free < 0 ? this.#taken.length : free;
    this.#taken[index] = true;
    return index;
  }

  release(index: number): void {
    this.reset(index, 0, 0);
    this.#taken[index] = false;
    while (this.#taken.at(-1) === false) this.#taken.pop();
  }

  covariance(i: number, j: number): number {
    return this.#covariance[cell(i, j)];
  }

  /** Forgets an unknown and starts it afresh: a white-noise process, or a new constant. */
  reset(index: number, value: number, variance: number): void {
    for (let k = 0; k < this.#taken.length; k++) this.#covariance[cell(index, k)] = 0;
    this.#covariance[cell(index, index)] = variance;
    this.state[index] = value;
  }

  /** One step of a random walk. */
  diffuse(index: number, variance: number): void {
    this.#covariance[cell(index, index)] += variance;
  }

  begin(): void {
    this.#saved.set(this.#covariance.subarray(0, triangle(this.#taken.length)));
    this.correction.fill(0);
  }

  undo(): void {
    this.#covariance.set(this.#saved.subarray(0, triangle(this.#taken.length)));
    this.correction.fill(0);
  }

  commit(): void {
    for (let k = 0; k < this.#taken.length; k++) this.state[k] += this.correction[k];
  }

  /** Takes in one measurement, and gives its share of the epoch's χ². */
  update(row: SparseRow): number {
    const size = this.#taken.length, p = this.#covariance, { correction } = this;
    const spread = this.#spread.fill(0, 0, size);
    for (let k = 0; k < row.length; k++) {
      const j = row.indices[k], value = row.values[k], start = triangle(j);
      for (let i = 0; i < j; i++) spread[i] += value * p[start + i];
      for (let i = j, at = start + j; i < size; at += ++i) spread[i] += value * p[at];
    }
    const variance = row.dot(spread) + row.variance, surprise = this.residual(row);
    for (let i = 0, start = 0; i < size; start += ++i) {
      const gain = spread[i] / variance;
      correction[i] += gain * surprise;
      for (let j = 0; j <= i; j++) p[start + j] -= gain * spread[j];
    }
    return surprise * surprise / variance;
  }

  /** A row's misfit after the updates so far. */
  residual(row: SparseRow): number {
    return row.innovation - row.dot(this.correction);
  }

  /** The variance of what the unknowns, as updated so far, predict for a row. */
  predictionVariance({ indices, values, length }: SparseRow): number {
    let variance = 0;
    for (let a = 0; a < length; a++) {
      for (let b = 0; b <= a; b++) {
        const product = values[a] * values[b] * this.#covariance[cell(indices[a], indices[b])];
        variance += a === b ? product : 2 * product;
      }
    }
    return variance;
  }

  /** The post-fit residual of a row that was taken in, over its own standard deviation. */
  standardisedResidual(row: SparseRow): number {
    const variance = row.variance - this.predictionVariance(row);
    // A row that only set a new unknown has no residual to speak of.
    return variance > 1e-4 * row.variance ? this.residual(row) / Math.sqrt(variance) : 0;
  }
}

function triangle(size: number): number {
  return size * (size + 1) >> 1;
}

function cell(i: number, j: number): number {
  return i >= j ? triangle(i) + j : triangle(j) + i;
}
