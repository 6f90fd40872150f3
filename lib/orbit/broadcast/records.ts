import type { Vec3 } from "../../math/mod.ts";
import type { Time } from "../../time/mod.ts";

/** The navigation messages that carry Keplerian elements, by their RINEX 4 names. */
export type KeplerianMessage =
  | "LNAV"
  | "INAV"
  | "FNAV"
  | "D1"
  | "D2"
  | "CNAV"
  | "CNV1"
  | "CNV2"
  | "CNV3"
  | "L1NV";

/** Keplerian elements and a clock polynomial, named as in IS-GPS-200. Metres, radians, seconds. */
export interface KeplerianOrbit {
  sat: string;
  message: KeplerianMessage | "almanac";
  /** Reference time of the orbit. */
  toe: Time;
  sqrtA: number;
  e: number;
  i0: number;
  /** Longitude of the ascending node at the start of the constellation's week. */
  omega0: number;
  /** Argument of perigee. */
  omega: number;
  m0: number;
  deltaN: number;
  omegaDot: number;
  iDot: number;
  cuc: number;
  cus: number;
  crc: number;
  crs: number;
  cic: number;
  cis: number;
  /** Rate of the semi-major axis; civil (CNAV) messages only. */
  aDot?: number;
  /** Rate of `deltaN`; civil (CNAV) messages only. */
  deltaNDot?: number;
  /** Reference time of the clock. */
  toc: Time;
  af0: number;
  af1: number;
  af2: number;
}

/** A broadcast ephemeris of GPS, Galileo, BeiDou, QZSS or NavIC. */
export interface KeplerianEphemeris extends KeplerianOrbit {
  message: KeplerianMessage;
  /** Issue of data: IODE, Galileo's IODnav, or BeiDou's age of data AODE. */
  iode: number;
  /** IODC, or BeiDou's AODC. */
  iodc?: number;
  /** The health field as RINEX stores it; see `isHealthy`. */
  health: number;
  /** User range accuracy or SISA, m. */
  accuracy?: number;
  /** s. GPS, QZSS and NavIC: [TGD]. Galileo: [BGD E5a/E1, BGD E5b/E1]. BeiDou: [TGD1, TGD2]. */
  groupDelays: readonly number[];
  /** When the message was first received, if known. */
  transmitted?: Time;
  /** GPS: the curve-fit interval in hours. QZSS: the flag, 0 for two hours. */
  fitInterval?: number;
  /** GPS and QZSS: the codes on L2. Galileo: RINEX's data-source bits. */
  signalFlags?: number;
  l2pDataFlag?: number;
}

/** A state vector with a linear clock, Earth-fixed. Metres and seconds. */
export interface StateVectorEphemeris {
  sat: string;
  /** The instant of the state: tb for GLONASS. */
  toe: Time;
  position: Vec3;
  velocity: Vec3;
  /** GLONASS: the pull of the Sun and Moon alone. SBAS: the whole acceleration. */
  acceleration: Vec3;
  /** Clock offset: −τn for GLONASS. */
  af0: number;
  /** Relative frequency offset: γn for GLONASS. */
  af1: number;
  health: number;
  /** When the message was sent, if known: the frame time tk for GLONASS. */
  transmitted?: Time;
}

/** A GLONASS broadcast record: a state vector, to be integrated. */
export interface GlonassEphemeris extends StateVectorEphemeris {
  message: "FDMA";
  /** Frequency channel number, −7 to 13. */
  channel: number;
  /** Age of the data En, days. */
  ageDays: number;
  /** RINEX 3.05's status and health flags and accuracy index FT, where the file has them. */
  statusFlags?: number;
  healthFlags?: number;
  accuracyIndex?: number;
  /** Delay of L2 against L1, Δτn, s. */
  groupDelay?: number;
}

/** An SBAS satellite's broadcast record: a position, velocity and acceleration. */
export interface SbasEphemeris extends StateVectorEphemeris {
  message: "SBAS";
  /** User range accuracy, m. */
  accuracy?: number;
  iodn?: number;
}

/** One broadcast record of any constellation. `isKeplerian` and `isGlonass` tell the kinds apart. */
export type Ephemeris = KeplerianEphemeris | GlonassEphemeris | SbasEphemeris;

/**
 * Whether a broadcast record holds Keplerian elements, as all do but GLONASS's and SBAS's.
 *
 * @example
 * ```ts
 * const file = load("data/sample/synthetic-navigation-2025-04-07.rnx.gz", "rinex-nav");
 * const [record] = file.records.filter(isKeplerian);
 * console.log(record.sat, record.toe.iso()); // G01 2025-04-07T00:00:00
 * ```
 */
export function isKeplerian(record: Ephemeris): record is KeplerianEphemeris {
  return record.message !== "FDMA" && record.message !== "SBAS";
}

/** Whether a broadcast record is a GLONASS state vector. */
export function isGlonass(record: Ephemeris): record is GlonassEphemeris {
  return record.message === "FDMA";
}
