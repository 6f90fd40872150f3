import { UsageError } from "../errors/mod.ts";
import type { Random } from "../math/mod.ts";
import { SECONDS_PER_DAY, type Time } from "../time/mod.ts";

/** A clock's instability, as the two parts of its Allan deviation. */
export interface ClockNoise {
  /** White frequency noise, at 1 s. It falls as 1/√τ. */
  white: number;
  /** Random-walk frequency noise, at one day. It grows as √τ. */
  randomWalk: number;
}

/** Round figures for each kind of oscillator. */
export const CLOCK_NOISE: Readonly<
  Record<"quartz" | "caesium" | "rubidium" | "maser", ClockNoise>
> = {
  quartz: { white: 1e-10, randomWalk: 1e-9 },
  caesium: { white: 2e-11, randomWalk: 1e-14 },
  rubidium: { white: 4e-12, randomWalk: 1e-14 },
  maser: { white: 1e-12, randomWalk: 3e-15 },
};

export interface ClockSpec {
  from: Time;
  /** How long the clock runs, s. */
  seconds: number;
  /** Seconds between its draws of noise. */
  step: number;
  noise: ClockNoise;
  /** Its error (s) and rate (s/s) at the start. Default: 0. */
  offset?: number;
  rate?: number;
}

/** A clock that follows the two-state noise model (Zucca and Tavella, 2005), linear between draws. */
export class SimulatedClock {
  /** The clock's error (s) at each step from its start. */
  readonly offsets: Float64Array;
  readonly #from: Time;
  readonly #step: number;

  constructor({ from, seconds, step, noise, offset = 0, rate = 0 }: ClockSpec, random: Random) {
    if (!(step > 0 && seconds >= step && seconds / step < 1e8)) {
      throw new UsageError(`A clock cannot run for ${seconds} s in steps of ${step} s.`);
    }
    // The Allan variance is q1/τ + q2·τ/3.
    const q1 = noise.white ** 2, q2 = 3 * noise.randomWalk ** 2 / SECONDS_PER_DAY;
    const rateSigma = Math.sqrt(q2 * step), ownSigma = Math.sqrt(q1 * step + q2 * step ** 3 / 12);
    this.offsets = new Float64Array(Math.ceil(seconds / step) + 1);
    this.offsets[0] = offset;
    for (let k = 1; k < this.offsets.length; k++) {
      const change = random.normal(0, rateSigma);
      this.offsets[k] = this.offsets[k - 1] + (rate + change / 2) * step +
        random.normal(0, ownSigma);
      rate += change;
    }
    this.#from = from;
    this.#step = step;
  }

  /** The clock's error (s) and its rate (s/s). */
  at(time: Time): { offset: number; rate: number } {
    const place = time.since(this.#from) / this.#step, last = this.offsets.length - 1;
    if (!(place >= 0 && place <= last)) {
      throw new UsageError(`${time} is outside the run of this simulated clock.`);
    }
    const k = Math.min(Math.floor(place), last - 1), gain = this.offsets[k + 1] - this.offsets[k];
    return { offset: this.offsets[k] + gain * (place - k), rate: gain / this.#step };
  }
}
