// Turns a receiver's own measurements, one signal at a time, into the columns that RINEX gives.
import { sortSats } from "../../gnss/mod.ts";
import type { SatelliteTrack } from "../../observables/observations.ts";
import { Grid, type Time } from "../../time/mod.ts";
import type { Input } from "../format.ts";
import type { ObservationFile } from "../rinex/observation/file.ts";
import { reorderEpochs } from "../rinex/observation/reorder.ts";

/** RINEX's loss-of-lock bits. */
export const SLIP = 1, HALF_CYCLE = 2;

/** One signal at one epoch. What was not measured is NaN. */
export interface Measurement {
  sat: string;
  /** Band and attribute, such as `1C`. */
  signal: string;
  /** Pseudorange (m), phase (cycles), Doppler (Hz) and strength (dB-Hz). */
  C: number;
  L: number;
  D: number;
  S: number;
  lossOfLock: number;
  /** GLONASS's frequency channel. */
  channel?: number;
}

const KINDS = ["C", "L", "D", "S"] as const;

/** A satellite's rows so far. The arrays have holes where a signal was absent. */
interface Rows {
  epoch: number[];
  values: Map<string, number[]>;
  lossOfLock: Map<string, number[]>;
}

function column(columns: Map<string, number[]>, code: string): number[] {
  return columns.get(code) ?? columns.set(code, []).get(code)!;
}

function trackOf(sat: string, { epoch, values, lossOfLock }: Rows): SatelliteTrack {
  const byCode = <T>(make: (code: string) => T) =>
    Object.fromEntries(values.keys().map((code) => [code, make(code)]));
  return {
    sat,
    epoch: Uint32Array.from(epoch),
    values: byCode((code) => Float64Array.from(epoch, (_, row) => values.get(code)![row] ?? NaN)),
    lossOfLock: byCode((code) =>
      Uint8Array.from(epoch, (_, row) => lossOfLock.get(code)?.[row] ?? 0)
    ),
    strength: byCode(() => new Uint8Array(epoch.length)),
  };
}

export class Measurements {
  readonly #times: Time[] = [];
  readonly #clocks: number[] = [];
  readonly #rows = new Map<string, Rows>();
  readonly #channels = new Map<string, number>();
  #inOrder = true;

  /** @param clock The receiver's clock offset, s, if it states one. */
  add(time: Time, measurement: Measurement, clock = NaN): void {
    const { sat, signal, channel } = measurement;
    const kinds = KINDS.filter((kind) => Number.isFinite(measurement[kind]));
    if (kinds.length === 0) return;
    const step = this.#times.length > 0 ? time.since(this.#times.at(-1)!) : 1;
    this.#inOrder &&= step >= 0;
    if (step !== 0) this.#clocks[this.#times.push(time) - 1] = clock;
    const epoch = this.#times.length - 1;
    const rows: Rows = this.#rows.get(sat) ??
      { epoch: [], values: new Map(), lossOfLock: new Map() };
    this.#rows.set(sat, rows);
    if (rows.epoch.at(-1) !== epoch) rows.epoch.push(epoch);
    const row = rows.epoch.length - 1;
    for (const kind of kinds) column(rows.values, kind + signal)[row] ??= measurement[kind];
    if (kinds.includes("L")) {
      // A phase that comes back after an absence has a new ambiguity.
      const held = rows.epoch[row - 1] === epoch - 1 && row - 1 in rows.values.get(`L${signal}`)!;
      column(rows.lossOfLock, `L${signal}`)[row] ??= measurement.lossOfLock | (held ? 0 : SLIP);
    }
    if (channel !== undefined && sat[0] === "R") this.#channels.set(sat, channel);
  }

  finish({ name, warnings }: Input, receiver: string): ObservationFile {
    const sats = sortSats(this.#rows.keys()), codes = new Map<string, string[]>();
    for (const sat of sats) {
      const own = this.#rows.get(sat)!.values.keys();
      codes.set(sat[0], [...new Set([...codes.get(sat[0]) ?? [], ...own])]);
    }
    const body = {
      sats,
      epochs: Grid.of(this.#times),
      tracks: new Map(sats.map((sat) => [sat, trackOf(sat, this.#rows.get(sat)!)])),
      powerFailure: new Uint8Array(this.#times.length),
      receiverClock: Float64Array.from(this.#clocks),
      events: [],
    };
    if (!this.#inOrder) warnings.push(`${name}: its epochs were out of order, and were sorted.`);
    return {
      ...{ name, format: "rinex-obs", version: "", warnings, codes, timeSystem: "GPS" },
      station: { marker: "", receiver, antenna: "", antennaOffset: [0, 0, 0] },
      ...{ glonassChannels: this.#channels, receiverClockApplied: false, comments: [] },
      ...this.#inOrder ? body : reorderEpochs(body, new Set()),
    };
  }
}
