import type { Random } from "../math/mod.ts";

/**
 * Sends symbols as ±1 through white Gaussian noise, and gives the LLRs of a coherent receiver.
 * @param snr Energy per symbol over noise density, Es/N0, as a ratio: one for all, or one for each.
 */
export function gaussianChannel(
  symbols: ArrayLike<number>,
  snr: number | ArrayLike<number>,
  random: Random,
): Float64Array {
  const llrs = new Float64Array(symbols.length);
  for (let k = 0; k < llrs.length; k++) {
    // A sample y has variance σ² = 1/(2·snr), and its LLR is 2y/σ².
    const mean = 4 * (typeof snr === "number" ? snr : snr[k]);
    llrs[k] = random.normal(mean * (1 - 2 * symbols[k]), Math.sqrt(2 * mean));
  }
  return llrs;
}
