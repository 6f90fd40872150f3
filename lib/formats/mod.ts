/** Bytes to records and back. Nothing here touches the disk. @module */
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
