import { UsageError } from "../errors/mod.ts";
import { checkObservations } from "./checks.ts";
import type { Observations, SatelliteTrack } from "./observations.ts";

/** A time tag this close (s) before a multiple of the step counts as on it. */
const TAG_JITTER = 0.005;

/**
 * The first epoch of every `step` seconds of GPS time. A loss of lock or of power at an epoch that
 * is dropped moves to the next one kept, so that no reported slip is hidden.
 */
export function thinObservations(given: Observations, step: number): Observations {
  const observations = checkObservations(given);
  if (!(step > 0 && step < Infinity)) {
    throw new UsageError(`The step must be a positive number of seconds, not ${step}.`);
  }
  const { origin, offsets } = observations.epochs;
  const lead = origin.since(origin.startOfDay()) + TAG_JITTER;
  const slot = (k: number) => Math.floor((lead + offsets[k]) / step);
  const kept = [...offsets.keys()].filter((k) => k === 0 || slot(k) > slot(k - 1));
  const newIndex = new Map(kept.map((old, k) => [old, k]));
  const tracks = [...observations.tracks.values()].map((track) => thinTrack(track, newIndex))
    .filter(({ epoch }) => epoch.length > 0);
  const bySat = new Map(tracks.map((track) => [track.sat, track]));
  return {
    station: observations.station,
    epochs: observations.epochs.filter((_, k) => newIndex.has(k)),
    sats: observations.sats.filter((sat) => bySat.has(sat)),
    tracks: bySat,
    glonassChannels: observations.glonassChannels,
    powerFailure: carryFlags(observations.powerFailure, kept),
  };
}

function thinTrack(track: SatelliteTrack, newIndex: ReadonlyMap<number, number>): SatelliteTrack {
  const rows = [...track.epoch.keys()].filter((row) => newIndex.has(track.epoch[row]));
  const each = <Column>(
    columns: Readonly<Record<string, Column>>,
    thin: (column: Column, code: string) => Column,
  ) => Object.fromEntries(Object.entries(columns).map(([code, all]) => [code, thin(all, code)]));
  return {
    sat: track.sat,
    epoch: Uint32Array.from(rows, (row) => newIndex.get(track.epoch[row])!),
    values: each(track.values, (all) => Float64Array.from(rows, (row) => all[row])),
    lossOfLock: each(track.lossOfLock, (all, code) => carryFlags(all, rows, track.values[code])),
    strength: each(track.strength, (all) => Uint8Array.from(rows, (row) => all[row])),
  };
}

/** The flags of the rows kept. Each takes the lowest bit of all rows since the last with a value. */
function carryFlags(flags: Uint8Array, rows: readonly number[], values?: Float64Array): Uint8Array {
  let next = 0, pending = 0;
  return Uint8Array.from(rows, (row) => {
    while (next <= row) pending |= flags[next++] & 1;
    const flag = flags[row] | pending;
    if (!Number.isNaN(values?.[row])) pending = 0;
    return flag;
  });
}
