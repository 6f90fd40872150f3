import { floorIndex } from "../math/mod.ts";
import type { Observations, SatelliteTrack } from "./observations.ts";

/**
 * One satellite's tracks in several files as one. A value that several give is the first one's.
 * @param placeOf The index among the joined epochs of one of a file's own.
 * @param onRepeat Hears of each later value, by the indices of its file and of its epoch there.
 */
export function joinTracks(
  sat: string,
  files: readonly Observations[],
  placeOf: (file: number, epoch: number) => number,
  onRepeat?: (code: string, change: number, file: number, epoch: number) => void,
): SatelliteTrack {
  const parts = files.flatMap(({ tracks }, file) => {
    const track = tracks.get(sat);
    return track ? { file, track, epochs: track.epoch.map((own) => placeOf(file, own)) } : [];
  });
  const epoch = Uint32Array.from(new Set(parts.flatMap(({ epochs }) => [...epochs]))).sort();
  const values: Record<string, Float64Array> = {};
  const lossOfLock: Record<string, Uint8Array> = {}, strength: Record<string, Uint8Array> = {};
  for (const { file, track, epochs } of parts) {
    const rows = epochs.map((index) => floorIndex(epoch, index));
    for (const [code, column] of Object.entries(track.values)) {
      const joined = values[code] ??= new Float64Array(epoch.length).fill(NaN);
      const flags = [[track.lossOfLock, lossOfLock], [track.strength, strength]]
        .filter(([own]) => own[code])
        .map(([own, all]) => [own[code], all[code] ??= new Uint8Array(epoch.length)]);
      rows.forEach((row, k) => {
        if (!joined[row]) {
          joined[row] = column[k];
          for (const [own, all] of flags) all[row] = own[k];
        } else if (column[k]) onRepeat?.(code, column[k] - joined[row], file, track.epoch[k]);
      });
    }
  }
  return { sat, epoch, values, lossOfLock, strength };
}
