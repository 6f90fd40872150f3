import { checkOptions, fileList, type OneOrMany, refuse } from "../../errors/arguments.ts";
import { DataError } from "../../errors/mod.ts";
import { SatelliteMetadata } from "../../gnss/mod.ts";
import type { Observations } from "../../observables/observations.ts";
import { BroadcastOrbits, type OrbitSource } from "../../orbit/mod.ts";
import type { RangeCorrections } from "../model/corrections.ts";
import { chooseCode } from "../model/signals.ts";
import { chooseAntennas, chooseBiases, chooseIonosphere, chooseTides } from "./corrections.ts";
import { filesOf, type InputReport, listNames, type PositioningFile } from "./files.ts";
import { chooseObservations } from "./observations.ts";
import { choosePrecise } from "./precise.ts";

/** What a solver needs, which it takes whole: `precisePointPositions(inputs, options)`. */
export interface PositioningInputs extends InputReport {
  readonly observations: Observations;
  readonly orbits: OrbitSource;
  readonly corrections: RangeCorrections;
}

/** Which station and orbits `sppInputs` and `pppInputs` pick. */
export interface InputChoice {
  /** The start of a marker's name. Default: the station with the most epochs. */
  station?: string;
  /** SPP only. Default: broadcast orbits if there are any. */
  orbits?: "broadcast" | "precise";
}

function broadcastOf(
  files: readonly PositioningFile[],
  { tracks }: Observations,
): BroadcastOrbits | undefined {
  const records = filesOf(files, "rinex-nav").flatMap((file) => file.records);
  // I/NAV records are preferred, whose own health is that of E1 and E5b alone.
  const onE5a = [...tracks.values()].some((track) =>
    track.sat[0] === "E" && chooseCode(track, "C", 5)
  );
  const bands = onE5a ? { E: [5] } : {};
  return records.length > 0 ? new BroadcastOrbits(records, { bands }) : undefined;
}

function chooseMetadata(
  files: readonly PositioningFile[],
  broadcast: BroadcastOrbits | undefined,
  { used }: InputReport,
): SatelliteMetadata {
  const sets = filesOf(files, "sinex-metadata");
  if (sets.length > 0) used["satellite metadata"] = listNames(sets);
  return new SatelliteMetadata(sets, broadcast?.records);
}

/**
 * Picks what single point positioning needs from files of any formats, in any order.
 *
 * The result lists what served each role, and what was left out.
 *
 * - Observations are one station's files, joined. Files under one name that cannot be of one
 *   receiver are refused. A phone's or a u-blox log serves where there is no RINEX file.
 * - Precise products are those of the series with the densest clocks, among those that cover the
 *   observations. A clock file belongs to orbits of the same name or clock values, or else of the
 *   same agency.
 * - Antennas come from ANTEX or SINEX, of the orbits' frame if possible. Open-ended satellite
 *   entries over three years old are ignored.
 * - The ionosphere of single codes comes from IONEX maps, or else from GPS's Klobuchar coefficients
 *   for all constellations.
 * - Code biases up to 120 days old serve for GPS's civil codes, and for bands that no broadcast
 *   delay covers.
 * - Satellite metadata tells whose antenna a number has, BeiDou's generations and GLONASS's
 *   channels.
 *
 * @example
 * ```ts
 * const { observations, orbits, corrections } = sppInputs([
 *   load("data/sample/synthetic-observations-syn1-2025-04-07.rnx.gz"),
 *   load("data/sample/synthetic-navigation-2025-04-07.rnx.gz"),
 * ]);
 * console.log(singlePointPositions(observations, orbits, corrections).positions.length); // 480
 * ```
 */
export function sppInputs(
  given: OneOrMany<PositioningFile>,
  choice: InputChoice = {},
): PositioningInputs {
  checkOptions("sppInputs", choice, "station orbits");
  const files = fileList(given), { station, orbits: kind } = choice;
  if (kind && kind !== "broadcast" && kind !== "precise") refuse('"broadcast" or "precise"', kind);
  const report: InputReport = { used: {}, warnings: [] };
  const observations = chooseObservations(files, station, report),
    broadcast = broadcastOf(files, observations);
  const wantsPrecise = kind ? kind === "precise" : !broadcast && filesOf(files, "sp3").length > 0;
  // What is said of sparse clocks concerns PPP alone.
  const precise = wantsPrecise
    ? choosePrecise(files, observations.epochs, { ...report, warnings: [] })
    : undefined;
  const orbits = precise?.orbits ?? broadcast;
  if (!orbits) {
    throw new DataError(
      `Orbits are needed. Give a navigation file for ${observations.epochs.at(0).date()}.`,
    );
  }
  if (!precise) report.used.orbits = listNames(filesOf(files, "rinex-nav"));
  const ionosphere = chooseIonosphere(files, observations, report);
  if (ionosphere) report.used["single-frequency ionosphere"] = ionosphere.name;
  const metadata = chooseMetadata(files, broadcast, report);
  const corrections = {
    ionosphere,
    broadcast,
    metadata,
    ...chooseAntennas(files, observations, precise?.frame, metadata, report),
    ...chooseBiases(files, observations, report),
  };
  return { observations, orbits, corrections, ...report };
}

/**
 * Picks what precise point positioning needs from files of any formats, in any order.
 *
 * The rules are those of `sppInputs`. It also takes ocean loading, and Earth orientation for the
 * pole tide.
 */
export function pppInputs(
  given: OneOrMany<PositioningFile>,
  choice: Pick<InputChoice, "station"> = {},
): PositioningInputs {
  checkOptions("pppInputs", choice, "station orbits");
  const files = fileList(given), { station } = choice;
  const report: InputReport = { used: {}, warnings: [] };
  const observations = chooseObservations(files, station, report);
  const { orbits, frame } = choosePrecise(files, observations.epochs, report);
  const broadcast = broadcastOf(files, observations),
    metadata = chooseMetadata(files, broadcast, report);
  const corrections = {
    broadcast,
    metadata,
    ...chooseAntennas(files, observations, frame, metadata, report),
    ...chooseBiases(files, observations, report),
    ...chooseTides(files, observations, report),
  };
  return { observations, orbits, corrections, ...report };
}
