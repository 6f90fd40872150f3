// Equation numbers are those of SVOEVP's ICD, draft 3.0 (NPK SPP, Moscow, 2010).
import type { Geodetic } from "../../frames/mod.ts";
import { floorIndex } from "../../math/mod.ts";
import { type Grid, Time, type TimeLike } from "../../time/mod.ts";
import { stationCode } from "../../gnss/station_code.ts";
import { niellMapping } from "./mapping.ts";
import { slantTroposphere } from "./slant.ts";

/** One station's total zenith delays (m), as a SINEX_TRO file holds them. */
export interface ZenithDelays {
  readonly station: string;
  readonly epochs: Grid;
  readonly total: Float64Array;
}

/** The total zenith delay (m), linear between values (eq. 5.9); undefined outside them. */
export function zenithDelayAt(
  series: readonly ZenithDelays[],
  station: string,
  time: TimeLike,
): number | undefined {
  for (const { station: name, epochs: { origin, offsets }, total } of series) {
    if (stationCode(name) !== stationCode(station)) continue;
    const offset = Time.from(time).since(origin), k = floorIndex(offsets, offset);
    if (offset === offsets[k]) return total[k];
    const share = (offset - offsets[k]) / (offsets[k + 1] - offsets[k]);
    if (!Number.isNaN(share)) return total[k] + share * (total[k + 1] - total[k]);
  }
}

/**
 * The hydrostatic zenith delay (m) of eq. 5.10. It is Saastamoinen's, but in an atmosphere of 20 °C
 * and with 0.0026 for his 0.00266, so it differs from `saastamoinenZenith` by 4 mm at 1 km.
 */
export function svoevpHydrostaticZenith({ latitude, height }: Geodetic): number {
  const km = height / 1000, pressureHpa = 1013.25 * Math.max(0, 1 - 6.5 * km / 293.15) ** 5.26;
  return 0.0022768 * pressureHpa / (1 - 0.0026 * Math.cos(2 * latitude) - 2.8e-4 * km);
}

/**
 * The slant delay (m) from a total zenith delay (m): eq. 5.7 with Niell's mapping, or with
 * `"cosecant"` eq. 5.8, which is meant for elevations above 10°.
 */
export function svoevpTroposphere(
  totalZenith: number,
  receiver: Geodetic,
  time: Time,
  elevation: number,
  mapping: "niell" | "cosecant" = "niell",
): number {
  if (mapping === "cosecant") return totalZenith / Math.sin(elevation);
  const dry = svoevpHydrostaticZenith(receiver);
  return slantTroposphere({ dry, wet: totalZenith - dry }, niellMapping(receiver, time, elevation));
}
