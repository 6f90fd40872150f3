import { DataError } from "../../errors/mod.ts";
import { sortSats } from "../../gnss/mod.ts";
import { distance, floorIndex } from "../../math/mod.ts";
import { joinTracks } from "../../observables/joining.ts";
import type { Observations, SatelliteTrack } from "../../observables/observations.ts";
import { Grid } from "../../time/mod.ts";
import { type InputFile, listNames } from "./files.ts";

type File = InputFile<"rinex-obs">;

/** Time tags closer than this are the same epoch, s. */
const SAME_EPOCH = 1e-6;
/** Two copies of one receiver's pseudorange differ by no more than their converters' habits, m. */
const SAME_RANGE = 1;
/** Headers that place one receiver at one time differ by less than this (m), plus its travel (m/s). */
const SAME_PLACE = 1000, FASTEST = 300;

function twoReceivers(files: File[], evidence: string): DataError {
  return new DataError(
    `${listNames(files)}: these have one marker name ("${files[0].station.marker}"), but cannot ` +
      `be of one receiver, as ${evidence}. Process them one at a time.`,
  );
}

function requireOneSetup(files: readonly File[]): void {
  const setups = new Set(
    files.map(({ station }) => `${station.antenna} at ${station.antennaOffset}`),
  );
  if (setups.size > 1) {
    throw new DataError(
      `The antenna or its offset differs between the observation files (${
        [...setups].join("; ")
      }). Process them one at a time.`,
    );
  }
  const placed = files.filter(({ station }) => station.approximatePosition?.some(Boolean));
  placed.slice(1).forEach((file, k) => {
    const before = placed[k], elapsed = file.epochs.at(0).since(before.epochs.at(0));
    const apart = distance(file.station.approximatePosition!, before.station.approximatePosition!);
    if (apart <= SAME_PLACE + FASTEST * elapsed) return;
    throw twoReceivers(
      [before, file],
      `their headers put them ${Math.round(apart / 1000)} km apart`,
    );
  });
}

/** @param places For each file, the index among the joined epochs of each of its own. */
function joinTrack(sat: string, files: readonly File[], places: Uint32Array[]): SatelliteTrack {
  return joinTracks(sat, files, (k, own) => places[k][own], (code, change, k, own) => {
    if (!"CP".includes(code[0]) || Math.abs(change) <= SAME_RANGE) return;
    throw twoReceivers(
      [files.find(({ tracks }) => tracks.has(sat))!, files[k]],
      `they differ on ${code} of ${sat} at ${files[k].epochs.at(own)}`,
    );
  });
}

/**
 * One receiver's files as one, whether they follow one another, overlap, or hold different
 * constellations or types. A value that several give is taken from the one that starts first.
 */
export function joinObservations(files: readonly File[]): Observations {
  if (files.length === 1) return files[0];
  const sorted = files.toSorted((a, b) =>
    a.epochs.at(0).since(b.epochs.at(0)) || b.epochs.length - a.epochs.length
  );
  requireOneSetup(sorted);
  const { origin } = sorted[0].epochs;
  const times = sorted.map(({ epochs }) => {
    const lead = epochs.origin.since(origin);
    return epochs.offsets.map((offset) => lead + offset);
  });
  const offsets = Float64Array.from(times.flatMap((own) => [...own])).sort()
    .filter((time, k, all) => k === 0 || time - all[k - 1] > SAME_EPOCH);
  const places = times.map((own) => Uint32Array.from(own, (time) => floorIndex(offsets, time)));
  const powerFailure = new Uint8Array(offsets.length);
  sorted.forEach((file, k) =>
    file.powerFailure.forEach((failed, own) => powerFailure[places[k][own]] |= failed)
  );
  const sats = sortSats(sorted.flatMap((file) => file.sats));
  return {
    station: sorted[0].station,
    epochs: new Grid(origin, offsets),
    sats,
    tracks: new Map(sats.map((sat) => [sat, joinTrack(sat, sorted, places)])),
    glonassChannels: new Map(sorted.flatMap((file) => [...file.glonassChannels])),
    powerFailure,
  };
}
