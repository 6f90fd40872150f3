import { DataError } from "../../errors/mod.ts";
import { sortSats } from "../../gnss/mod.ts";
import { stationCode } from "../../frames/stations.ts";
import type { Observations, SatelliteTrack } from "../../observables/observations.ts";
import { Grid } from "../../time/mod.ts";
import { filesOf, type InputReport, listNames, type PositioningFile } from "./files.ts";

/** A stretch of one file's epochs, and where it lies in the joined ones. */
interface Piece {
  file: Observations;
  first: number;
  /** What to add to an index of the file's epochs. */
  shift: number;
}

function joinTrack(sat: string, pieces: readonly Piece[]): SatelliteTrack {
  const parts = pieces.flatMap(({ file, first, shift }) => {
    const track = file.tracks.get(sat), from = track?.epoch.findIndex((k) => k >= first) ?? -1;
    return from < 0 ? [] : { track: track!, from, shift };
  });
  const epoch = Uint32Array.from(
    parts.flatMap(({ track, from, shift }) =>
      Array.from(track.epoch.subarray(from), (k) => k + shift)
    ),
  );
  function join<Column extends Float64Array | Uint8Array>(
    columnsOf: (track: SatelliteTrack) => Readonly<Record<string, Column>>,
    empty: () => Column,
  ): Record<string, Column> {
    const joined: Record<string, Column> = {};
    let row = 0;
    for (const { track, from } of parts) {
      for (const [code, column] of Object.entries(columnsOf(track))) {
        (joined[code] ??= empty()).set(column.subarray(from), row);
      }
      row += track.epoch.length - from;
    }
    return joined;
  }
  return {
    sat,
    epoch,
    values: join(({ values }) => values, () => new Float64Array(epoch.length).fill(NaN)),
    lossOfLock: join(({ lossOfLock }) => lossOfLock, () => new Uint8Array(epoch.length)),
    strength: join(({ strength }) => strength, () => new Uint8Array(epoch.length)),
  };
}

/** One station's files as one. Each adds only the epochs after those of the files that start earlier. */
function joinFiles(files: readonly Observations[]): Observations {
  const sorted = files.toSorted((a, b) =>
    a.epochs.at(0).since(b.epochs.at(0)) || b.epochs.length - a.epochs.length
  );
  const { origin } = sorted[0].epochs, offsets: number[] = [], failures: number[] = [];
  const pieces = sorted.flatMap((file): Piece[] => {
    const lead = file.epochs.origin.since(origin), last = offsets.at(-1) ?? -Infinity;
    const first = file.epochs.offsets.findIndex((offset) => lead + offset > last + 1e-6);
    if (first < 0) return [];
    const shift = offsets.length - first;
    for (let k = first; k < file.epochs.length; k++) {
      offsets.push(lead + file.epochs.offsets[k]);
      failures.push(file.powerFailure[k]);
    }
    return [{ file, first, shift }];
  });
  if (pieces.length === 1) return pieces[0].file;
  const setups = pieces.map(({ file: { station } }) =>
    `${station.antenna} at ${station.antennaOffset}`
  );
  if (new Set(setups).size > 1) {
    throw new DataError(
      `The antenna or its offset differs between the observation files (${
        [...new Set(setups)].join("; ")
      }). Process them one at a time.`,
    );
  }
  const sats = sortSats(pieces.flatMap(({ file }) => file.sats));
  return {
    station: sorted[0].station,
    epochs: new Grid(origin, Float64Array.from(offsets)),
    sats,
    tracks: new Map(sats.map((sat) => [sat, joinTrack(sat, pieces)])),
    glonassChannels: new Map(pieces.flatMap(({ file }) => [...file.glonassChannels])),
    powerFailure: Uint8Array.from(failures),
  };
}

/** The observations of the station named, or else of the one with the most epochs. */
export function chooseObservations(
  files: readonly PositioningFile[],
  station: string | undefined,
  { used, warnings }: InputReport,
): Observations {
  const all = filesOf(files, "rinex-obs"), filled = all.filter(({ epochs }) => epochs.length > 0);
  if (all.length === 0) throw new DataError("There is no RINEX observation file among the files.");
  if (filled.length === 0) throw new DataError(`There are no epochs in ${listNames(all)}.`);
  const byMarker = Map.groupBy(filled, (file) => file.station.marker.toUpperCase());
  const markers = [...byMarker.keys()], wanted = station?.toUpperCase() ?? "";
  const size = (marker: string) =>
    byMarker.get(marker)!.reduce((sum, { epochs }) => sum + epochs.length, 0);
  const [marker] = station && byMarker.has(wanted) ? [wanted] : markers
    .filter((name) => name.startsWith(wanted) || name === stationCode(wanted))
    .sort((a, b) => size(b) - size(a));
  if (marker === undefined) {
    throw new DataError(
      `No file observes at "${station}". The stations are ${markers.join(", ")}.`,
    );
  }
  if (!station && markers.length > 1) {
    warnings.push(
      `There are several stations (${markers.join(", ")}). This is the solution of ${marker}, ` +
        "which has the most epochs; name a station to get another.",
    );
  }
  const own = byMarker.get(marker)!;
  used.observations = `${listNames(own)} (${marker || "no marker name"})`;
  return joinFiles(own);
}
