/**
 * Bytes to records and back. Nothing here touches the disk.
 *
 * **Untidy files.** Readers accept UTF-8, UTF-16 and Windows-1252; any line ending or padding; `D`
 * exponents; `G07`, `G 7` or `7`; absent spare fields; unknown header lines; and shifted labels,
 * numbers and flags. A list outranks its stated count. Absent terms of a time or antenna offset are
 * zero, but a position or a set of ionosphere coefficients must be whole.
 *
 * **Damaged files.** Damage gives a warning with its line, and a truncated file gives its whole
 * records. A file with none is a `DataError`.
 *
 * | Damage | Costs |
 * | --- | --- |
 * | A bad field | That record, antenna, map or station |
 * | A bad epoch line; a lost or extra line in RINEX 2 observations | That epoch |
 * | Other damage in a Hatanaka file | All up to the differences' next restart |
 * | A list of observation types that repeats one, or lacks a line | The repeat; the columns in doubt |
 * | A wrong checksum, or any fault in a leap-second list | The file |
 *
 * A changed digit leaves no trace, nor does a cut between records or within a Hatanaka epoch's last
 * number. `.Z` has no checksum, and no end mark, so only another `.Z` file can be joined after one.
 *
 * **Limits.** A file may expand to 4 GiB, through 4 layers, and past 64 MiB by at most 200 times.
 * It may have lines of 65,536 bytes, 255 observation types for a constellation, 100 million clock
 * values, or 10 million nodes in a map. Its format must show in its first 32,768 bytes, and 100
 * causes of warnings are listed.
 *
 * **Not read:** GLONASS's CDMA ephemerides; clock rates; ANTEX 2 and RMS blocks; SINEX's
 * covariances, normal equations, eccentricities and equipment history; IONEX's height maps;
 * nutation offsets; and biases in cycles on GLONASS's channels.
 * @module
 */
export type { AlmanacFile } from "./almanac/file.ts";
export type { GlonassAlmanacFile } from "./almanac/iac.ts";
export { writeSem } from "./almanac/sem.ts";
export { writeYuma } from "./almanac/yuma.ts";
export type { AntexFile } from "./antex/read.ts";
export { writeAntex } from "./antex/write.ts";
export type { BiasFile } from "./bias/file.ts";
export type { BlqFile } from "./blq.ts";
export { gzip } from "./compression/gzip.ts";
export type { OrientationFile } from "./eop/file.ts";
export type { FileInfo } from "./format.ts";
export type { IonexFile } from "./ionex/read.ts";
export { type IonexContent, writeIonex } from "./ionex/write.ts";
export * from "./keys/mod.ts";
export type { LeapSecondFile } from "./leap_seconds.ts";
export * from "./messages/mod.ts";
export type { CcirFile, ModipFile, NeQuickValidationFile } from "./nequick.ts";
export { formatTitle, identify, read, readAll, readAs } from "./read.ts";
export type { AndroidFile } from "./receivers/android.ts";
export type { Fix } from "./receivers/fix.ts";
export type { NmeaFile, Sighting } from "./receivers/nmea.ts";
export type { FileOf, FormatName, GnssFile } from "./registry.ts";
export type { ClockFile, ClockHeader, ReceiverClock } from "./rinex/clock/file.ts";
export { type ClockContent, writeRinexClock } from "./rinex/clock/write.ts";
export type { MeteorologicalFile } from "./rinex/meteorological.ts";
export type {
  BroadcastEarthOrientation,
  CivilEphemeris,
  IonosphereRecord,
  NavigationContent,
  NavigationFile,
  TimeOffsetRecord,
} from "./rinex/navigation/file.ts";
export { type NavigationVersion, writeRinexNavigation } from "./rinex/navigation/write.ts";
export type {
  ObservationContent,
  ObservationEvent,
  ObservationFile,
} from "./rinex/observation/file.ts";
export { type ObservationVersion, writeRinexObservations } from "./rinex/observation/write.ts";
export type { SinexEstimate } from "./sinex/estimates.ts";
export type { MetadataFile, SatelliteVehicle } from "./sinex/metadata.ts";
export type { SinexFile } from "./sinex/read.ts";
export { almanacsOf, ephemeridesOf, glonassAlmanacsOf, metadataOf, orbitsFrom } from "./sources.ts";
export type { Sp3File, Sp3Header } from "./sp3/file.ts";
export { type Sp3Content, type Sp3Version, writeSp3 } from "./sp3/write.ts";
export * from "./svoevp/mod.ts";
export { fileColumns, fileParts } from "./tabulate.ts";
