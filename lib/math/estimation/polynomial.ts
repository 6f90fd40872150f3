import { UsageError } from "../../errors/mod.ts";

/** Four rows of working space, kept between calls: a slip detector fits once for every sample. */
let scratch = new Float64Array(256);

/**
 * The least-squares polynomial through points, by Forsythe's orthogonal recurrence. Points whose
 * `y` is NaN are passed over. Too few points give a lower degree, and none give zeros.
 *
 * ```ts
 * fitPolynomial([0, 1, 2], [1, 3, 5], 1, 10); // [21, 2]: the value and the slope at 10
 * ```
 * @returns The coefficients of 1, (x − `origin`), (x − `origin`)² and so on.
 */
export function fitPolynomial(
  xs: ArrayLike<number>,
  ys: ArrayLike<number>,
  degree: number,
  origin = 0,
): number[] {
  if (xs.length !== ys.length || !Number.isInteger(degree) || degree < 0) {
    throw new UsageError(
      "A polynomial needs as many ordinates as abscissae and a whole degree, not " +
        `${ys.length}, ${xs.length} and ${degree}.`,
    );
  }
  // An orthogonal polynomial's row holds its value at each point, and then its coefficients.
  const width = xs.length + degree + 1;
  if (scratch.length < 4 * width) scratch = new Float64Array(4 * width);
  const work = scratch, x = 0, y = width;
  let current = 2 * width, lower = 3 * width, count = 0, level = 0;
  for (let k = 0; k < xs.length; k++) {
    if (Number.isNaN(ys[k])) continue;
    // Ranges are large and their changes small, so the first value is taken out.
    if (count === 0) level = ys[k];
    work[x + count] = xs[k] - origin;
    work[y + count] = ys[k] - level;
    work[current + count] = 1;
    work[lower + count++] = 0;
  }
  const fit: number[] = [];
  for (let power = 0; power <= degree; power++) {
    fit.push(power === 0 ? level : 0);
    work[current + count + power] = power === 0 ? 1 : 0;
    work[lower + count + power] = 0;
  }
  for (let order = 0, lowerSquare = 1; order < count; order++) {
    let square = 0, moment = 0, projection = 0;
    for (let k = 0; k < count; k++) {
      const value = work[current + k];
      square += value * value;
      moment += work[x + k] * value * value;
      projection += work[y + k] * value;
    }
    if (square === 0) break;
    for (let power = 0; power <= order; power++) {
      fit[power] += projection / square * work[current + count + power];
    }
    if (order === degree) break;
    const centre = moment / square, ratio = square / lowerSquare;
    for (let k = 0; k < count; k++) {
      work[lower + k] = (work[x + k] - centre) * work[current + k] - ratio * work[lower + k];
    }
    for (let k = count; k <= count + order + 1; k++) {
      const raised = k > count ? work[current + k - 1] : 0;
      work[lower + k] = raised - centre * work[current + k] - ratio * work[lower + k];
    }
    const next = lower;
    lower = current;
    current = next;
    lowerSquare = square;
  }
  return fit;
}
