import { OSNMA_KEYS } from "./keys/osnma_xml.ts";
import { CERTIFICATES } from "./keys/pem.ts";
import { SBF } from "./messages/sbf.ts";
import { MESSAGE_TEXT } from "./messages/text.ts";
import { UBX } from "./messages/ubx.ts";
import { INAV_VECTORS } from "./messages/vectors.ts";
import { ANDROID_RAW } from "./receivers/android.ts";
import { NMEA } from "./receivers/nmea.ts";
import { SVOEVP_BULLETIN } from "./svoevp/bulletin.ts";
import { SVOEVP_KLB } from "./svoevp/calibration.ts";
import { SVOEVP_ECP } from "./svoevp/coordinates.ts";
import { SVOEVP_RPS } from "./svoevp/frame_report.ts";
import { SVOEVP_PMI } from "./svoevp/pmi.ts";
import { CPF } from "./svoevp/trajectory.ts";
import { SINEX_TRO } from "./svoevp/troposphere.ts";
import { ANTEX } from "./antex/read.ts";
import { DCB } from "./bias/dcb.ts";
import { BIAS_SINEX } from "./bias/sinex.ts";
import { BLQ } from "./blq.ts";
import { RINEX_CLOCK } from "./rinex/clock/read.ts";
import { ERP } from "./eop/erp.ts";
import { IERS_EOP } from "./eop/iers.ts";
import { IONEX } from "./ionex/read.ts";
import { LEAP_SECONDS } from "./leap_seconds.ts";
import { SINEX_METADATA } from "./sinex/metadata.ts";
import { SINEX } from "./sinex/read.ts";
import { GALILEO_XML } from "./almanac/galileo.ts";
import { AGL, AGP } from "./almanac/iac.ts";
import { SEM } from "./almanac/sem.ts";
import { YUMA } from "./almanac/yuma.ts";
import { RINEX_METEOROLOGICAL } from "./rinex/meteorological.ts";
import { RINEX_NAVIGATION } from "./rinex/navigation/read.ts";
import { NEQUICK_FORMATS } from "./nequick.ts";
import { RINEX_OBSERVATION } from "./rinex/observation/read.ts";
import { SP3 } from "./sp3/read.ts";

/** Every format that can be read. The first one that recognises a file parses it. */
export const FORMATS = [
  SP3,
  RINEX_NAVIGATION,
  RINEX_OBSERVATION,
  RINEX_METEOROLOGICAL,
  YUMA,
  AGL,
  AGP,
  GALILEO_XML,
  SEM,
  // Those that name themselves on their first line come before those known only by their layout.
  RINEX_CLOCK,
  ANTEX,
  SINEX_METADATA,
  SINEX,
  IONEX,
  BIAS_SINEX,
  DCB,
  ERP,
  IERS_EOP,
  BLQ,
  LEAP_SECONDS,
  ...NEQUICK_FORMATS,
  // SVOEVP's other four formats are SP3, clock RINEX, IERS finals and IONEX.
  SINEX_TRO,
  CPF,
  SVOEVP_RPS,
  SVOEVP_ECP,
  SVOEVP_PMI,
  SVOEVP_KLB,
  SVOEVP_BULLETIN,
  OSNMA_KEYS,
  CERTIFICATES,
  INAV_VECTORS,
  MESSAGE_TEXT,
  UBX,
  SBF,
  // A phone's log and a binary one may have NMEA in them.
  ANDROID_RAW,
  NMEA,
] as const;

/** Any file that `read` returns. Its `format` tells which. */
export type GnssFile = ReturnType<typeof FORMATS[number]["parse"]>;

/**
 * The name of a format that can be read, such as `sp3`.
 *
 * | Subject | Names |
 * | --- | --- |
 * | Observations | `rinex-obs`, `android-raw`, `nmea` |
 * | Orbits and clocks | `rinex-nav`, `sp3`, `rinex-clock`, `cpf` |
 * | Almanacs | `yuma`, `sem`, `galileo-xml`, `agp` (GPS), `agl` (GLONASS, in Moscow time) |
 * | Raw messages | `ubx`, `sbf`, `message-text`, `inav-vectors` |
 * | Antennas and biases | `antex`, `sinex-metadata`, `dcb`, `bias-sinex` (1.00) |
 * | Stations | `sinex` (to 2.02), `sinex-tro`, `rinex-met`, `blq` |
 * | Ionosphere | `ionex` (global or regional, on one shell or several), `nequick-ccir`, `nequick-modip`, `nequick-validation` |
 * | Earth orientation | `erp` (1 and 2), `iers-eop` (Bulletin A of `finals`, C04 08, 14 and 20, CSV) |
 * | Time | `leap-seconds` (`leap-seconds.list`, `Leap_Second.dat`, `tai-utc.dat`) |
 * | Keys | `osnma-keys`, `certificates` |
 * | SVOEVP | `svoevp-pmi`, `svoevp-ecp`, `svoevp-klb`, `svoevp-rps`, `svoevp-bulletin` |
 *
 * SVOEVP's formats follow its interface document of 2010, draft 3.0, and may also be in
 * Windows-1251, CP866 or KOI8-R. Do not rename its clock and troposphere files: `SVOYYMMDD` means
 * UTC, and `SVOWWWWD` GPS time.
 */
export type FormatName = GnssFile["format"];

/** The type of a parsed file of one format, such as `FileOf<"sp3">`. */
export type FileOf<Name extends FormatName> = Extract<GnssFile, { format: Name }>;
