// RINEX 3.05, section 5.1: carrier frequencies in MHz, by constellation and band digit.
const BANDS: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  G: { 1: 1575.42, 2: 1227.6, 5: 1176.45 },
  R: { 1: 1602, 2: 1246, 3: 1202.025, 4: 1600.995, 6: 1248.06 },
  E: { 1: 1575.42, 5: 1176.45, 6: 1278.75, 7: 1207.14, 8: 1191.795 },
  C: { 1: 1575.42, 2: 1561.098, 5: 1176.45, 6: 1268.52, 7: 1207.14, 8: 1191.795 },
  J: { 1: 1575.42, 2: 1227.6, 5: 1176.45, 6: 1278.75 },
  I: { 1: 1575.42, 5: 1176.45, 9: 2492.028 },
  S: { 1: 1575.42, 5: 1176.45 },
};

const GLONASS_CHANNEL_SPACING: Readonly<Record<string, number>> = { 1: 0.5625, 2: 0.4375 };

/**
 * Carrier frequency (Hz) of a satellite's signal; NaN if there is no such band.
 * @param band A RINEX band digit, or an observation code such as `L2W` or `P2`.
 * @param channel GLONASS's frequency channel, without which its bands 1 and 2 give NaN.
 *
 * @example
 * ```ts
 * console.log(carrierFrequency("G01", "L2W") / 1e6, carrierFrequency("R09", 1, -2) / 1e6); // 1227.6 1600.875
 * ```
 */
export function carrierFrequency(sat: string, band: string | number, channel = NaN): number {
  const digit = typeof band === "number" ? band : /\d/.exec(String(band))?.[0] ?? "";
  const spacing = sat[0] === "R" ? GLONASS_CHANNEL_SPACING[digit] : undefined;
  return Math.round(1e6 * ((BANDS[sat[0]]?.[digit] ?? NaN) + (spacing ? spacing * channel : 0)));
}
