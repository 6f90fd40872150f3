// Equation numbers are those of SVOEVP's ICD, draft 3.0 (NPK SPP, Moscow, 2010).
import { type LookAngles, type Site, sunPosition } from "../../frames/mod.ts";
import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { distance, subtract, unit, type Vec3 } from "../../math/mod.ts";
import { type OrbitSource, relativisticClock } from "../../orbit/mod.ts";
import type { Time } from "../../time/mod.ts";
import { atReception, emissionFromGeometry } from "../signal/emission.ts";
import { SVOEVP_ANTENNA_OFFSETS, svoevpPhaseCentre } from "./geometry.ts";
import { svoevpHydrostaticZenith, svoevpTroposphere } from "../troposphere/svoevp.ts";

/** What `svoevpRange` may know beyond the orbit and the site. */
export interface SvoevpRangeOptions {
  /** The receiver's clock less system time, s. */
  receiverClock?: number;
  /** m. Default: the hydrostatic delay and 0.1 m of water vapour. */
  totalZenith?: number;
  /** The slant delay along a ray, m. Default: none, as for an ionosphere-free combination. */
  ionosphere?: (ray: LookAngles) => number;
  /** As SVOEVP publishes it, m. Default: that of GLONASS-M. */
  antennaOffset?: Vec3;
  /** The receiver's correction, m. It is added to a measurement, so it is taken from the model. */
  correction?: number;
}

/** The terms of eq. 5.1, m, whose sum is `pseudorange`. */
export interface SvoevpRange {
  terms: Record<
    "geometry" | "clocks" | "ionosphere" | "troposphere" | "antenna" | "relativity" | "calibration",
    number
  >;
  pseudorange: number;
  ray: LookAngles;
  /** Earth-fixed unit vector from the receiver. */
  toSatellite: Vec3;
}

/**
 * The pseudorange that a receiver should measure (eq. 5.1); null without an orbit or a clock.
 * The Earth's rotation during the signal's flight, on which the ICD is silent, is in `geometry`.
 * @param source Orbits of the centre of mass.
 * @param reception In system time.
 */
export function svoevpRange(
  source: Pick<OrbitSource, "at">,
  sat: string,
  site: Site,
  reception: Time,
  options: SvoevpRangeOptions = {},
): SvoevpRange | null {
  const { receiverClock = 0, correction = 0 } = options;
  const { antennaOffset = SVOEVP_ANTENNA_OFFSETS["14F113"] } = options;
  const { totalZenith = svoevpHydrostaticZenith(site.geodetic) + 0.1 } = options;
  const state = emissionFromGeometry(source, sat, reception, site.position)?.state;
  if (!state || Number.isNaN(state.clock)) return null;
  const centre = atReception(state.position, site.position), ray = site.lookAt(centre);
  const antenna = svoevpPhaseCentre(centre, sunPosition(reception), antennaOffset);
  const periodic = relativisticClock(state);
  const terms = {
    geometry: ray.range,
    clocks: SPEED_OF_LIGHT * (receiverClock - (state.clock - periodic)),
    ionosphere: options.ionosphere?.(ray) ?? 0,
    troposphere: svoevpTroposphere(totalZenith, site.geodetic, reception, ray.elevation),
    antenna: distance(antenna, site.position) - ray.range,
    // Eq. 5.2 prints the clock's term in seconds; in a range it is +2R·V/c.
    relativity: -SPEED_OF_LIGHT * periodic,
    calibration: 0 - correction,
  };
  const pseudorange = Object.values(terms).reduce((sum, term) => sum + term);
  return { terms, pseudorange, ray, toSatellite: unit(subtract(centre, site.position)) };
}
