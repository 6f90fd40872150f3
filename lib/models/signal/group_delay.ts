import { carrierFrequency, SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { type Ephemeris, isKeplerian, type KeplerianEphemeris } from "../../orbit/mod.ts";

/**
 * The satellite's delay (m) of one code against the broadcast clock: add it to the modelled range.
 * Undefined where the message has none for that band.
 * That includes every band that would need the civil messages' inter-signal corrections.
 * @param band A RINEX band digit, or an observation code such as `C1C` or `P2`.
 */
export function broadcastGroupDelay(record: Ephemeris, band: string | number): number | undefined {
  const digit = typeof band === "number" ? band : Number(band[band.length > 1 ? 1 : 0]);
  let seconds: number | undefined;
  if (isKeplerian(record)) seconds = keplerianDelay(record, digit);
  else if (digit === 1) seconds = 0;
  else if (digit === 2 && record.message === "FDMA") seconds = record.groupDelay;
  return seconds === undefined || Number.isNaN(seconds) ? undefined : SPEED_OF_LIGHT * seconds;
}

const gamma = (sat: string, from: number, to: number): number =>
  (carrierFrequency(sat, from) / carrierFrequency(sat, to)) ** 2;

function keplerianDelay(
  { sat, message, groupDelays }: KeplerianEphemeris,
  band: number,
): number | undefined {
  const first = groupDelays[0], second = groupDelays[1];
  switch (sat[0]) {
    case "E": {
      // OS SIS ICD, 5.1.5. The clock is that of E1 with E5a in F/NAV, and with E5b in I/NAV.
      const onE1 = message === "FNAV" ? first : second;
      if (band === 1) return onE1;
      if (band === 5) return onE1 + (gamma(sat, 1, band) - 1) * first;
      return band === 7 && message === "INAV" ? gamma(sat, 1, band) * second : undefined;
    }
    case "C":
      // BDS-SIS-ICD-B1I, 5.2.4.10. The clock is that of B3I.
      if (band === 6) return 0;
      // BDS-SIS-ICD-B1C, 7.6: the pilot components of B1C and B2a.
      if (message === "CNV1" || message === "CNV2") {
        return band === 1 ? first : band === 5 ? second : undefined;
      }
      if (message !== "D1" && message !== "D2") return undefined;
      return band === 2 ? first : band === 7 ? second : undefined;
    case "I":
      return band === 9 || band === 5 ? gamma(sat, 9, band) * first : undefined;
    default:
      // IS-GPS-200, 20.3.3.3.3.2.
      return band === 1 ? first : band === 2 ? gamma(sat, 1, band) * first : undefined;
  }
}

/** How a GPS receiver tracks the encrypted codes. Sanz Subirana et al. (2013), section 5.3.1. */
export type CodeTracking = "cross-correlation" | "c1-for-p1" | "p1-and-p2";

/**
 * The two codes (m) as P1 and P2, to which precise clocks refer.
 * @param p1MinusC1 The satellite's P1−C1 bias, m.
 */
export function alignToPCodes(
  code1: number,
  code2: number,
  p1MinusC1: number,
  tracking: CodeTracking,
): [number, number] {
  return [
    tracking === "p1-and-p2" ? code1 : code1 + p1MinusC1,
    tracking === "cross-correlation" ? code2 + p1MinusC1 : code2,
  ];
}
