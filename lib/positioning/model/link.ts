import { carrierFrequency, EARTH_GM, EARTH_RATE, SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import type { PhaseCentre } from "../../models/antennas/phase_centre.ts";
import type { SatelliteTrack } from "../../observables/observations.ts";
import type { States } from "../../orbit/mod.ts";
import type { Signal } from "./signals.ts";
import { fadeOf } from "./strength.ts";

const L1 = carrierFrequency("G", 1);

/** A vector that is overwritten in place. */
export type Scratch3 = [number, number, number];

export const scratch3 = (): Scratch3 => [NaN, NaN, NaN];

/** What a satellite's hardware adds to one code, against the clock that is in use. */
export interface CodeDelay {
  /** As far as it is known, m. */
  readonly metres: number;
  /** The spread among satellites of what is not known, m. */
  readonly sigma: number;
  /** What a file could still supply: the whole `delay`, or a civil GPS code's `bias` against P(Y). */
  readonly lacks?: "delay" | "bias";
}

/** One measurement of one satellite through a file. Columns have the rows of its track. */
export class Link {
  readonly sat: string;
  /** The combined pseudorange, m; NaN where a part is missing. */
  readonly code: Float64Array;
  /** What the satellite's hardware adds to `code`, m. */
  readonly groupDelay: Float64Array;
  /** The standard deviation of the orbit and clock along the line of sight, m. */
  readonly orbitSigma: Float64Array;
  /** The ionosphere's delay of `code`, as a multiple of its delay on GPS L1. */
  readonly ionosphereFactor: number;
  /** The noise of the combination, as a multiple of one measurement's. */
  readonly noiseFactor: number;
  /** The same for `code` at each row, which is less once it has been levelled. */
  readonly codeNoise: Float64Array;
  /** What is known of each code's delay in the satellite. */
  delays: readonly CodeDelay[] = [];
  /** The satellite's constellation letter, but `C2` for BeiDou-2. */
  family: string;
  /** The bands that the satellite's precise clock refers to. */
  clockBands: readonly number[] = [];
  /** The variance of what `groupDelay` lacks, m². */
  delayVariance = 0;
  /** Calibrations for each part of the signal, where there are any. */
  satelliteAntenna?: readonly PhaseCentre[];
  receiverAntenna?: readonly PhaseCentre[];
  /** The index of the receiver clock that it shares with similar signals. */
  clockGroup = 0;

  /** The row of the current epoch. */
  row = 0;
  /** The satellite when it sent the current row's signal; set by `locate`. */
  readonly position: Scratch3 = scratch3();
  readonly velocity: Scratch3 = scratch3();
  clock = NaN;
  /** Cycles, continuous from one epoch to the next. */
  windUp = 0;

  /** @param states The satellite at the time tag of each row. */
  constructor(readonly track: SatelliteTrack, readonly signal: Signal, readonly states: States) {
    const rows = track.epoch.length;
    this.sat = track.sat;
    this.family = track.sat[0];
    this.code = new Float64Array(rows);
    this.groupDelay = new Float64Array(rows);
    this.orbitSigma = new Float64Array(rows);
    for (const { code, factor } of signal) {
      const values = track.values[code];
      // Some writers put a zero where they mean a blank.
      for (let row = 0; row < rows; row++) this.code[row] += factor * (values[row] || NaN);
    }
    this.ionosphereFactor = signal.length > 1 ? 0 : (L1 / signal[0].frequency) ** 2;
    this.noiseFactor = Math.hypot(...signal.map(({ factor }) => factor));
    this.codeNoise = new Float64Array(rows).fill(this.noiseFactor);
  }

  /** Whether it is the pair of bands that the precise clock refers to. */
  get matchesClock(): boolean {
    return this.signal.map(({ band }) => band).join() === this.clockBands.join();
  }

  /** What a bias file could still tell of its codes; see `CodeDelay`. */
  get lacks(): CodeDelay["lacks"] {
    const kinds = this.delays.map(({ lacks }) => lacks);
    return kinds.includes("delay") ? "delay" : kinds.find(Boolean);
  }

  /** How weak the current row's signal is; see `fadeOf`. */
  get fade(): number {
    return fadeOf(this.track, this.signal, this.row);
  }

  /** Moves on to an epoch, never back. False if the link has no range there. */
  seek(epoch: number): boolean {
    const epochs = this.track.epoch;
    while (this.row < epochs.length - 1 && epochs[this.row] < epoch) this.row++;
    return epochs[this.row] === epoch && !Number.isNaN(this.code[this.row]);
  }

  /**
   * Steps the satellite back from the time tag to the emission, which the pseudorange dates whatever
   * the receiver's clock error. A second-order step is within 0.1 mm for up to a second.
   * False without an orbit or a clock.
   * @param excess What the pseudorange holds that does not date the emission, m.
   */
  locate(excess = 0): boolean {
    const { row, position, velocity } = this, columns = this.states.columns;
    const x = columns.x[row], y = columns.y[row], z = columns.z[row];
    const vx = columns.vx[row], vy = columns.vy[row], vz = columns.vz[row];
    const step = (excess - this.code[row]) / SPEED_OF_LIGHT - columns.clock[row];
    const squared = x * x + y * y + z * z, pull = -EARTH_GM / (squared * Math.sqrt(squared));
    const ax = (pull + EARTH_RATE * EARTH_RATE) * x + 2 * EARTH_RATE * vy;
    const ay = (pull + EARTH_RATE * EARTH_RATE) * y - 2 * EARTH_RATE * vx, az = pull * z;
    position[0] = x + step * (vx + step * ax / 2);
    position[1] = y + step * (vy + step * ay / 2);
    position[2] = z + step * (vz + step * az / 2);
    velocity[0] = vx + step * ax;
    velocity[1] = vy + step * ay;
    velocity[2] = vz + step * az;
    this.clock = columns.clock[row] + step * (columns.drift[row] || 0);
    return Number.isFinite(position[0]);
  }
}
