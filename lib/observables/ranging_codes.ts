import { UsageError } from "../errors/mod.ts";

/** Chips a second of GPS's C/A code, which repeats each millisecond. */
export const CA_CHIP_RATE = 1.023e6;

/** The two stages of the G2 register that make each PRN's code. IS-GPS-200, table 3-Ia. */
// deno-fmt-ignore
const G2_TAPS = [
  [2, 6], [3, 7], [4, 8], [5, 9], [1, 9], [2, 10], [1, 8], [2, 9], [3, 10], [2, 3], [3, 4],
  [5, 6], [6, 7], [7, 8], [8, 9], [9, 10], [1, 4], [2, 5], [3, 6], [4, 7], [5, 8], [6, 9],
  [1, 3], [4, 6], [5, 7], [6, 8], [7, 9], [8, 10], [1, 6], [2, 7], [3, 8], [4, 9],
];

/**
 * The 1023 chips of a GPS satellite's C/A code: +1 for a logical 0, and −1 for a logical 1.
 * PRNs 1 to 32 are known.
 */
export function gpsCaCode(prn: number): Int8Array {
  const taps = G2_TAPS[prn - 1];
  if (!taps) throw new UsageError(`The C/A codes here are those of PRN 1 to 32, not ${prn}.`);
  const sum = (register: number, stages: readonly number[]) =>
    stages.reduce((bit, stage) => bit ^ (register >> (stage - 1) & 1), 0);
  let g1 = 0x3ff, g2 = 0x3ff;
  return Int8Array.from({ length: 1023 }, () => {
    const chip = sum(g1, [10]) ^ sum(g2, taps);
    g1 = (g1 << 1 | sum(g1, [3, 10])) & 0x3ff;
    g2 = (g2 << 1 | sum(g2, [2, 3, 6, 8, 9, 10])) & 0x3ff;
    return 1 - 2 * chip;
  });
}

/**
 * A code's waveform before the carrier, with `samples` values for each chip. With no subcarrier it
 * is BPSK. BOC(m, n) multiplies each chip by m/n cycles of a sine-phased square wave.
 */
export function codeWaveform(
  chips: ArrayLike<number>,
  samples: number,
  subcarrierCycles = 0,
): Float64Array {
  const halves = 2 * subcarrierCycles;
  if (!Number.isInteger(halves) || halves < 0 || !(samples > 0) || samples % (halves || 1) !== 0) {
    throw new UsageError(
      `${samples} samples a chip cannot hold ${subcarrierCycles} cycles of a subcarrier: ` +
        "each half cycle needs a whole number of them.",
    );
  }
  return Float64Array.from(
    { length: chips.length * samples },
    (_, k) => chips[Math.floor(k / samples)] * (Math.floor(k * halves / samples) % 2 ? -1 : 1),
  );
}

/** The mean product of one period of a signal and a replica that is `delay` whole samples late. */
export function codeCorrelation(
  signal: ArrayLike<number>,
  replica: ArrayLike<number>,
  delay: number,
): number {
  const { length } = signal;
  if (replica.length !== length || !Number.isInteger(delay)) {
    throw new UsageError(
      `A correlation needs two series of one length and a whole delay, not ${length} and ` +
        `${replica.length} samples and a delay of ${delay}.`,
    );
  }
  let sum = 0, at = (length - delay % length) % length;
  for (let k = 0; k < length; k++) {
    sum += signal[k] * replica[at];
    if (++at === length) at = 0;
  }
  return sum / length;
}
