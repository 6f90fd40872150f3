import type { SatelliteTrack } from "../../../observables/observations.ts";
import { Grid } from "../../../time/mod.ts";
import type { ObservationBody } from "./file.ts";

function pick<Column extends Float64Array | Uint8Array>(column: Column, rows: number[]): Column {
  return column.slice(0, rows.length).map((_, k) => column[rows[k]]) as Column;
}

function pickAll<Column extends Float64Array | Uint8Array>(
  columns: Readonly<Record<string, Column>>,
  rows: number[],
): Record<string, Column> {
  return Object.fromEntries(
    Object.entries(columns).map(([code, column]) => [code, pick(column, rows)]),
  );
}

/** Sorts the epochs, merges those with one time, and leaves out the `discarded` ones. */
export function reorderEpochs(body: ObservationBody, discarded: Set<number>): ObservationBody {
  const { offsets } = body.epochs, kept: number[] = [];
  const newIndex = new Int32Array(offsets.length).fill(-1);
  const order = [...offsets.keys()].filter((k) => !discarded.has(k));
  for (const k of order.sort((a, b) => offsets[a] - offsets[b])) {
    if (offsets[k] !== offsets[kept.at(-1) ?? -1]) kept.push(k);
    newIndex[k] = kept.length - 1;
  }
  const tracks = new Map<string, SatelliteTrack>();
  for (const [sat, track] of body.tracks) {
    const epochOf = (row: number) => newIndex[track.epoch[row]];
    const rows = [...track.epoch.keys()].filter((row) => epochOf(row) >= 0)
      .sort((a, b) => epochOf(a) - epochOf(b))
      .filter((row, k, all) => k === 0 || epochOf(row) !== epochOf(all[k - 1]));
    if (rows.length === 0) continue;
    tracks.set(sat, {
      sat,
      epoch: Uint32Array.from(rows, epochOf),
      values: pickAll(track.values, rows),
      lossOfLock: pickAll(track.lossOfLock, rows),
      strength: pickAll(track.strength, rows),
    });
  }
  const positionAfter = (count: number) => {
    while (count > 0 && newIndex[count - 1] < 0) count--;
    return count > 0 ? newIndex[count - 1] + 1 : 0;
  };
  return {
    epochs: Grid.of(kept.map((k) => body.epochs.at(k))),
    sats: [...tracks.keys()],
    tracks,
    powerFailure: pick(body.powerFailure, kept),
    receiverClock: pick(body.receiverClock, kept),
    events: body.events.map((event) => ({ ...event, position: positionAfter(event.position) })),
  };
}
