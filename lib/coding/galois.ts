// Arithmetic in GF(256), modulo x⁸ + x⁴ + x³ + x² + 1, with α = 2. Addition is XOR.

/** αⁿ, twice over, so that a sum of two logarithms needs no reduction. */
const POWERS = new Uint8Array(510);
const LOGARITHMS = new Uint8Array(256);

for (let n = 0, value = 1; n < 255; n++) {
  POWERS[n] = POWERS[n + 255] = value;
  LOGARITHMS[value] = n;
  value = (value << 1) ^ (value & 0x80 ? 0x11d : 0);
}

/** αⁿ for n from −255 to 254. */
export function alphaTo(n: number): number {
  return POWERS[n + 255];
}

export function multiply(a: number, b: number): number {
  return a && b ? POWERS[LOGARITHMS[a] + LOGARITHMS[b]] : 0;
}

/** `b` must not be zero. */
export function divide(a: number, b: number): number {
  return a ? POWERS[LOGARITHMS[a] + 255 - LOGARITHMS[b]] : 0;
}

/** Polynomials are lists of coefficients, lowest degree first. */
export function evaluate(polynomial: ArrayLike<number>, x: number): number {
  let sum = 0;
  for (let k = polynomial.length - 1; k >= 0; k--) sum = multiply(sum, x) ^ polynomial[k];
  return sum;
}

/** The first `length` coefficients of a product. */
export function product(
  a: ArrayLike<number>,
  b: ArrayLike<number>,
  length: number = a.length + b.length - 1,
): Uint8Array {
  const out = new Uint8Array(length);
  for (let i = 0; i < a.length; i++) {
    if (!a[i]) continue;
    for (let j = 0; j < b.length && i + j < length; j++) out[i + j] ^= multiply(a[i], b[j]);
  }
  return out;
}
