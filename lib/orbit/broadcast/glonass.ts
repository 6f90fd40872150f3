import { GLONASS_CONSTANTS, type GlonassConstants } from "../../gnss/mod.ts";
import {
  type Acceleration,
  type ButcherTableau,
  RK4,
  RungeKutta,
  type Vec3,
} from "../../math/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import type { StateVectorEphemeris } from "./records.ts";
import type { State } from "../states.ts";

/** The method and step by which a GLONASS record is integrated. */
export interface GlonassIntegration {
  /** Default: `RK4`. */
  tableau?: ButcherTableau;
  /** Seconds; the last step is shortened. The default of 60 s errs by under 1 mm in 15 min. */
  step?: number;
  constants?: Partial<GlonassConstants>;
}

export const DEFAULT_GLONASS_STEP = 60;

// Making these anew would cost more than the integration.
const USUAL_INTEGRATOR = new RungeKutta(RK4), SCRATCH = new Float64Array(6);

/**
 * The forces on a GLONASS satellite in the Earth-fixed frame: central gravity, J2, centrifugal,
 * Coriolis, and a constant lunisolar acceleration (m/s²). GLONASS ICD 5.1, A.3.1.2.
 */
export function glonassAcceleration(
  lunisolar: Vec3,
  { gm, earthRate, radius, j2 }: GlonassConstants = GLONASS_CONSTANTS,
): Acceleration {
  // Held in an array so that the closure reads unboxed doubles.
  const fixed = [lunisolar[0], lunisolar[1], lunisolar[2], gm, 1.5 * j2 * radius ** 2, earthRate];
  return (_t, state, out) => {
    const x = state[0], y = state[1], z = state[2], rate = fixed[5];
    const inverseR2 = 1 / (x * x + y * y + z * z);
    const central = fixed[3] * inverseR2 * Math.sqrt(inverseR2);
    const oblate = fixed[4] * central * inverseR2;
    const common = -central - oblate * (1 - 5 * z * z * inverseR2);
    out[0] = (common + rate * rate) * x + 2 * rate * state[4] + fixed[0];
    out[1] = (common + rate * rate) * y - 2 * rate * state[3] + fixed[1];
    out[2] = (common - 2 * oblate) * z + fixed[2];
  };
}

/**
 * The state that a GLONASS record gives at `time`, by numerical integration.
 * The broadcast clock already holds the relativistic term.
 */
export function glonassState(
  record: StateVectorEphemeris,
  time: TimeLike,
  { tableau = RK4, step = DEFAULT_GLONASS_STEP, constants }: GlonassIntegration = {},
): State {
  time = Time.from(time);
  const age = time.since(record.toe), y = SCRATCH;
  for (let axis = 0; axis < 3; axis++) {
    y[axis] = record.position[axis];
    y[axis + 3] = record.velocity[axis];
  }
  const model = constants && { ...GLONASS_CONSTANTS, ...constants };
  const integrator = tableau === RK4 ? USUAL_INTEGRATOR : new RungeKutta(tableau);
  integrator.integrate(glonassAcceleration(record.acceleration, model), y, 0, age, step);
  return {
    position: [y[0], y[1], y[2]],
    velocity: [y[3], y[4], y[5]],
    clock: record.af0 + record.af1 * age,
    drift: record.af1,
  };
}
