import { GLONASS_CONSTANTS, type GlonassConstants } from "../../gnss/mod.ts";
import { RK4, RungeKutta } from "../../math/mod.ts";
import {
  DEFAULT_GLONASS_STEP,
  glonassAcceleration,
  type GlonassIntegration,
} from "../broadcast/glonass.ts";
import type { StateVectorEphemeris } from "../broadcast/records.ts";
import type { Rows } from "../states.ts";

/** Values kept for each node: position, velocity and acceleration. */
const STRIDE = 9;

/**
 * `glonassState` for many epochs, with one integration for each record. Between its steps, the
 * default integrator is interpolated by a quintic Hermite polynomial, which is within 0.1 mm of a
 * shortened step. A chosen method or step takes that shortened step, since its error is the subject.
 */
export class GlonassKernel {
  readonly #integrator: RungeKutta;
  readonly #step: number;
  readonly #constants: GlonassConstants;
  readonly #interpolates: boolean;
  readonly #state = new Float64Array(6);
  readonly #acceleration = new Float64Array(3);
  #nodes = new Float64Array(0);

  constructor({ tableau = RK4, step = DEFAULT_GLONASS_STEP, constants }: GlonassIntegration = {}) {
    this.#integrator = new RungeKutta(tableau);
    this.#step = RungeKutta.checkStep(step);
    this.#constants = { ...GLONASS_CONSTANTS, ...constants };
    this.#interpolates = tableau === RK4 && step === DEFAULT_GLONASS_STEP;
  }

  fill(record: StateVectorEphemeris, { out, firstRow, origin, offsets }: Rows): void {
    const h = this.#step, shift = origin.since(record.toe), state = this.#state;
    let earliest = 0, latest = 0;
    for (let k = 0; k < offsets.length; k++) {
      earliest = Math.min(earliest, shift + offsets[k]);
      latest = Math.max(latest, shift + offsets[k]);
    }
    const reaching = (age: number) => Math.max(Math.ceil(age / h), Math.sign(age));
    const behind = reaching(-earliest), ahead = reaching(latest);
    if (this.#nodes.length < STRIDE * (behind + ahead + 1)) {
      this.#nodes = new Float64Array(STRIDE * (behind + ahead + 1));
    }
    const nodes = this.#nodes, forces = glonassAcceleration(record.acceleration, this.#constants);
    for (let direction = -1; direction <= 1; direction += 2) {
      for (let c = 0; c < 3; c++) {
        state[c] = record.position[c];
        state[c + 3] = record.velocity[c];
      }
      for (let n = 0; n <= (direction < 0 ? behind : ahead); n++) {
        if (n > 0) this.#integrator.step(forces, state, 0, direction * h);
        const at = STRIDE * (behind + direction * n);
        forces(0, state, this.#acceleration);
        for (let c = 0; c < 6; c++) nodes[at + c] = state[c];
        for (let c = 0; c < 3; c++) nodes[at + 6 + c] = this.#acceleration[c];
      }
    }

    const { x, y, z, vx, vy, vz, clock, drift } = out.columns, af0 = +record.af0, af1 = +record.af1;
    for (let k = 0; k < offsets.length; k++) {
      const age = shift + offsets[k], whole = Math.trunc(age / h), rest = age - whole * h;
      const at = STRIDE * (behind + whole), row = firstRow + k;
      if (rest !== 0 && this.#interpolates) {
        hermite(nodes, at, rest < 0 ? at - STRIDE : at + STRIDE, rest < 0 ? -h : h, rest, state);
      } else {
        for (let c = 0; c < 6; c++) state[c] = nodes[at + c];
        if (rest !== 0) this.#integrator.step(forces, state, 0, rest);
      }
      x[row] = state[0];
      y[row] = state[1];
      z[row] = state[2];
      vx[row] = state[3];
      vy[row] = state[4];
      vz[row] = state[5];
      clock[row] = af0 + af1 * age;
      drift[row] = af1;
    }
  }
}

/** The quintic through two nodes' positions, velocities and accelerations, `t` after the first. */
function hermite(
  nodes: Float64Array,
  from: number,
  to: number,
  h: number,
  t: number,
  out: Float64Array,
): void {
  const inverse = 1 / h, s = t * inverse;
  for (let c = 0; c < 3; c++) {
    const v = nodes[from + 3 + c] * h, a = nodes[from + 6 + c] * h * h;
    // What the parabola from the first node misses at the second.
    const dp = nodes[to + c] - nodes[from + c] - v - 0.5 * a;
    const dv = nodes[to + 3 + c] * h - v - a, da = nodes[to + 6 + c] * h * h - a;
    const c3 = 10 * dp - 4 * dv + 0.5 * da,
      c4 = 7 * dv - 15 * dp - da,
      c5 = 6 * dp - 3 * dv + 0.5 * da;
    out[c] = nodes[from + c] + s * (v + s * (0.5 * a + s * (c3 + s * (c4 + s * c5))));
    out[c + 3] = (v + s * (a + s * (3 * c3 + s * (4 * c4 + s * 5 * c5)))) * inverse;
  }
}
