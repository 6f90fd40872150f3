import { UsageError } from "../errors/mod.ts";

/** The index of the last of the ascending `values` that is at most `x`; −1 if there is none. */
export function floorIndex(values: ArrayLike<number>, x: number): number {
  let low = -1, high = values.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle] <= x) low = middle;
    else high = middle;
  }
  return low;
}

/** What multiplies each node's ordinate to give a polynomial's value and its first derivative. */
export interface LagrangeWeights {
  value: Float64Array;
  slope: Float64Array;
}

/**
 * Lagrange's basis polynomials and their derivatives at `x`, for distinct nodes at any spacing.
 * The product form has no singularity at a node, where it gives exactly one and zeros.
 */
export function lagrangeWeights(nodes: ArrayLike<number>, x: number): LagrangeWeights {
  const count = nodes.length;
  const value = new Float64Array(count), slope = new Float64Array(count);
  for (let j = 0; j < count; j++) {
    let product = 1, derivative = 0, denominator = 1;
    for (let m = 0; m < count; m++) {
      if (m === j) continue;
      derivative = derivative * (x - nodes[m]) + product;
      product *= x - nodes[m];
      denominator *= nodes[j] - nodes[m];
    }
    value[j] = product / denominator;
    slope[j] = derivative / denominator;
  }
  return { value, slope };
}

/**
 * The value at `x` of the polynomial through points at any spacing, by Aitken's scheme of repeated
 * linear interpolation. It equals Lagrange's polynomial.
 */
export function aitkenInterpolation(
  nodes: ArrayLike<number>,
  values: ArrayLike<number>,
  x: number,
): number {
  const count = nodes.length, table = Float64Array.from(values);
  if (count === 0 || table.length !== count || new Set(Array.from(nodes)).size !== count) {
    throw new UsageError("Interpolation needs distinct nodes, and one value for each.");
  }
  for (let j = 0; j < count - 1; j++) {
    for (let i = j + 1; i < count; i++) {
      table[i] = table[j] + (table[i] - table[j]) * (x - nodes[j]) / (nodes[i] - nodes[j]);
    }
  }
  return table[count - 1];
}
