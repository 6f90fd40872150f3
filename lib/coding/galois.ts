// Arithmetic in GF(256), modulo x⁸ + x⁴ + x³ + x² + 1, with α = 2. Addition is XOR.

/** Stands for the logarithm of zero: any sum with it points to one of the zeros after the powers. */
const LOG_ZERO = 512;

/** αⁿ, twice over, so that a sum of two logarithms needs no reduction. */
const POWERS = new Uint8Array(2 * LOG_ZERO + 1);
const LOGARITHMS = new Uint16Array(256).fill(LOG_ZERO);

for (let n = 0, value = 1; n < 255; n++) {
  POWERS[n] = POWERS[n + 255] = value;
  LOGARITHMS[value] = n;
  value = (value << 1) ^ (value & 0x80 ? 0x11d : 0);
}

/** αⁿ for n from 0 to 509. */
export function alphaTo(n: number): number {
  return POWERS[n];
}

export function multiply(a: number, b: number): number {
  return POWERS[LOGARITHMS[a] + LOGARITHMS[b]];
}

/** `b` must not be zero. */
export function divide(a: number, b: number): number {
  return POWERS[LOGARITHMS[a] + 255 - LOGARITHMS[b]];
}

/** The value at αⁿ, for n from 0 to 255. Polynomials are lists of coefficients, lowest degree first. */
export function evaluate(polynomial: Uint8Array, n: number): number {
  let sum = 0;
  for (let k = 0, power = 0; k < polynomial.length; k++) {
    sum ^= POWERS[LOGARITHMS[polynomial[k]] + power];
    // α²⁵⁶ is α¹.
    power = ((power + n) & 255) + ((power + n) >> 8);
  }
  return sum;
}

/** Adds factor · xˢʰⁱᶠᵗ · `source` to `target`, as far as that reaches. They may be one array. */
export function addMultiple(
  target: Uint8Array,
  factor: number,
  shift: number,
  source: Uint8Array,
): void {
  const logarithm = LOGARITHMS[factor];
  for (let k = Math.min(source.length, target.length - shift) - 1; k >= 0; k--) {
    target[k + shift] ^= POWERS[LOGARITHMS[source[k]] + logarithm];
  }
}
