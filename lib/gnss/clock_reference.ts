import { Time, type TimeLike } from "../time/mod.ts";
import { beidouGeneration } from "./beidou.ts";
import type { SatelliteMetadata } from "./metadata.ts";
import { isBeidouGeo } from "./satellites.ts";

/**
 * The two bands whose ionosphere-free combination the IGS's clocks refer to, by constellation.
 * `clockReferenceBands` also knows of BeiDou-3's change.
 */
export const CLOCK_REFERENCE_BANDS: Readonly<Record<string, readonly [number, number]>> = {
  G: [1, 2],
  R: [1, 2],
  E: [1, 5],
  C: [2, 6],
  J: [1, 2],
  I: [5, 9],
  S: [1, 5],
};

/** GPS week 2405, 2026-02-08 (IGSMAIL-8666). */
const B1C_B2A_FROM = Time.fromWeek(2405, 0);

/**
 * The two bands that a satellite's precise clock refers to; none for a constellation without a
 * convention. BeiDou-3's changed from B1I/B3I to B1C/B2a on 2026-02-08, but for the geostationary
 * satellites, which send no open B1C or B2a.
 */
export function clockReferenceBands(
  sat: string,
  time: TimeLike,
  metadata?: SatelliteMetadata,
): readonly number[] {
  const modern = sat[0] === "C" && Time.from(time).since(B1C_B2A_FROM) >= 0 && !isBeidouGeo(sat) &&
    beidouGeneration(sat, time, metadata) === 3;
  return modern ? [1, 5] : CLOCK_REFERENCE_BANDS[sat[0]] ?? [];
}
