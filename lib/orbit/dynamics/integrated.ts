import { UsageError } from "../../errors/mod.ts";
import type { Motion } from "../../frames/mod.ts";
import { sortSats } from "../../gnss/mod.ts";
import { type Acceleration, DORMAND_PRINCE, RungeKutta } from "../../math/mod.ts";
import { SECONDS_PER_DAY, type Time } from "../../time/mod.ts";
import { ColumnSource } from "../source.ts";
import type { States } from "../states.ts";
import { ForceModel } from "./force_model.ts";
import type { RadiationPressure } from "./perturbations.ts";

/** An Earth-fixed state to integrate from. */
export interface InitialOrbit extends Motion {
  readonly sat: string;
  readonly time: Time;
  /** Without it, sunlight does not push this satellite. */
  readonly radiation?: RadiationPressure;
}

/** The options of `IntegratedOrbits`. */
export interface IntegrationOptions {
  /** Default: every perturbation, with the pole and UT1 − UTC at zero. */
  forces?: ForceModel;
  /** Seconds. The default of 150 costs a GNSS orbit about 1 cm in a day; low orbits need 15. */
  step?: number;
}

/** Further than this from the start is a slip of dates, and would take minutes and gigabytes. */
const LONGEST_ARC = 400 * SECONDS_PER_DAY;

/** One satellite's celestial states at whole steps after and before its start. */
interface Path {
  start: Time;
  equations: Acceleration;
  forward: Float64Array[];
  backward: Float64Array[];
}

/**
 * Orbits integrated numerically (Dormand–Prince), forward or backward. Their clocks are NaN.
 *
 * @example
 * ```ts
 * const file = load("data/sample/synthetic-orbits-2025-04-07.sp3.gz", "sp3");
 * const precise = new PreciseOrbits([file]);
 * const time = Time.parse("2025-04-07T03:00:00"), later = time.plus(3 * 3600);
 * const start = { sat: "G12", time, ...precise.at("G12", time)!, radiation: { direct: 1e-7 } };
 * // Real orbits also need `attitude: (time) => orientation.at(time) ?? {}`.
 * const orbit = new IntegratedOrbits([start], { forces: new ForceModel() });
 * console.log(distance(orbit.at("G12", later)!.position, precise.at("G12", later)!.position));
 * ```
 */
export class IntegratedOrbits extends ColumnSource {
  readonly sats: readonly string[];
  readonly #paths = new Map<string, Path>();
  readonly #integrator = new RungeKutta(DORMAND_PRINCE);
  readonly #forces: ForceModel;
  readonly #step: number;

  constructor(
    readonly starts: readonly InitialOrbit[],
    { forces = new ForceModel(), step = 150 }: IntegrationOptions = {},
  ) {
    super();
    if (!(step >= 1 && step < Infinity)) {
      throw new UsageError(`The integration step must be at least 1 s, not ${step}.`);
    }
    for (const start of starts) {
      const { position, velocity } = forces.rotation(start.time).toCelestial(start);
      const state = Float64Array.of(...position, ...velocity);
      if (this.#paths.has(start.sat) || !state.every(Number.isFinite)) {
        throw new UsageError(`${start.sat} needs exactly one finite state to start from.`);
      }
      const equations = forces.equations(start.time, start.radiation);
      this.#paths.set(start.sat, {
        start: start.time,
        equations,
        forward: [state],
        backward: [state],
      });
    }
    this.sats = sortSats(this.#paths.keys());
    this.#forces = forces;
    this.#step = step;
  }

  protected fill(sat: string, out: States, firstRow: number): void {
    const path = this.#paths.get(sat)!;
    for (let k = 0; k < out.epochs.length; k++) {
      const time = out.epochs.at(k), age = time.since(path.start);
      if (Math.abs(age) > LONGEST_ARC) {
        throw new UsageError(
          `${time.date()} is more than 400 days from ${sat}'s start on ${path.start.date()}.`,
        );
      }
      const y = this.#celestialState(path, age);
      const { position, velocity } = this.#forces.rotation(time)
        .toEarthFixed({ position: [y[0], y[1], y[2]], velocity: [y[3], y[4], y[5]] });
      out.set(firstRow + k, { position, velocity, clock: NaN, drift: NaN });
    }
  }

  #celestialState({ equations, forward, backward }: Path, age: number): Float64Array {
    const nodes = age < 0 ? backward : forward, h = age < 0 ? -this.#step : this.#step;
    const whole = Math.floor(age / h);
    const advance = (node: number, seconds: number) => {
      const state = nodes[node].slice();
      this.#integrator.step(equations, state, node * h, seconds);
      return state;
    };
    while (nodes.length <= whole) nodes.push(advance(nodes.length - 1, h));
    return age === whole * h ? nodes[whole] : advance(whole, age - whole * h);
  }
}
