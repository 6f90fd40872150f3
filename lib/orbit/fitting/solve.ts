import { DataError } from "../../errors/mod.ts";
import { NormalEquations } from "../../math/estimation/normal_equations.ts";
import { Grid, type Time } from "../../time/mod.ts";
import type { State, States } from "../states.ts";

/** The epochs at which one satellite has a state. */
export interface Samples {
  times: Time[];
  states: State[];
}

/** A model with its root-mean-square distance (m) from the positions it was fitted to. */
export interface OrbitFit<Model> {
  model: Model;
  rms: number;
}

export function samplesOf(states: States, sat: string, fewest: number): Samples {
  const samples: Samples = { times: [], states: [] };
  for (let k = 0; k < states.epochs.length; k++) {
    const state = states.at(sat, k);
    if (!state) continue;
    samples.times.push(states.epochs.at(k));
    samples.states.push(state);
  }
  if (samples.times.length >= fewest) return samples;
  throw new DataError(
    `${sat} has ${samples.times.length} positions, and this fit needs at least ${fewest}.`,
  );
}

/** The sample nearest to `time` that has a velocity. */
export function nearestSample({ times, states }: Samples, time: Time): State & { time: Time } {
  const gaps = times.map((at, k) =>
    Number.isNaN(states[k].velocity[0]) ? Infinity : Math.abs(at.since(time))
  );
  const best = gaps.reduce((least, gap, k) => gap < gaps[least] ? k : least, 0);
  if (gaps[best] === Infinity) throw new DataError("The states to fit have no velocity.");
  return { ...states[best], time: times[best] };
}

export interface FitProblem<Model> {
  sat: string;
  samples: Samples;
  start: number[];
  /** For each unknown, a change that moves the satellite by metres. */
  steps: number[];
  /** For each unknown, the metres of misfit that one unit away from its start is worth. */
  restraints?: number[];
  build(unknowns: number[]): Model;
  positions(model: Model, epochs: Grid): ArrayLike<number>[];
}

const MOST_PASSES = 30;
/** A correction that moves the orbit by less than this, plus 1e-4 of its misfit, is the last; m. */
const SETTLED = 1e-3;

/** Gauss–Newton on positions, with derivatives by forward differences. */
export function fitPositions<Model>(problem: FitProblem<Model>): OrbitFit<Model> {
  const { sat, samples, start, steps, restraints = [] } = problem;
  const size = start.length, count = samples.times.length, epochs = Grid.of(samples.times);
  const misfit = (unknowns: number[]) => {
    const out = new Float64Array(3 * count + size);
    problem.positions(problem.build(unknowns), epochs).forEach((position, k) => {
      for (let c = 0; c < 3; c++) out[3 * k + c] = samples.states[k].position[c] - position[c];
    });
    restraints.forEach((weight, j) => out[3 * count + j] = weight * (start[j] - unknowns[j]));
    return out;
  };
  const rmsOf = (all: Float64Array) =>
    Math.sqrt(all.subarray(0, 3 * count).reduce((sum, gap) => sum + gap * gap, 0) / count);

  let unknowns = start, residuals = misfit(unknowns);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const columns = steps.map((step, j) =>
      misfit(unknowns.with(j, unknowns[j] + step)).map((value, k) => residuals[k] - value)
    );
    const equations = new NormalEquations(size), row = new Float64Array(size);
    for (let k = 0; k < residuals.length; k++) {
      for (let j = 0; j < size; j++) row[j] = columns[j][k];
      equations.add(row, residuals[k]);
    }
    const change = equations.solve();
    if (!change) break;
    unknowns = unknowns.map((value, j) => value + change[j] * steps[j]);
    const before = residuals;
    residuals = misfit(unknowns);
    const moved = rmsOf(residuals.map((value, k) => value - before[k])), rms = rmsOf(residuals);
    if (moved < SETTLED + 1e-4 * rms) return { model: problem.build(unknowns), rms };
  }
  throw new DataError(
    `The fit to ${sat} does not converge. Its positions must cover a good part of one smooth orbit.`,
  );
}
