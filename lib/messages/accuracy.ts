// Accuracy indices and the metres that RINEX stores for them.

/** IS-GPS-200, section 20.3.3.3.1.3; BeiDou's is the same. Index 15, no prediction, gives 8192 m. */
export function uraMetres(index: number): number {
  return index <= 6 ? Math.round(10 * 2 ** (1 + index / 2)) / 10 : 2 ** (index - 2);
}

/** The worst accuracy that each index stands for, m. */
const URA_LIMITS = [2.4, 3.4, 4.85, 6.85, 9.65, 13.65, 24, 48, 96, 192, 384, 768, 1536, 3072, 6144];

/** The least index that covers this accuracy. */
export function uraIndex(metres: number | undefined): number {
  const index = URA_LIMITS.findIndex((limit) => metres !== undefined && metres <= limit);
  return index < 0 ? 15 : index;
}

const LAST_SISA = 125, NO_SISA = 255;

/** Galileo OS SIS ICD, section 5.1.12. As in RINEX, −1 means that there is no prediction. */
export function sisaMetres(index: number): number {
  if (index > LAST_SISA) return -1;
  if (index < 50) return index / 100;
  if (index < 75) return (50 + 2 * (index - 50)) / 100;
  return (index < 100 ? 100 + 4 * (index - 75) : 200 + 16 * (index - 100)) / 100;
}

/** The least index that covers this accuracy. */
export function sisaIndex(metres: number | undefined): number {
  if (metres === undefined || metres < 0) return NO_SISA;
  for (let index = 0; index <= LAST_SISA; index++) {
    if (metres <= sisaMetres(index) + 1e-6) return index;
  }
  return NO_SISA;
}
