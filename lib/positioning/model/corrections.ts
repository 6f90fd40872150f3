import type { Geodetic } from "../../frames/mod.ts";
import type { SatelliteMetadata } from "../../gnss/mod.ts";
import type { PhaseCentre } from "../../models/antennas/phase_centre.ts";
import type { RayAngles } from "../../models/ionosphere/shell.ts";
import type { LoadingHarmonics } from "../../models/tides/ocean.ts";
import type { BroadcastOrbits } from "../../orbit/mod.ts";
import type { Time } from "../../time/mod.ts";

/** A source of ionospheric delays for single-frequency ranges. */
export interface IonosphereCorrection {
  readonly name: string;
  /** The delay on GPS L1, m; NaN where the source has none. */
  delay(time: Time, receiver: Geodetic, direction: RayAngles): number;
  /** The share of the delay that is left as error, which sets the weights. */
  readonly uncertainty: number;
}

/** What the range model takes besides orbits. A term whose input is absent is zero. */
export interface RangeCorrections {
  ionosphere?: IonosphereCorrection;
  /** For group delays and GLONASS channels, when the orbits themselves are not broadcast ones. */
  broadcast?: BroadcastOrbits;
  /** Which vehicle had which name. Default: the built-in table, and what broadcast records show. */
  metadata?: SatelliteMetadata;
  /** A code's delay against the code of its band that the clocks refer to, such as C1 − P1, m. */
  codeBias?(sat: string, code: string, time: Time): number | undefined;
  /** A code's delay against the code that clocks refer to on any band, such as C5Q − C1W, m. */
  interBandBias?(sat: string, code: string, band: number, time: Time): number | undefined;
  /** For orbits of the centre of mass, as precise ones are. Broadcast orbits need none. */
  satelliteAntenna?(sat: string, band: number, time: Time): PhaseCentre | undefined;
  receiverAntenna?(sat: string, band: number): PhaseCentre | undefined;
  oceanLoading?: LoadingHarmonics;
  /** Polar motion, rad. */
  pole?(time: Time): { xp: number; yp: number } | undefined;
}
