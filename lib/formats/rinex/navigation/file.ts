import type { System } from "../../../gnss/mod.ts";
import type { Ephemeris, KeplerianEphemeris } from "../../../orbit/mod.ts";
import type { Time } from "../../../time/mod.ts";
import type { FileInfo } from "../../format.ts";

/** Broadcast ionosphere coefficients, in the units of the message (semicircles for Klobuchar). */
export interface IonosphereRecord {
  system: System;
  /**
   * `klobuchar` has α0–α3 and then β0–β3; `nequick` has ai0–ai2; `bdgim` has α1–α9. NavIC's
   * `nequick-n` has eight values for each of three regions, and `glonass` has c_A, c_F10.7 and c_Ap.
   */
  model: "klobuchar" | "nequick" | "bdgim" | "nequick-n" | "glonass";
  coefficients: readonly number[];
  /** When they were sent, where the file says. */
  time?: Time;
  /** RINEX 4: who sent them, and in which message. QZSS's set for Japan adds ` JAPN`. */
  sender?: string;
  message?: string;
}

/** A broadcast offset between two time scales: a0 + a1·(t − reference), s. */
export interface TimeOffsetRecord {
  /** The two scales as RINEX names them, such as `GPUT` or `GAGP`. */
  kind: string;
  a0: number;
  a1: number;
  /** The reference time, with the week as the file gives it. */
  week: number;
  secondOfWeek: number;
  /** RINEX 4: the quadratic term, the sender and its message, and which UTC is meant. */
  a2?: number;
  sender?: string;
  message?: string;
  utc?: string;
}

/** Broadcast Earth orientation. Each quantity has its value and its first two time derivatives. */
export interface BroadcastEarthOrientation {
  sender: string;
  message: string;
  /** The reference time. */
  time: Time;
  /** Polar motion: rad, rad/s and rad/s². */
  xPole: readonly number[];
  yPole: readonly number[];
  /** UT1 less UTC (for some GPS and QZSS data, less GPS time): s, s/s and s/s². */
  ut1: readonly number[];
}

/**
 * An ephemeris of a modernised message. BeiDou's `groupDelays` are those of its own signals: B1Cp
 * and B2ap, or B2bI.
 *
 * Those of GPS and QZSS are TGD, and NavIC's are L1P and S. `details` holds:
 *
 * - GPS and QZSS `CNAV`: `top`, `weekOp`, `uraEd`, `uraNed0` to `uraNed2`, `iscL1CA`, `iscL2C`,
 *   `iscL5I`, `iscL5Q` and `flags`. `CNV2` adds `iscL1Cd` and `iscL1Cp`.
 * - BeiDou `CNV3`: `satType`, `top`, `sisaiOe`, `sisaiOcb`, `sisaiOc1`, `sisaiOc2`, `sismai` and
 *   `integrityFlags`. `CNV1` adds `iscB1Cd`, and `CNV2` `iscB2ad`.
 * - NavIC `L1NV`: `rsf`, `urai`, `iscSL1P`, `iscL1DL1P`, `iscL1PS` and `iscL1DS`.
 */
export interface CivilEphemeris extends KeplerianEphemeris {
  /** The message's other fields, such as `iscL2C` (s) and `uraEd`. */
  details: Readonly<Record<string, number>>;
}

/** What a navigation file or a decoded message log holds. */
export interface NavigationContent {
  readonly records: readonly Ephemeris[];
  readonly ionosphere: readonly IonosphereRecord[];
  readonly timeOffsets: readonly TimeOffsetRecord[];
  /** GPS − UTC, s, where it is stated. */
  readonly leapSeconds?: number;
}

/**
 * A RINEX navigation file, whose `records` go to `BroadcastOrbits`.
 *
 * A record's week comes from its epoch, since writers disagree on the field. Duplicates are kept. A
 * header with ionosphere coefficients is a valid file by itself, but coefficients of zero count as
 * none.
 */
export interface NavigationFile extends FileInfo, NavigationContent {
  readonly format: "rinex-nav";
  readonly comments: readonly string[];
  /** RINEX 4 only. */
  readonly earthOrientation?: readonly BroadcastEarthOrientation[];
}

/** The stem of each constellation's `IONOSPHERIC CORR` label. */
export const IONOSPHERE_LABELS = { G: "GPS", E: "GAL", C: "BDS", J: "QZS", I: "IRN" } as const;

/** RINEX writes this for a value that is not known. */
export const UNKNOWN = 0.9999e9;
