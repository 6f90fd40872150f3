import type { Vec3 } from "../math/mod.ts";
import type { Grid } from "../time/mod.ts";

/** One satellite's observations, with a row for each epoch at which it was tracked. */
export interface SatelliteTrack {
  readonly sat: string;
  /** Each row's index in `Observations.epochs`, ascending. */
  readonly epoch: Uint32Array;
  /**
   * By the file's own codes: `C1C`, `L2W`, or RINEX 2's `C1`, `P2`. Ranges are in metres, phases in
   * cycles, Doppler in Hz and strengths in dB-Hz. NaN is missing.
   */
  readonly values: Readonly<Record<string, Float64Array>>;
  /** RINEX's loss-of-lock bits, by code: 1 is a possible slip, and 2 a half-cycle ambiguity. */
  readonly lossOfLock: Readonly<Record<string, Uint8Array>>;
  /** RINEX's signal-strength digit, by code; 0 where it is not given. */
  readonly strength: Readonly<Record<string, Uint8Array>>;
}

/** The receiver and where it stands. Text is empty where a file does not say. */
export interface Station {
  readonly marker: string;
  readonly receiver: string;
  /** The antenna's type and radome, as the twenty characters of ANTEX, without trailing blanks. */
  readonly antenna: string;
  /** Earth-fixed, m; undefined where it is absent or zero. */
  readonly approximatePosition?: Vec3;
  /** From the marker to the antenna's reference point: east, north and up, m. */
  readonly antennaOffset: Vec3;
}

/** What one receiver measured. */
export interface Observations {
  readonly station: Station;
  /** The receiver's time tags, ascending. */
  readonly epochs: Grid;
  readonly sats: readonly string[];
  readonly tracks: ReadonlyMap<string, SatelliteTrack>;
  /** GLONASS frequency channels by satellite, where the file lists them. */
  readonly glonassChannels: ReadonlyMap<string, number>;
  /** For each epoch: 1 if the power failed since the one before, and otherwise 0. */
  readonly powerFailure: Uint8Array;
}

/** The observations that a file is, or that a receiver's log holds beside its messages. */
export function observationsIn(file: object): Observations | undefined {
  return "tracks" in file
    ? file as Observations
    : (file as { observations?: Observations }).observations;
}
