import { UsageError } from "../errors/mod.ts";
import { addMultiple, alphaTo, divide, evaluate, multiply } from "./galois.ts";

/**
 * A systematic Reed–Solomon code over GF(256), shortened to `length` octets, whose generator has
 * the roots α¹ to α^(length − dataLength). A codeword is the data and then the parity, from the
 * highest degree down. It corrects e errors and f erasures while 2e + f ≤ length − dataLength.
 */
export class ReedSolomon {
  /** Coefficients, lowest degree first. */
  readonly generator: Uint8Array;
  readonly parityLength: number;

  constructor(readonly length: number, readonly dataLength: number) {
    const whole = Number.isInteger(length) && Number.isInteger(dataLength);
    if (!whole || dataLength < 1 || length <= dataLength || length > 255) {
      throw new UsageError(
        `There is no (${length}, ${dataLength}) Reed–Solomon code of octets: 0 < k < n ≤ 255.`,
      );
    }
    this.parityLength = length - dataLength;
    const roots = Array.from({ length: this.parityLength }, (_, k) => k + 1);
    this.generator = productOfFactors(roots, this.parityLength + 1).reverse();
  }

  encode(data: Uint8Array): Uint8Array {
    checkLength(data, this.dataLength);
    const word = new Uint8Array(this.length);
    // Long division by the generator leaves the parity.
    word.set(data.toReversed(), this.parityLength);
    for (let shift = data.length - 1; shift >= 0; shift--) {
      addMultiple(word, word[shift + this.parityLength], shift, this.generator);
    }
    word.reverse().set(data);
    return word;
  }

  /**
   * The corrected codeword, or null if none is within the bound.
   * @param erasures The places whose octets are unknown.
   */
  decode(received: Uint8Array, erasures: Iterable<number> = []): Uint8Array | null {
    checkLength(received, this.length);
    const { length, parityLength } = this, erased = [...new Set(erasures)];
    const stray = erased.find((place) => received[place] === undefined);
    if (stray !== undefined) throw new UsageError(`A codeword has no place ${stray}.`);
    if (erased.length > parityLength) return null;

    const word = received.toReversed();
    const syndromes = new Uint8Array(parityLength).map((_, k) => evaluate(word, k + 1));
    const { locator, count } = errataLocator(syndromes, erased.map((place) => length - 1 - place));
    if (2 * count - erased.length > parityLength) return null;

    // Chien's search for the places, and Forney's formula for the values.
    const evaluator = new Uint8Array(count);
    locator.forEach((coefficient, k) => addMultiple(evaluator, coefficient, k, syndromes));
    const derivative = locator.subarray(1).map((coefficient, k) => k % 2 ? 0 : coefficient);
    let found = 0;
    for (let degree = 0; degree < length; degree++) {
      const inverse = 255 - degree;
      if (evaluate(locator, inverse) !== 0) continue;
      word[degree] ^= divide(evaluate(evaluator, inverse), evaluate(derivative, inverse));
      found++;
    }
    return found === count ? word.reverse() : null;
  }
}

function checkLength(octets: Uint8Array, length: number): void {
  if (octets.length === length) return;
  throw new UsageError(`The Reed–Solomon code needs ${length} octets here, not ${octets.length}.`);
}

/** The first `size` coefficients of the product of 1 + αⁿx, over the given n. */
function productOfFactors(exponents: number[], size: number): Uint8Array {
  const product = new Uint8Array(size).fill(1, 0, 1);
  for (const n of exponents) addMultiple(product, alphaTo(n), 1, product);
  return product;
}

/** Berlekamp–Massey, started from the erasures. */
function errataLocator(
  syndromes: Uint8Array,
  erasedDegrees: number[],
): { locator: Uint8Array; count: number } {
  const erased = erasedDegrees.length,
    locator = productOfFactors(erasedDegrees, syndromes.length + 1);
  /** The locator before it last grew, with the step and the discrepancy that made it grow. */
  let earlier = { locator: locator.slice(), step: erased - 1, discrepancy: 1 }, count = erased;
  for (let step = erased; step < syndromes.length; step++) {
    let discrepancy = 0;
    for (let j = 0; j <= step; j++) discrepancy ^= multiply(locator[j], syndromes[step - j]);
    if (discrepancy === 0) continue;
    const last = earlier;
    if (2 * count <= step + erased) {
      earlier = { locator: locator.slice(), step, discrepancy };
      count = step + 1 + erased - count;
    }
    addMultiple(locator, divide(discrepancy, last.discrepancy), step - last.step, last.locator);
  }
  return { locator: locator.subarray(0, count + 1), count };
}
