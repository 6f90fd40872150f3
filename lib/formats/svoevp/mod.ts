/** The files of SVOEVP, GLONASS's service of precise orbits and clocks. @module */
export type { BulletinEvent, BulletinFile, BulletinSatellite } from "./bulletin.ts";
export type { CalibrationFile } from "./calibration.ts";
export type { StationListFile } from "./coordinates.ts";
export type { FrameReportFile } from "./frame_report.ts";
export type { AdaptiveDay, PmiFile } from "./pmi.ts";
export type { TrajectoryFile } from "./trajectory.ts";
export type { TroposphereFile, TroposphereSeries } from "./troposphere.ts";
