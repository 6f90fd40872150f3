/** As much of an ephemeris or almanac as says whether it may be used. */
export interface HealthStatus {
  sat: string;
  health: number;
  message?: string;
  healthFlags?: number;
  accuracy?: number;
  /** Civil messages keep their accuracy indices here. */
  details?: Readonly<Record<string, number>>;
}

/** Galileo's data validity and signal health bits in RINEX's field, by band: E1-B, E5a and E5b. */
const GALILEO_FLAGS: Readonly<Record<number, number>> = { 1: 0o7, 5: 0o70, 7: 0o700, 8: 0o770 };

/** A QZSS satellite sends either L1C/A or L1C/B, and flags the other. */
const QZSS_L1_CHOICE = 0b10001;

const CNAV_L5 = 1;

/** Those of the health field's bits that count against the record. */
function raisedFlags({ sat, health, message, healthFlags = 0 }: HealthStatus): number {
  if (message === "CNAV") return health & ~CNAV_L5;
  if (message === "INAV") return health & ~GALILEO_FLAGS[5];
  if (message === "FNAV") return health & ~(GALILEO_FLAGS[1] | GALILEO_FLAGS[7]);
  // Bits 1 and 2 concern the corrections and integrity that the satellite relays, not its ranging.
  if (message === "SBAS") return health & ~0b110;
  if (message === "FDMA") {
    // Only Bn's top bit counts, which writers store as 1 or as 4. RINEX 3.05's flags add ln (bit 2)
    // and the almanac's Cn (bit 0, if bit 1 says that it is known).
    return health & ~0b10 || healthFlags & 0b100 || Number((healthFlags & 0b11) === 0b10);
  }
  const oneL1 = sat[0] === "J" && message !== "CNV2" &&
    (health & QZSS_L1_CHOICE) !== QZSS_L1_CHOICE;
  return oneL1 ? health & ~QZSS_L1_CHOICE : health;
}

/**
 * Whether an ephemeris or almanac calls its satellite healthy. Galileo's flags count for the signals
 * that carry the message; CNAV's flag for L5 alone does not count.
 */
export function isHealthy(
  record: { sat: string; health: number; message?: string; healthFlags?: number },
): boolean {
  return raisedFlags(record) === 0;
}

/** Whether a record is healthy, and also raises no flag of the signal on this RINEX band. */
export function isHealthyOn(record: HealthStatus, band: number): boolean {
  const ofL5 = record.message === "CNAV" && band === 5 ? CNAV_L5 : 0;
  const own = record.sat[0] === "E" ? GALILEO_FLAGS[band] ?? 0 : ofL5;
  return isHealthy(record) && (record.health & own) === 0;
}

/** The upper end of URA index 14, m. RINEX writes index 15 as a larger number. */
const LARGEST_URA = 6144;

/** False where the record says "no accuracy prediction available", so use at one's own risk. */
export function predictsAccuracy({ sat, accuracy = 0, details }: HealthStatus): boolean {
  // RINEX writes Galileo's NAPA as −1; some writers leave the index, 255.
  if (sat[0] === "E") return accuracy >= 0 && accuracy < 255;
  const indices = [details?.uraEd, details?.uraNed0, details?.urai];
  return accuracy <= LARGEST_URA && !indices.some((index) => index === 15 || index === -16);
}
