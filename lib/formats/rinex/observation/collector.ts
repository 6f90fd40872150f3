import { isSystem, satId, sortSats } from "../../../gnss/mod.ts";
import type { SatelliteTrack, Station } from "../../../observables/observations.ts";
import { Grid, type Time, type TimeScale } from "../../../time/mod.ts";
import { takeLabel } from "../labels.ts";
import { DamagedRecord, type Lines } from "../../text/lines.ts";
import type { ObservationBody, ObservationEvent } from "./file.ts";
import type { ObservationHeader } from "./header.ts";
import { reorderEpochs } from "./reorder.ts";
import { TrackBuilder } from "./track_builder.ts";

const SPACE = 32, ZERO = 48;

/** The value of a digit's byte, with a blank as 0; −1 for anything else. */
export function digitOf(byte: number): number {
  return byte === SPACE ? 0 : byte >= ZERO && byte <= ZERO + 9 ? byte - ZERO : -1;
}

/** Gathers the epochs, events and tracks that the plain and the compact reader find. */
export class Collector {
  /** The index of the current epoch. */
  epoch = -1;
  readonly #times: Time[] = [];
  readonly #clocks: number[] = [];
  readonly #powerFailures: number[] = [];
  readonly #events: ObservationEvent[] = [];
  readonly #discarded = new Set<number>();
  readonly #tracks = new Map<number, TrackBuilder>();
  #inOrder = true;
  /** As it was at the first epoch. */
  station?: Station;

  constructor(
    readonly lines: Lines,
    readonly header: ObservationHeader,
    readonly scale: TimeScale,
  ) {}

  addEpoch(time: Time, flag: number, clock: number): void {
    this.station ??= this.header.station;
    const step = this.epoch < 0 ? 1 : time.since(this.#times[this.epoch]);
    if (step <= 0) {
      this.#inOrder = false;
      this.lines.warn(
        `${time.iso(this.scale)} is not after the epoch before it; the epochs were sorted, ` +
          "and a satellite's first record at each was kept",
      );
    }
    this.epoch = this.#times.push(time) - 1;
    this.#powerFailures.push(flag);
    this.#clocks.push(clock);
  }

  /** Takes back the current epoch, with its rows. */
  discardEpoch(): void {
    this.#discarded.add(this.epoch);
  }

  /** The track of the satellite named by the three bytes at `at`. It has a layout. */
  track(bytes: Uint8Array, at: number): TrackBuilder {
    const key = bytes[at] << 16 | bytes[at + 1] << 8 | bytes[at + 2];
    const track = this.#tracks.get(key) ?? this.#newTrack(key, bytes.subarray(at, at + 3));
    if (track.layout) return track;
    throw new DamagedRecord(`the header lists no observation types for ${track.sat}`);
  }

  /** One satellite has several spellings: `G07`, `G 7`, ` 07` and `  7`. */
  #newTrack(key: number, name: Uint8Array): TrackBuilder {
    const { system, layouts } = this.header, tens = digitOf(name[1]), units = digitOf(name[2]);
    const implied = isSystem(system) ? system : "G";
    const letter = name[0] === SPACE ? implied : String.fromCharCode(name[0]);
    if (!isSystem(letter) || tens < 0 || units < 0 || name[2] === SPACE || tens + units === 0) {
      const text = String.fromCharCode(...name).replace(/[^ -~]/g, "?");
      throw new DamagedRecord(`"${text}" is not a satellite`);
    }
    const sat = satId(letter, 10 * tens + units);
    const track = this.#tracks.values().find((known) => known.sat === sat) ??
      new TrackBuilder(sat, layouts.get(letter));
    this.#tracks.set(key, track);
    return track;
  }

  /**
   * Reads the `count` lines after an event's record, and applies those that are header lines.
   * @param isEpochLine Whether the current line starts the next epoch, should the count be wrong.
   */
  addEvent(flag: number, time: Time | undefined, count: number, isEpochLine: () => boolean): void {
    const { lines, header } = this, texts: string[] = [], before = header.station;
    while (texts.length < count && lines.next()) {
      if (isEpochLine()) {
        lines.hold();
        break;
      }
      if (lines.length === 0 && flag !== 6) continue;
      texts.push(lines.text);
      if (flag !== 6) {
        lines.attempt("the header line", () => header.visit(lines, takeLabel(lines)));
      }
    }
    if (texts.length < count) lines.warn(`an event has ${texts.length} of its ${count} lines`);
    this.#events.push({ flag, time, position: this.epoch + 1, lines: texts });
    if (flag === 6 || count === 0) return;
    header.settle(lines);
    for (const track of this.#tracks.values()) track.layout = header.layouts.get(track.sat[0]);
    const { marker, antenna, antennaOffset } = header.station;
    const changed = marker !== before.marker || antenna !== before.antenna ||
      `${antennaOffset}` !== `${before.antennaOffset}`;
    if (changed && this.epoch >= 0) {
      lines.warn(
        "the marker or its antenna changes here, but the station stays that of the header",
      );
    }
  }

  finish(): ObservationBody {
    const built = new Map<string, SatelliteTrack>();
    for (const builder of new Set(this.#tracks.values())) {
      const track = builder.finish();
      if (track) built.set(track.sat, track);
    }
    const sats = sortSats(built.keys());
    const body = {
      epochs: Grid.of(this.#times),
      sats,
      tracks: new Map(sats.map((sat) => [sat, built.get(sat)!])),
      powerFailure: Uint8Array.from(this.#powerFailures),
      receiverClock: Float64Array.from(this.#clocks),
      events: this.#events,
    };
    return this.#inOrder && this.#discarded.size === 0
      ? body
      : reorderEpochs(body, this.#discarded);
  }
}
