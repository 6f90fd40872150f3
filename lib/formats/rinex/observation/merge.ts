import { sortSats } from "../../../gnss/mod.ts";
import { joinTracks } from "../../../observables/joining.ts";
import { Grid } from "../../../time/mod.ts";
import type { ObservationFile } from "./file.ts";
import { reorderEpochs } from "./reorder.ts";

const setupOf = ({ station, receiverClockApplied }: ObservationFile) =>
  `${station.marker.toUpperCase()} ${station.antenna} ${station.antennaOffset} ${receiverClockApplied}`;

/** Files of one station and antenna, which share no satellite or at most the epoch where they meet. */
export function canMergeObservations(a: ObservationFile, b: ObservationFile): boolean {
  const overlap = b.epochs.at(0).since(a.epochs.at(-1)) < 0 &&
    a.epochs.at(0).since(b.epochs.at(-1)) < 0;
  // Without a marker's name, only the position tells two stations apart.
  const [here, there] = [a, b].map(({ station }) => station.approximatePosition ?? [0, 0, 0]);
  const isNear = a.station.marker !== "" || here.every((x, k) => Math.abs(x - there[k]) < 100);
  return setupOf(a) === setupOf(b) && isNear &&
    !(overlap && a.sats.some((sat) => b.tracks.has(sat)));
}

/** The records and codes of all the files. */
export function mergeObservations(files: ObservationFile[]): Partial<ObservationFile> {
  let count = 0;
  const firsts = files.map(({ epochs }) => (count += epochs.length) - epochs.length);
  const sats = sortSats(files.flatMap(({ sats }) => sats)), codes = new Map<string, string[]>();
  for (const [system, own] of files.flatMap((file) => [...file.codes])) {
    codes.set(system, [...new Set([...codes.get(system) ?? [], ...own])]);
  }
  const body = {
    sats,
    epochs: Grid.of(files.flatMap(({ epochs }) => [...epochs])),
    tracks: new Map(sats.map((sat) => [sat, joinTracks(sat, files, (k, own) => firsts[k] + own)])),
    powerFailure: Uint8Array.from(files.flatMap(({ powerFailure }) => [...powerFailure])),
    receiverClock: Float64Array.from(files.flatMap(({ receiverClock }) => [...receiverClock])),
    events: files.flatMap(({ events }, k) =>
      events.map((event) => ({ ...event, position: event.position + firsts[k] }))
    ),
  };
  const inOrder = body.epochs.offsets.every((offset, k, all) => k === 0 || offset > all[k - 1]);
  return { codes, ...inOrder ? body : reorderEpochs(body, new Set()) };
}
