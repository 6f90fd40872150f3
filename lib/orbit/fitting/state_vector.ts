import { MOON_GM, moonPosition, type Motion, SUN_GM, sunPosition } from "../../frames/mod.ts";
import { add, fitPolynomial } from "../../math/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";
import { ForceModel } from "../dynamics/force_model.ts";
import {
  type InitialOrbit,
  IntegratedOrbits,
  type IntegrationOptions,
} from "../dynamics/integrated.ts";
import { thirdBodyAcceleration } from "../dynamics/perturbations.ts";
import { glonassState } from "../broadcast/glonass.ts";
import type { GlonassEphemeris } from "../broadcast/records.ts";
import type { States } from "../states.ts";
import { fitPositions, nearestSample, type OrbitFit, samplesOf } from "./solve.ts";

const STATE_STEPS = [1, 1, 1, 1e-4, 1e-4, 1e-4];

function motionOf([x, y, z, vx, vy, vz]: number[]): Motion {
  return { position: [x, y, z], velocity: [vx, vy, vz] };
}

/**
 * The GLONASS record at `tb` that comes nearest to a satellite's positions in `states`, which
 * should span about half an hour. Its acceleration is the pull of the Sun and Moon at `tb`.
 */
export function fitGlonassEphemeris(
  states: States,
  sat: string,
  tb: TimeLike,
): OrbitFit<GlonassEphemeris> {
  const toe = Time.from(tb),
    samples = samplesOf(states, sat, 3),
    near = nearestSample(samples, toe);
  const [af0, af1] = fitPolynomial(
    samples.times.map((time) => time.since(toe)),
    samples.states.map(({ clock }) => clock),
    1,
  );
  const rest = { sat, message: "FDMA", af0, af1, health: 0, channel: 0, ageDays: 0 } as const;
  const guess = glonassState({ ...rest, ...near, toe: near.time, acceleration: [0, 0, 0] }, toe);
  const acceleration = add(
    thirdBodyAcceleration(guess.position, sunPosition(toe), SUN_GM),
    thirdBodyAcceleration(guess.position, moonPosition(toe), MOON_GM),
  );
  return fitPositions<GlonassEphemeris>({
    sat,
    samples,
    start: [...guess.position, ...guess.velocity],
    steps: STATE_STEPS,
    build: (unknowns) => ({ ...rest, toe, ...motionOf(unknowns), acceleration }),
    positions: (record, epochs) =>
      Array.from(epochs, (time) => glonassState(record, time).position),
  });
}

/**
 * Orbit determination: the first state, and the three radiation terms, whose integrated orbit comes
 * nearest to a satellite's positions in `states`. Those should span a revolution or more.
 */
export function fitIntegratedOrbit(
  states: States,
  sat: string,
  { forces = new ForceModel(), step }: IntegrationOptions = {},
): OrbitFit<InitialOrbit> {
  const samples = samplesOf(states, sat, 4);
  const { time, position, velocity } = nearestSample(samples, samples.times[0]);
  const terms = forces.perturbations.includes("radiation") ? [1e-7, 0, 0] : [];
  return fitPositions<InitialOrbit>({
    sat,
    samples,
    start: [...position, ...velocity, ...terms],
    steps: [...STATE_STEPS, ...terms.map(() => 1e-9)],
    build(unknowns) {
      const [direct = 0, yBias = 0, bBias = 0] = unknowns.slice(6);
      return { sat, time, ...motionOf(unknowns), radiation: { direct, yBias, bBias } };
    },
    positions(start, epochs) {
      const { x, y, z } = new IntegratedOrbits([start], { forces, step }).states(epochs).columns;
      return Array.from(x, (_, k) => [x[k], y[k], z[k]]);
    },
  });
}
